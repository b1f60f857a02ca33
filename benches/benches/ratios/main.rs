//! Prints Markdown tables that compare xmlbind with its peers. Arguments name the sections to run.

mod growth;
mod race;

use std::env;
use std::time::Duration;

use anyhow::{Result, ensure};
use xmlbind_benches::rounds::AtLeast;
use xmlbind_benches::sections::{self, Measure};

/// The time gives small documents many more rounds than large ones.
const AT_LEAST: AtLeast = AtLeast { rounds: 11, time: Duration::from_secs(2) };

fn main() -> Result<()> {
    // Cargo adds `--bench`.
    let wanted: Vec<String> =
        env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let mut sections = sections::all();
    let known: Vec<&str> = sections.iter().map(|section| section.name).collect();
    for name in &wanted {
        ensure!(
            known.contains(&name.as_str()),
            "no section is named `{name}`; there are {}",
            known.join(", ")
        );
    }
    sections.retain(|section| wanted.is_empty() || wanted.iter().any(|name| name == section.name));

    for section in &sections {
        println!("## {}\n", section.name);
        match section.measure {
            Measure::Throughput | Measure::Time => race::report(section)?,
            Measure::Growth => growth::report(section)?,
        }
    }
    Ok(())
}
