use xmlbind::{Binder, Document, Element, Error, IncludeElement, Invalid, Loaded, bind};

use crate::support::config::{App, Folder, app, layers_with, lines, with_variables};

const FILE: &str = "<app name='a'>
  <!-- many -->
  <workers>2</workers>
  <servers>
    <server id='1'><host>a</host></server>
    <server id='2'><host>b</host></server>
  </servers>
</app>";

fn set(settings: &[(&str, &str)]) -> Result<Loaded<App>, Error> {
    let layers = layers_with(&Binder::default(), &[FILE]);
    settings.iter().fold(layers, |layers, (path, value)| layers.set(*path, *value)).load()
}

#[test]
fn a_setting_changes_a_value_and_adds_the_parents_in_their_place() {
    let loaded = set(&[
        ("@title", "<b> & ${c}"),
        ("limits/limit[@name='a/b@c']", "7"),
        ("log/file", "f"),
        ("log/@level", "debug"),
        ("servers/server[@id='2']/port", "9"),
        ("servers/server[1]/host", "z"),
        ("servers/server[host='c'][@id='3']/port", "1"),
        ("store/@type", "memory"),
        ("store/@size", "4"),
        ("console/@width", "1"),
        ("socket", "2"),
    ]);
    let expected = "<app name='&lt;b> &amp; ${c}'><log level='debug'><file>f</file></log><workers>2</workers>\
        <store type='memory' size='4'/><socket>2</socket><servers><server id='1'><host>z</host></server>\
        <server id='2'><host>b</host><port>9</port></server><server id='3'><host>c</host><port>1</port></server>\
        </servers><limits><limit name='a/b@c'>7</limit></limits></app>";
    assert_eq!(loaded.unwrap().value(), &app(expected));
}

#[test]
fn settings_take_their_turn_among_the_layers() {
    let layers = Binder::default()
        .layers()
        .set("@name", "a")
        .set("workers", "3")
        .text("later.xml", "<app name='b'/>");
    assert_eq!(
        layers.load::<App>().unwrap().value(),
        &app("<app name='b'><workers>3</workers></app>")
    );
}

#[test]
fn errors_are_reported_under_the_name_of_the_setting() {
    assert_eq!(
        lines(set(&[("workers", "many"), ("log/@level", ""), ("servers/server[2]/port", "")])),
        [
            "workers: invalid value `many` for <workers>: expected a whole number from 0 to 255",
            "log/@level: `level` is empty: expected `quiet`, `info` or `debug`",
            "servers/server[2]/port: <port> is empty: expected a whole number from 0 to 65535",
        ]
    );
    assert_eq!(
        lines(set(&[("log/@size", "1")])),
        ["log/@size: missing attribute `level` on <log>"]
    );
    assert_eq!(set(&[("workers", "3")]).unwrap().value().workers().span().file(), Some("workers"));
}

#[test]
fn a_wrong_path_says_what_was_meant() {
    for (path, help) in [
        ("lgo/@level", "did you mean `log/@level`?"),
        ("log/@levle", "did you mean `log/@level`?"),
        ("log/level", "did you mean `log/@level`?"),
        ("@workers", "did you mean `workers`?"),
        ("log/@colour", "expected `@level`, `@size` or `file`"),
        ("log", "set a part of it: `@level`, `@size` or `file`"),
        ("servers/server/port", "pick one, as in `server[2]` or `server[@name='a']`"),
        ("servers/server[7]/port", "the next new one is `server[3]`"),
        ("store/@path", "set `@type` first"),
    ] {
        let error = set(&[(path, "1")]).unwrap_err();
        assert_eq!(error.diagnostics().len(), 1, "{error:?}");
        assert_eq!(
            (error.diagnostics()[0].file(), error.diagnostics()[0].help()),
            (path, &[help.to_owned()][..])
        );
    }
    for path in [
        "/app/log",
        "log//file",
        "*",
        "log[",
        "log/@",
        "@",
        "log/@a/b",
        "workers/x",
        "workers/@x",
        "é[@",
    ] {
        assert_eq!(set(&[(path, "1")]).unwrap_err().diagnostics()[0].file(), path);
    }
}

