//! What a binder's options do, and what each entry point promises.

use std::error::Error as _;
use std::{fs, io, thread};

use xmlbind::{Binder, Element, Kind, bind};

use crate::support::binding::{assert_says, load, load_with, refused};
use crate::support::loading::{at, load_all, only, padded};

bind! {
    #![derive(Debug, PartialEq)]
    #[xml(unknown_attributes = warn)]
    <list => List(multiple n: Vec<u8>)>
}

#[test]
fn each_entry_point_reads_the_same_value() {
    let xml = "<list><n>1</n><n>2</n></list>";
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, xml).unwrap();
    for list in [
        xmlbind::from_str::<List>(xml),
        xmlbind::from_slice(xml.as_bytes()),
        xmlbind::from_reader(xml.as_bytes()),
        xmlbind::from_path(&file),
    ] {
        assert_eq!(list.unwrap().n(), [1, 2]);
    }
}

#[test]
fn the_root_is_checked_and_the_input_is_read_to_its_end() {
    refused::<List>("<^other/>", &[Kind::UnexpectedElement]);
    for rest in ["<^list/>", "^text", "</^list>", "<!-- open^", "^&amp;", "^<![CDATA[]]>"] {
        refused::<List>(&format!("<list/><!-- fine --><?fine?>\n{rest}"), &[Kind::Syntax]);
    }
}

#[test]
fn a_file_that_does_not_open_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let absent = folder.path().join("absent.xml");
    for (path, why) in
        [(&*absent, io::ErrorKind::NotFound), (folder.path(), io::ErrorKind::IsADirectory)]
    {
        let error = xmlbind::from_path::<List>(path).unwrap_err();
        assert_eq!(only(&error, Kind::Io).position(), None);
        assert_says(&error, &[path.to_str().unwrap()]);
        let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
        assert_eq!(cause.map(io::Error::kind), Some(why));
    }
}

#[test]
fn reports_name_the_file_unless_the_binder_has_a_name() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "<other/>").unwrap();
    let named = |binder: Binder| {
        binder.load_path::<List>(&file).unwrap_err().diagnostics()[0].file().to_owned()
    };
    assert_eq!(named(Binder::default()), file.path().to_str().unwrap());
    assert_eq!(named(Binder::builder().name("settings").build()), "settings");
}

#[test]
fn a_binder_serves_many_loads_and_threads() {
    let binder = Binder::builder().entity("one", "1").context(7u8).build();
    binder.load_str::<List>("<list><n>x</n>").unwrap_err();
    let read = |binder: &Binder| binder.load_str::<List>("<list><n>&one;</n></list>").unwrap();
    let copy = binder.clone();
    thread::scope(|scope| {
        for thread in [scope.spawn(|| read(&binder)), scope.spawn(move || read(&copy))] {
            assert_eq!(thread.join().unwrap().value().n(), [1]);
        }
    });
}

#[test]
fn the_callers_entities_are_plain_text() {
    let binder = |parser| {
        Binder::builder()
            .parser(parser)
            .entity("nbsp", "\u{a0}")
            .entity("odd", "<&\"\t\r]]>")
            .build()
    };
    let read = |xml| load_all(binder, padded(xml).as_bytes());
    let root = read("<a k='&odd;'>1&nbsp;kg&odd;</a>").unwrap().into_value();
    assert_eq!(root.attributes()[0].value(), "<&\"\t\r]]>");
    assert_eq!(root.text(), "1\u{a0}kg<&\"\t\r]]>");

    let declared = "<!DOCTYPE a [<!ENTITY nbsp '_'><!ENTITY e '&odd;'>]><a>&nbsp;&e;</a>";
    assert_eq!(read(declared).unwrap().value().text(), "_<&\"\t\r]]>");
    assert_eq!(only(&read("<a k='&copy;' l>").unwrap_err(), Kind::Syntax).position(), at(1, 7));
}

#[test]
fn warnings_come_with_the_value_unless_they_are_denied() {
    let xml = "<list a='1'><n b='2'>3</n></list>";
    let places = |all: &[xmlbind::Diagnostic]| -> Vec<_> {
        all.iter().map(|it| (it.kind(), it.position(), it.is_warning())).collect()
    };
    let wanted = |is_warning| [7, 16].map(|it| (Kind::UnknownAttribute, at(1, it), is_warning));
    assert_eq!(places(load::<List>(xml).unwrap().warnings()), wanted(true));
    let strict = |parser| Binder::builder().parser(parser).deny_warnings(true).build();
    assert_eq!(places(load_with::<List>(strict, xml).unwrap_err().diagnostics()), wanted(false));
    assert_eq!(xmlbind::from_str::<List>(xml).unwrap().n(), [3]);
}

#[test]
fn warnings_stop_at_the_limit_and_say_so() {
    for count in [100, 101] {
        let loaded = load::<List>(&format!("<list>{}</list>", "<n a=''>1</n>".repeat(count)));
        let loaded = loaded.unwrap();
        assert_eq!((loaded.value().n().len(), loaded.warnings().len()), (count, 100));
        assert_eq!(loaded.warnings()[99].render().contains("`max_errors`"), count > 100);
    }
}

#[test]
fn errors_stop_at_the_limit_and_say_so() {
    for count in [100, 101] {
        let error =
            load::<List>(&format!("<list>{}</list>", "<n>x</n>".repeat(count))).unwrap_err();
        assert_eq!((error.diagnostics().len(), error.is_cut_short()), (100, count > 100));
        assert_eq!(error.render().contains("`max_errors`"), count > 100);
    }
}

#[test]
fn ill_formed_xml_has_the_path_of_its_place() {
    let binder = |parser| Binder::builder().parser(parser).entity("e", "").build();
    for (xml, path) in [
        ("<a><b k='&'/></a>", "/a/b/@k"),
        ("<a> <b k='&'/></a>", "/a/b/@k"),
        ("<a>&e;<b\0</a>", "/a/b"),
        ("<a><b <c/></a>", "/a/b"),
        ("<a>&<b/></a>", "/a"),
        ("<a><cut", "/a"),
        ("<a/><b/>", ""),
        ("<!DOCTYPE a [<!ENTITY f '<b>%'>]><a/>", ""),
    ] {
        let error = load_all(binder, xml.as_bytes()).unwrap_err();
        assert_eq!(only(&error, Kind::Syntax).path(), path, "{xml}");
    }
}

#[test]
fn both_parsers_find_the_same_of_two_errors_in_a_tag() {
    refused::<Element>("<^p:a k='' k=''/>", &[Kind::Syntax]);
    refused::<Element>("<a k='^&e;' l/>", &[Kind::Syntax]);
}
