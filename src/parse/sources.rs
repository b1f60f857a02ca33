//! The text that a report is drawn from.

use std::borrow::Cow;

use xml_rs::common::is_name_char;

use super::at::At;
use super::locator::boundary;
use super::parser::PullParser;
use crate::diagnostic::{Anchor, DocumentName, REACH, Source};

/// All that is in memory, as the source of a whole document whose root begins at `root`.
pub(crate) fn document<'a>(
    parser: &'a PullParser<'_>,
    name: DocumentName,
    root: usize,
) -> Source<'a> {
    let window = parser.locator().window;
    let is_at_end = parser.stopping_point() == window.text.len();
    let anchor = Some(Anchor::new(root, outline_end(parser, is_at_end), String::new()));
    let end = if parser.is_stopped() { quotable_end(parser) } else { window.text.len() };
    Source { name, text: Cow::Borrowed(&window.text[..end]), first: window.first, anchor }
}

/// The text around the part from `start` to the current tag, whose outermost element has `path`.
pub(crate) fn record<'a>(
    parser: &'a PullParser<'_>,
    name: DocumentName,
    start: usize,
    path: String,
) -> Source<'a> {
    let window = parser.locator().window;
    let from = boundary(&window.text, start.saturating_sub(REACH));
    let first = parser.locator().point_at(window.first.offset + from);
    // What follows a fault may not have come yet, so it must not count for the path.
    let (text, end) = (&*window.text, parser.stopping_point());
    let fault = parser.fault().and_then(|fault| fault.at.range());
    let next = text[end..].chars().next().filter(|_| fault.is_some()).map_or(0, char::len_utf8);
    let fault_end = fault.as_ref().map_or(0, |at| at.end.saturating_sub(window.first.offset));
    let tags_end = outline_end(parser, fault.is_some_and(|at| at.is_empty()));
    let anchor = Anchor::new(start - from, tags_end - from, path);
    let anchor = Some(anchor.up_to(fault_end.max(end + next) - from));
    Source { name, text: Cow::Borrowed(&window.text[from..quotable_end(parser)]), first, anchor }
}

/// The text around the start tag at `extent`, whose element has `path`.
pub(crate) fn tag<'a>(
    parser: &'a PullParser<'_>,
    name: DocumentName,
    extent: At,
    path: String,
) -> Source<'a> {
    let window = parser.locator().window;
    let from = boundary(&window.text, extent.start.saturating_sub(REACH));
    let first = parser.locator().point_at(window.first.offset + from);
    let anchor = Some(Anchor::new(extent.start - from, extent.end - from, path));
    let text = Cow::Borrowed(&window.text[from..line_end(&window.text, extent.end)]);
    Source { name, text, first, anchor }
}

/// Where the tags that count for a path end. One whose name the input cuts short does not count.
fn outline_end(parser: &PullParser<'_>, is_cut_short: bool) -> usize {
    let (text, end) = (&*parser.locator().window.text, parser.stopping_point());
    let before_name = is_cut_short.then(|| text[..end].trim_end_matches(is_name_char));
    before_name.and_then(|it| it.strip_suffix('<')).map_or(end, str::len)
}

/// The end of the last line that a report may quote. Looking no further keeps the report the same,
/// however much more a reader happens to have given.
fn quotable_end(parser: &PullParser<'_>) -> usize {
    line_end(&parser.locator().window.text, parser.stopping_point())
}

fn line_end(text: &str, from: usize) -> usize {
    let most = boundary(text, from + REACH);
    text[from..most].find(['\n', '\r']).map_or(most, |length| from + length + 1)
}
