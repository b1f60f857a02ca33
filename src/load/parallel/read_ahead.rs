//! Cuts the input at guessed boundaries of records, and has the workers bind the pieces.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use super::workers::{Task, ThreadNumber, Workers, thread_count};
use crate::binder::Binder;
use crate::input::{Piece, PieceReader};
use crate::load::record_reader::{Candidates, Context, RecordReader, guess_record};
use crate::machine::Bind;

/// It is long enough to be worth a job, and leaves room for its records in the cache of a core.
const PIECE_LENGTH: usize = 128 << 10;
/// The length of a piece that only the calling thread reads.
const SERIAL_LENGTH: usize = 32 << 10;
/// How far the input is read ahead for each thread: so many pieces, or fewer that have so many bytes.
const PIECES_AHEAD: usize = 4;
const BYTES_AHEAD: usize = 2 << 20;
/// No more names of records are looked for.
const MOST_NAMES: usize = 32;

/// A piece, with the records that it may have if they are in `context`.
pub(super) struct BoundPiece<T> {
    pub(super) piece: Piece,
    pub(super) context: Option<Arc<Context>>,
    pub(super) candidates: Candidates<T>,
    /// The thread that has bound them.
    pub(super) maker: Option<ThreadNumber>,
}

enum Queued<T> {
    Spawned(Task<BoundPiece<T>>),
    /// The calling thread reads it when its turn comes.
    Kept(Piece),
}

pub(super) struct ReadAhead<T> {
    /// It comes first, so that no job outlasts the results in `queue`.
    pub(super) workers: Workers,
    pub(super) pieces: PieceReader,
    pub(super) piece_length: usize,
    /// Whether the calling thread reads its share of the pieces as a plain stream does. That is faster than
    /// a job if each record is dropped before the next is made, as the allocator reuses its memory.
    pub(super) keeps_pieces: bool,
    /// How many pieces have gone to the workers since one was kept.
    spawned_in_a_row: usize,
    /// Each has the length of its piece.
    queue: VecDeque<(Queued<T>, usize)>,
    /// The guess for the pieces to come.
    context: Option<Arc<Context>>,
    /// Whether that has been compared with a record of the latest piece.
    is_context_checked: bool,
    /// The names that records have had, as they are written.
    names: Arc<Vec<String>>,
    /// How many records the latest piece from a worker has had.
    record_count: usize,
}

impl<T> ReadAhead<T> {
    pub(super) fn new(binder: &Binder) -> Self {
        Self {
            workers: Workers::default(),
            pieces: PieceReader::new(binder),
            piece_length: PIECE_LENGTH,
            keeps_pieces: true,
            spawned_in_a_row: 0,
            queue: VecDeque::new(),
            context: None,
            is_context_checked: false,
            names: Arc::default(),
            record_count: 0,
        }
    }

    /// Improves the guesses by the record that `reader` has stopped at, and has to read itself.
    pub(super) fn learn(&mut self, reader: &RecordReader) {
        let name = reader.written_name();
        if self.names.len() < MOST_NAMES && !self.names.iter().any(|known| known == name) {
            Arc::make_mut(&mut self.names).push(name.to_owned());
        }
        let is_checked = std::mem::replace(&mut self.is_context_checked, true);
        if !is_checked && !self.context.as_ref().is_some_and(|context| reader.is_in(context)) {
            self.context = reader.context().map(Arc::new);
        }
    }
}

impl<T: Bind<'static> + Send + 'static> ReadAhead<T> {
    pub(super) fn next(&mut self, input: &mut dyn Read) -> Option<BoundPiece<T>> {
        self.workers.take_from(None);
        self.is_context_checked = false;
        self.fill_queue(input);
        let piece = match self.queue.pop_front() {
            Some((Queued::Spawned(task), _)) => {
                let bound = self.workers.finish(task);
                self.record_count = bound.candidates.len();
                self.workers.take_from(bound.maker.filter(|_| self.keeps_pieces));
                return Some(bound);
            }
            Some((Queued::Kept(piece), _)) => piece,
            None => {
                let anywhere = |text: &str, mut range: Range<usize>| {
                    range.find(|&at| text.is_char_boundary(at))
                };
                self.pieces.read(input, self.piece_length.min(SERIAL_LENGTH), anywhere)?
            }
        };
        Some(BoundPiece { piece, context: None, candidates: VecDeque::new(), maker: None })
    }

    fn fill_queue(&mut self, input: &mut dyn Read) {
        let threads = thread_count();
        let Some(context) = self.context.clone().filter(|_| threads > 1) else { return };
        let mut bytes: usize = self.queue.iter().map(|(_, length)| length).sum();
        while self.queue.len() < threads * PIECES_AHEAD && bytes < threads * BYTES_AHEAD {
            let find_cut = |text: &str, range: Range<usize>| guess_record(text, range, &self.names);
            let Some(piece) = self.pieces.read(input, self.piece_length, find_cut) else { return };
            let length = piece.body.len();
            let workers = threads - 1;
            let is_own_turn = self.keeps_pieces && self.spawned_in_a_row >= workers;
            let queued = if is_own_turn && self.workers.backlog() >= workers {
                self.spawned_in_a_row = 0;
                Queued::Kept(piece)
            } else {
                self.spawned_in_a_row = self.spawned_in_a_row.saturating_add(1);
                Queued::Spawned(self.spawn(piece, context.clone()))
            };
            self.queue.push_back((queued, length));
            bytes += length;
        }
    }

    fn spawn(&self, mut piece: Piece, context: Arc<Context>) -> Task<BoundPiece<T>> {
        let names = self.names.clone();
        let room = self.record_count + self.record_count / 8;
        self.workers.spawn(None, move |signals| {
            // A new list also makes glibc merge the freed records, so that the next lie side by side.
            let mut candidates = Candidates::with_capacity(room);
            context.bind(&mut piece, &names, &mut signals.pacer(), &mut candidates);
            BoundPiece {
                piece,
                context: Some(context),
                candidates,
                maker: Some(ThreadNumber::current()),
            }
        })
    }
}
