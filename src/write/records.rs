//! Writes records one by one, for documents of any size.

use std::fmt;
use std::io::{self, Write};

use super::error::{Outcome, WriteError, ensure};
use super::failure::{refused, sink_error, unplaced};
use super::markup::DefaultUse;
use super::outermost;
use super::place::Place;
use super::prefixes::Mark;
use super::prolog::Prolog;
use super::serializer::Serializer;
use super::to_xml::{ToXml, as_root};
use super::transcode::Transcoder;
use super::tree::{self, Role};
use crate::diagnostic::Error;
use crate::model::Term;
use crate::tree::Element;

/// Text is handed to the writer in pieces of about this size.
const PIECE: usize = 32 << 10;

/// Writes records one by one, and the elements around them, in bounded memory.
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
    /// The length of the start of the markup, which has been staged but holds the names for the end tags.
    kept: usize,
    /// Bytes for the sink, which come before the new part of the markup.
    staged: Vec<u8>,
    transcoder: Option<Transcoder>,
    /// For each element that `open` has begun: how things were before it.
    parents: Vec<Parent>,
    /// How many children the innermost element has been given.
    count: usize,
    is_broken: bool,
}

struct Parent {
    kept: usize,
    count: usize,
    prefixes: Mark,
}

fn open_container(out: &mut Serializer, element: &Element) -> Outcome {
    tree::open(out, element, Place::root(&Term::Wildcard), Role::Container, None).map(drop)
}

impl<W: Write> RecordWriter<W> {
    pub(super) fn begin(
        mut out: Serializer,
        sink: W,
        around: &[Element],
        prolog: &Prolog<'_>,
        mut transcoder: Option<Transcoder>,
    ) -> Result<Self, Error> {
        ensure(!around.is_empty(), WriteError::NoRoot)
            .and_then(|()| around.iter().try_for_each(|it| open_container(&mut out, it)))
            .map_err(|reason| refused(&mut out, reason))?;
        out.markup.begin_records(Mark::default());
        let mut head = out.markup.as_str().to_owned();
        let kept = head.len();
        let mut staged = Vec::new();
        prolog
            .add_to(&mut head)
            .and_then(|()| encode(&head, &mut transcoder, &mut staged))
            .map_err(|reason| unplaced(reason, out.options.redact))?;
        let parents = Vec::new();
        let mut records =
            Self { out, sink, kept, staged, transcoder, parents, count: 0, is_broken: false };
        records.send()?;
        Ok(records)
    }

    /// Writes one record. A prefix that the writer's options do not choose is declared on it.
    ///
    /// # Errors
    ///
    /// If the record cannot be written, which leaves the document as it was; or if the writer fails.
    pub fn write<T: ToXml + ?Sized>(&mut self, record: &T) -> Result<(), Error> {
        outermost::record(&mut self.out, self.count + 1, &as_root(record))?;
        if self.transcoder.is_some() {
            self.stage(self.kept)?;
        }
        self.count += 1;
        self.send_if_full()
    }

    /// Begins `parent`, with its attributes and what it holds. The next records lie within it, until
    /// [`close`](Self::close).
    ///
    /// # Errors
    ///
    /// If `parent` cannot be written, which leaves the document as it was; or if the writer fails.
    pub fn open(&mut self, parent: &Element) -> Result<(), Error> {
        self.stage(self.kept)?;
        let before = self.out.markup.checkpoint();
        let outer = Parent { kept: self.kept, count: self.count + 1, prefixes: before.prefixes };
        self.out.markup.begin_record(outer.count, DefaultUse::Free);
        let opened =
            open_container(&mut self.out, parent).map_err(|reason| refused(&mut self.out, reason));
        let staged = opened.and_then(|()| {
            self.out.markup.begin_records(before.prefixes);
            self.stage(self.out.markup.text_len())
        });
        if staged.is_err() {
            self.out.reset(before);
            self.out.markup.prefixes.state_all();
            return staged;
        }
        self.parents.push(outer);
        self.count = 0;
        self.send_if_full()
    }

    /// Ends the innermost open element, whether it is from [`open`](Self::open) or from
    /// [`Writer::stream`](crate::Writer::stream). The next records follow it.
    ///
    /// # Errors
    ///
    /// If only the root is open, or the writer fails.
    pub fn close(&mut self) -> Result<(), Error> {
        if self.out.markup.depth() == 1 {
            return Err(unplaced(WriteError::NoParent.into(), self.out.options.redact));
        }
        self.out.markup.end_tag();
        // The prefixes of the first elements are declared on the root, and so stay.
        let first = Parent { kept: self.kept, count: 0, prefixes: self.out.markup.prefixes.mark() };
        let outer = self.parents.pop().unwrap_or(first);
        self.out.markup.prefixes.forget(outer.prefixes);
        self.out.markup.prefixes.state_all();
        self.count = outer.count;
        self.stage(outer.kept)?;
        self.send_if_full()
    }

    /// Hands all records so far to the writer, and flushes that.
    ///
    /// # Errors
    ///
    /// If the writer fails, or has failed before.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.send()?;
        self.sink.flush().map_err(|cause| sink_error(cause, self.out.options.redact))
    }

    /// Writes the end tags, and gives the writer back.
    ///
    /// # Errors
    ///
    /// If the writer fails, or has failed before.
    pub fn finish(mut self) -> Result<W, Error> {
        self.out.markup.end_document();
        self.stage(self.kept)?;
        self.flush()?;
        Ok(self.sink)
    }

    /// Moves what is new in the markup to the staged bytes, and keeps its first `kept` bytes. What
    /// cannot be encoded is dropped.
    fn stage(&mut self, kept: usize) -> Result<(), Error> {
        let new = &self.out.markup.as_str()[self.kept..];
        let encoded = encode(new, &mut self.transcoder, &mut self.staged);
        if encoded.is_ok() {
            self.kept = kept;
        }
        self.out.markup.drop_records(self.kept);
        encoded.map_err(|reason| unplaced(reason, self.out.options.redact))
    }

    #[inline]
    fn send_if_full(&mut self) -> Result<(), Error> {
        let waiting = self.staged.len() + self.out.markup.text_len() - self.kept;
        if self.is_broken || waiting >= PIECE { self.send() } else { Ok(()) }
    }

    /// Sends the staged bytes and what is new in the markup, which is nothing if it needs encoding.
    fn send(&mut self) -> Result<(), Error> {
        let sent = if self.is_broken {
            Err(io::Error::other("an earlier write failed, so the document is broken"))
        } else {
            let new = &self.out.markup.as_str().as_bytes()[self.kept..];
            self.sink.write_all(&self.staged).and_then(|()| self.sink.write_all(new))
        };
        self.staged.clear();
        self.out.markup.drop_records(self.kept);
        self.is_broken = sent.is_err();
        sent.map_err(|cause| sink_error(cause, self.out.options.redact))
    }
}

fn encode(markup: &str, transcoder: &mut Option<Transcoder>, bytes: &mut Vec<u8>) -> Outcome {
    match transcoder {
        Some(transcoder) => transcoder.encode(markup, bytes)?,
        None => bytes.extend_from_slice(markup.as_bytes()),
    }
    Ok(())
}

impl<W> fmt::Debug for RecordWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecordWriter").field("count", &self.count).finish_non_exhaustive()
    }
}
