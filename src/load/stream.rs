//! Records one by one from a document of any size.

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::task::Poll;

use xmlbind_macros::same_reader;

use super::record_reader::RecordReader;
use crate::binder::Binder;
use crate::diagnostic::{Diagnostic, Error};
use crate::input::Window;
use crate::machine::{Bind, Purpose};
use crate::tree::Element;

/// Yields each child at `path` that `T` accepts, in bounded memory.
/// Only an error has warnings.
///
/// `path` is the local names from the root to the parent of the records, such as `"rss/channel"`. It
/// takes `*` for any one name, `//` for any depth, and `|` between paths. The empty path yields each
/// root of a file that may have many.
///
/// Other children are passed over. One that is a record but for a typo or its namespace is an error
/// item, and so is a path that the document lacks. The stream goes on after any error that is not
/// [fatal](Error::is_fatal). The reader needs no buffering of its own.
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
    Stream::new(reader, path, Binder::default(), Purpose::value::<T>())
}

impl Binder {
    /// Yields each child at `path` that `T` accepts, like [`stream`].
    pub fn stream<T: Bind<'static>>(
        &self,
        reader: impl Read,
        path: &str,
    ) -> Stream<T, same_reader!()> {
        Stream::new(reader, path, self.clone(), Purpose::loaded::<T>())
    }
}

/// The iterator that [`stream`] makes. It is `Send` if its reader is.
pub struct Stream<T, R> {
    reader: R,
    records: Box<RecordReader>,
    record: PhantomData<fn() -> T>,
}

impl<T, R> Stream<T, R> {
    fn new(reader: R, path: &str, binder: Binder, purpose: Purpose) -> Self {
        let records = RecordReader::new(Window::for_reader(), path, binder, purpose);
        Self { reader, records, record: PhantomData }
    }

    /// Makes the records the children with this `local` name, in any namespace. It is for a type that
    /// has no name of its own, and so would take every child. Call it before the first item.
    ///
    /// ```
    /// let xml = "<order><buyer>Ada</buyer><total>7</total><buyer>Bo</buyer></order>";
    /// let buyers = xmlbind::stream::<String>(xml.as_bytes(), "order").named("buyer");
    /// assert_eq!(buyers.collect::<Result<Vec<_>, _>>()?, ["Ada", "Bo"]);
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    #[must_use]
    pub fn named(mut self, local: &str) -> Self {
        self.records.set_name(local);
        self
    }

    /// The text of the latest item as it is written, from its `<` to its last `>`. No secret in it is
    /// masked. It is empty for an error that is not in a record. Of a record that ends the stream or
    /// exceeds `max_input`, it is the part that has been read.
    ///
    /// ```
    /// let mut numbers = xmlbind::stream::<u8>("<all><n>1</n> <n>one</n></all>".as_bytes(), "all");
    /// assert!(numbers.nth(1).unwrap().is_err());
    /// assert_eq!(numbers.source(), "<n>one</n>");
    /// ```
    pub fn source(&self) -> &str {
        self.records.source()
    }

    /// The warnings that arose in reading the latest item, if a [`Binder`] made the stream. Once
    /// `next` has returned `None`, they are those about the rest of the document. An item that is an error
    /// has its own in [`Error::warnings`].
    pub fn warnings(&self) -> &[Diagnostic] {
        self.records.warnings()
    }

    /// The elements around the latest item, the root first. They have their names, attributes and
    /// places, and no content.
    ///
    /// ```
    /// xmlbind::bind! { <case => Case(attribute name: String)> }
    ///
    /// let xml = r#"<run><suite name="maths"><case name="adds"/></suite></run>"#;
    /// let mut cases = xmlbind::stream::<Case>(xml.as_bytes(), "//suite");
    /// assert_eq!(cases.next().unwrap()?.name(), "adds");
    /// let [run, suite] = cases.ancestors() else { unreachable!() };
    /// assert_eq!((run.name(), suite.attribute("name")?.value()), ("run", "maths"));
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    pub fn ancestors(&self) -> &[Element] {
        self.records.ancestors()
    }
}

impl<T: Bind<'static>, R: Read> Iterator for Stream<T, R> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.records.next(&mut self.reader) {
            Poll::Ready(item) => item,
            Poll::Pending => unreachable!("a window with a reader never pauses"),
        }
    }
}

impl<T: Bind<'static>, R: Read> FusedIterator for Stream<T, R> {}

impl<T, R> fmt::Debug for Stream<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("at", &self.records.location()).finish_non_exhaustive()
    }
}
