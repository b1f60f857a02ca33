//! Values that are taken, refused and copied as a validator would have it.

use crate::values::{Root, State, ValuesItem};

fn document(content: &str) -> String {
    let xsi = "http://www.w3.org/2001/XMLSchema-instance";
    format!(
        "<values xmlns:xsi='{xsi}' xmlns:xs='http://www.w3.org/2001/XMLSchema'>{content}</values>"
    )
}

/// Asserts that the copy of `content` has `expected`, and that it survives JSON.
#[track_caller]
fn assert_copies(content: &str, expected: &str) {
    let (value, written) = crate::documents::copied::<Root>(&document(content));
    assert!(written.contains(expected), "{written}");
    let again: Root = serde_json::from_value(serde_json::to_value(&value).unwrap()).unwrap();
    assert_eq!(xmlbind::to_string(&again).unwrap(), written);
}

#[track_caller]
fn assert_refuses(content: &str) {
    assert_eq!(xmlbind::from_str::<Root>(&document(content)).unwrap_err().diagnostics().len(), 1);
}

#[test]
fn a_token_may_be_wrapped_over_two_lines() {
    assert_copies("<city>New\n   York</city>", "<city>New York<");
    assert_copies("<home> New\tYork </home>", "<home>New York<");
    assert_refuses("<city>NewYork</city>");
}

#[test]
fn an_enumeration_is_of_values_and_a_pattern_is_of_spellings() {
    assert_copies("<month>01</month><rate>1.50</rate>", "<month>01</month><rate>1.50<");
    ["<month>1</month>", "<month>03</month>", "<rate>9.99</rate>"]
        .into_iter()
        .for_each(assert_refuses);
}

#[test]
fn a_float_that_is_too_large_is_infinite() {
    assert_copies("<most>1.79769313486232E+308</most>", "<most>INF<");
    assert_copies("<floats>1 -1e39</floats>", ">1 -INF<");
    assert_copies("<bounded>5</bounded>", ">5<");
    ["<bounded>-1</bounded>", "<most>inf</most>"].into_iter().for_each(assert_refuses);
}

#[test]
fn white_space_alone_is_not_the_default() {
    assert_copies(
        "<label/><label> </label><label> a </label><count/>",
        "<label>none</label><label> </label><label>a</label><count>3<",
    );
    assert_refuses("<count> </count>");
}

#[test]
fn an_integer_equals_a_decimal_in_a_union() {
    assert_copies("<step>1</step><step>2.00</step>", "<step>1</step><step>2.00<");
    assert_refuses("<step>3</step>");
}

#[test]
fn an_empty_range_takes_nothing() {
    ["<never>5</never>", "<never>6</never>"].into_iter().for_each(assert_refuses);
}

#[test]
fn a_spelling_that_matters_is_kept() {
    assert_copies("<row>12 abcdef 4.0</row><row/>", "<row>12 abcdef 4.0</row><row>12 abcdef 4.0<");
    assert_copies("<code xsi:type='xs:string'>007</code><code>7</code><code>x</code>", ">007<");
}

#[test]
fn xsi_type_may_add_attributes_to_a_simple_type() {
    assert_copies(
        "<weight xsi:type='Measured' unit='kg'>5</weight>",
        r#"xsi:type="Measured" unit="kg">5<"#,
    );
    assert_copies(
        "<weight>5</weight><weight xsi:type='xs:short'>6</weight>",
        "<weight>5</weight><weight>6<",
    );
    assert_refuses("<weight unit='kg'>5</weight>");
}

#[test]
fn a_prefix_in_a_wildcard_attribute_keeps_its_meaning() {
    let array =
        |uri: &str| format!("<array xmlns:e='urn:e' xmlns:p='{uri}' e:arrayType='p:x[2]'/>");
    let (_, written) =
        crate::documents::copied::<Root>(&document(&(array("urn:one") + &array("urn:two"))));
    let root: xmlbind::Element = xmlbind::from_str(&written).unwrap();
    for (array, uri) in root.children().zip(["urn:one", "urn:two"]) {
        let (prefix, rest) = array.attributes()[0].value().split_once(':').unwrap();
        assert_eq!((array.resolve_prefix(prefix), rest), (Some(uri), "x[2]"));
    }
    assert_copies(&array("urn:one"), r#"arrayType="p:x[2]""#);
}

#[test]
fn the_schema_location_is_kept() {
    let xml = document("<count/>").replace(
        "<values",
        "<values xsi:noNamespaceSchemaLocation='v.xsd' xsi:schemaLocation='urn:a a.xsd'",
    );
    let (_, written) = crate::documents::copied::<Root>(&xml);
    assert!(
        written
            .contains(r#"xsi:schemaLocation="urn:a a.xsd" xsi:noNamespaceSchemaLocation="v.xsd""#),
        "{written}"
    );
}

#[test]
fn an_undeclared_xml_attribute_is_refused() {
    ["<state xml:lang='en'/>", "<city xml:lang='en'>Oslo</city>", "<most xml:id='a'>1</most>"]
        .into_iter()
        .for_each(assert_refuses);
    assert_copies("<array xml:lang='en'/>", r#"xml:lang="en""#);
}

#[test]
fn builders_have_room_for_a_name_like_their_methods() {
    let state = State::builder().build().with_new_value(Some(1));
    let root = Root::builder().items(vec![ValuesItem::State(state)]).build();
    assert_eq!(xmlbind::to_string(&root).unwrap(), r#"<values><state new="1"/></values>"#);
}

#[test]
fn a_fixed_element_keeps_an_unusual_spelling() {
    assert_copies("<edition>01</edition><signed/>", "<edition>01</edition><signed>1</signed>");
    assert_refuses("<edition>02</edition>");
}

#[test]
fn a_nillable_token_is_trimmed() {
    assert_copies("<tag> a </tag>", "<tag>a</tag>");
}

#[test]
fn a_string_in_a_union_is_not_taken_for_base64_in_json() {
    let content = r#"<digest sum="test"/><digest sum="0A"/>"#;
    assert_copies(content, content);
}
