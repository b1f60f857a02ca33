//! Records one by one from an async reader.

use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, io};

use futures_core::{FusedFuture, FusedStream, Stream};
use tokio::io::AsyncRead;
use xmlbind_macros::same_async_reader;

use super::buffer::AsyncBuffer;
use crate::binder::Binder;
use crate::diagnostic::{Diagnostic, Error};
use crate::input::Window;
use crate::load::record_reader::RecordReader;
use crate::machine::{Bind, Purpose};
use crate::tree::Element;

/// Yields the records of [`stream`](crate::stream()) from an async reader.
/// Only an error has warnings.
///
/// It starts no thread and never blocks. The reader needs no buffering of its own.
///
/// ```
/// xmlbind::bind! { <item => Item(attribute id: u32)> }
///
/// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
/// let body = r#"<feed><item id="1"/><item id="2"/></feed>"#.as_bytes();
/// let mut items = xmlbind::stream_async::<Item>(body, "feed");
/// let mut sum = 0;
/// while let Some(item) = items.next().await {
///     sum += item?.id();
/// }
/// assert_eq!(sum, 3);
/// # Ok::<(), xmlbind::Error>(()) }).unwrap();
/// ```
pub fn stream_async<T: Bind<'static>>(
    reader: impl AsyncRead,
    path: &str,
) -> AsyncStream<T, same_async_reader!()> {
    AsyncStream::new(reader, path, Binder::default(), Purpose::value::<T>())
}

impl Binder {
    /// Yields the records of [`stream`](Self::stream) from an async reader, like [`stream_async`].
    pub fn stream_async<T: Bind<'static>>(
        &self,
        reader: impl AsyncRead,
        path: &str,
    ) -> AsyncStream<T, same_async_reader!()> {
        AsyncStream::new(reader, path, self.clone(), Purpose::loaded::<T>())
    }
}

/// The futures `Stream` that [`stream_async`] makes. It is `Unpin`, and `Send` if its reader is.
#[must_use = "nothing is read until an item is awaited"]
pub struct AsyncStream<T, R> {
    input: AsyncBuffer<R>,
    records: Box<RecordReader>,
    is_terminated: bool,
    record: PhantomData<fn() -> T>,
}

impl<T: Bind<'static>, R: AsyncRead> AsyncStream<T, R> {
    fn new(reader: R, path: &str, binder: Binder, purpose: Purpose) -> Self {
        let records = RecordReader::new(Window::paused(), path, binder, purpose);
        Self { input: AsyncBuffer::new(reader), records, is_terminated: false, record: PhantomData }
    }

    /// The next item, as `StreamExt::next` gives it. To drop the future before it is ready loses nothing.
    #[expect(clippy::should_implement_trait, reason = "this is its name in async code too")]
    pub fn next(&mut self) -> impl FusedFuture<Output = Option<Result<T, Error>>> + Unpin {
        Next(self)
    }
}

impl<T, R> AsyncStream<T, R> {
    /// Makes the records the children with this `local` name, like [`Stream::named`](crate::Stream::named).
    pub fn named(mut self, local: &str) -> Self {
        self.records.set_name(local);
        self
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

impl<T: Bind<'static>, R: AsyncRead> Stream for AsyncStream<T, R> {
    type Item = Result<T, Error>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let Self { input, records, is_terminated, .. } = self.get_mut();
        loop {
            if let Poll::Ready(item) = records.next(&mut io::empty()) {
                *is_terminated = item.is_none();
                return Poll::Ready(item);
            }
            ready!(input.poll_fill(context));
            records.supply(input);
        }
    }
}

impl<T: Bind<'static>, R: AsyncRead> FusedStream for AsyncStream<T, R> {
    fn is_terminated(&self) -> bool {
        self.is_terminated
    }
}

impl<T, R> fmt::Debug for AsyncStream<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AsyncStream").field("at", &self.records.location()).finish_non_exhaustive()
    }
}

struct Next<'a, S>(&'a mut S);

impl<S: Stream + Unpin> Future for Next<'_, S> {
    type Output = Option<S::Item>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        Pin::new(&mut *self.0).poll_next(context)
    }
}

impl<S: FusedStream + Unpin> FusedFuture for Next<'_, S> {
    fn is_terminated(&self) -> bool {
        self.0.is_terminated()
    }
}
