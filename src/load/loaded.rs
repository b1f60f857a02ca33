use std::fmt;
use std::path::PathBuf;

use crate::binder::Binder;
use crate::diagnostic::{Diagnostic, Error, Invalid, Kind, Sink, Source, Span};
use crate::machine::Finished;

/// A value that a [`Binder`] has loaded, with its warnings.
///
/// If the value holds a span, this keeps a copy of the document for [`error_at`](Self::error_at).
pub struct Loaded<T> {
    value: T,
    finished: Finished,
    /// The document's name, for where there is no copy.
    unkept: Source<'static>,
}

impl<T> Loaded<T> {
    pub(crate) fn new((value, finished): (T, Finished), binder: &Binder) -> Self {
        Self { value, finished, unkept: Source::without_text(binder.document_name()) }
    }

    /// The value.
    pub fn value(&self) -> &T {
        &self.value
    }

    /// The value alone.
    pub fn into_value(self) -> T {
        self.value
    }

    /// The warnings in document order. If there were more than `max_errors`, the help of the last one
    /// says so.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.finished.warnings
    }

    /// The files that were read, in order: those that the load names, and those that they include. A
    /// program that reloads its configuration can watch them.
    pub fn files(&self) -> &[PathBuf] {
        &self.finished.files
    }

    /// An error of the caller's own at `span`, which reads like those of the load. Its kind is
    /// [`Kind::InvalidValue`], and it keeps the help of an [`Invalid`]. A span of another document is
    /// reported in that document.
    ///
    /// ```
    /// use xmlbind::{Binder, Spanned, bind};
    ///
    /// bind! { <server => Server(attribute port: Spanned<u16>)> }
    ///
    /// let binder = Binder::builder().name("server.xml").build();
    /// let loaded = binder.load_str::<Server>(r#"<server port="80"/>"#)?;
    /// let error = loaded.error_at(loaded.value().port().span(), "port in use");
    /// assert_eq!(error.to_string(), "server.xml:1:15: port in use");
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    pub fn error_at(&self, span: Span, message: impl fmt::Display) -> Error {
        let own = self.finished.sources.first().and_then(|kept| kept.get());
        let draft = Invalid::from_displayed(Kind::InvalidValue, message).label(span, "");
        let reporter = own.unwrap_or(&self.unkept).reporter();
        let reporter = reporter.also_hiding(self.unkept.name.is_redacted, self.finished.secrets);
        reporter.error(Sink::of(vec![draft], 1), None)
    }
}

impl<T: fmt::Debug> fmt::Debug for Loaded<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loaded")
            .field("value", &self.value)
            .field("warnings", &self.warnings())
            .finish()
    }
}
