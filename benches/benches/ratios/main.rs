//! Prints Markdown tables that compare xmlbind with its peers. Arguments name the sections and
//! inputs to run, and `--fast` leaves out the slow peers.

mod growth;
mod race;

use std::env;
use std::time::Duration;

use anyhow::{Result, bail};
use xmlbind_benches::rounds::AtLeast;
use xmlbind_benches::sections::Measure;
use xmlbind_benches::selection::{drop_slow_peers, select};

/// The time gives small documents many more rounds than large ones.
const THOROUGH: AtLeast = AtLeast { rounds: 11, time: Duration::from_secs(2) };
const FAST: AtLeast = AtLeast { rounds: 7, time: Duration::from_secs(1) };

fn main() -> Result<()> {
    let mut names = Vec::new();
    let mut is_fast = false;
    for argument in env::args().skip(1) {
        match argument.as_str() {
            // Cargo adds it.
            "--bench" => {}
            "--fast" => is_fast = true,
            option if option.starts_with('-') => {
                bail!("unknown option `{option}`; there is only `--fast`")
            }
            _ => names.push(argument),
        }
    }
    let mut sections = select(&names)?;
    if is_fast {
        drop_slow_peers(&mut sections);
    }
    let at_least = if is_fast { FAST } else { THOROUGH };

    for section in &sections {
        println!("## {}\n", section.name);
        match section.measure {
            Measure::Throughput | Measure::Time => race::report(section, at_least)?,
            Measure::Growth => growth::report(section, at_least)?,
        }
    }
    Ok(())
}
