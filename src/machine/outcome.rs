//! What the caller of a load gets, and how the diagnostics of the load become that result.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use super::bind::Bind;
use crate::binder::Binder;
use crate::diagnostic::{
    DeclaredSecrets, Diagnostic, DocumentName, Error, KeptSource, Kind, Reporter, Sink, Source,
    nested,
};
use crate::model::{TypeInfo, secrets_of};
use crate::parse::PullParser;
use crate::tree::Origin;

/// The diagnostics of a load, before their places are worked out.
pub(crate) struct PendingReport {
    pub(crate) sink: Sink,
    pub(crate) name: DocumentName,
    pub(super) origin: Option<Arc<Origin>>,
    /// The texts of the trees that have been bound.
    pub(super) sources: Vec<Arc<KeptSource>>,
    pub(super) files: Vec<PathBuf>,
}

/// What a load without errors leaves beside its value.
#[derive(Debug, Default)]
pub(crate) struct Finished {
    pub(crate) warnings: Vec<Diagnostic>,
    /// The texts that the spans in the value point into, that of the load first.
    pub(crate) sources: Vec<Arc<KeptSource>>,
    /// The secrets that the type of the value declares.
    pub(crate) secrets: DeclaredSecrets,
    /// The files that have been read.
    pub(crate) files: Vec<PathBuf>,
}

impl PendingReport {
    /// Whether [`conclude`](Self::conclude) has a diagnostic to place, or a tree to give its text.
    #[cfg(feature = "rayon")]
    pub(crate) fn needs_source(&self) -> bool {
        !self.sink.is_empty() || self.origin.is_some()
    }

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
        Ok(Finished {
            warnings,
            sources: self.sources,
            secrets: self.name.secrets,
            files: self.files,
        })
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
            true => Finished {
                warnings: Vec::new(),
                sources: self.sources,
                secrets: self.name.secrets,
                files: self.files,
            },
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

/// What the caller of a load gets, as far as that bears on its reports.
#[derive(Clone, Copy)]
pub(crate) struct Purpose {
    /// Whether it gets the warnings of a load that succeeds.
    pub(crate) gives_warnings: bool,
    /// Whether variables and includes are resolved, if the binder has any. An editor needs them as written.
    pub(crate) assembles: bool,
    pub(crate) secrets: DeclaredSecrets,
    /// The type of the root, whose names tell which of two tags has a typo.
    pub(super) root: &'static TypeInfo,
}

impl Purpose {
    /// For a document that is not read as a type.
    pub(crate) const fn untyped(gives_warnings: bool) -> Self {
        Self {
            gives_warnings,
            assembles: false,
            secrets: DeclaredSecrets::NONE,
            root: &TypeInfo::UNNAMED,
        }
    }

    /// What the reports of this load know of the document that `parser` reads.
    pub(crate) fn document_name(self, parser: &PullParser<'_>, binder: &Binder) -> DocumentName {
        let mut name = binder.document_name();
        name.id = parser.document(binder);
        name.secrets = self.secrets;
        name
    }

    /// For a call that gives a `T` alone.
    #[inline]
    pub(crate) fn value<'de, T: Bind<'de>>() -> Self {
        let secrets = DeclaredSecrets(Some(|| secrets_of(const { &T::TYPE_INFO })));
        Self { gives_warnings: false, assembles: true, secrets, root: const { &T::TYPE_INFO } }
    }

    /// For a call that gives a `T` with its warnings.
    #[inline]
    pub(crate) fn loaded<'de, T: Bind<'de>>() -> Self {
        Self { gives_warnings: true, ..Self::value::<T>() }
    }
}
