//! Narrows the sections to what a command line names.

use anyhow::{Context, Result};

use crate::job::Side;
use crate::peers::FAST_PEERS;
use crate::sections::{self, Section};

/// The sections that `names` asks for, or all of them if it is empty.
///
/// An input narrows the named sections that have it. If none has, it brings the first that does.
pub fn select(names: &[String]) -> Result<Vec<Section>> {
    let mut sections = sections::all();
    if names.is_empty() {
        return Ok(sections);
    }
    let is_named = |name: &str| names.iter().any(|named| named == name);
    let mut wanted = Vec::new();
    for name in names {
        let section = match sections.iter().find(|section| section.name == name) {
            Some(section) => section,
            None => {
                let holders = || sections.iter().filter(|section| section.race(name).is_some());
                let named = holders().find(|section| is_named(section.name));
                named.or_else(|| holders().next()).with_context(|| unknown(name, &sections))?
            }
        };
        wanted.push(section.name);
    }
    sections.retain(|section| wanted.contains(&section.name));
    for Section { races, .. } in &mut sections {
        if races.iter().any(|race| is_named(race.input.name())) {
            races.retain(|race| is_named(race.input.name()));
        }
    }
    Ok(sections)
}

/// Leaves xmlbind and the [`FAST_PEERS`] in every race.
pub fn drop_slow_peers(sections: &mut [Section]) {
    for race in sections.iter_mut().flat_map(|section| &mut section.races) {
        race.contenders.retain(|one| one.side == Side::Ours || FAST_PEERS.contains(&one.name));
    }
}

fn unknown(name: &str, sections: &[Section]) -> String {
    let mut message = format!("no section or input is named `{name}`; there are:");
    for section in sections {
        let mut inputs: Vec<&str> = section.races.iter().map(|race| race.input.name()).collect();
        inputs.dedup();
        message += &format!("\n  {}: {}", section.name, inputs.join(", "));
    }
    message
}
