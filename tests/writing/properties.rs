//! Seeded properties. Each says exactly which values are written, so that both a value that reads
//! back changed and a good value that is refused make it fail.

use std::collections::BTreeMap;

use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use xmlbind::convert::{Base64, List};
use xmlbind::{Element, bind};

use crate::support::common::XML;
use crate::support::properties::check;
use crate::support::writing::{Whole, error_of, written};

fn assert_written_if<T: Whole>(is_good: bool, value: &T) {
    if is_good {
        written(value);
    } else {
        assert!(error_of(value).starts_with('/'), "the error has no path");
    }
}

/// `plain` is the value as a writer without any checks would give it.
fn assert_written_if_it_reads_back<T: Whole>(plain: &str, value: &T) {
    assert_written_if(xmlbind::from_str::<T>(plain).is_ok_and(|again| again == *value), value);
}

fn awkward() -> impl Strategy<Value = String> + Clone {
    const PIECES: &[&str] = &[
        " ",
        "\t",
        "\n",
        "\r",
        "\r\n",
        "<",
        ">",
        "&",
        "\"",
        "'",
        "]",
        "]]>",
        "<![CDATA[",
        "<!--",
        "?>",
        "&amp;",
        "&#10;",
        "a",
        "0123456789abcde",
        "é",
        "🦀",
        "\u{7f}",
        "\u{85}",
        "\u{a0}",
        "\u{2028}",
        "\u{feff}",
        "\u{fffd}",
        "\u{10ffff}",
    ];
    vec(select(PIECES), 0..5).prop_map(|pieces| pieces.concat())
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

fn name() -> impl Strategy<Value = String> + Clone {
    select(&["a", "b", "é", "_x.y-1", "xmlish", "名"][..]).prop_map(String::from)
}

fn qualified_name() -> impl Strategy<Value = String> + Clone {
    let starts =
        ["", "", "{urn:1}", "{urn:2}", "{urn:1}p:", "{urn:2}p:", "{urn:3}ns1:", "{a&\"}xsi:"];
    (select(starts.to_vec()), name()).prop_map(|(start, name)| format!("{start}{name}"))
}

fn element() -> impl Strategy<Value = Element> {
    let attribute = prop_oneof![5 => qualified_name(), 1 => Just("xml:lang".to_owned())];
    let leaf = (qualified_name(), vec((attribute, awkward()), 0..3), awkward());
    let leaf = leaf.prop_map(|(name, attributes, text)| {
        let element = Element::new(&name).with_text(text);
        attributes.into_iter().fold(element, |it, (name, value)| it.with_attribute(&name, value))
    });
    leaf.prop_recursive(3, 12, 3, |inner| {
        (inner.clone(), vec((inner, awkward()), 0..3)).prop_map(|(parent, children)| {
            children
                .into_iter()
                .fold(parent, |it, (child, text)| it.with_child(child).with_text(text))
        })
    })
}

#[test]
fn any_characters_are_written_unless_xml_forbids_them() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <a => Text(attribute k: String, required plain: String, #[xml(cdata)] required raw: String)>
    }
    let strings = prop_oneof![awkward(), vec(any::<char>(), 0..6).prop_map(String::from_iter)];
    check(400, (strings, 0..3_usize), |(text, place)| {
        let is_allowed =
            |c: char| is_space(c) || (c >= ' ' && !matches!(c, '\u{fffe}' | '\u{ffff}'));
        let [k, plain, raw] =
            [0, 1, 2].map(|at| if at == place { text.clone() } else { String::new() });
        assert_written_if(text.chars().all(is_allowed), &Text::new(k, plain, raw));
    });
}

