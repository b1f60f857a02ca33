//! Compares the build times of one large model, declared with `bind!` and with serde.

mod model;
mod package;
mod source;

use std::time::Duration;

use anyhow::{Result, ensure};
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};

use package::{Package, Profile};

const TYPES: usize = 300;
const REBUILDS: AtLeast = AtLeast { rounds: 3, time: Duration::ZERO };

fn main() -> Result<()> {
    let records = model::records(TYPES);
    let sample = model::sample(&records);
    let packages = [
        Package::create(source::with_xmlbind(&records))?,
        Package::create(source::with_serde(&records))?,
    ];
    let [ours, peer] = &packages;

    print_head(
        &format!("Seconds for {TYPES} types"),
        &["xmlbind", "serde and quick-xml", "ratio"].map(String::from),
    );
    for profile in [Profile::Debug, Profile::Release] {
        let clean = [ours.build(profile)?, peer.build(profile)?];
        ensure!(
            ours.run(profile, &sample)? == peer.run(profile, &sample)?,
            "the two crates load different values"
        );
        print_times(&format!("{}, clean with dependencies", profile.name()), &clean);
        let alone = medians(&packages, REBUILDS, |package| package.build(profile))?;
        print_times(&format!("{}, the crate alone", profile.name()), &alone);
    }
    Ok(())
}

fn print_times(name: &str, times: &[Duration]) {
    let (ours, peer) = (times[0].as_secs_f64(), times[1].as_secs_f64());
    print_row(name, &[ours, peer, ours / peer].map(|figure| format!("{figure:.2}")));
}
