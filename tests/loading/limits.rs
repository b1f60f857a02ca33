//! Each limit holds exactly, on both parsers and at every entry point.

use std::fs;

use xmlbind::xml::reader::{EventReader, XmlEvent};
use xmlbind::{Binder, Element, Error, Invalid, Kind, Parser, bind};

use crate::support::binding::{assert_says, marks};
use crate::support::common::{PARSERS, Pieces, plain};
use crate::support::loading::{load_all, only, padded};

fn unchanged(element: Element) -> Result<Element, Invalid> {
    Ok(element)
}

bind! {
    #![derive(Debug)]
    #![xml(unknown_elements = skip, unknown_attributes = skip)]
    <r => Skipping()>
    #[xml(version = "v", migrations = [unchanged])]
    <r => Migrated()>
    <absent => Absent()>
}

type Outcomes = Vec<(&'static str, Result<(), Error>)>;

/// The entry points that read the text of `xml`, whose root is `<r>`.
fn from_text(binder: &Binder, xml: &str) -> Outcomes {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, xml).unwrap();
    let bytes = xml.as_bytes();
    vec![
        ("str", binder.load_str::<Element>(xml).map(drop)),
        ("padded", binder.load_str::<Element>(&padded(xml)).map(drop)),
        ("slice", binder.load_slice::<Element>(bytes).map(drop)),
        ("reader", binder.load_reader::<Element>(Pieces(bytes, 1)).map(drop)),
        ("path", binder.load_path::<Element>(&file).map(drop)),
        ("skipped", binder.load_str::<Skipping>(&padded(xml)).map(drop)),
        ("migrated", binder.load_str::<Migrated>(xml).map(drop)),
        ("records", binder.stream::<Element>(bytes, "r").try_for_each(|it| it.map(drop))),
        ("no records", binder.stream::<Absent>(bytes, "r").try_for_each(|it| it.map(drop))),
    ]
}

/// The entry points that are given `xml` when it has been parsed.
fn from_parsed(binder: &Binder, xml: &str) -> Outcomes {
    let mut reader = EventReader::from_str(xml);
    let is_start = |event: &XmlEvent| matches!(event, XmlEvent::StartElement { .. });
    let start = std::iter::repeat_with(|| reader.next().unwrap()).find(is_start).unwrap();
    let tree: Element = xmlbind::from_str(xml).unwrap();
    vec![
        ("events", binder.load_events::<Skipping>(&mut reader, &start).map(drop)),
        ("tree", binder.load_element::<Skipping>(&tree).map(drop)),
    ]
}

/// Asserts that `within` loads, and that `past` meets the limit of `option` at its `^`.
#[track_caller]
fn assert_text_limit(binder: impl Fn(Parser) -> Binder, option: &str, within: &str, past: &str) {
    for parser in PARSERS {
        for (loader, outcome) in from_text(&binder(parser), within) {
            outcome.unwrap_or_else(|error| panic!("{parser:?}, {loader}: {error:?}"));
        }
        for (loader, outcome) in from_text(&binder(parser), &past.replace('^', "")) {
            let error = outcome.expect_err(loader);
            let place = only(&error, Kind::Limit).position();
            assert_eq!(place, Some(marks(past)[0]), "{parser:?}, {loader}: {error:?}");
            assert_says(&error, &[option]);
        }
    }
}

#[track_caller]
fn assert_limit(binder: impl Fn(Parser) -> Binder, option: &str, within: &str, past: &str) {
    assert_text_limit(&binder, option, within, past);
    for (loader, outcome) in from_parsed(&binder(Parser::Auto), within) {
        outcome.unwrap_or_else(|error| panic!("{loader}: {error:?}"));
    }
    for (loader, outcome) in from_parsed(&binder(Parser::Auto), &past.replace('^', "")) {
        let error = outcome.expect_err(loader);
        assert!(only(&error, Kind::Limit).position().is_some());
        assert_says(&error, &[option]);
    }
}

#[test]
fn depth() {
    let binder = |parser| Binder::builder().parser(parser).max_depth(3).build();
    let within = "<r><a><b/><b></b></a><a><b/></a></r>";
    assert_limit(binder, "`max_depth`", within, "<r><a><b><^c/></b></a></r>");
    let entity = "<!DOCTYPE r [<!ENTITY e '<a><b/></a>'>]>";
    let within = format!("{entity}<r>&e;</r>");
    let past = format!("{entity}<r><a>^&e;</a></r>");
    assert_limit(binder, "`max_depth`", &within, &past);
}

