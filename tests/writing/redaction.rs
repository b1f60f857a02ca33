//! With `redact`, no error of writing holds a value.

use std::io;

use xmlbind::convert::List;
use xmlbind::{Element, Error, Id, Invalid, QName, Ref, ToXml, Writer, bind};

const SECRET: &str = "hunter2";

bind! {
    #![xml(write)]
    <a => Trimmed(#[xml(trim)] attribute key: String)>
    <a => Listed(attribute keys: Vec<String> with List)>
    <a => Linked(multiple id: Vec<Id<Linked>>, multiple to: Vec<Ref<Linked>>)>
    <a => Named(attribute name: QName)>
    <a => Typed(attribute kind: String as "xsi:type")>
    <* => Any(name own: String)>
    <a => Picked(required pick: Pick)>
    choice Pick by "kind" { One(Kinded) as "one" }
    <_ => Kinded(attribute kind: String)>
}

struct ByHand<T>(T);

impl<T: ToXml> ToXml for ByHand<T> {
    fn to_element(&self) -> Result<Element, Invalid> {
        self.0.to_element()
    }
}

struct Careless;

impl ToXml for Careless {
    fn to_element(&self) -> Result<Element, Invalid> {
        Err(Invalid::new(format!("{SECRET} is weak")).with_help(format!("change {SECRET}")))
    }
}

fn all_forms(error: &Error) -> String {
    let cause = std::error::Error::source(error);
    format!("{error} {error:?} {} {:?} {cause:?}", error.render(), error.diagnostics())
}

/// Checks that `secret` is in the error of `write` only without `redact`, and returns the redacted one.
#[track_caller]
fn assert_hidden(secret: &str, write: impl Fn(&Writer) -> Error) -> String {
    let plain = write(&Writer::default());
    let redacted = write(&Writer::builder().redact(true).build());
    assert!(all_forms(&plain).contains(secret), "{plain}");
    assert!(!all_forms(&redacted).contains(secret), "{redacted:?}");
    assert_eq!(redacted.diagnostics()[0].path(), plain.diagnostics()[0].path());
    redacted.to_string()
}

#[track_caller]
fn redacted(value: impl ToXml) -> String {
    assert_hidden(SECRET, |writer| {
        let mut records = writer.stream(Vec::new(), &[Element::new("r")]).unwrap();
        records.write(&value).err().unwrap_or_else(|| writer.to_string(&value).unwrap_err())
    });
    assert_hidden(SECRET, |writer| writer.to_string(&value).unwrap_err())
}

#[test]
fn an_error_keeps_its_path_and_reason_but_not_the_value() {
    assert_eq!(
        redacted(Trimmed::new(format!(" {SECRET}"))),
        "/a/@key: cannot be written: the white space around (redacted) would be trimmed when it is read"
    );
    redacted(Listed::new(vec![format!("{SECRET} x")]));
    redacted(Linked::new(vec![Id::new(SECRET), Id::new(SECRET)], vec![]));
    redacted(Linked::new(vec![Id::new(format!("{SECRET}x"))], vec![Ref::new(SECRET)]));
    redacted(Named::new(QName::new("", &format!("{SECRET}!"))));
    redacted(Typed::new(format!("{SECRET}:a")));
    redacted(Any::new(format!("{SECRET}!")));
    redacted(Picked::new(Pick::One(Kinded::new(SECRET.into()))));
    redacted(ByHand(Trimmed::new(format!(" {SECRET}"))));
    redacted(Careless);
    assert_hidden("001B", |writer| writer.to_string(&Trimmed::new("\u{1b}".into())).unwrap_err());
}

#[test]
fn a_sink_cannot_give_the_document_away() {
    struct Echo;

    impl io::Write for Echo {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            Err(io::Error::other(String::from_utf8_lossy(bytes)))
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let element = Element::new("a").with_text(SECRET);
    assert_hidden(SECRET, |writer| writer.to_writer(Echo, &element).unwrap_err());
    assert_hidden(SECRET, |writer| {
        writer.stream(Echo, std::slice::from_ref(&element)).unwrap_err()
    });
}
