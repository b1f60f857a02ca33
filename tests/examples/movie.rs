use crate::support::examples::{assert_holds, outcome, program, run_on};

#[test]
fn shows_the_bundled_movie_and_then_a_report() {
    let run = outcome(&mut program("movie"));
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
    assert!(run.stdout.starts_with("Avatar by James Cameron\n  released in 2009\n"));
    assert_holds(&run.stdout, &["broken.xml:3:13", "broken.xml:4:18", "broken.xml:6:4"]);
    assert_eq!(run.stdout.matches("error: ").count(), 3);
}

#[test]
fn prints_a_given_file_and_its_warnings() {
    let xml = "<?xml version='1.0' encoding='UTF-16'?>
<movie title='T'><director name='D'/><cast>C</cast></movie>";
    let run = run_on("movie", xml);
    assert_eq!((run.code, run.stdout.as_str()), (Some(0), "T by D\n  with C\n"));
    assert_holds(&run.stderr, &["warning: the file declares `UTF-16`", "input.xml:1:31"]);
}

#[test]
fn reports_a_given_file_that_does_not_bind() {
    let xml = "<movie title='T'>\n<director name='D'/>\n<relase year='2009'/></movie>";
    run_on("movie", xml).assert_refused(&["input.xml:3:2", "did you mean <release>?"]);
}
