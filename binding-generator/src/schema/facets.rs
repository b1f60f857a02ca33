//! The Rust type of an atomic value, and the options that restrict it.

use xmlbind::description::{Builtin, Category, Facets, SimpleType, Variety, WhiteSpace};

use crate::output::Facet;

/// The Rust type for `builtin`. For binary data it is that of one byte.
pub(super) fn rust_type(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::AnySimpleType
        | Builtin::Str
        | Builtin::NormalizedString
        | Builtin::Token
        | Builtin::AnyUri => "String",
        Builtin::Language => "xs::Language",
        Builtin::Name => "xs::Name",
        Builtin::NcName | Builtin::IdRef | Builtin::Entity => "xs::NcName",
        Builtin::NmToken => "xs::NmToken",
        Builtin::Id => "xs::Id",
        Builtin::Boolean => "bool",
        Builtin::UnsignedByte | Builtin::HexBinary | Builtin::Base64Binary => "u8",
        Builtin::Byte => "i8",
        Builtin::UnsignedShort => "u16",
        Builtin::Short => "i16",
        Builtin::UnsignedInt => "u32",
        Builtin::Int => "i32",
        Builtin::UnsignedLong => "u64",
        Builtin::Long => "i64",
        Builtin::Float => "f32",
        Builtin::Double => "f64",
        Builtin::QName | Builtin::Notation => "QName",
        Builtin::PositiveInteger => "xs::PositiveInteger",
        Builtin::NonNegativeInteger => "xs::NonNegativeInteger",
        Builtin::NegativeInteger => "xs::NegativeInteger",
        Builtin::NonPositiveInteger => "xs::NonPositiveInteger",
        Builtin::Integer => "xs::Integer",
        Builtin::Decimal => "xs::Decimal",
        Builtin::Duration => "xs::Duration",
        Builtin::DateTime => "xs::DateTime",
        Builtin::Date => "xs::Date",
        Builtin::Time => "xs::Time",
        Builtin::GYearMonth => "xs::YearMonth",
        Builtin::GYear => "xs::Year",
        Builtin::GMonthDay => "xs::MonthDay",
        Builtin::GMonth => "xs::Month",
        Builtin::GDay => "xs::Day",
    }
}

/// The type that holds the values of `builtin` that `facets` allow, and the facets that it leaves to
/// be checked. An integer of any size becomes a primitive one if its facets bound it.
pub(super) fn narrowed(builtin: Builtin, facets: &Facets) -> (Builtin, Facets) {
    let Category::Integer(least, greatest) = builtin.category() else {
        return (builtin, facets.clone());
    };
    let values: Option<Vec<i128>> =
        facets.values.iter().map(|it| it.text.trim().parse().ok()).collect();
    let values = values.unwrap_or_default();
    let (min, max) = facets.integer_range(least, greatest);
    if min.zip(max).is_some_and(|(min, max)| min > max) {
        // No integer of a fixed size may hold such limits.
        return (Builtin::Integer, facets.clone());
    }
    let lowest = values.iter().min().copied().or(min).unwrap_or(i128::MIN);
    let highest = values.iter().max().copied().or(max).unwrap_or(i128::MAX);
    let holds_all = |candidate: &Builtin| match candidate.category() {
        Category::Integer(from, to) => {
            let range = from.unwrap_or(i128::MIN)..=to.unwrap_or(i128::MAX);
            range.contains(&lowest) && range.contains(&highest)
        }
        _ => false,
    };
    let is_sized = least.is_some() && greatest.is_some();
    let narrowest = Builtin::ALL.iter().copied().find(holds_all);
    let narrow = narrowest.filter(|_| !is_sized).unwrap_or(builtin);
    let Category::Integer(from, to) = narrow.category() else { return (narrow, facets.clone()) };
    let mut rest = beyond_128_bits(facets, from.is_some() && to.is_some());
    let limit =
        |number: i128| number.clamp(from.unwrap_or(i128::MIN), to.unwrap_or(i128::MAX)).to_string();
    if values.is_empty() && rest.min_inclusive.is_none() && rest.min_exclusive.is_none() {
        rest.min_inclusive = min.filter(|_| min > from).map(limit);
    }
    if values.is_empty() && rest.max_inclusive.is_none() && rest.max_exclusive.is_none() {
        rest.max_inclusive = max.filter(|&max| to.is_none_or(|to| max < to)).map(limit);
    }
    (narrow, rest)
}

/// `facets` without those that `Facets::integer_range` covers. A type that `is_sized` needs no other limit.
fn beyond_128_bits(facets: &Facets, is_sized: bool) -> Facets {
    /// Any number with so many digits fits into an `i128`.
    const MOST_DIGITS: usize = 38;
    let kept = |limit: &Option<String>, inward: i128| {
        let number = limit.as_ref()?.parse::<i128>().ok().and_then(|it| it.checked_add(inward));
        limit.clone().filter(|_| number.is_none() && !is_sized)
    };
    Facets {
        min_inclusive: kept(&facets.min_inclusive, 0),
        min_exclusive: kept(&facets.min_exclusive, 1),
        max_inclusive: kept(&facets.max_inclusive, 0),
        max_exclusive: kept(&facets.max_exclusive, -1),
        digits: facets.digits.filter(|digits| *digits > MOST_DIGITS),
        fraction_digits: None,
        ..facets.clone()
    }
}

