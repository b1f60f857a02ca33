//! Puts the document's own words into messages: short, and safe for a terminal.

use std::borrow::Cow;

pub(crate) use super::redaction::{HIDDEN, sensitive, sensitive_or};

const LONGEST_QUOTE: usize = 60;

/// `text`, cut to a length that suits a message.
pub(crate) fn shortened(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}

/// An attribute's name or a word of the program, in backticks.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text))
}

/// A value or text of the document, in backticks and [`sensitive`].
pub(crate) fn quoted_value(text: &str) -> String {
    sensitive(quoted(text))
}

/// A character of a value by its code point, as [`sensitive`].
pub(crate) fn character_code(c: char) -> String {
    sensitive_or(format_args!("the character U+{:04X}", u32::from(c)), "one of its characters")
}

/// An element's name, in angle brackets.
pub(crate) fn tag(name: &str) -> String {
    format!("<{}>", shortened(name))
}

/// "1 item" or "2 items".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b or c", with `last` as the last joint.
pub(crate) fn listed(items: impl IntoIterator<Item = String>, last: &str) -> String {
    let mut distinct: Vec<String> = Vec::new();
    for item in items {
        if !distinct.contains(&item) {
            distinct.push(item);
        }
    }
    match distinct.split_last() {
        Some((end, rest)) if !rest.is_empty() => format!("{} {last} {end}", rest.join(", ")),
        _ => distinct.concat(),
    }
}

/// `c`, or a substitute if a terminal would act on it. A tab is left for the report to expand.
pub(super) fn visible(c: char) -> char {
    match c {
        '\t' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('\u{fffd}'),
        '\x7f'..='\u{9f}'
        | '\u{61c}'
        | '\u{200e}'
        | '\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}

/// `text` on one line, with control characters spelt as escapes.
pub(super) fn printable(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.to_owned();
    }
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if c != '\t' && visible(c) == c {
            out.push(c);
        } else {
            out.extend(c.escape_default());
        }
    }
    out
}
