use serde_json::json;

use crate::support::examples::{Outcome, run_on, sample_json};

fn run(object: &str) -> Outcome {
    run_on("plist", format!("<plist>\n{object}</plist>"))
}

#[test]
fn reads_every_type_and_the_last_of_a_repeated_key() {
    let expected = json!({
        "twice": "last",
        " spaced ": " a < b ",
        "": "",
        "integers": [i64::MIN, u64::MAX, 255, 7],
        "real": -1500.0,
        "date": "2020-02-29T12:00:00Z",
        "data": [[0, 1, 2, 255], []],
        "nested": { "on": true, "off": false, "none": {} },
    });
    assert_eq!(sample_json("plist", "info.plist"), expected);
}

#[test]
fn data_may_end_carelessly() {
    for data in ["aGk", "aGk==", "aGl="] {
        assert_eq!(run(&format!("<data>{data}</data>")).json(), json!(b"hi"), "{data}");
    }
}

#[test]
fn hexadecimal_integers_may_be_negative() {
    assert_eq!(run("<integer>-0x10</integer>").json(), -16);
}

#[test]
fn reals_that_json_lacks_become_text() {
    let reals = run("<array><real>-infinity</real><real>nan</real></array>");
    assert_eq!(reals.json(), json!(["-inf", "NaN"]));
}

#[test]
fn bad_values_are_refused_at_their_place() {
    run("<data>aG*k</data>").assert_refused(&["input.xml:2:9", "Base64"]);
    run("<integer>0xZ</integer>").assert_refused(&["input.xml:2:10", "`0x1F`"]);
    run("<integer>18446744073709551616</integer>").assert_refused(&["input.xml:2:10", "64 bits"]);
}

#[test]
fn a_key_needs_a_value() {
    run("<dict><key>a</key>\n</dict>").assert_refused(&["input.xml:3:3", "<key>", "<string>"]);
}
