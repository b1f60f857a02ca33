//! Paths such as `a/b[@k='v']//c`.

use crate::support::tree::{errors, tree};

const TREE: &str = r#"<r xmlns:x="http://example.com/x">
  <a id="1"><b id="2" k="v"><c id="3"><c id="4"/></c></b><b id="5" k="a/b]'"><t>hi</t></b></a>
  <a id="6"><b id="7" x:k="v"/><x:b id="8"/><a id="9"><b id="10"><c id="11"/></b></a></a>
</r>"#;

#[test]
fn paths_find_each_element_once_in_document_order() {
    let root = tree(TREE);
    let cases: [(&str, &[u8]); 18] = [
        ("a", &[1, 6]),
        ("./a/b", &[2, 5, 7, 8]),
        ("a/{}b", &[2, 5, 7]),
        ("a/{http://example.com/x}b", &[8]),
        ("a/b[@k='v']//c", &[3, 4]),
        ("//c", &[3, 4, 11]),
        (".//a//c", &[3, 4, 11]),
        ("//a/b", &[2, 5, 7, 8, 10]),
        ("a[2]/*", &[7, 8, 9]),
        ("//b[1]", &[2, 7, 10]),
        ("//b[@k]", &[2, 5]),
        ("//b[@{http://example.com/x}k='v']", &[7]),
        (r#"//b[ @k = "a/b]'" ]"#, &[5]),
        ("//b[c]", &[2, 10]),
        ("//b[t='hi']", &[5]),
        ("//b[@k][2]", &[5]),
        ("//b[2][@k='v']", &[]),
        ("r", &[]),
    ];
    for (path, expected) in cases {
        let found = root.find_all(path).unwrap();
        let ids: Vec<u8> = found.iter().map(|it| it.parse_attribute("id").unwrap()).collect();
        assert_eq!(ids, expected, "{path}");
    }
}

#[test]
fn none_or_several_where_one_is_wanted_is_a_located_error() {
    let root = tree(TREE);
    assert_eq!(root.find("//t").unwrap().text(), "hi");
    assert_eq!(root.find_optional("a/c").unwrap(), None);
    assert_eq!(
        root.find("a/c").unwrap_err().to_string(),
        "<input>:1:2: <r> has no element at `a/c`"
    );
    assert_eq!(errors(root.find_optional("a/b")), ["UnexpectedElement 2:59 /r/a[1]/b[2]"]);
}

#[test]
fn a_malformed_path_is_an_error_rather_than_no_match() {
    let root = tree(TREE);
    let paths = [
        "",
        "/a",
        "a/",
        "a///b",
        "..",
        "a b",
        "undeclared:b",
        "a/@id",
        "a[",
        "a[]",
        "a[0]",
        "a[@k=v]",
        "a[@k='v]",
        "a[1]b",
        "{urn:x",
        "{urn:x}",
        "é[é",
        "a[99999999999999999999999]",
    ];
    for path in paths {
        let error = root.find_all(path).unwrap_err().to_string();
        assert!(error.contains("is malformed"), "{path}: {error}");
    }
}
