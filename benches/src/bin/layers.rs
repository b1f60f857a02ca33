//! Times a load of three layers against figment, which loads the same settings from TOML.
//!
//! The first layer has every server, the second changes a part of each, and the third changes a tenth of
//! them and adds as many. Dropping is timed on both sides.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use fastrand::Rng;
use figment::Figment;
use figment::providers::{Format, Toml};
use xmlbind::Binder;
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};

/// The bytes of XML in all three layers.
const SIZES: [usize; 2] = [3_000, 1_000_000];
const LEAST_SPEED: f64 = 2.0;

#[derive(Debug, PartialEq, xmlbind::Bind, serde::Deserialize)]
#[xml(name = "app", describe)]
struct App {
    workers: u8,
    #[xml(entry = Entry, wrapper = "servers")]
    servers: BTreeMap<String, Server>,
}

#[derive(xmlbind::Bind)]
#[xml(name = "server", describe)]
struct Entry(#[xml(attribute, name = "name")] String, Server);

#[derive(Debug, PartialEq, xmlbind::Bind, serde::Deserialize)]
#[xml(group, describe)]
struct Server {
    #[xml(attribute)]
    port: u16,
    #[xml(attribute)]
    enabled: bool,
    host: String,
    weight: f64,
    tag: Vec<String>,
}

/// The same layers in both languages.
struct Layers {
    xml: [String; 3],
    toml: [String; 3],
}

impl Layers {
    fn of_size(size: usize) -> Result<Self> {
        let mut rng = Rng::with_seed(7);
        let mut layers = Self {
            xml: [1, 2, 3]
                .map(|count| format!("<app>\n  <workers>{count}</workers>\n  <servers>\n")),
            toml: [1, 2, 3].map(|count| format!("workers = {count}\n")),
        };
        let mut number = 0;
        while layers.xml.iter().map(String::len).sum::<usize>() < size {
            let name = format!("{}{number}", word(&mut rng));
            layers.add_server(0, &name, &mut rng)?;
            layers.change_server(1, &name, &mut rng)?;
            if number % 10 == 0 {
                layers.change_server(2, &name, &mut rng)?;
                layers.add_server(2, &format!("new-{name}"), &mut rng)?;
            }
            number += 1;
        }
        layers.xml.iter_mut().for_each(|xml| xml.push_str("  </servers>\n</app>\n"));
        Ok(layers)
    }

    fn add_server(&mut self, layer: usize, name: &str, rng: &mut Rng) -> Result<()> {
        let port = rng.u16(..);
        let enabled = rng.bool();
        let [host, first, second] = [(); 3].map(|()| word(rng));
        writeln!(
            self.xml[layer],
            "    <server name=\"{name}\" port=\"{port}\" enabled=\"{enabled}\">"
        )?;
        writeln!(
            self.xml[layer],
            "      <host>{host}.example.com</host>\n      <weight>0.5</weight>"
        )?;
        writeln!(
            self.xml[layer],
            "      <tag>{first}</tag>\n      <tag>{second}</tag>\n    </server>"
        )?;
        writeln!(self.toml[layer], "\n[servers.{name}]\nport = {port}\nenabled = {enabled}")?;
        writeln!(
            self.toml[layer],
            "host = \"{host}.example.com\"\nweight = 0.5\ntag = [\"{first}\", \"{second}\"]"
        )?;
        Ok(())
    }

    fn change_server(&mut self, layer: usize, name: &str, rng: &mut Rng) -> Result<()> {
        let port = rng.u16(..);
        let weight = format!("{}.25", rng.u8(..));
        writeln!(
            self.xml[layer],
            "    <server name=\"{name}\" port=\"{port}\"><weight>{weight}</weight></server>"
        )?;
        writeln!(self.toml[layer], "\n[servers.{name}]\nport = {port}\nweight = {weight}")?;
        Ok(())
    }
}

fn word(rng: &mut Rng) -> String {
    (0..rng.u8(3..9)).map(|_| rng.lowercase()).collect()
}

fn ours(layers: &Layers) -> Result<App> {
    let all =
        layers.xml.iter().fold(Binder::default().layers(), |all, xml| all.text("layer.xml", xml));
    Ok(all.load::<App>()?.into_value())
}

fn peer(layers: &Layers) -> Result<App> {
    Ok(layers
        .toml
        .iter()
        .fold(Figment::new(), |all, toml| all.merge(Toml::string(toml)))
        .extract()?)
}

type Job = fn(&Layers) -> Result<App>;

fn main() -> Result<()> {
    // For a profiler, a number of rounds makes it run xmlbind alone.
    if let Some(rounds) = std::env::args().nth(1) {
        let layers = Layers::of_size(SIZES[0])?;
        return (0..rounds.parse()?).try_for_each(|_: usize| ours(&layers).map(drop));
    }
    print_head("Bytes", &["xmlbind", "figment", "Speed as a multiple"].map(String::from));
    let mut least = f64::INFINITY;
    for size in SIZES {
        let layers = Layers::of_size(size)?;
        ensure!(ours(&layers)? == peer(&layers)?, "the two have given other values");
        let time = |job: &Job| {
            let start = Instant::now();
            drop(black_box(job(&layers)?));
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
        least = least.min(speed);
    }
    ensure!(
        least >= LEAST_SPEED,
        "layers load less than {LEAST_SPEED} times as fast as with figment"
    );
    Ok(())
}
