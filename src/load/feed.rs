//! Records one by one from bytes that the caller brings.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::task::Poll;
use std::{fmt, io};

use super::record_reader::RecordReader;
use crate::binder::Binder;
use crate::diagnostic::{Diagnostic, Error};
use crate::input::Window;
use crate::machine::{Bind, Purpose};
use crate::recover;
use crate::tree::Element;

impl Binder {
    /// Yields the records of [`stream`](Self::stream) from bytes that are pushed, cut anywhere.
    ///
    /// ```
    /// xmlbind::bind! { <message => Message(text body: String)> }
    ///
    /// let mut feed = xmlbind::Binder::default().feed::<Message>("chat");
    /// feed.push(b"<chat><message>Hel");
    /// assert!(feed.next().is_none());
    /// feed.push(b"lo</message></chat>");
    /// assert_eq!(feed.next().unwrap()?.body(), "Hello");
    /// feed.finish();
    /// assert!(feed.next().is_none() && feed.has_ended());
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    #[must_use]
    pub fn feed<T: Bind<'static>>(&self, path: &str) -> Feed<T> {
        Feed {
            records: RecordReader::new(
                Window::paused(),
                path,
                self.clone(),
                Purpose::loaded::<T>(),
            ),
            pushed: VecDeque::new(),
            is_finished: false,
            has_late_bytes: false,
            record: PhantomData,
        }
    }
}

/// What [`Binder::feed`] makes. It is `Send`.
///
/// As an iterator it gives `None` whenever no item is complete, and goes on after the next
/// [`push`](Self::push).
pub struct Feed<T> {
    records: Box<RecordReader>,
    /// What has not been decoded yet.
    pushed: VecDeque<u8>,
    is_finished: bool,
    has_late_bytes: bool,
    record: PhantomData<fn() -> T>,
}

impl<T> Feed<T> {
    /// Adds the next bytes of the document. They are copied, and kept until `next` has read them.
    ///
    /// After an error that ends the feed they are dropped. After [`finish`](Self::finish) they make
    /// a last item, which is an error.
    pub fn push(&mut self, bytes: &[u8]) {
        if self.is_finished {
            self.has_late_bytes |= !bytes.is_empty();
        } else if !self.records.has_ended() {
            self.pushed.extend(bytes);
        }
    }

    /// Says that no more bytes will come. `next` then gives the rest, or the error of an early end.
    pub fn finish(&mut self) {
        self.is_finished = true;
    }

    /// Whether `next` has reached the end of the input, or an error after which it cannot go on.
    #[must_use]
    pub fn has_ended(&self) -> bool {
        self.records.has_ended()
    }

    /// Makes the records the children with this `local` name, like [`Stream::named`](crate::Stream::named).
    #[must_use]
    pub fn named(mut self, local: &str) -> Self {
        self.records.set_name(local);
        self
    }

    /// The text of the latest item, like [`Stream::source`](crate::Stream::source).
    #[must_use]
    pub fn source(&self) -> &str {
        self.records.source()
    }

    /// The warnings that arose in reading the latest item. Once the feed has ended, they are those
    /// about the document as a whole.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        self.records.warnings()
    }

    /// The elements around the latest item, like [`Stream::ancestors`](crate::Stream::ancestors).
    /// After `None` they are those that are open so far, such as a root that has no record yet.
    #[must_use]
    pub fn ancestors(&self) -> &[Element] {
        self.records.ancestors()
    }
}

impl<T: Bind<'static>> Iterator for Feed<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.records.next(&mut io::empty()) {
                Poll::Ready(None) if std::mem::take(&mut self.has_late_bytes) => {
                    return Some(Err(self.records.refuse(recover::stream::pushed_after_finish())));
                }
                Poll::Ready(item) => return item,
                Poll::Pending if self.pushed.is_empty() && !self.is_finished => return None,
                Poll::Pending => self.records.supply(&mut self.pushed),
            }
        }
    }
}

impl<T> fmt::Debug for Feed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Feed").field("at", &self.records.location()).finish_non_exhaustive()
    }
}
