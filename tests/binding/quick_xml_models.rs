//! `#[xml(serde)]`, against the values that quick-xml gives for the same types.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use xmlbind::{Bind, Document, Kind, ToXml};

use crate::support::binding::{Model, bound, load, refused};

/// Gives each type both derives, and nothing of ours but the `options`.
macro_rules! models {
    ($options:tt $($item:item)*) => {$(
        #[derive(Debug, Clone, PartialEq, Deserialize, Bind)]
        #[xml $options]
        $item
    )*};
}

/// Asserts that both read each of `documents`, and to equal values.
#[track_caller]
fn agree<T: Model + DeserializeOwned>(documents: &[&str]) -> Vec<T> {
    let mut values = Vec::new();
    for xml in documents {
        let theirs: T = quick_xml::de::from_str(xml).unwrap();
        assert_eq!(bound::<T>(xml), theirs, "for {xml}");
        values.push(theirs);
    }
    values
}

/// Like `agree`, and both read back what we write.
#[track_caller]
fn agree_and_write<T: Model + DeserializeOwned + ToXml>(documents: &[&str]) {
    for value in agree::<T>(documents) {
        let written = xmlbind::to_string(&value).unwrap();
        assert_eq!(agree::<T>(&[&written]), [value]);
    }
}

/// Asserts that both refuse the document, and that our error is at the `^`.
#[track_caller]
fn both_refuse<T: Model + DeserializeOwned>(marked: &str, kind: Kind) {
    assert!(quick_xml::de::from_str::<T>(&marked.replace('^', "")).is_err(), "for {marked}");
    refused::<T>(marked, &[kind]);
}

fn seven() -> u8 {
    7
}

models! { (serde, write)
    #[serde(rename = "server", rename_all = "kebab-case")]
    struct Server {
        #[serde(rename = "@id", alias = "@key")]
        id: u32,
        #[serde(rename = "@href")]
        link: Option<String>,
        #[serde(rename = "@lang")]
        lang: Option<String>,
        #[serde(rename = "@xml:lang")]
        xml_lang: Option<String>,
        #[serde(rename = "@at", default)]
        at: Vec<f64>,
        #[serde(alias = "owner", skip_serializing_if = "Option::is_none")]
        admin_mail: Option<String>,
        #[serde(default = "seven")]
        tries: u8,
        #[serde(default)]
        row: Vec<Vec<u8>>,
        mode: Option<Mode>,
        #[serde(skip, default = "seven")]
        cache: u8,
    }

    #[serde(rename_all = "snake_case")]
    enum Mode {
        ReadOnly,
        #[serde(alias = "web")]
        HTTPGet,
        #[serde(skip)]
        #[expect(dead_code, reason = "nothing reads it")]
        Internal,
        #[serde(rename = "$text")]
        Blank,
        #[serde(other)]
        Unknown,
    }
}

#[test]
fn fields_have_the_names_and_the_leniency_of_quick_xml() {
    agree_and_write::<Server>(&[
        r#"<any key="1"/>"#,
        r#"<s id=" 1" at="1 -inf 2.5" x="y">junk<tries unit="n"> 2 </tries><new><a/></new><owner> a </owner></s>"#,
        r#"<s xmlns="urn:s" xmlns:l="urn:l" id="1" l:href="h"><l:admin-mail/><row>1 2</row><row/></s>"#,
        r#"<s id="1" xml:lang="nl"><mode>h_t_t_p_get</mode><cache>1</cache></s>"#,
        r#"<s id="1" xml:lang="nl" lang="en"><mode>web</mode></s>"#,
        r#"<s id="1"><mode/></s>"#,
        r#"<s id="1"><mode>internal</mode></s>"#,
        r#"<s id="1" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><mode i:nil="true"/></s>"#,
    ]);
    both_refuse::<Server>("<^s/>", Kind::MissingAttribute);
    both_refuse::<Server>("<s id='1'><owner/><^admin-mail/></s>", Kind::UnexpectedElement);
    both_refuse::<Server>("<s id='1'><owner>a<^b/></owner></s>", Kind::UnexpectedElement);
    let server = bound::<Server>("<s id='1'/>");
    assert_eq!(
        xmlbind::to_string(&server).unwrap(),
        r#"<server id="1" at=""><tries>7</tries></server>"#
    );
}

