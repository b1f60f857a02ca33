//! Compares the build times of one large model, declared with `bind!`, with the derive and with serde.

mod model;
mod package;
mod source;

use std::env;
use std::time::Duration;

use anyhow::{Result, ensure};
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};

use package::{Package, Profile};

const TYPES: usize = 300;
const REBUILDS: AtLeast = AtLeast { rounds: 1, time: Duration::from_secs(60) };

fn main() -> Result<()> {
    let mut profiles = vec![Profile::Debug, Profile::Release];
    if let Some(name) = env::args().nth(1) {
        profiles.retain(|profile| profile.name() == name);
        ensure!(!profiles.is_empty(), "usage: build-time [debug|release]");
    }
    let records = model::records(TYPES);
    let sample = model::sample(&records);
    let packages = [
        Package::create(source::with_xmlbind(&records))?,
        Package::create(source::with_derive(&records))?,
        Package::create(source::with_serde(&records))?,
    ];
    let [declared, derived, peer] = &packages;

    print_head(
        &format!("Seconds for {TYPES} types"),
        &["`bind!`", "derive", "serde and quick-xml", "ratio of `bind!`", "ratio of derive"]
            .map(String::from),
    );
    for profile in profiles {
        let clean = [declared.build(profile)?, derived.build(profile)?, peer.build(profile)?];
        let expected = peer.run(profile, &sample)?;
        for ours in [declared, derived] {
            ensure!(ours.run(profile, &sample)? == expected, "the crates load different values");
        }
        print_times(&format!("{}, clean with dependencies", profile.name()), &clean);
        let alone = medians(&packages, REBUILDS, |package| package.build(profile))?;
        print_times(&format!("{}, the crate alone", profile.name()), &alone);
    }
    Ok(())
}

fn print_times(name: &str, times: &[Duration]) {
    let [declared, derived, peer] = [0, 1, 2].map(|index| times[index].as_secs_f64());
    let figures = [declared, derived, peer, declared / peer, derived / peer];
    print_row(name, &figures.map(|figure| format!("{figure:.2}")));
}
