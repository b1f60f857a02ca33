//! Writes records one by one, for documents of any size.

use std::fmt;
use std::io::{self, Write};

use super::error::{WriteError, ensure};
use super::failure::{refused, sink_error};
use super::outermost;
use super::place::Place;
use super::serializer::Serializer;
use super::to_xml::{ToXml, as_root};
use super::tree::{self, Role};
use crate::diagnostic::Error;
use crate::model::Term;
use crate::tree::Element;

/// Text is handed to the writer in pieces of about this size.
const PIECE: usize = 32 << 10;

/// Writes records one by one within the same elements, in bounded memory.
///
/// The document is whole only after [`finish`](Self::finish). Ids are checked within each record
/// alone. References are not checked, as their targets may lie in other records.
///
/// ```
/// use xmlbind::{Element, Writer, bind};
///
/// bind! { #![xml(write)] <item => Item(attribute id: u32)> }
///
/// let feed = Element::new("feed").with_attribute("lang", "en");
/// let mut items = Writer::default().stream(Vec::new(), &[feed])?;
/// for id in 1..=2 {
///     items.write(&Item::new(id))?;
/// }
/// assert_eq!(items.finish()?, br#"<feed lang="en"><item id="1"/><item id="2"/></feed>"#);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[must_use = "the document is whole only after `finish`"]
pub struct RecordWriter<W> {
    out: Serializer,
    sink: W,
    /// The length of the start of the markup, which has been sent but holds the names for the end tags.
    kept: usize,
    count: usize,
    is_broken: bool,
}

impl<W: Write> RecordWriter<W> {
    pub(super) fn begin(mut out: Serializer, sink: W, around: &[Element]) -> Result<Self, Error> {
        let place = Place::root(&Term::Wildcard);
        let open = |element| tree::open(&mut out, element, place, Role::Container, None).map(drop);
        ensure(!around.is_empty(), WriteError::NoRoot)
            .and_then(|()| around.iter().try_for_each(open))
            .map_err(|reason| refused(&out, reason))?;
        out.markup.begin_records();
        let length = out.markup.as_str().len();
        let mut records = Self { out, sink, kept: 0, count: 0, is_broken: false };
        records.send(length)?;
        Ok(records)
    }

    /// Writes one record. A prefix that the writer's options do not choose is declared on it.
    ///
    /// # Errors
    ///
    /// If the record cannot be written, which leaves the document as it was; or if the writer fails.
    pub fn write<T: ToXml + ?Sized>(&mut self, record: &T) -> Result<(), Error> {
        outermost::record(&mut self.out, self.count + 1, &as_root(record))?;
        self.count += 1;
        if self.is_broken || self.out.markup.as_str().len() - self.kept >= PIECE {
            self.send(self.kept)
        } else {
            Ok(())
        }
    }

    /// Hands all records so far to the writer, and flushes that.
    ///
    /// # Errors
    ///
    /// If the writer fails, or has failed before.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.send(self.kept)?;
        self.sink.flush().map_err(|cause| sink_error(cause, self.out.options.redact))
    }

    /// Writes the end tags, and gives the writer back.
    ///
    /// # Errors
    ///
    /// If the writer fails, or has failed before.
    pub fn finish(mut self) -> Result<W, Error> {
        self.out.markup.end_document();
        self.flush()?;
        Ok(self.sink)
    }

    /// Sends what is new, and keeps the first `kept` bytes.
    fn send(&mut self, kept: usize) -> Result<(), Error> {
        let sent = if self.is_broken {
            Err(io::Error::other("an earlier write failed, so the document is broken"))
        } else {
            self.sink.write_all(&self.out.markup.as_str().as_bytes()[self.kept..])
        };
        self.out.markup.drop_records(kept);
        self.kept = kept;
        self.is_broken = sent.is_err();
        sent.map_err(|cause| sink_error(cause, self.out.options.redact))
    }
}

impl<W> fmt::Debug for RecordWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecordWriter").field("count", &self.count).finish_non_exhaustive()
    }
}
