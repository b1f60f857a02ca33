//! A diagnostic as a stage writes it: its kind, its words and its labels.

use std::io;
use std::sync::Arc;

use smallvec::SmallVec;

use super::excerpt::Excerpt;
use super::fix::Fix;
use super::proposal::Proposal;
use super::redaction;
use super::span::{Position, Span};

/// A marked stretch of the document within a [`Diagnostic`](crate::Diagnostic).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label {
    pub(crate) span: Span,
    pub(crate) end: Option<Position>,
    pub(crate) message: String,
}

impl Label {
    /// The stretch that is marked.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The position just past the stretch, where the document's text was at hand.
    #[must_use]
    pub fn end(&self) -> Option<Position> {
        self.end
    }

    /// The words beside the mark, which may be none.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// A diagnostic before its lines, path and excerpt are worked out.
#[derive(Debug, Clone)]
pub(crate) struct Draft {
    pub(crate) kind: Kind,
    pub(crate) is_warning: bool,
    pub(crate) message: String,
    /// The first is the place of the error.
    pub(crate) labels: SmallVec<[Label; 2]>,
    pub(crate) help: Vec<String>,
    /// Where the part that it is about has come from.
    pub(crate) notes: Vec<String>,
    /// The fix, until the text is at hand.
    pub(crate) proposal: Option<Box<Proposal>>,
    pub(super) fix: Option<Box<Fix>>,
    /// Empty if it is to be worked out from the source.
    pub(crate) path: String,
    pub(super) earlier: Option<Box<EarlierReport>>,
    /// Whether it is about a secret, even if the text does not show that.
    pub(crate) is_secret: bool,
    /// Whether its document is one setting, which has a name and no lines.
    pub(crate) is_in_setting: bool,
    /// For a tree or recorded events: the markup around the error, in which secrets can be found.
    pub(crate) surroundings: Option<String>,
    /// The number of a wrong `xmlns` that is its cause, and may be that of many more.
    pub(crate) wrong_xmlns: Option<usize>,
    /// Whether its help says that the list of warnings has been cut after it.
    pub(super) notes_more_warnings: bool,
}

/// What a draft keeps of having been reported by another load, whose text may be gone by now.
#[derive(Debug, Clone)]
pub(super) struct EarlierReport {
    pub(super) file: Arc<str>,
    pub(super) excerpt: Excerpt,
    pub(super) notes: Vec<String>,
    pub(super) cause: Option<Arc<io::Error>>,
    /// The element or value that was being read, in the load that has taken the report over.
    pub(super) asked_at: Span,
}

impl Draft {
    #[cold]
    pub(crate) fn new(kind: Kind, message: impl Into<String>) -> Self {
        Self {
            kind,
            is_warning: false,
            message: message.into(),
            labels: SmallVec::new(),
            help: Vec::new(),
            notes: Vec::new(),
            proposal: None,
            fix: None,
            path: String::new(),
            earlier: None,
            is_secret: false,
            is_in_setting: false,
            surroundings: None,
            wrong_xmlns: None,
            notes_more_warnings: false,
        }
    }

    #[cold]
    pub(crate) fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        if span.has_place() && self.labels.iter().all(|label| label.span != span) {
            self.labels.push(Label { span, end: None, message: message.into() });
        }
        self
    }

