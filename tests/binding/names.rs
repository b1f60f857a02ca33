use std::collections::BTreeMap;

use xmlbind::Kind::{Duplicate, InvalidValue, UnexpectedElement, UnknownAttribute};
use xmlbind::bind;

use crate::support::binding::{assert_says, bound, refused};

bind! {
    #![derive(Debug, PartialEq)]

    #[xml(namespace = "urn:pack")]
    <box => Carton(required lid: String)>
    #[xml(unknown_elements = skip)]
    <post => Post(required body: String)>
    <farm => Farm()>
    #[xml(namespace = "urn:f", prefix(x = "urn:x"))]
    <fee => Fee(attribute kind: String, attribute other: String as "x:kind")>
    #[xml(namespace = "urn:a" | "urn:b" | "")]
    <note => Versioned(required to: String)>
    #[xml(namespace = any)]
    <note => Anywhere(required to: String)>
    #[xml(namespace = inherit)]
    <note => Inheriting(required to: String)>
    #[xml(prefix(dc = "urn:dc"))]
    <"dc:record" => Record(attribute lang: Option<String> as "xml:lang", required creator: String as "dc:creator")>
    <depot => Depot(required carton: Carton, #[xml(namespace = "urn:x")] required label: String)>

    <door => Door(attribute state: String, required wear: String as "state")>
    <inbox => Inbox()>
    #[xml(unknown_attributes = error)]
    <cfg => Strict(optional retries: Option<u8>, optional port: Option<u16>)>
    #[xml(unknown_attributes = skip)]
    <cfg => Lax(attribute name: String)>
    <"mime-type" => MimeType(attribute r#type: String, optional r#match: Option<u8>)>
    <type => Keyword()>
    <pen => Pen(attribute colour: Option<String> as "colour" | "color", multiple tips: Vec<u8> as "tip" | "nib")>
    <_ => Address(attribute city: String)>
    <order => Order(required billing: Address, required shipping: Address as "to", required mail: Inbox, required spam: Inbox as "junk")>
    <tag => Tag(attribute id: u8, attributes rest: BTreeMap<String, String>)>

    #[xml(rename_all = "camelCase")]
    <job => Camel(attribute max_tries: u8, required time_limit: u8, required kept_name: u8 as "kept_name")>
    #[xml(rename_all = "kebab-case")]
    <job => Kebab(attribute max_tries: u8, required level: Level)>
    #[xml(rename_all = "PascalCase")]
    <job => Pascal(attribute max_tries: u8, required step: Step)>
    #[xml(rename_all = "SCREAMING_SNAKE_CASE")]
    enum Level { VeryHigh, Low as "low" | "lo" }
    #[xml(rename_all = "snake_case")]
    choice Step { DryRun, RealRun(u8) }
}

#[test]
fn documents_match_by_namespace_and_never_by_prefix() {
    let carton: Carton = bound(r#"<k:box xmlns:k="urn:pack"><m:lid xmlns:m="urn:pack"/></k:box>"#);
    assert_eq!(carton, bound(r#"<box xmlns="urn:pack"><lid/></box>"#));
    let error =
        refused::<Carton>(r#"<k:box xmlns:k="urn:pack"><^lid/></k:box>"#, &[UnexpectedElement]);
    assert_says(&error, &["no namespace", "urn:pack"]);
}

#[test]
fn a_namesake_in_another_namespace_is_unknown() {
    let post: Post = bound(r#"<post xmlns:x="urn:x"><body>hi</body><x:body/></post>"#);
    assert_eq!(post.body(), "hi");
}

#[test]
fn a_wrong_namespace_shows_both() {
    let error = refused::<Farm>(r#"<^farm xmlns="urn:f"/>"#, &[UnexpectedElement]);
    assert_says(&error, &["`urn:f`", "no namespace"]);
}

#[test]
fn an_attribute_without_a_prefix_has_no_namespace() {
    let fee: Fee = bound(r#"<fee xmlns="urn:f" xmlns:y="urn:x" kind="a" y:kind="b"/>"#);
    assert_eq!((fee.kind(), fee.other()), ("a", "b"));
}

#[test]
fn a_type_may_accept_several_namespaces_or_any() {
    for xmlns in [r#"xmlns="urn:a""#, r#"xmlns="urn:b""#, ""] {
        assert_eq!(bound::<Versioned>(&format!("<note {xmlns}><to>x</to></note>")).to(), "x");
    }
    refused::<Versioned>(r#"<^note xmlns="urn:c"><to>x</to></note>"#, &[UnexpectedElement]);
    assert_eq!(
        bound::<Anywhere>(r#"<note xmlns="urn:c"><to xmlns="urn:d">x</to></note>"#).to(),
        "x"
    );
}

#[test]
fn a_child_may_inherit_the_namespace_of_its_parent() {
    assert_eq!(bound::<Inheriting>(r#"<note xmlns="urn:c"><to>x</to></note>"#).to(), "x");
    let xml = r#"<note xmlns="urn:c"><^to xmlns="urn:d">x</to></note>"#;
    assert_says(
        &refused::<Inheriting>(xml, &[UnexpectedElement]),
        &["the namespace of its parent"],
    );
}

#[test]
fn a_declared_name_may_have_a_prefix() {
    let record: Record =
        bound(r#"<record xmlns="urn:dc" xml:lang="en"><creator>c</creator></record>"#);
    assert_eq!((record.lang.as_deref(), record.creator()), (Some("en"), "c"));
}

#[test]
fn a_child_keeps_the_namespace_of_its_type_or_its_parameter() {
    let depot: Depot = bound(
        r#"<depot><box xmlns="urn:pack"><lid>l</lid></box><label xmlns="urn:x">x</label></depot>"#,
    );
    assert_eq!((depot.carton().lid(), depot.label()), ("l", "x"));
}

#[test]
fn an_attribute_and_a_child_may_share_a_name() {
    let door: Door = bound(r#"<door state="shut"><state>worn</state></door>"#);
    assert_eq!((door.state(), door.wear()), ("shut", "worn"));
}

#[test]
fn the_name_of_the_root_is_checked() {
    refused::<Inbox>("<^outbox/>", &[UnexpectedElement]);
}

#[test]
fn standard_attributes_are_never_unknown() {
    let xml = r#"<cfg xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="c.xsd" xml:base="."/>"#;
    assert_eq!(bound::<Strict>(xml), Strict::new(None, None));
}

#[test]
fn an_unknown_attribute_is_an_error_unless_the_type_says_otherwise() {
    refused::<Inbox>("<inbox ^size='1'/>", &[UnknownAttribute]);
    refused::<Strict>("<cfg ^size='1'><port ^kind='tcp'>1</port></cfg>", &[UnknownAttribute; 2]);
    assert_eq!(bound::<Lax>("<cfg size='1' name='n'/>").name(), "n");
}

#[test]
fn a_misspelt_required_attribute_is_an_error_even_where_unknown_ones_are_skipped() {
    assert_says(&refused::<Lax>("<cfg ^nmae='n'/>", &[UnknownAttribute]), &["`name`"]);
}

#[test]
fn each_misspelt_child_has_its_suggestion() {
    let error = refused::<Strict>(
        "<cfg><^retrys>3</retrys><^prot>80</prot></cfg>",
        &[UnexpectedElement; 2],
    );
    assert_eq!(error.diagnostics()[0].help(), ["did you mean <retries>?"]);
    assert_eq!(error.diagnostics()[1].help(), ["did you mean <port>?"]);
}

#[test]
fn a_name_may_be_a_string_or_a_keyword() {
    let mime: MimeType = bound(r#"<mime-type type="a/b"><match>1</match></mime-type>"#);
    assert_eq!(mime.into_parts(), ("a/b".to_owned(), Some(1)));
    assert_eq!(bound::<Keyword>("<type/>"), Keyword::new());
}

#[test]
fn aliases_name_one_parameter() {
    let pen: Pen = bound(r#"<pen color="red"><nib>1</nib><tip>2</tip></pen>"#);
    assert_eq!(pen, Pen::new(Some("red".into()), vec![1, 2]));
    refused::<Pen>(r#"<pen color="red" ^colour="blue"/>"#, &[Duplicate]);
}

#[test]
fn a_child_is_named_by_as_then_by_its_type_then_by_its_parameter() {
    let order: Order = bound(r#"<order><billing city="a"/><to city="b"/><inbox/><junk/></order>"#);
    assert_eq!((order.billing().city(), order.shipping().city()), ("a", "b"));
}

#[test]
fn the_other_attributes_are_keyed_by_namespace() {
    let tag: Tag = bound(r#"<tag xmlns:x="urn:x" a="1" id="7" x:id="2"/>"#);
    let rest =
        [("a", "1"), ("{urn:x}id", "2")].map(|(key, value)| (key.to_owned(), value.to_owned()));
    assert_eq!(tag, Tag::new(7, rest.into()));
}

#[test]
fn rename_all_serves_where_there_is_no_as() {
    let job: Camel =
        bound(r#"<job maxTries="1"><timeLimit>2</timeLimit><kept_name>3</kept_name></job>"#);
    assert_eq!(job.into_parts(), (1, 2, 3));
    let job: Kebab = bound(r#"<job max-tries="1"><level>VERY_HIGH</level></job>"#);
    assert_eq!(job, Kebab::new(1, Level::VeryHigh));
    assert_eq!(
        bound::<Pascal>(r#"<job MaxTries="1"><dry_run/></job>"#),
        Pascal::new(1, Step::DryRun)
    );
    assert_eq!(bound::<Step>("<real_run>4</real_run>"), Step::RealRun(4));
}

#[test]
fn an_enum_is_trimmed_and_keeps_to_its_letter_case() {
    assert_eq!(bound::<Level>("<level> lo </level>"), Level::Low);
    assert_says(&refused::<Level>("<level>^Low</level>", &[InvalidValue]), &["Letter case"]);
}
