//! The feature `serde`.

use serde_json::json;
use xmlbind::{Element, Id, QName, Ref, Spanned, bind, from_str, xs};

bind! {
    #![derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    <task => Task(
        attribute id: Id<Task>,
        attribute after: Ref<Task>,
        attribute size: Spanned<u8>,
        attribute kind: QName,
        attribute day: xs::Date,
        attribute time: xs::Time,
        attribute due: xs::DateTime,
        attribute takes: xs::Duration,
    )>
}

#[test]
fn values_are_strings_and_a_place_is_left_out() {
    let xml = r#"<task xmlns:t="urn:t" id="a" after="a" size="3" kind="t:Chore" day="2024-03-05+01:00"
        time="18:30:00" due="2024-03-05T18:30:00Z" takes="P1Y2M"/>"#;
    let task: Task = from_str(xml).unwrap();
    let mut stored = json!({
        "id": "a", "after": "a", "size": 3, "kind": "{urn:t}Chore", "day": "2024-03-05+01:00",
        "time": "18:30:00", "due": "2024-03-05T18:30:00Z", "takes": "P1Y2M",
    });
    assert_eq!(serde_json::to_value(&task).unwrap(), stored);
    assert_eq!(serde_json::from_value::<Task>(stored.clone()).unwrap(), task);
    stored["day"] = json!("2024-02-30");
    let error = serde_json::from_value::<Task>(stored).unwrap_err();
    assert_eq!(error.to_string(), "expected a day from 01 to 29");
}

#[test]
fn an_element_keeps_its_content_and_the_meaning_of_its_prefixes() {
    for xml in [
        r#"<a k="v" xml:lang="en">x<b/> y </a>"#,
        r#"<a xmlns="urn:d" xmlns:p="urn:p" p:k="p:v"><b xmlns=""><c xmlns:p="urn:q">p:w</c></b></a>"#,
        r#"<p:a xmlns:p="urn:p" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="T"/>"#,
    ] {
        let element: Element = from_str(xml).unwrap();
        let back: Element =
            serde_json::from_str(&serde_json::to_string(&element).unwrap()).unwrap();
        assert_eq!(back, element);
        assert_eq!(xmlbind::to_string(&back).unwrap(), xmlbind::to_string(&element).unwrap());
    }
}

#[test]
fn the_form_of_an_element_is_fixed() {
    let element: Element = from_str(r#"<a xmlns="urn:d" k="v">x<b/></a>"#).unwrap();
    let child = json!({"name": "{urn:d}b", "prefixes": {}, "attributes": [], "nodes": []});
    assert_eq!(
        serde_json::to_value(&element).unwrap(),
        json!({"name": "{urn:d}a", "prefixes": {"": "urn:d"}, "attributes": [["k", "v"]],
            "nodes": [{"text": "x"}, {"element": child}]})
    );
    let twice = json!({"name": "a", "attributes": [["k", "1"], ["k", "2"]]});
    let error = serde_json::from_value::<Element>(twice).unwrap_err();
    assert_eq!(error.to_string(), "the attribute `k` is given twice");
}