    #[cold]
    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        self.helps(Some(help.into()))
    }

    pub(crate) fn helps(mut self, help: impl IntoIterator<Item = String>) -> Self {
        self.help.extend(help);
        self
    }

    /// Gives it the fix that its help names.
    pub(crate) fn fix(self, proposal: impl Into<Option<Proposal>>) -> Self {
        Self { proposal: proposal.into().map(Box::new), ..self }
    }

    /// Says that its fix, if it has one, is not certain.
    pub(crate) fn uncertain(mut self) -> Self {
        let proposal = self.proposal.take();
        self.fix(proposal.map(|proposal| proposal.certain_if(false)))
    }

    pub(crate) fn with_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn caused_by(self, wrong_xmlns: Option<usize>) -> Self {
        Self { wrong_xmlns, ..self }
    }

    pub(crate) fn warning(self) -> Self {
        Self { is_warning: true, ..self }
    }

    /// Says that this warning is the last of a list that has been cut.
    pub(super) fn note_more_warnings(&mut self) {
        let note = "more warnings follow, which the program can show by raising `max_errors`";
        if !self.notes_more_warnings {
            self.notes_more_warnings = true;
            self.help.push(note.to_owned());
        }
    }

    /// The draft with the pieces of the document that its words hold.
    pub(crate) fn revealed(mut self) -> Self {
        self.words().for_each(|text| *text = redaction::revealed(text));
        self
    }

    /// The draft without them.
    pub(super) fn redacted(mut self) -> Self {
        self.help.retain(|help| !redaction::has_pieces(help));
        // They name other documents, and the name of one may be a value of another.
        self.notes.clear();
        self.fix.take_if(|fix| fix.is_sensitive);
        self.words().for_each(|text| *text = redaction::redacted(text));
        self
    }

    pub(super) fn words(&mut self) -> impl Iterator<Item = &mut String> {
        let labels = self.labels.iter_mut().map(|label| &mut label.message);
        labels
            .chain(&mut self.help)
            .chain(&mut self.notes)
            .chain([&mut self.message, &mut self.path])
    }

    /// Its place, or the place that has asked for the document which it was first reported in.
    pub(crate) fn outermost_span(&self) -> Span {
        let asked_at = self.earlier.as_ref().map(|earlier| earlier.asked_at);
        asked_at.filter(Span::has_place).unwrap_or(self.span())
    }

    pub(crate) fn span(&self) -> Span {
        self.labels.first().map(Label::span).unwrap_or_default()
    }
}

/// The sort of error that a [`Diagnostic`](crate::Diagnostic) reports.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A file did not open, or a reader or writer failed.
    Io,
    /// The bytes are not text in the document's encoding, or the encoding is unknown.
    Encoding,
    /// The text is not well-formed XML.
    Syntax,
    /// The document passes one of the limits of the [`Binder`](crate::Binder).
    Limit,
    /// An element is unknown, out of order or one too many.
    UnexpectedElement,
    /// A required element is absent.
    MissingElement,
    /// Text appears where only elements may.
    UnexpectedText,
    /// No parameter takes an attribute.
    UnknownAttribute,
    /// A required attribute is absent.
    MissingAttribute,
    /// Text does not spell a value of its type, or a value cannot be written.
    InvalidValue,
    /// An id, a key of a map or an item of a set occurs twice.
    Duplicate,
    /// A constructor refused its arguments.
    Constructor,
    /// A [`Ref`](crate::Ref) names an id that the document lacks.
    Reference,
    /// The document uses a parameter that is marked `obsolete`.
    Obsolete,
    /// An element's version is newer than the program, or a migration failed.
    Migration,
}

impl Kind {
    /// A name for the kind that stays the same in later versions, such as `xmlbind::InvalidValue`. It is
    /// the code that serde and miette give.
    #[must_use]
    pub const fn code(self) -> &'static str {
        match self {
            Self::Io => "xmlbind::Io",
            Self::Encoding => "xmlbind::Encoding",
            Self::Syntax => "xmlbind::Syntax",
            Self::Limit => "xmlbind::Limit",
            Self::UnexpectedElement => "xmlbind::UnexpectedElement",
            Self::MissingElement => "xmlbind::MissingElement",
            Self::UnexpectedText => "xmlbind::UnexpectedText",
            Self::UnknownAttribute => "xmlbind::UnknownAttribute",
            Self::MissingAttribute => "xmlbind::MissingAttribute",
            Self::InvalidValue => "xmlbind::InvalidValue",
            Self::Duplicate => "xmlbind::Duplicate",
            Self::Constructor => "xmlbind::Constructor",
            Self::Reference => "xmlbind::Reference",
            Self::Obsolete => "xmlbind::Obsolete",
            Self::Migration => "xmlbind::Migration",
        }
    }
}
