use crate::support::examples::{assert_holds, outcome, program, run_on, sample};

const FORMATS: [&str; 8] = ["feed", "gpx", "junit", "msbuild", "plist", "pom", "tmx", "urdf"];

#[test]
fn a_file_that_does_not_open_is_named() {
    for example in FORMATS.into_iter().chain(["movie", "tree"]) {
        outcome(program(example).arg("no-such-file.xml")).assert_refused(&["no-such-file.xml"]);
    }
}

#[test]
fn a_file_of_another_format_is_refused_at_its_root() {
    for example in FORMATS.into_iter().chain(["movie"]) {
        run_on(example, "<html><body/></html>").assert_refused(&["input.xml:1:2", "<html>"]);
    }
}

#[test]
fn wrong_arguments_get_the_usage() {
    let cases: [&[&str]; 5] = [
        &[],
        &["a.xml", "b.xml"],
        &["--quiet", "a.xml"],
        &["--parser", "sax", "a.xml"],
        &["--parser"],
    ];
    for arguments in cases {
        let run = outcome(program("tree").args(arguments));
        assert_eq!((run.code, run.stdout.as_str()), (Some(2), ""), "{arguments:?}");
        assert_holds(&run.stderr, &["usage: tree "]);
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = outcome(program("tree").arg(sample("walk.gpx")).stdout(writer));
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
}

#[test]
fn a_report_into_a_closed_pipe_keeps_its_exit_code() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(outcome(program("pom").arg(sample("walk.gpx")).stderr(writer)).code, Some(1));
}
