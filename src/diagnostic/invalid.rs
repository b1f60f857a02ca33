use std::fmt;

use super::draft::Draft;
use super::error::Error;
use super::kind::Kind;
use super::span::Span;

/// The reason why your own code refuses a value: the error of a constructor, a converter, a
/// [`Value`](crate::Value) or a migration.
///
/// The library adds the place and makes a [`Diagnostic`](crate::Diagnostic) of it. `?` turns an
/// [`Error`] into one, with the places that it already has.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{}", self.lines())]
pub struct Invalid(Box<Reason>);

#[derive(Debug, Clone)]
enum Reason {
    Plain { message: String, span: Span, label: String, help: Vec<String> },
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
        Self(Box::new(Reason::Plain { message, span, label: String::new(), help: Vec::new() }))
    }

    /// Adds a line of advice on how to mend the document.
    #[must_use]
    pub fn with_help(mut self, advice: impl fmt::Display) -> Self {
        match &mut *self.0 {
            Reason::Plain { help, .. } => help.push(advice.to_string()),
            Reason::Placed(drafts) => {
                drafts.iter_mut().for_each(|draft| draft.help.push(advice.to_string()));
            }
        }
        self
    }

    /// Sets the few words that stand beside the mark.
    pub(crate) fn with_label(mut self, words: impl Into<String>) -> Self {
        if let Reason::Plain { label, .. } = &mut *self.0 {
            *label = words.into();
        }
        self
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
            Reason::Plain { message, span, label, help } => {
                let span = if span.has_place() { span } else { fallback };
                vec![Draft::new(kind, word(message)).label(span, label).helps(help)]
            }
            Reason::Placed(drafts) => drafts
                .into_iter()
                .map(
                    |draft| if draft.labels.is_empty() { draft.label(fallback, "") } else { draft },
                )
                .collect(),
        }
    }

    fn lines(&self) -> String {
        match &*self.0 {
            Reason::Plain { message, .. } => message.clone(),
            Reason::Placed(drafts) => {
                drafts.iter().map(|draft| draft.message.as_str()).collect::<Vec<_>>().join("\n")
            }
        }
    }
}

impl From<Error> for Invalid {
    fn from(error: Error) -> Self {
        Self::placed(error.into_drafts())
    }
}