#[test]
fn every_rule_of_rename_all_spells_names_as_serde_does() {
    macro_rules! check {
        ($($rule:tt)*) => {$({
            #[derive(serde::Serialize, Bind)]
            #[serde(rename_all = $rule)]
            #[xml(serde, write)]
            struct Root { x_1_url2: Word, r#type: Word }

            #[derive(serde::Serialize, Bind)]
            #[serde(rename_all = $rule)]
            #[xml(serde)]
            enum Word { HTTPGet2, Ok }

            let root = Root { x_1_url2: Word::HTTPGet2, r#type: Word::Ok };
            assert_eq!(xmlbind::to_string(&root).unwrap(), quick_xml::se::to_string(&root).unwrap());
        })*};
    }
    check!("lowercase" "UPPERCASE" "PascalCase" "camelCase" "snake_case" "SCREAMING_SNAKE_CASE" "kebab-case" "SCREAMING-KEBAB-CASE");
}

models! { (serde, write)
    struct Label {
        #[serde(rename = "$text")]
        text: Option<String>,
    }

    struct Entry {
        #[serde(rename = "$text", default)]
        text: String,
        #[serde(default)]
        tag: Vec<String>,
    }

    struct Amount {
        unit: Option<String>,
        #[serde(rename = "$value")]
        number: f32,
    }
}

#[test]
fn text_is_one_run_that_may_stand_beside_children() {
    agree_and_write::<Label>(&["<l/>", "<l> </l>", "<l> a </l>", "<l>\n<b/> a<c/>\n</l>"]);
    both_refuse::<Label>("<l>a<b/>^c</l>", Kind::UnexpectedText);
    agree_and_write::<Entry>(&[
        "<e/>",
        "<e> <tag/> <tag>b</tag> a&amp;<![CDATA[b]]> <x/> </e>",
        "<e>a<tag/></e>",
    ]);
    both_refuse::<Entry>("<e>a<tag/>^b</e>", Kind::UnexpectedText);
    agree_and_write::<Amount>(&["<a>2<unit>m</unit></a>", "<a><unit>m</unit> infinity </a>"]);
    both_refuse::<Amount>("<a><unit>m</unit></^a>", Kind::MissingElement);
    assert!(xmlbind::to_string(&Label { text: Some(" ".into()) }).is_err());
}

models! { (serde, write)
    struct Page {
        title: Option<String>,
        #[serde(rename = "$value", default)]
        parts: Vec<Part>,
    }

    #[serde(rename_all = "lowercase", rename_all_fields = "camelCase")]
    enum Part {
        #[serde(rename = "$text")]
        Words(String),
        #[serde(alias = "strong")]
        B(String),
        Br,
        Label(Label),
        Link { link_target: String, #[serde(rename = "$text")] text: Option<String> },
        #[serde(rename_all = "UPPERCASE")]
        Size { width: u8 },
    }

    struct Moves {
        #[serde(rename = "@first")]
        first: Step,
        #[serde(rename = "$value")]
        steps: Vec<Step>,
    }

    enum Step { Up, Down }
}

models! { (serde)
    struct Events {
        #[serde(rename = "$value")]
        events: Vec<Event>,
    }

    enum Event { Key(u8), #[serde(other)] Other }

    struct Any<T> {
        #[serde(rename = "$value")]
        content: T,
    }
}

#[test]
fn value_takes_what_no_other_field_names() {
    agree_and_write::<Page>(&[
        "<p/>",
        "<p><title>t</title>a <strong>b</strong> <br x='1'>c<d/></br><label>l</label>e</p>",
        "<p><link>a<linkTarget>b</linkTarget></link><size><WIDTH>1</WIDTH></size></p>",
    ]);
    both_refuse::<Page>("<p><^img/></p>", Kind::UnexpectedElement);
    agree::<Events>(&["<e><Key>1</Key><Mouse x='1'><y/></Mouse> text <Key>2</Key> </e>"]);
    agree::<Any<Label>>(&["<a><anything>l</anything></a>"]);
    agree::<Any<Port>>(&["<a>80</a>"]);
    agree::<Any<Event>>(&["<a> <Key>1</Key> </a>"]);
    agree::<Event>(&["<Key>1</Key>", "<Mouse/>"]);
}

#[test]
fn an_enum_of_words_is_a_text_or_the_name_of_an_element() {
    agree_and_write::<Moves>(&[r#"<m first="Up"><Down/> <Up a="1">text<b/></Up></m>"#]);
    both_refuse::<Moves>("<m first='Up'><Up/><^Left/></m>", Kind::InvalidValue);
    agree::<Any<Step>>(&["<a><Down/></a>"]);
    agree::<Step>(&["<Down/>"]);
}

models! { (serde, write)
    struct Node {
        #[serde(rename = "@x")]
        x: String,
        #[serde(flatten)]
        common: Common,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }

    struct Common {
        #[serde(rename = "@id")]
        id: String,
        #[serde(rename = "@class")]
        class: Option<String>,
        label: Option<Label>,
    }

    struct Wrapped(Common);

    struct Port(u16);

    #[serde(transparent)]
    struct Numbers { items: Vec<u8> }

    struct Socket {
        #[serde(rename = "@port")]
        port: Port,
        #[serde(rename = "@numbers")]
        numbers: Numbers,
        common: Common,
        wrapped: Wrapped,
    }
}

#[test]
fn flatten_and_newtypes_have_no_element_of_their_own() {
    agree_and_write::<Node>(&[
        r#"<n x="1" id="2"/>"#,
        r#"<n class="c" y="3" id="2" xml:space="default" x="1"><label>l</label></n>"#,
    ]);
    agree_and_write::<Socket>(&[
        r#"<s port="1" numbers="2 3"><wrapped id="a"/><common id="b"/></s>"#,
    ]);
    let mut node = bound::<Node>(r#"<n x="1" id="2"/>"#);
    node.rest.insert("unmarked".into(), String::new());
    assert!(xmlbind::to_string(&node).is_err());
}

models! { (serde)
    #[serde(default, deny_unknown_fields)]
    struct Limits {
        #[serde(rename = "@low")]
        low: u8,
        high: u8,
        #[serde(skip)]
        step: u8,
    }

    struct Envelope {
        #[serde(rename = "@xmlns")]
        namespace: String,
        #[serde(rename = "@xmlns:s")]
        schema: Option<String>,
        #[serde(rename(serialize = "s:body", deserialize = "body"))]
        body: Option<Box<Envelope>>,
        #[serde(rename = "s:head", alias = "head")]
        head: Option<String>,
    }

    #[serde(tag = "@kind", rename_all = "lowercase")]
    enum Tagged {
        Plain,
        Named { #[serde(rename = "@name")] name: String },
        #[serde(other)]
        Other,
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { low: 1, high: 2, step: 3 }
    }
}

#[test]
fn keys_on_the_type_hold_for_its_fields() {
    agree::<Limits>(&["<l/>", "<l low='5'/>", "<l><high unit='m'>6</high></l>"]);
    both_refuse::<Limits>("<l ^mid='1'/>", Kind::UnknownAttribute);
    both_refuse::<Limits>("<l><^mid/></l>", Kind::UnexpectedElement);
    agree::<Tagged>(&["<t kind='plain'/>", "<t name='n' kind='named'/>", "<t kind='new'/>"]);
}

#[test]
fn an_xmlns_field_takes_the_declaration_on_its_own_element() {
    agree::<Envelope>(&["<e xmlns='urn:e' xmlns:s='urn:s'><s:head/><s:body xmlns=''/></e>"]);
    both_refuse::<Envelope>("<e xmlns='urn:e'><^body/></e>", Kind::Constructor);
}

#[test]
fn our_own_keys_come_first() {
    #[derive(Debug, PartialEq, xmlbind::Value)]
    #[xml(serde)]
    enum Size {
        #[serde(rename = "auto")]
        Automatic,
        #[serde(untagged)]
        Fixed(u8),
    }

    #[derive(Debug, PartialEq, Bind)]
    #[xml(serde, name = "key", unknown_elements = error)]
    struct Key<'a> {
        #[serde(rename = "@bytes", deserialize_with = "from_hex")]
        #[xml(with = xmlbind::convert::Hex)]
        bytes: Vec<u8>,
        #[serde(borrow, rename = "forJson")]
        #[xml(attribute, name = "name")]
        name: Cow<'a, str>,
        size: Vec<Size>,
    }

    let xml = "<key bytes='0aff' name='n'><size>auto</size><size>2</size></key>";
    let key =
        Key { bytes: vec![10, 255], name: "n".into(), size: vec![Size::Automatic, Size::Fixed(2)] };
    assert_eq!(xmlbind::from_str::<Key<'_>>(xml).unwrap(), key);
    assert!(xmlbind::from_str::<Key<'_>>("<lock bytes='' name=''/>").is_err());
    assert!(xmlbind::from_str::<Key<'_>>("<key bytes='' name=''><new/></key>").is_err());
}

#[test]
fn an_update_keeps_the_name_of_the_root_and_what_is_skipped() {
    let mut document = Document::parse("<e xmlns='urn:e' a='1'><new/>old<tag>t</tag></e>").unwrap();
    document.update(&Entry { text: "new".into(), tag: vec!["u".into()] }).unwrap();
    assert_eq!(document.to_bytes().unwrap(), b"<e xmlns='urn:e' a='1'><new/>new<tag>u</tag></e>");

    let old = "<s xmlns:l='urn:l' id='1' l:href='a' xml:lang='nl'><l:tries>1</l:tries></s>";
    let mut document = Document::parse(old).unwrap();
    let server = Server { link: Some("b".into()), lang: Some("en".into()), tries: 2, ..bound(old) };
    document.update(&server).unwrap();
    let new =
        "<s xmlns:l='urn:l' id='1' l:href='b' xml:lang='nl' lang='en'><l:tries>2</l:tries></s>";
    assert_eq!(document.to_bytes().unwrap(), new.as_bytes());
}

/// An element with random attributes and texts, whose children have some of `names`.
fn random_element(rng: &mut fastrand::Rng, names: &[&str], depth: usize) -> String {
    const ATTRIBUTES: [&str; 7] = ["id", "n:href", "lang", "xml:lang", "at", "x", "class"];
    const TEXTS: [&str; 12] =
        ["", "", "", "", " ", " ", "1", " 2 ", "1 2", "web", "a&lt;", "<!--c-->"];
    let name = rng.choice(names).unwrap();
    let mut xml = format!("<{name} xmlns:n='urn:n' first='Up'");
    for attribute in ATTRIBUTES {
        if rng.bool() {
            xml += &format!(" {attribute}='{}'", rng.choice(["1", "1", "", " 2"]).unwrap());
        }
    }
    xml += ">";
    for _ in 0..rng.usize(..=2 * depth) {
        xml += rng.choice(TEXTS).unwrap();
        xml += &random_element(rng, names, depth - 1);
    }
    xml + rng.choice(TEXTS).unwrap() + &format!("</{name}>")
}

#[test]
fn random_documents_that_quick_xml_reads_give_its_values() {
    fn compare<T: Model + DeserializeOwned>(names: &[&str]) {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut compared = 0;
        for _ in 0..200 {
            let depth = rng.usize(1..=2);
            let xml = random_element(&mut rng, names, depth);
            if let Ok(theirs) = quick_xml::de::from_str::<T>(&xml) {
                let ours = load::<T>(&xml).unwrap_or_else(|error| panic!("{error:?}\nfor {xml}"));
                assert_eq!(ours.into_value(), theirs, "for {xml}");
                compared += 1;
            }
        }
        assert!(compared >= 10, "{compared} for {names:?}");
    }
    compare::<Server>(&["owner", "n:tries", "row", "mode", "new"]);
    compare::<Label>(&["new"]);
    compare::<Entry>(&["tag", "new"]);
    compare::<Amount>(&["unit", "n:unit", "new"]);
    compare::<Page>(&["title", "b", "n:strong", "br", "label"]);
    compare::<Events>(&["Key", "new"]);
    compare::<Moves>(&["Up", "n:Down"]);
    compare::<Common>(&["label", "new"]);
}
