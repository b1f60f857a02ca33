//! What the code for an `enum` calls: for the option `qname`, and for the variant that takes every other text.
//! `variants` holds the names of each variant.

use super::Name;
use crate::diagnostic::wording::{listed, quoted};
use crate::diagnostic::{Correction, Invalid, suggest};
use crate::value::ToText;
use crate::value::{Output, QName, Text, Value};

/// The index of the variant that `text` names where it stands.
///
/// # Errors
///
/// If it names none.
pub fn read_variant(text: Text<'_>, variants: &[&[Name]]) -> Result<usize, Invalid> {
    variant_of(&text, &QName::parse_in_place(text)?, variants)
}

/// Like `read_variant`, with no document around `text`, which is spelt as declared, or `{uri}local`.
///
/// # Errors
///
/// If it names none.
pub fn parse_variant(text: &str, variants: &[&[Name]]) -> Result<usize, Invalid> {
    let spelt = variants.iter().position(|names| names.iter().any(|it| it.written() == text));
    spelt.map_or_else(|| variant_of(text, &QName::parse(text)?, variants), Ok)
}

/// Writes the name of a variant.
///
/// # Errors
///
/// If its namespace cannot be declared.
pub fn write_variant(name: &Name, out: &mut Output<'_>) -> Result<(), Invalid> {
    match name.uri() {
        Some(uri) => out.push_name(uri, name.prefix, name.local),
        None => write!(out, "{}", name.local),
    }
}

fn variant_of(text: &str, found: &QName, variants: &[&[Name]]) -> Result<usize, Invalid> {
    let is_found = |name: &Name| name.is(found.namespace().unwrap_or_default(), found.local());
    let index = variants.iter().position(|names| names.iter().any(is_found));
    index.ok_or_else(|| not_among(text, found, variants))
}

#[cold]
fn not_among(text: &str, found: &QName, variants: &[&[Name]]) -> Invalid {
    let names = || variants.iter().copied().flatten();
    let described = |uri: Option<&str>| match uri {
        None | Some("") => "no namespace".to_owned(),
        Some(uri) => format!("the namespace {}", quoted(uri)),
    };
    if let Some(namesake) = names().find(|name| name.local == found.local()) {
        let local = quoted(namesake.local);
        let wanted = described(namesake.uri());
        return Invalid::new(format_args!("expected {local} in {wanted}"))
            .with_label(format!("this is in {}", described(found.namespace())));
    }
    let expected = listed(variants.iter().map(|names| quoted(&names[0].written())), "or");
    let reason = Invalid::new(format_args!("expected {expected}")).with_label("not one of these");
    let local = found.local();
    let Some((near, name)) = suggest::nearest(local, names().map(|name| (name.local, name))) else {
        return reason;
    };
    let is_certain = name.is(found.namespace().unwrap_or_default(), near)
        && suggest::is_only_typo_of_value(local, near, names().map(|name| name.local));
    let fix = text.strip_suffix(local).map(|prefix| Correction::new(text, [prefix, near].concat()));
    reason
        .with_help(suggest::did_you_mean(local, near, &quoted(near)))
        .with_fix(fix.map(|fix| fix.certain_if(is_certain)))
}

/// Runs `format`. `declared` has every spelling of the other variants.
///
/// # Errors
///
/// If it writes one of those.
pub fn write_other(
    out: &mut Output<'_>,
    declared: &[&str],
    format: impl FnOnce(&mut Output<'_>) -> Result<(), Invalid>,
) -> Result<(), Invalid> {
    let start = out.text.len();
    format(out)?;
    let same = declared.iter().find(|it| **it == &out.text[start..]);
    same.map_or(Ok(()), |same| Err(is_declared(same)))
}

/// Like `write_other`, for qualified names.
///
/// # Errors
///
/// If `name` is that of one of the other `variants`, or cannot be written.
pub fn write_other_name(
    out: &mut Output<'_>,
    variants: &[&[Name]],
    name: &QName,
) -> Result<(), Invalid> {
    let mut declared = variants.iter().copied().flatten();
    match declared.find(|it| it.is(name.namespace().unwrap_or_default(), name.local())) {
        Some(same) => Err(is_declared(&same.written())),
        None => name.format(out),
    }
}

#[cold]
fn is_declared(text: &str) -> Invalid {
    Invalid::new(format_args!(
        "{} would read back as the variant that is declared for it",
        quoted(text)
    ))
    .with_help("use that variant, and the last one only for other texts")
}
