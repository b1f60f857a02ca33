use crate::support::examples::{assert_holds, outcome, program, run_on};

const GOOD: &str = "<movie title='T'><director name='D'/><cast>C</cast></movie>";

#[test]
fn reports_the_bad_records_of_its_own_sample() {
    let run = outcome(&mut program("stream"));
    assert_eq!(run.code, Some(0));
    assert_eq!(run.stdout, "movies: 99997, roles: 199994, failures: 3\n");
    assert_holds(&run.stderr, &["catalog.xml:25001:", "catalog.xml:50001:", "catalog.xml:100001:"]);
}

#[test]
fn a_good_file_succeeds() {
    let run = run_on("stream", format!("<catalog>{GOOD}<note/>{GOOD}</catalog>"));
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
    assert_eq!(run.stdout, "movies: 2, roles: 2, failures: 0\n");
}

#[test]
fn goes_on_past_a_bad_record_and_shows_its_line() {
    let bad = "<movie title='No director'/>";
    let run = run_on("stream", format!("<catalog>\n{GOOD}\n{bad}\n{GOOD}\n</catalog>"));
    assert_eq!((run.code, run.stdout.as_str()), (Some(1), "movies: 2, roles: 2, failures: 1\n"));
    assert_holds(&run.stderr, &["input.xml:3:2", bad]);
}

#[test]
fn ends_at_ill_formed_xml() {
    let run = run_on("stream", format!("<catalog>\n{GOOD}\n<movie title=T>\n{GOOD}</catalog>"));
    assert_eq!((run.code, run.stdout.as_str()), (Some(1), "movies: 1, roles: 1, failures: 1\n"));
    assert_holds(&run.stderr, &["input.xml:3:"]);
}
