//! divan's timings of every contender, named `section/input/contender`.

use std::fmt;
use std::sync::Mutex;

use anyhow::Result;
use divan::Bencher;
use divan::counter::BytesCount;
use xmlbind_benches::check::check;
use xmlbind_benches::input::Input;
use xmlbind_benches::job::Contender;
use xmlbind_benches::sections::{self, Measure, Race};

/// Held back until the end, since printing them at once would break divan's table.
static REMARKS: Mutex<Vec<String>> = Mutex::new(Vec::new());

fn main() {
    divan::main();
    for remark in REMARKS.lock().expect("no holder panics").iter() {
        println!("{remark}");
    }
}

fn remark(text: String) {
    REMARKS.lock().expect("no holder panics").push(text);
}

struct Case {
    section: &'static str,
    measure: Measure,
    input: Input,
    reference: Contender,
    contender: Contender,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}/{}", self.section, self.input, self.contender.name)
    }
}

fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for section in sections::all() {
        for &Race { input, reference, ref contenders } in &section.races {
            match input.missing() {
                Some(reason) => remark(reason),
                None => cases.extend(contenders.iter().map(|&contender| Case {
                    section: section.name,
                    measure: section.measure,
                    input,
                    reference,
                    contender,
                })),
            }
        }
    }
    cases
}

#[divan::bench(args = cases(), max_time = 2)]
fn time(bencher: Bencher<'_, '_>, case: &Case) {
    run(bencher, case).unwrap_or_else(|error| panic!("{case}: {error:#}"));
}

fn run(mut bencher: Bencher<'_, '_>, case: &Case) -> Result<()> {
    let document = case.input.load()?;
    let checked = check(&document, case.reference, &[case.contender])?.remove(0);
    if let Some(text) = checked.remark {
        remark(format!("{}/{}: {text}", case.section, case.input));
    }
    if case.measure != Measure::Time {
        bencher = bencher.counter(BytesCount::of_str(&document.text));
    }
    if let Some(job) = checked.job {
        job.bench(bencher);
    }
    Ok(())
}
