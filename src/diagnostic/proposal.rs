//! A fix as a stage writes it, before the text is at hand.
//!
//! A stage knows what should be there instead, but not how the document spells it or where an end tag
//! is. So it gives a function, which the reporter calls with the text. That function finds no edits
//! where the text is not what the stage has read, as for an entity or a variable.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::fix::{Fix, TextEdit};
use super::lines::Point;
use super::outline::Anchor;
use super::secrets::overlapping;
use super::source::Source;
use super::span::Span;
use crate::chars;
use crate::parse::lossless::{self, Attributes, Markup, Section, Site};

/// Ranges of a [`Marked::text`], each with its new text.
pub(crate) type Edits = Vec<(Range<usize>, String)>;

/// A value that needs escapes has no fix further than this into its element, which must be read up to it.
const FURTHEST_ESCAPE: usize = 4096;

type FromMarked<T> = Arc<dyn Fn(&Marked<'_>) -> T + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Proposal {
    at: Span,
    edits: FromMarked<Option<Edits>>,
    is_certain: FromMarked<bool>,
    is_sensitive: bool,
}

impl Proposal {
    /// A fix that is not certain. `edits` gets the text with `at` marked.
    pub(crate) fn new(
        at: Span,
        edits: impl Fn(&Marked<'_>) -> Option<Edits> + Send + Sync + 'static,
    ) -> Self {
        Self { at, edits: Arc::new(edits), is_certain: Arc::new(|_| false), is_sensitive: false }
    }

    /// Puts the markup `new` in the place of `at`.
    pub(crate) fn replace(at: Span, new: impl Into<String>) -> Self {
        let new = new.into();
        Self::new(at, move |marked| Some(vec![(marked.range.clone(), new.clone())]))
    }

    /// Changes the local name of the element or attribute whose name is `at`, and keeps its prefix.
    pub(crate) fn rename(at: Span, named: Named, found: &str, meant: &str) -> Self {
        let found = found.to_owned();
        let meant = meant.to_owned();
        Self::new(at, move |marked| {
            let (prefix, local) = chars::split_prefix(marked.written());
            if local != found {
                return None;
            }
            marked.rename(named, &qualified(prefix, &meant))
        })
    }

    /// Changes the value `found`, which is `at`, to `meant`.
    pub(crate) fn value(at: Span, found: &str, meant: &str) -> Self {
        let found = found.to_owned();
        let meant = meant.to_owned();
        let edits = move |marked: &Marked<'_>| {
            if marked.written() != marked.escaped(&found)? {
                None
            } else if marked.is_element_name() {
                marked.rename(Named::Element, &meant).filter(|_| chars::is_local_name(&meant))
            } else {
                Some(vec![(marked.range.clone(), marked.escaped(&meant)?)])
            }
        };
        Self::new(at, edits).sensitive()
    }

    pub(crate) fn certain_if(self, is_certain: bool) -> Self {
        self.certain_where(move |_| is_certain)
    }

    /// For a fix whose certainty depends on the text around it.
    pub(crate) fn certain_where(
        self,
        is_certain: impl Fn(&Marked<'_>) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { is_certain: Arc::new(is_certain), ..self }
    }

    /// Says that the new text repeats or describes a value, so that redaction drops the fix.
    pub(crate) fn sensitive(self) -> Self {
        Self { is_sensitive: true, ..self }
    }

    /// The fix in `source`, unless it would touch one of the `secrets`. Lines are counted from `near`.
    pub(super) fn resolve(
        &self,
        source: &Source<'_>,
        secrets: &[Range<usize>],
        near: Span,
    ) -> Option<Fix> {
        let Source { text, first, .. } = source;
        let (start, end) = source.offsets(self.at)?;
        let marked = Marked { text, range: start..end, anchor: source.anchor.as_ref()? };
        let mut edits = (self.edits)(&marked)?;
        edits.retain(|(range, new)| text[range.clone()] != *new);
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        let is_secret =
            |(range, _): &(Range<_>, _)| !overlapping(secrets, range.clone()).is_empty();
        if edits.is_empty() || edits.iter().any(is_secret) {
            return None;
        }
        let mut point = Point { offset: near.start, position: near.position()? };
        let locate = |(range, new): (Range<usize>, String)| {
            let mut span = Span::bytes(first.offset + range.start, first.offset + range.end);
            point = point.moved(text, *first, span.start);
            span.position = point.position;
            TextEdit { span, end: point.moved(text, *first, span.end).position, text: new }
        };
        Some(Fix {
            edits: edits.into_iter().map(locate).collect(),
            is_certain: (self.is_certain)(&marked),
            is_sensitive: self.is_sensitive,
        })
    }
}

impl fmt::Debug for Proposal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Proposal").field("at", &self.at).finish_non_exhaustive()
    }
}

