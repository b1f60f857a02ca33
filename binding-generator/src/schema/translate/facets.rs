//! The Rust type of an atomic value, and the options that restrict it.

use crate::output::Facet;
use crate::schema::builtin::{BUILTINS, Builtin, Family, WhiteSpace};
use crate::schema::simple::{Facets, Limit, Simple};

/// The type that holds the values of `builtin` that `facets` allow, and the facets that it leaves to
/// be checked. An integer of any size becomes a primitive one if its facets bound it.
pub(super) fn narrowed(builtin: &'static Builtin, facets: &Facets) -> (&'static Builtin, Facets) {
    let Family::Integer(least, greatest) = builtin.family else { return (builtin, facets.clone()) };
    let mut rest = Facets { fraction_digits: None, ..facets.clone() };
    // A limit beyond 128 bits stays as it is written.
    rest.min.take_if(|it| it.integer(1).is_some());
    rest.max.take_if(|it| it.integer(-1).is_some());
    rest.digits.take_if(|_| facets.greatest_by_digits().is_some());
    let values: Option<Vec<i128>> =
        facets.values.iter().map(|(it, _)| it.text.trim().parse().ok()).collect();
    let values = values.unwrap_or_default();
    let (min, max) = facets.integer_range(least, greatest);
    let lowest = values.iter().min().copied().or(min);
    let highest = values.iter().max().copied().or(max);
    let holds = |it: &&Builtin| match it.family {
        Family::Integer(from, to) => {
            let is_within = |bound: Option<i128>, open: i128| {
                (from.unwrap_or(i128::MIN)..=to.unwrap_or(i128::MAX))
                    .contains(&bound.unwrap_or(open))
            };
            is_within(lowest, i128::MIN) && is_within(highest, i128::MAX)
        }
        _ => false,
    };
    let is_sized = least.is_some() && greatest.is_some();
    let narrow = if is_sized { builtin } else { BUILTINS.iter().find(holds).unwrap_or(builtin) };
    let Family::Integer(from, to) = narrow.family else { return (narrow, rest) };
    if from.is_some() && to.is_some() {
        rest.min = None;
        rest.max = None;
    }
    let limit = |number: i128| {
        let number = number.clamp(from.unwrap_or(i128::MIN), to.unwrap_or(i128::MAX));
        Limit { text: number.to_string(), is_inclusive: true }
    };
    if values.is_empty() {
        rest.min = rest.min.or(min.filter(|_| min > from).map(limit));
        rest.max = rest.max.or(max.filter(|&max| to.is_none_or(|to| max < to)).map(limit));
    }
    (narrow, rest)
}

/// `text` as a Rust literal of the type `rust`, if it has one.
pub(super) fn literal(rust: &str, text: &str) -> Option<String> {
    // Clippy takes a literal near a known constant for a mistake.
    let float = |code: String| {
        let is_short = code.len() <= 4 && code != "3.14" && code != "6.28";
        (is_short || code.ends_with(".0") || code.starts_with("0.0")).then_some(code)
    };
    match rust {
        "bool" => Some((text == "1" || text.eq_ignore_ascii_case("true")).to_string()),
        "f32" => text
            .parse::<f32>()
            .ok()
            .filter(|it| it.is_finite())
            .and_then(|it| float(format!("{it:?}"))),
        "f64" => text
            .parse::<f64>()
            .ok()
            .filter(|it| it.is_finite())
            .and_then(|it| float(format!("{it:?}"))),
        _ if rust.starts_with(['i', 'u']) => text.parse::<i128>().ok().map(|it| it.to_string()),
        _ => None,
    }
}

/// The options for all but the patterns. `rust` is the name of the type, if it is built in.
pub(super) fn of_value(simple: &Simple, facets: &Facets, rust: &str) -> Vec<Facet> {
    let constant = |text: &str| literal(rust, text).unwrap_or_else(|| format!("{text:?}"));
    let values = facets.values.iter().map(|(it, _)| simple.normalized(&it.text));
    let values: Vec<String> = values.filter(|it| simple.fits(it)).map(|it| constant(&it)).collect();
    if !values.is_empty() && !simple.has_names() {
        return vec![format!("one_of = [{}]", values.join(", "))];
    }
    let mut all = Vec::new();
    let (above, from): (Vec<_>, Vec<_>) = facets.min.iter().partition(|it| !it.is_inclusive);
    all.extend(above.iter().map(|it| format!("above = {}", constant(&it.text))));
    let from = from.first().map(|it| constant(&it.text)).unwrap_or_default();
    match &facets.max {
        Some(max) => all.push(format!(
            "range = {from}..{}{}",
            if max.is_inclusive { "=" } else { "" },
            constant(&max.text)
        )),
        None if !from.is_empty() => all.push(format!("range = {from}..")),
        None => {}
    }
    match (facets.min_length.filter(|&it| it > 0), facets.max_length) {
        _ if simple.family() == Some(Family::QName) => {}
        (Some(min), Some(max)) if min == max => all.push(format!("length = {min}")),
        (Some(min), Some(max)) => all.push(format!("length = {min}..={max}")),
        (Some(min), None) => all.push(format!("length = {min}..")),
        (None, Some(max)) => all.push(format!("length = ..={max}")),
        (None, None) => {}
    }
    all.extend(facets.digits.map(|it| format!("digits = {it}")));
    all.extend(facets.fraction_digits.map(|it| format!("fraction_digits = {it}")));
    all
}

pub(super) fn patterns(simple: &Simple) -> Vec<Facet> {
    let quoted = |text: &str| match text.contains('\\')
        && text.chars().all(|c| c != '"' && (' '..='~').contains(&c))
    {
        true => format!("r\"{text}\""),
        false => format!("{text:?}"),
    };
    // The writer picks the prefix of a name, so no pattern can be promised of it.
    let patterns = simple.facets.patterns.iter().filter(|_| !simple.has_names());
    patterns.map(|it| format!("pattern = {}", quoted(it.as_str()))).collect()
}

pub(super) fn white_space(simple: &Simple) -> Option<Facet> {
    match simple.white_space() {
        WhiteSpace::Preserve => None,
        WhiteSpace::Replace => Some("white_space = replace".to_owned()),
        WhiteSpace::Collapse => Some("white_space = collapse".to_owned()),
    }
}
