//! The options that shape a module, and the names that it writes.

use std::collections::HashSet;

use serde_json::json;
use xmlbind::{Binder, Kind, Nillable};
use xmlbind_generator::Generator;

use crate::bill::{BillType, Line, Price, Reminder, Root};
use crate::documents::{ORDER, copied};
use crate::{folder_of, schema, shop};

const BILL: &str = concat!(
    r#"<bill xmlns="urn:example:bill" xmlns:ram="urn:example:parts">"#,
    "<line><ram:price>9.5</ram:price><ram:serial>7</ram:serial><ram:rebate>0.25</ram:rebate>",
    "<ram:unit>m/s</ram:unit><ram:seal>6869</ram:seal><ram:paid/><ram:item>x</ram:item></line></bill>",
);

#[test]
fn a_root_has_the_default_namespace_and_an_import_has_the_prefix_of_the_schema() {
    assert_eq!(copied::<Root>(BILL).1, BILL);
    let note = r#"<note xmlns="urn:example:parts">a</note>"#;
    assert_eq!(copied::<Root>(note).1, note);
}

#[test]
fn the_type_of_each_root_has_its_name() {
    assert_eq!(copied::<BillType>(BILL).1, BILL);
    copied::<Reminder>(r#"<reminder xmlns="urn:example:bill"/>"#);
}

#[test]
fn json_has_the_spelling_of_xml_and_numbers_and_base64() {
    let bill: BillType = xmlbind::from_str(BILL).unwrap();
    let line = json!({ "price": 9.5, "serial": 7, "rebate": 0.25, "unit": "m/s", "seal": "aGk=", "paid": {}, "item": "x" });
    assert_eq!(serde_json::to_value(&bill).unwrap(), json!({ "line": [line] }));
    assert_eq!(serde_json::from_value::<Line>(line).unwrap(), bill.line()[0]);
}

#[test]
fn nil_is_null_and_differs_from_absent() {
    for (line, rebate) in [
        (json!({ "price": 1, "rebate": null }), Some(&Nillable::Nil)),
        (json!({ "price": 1 }), None),
    ] {
        let value: Line = serde_json::from_value(line.clone()).unwrap();
        assert_eq!(value.rebate(), rebate);
        assert_eq!(serde_json::to_value(&value).unwrap(), line);
    }
}

#[test]
fn a_number_never_loses_digits() {
    let line =
        json!({ "price": "0.1234567890123456789", "serial": "123456789012345678901234567890" });
    let value: Line = serde_json::from_value(line.clone()).unwrap();
    assert_eq!(serde_json::to_value(&value).unwrap(), line);
    assert!(serde_json::from_str::<Price>("0.1234567890123456789").is_err());
}

#[test]
fn deserializing_checks_facets() {
    let error = serde_json::from_str::<Price>("-1").unwrap_err();
    assert!(
        error.to_string().starts_with("invalid `Price`: expected a value of at least 0"),
        "{error}"
    );
    assert!(serde_json::from_str::<shop::Code>(r#""42""#).is_err());
}

#[test]
fn a_document_goes_to_json_and_back() {
    let order: shop::Root = xmlbind::from_str(ORDER).unwrap();
    let text = serde_json::to_string(&order).unwrap();
    assert_eq!(serde_json::from_str::<shop::Root>(&text).unwrap(), order);
    assert!(serde_json::from_str::<shop::Root>(&text.replace("\"note\"", "\"nota\"")).is_err());
}

#[test]
fn types_and_derives_are_those_asked_for() {
    let bill: BillType = xmlbind::from_str(BILL).unwrap();
    assert_eq!(**bill.line()[0].price(), rust_decimal::Decimal::new(95, 1));
    assert_eq!(bill.line()[0].item(), Some('x'));
    assert_eq!(HashSet::from([bill.clone(), bill]).len(), 1);
}

#[test]
fn unknown_content_may_be_a_warning() {
    let xml = BILL.replace("<line>", "<line a='1' xml:lang='en'>b<c/>").replace("9.5", "9.5<d/>");
    let loaded = Binder::default().load_str::<Root>(&xml).unwrap();
    let kinds: Vec<Kind> = loaded.warnings().iter().map(|it| it.kind()).collect();
    let attribute = Kind::UnknownAttribute;
    let element = Kind::UnexpectedElement;
    assert_eq!(kinds, [attribute, attribute, Kind::UnexpectedText, element, element]);
}

#[test]
fn a_limit_that_the_chosen_type_cannot_hold_is_fitted_to_it() {
    let nines = "9".repeat(20);
    let decimal = "rust_decimal::Decimal";
    for (base, path, min, max, range) in [
        ("integer", "i64", "-5", &*nines, r#"range = "-5"..)"#.to_owned()),
        ("integer", "u8", "-5", "200", r#"range = ..="200")"#.to_owned()),
        ("decimal", decimal, "0", &nines.repeat(2), r#"range = "0"..)"#.to_owned()),
        (
            "decimal",
            decimal,
            "0",
            &format!("{nines}.{nines}"),
            format!(r#"..="{nines}.99999999")"#),
        ),
    ] {
        let facets = format!("<xs:minInclusive value='{min}'/><xs:maxInclusive value='{max}'/>");
        let simple = format!(
            "<xs:simpleType><xs:restriction base='xs:{base}'>{facets}</xs:restriction></xs:simpleType>"
        );
        let folder = folder_of(&[(
            "a.xsd",
            &schema(&format!("<xs:element name='a'>{simple}</xs:element>")),
        )]);
        let generator = Generator::new([folder.path().join("a.xsd")]);
        let generated = generator.map_type(format!("xs:{base}"), path).generate().unwrap();
        assert!(generated.code().contains(&range), "{}", generated.code());
    }
}
