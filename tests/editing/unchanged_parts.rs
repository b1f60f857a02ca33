//! What does not change is not written, and what is new is written without its defaults.

use xmlbind::bind;

use crate::support::editing::{assert_refused, changed};

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write, order = any, unknown_elements = skip)]

    <page => Page(attribute n: u8, attribute size: Option<Number>, optional p: Option<Paragraph>, optional digits: Option<Digits>)>
    enum Number { Whole(u32), Real(f64) }
    <p => Paragraph(multiple parts: Vec<Piece>)>
    choice Piece { text Words(String), Bold(String) as "b" }
    #[xml(digits = 3)]
    value Digits(u16)

    <job => Job(
        attribute n: u8,
        #[xml(obsolete = "gone")] attribute retry: Option<bool>,
        #[xml(obsolete = "gone")] optional wait: Option<u8> in "old",
        #[xml(obsolete = "gone")] multiple hook: Vec<String>,
        #[xml(obsolete = "gone")] optional level: u8 = 1,
    )>

    <pool => Pool(multiple hosts: Vec<Host>, multiple tag: Option<Vec<String>> in "tags" = None)>
    <host => Host(attribute name: String, attribute port: u16 = 80, optional tries: u8 = 3, optional wait: u8 in "timing" = 1)>
}

#[test]
fn a_part_that_could_not_be_written_is_no_obstacle() {
    for xml in ["<page n='1' size='1.0'/>", "<page n='1'><p>see <a>x</a> here</p></page>"] {
        assert_eq!(changed(xml, |it: &mut Page| it.n = 2).unwrap(), xml.replace("n='1'", "n='2'"));
    }
    let xml = "<page n='1'><p>see <a>x</a> here</p></page>";
    let reworded = changed(xml, |it: &mut Page| {
        it.p.as_mut().unwrap().parts[0] = Piece::Words("look ".into())
    });
    assert_eq!(reworded.unwrap(), xml.replace("see", "look"));
}

#[test]
fn it_is_refused_once_it_must_be_written() {
    let real = |it: &mut Page| it.size = Some(Number::Real(2.0));
    for xml in ["<page n='1'/>", "<page n='1' size='2'/>", "<page n='1' size='1.0'/>"] {
        assert_refused(changed(xml, real), "read back");
    }
    assert_refused(changed("<page n='1'/>", real), "path: /page/@size");
    let whole =
        changed("<page n='1' size='1.0'/>", |it: &mut Page| it.size = Some(Number::Whole(1)));
    assert_eq!(whole.unwrap(), "<page n='1' size='1'/>");
    assert_refused(
        changed("<page n='1'/>", |it: &mut Page| it.digits = Some(Digits(1234))),
        "3 digits",
    );
}

#[test]
fn an_obsolete_parameter_stays_until_it_is_cleared() {
    let xml = "<job n='1' retry='1'><old><wait>5</wait></old><hook>a</hook><level>2</level></job>";
    type Change = fn(&mut Job);
    let cases: [(Change, &str, &str); 5] = [
        (|it| it.n = 2, "n='1'", "n='2'"),
        (|it| it.retry = None, " retry='1'", ""),
        (|it| it.wait = None, "<wait>5</wait>", ""),
        (|it| it.hook.clear(), "<hook>a</hook>", ""),
        (|it| it.level = 1, "<level>2</level>", ""),
    ];
    for (change, old, new) in cases {
        assert_eq!(changed(xml, change).unwrap(), xml.replace(old, new));
    }
    assert_refused(changed(xml, |it: &mut Job| it.wait = Some(6)), "`wait` is obsolete");
    assert_refused(
        changed("<job n='1'/>", |it: &mut Job| it.retry = Some(true)),
        "`retry` is obsolete",
    );
}

#[test]
fn a_new_element_leaves_out_its_defaults() {
    let added = |xml, port, tries, wait| {
        changed(xml, |it: &mut Pool| it.hosts.push(Host::new("a".into(), port, tries, wait)))
            .unwrap()
    };
    assert_eq!(added("<pool/>", 80, 3, 1), r#"<pool><host name="a"/></pool>"#);
    assert_eq!(
        added("<pool/>", 81, 4, 1),
        r#"<pool><host name="a" port="81"><tries>4</tries></host></pool>"#
    );
    assert_eq!(
        added("<pool/>", 80, 3, 2),
        r#"<pool><host name="a"><timing><wait>2</wait></timing></host></pool>"#
    );
    assert!(
        added("<!DOCTYPE pool [<!ATTLIST host port CDATA '1'>]><pool/>", 80, 3, 1)
            .contains("port=\"80\"")
    );
}

#[test]
fn a_wrapper_goes_when_its_list_becomes_none() {
    let xml = "<pool><tags><tag>a</tag></tags></pool>";
    assert_eq!(changed(xml, |it: &mut Pool| it.tag = None).unwrap(), "<pool></pool>");
    assert_eq!(
        changed(xml, |it: &mut Pool| it.tag = Some(vec![])).unwrap(),
        "<pool><tags></tags></pool>"
    );
}
