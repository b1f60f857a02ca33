//! What the caller gives in the place of the document: a DTD, an encoding and prefixes.

use xmlbind::{Binder, Element, Error, Kind, Loaded, QName};

use crate::support::binding::load_with;
use crate::support::loading::{load_all, only, padded};

fn with_dtd(dtd: &str, xml: &str) -> Result<Element, Error> {
    let binder = |parser| Binder::builder().parser(parser).dtd(dtd).build();
    load_all(binder, padded(xml).as_bytes()).map(Loaded::into_value)
}

fn encoded_as(label: &str, bytes: &[u8]) -> Result<Loaded<Element>, Error> {
    load_all(|parser| Binder::builder().parser(parser).encoding(label).build(), bytes)
}

#[test]
fn a_dtd_gives_entities_and_defaults_with_or_without_a_doctype() {
    let dtd = "<?xml encoding='UTF-8'?>\r\n<!ENTITY uuml '&#252;'><!ATTLIST a k CDATA 'v&uuml;'>";
    for doctype in ["", "<!DOCTYPE a SYSTEM 'a.dtd'>", "<!DOCTYPE a [<!ENTITY % e SYSTEM 'e'>%e;]>"]
    {
        let tree = with_dtd(dtd, &format!("{doctype}<a>M&uuml;ller</a>")).unwrap();
        assert_eq!((&*tree.text(), tree.attribute("k").unwrap().value()), ("Müller", "vü"));
    }
    let tree = with_dtd(dtd, "<!DOCTYPE a [<!ENTITY uuml 'ue'>]><a>M&uuml;ller</a>").unwrap();
    assert_eq!(tree.text(), "Mueller");
}

#[test]
fn a_dtd_has_the_whole_syntax_of_an_external_subset() {
    let dtd = r#"
        <!ENTITY % draft "IGNORE"> <!ENTITY % type "CDATA"> <!ENTITY % quote '"'>
        <!ENTITY % common "k %type; '50&#37;'"> <!ENTITY % other SYSTEM "a%20b.ent"> %other;
        <!ELEMENT a (#PCDATA)> <!ATTLIST a %common;> <!-- %none; isn't read -->
        <![%draft;[ <!ENTITY state "draft"> <![INCLUDE[ ]]> ]]>
        <![ INCLUDE [ <!ENTITY state "%quote;final%quote; >"> ]]>"#;
    let tree = with_dtd(dtd, "<a>&state;</a>").unwrap();
    assert_eq!((&*tree.text(), tree.attribute("k").unwrap().value()), ("\"final\" >", "50%"));
    let tree = with_dtd(dtd, "<!DOCTYPE a [<!ENTITY % draft 'INCLUDE'>]><a>&state;</a>").unwrap();
    assert_eq!(tree.text(), "draft");
}

#[test]
fn an_error_in_the_dtd_names_its_line() {
    for wrong in [
        "<!ENTITY e>",
        "<!ENTITY e 'x",
        "text",
        "%none;",
        "<![INCLUDE[",
        "<![IGNORE[ é",
        "<![OTHER[]]>",
        "]]>",
        "\x01",
        "<!-- x",
        "<!ENTITY % e '&#37;e;'>%e;",
        "<!ATTLIST a k CDATA '&none;'>",
        "<!>",
    ] {
        let error = with_dtd(&format!("<!ENTITY a 'b'>\n{wrong}"), "<a/>").unwrap_err();
        let message = only(&error, Kind::Syntax).message();
        assert!(message.starts_with("in line 2 of the program's DTD: "), "{wrong}: {message}");
    }
}

#[test]
fn a_dtd_is_held_to_the_limit_on_expansion() {
    for sign in ["%", "&"] {
        let mark = sign.replace('&', "");
        let level =
            |n| format!("<!ENTITY {mark} e{} '{}'>", n + 1, format!("{sign}e{n};").repeat(10));
        let dtd = format!("<!ENTITY {mark} e0 'ha'>{}", (0..9).map(level).collect::<String>());
        let binder = Binder::builder().dtd(dtd).max_expansion(1000).build();
        only(&binder.load_str::<String>("<a>&e9;</a>").unwrap_err(), Kind::Limit);
    }
}

#[test]
fn an_encoding_overrules_the_declaration_and_yields_to_a_mark() {
    for (label, bytes) in [
        ("windows-1252", &b"<a>\x80</a>"[..]),
        ("windows-1252", b"<?xml version='1.0' encoding='UTF-8'?><a>\x80</a>"),
        ("windows-1252", b"<?xml version='1.0' encoding='unheard-of'?><a>\x80</a>"),
        ("windows-1252", "\u{feff}<a>€</a>".as_bytes()),
        ("utf-8", "<?xml version='1.0' encoding='latin1'?><a>€</a>".as_bytes()),
        ("UTF-16", b"\0<\0a\0>\x20\xac\0<\0/\0a\0>"),
    ] {
        let loaded = encoded_as(label, bytes).unwrap();
        assert_eq!((&*loaded.value().text(), loaded.warnings().len()), ("€", 0), "{bytes:?}");
    }
    let binder = Binder::builder().encoding("windows-1252").build();
    assert_eq!(binder.load_str::<String>("<a>€</a>").unwrap().into_value(), "€");
}

#[test]
fn an_unknown_encoding_is_reported_and_a_known_one_settles_all_doubt() {
    let error = encoded_as("unheard-of", b"<a/>").unwrap_err();
    assert_eq!(
        only(&error, Kind::Encoding).message(),
        "the encoding `unheard-of` is not supported"
    );
    let loaded = encoded_as("latin1", "<a>é</a>".as_bytes()).unwrap();
    assert_eq!((&*loaded.value().text(), loaded.warnings().len()), ("Ã©", 0));
}

#[test]
fn a_prefix_holds_until_the_document_declares_it_and_takes_no_room() {
    let binder = |parser| {
        Binder::builder().parser(parser).prefix("p", "urn:given").max_namespaces(1).build()
    };
    let xml = padded("<p:a><p:b xmlns:p='urn:own'/><p:c/></p:a>");
    let tree = load_all(binder, xml.as_bytes()).unwrap().into_value();
    let names: Vec<_> = tree.children().map(|it| it.expanded_name().to_string()).collect();
    assert_eq!(names, ["{urn:own}b", "{urn:given}c"]);
    assert_eq!(xmlbind::from_str::<Element>(&xmlbind::to_string(&tree).unwrap()).unwrap(), tree);
    let name = load_with::<QName>(binder, "<a>p:x</a>").unwrap().into_value();
    assert_eq!(name.namespace(), Some("urn:given"));
}

#[test]
fn a_prefix_that_cannot_be_declared_is_an_error() {
    for (prefix, uri) in [("xmlns", "urn:a"), ("xml", "urn:a"), ("a:b", "urn:a"), ("p", "")] {
        let error = Binder::builder().prefix(prefix, uri).build().load_str::<Element>("<a/>");
        assert!(only(&error.unwrap_err(), Kind::Syntax).message().contains(prefix));
    }
}
