//! Files of many roots.

use xmlbind::{Binder, Kind};

use crate::support::common::plain;
use crate::support::streams::{Item, assert_agree, brief, summary};

#[test]
fn each_root_is_a_record_with_or_without_a_prolog() {
    for prolog in [
        "",
        "\r\n",
        "<!-- c --><?p?>\n",
        "<?xml version='1.0'?>",
        "\u{feff}<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
        "<?xml version='1.1'?><!DOCTYPE item []>",
        "<!DOCTYPE item>",
    ] {
        let xml = format!(
            "{prolog}<item id='1'/>{prolog}<item id='2'><n>1</n></item>\n{prolog}<item id='3'/>\n"
        );
        assert_eq!(summary(&xml, ""), ["1", "2", "3"], "{prolog}");
    }
}

#[test]
fn a_doctype_holds_until_the_next_document_begins() {
    let first = "<!DOCTYPE item [<!ENTITY e '1'>]><item id='&e;'/><item id='&e;&e;'/>";
    let own = "<!DOCTYPE item [<!ENTITY e '2'>]><item id='&e;'/>";
    let xml = format!("{first}{own}<?xml version='1.0'?><item id='&e;'/>");
    assert_eq!(summary(&xml, ""), ["1", "11", "2", "Syntax /item[4]/@id"]);
}

#[test]
fn it_goes_on_after_a_root_that_does_not_bind() {
    let xml = "<item/><other><item id='9'/></other><item id='x'/><item id='4'/>";
    let wanted =
        ["MissingAttribute /item", "UnexpectedElement /other", "InvalidValue /item[2]/@id", "4"];
    assert_eq!(summary(xml, ""), wanted);
}

#[test]
fn it_ends_at_what_cannot_stand_between_roots() {
    for (between, place, kind) in [
        ("text", "2:1", Kind::Syntax),
        ("</item>", "2:3", Kind::Syntax),
        ("<![CDATA[]]>", "2:1", Kind::Syntax),
        ("<?xml version='7'?>", "2:16", Kind::Syntax),
        ("<?xml?>", "2:1", Kind::Syntax),
        ("<?xml version='1.0' encoding='koi8-r'?>", "2:31", Kind::Encoding),
    ] {
        let xml = format!("<item id='1'/>\n{between}<item id='2'/>");
        assert_eq!(summary(&xml, "").len(), 2, "{between}");
        let error = xmlbind::stream::<Item>(xml.as_bytes(), "").nth(1).unwrap().unwrap_err();
        let first = &error.diagnostics()[0];
        assert_eq!((first.position().unwrap().to_string(), first.kind()), (place.into(), kind));
    }
    for end in ["<?xml version='1.0'?>", "<?xml ver", "<!--", "<", "<item id='2'>"] {
        assert!(summary(&format!("<item id='1'/>{end}"), "")[1].starts_with("Syntax"), "{end}");
    }
}

#[test]
fn each_root_has_its_own_namespaces_and_its_own_max_input() {
    assert_eq!(
        summary("<item xmlns:p='urn:p' id='1'/><item id='2' p:k=''/>", ""),
        ["1", "Syntax /item[2]/@p:k"]
    );
    let xml = format!("{}<item id='22'/>", "<?xml version='1.0'?>\n<item id='1'/>\n".repeat(4000));
    let binder = |parser| Binder::builder().parser(parser).max_input(14).build();
    assert_agree::<Item>(binder, "", xml.as_bytes(), &[1000]);
    let mut items: Vec<_> = binder(Default::default()).stream::<Item>(xml.as_bytes(), "").collect();
    let error = items.pop().unwrap().unwrap_err();
    assert_eq!(error.diagnostics()[0].position().unwrap().to_string(), "8001:15");
    assert_eq!(items.into_iter().map(brief).filter(|id| id == "1").count(), 4000);
}

#[test]
fn appended_documents_may_share_any_encoding() {
    let wide = "\u{feff}<?xml version='1.0' encoding='UTF-16'?><item id='1'/>".repeat(2);
    let wide: Vec<u8> = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = b"<?xml version='1.0' encoding='latin1'?><item id='1'/><!-- \xE9 -->".repeat(2);
    for bytes in [wide, legacy] {
        assert_agree::<Item>(plain, "", &bytes, &[1]);
        assert_eq!(xmlbind::stream(&bytes[..], "").map(brief).collect::<Vec<_>>(), ["1", "1"]);
    }
}

#[test]
fn any_other_path_takes_one_root() {
    assert_eq!(summary("<a><item id='1'/></a><a><item id='2'/></a>", "//*"), ["1", "Syntax"]);
}
