//! Ids are unique, and references have targets.

use std::collections::BTreeMap;

use xmlbind::convert::List;
use xmlbind::{Id, Index, Ref, bind};

use crate::support::common::binders;
use crate::support::tree::{errors, load, places};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <firm => Firm(multiple people: Vec<Person>, multiple teams: Vec<Team>)>
    <person => Person(attribute id: Id<Person>, attribute boss: Option<Ref<Person>>, attribute age: Option<u8>)>
    <team => Team(
        attribute id: Id<Team>,
        attribute guests: Vec<Ref<Person>> with List = Vec::new(),
        multiple member: Vec<Ref<Person>>,
    )>
}

#[test]
fn references_resolve_forwards_and_in_cycles() {
    let xml = r#"<firm><person id="al" boss="bo"/><person id=" bo " boss="al"/><person id="cy" boss="cy"/></firm>"#;
    let firm = load::<Firm>(xml).unwrap();
    let people = Index::new(firm.people(), Person::id);
    let bosses: Vec<&str> =
        firm.people().iter().map(|it| people[it.boss().unwrap()].id().as_str()).collect();
    assert_eq!(bosses, ["bo", "al", "cy"]);
    assert!(std::ptr::eq(&people[&Ref::new("bo")], &firm.people()[1]));
    assert_eq!(people.get(&Ref::new("di")), None);
}

#[test]
fn a_repeated_id_shows_both_places() {
    let error = load::<Firm>("<firm><person id='al'/>\n<person id='al'/></firm>").unwrap_err();
    assert_eq!(places(error.diagnostics()), ["Duplicate 2:13 /firm/person[2]/@id"]);
    let first = error.diagnostics()[0].labels()[1].span().position().unwrap();
    assert_eq!(first.to_string(), "1:19");
}

#[test]
fn a_dangling_reference_gets_a_suggestion() {
    let error = load::<Firm>("<firm><person id='alice' boss='alise'/></firm>").unwrap_err();
    assert_eq!(places(error.diagnostics()), ["Reference 1:32 /firm/person/@boss"]);
    assert!(error.render().contains("did you mean `alice`?"), "{error:?}");
}

#[test]
fn ids_of_different_types_neither_clash_nor_serve_each_other() {
    assert!(load::<Firm>("<firm><person id='x'/><team id='x'/></firm>").is_ok());
    let error = load::<Firm>("<firm><person id='al' boss='x'/><team id='x'/></firm>").unwrap_err();
    assert_eq!(error.to_string(), "<input>:1:29: nothing of the right kind has the id `x`");
}

#[test]
fn each_reference_of_a_list_is_checked_at_its_own_place() {
    let xml = "<firm><person id='al'/>\n<team id='t' guests='al  bo al'>\n<member>al</member><member> cy</member></team></firm>";
    assert_eq!(
        errors(load::<Firm>(xml)),
        ["Reference 2:26 /firm/team/@guests", "Reference 3:29 /firm/team/member[2]"]
    );
    let firm = load::<Firm>(&xml.replace("bo", "al").replace("cy", "al")).unwrap();
    assert_eq!(load::<Firm>(&xmlbind::to_string(&firm).unwrap()).unwrap(), firm);
}

#[test]
fn an_error_in_a_target_makes_no_reference_dangle() {
    let with = |target: &str| {
        errors(load::<Firm>(&format!("<firm><person id='al' boss='bo'/>\n{target}</firm>")))
    };
    assert_eq!(with("<person id='bo' age='x'/>"), ["InvalidValue 2:22 /firm/person[2]/@age"]);
    assert_eq!(with("<persn id='bo'/>"), ["UnexpectedElement 2:2 /firm/persn"]);
}

#[test]
fn ids_may_be_the_keys_of_a_map() {
    bind! {
        #![derive(Debug)]
        <book => Book(attribute first: Ref<Page>, multiple pages: BTreeMap<Id<Page>, String> entry Page)>
        <page => Page(attribute id: Id<Page>, text body: String)>
    }
    let book = load::<Book>("<book first='a'><page id='a'>hi</page></book>").unwrap();
    assert_eq!(book.pages()[book.first().as_str()], "hi");
}

#[test]
fn a_stream_checks_each_record_alone() {
    let xml = "<firm>\n<person id='al' boss='al'/>\n<person id='bo' boss='al'/>\n<person id='al'/></firm>";
    for binder in binders() {
        let records = binder.stream::<Person>(xml.as_bytes(), "firm");
        let errors: Vec<_> =
            records.map(|it| it.err().map(|error| places(error.diagnostics()).concat())).collect();
        assert_eq!(errors, [None, Some("Reference 3:23 /firm/person[2]/@boss".to_owned()), None]);
    }
}
// For tests/tree/references.rs
#[test]
fn an_id_that_repeats_as_the_key_of_a_map_is_one_error() {
    bind! {
        #![derive(Debug)]
        <book => Book(multiple pages: BTreeMap<Id<Page>, String> entry Page)>
        <page => Page(attribute id: Id<Page>, text body: String)>
    }
    assert_eq!(
        load::<Book>("<book><page id='a'/><page id='a'/></book>").unwrap_err().diagnostics().len(),
        1
    );
}
