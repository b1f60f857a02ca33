//! Modules from DTDs.

use xmlbind::{Binder, Kind};
use xmlbind_generator::Generator;

use crate::articles::{self, Root, State, TitleContent};
use crate::documents::copied;
use crate::{folder_of, generate};

const ARTICLES: &str = r#"<Articles xmlns="urn:example:articles" xmlns:l="urn:example:links">
  <Article id="a1" cites="a2" l:href="x"><Title>On <i>moss</i></Title><Team/><Author>Ada</Author></Article>
  <Article id="a2" state="in-press"><Title/><Extra>see <Team/></Extra></Article>
</Articles>"#;

#[test]
fn entities_sections_and_files_give_one_model() {
    let (root, written) = copied::<Root>(ARTICLES);
    let [first, second] = root.article() else { panic!("{root:?}") };
    assert!(matches!(first.title().content(), [TitleContent::Text(_), TitleContent::I(_)]));
    assert_eq!((first.state(), second.state()), (State::New, State::InPress));
    assert!(first < second);
    assert!(
        written.starts_with(
            r#"<Articles xmlns="urn:example:articles" xmlns:link="urn:example:links">"#
        ),
        "{written}"
    );
}

#[test]
fn what_the_dtd_forbids_is_an_error() {
    for (right, wrong, kind) in [
        ("in-press", "lost", Kind::InvalidValue),
        ("state=", "version='2' state=", Kind::InvalidValue),
        (r#"id="a2""#, r#"id="a1""#, Kind::Duplicate),
        (r#" id="a1""#, "", Kind::MissingAttribute),
        ("<Title/>", "", Kind::MissingElement),
        ("see <Team/>", "<Other/>", Kind::UnexpectedElement),
    ] {
        let error = xmlbind::from_str::<Root>(&ARTICLES.replace(right, wrong)).unwrap_err();
        assert_eq!(error.diagnostics()[0].kind(), kind, "{error:?}");
    }
}

#[test]
fn a_document_may_rely_on_the_entities_and_namespaces_of_the_dtd() {
    let xml =
        r#"<Articles><Article id="a" link:href="x"><Title>&dash;</Title></Article></Articles>"#;
    let loaded = Binder::builder().dtd(articles::DTD).build().load_str::<Root>(xml).unwrap();
    assert_eq!(loaded.value().article()[0].title().content(), [TitleContent::Text("—".into())]);
}

#[test]
fn each_attribute_keeps_its_prefix_and_its_value() {
    let xml = "<Team xmlns='urn:example:articles' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' \
               xmlns:o='urn:example:org' xsi:nil='true' xsi:type='o:Lab' xml:lang='nl' lang='c' o:unit='7'/>";
    let (team, written) = copied::<articles::Team>(xml);
    assert_eq!((team.xml_lang(), team.lang()), (Some("nl"), Some("c")));
    for part in [r#"xsi:nil="true""#, r#"xsi:type="o:Lab""#, r#"xmlns:o="urn:example:org""#] {
        assert!(written.contains(part), "{written}");
    }
    let (_, written) = copied::<articles::Team>(&xml.replace("xsi:type='o:Lab'", ""));
    assert!(written.contains(r#"xml-org:unit="7""#), "{written}");
}

#[test]
fn a_note_tells_how_to_write_the_namespaces_of_the_dtd() {
    let module = |attributes: &str| {
        let dtd =
            format!("<!ELEMENT r (p:a, b)> <!ELEMENT p:a EMPTY> <!ELEMENT b EMPTY> {attributes}");
        let folder = folder_of(&[("a.dtd", &dtd)]);
        Generator::new([folder.path().join("a.dtd")]).root("r").generate().unwrap()
    };
    let both =
        module("<!ATTLIST r xmlns CDATA 'urn:r' xmlns:p CDATA 'urn:p' xmlns:r CDATA 'urn:r'>");
    assert!(both.notes().is_empty(), "{:?}", both.notes());
    assert!(both.code().contains(r#"#![xml(namespace = "urn:r")]"#), "{}", both.code());
    for (attributes, words) in [
        ("<!ATTLIST p:a xmlns:p CDATA 'urn:p'>", "`xmlns:p` is written on the root"),
        (
            "<!ATTLIST r xmlns:p CDATA 'urn:p'> <!ATTLIST b xmlns CDATA 'urn:b'>",
            r#"default_namespaces(true).prefix("p", "urn:p")`"#,
        ),
    ] {
        let generated = module(attributes);
        assert!(
            matches!(generated.notes(), [only] if only.contains(words)),
            "{}",
            generated.code()
        );
    }
}

#[test]
fn a_dtd_is_known_by_its_content() {
    let generated = generate(&[("model.txt", "<!-- Old -->\n<!ELEMENT a (#PCDATA)>")]).unwrap();
    assert!(generated.code().contains("A(String)"), "{}", generated.code());
}

#[test]
fn an_error_is_reported_in_its_own_file() {
    let main = "<!ENTITY % part SYSTEM 'sub/part.mod'> %part; <!ELEMENT a (b)>";
    let deep = format!("<!ELEMENT b {}a{}>", "(".repeat(300), ")".repeat(300));
    let double = |it: u8| format!("<!ENTITY % e{} '%e{it};%e{it};'>", it + 1);
    let growing =
        format!("<!ENTITY % e0 '{}'>", "x".repeat(4000)) + &(0..40).map(double).collect::<String>();
    for (part, kind) in [
        ("<!ELEMENT b (a | a, a)>", Kind::Syntax),
        ("%part;", Kind::Syntax),
        ("%unknown;", Kind::Syntax),
        ("<!ELEMENT b", Kind::Syntax),
        ("<!ENTITY % far SYSTEM 'https://example.org/far.mod'> %far;", Kind::Io),
        (&deep, Kind::Limit),
        (&growing, Kind::Limit),
    ] {
        let error =
            generate(&[("a.dtd", main), ("sub/part.mod", &format!("\r\n{part}"))]).unwrap_err();
        let first = &error.diagnostics()[0];
        assert_eq!(
            (first.kind(), first.position().map(|it| it.line)),
            (kind, Some(2)),
            "{error:?}"
        );
        assert!(first.file().ends_with("part.mod"), "{error:?}");
    }
}

#[test]
fn what_does_no_harm_is_a_warning() {
    for (declarations, words) in [
        ("<!ENTITY % signs SYSTEM 'signs.ent'> %signs;", "`signs.ent` is no local file"),
        ("<!ELEMENT a ANY>", "<a> is declared again"),
        ("<!ELEMENT b (c?)>", "<c> is not declared"),
        ("<!ATTLIST a b (x | y) 'z'>", "the default `z`"),
        ("<!ATTLIST a xmlns:p CDATA #IMPLIED p:b CDATA #IMPLIED>", "`xmlns:p` has no default"),
        ("<!ATTLIST a xmlns CDATA #REQUIRED>", "`xmlns` has no default"),
    ] {
        let generated =
            generate(&[("a.dtd", &format!("<!ELEMENT a EMPTY> {declarations}"))]).unwrap();
        assert!(
            matches!(generated.warnings(), [only] if only.message().contains(words)),
            "{:?}",
            generated.warnings()
        );
    }
}