#[test]
fn records_groups_wrappers_maps_and_converters_read_back() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, namespace = "urn:a", prefix(p = "urn:1"))]
        <all => All<T>(
            attribute label: Option<String> as "p:label",
            attribute numbers: Vec<i64> with List,
            attributes rest: BTreeMap<String, String>,
            optional size: Option<Size>,
            required data: Vec<u8> with Base64,
            multiple item: Option<Vec<Option<T>>> in "outer/inner",
            multiple runs: Vec<Run>,
            multiple env: BTreeMap<String, String> in "env" entry Variable,
            multiple real: Vec<f64>,
        )>
        group Size(attribute unit: String, optional note: Option<String>)
        group Run(required key: String, multiple value: Vec<String> as "p:value")
        <* => Variable(name key: String, text value: String)>
    }
    let namespace =
        select(vec![String::new(), "{urn:a}".into(), "{urn:1}".into(), format!("{{{XML}}}")]);
    let parts = (
        option::of(awkward()),
        vec(any::<i64>(), 0..3),
        btree_map((namespace, name()).prop_map(|(uri, name)| uri + &name), awkward(), 0..3),
        option::of(
            (awkward(), option::of(awkward())).prop_map(|(unit, note)| Size::new(unit, note)),
        ),
        vec(any::<u8>(), 0..5),
        option::of(vec(option::of(awkward()), 0..3)),
        vec((awkward(), vec(awkward(), 0..3)).prop_map(|(key, value)| Run::new(key, value)), 0..3),
        btree_map(name(), awkward(), 0..3),
        vec(any::<f64>(), 0..3),
    );
    check(150, parts, |(label, numbers, rest, size, data, item, runs, env, real)| {
        written(&All::new(label, numbers, rest, size, data, item, runs, env, real));
    });
}

#[test]
fn trees_read_back() {
    check(200, element(), |element| drop(written(&element)));
}

#[test]
fn choices_read_back_unless_runs_of_text_would_merge() {
    bind! {
        #![derive(Debug, Clone, PartialEq)]
        #![xml(write, namespace = "urn:1", prefix(t = "urn:2"))]
        <p => Paragraph(optional title: Option<String>, multiple parts: Vec<Part>, optional end: Option<()>)>
        choice Part {
            text Words(String),
            #[xml(cdata)] Code(String) as "code",
            Shape(Shape) as "shape",
            Inner(Box<Paragraph>),
            Other(Element),
        }
        choice Shape by "kind" { Label(String) as "label", Typed(Typed) as "typed" }
        choice Typed by "xsi:type" { Near(String) as "Near", Far as "t:Far" }
    }
    let part = prop_oneof![
        3 => awkward().prop_map(Part::Words),
        1 => awkward().prop_map(Part::Code),
        1 => awkward().prop_map(|text| Part::Shape(Shape::Label(text))),
        1 => awkward().prop_map(|text| Part::Shape(Shape::Typed(Typed::Near(text)))),
        1 => Just(Part::Shape(Shape::Typed(Typed::Far))),
        1 => Just(Part::Inner(Box::new(Paragraph::new(None, vec![Part::Words(" ".into())], Some(()))))),
        1 => element().prop_map(Part::Other),
    ];
    check(
        200,
        (option::of(awkward()), vec(part, 0..5), option::of(Just(()))),
        |(title, parts, end)| {
            let is_bad = parts.contains(&Part::Words(String::new()))
                || parts.windows(2).any(|pair| matches!(pair, [Part::Words(_), Part::Words(_)]));
            assert_written_if(!is_bad, &Paragraph::new(title, parts, end));
        },
    );
}

#[test]
fn trimmed_and_vanishing_text_is_refused_exactly() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, empty = none)]
        <a => Host(attribute k: Option<String>, #[xml(trim)] optional cut: Option<String>, optional own: Option<Own>)>
        <own => Own(text body: String)>
    }
    let maybe = || option::of(awkward());
    check(300, (maybe(), maybe(), maybe()), |(k, cut, own)| {
        let is_good = k.as_ref().is_none_or(|it| !it.is_empty())
            && cut.as_ref().is_none_or(|it| !it.is_empty() && it.trim_matches(is_space) == it)
            && own.as_ref().is_none_or(|it| !it.chars().all(is_space));
        assert_written_if(is_good, &Host::new(k, cut, own.map(Own::new)));
    });
}

