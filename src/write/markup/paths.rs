//! The part of [`Markup`] that gives an error its path.

use std::ops::Range;

use super::{Markup, Outermost};
use crate::diagnostic::{Anchor, DocumentName, Point, Source, path_step};

impl Markup {
    /// Where the name of the innermost element begins.
    pub(in crate::write) fn element_offset(&self) -> usize {
        self.open.last().map_or(0, |open| open.name.start)
    }

    /// The text as a source in which offsets have paths, and the path of the elements around it.
    pub(in crate::write) fn source(&mut self) -> (Source<'_>, String) {
        let text = self.text.string().as_str();
        let Outermost { level, name, number, .. } = &self.outermost;
        let step = |name: &Range<usize>| path_step(&text[name.clone()], 0);
        let around: String = self.open.iter().take(*level).map(|open| step(&open.name)).collect();
        let document = DocumentName::new("", false);
        if name.is_empty() {
            return (Source::without_text(document), around);
        }
        let path = (*level > 0).then(|| around.clone() + &path_step(&text[name.clone()], *number));
        let anchor = Anchor::new(name.start - 1, text.len(), path.unwrap_or_default());
        (Source::new(document, text, Point::START, anchor), around)
    }
}
