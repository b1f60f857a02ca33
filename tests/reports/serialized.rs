//! The form in which diagnostics serialize. Programs rely on it.

use serde_json::{Value, json};
use xmlbind::{Binder, Kind, bind};

bind! { #![derive(Debug)] <db => Db(attribute port: Option<u16>, attribute password: Option<f64>)> }

const MANUAL: &str = include_str!("../../docs/errors.md");

#[test]
fn the_form_is_that_of_the_manual() {
    let binder = Binder::builder().name("db.xml").build();
    let error = binder.load_str::<Db>(r#"<db prot="80"/>"#).unwrap_err();
    let shown = MANUAL.split("```json").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(json!(error), serde_json::from_str::<Value>(shown).unwrap());
}

#[test]
fn what_is_absent_is_null_or_empty() {
    let error = xmlbind::from_path::<Db>("no such file.xml").unwrap_err();
    let diagnostic = &error.diagnostics()[0];
    let expected = json!({
        "code": "xmlbind::Io", "severity": "error", "message": diagnostic.message(), "file": "no such file.xml",
        "position": null, "path": "", "labels": [], "help": [], "notes": [], "fix": null,
    });
    assert_eq!(
        json!(error),
        json!({"errors": [expected], "warnings": [], "fatal": true, "cut_short": false})
    );
}

#[test]
fn a_warning_says_so_and_no_secret_shows() {
    let binder = Binder::builder().allow_unknown(true).build();
    let error = json!(binder.load_str::<Db>("<db password='4711,5' other=''/>").unwrap_err());
    assert_eq!(error["warnings"][0]["severity"], "warning");
    assert!(!error.to_string().contains("4711"), "{error}");
}

#[test]
fn each_code_is_a_heading_of_the_manual() {
    use Kind::*;
    let kinds = [
        UnexpectedElement,
        MissingElement,
        UnexpectedText,
        UnknownAttribute,
        MissingAttribute,
        InvalidValue,
        Duplicate,
        Constructor,
        Reference,
        Obsolete,
        Migration,
        Syntax,
        Encoding,
        Limit,
        Io,
    ];
    let headings = MANUAL.lines().filter_map(|line| line.strip_prefix("### `")?.strip_suffix('`'));
    let codes: Vec<String> = headings.map(|name| format!("xmlbind::{name}")).collect();
    assert_eq!(codes, kinds.map(Kind::code));
    assert_eq!(json!(kinds), json!(codes));
}
