//! Builds an example's program, runs it, and takes its output apart.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

macro_rules! features {
    ($($name:literal),*) => { &[$(($name, cfg!(feature = $name))),*] };
}

/// One that is missing here costs a second build of the library, and nothing else.
const FEATURES: &[(&str, bool)] = features![
    "chrono",
    "html",
    "jiff",
    "miette",
    "pattern",
    "rayon",
    "rust_decimal",
    "schema",
    "serde",
    "tokio",
    "url",
    "uuid"
];

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// What a run printed that must have succeeded without a warning.
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!((self.code, self.stderr.as_str()), (Some(0), ""));
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// What a run printed that must have succeeded with `count` warnings.
    #[track_caller]
    pub fn json_with_warnings(&self, count: usize) -> Value {
        let warnings = self.stderr.lines().filter(|line| line.starts_with("warning: ")).count();
        assert_eq!((self.code, warnings), (Some(0), count), "{}", self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Asserts an error whose report holds each of `words`.
    #[track_caller]
    pub fn assert_refused(&self, words: &[&str]) {
        assert_eq!((self.code, self.stdout.as_str()), (Some(1), ""), "{}", self.stderr);
        assert_holds(&self.stderr, words);
    }
}

#[track_caller]
pub fn assert_holds(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "`{word}` is not in:\n{text}");
    }
}

pub fn program(example: &str) -> Command {
    static PROGRAMS: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(build_examples);
    Command::new(&PROGRAMS[example])
}

/// Has Cargo bring the examples up to date, and gives the program of each. With the features and
/// the profile of this test, it builds nothing that `cargo test` has built.
fn build_examples() -> HashMap<String, PathBuf> {
    // The test is TARGET/PROFILE/deps/NAME.
    let test = std::env::current_exe().unwrap();
    let profile = test.ancestors().nth(2).unwrap();
    let name = profile.file_name().unwrap();
    let features = FEATURES.iter().filter(|(_, is_on)| *is_on).map(|(feature, _)| *feature);
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["build", "--examples", "--message-format=json-render-diagnostics", "--profile"])
        .arg(if name == "debug" { OsStr::new("test") } else { name })
        .arg("--target-dir")
        .arg(profile.parent().unwrap())
        .args(features.flat_map(|feature| ["--features", feature]));
    let built = outcome(&mut cargo);
    assert_eq!(built.code, Some(0), "the examples do not build:\n{}", built.stderr);
    let program = |line: &str| {
        let message: Value = serde_json::from_str(line).ok()?;
        Some((message["target"]["name"].as_str()?.into(), message["executable"].as_str()?.into()))
    };
    built.stdout.lines().filter_map(program).collect()
}

pub fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    Outcome {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/examples/samples").join(name)
}

/// The JSON for a file in `samples`, on which both parsers must agree.
#[track_caller]
pub fn sample_json(example: &str, name: &str) -> Value {
    let json = outcome(program(example).arg(sample(name))).json();
    let by_xml_rs = outcome(program(example).args(["--parser", "xml-rs"]).arg(sample(name)));
    assert_eq!(by_xml_rs.json(), json);
    json
}

/// Runs an example on a file called `input.xml` that holds `document`.
pub fn run_on(example: &str, document: impl AsRef<[u8]>) -> Outcome {
    run_with(example, &[], document)
}

pub fn run_with(example: &str, options: &[&str], document: impl AsRef<[u8]>) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("input.xml"), document).unwrap();
    outcome(program(example).current_dir(&folder).args(options).arg("input.xml"))
}
