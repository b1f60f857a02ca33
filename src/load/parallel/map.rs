//! Runs the caller's function on the workers, for batches of records that have been confirmed.

use std::collections::VecDeque;
use std::io::Read;
use std::iter::FusedIterator;
use std::ops::Range;
use std::sync::Arc;
use std::{fmt, vec};

use super::stream::ParStream;
use super::workers::{Signals, Task, thread_count};
use crate::diagnostic::{Diagnostic, Error};
use crate::machine::Bind;
use crate::tree::Element;

/// How many batches are under way for each thread.
const BATCHES_AHEAD: usize = 2;
/// A batch also ends at so many items, or so many with a report or new ancestors, which take more memory
/// than their text.
const MOST_ITEMS: usize = 4096;
const MOST_DETAILS: usize = 256;

type MapBatch<T, U> = dyn Fn(Vec<T>, &Signals) -> Vec<U> + Send + Sync;

impl<T: Bind<'static> + Send + 'static, R: Read> ParStream<T, R> {
    /// Calls `function` on the workers, once for each record that has no error, and yields the results in
    /// the order of the records. It runs ahead of the items, and in no fixed order. If it panics, `next` does.
    ///
    /// ```
    /// xmlbind::bind! { <item => Item(attribute id: u32)> }
    ///
    /// let xml = r#"<feed><item id="1"/><item id="2"/></feed>"#;
    /// let items = xmlbind::Binder::default().par_stream::<Item>(xml.as_bytes(), "feed");
    /// let lines = items.par_map(|item| format!("{}\n", item.id()));
    /// assert_eq!(lines.collect::<Result<String, _>>()?, "1\n2\n");
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    pub fn par_map<U, F>(mut self, function: F) -> ParMap<T, U, R>
    where
        U: Send + 'static,
        F: Fn(T) -> U + Send + Sync + 'static,
    {
        let map = move |records: Vec<T>, signals: &Signals| {
            let mut results = Vec::with_capacity(records.len());
            let wanted = records.into_iter().take_while(|_| !signals.is_cancelled());
            results.extend(wanted.map(&function));
            results
        };
        self.ahead.keeps_pieces = false;
        ParMap {
            stream: self,
            map: Arc::new(map),
            batches: VecDeque::new(),
            results: Vec::new().into_iter(),
            current: Batch::default(),
            source: 0..0,
            warnings: Vec::new(),
            ancestors: Vec::new(),
            ancestors_version: None,
            item_count: 0,
            has_read_all: false,
        }
    }
}

/// The iterator that [`ParStream::par_map`] makes. It is `Send` if its reader is.
#[must_use = "nothing is read until an item is asked for"]
pub struct ParMap<T, U, R> {
    /// It comes first, so that no job outlasts the results in `batches`.
    stream: ParStream<T, R>,
    map: Arc<MapBatch<T, U>>,
    batches: VecDeque<(Task<Vec<U>>, Batch)>,
    /// What is left of the batch of the latest item.
    results: vec::IntoIter<U>,
    current: Batch,
    /// The text of the latest item in that batch.
    source: Range<usize>,
    warnings: Vec<Diagnostic>,
    ancestors: Vec<Element>,
    /// That of the latest ancestors which have been put into a batch.
    ancestors_version: Option<usize>,
    /// How many items the next batch has room for at first.
    item_count: usize,
    has_read_all: bool,
}

/// All about some items but their values.
#[derive(Default)]
struct Batch {
    sources: String,
    /// For each item: the end of its text in `sources`, and its details unless it has none.
    items: VecDeque<(usize, Option<Box<Details>>)>,
}

struct Details {
    error: Option<Error>,
    warnings: Vec<Diagnostic>,
    /// None if they are those of the item before.
    ancestors: Option<Vec<Element>>,
}

impl<T, U, R> ParMap<T, U, R> {
    /// The text of the latest item, like [`Stream::source`](crate::Stream::source).
    #[must_use]
    pub fn source(&self) -> &str {
        &self.current.sources[self.source.clone()]
    }

