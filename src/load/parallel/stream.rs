//! The stream on the calling thread, which takes from the workers each record that they have guessed right.

use std::fmt;
use std::io::{self, Read};
use std::iter::FusedIterator;
use std::sync::Arc;
use std::task::Poll;

use xmlbind_macros::same_reader;

use super::read_ahead::ReadAhead;
use super::workers::ThreadNumber;
use crate::binder::Binder;
use crate::diagnostic::{Diagnostic, Error};
use crate::input::Window;
use crate::load::record_reader::{Candidate, Candidates, Context, RecordReader};
use crate::machine::{Bind, Purpose, present};
use crate::parse::Fit;
use crate::tree::Element;

impl Binder {
    /// Yields the items of [`stream`](Self::stream), with the same errors, positions and order, but parses
    /// and binds the records on the threads of rayon's current pool, in bounded memory.
    ///
    /// The calling thread reads ahead of the items. A constructor may run twice for a record, and for text
    /// that only looks like one, so side effects belong in [`ParStream::par_map`].
    ///
    /// ```
    /// xmlbind::bind! { <item => Item(attribute id: u64)> }
    ///
    /// let xml = format!("<feed>{}</feed>", r#"<item id="2"/>"#.repeat(10_000));
    /// let mut sum = 0;
    /// for item in xmlbind::Binder::default().par_stream::<Item>(xml.as_bytes(), "feed") {
    ///     sum += item?.id();
    /// }
    /// assert_eq!(sum, 20_000);
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    pub fn par_stream<T: Bind<'static> + Send + 'static>(
        &self,
        reader: impl Read,
        path: &str,
    ) -> ParStream<T, same_reader!()> {
        let purpose = Purpose::loaded::<T>();
        let mut records = RecordReader::new(Window::paused(), path, self.clone(), purpose);
        records.expect_pieces();
        ParStream {
            ahead: ReadAhead::new(self),
            reader,
            records,
            candidates: Candidates::new(),
            context: None,
            maker: None,
            piece_end: 0,
            adopted: None,
        }
    }
}

/// The iterator that [`Binder::par_stream`] makes. It is `Send` if its reader is.
///
/// Dropping it stops the workers, and waits until each has finished the record that it is at. If a
/// constructor panics, `next` does.
#[must_use = "nothing is read until an item is asked for"]
pub struct ParStream<T, R> {
    pub(super) ahead: ReadAhead<T>,
    reader: R,
    pub(super) records: Box<RecordReader>,
    /// Those of the latest piece that have not been passed, and the context that they assume.
    candidates: Candidates<T>,
    context: Option<Arc<Context>>,
    /// The thread that has bound them.
    pub(super) maker: Option<ThreadNumber>,
    /// The offset in the document at which the body of that piece ends.
    piece_end: usize,
    /// If the latest item was one of those candidates: how well their context fits.
    adopted: Option<Fit>,
}

impl<T, R> ParStream<T, R> {
    /// Makes the records the children with this `local` name, like [`Stream::named`](crate::Stream::named).
    pub fn named(mut self, local: &str) -> Self {
        self.records.set_name(local);
        self
    }

    /// Lets tests put the boundaries of pieces anywhere.
    #[doc(hidden)]
    pub fn with_piece_length(mut self, length: usize) -> Self {
        self.ahead.piece_length = length.clamp(1, 1 << 30);
        self
    }

    /// Whether the latest item was the last record that a worker has bound in its piece.
    pub(super) fn has_used_up_piece(&self) -> bool {
        self.adopted.is_some() && self.candidates.is_empty()
    }

    /// The text of the latest item, like [`Stream::source`](crate::Stream::source).
    #[must_use]
    pub fn source(&self) -> &str {
        self.records.source()
    }

    /// The warnings of the latest item, like [`Stream::warnings`](crate::Stream::warnings).
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        self.records.warnings()
    }

    /// The elements around the latest item, like [`Stream::ancestors`](crate::Stream::ancestors).
    #[must_use]
    pub fn ancestors(&self) -> &[Element] {
        self.records.ancestors()
    }
}

impl<T: Bind<'static> + Send + 'static, R: Read> ParStream<T, R> {
    /// Gives the reader the next piece, and tells whether there was one.
    fn take_piece(&mut self, is_between_items: bool) -> bool {
        let Some(bound) = self.ahead.next(&mut self.reader) else { return false };
        if is_between_items {
            self.records.release_before(&bound.piece);
        }
        self.candidates = bound.candidates;
        self.context = bound.context;
        self.maker = bound.maker;
        self.piece_end = bound.piece.body.end;
        self.records.stop_at_records_from(bound.piece.body.start);
        self.ahead.pieces.recycle(self.records.append(bound.piece));
        true
    }

    /// The item of the next candidate, unless the reader must read that itself.
    #[inline]
    fn adopt(&mut self, fit: Fit) -> Option<Result<T, Error>> {
        let (candidate, value) = self.candidates.pop_front()?;
        let outcome = self.records.adopt(candidate, fit)?;
        self.adopted = Some(fit);
        Some(outcome.map(|()| present(value)))
    }

    /// The item of the record at the offset `start`, where the reader has stopped, if a worker has bound it.
    fn adopt_at(&mut self, start: usize) -> Option<Result<T, Error>> {
        while start >= self.piece_end && self.take_piece(false) {}
        while self.next_candidate()?.extent.start < start {
            self.candidates.pop_front();
        }
        if self.next_candidate()?.extent.start > start {
            return None;
        }
        self.adopt(self.records.fit(self.context.as_ref()?))
    }

    fn next_candidate(&self) -> Option<&Candidate> {
        self.candidates.front().map(|(candidate, _)| candidate)
    }

    /// Has the reader find the next item.
    #[inline(never)]
    fn read(&mut self) -> Option<Result<T, Error>> {
        // Between two items, the reader can take a piece without a copy.
        if self.candidates.is_empty() && self.records.is_just_before(self.piece_end) {
            self.take_piece(true);
        }
        loop {
            if let Poll::Ready(item) = self.records.next(&mut io::empty()) {
                return item;
            }
            let Some(start) = self.records.record_start() else {
                assert!(self.take_piece(false), "the last piece ends the window's pause");
                continue;
            };
            if let Some(item) = self.adopt_at(start) {
                return Some(item);
            }
            self.ahead.learn(&self.records);
            if self.context.is_none() {
                self.records.stop_at_records_from(self.piece_end);
            }
        }
    }
}

impl<T: Bind<'static> + Send + 'static, R: Read> Iterator for ParStream<T, R> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(fit) = self.adopted.take()
            && self.next_candidate().is_some_and(|next| next.is_adjacent)
            && let item @ Some(_) = self.adopt(fit)
        {
            return item;
        }
        self.read()
    }
}

impl<T: Bind<'static> + Send + 'static, R: Read> FusedIterator for ParStream<T, R> {}

impl<T, R> fmt::Debug for ParStream<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParStream").field("at", &self.records.location()).finish_non_exhaustive()
    }
}
