//! Runs xmlbind alone in a loop, for perf and callgrind.

use std::env;

use anyhow::{Context, Result, bail};
use xmlbind_benches::selection::select;

const USAGE: &str = "usage: profile INPUT ROUNDS [stream|write|crlf|xml-rs]";

fn main() -> Result<()> {
    let mut names: Vec<String> = env::args().skip(1).collect();
    if !matches!(names.len(), 2 | 3) {
        bail!(USAGE);
    }
    let rounds: u64 = names.remove(1).parse().context(USAGE)?;
    let sections = select(&names)?;
    let input = &names[0];
    let race = match (sections.as_slice(), names.get(1)) {
        ([section], None) => section.race(input),
        ([section], Some(name)) if section.name == name => section.race(input),
        (_, Some(name)) => bail!("`{name}` is no section with the input `{input}`\n{USAGE}"),
        (_, None) => None,
    };
    let race = race.with_context(|| format!("`{input}` is no input\n{USAGE}"))?;
    if let Some(reason) = race.input.missing() {
        bail!(reason);
    }

    let document = race.input.load()?;
    let job = (race.contenders[0].prepare)(&document)?;
    (0..rounds).try_for_each(|_| job.run())
}
