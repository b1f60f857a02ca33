//! A line of edits, and then a document to make them in.

#![no_main]

use std::collections::BTreeMap;

use libfuzzer_sys::fuzz_target;
use xmlbind::{Binder, Element, Error, bind};
use xmlbind_fuzz::report;

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write, builder, namespace = inherit, order = any)]
    #![xml(unknown_elements = skip, unknown_attributes = skip, unknown_text = skip)]

    <a => Item(
        #[xml(key)] attribute k: Option<String>,
        optional n: u8 = 1,
        multiple items: Vec<Item> as "a",
        multiple words: Vec<String> as "b" in "w",
        multiple pairs: BTreeMap<String, u8> entry Pair,
        optional line: Option<Line>,
    )>
    <e => Pair(attribute k: String, text number: u8)>
    <p => Line(multiple parts: Vec<Piece>)>
    choice Piece { text Words(String), Bold(String) as "b" }
}

const TEXTS: [&str; 8] = ["", "x", " ", "]]>", "'\"<&", "\r\n", "é語🦀", "amp;]"];
const NAMES: [&str; 4] = ["a", "k", "{urn:p}p:b", "{}é"];

/// The low half of each byte is an edit or a step down, and the high half its argument.
fn next(script: &mut &[u8]) -> Option<(u8, usize)> {
    script.split_off_first().map(|byte| (byte & 15, usize::from(byte >> 4)))
}

fn edit_tree(element: &mut Element, script: &mut &[u8], held: &mut Vec<Element>) {
    let Some((edit, number)) = next(script) else { return };
    let text = TEXTS[number % 8];
    let name = NAMES[number % 4];
    let mut turns = 0..;
    match edit {
        0 => element.set_text(text),
        1 => element.set_attribute(name, text),
        2 => drop(element.remove_attribute(name)),
        3 => element.rename(name),
        4 => element.insert_child(number / 4, element.new_child(name).with_text(text)),
        5 => held.extend(element.remove_children_if(|_| turns.next() == Some(number % 4))),
        6 => held.pop().into_iter().for_each(|it| element.insert_child(number % 4, it)),
        7 if held.is_empty() => held.extend(element.children().next().cloned()),
        8 => element.declare_prefix(["", "p"][number % 2], "urn:d"),
        _ => element
            .children_mut()
            .nth(number % 4)
            .into_iter()
            .for_each(|it| edit_tree(it, script, held)),
    }
}

fn edit_value(item: Item, script: &mut &[u8]) -> Item {
    let Some((edit, number)) = next(script) else { return item };
    let text = TEXTS[number % 8].to_owned();
    let mut items = item.items().to_vec();
    let mut words = item.words().to_vec();
    let mut pairs = item.pairs().clone();
    let at = number % (items.len() + 1);
    match edit {
        0 => return item.with_k((number < 8).then_some(text)),
        1 => return item.with_n(number as u8),
        2 => {
            return item
                .with_line(Some(Line::new(vec![Piece::Bold(text.clone()), Piece::Words(text)])));
        }
        3 => words.insert(number % (words.len() + 1), text),
        4 => drop((words.pop(), pairs.pop_first())),
        5 => drop(pairs.insert(text, number as u8)),
        6 => items.reverse(),
        7 => items.insert(at, item.clone().with_items(Vec::new())),
        _ if at == items.len() => drop(items.pop()),
        _ => items[at] = edit_value(items[at].clone(), script),
    }
    item.with_items(items).with_words(words).with_pairs(pairs)
}

/// Only a defect, a DOCTYPE, an encoding, or text that comes to stand beside other text, gives a reason
/// for an edit not to read back.
fn check_error(error: &Error, xml: &[u8]) {
    let has = |word: &[u8]| xml.windows(word.len()).any(|it| it == word);
    let has_reason =
        [&b"<!DOCTYPE"[..], b"encoding", b"\0", b"]", b"\r", b"&", b"xsi:"].into_iter().any(has);
    let has_defect = xmlbind::from_slice::<Element>(xml).is_err();
    assert!(
        has_reason || has_defect || !report(error.diagnostics()).contains("the result would not"),
        "{error}"
    );
}

fuzz_target!(|input: &[u8]| {
    let Some(end) = input.iter().take(32).position(|&byte| byte == b'\n') else { return };
    let script = &input[..end];
    let xml = &input[end + 1..];
    let strict = Binder::builder().max_expansion(1 << 12).max_expansion_ratio(1).max_depth(32);
    let binder = if end % 4 == 3 { strict.tolerate_all().build() } else { strict.build() };
    let Ok(mut document) = binder.from_bytes(xml) else { return };
    assert_eq!(document.to_bytes().unwrap(), xml);

    let mut rest = script;
    let mut held = Vec::new();
    while !rest.is_empty() {
        edit_tree(document.root_mut(), &mut rest, &mut held);
    }
    match document.to_bytes() {
        Ok(bytes) => {
            let found: Element = binder.load_slice(&bytes).unwrap().into_value();
            let words = |root: &Element| root.text().split_ascii_whitespace().collect::<String>();
            assert_eq!(words(&found), words(document.root()));
        }
        Err(error) => check_error(&error, xml),
    }

    let mut document = binder.from_bytes(xml).unwrap();
    let mut rest = script;
    let Ok(mut value) = document.bind::<Item>() else { return };
    while !rest.is_empty() {
        value = edit_value(value, &mut rest);
    }
    let outcome = document.update(&value);
    let bytes = document.to_bytes().unwrap();
    match outcome {
        Ok(()) => assert_eq!(binder.load_slice::<Item>(&bytes).unwrap().value(), &value),
        Err(error) => {
            check_error(&error, xml);
            assert_eq!(bytes, xml);
        }
    }
});
