//! Times the reading of one document by the two generated models, in interleaved rounds.

use std::fmt::Write;
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use xsd_parser_types::quick_xml::{DeserializeSync, SliceReader};

mod ours {
    include!(concat!(env!("OUT_DIR"), "/ours.rs"));
}

#[allow(warnings, clippy::all, reason = "another generator's code")]
mod theirs {
    include!(concat!(env!("OUT_DIR"), "/theirs.rs"));
}

const BYTES: usize = 8_000_000;
const ROUNDS: usize = 15;

fn document() -> Result<String> {
    let mut dice = fastrand::Rng::with_seed(1);
    let word = |dice: &mut fastrand::Rng| -> String {
        (0..dice.usize(4..12)).map(|_| dice.lowercase()).collect()
    };
    let mut xml = String::from("<shipments xmlns=\"urn:example:shipments\">\n");
    while xml.len() < BYTES {
        let service = if dice.bool() { "standard" } else { "express" };
        writeln!(xml, "  <shipment number=\"{}\" service=\"{service}\">", dice.u32(..))?;
        for party in ["sender", "recipient"] {
            writeln!(xml, "    <{party}>")?;
            for part in ["name", "street", "city"] {
                writeln!(xml, "      <{part}>{} {}</{part}>", word(&mut dice), word(&mut dice))?;
            }
            writeln!(xml, "    </{party}>")?;
        }
        for _ in 0..dice.usize(1..4) {
            writeln!(xml, "    <parcel{}>", if dice.bool() { " fragile=\"true\"" } else { "" })?;
            writeln!(xml, "      <contents>{}</contents>", word(&mut dice))?;
            writeln!(xml, "      <weight>{:.2}</weight>\n    </parcel>", dice.f64() * 30.0)?;
        }
        if dice.bool() {
            writeln!(xml, "    <note>{}</note>", word(&mut dice))?;
        }
        xml += "  </shipment>\n";
    }
    Ok(xml + "</shipments>\n")
}

fn read_ours(xml: &str) -> Result<ours::Root> {
    Ok(xmlbind::from_str(xml)?)
}

fn read_theirs(xml: &str) -> Result<theirs::Shipments> {
    Ok(theirs::Shipments::deserialize(&mut SliceReader::new(xml))?)
}

fn compare(ours: &ours::Root, theirs: &theirs::Shipments) -> Result<()> {
    ensure!(ours.shipment().len() == theirs.shipment.len(), "the numbers of shipments differ");
    for (a, b) in ours.shipment().iter().zip(&theirs.shipment) {
        let parcels = a.parcel().iter().map(|it| (it.contents(), it.weight(), it.fragile()));
        let is_same = (a.number(), a.recipient().city(), a.note())
            == (b.number, b.recipient.city.as_str(), b.note.as_deref())
            && parcels.eq(b.parcel.iter().map(|it| (it.contents.as_str(), it.weight, it.fragile)));
        ensure!(is_same, "shipment {} differs", a.number());
    }
    Ok(())
}

/// Dropping the value is not timed.
fn time<T>(read: fn(&str) -> Result<T>, xml: &str) -> Result<Duration> {
    let start = Instant::now();
    let _value = black_box(read(black_box(xml))?);
    Ok(start.elapsed())
}

fn main() -> Result<()> {
    let xml = document()?;
    compare(&read_ours(&xml)?, &read_theirs(&xml)?)?;
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        times[0].push(time(read_ours, &xml)?);
        times[1].push(time(read_theirs, &xml)?);
    }
    let [ours, theirs] = times.map(|mut all| {
        all.sort();
        xml.len() as f64 / 1e6 / all[ROUNDS / 2].as_secs_f64()
    });
    println!("| xmlbind | xsd-parser | Ratio |\n|---|---|---|");
    println!("| {ours:.0} MB/s | {theirs:.0} MB/s | {:.1} |", ours / theirs);
    Ok(())
}
