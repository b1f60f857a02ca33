//! The program `xmlbind`.

#![cfg(feature = "program")]

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use crate::file;

fn generate(arguments: &[&str], output: &Path) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xmlbind"));
    command.current_dir(file("inputs")).arg("generate").args(arguments).arg("--output").arg(output);
    command.output().unwrap()
}

#[test]
fn a_failed_run_leaves_the_output_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.rs");
    fs::write(&path, "old").unwrap();
    for (arguments, words) in [
        (&["shop.xsd"][..], "is no local file"),
        (&["awkward.xsd", "--root", "nmes"], "the nearest are `names`"),
        (&["awkward.xsd", "catalog.xml"], "either schemas or sample documents"),
        (&["absent.xsd"], "cannot read absent.xsd"),
    ] {
        let run = generate(arguments, &path);
        assert!(
            !run.status.success() && String::from_utf8_lossy(&run.stderr).contains(words),
            "{run:?}"
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }
    let run = generate(
        &[
            "shop.xsd",
            "--catalog",
            "catalog.xml",
            "--root",
            "{urn:example:shop}order",
            "--builders",
        ],
        &path,
    );
    assert!(String::from_utf8_lossy(&run.stderr).contains("--features pattern"), "{run:?}");
    assert_eq!(fs::read(&path).unwrap(), fs::read(file("modules/shop.rs")).unwrap());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xsd");
    fs::copy(file("inputs/awkward.xsd"), &path).unwrap();
    assert!(!generate(&[path.to_str().unwrap()], &path).status.success());
    assert_eq!(fs::read(path).unwrap(), fs::read(file("inputs/awkward.xsd")).unwrap());
}

#[cfg(target_os = "linux")]
#[test]
fn a_log_behind_standard_output_is_not_replaced() {
    let log = tempfile::NamedTempFile::new().unwrap();
    fs::write(&log, "earlier lines").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_xmlbind"));
    command.arg("generate").arg(file("inputs/mixed.xsd")).args(["--output", "/dev/stdout"]);
    let appending = fs::OpenOptions::new().append(true).open(&log).unwrap();
    let run = command.stdout(appending).output().unwrap();
    assert!(!run.status.success());
    assert!(String::from_utf8_lossy(&run.stderr).contains("an open descriptor"));
    assert_eq!(fs::read_to_string(&log).unwrap(), "earlier lines");
}
