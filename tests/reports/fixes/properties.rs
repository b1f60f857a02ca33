//! A certain fix gives back the original bytes, and never loses data.

use std::ops::Range;

use fastrand::Rng;
use xmlbind::{Bind, Binder, Diagnostic, Element};

use super::{App, Drawing, Order, Steps, diagnostics, with_fix};

const APP: &str = r#"<app name="Zoë &amp; Léon" mode='careful' min="1.5" max="2">
  <!-- <server host="old"/> -->
  <title>Café <![CDATA[<b>]]></title>
  <debug> false </debug>
  <server host="a" port="1">
    <route method="GET">/é</route>
    <route method = "POST"/>
  </server >
  <server host="b"/>
  <limit>3</limit>
</app>"#;

const STEPS: &str = "<steps>
  <action>Réglé</action><result>fast</result><remark>très</remark>
  <action/><result>cautious</result>
</steps>";

const DRAWING: &str = "<drawing>
  <!-- é -->
  <circle>1.5</circle> <square>2</square> <circle>3</circle>
  <field type='count'>7</field>
</drawing>";

const ORDER: &str = "<order xmlns='urn:example:shop' xmlns:t='urn:example:tax' t:rate='7'>
  <item>Thé</item>
  <t:total>9</t:total>
  <item/>
</order>";

/// The values whose types have a closed set of them.
const WORDS: [&str; 7] = ["careful", "cautious", "fast", "false", "GET", "POST", "count"];

#[derive(Debug, Clone, Copy)]
enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16Le,
    Utf16Be,
    Legacy(&'static str),
}

const ENCODINGS: [Encoding; 6] = [
    Encoding::Utf8,
    Encoding::Utf8WithMark,
    Encoding::Utf16Le,
    Encoding::Utf16Be,
    Encoding::Legacy("ISO-8859-1"),
    Encoding::Legacy("gb18030"),
];

fn encode(text: &str, encoding: Encoding, line_end: &str) -> Vec<u8> {
    let text = text.replace('\n', line_end);
    let marked = format!("\u{feff}{text}");
    match encoding {
        Encoding::Utf8 => text.into_bytes(),
        Encoding::Utf8WithMark => marked.into_bytes(),
        Encoding::Utf16Le => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Encoding::Utf16Be => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Encoding::Legacy(label) => {
            let declared = format!("<?xml version='1.0' encoding='{label}'?>{line_end}{text}");
            let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
            encoding.encode(&declared).0.into_owned()
        }
    }
}

/// Each place where a word can be mistyped: one range, or the two of an element's tags.
fn places(xml: &str) -> Vec<Vec<Range<usize>>> {
    let mut places = Vec::new();
    let word_in = |word: &str, within: Range<usize>| {
        let start = within.start + xml[within].rfind(word).unwrap();
        start..start + word.len()
    };
    for node in roxmltree::Document::parse(xml).unwrap().descendants().filter(|it| it.is_element())
    {
        let name = node.tag_name().name();
        let first = node.range().start + xml[node.range()].find(name).unwrap();
        let start = first..first + name.len();
        if !xml[node.range()].ends_with("/>") {
            let end = word_in(name, node.range());
            places.extend([vec![start.clone(), end.clone()], vec![end]]);
        }
        places.push(vec![start]);
        for attribute in node.attributes() {
            places.push(vec![word_in(attribute.name(), attribute.range_qname())]);
            places
                .extend(WORDS.contains(&attribute.value()).then(|| vec![attribute.range_value()]));
        }
        let text = node.text().unwrap_or_default().trim();
        places.extend(WORDS.contains(&text).then(|| vec![word_in(text, node.range())]));
    }
    places
}

fn mistyped(word: &str, rng: &mut Rng) -> String {
    let mut letters: Vec<char> = word.chars().collect();
    let at = rng.usize(..letters.len());
    match rng.u8(..6) {
        0 => drop(letters.remove(at)),
        1 => letters.insert(at, rng.lowercase()),
        2 => letters[at] = rng.lowercase(),
        3 => letters.swap(at.max(1) - 1, at.max(1)),
        4 => letters[at].make_ascii_uppercase(),
        _ => letters.iter_mut().for_each(char::make_ascii_uppercase),
    }
    letters.into_iter().collect()
}

fn with_typo(xml: &str, place: &[Range<usize>], rng: &mut Rng) -> String {
    let typo = mistyped(&xml[place[0].clone()], rng);
    let mut text = xml.to_owned();
    place.iter().rev().for_each(|range| text.replace_range(range.clone(), &typo));
    text
}

