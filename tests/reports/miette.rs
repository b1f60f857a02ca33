use miette::NarratableReportHandler;

use crate::catalog::{Catalog, DIRECTOR, movie};
use crate::error;

fn narrated(error: &xmlbind::Error) -> String {
    let mut out = String::new();
    NarratableReportHandler::new().render_report(&mut out, error).unwrap();
    out
}

#[test]
fn lines_and_labels_are_those_of_the_document() {
    let sound = movie(&[DIRECTOR]).repeat(40);
    let faulty = movie(&[DIRECTOR, r#"<release year="soon"/>"#, "<cats/>"]);
    let report = narrated(&error::<Catalog>(&format!("<catalog>\n{sound}{faulty}</catalog>")));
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
fn one_mistake() {
    insta::assert_snapshot!(narrated(&error::<Catalog>("<catalog>\n  <film/>\n</catalog>")));
}
