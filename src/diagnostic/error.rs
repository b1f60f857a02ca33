use std::sync::Arc;
use std::{fmt, io};

use super::draft::Draft;
use super::finished::Diagnostic;
#[cfg(feature = "miette")]
use super::miette::Related;
use super::render::{self, Report};
use super::wording::counted;

/// All the mistakes that one load found, or one attempt to write.
///
/// `{:?}` gives the whole report, so `?` in `main` and `unwrap` read well. `{}` gives one line for
/// each mistake. If a reader, writer or file failed, `source()` is its [`io::Error`].
pub struct Error(Box<Failure>);

struct Failure {
    diagnostics: Vec<Diagnostic>,
    cut_short: bool,
    /// Shared, as an `Invalid` that takes it over can be cloned.
    cause: Option<Arc<io::Error>>,
    #[cfg(feature = "miette")]
    related: std::sync::OnceLock<Vec<Related>>,
}

impl Error {
    #[cold]
    pub(crate) fn new(
        diagnostics: Vec<Diagnostic>,
        cut_short: bool,
        cause: Option<Arc<io::Error>>,
    ) -> Self {
        Self(Box::new(Failure {
            diagnostics,
            cut_short,
            cause,
            #[cfg(feature = "miette")]
            related: std::sync::OnceLock::new(),
        }))
    }

    pub(crate) fn into_drafts(self) -> Vec<Draft> {
        self.0.diagnostics.into_iter().map(Diagnostic::into_draft).collect()
    }

    /// Drafts for the load whose constructor, converter or migration has failed with this error.
    pub(super) fn into_adopted(self) -> Vec<Draft> {
        let Failure { diagnostics, cause, .. } = *self.0;
        diagnostics.into_iter().map(|each| each.into_adopted(cause.clone())).collect()
    }

    /// The same without the document's text, for an error that was finished with it.
    pub(crate) fn redacted(self) -> Self {
        let Failure { diagnostics, cut_short, cause, .. } = *self.0;
        let diagnostics = diagnostics.into_iter().map(Diagnostic::redacted).collect();
        Self::new(diagnostics, cut_short, cause).with_bare_cause()
    }

    /// Keeps only the kind of a cause that is a reader's own, whose words may be what it has read.
    pub(super) fn with_bare_cause(mut self) -> Self {
        if let Some(cause) = self.0.cause.as_mut().filter(|cause| cause.get_ref().is_some()) {
            *cause = Arc::new(cause.kind().into());
        }
        self
    }

    /// The errors in document order. There is at least one, and none is a warning.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// Whether the load stopped at `max_errors` with more errors to come.
    #[must_use]
    pub fn is_cut_short(&self) -> bool {
        self.0.cut_short
    }

    /// The whole report, without colour.
    #[must_use]
    pub fn render(&self) -> String {
        render::to_string(&self.reports(), self.closing_note())
    }

    /// Prints the report on standard error, in colour on a terminal unless `NO_COLOR` is set.
    pub fn emit(&self) {
        render::to_stderr(&self.reports(), self.closing_note());
    }

    fn reports(&self) -> Vec<Report<'_>> {
        self.diagnostics().iter().map(Diagnostic::report).collect()
    }

    fn closing_note(&self) -> Option<String> {
        let errors = counted(self.diagnostics().len(), "error");
        let advice = "fix these and try again (the limit is `max_errors`)";
        self.is_cut_short().then(|| format!("stopped after {errors}, and there are more: {advice}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.diagnostics().iter().map(Diagnostic::to_string);
        f.write_str(&lines.chain(self.closing_note()).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.cause.as_deref()?)
    }
}

/// The error has the code, labels and help of its first diagnostic. The others are related ones.
#[cfg(feature = "miette")]
impl miette::Diagnostic for Error {
    fn code<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        self.diagnostics().first()?.code()
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        miette::Diagnostic::help(self.diagnostics().first()?)
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        self.diagnostics().first()?.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        miette::Diagnostic::labels(self.diagnostics().first()?)
    }

    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn miette::Diagnostic> + 'a>> {
        let related = self.0.related.get_or_init(|| Related::all_but_first(self.diagnostics()));
        Some(Box::new(related.iter().map(|each| each as &dyn miette::Diagnostic)))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render())
    }
}
