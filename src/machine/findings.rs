//! What a load has found, and how that becomes its result.

use std::io;
use std::sync::Arc;

use crate::diagnostic::{
    DeclaredSecrets, Diagnostic, DocumentName, Error, KeptSource, Kind, Reporter, Sink, Source,
    nested,
};
use crate::tree::Origin;

/// The diagnostics of a load, before their places are worked out.
pub(crate) struct PendingReport {
    pub(crate) sink: Sink,
    pub(crate) name: DocumentName,
    pub(super) origin: Option<Arc<Origin>>,
    /// The texts of the trees that have been bound.
    pub(super) sources: Vec<Arc<KeptSource>>,
}

/// What a load without errors leaves beside its value.
#[derive(Debug, Default)]
pub(crate) struct Finished {
    pub(crate) warnings: Vec<Diagnostic>,
    /// The texts that the spans in the value point into, that of the load first.
    pub(crate) sources: Vec<Arc<KeptSource>>,
    /// The secrets that the type of the value declares.
    pub(crate) secrets: DeclaredSecrets,
}

impl PendingReport {
    /// Has `reporter` finish the diagnostics. `cause` is the error of the reader, if it has failed.
    pub(super) fn report(
        self,
        reporter: &Reporter<'_>,
        cause: Option<io::Error>,
    ) -> Result<Finished, Error> {
        if let Some(last) = self.sink.errors.last() {
            let cause = cause.filter(|_| last.kind == Kind::Io);
            return Err(reporter.error(self.sink, cause));
        }
        let warnings = reporter.diagnostics(self.sink);
        nested::pass_up(&warnings);
        Ok(Finished { warnings, sources: self.sources, secrets: self.name.secrets })
    }

    /// Places the diagnostics in `source`, and gives the trees of this load their text. With `keep_source`,
    /// the result has that text in any case.
    pub(crate) fn conclude(
        mut self,
        source: &Source<'_>,
        cause: Option<io::Error>,
        keep_source: bool,
    ) -> Result<Finished, Error> {
        let in_use = self.origin.take().filter(|origin| Arc::strong_count(origin) > 1);
        let mut finished = match self.sink.is_empty() {
            true => {
                Finished { warnings: Vec::new(), sources: self.sources, secrets: self.name.secrets }
            }
            false => self.report(&source.reporter(), cause)?,
        };
        let kept = in_use.map(|origin| origin.source.clone());
        if let Some(kept) = kept.or_else(|| keep_source.then(Arc::default)) {
            kept.fill(source);
            finished.sources.insert(0, kept);
        }
        Ok(finished)
    }
}