/// What a name belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Named {
    Element,
    Attribute,
    /// The name is a value, like that of `xsi:type`.
    Value,
}

pub(crate) fn qualified(prefix: &str, local: &str) -> String {
    if prefix.is_empty() { local.to_owned() } else { format!("{prefix}:{local}") }
}

/// The text of a source, with the range that a [`Proposal`] is about. It may be ill-formed or cut short.
pub(crate) struct Marked<'a> {
    pub(crate) text: &'a str,
    pub(crate) range: Range<usize>,
    anchor: &'a Anchor,
}

impl<'a> Marked<'a> {
    pub(crate) fn written(&self) -> &'a str {
        &self.text[self.range.clone()]
    }

    pub(crate) fn before(&self) -> &'a str {
        &self.text[..self.range.start]
    }

    pub(crate) fn after(&self) -> &'a str {
        &self.text[self.range.end..]
    }

    pub(crate) fn is_element_name(&self) -> bool {
        self.before().ends_with('<')
    }

    /// The offset of the `<` of each element around the mark, the innermost first.
    pub(crate) fn start_tags(&self) -> impl Iterator<Item = usize> {
        self.anchor.start_tags_around(self.text, self.range.start)
    }

    /// The names of the other children of the marked element's parent, if the text has them all.
    pub(crate) fn siblings(&self) -> Option<impl Iterator<Item = &'a str>> {
        self.anchor.siblings(self.text, self.range.start)
    }

    /// The edits that put `new` in the place of the marked name, for an element in both its tags.
    pub(crate) fn rename(&self, named: Named, new: &str) -> Option<Edits> {
        let mut edits = vec![(self.range.clone(), new.to_owned())];
        if self.is_element_name() != (named == Named::Element) {
            return None;
        } else if named == Named::Element {
            let end = lossless::end_tag_name(self.text, self.range.start - "<".len())?;
            if end != self.range {
                if ![self.written(), new].contains(&&self.text[end.clone()]) {
                    return None;
                }
                edits.push((end, new.to_owned()));
            }
        }
        Some(edits)
    }

    /// `value` as it must be spelt at the mark, if it can be.
    fn escaped(&self, value: &str) -> Option<String> {
        if !value.contains(['<', '&', ']', '"', '\'', '\t', '\n', '\r']) {
            return Some(value.to_owned());
        }
        let site = self.site()?;
        if site == Site::Cdata {
            return (!value.contains("]]>")).then(|| value.to_owned());
        }
        let mut out = String::new();
        for c in value.chars() {
            match c {
                '<' => out += "&lt;",
                '&' => out += "&amp;",
                '>' if out.ends_with("]]") => out += "&gt;",
                '"' if site == Site::Value(c) => out += "&quot;",
                '\'' if site == Site::Value(c) => out += "&apos;",
                '\t' | '\n' | '\r' => out += &format!("&#{};", u32::from(c)),
                _ => out.push(c),
            }
        }
        Some(out)
    }

    fn site(&self) -> Option<Site> {
        let at = self.range.start;
        let start = self.start_tags().next().filter(|start| at - start <= FURTHEST_ESCAPE)?;
        let (markup, range) = lossless::markup(self.text, start..at).last()?;
        match markup {
            _ if range.end <= at => Some(Site::Content),
            Markup::Section(Section::Cdata) => Some(Site::Cdata),
            _ => {
                let mut attributes = Attributes::of(self.text, range.start);
                let attribute = attributes.find(|it| it.value.contains(&at))?;
                (attribute.value.end < self.text.len()).then(|| Site::of(self.text, &attribute))
            }
        }
    }
}

/// What a value's type would take in the place of the text that it has refused.
#[derive(Clone)]
pub(crate) struct Correction {
    /// A converter may have given the type other text than the document has. There is then no fix.
    pub(crate) found: String,
    pub(crate) meant: String,
    pub(crate) is_certain: bool,
}

impl Correction {
    /// One that is not certain.
    pub(crate) fn new(found: &str, meant: impl Into<String>) -> Self {
        Self { found: found.to_owned(), meant: meant.into(), is_certain: false }
    }

    pub(crate) fn certain_if(self, is_certain: bool) -> Self {
        Self { is_certain, ..self }
    }

    /// The fix for the text that is `at`.
    pub(crate) fn at(&self, at: Span) -> Proposal {
        Proposal::value(at, &self.found, &self.meant).certain_if(self.is_certain)
    }
}
