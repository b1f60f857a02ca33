//! Help that names a replacement has a fix, and `Binder::fix` applies those that are certain.

mod applying;
mod offered;
mod properties;
mod withheld;

use xmlbind::{Bind, Binder, Diagnostic, Fix, Nillable, bind};

bind! {
    #![derive(Debug, PartialEq)]

    <app => App(
        attribute name: Option<String>,
        attribute mode: Option<Mode>,
        attribute min: Option<f64>,
        attribute max: Option<f64>,
        optional title: Option<String>,
        optional debug: Option<bool>,
        multiple servers: Vec<Server>,
        optional limit: Option<Nillable<u8>>,
    )>
    <server => Server(attribute host: String, attribute port: u16 = 80, multiple routes: Vec<Route>)>
    <route => Route(attribute method: Option<Method>, text target: String)>
    enum Mode { Fast as "fast", Last as "last", Careful as "careful" | "cautious", Both as "r&d's" }
    enum Method { Get as "GET", Post as "POST", Tls as "TLSv1.3" }

    <steps => Steps(multiple steps: Vec<Step>)>
    group Step(required action: String, required result: Mode, optional remark: Option<String>)

    <drawing => Drawing(multiple shapes: Vec<Shape>, optional field: Option<Field>)>
    choice Shape { Circle(f64) as "circle", Square(f64) as "square" }
    choice Field by "type" { Line(String) as "line", Count(u32) as "count" }
}

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(namespace = "urn:example:shop", prefix(tax = "urn:example:tax"), order = any)]

    <order => Order(
        attribute rate: Option<u8> as "tax:rate",
        multiple items: Vec<String> as "item",
        optional total: Option<u8> as "tax:total",
    )>
}

/// The errors and the warnings of `xml`.
fn diagnostics<T: Bind<'static>>(binder: &Binder, xml: &str) -> Vec<Diagnostic> {
    match binder.load_reader::<T>(xml.as_bytes()) {
        Ok(loaded) => loaded.warnings().to_vec(),
        Err(error) => [error.diagnostics(), error.warnings()].concat(),
    }
}

fn with_fix(xml: &str, fix: &Fix) -> String {
    let mut text = xml.to_owned();
    fix.edits().iter().rev().for_each(|edit| text.replace_range(edit.range(), edit.text()));
    text
}

/// `xml` after the first fix that is offered for it, and whether that is certain.
fn first_fix<T: Bind<'static>>(binder: &Binder, xml: &str) -> Option<(String, bool)> {
    let diagnostics = diagnostics::<T>(binder, xml);
    assert!(!diagnostics.is_empty(), "nothing is wrong with {xml}");
    let fix = diagnostics.iter().find_map(Diagnostic::fix)?;
    Some((with_fix(xml, fix), fix.is_certain()))
}

/// Each case is a document in which `{old|new}` stands for an edit of its fix.
#[track_caller]
fn assert_fixes<T: Bind<'static>>(is_certain: bool, cases: &[&str]) {
    for case in cases {
        let [old, new] = [0, 1].map(|side| version(case, side));
        assert_eq!(first_fix::<T>(&Binder::default(), &old), Some((new, is_certain)), "{case}");
    }
}

fn version(case: &str, side: usize) -> String {
    let parts = case.split(['{', '}']);
    parts.map(|part| part.split('|').nth(side).unwrap_or(part)).collect()
}
