//! Finds secrets in other languages within a value: command lines, JSON, escaped XML and Oracle's URLs.

use std::ops::Range;

use memchr::memmem;

use super::lenient::{Lenient, is_name_byte};
use super::names::{is_secret_word, next_stem};

/// The ways to write a quote within a value.
const QUOTES: [&str; 5] = ["\"", "'", "&quot;", "&apos;", "&#34;"];

/// Those that are named within `region`.
pub(super) fn secrets(text: Lenient<'_>, region: Range<usize>) -> Vec<Range<usize>> {
    let bytes = &text.0.as_bytes()[..region.end];
    let mut found = oracle_passwords(text, region.clone());
    let mut at = region.start;
    while let Some(stem) = bytes.get(at..).and_then(next_stem) {
        let before = bytes[at..at + stem].iter().rposition(|&byte| !is_name_byte(byte));
        let start = at + before.map_or(0, |last| last + 1);
        at = text.until(at + stem, |byte| !is_name_byte(byte));
        if let Some(value) = value_of(text, start..at) {
            at = value.end;
            found.push(value);
        }
    }
    found.retain(|value| !value.is_empty());
    found
}

/// The value that `name` is given, if it names a secret.
fn value_of(text: Lenient<'_>, name: Range<usize>) -> Option<Range<usize>> {
    let before = text.0.get(..name.start)?;
    let word = &text.0[name.clone()];
    let after = &text.0[name.end..];
    if word.starts_with("--") && !before.ends_with('!') && after.starts_with(' ') {
        let start = text.past_space(name.end);
        let is_given = !text.0[start..].starts_with("--") && is_secret_word(word);
        return is_given.then(|| value_at(text, start));
    } else if before.ends_with("&lt;") {
        let start = name.end + ["&gt;", ">"].iter().find(|it| after.starts_with(**it))?.len();
        return is_secret_word(word).then(|| start..end_at(text, start, "&lt;/"));
    }
    let colon = text.past_space(name.end + quote_at(text, name.end)?.len());
    let is_given = text.byte(colon) == b':' && is_secret_word(word);
    is_given.then(|| value_at(text, text.past_space(colon + 1)))
}

fn quote_at(text: Lenient<'_>, at: usize) -> Option<&'static str> {
    QUOTES.into_iter().find(|quote| text.0[at..].starts_with(quote))
}

/// The string in quotes or the word at `start`.
fn value_at(text: Lenient<'_>, start: usize) -> Range<usize> {
    match quote_at(text, start) {
        Some(quote) => start + quote.len()..end_at(text, start + quote.len(), quote),
        None => {
            start..text.until(start, |byte| byte.is_ascii_whitespace() || b"<\"".contains(&byte))
        }
    }
}

/// The offset of the first `closer` from `start` on that has no backslash, or else of an end tag.
fn end_at(text: Lenient<'_>, start: usize, closer: &str) -> usize {
    let bytes = text.0.as_bytes();
    let ends = |&at: &usize| {
        let is_closer = bytes[at..].starts_with(closer.as_bytes()) && bytes[at - 1] != b'\\';
        is_closer || bytes[at..].starts_with(b"</")
    };
    (start..bytes.len()).find(ends).unwrap_or(bytes.len())
}

/// Those in `jdbc:oracle:thin:user/password@host`.
fn oracle_passwords(text: Lenient<'_>, region: Range<usize>) -> Vec<Range<usize>> {
    const SCHEME: &str = "jdbc:oracle:";
    let mut found: Vec<Range<usize>> = Vec::new();
    let mut reached = 0;
    for at in memmem::find_iter(&text.0.as_bytes()[region.clone()], SCHEME) {
        let start = region.start + at;
        if start < reached {
            continue;
        }
        reached = text.until(start, |byte| byte.is_ascii_whitespace() || b"/@".contains(&byte));
        if text.byte(reached) == b'/' && !text.0[..reached].ends_with('<') {
            let password = reached + 1;
            reached = text.until(password, |byte| byte.is_ascii_whitespace());
            let length = text.0[password..reached].rfind('@');
            let cut_end = (reached == text.0.len()).then_some(reached);
            found.extend(length.map(|it| password + it).or(cut_end).map(|end| password..end));
        }
    }
    found
}
