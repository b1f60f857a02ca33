use std::fs;

use crate::support::examples::{assert_holds, outcome, program, sample};

/// The lines that the diff adds and removes.
fn changes(coordinates: &str) -> Vec<String> {
    let run = outcome(program("edit").arg(sample("pom.xml")).arg(coordinates));
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
    run.stdout
        .lines()
        .skip(2)
        .filter(|line| line.starts_with(['+', '-']))
        .map(str::to_owned)
        .collect()
}

#[test]
fn a_new_version_is_one_line() {
    assert_eq!(
        changes("com.example:tools:2.1"),
        ["-      <version>[1.0,2.0)</version>", "+      <version>2.1</version>"]
    );
    assert_eq!(changes("com.example:tools:[1.0,2.0)"), [""; 0]);
}

#[test]
fn an_absent_dependency_is_added() {
    let added = [
        "+    <dependency>",
        "+      <groupId>g</groupId>",
        "+      <artifactId>a</artifactId>",
        "+      <version>1</version>",
        "+    </dependency>",
    ];
    assert_eq!(changes("g:a:1"), added);
}

#[test]
fn the_file_changes_only_when_told_to_save() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pom.xml");
    let old = fs::read_to_string(sample("pom.xml")).unwrap();
    fs::write(&path, &old).unwrap();
    outcome(program("edit").arg(&path).arg("com.example:tools:3"));
    assert_eq!(fs::read_to_string(&path).unwrap(), old);
    let run = outcome(program("edit").arg(&path).args(["com.example:tools:3", "--save"]));
    assert_eq!((run.code, run.stdout.as_str()), (Some(0), ""));
    assert_eq!(fs::read_to_string(&path).unwrap(), old.replace("[1.0,2.0)", "3"));
}

#[test]
fn wrong_arguments_and_files_are_refused() {
    let run = outcome(program("edit").args(["pom.xml", "g:a"]));
    assert_eq!(run.code, Some(2));
    assert_holds(&run.stderr, &["usage: edit "]);
    outcome(program("edit").arg(sample("walk.gpx")).arg("g:a:1"))
        .assert_refused(&["walk.gpx", "<project>"]);
}
