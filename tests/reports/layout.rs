//! Reports stay readable and safe, whatever the document looks like.

use xmlbind::{Binder, Element, Error, Position, bind};

use crate::support::binding::load_with;
use crate::support::catalog::{Catalog, DIRECTOR, Movie, movie};
use crate::{assert_report, error};

bind! {
    #![derive(Debug, PartialEq)]

    <log => Log(multiple note: Vec<String>, multiple n: Vec<u8>)>
}

#[test]
fn several_errors() {
    let first = movie(&[DIRECTOR, r#"<relase year="1979"/>"#]);
    let second = movie(&["<cast>Weaver</cast>"]).replace("\"1\"", "\"two\"");
    assert_report!(error::<Catalog>(&format!("<catalog>\n{first}{second}</catalog>")));
}

#[test]
fn cut_short() {
    let binder = |parser| Binder::builder().parser(parser).max_errors(2).build();
    let error =
        load_with::<Log>(binder, "<log>\n<n>a</n>\n<n>b</n>\n<n>c</n>\n</log>").unwrap_err();
    assert!(error.is_cut_short());
    assert_report!(error);
}

#[test]
fn a_report_that_just_reaches_the_limit_is_whole() {
    let binder = |parser| Binder::builder().parser(parser).max_errors(2).build();
    let error = load_with::<Log>(binder, "<log><n>a</n><n>b</n><n>3</n></log>").unwrap_err();
    assert_eq!((error.diagnostics().len(), error.is_cut_short()), (2, false));
}

#[test]
fn one_line_of_fifty_megabytes() {
    let notes = format!("<note>{}</note>", "words ".repeat(20_000)).repeat(420);
    let xml = format!("<log>{notes}<n>1</n><n>many</n>{}</log>", "<n>2</n>".repeat(50));
    assert!(xml.len() > 50_000_000);
    let error = xmlbind::from_str::<Log>(&xml).unwrap_err();
    let column = xml.rfind("many").unwrap() + 1;
    assert_eq!(error.diagnostics()[0].position(), Some(Position { line: 1, column }));
    assert_report!(error);
}

#[test]
fn several_labels_on_one_long_line() {
    let title = "very ".repeat(60);
    let xml = format!(
        r#"<movie id="1" title="{title}"><cast>{title}</cast>{DIRECTOR}<cast>{title}</cast></movie>"#
    );
    assert_report!(error::<Movie>(&xml));
}

#[test]
fn labels_many_lines_apart() {
    let notes = "  <note/>\n".repeat(1200);
    assert_report!(error::<Log>(&format!("<log>\n{notes}  <total/>\n</log>")));
}

#[test]
fn a_long_value_of_several_lines() {
    let words = format!("{}\n", "number ".repeat(30)).repeat(3);
    assert_report!(error::<Log>(&format!("<log><n>{words}</n></log>")));
}

#[test]
fn tabs_and_wide_characters() {
    let xml = format!("\t<movie\ttitle=\"東京物語 😀 e\u{301}\"\tid=\"三\">{DIRECTOR}</movie>");
    assert_report!(error::<Movie>(&xml));
}

#[test]
fn a_record_of_a_stream() {
    let movies = movie(&[DIRECTOR]).repeat(3000);
    let xml =
        format!("<catalog>\n{movies}{}</catalog>", movie(&[DIRECTOR, r#"<release year="soon"/>"#]));
    let errors: Vec<Error> =
        xmlbind::stream::<Movie>(xml.as_bytes(), "catalog").filter_map(Result::err).collect();
    let [error] = &errors[..] else { panic!("{errors:?}") };
    assert_eq!(
        error.render(),
        xmlbind::from_reader::<Catalog>(xml.as_bytes()).unwrap_err().render()
    );
    assert_report!(error);
}

#[test]
fn a_stream_that_is_cut_short() {
    let xml = format!("<catalog>\n{}", movie(&[DIRECTOR]).repeat(3000));
    assert_report!(
        xmlbind::stream::<Movie>(xml.as_bytes(), "catalog").last().unwrap().unwrap_err()
    );
}

#[test]
fn control_characters() {
    assert_report!(error::<Log>("<log><n>\u{202e}1\u{9b}31m\u{7f}</n>\u{1b}[2J</log>"));
}

const UNSAFE: [char; 12] = [
    '\0', '\u{7}', '\u{8}', '\u{1b}', '\u{7f}', '\u{85}', '\u{9b}', '\u{61c}', '\u{200f}',
    '\u{2028}', '\u{202e}', '\u{2066}',
];

fn everything_shown(error: &Error) -> String {
    let mut shown = format!("{error}{error:?}");
    for diagnostic in error.diagnostics() {
        shown.extend([diagnostic.message(), diagnostic.path(), diagnostic.file()]);
        shown.extend(diagnostic.labels().iter().map(xmlbind::Label::message));
        shown.extend(diagnostic.help().iter().map(String::as_str));
    }
    shown
}

#[test]
fn no_control_character_reaches_the_terminal() {
    for c in UNSAFE {
        let binder = Binder::builder().name(format!("a{c}.xml")).deny_warnings(true).build();
        for xml in [
            format!("<log><n>{c}</n></log>"),
            format!("<log><n>&#{};</n></log>", u32::from(c)),
            format!("<log>\n<!--{c}-->\n<x/></log>"),
            format!("<log><n a{c}='1'>1</n></log>"),
            format!("<log><x{c}/></log>"),
            format!("<log xmlns='urn:{c}'/>"),
            format!("<log>{c}</log>"),
        ] {
            let shown = everything_shown(&binder.load_str::<Log>(&xml).unwrap_err());
            assert!(!shown.contains(c), "{shown:?}");
        }
    }
}

#[test]
fn no_control_character_of_a_path_reaches_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let error =
        xmlbind::from_path::<Element>(folder.path().join("a\u{1b}[2J\u{202e}.xml")).unwrap_err();
    assert!(!everything_shown(&error).contains(UNSAFE), "{error:?}");
}

#[test]
fn each_diagnostic_is_one_line_of_display() {
    let error = error::<Log>("<log><n>1&#13;\n2</n><n>3\t4</n></log>");
    assert_eq!(error.to_string().split(['\n', '\r']).count(), 2, "{error}");
}
