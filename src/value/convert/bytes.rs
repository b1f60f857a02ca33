//! What the converters of binary data share.

use crate::diagnostic::Invalid;
use crate::diagnostic::wording::{counted, sensitive, sensitive_or};
use crate::value::{Collection, Text};

/// Moves decoded bytes into their collection.
pub(super) fn collect<C: Collection<Item = u8>>(bytes: &[u8]) -> Result<C, Invalid> {
    if C::LEN.is_some_and(|len| len != bytes.len()) {
        return Err(wrong_length(C::LEN, bytes.len()));
    }
    let mut builder = C::Builder::default();
    for &byte in bytes {
        C::add(&mut builder, byte).map_err(|_| repeated(byte))?;
    }
    C::finish(builder).ok_or_else(|| wrong_length(None, bytes.len()))
}

#[cold]
fn repeated(byte: u8) -> Invalid {
    Invalid::new(format_args!(
        "expected each byte at most once, but {} is repeated",
        sensitive_or(byte, "one")
    ))
    .vetted()
}

#[cold]
fn wrong_length(expected: Option<usize>, found: usize) -> Invalid {
    let found = counted(found, "byte");
    match expected {
        Some(len) => {
            Invalid::new(format_args!("expected {} of data, found {found}", counted(len, "byte")))
        }
        None => Invalid::new(format_args!("data of {found} is not allowed here")),
    }
    .with_label(found)
}

/// Refuses `text` at the character that begins at the offset `at`.
#[cold]
pub(super) fn at_character(text: Text<'_>, at: usize, reason: &str) -> Invalid {
    let rest = text.as_str().get(at..).unwrap_or(text.as_str());
    let character = &rest[..rest.chars().next().map_or(0, char::len_utf8)];
    Invalid::at(text.part(character).span(), reason)
}

/// A character as a message names it: by number, unless it is sure to be visible.
pub(super) fn shown(c: char) -> String {
    sensitive(if c.is_ascii_graphic() || c.is_alphanumeric() {
        format!("`{c}`")
    } else {
        format!("U+{:04X}", u32::from(c))
    })
}
