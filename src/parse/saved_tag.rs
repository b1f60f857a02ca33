//! A start tag that outlives its event.

use super::event::{Event, EventAttribute, Name, StrRef};
use super::found::FoundName;
use super::parser::PullParser;
use super::raw_span::RawSpan;
use crate::scope::Scope;

/// It copies only what had to be decoded, so it holds while its element is open and in the window.
#[derive(Default)]
pub(crate) struct SavedTag {
    event: Event,
    extent: RawSpan,
    /// How many namespace declarations are in scope at it.
    bindings: usize,
}

impl SavedTag {
    /// Makes it the current start tag.
    pub(crate) fn save(&mut self, parser: &PullParser<'_>) {
        let current = parser.event();
        let Event { name, attributes, scratch, .. } = &mut self.event;
        self.extent = parser.tag_extent();
        self.bindings = parser.nesting().namespaces.len();
        *name = current.name;
        attributes.clone_from(&current.attributes);
        scratch.clear();
        let parts = attributes.iter_mut().flat_map(|it| [&mut it.name.written, &mut it.value]);
        for piece in parts.chain([&mut name.written]).filter(|piece| piece.is_decoded()) {
            *piece = StrRef::stored(scratch, parser.str(*piece));
        }
    }

    /// From its `<` to its `>`.
    pub(crate) fn extent(&self) -> RawSpan {
        self.extent
    }

    /// From its name to its `>`.
    pub(crate) fn after_bracket(&self) -> RawSpan {
        RawSpan::new(self.event.name.at.start, self.extent.end)
    }

    pub(crate) fn name(&self) -> &Name {
        &self.event.name
    }

    pub(crate) fn attributes(&self) -> &[EventAttribute] {
        &self.event.attributes
    }

    pub(crate) fn str<'a>(&'a self, piece: StrRef, parser: &'a PullParser<'_>) -> &'a str {
        piece.get(&parser.locator().window.text, &self.event.scratch)
    }

    pub(crate) fn found<'a>(&'a self, name: &'a Name, parser: &'a PullParser<'_>) -> FoundName<'a> {
        FoundName { event: &self.event, ..parser.found(name) }
    }

    pub(crate) fn scope(&self, parser: &PullParser<'_>) -> Scope {
        parser.nesting().namespaces.scope_among(self.bindings)
    }
}