fn tags<'a>(name: &str, values: impl IntoIterator<Item = &'a u8>) -> String {
    values.into_iter().map(|value| format!("<{name}>{value}</{name}>")).collect()
}

fn wrapped(name: &str, content: String) -> String {
    if content.is_empty() { content } else { format!("<{name}>{content}</{name}>") }
}

#[test]
fn a_sequence_is_refused_exactly_if_it_would_read_back_otherwise() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <r => Sequence(
            optional first: Option<u8> as "a",
            multiple listed: Vec<u8> as "i" in "w",
            optional head: Option<Head>,
            multiple runs: Vec<Run>,
            optional last: Option<u8> as "a",
        )>
        group Head(attribute k: Option<u8>, optional h: Option<u8>)
        group Run(optional b: Option<u8>, multiple i: Vec<u8> in "v", multiple pairs: Vec<Pair>)
        group Pair(optional c: Option<u8>, optional d: Option<u8>)
    }
    let maybe = || option::of(any::<u8>());
    let list = || vec(any::<u8>(), 0..2);
    let pair = (maybe(), maybe()).prop_map(|(c, d)| Pair::new(c, d));
    let run = (maybe(), list(), vec(pair, 0..3)).prop_map(|(b, i, pairs)| Run::new(b, i, pairs));
    let head = option::of((maybe(), maybe()).prop_map(|(k, h)| Head::new(k, h)));
    check(
        600,
        (maybe(), list(), head, vec(run, 0..3), maybe()),
        |(first, listed, head, runs, last)| {
            let (k, h) = head.as_ref().map_or((None, None), |head| (head.k, head.h));
            let mut plain = k.map_or_else(|| "<r>".to_owned(), |k| format!("<r k='{k}'>"));
            plain.extend([tags("a", &first), wrapped("w", tags("i", &listed)), tags("h", &h)]);
            for run in &runs {
                plain.extend([tags("b", &run.b), wrapped("v", tags("i", &run.i))]);
                plain.extend(run.pairs.iter().flat_map(|it| [tags("c", &it.c), tags("d", &it.d)]));
            }
            plain.extend([tags("a", &last), "</r>".to_owned()]);
            assert_written_if_it_reads_back(
                &plain,
                &Sequence::new(first, listed, head, runs, last),
            );
        },
    );
}

#[test]
fn blank_text_beside_other_parameters_is_refused_exactly_if_it_would_move() {
    bind! {
        #![derive(Debug, Clone, PartialEq)]
        #![xml(write)]
        <r => Mixed(
            optional before: Option<Part>,
            optional a: Option<u8>,
            multiple rest: Vec<Element>,
            optional after: Option<Part>,
            multiple i: Vec<u8> in "w",
        )>
        choice Part { text Words(String), Break as "br" }
    }
    let words = |text: &str| Part::Words(text.into());
    let part = || option::of(select(vec![words(" "), words("x"), Part::Break]));
    let rest = vec(select(&["x", "x", "y", "a", "br", "w"][..]), 0..2);
    let parts = (part(), option::of(any::<u8>()), rest, part(), vec(any::<u8>(), 0..2));
    check(400, parts, |(before, a, rest, after, i)| {
        let shown = |part: &Option<Part>| match part {
            Some(Part::Words(text)) => text.clone(),
            Some(Part::Break) => "<br/>".to_owned(),
            None => String::new(),
        };
        let mut plain = format!("<r>{}{}", shown(&before), tags("a", &a));
        plain.extend(rest.iter().map(|name| format!("<{name}/>")));
        plain.extend([shown(&after), wrapped("w", tags("i", &i)), "</r>".to_owned()]);
        let rest = rest.into_iter().map(Element::new).collect();
        assert_written_if_it_reads_back(&plain, &Mixed::new(before, a, rest, after, i));
    });
}
