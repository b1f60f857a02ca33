use std::sync::Arc;
use std::{fmt, io};

use super::draft::Draft;
use super::finished::Diagnostic;
#[cfg(feature = "miette")]
use super::miette::Related;
use super::render::{self, Report};
use super::wording::counted;

/// All the errors that one load found, or one attempt to write.
///
/// `{:?}` gives the whole report, so `?` in `main` and `unwrap` read well. `{}` gives one line for
/// each error. If a reader, writer or file failed, `source()` is its [`io::Error`].
pub struct Error(Box<Failure>);

struct Failure {
    /// The errors, and then the warnings.
    all: Vec<Diagnostic>,
    /// For each place in the report: whether a warning appears there.
    is_warning: Vec<bool>,
    cut_short: bool,
    is_fatal: bool,
    /// Shared, as an `Invalid` that takes it over can be cloned.
    cause: Option<Arc<io::Error>>,
    #[cfg(feature = "miette")]
    related: std::sync::OnceLock<Vec<Related>>,
}

impl Error {
    /// `all` are its errors and warnings, in document order.
    #[cold]
    pub(super) fn new(
        mut all: Vec<Diagnostic>,
        cut_short: bool,
        cause: Option<Arc<io::Error>>,
    ) -> Self {
        let is_warning = all.iter().map(Diagnostic::is_warning).collect();
        all.sort_by_key(Diagnostic::is_warning);
        Self(Box::new(Failure {
            all,
            is_warning,
            cut_short,
            is_fatal: false,
            cause,
            #[cfg(feature = "miette")]
            related: std::sync::OnceLock::new(),
        }))
    }

    /// The outcomes of several documents as one, with at most `limit` errors and as many warnings.
    pub(crate) fn join(
        parts: impl Iterator<Item = Result<Vec<Diagnostic>, Self>>,
        limit: usize,
    ) -> Result<Vec<Diagnostic>, Self> {
        let mut all = Vec::new();
        let mut cause = None;
        let mut is_cut_short = false;
        let mut is_fatal = false;
        for part in parts {
            match part {
                Ok(warnings) => all.extend(warnings),
                Err(error) => {
                    all.extend(error.in_order().cloned());
                    cause = cause.or_else(|| error.0.cause.clone());
                    is_cut_short |= error.is_cut_short();
                    is_fatal |= error.is_fatal();
                }
            }
        }
        Self::limited(all, limit, cause).map_err(|mut error| {
            error.0.cut_short |= is_cut_short;
            error.fatal_if(is_fatal)
        })
    }

    /// The warnings or the error that `all` make, with at most `limit` errors and as many warnings.
    pub(crate) fn limited(
        mut all: Vec<Diagnostic>,
        limit: usize,
        cause: Option<Arc<io::Error>>,
    ) -> Result<Vec<Diagnostic>, Self> {
        let mut errors = 0;
        let mut warnings = 0;
        all.retain(|diagnostic| {
            let count = if diagnostic.is_warning() { &mut warnings } else { &mut errors };
            *count += 1;
            *count <= limit
        });
        if let Some(last) = all.iter_mut().rfind(|it| it.is_warning() && warnings > limit) {
            last.note_more_warnings();
        }
        if errors == 0 {
            return Ok(all);
        }
        Err(Self::new(all, errors > limit, cause))
    }

    /// The error with `warnings` that have come before it.
    pub(crate) fn after(mut self, warnings: Vec<Diagnostic>) -> Self {
        let first = self.diagnostics().len();
        self.0.is_warning.splice(..0, warnings.iter().map(|_| true));
        self.0.all.splice(first..first, warnings);
        self
    }

    /// Adds `advice`, which may have several lines, to the last of its errors.
    #[cfg(feature = "schema")]
    pub(crate) fn with_help(mut self, advice: impl fmt::Display) -> Self {
        let lines: Vec<String> =
            advice.to_string().lines().map(super::wording::printable).collect();
        let last = self.diagnostics().len() - 1;
        self.0.all[last].draft.help.push(lines.join("\n"));
        self
    }

    /// Gives the last of its errors a fix, if a value still holds the text of its document.
    #[cfg(feature = "schema")]
    pub(crate) fn with_fix(mut self, proposal: &super::Proposal) -> Self {
        let last = self.diagnostics().len() - 1;
        let draft = &mut self.0.all[last].draft;
        let kept = super::KeptSource::holding(draft.span());
        if let Some(source) = kept.as_deref().and_then(super::KeptSource::get) {
            let secrets = source.secrets(&source.name.secrets.names());
            draft.fix = proposal.resolve(source, &secrets, draft.span()).map(Box::new);
        }
        self
    }

    pub(crate) fn fatal_if(mut self, is_fatal: bool) -> Self {
        self.0.is_fatal = is_fatal;
        self
    }

    pub(crate) fn into_drafts(self) -> Vec<Draft> {
        self.0.all.into_iter().map(Diagnostic::into_draft).collect()
    }

    /// Drafts for the load whose constructor, converter or migration has failed with this error.
    pub(super) fn into_taken_over(self) -> Vec<Draft> {
        let Failure { all, cause, .. } = *self.0;
        all.into_iter().map(|each| each.into_taken_over(cause.clone())).collect()
    }

    /// The error without the document's text, if it was finished with it.
    pub(crate) fn redacted(mut self) -> Self {
        self.0.all = self.0.all.into_iter().map(Diagnostic::redacted).collect();
        self.with_bare_cause()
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
        &self.0.all[..self.0.all.partition_point(|each| !each.is_warning())]
    }

    /// The warnings of the same load, in document order. If there were more than `max_errors`, the
    /// help of the last one says so.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.all[self.diagnostics().len()..]
    }

    /// Whether the rest of the input was not read, as after ill-formed XML. A stream ends after such
    /// an error, and goes on after any other.
    #[must_use]
    pub fn is_fatal(&self) -> bool {
        self.0.is_fatal
    }

    /// Whether the load stopped at `max_errors` with more errors to come.
    #[must_use]
    pub fn is_cut_short(&self) -> bool {
        self.0.cut_short
    }

    /// The whole report with its warnings, without colour.
    #[must_use]
    pub fn render(&self) -> String {
        render::to_string(&self.reports(), self.closing_note())
    }

    /// Prints the report on standard error, in colour on a terminal unless `NO_COLOR` is set.
    pub fn emit(&self) {
        render::to_stderr(&self.reports(), self.closing_note());
    }

    fn reports(&self) -> Vec<Report<'_>> {
        self.in_order().map(Diagnostic::report).collect()
    }

    /// The errors and the warnings together, in document order.
    fn in_order(&self) -> impl Iterator<Item = &Diagnostic> {
        let mut errors = self.diagnostics().iter();
        let mut warnings = self.warnings().iter();
        let next =
            move |is_warning: &bool| if *is_warning { warnings.next() } else { errors.next() };
        self.0.is_warning.iter().filter_map(next)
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
        let related = self.0.related.get_or_init(|| Related::all_but_first(&self.0.all));
        Some(Box::new(related.iter().map(|each| each as &dyn miette::Diagnostic)))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render())
    }
}
