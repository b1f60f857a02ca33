//! There is no fix for a secret, or for text that the file does not spell.

use xmlbind::{Binder, Element, Invalid, Value, bind};

use super::{App, Mode, assert_fixes, diagnostics, first_fix};

#[test]
fn no_fix_shows_or_changes_a_secret() {
    bind! {
        <db => Db(
            attribute password: Option<f64>,
            #[xml(secret)] attribute pin: Option<Mode>,
            attribute url: Option<String>,
            optional token: Option<String>,
        )>
    }
    let binder = Binder::default();
    for xml in [
        "<db password='1,5'/>",
        "<db pin='fsat'/>",
        "<db password='a&b'/>",
        "<db password=abc/>",
        "<db url='postgres://ada:a&b@host'/>",
        "<db><token>a&nbsp;b</token></db>",
    ] {
        assert_eq!(first_fix::<Db>(&binder, xml), None, "{xml}");
        assert_eq!(binder.fix::<Db>(xml).bytes(), xml.as_bytes());
    }
    let fixed = binder.fix::<Db>("<db url='a&b' pin='c&d'/>");
    assert_eq!(fixed.bytes(), b"<db url='a&amp;b' pin='c&d'/>");
    assert!(!format!("{fixed:?}").contains("c&d"), "{fixed:?}");
    assert_fixes::<Db>(
        true,
        &["<db {pasword|password}='1'/>", "<db><{tokne|token}>a</{tokne|token}></db>"],
    );
}

#[test]
fn redaction_keeps_only_fixes_that_show_no_value() {
    let binder = Binder::builder().redact(true).build();
    for xml in ["<app mode='fsat'/>", "<app min='1,5'/>", "<app name='&nbsp;'/>"] {
        assert_eq!(first_fix::<App>(&binder, xml), None, "{xml}");
    }
    let fixed = binder.fix::<App>("<app nmae='a&b' mode='fsat'/>");
    assert_eq!(fixed.bytes(), b"<app name='a&amp;b' mode='fsat'/>");
    assert!(!format!("{fixed:?}").contains("fsat"), "{fixed:?}");
}

#[test]
fn text_from_a_doctype_has_no_fix() {
    for (subset, root) in [
        ("<!ENTITY e 'fsat'>", "<app mode='&e;'/>"),
        ("<!ENTITY e 'sat'>", "<app mode='f&e;'/>"),
        ("<!ENTITY e '<titel>a</titel>'>", "<app>&e;</app>"),
        ("<!ENTITY e '<server hots=\"a\"/>'>", "<app>&e;</app>"),
        ("<!ENTITY e '<title>a</titel>'>", "<app>&e;</app>"),
        ("<!ENTITY e 'a &#38; b'>", "<app name='&e;'/>"),
        ("<!ATTLIST app nmae CDATA 'a' mode CDATA 'fsat'>", "<app/>"),
    ] {
        let xml = format!("<!DOCTYPE app [{subset}]>{root}");
        assert_eq!(first_fix::<App>(&Binder::default(), &xml), None, "{xml}");
    }
}

#[test]
fn a_migrated_element_has_no_fix() {
    bind! {
        <jobs => Jobs(multiple jobs: Vec<Job>, optional mode: Option<Mode>)>
        #[xml(version = "v", migrations = [unchanged])]
        <job => Job(attribute mode: Option<Mode>, optional title: Option<String>)>
    }
    fn unchanged(element: Element) -> Result<Element, Invalid> {
        Ok(element)
    }
    let xml =
        "<jobs><job mode='fsat'><titel/></job><job v='1' mode='fsat'/><mode>fsat</mode></jobs>";
    let all = diagnostics::<Jobs>(&Binder::default(), xml);
    assert_eq!(
        all.iter().map(|it| it.fix().is_some()).collect::<Vec<_>>(),
        [false, false, true, true]
    );
}

#[test]
fn a_type_that_is_given_part_of_the_text_does_not_fix_the_whole() {
    struct Kilos;
    impl Value for Kilos {
        fn parse(text: &str) -> Result<Self, Invalid> {
            f64::parse(text.trim_end_matches("kg")).map(|_| Self)
        }
    }
    assert_eq!(first_fix::<Kilos>(&Binder::default(), "<a>1,5kg</a>"), None);
}

#[test]
fn a_fix_in_another_document_is_not_applied_to_this_one() {
    struct Outer;
    impl Outer {
        fn new(inner: String) -> Result<Self, Invalid> {
            xmlbind::from_str::<App>(&inner)?;
            Ok(Self)
        }
    }
    bind! { <outer => Outer::new(text inner: String)?> }
    let xml = "<outer><![CDATA[<app nmae='a'/>]]></outer>";
    let fixed = Binder::default().fix::<Outer>(xml);
    assert_eq!(fixed.bytes(), xml.as_bytes());
    let fix = fixed.error().unwrap().diagnostics()[0].fix().unwrap();
    assert_eq!(fix.edits()[0].range(), 5..9);
}
