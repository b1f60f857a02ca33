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
        Package::create(source::without_default_features(&records))?,
        Package::create(source::with_serde(&records))?,
    ];
    let [ours @ .., peer] = &packages;

    print_head(
        &format!("Seconds for {TYPES} types"),
        &["`bind!`", "derive", "`bind!`, no default features", "serde and quick-xml"]
            .map(String::from),
    );
    for profile in profiles {
        let clean = packages.iter().map(|it| it.build(profile)).collect::<Result<Vec<_>>>()?;
        let expected = peer.run(profile, &sample)?;
        for ours in ours {
            ensure!(ours.run(profile, &sample)? == expected, "the crates load different values");
        }
        print_times(&format!("{}, clean with dependencies", profile.name()), &clean);
        let alone = medians(&packages, REBUILDS, |package| package.build(profile))?;
        print_times(&format!("{}, the crate alone", profile.name()), &alone);
    }
    Ok(())
}

/// The last of `times` is that of the peer.
fn print_times(name: &str, times: &[Duration]) {
    let peer = times[times.len() - 1];
    let cell = |time: &Duration| {
        format!("{:.1} ({:.2}×)", time.as_secs_f64(), time.div_duration_f64(peer))
    };
    print_row(name, &times.iter().map(cell).collect::<Vec<_>>());
}
