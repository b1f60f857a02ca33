//! Entities and attribute defaults, and the gaps of xml-rs that must not show.

use std::fs;

use xmlbind::{Element, Kind, Spanned, bind};

use crate::support::binding::{assert_says, bound, marks, refused};
use crate::support::loading::{outline, tree};

fn with_subset(subset: &str, root: &str) -> String {
    format!("<!DOCTYPE n [{subset}]>\n{root}")
}

#[track_caller]
fn assert_reads(subset: &str, root: &str, plainly: &str) {
    assert_eq!(tree(&with_subset(subset, root)), tree(plainly));
}

#[track_caller]
fn assert_refuses(subset: &str, marked: &str, words: &str) {
    assert_says(&refused::<Element>(&with_subset(subset, marked), &[Kind::Syntax]), &[words]);
}

#[test]
fn an_entity_stands_for_its_text() {
    assert_reads(r#"<!ENTITY w "west">"#, r#"<n d="&w;">&w;</n>"#, "<n d='west'>west</n>");
    assert_reads("<!ENTITY w 'first'><!ENTITY w 'second'>", "<n>&w;</n>", "<n>first</n>");
    assert_reads("<!ENTITY w ''>", "<n d='&w;'>&w;</n>", "<n d=''/>");
    assert_reads("<!ENTITY lt '&#38;#60;'>", "<n>&lt;</n>", "<n>&lt;</n>");
}

#[test]
fn entities_nest_in_text_and_in_attributes() {
    let subset = r#"<!ENTITY outer "(&inner;&inner;)"><!ENTITY inner "'&#34;&amp;">"#;
    let text = "(&apos;&quot;&amp;&apos;&quot;&amp;)";
    let plainly = format!("<n a='{text}' b='{text}'>{text}</n>");
    assert_reads(subset, r#"<n a="&outer;" b='&outer;'>&outer;</n>"#, &plainly);
}

#[test]
fn an_entity_may_hold_markup() {
    let subset = r#"<!ENTITY v "1"><!ENTITY m "a<p:b k='&v;'>&v;<![CDATA[&v;]]></p:b><!--c-->z">"#;
    let once = "a<b xmlns='urn:p' k='1'>1&amp;v;</b>z";
    assert_reads(subset, "<n xmlns:p='urn:p'>(&m;&m;)</n>", &format!("<n>({once}{once})</n>"));
}

#[test]
fn white_space_in_an_entity_is_normalised_only_in_attributes() {
    let subset = "<!ENTITY s '&#13;&#10;&#9;\r\n'><!ENTITY kept '&#38;#10;'>";
    let plainly = "<n a='    &#10;'>&#13;&#10;&#9;&#10;</n>";
    assert_reads(subset, "<n a='&s;&kept;'>&s;</n>", plainly);
}

#[test]
fn pieces_do_not_join_across_an_entity() {
    let subset = "<!ENTITY none ''><!ENTITY b ']]'>";
    assert_reads(subset, "<n>&b;>]&none;]></n>", "<n>]]&gt;]]&gt;</n>");
    assert_reads(subset, "<n a='\r&none;\n'>\r&none;\n</n>", "<n a='  '>\n\n</n>");
}

#[test]
fn a_parameter_entity_may_hold_declarations() {
    let subset = r#"<!ENTITY % p "<!ENTITY e 'x'><!ATTLIST n a CDATA 'y'>"> %p;"#;
    assert_reads(subset, "<n>&e;</n>", "<n a='y'>x</n>");
}

#[test]
fn a_bad_entity_is_reported_at_its_reference() {
    let circle = "<!ENTITY a '&b;'><!ENTITY b '&a;'>";
    assert_refuses(circle, "<n>^&a;</n>", "refers to itself");
    assert_refuses(circle, "<n k='x^&a;'/>", "refers to itself");
    assert_refuses("<!ENTITY a '&b;'>", "<n>^&a;</n>", "`&b;` is not defined");
    assert_refuses("<!ENTITY a '<b>'>", "<n>^&a;</b></n>", "ends inside an element");
    assert_refuses("<!ENTITY a '</b>'>", "<n><b>^&a;</n>", "did not start");
    assert_refuses("<!ENTITY a '<b'>", "<n>^&a;/></n>", "ends inside a tag");
    assert_refuses("<!ENTITY a '<b/>'>", "<n k='^&a;'/>", "`<` is not allowed");
    assert_refuses(r#"<!ENTITY a '<b xmlns="u" k="" k=""/>'>"#, "<n>^&a;</n>", "is repeated");
}

#[test]
fn defaults_fill_in_absent_attributes() {
    assert_reads(r#"<!ATTLIST n op CDATA "a>b">"#, "<n/>", "<n op='a>b'/>");
    let subset =
        "<!ENTITY e '5'><!ATTLIST m weight CDATA '&e;0' v CDATA #FIXED '1' o CDATA #IMPLIED>
        <!ATTLIST m weight CDATA 'ignored'>";
    let plainly = "<n><m weight='50' v='1'/><m weight='9' v='1'/></n>";
    assert_reads(subset, "<n><m/><m weight='9'/></n>", plainly);
}

#[test]
fn a_default_may_declare_a_namespace() {
    let subset = "<!ATTLIST n xmlns CDATA 'urn:d' xmlns:p CDATA 'urn:p' p:k CDATA 'v'>";
    assert_reads(subset, "<n><p:b/></n>", "<n xmlns='urn:d' xmlns:q='urn:p' q:k='v'><q:b/></n>");
}

#[test]
fn spaces_collapse_in_every_type_but_cdata() {
    let subset = "<!ATTLIST n a NMTOKENS #IMPLIED b (x|y) ' y ' c CDATA #IMPLIED>";
    assert_reads(subset, "<n a=' 1 \n 2 ' c=' 1  2 '/>", "<n a='1 2' b='y' c=' 1  2 '/>");
}

#[test]
fn places_stay_true_after_an_entity_with_markup() {
    let root = tree(&with_subset("<!ENTITY m '<b>\n\n</b>'>", "<n>&m;<c\nk='&lt;' l='v'/></n>"));
    let wanted = [
        "<n at 4:2",
        "<b at 4:4",
        r#""\n\n" at 4:4"#,
        ">",
        "<c at 4:8",
        r#"@k at 5:1 = "<" at 5:4"#,
        r#"@l at 5:10 = "v" at 5:13"#,
        ">",
        ">",
    ];
    assert_eq!(outline(&root), wanted);
}

#[test]
fn what_a_doctype_adds_binds_and_is_reported_where_it_is_used() {
    bind! {
        #![derive(Debug, PartialEq)]
        <n => Sizes(attribute unit: Spanned<u8>, multiple size: Vec<u8>)>
    }
    let good =
        with_subset("<!ATTLIST n unit CDATA '2'><!ENTITY s '<size>1</size>'>", "<^n>&s;</n>");
    let sizes: Sizes = bound(&good.replace('^', ""));
    assert_eq!((**sizes.unit(), sizes.size()), (2, &[1][..]));
    assert_eq!(sizes.unit().span().position(), Some(marks(&good)[0]));

    let subset = "<!ATTLIST n unit CDATA 'x'><!ENTITY s '<size>y</size>'>";
    let bad = with_subset(subset, "<^n>^&s;\n<size> ^z</size></n>");
    refused::<Sizes>(&bad, &[Kind::InvalidValue; 3]);
}

#[test]
fn nothing_outside_the_document_is_opened() {
    let folder = tempfile::tempdir().unwrap();
    let dtd = folder.path().join("n.dtd");
    let words = folder.path().join("words.txt");
    fs::write(&dtd, "<!ATTLIST n k CDATA 'outside'><!ENTITY e 'outside'>").unwrap();
    fs::write(&words, "outside").unwrap();
    let load = |xml: &str| {
        fs::write(folder.path().join("n.xml"), xml).unwrap();
        xmlbind::from_path::<Element>(folder.path().join("n.xml"))
    };
    for (dtd, words) in [("n.dtd", "words.txt"), (dtd.to_str().unwrap(), words.to_str().unwrap())] {
        for doctype in [
            format!("<!DOCTYPE n SYSTEM '{dtd}'>"),
            format!("<!DOCTYPE n PUBLIC '-//Example//EN' '{dtd}'>"),
            format!("<!DOCTYPE n [<!ENTITY % p SYSTEM '{dtd}'> %p;]>"),
        ] {
            assert_eq!(tree(&format!("{doctype}<n/>")), Element::new("n"));
            assert_eq!(load(&format!("{doctype}<n/>")).unwrap(), Element::new("n"));
            assert_says(&load(&format!("{doctype}<n>&e;</n>")).unwrap_err(), &["ever opened"]);
        }
        let subset = format!("<!ENTITY e SYSTEM '{words}'>");
        assert_refuses(&subset, "<n>^&e;</n>", "external entity");
        assert_refuses(&subset, "<n k='^&e;'/>", "external entity");
        assert_says(&load(&with_subset(&subset, "<n>&e;</n>")).unwrap_err(), &["external entity"]);
    }
}
