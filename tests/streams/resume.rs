//! With `resume`, one broken record loses no other.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use xmlbind::{Binder, Element, Parser, bind};

use crate::support::properties::check;
use crate::support::streams::{Item, assert_agree, brief};

fn resuming(parser: Parser) -> Binder {
    Binder::builder().parser(parser).resume(true).build()
}

/// The id of each record, or else the text of its error item, with a `!` if that is fatal.
#[track_caller]
fn outline(xml: impl AsRef<[u8]>, path: &str) -> Vec<String> {
    assert_agree::<Item>(resuming, path, xml.as_ref(), &[1]);
    let mut items = resuming(Parser::Auto).stream::<Item>(xml.as_ref(), path);
    let mut all = Vec::new();
    while let Some(item) = items.next() {
        all.push(match item {
            Ok(item) => item.id().to_string(),
            Err(error) => format!("{}{}", items.source(), if error.is_fatal() { "!" } else { "" }),
        });
    }
    all
}

#[test]
fn a_broken_record_is_one_error_with_its_whole_text() {
    for broken in [
        "<item id='2'><n>1 & 2</n></item>",
        "<item id='2'><n>1</item>",
        "<item id='2'><n>\u{1}</n></item>",
        "<item id=2><n>1</n></item>",
        "<item id='2/>",
        "<item id='2' id='2'/>",
        "<item id='2' q:k=''/>",
        "<item id='2'><n>1</n></itme>",
        "<item id='2'><n>1</n>",
        "<item id='2'><n>1",
        "<item id='2",
        "<item id='2'><!-- </item>",
        "<item id='2'><![CDATA[ </item>",
        "<item id='2'>&<item id='7'/><item id='8'></item></item>",
        "<item id='2'>&<!-- </item><item id='7'/> --><![CDATA[<item id='8'/>]]></item>",
    ] {
        for gap in ["", "\n", "\n  "] {
            let good = |id: u32| format!("{gap}<item id='{id}'/>");
            let xml = format!("<l>{}{gap}{broken}{}{}</l>", good(1), good(3), good(4));
            assert_eq!(outline(xml, "l"), ["1", broken, "3", "4"]);
            let xml = format!("<l><b>{gap}{broken}</b><b>{}</b><c>{}</c></l>", good(3), good(4));
            assert_eq!(outline(xml, "l/b"), [broken, "3"]);
            assert_eq!(
                outline(format!("{}{gap}{broken}{}", good(1), good(3)), ""),
                ["1", broken, "3"]
            );
        }
    }
}

#[test]
fn later_errors_keep_their_places_and_paths() {
    let xml = b"<l>\n<item id=1/>\n<item id='2'>\xFF</item>\n<item id='x'/></l>";
    let errors = resuming(Parser::Auto).stream::<Item>(&xml[..], "l").map(Result::unwrap_err);
    let places: Vec<_> = errors
        .map(|error| error.diagnostics().last().unwrap().clone())
        .map(|it| format!("{} {}", it.position().unwrap(), it.path()))
        .collect();
    assert_eq!(places, ["2:10 /l/item", "3:14 /l/item[2]", "4:11 /l/item[3]/@id"]);
}

#[test]
fn what_no_record_follows_is_still_fatal() {
    assert_eq!(outline("<l><item id='1'/><item id='2'><n>", "l"), ["1", "<item id='2'><n>!"]);
    assert_eq!(outline("<l><item id='1'/>", "l"), ["1", "!"]);
    assert_eq!(outline("<l k=v><item id='1'/></l>", "l"), ["!"]);
    assert_eq!(outline("<l><a><item id='1'/></x><b><item id='2'/></b></l>", "l/a"), ["1", "!"]);
    assert_eq!(outline("<l><item id='1'/>&<x>&</x><item id='2'/></l>", "l"), ["1", "", "2"]);
}

#[test]
fn a_missing_end_tag_loses_nothing_past_max_errors_or_max_input() {
    let xml = format!("<l><item id='0'>{}</l>", "<item id='1'><n>1</n></item>".repeat(300));
    for limit in [200, usize::MAX] {
        let binder = Binder::builder().resume(true).max_input(limit).build();
        let items: Vec<_> = binder.stream::<Item>(xml.as_bytes(), "l").map(brief).collect();
        assert_eq!(items[1..], ["1"; 300]);
        assert_eq!(binder.stream::<Element>(xml.as_bytes(), "l").flatten().count(), 300);
    }
}

#[test]
fn a_record_that_is_only_too_long_is_passed_over_with_all_that_is_in_it() {
    let xml = format!("<l><item id='0'>{}</item><item id='2'/></l>", "<item id='1'/>".repeat(30));
    let binder = Binder::builder().resume(true).max_input(100).build();
    let items = binder.stream::<Item>(xml.as_bytes(), "l");
    assert_eq!(items.map(|it| it.ok().map(|it| it.id())).collect::<Vec<_>>(), [None, Some(2)]);
}

#[test]
fn any_damage_to_one_record_loses_no_other() {
    bind! { <row => Row(attribute id: u32, required text: String, optional n: Option<u8>)> }
    const DAMAGE: &[&[u8]] = &[
        b"",
        b"<",
        b">",
        b"&",
        b"'",
        b"/",
        b"</row>",
        b"<row>",
        b"<x>",
        b"</x>",
        b"<!--",
        b"]]>",
        b"<?",
        b"\x01",
        b"\xFF",
        b"<q:x/>",
        b"<![CDATA[",
    ];
    let lost = select(&[0, 0, 1, 4, usize::MAX][..]);
    let gaps = select(&["", "\n", "\r\n\t"][..]);
    check(600, (0..4_u32, any::<Index>(), lost, select(DAMAGE), gaps), |case| {
        let (broken, at, lost, damage, gap) = case;
        let mut xml = b"<rows>".to_vec();
        for id in 0..4 {
            let mut row = format!("<row id='{id}'><text>é</text><n>1</n></row>").into_bytes();
            if id == broken {
                // With its name intact, what is left is known to be a record.
                let at = "<row ".len() + at.index(row.len() - "<row ".len());
                row.splice(at..at.saturating_add(lost).min(row.len()), damage.iter().copied());
            }
            xml.extend(gap.bytes().chain(row));
        }
        xml.extend(b"</rows>");
        let rows = resuming(Parser::Auto).stream::<Row>(&xml[..], "rows").flatten();
        let others: Vec<u32> =
            rows.map(|row| row.id()).filter(|&id| id < 4 && id != broken).collect();
        let wanted: Vec<u32> = (0..4).filter(|&id| id != broken).collect();
        assert_eq!(others, wanted, "{}", String::from_utf8_lossy(&xml));
    });
}

#[test]
fn the_end_tag_of_an_outer_element_ends_the_parents_in_it() {
    let xml = "<l><a><b><item id='1'/></a><item id='2'/><a><b><item id='3'/></b></a></l>";
    assert_eq!(outline(xml, "l/a/b"), ["1", "", "3"]);
    let mut items = resuming(Parser::Auto).stream::<Item>(xml.as_bytes(), "//*");
    assert_eq!(items.nth(2).unwrap().unwrap().id(), 2);
    assert_eq!(items.ancestors().len(), 1);
}
