//! What a tree holds, and look-ups that are safe about absence and number.

use xmlbind::{Element, Node, Span};

use crate::support::tree::{errors, load, tree};

const SHOP: &str = r#"<shop xmlns:x="urn:x" city="Bern" x:city="Basel" xml:lang="de">
  <bag size="3">tea</bag>
  <bag size="big"/>
  <x:owner>Al</x:owner>
</shop>"#;

fn at(span: Span) -> String {
    span.position().unwrap().to_string()
}

#[test]
fn a_tree_has_names_attributes_and_places() {
    let shop = tree(SHOP);
    let attributes: Vec<_> = (shop.attributes().iter())
        .map(|it| {
            format!(
                "{}={} {} {}",
                it.expanded_name(),
                it.value(),
                at(it.span()),
                at(it.value_span())
            )
        })
        .collect();
    assert_eq!(
        attributes,
        [
            "city=Bern 1:23 1:29",
            "{urn:x}city=Basel 1:35 1:43",
            "{http://www.w3.org/XML/1998/namespace}lang=de 1:50 1:60"
        ]
    );
    let owner = shop.children().next_back().unwrap();
    assert_eq!((owner.name(), owner.namespace()), ("owner", Some("urn:x")));
    assert_eq!((shop.namespace(), at(owner.span()).as_str()), (None, "4:4"));
}

#[test]
fn text_is_joined_and_keeps_its_space() {
    let p = tree("<p> a<!--c--><![CDATA[<]]>&amp;<b>x<i>y</i></b><?p?>\r\n</p>");
    let [Node::Text(first), Node::Element(b), Node::Text(last)] = p.nodes() else {
        panic!("{p:?}")
    };
    assert_eq!((first.as_str(), b.name(), last.as_str()), (" a<&", "b", "\n"));
    assert_eq!(at(first.span()), "1:4");
    assert_eq!(p.text(), " a<&xy\n");
}

#[test]
fn equality_ignores_prefixes_places_and_the_order_of_attributes() {
    let one = tree(r#"<p:a xmlns:p="urn:a" k="1" j="2"><b></b></p:a>"#);
    assert_eq!(one, tree("\n<a xmlns='urn:a' j='2' k='1'><b xmlns=''/></a>"));
    for other in [
        r#"<a k="1" j="2"><b/></a>"#,
        r#"<p:a xmlns:p="urn:a" k="1" p:j="2"><b/></p:a>"#,
        r#"<p:a xmlns:p="urn:a" k="1"><b/></p:a>"#,
        r#"<p:a xmlns:p="urn:a" k="1" j="2"><b/> </p:a>"#,
    ] {
        assert_ne!(one, tree(other));
    }
}

#[test]
fn a_plain_name_finds_children_in_any_namespace_and_attributes_in_none() {
    let shop = tree(SHOP);
    assert_eq!(shop.child("owner").unwrap(), shop.child("{urn:x}owner").unwrap());
    assert_eq!(shop.optional_child("{}owner").unwrap(), None);
    assert_eq!(shop.children_named("bag").count(), 2);
    let values = ["city", "{urn:x}city", "xml:lang", "lang"]
        .map(|name| shop.optional_attribute(name).map(|it| it.value()));
    assert_eq!(values, [Some("Bern"), Some("Basel"), Some("de"), None]);
}

#[test]
fn several_where_one_is_wanted_shows_both() {
    let shop = tree(SHOP);
    assert_eq!(errors(shop.optional_child("bag")), ["UnexpectedElement 3:4 /shop/bag[2]"]);
    let error = shop.child("bag").unwrap_err();
    let labels: Vec<_> = error.diagnostics()[0].labels().iter().map(|it| at(it.span())).collect();
    assert_eq!(labels, ["3:4", "2:4"]);
    assert!(error.render().contains(r#"<bag size="3">tea</bag>"#), "{error:?}");
}

#[test]
fn none_where_one_is_wanted_points_at_the_nearest_name() {
    let shop = tree(SHOP);
    assert_eq!(errors(shop.child("owners")), ["MissingElement 5:3 /shop"]);
    assert_eq!(errors(shop.attribute("cities")), ["MissingAttribute 1:2 /shop"]);
    let report = |name| shop.child(name).unwrap_err().render();
    assert!(report("owners").contains("did you mean <owners>?"), "{}", report("owners"));
    assert!(report("{urn:y}owner").contains("in another namespace"));
    assert!(report("y:owner").contains("the prefix `y` is not declared here"));
}

#[test]
fn attributes_are_parsed_with_located_errors() {
    let shop = tree(SHOP);
    let bags: Vec<&Element> = shop.children_named("bag").collect();
    assert_eq!(bags[0].parse_attribute::<u8>("size").unwrap(), 3);
    assert_eq!(bags[0].parse_optional_attribute::<u8>("price").unwrap(), None);
    assert_eq!(
        errors(bags[1].parse_attribute::<u8>("size")),
        ["InvalidValue 3:14 /shop/bag[2]/@size"]
    );
}

#[test]
fn a_tree_that_the_program_made_has_errors_without_places() {
    let error = Element::new("shop").child("bag").unwrap_err();
    assert_eq!(error.to_string(), "missing element <bag> in <shop>");
}

#[test]
fn a_record_of_a_stream_keeps_its_place_in_the_file() {
    let bags: Vec<Element> = xmlbind::stream(SHOP.as_bytes(), "shop").map(Result::unwrap).collect();
    let error = bags[1].parse_attribute::<u8>("size").unwrap_err();
    assert!(error.render().contains(r#"<bag size="big"/>"#), "{error:?}");
    assert_eq!(errors::<()>(Err(error)), ["InvalidValue 3:14 /shop/bag[2]/@size"]);
}

#[test]
fn the_deepest_tree_is_cloned_compared_and_written() {
    let nested = |depth: usize| format!("{}x{}", "<a>".repeat(depth), "</a>".repeat(depth));
    let deepest = tree(&nested(256));
    assert!(deepest.clone() == deepest);
    assert_eq!(deepest.find_all("//a").unwrap().len(), 255);
    assert_eq!(xmlbind::to_string(&deepest).unwrap(), nested(256));
    assert!(errors(load::<Element>(&nested(257)))[0].starts_with("Limit 1:770"));
}
