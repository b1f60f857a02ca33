use std::fmt;

use super::draft::Draft;
use super::error::Error;
use super::kind::Kind;
use super::redaction::{revealed, withheld, withheld_or};
use super::span::Span;
use super::wording::printable;

/// The reason why your own code refuses a value: the error of a constructor, a converter, a
/// [`Value`](crate::Value) or a migration.
///
/// The library adds the place and makes a [`Diagnostic`](crate::Diagnostic) of it. `?` turns an
/// [`Error`] into one, with the places that it already has, also in another document.
#[derive(Clone, thiserror::Error)]
#[error("{}", self.lines())]
pub struct Invalid(Box<Reason>);

#[derive(Clone)]
enum Reason {
    /// Unless it `is_vetted`, the message may hold the document's text anywhere.
    Plain {
        message: String,
        is_vetted: bool,
        span: Span,
        label: String,
        help: Vec<String>,
    },
    Placed(Vec<Draft>),
}

impl Invalid {
    /// A reason that is reported at the value or element that is being read.
    #[cold]
    pub fn new(message: impl fmt::Display) -> Self {
        Self::at(Span::default(), message)
    }

    /// A reason that is reported at `span`, as from [`Spanned::span`](crate::Spanned::span).
    #[cold]
    pub fn at(span: Span, message: impl fmt::Display) -> Self {
        let message = message.to_string();
        let (label, help) = (String::new(), Vec::new());
        Self(Box::new(Reason::Plain { message, is_vetted: false, span, label, help }))
    }

    /// Adds a line of advice on how to fix the document.
    #[must_use]
    pub fn with_help(mut self, advice: impl fmt::Display) -> Self {
        match &mut *self.0 {
            Reason::Plain { help, .. } => help.push(withheld(&advice)),
            Reason::Placed(drafts) => {
                drafts.iter_mut().for_each(|draft| draft.help.push(withheld(&advice)));
            }
        }
        self
    }

    /// Vouches that each piece of the document in the message is `withheld`, so that redaction
    /// keeps the rest. It never keeps the label or the help, which tend to describe the value.
    pub(crate) fn vetted(mut self) -> Self {
        if let Reason::Plain { is_vetted, .. } = &mut *self.0 {
            *is_vetted = true;
        }
        self
    }

    /// Sets the few words that stand beside the mark. Only the library's own reasons have them, so
    /// the reason then counts as [`vetted`](Self::vetted).
    pub(crate) fn with_label(mut self, words: impl Into<String>) -> Self {
        if let Reason::Plain { label, .. } = &mut *self.0 {
            *label = withheld_or(words.into(), "");
        }
        self.vetted()
    }

    /// Makes `kind` the kind of the diagnostics that it has taken over from an [`Error`].
    pub(crate) fn with_kind(mut self, kind: Kind) -> Self {
        if let Reason::Placed(drafts) = &mut *self.0 {
            drafts.iter_mut().for_each(|draft| draft.kind = kind);
        }
        self
    }

    pub(crate) fn placed(drafts: Vec<Draft>) -> Self {
        Self(Box::new(Reason::Placed(drafts)))
    }

    /// `word` makes the message from the reason. `fallback` serves where no exact place is known.
    pub(crate) fn into_drafts(
        self,
        kind: Kind,
        fallback: Span,
        word: impl FnOnce(String) -> String,
    ) -> Vec<Draft> {
        match *self.0 {
            Reason::Plain { message, is_vetted, span, label, help } => {
                let neutral = "the program refuses it (the reason is redacted)";
                let message = if is_vetted { message } else { withheld_or(message, neutral) };
                let span = if span.has_place() { span } else { fallback };
                vec![Draft::new(kind, word(message)).label(span, label).helps(help)]
            }
            Reason::Placed(drafts) => drafts
                .into_iter()
                .map(|mut draft| {
                    if let Some(adopted) = &mut draft.adopted
                        && !adopted.asked_at.has_place()
                    {
                        adopted.asked_at = fallback;
                    }
                    if draft.labels.is_empty() { draft.label(fallback, "") } else { draft }
                })
                .collect(),
        }
    }

    fn lines(&self) -> String {
        match &*self.0 {
            Reason::Plain { message, .. } => revealed(message),
            Reason::Placed(drafts) => {
                let lines = drafts.iter().map(|draft| printable(&revealed(&draft.message)));
                lines.collect::<Vec<_>>().join("\n")
            }
        }
    }
}

impl fmt::Debug for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Invalid").field(&self.lines()).finish()
    }
}

impl From<Error> for Invalid {
    fn from(error: Error) -> Self {
        Self::placed(error.into_adopted())
    }
}
