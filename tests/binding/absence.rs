//! `empty = none` and `xsi:nil` neither invent a value nor erase one.

use std::collections::BTreeMap;

use xmlbind::{Element, Kind, Spanned, bind};

use crate::support::binding::{assert_says, bound, refused};

const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, empty = none)]
    <kind => Markers(
        attribute on: Option<()>,
        optional folder: Option<()>,
        optional link: Option<Box<Link>>,
        optional placed: Option<Spanned<()>>,
        optional state: Option<State>,
        optional mode: Option<Mode> as "mode",
        optional other: Option<Element>,
    )>
    <link => Link()>
    choice State { Idle as "idle", Linked(Link) as "linked", Count(u8) as "count" }
    choice Mode by "is" { Plain as "", Fancy as "fancy" }
}

#[test]
fn a_marker_is_not_absent_for_being_empty() {
    let xml = r#"<kind on=""><folder/><link></link><placed> </placed><idle/><mode/><x/></kind>"#;
    let all = Markers::new(
        Some(()),
        Some(()),
        Some(Box::new(Link::new())),
        Some(().into()),
        Some(State::Idle),
        Some(Mode::Plain),
        Some(Element::new("x")),
    );
    assert_eq!(bound::<Markers>(xml), all);
    assert_eq!(bound::<Markers>(&xmlbind::to_string(&all).unwrap()), all);
}

#[test]
fn each_variant_decides_for_itself() {
    let state = |xml| bound::<Markers>(xml).into_parts().4;
    assert_eq!(state("<kind><linked/></kind>"), Some(State::Linked(Link::new())));
    assert_eq!(state("<kind><count/></kind>"), None);
}

bind! {
    #![derive(Debug, PartialEq)]
    <o => One(required limit: Limit)>
    <o => Many(multiple limit: Vec<Limit>)>
    <o => Perhaps(optional limit: Option<Limit>)>
    <o => Chosen(required state: State)>
    <limit => Limit(attribute unit: Option<String>, text n: u32 = 100)>
    <limit => Knowing(attribute nil: bool as "xsi:nil", text n: Option<u32>)>
    <limit => Open(attributes all: BTreeMap<String, String>)>
}

#[test]
fn a_record_that_must_be_there_cannot_be_nil() {
    let xml = format!(r#"<o {XSI}><^limit xsi:nil="true"/></o>"#);
    assert_says(&refused::<One>(&xml, &[Kind::MissingElement]), &["<limit> is nil"]);
    refused::<Many>(&xml, &[Kind::MissingElement]);
    refused::<Limit>(&format!(r#"<^limit {XSI} xsi:nil="1"/>"#), &[Kind::MissingElement]);
    refused::<Chosen>(&format!(r#"<o {XSI}><^idle xsi:nil="1"/></o>"#), &[Kind::MissingElement]);
    assert_eq!(bound::<Limit>(&format!(r#"<limit {XSI} xsi:nil="false"/>"#)).n(), 100);
}

#[test]
fn a_record_may_take_nil_itself() {
    let xml = format!(r#"<limit {XSI} xsi:nil="true"/>"#);
    assert_eq!(bound::<Knowing>(&xml), Knowing::new(true, None));
    assert_eq!(bound::<Open>(&xml).all().len(), 1);
}

#[test]
fn the_attributes_of_a_nil_element_are_not_dropped_in_silence() {
    let xml = format!(r#"<o {XSI}><limit xsi:nil="true" ^unit="s"/></o>"#);
    refused::<Perhaps>(&xml, &[Kind::UnknownAttribute]);
    let lenient = xmlbind::Binder::builder().allow_unknown(true).build();
    let loaded = lenient.load_str::<Perhaps>(&xml.replace('^', "")).unwrap();
    assert_eq!((loaded.value(), loaded.warnings().len()), (&Perhaps::new(None), 1));
}

#[test]
fn a_choice_by_nil_takes_a_nil_optional_child_only_if_it_says_so() {
    xmlbind::bind! {
        #![derive(Debug, PartialEq)]
        choice Dropping by "xsi:nil" { Nil as "true", Given as "" }
        #[xml(nil = keep)]
        choice Keeping by "xsi:nil" { Nil as "true", Given as "" }
        <pair => Pair(optional a: Option<Dropping>, optional b: Option<Keeping>)>
    }
    let pair: Pair = xmlbind::from_str(
        r#"<pair xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
             <a xsi:nil="true"/><b xsi:nil="true"/>
           </pair>"#,
    )
    .unwrap();
    assert_eq!((pair.a(), pair.b()), (None, Some(&Keeping::Nil)));
}

#[test]
fn a_variant_that_holds_a_value_is_absent_only_if_it_is_empty() {
    let state =
        |xml: &str| format!("{:?}", bound::<Markers>(&format!("<kind>{xml}</kind>")).state());
    assert_eq!(
        ["<count>7</count>", "<count></count>", "<count>7</count><x/>"].map(state),
        ["Some(Count(7))", "None", "Some(Count(7))"]
    );
}

#[test]
fn the_options_of_a_parameter_reach_the_value_in_a_nillable() {
    use xmlbind::Nillable;
    xmlbind::bind! {
        #[derive(Debug, PartialEq)]
        #[xml(write)]
        <a => A(
            #[xml(trim)] required name: Nillable<String>,
            #[xml(cdata, inner_text)] required code: Nillable<String>,
        )>
    }
    let text = |text: &str| Nillable::Value(text.to_owned());
    let value: A = xmlbind::from_str("<a><name> A </name><code>x<b>y</b></code></a>").unwrap();
    assert_eq!(value, A::new(text("A"), text("xy")));
    assert!(xmlbind::to_string(&value).unwrap().contains("<code><![CDATA[xy]]></code>"));
    let error = xmlbind::to_string(&A::new(text(" A "), text(""))).unwrap_err();
    assert_eq!(error.diagnostics()[0].path(), "/a/name");
}