    /// The warnings of the latest item, like [`Stream::warnings`](crate::Stream::warnings).
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The elements around the latest item, like [`Stream::ancestors`](crate::Stream::ancestors).
    #[must_use]
    pub fn ancestors(&self) -> &[Element] {
        &self.ancestors
    }
}

impl<T: Bind<'static> + Send + 'static, U: Send + 'static, R: Read> ParMap<T, U, R> {
    fn spawn_batch(&mut self) {
        // A batch is one piece, unless the calling thread has to read the records.
        let length = self.stream.ahead.piece_length + self.stream.ahead.piece_length / 8;
        let mut batch = Batch::default();
        batch.sources.reserve(length);
        let mut records = Vec::with_capacity(self.item_count);
        batch.items.reserve(self.item_count);
        let mut detail_count = 0;
        while batch.sources.len() < length
            && batch.items.len() < MOST_ITEMS
            && detail_count < MOST_DETAILS
        {
            let Some(item) = self.stream.next() else {
                self.has_read_all = true;
                break;
            };
            let details = self.details(item.map(|record| records.push(record)).err());
            detail_count += usize::from(details.is_some());
            batch.sources.push_str(self.stream.source());
            batch.items.push_back((batch.sources.len(), details));
            if self.stream.has_used_up_piece() {
                break;
            }
        }
        self.item_count = batch.items.len() + batch.items.len() / 8;
        let map = self.map.clone();
        let workers = &self.stream.ahead.workers;
        let task = workers.spawn(self.stream.maker, move |signals| map(records, signals));
        self.batches.push_back((task, batch));
    }

    /// The details of the stream's latest item, which has had this `error`.
    #[inline]
    fn details(&mut self, error: Option<Error>) -> Option<Box<Details>> {
        let version = self.stream.records.ancestors_version();
        let has_moved = self.ancestors_version.replace(version) != Some(version);
        let warnings = self.stream.warnings();
        if error.is_none() && warnings.is_empty() && !has_moved {
            return None;
        }
        let ancestors = has_moved.then(|| self.stream.ancestors().to_vec());
        Some(Box::new(Details { error, warnings: warnings.to_vec(), ancestors }))
    }

    /// Makes the next batch the current one, if there is one.
    #[inline(never)]
    fn take_batch(&mut self) -> Option<()> {
        let threads = thread_count();
        // Long records make long batches, of which fewer are under way.
        let most_bytes = 16 * threads * self.stream.ahead.piece_length;
        while !self.has_read_all
            && self.batches.len() < threads * BATCHES_AHEAD
            && self.batches.iter().map(|(_, it)| it.sources.len()).sum::<usize>() < most_bytes
        {
            self.spawn_batch();
        }
        self.source = 0..0;
        let Some((task, batch)) = self.batches.pop_front() else {
            self.warnings = self.stream.warnings().to_vec();
            self.ancestors = self.stream.ancestors().to_vec();
            return None;
        };
        self.results = self.stream.ahead.workers.finish(task).into_iter();
        self.current = batch;
        Some(())
    }
}

impl<T: Bind<'static> + Send + 'static, U: Send + 'static, R: Read> Iterator for ParMap<T, U, R> {
    type Item = Result<U, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.current.items.is_empty() {
            self.take_batch()?;
        }
        let (end, details) = self.current.items.pop_front()?;
        self.source = self.source.end..end;
        self.warnings.clear();
        if let Some(details) = details {
            self.warnings = details.warnings;
            if let Some(ancestors) = details.ancestors {
                self.ancestors = ancestors;
            }
            if let Some(error) = details.error {
                return Some(Err(error));
            }
        }
        self.results.next().map(Ok)
    }
}

impl<T, U, R> FusedIterator for ParMap<T, U, R> where Self: Iterator {}

impl<T, U, R> fmt::Debug for ParMap<T, U, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParMap").field("stream", &self.stream).finish_non_exhaustive()
    }
}
