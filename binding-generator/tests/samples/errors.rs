//! Samples that give no module.

use xmlbind_generator::Generator;

use crate::generate;

#[test]
fn an_ill_formed_sample_is_reported_at_its_place() {
    let long = format!("<a>\n{}<b></c></a>", "<b>1</b>\n".repeat(50_000));
    let report = generate(&["<a/>", &long]).unwrap_err().render();
    assert!(report.contains("1.xml:50002:") && report.contains("<b></c></a>"), "{report}");
}

#[test]
fn a_sample_must_be_one_whole_document() {
    for sample in ["", "<a>", "<a/><a/>", "<a>&unknown;</a>", "<p:a/>", "{}"] {
        let error = generate(&[sample]).unwrap_err();
        assert!(error.diagnostics()[0].position().is_some(), "{error}");
    }
}

#[test]
fn the_kinds_of_element_are_limited() {
    let leaves: String = (0..150).map(|it| format!("<leaf{it}/>")).collect();
    let branches: String = (0..150).map(|it| format!("<b{it}>{leaves}</b{it}>")).collect();
    let error = generate(&[format!("<a>{branches}</a>")]).unwrap_err();
    assert!(error.to_string().ends_with("there are over 20000 kinds of element"), "{error}");
}

#[test]
fn namespaces_and_types_of_one_name_are_limited() {
    let in_parents = |item: fn(usize) -> String| {
        let parent = |outer: usize| {
            let inner = |it: usize| format!("<p{it}>{}</p{it}>", item(it));
            format!(
                "<g{outer}>{}</g{outer}>",
                (outer * 100..outer * 100 + 100).map(inner).collect::<String>()
            )
        };
        generate(&[format!("<a>{}</a>", (0..11).map(parent).collect::<String>())])
            .unwrap_err()
            .to_string()
    };
    assert!(in_parents(|it| format!("<item xmlns='urn:{it}'/>")).ends_with("over 1000 namespaces"));
    assert!(
        in_parents(|it| format!("<item a{it}=''/>"))
            .ends_with("over 256 types of element called <item>")
    );
}

#[test]
fn a_root_cannot_be_named() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/cases/content/tree.xml");
    let error = Generator::new([sample]).root("node").generate().unwrap_err();
    assert_eq!(error.to_string(), "a root or a catalog can be named only for a schema");
}
