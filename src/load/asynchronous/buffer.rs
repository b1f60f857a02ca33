//! Hands what an async reader has ready to a parser, which knows only `Read`.

use std::io::{self, Read};
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use tokio::io::{AsyncRead, ReadBuf};

const FIRST_READ: usize = 8 << 10;
const LARGEST_READ: usize = 64 << 10;
/// After so many bytes other tasks get a turn, even if the reader never has to wait.
const TURN: usize = 1 << 20;
/// As for a blocking reader, one that is only ever interrupted must not hang the load.
const MOST_INTERRUPTIONS: usize = 10_000;

/// Once [`poll_fill`](Self::poll_fill) is ready, it reads as the reader has: bytes, an error or the end.
pub(super) struct AsyncBuffer<R> {
    reader: Pin<Box<R>>,
    buffer: Vec<u8>,
    /// The part of `buffer` that is still to be given.
    start: usize,
    end: usize,
    /// Whether the reader has ended or failed, and so must not be polled again.
    has_ended: bool,
    error: Option<io::Error>,
    /// The bytes that have been read since the task last gave way.
    taken: usize,
}

impl<R: AsyncRead> AsyncBuffer<R> {
    pub(super) fn new(reader: R) -> Self {
        let reader = Box::pin(reader);
        let buffer = vec![0; FIRST_READ];
        Self { reader, buffer, start: 0, end: 0, has_ended: false, error: None, taken: 0 }
    }

    pub(super) fn poll_fill(&mut self, context: &mut Context<'_>) -> Poll<()> {
        if self.start < self.end || self.has_ended {
            return Poll::Ready(());
        } else if self.taken >= TURN {
            self.taken = 0;
            // A plain wake would put the task back before the runtime has looked at its timers.
            let _ = std::pin::pin!(tokio::task::yield_now()).poll(context);
            return Poll::Pending;
        } else if self.end == self.buffer.len() {
            self.buffer.resize(LARGEST_READ, 0);
        }
        let mut room = ReadBuf::new(&mut self.buffer);
        let mut interruptions = 0..MOST_INTERRUPTIONS;
        let taken = std::mem::take(&mut self.taken);
        self.error = loop {
            match ready!(self.reader.as_mut().poll_read(context, &mut room)) {
                Err(error)
                    if error.kind() == io::ErrorKind::Interrupted
                        && interruptions.next().is_some() => {}
                outcome => break outcome.err(),
            }
        };
        self.start = 0;
        self.end = room.filled().len();
        self.has_ended = self.end == 0 || self.error.is_some();
        self.taken = taken + self.end;
        Poll::Ready(())
    }
}

impl<R> Read for AsyncBuffer<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end
            && let Some(error) = &mut self.error
        {
            // It stays, as a decoder tries again after an interruption.
            return Err(std::mem::replace(error, error.kind().into()));
        }
        let count = (&self.buffer[self.start..self.end]).read(room)?;
        self.start += count;
        Ok(count)
    }
}
