//! Errors in the order of children that lie close together, or come in great numbers.

use xmlbind::Kind::{self, MissingElement, UnexpectedElement};
use xmlbind::{Binder, bind};

use crate::support::binding::{Model, assert_also_marks, load_with, refused};

bind! {
    #![derive(Debug, PartialEq)]

    <r => Steps(required a: String, required b: String, optional c: Option<String>, multiple d: Vec<String>, required e: String)>
    group Triple(required a: String, required b: String, required c: String)
    <r => Triples(multiple runs: Vec<Triple>)>
    #[xml(order = any)]
    <r => Loose(required alpha: String, required beta: String, required gamma: String)>
    #[xml(unknown_elements = warn)]
    <r => Strict(required alpha: String)>
}

/// `"a ^b"` is `<r><a/><^b/></r>`, and a `^` alone marks the end tag.
fn document(children: &str) -> String {
    let tags: String = children
        .split(' ')
        .filter(|name| *name != "^")
        .map(|name| format!("<{name}/>\n"))
        .collect();
    format!("<r>{tags}</{}r>", if children.ends_with('^') { "^" } else { "" })
}

#[track_caller]
fn check<T: Model>(children: &str, kinds: &[Kind]) -> xmlbind::Error {
    refused::<T>(&document(children), kinds)
}

#[test]
fn a_child_that_comes_far_too_early_is_one_error() {
    let error = check::<Steps>("^e a b c d", &[UnexpectedElement]);
    assert_also_marks(&error, &document("e ^a b c d"));
    check::<Steps>("^d d d a b c e", &[UnexpectedElement]);
}

#[test]
fn a_child_that_comes_far_too_late_is_one_error() {
    check::<Steps>("^b c d d e a", &[UnexpectedElement]);
    check::<Steps>("a b d d e ^c", &[UnexpectedElement]);
}

#[test]
fn each_missing_child_is_an_error() {
    check::<Steps>("^^c ^", &[MissingElement; 3]);
    check::<Loose>("beta ^gamma_ray ^", &[UnexpectedElement, MissingElement]);
}

#[test]
fn errors_among_the_children_of_one_element_are_told_apart() {
    check::<Steps>(
        "^b ^b d ^c ^zzz e",
        &[MissingElement, UnexpectedElement, UnexpectedElement, UnexpectedElement],
    );
    check::<Steps>("^b a c ^c ^", &[UnexpectedElement, UnexpectedElement, MissingElement]);
    check::<Loose>("^Gamma ^alhpa ^", &[UnexpectedElement, UnexpectedElement, MissingElement]);
}

#[test]
fn a_typo_for_one_child_does_not_excuse_the_lack_of_another() {
    check::<Steps>("a ^C ^e", &[UnexpectedElement, MissingElement]);
}

#[test]
fn a_repeated_child_does_not_begin_a_run() {
    check::<Triples>("a b ^b c a b c", &[UnexpectedElement]);
}

#[test]
fn errors_in_different_runs_are_not_taken_for_one() {
    check::<Triples>("a ^c a b c a b c a b ^b c", &[MissingElement, UnexpectedElement]);
}

#[test]
fn a_denied_warning_about_a_misspelling_is_the_only_error() {
    let binder = |parser| Binder::builder().parser(parser).deny_warnings(true).build();
    let error = load_with::<Strict>(binder, &document("alhpa")).unwrap_err();
    assert_eq!(
        error.diagnostics().iter().map(xmlbind::Diagnostic::kind).collect::<Vec<_>>(),
        [UnexpectedElement]
    );
}

#[test]
fn a_lack_is_reported_although_the_file_breaks_off_later() {
    refused::<Steps>("<r><^b/><c></^x></r>", &[MissingElement, Kind::Syntax]);
}

#[test]
fn a_hundred_errors_in_one_element_are_each_reported() {
    let marked = document(&["a ^c a b c a b ^b c a b c ^b a c a b c a ^B c a b c"; 25].join(" "));
    let xml = marked.replace('^', "");
    let binder = |limit| move |parser| Binder::builder().parser(parser).max_errors(limit).build();
    for (limit, count) in [(usize::MAX, 100), (100, 100), (99, 99), (3, 3)] {
        let error = load_with::<Triples>(binder(limit), &xml).unwrap_err();
        let places: Vec<_> =
            error.diagnostics().iter().filter_map(xmlbind::Diagnostic::position).collect();
        assert_eq!(places, crate::support::binding::marks(&marked)[..count]);
        assert_eq!(error.is_cut_short(), count < 100);
    }
}
