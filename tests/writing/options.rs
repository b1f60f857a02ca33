//! The options of a `Writer`.

use xmlbind::{Element, Kind, Writer, bind};

use crate::support::tree::tree;
use crate::support::writing::written;

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]
    <dir => Dir(
        attribute space: Option<String> as "xml:space",
        multiple file: Vec<String> in "files",
        multiple dirs: Vec<Dir>,
        optional raw: Option<Element>,
    )>
}

fn dir(dirs: Vec<Dir>) -> Dir {
    Dir::new(None, vec![], dirs, None)
}

#[test]
fn indentation_puts_each_element_on_a_line() {
    let inner =
        Dir::new(None, vec![" a\n".into(), String::new()], vec![], Some(tree("<x><y/></x>")));
    let writer = Writer::builder().indent("\t").build();
    assert_eq!(
        writer.to_string(&dir(vec![inner, dir(vec![])])).unwrap(),
        "<dir>\n\t<dir>\n\t\t<files>\n\t\t\t<file> a\n</file>\n\t\t\t<file/>\n\t\t</files>\n\t\t<x><y/></x>\n\t</dir>\n\t<dir/>\n</dir>\n"
    );
}

#[test]
fn indentation_spares_an_element_that_preserves_space() {
    let kept = Dir::new(Some("preserve".into()), vec![], vec![dir(vec![])], None);
    assert_eq!(
        Writer::builder().indent(" ").build().to_string(&dir(vec![kept])).unwrap(),
        "<dir>\n <dir xml:space=\"preserve\"><dir/></dir>\n</dir>\n"
    );
}

#[test]
fn indentation_must_be_white_space() {
    let error = Writer::builder().indent("--").build().to_string(&dir(vec![])).unwrap_err();
    assert_eq!(error.to_string(), "cannot be written: the indentation must be white space");
}

#[test]
fn the_declaration_comes_first() {
    assert_eq!(
        Writer::builder().declaration(true).build().to_string(&dir(vec![])).unwrap(),
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<dir/>"
    );
}

#[test]
fn nothing_is_written_that_is_too_deep_to_read() {
    let nested = |depth| (1..depth).fold(dir(vec![]), |inner, _| dir(vec![inner]));
    let deepest = xmlbind::to_string(&nested(256)).unwrap();
    assert!(xmlbind::from_str::<Dir>(&deepest).unwrap() == nested(256));
    let error = xmlbind::to_string(&nested(257)).unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Limit);
    assert!(Writer::builder().max_depth(257).build().to_string(&nested(257)).is_ok());
    let shallow = Writer::builder().max_depth(2).build();
    assert_eq!(shallow.to_string(&nested(2)).unwrap(), written(&nested(2)));
    assert!(shallow.to_string(&tree("<a><b><c/></b></a>")).is_err());
}

#[test]
fn a_writer_can_be_shared_between_threads() {
    let writer = Writer::builder().context(7_u8).build();
    let xml = std::thread::scope(|scope| scope.spawn(|| writer.to_string(&dir(vec![]))).join());
    assert_eq!(xml.unwrap().unwrap(), "<dir/>");
}