/// `text` as a Rust literal of the type `rust`, if it has one.
pub(super) fn literal(rust: &str, text: &str) -> Option<String> {
    // Clippy takes a literal near a known constant for an error.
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

/// `text`, or `INF` if that is what a float of the type `simple` overflows to.
pub(super) fn without_overflow(simple: &SimpleType, text: String) -> String {
    let number = match simple.builtin() {
        Some(Builtin::Float) => text.parse::<f32>().map(f64::from),
        Some(Builtin::Double) => text.parse(),
        _ => return text,
    };
    match number {
        Ok(f64::INFINITY) => "INF".to_owned(),
        Ok(f64::NEG_INFINITY) => "-INF".to_owned(),
        _ => text,
    }
}

/// `simple` with only the facets that can rule out a value of its enumeration.
pub(super) fn unlisted(simple: &SimpleType) -> SimpleType {
    let mut unlisted = simple.clone();
    unlisted.facets.values.clear();
    // Any other value has further spellings, one of which may match.
    if simple.category() != Some(Category::Str) {
        unlisted.facets.patterns.clear();
    }
    unlisted
}

pub(super) fn is_decimal(simple: &SimpleType) -> bool {
    matches!(simple.category(), Some(Category::Integer(..) | Category::Decimal))
}

/// `text`, and the spellings of its value that other members of a union read, as `1` is for `1.0`.
fn equal_values(simple: &SimpleType, text: &str) -> Vec<String> {
    fn member_for<'t>(simple: &'t SimpleType, text: &str) -> Option<&'t SimpleType> {
        let Variety::Union(members) = &simple.variety else { return Some(simple) };
        member_for(members.iter().find(|member| member.accepts(text))?, text)
    }
    let mut spellings = vec![text.to_owned()];
    let Some(own) = member_for(simple, text).filter(|it| is_decimal(it)) else { return spellings };
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if fraction.bytes().all(|digit| digit == b'0') {
        let whole = if whole.ends_with(|c: char| c.is_ascii_digit()) { whole } else { "0" };
        let is_of_another = |it: &String| {
            member_for(simple, it)
                .is_some_and(|other| is_decimal(other) && !std::ptr::eq(other, own))
        };
        spellings
            .extend([whole.to_owned(), format!("{whole}.0")].into_iter().filter(is_of_another));
    }
    spellings
}

/// The options for all but the patterns. `rust` is the name of the type, if it is built in.
pub(super) fn of_value(simple: &SimpleType, facets: &Facets, rust: &str) -> Vec<Facet> {
    let constant = |text: &str| {
        let text = without_overflow(simple, text.to_owned());
        literal(rust, &text).unwrap_or_else(|| format!("{text:?}"))
    };
    let one_of = |values: &[String]| {
        let constants: Vec<String> = values.iter().map(|it| constant(it)).collect();
        format!("one_of = [{}]", constants.join(", "))
    };
    let listed: Vec<String> = facets.values.iter().map(|it| simple.normalized(&it.text)).collect();
    let mut all = Vec::new();
    if !listed.is_empty() && !simple.has_names() {
        let unlisted = unlisted(simple);
        let allowed = listed.iter().filter(|it| unlisted.accepts(it));
        let allowed: Vec<String> = allowed.flat_map(|it| equal_values(simple, it)).collect();
        if !allowed.is_empty() {
            return vec![one_of(&allowed)];
        }
        // Together with the other facets, this refuses every text.
        all.push(one_of(&listed));
    }
    all.extend(facets.min_exclusive.iter().map(|limit| format!("above = {}", constant(limit))));
    let from = facets.min_inclusive.as_deref().map(constant).unwrap_or_default();
    match (&facets.max_inclusive, &facets.max_exclusive) {
        (Some(max), _) => all.push(format!("range = {from}..={}", constant(max))),
        (_, Some(end)) => all.push(format!("range = {from}..{}", constant(end))),
        _ if !from.is_empty() => all.push(format!("range = {from}..")),
        _ => {}
    }
    match (facets.min_length.filter(|&it| it > 0), facets.max_length) {
        _ if simple.category() == Some(Category::QName) => {}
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

pub(super) fn patterns(simple: &SimpleType) -> Vec<Facet> {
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

pub(super) fn white_space(simple: &SimpleType) -> Option<Facet> {
    match simple.white_space() {
        WhiteSpace::Preserve | WhiteSpace::Trim => None,
        WhiteSpace::Replace => Some("white_space = replace".to_owned()),
        WhiteSpace::Collapse => Some("white_space = collapse".to_owned()),
    }
}
