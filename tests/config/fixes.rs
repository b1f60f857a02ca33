//! A fix is in the file that spells the error, and never in the place of a variable.

use std::fs;

use xmlbind::{Binder, Diagnostic, bind};

bind! {
    #![derive(Debug)]
    #![xml(describe)]

    <app => App(attribute mode: Option<Mode>, optional title: Option<String>, multiple jobs: Vec<Job>)>
    <job => Job(attribute mode: Mode)>
    enum Mode { Fast as "fast", Safe as "safe" }
}

/// The file of `diagnostic`, and what its fix replaces in `text`.
fn replaced<'a>(diagnostic: &'a Diagnostic, text: &'a str) -> (&'a str, Vec<&'a str>) {
    let edits = diagnostic.fix().unwrap().edits().iter();
    (diagnostic.file(), edits.map(|edit| &text[edit.range()]).collect())
}

#[test]
fn only_what_is_spelt_beside_variables_is_fixed() {
    let binder = Binder::builder().variables(|_: &str| Some("fsat".to_owned())).build();
    let kept = "<job mode='${A}'/><job mode='${A:-fsat}'/></app>";
    let fixed = binder.fix::<App>(format!("<app mode='Safe'><titel>${{A}}</titel>{kept}"));
    let expected = format!("<app mode='safe'><title>${{A}}</title>{kept}");
    assert_eq!(str::from_utf8(fixed.bytes()).unwrap(), expected);
    let left = fixed.error().unwrap().diagnostics();
    assert_eq!(left.iter().map(Diagnostic::fix).collect::<Vec<_>>(), [None, None]);
}

#[test]
fn each_layer_has_its_own_fixes_and_a_setting_has_none() {
    let first = "<app><titel>a</titel></app>";
    let second = "<app>\n<job mode='fsat'/></app>";
    let layers = Binder::default().layers().text("a.xml", first).text("b.xml", second);
    let error = layers.set("@mode", "fsat").load::<App>().unwrap_err();
    let [in_first, in_second, in_setting] = error.diagnostics() else { panic!("{error:?}") };
    assert_eq!(replaced(in_first, first), ("a.xml", vec!["titel", "titel"]));
    assert_eq!(replaced(in_second, second), ("b.xml", vec!["fsat"]));
    assert_eq!(in_setting.fix(), None);
}

#[test]
fn an_include_is_fixed_but_not_the_file_that_it_names() {
    let folder = tempfile::tempdir().unwrap();
    let included = "<job mode='fsat'/>";
    fs::write(folder.path().join("job.xml"), included).unwrap();
    let xml = |element: &str, attribute: &str| {
        format!(
            "<app xmlns:xi='http://www.w3.org/2001/XInclude'><xi:{element} {attribute}='job.xml'/></app>"
        )
    };
    let fixed =
        Binder::builder().includes_within(folder.path()).build().fix::<App>(xml("inclde", "herf"));
    assert_eq!(str::from_utf8(fixed.bytes()).unwrap(), xml("include", "href"));
    let (file, words) = replaced(&fixed.error().unwrap().diagnostics()[0], included);
    assert!(file.ends_with("job.xml"), "{file}");
    assert_eq!(words, ["fsat"]);
}
