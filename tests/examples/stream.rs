use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::support::examples::{Outcome, assert_holds, outcome, program};

const GOOD: &str = "<movie title='T'><director name='D'/><cast>C</cast></movie>";
const LINE: &str =
    concat!(r#"{"id":null,"title":"T","director":{"name":"D"},"release":null,"cast":["C"]}"#, "\n");

/// The run on a file that holds `document`, and the text of the rejected records.
fn convert(document: impl AsRef<[u8]>) -> (Outcome, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("dump"), document).unwrap();
    let run = outcome(program("stream").current_dir(&folder).arg("dump"));
    (run, fs::read_to_string(folder.path().join("dump.rejected")).unwrap())
}

#[test]
fn reports_the_bad_records_of_its_own_sample() {
    let run = outcome(&mut program("stream"));
    assert_eq!((run.code, run.stdout.lines().count()), (Some(0), 2));
    let places = ["catalog.xml:3:", "catalog.xml:4:", "catalog.xml:5:", "movies: 2, errors: 3"];
    assert_holds(&run.stderr, &places);
}

#[test]
fn a_good_file_gives_a_line_for_each_record_gzipped_or_not() {
    let xml = format!("<catalog>{}</catalog>", format!("{GOOD}<note/>").repeat(3000));
    let mut gzipped = GzEncoder::new(Vec::new(), Compression::fast());
    gzipped.write_all(xml.as_bytes()).unwrap();
    for document in [xml.into_bytes(), gzipped.finish().unwrap()] {
        let (run, rejected) = convert(document);
        assert_eq!((run.code, run.stderr.as_str()), (Some(0), "movies: 3000, errors: 0\n"));
        assert_eq!((run.stdout, rejected), (LINE.repeat(3000), String::new()));
    }
}

#[test]
fn sets_invalid_and_ill_formed_records_aside() {
    let bad = "<movie title='No director'/>\n<movie title=T><director name='D'/></movie>\n";
    let (run, rejected) = convert(format!("<catalog>\n{GOOD}\n{bad}{GOOD}\n</catalog>"));
    assert_eq!((run.code, run.stdout, rejected.as_str()), (Some(1), LINE.repeat(2), bad));
    assert_holds(&run.stderr, &["dump:3:2", "dump:4:", "movies: 2, errors: 2"]);
}

#[test]
fn a_file_that_does_not_open_is_named() {
    outcome(program("stream").arg("no-such-file.xml")).assert_refused(&["no-such-file.xml"]);
}