#[test]
fn attributes() {
    let binder = |parser| Binder::builder().parser(parser).max_attributes(2).build();
    let within = "<r a='' b=''><c xmlns:p='u' p:a='' b='' xmlns='v'/></r>";
    assert_limit(binder, "`max_attributes`", within, "<r><c a='' b='' ^c=''/></r>");
    let default = "<!DOCTYPE r [<!ATTLIST c a CDATA ''>]>";
    let within = format!("{default}<r><c a='' b=''/></r>");
    assert_text_limit(
        binder,
        "`max_attributes`",
        &within,
        &format!("{default}<r><^c b='' c=''/></r>"),
    );
}

#[test]
fn namespaces_in_scope() {
    let binder = |parser| Binder::builder().parser(parser).max_namespaces(2).build();
    let within = "<r xmlns:p='1' p:k=''><q:a xmlns:q='2'/><a xmlns='3'/></r>";
    let past = "<r xmlns:p='1' p:k=''><q:a xmlns:q='2'><a ^xmlns='3'/></q:a></r>";
    assert_limit(binder, "`max_namespaces`", within, past);
}

#[test]
fn length() {
    let binder = |parser| Binder::builder().parser(parser).max_length(8).build();
    for form in ["<r><^#/></r>", "<r><a ^#=''/></r>", "<r><a k='^#'/></r>", "<r><a>^#</a></r>"] {
        for (within, past) in [("abcdefgh", "abcdefghi"), ("éééé", "ééééa")] {
            let within = form.replace('#', within).replace('^', "");
            assert_limit(binder, "`max_length`", &within, &form.replace('#', past));
        }
    }
    let each_fits = "<r>        <abcdefgh abcdefgh='abcdefgh' k='abcdefgh'>abcdefgh</abcdefgh></r>";
    assert_limit(binder, "`max_length`", each_fits, "<r>^         <a/></r>");
}

#[test]
fn length_counts_what_entities_add() {
    let binder =
        |parser| Binder::builder().parser(parser).max_length(8).entity("o", "1234").build();
    for (doctype, entity) in [("", "&o;"), ("<!DOCTYPE r [<!ENTITY e '1234'>]>", "&e;")] {
        let twice = entity.repeat(2);
        let within = format!("{doctype}<r><a k='{twice}' l='{twice}'>{twice}</a></r>");
        for past in [format!("<a>^{twice}5</a>"), format!("<a k='^{twice}5'/>")] {
            assert_text_limit(binder, "`max_length`", &within, &format!("{doctype}<r>{past}</r>"));
        }
    }
}

#[test]
fn a_long_value_meets_its_limit_wherever_a_read_ends() {
    const LIMIT: usize = 70_000;
    let binder = Binder::builder().max_length(LIMIT).build();
    for (before, after) in [("<r k='", "'/>"), ("<r>", "</r>")] {
        for length in [LIMIT, LIMIT + 1, 3 * LIMIT] {
            let xml = format!("{before}{}{after}", "x".repeat(length));
            for cut in before.len() + LIMIT - 1..before.len() + LIMIT + 3 {
                let (first, second) = xml.as_bytes().split_at(cut);
                let error =
                    binder.load_reader::<Element>(std::io::Read::chain(first, second)).err();
                let column = error.map(|it| only(&it, Kind::Limit).position().unwrap().column);
                assert_eq!(column, (length > LIMIT).then_some(before.len() + 1));
            }
        }
    }
}

#[test]
fn expansion() {
    let binder = |parser| {
        let binder = Binder::builder().parser(parser).entity("own", "12345").entity("one", "1");
        binder.max_expansion(10).max_expansion_ratio(0).build()
    };
    let doctype = "<!DOCTYPE r [<!ENTITY e '12345'><!ATTLIST d k CDATA '1234'>]>";
    for (doctype, ten) in [
        ("", "<a k='&own;'>&own;</a>"),
        (doctype, "<a k='&e;'>&e;</a>"),
        (doctype, "<d/><d k='given'/><d/>"),
    ] {
        let within = format!("{doctype}<r>{ten}<a>&amp;&#49;</a></r>");
        for more in ["<a>x^&one;</a>", "<a k='x^&one;'/>"] {
            assert_text_limit(
                binder,
                "`max_expansion`",
                &within,
                &format!("{doctype}<r>{ten}{more}</r>"),
            );
        }
    }
}

