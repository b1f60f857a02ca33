//! The parser's place, as messages name and mark it.

use crate::diagnostic::Span;
use crate::diagnostic::wording::{listed, shortened, tag};
use crate::model::borrowed::{Filter, Shape, Term};
use crate::model::{ContentMatcher, Counter};
use crate::parse::{PullParser, RawSpan};

/// The name of the current start tag.
pub(super) fn found(parser: &PullParser<'_>) -> String {
    tag(parser.name().written())
}

/// The span of the name in the current tag.
pub(super) fn here(parser: &PullParser<'_>) -> Span {
    parser.span(parser.event().name.at)
}

/// The words for a term that is no choice and no group.
pub(crate) fn shown(leaf: &Term) -> String {
    match leaf {
        Term::Named([name, ..]) => tag(&name.written()),
        Term::Within(Filter { uris: [], .. }) => "any element".to_owned(),
        Term::Within(Filter { excludes: true, .. }) => "an element of another namespace".to_owned(),
        Term::Within(Filter { uris, .. }) => {
            let one = |uri: &&str| {
                if uri.is_empty() { "no namespace".to_owned() } else { format!("`{uri}`") }
            };
            format!("an element in {}", listed(uris.iter().map(one), "or"))
        }
        Term::Text { .. } => "text".to_owned(),
        _ => "an element of any other name".to_owned(),
    }
}

/// An element that is open, or has just ended.
#[derive(Clone, Copy)]
pub(super) struct Parent<'a, 's> {
    pub(super) parser: &'a PullParser<'a>,
    pub(super) shape: &'s Shape<'s>,
    pub(super) level: usize,
}

impl<'a, 's> Parent<'a, 's> {
    /// The element at `level`, where its shape does not matter.
    pub(super) fn at(parser: &'a PullParser<'a>, level: usize) -> Self {
        Self { parser, shape: &Shape::EMPTY, level }
    }

    pub(super) fn name(self) -> String {
        tag(self.parser.name_at(self.level))
    }

    pub(super) fn span(self) -> Span {
        self.parser.span(self.parser.nesting().place_at(self.level))
    }

    /// The leaves that may come next, once its children have come as far as `counters`.
    pub(super) fn acceptable(self, counters: &[Counter<RawSpan>]) -> Vec<&'s Term<'s>> {
        let current = self.shape.children.iter().filter(|child| child.obsolete.is_none());
        let matcher = ContentMatcher { shape: self.shape, counters: &mut counters.to_vec() };
        let leaves = current.flat_map(|child| child.term.leaves());
        leaves.filter(|leaf| matcher.would_take(&[leaf.example()])).collect()
    }

    /// "expected ..", with all of those.
    pub(super) fn expected(self, counters: &[Counter<RawSpan>]) -> String {
        let mut names: Vec<String> = self.acceptable(counters).into_iter().map(shown).collect();
        names.extend(self.shape.options.has_text.then(|| "text".to_owned()));
        if (ContentMatcher { shape: self.shape, counters: &mut counters.to_vec() }).end().is_empty()
        {
            names.push(format!("</{}>", shortened(self.parser.name_at(self.level))));
        }
        format!("expected {}", listed(names, "or"))
    }
}
