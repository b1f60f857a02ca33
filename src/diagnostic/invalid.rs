use std::fmt;

use smallvec::SmallVec;

use super::draft::{Draft, Kind};
use super::error::Error;
use super::nested;
use super::proposal::Correction;
use super::redaction::{HIDDEN, REDACTED, revealed, sensitive, sensitive_or, sensitive_prose};
use super::span::Span;
use super::wording::printable;

/// The reason why your own code refuses a value: the error of a constructor, a converter, a
/// [`Value`](crate::Value) or a migration.
///
/// The library adds the place and makes a [`Diagnostic`](crate::Diagnostic) of it. `?` turns an
/// [`Error`] into one, with the places that it already has, also in another document.
///
/// It can hold [several errors](Self::and), or be reported [as a warning](Self::warn).
/// [The manual](crate::manual::errors#errors-of-your-own) has an example.
#[derive(Clone)]
pub struct Invalid(Box<Reasons>);

/// Never empty.
type Reasons = SmallVec<[Reason; 1]>;

/// Goes before each line of help in the text for [`Invalid::from_displayed`]. XML forbids it.
const HELP: &str = "\u{fffe}\u{5}";

#[derive(Clone)]
enum Reason {
    Plain(Plain),
    Placed(Vec<Draft>),
}

/// A reason that has yet to be given its kind, and perhaps its place.
#[derive(Clone, Default)]
struct Plain {
    /// Unless it `is_vetted`, this may hold the document's text anywhere.
    message: String,
    is_vetted: bool,
    is_secret: bool,
    span: Span,
    label: String,
    other_labels: Vec<(Span, String)>,
    help: Vec<String>,
    correction: Option<Correction>,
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
        Self::of(Reason::Plain(Plain { message: message.to_string(), span, ..Plain::default() }))
    }

    fn of(reason: Reason) -> Self {
        Self(Box::new([reason].into()))
    }

    /// Adds a line of advice on how to fix the document. If it holds several errors, each gets the line.
    #[must_use]
    pub fn with_help(mut self, advice: impl fmt::Display) -> Self {
        let advice = sensitive_prose(&advice.to_string(), REDACTED);
        self.plain().for_each(|plain| plain.help.push(advice.clone()));
        self.placed_errors().for_each(|draft| draft.help.push(advice.clone()));
        self
    }

    /// Marks `span` in the report, with `message` beside it. For the span that was given to
    /// [`at`](Self::at), this sets the words beside the main mark. Errors of another load keep their marks.
    #[must_use]
    pub fn with_label_at(mut self, span: Span, message: impl fmt::Display) -> Self {
        let message = sensitive_prose(&message.to_string(), "");
        for plain in self.plain() {
            if span.has_place() && span == plain.span {
                plain.label.clone_from(&message);
            } else {
                plain.other_labels.push((span, message.clone()));
            }
        }
        self
    }

    /// Both reasons, each of which is reported as an error of its own.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.0.extend(*other.0);
        self
    }

    /// Reports this as a warning of the load that has called your function, whether that then succeeds
    /// or fails. Outside a load, or on another thread, it does nothing.
    ///
    /// The warning has the kind [`Kind::Constructor`], and a position only if it was made with
    /// [`at`](Self::at).
    #[cold]
    pub fn warn(self) {
        if nested::is_awaited() {
            let drafts = self.into_drafts(Kind::Constructor, Span::default(), |message| message);
            nested::add(drafts.into_iter().map(Draft::warning));
        }
    }

    fn plain(&mut self) -> impl Iterator<Item = &mut Plain> {
        self.0.iter_mut().filter_map(|reason| match reason {
            Reason::Plain(plain) => Some(plain),
            Reason::Placed(_) => None,
        })
    }

    fn drafts(&mut self) -> impl Iterator<Item = &mut Draft> {
        self.0.iter_mut().flat_map(|reason| match reason {
            Reason::Plain(_) => &mut [][..],
            Reason::Placed(drafts) => drafts,
        })
    }

    fn placed_errors(&mut self) -> impl Iterator<Item = &mut Draft> {
        self.drafts().filter(|draft| !draft.is_warning)
    }

    /// A draft of what `reason` displays, with the help that it has if it is an `Invalid`. A bound of
    /// `Display` hides the type, so it is asked with the flag `-`, which nothing else uses.
    pub(crate) fn from_displayed(kind: Kind, reason: impl fmt::Display) -> Draft {
        let text = format!("{reason:-}");
        // The program has chosen these words, so redaction keeps them.
        let mut lines = text.split(HELP).map(|line| sensitive_prose(line, line));
        Draft::new(kind, lines.next().unwrap_or_default()).helps(lines)
    }

    /// Begins the message with `words`, which hold nothing of the document.
    pub(crate) fn after(mut self, words: &str) -> Self {
        self.plain().for_each(|plain| plain.message.insert_str(0, words));
        self
    }

    /// Says that the value which it refuses is a secret.
    pub(crate) fn about_secret_if(mut self, condition: bool) -> Self {
        self.plain().for_each(|plain| plain.is_secret |= condition);
        self.drafts().for_each(|draft| draft.is_secret |= condition);
        self
    }

    /// Vouches that each piece of the document in the message is `sensitive`, so that redaction
    /// keeps the rest. It never keeps the label or the help, which tend to describe the value.
    pub(crate) fn vetted(mut self) -> Self {
        self.plain().for_each(|plain| plain.is_vetted = true);
        self
    }

    /// Sets the few words that appear beside the mark. Only the library's own reasons have them, so
    /// the reason then counts as [`vetted`](Self::vetted).
    pub(crate) fn with_label(mut self, words: impl Into<String>) -> Self {
        let label = sensitive_or(words.into(), "");
        self.plain().for_each(|plain| plain.label.clone_from(&label));
        self.vetted()
    }

    /// Gives it the fix that its help names, if there is one.
    pub(crate) fn with_fix(mut self, correction: impl Into<Option<Correction>>) -> Self {
        if let (Some(plain), Some(correction)) = (self.plain().next(), correction.into()) {
            plain.correction = Some(correction);
        }
        self
    }

    /// Says that the text may have been meant in another way, so that its fix is not certain.
    pub(crate) fn uncertain(mut self) -> Self {
        self.plain().flat_map(|plain| &mut plain.correction).for_each(|it| it.is_certain = false);
        self.drafts().for_each(|draft| *draft = draft.clone().uncertain());
        self
    }

    /// Makes `kind` the kind of the diagnostics that it has taken over from an [`Error`].
    pub(crate) fn with_kind(mut self, kind: Kind) -> Self {
        self.placed_errors().for_each(|draft| draft.kind = kind);
        self
    }

    pub(crate) fn placed(drafts: Vec<Draft>) -> Self {
        Self::of(Reason::Placed(drafts))
    }

    /// `word` makes the message from the reason. `fallback` serves where no exact place is known.
    pub(crate) fn into_drafts(
        self,
        kind: Kind,
        fallback: Span,
        word: impl Fn(String) -> String,
    ) -> Vec<Draft> {
        let mut all = Vec::new();
        for reason in *self.0 {
            match reason {
                Reason::Plain(plain) => all.push(plain.into_draft(kind, fallback, &word)),
                Reason::Placed(drafts) => {
                    all.extend(drafts.into_iter().map(|draft| taken_over(draft, fallback)));
                }
            }
        }
        all
    }

    fn lines(&self) -> String {
        let lines = self.0.iter().flat_map(|reason| match reason {
            Reason::Plain(plain) => vec![revealed(&plain.message)],
            Reason::Placed(drafts) => {
                let errors = drafts.iter().filter(|draft| !draft.is_warning);
                errors.map(|draft| printable(&revealed(&draft.message))).collect()
            }
        });
        lines.collect::<Vec<_>>().join("\n")
    }
}

