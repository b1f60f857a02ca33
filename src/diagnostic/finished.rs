use std::sync::Arc;
use std::{fmt, io};

use super::draft::{Draft, EarlierReport, Kind, Label};
use super::excerpt::Excerpt;
use super::fix::Fix;
use super::redaction;
use super::render::{self, Report};
use super::span::{Position, Span};
use super::wording::printable;

/// One error or warning, with all that its report needs.
///
/// `{}` gives one line, `avatar.xml:4:18: message`, and `{:?}` the whole report.
#[derive(Clone)]
pub struct Diagnostic {
    pub(super) draft: Draft,
    /// The draft with its marks, if it has any: a load that redacts may yet take it over.
    pub(super) marked: Option<Box<Draft>>,
    pub(super) file: Arc<str>,
    pub(super) excerpt: Excerpt,
    pub(super) notes: Vec<String>,
    /// Whether it is in another document than the one that was loaded, which may have the same name.
    pub(super) is_elsewhere: bool,
}

impl Diagnostic {
    /// `draft` has its positions and its path.
    pub(super) fn new(mut draft: Draft, file: Arc<str>, excerpt: Excerpt) -> Self {
        let has_pieces = draft.words().any(|text| redaction::has_pieces(text));
        let marked = has_pieces.then(|| Box::new(Draft { notes: Vec::new(), ..draft.clone() }));
        let mut draft = draft.revealed();
        draft.words().for_each(|text| *text = printable(text));
        let notes = std::mem::take(&mut draft.notes);
        Self { draft, marked, file, excerpt, notes, is_elsewhere: false }
    }

    /// Notes go too, as they name other documents, and the name of one may be a value of another.
    pub(super) fn redacted(self) -> Self {
        let excerpt = Excerpt::none(self.excerpt.marks.len());
        let file = self.file.clone();
        let is_elsewhere = self.is_elsewhere;
        Self { is_elsewhere, ..Self::new(self.into_draft().redacted(), file, excerpt) }
    }

    pub(crate) fn is_elsewhere(&self) -> bool {
        self.is_elsewhere
    }

    /// Says that this warning is the last of a list that has been cut.
    pub(crate) fn note_more_warnings(&mut self) {
        self.draft.note_more_warnings();
        self.marked.iter_mut().for_each(|marked| marked.note_more_warnings());
    }

    pub(super) fn into_draft(self) -> Draft {
        self.marked.map_or(self.draft, |marked| *marked)
    }

    /// A draft for the load whose constructor, converter or migration has come upon this.
    pub(super) fn into_taken_over(self, cause: Option<Arc<io::Error>>) -> Draft {
        let Self { draft, marked, file, excerpt, notes, .. } = self;
        let earlier = EarlierReport { file, excerpt, notes, cause, asked_at: Span::default() };
        Draft { earlier: Some(Box::new(earlier)), ..marked.map_or(draft, |marked| *marked) }
    }

    /// The sort of error.
    #[must_use]
    pub fn kind(&self) -> Kind {
        self.draft.kind
    }

    /// Whether this is a warning rather than an error.
    #[must_use]
    pub fn is_warning(&self) -> bool {
        self.draft.is_warning
    }

    /// What is wrong, in one line.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.draft.message
    }

    /// The name of the document: its path, the binder's `name`, or `<input>`.
    #[must_use]
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Where the error is. `None` where there is no place, as for a file that does not open.
    #[must_use]
    pub fn position(&self) -> Option<Position> {
        self.draft.span().position()
    }

    /// The stretch of the document that is wrong.
    #[must_use]
    pub fn span(&self) -> Span {
        self.draft.span()
    }

    /// The path from the root to the error, such as `/catalog/movie[2]/release/@year`.
    ///
    /// A step has an index if the element has siblings of its name. The path is empty outside the
    /// root element.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.draft.path
    }

    /// The marks in the document. The first is at the error, and the others explain it.
    #[must_use]
    pub fn labels(&self) -> &[Label] {
        &self.draft.labels
    }

    /// Advice on how to fix the error.
    #[must_use]
    pub fn help(&self) -> &[String] {
        &self.draft.help
    }

    /// The edits that carry out the help, if that names a replacement.
    ///
    /// There are none for text that the file does not spell itself, as from an entity or a migration, and
    /// none that would show or change a secret.
    #[must_use]
    pub fn fix(&self) -> Option<&Fix> {
        self.draft.fix.as_deref()
    }

    /// For an error in a document that a constructor, converter or migration has loaded: where that
    /// document was asked for, and so on outwards.
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The report for this diagnostic alone, without colour.
    #[must_use]
    pub fn render(&self) -> String {
        render::to_string(&[self.report()], None)
    }

    /// Prints the report on standard error, in colour on a terminal unless `NO_COLOR` is set.
    pub fn emit(&self) {
        render::to_stderr(&[self.report()], None);
    }

    pub(super) fn report(&self) -> Report<'_> {
        Report { draft: &self.draft, file: self.file(), excerpt: &self.excerpt, notes: &self.notes }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report().fmt(f)
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render())
    }
}

impl std::error::Error for Diagnostic {}
