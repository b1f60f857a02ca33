//! Writes records one by one, for documents of any size.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};

use super::emitter::{Content, Emitter, Outcome, Outermost, Place};
use super::failure::sink_error;
use super::prefixes::Mark;
use super::qualified::DefaultUse;
use super::refusal::refusal;
use super::to_xml::ToXml;
use super::tree::Role;
use super::writer::Writer;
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
    out: Emitter<'static>,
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
    ) -> Result<RecordWriter<W>, Error> {
        let mut out = Emitter::new(Cow::Owned(self.clone()));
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
            return Err(refusal("a document needs a root element around its records"));
        }
        self.begin_document()?;
        for element in around {
            self.start_element(element, Place::root(&Term::Wildcard), Role::Value, None)?;
            self.content(element, None)?;
        }
        self.prefixes.state_all();
        self.begin_content(Content::EndsInElement)?;
        let added = self.declare_prefixes(Mark::default());
        for open in &mut self.open[1..] {
            open.name = open.name.start + added..open.name.end + added;
        }
        Ok(())
    }

    fn record(
        &mut self,
        number: usize,
        write: &dyn Fn(&mut Emitter<'_>) -> Outcome,
    ) -> Result<(), Error> {
        let (length, prefixes) = (self.out.len(), self.prefixes.mark());
        self.outermost = Outermost { level: self.open.len(), number, ..Outermost::default() };
        self.default_use = DefaultUse::Free;
        let mut written = write(self);
        if written.is_err() && self.default_use == DefaultUse::Hindering {
            self.unwind(length);
            self.prefixes.forget(prefixes);
            (self.default_use, self.outermost.name) = (DefaultUse::Avoided, 0..0);
            written = write(self);
        }
        let written = written.map_err(|reason| self.error(reason));
        let outcome = written.and_then(|()| self.check_keys(false));
        if outcome.is_ok() {
            self.declare_prefixes(prefixes);
        } else {
            self.unwind(length);
        }
        self.prefixes.forget(prefixes);
        outcome
    }
}

impl<W: Write> RecordWriter<W> {
    /// Writes one record. A prefix that the writer's options do not choose is declared on it.
    ///
    /// # Errors
    ///
    /// If the record cannot be written, which leaves the document as it was; or if the writer fails.
    pub fn write<T: ToXml + ?Sized>(&mut self, record: &T) -> Result<(), Error> {
        let place = Place::root(const { &T::TERM });
        self.out.record(self.count + 1, &|out| record.write(out, place))?;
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
        self.sink.flush().map_err(|cause| self.out.writer.reported(sink_error(cause)))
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
        sent.map_err(|cause| self.out.writer.reported(sink_error(cause)))
    }
}

impl<W> fmt::Debug for RecordWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecordWriter").field("count", &self.count).finish_non_exhaustive()
    }
}
