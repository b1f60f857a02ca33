//! A span knows its document, and indexes the input as it was given.

use xmlbind::convert::{Converter, List, Text};
use xmlbind::{Binder, Document, Element, FromText, Invalid, Loaded, Span, Spanned, bind};

bind! {
    #![derive(Debug)]

    <app => App(
        attribute id: Option<Spanned<u8>>,
        optional port: Option<Spanned<u16>>,
        optional log: Option<Spanned<Log>>,
        optional sizes: Option<Vec<Spanned<u8>>> with List,
    )>
    <log => Log(attribute level: Option<u8>, multiple to: Vec<String>)>
    #[xml(version = "v", migrations = [with_defaults])]
    <app => Migrated(optional port: Option<u16>)>
}

fn load<T: xmlbind::Bind<'static>>(name: &str, xml: &str) -> Loaded<T> {
    Binder::builder().name(name).build().load_reader(xml.as_bytes()).unwrap()
}

fn with_defaults(app: Element) -> Result<Element, Invalid> {
    Ok(app.with_child(load("defaults.xml", "\n<port>high</port>").into_value()))
}

fn text(xml: &str, span: Span) -> &str {
    &xml[span.range().unwrap()]
}

#[test]
fn a_part_from_another_file_is_reported_there() {
    let mut base: Element = load("base.xml", "<app id='1'/>").into_value();
    let user: Element =
        load("user.xml", "<app>\n  <port>x</port>\n  <sizes>1 y</sizes><lgo/></app>").into_value();
    user.children().for_each(|child| base.push_child(child.clone()));
    drop(user);
    let error = base.bind::<App>().unwrap_err();
    let places = error
        .diagnostics()
        .iter()
        .map(|it| format!("{}:{} {}", it.file(), it.position().unwrap(), it.path()));
    let wanted = ["user.xml:2:9 /app/port", "user.xml:3:12 /app/sizes", "user.xml:3:22 /app/lgo"];
    assert_eq!(places.collect::<Vec<_>>(), wanted);
    let report = error.render();
    assert!(
        report.contains("2 │   <port>x</port>")
            && report.contains("at base.xml:1:2: in this element"),
        "{report}"
    );
}

#[test]
fn so_is_one_that_a_migration_or_an_attribute_has_brought() {
    let error =
        Binder::builder().name("app.xml").build().load_str::<Migrated>("<app/>").unwrap_err();
    assert!(
        error.render().contains("defaults.xml:2:7") && error.render().contains("<port>high"),
        "{error:?}"
    );

    let mut base: Element = load("base.xml", "<app/>").into_value();
    let mut user: Element = load("user.xml", "\n<app id='x'/>").into_value();
    base.insert_attribute(user.remove_attribute("id").unwrap());
    assert!(base.bind::<App>().unwrap_err().to_string().starts_with("user.xml:2:10: "));
}

#[test]
fn a_value_knows_the_file_of_each_part() {
    let mut base: Element = load("base.xml", "<app id='1'/>").into_value();
    base.push_child(load("user.xml", "<port> 80</port>").into_value());
    let loaded = Binder::default().load_element::<App>(&base).unwrap();
    drop(base);
    let id = loaded.value().id().unwrap().span();
    let port = loaded.value().port().unwrap().span();
    assert_eq!(
        (id.file(), port.file(), Span::default().file()),
        (Some("base.xml"), Some("user.xml"), None)
    );
    assert!(loaded.error_at(port, "taken").render().contains("1 │ <port> 80</port>"));
}

#[test]
fn error_at_never_marks_unrelated_text() {
    let one: Loaded<App> = load("same.xml", "<app id='1'><port>11111</port></app>");
    let other: Loaded<App> = load("same.xml", "<app><port>2</port></app>");
    let span = other.value().port().unwrap().span();
    let report = one.error_at(span, "taken").render();
    assert!(report.contains("<port>2</port>") && !report.contains("11111"), "{report}");

    let span = load::<App>("gone.xml", "<app><port>2</port></app>").value().port().unwrap().span();
    assert_eq!(one.error_at(span, "taken").render(), "error: taken\n = at gone.xml:1:12\n");
}

