//! Times parse, bind, the update of one item and `to_bytes` together, against hard-xml's load and write,
//! which keeps no layout. Dropping is timed on both sides.

use std::fmt::Write;
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use fastrand::Rng;
use hard_xml::{XmlRead, XmlWrite};
use xmlbind::Document;
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};

const SIZES: [usize; 3] = [3_000, 800_000, 8_000_000];
/// How many times as long the last size may take as the one before.
const MOST_GROWTH: f64 = 13.0;

#[derive(xmlbind::Bind)]
#[xml(name = "hosts", write)]
struct Hosts {
    hosts: Vec<Host>,
}

#[derive(xmlbind::Bind)]
#[xml(name = "host", write)]
struct Host {
    #[xml(attribute, key)]
    name: String,
    #[xml(attribute)]
    port: u16,
    #[xml(attribute)]
    enabled: bool,
    address: String,
    owner: String,
    tag: Vec<String>,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "hosts")]
struct PeerHosts {
    #[xml(child = "host")]
    hosts: Vec<PeerHost>,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "host")]
struct PeerHost {
    #[xml(attr = "name")]
    name: String,
    #[xml(attr = "port")]
    port: u16,
    #[xml(attr = "enabled")]
    enabled: bool,
    #[xml(flatten_text = "address")]
    address: String,
    #[xml(flatten_text = "owner")]
    owner: String,
    #[xml(flatten_text = "tag")]
    tag: Vec<String>,
}

fn document(size: usize) -> Result<String> {
    let mut rng = Rng::with_seed(1);
    let word = |rng: &mut Rng| (0..rng.u8(3..9)).map(|_| rng.lowercase()).collect::<String>();
    let mut xml = "<hosts>\n".to_owned();
    while xml.len() < size {
        if rng.u8(..4) == 0 {
            writeln!(xml, "  <!-- {} {} -->", word(&mut rng), word(&mut rng))?;
        }
        let name = format!("{}{}", word(&mut rng), xml.len());
        writeln!(
            xml,
            r#"  <host name="{name}" port="{}" enabled="{}">"#,
            rng.u16(..9000),
            rng.bool()
        )?;
        writeln!(xml, "    <address>10.0.{}.{}</address>", rng.u8(..), rng.u8(..))?;
        writeln!(xml, "    <owner>{}</owner>", word(&mut rng))?;
        for _ in 0..rng.u8(..3) {
            writeln!(xml, "    <tag>{}</tag>", word(&mut rng))?;
        }
        xml += "  </host>\n";
    }
    Ok(xml + "</hosts>\n")
}

fn ours(xml: &str) -> Result<Vec<u8>> {
    let mut file = Document::parse(xml)?;
    let mut value: Hosts = file.bind()?;
    let middle = value.hosts.len() / 2;
    value.hosts[middle].port += 1;
    file.update(&value)?;
    Ok(file.to_bytes()?)
}

fn peer(xml: &str) -> Result<Vec<u8>> {
    let mut value = PeerHosts::from_str(xml)?;
    let middle = value.hosts.len() / 2;
    value.hosts[middle].port += 1;
    Ok(value.to_string()?.into_bytes())
}

type Job = fn(&str) -> Result<Vec<u8>>;

pub fn measure() -> Result<()> {
    print_head("Bytes", &["xmlbind", "hard-xml", "Speed as a multiple"].map(String::from));
    let mut own_times = Vec::new();
    for size in SIZES {
        let xml = document(size)?;
        let results = [ours(&xml)?, peer(&xml)?]
            .map(|it| xmlbind::to_string(&xmlbind::from_slice::<Hosts>(&it)?));
        ensure!(matches!(&results, [Ok(a), Ok(b)] if a == b), "the two have given other values");
        let time = |job: &Job| {
            let start = Instant::now();
            drop(black_box(job(&xml)?));
            Ok(start.elapsed())
        };
        let times = medians(
            &[ours as Job, peer],
            AtLeast { rounds: 9, time: Duration::from_secs(2) },
            time,
        )?;
        let speed = times[1].div_duration_f64(times[0]);
        print_row(
            &size.to_string(),
            &[format!("{:.1?}", times[0]), format!("{:.1?}", times[1]), format!("{speed:.2}")],
        );

        own_times.push(times[0]);
    }
    let growth = own_times[2].div_duration_f64(own_times[1]);
    println!("\nTen times the items take {growth:.1} times as long.");
    ensure!(growth <= MOST_GROWTH, "the whole job has passed its bound");
    Ok(())
}
