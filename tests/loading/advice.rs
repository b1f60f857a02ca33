//! Reports on ill-formed XML name the true cause, and no advice changes the data in silence.

use xmlbind::Kind;

use crate::support::binding::assert_says;
use crate::support::common::plain;
use crate::support::loading::{load_all, only, tree};

#[track_caller]
fn assert_refused(xml: &str, words: &str) {
    let error = load_all(plain, xml.as_bytes()).unwrap_err();
    only(&error, Kind::Syntax);
    assert_says(&error, &[words]);
}

#[test]
fn version_1_1_may_refer_to_control_characters() {
    let element = tree(r#"<?xml version="1.1"?><c k="&#7;">echo &#x1b;[1m</c>"#);
    assert_eq!(element.text(), "echo \x1b[1m");
    assert_eq!(element.attribute("k").unwrap().value(), "\x07");
    assert_says(&xmlbind::to_string(&element).unwrap_err(), &["cannot hold the character U+0007"]);
    assert_refused(r#"<?xml version="1.1"?><c>&#0;</c>"#, "accept the loss");
    assert_refused("<c>&#7;</c>", r#"version="1.1""#);
}

#[test]
fn a_surrogate_pair_is_one_character() {
    assert_refused("<c>&#55357;&#56832;</c>", "write `&#128512;`");
    assert_refused("<c k='&#xD83D;&#xDE00;'/>", "write `&#128512;`");
    assert_refused("<c>&#55357;&#65;</c>", "accept the loss");
}

#[test]
fn a_declaration_after_the_root_begins_a_second_document() {
    assert_refused("<e/>\n<?xml version=\"1.0\"?><e/>", "a second document begins here");
}

#[test]
fn a_declaration_that_is_not_closed_says_so() {
    for (subset, keyword) in [
        ("<!ATTLIST a b CDATA #IMPLIED\n<!ELEMENT a ANY>", "`<!ATTLIST` lacks its `>`"),
        ("<!ATTLIST a b CDATA 'c' ", "`<!ATTLIST` lacks its `>`"),
        ("<!ELEMENT a ANY <!ELEMENT b ANY>", "`<!ELEMENT` lacks its `>`"),
        ("<!ENTITY e 'v'", "`<!ENTITY` lacks its `>`"),
    ] {
        assert_refused(&format!("<!DOCTYPE a [{subset}]><a/>"), keyword);
    }
    assert_refused("<!DOCTYPE a\n<a/>", "`<!DOCTYPE` lacks its `>`");
}

#[test]
fn declarations_after_an_unread_entity_are_checked_and_named_as_ignored() {
    let after = |rest: &str| format!("<!DOCTYPE a [<!ENTITY % x SYSTEM 'x'>%x;{rest}");
    assert_refused(&after("<!ENTITY e 'v'>]><a>&e;</a>"), "was ignored");
    assert_refused(&after("<!ENTITY e 'v'>]><a k='&e;'/>"), "external parameter entity");
    assert_refused(&after("<!ATTLIST a b CDATA '<&'>]><a/>"), "`<` is not allowed");
    assert_refused(&after("<!ATTLIST a b CDATA '& '>]><a/>"), "a bare `&`");
    tree(&after("<!ATTLIST a b CDATA '&unknown;'>]><a/>"));
}
