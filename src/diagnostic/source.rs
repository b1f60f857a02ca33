use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use super::draft::{Adopted, Draft, Label};
use super::error::Error;
use super::excerpt::Excerpt;
use super::finished::Diagnostic;
use super::kind::Kind;
use super::lines::Point;
use super::name::DocumentName;
use super::outline::Anchor;
use super::span::Span;
use super::wording::{printable, withheld_or};

/// The text that drafts point into: a whole document, one record of a stream, or nothing.
#[derive(Debug, Clone)]
pub(crate) struct Source<'a> {
    pub(crate) name: DocumentName,
    pub(crate) text: Cow<'a, str>,
    pub(crate) first: Point,
    /// Where the text was not at hand, there is no anchor.
    pub(crate) anchor: Option<Anchor>,
}

impl Source<'_> {
    pub(crate) fn without_text(name: DocumentName) -> Self {
        Self { name, text: Cow::Borrowed(""), first: Point::START, anchor: None }
    }

    pub(crate) fn into_owned(self) -> Source<'static> {
        let Self { name, text, first, anchor } = self;
        Source { name, text: Cow::Owned(text.into_owned()), first, anchor }
    }

    /// The same text for a binder that may redact, even if the one that loaded it did not.
    pub(crate) fn redacted_if(&self, is_redacted: bool) -> Cow<'_, Source<'_>> {
        if !is_redacted || self.name.is_redacted {
            return Cow::Borrowed(self);
        }
        let name = DocumentName { is_redacted, ..self.name.clone() };
        let (text, anchor) = (Cow::Borrowed(&*self.text), self.anchor.clone());
        Cow::Owned(Source { name, text, first: self.first, anchor })
    }

    /// The offsets of `span` in `text`, if it lies there.
    pub(crate) fn offsets(&self, span: Span) -> Option<(usize, usize)> {
        self.anchor.as_ref()?;
        let start = span.range()?.start.checked_sub(self.first.offset)?;
        let end = span.end.saturating_sub(self.first.offset).min(self.text.len());
        self.text.get(start..end).map(|_| (start, end))
    }

    /// An error of the first `limit` drafts in document order.
    #[cold]
    pub(crate) fn error(
        &self,
        drafts: Vec<Draft>,
        limit: usize,
        cause: Option<io::Error>,
    ) -> Error {
        let cut_short = drafts.len() > limit;
        let adopted_cause = || drafts.iter().find_map(|it| it.adopted.as_ref()?.cause.clone());
        let cause = cause.map(Arc::new).or_else(adopted_cause);
        let error = Error::new(self.finish(drafts, limit), cut_short, cause);
        if self.name.is_redacted { error.with_bare_cause() } else { error }
    }

    #[cold]
    pub(crate) fn finish(&self, drafts: Vec<Draft>, limit: usize) -> Vec<Diagnostic> {
        let mut drafts: Vec<Draft> = drafts.into_iter().map(|it| self.anchored(it)).collect();
        drafts.sort_by_key(|draft| (draft.span().start, draft.span().position));
        drafts.truncate(limit);
        self.locate(drafts.iter_mut().flat_map(|draft| &mut draft.labels).collect());
        drafts.into_iter().map(|draft| self.finish_one(draft)).collect()
    }

    /// Puts a draft about another document at the place in this one that asked for it. Afterwards
    /// only a draft with a place in another document counts as adopted.
    fn anchored(&self, mut draft: Draft) -> Draft {
        let Some(adopted) = draft.adopted.take() else { return draft };
        if adopted.name.is_same_document(&self.name) {
            return draft;
        }
        if draft.kind == Kind::Io {
            // The message names the other file, which is likely a value of this one.
            draft.message = withheld_or(&draft.message, "another document could not be read");
        }
        if adopted.labels.is_empty() {
            return draft;
        }
        draft.labels.clear();
        draft.path.clear();
        let draft = draft.label(adopted.asked_at, "");
        Draft { adopted: Some(adopted), ..draft }
    }

    fn locate(&self, mut labels: Vec<&mut Label>) {
        labels.sort_by_key(|label| label.span.start);
        let mut point = self.first;
        for label in labels {
            if self.offsets(label.span).is_some() {
                point = match label.span.position() {
                    Some(position) => Point { offset: label.span.start, position },
                    None => point.moved(&self.text, self.first, label.span.start),
                };
                label.span.position = point.position;
                label.end = Some(point.moved(&self.text, self.first, label.span.end).position);
            }
        }
    }

    fn finish_one(&self, mut draft: Draft) -> Diagnostic {
        if let (Some(anchor), Some((offset, _))) = (&self.anchor, self.offsets(draft.span()))
            && draft.path.is_empty()
        {
            draft.path = anchor.path(&self.text, offset);
        }
        if let Some(adopted) = draft.adopted.take() {
            return self.finish_adopted(draft, *adopted);
        }
        draft.labels.retain(|label| label.span.position().is_some());
        let marks = draft.labels.iter().map(|label| Some((self.offsets(label.span)?, label.span)));
        let excerpt = Excerpt::cut(&self.text, self.first.position.column > 1, marks.collect());
        Diagnostic::new(draft, self.name.clone(), excerpt)
    }

    /// Gives `draft` back its place in the other document, with a note of its place in this one.
    fn finish_adopted(&self, draft: Draft, adopted: Adopted) -> Diagnostic {
        let Adopted { mut name, labels, path, excerpt, mut notes, .. } = adopted;
        if self.name.is_redacted {
            // The names of the other documents are likely values of this one.
            name = DocumentName::new("<another document>", true);
            notes.clear();
        }
        let mut note = format!("this document was asked for at {}", self.name.text);
        note.extend(draft.span().position().map(|position| format!(":{position}")));
        note.extend((!draft.path.is_empty()).then(|| format!(", in {}", printable(&draft.path))));
        notes.push(note);
        let mut diagnostic = Diagnostic::new(Draft { labels, path, ..draft }, name, excerpt);
        diagnostic.notes = notes;
        diagnostic
    }
}
