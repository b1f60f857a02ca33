//! Finds the value of a setting whose name is the text of another element.

use std::ops::Range;

use super::lenient::{Lenient, is_name_byte};
use super::names::Role;

/// This many siblings on either side of the name of a setting are searched for its value.
const MOST_SIBLINGS: usize = 4;

/// This many `<` are looked at, which keeps the work linear.
const MOST_TAGS: usize = 48;

/// The elements after the name of a setting that may hold its value.
#[derive(Default)]
pub(super) struct LaterValues {
    /// The `<` of each.
    pub(super) opens: Vec<usize>,
    /// Whether one of them surely belongs to that name.
    pub(super) has_own: bool,
}

/// Those after the text that ends at `end` in an element called `key`. One in a comment is an old value.
pub(super) fn later_values(text: Lenient<'_>, key: &str, end: usize) -> LaterValues {
    let mut found = LaterValues::default();
    let mut count = 0;
    // The key is open at first, and its parent ends at depth 0.
    let mut depth = 2_usize;
    let mut is_in_comment = false;
    let mut previous = end;
    for open in opens_from(text, end) {
        is_in_comment &= !text.0[previous..open].contains("-->");
        is_in_comment |= text.0[open..].starts_with("<!--");
        previous = open;
        if text.byte(open + 1) == b'/' && !is_in_comment {
            depth = depth.saturating_sub(1);
        }
        if !is_name_byte(text.byte(open + 1)) {
            continue;
        }
        let name = text.name(open + 1);
        let role = Role::of(name);
        if is_in_comment {
            found.opens.extend((role == Role::Value).then_some(open));
            continue;
        } else if name == key || count == MOST_SIBLINGS {
            break;
        }
        let is_adjacent = count == 0 && depth > 0;
        if role == Role::Value || (role == Role::Unknown && is_adjacent) {
            found.opens.push(open);
            // In a property list, the element after a `<key>` is named for its type.
            found.has_own |= depth > 0 && (role == Role::Value || key == "key");
        }
        count += 1;
        if depth > 0 && !is_empty_tag(text, open) {
            depth += 1;
        }
    }
    found
}

/// The content of the nearest value among the siblings before the element at `open`.
pub(super) fn earlier_value(text: Lenient<'_>, open: usize) -> Option<Range<usize>> {
    let mut ends = Vec::new();
    let mut count = 0;
    for at in memchr::memrchr_iter(b'<', &text.0.as_bytes()[..open]).take(MOST_TAGS) {
        let name = text.name(at + 1);
        if text.byte(at + 1) == b'/' {
            ends.push(at);
        } else if !name.is_empty() && !is_empty_tag(text, at) {
            // Without an end tag, it is the parent.
            let end = ends.pop()?;
            count += 1;
            if count > MOST_SIBLINGS {
                break;
            } else if ends.is_empty() && Role::of(name) == Role::Value {
                let start = text.until(at, |byte| byte == b'>') + 1;
                return Some(start.min(end)..end);
            }
        }
    }
    None
}

/// The `<` of the next element after `end`, if that is called `name` and is in the same list or entry.
pub(super) fn next_item(text: Lenient<'_>, name: &str, end: usize) -> Option<usize> {
    let next = opens_from(text, end).find(|&open| is_name_byte(text.byte(open + 1)))?;
    (text.name(next + 1) == name).then_some(next)
}

fn opens_from(text: Lenient<'_>, start: usize) -> impl Iterator<Item = usize> {
    let opens = memchr::memchr_iter(b'<', &text.0.as_bytes()[start..]);
    opens.take(MOST_TAGS).map(move |at| start + at)
}

/// It looks no further than the next bracket, as a value that has lost its quote may be of any length.
fn is_empty_tag(text: Lenient<'_>, open: usize) -> bool {
    text.byte(text.until(open + 1, |byte| matches!(byte, b'<' | b'>')) - 1) == b'/'
}
