//! A long string is checked part by part while it is read. Nothing may depend on where the parts end.

use xmlbind::{Binder, Element, Kind, Spanned};

use crate::support::common::Pieces;
use crate::support::loading::{at, only};

xmlbind::bind! {
    #[derive(Debug)]
    #[xml(unknown_elements = skip)]
    <notes => Notes(multiple notes: Vec<Spanned<String>> as "note", optional count: Option<u8>)>
}

/// The length from which a string has a second part.
const PART: usize = 256 << 10;
const LINE: &str = "<note>plain</note>\n";

/// Lines of notes, and then `rest`, which begins at the offset `from`.
fn notes(from: usize, rest: &str) -> String {
    let lines = format!("<notes>{}", LINE.repeat(from / LINE.len() - 1));
    format!("{lines}{}{rest}", " ".repeat(from - lines.len()))
}

/// The last notes with their spans, or else the report. A reader, which has no such parts, must agree.
#[track_caller]
fn outcome(xml: &str) -> String {
    let binder = Binder::default();
    let [whole, read] =
        [binder.load_str::<Notes>(xml), binder.load_reader(Pieces(xml.as_bytes(), 5000))].map(
            |it| {
                let last = |notes: &Notes| {
                    let last = notes.notes().iter().rev().take(3);
                    format!("{:?}", last.map(|it| (it, it.span())).collect::<Vec<_>>())
                };
                it.map_or_else(|error| error.render(), |loaded| last(loaded.value()))
            },
        );
    assert!(whole == read, "{whole:.2000}\n{read:.2000}");
    whole
}

#[test]
fn any_markup_may_lie_across_the_end_of_a_part() {
    let rest =
        "<x a='>' b=\">\"><y/>></x><!-- > --><?p > ?><note>é>\r\n<![CDATA[>]]>&gt;</note></notes>";
    for back in (0..rest.len()).filter(|&it| rest.as_bytes()[it] == b'>') {
        assert!(outcome(&notes(PART - back, rest)).starts_with(r#"[("é>\n>>", "#), "{back}");
    }
}

#[test]
fn an_error_at_the_end_of_a_part_is_quoted_with_its_whole_line() {
    for (rest, message) in [
        ("<note>\u{1}</note>", "U+0001"),
        ("<x>\u{ffff}</x>", "U+FFFF"),
        ("<note>]]></note>", "`]]>`"),
        ("<note></not>", "</not>"),
        ("<count>x</count><count/>", "count"),
        ("</notes><notes>", "root"),
    ] {
        for back in (0..rest.len()).filter(|&it| rest.as_bytes()[it] == b'>') {
            let report = outcome(&notes(PART - back, &format!("{rest}<!-- after -->\n</notes>")));
            assert!(report.contains(message) && report.contains("<!-- after -->"), "{report}");
        }
    }
}

#[test]
fn a_forbidden_character_is_found_in_any_part() {
    let xml = notes(3 * PART, "</notes>\n");
    for line in [2, PART / LINE.len() + 9, 3 * PART / LINE.len() - 2] {
        let offset = "<notes>".len() + (line - 1) * LINE.len() + "<note>".len();
        let invalid = format!("{}\0{}", &xml[..offset], &xml[offset..]);
        let error = xmlbind::from_str::<Notes>(&invalid).unwrap_err();
        assert_eq!(only(&error, Kind::Syntax).position(), at(line, 7));
    }
    assert!(outcome(&format!("{xml}{}\0", " ".repeat(2 * PART))).contains("U+0000"));
}

#[test]
fn one_value_may_be_many_parts_long() {
    let text = "<b>é</b>\r\n".repeat(PART);
    let tree: Element = xmlbind::from_str(&format!("<a><![CDATA[{text}]]></a>")).unwrap();
    assert!(tree.text() == text.replace('\r', ""));
}
