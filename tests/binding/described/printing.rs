//! The text of the three outputs, and the options of the schema.

use xmlbind::{Kind, bind, describe};

use crate::support::xmllint::{assert_accepts, assert_refuses};

bind! {
    #![xml(describe, namespace = "urn:app", prefix(x = "urn:extra"), rename_all = "kebab-case")]

    /// The settings of the server.
    <app => App(
        /// What it calls itself.
        attribute name: String,
        attribute workers: u8 = 4,
        /// Where it listens.
        required port: u16,
        optional log_level: Level = Level::Warn,
        optional tls: Option<Tls>,
        #[xml(obsolete = "remove it")] optional cache: Option<u32>,
        multiple(1..) store: Vec<Store> in "stores",
        multiple rules: Vec<Rule> in "rules",
        optional tag: Option<String> as "x:tag",
    )>
    /// Encrypts connections.
    <tls => Tls(attribute certificate: std::path::PathBuf, optional verify: bool = true)>
    choice Store by "kind" {
        /// Lost at exit.
        Memory as "memory",
        Disk(String) as "disk",
    }
    choice Rule { All(All), Allow(String) as "allow" }
    <all => All(multiple(1..) rules: Vec<Rule>)>
    enum Level {
        /// Says little.
        Warn,
        Debug,
    }
}

#[test]
fn the_outputs_for_a_config_file() {
    let description = describe::<App>();
    insta::assert_snapshot!("template", description.xsd().template("app.xsd"));
    insta::assert_snapshot!("reference", description.reference());
    assert!(!description.template().contains("xsi"));
}

#[test]
fn each_further_namespace_has_a_file_beside_the_first() {
    let folder = tempfile::tempdir().unwrap();
    let description = describe::<App>();
    description.write_xsd(folder.path().join("app.xsd")).unwrap();
    let files = description.xsd().files("app.xsd");
    assert_eq!(files.iter().map(|file| &file.name).collect::<Vec<_>>(), ["app.xsd", "app-x.xsd"]);
    for file in files {
        assert_eq!(std::fs::read_to_string(folder.path().join(file.name)).unwrap(), file.text);
    }
    let error = description.write_xsd(folder.path().join("absent/app.xsd")).unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Io);
}

#[test]
fn doc_comments_and_defaults_stay_text() {
    const DOC: &str = "a --> <b> & ]]> | *c* `d` --- \u{1} -";
    bind! {
        #![xml(describe)]
        #[doc = "a --> <b> & ]]> | *c* `d` --- \u{1} -"]
        <page => Page(optional mark: String = "--><b>|`\"\n-")>
    }
    let description = describe::<Page>();

    let schema = description.xsd().files("page.xsd").swap_remove(0).text;
    let schema = roxmltree::Document::parse(&schema).unwrap();
    let documentation = schema.descendants().find(|it| it.tag_name().name() == "documentation");
    assert_eq!(documentation.unwrap().text().unwrap(), DOC.replace('\u{1}', "\u{FFFD}"));

    let template = description.template();
    let document = roxmltree::Document::parse(&template).unwrap();
    assert_eq!(document.descendants().filter(roxmltree::Node::is_element).count(), 1);
    let in_use = template.replace("<!-- <mark>", "<mark>").replace("</mark> -->", "</mark>");
    assert_ne!(in_use, template);
    assert_eq!(xmlbind::from_str::<Page>(&in_use).unwrap().mark(), "--><b>|`\"\n-");

    let reference = description.reference();
    assert!(reference.contains(r"a --\> \<b\> \& \]\]\> \| \*c\* \`d\` ---"), "{reference}");
    assert!(reference.contains("`` --><b>\\|`\" - ``"), "{reference}");
    assert!(reference.lines().all(|row| row.replace("\\|", "").matches('|').count() == 6));
}

