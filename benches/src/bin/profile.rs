//! Runs `xmlbind::from_str` in a loop, for perf and callgrind.

use std::env;

use anyhow::{Context, Result, bail};
use xmlbind_benches::input::Input;
use xmlbind_benches::ours;
use xmlbind_benches::workload::Workload;

const USAGE: &str = "usage: profile movies|nodes|articles|small ROUNDS";

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [name, rounds] = arguments.as_slice() else { bail!(USAGE) };
    let mut inputs = Workload::ALL.map(Input::Usual).into_iter().chain([Input::Small]);
    let input = inputs.find(|input| input.to_string() == *name).context(USAGE)?;
    let rounds: u64 = rounds.parse().context(USAGE)?;
    ours::read_repeatedly(&input.load()?, rounds)
}
