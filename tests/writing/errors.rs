//! What would not read back is refused, and its nearest good neighbour is not.

use std::collections::BTreeMap;

use xmlbind::{Element, Id, Kind, Ref, bind};

use crate::support::common::{XML, XSI};
use crate::support::tree::tree;
use crate::support::writing::{assert_refused, error_of, pairs, strings, written};

#[test]
fn space_that_reading_would_trim() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, trim)]
        <dish => Dish(attribute id: String, multiple part: Vec<String>)>
    }
    written(&Dish::new("a b".into(), strings(["", "\u{a0}salt"])));
    assert_refused(&Dish::new("a ".into(), vec![]), "/dish/@id", "would be trimmed");
    assert_refused(&Dish::new("a".into(), strings(["a", "\nb"])), "/dish/part[2]", "trimmed");
}

#[test]
fn an_empty_value_that_counts_as_absent() {
    bind! {
        #![derive(Debug, Default, PartialEq)]
        #![xml(write, empty = none)]
        <job => Job(
            attribute tag: Option<String>,
            optional note: Option<String>,
            optional step: Option<Step>,
            optional raw: Option<Element>,
        )>
        #[xml(namespace = "urn:s")]
        <step => Step(attribute n: Option<u8>, #[xml(cdata)] text body: String)>
    }
    let step = |n, body: &str| Job { step: Some(Step::new(n, body.into())), ..Job::default() };
    assert_refused(&Job { tag: Some(String::new()), ..Job::default() }, "/job/@tag", "absent");
    assert_refused(&Job { note: Some(String::new()), ..Job::default() }, "/job/note", "absent");
    assert_refused(&Job { raw: Some(tree("<x>&#13;</x>")), ..Job::default() }, "/job/x", "absent");
    assert_refused(&step(None, ""), "/job/ns1:step", "absent");
    assert_refused(&step(None, " \r"), "/job/ns1:step", "absent");
    written(&step(Some(1), ""));
    written(&Job { tag: Some(" ".into()), note: Some(" ".into()), ..Job::default() });
}

#[test]
fn an_empty_value_unless_the_default_is_empty_too() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, empty = none)]
        <a => Blank(attribute k: String = "", optional c: String = "", required t: BlankText)>
        <t => BlankText(text t: String = String::new())>
        <a => Filled(attribute k: String = "k", optional c: String = "c", required t: FilledText)>
        <t => FilledText(text t: String = "t")>
        <t => MaybeText(text t: Option<String>)>
    }
    let blank = Blank::new(String::new(), String::new(), BlankText::new(String::new()));
    assert_eq!(written(&blank), r#"<a k=""><c/><t/></a>"#);
    let filled =
        |k: &str, c: &str, t: &str| Filled::new(k.into(), c.into(), FilledText::new(t.into()));
    written(&filled("k", "x", " "));
    assert_refused(&filled("", "c", "t"), "/a/@k", "absent");
    assert_refused(&filled("k", "", "t"), "/a/c", "absent");
    assert_refused(&filled("k", "c", ""), "/a/t", "absent");
    assert_eq!(written(&MaybeText::new(None)), "<t/>");
    assert_refused(&MaybeText::new(Some(String::new())), "/t", "absent");
}

#[test]
fn none_where_a_default_would_take_its_place() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <job => Job(
            attribute tries: Option<u8> = Some(3),
            optional limit: Option<u8> = Some(9),
            optional note: Option<u8> = None,
        )>
    }
    written(&Job::new(Some(3), Some(0), None));
    assert_refused(&Job::new(None, Some(0), None), "/job/@tries", "`None`");
    assert_refused(&Job::new(Some(3), None, None), "/job", "`None`");
}

#[test]
fn a_list_outside_its_bounds() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <car => Car(multiple(2..=3) wheel: Vec<u8> in "wheels")>
    }
    written(&Car::new(vec![1, 2]));
    written(&Car::new(vec![1, 2, 3]));
    assert_eq!(
        error_of(&Car::new(vec![])),
        "/car/wheels: cannot be written: there must be at least 2 of <wheel>, but the list has 0"
    );
    assert_refused(&Car::new(vec![1; 4]), "/car/wheels", "at most 3");
}

#[test]
fn an_empty_list_that_has_no_wrapper_to_show_it() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <a => Bare(multiple b: Option<Vec<u8>>, multiple c: Vec<u8> = vec![1])>
        <a => Shared(multiple b: Option<Vec<u8>> in "w", multiple c: Vec<u8> in "w")>
    }
    written(&Bare::new(None, vec![1]));
    assert_refused(&Bare::new(Some(vec![]), vec![1]), "/a", "an empty list of <b>");
    assert_refused(&Bare::new(None, vec![]), "/a", "an empty list of <c>");
    assert_eq!(written(&Shared::new(None, vec![])), "<a/>");
    assert_refused(&Shared::new(None, vec![1]), "/a/w", "would read back as empty");
}

#[test]
fn a_child_that_an_earlier_parameter_would_take() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <trip => Trip(
            optional from: Option<u8> as "stop",
            multiple via: Vec<u8> in "over",
            optional to: Option<u8> as "stop",
        )>
    }
    written(&Trip::new(Some(1), vec![], Some(2)));
    written(&Trip::new(None, vec![3], Some(2)));
    assert_refused(&Trip::new(None, vec![], Some(2)), "/trip", "<stop> would read back as part");
}