#[test]
fn error_at_keeps_the_help_of_an_invalid() {
    let loaded: Loaded<App> = load("a.xml", "<app id='1'/>");
    let reason = Invalid::new("taken").with_help("try 2");
    assert_eq!(reason.to_string(), "taken");
    let error = loaded.error_at(loaded.value().id().unwrap().span(), &reason);
    assert_eq!(
        (error.to_string().as_str(), error.diagnostics()[0].help()),
        ("a.xml:1:10: taken", &["try 2".to_owned()][..])
    );
}

#[test]
fn a_range_counts_the_byte_order_mark() {
    let xml = "\u{feff}<app>\n<port>é</port></app>";
    let errors = [
        xmlbind::from_str::<App>(xml).unwrap_err(),
        xmlbind::from_slice::<App>(xml.as_bytes()).unwrap_err(),
        xmlbind::from_reader::<App>(xml.as_bytes()).unwrap_err(),
        xmlbind::from_str::<Element>(xml).unwrap().bind::<App>().unwrap_err(),
        xmlbind::stream::<App>(xml.as_bytes(), "").next().unwrap().unwrap_err(),
        Document::parse(xml).unwrap().bind::<App>().unwrap_err(),
        Document::from_bytes(xml.as_bytes()).unwrap().root().bind::<App>().unwrap_err(),
    ];
    for error in errors {
        assert_eq!(text(xml, error.diagnostics()[0].span()), "é", "{error:?}");
        assert!(error.to_string().starts_with("<input>:2:7: "));
    }
}

#[test]
fn an_extent_reaches_from_the_first_bracket_to_the_last() {
    let port = "<port\n>8<!-- -->0</port >";
    let sizes = "<sizes>1 2</sizes>";
    for log in ["<log level='1' />", "<log><to>a</to></log\n>"] {
        let xml = format!("\u{feff}<app id='7'>\n {port}{log}{sizes}</app>");
        let tree: Element = xmlbind::from_str(&xml).unwrap();
        let extents: Vec<&str> = tree.children().map(|child| text(&xml, child.extent())).collect();
        assert_eq!((text(&xml, tree.extent()), extents), (&xml[3..], vec![port, log, sizes]));
        for app in [xmlbind::from_str::<App>(&xml).unwrap(), tree.bind().unwrap()] {
            assert_eq!(text(&xml, app.port().unwrap().extent()), port);
            assert_eq!(app.port().unwrap().extent().position().unwrap().to_string(), "2:2");
            assert_eq!(text(&xml, app.log().unwrap().extent()), log);
            assert_eq!(text(&xml, app.sizes().unwrap()[1].extent()), sizes);
            assert_eq!(text(&xml, app.id().unwrap().extent()), "7");
        }
    }
    let xml = "<!DOCTYPE a [<!ENTITY e '<b/>'>]><a>&e;</a>";
    let tree: Element = xmlbind::from_str(xml).unwrap();
    assert_eq!(text(xml, tree.child("b").unwrap().extent()), "&e;");
    assert_eq!(Element::new("a").extent(), Span::default());
}

/// Reads `$NAME` as an empty variable, like the manual's converter for placeholders.
struct Filled;

impl<T: FromText<'static>> Converter<T> for Filled {
    fn parse(text: Text<'_>) -> Result<T, Invalid> {
        text.part(&text.replace("$NAME", "")).value()
    }
}

#[test]
fn a_generic_converter_fills_a_spanned_and_calls_an_empty_text_empty() {
    bind! {
        #![derive(Debug)]
        <db => Db(
            attribute port: Spanned<u16> with Filled,
            optional pool: Option<Spanned<u8>> with Filled,
            multiple retry: Vec<Spanned<u8>> with Filled,
        )>
    }
    let db: Db =
        xmlbind::from_str("<db port='5$NAME'><pool>1</pool><retry>2</retry></db>").unwrap();
    assert_eq!((**db.port(), db.port().column(), db.retry()[0].column()), (5, 11, 40));
    let error = xmlbind::from_str::<Db>("<db port='$NAME'/>").unwrap_err();
    assert!(error.diagnostics()[0].message().starts_with("`port` is empty"), "{error:?}");
}
