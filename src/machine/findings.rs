//! What a load has found, and how that becomes its result.

use std::io;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Error, Kind, Sink, Source};
use crate::parse::SharedSource;
use crate::tree::Origin;

/// The diagnostics of a load, before their places are worked out.
pub(crate) struct Findings {
    pub(crate) sink: Sink,
    pub(super) origin: Option<Arc<Origin>>,
}

/// What a load without errors leaves beside its value.
#[derive(Debug, Default)]
pub(crate) struct Finished {
    pub(crate) warnings: Vec<Diagnostic>,
    /// Kept only if a value or a warning holds a span.
    pub(crate) source: Option<SharedSource>,
}

impl Findings {
    /// Places the findings in `source`. `cause` is the error of the reader, if it has failed.
    pub(crate) fn place(
        self,
        source: &Source<'_>,
        cause: Option<io::Error>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let limit = self.sink.limit();
        match self.sink.errors.last().map(|last| last.kind == Kind::Io) {
            Some(is_io) => Err(source.error(self.sink.errors, limit, cause.filter(|_| is_io))),
            None => Ok(source.finish(self.sink.warnings, limit)),
        }
    }

    /// The same, and gives the trees of this load their text.
    pub(crate) fn conclude(
        mut self,
        source: &Source<'_>,
        cause: Option<io::Error>,
        keep_source: bool,
    ) -> Result<Finished, Error> {
        let in_use = self.origin.take().filter(|origin| Arc::strong_count(origin) > 1);
        let warnings = self.place(source, cause)?;
        let shared = in_use
            .map(|origin| origin.source.clone())
            .or_else(|| keep_source.then(SharedSource::default));
        if let Some(shared) = &shared {
            shared.get_or_init(|| source.clone().into_owned());
        }
        Ok(Finished { warnings, source: shared })
    }
}
