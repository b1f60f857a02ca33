//! How a program gets at an error, and passes it on.

use std::error::Error as _;
use std::io;

use xmlbind::{Binder, Error, Kind, Position, Spanned, bind};

use crate::support::binding::{bound, load_with};
use crate::support::catalog::{DIRECTOR, Movie, movie};
use crate::{assert_report, error};

bind! {
    #![derive(Debug, PartialEq)]

    #[xml(unknown_attributes = warn)]
    <server => Server(attribute host: String, required port: Spanned<u16>)>
}

const TWO_ERRORS: &str = "<server>\n  <port>http</port>\n</server>";
const TWO_LINES: &str = "test.xml:1:2: missing attribute `host` on <server>\n\
    test.xml:2:9: invalid value `http` for <port>: expected a whole number from 0 to 65535";

#[test]
fn an_error_is_one_word_that_can_cross_threads() {
    fn size<T: std::error::Error + Send + Sync + 'static>() -> usize {
        size_of::<Option<T>>()
    }
    assert_eq!(size::<Error>(), size_of::<usize>());
}

#[test]
fn display_gives_a_line_for_each_and_debug_the_report() {
    let error = error::<Server>(TWO_ERRORS);
    assert_eq!(error.to_string(), TWO_LINES);
    assert_eq!(format!("{error:?}").trim(), error.render().trim());
}

#[test]
fn a_boxed_error_keeps_its_report() {
    fn run() -> Result<Server, Box<dyn std::error::Error + Send + Sync>> {
        Err(error::<Server>(TWO_ERRORS))?
    }
    // This is how the runtime prints the error of `main`.
    insta::assert_snapshot!(format!("Error: {:?}", run().unwrap_err()));
}

#[test]
fn anyhow_shows_each_error_once_and_gives_the_error_back() {
    let error = anyhow::Error::from(error::<Server>(TWO_ERRORS)).context("cannot start");
    assert_eq!(format!("{error:#}"), format!("cannot start: {TWO_LINES}"));
    assert_eq!(error.downcast_ref::<Error>().map(|it| it.diagnostics().len()), Some(2));
}

#[test]
fn a_file_that_does_not_open_has_no_place_but_a_cause() {
    let folder = tempfile::tempdir().unwrap();
    let error = xmlbind::from_path::<Server>(folder.path().join("absent.xml")).unwrap_err();
    let [diagnostic] = error.diagnostics() else { panic!("{error:?}") };
    assert_eq!((diagnostic.kind(), diagnostic.position()), (Kind::Io, None));
    assert!(error.render().contains("absent.xml"), "{error:?}");
    let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
    assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::NotFound));
}

#[test]
fn an_error_of_the_caller() {
    let xml = "<server host=\"example.com\">\n  <port> 8080 </port>\n</server>";
    let binder = Binder::builder().name("server.xml").build();
    let [error, from_reader] = [binder.load_str::<Server>(xml), binder.load_reader(xml.as_bytes())]
        .map(|loaded| {
            let loaded = loaded.unwrap();
            loaded.error_at(loaded.value().port().span(), "port in use")
        });
    assert_eq!(error.render(), from_reader.render());
    assert_report!(error);
}

#[test]
fn labels_give_an_editor_its_ranges() {
    let xml = movie(&[DIRECTOR, "<cäst/>"]);
    let error = error::<Movie>(&xml);
    let labels = error.diagnostics()[0].labels();
    let marked: Vec<&str> =
        labels.iter().map(|label| &xml[label.span().range().unwrap()]).collect();
    assert_eq!(marked, ["cäst", "movie"]);
    assert_eq!(labels[0].end(), Some(Position { line: 3, column: 8 }));
}

#[test]
fn the_diagnostics_of_an_error_hold_no_warnings_unless_they_are_denied() {
    let xml = "<server host='h' colour='red'><port>x</port></server>";
    let kinds = |error: Error| {
        error.diagnostics().iter().map(|it| (it.kind(), it.is_warning())).collect::<Vec<_>>()
    };
    assert_eq!(kinds(error::<Server>(xml)), [(Kind::InvalidValue, false)]);
    let binder = |parser| Binder::builder().parser(parser).deny_warnings(true).build();
    let denied = load_with::<Server>(binder, xml).unwrap_err();
    assert_eq!(kinds(denied), [(Kind::UnknownAttribute, false), (Kind::InvalidValue, false)]);
    assert_eq!(**bound::<Server>("<server host='h'><port>1</port></server>").port(), 1);
}
