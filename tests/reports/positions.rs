//! Where each sort of diagnostic points, and its path.

use xmlbind::Kind::{Constructor, InvalidValue, MissingAttribute, MissingElement};
use xmlbind::Kind::{UnexpectedElement, UnexpectedText, UnknownAttribute};
use xmlbind::{Position, bind};

use crate::error;
use crate::support::binding::{assert_also_marks, refused};
use crate::support::catalog::{Catalog, DIRECTOR, Director, Release, Run, movie};

bind! {
    #![derive(Debug, PartialEq)]

    <a => A(attribute n: Option<u8>, required b: u8, optional c: Option<u8>)>
    #[xml(namespace = "urn:x")]
    <a => Spaced(required b: u8)>
}

#[test]
fn an_element_is_marked_at_its_name() {
    refused::<A>("<a><b>1</b> <^z/></a>", &[UnexpectedElement]);
    refused::<Run>("  <^run from='2' to='1'/>", &[Constructor]);
    refused::<Release>("<?xml version='1.0'?><^release/>", &[MissingAttribute]);
    refused::<Spaced>("<x:a xmlns:x='urn:x'><^x:z/></x:a>", &[UnexpectedElement]);
}

#[test]
fn an_unknown_attribute_is_marked_at_its_name() {
    refused::<Director>(
        "<director name='n'\n   ^age = '7' xmlns:x='urn:x' ^x:y=''/>",
        &[UnknownAttribute; 2],
    );
    refused::<Director>("<director  ^Name='n'/>", &[UnknownAttribute]);
}

#[test]
fn a_value_is_marked_past_the_white_space_that_is_trimmed() {
    refused::<A>("<a n = '  ^x '><b>\n\t^y </b></a>", &[InvalidValue; 2]);
    refused::<A>("<a n='&#32;\r\n^x'><b> <!--c--> <![CDATA[ ^y]]></b></a>", &[InvalidValue; 2]);
    refused::<A>("<a><b> ^&lt;</b></a>", &[InvalidValue]);
}

#[test]
fn an_empty_value_is_marked_inside_its_quotes_or_at_its_element() {
    refused::<A>("<a n='^'><^b/><^c></c></a>", &[InvalidValue; 3]);
    refused::<A>("<a><^b>\n </b></a>", &[InvalidValue]);
}

#[test]
fn stray_text_is_marked_past_the_white_space_that_is_ignored() {
    refused::<A>("<a>\n  <!--c-->\n  ^x y<b>1</b> <![CDATA[ ^z]]></a>", &[UnexpectedText; 2]);
}

#[test]
fn a_missing_child_is_marked_at_what_stands_in_its_place() {
    refused::<A>("<a><^c>1</c></a>", &[MissingElement]);
    refused::<A>("<a>\n</^a >", &[MissingElement]);
    refused::<A>("<a></^a>", &[MissingElement]);
    refused::<A>("<^a n='1'/>", &[MissingElement]);
}

#[test]
fn a_required_child_that_comes_too_late_has_a_second_label() {
    let error = refused::<A>("<a><^c>1</c><b>1</b></a>", &[UnexpectedElement]);
    assert_also_marks(&error, "<a><c>1</c><^b>1</b></a>");
}

#[test]
fn a_column_counts_characters_and_no_byte_order_mark() {
    refused::<A>("\u{feff}<!--é東😀\t--><a><b>^x</b></a>", &[InvalidValue]);
}

#[test]
fn each_sort_of_line_end_ends_one_line() {
    let error = refused::<A>("<a>\n\r\n\r\r\n<b>^x</b></a>", &[InvalidValue]);
    assert_eq!(error.diagnostics()[0].position(), Some(Position { line: 5, column: 4 }));
    refused::<A>("<!--\u{85}\u{2028}--><a><b>^x</b></a>", &[InvalidValue]);
}

#[test]
fn places_after_an_entity_that_holds_markup_are_those_of_the_file() {
    refused::<A>("<!DOCTYPE a [<!ENTITY e '<b>\n1</b>'>]>\n<a>&e;<c>^x</c></a>", &[InvalidValue]);
}

#[test]
fn a_path_has_an_index_where_there_are_namesakes() {
    let second =
        movie(&[DIRECTOR, r#"<release year="x"/>"#, "<cast/>", "<cast><b/></cast>", "stray"]);
    let error = error::<Catalog>(&format!(
        "<catalog>{}{second}{}</catalog>",
        movie(&["<director/>"]),
        movie(&[])
    ));
    let paths: Vec<&str> = error.diagnostics().iter().map(xmlbind::Diagnostic::path).collect();
    let wanted = [
        "/catalog/movie[1]/director",
        "/catalog/movie[2]/release/@year",
        "/catalog/movie[2]/cast[2]/b",
        "/catalog/movie[2]",
        "/catalog/movie[3]",
    ];
    assert_eq!(paths, wanted);
}
