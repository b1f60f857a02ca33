//! Text stays text.

use std::collections::BTreeMap;

use xmlbind::{Element, Kind, bind};

use crate::support::writing::{assert_refused, indented, pairs, written};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <memo => Memo(attribute to: Option<String>, optional body: Option<String>)>
    <script => Script(#[xml(cdata)] text code: String)>
    <cell => Cell(attribute mark: char, text filler: char)>
    <env => Env(attributes rest: BTreeMap<String, String>, multiple all: Vec<Variable>)>
    <* => Variable(name key: String, text value: String)>

    <doc => Doc(required p: Paragraph)>
    <p => Paragraph(multiple parts: Vec<Part>)>
    choice Part { text Words(String), Em(String) as "em", List(List) }
    <list => List(multiple item: Vec<u8>)>
}

fn memo(to: &str, body: &str) -> Memo {
    Memo::new(Some(to.into()), Some(body.into()))
}

#[test]
fn none_writes_nothing() {
    assert_eq!(written(&Memo::new(None, None)), "<memo/>");
    assert_eq!(written(&memo("", "")), r#"<memo to=""><body/></memo>"#);
}

#[test]
fn white_space_that_parsers_would_change_is_escaped() {
    assert_eq!(
        written(&memo("a\r\n\tb", "a\r\n\tb\r")),
        "<memo to=\"a&#13;&#10;&#9;b\"><body>a&#13;\n\tb&#13;</body></memo>"
    );
    assert_eq!(written(&Cell::new('\t', ' ')), r#"<cell mark="&#9;"> </cell>"#);
}

#[test]
fn markup_is_escaped() {
    assert_eq!(
        written(&memo("<&\"'>", "<&\"']]>&amp;")),
        r#"<memo to="&lt;&amp;&quot;'&gt;"><body>&lt;&amp;"']]&gt;&amp;amp;</body></memo>"#
    );
}

#[test]
fn a_special_character_is_found_at_any_offset() {
    for offset in 0..50 {
        let around = |special: &str| format!("{}{special}{}", "x".repeat(offset), "é".repeat(20));
        for special in ["<", "&", "\"", "\r", "\n", "\t", "]]>", "\u{fffd}"] {
            written(&memo(&around(special), &around(special)));
        }
        assert_refused(&memo("", &around("\u{ffff}")), "/memo/body", "U+FFFF");
        assert_refused(&memo(&around("\0"), ""), "/memo/@to", "U+0000");
    }
}

#[test]
fn cdata_is_broken_off_around_its_end_and_a_carriage_return() {
    let script = |code: &str| written(&Script::new(code.into()));
    assert_eq!(script("a<b && c"), "<script><![CDATA[a<b && c]]></script>");
    assert_eq!(script("x]]>y"), "<script><![CDATA[x]]]]><![CDATA[>y]]></script>");
    assert_eq!(script("x\r\ny"), "<script><![CDATA[x]]>&#13;<![CDATA[\ny]]></script>");
    assert_eq!(script(""), "<script/>");
}

#[test]
fn a_character_that_xml_forbids_is_an_error() {
    let error = xmlbind::to_string(&memo("al", "a\u{2}b")).unwrap_err();
    let [diagnostic] = error.diagnostics() else { panic!("{error:?}") };
    assert_eq!((diagnostic.kind(), diagnostic.position()), (Kind::InvalidValue, None));
    assert_eq!(
        error.to_string(),
        "/memo/body: cannot be written: XML cannot hold the character U+0002"
    );
    assert_refused(&Script::new("\u{fffe}".into()), "/script", "U+FFFE");
    assert_refused(&Element::new("a").with_attribute("k", "\u{b}"), "/a/@k", "U+000B");
    assert_refused(&Element::new("a").with_child(Element::new("{urn:\u{1}}b")), "/a", "U+0001");
}

#[test]
fn a_name_from_a_value_cannot_inject_markup() {
    for name in ["", "1st", "a b", "a><b", "a/", "k=\"v\" j", "-a", "a\u{2}", ":"] {
        let variable = Variable::new(name.into(), "v".into());
        assert_refused(&Env::new(BTreeMap::new(), vec![variable]), "/env", "not an XML name");
        let error = xmlbind::to_string(&Env::new(pairs(&[(name, "v")]), vec![])).unwrap_err();
        assert!(error.diagnostics()[0].path().starts_with("/env/@"), "{error}");
        assert!(error.to_string().contains("not an XML name"), "{error}");
        assert_refused(&Element::new("a").with_child(Element::new(name)), "/a", "not an XML name");
    }
}

#[test]
fn indentation_leaves_mixed_content_alone() {
    let parts = vec![
        Part::Em("go".into()),
        Part::Em("now".into()),
        Part::Words(" ".into()),
        Part::List(List::new(vec![1])),
    ];
    let doc = Doc::new(Paragraph::new(parts));
    written(&doc);
    assert_eq!(
        indented().to_string(&doc).unwrap().split_once('\n').unwrap().1,
        "<doc>\n  <p><em>go</em><em>now</em> <list><item>1</item></list></p>\n</doc>\n"
    );
}

/// Short names and texts take a fast path, and long texts are searched in blocks.
#[test]
fn names_and_texts_of_any_length_are_spelt_alike() {
    bind! {
        #[xml(write)]
        <row => Row(
            attribute a: String,
            attribute an_attribute_with_a_name_of_32_b: String,
            required a_child_with_a_name_of_31_bytes: String,
            required the_child_with_a_name_of_32_byte: String,
        )>
    }
    let spellings = [
        ("x", "x", "x"),
        ("\u{FFFD}", "\u{FFFD}", "\u{FFFD}"),
        ("&", "&amp;", "&amp;"),
        ("\"", "&quot;", "\""),
        ("\n", "&#10;", "\n"),
        ("\r", "&#13;", "&#13;"),
    ];
    for length in (0..36).chain(62..67).chain(127..130) {
        for before in 0..=length {
            let around = |it: &str| {
                ["a".repeat(before), it.to_owned(), "b".repeat(length - before)].concat()
            };
            for (character, in_value, in_content) in spellings {
                let [text, value, content] = [character, in_value, in_content].map(around);
                let row = Row::new(text.clone(), text.clone(), text.clone(), text);
                let expected = format!(
                    "<row a=\"{value}\" an_attribute_with_a_name_of_32_b=\"{value}\">\
                     <a_child_with_a_name_of_31_bytes>{content}</a_child_with_a_name_of_31_bytes>\
                     <the_child_with_a_name_of_32_byte>{content}</the_child_with_a_name_of_32_byte></row>"
                );
                assert_eq!(xmlbind::to_string(&row).unwrap(), expected);
            }
            let row = Row::new("a".into(), "a".into(), around("\u{FFFE}"), "a".into());
            let error = xmlbind::to_string(&row).unwrap_err();
            assert_eq!(error.diagnostics()[0].path(), "/row/a_child_with_a_name_of_31_bytes");
        }
    }
}
