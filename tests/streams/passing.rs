//! A stream goes on after a record that is too long, and passes over text of any length.

use fastrand::Rng;
use xmlbind::{Binder, Defect, Element, Parser};

use crate::support::streams::{Item, assert_agree, brief};

fn limited(parser: Parser) -> Binder {
    Binder::builder().parser(parser).max_input(1000).build()
}

#[track_caller]
fn summary(xml: &str, path: &str) -> Vec<String> {
    assert_agree::<Item>(limited, path, xml.as_bytes(), &[4093, 1]);
    limited(Parser::Auto).stream::<Item>(xml.as_bytes(), path).map(brief).collect()
}

#[test]
fn a_record_above_the_limit_is_one_error() {
    for length in [2000, 70_000] {
        let long = "1".repeat(length);
        for record in [
            format!("<item id='2'><n>{long}</n></item>"),
            format!("<item id='2'>{}</item>", "<n>1</n>".repeat(length / 8)),
            format!("<item id='2'><!--{long}--><item id='9'/></item>"),
            format!("<item id='2'><n k='{long}'/><n k='{long}'>1</n></item>"),
            format!("<item id='{long}'/>"),
            format!("<item id='{long}' k='>'><item id='9'/><!-- </item> --><n></n></item>"),
        ] {
            let found = summary(&format!("<l><item id='1'/>{record}<item id='x'/></l>"), "l");
            assert!(
                found.len() == 3 && found[1].starts_with("Limit /l/item[2]"),
                "{found:?} for {record:.30}"
            );
            assert_eq!((&*found[0], &*found[2]), ("1", "InvalidValue /l/item[3]/@id"));

            let found = summary(&format!("{record}\n<item id='3'/>"), "");
            assert!(
                found.len() == 2 && found[0].starts_with("Limit") && found[1] == "3",
                "{found:?}"
            );
        }
    }
}

#[test]
fn what_is_passed_over_has_no_limit() {
    let long = "é - ] ".repeat(12_000);
    let comments = "<!-- c --><?p ?>\n".repeat(4500);
    let outside = [comments, format!("<!--{long}-->"), format!("<?p {long}?>"), " ".repeat(70_000)];
    for gap in &outside {
        let xml = format!("{gap}<item id='1'/>{gap}<item id='2'/>{gap}");
        assert_eq!(summary(&xml, ""), ["1", "2"]);
    }
    let inside = [
        format!("<o>{long}&amp;</o>"),
        format!("<![CDATA[{long}]]>"),
        format!("<o><p k='{long}'>1</p></o>"),
    ];
    for gap in outside.iter().chain(&inside) {
        assert_eq!(
            summary(&format!("<l><item id='1'/>{gap}<item id='2'/>{gap}</l>"), "l"),
            ["1", "2"]
        );
    }
}

#[test]
fn an_error_in_a_long_gap_is_found_where_a_load_finds_it() {
    let sound = [
        "text é ",
        "]",
        "] ]",
        "&amp;",
        "&#x41;",
        "&e;",
        "<!-- - -->",
        "<?p > ?>",
        "<![CDATA[]] >]]>",
        "\r\n",
    ];
    let bad_parts = [
        "]]>",
        "& ",
        "&no;",
        "&#1;",
        "<!-- -- -->",
        "<?xml ?>",
        "<!x>",
        "\u{1}",
        "<!--",
        "<![CDATA[",
        "<?p",
        "<",
    ];
    for (seed, bad_part) in (0..).zip(bad_parts) {
        let rng = &mut Rng::with_seed(seed);
        let mut filler = |length: usize| -> String {
            std::iter::repeat_with(|| rng.choice(sound).unwrap()).take(length).collect()
        };
        let rest = if bad_part.ends_with('>') { filler(100) } else { " x".repeat(40_000) };
        let xml = format!(
            "<!DOCTYPE l [<!ENTITY e 'x'>]><l><item id='1'/>{} {bad_part}{rest}</l>",
            filler(12_000)
        );
        let wanted = xmlbind::from_str::<Element>(&xml).unwrap_err();
        assert_agree::<Item>(limited, "l", xml.as_bytes(), &[997]);
        let error = xmlbind::stream::<Item>(xml.as_bytes(), "l").nth(1).unwrap().unwrap_err();
        assert_eq!(error.to_string(), wanted.to_string());
        assert!(error.is_fatal());
    }
}

#[test]
fn defects_in_a_long_gap_are_tolerated_once() {
    let xml = format!("<l>{0}& {0}&#55357;&#56832;{0}<item id='1'/></l>", "x".repeat(70_000));
    let tolerant = |parser| {
        Binder::builder()
            .parser(parser)
            .tolerate(Defect::BareAmpersand)
            .tolerate(Defect::ControlCharacters)
            .build()
    };
    assert_agree::<Item>(tolerant, "l", xml.as_bytes(), &[7]);
    let mut items = tolerant(Parser::Auto).stream::<Item>(xml.as_bytes(), "l");
    assert_eq!((brief(items.next().unwrap()), items.warnings().len()), ("1".to_owned(), 2));
}