#[test]
fn a_wildcard_with_the_name_of_a_parameter() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <env => Env(optional path: Option<String>, multiple rest: Vec<Variable>, optional last: Option<Variable> as "last")>
        <* => Variable(name key: String)>
        <_ => Nameless()>
    }
    let variable = |key: &str| Variable::new(key.into());
    written(&Env::new(None, vec![variable("HOME")], Some(variable("last"))));
    assert_refused(&Env::new(None, vec![variable("path")], None), "/env", "another parameter");
    assert_refused(
        &Env::new(None, vec![], Some(variable("first"))),
        "/env",
        "the element is <last>",
    );
    assert!(error_of(&Nameless::new()).contains("no name"));
}

#[test]
fn runs_of_a_group_that_would_merge_or_vanish() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <log => Log(multiple runs: Vec<Run>)>
        group Run(optional at: Option<u8>, multiple val: Vec<u8> in "vals", optional end: Option<u8>)
    }
    let run = |at, end| Run::new(at, vec![], end);
    written(&Log::new(vec![run(None, Some(1)), run(None, Some(2)), run(Some(3), None)]));
    assert_refused(&Log::new(vec![run(Some(1), None), run(None, Some(2))]), "/log", "another run");
    assert_refused(&Log::new(vec![run(None, None)]), "/log", "holds nothing");
}

#[test]
fn an_optional_group_that_leaves_no_trace() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <dir => Dir(multiple dirs: Vec<Dir>, optional outer: Option<Outer>)>
        group Outer(optional mode: Option<Mode>)
        group Mode(attribute bits: Option<u8>)
    }
    let dir = |dirs, bits| Dir::new(dirs, Some(Outer::new(Some(Mode::new(bits)))));
    written(&dir(vec![dir(vec![], Some(1))], Some(2)));
    assert_refused(&dir(vec![dir(vec![], None)], Some(2)), "/dir/dir", "holds nothing");
}

#[test]
fn other_attributes_that_a_group_would_not_get_back() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <a => Host(attribute id: Option<u8>, optional extra: Option<Extra>)>
        group Extra(attributes rest: BTreeMap<String, String>)
    }
    written(&Host::new(None, None));
    written(&Host::new(Some(1), Some(Extra::new(pairs(&[("k", "v")])))));
    assert_refused(&Host::new(None, Some(Extra::new(BTreeMap::new()))), "/a", "holds nothing");
}

#[test]
fn keys_of_other_attributes_that_would_change() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <a => Tag(attribute id: Option<u8> as "id" | "key", attributes rest: Vec<(String, String)>)>
    }
    let tag =
        |keys: &[&str]| Tag::new(None, keys.iter().map(|&it| (it.into(), "1".into())).collect());
    written(&tag(&[&format!("{{{XML}}}lang"), &format!("{{{XSI}}}nil"), "{urn:x}id", "{a}b}c"]));
    assert_refused(&tag(&["key"]), "/a/@key", "something else takes it");
    assert_refused(&tag(&["k", "k"]), "/a/@k", "twice");
    assert_refused(&tag(&["{}k"]), "/a/@k", "without its `{}`");
    assert_refused(&tag(&["xmlns"]), "/a/@xmlns", "is not an attribute");
    assert_refused(&tag(&["xmlns:p"]), "/a/@xmlns:p", "is not an attribute");
    assert_refused(&tag(&["{http://www.w3.org/2000/xmlns/}p"]), "/a/@p", "reserved");
    let error = xmlbind::to_string(&tag(&["xml:lang"])).unwrap_err();
    assert!(error.diagnostics()[0].help()[0].contains(&format!("`{{{XML}}}lang`")), "{error:?}");
}

#[test]
fn a_nil_attribute_where_reading_heeds_it() {
    bind! {
        #![derive(Debug, Default, PartialEq)]
        #![xml(write)]
        <a => Host(
            optional flag: Option<Flag>,
            optional twice: Option<Option<u8>>,
            multiple item: Vec<Option<Element>> as "item",
            multiple raw: Vec<Element> as "raw",
        )>
        <flag => Flag(attribute nil: bool as "xsi:nil")>
    }
    let nil = |name: &str| Element::new(name).with_attribute("xsi:nil", "1");
    written(&Host { flag: Some(Flag::new(false)), raw: vec![nil("raw")], ..Host::default() });
    let flag = Host { flag: Some(Flag::new(true)), ..Host::default() };
    assert_refused(&flag, "/a/flag/@xsi:nil", "absent");
    assert_refused(&Host { twice: Some(None), ..Host::default() }, "/a/twice", "absent");
    let item = Host { item: vec![None, Some(nil("item"))], ..Host::default() };
    assert_refused(&item, "/a/item[2]/@xsi:nil", "absent");
}

#[test]
fn ids_that_repeat_and_references_that_dangle() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <team => Team(multiple people: Vec<Person>)>
        <person => Person(attribute id: Id<Person>, optional boss: Option<Ref<Person>>)>
    }
    let person = |id: &str, boss: &str| Person::new(Id::new(id), Some(Ref::new(boss)));
    written(&Team::new(vec![person("al", "bo"), person("bo", "al")]));
    let team = Team::new(vec![person("alice", "alise"), person("alice", "alice")]);
    let error = xmlbind::to_string(&team).unwrap_err();
    let errors: Vec<_> = error.diagnostics().iter().map(|it| (it.kind(), it.path())).collect();
    assert_eq!(
        errors,
        [(Kind::Reference, "/team/person[1]/boss"), (Kind::Duplicate, "/team/person[2]/@id")]
    );
    assert!(error.render().contains("did you mean `alice`?"), "{error:?}");
    assert_refused(&Team::new(vec![person("", "")]), "/team/person/@id", "empty");
}

#[test]
fn a_path_counts_the_siblings_of_one_name() {
    let bad = tree("<a><b/><c/><b><c/></b></a>");
    let bad = Element::new("r").with_child(bad.with_child(Element::new("b").with_text("\u{1}")));
    assert_refused(&bad, "/r/a/b[3]", "U+0001");
}
