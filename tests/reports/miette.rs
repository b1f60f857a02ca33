use miette::{Diagnostic, NarratableReportHandler};

use crate::error;
use crate::support::catalog::{Catalog, DIRECTOR, movie};

fn narrated(error: &xmlbind::Error) -> String {
    let mut out = String::new();
    NarratableReportHandler::new().render_report(&mut out, error).unwrap();
    out
}

#[test]
fn lines_and_labels_are_those_of_the_document() {
    let sound = movie(&[DIRECTOR]).repeat(40);
    let invalid = movie(&[DIRECTOR, r#"<release year="soon"/>"#, "<cats/>"]);
    let report = narrated(&error::<Catalog>(&format!("<catalog>\n{sound}{invalid}</catalog>")));
    for line in [
        r#"snippet line 124:   <release year="soon"/>"#,
        "label at line 124, columns 18 to 21",
        "label at line 125, columns 4 to 7: expected <run>, <cast> or </movie>",
        "label at line 122, columns 2 to 6: in this element",
    ] {
        assert!(report.contains(line), "no {line:?} in\n{report}");
    }
    insta::assert_snapshot!(report);
}

#[test]
fn offsets_and_columns_are_those_of_the_file_on_a_long_line() {
    for length in [300, 100_000] {
        let xml = format!("<catalog>\r\n<!--\u{85}{}--><film/></catalog>", "é".repeat(length));
        let error = error::<Catalog>(&xml);
        let label = error.labels().unwrap().next().unwrap();
        assert_eq!((label.offset(), label.len()), (xml.find("film").unwrap(), 4));
        let lines = error.source_code().unwrap().read_span(label.inner(), 1, 1).unwrap();
        assert_eq!((lines.line(), lines.column()), (1, length + 9));
        assert!(lines.data()[label.offset() - lines.span().offset()..].starts_with(b"film"));

        let report = narrated(&error);
        assert!(report.len() < 2000 && !report.contains('\u{85}'), "{report}");
        assert!(length > 300 || report.contains("line 2, columns 310 to 313"), "{report}");
    }
}

#[test]
fn no_label_is_lost_at_the_end_of_the_text() {
    for xml in ["<catalog>", "<catalog>\n", "<catalog>\r\n\r\n", "<catalog>\r  ", "<catalog", ""] {
        let error = error::<Catalog>(xml);
        let report = narrated(&error);
        for label in error.diagnostics()[0].labels() {
            let at = label.span().position().unwrap();
            let place = format!("label at line {}, column", at.line);
            let is_it = |line: &&str| line.contains(&place) && line.ends_with(label.message());
            assert!(report.lines().any(|line| is_it(&line)), "no {label:?} in\n{report}");
        }
    }
}

#[test]
fn each_message_comes_once() {
    let error = error::<Catalog>("<catalog><film/><show/><play/></catalog>");
    let report = narrated(&error);
    assert_eq!(error.related().unwrap().count(), 2);
    for diagnostic in error.diagnostics() {
        assert_eq!(report.matches(diagnostic.message()).count(), 1, "{report}");
    }
}

#[test]
fn one_error() {
    insta::assert_snapshot!(narrated(&error::<Catalog>("<catalog>\n  <film/>\n</catalog>")));
}
