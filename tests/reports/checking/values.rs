//! Values are read as XML Schema 1.0 says, also where a load is more lenient.

use xmlbind::Kind::InvalidValue;

use super::{assert_kinds, schema};

#[track_caller]
fn assert_values(simple_type: &str, valid: &[&str], invalid: &[&str]) {
    let schema = schema(&format!(
        "<x:element name='v' xmlns:q='urn:q'><x:simpleType>{simple_type}</x:simpleType></x:element>"
    ));
    let document = |text: &str| format!("<v xmlns:p='urn:q'>{text}</v>");
    valid.iter().for_each(|text| assert_kinds(&schema, &[(&document(text), &[])]));
    invalid.iter().for_each(|text| assert_kinds(&schema, &[(&document(text), &[InvalidValue])]));
}

fn restriction(base: &str, facets: &[(&str, &str)]) -> String {
    let facets: String =
        facets.iter().map(|(name, value)| format!("<x:{name} value='{value}'/>")).collect();
    format!("<x:restriction base='x:{base}'>{facets}</x:restriction>")
}

#[test]
fn built_in_types() {
    let cases: [(&str, &[&str], &[&str]); 13] = [
        ("boolean", &["true", " 0 "], &["TRUE", ""]),
        ("byte", &["-128", "+0127"], &["128", "1.0", "1 2"]),
        ("nonPositiveInteger", &["+0", "-99999999999999999999999999999999999999999"], &["1"]),
        ("decimal", &["1.", "-.5"], &[".", "1e3"]),
        ("float", &["1e39", "-INF", "NaN", "1."], &["+INF", "inf", "1e"]),
        ("date", &["2024-02-29Z", "-0001-01-01"], &["2023-02-29", "0000-01-01"]),
        ("gMonth", &["--03", "--03+01:00"], &["--03--", "--13"]),
        ("base64Binary", &["", "aG\n k =", "aQ=="], &["aGl=", "aGk", "a=Gk", "a==="]),
        ("hexBinary", &["0aFF"], &["0aF", "0a FF"]),
        ("anyURI", &["", "a b", "../é#x", "urn:a:%20"], &["50%", "a#b#c", ":a"]),
        ("QName", &["p:a", "a"], &["unknown:a", "p:", "p:a:b"]),
        ("NMTOKENS", &["a 1"], &["", "a ?"]),
        ("ENTITY", &[], &["picture"]),
    ];
    for (name, valid, invalid) in cases {
        assert_values(&restriction(name, &[]), valid, invalid);
    }
}

#[test]
fn facets_compare_values_and_not_their_spelling() {
    let one_of = |base: &str, value: &str| restriction(base, &[("enumeration", value)]);
    assert_values(&one_of("decimal", "1.50"), &["+01.5"], &["15"]);
    assert_values(&one_of("token", "New York"), &[" New\n York"], &["NewYork"]);
    assert_values(&one_of("string", "a"), &["a"], &[" a"]);
    assert_values(&one_of("double", "NaN"), &["NaN"], &["0"]);
    assert_values(&one_of("time", "12:00:00Z"), &["13:00:00+01:00"], &["12:00:00"]);
    assert_values(&one_of("QName", "q:a"), &["p:a"], &["a"]);
    assert_values(&one_of("NMTOKENS", "a b"), &[" a  b"], &["a", "b a"]);
    let range = [("minExclusive", "-1.5"), ("maxInclusive", "10"), ("totalDigits", "3")];
    assert_values(
        &restriction("decimal", &range),
        &["-1.49", "10.000", "-0"],
        &["-1.5", "10.1", "1.234"],
    );
    assert_values(&restriction("duration", &[("maxInclusive", "P1M")]), &["P27D"], &["P30D"]);
    assert_values(&restriction("base64Binary", &[("length", "2")]), &["aG k="], &["aQ=="]);
}

#[test]
fn each_member_of_a_union_treats_white_space_in_its_own_way() {
    let blank = restriction("string", &[("length", "1")]);
    let union =
        format!("<x:union memberTypes='x:int'><x:simpleType>{blank}</x:simpleType></x:union>");
    assert_values(&union, &[" 12 ", " "], &[" a"]);
}

#[test]
fn each_invalid_item_of_a_list_is_an_error() {
    let schema = schema(
        "<x:element name='v'><x:simpleType><x:list itemType='x:int'/></x:simpleType></x:element>",
    );
    let error = schema.check_str("<v>1 x 3\n y</v>").unwrap_err();
    let places: Vec<String> =
        error.diagnostics().iter().map(|it| it.position().unwrap().to_string()).collect();
    assert_eq!(places, ["1:6", "2:2"]);
}

#[test]
fn a_comma_is_certain_to_be_a_decimal_point_only_outside_a_list() {
    let schema = schema(
        "<x:element name='price' type='x:decimal'/>
         <x:element name='points'><x:simpleType><x:list itemType='x:double'/></x:simpleType></x:element>",
    );
    let fixed = |xml: &str| xmlbind::Binder::default().fix_against(&schema, xml).bytes().to_vec();
    assert_eq!(fixed("<price>1,5</price>"), b"<price>1.5</price>");
    assert_eq!(fixed("<points>1,5 2,5</points>"), b"<points>1,5 2,5</points>");
}

#[test]
fn a_value_may_name_an_unparsed_entity_of_the_dtd() {
    let dtd =
        "<!NOTATION gif SYSTEM 'gif'><!ENTITY logo SYSTEM 'logo.gif' NDATA gif><!ENTITY word 'a'>
        <!ELEMENT image EMPTY><!ATTLIST image source ENTITY #REQUIRED>";
    assert_kinds(
        &super::open("a.dtd", dtd).unwrap(),
        &[
            ("<image source='logo'/>", &[]),
            ("<image source='word'/>", &[InvalidValue]),
            ("<image source='other'/>", &[InvalidValue]),
        ],
    );
}
