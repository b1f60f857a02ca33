//! A whole document from an async reader.

use std::future::poll_fn;
use std::io::{self, Read};
use std::task::{Context, Poll, ready};

use tokio::io::AsyncRead;

use super::buffer::AsyncBuffer;
use crate::binder::{Binder, Parser};
use crate::diagnostic::Error;
use crate::input::Window;
use crate::load::Loaded;
use crate::machine::{Bind, Finished, Purpose, bind_document, read_root};
use crate::parse::{StreamParser, Want};

/// Loads a document from an async reader, like [`from_reader`](crate::from_reader).
/// Only an error has warnings.
///
/// The text is checked as it comes, so ill-formed XML or a limit ends the reading at once. It is bound
/// when all of it is there, in one go: for a document so large that this would hold up other tasks,
/// see [`stream_async`](crate::stream_async).
///
/// # Errors
///
/// If the reader fails, or what it gives is not well-formed XML or does not fit `T`.
pub async fn from_async_reader<T: Bind<'static>>(reader: impl AsyncRead) -> Result<T, Error> {
    Ok(load(reader, &Binder::default(), Purpose::value::<T>()).await?.0)
}

impl Binder {
    /// Loads a document from an async reader, like [`from_async_reader`].
    ///
    /// # Errors
    ///
    /// If the reader fails, or what it gives is not well-formed XML or does not fit `T`.
    pub async fn load_async_reader<T: Bind<'static>>(
        &self,
        reader: impl AsyncRead,
    ) -> Result<Loaded<T>, Error> {
        Ok(Loaded::new(load(reader, self, Purpose::loaded::<T>()).await?, self))
    }
}

async fn load<T: Bind<'static>>(
    reader: impl AsyncRead,
    binder: &Binder,
    purpose: Purpose,
) -> Result<(T, Finished), Error> {
    let mut input = AsyncBuffer::new(reader);
    let mut check = Check { parser: StreamParser::new(Window::paused(), binder), has_root: false };
    poll_fn(|context| {
        while check.go_on().is_pending() {
            ready!(input.poll_fill(context));
            check.parser.supply(&mut input);
        }
        Poll::Ready(())
    })
    .await;
    let mut window = Some(check.parser.into_window());
    poll_fn(|context| {
        let window = window.take().unwrap_or_else(Window::paused);
        let mut rest = Ready { input: &mut input, context };
        Poll::Ready(bind_document(window, &mut rest, binder, purpose, read_root))
    })
    .await
}

/// Reads the document without binding it, to know when there is nothing more to wait for.
struct Check {
    parser: StreamParser,
    has_root: bool,
}

impl Check {
    fn go_on(&mut self) -> Poll<()> {
        let parser = &mut self.parser;
        let input = &mut io::empty();
        if !self.has_root {
            parser.open_document(input, Parser::Auto);
            ready!(parser.progress());
            parser.next(input, Want::Elements);
            ready!(parser.progress());
            self.has_root = true;
        }
        ready!(parser.pass_to(0));
        parser.close_document(input);
        parser.progress()
    }
}

/// Gives what can be had without waiting, so that a report may quote the rest of its line.
struct Ready<'a, 'b, R> {
    input: &'a mut AsyncBuffer<R>,
    context: &'a mut Context<'b>,
}

impl<R: AsyncRead> Read for Ready<'_, '_, R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match self.input.poll_fill(self.context) {
            Poll::Ready(()) => self.input.read(room),
            Poll::Pending => Err(io::ErrorKind::WouldBlock.into()),
        }
    }
}
