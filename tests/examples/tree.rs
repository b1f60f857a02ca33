use serde_json::json;

use crate::support::examples::{assert_holds, run_on, run_with};

const PARSERS: [[&str; 2]; 2] = [["--parser", "auto"], ["--parser", "xml-rs"]];

#[test]
fn expands_names_and_joins_text() {
    let xml = "<a xmlns='urn:a' xmlns:p='urn:p' k='1' p:k='2'>x<!--c--><![CDATA[<]]><?pi?>y<b xmlns=''/> </a>";
    let expected = json!({
        "name": "{urn:a}a",
        "attributes": { "k": "1", "{urn:p}k": "2" },
        "children": ["x<y", { "name": "b", "attributes": {}, "children": [] }, " "],
    });
    for parser in PARSERS {
        assert_eq!(run_with("tree", &parser, xml).json(), expected);
    }
}

#[test]
fn prints_the_deepest_allowed_document_and_refuses_a_deeper_one() {
    let nested = |depth: usize| "<a>".repeat(depth) + &"</a>".repeat(depth);
    // serde_json reads only 128 levels, so this compares the text.
    let expected =
        r#"{"attributes":{},"children":["#.repeat(256) + &r#"],"name":"a"}"#.repeat(256) + "\n";
    for parser in PARSERS {
        let run = run_with("tree", &parser, nested(256));
        assert_eq!((run.code, &run.stdout), (Some(0), &expected));
        run_with("tree", &parser, nested(257)).assert_refused(&["max_depth"]);
    }
}

#[test]
fn a_warning_refuses_the_file_only_when_denied() {
    let mislabelled = "<?xml version='1.0' encoding='utf-16'?><a/>";
    let run = run_on("tree", mislabelled);
    assert_eq!(run.code, Some(0));
    assert_holds(&run.stderr, &["warning: ", "utf-16"]);
    run_with("tree", &["--deny-warnings"], mislabelled).assert_refused(&["error: ", "utf-16"]);
}

#[test]
fn ill_formed_xml_is_refused() {
    run_on("tree", "<a>\n<b></a>").assert_refused(&["input.xml:2:", "<b>"]);
}
