//! The last resort for markup that is damaged near the name of a secret.
//!
//! With a bracket or a quote missing or misplaced, no rule can tell which value that name is for. So
//! all words around it are masked, but for those that are plainly names.

use std::collections::HashSet;
use std::ops::Range;

use super::lenient::Lenient;
use super::names::{SecretName, is_secret_word, next_stem};
use crate::parse::lossless::{self, CDATA_START, Section};

/// This many tags on either side of a damage are in doubt.
const TAGS_IN_DOUBT: usize = 4;

/// The words around the damage in `region` that may be secrets, beside the sorted ones that have been `found`.
pub(super) fn doubtful_words(
    text: Lenient<'_>,
    region: Range<usize>,
    declared: &[SecretName],
    found: &[Range<usize>],
) -> Vec<Range<usize>> {
    // Damage matters only near the name of a secret.
    let bytes = text.0.as_bytes();
    let start = start_of_doubt(bytes, 0, region.start);
    let end = end_of_doubt(bytes, region.end);
    if declared.is_empty() && !has_secret_word(Lenient(&text.0[start..end])) {
        return Vec::new();
    }
    let is_name = |word: &Range<usize>| {
        let word = &text.0[word.clone()];
        is_secret_word(word) || declared.iter().any(|it| it.is_spelt(word))
    };
    let mut doubtful = Vec::new();
    for stretch in damaged_stretches(text, region) {
        let words = words(text, stretch);
        if words.clone().any(|word| is_name(&word) && !has_value(text, &word, found)) {
            doubtful.extend(words.filter(|word| !is_markup(text, word)));
        }
    }
    doubtful
}

/// The surroundings of each `<` that begins no well-formed tag, each `>` that ends none, and each end
/// tag that does not match.
fn damaged_stretches(text: Lenient<'_>, region: Range<usize>) -> Vec<Range<usize>> {
    let bytes = text.0.as_bytes();
    let mut stretches: Vec<Range<usize>> = Vec::new();
    let mut open = Vec::new();
    let mut at = region.start;
    while let Some(found) =
        memchr::memchr2(b'<', b'>', bytes.get(at..region.end).unwrap_or_default())
    {
        let bracket = at + found;
        let end = well_formed_markup_end(text, bracket);
        at = end.unwrap_or(bracket + 1);
        let is_well_formed = end.is_some_and(|end| nests(&mut open, &text.0[bracket..end]));
        let reached = stretches.last().map_or(0, |last| last.end);
        // A further `>` cannot reach past the tags that are in doubt already.
        if is_well_formed || (bracket < reached && bytes[bracket] == b'>') {
            continue;
        }
        let start = start_of_doubt(bytes, reached, bracket);
        let end = end_of_doubt(bytes, at);
        match stretches.last_mut() {
            Some(last) if last.end == start => last.end = end.max(reached),
            _ => stretches.push(start..end),
        }
    }
    stretches
}

/// Where the tags begin that are in doubt before `at`, but not before `earliest`.
fn start_of_doubt(bytes: &[u8], earliest: usize, at: usize) -> usize {
    let mut opens = memchr::memrchr_iter(b'<', &bytes[earliest.min(at)..at]);
    earliest + opens.nth(TAGS_IN_DOUBT - 1).unwrap_or(0)
}

/// Where the tags end that are in doubt after `at`.
fn end_of_doubt(bytes: &[u8], at: usize) -> usize {
    let mut opens = memchr::memchr_iter(b'<', &bytes[at..]);
    opens.nth(TAGS_IN_DOUBT).map_or(bytes.len(), |open| at + open)
}

/// Follows well-formed `markup` with the names of the `open` elements, and tells whether it fits them.
fn nests<'a>(open: &mut Vec<&'a str>, markup: &'a str) -> bool {
    if markup.starts_with("</") {
        // The text may have begun inside the element.
        return open.pop().is_none_or(|name| name == Lenient(markup).name(2));
    } else if markup.len() > 1 && !markup.ends_with("/>") {
        open.push(Lenient(markup).name(1));
    }
    true
}

/// The end of the markup that has a bracket at `at`, if it is well-formed. Comments, CDATA and processing
/// instructions are looked into, so only their own brackets count.
fn well_formed_markup_end(text: Lenient<'_>, at: usize) -> Option<usize> {
    let (before, rest) = text.0.split_at(at);
    if rest.starts_with('>') {
        return ["--", "]]", "?"].iter().any(|it| before.ends_with(it)).then_some(at + 1);
    } else if Section::at(rest.as_bytes())
        .is_some_and(|it| it != Section::Cdata || rest.starts_with(CDATA_START))
    {
        return Some(at + 1);
    }
    let is_name = |name: &str| !name.is_empty() && Lenient(name).name(0).len() == name.len();
    lossless::well_formed_tag_end(text.0, at, is_name)
}

fn has_secret_word(text: Lenient<'_>) -> bool {
    let bytes = text.0.as_bytes();
    let mut seen = HashSet::new();
    let mut at = 0;
    while let Some(found) = next_stem(&bytes[at..]) {
        let stem = at + found;
        let separator = bytes[..stem].iter().rposition(|&byte| is_separator(byte));
        let start = separator.map_or(0, |separator| separator + 1);
        at = text.until(stem, is_separator);
        let word = &text.0[start..at];
        if seen.insert(word) && is_secret_word(word) {
            return true;
        }
    }
    false
}

fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b"<>\"'=/[]&".contains(&byte)
}

fn words(text: Lenient<'_>, stretch: Range<usize>) -> impl Iterator<Item = Range<usize>> + Clone {
    let word_from = move |at: usize| {
        let start = text.until(at, |byte| !is_separator(byte));
        (start < stretch.end).then(|| start..text.until(start, is_separator))
    };
    std::iter::successors(word_from(stretch.start), move |last| word_from(last.end))
}

/// Whether `name` has a secret that is `found` right beside it.
fn has_value(text: Lenient<'_>, name: &Range<usize>, found: &[Range<usize>]) -> bool {
    // The name of a setting may be for a value on either side.
    if text.0[..name.start].ends_with(['"', '\'']) {
        return false;
    }
    let next = found.partition_point(|secret| secret.start < name.start);
    if text.0[..name.start].ends_with("</") && text.byte(name.end) == b'>' {
        let earlier = found[..next].last();
        return earlier.is_some_and(|it| text.past_space(it.end) + "</".len() == name.start);
    }
    let value =
        text.until(name.end, |byte| !byte.is_ascii_whitespace() && !b"=\"'>".contains(&byte));
    found.get(next).is_some_and(|secret| secret.start <= value)
}

/// Whether `word` is plainly the name of an element or an attribute, or part of other markup.
fn is_markup(text: Lenient<'_>, word: &Range<usize>) -> bool {
    let before = &text.0[..word.start];
    let after = &text.0[word.end..];
    let is_in_tag = before.ends_with('<') || before.ends_with("</");
    let is_tag_name = is_in_tag && after.starts_with(['>', ' ', '\t', '\r', '\n']);
    let follows_space = before.ends_with([' ', '\t', '\r', '\n']);
    let is_attribute = follows_space && (after.starts_with("=\"") || after.starts_with("='"));
    is_tag_name || is_attribute || ["!", "!--", "--", "CDATA"].contains(&&text.0[word.clone()])
}
