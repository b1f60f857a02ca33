//! Times edits in place, and fails if one passes its bound.

mod deep;
mod long_list;
mod whole_job;

fn main() -> anyhow::Result<()> {
    let parts = [
        ("job", whole_job::measure as fn() -> _),
        ("deep", deep::measure),
        ("list", long_list::measure),
    ];
    let chosen = std::env::args().nth(1);
    let mut outcome = Ok(());
    for (_, measure) in parts.iter().filter(|(name, _)| chosen.as_ref().is_none_or(|it| it == name))
    {
        outcome = measure().and(outcome);
        println!();
    }
    outcome
}