impl Plain {
    fn into_draft(self, kind: Kind, fallback: Span, word: &dyn Fn(String) -> String) -> Draft {
        let Self { message, is_vetted, is_secret, span, label, other_labels, help, correction } =
            self;
        let neutral = format!("the program refuses it (the reason is {HIDDEN})");
        let message = if is_vetted { message } else { sensitive_prose(&message, &neutral) };
        let span = if span.has_place() { span } else { fallback };
        // The library's own help describes the value.
        let help = help.into_iter().map(|it| if is_vetted { sensitive(it) } else { it });
        // A constructor may pass on the reason of a type, whose text is not at `fallback`.
        let fix = correction.filter(|_| kind == Kind::InvalidValue).map(|it| it.at(fallback));
        let mut draft = Draft::new(kind, word(message)).label(span, label).helps(help).fix(fix);
        for (span, message) in other_labels {
            match draft.labels.iter_mut().find(|label| label.span == span) {
                Some(label) => label.message = message,
                None => draft = draft.label(span, message),
            }
        }
        Draft { is_secret, ..draft }
    }
}

/// `draft` as a diagnostic of the load that is reading `place`.
fn taken_over(mut draft: Draft, place: Span) -> Draft {
    if let Some(earlier) = &mut draft.earlier
        && !earlier.asked_at.has_place()
    {
        earlier.asked_at = place;
    }
    if draft.labels.is_empty() { draft.label(place, "") } else { draft }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines())?;
        if !f.sign_minus() {
            return Ok(());
        }
        let mut help = self.0.iter().flat_map(|reason| match reason {
            Reason::Plain(plain) => plain.help.iter().collect::<Vec<_>>(),
            Reason::Placed(drafts) => drafts.iter().flat_map(|draft| &draft.help).collect(),
        });
        help.try_for_each(|line| write!(f, "{HELP}{}", revealed(line)))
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