#[test]
fn the_defaults_of_secrets_are_not_shown() {
    bind! {
        #![xml(describe)]
        <db => Db(
            attribute password: String = "hidden1",
            #[xml(secret)] attribute pin: String = "hidden2",
            attribute max_tokens: u32 = 4711,
            optional url: String = "pg://al:hidden3@host/db",
            optional token: Option<Held>,
            #[xml(secret)] optional vault: Option<Vault>,
            #[xml(secret)] required more: More,
            #[xml(secret)] multiple codes: Vec<String> = vec!["hidden8".into()],
        )>
        <_ => Held(text value: String = "hidden4")>
        <_ => Vault(optional seed: String = "hidden5" )>
        group More(attribute salt: String = "hidden6", optional pepper: String = "hidden7")
    }
    let description = describe::<Db>();
    let schema = description.xsd().files("db.xsd").swap_remove(0).text;
    for output in [schema, description.template(), description.reference()] {
        assert!(!output.contains("hidden") && output.contains("4711"), "{output}");
    }
}

#[test]
#[ignore = "needs xmllint"]
fn xmllint_takes_layers_and_placeholders_only_if_asked() {
    let description = describe::<App>();
    let layer = ["<app xmlns='urn:app'><tls/></app>"];
    assert_refuses(&description.xsd(), &layer);
    assert_accepts(&description.xsd().partial(true), &layer);

    let open = ["<app xmlns='urn:app' workers='${N:-2}'><port>80${SUFFIX}</port></app>"];
    assert_refuses(&description.xsd().partial(true), &open);
    let lenient = description.xsd().partial(true).placeholders(true);
    assert_accepts(&lenient, &open);
    assert_refuses(
        &lenient,
        &["<app xmlns='urn:app' workers='$N'/>", "<app xmlns='urn:app'><prot/></app>"],
    );
}

