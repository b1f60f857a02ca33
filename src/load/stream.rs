//! Records one by one from a document of any size.

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use xmlbind_macros::same_reader;

use super::walk::Walk;
use crate::binder::Binder;
use crate::diagnostic::{Diagnostic, Error};
use crate::machine::{Bind, present};
use crate::model::Reading;

/// Yields each child at `path` that `T` accepts, in bounded memory. Warnings are dropped.
///
/// `path` is the local names from the root to the parent of the records, such as `"rss/channel"`.
/// Other children are passed over, also those in a namespace that `T` does not accept. A wrong root
/// is an error, and so is a step that is no local name. After a record that does not bind the stream
/// goes on, and after ill-formed XML it ends. The reader needs no buffering of its own.
///
/// ```
/// xmlbind::bind! { <item => Item(attribute id: u32)> }
///
/// let xml = r#"<feed><title>news</title><item id="1"/><item id="x"/><item id="3"/></feed>"#;
/// let ids: Vec<_> = xmlbind::stream::<Item>(xml.as_bytes(), "feed")
///     .map(|item| item.map(|item| item.id()).map_err(|error| error.diagnostics()[0].path().to_owned()))
///     .collect();
/// assert_eq!(ids, [Ok(1), Err("/feed/item[2]/@id".to_owned()), Ok(3)]);
/// ```
pub fn stream<T: Bind<'static>>(reader: impl Read, path: &str) -> Stream<T, same_reader!()> {
    Stream::new(reader, path, Binder::default(), false)
}

impl Binder {
    /// Yields each child at `path` that `T` accepts, like [`stream`].
    ///
    /// If it ends without a record because the document lacks the path, or has the records in
    /// another namespace, [`Stream::warnings`] then says so.
    pub fn stream<T: Bind<'static>>(
        &self,
        reader: impl Read,
        path: &str,
    ) -> Stream<T, same_reader!()> {
        Stream::new(reader, path, self.clone(), true)
    }
}

/// The iterator that [`stream`] makes. It is `Send` if its reader is.
pub struct Stream<T, R> {
    reader: R,
    walk: Box<Walk>,
    record: PhantomData<fn() -> T>,
}

impl<T, R> Stream<T, R> {
    fn new(reader: R, path: &str, binder: Binder, keep_warnings: bool) -> Self {
        Self { reader, walk: Box::new(Walk::new(path, binder, keep_warnings)), record: PhantomData }
    }

    /// The warnings that arose in reading the latest item, if a [`Binder`] made the stream. Once
    /// `next` has returned `None`, they are those about the document as a whole.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.walk.warnings
    }
}

impl<T: Bind<'static>, R: Read> Iterator for Stream<T, R> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut value = None;
        let outcome =
            self.walk.next(&mut self.reader, const { (&T::TERM, &T::HINT) }, &mut |machine| {
                value = T::read(machine, Reading::DEFAULT);
                value.is_some()
            });
        outcome.map(|has_record| has_record.then(|| present(value))).transpose()
    }
}

impl<T: Bind<'static>, R: Read> FusedIterator for Stream<T, R> {}

impl<T, R> fmt::Debug for Stream<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("at", &self.walk.path()).finish_non_exhaustive()
    }
}
