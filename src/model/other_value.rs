//! Writes the variant of an `enum` that takes every other text.

use super::name::Name;
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;
use crate::value::{Output, QName, ToText};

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