#[test]
fn expansion_grows_with_the_input_that_has_been_read() {
    let binder = |parser| {
        let binder = Binder::builder().parser(parser).entity("e", "x".repeat(40));
        binder.max_expansion(0).max_expansion_ratio(4).build()
    };
    assert_text_limit(binder, "`max_expansion_ratio`", "<r><a>1&e;</a></r>", "<r><a>^&e;1</a></r>");
}

#[test]
fn entities_that_multiply_meet_the_limit() {
    let binder = |parser| {
        Binder::builder().parser(parser).max_expansion(1000).max_expansion_ratio(1).build()
    };
    let ladder = |sign: &str, reference: &str, bottom: &str| -> String {
        let rung = |level| {
            format!(
                "<!ENTITY {sign} e{level} '{}'>",
                format!("{reference}e{};", level - 1).repeat(10)
            )
        };
        format!("<!ENTITY {sign} e0 '{bottom}'>") + &(1..10).map(rung).collect::<String>()
    };
    for xml in [
        format!("<!DOCTYPE r [{}]><r>&e9;</r>", ladder("", "&", "ha")),
        format!("<!DOCTYPE r [{}]><r>&e9;</r>", ladder("", "&", "")),
        format!("<!DOCTYPE r [{}]><r>&e9;</r>", ladder("", "&", "<a/>")),
        format!("<!DOCTYPE r [{}]><r k='&e9;'/>", ladder("", "&", "ha")),
        format!("<!DOCTYPE r [{}<!ATTLIST r k CDATA '&e9;'>]><r/>", ladder("", "&", "ha")),
        format!("<!DOCTYPE r [{}%e9;]><r/>", ladder("%", "&#37;", "<!---->")),
    ] {
        let error = load_all(binder, xml.as_bytes()).unwrap_err();
        only(&error, Kind::Limit);
        assert_says(&error, &["`max_expansion`"]);
    }
}

#[test]
fn the_defaults_allow_ten_thousand_attributes_and_namespaces() {
    for (prefix, option) in [("a", "`max_attributes`"), ("xmlns:a", "`max_namespaces`")] {
        let tag = |count: usize| {
            format!("<r{}/>", (0..count).map(|it| format!(" {prefix}{it}='u'")).collect::<String>())
        };
        for binder in PARSERS.map(plain) {
            binder.load_str::<Skipping>(&tag(10_000)).unwrap();
            assert_says(
                &binder.load_str::<Skipping>(&tag(10_001)).unwrap_err(),
                &[option, "10000"],
            );
        }
    }
}

#[test]
fn a_tree_keeps_the_limits_of_its_load() {
    let binder = Binder::builder().max_depth(2).build();
    let mut tree = binder.load_str::<Element>("<r><a/></r>").unwrap().into_value();
    tree.bind::<Skipping>().unwrap();
    tree.child_mut("a").unwrap().push_child(Element::new("b"));
    assert_says(&tree.bind::<Skipping>().unwrap_err(), &["`max_depth`"]);
}

#[test]
fn a_migration_cannot_nest_past_the_limit() {
    fn deepen(element: Element) -> Result<Element, Invalid> {
        Ok(element.with_child(Element::new("node")))
    }
    bind! {
        #[derive(Debug)]
        #[xml(version = "v", migrations = [deepen])]
        <node => Node(multiple nodes: Vec<Node>)>
    }
    let binder = Binder::builder().max_depth(20).build();
    let error = binder.load_str::<Node>("<node/>").unwrap_err();
    only(&error, Kind::Limit);
    assert_says(&error, &["`max_depth`"]);
}

bind! {
    #![derive(Debug)]
    <r => Keys(multiple k: Vec<Keyed>)>
    <k => Keyed(attributes rest: Vec<(String, String)>)>
}

#[test]
fn a_long_namespace_is_not_copied_without_end() {
    let document = |uses: usize| {
        format!("<r xmlns:p='{}'>{}</r>", "u".repeat(100_000), "<k p:a=''/>".repeat(uses))
    };
    assert_eq!(xmlbind::from_str::<Keys>(&document(10)).unwrap().k().len(), 10);

    let tree: Element = xmlbind::from_str(&document(1_000)).unwrap();
    for error in
        [xmlbind::from_str::<Keys>(&document(1_000)).unwrap_err(), tree.bind::<Keys>().unwrap_err()]
    {
        only(&error, Kind::Limit);
        assert!(error.render().contains("`max_expansion`"), "{error:?}");
    }
}