#[test]
#[ignore = "needs xmllint"]
fn xmllint_checks_within_open_types_if_strict_and_in_the_named_namespaces() {
    bind! {
        #![xml(describe, namespace = inherit, unknown_elements = skip)]
        <track => Track(optional length: Option<u8>, optional start: Option<Start>)>
        <start => Start(attribute at: u8)>
    }
    let description = describe::<Track>();
    let schema = description.xsd().namespace("urn:v2").namespace("urn:v1");
    let tolerated = ["<track xmlns='urn:v1'><other><track a='1'/></other></track>"];
    assert_accepts(&schema, &tolerated);
    assert_refuses(&schema, &["<track/>"]);
    assert!(schema.template("t.xsd").contains(r#"xsi:schemaLocation="urn:v2 t.xsd""#));

    let strict = schema.strict(true);
    assert_accepts(
        &strict,
        &["<track xmlns='urn:v1'><length>1</length></track>", &strict.template("t.xsd")],
    );
    assert_refuses(&strict, &tolerated);
    assert_refuses(&strict, &["<track xmlns='urn:v2'><length>x</length></track>"]);
    assert_refuses(&strict, &["<track xmlns='urn:v2'><start/></track>"]);
}

#[test]
#[cfg(feature = "pattern")]
#[ignore = "needs xmllint"]
fn xmllint_asks_for_every_pattern() {
    bind! {
        #![xml(describe, trim)]
        <land => Land(attribute code: Code)>
        #[xml(pattern = "[A-Z]+", pattern = ".{2}")] value Code(String)
    }
    let description = describe::<Land>();
    assert_accepts(&description.xsd(), &["<land code=' NL '/>"]);
    assert_refuses(&description.xsd(), &["<land code='nl'/>", "<land code='NLD'/>"]);
    assert!(description.reference().contains(r"the pattern \[A-Z\]+ and the pattern .{2}"));
}

#[test]
fn a_wildcard_or_the_root_may_be_the_secret() {
    xmlbind::bind! {
        #![xml(describe)]
        <vault => Vault(#[xml(secret)] multiple all: Vec<Any>)>
        <* => Any(attribute value: String = "hidden")>
        <password => Password(attribute value: String = "hidden")>
    }
    for description in [xmlbind::describe::<Vault>(), xmlbind::describe::<Password>()] {
        let files = description.xsd().files("a.xsd");
        let all = format!("{}{}{files:?}", description.template(), description.reference());
        assert!(all.contains("value") && !all.contains("hidden"), "{all}");
    }
}

#[test]
fn a_template_declares_the_prefix_of_a_default() {
    xmlbind::bind! {
        #![xml(describe, prefix(soap = "urn:soap"))]
        <fault => Fault(
            optional code: Code = Code::Server,
            optional detail: xmlbind::QName = xmlbind::QName::new("urn:app", "Busy"),
        )>
        #[xml(qname)]
        enum Code { Server as "soap:Server" }
    }
    let template = xmlbind::describe::<Fault>().template();
    let root = r#"<fault xmlns:soap="urn:soap" xmlns:ns1="urn:app">"#;
    for part in [root, "<code>soap:Server</code>", "<detail>ns1:Busy</detail>"] {
        assert!(template.contains(part), "{template}");
    }
}

#[test]
fn a_qualified_name_is_printed_with_its_namespace() {
    use xmlbind::QName;

    bind! {
        #![xml(describe)]
        <fault => Fault(
            attribute code: Code = Code::Server,
            attribute all: Vec<QName> with xmlbind::convert::List = vec![QName::new("urn:app", "A"); 2],
            optional detail: QName = QName::new("urn:app", "Busy"),
        )>
        #[xml(qname, namespace = "urn:soap")]
        enum Code { Server }
    }
    let reference = describe::<Fault>().reference();
    for part in [
        r#"| "ns1:Server" | optional | `ns1:Server` |"#,
        "` in Rust |",
        "| `ns2:Busy` |",
        "The prefix `ns1` stands for `urn:soap`.",
        "The prefix `ns2` stands for `urn:app`.",
    ] {
        assert!(reference.contains(part), "{reference}");
    }
    let schema = describe::<Fault>().xsd().files("a.xsd").remove(0).text;
    assert!(schema.contains("{urn:app}Busy"), "{schema}");
}

#[cfg(all(feature = "chrono", feature = "jiff"))]
mod times {
    use super::*;

    bind! {
        #![xml(describe)]
        <t => Times(
            attribute std: Option<std::time::Duration>,
            attribute signed: Option<jiff::SignedDuration>,
            attribute delta: Option<chrono::TimeDelta>,
            attribute span: Option<jiff::Span>,
            attribute date: Option<chrono::NaiveDate>,
            attribute time: Option<jiff::civil::Time>,
            attribute civil: Option<jiff::civil::DateTime>,
            attribute instant: Option<jiff::Timestamp>,
        )>
    }

    #[test]
    fn a_narrow_type_is_described_in_words() {
        let reference = describe::<Times>().reference();
        for words in ["duration without years, months or a sign |", "dateTime with an offset |"] {
            assert!(reference.contains(words), "{reference}");
        }
    }

    #[test]
    #[ignore = "needs xmllint"]
    fn xmllint_agrees_with_the_loader_on_times() {
        let durations = "P1Y P1M P0Y0M1D PT1M P1DT0.5S -PT1S -P0D -PT0.0S -PT0.5S -P1Y".split(' ');
        let moments = ["2024-03-05", "-0044-03-15", "18:30:00.5", "2024-03-05T18:30:00"];
        let offsets =
            |it: &str| ["", "Z", "-01:00", "+14:00"].map(|offset| format!("{it}{offset}"));
        let values: Vec<String> =
            durations.map(str::to_owned).chain(moments.into_iter().flat_map(offsets)).collect();
        let names = "std signed delta span date time civil instant".split(' ');
        let all =
            names.flat_map(|name| values.iter().map(move |it| format!("<t {name}=' {it} '/>")));
        let (loaded, refused): (Vec<String>, Vec<String>) =
            all.partition(|xml| xmlbind::from_str::<Times>(xml).is_ok());
        let description = describe::<Times>();
        assert_accepts(&description.xsd(), &loaded);
        assert_refuses(&description.xsd(), &refused);
    }
}

#[test]
fn a_schema_makes_an_attribute_unique_only_if_it_is_the_whole_key() {
    use std::collections::BTreeMap;

    xmlbind::bind! {
        #![derive(PartialEq, Eq, PartialOrd, Ord)]
        #![xml(describe)]
        <tiles => Tiles(multiple all: BTreeMap<At, u8> entry Tile)>
        <tile => Tile(required at: At, text value: u8)>
        <pins => Pins(multiple all: BTreeMap<u8, At> entry Pin)>
        <pin => Pin(required number: u8, required at: At)>
        group At(attribute x: u8, attribute y: u8)
    }
    let schema =
        |description: xmlbind::Description| description.xsd().files("a.xsd").remove(0).text;
    assert!(!schema(xmlbind::describe::<Tiles>()).contains("xs:unique"));
    assert!(schema(xmlbind::describe::<Pins>()).contains(r#"<xs:field xpath="number"/>"#));
}
