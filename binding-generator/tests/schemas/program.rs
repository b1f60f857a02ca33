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
        (&["awkward.xsd", "--root", "nmes"], "did you mean `names`?"),
        (&["awkward.xsd", "catalog.xml"], "either schemas or sample documents"),
        (&["awkward.xsd", "--root", "zzz"], "it has `names`, `undecided`"),
        (&["bill.xsd", "--type", "xs:decimel=f64"], "did you mean `decimal`?"),
        (&["bill.xsd", "--type", "Prize=f64"], "parts}Price`?"),
        (&["bill.xsd", "--type", "xs:int=u8); fn f("], "is not a Rust path"),
        (&["bill.xsd", "--derive", "Eq)]"], "is not a Rust path"),
        (&["awkward.xsd", "articles.dtd"], "cannot be part of an XML Schema"),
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
            "--serde",
        ],
        &path,
    );
    assert!(String::from_utf8_lossy(&run.stderr).contains("--features pattern"), "{run:?}");
    assert_eq!(fs::read(&path).unwrap(), fs::read(file("modules/shop.rs")).unwrap());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn each_option_is_that_of_the_generator() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.rs");
    let arguments = "bill.xsd --serde --derive Eq,Hash --unknown warn --type xs:decimal=rust_decimal::Decimal --type Sku=char";
    let run = generate(&arguments.split(' ').collect::<Vec<_>>(), &path);
    assert_eq!(fs::read(&path).unwrap(), fs::read(file("modules/bill.rs")).unwrap());
    let printed = String::from_utf8_lossy(&run.stderr);
    for words in [
        "--features rust_decimal",
        "--features serde",
        "`Eq` cannot be derived for `Root`, `Reminder`",
    ] {
        assert!(printed.contains(words), "{printed}");
    }
}

#[cfg(unix)]
#[test]
fn a_sample_may_come_from_a_pipe() {
    use std::io::Write;
    use std::process::Stdio;

    let mut command = Command::new(env!("CARGO_BIN_EXE_xmlbind"));
    command.args(["generate", "/dev/stdin"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"<a b='c'/>").unwrap();
    let code = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(code.contains("<a => A(attribute b: String)>"), "{code}");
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
