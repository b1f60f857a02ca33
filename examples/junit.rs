//! Every test case of a JUnit report, with its outcome.
//!
//! Shows a choice as the root, recursion, a list that keeps the order of unlike children, and how to
//! read past defects.
//!
//! `cargo run --example junit FILE`

mod common;

use std::process::ExitCode;

use serde_json::{Value, json};
use xmlbind::{Defect, bind};

/// Test runners copy what a test prints into the report, colour codes and all, and some print before or
/// after the report too.
const DEFECTS: [Defect; 4] =
    [Defect::ControlCharacters, Defect::InvalidBytes, Defect::Prolog, Defect::Trailing];

bind! {
    // The format has no schema, and each test runner adds attributes and output of its own.
    #![xml(unknown_attributes = skip, unknown_text = skip, describe)]

    pub choice Report { Suite(Section) as "testsuites" | "testsuite" | "testrun", Case(Case) }

    /// A suite, or any other element that cases may lie within.
    <* => Section(multiple parts: Vec<Part>)>

    <testcase => Case(
        attribute name: Option<String>,
        attribute classname: Option<String>,
        multiple parts: Vec<Part>,
    )>

    choice Part {
        Case(Case),
        Failure(Section) as "failure",
        Error(Section) as "error",
        Skipped(Section) as "skipped",
        Other(Section),
    }
}

impl Case {
    /// A case may have several results, as when its clean-up fails too. The gravest counts.
    fn outcome(&self) -> &'static str {
        let has = |is_kind: fn(&Part) -> bool| self.parts().iter().any(is_kind);
        if has(|part| matches!(part, Part::Failure(_))) {
            "failure"
        } else if has(|part| matches!(part, Part::Error(_))) {
            "error"
        } else if has(|part| matches!(part, Part::Skipped(_))) {
            "skipped"
        } else {
            "passed"
        }
    }
}

fn main() -> ExitCode {
    common::print_imperfect_as_json(&DEFECTS, |report: &Report| {
        let mut cases = Vec::new();
        match report {
            Report::Suite(suite) => add_parts(suite.parts(), &mut cases),
            Report::Case(case) => add_case(case, &mut cases),
        }
        Value::Array(cases)
    })
}

fn add_parts(parts: &[Part], cases: &mut Vec<Value>) {
    for part in parts {
        match part {
            Part::Case(case) => add_case(case, cases),
            Part::Failure(section)
            | Part::Error(section)
            | Part::Skipped(section)
            | Part::Other(section) => add_parts(section.parts(), cases),
        }
    }
}

fn add_case(case: &Case, cases: &mut Vec<Value>) {
    cases.push(json!({
        "name": case.name(),
        "classname": case.classname(),
        "outcome": case.outcome(),
    }));
    add_parts(case.parts(), cases);
}