#[test]
fn a_secret_setting_stays_masked() {
    xmlbind::bind! { #[xml(describe)] <db => Db(attribute password: Option<u32>, #[xml(secret)] optional pin: Option<u32>)> }
    for (path, value) in [("@password", "hunter2"), ("pin", "hunter2"), ("@password", "x")] {
        let report =
            Binder::default().layers().set(path, value).load::<Db>().err().unwrap().render();
        assert!(report.contains("invalid value (secret)"), "{report}");
    }
}

#[test]
fn a_document_keeps_its_layout_and_checks_only_the_value() {
    let mut file =
        Document::parse(&FILE.replace(">2<", ">many<").replace(" name='a'", "")).unwrap();
    file.set::<App>("log/@size", "5").unwrap();
    file.set::<App>("servers/server[@id='2']/port", "9").unwrap();
    file.set::<App>("tags/tag", "a<b").unwrap();
    let expected = "<app>
  <log size='5'/>
  <!-- many -->
  <workers>many</workers>
  <servers>
    <server id='1'><host>a</host></server>
    <server id='2'><host>b</host><port>9</port></server>
  </servers>
  <tags>
    <tag>a&lt;b</tag>
  </tags>
</app>";
    assert_eq!(String::from_utf8(file.to_bytes().unwrap()).unwrap(), expected);

    assert_eq!(
        lines(file.set::<App>("log/@size", "-1")),
        ["log/@size: invalid value `-1` for `size`: expected a whole number from 0 to 4294967295"]
    );
    assert_eq!(lines(file.set::<App>("store/@type", "tape")).len(), 1);
    assert_eq!(lines(file.set::<App>("log/file", "\0")).len(), 1);
    assert_eq!(file.to_bytes().unwrap(), expected.as_bytes());
}

#[test]
fn a_document_never_loses_another_variant_to_a_setting() {
    let mut file = Document::parse("<app><console width='9'/></app>").unwrap();
    assert_eq!(
        lines(file.set::<App>("socket", "1")),
        ["socket: <app> has <console>, which <socket> would replace"]
    );
}

#[test]
fn a_document_takes_a_placeholder_where_its_binder_has_variables() {
    let mut file = with_variables(&[]).parse("<app name='${NAME}'/>").unwrap();
    file.set::<App>("workers", "${WORKERS}").unwrap();
    assert_eq!(
        file.to_bytes().unwrap(),
        b"<app name='${NAME}'><workers>${WORKERS}</workers></app>"
    );
}

#[test]
fn another_variant_replaces_in_a_layer_and_is_refused_in_a_document() {
    let file = "<app name='a'><store type='disk' path='${P}'/><console width='${W}'/></app>";
    let layers = layers_with(&with_variables(&[]), &[file]);
    let layers = layers.set("store/@type", "memory").set("store/@size", "1").set("socket", "2");
    let merged = "<app name='a'><store type='memory' size='1'/><socket>2</socket></app>";
    assert_eq!(layers.load::<App>().unwrap().value(), &app(merged));
    assert_eq!(
        lines(Document::parse(file).unwrap().set::<App>("store/@type", "memory")),
        ["store/@type: this setting does not go with the part at <input>:1:34"]
    );
}

#[test]
fn a_prefix_in_a_path_picks_the_namespace() {
    bind! {
        #![xml(describe, prefix(tax = "urn:tax"))]
        <r => Root(
            attribute lang: String = "",
            attribute xml_lang: String as "xml:lang" = "",
            optional tax_rate: u8 as "tax:rate" = 0,
            optional rate: u8 = 0,
        )>
    }
    let layers = Binder::default().layers().set("@xml:lang", "nl").set("rate", "1");
    let root: Root = layers.clone().set("tax:rate", "2").load().unwrap().into_value();
    assert_eq!(root.into_parts(), (String::new(), "nl".to_owned(), 2, 1));
    assert_eq!(
        lines(layers.set("@p:lang", "x").set("@a b", "x").load::<Root>()),
        [
            "@p:lang: the path is malformed: the prefix `p` is not declared",
            "@a b: the path is malformed: expected a name",
        ]
    );
}

#[test]
fn a_document_takes_no_value_that_it_cannot_check() {
    fn keep(element: Element) -> Result<Element, Invalid> {
        Ok(element)
    }
    bind! { #[xml(describe, version = "v", migrations = [keep])] <r => Root(attribute n: u8)> }

    let set = |text: &str, value: &str| {
        lines(with_variables(&[]).parse(text).unwrap().set::<Root>("@n", value)).concat()
    };
    assert_eq!(set("<s/>", "1"), "@n: the root element of the document is an unexpected <s>");
    assert_eq!(set("<r v='2'/>", "1"), "@n: <r> has a version that this program does not read");
    assert_eq!(set("<r/>", "${N"), "@n: this `${` has no `}`");
    assert!(set("<r/>", "$${N}").starts_with("@n: invalid value `${N}`"));
}

#[test]
fn a_document_adds_nothing_that_an_include_or_a_variable_gives_already() {
    let folder = Folder::with(&[("more.xml", "<app><workers>2</workers></app>")]);
    let binder = Binder::builder()
        .variables(|_: &str| Some("1".to_owned()))
        .includes_within(folder.path(""))
        .include_element(IncludeElement::new("include"))
        .build();
    let rest = "<include>more.xml</include><servers><server id='${ID}'/></servers>";
    let mut file = binder.parse(&format!("<app>{rest}</app>")).unwrap();
    for path in ["workers", "servers/server[@id='1']/port"] {
        let message = "this element is in an included file, or is named by a variable";
        assert_eq!(lines(file.set::<App>(path, "3")), [format!("{path}: {message}")]);
    }
    file.set::<App>("log/@size", "3").unwrap();
    file.set::<App>("socket", "4").unwrap();
    file.set::<App>("servers/server[@id='${ID}']/port", "5").unwrap();
    assert_eq!(
        String::from_utf8(file.to_bytes().unwrap()).unwrap(),
        "<app><log size='3'/><include>more.xml</include><socket>4</socket>\
         <servers><server id='${ID}'><port>5</port></server></servers></app>"
    );
}

#[test]
fn a_document_checks_the_value_wherever_it_is() {
    bind! {
        #![xml(describe)]
        <job => Job(optional age: Option<xmlbind::Nillable<u8>>, optional task: Option<Task>)>
        choice Task by "kind" { Plain(Plain) as "", Other(String) as "other" }
        <_ => Plain(attribute tries: u8 = 1)>
    }
    let binder = Binder::builder().max_errors(1).build();
    for (xml, path) in [
        ("<job/>", "age"),
        ("<job><task/></job>", "task/@tries"),
        ("<job><task a=''/></job>", "age"),
        ("<job a='' b='' c=''><d/></job>", "task/@tries"),
    ] {
        let mut file = binder.parse(xml).unwrap();
        let errors = lines(file.set::<Job>(path, "x"));
        assert!(errors[0].starts_with(&format!("{path}: invalid value `x`")), "{xml} {errors:?}");
        file.set::<Job>(path, "7").unwrap();
    }
}
