//! What was likely meant as a record is never passed over in silence.

use xmlbind::{Binder, Element, Kind, bind};

use crate::support::common::plain;
use crate::support::streams::{Item, assert_agree, brief, summary};

#[test]
fn a_typo_or_another_namespace_is_an_error_item_and_the_stream_goes_on() {
    let xml =
        "<l><item id='1'/><itme id='2'/><item xmlns='urn:x'/><Item/><title/><item id='3'/></l>";
    let wanted = [
        "1",
        "UnexpectedElement /l/itme",
        "UnexpectedElement /l/item[2]",
        "UnexpectedElement /l/Item",
        "3",
    ];
    assert_eq!(summary(xml, "l"), wanted);
    let mut errors = xmlbind::stream::<Item>(xml.as_bytes(), "l").filter_map(Result::err);
    let typo = errors.next().unwrap();
    assert!(!typo.is_fatal() && typo.diagnostics()[0].help()[0] == "did you mean <item>?");
    assert_eq!(
        errors.next().unwrap().to_string(),
        "<input>:1:33: <item> is in the wrong namespace"
    );
}

#[test]
fn so_is_a_typo_in_a_parent_that_holds_records() {
    let xml =
        "<l><batch><item id='1'/></batch><bacth><item id='2'/><item id='3'/></bacth><patch/></l>";
    assert_eq!(summary(xml, "l/batch"), ["1", "UnexpectedElement /l/bacth"]);
    assert_eq!(summary(xml, "//batch"), ["1", "UnexpectedElement /l/bacth"]);
    assert_eq!(
        summary("<l><aa><batch><item id='1'/></batch></aa></l>", "l/ab/batch"),
        ["UnexpectedElement /l/aa"]
    );
}

#[test]
fn a_parent_that_is_named_like_its_records_is_no_typo() {
    let xml = "<l><items><item id='1'/></items></l>";
    for path in ["l/items", "l|l/items", "//*"] {
        assert_eq!(summary(xml, path), ["1"], "{path}");
    }
    assert_eq!(
        summary("<l><items id='1'/><item id='2'/></l>", "//*"),
        ["UnexpectedElement /l/items", "2"]
    );
    let suites = "<suites><about/><suite><item id='1'/></suite></suites>";
    assert_eq!(summary(suites, "//suite"), ["1"]);
    assert_eq!(
        xmlbind::stream::<Element>(suites.as_bytes(), "//suite").map(Result::unwrap).count(),
        1
    );
}

#[test]
fn records_that_lie_deeper_than_the_path_are_an_error_if_there_is_no_other() {
    let xml = "<rss><channel><title/><item id='1'/><item id='2'/></channel></rss>";
    for path in ["rss", "*", "//rss"] {
        assert_eq!(summary(xml, path), ["MissingElement /rss/channel/item"], "{path}");
    }
    let error = xmlbind::stream::<Item>(xml.as_bytes(), "rss").next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "<input>:1:24: no record was found: <item> is nested too deeply");
    assert_eq!(error.diagnostics()[0].help()[1], "the path of this one is `rss/channel`");
    assert_eq!(summary("<l><a><b><item/></b></a></l>", "l"), ["MissingElement /l/a/b/item"]);
    assert_eq!(summary("<l><old><item id='1'/></old><item id='2'/></l>", "l"), ["2"]);
    assert_eq!(summary("<l><new/><old><item id='1'/></old></l>", "l/new"), [""; 0]);
}

#[test]
fn allow_unknown_or_a_choice_lets_a_near_name_pass() {
    let xml = "<l><stem/><item id='1'/></l>".as_bytes();
    let mut items = Binder::builder().allow_unknown(true).build().stream::<Item>(xml, "l");
    assert_eq!((brief(items.next().unwrap()), items.warnings().len()), ("1".to_owned(), 1));
    bind! { choice Either { Item(Item), Stem as "stem" } }
    assert!(xmlbind::stream::<Either>(xml, "l").all(|item| item.is_ok()));
}

#[test]
fn report_skipped_warns_once_of_each_name_among_the_records() {
    let xml = "<l><item id='1'/><DeleteCitation><x/></DeleteCitation><item id='x'/><DeleteCitation/><b/></l>";
    let binder = |parser| Binder::builder().parser(parser).report_skipped(true).build();
    assert_agree::<Item>(binder, "l", xml.as_bytes(), &[1]);
    let mut items = binder(xmlbind::Parser::Auto).stream::<Item>(xml.as_bytes(), "l");
    let mut told = Vec::new();
    for _ in 0..3 {
        items.next();
        told.extend(items.warnings().iter().map(|it| it.message().to_owned()));
    }
    assert_eq!(
        told,
        ["<DeleteCitation>", "<b>"].map(|it| format!("skipped: unexpected element {it} in <l>"))
    );
}

#[test]
fn a_path_is_that_of_a_load() {
    for rest in [
        "<p:s><item id='1'/><item id='x'/></p:s>",
        "<p:s/><p:s><o/><o><p:i/><p:i>&</p:i></o></p:s>",
        "<p:s><o/><o p:k='<'/></p:s>",
        "<o/><o><q:i/></o>",
    ] {
        bind! {
            #![derive(Debug)]
            #![xml(unknown_elements = skip, namespace = any)]
            <r => Root(multiple s: Vec<Section>)>
            <s => Section(multiple items: Vec<Item>)>
        }
        let xml = format!("<p:r xmlns:p='urn:p'>{rest}</p:r>");
        let loaded = xmlbind::from_str::<Root>(&xml).unwrap_err();
        let streamed =
            xmlbind::stream::<Item>(xml.as_bytes(), "r/s").find_map(Result::err).unwrap();
        assert_eq!(streamed.diagnostics()[0].path(), loaded.diagnostics()[0].path());
    }
}

#[test]
fn each_of_many_documents_is_checked_against_its_own_declaration() {
    let latin = b"<?xml version='1.0' encoding='ISO-8859-1'?><a>\xE9</a>";
    for later in
        ["<?xml version='1.0'?><a>é</a>", "<?xml version='1.0' encoding='ISO-8859-1'?><a>é</a>"]
    {
        let bytes = [latin, later.as_bytes()].concat();
        assert_agree::<String>(plain, "", &bytes, &[1]);
        let mut texts = xmlbind::stream::<String>(&bytes[..], "");
        assert_eq!(texts.next().unwrap().unwrap(), "é");
        assert_eq!(texts.next().unwrap().unwrap_err().diagnostics()[0].kind(), Kind::Encoding);
    }
}
