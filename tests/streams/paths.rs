//! Which elements a path finds.

use xmlbind::{Binder, bind};

use crate::support::common::plain;
use crate::support::streams::{Item, assert_agree, brief, summary};

const XML: &str = "<a><item id='1'/>
    <b><item id='2'/><c><item id='3'/><b><item id='4'/></b></c></b>
    <p:c xmlns:p='urn:p'><item id='5'/><a><item id='6'/></a></p:c></a>";

#[test]
fn wildcards_depths_and_alternatives_find_each_record_once() {
    for (path, ids) in [
        ("*", "1"),
        ("a/*", "25"),
        ("/*/*/*/", "36"),
        ("*/c", "5"),
        ("//*", "123456"),
        ("a//*", "23456"),
        ("//a", "16"),
        ("a//a", "6"),
        ("//b", "24"),
        ("//b//b", "4"),
        ("//*//*//*", "346"),
        ("//c/*", "46"),
        ("a|a/b", "12"),
        ("x/y | //c | a/b/c | a/c", "35"),
        ("//absent", "MissingElement /a"),
    ] {
        assert_eq!(summary(XML, path).concat(), ids, "{path}");
    }
}

#[test]
fn a_record_is_not_searched_even_if_it_is_given_up() {
    let xml = "<a><item id='x'><n>y</n><n>z</n><b><item id='9'/></b></item><item id='2'/></a>";
    let binder = |parser| Binder::builder().parser(parser).max_errors(1).build();
    assert_agree::<Item>(binder, "//*", xml.as_bytes(), &[1]);
    let items = binder(Default::default()).stream(xml.as_bytes(), "//*").map(brief);
    assert_eq!(items.collect::<Vec<_>>(), ["InvalidValue /a/item[1]/@id", "2"]);
}

#[test]
fn a_choice_gives_a_header_and_then_nested_items() {
    bind! {
        #![derive(Debug, PartialEq)]
        <header => Header(text title: String)>
        <row => Row(text n: u8)>
        choice Part { Header(Header), Row(Row) }
    }
    let xml =
        "<export><header>H</header><batch><row>1</row></batch><batch><row>2</row></batch></export>";
    let parts = xmlbind::stream::<Part>(xml.as_bytes(), "export|export/batch").map(Result::unwrap);
    let wanted =
        [Part::Header(Header::new("H".into())), Part::Row(Row::new(1)), Part::Row(Row::new(2))];
    assert_eq!(parts.collect::<Vec<_>>(), wanted);
}

#[test]
fn an_error_names_the_elements_that_were_matched() {
    let xml = "<a><item/><b/><c/><b><item id='1'/><c><item/></c><item/></b><item/></a>";
    let paths = ["/a/item[1]", "", "/a/b[2]/c/item[1]", "/a/b[2]/item[2]", "/a/item[2]"];
    let wanted =
        paths.map(|it| if it.is_empty() { "1".into() } else { format!("MissingAttribute {it}") });
    assert_eq!(summary(xml, "//*"), wanted);
}

#[test]
fn an_error_names_its_record_among_any_number_of_names() {
    let records: String = (0..1100).map(|number| format!("<n{number}>x</n{number}>")).collect();
    let xml = format!("<a>{records}{records}</a>");
    let paths: Vec<_> = xmlbind::stream::<u8>(xml.as_bytes(), "a")
        .map(|item| item.unwrap_err().diagnostics()[0].path().to_owned())
        .collect();
    let wanted = ["/a/n3[1]", "/a/n99[1]", "/a/n1099", "/a/n3[2]", "/a/n99[2]", "/a/n1099"];
    assert_eq!([3, 99, 1099, 1103, 1199, 2199].map(|index| &*paths[index]), wanted);
}

#[test]
fn a_root_that_no_alternative_takes_is_the_only_item() {
    let items: Vec<_> = xmlbind::stream::<Item>(XML.as_bytes(), "x/*|y//b").collect();
    let [Err(error)] = &items[..] else { panic!("{items:?}") };
    assert_eq!(error.to_string(), "<input>:1:2: the root element is <a>, not <x> or <y>");
}

#[test]
fn a_malformed_path_is_the_only_item() {
    let empty = ["a//", "//", "///a", "a///b", "a|", "|a", "a||b", "|", "a|/"]
        .map(|it| (it, "an empty step"));
    let wrong = [
        ("p:a", "`p:a`"),
        ("a/b[1]", "`b[1]`"),
        ("a/**", "`**`"),
        ("a*", "`a*`"),
        ("a/..", "`..`"),
    ];
    for (path, words) in wrong.into_iter().chain(empty) {
        assert_agree::<Item>(plain, path, XML.as_bytes(), &[3]);
        let items: Vec<_> = xmlbind::stream::<Item>(XML.as_bytes(), path).collect();
        let [Err(error)] = &items[..] else { panic!("{path}: {items:?}") };
        let message = error.to_string();
        assert!(message.contains("the path of the stream") && message.contains(words), "{message}");
    }
}

#[test]
fn an_error_tells_which_step_was_never_found() {
    for (path, words) in [
        ("//x", "1:2: no record was found: there is no <x> in <a>"),
        ("//c//x", "2:23: no record was found: there is no <x> in <c>"),
        ("a/b/x|*/b/y|a/z", "2:6: no record was found: there is no <x> or <y> in <b>"),
        ("a/item/*", "1:5: no record was found: there is no element in <item>"),
    ] {
        let mut items = Binder::default().stream::<Item>(XML.as_bytes(), path);
        let error = items.next().unwrap().unwrap_err();
        assert!(items.next().is_none());
        assert_eq!(error.to_string(), format!("<input>:{words}"));
        assert_eq!(
            error.diagnostics()[0].help(),
            [format!("the program looks for records in `{path}`")]
        );
    }
}
