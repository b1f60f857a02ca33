//! What is inferred from what.

use crate::generate;

/// Asserts that the module has `expected`, whatever its line breaks.
#[track_caller]
fn assert_declares(samples: &[impl AsRef<[u8]>], expected: &str) {
    let code = generate(samples).unwrap();
    let line = code.split_whitespace().collect::<Vec<_>>().join(" ");
    // `round_trips` checks what this converter does.
    let line = line.replace(" with Exact", "").replace("( ", "(").replace(", )", ")");
    assert!(line.contains(expected), "{code}");
}

#[track_caller]
fn assert_type(values: &[&str], ty: &str) {
    let samples: Vec<_> = values.iter().map(|it| format!("<a b='{it}'><c>{it}</c></a>")).collect();
    assert_declares(&samples, &format!("A(attribute b: {ty}, required c: {ty})"));
}

#[test]
fn a_type_is_the_first_that_fits_every_value() {
    assert_type(&["true", "false"], "bool");
    assert_type(&["0", "1", "-5"], "i64");
    assert_type(&["1", "18446744073709551615"], "u64");
    assert_type(&["1", "-0.25", "0.00000031"], "f64");
    assert_type(&["2024-02-29", "2024-03-01+01:00"], "xs::Date");
    assert_type(&["2024-02-29T13:05:00Z"], "xs::DateTime");
    assert_type(&["13:05:00"], "xs::Time");
    assert_type(&["PT1M30S"], "xs::Duration");
}

#[test]
fn what_would_be_written_otherwise_is_a_string() {
    let numbers = ["007", "1.10", "1.0", "+1", "1e3", "1e20", " 1", ".5", "", "NaN", "inf", "INF"];
    let long =
        ["0.12345678901234567890", "123456789012345678901234567890", "0.000000000000000000001"];
    for odd in numbers.into_iter().chain(long) {
        assert_type(&["1", odd], "String");
    }
    assert_type(&["0.5", "9007199254740993"], "String");
    assert_type(&["-1", "18446744073709551615"], "String");
    assert_type(&["true", "True"], "String");
    assert_type(&["true", "1"], "String");
    assert_type(&["2023-02-29"], "String");
    assert_type(&["2024-02-29T13:05:00.500Z"], "String");
}

#[test]
fn a_version_is_no_number() {
    assert_declares(&["<a version='1.9'/>"], "A(attribute version: String)");
}

#[test]
fn samples_that_agree_give_one_sequence() {
    let expected =
        "pub <a => A(optional b: Option<i64>, optional c: Option<i64>, required d: i64)>";
    let samples = ["<a><c>1</c><d>1</d></a>", "<a><b>1</b><c>1</c><d>1</d></a>", "<a><d>1</d></a>"];
    assert_declares(&samples, expected);
    assert!(!generate(&samples).unwrap().contains("order = any"));
}

#[test]
fn samples_that_disagree_give_any_order() {
    assert_declares(&["<a><b/><c/></a>", "<a><c/><b/></a>"], "#[xml(order = any)] pub <a =>");
    let circle = ["<a><b/><c/></a>", "<a><c/><d/></a>", "<a><d/><b/></a>"];
    assert_declares(&circle, "#[xml(order = any)] pub <a =>");
}

#[test]
fn an_order_that_no_sample_shows_is_not_demanded() {
    assert_declares(&["<r><a/><b/></r>", "<r><a/><c/></r>"], "#[xml(order = any)] pub <r =>");
}

#[test]
fn a_sample_may_be_compressed() {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, b"<a b='1'/>").unwrap();
    let bytes = encoder.finish().unwrap();
    assert_declares(&[&bytes], "A(attribute b: i64)");
    assert!(generate(&[&bytes[..bytes.len() - 9]]).is_err());
}

#[test]
fn a_doctype_is_named_in_a_note() {
    let sample = "<?xml version='1.0'?><!-- a --><!DOCTYPE a\n  SYSTEM \"a.dtd\"><a/>";
    assert_declares(&[sample], r#"// Note: a sample has `<!DOCTYPE a SYSTEM "a.dtd">`"#);
}

#[test]
fn the_default_namespace_of_the_root_stays_so() {
    let sample = "<a xmlns='urn:a' xmlns:m='urn:m'><m:b/><m:c/></a>";
    assert_declares(&[sample], r#"#![xml(namespace = "urn:a")] #![xml(prefix(m = "urn:m"))]"#);
}

#[test]
fn only_the_interleaved_children_share_a_list() {
    let expected =
        "A(required head: i64, multiple b_or_c: Vec<ABOrC>, multiple d_or_e: Vec<ADOrE>)";
    assert_declares(&["<a><head>1</head><b/><c/><b/><d/><e/><d/></a>"], expected);
}

#[test]
fn a_list_on_either_side_of_a_common_list_joins_it() {
    let samples = ["<a><b/><c/><b/><d/><d/></a>", "<a><d/><b/></a>"];
    assert_declares(&samples, "A(multiple items: Vec<AItem>)");
}

#[test]
fn namesakes_share_a_type_if_they_are_alike() {
    let alike = ["<a><b><p x='1'/></b><c><p x='1' y='2'/></c></a>"];
    assert_declares(&alike, "P(attribute x: i64, attribute y: Option<i64>)");
    let unlike = ["<a><b><p x='1'/></b><c><p y='2'/></c></a>"];
    assert_declares(&unlike, "<p => P(attribute x: i64)>");
    assert_declares(&unlike, "<p => CP(attribute y: i64)>");
}

#[test]
fn names_that_are_data_are_not_declared() {
    let children: String = (0..30_000).map(|it| format!("<k{it}><v/></k{it}>")).collect();
    assert_declares(&[format!("<a>{children}</a>")], "A(multiple children: Vec<Element>)");
    let items: String = (0..300).map(|it| format!("<b id='1' k{it}=''/>")).collect();
    let expected = "B(attribute id: i64, attributes attributes: BTreeMap<String, ScopedString>)";
    assert_declares(&[format!("<a>{items}</a>")], expected);
}

#[test]
fn entities_and_attribute_defaults_count_as_in_a_load() {
    let sample = r#"<!DOCTYPE a [
      <!ENTITY one "1"> <!ENTITY more "<c n='&one;'/>"> <!ATTLIST a kind CDATA "true">
    ]><a>&more;</a>"#;
    assert_declares(
        &[sample],
        "A(attribute kind: bool, required c: C)> pub <c => C(attribute n: i64)",
    );
}

#[test]
fn encodings_are_those_of_a_load() {
    let legacy = b"<?xml version='1.0' encoding='windows-1251'?><a><\xe4\xe0>1</\xe4\xe0></a>";
    let wide = "\u{feff}<a><да>2</да></a>".encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_declares(&[legacy.to_vec(), wide], r#"A(required da: i64 as "да")"#);
}
