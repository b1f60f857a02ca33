//! The options of a `Binder` hold for all that its `Document` does.

use xmlbind::{Binder, Defect, Document, Kind, Parser, bind};

use crate::support::editing::text;

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, unknown_elements = skip, unknown_attributes = skip)]
    <a => Note(required b: String, attribute k: Option<String>)>
    #[xml(prefix(p = "urn:p"))]
    <a => Prefixed(multiple v: Vec<u8> as "p:v")>
}

/// Changes the `1` at the end of `<b>` to `2` in both ways, and expects no other change.
#[track_caller]
fn check(binder: &Binder, bytes: &[u8]) -> Document {
    let at = bytes.windows(5).position(|it| it == b"1</b>").unwrap();
    let wanted = [&bytes[..at], b"2", &bytes[at + 1..]].concat();
    let [mut typed, mut tree] = [(); 2].map(|()| binder.from_bytes(bytes).unwrap());
    assert_eq!(typed.to_bytes().unwrap(), bytes);
    let old: Note = typed.bind().unwrap();
    let new = format!("{}2", old.b().strip_suffix('1').unwrap());
    typed.update(&Note::new(new.clone(), old.k().map(str::to_owned))).unwrap();
    tree.root_mut().child_mut("b").unwrap().set_text(new);
    for document in [&typed, &tree] {
        assert_eq!(
            document.to_bytes().unwrap().escape_ascii().to_string(),
            wanted.escape_ascii().to_string()
        );
    }
    typed
}

#[test]
fn a_tolerated_defect_stays_and_is_reported() {
    let cases: &[(Defect, &[u8])] = &[
        (
            Defect::Prolog,
            b"junk <!--c-->\n<?xml version='1.0' encoding='latin1'?><a><b>\xE91</b></a>",
        ),
        (Defect::Trailing, b"<a><b>1</b></a>\0\0 junk"),
        (Defect::ControlCharacters, b"<a k='\x01'><b>\x1B&#2;&#xD83E;&#xDD80;1</b></a>"),
        (Defect::BareAmpersand, b"<a k='x&y'><b>R&D & 1</b></a>"),
        #[cfg(feature = "html")]
        (Defect::HtmlEntities, b"<a k='&copy;'><b>&nbsp;1</b></a>"),
        (Defect::UndeclaredPrefix, b"<a u:k='v'><u:x/><b>1</b></a>"),
        (Defect::InvalidBytes, b"<a k='\xFF'><b>\xE2\x821</b>\n<x>\xE2</x></a>"),
    ];
    for &(defect, bytes) in cases {
        assert!(Document::from_bytes(bytes).is_err());
        let document = check(&Binder::builder().tolerate(defect).build(), bytes);
        assert!(
            matches!(document.warnings()[0].kind(), Kind::Syntax | Kind::Encoding),
            "{defect:?}"
        );
    }
}

#[test]
fn declarations_of_the_caller_hold() {
    let binder =
        Binder::builder().dtd("<!ENTITY e 'x'><!ATTLIST a k CDATA 'd'>").entity("f", "y").build();
    let document = check(&binder, b"<a><b>&e;&f;1</b></a>");
    assert_eq!(document.bind::<Note>().unwrap(), Note::new("xy2".into(), Some("d".into())));
    check(&Binder::builder().parser(Parser::XmlRs).build(), b"<a><x/><b>1</b></a>");
    check(&Binder::default(), b"<?xml version='1.1'?><a k='&#1;'><b>&#2;1</b></a>");
}

#[test]
fn a_prefix_of_the_caller_is_used_and_not_declared() {
    let binder = Binder::builder().prefix("q", "urn:p").build();
    let mut document = binder.parse("<a><q:v>1</q:v></a>").unwrap();
    document.update(&Prefixed::new(vec![3, 4])).unwrap();
    assert_eq!(text(&document), "<a><q:v>3</q:v><q:v>4</q:v></a>");
}

#[test]
fn limits_and_redaction_hold() {
    let binder = Binder::builder().name("a.xml").max_length(8).redact(true).build();
    let mut document = binder.parse("<a><b>secret</b></a>").unwrap();
    let error = document.update(&Note::new("secret, and long".into(), None)).unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Limit);
    assert!(
        error.to_string().starts_with("a.xml:1:5") && !error.render().contains("secret"),
        "{error}"
    );
    assert!(!format!("{document:?}").contains("secret"));
}
