//! Qualified names as values: resolved where they stand, and written with their declarations.

use std::collections::{BTreeMap, HashSet};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use xmlbind::convert::{Converter, Formatter, List, Output, Text};
use xmlbind::{Binder, Element, Invalid, Kind, QName, ToXml, Value, Writer, bind};

use crate::support::common::PARSERS;
use crate::support::properties::check;
use crate::support::tree::tree;
use crate::support::writing::{assert_reads, assert_refused, assert_stable, written};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, prefix(soap = "urn:e"))]

    <"soap:Fault" => Fault(required faultcode: QName)>
    <"soap:Fault" => KnownFault(required faultcode: Code)>
    #[xml(qname)]
    enum Code { Server as "soap:Server" | "soap:Receiver", Client as "soap:Client", Plain }

    <names => Names(multiple n: Vec<QName>)>
    <p => Mixed(multiple parts: Vec<Part>)>
    choice Part { text Name(QName), B as "b" }

    #[xml(namespace = "urn:1")]
    <all => All(
        attribute one: QName,
        attribute list: Vec<QName> with List,
        attributes rest: BTreeMap<String, QName>,
        multiple child: Vec<QName> in "children",
        optional free: Option<Element>,
    )>
}

const FAULT: &str = r#"<e:Fault xmlns:e="urn:e"><faultcode>e:Server</faultcode></e:Fault>"#;

#[test]
fn a_name_is_resolved_whatever_its_prefix() {
    let fault = Fault::new(QName::new("urn:e", "Server"));
    assert_reads(FAULT, &fault);
    assert_reads(FAULT, &KnownFault::new(Code::Server));
    let expected =
        r#"<soap:Fault xmlns:soap="urn:e"><faultcode>soap:Server</faultcode></soap:Fault>"#;
    assert_eq!(written(&fault), expected);
    assert_eq!(written(&KnownFault::new(Code::Server)), expected);
    assert_reads(&FAULT.replace("Server", "Receiver"), &KnownFault::new(Code::Server));
}

#[test]
fn names_are_compared_without_their_prefixes() {
    let name = QName::new("urn:e", "a");
    let prefixed = QName::new("urn:e", "a").with_prefix("p");
    assert_eq!(
        (prefixed.namespace(), prefixed.local(), prefixed.prefix()),
        (Some("urn:e"), "a", Some("p"))
    );
    assert_eq!(HashSet::from([name.clone(), prefixed, QName::new("", "a")]).len(), 2);
    assert_eq!(name.to_string(), "{urn:e}a");
    assert_eq!(QName::parse("{urn:e}a").unwrap(), name);
    assert!(QName::parse("p:a").is_err());
    assert_eq!(Code::parse(Code::Client.as_xml_str()).unwrap(), Code::Client);
    assert_eq!(Code::parse("{urn:e}Server").unwrap(), Code::Server);
}

#[test]
fn text_sees_the_declarations_of_its_own_element_and_of_no_other() {
    let xml = r#"<names xmlns:p="urn:1"><n xmlns:p="urn:2"> p:a </n><n>p:a</n><n>a</n><n>xml:a</n></names>"#;
    let uris = ["urn:2", "urn:1", "", crate::support::common::XML];
    let names = Names::new(uris.map(|uri| QName::new(uri, "a")).into());
    assert_reads(xml, &names);
    assert_eq!(tree(xml).bind::<Names>().unwrap(), names);
    let streamed: Result<Vec<QName>, _> = tree(xml).children().map(Element::bind).collect();
    assert_eq!(streamed.unwrap(), names.n());
    written(&names);

    let xml = r#"<p xmlns:p="urn:1">p:a<b xmlns:p="urn:2"/>p:a<b xmlns:p="urn:2"></b>p:a</p>"#;
    let name = || Part::Name(QName::new("urn:1", "a"));
    let mixed = Mixed::new(vec![name(), Part::B, name(), Part::B, name()]);
    assert_reads(xml, &mixed);
    written(&mixed);
}