fn check_typos<T: Bind<'static>>(xml: &str, seed: u64) {
    let binder = Binder::default();
    let mut rng = Rng::with_seed(seed);
    let mut refused = 0;
    let mut restored = 0;
    for place in places(xml) {
        for encoding in ENCODINGS {
            let line_end = rng.choice(["\n", "\r\n"]).unwrap();
            let damaged = with_typo(xml, &place, &mut rng);
            let found = diagnostics::<T>(&binder, &damaged);
            for fix in found.iter().filter_map(Diagnostic::fix).filter(|fix| fix.is_certain()) {
                assert_eq!(with_fix(&damaged, fix), xml, "{found:?}");
            }
            let bytes = encode(&damaged, encoding, line_end);
            let fixed = binder.fix::<T>(&bytes);
            let is_fixed = !fixed.applied().is_empty();
            let expected = if is_fixed { encode(xml, encoding, line_end) } else { bytes };
            assert!(fixed.bytes() == expected, "in {encoding:?}:\n{damaged}\n{fixed:?}");
            assert_eq!(fixed.error().is_none(), is_fixed || found.is_empty(), "{fixed:?}");
            refused += usize::from(!found.is_empty());
            restored += usize::from(is_fixed);
        }
    }
    println!("{restored} of {refused} typos were fixed");
    assert!(refused >= 40 && restored * 100 >= refused * 95, "{restored} of {refused}");
}

#[test]
fn after_a_certain_fix_of_one_typo_the_bytes_are_the_originals() {
    check_typos::<App>(APP, 1);
    check_typos::<Steps>(STEPS, 2);
    check_typos::<Drawing>(DRAWING, 3);
    check_typos::<Order>(ORDER, 4);
}

/// Whether `new` is `old` with an escape, in other letter case, or with one typo corrected.
fn keeps_data(old: &str, new: &str) -> bool {
    let is_escape = matches!((old, new), ("&", "&amp;") | ("<", "&lt;") | ("]]>", "]]&gt;"));
    is_escape || old.eq_ignore_ascii_case(new) || strsim::osa_distance(old, new) == 1
}

/// The text of each element, and the value of each attribute.
fn data(xml: &[u8]) -> Option<Vec<String>> {
    fn add(element: &Element, all: &mut Vec<String>) {
        all.push(element.text().to_string());
        all.extend(element.attributes().iter().map(|it| it.value().to_owned()));
        element.children().for_each(|child| add(child, all));
    }
    let mut all = Vec::new();
    add(&xmlbind::from_slice(xml).ok()?, &mut all);
    Some(all)
}

fn check_data<T: Bind<'static>>(xml: &str, seed: u64) {
    const TYPED: [&str; 12] = ["&", "<", ">", "]]>", "\"", "'", "/", "=", " ", "é", "a", ""];
    let mut rng = Rng::with_seed(seed);
    let mut count = 0;
    for _ in 0..150 {
        let mut damaged = xml.to_owned();
        for _ in 0..rng.usize(..4) {
            if roxmltree::Document::parse(&damaged).is_ok() {
                let places = places(&damaged);
                let place =
                    rng.choice(places.iter().filter(|it| it[0].len() > 1).collect::<Vec<_>>());
                damaged = with_typo(&damaged, place.unwrap(), &mut rng);
            }
        }
        for _ in 0..rng.usize(..3) {
            let (at, c) = rng.choice(damaged.char_indices().collect::<Vec<_>>()).unwrap();
            let end = if rng.bool() { at } else { at + c.len_utf8() };
            damaged.replace_range(at..end, rng.choice(TYPED).unwrap());
        }
        let found = diagnostics::<T>(&Binder::default(), &damaged);
        for fix in found.iter().filter_map(Diagnostic::fix).filter(|fix| fix.is_certain()) {
            let is_safe = fix.edits().iter().all(|it| keeps_data(&damaged[it.range()], it.text()));
            assert!(is_safe, "{fix:?} in\n{damaged}");
        }
        let fixed = Binder::default().fix::<T>(&damaged);
        count += fixed.applied().len();
        if let Some(before) = data(damaged.as_bytes()) {
            let after = data(fixed.bytes()).expect("the document stays well-formed");
            assert_eq!(before.len(), after.len(), "{damaged}");
            let is_kept = |(old, new): (&String, &String)| keeps_data(old, new);
            assert!(before.iter().zip(&after).all(is_kept), "{before:?} became {after:?}");
        }
        let again = Binder::default().fix::<T>(fixed.bytes());
        assert!(again.applied().is_empty(), "{again:?} was left in\n{damaged}");
    }
    assert!(count >= 50, "only {count} fixes were applied");
}

#[test]
fn a_certain_fix_loses_no_data_in_a_document_with_any_damage() {
    check_data::<App>(APP, 5);
    check_data::<Steps>(STEPS, 6);
    check_data::<Drawing>(DRAWING, 7);
    check_data::<Order>(ORDER, 8);
}
