//! Writes records one by one, for documents of any size.

use std::fmt;
use std::io::{self, Write};

use super::emitter::{Emitter, Outcome, Place};
use super::to_xml::ToXml;
use super::writer::{Writer, io_error};
use crate::diagnostic::{Error, Invalid};
use crate::model::Term;
use crate::tree::Element;

/// Text is handed to the writer in pieces of about this size.
const PIECE: usize = 32 << 10;

/// Writes records one by one within the same elements, in bounded memory.
///
/// The document is whole only after [`finish`](Self::finish). References are not checked, as their
/// targets may lie in other records.
///
/// ```
/// use xmlbind::{Element, Writer, bind};
///
/// bind! { #![xml(write)] <item => Item(attribute id: u32)> }
///
/// let writer = Writer::default();
/// let mut items = writer.stream(Vec::new(), &[Element::new("feed").with_attribute("lang", "en")])?;
/// for id in 1..=2 {
///     items.write(&Item::new(id))?;
/// }
/// assert_eq!(items.finish()?, br#"<feed lang="en"><item id="1"/><item id="2"/></feed>"#);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[must_use = "the document is whole only after `finish`"]
pub struct RecordWriter<'w, W> {
    out: Emitter<'w>,
    sink: W,
    /// The length of the start of `out`, which has been sent but holds the names for the end tags.
    kept: usize,
    count: usize,
    is_broken: bool,
}

impl Writer {
    /// Begins a document whose records lie within `around`: the root first, and the parent of the
    /// records last. What those elements hold is written before the records.
    ///
    /// # Errors
    ///
    /// If `around` is empty or cannot be written, or the writer fails.
    pub fn stream<W: Write>(
        &self,
        writer: W,
        around: &[Element],
    ) -> Result<RecordWriter<'_, W>, Error> {
        let mut out = Emitter::new(self);
        out.begin_records(around).map_err(|reason| out.error(reason))?;
        let mut records = RecordWriter { out, sink: writer, kept: 0, count: 0, is_broken: false };
        let length = records.out.out.len();
        records.send(length)?;
        Ok(records)
    }
}

impl Emitter<'_> {
    fn begin_records(&mut self, around: &[Element]) -> Outcome {
        if around.is_empty() {
            return Err(Invalid::new("a document needs a root element around its records"));
        }
        self.begin_document()?;
        for element in around {
            self.start_element(element, Place::root(&Term::Wildcard), false)?;
            self.content(element)?;
        }
        self.begin_content(false);
        let added = self.declare_prefixes(0)?;
        for open in &mut self.open[1..] {
            open.name = open.name.start + added..open.name.end + added;
        }
        self.root.1 = self.open.len();
        Ok(())
    }
}

impl<W: Write> RecordWriter<'_, W> {
    /// Writes one record. A prefix that the writer's options do not choose is declared on it.
    ///
    /// # Errors
    ///
    /// If the record cannot be written, which leaves the document as it was; or if the writer fails.
    pub fn write<T: ToXml + ?Sized>(&mut self, record: &T) -> Result<(), Error> {
        let out = &mut self.out;
        let (length, level, prefixes) = (out.out.len(), out.open.len(), out.prefixes.len());
        let place = Place { number: self.count + 1, ..Place::root(const { &T::TERM }) };
        let written = record.write(out, place).and_then(|()| out.declare_prefixes(prefixes));
        let outcome = written.map_err(|reason| out.error(reason)).and(out.check_keys(false));
        out.prefixes.truncate(prefixes);
        if outcome.is_err() {
            out.unwind(level, length);
        }
        outcome?;
        self.count += 1;
        if self.is_broken || self.out.out.len() - self.kept >= PIECE {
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
        self.sink.flush().map_err(|cause| io_error("writing failed", cause))
    }

    /// Writes the end tags, and gives the writer back.
    ///
    /// # Errors
    ///
    /// If the writer fails, or has failed before.
    pub fn finish(mut self) -> Result<W, Error> {
        while !self.out.open.is_empty() {
            self.out.close().map_err(|reason| self.out.error(reason))?;
        }
        self.out.end_document();
        self.flush()?;
        Ok(self.sink)
    }

    /// Sends what is new, and keeps the first `kept` bytes.
    fn send(&mut self, kept: usize) -> Result<(), Error> {
        let sent = if self.is_broken {
            Err(io::Error::other("an earlier write failed, so the document is broken"))
        } else {
            self.sink.write_all(&self.out.out.as_bytes()[self.kept..])
        };
        self.out.out.truncate(kept);
        (self.kept, self.is_broken) = (kept, sent.is_err());
        sent.map_err(|cause| io_error("writing failed", cause))
    }
}

impl<W> fmt::Debug for RecordWriter<'_, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecordWriter").field("count", &self.count).finish_non_exhaustive()
    }
}
