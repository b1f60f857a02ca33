//! The text that a report is drawn from.

use std::borrow::Cow;

use xml_rs::common::is_name_char;

use super::error::SyntaxErrorKind;
use super::parser::PullParser;
use super::raw_span::RawSpan;
use crate::chars::boundary;
use crate::diagnostic::{Anchor, DocumentName, REACH, Source};
use crate::input::Window;

/// All that is in memory, as the source of a whole document whose root begins at `root`.
pub(crate) fn document<'a>(
    parser: &'a PullParser<'_>,
    name: DocumentName,
    root: usize,
) -> Source<'a> {
    let window = parser.locator().window;
    let is_at_end = parser.stopping_point() == window.text.len();
    let anchor = Anchor::new(root, outline_end(parser, is_at_end), String::new());
    let end = if parser.is_stopped() { quotable_end(parser) } else { window.text.len() };
    Source::new(name, &window.text[..end], window.first, anchor)
}

/// The text around the part from `start` to the current tag, whose outermost element has `path`.
pub(crate) fn record<'a>(
    parser: &'a PullParser<'_>,
    name: DocumentName,
    start: usize,
    path: String,
) -> Source<'a> {
    part(parser, name, start, start, |anchor, _| anchor.with_path(path))
}

/// The text between records from `start` to the current tag, and from `earliest` on if that is before.
/// It lies in the element with `outer_path`, and `index_of` tells the index of an element in it.
pub(crate) fn between_records<'a>(
    parser: &'a PullParser<'_>,
    name: DocumentName,
    (earliest, start): (usize, usize),
    outer_path: String,
    index_of: impl FnOnce(&str) -> usize,
) -> Source<'a> {
    part(parser, name, earliest.min(start), start, |anchor, text| {
        anchor.between_records(text, outer_path, index_of)
    })
}

fn part<'a>(
    parser: &'a PullParser<'_>,
    name: DocumentName,
    earliest: usize,
    start: usize,
    with_paths: impl FnOnce(Anchor, &str) -> Anchor,
) -> Source<'a> {
    let window = parser.locator().window;
    let from = boundary(&window.text, earliest.saturating_sub(REACH));
    let first = parser.locator().point_at(window.first.offset + from);
    // What follows an error may not have come yet, so it must not count for the path.
    let text = &*window.text;
    let end = parser.stopping_point();
    let error = parser.error().and_then(|error| error.at.range());
    let next = text[end..].chars().next().filter(|_| error.is_some()).map_or(0, char::len_utf8);
    let error_end = error.as_ref().map_or(0, |at| at.end.saturating_sub(window.first.offset));
    // What follows the root has no path.
    let is_second_root =
        parser.error().is_some_and(|it| matches!(it.kind, SyntaxErrorKind::SecondRoot));
    let tags_end = if is_second_root {
        start
    } else {
        outline_end(parser, error.is_some_and(|at| at.is_empty()))
    };
    let anchor = Anchor::new(start - from, tags_end.max(start) - from, String::new());
    let text = to_line_end(window, from, end);
    let anchor = with_paths(anchor.up_to(error_end.max(end + next) - from), &text);
    Source::new(name, text, first, anchor)
}

/// The text around the start tag at `extent`, whose element has `path`.
pub(crate) fn tag<'a>(
    parser: &'a PullParser<'_>,
    name: DocumentName,
    extent: RawSpan,
    path: String,
) -> Source<'a> {
    let window = parser.locator().window;
    let from = boundary(&window.text, extent.start.saturating_sub(REACH));
    let first = parser.locator().point_at(window.first.offset + from);
    let anchor = Anchor::new(extent.start - from, extent.end - from, path);
    Source::new(name, to_line_end(window, from, extent.end), first, anchor)
}

/// Where the tags that count for a path end. One whose name the input cuts short does not count.
fn outline_end(parser: &PullParser<'_>, is_cut_short: bool) -> usize {
    let text = &*parser.locator().window.text;
    let end = parser.stopping_point();
    let before_name = is_cut_short.then(|| text[..end].trim_end_matches(is_name_char));
    before_name.and_then(|it| it.strip_suffix('<')).map_or(end, str::len)
}

/// The end of the last line that a report may quote. Looking no further keeps the report the same,
/// however much more a reader happens to have given.
fn quotable_end(parser: &PullParser<'_>) -> usize {
    line_end(&parser.locator().window.text, parser.stopping_point())
}

/// The text from the offset `from` of the window to the end of the line at `end`, as far as that has come.
fn to_line_end<'a>(window: &'a Window<'_>, from: usize, end: usize) -> Cow<'a, str> {
    let text = &window.text[from..line_end(&window.text, end)];
    if from + text.len() < window.text.len() || window.lookahead().is_empty() {
        return Cow::Borrowed(text);
    }
    let mut text = [text, window.lookahead()].concat();
    text.truncate(line_end(&text, end - from));
    Cow::Owned(text)
}

fn line_end(text: &str, from: usize) -> usize {
    let most = boundary(text, from + REACH);
    text[from..most].find(['\n', '\r']).map_or(most, |length| from + length + 1)
}
