//! The three forms of stream, on one file and with reads of one size.

use std::fs::File;
use std::io::{self, Read};
use std::pin::Pin;
use std::task::{Context, Poll};

use anyhow::Result;
use tokio::io::{AsyncRead, ReadBuf};
use xmlbind::{Binder, Element, Error};
use xmlbind_benches::ours::owned::Movie;

const PATH: &str = "//*";
const CHUNK: usize = 64 << 10;

/// Takes each item with its ancestors.
pub type Visit<'a> = &'a mut dyn FnMut(Result<Movie, Error>, &[Element]) -> Result<()>;
pub type Form = fn(File, Visit<'_>) -> Result<()>;

pub const FORMS: [(&str, Form); 3] =
    [("stream", blocking), ("feed", pushed), ("stream_async", asynchronous)];

fn blocking(file: File, visit: Visit<'_>) -> Result<()> {
    let mut movies = Binder::default().stream(file, PATH);
    while let Some(movie) = movies.next() {
        visit(movie, movies.ancestors())?;
    }
    Ok(())
}

fn pushed(mut file: File, visit: Visit<'_>) -> Result<()> {
    let mut movies = Binder::default().feed(PATH);
    let mut chunk = vec![0; CHUNK];
    while !movies.has_ended() {
        match file.read(&mut chunk)? {
            0 => movies.finish(),
            count => movies.push(&chunk[..count]),
        }
        while let Some(movie) = movies.next() {
            visit(movie, movies.ancestors())?;
        }
    }
    Ok(())
}

fn asynchronous(file: File, visit: Visit<'_>) -> Result<()> {
    tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
        let mut movies = Binder::default().stream_async(Stalling { file, is_ready: false }, PATH);
        while let Some(movie) = movies.next().await {
            visit(movie, movies.ancestors())?;
        }
        Ok(())
    })
}

/// Is pending before each read. Tokio's own file would add the cost of its threads.
struct Stalling {
    file: File,
    is_ready: bool,
}

impl AsyncRead for Stalling {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        room: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.is_ready = !self.is_ready;
        if self.is_ready {
            context.waker().wake_by_ref();
            return Poll::Pending;
        }
        Poll::Ready(self.file.read(room.initialize_unfilled()).map(|count| room.advance(count)))
    }
}
