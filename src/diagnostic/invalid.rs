use std::fmt;

use super::draft::{Draft, Kind};
use super::error::Error;
use super::redaction::{HIDDEN, REDACTED, revealed, sensitive, sensitive_or, sensitive_prose};
use super::span::Span;
use super::wording::printable;

/// The reason why your own code refuses a value: the error of a constructor, a converter, a
/// [`Value`](crate::Value) or a migration.
///
/// The library adds the place and makes a [`Diagnostic`](crate::Diagnostic) of it. `?` turns an
/// [`Error`] into one, with the places that it already has, also in another document.
#[derive(Clone)]
pub struct Invalid(Box<Reason>);

/// Goes before each line of help in the text for [`Invalid::from_displayed`]. XML forbids it.
const HELP: &str = "\u{fffe}\u{5}";

#[derive(Clone)]
enum Reason {
    /// Unless it `is_vetted`, the message may hold the document's text anywhere.
    Plain {
        message: String,
        is_vetted: bool,
        is_secret: bool,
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
        let label = String::new();
        let help = Vec::new();
        Self(Box::new(Reason::Plain {
            message,
            is_vetted: false,
            is_secret: false,
            span,
            label,
            help,
        }))
    }

    /// Adds a line of advice on how to fix the document.
    #[must_use]
    pub fn with_help(mut self, advice: impl fmt::Display) -> Self {
        let advice = sensitive_prose(&advice.to_string(), REDACTED);
        match &mut *self.0 {
            Reason::Plain { help, .. } => help.push(advice),
            Reason::Placed(drafts) => {
                let errors = drafts.iter_mut().filter(|draft| !draft.is_warning);
                errors.for_each(|draft| draft.help.push(advice.clone()));
            }
        }
        self
    }

    /// A draft of what `reason` displays, with the help that it has if it is an `Invalid`. A bound of
    /// `Display` hides the type, so it is asked with the flag `-`, which nothing else heeds.
    pub(crate) fn from_displayed(kind: Kind, reason: impl fmt::Display) -> Draft {
        let text = format!("{reason:-}");
        // The program has chosen these words, so redaction keeps them.
        let mut lines = text.split(HELP).map(|line| sensitive_prose(line, line));
        Draft::new(kind, lines.next().unwrap_or_default()).helps(lines)
    }

    /// Says that the value which it refuses is a secret.
    pub(crate) fn about_secret_if(mut self, condition: bool) -> Self {
        match &mut *self.0 {
            Reason::Plain { is_secret, .. } => *is_secret |= condition,
            Reason::Placed(drafts) => drafts.iter_mut().for_each(|it| it.is_secret |= condition),
        }
        self
    }

    /// Vouches that each piece of the document in the message is `sensitive`, so that redaction
    /// keeps the rest. It never keeps the label or the help, which tend to describe the value.
    pub(crate) fn vetted(mut self) -> Self {
        if let Reason::Plain { is_vetted, .. } = &mut *self.0 {
            *is_vetted = true;
        }
        self
    }

    /// Sets the few words that appear beside the mark. Only the library's own reasons have them, so
    /// the reason then counts as [`vetted`](Self::vetted).
    pub(crate) fn with_label(mut self, words: impl Into<String>) -> Self {
        if let Reason::Plain { label, .. } = &mut *self.0 {
            *label = sensitive_or(words.into(), "");
        }
        self.vetted()
    }

    /// Makes `kind` the kind of the diagnostics that it has taken over from an [`Error`].
    pub(crate) fn with_kind(mut self, kind: Kind) -> Self {
        if let Reason::Placed(drafts) = &mut *self.0 {
            drafts.iter_mut().filter(|it| !it.is_warning).for_each(|draft| draft.kind = kind);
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
            Reason::Plain { message, is_vetted, is_secret, span, label, help } => {
                let neutral = format!("the program refuses it (the reason is {HIDDEN})");
                let message = if is_vetted { message } else { sensitive_prose(&message, &neutral) };
                let span = if span.has_place() { span } else { fallback };
                // The library's own help describes the value.
                let help = help.into_iter().map(|it| if is_vetted { sensitive(it) } else { it });
                let draft = Draft::new(kind, word(message)).label(span, label).helps(help);
                vec![Draft { is_secret, ..draft }]
            }
            Reason::Placed(drafts) => drafts
                .into_iter()
                .map(|mut draft| {
                    if let Some(earlier) = &mut draft.earlier
                        && !earlier.asked_at.has_place()
                    {
                        earlier.asked_at = fallback;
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
                let errors = drafts.iter().filter(|draft| !draft.is_warning);
                let lines = errors.map(|draft| printable(&revealed(&draft.message)));
                lines.collect::<Vec<_>>().join("\n")
            }
        }
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines())?;
        let help: Vec<&String> = match &*self.0 {
            _ if !f.sign_minus() => return Ok(()),
            Reason::Plain { help, .. } => help.iter().collect(),
            Reason::Placed(drafts) => drafts.iter().flat_map(|draft| &draft.help).collect(),
        };
        help.into_iter().try_for_each(|line| write!(f, "{HELP}{}", revealed(line)))
    }
}

impl std::error::Error for Invalid {}

impl fmt::Debug for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Invalid").field(&self.lines()).finish()
    }
}

impl From<Error> for Invalid {
    fn from(error: Error) -> Self {
        Self::placed(error.into_taken_over())
    }
}
