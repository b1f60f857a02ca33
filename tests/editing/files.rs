//! Opening and saving.

use std::fs;

use xmlbind::{Document, Kind};

#[test]
fn a_document_is_saved_again_and_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xml");
    let copy = folder.path().join("b.xml");
    fs::write(&path, "<a k='0'/> <!--c-->").unwrap();
    let mut document = Document::open(&path).unwrap();
    for value in ["1", "2"] {
        document.root_mut().set_attribute("k", value);
        document.save().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), format!("<a k='{value}'/> <!--c-->"));
    }
    document.save_as(&copy).unwrap();
    document.root_mut().set_attribute("k", "3");
    document.save().unwrap();
    assert_eq!([path, copy].map(|it| fs::read(it).unwrap()[6]), [b'2', b'3']);
}

#[test]
fn a_file_that_has_changed_is_not_overwritten() {
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&file, "<a/>").unwrap();
    let mut document = Document::open(&file).unwrap();
    document.root_mut().set_text("x");
    fs::write(&file, "<b/>").unwrap();
    let error = document.save().unwrap_err();
    assert!(error.to_string().ends_with("it has changed since it was read"), "{error}");
    assert_eq!(fs::read(&file).unwrap(), b"<b/>");
    fs::remove_file(&file).unwrap();
    assert_eq!(document.save().unwrap_err().diagnostics()[0].kind(), Kind::Io);
    document.save_as(&file).unwrap();
    assert_eq!(fs::read(&file).unwrap(), b"<a>x</a>");
}

#[test]
fn what_cannot_be_read_or_saved_is_an_error() {
    assert!(
        Document::open("no-such.xml")
            .unwrap_err()
            .to_string()
            .contains("cannot open `no-such.xml`")
    );
    assert_eq!(Document::parse("<a><b></a>").unwrap_err().diagnostics()[0].kind(), Kind::Syntax);
    assert!(
        Document::parse("<a/>")
            .unwrap()
            .save()
            .unwrap_err()
            .to_string()
            .contains("not read from a file")
    );
}

#[test]
fn a_document_can_be_shared_between_threads() {
    let document = Document::parse("<a/>").unwrap();
    assert_eq!(std::thread::scope(|it| it.spawn(|| document.root().name()).join().unwrap()), "a");
}

#[test]
fn of_two_writers_one_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&file, "<n>0</n>").unwrap();
    let add_one = || {
        let mut document = Document::open(&file).unwrap();
        document.update(&Count::new(document.bind::<Count>().unwrap().n() + 1)).unwrap();
        document.save().is_ok()
    };
    xmlbind::bind! { #[xml(write)] <n => Count(text n: u32)> }
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| (0..200).for_each(|_| while !add_one() {}));
        }
    });
    assert_eq!(fs::read(&file).unwrap(), b"<n>400</n>");
}
