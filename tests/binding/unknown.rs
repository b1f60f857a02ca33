//! What appears in a document beside what is declared.

use xmlbind::{Binder, Kind, bind};

use crate::support::binding::{assert_also_marks, assert_says, bound, load_with, refused, warned};

bind! {
    #![derive(Debug, PartialEq)]
    #[xml(unknown_elements = skip)]
    <s => Skipping(text value: String)>
    <s => Whole(#[xml(inner_text)] text value: String)>
    #[xml(inner_text)]
    <page => Page(required title: String, required size: u8)>
    <a => Language(required lang: String)>
    #[xml(unknown_attributes = warn)]
    <a => Long(required a_very_long_name_one: String)>
    #[xml(unknown_elements = skip)]
    <a => Pair(required first: u8, required second: u8)>
}

#[test]
fn inner_text_takes_what_skip_leaves_out() {
    let xml = "<s>Do <b class='x'>n<i>o</i>t</b><br/> delete</s>";
    assert_eq!(bound::<Skipping>(xml).value(), "Do  delete");
    assert_eq!(bound::<Whole>(xml).value(), "Do not delete");
    let xml = "<page><title><b>A</b> &amp; B</title><size> <n>1</n>2</size></page>";
    assert_eq!(bound::<Page>(xml), Page::new("A & B".to_owned(), 12));
}

#[test]
fn joined_text_is_bound_by_the_limit_on_length() {
    let binder = |parser| Binder::builder().parser(parser).max_length(8).build();
    let error = load_with::<Whole>(binder, "<s>12345<b>6789</b></s>").unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Limit);
}

#[test]
fn a_standard_attribute_is_no_misplaced_child() {
    assert_eq!(bound::<Language>(r#"<a xml:lang="en"><lang>x</lang></a>"#).lang(), "x");
}

#[test]
fn an_attribute_is_compared_with_a_child_by_its_whole_name() {
    let xml = r#"<a ^a_very_long_name_two="x"><a_very_long_name_one/></a>"#;
    warned::<Long>(xml, &[Kind::UnknownAttribute]);
    let error = refused::<Long>(r#"<^a a_very_long_name_two="x"/>"#, &[Kind::MissingElement]);
    assert!(!error.render().contains("write it as a child"), "{error:?}");
}

#[test]
fn a_missing_child_points_at_what_was_skipped_in_its_place() {
    let error =
        refused::<Pair>("<a><x/><first>1</first><two>2</two></^a>", &[Kind::MissingElement]);
    assert_says(&error, &["<two> is in its place"]);
    assert_also_marks(&error, "<^a>");
    assert_eq!(error.diagnostics()[0].labels()[2].span().range(), Some(24..27));
}