#[test]
fn an_undeclared_prefix_or_a_malformed_name_is_an_invalid_value() {
    for parser in PARSERS {
        let error_of = |text: &str| {
            let xml = format!(r#"<names><n xmlns:q="urn:q">q:a</n><n>{text}</n></names>"#);
            let error =
                Binder::builder().parser(parser).build().load_str::<Names>(&xml).unwrap_err();
            assert_eq!(error.diagnostics()[0].kind(), Kind::InvalidValue);
            error.to_string()
        };
        assert_eq!(
            error_of("q:a"),
            "<input>:1:37: invalid value `q:a` for <n>: the prefix `q` is not declared"
        );
        for text in ["", ":a", "a:", "a:b:c", "1a", "a b", "{urn:q}a"] {
            assert!(error_of(text).contains("expected a name such as"), "{text}");
        }
    }
    assert_refused(&Names::new(vec![QName::new("urn:1", "p:a")]), "/names/n", "not an XML name");
}

#[test]
fn a_variant_is_matched_by_its_namespace() {
    let error_of =
        |text| xmlbind::from_str::<KnownFault>(&FAULT.replace("e:Server", text)).unwrap_err();
    assert!(error_of("Server").to_string().ends_with("expected `Server` in the namespace `urn:e`"));
    assert!(error_of("e:Plain").to_string().ends_with("expected `Plain` in no namespace"));
    assert!(error_of("soap:Server").to_string().ends_with("the prefix `soap` is not declared"));
    assert_eq!(error_of("e:Sever").diagnostics()[0].help(), ["did you mean `Server`?"]);
}

#[test]
fn a_variant_without_a_prefix_is_in_the_namespace_of_its_declaration() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, namespace = "urn:a")]
        <a => Lamp(attribute state: State, attribute also: Vec<State> with List)>
        #[xml(qname)]
        enum State { On, #[xml(namespace = "")] Off }
    }
    assert_stable::<Lamp>(r#"<a xmlns="urn:a" state="On" also="On"/>"#);
    assert_stable::<Lamp>(r#"<ns1:a xmlns:ns1="urn:a" state="ns1:On" also="Off ns1:On"/>"#);
}

#[test]
fn a_name_parameter_takes_the_namespace_too() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <r => Root(multiple any: Vec<Named>)>
        <* => Named(name own: QName)>
    }
    let names = [("urn:p", "a"), ("", "b")].map(|(uri, local)| Named::new(QName::new(uri, local)));
    let root = Root::new(names.into());
    assert_reads(r#"<r><p:a xmlns:p="urn:p"/><b/></r>"#, &root);
    written(&root);
}

#[test]
fn more_namespaces_than_may_be_in_scope_read_back() {
    let names = Names::new((0..5000).map(|n| QName::new(&format!("urn:{n}"), "a")).collect());
    assert!(xmlbind::from_str::<Names>(&xmlbind::to_string(&names).unwrap()).unwrap() == names);
}

#[test]
fn any_names_read_back_from_a_document_a_tree_and_a_stream() {
    let name = || {
        (select(&["", "urn:1", "urn:2", "urn:3"][..]), select(&["", "p", "ns1", "xml", "1"][..]))
            .prop_map(|(uri, prefix)| QName::new(uri, "a").with_prefix(prefix))
    };
    let parts = (name(), vec(name(), 0..3), name(), vec(name(), 0..3));
    check(300, parts, |(one, list, other, children)| {
        let rest = [(format!("{{{}}}type", crate::support::common::XSI), other)].into();
        let free = tree(r#"<p:free xmlns:p="urn:free"/>"#);
        let all = All::new(one, list, rest, children, Some(free));
        written(&all);
        assert_eq!(all.to_element().unwrap().bind::<All>().unwrap(), all);
        let around = [tree(r#"<r xmlns="urn:1" xmlns:p="urn:2"/>"#)];
        let mut records = Writer::default().stream(Vec::new(), &around).unwrap();
        (0..2).for_each(|_| records.write(&all).unwrap());
        let xml = records.finish().unwrap();
        let read: Vec<All> = xmlbind::stream(&xml[..], "r").map(Result::unwrap).collect();
        assert_eq!(read.iter().collect::<Vec<_>>(), [&all, &all]);
    });
}

#[test]
fn a_converter_looks_prefixes_up_and_declares_them() {
    /// The namespace of `prefix:*`.
    struct Wildcard;

    impl Converter<String> for Wildcard {
        fn parse(text: Text<'_>) -> Result<String, Invalid> {
            let uri = text.strip_suffix(":*").and_then(|prefix| text.resolve_prefix(prefix));
            uri.map(str::to_owned).ok_or_else(|| Invalid::new("expected `prefix:*`"))
        }
    }

    impl Formatter<String> for Wildcard {
        fn format(uri: &String, out: &mut Output<'_>) -> Result<(), Invalid> {
            let prefix = out.prefix_for(uri, "w")?;
            assert_eq!(out.resolve_prefix(&prefix), Some(uri.as_str()));
            write!(out, "{prefix}:*")
        }
    }

    bind! {
        #[derive(Debug, PartialEq)]
        #[xml(write)]
        <a => Filter(attribute keep: String with Wildcard, text drop: String with Wildcard)>
    }
    assert_stable::<Filter>(r#"<a xmlns:w="urn:1" xmlns:ns2="urn:2" keep="w:*">ns2:*</a>"#);
}
