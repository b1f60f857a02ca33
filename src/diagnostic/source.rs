use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use super::draft::{Draft, Label};
use super::error::Error;
use super::excerpt::Excerpt;
use super::finished::Diagnostic;
use super::lines::Point;
use super::outline::Anchor;
use super::span::Span;
use super::wording::printable;

/// The text that drafts point into: a whole document, one record of a stream, or nothing.
#[derive(Debug, Clone)]
pub(crate) struct Source<'a> {
    pub(crate) name: Arc<str>,
    pub(crate) text: Cow<'a, str>,
    pub(crate) first: Point,
    /// Where the text was not at hand, there is no anchor.
    pub(crate) anchor: Option<Anchor>,
}

impl Source<'_> {
    pub(crate) fn without_text(name: Arc<str>) -> Self {
        Self { name, text: Cow::Borrowed(""), first: Point::START, anchor: None }
    }

    pub(crate) fn into_owned(self) -> Source<'static> {
        let Self { name, text, first, anchor } = self;
        Source { name, text: Cow::Owned(text.into_owned()), first, anchor }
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
        Error::new(self.finish(drafts, limit), cut_short, cause)
    }

    #[cold]
    pub(crate) fn finish(&self, mut drafts: Vec<Draft>, limit: usize) -> Vec<Diagnostic> {
        drafts.sort_by_key(|draft| (draft.span().start, draft.span().position));
        drafts.truncate(limit);
        self.locate(drafts.iter_mut().flat_map(|draft| &mut draft.labels).collect());
        let file: Arc<str> = printable(&self.name).into();
        drafts.into_iter().map(|draft| self.finish_one(draft, &file)).collect()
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

    fn finish_one(&self, mut draft: Draft, file: &Arc<str>) -> Diagnostic {
        if let (Some(anchor), Some((offset, _))) = (&self.anchor, self.offsets(draft.span()))
            && draft.path.is_empty()
        {
            draft.path = anchor.path(&self.text, offset);
        }
        draft.labels.retain(|label| label.span.position().is_some());
        let texts = draft.labels.iter_mut().map(|label| &mut label.message);
        for text in texts.chain(&mut draft.help).chain([&mut draft.message, &mut draft.path]) {
            *text = printable(text);
        }
        let marks = draft.labels.iter().map(|label| Some((self.offsets(label.span)?, label.span)));
        let excerpt = Excerpt::cut(&self.text, self.first.position.column > 1, marks.collect());
        Diagnostic { draft, file: file.clone(), excerpt }
    }
}
