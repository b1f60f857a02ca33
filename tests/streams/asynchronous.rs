//! Async readers, on a tokio runtime and over a pipe that stalls.

use std::fmt::Debug;
use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_util::future::join;
use futures_util::{FutureExt, StreamExt};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWriteExt, DuplexStream, ReadBuf, duplex};
use tokio::task::yield_now;
use xmlbind::{Bind, Binder, Element, Kind, Loaded};

use crate::support::streams::{Item, Seen, brief, described};

fn run<T>(future: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(future)
}

/// Stalls after each piece, and stops if the reader has gone.
async fn send(mut pipe: DuplexStream, pieces: &[&[u8]]) {
    for piece in pieces {
        if pipe.write_all(piece).await.is_err() {
            return;
        }
        yield_now().await;
    }
}

/// Drops every `next()` that is pending.
pub fn piped<T: Bind<'static> + Debug>(binder: &Binder, path: &str, pieces: &[&[u8]]) -> Vec<Seen> {
    let (writer, reader) = duplex(4096);
    let read = async {
        let mut stream = binder.stream_async::<T>(reader, path);
        let mut all = Vec::new();
        while !all.last().is_some_and(Seen::is_end) {
            match stream.next().now_or_never() {
                Some(item) => all.push(Seen::new(
                    item,
                    stream.warnings(),
                    stream.ancestors(),
                    stream.source(),
                )),
                None => yield_now().await,
            }
        }
        all
    };
    run(join(send(writer, pieces), read)).1
}

/// Asserts that a load over the pipe gives what one from a blocking reader does.
#[track_caller]
pub fn assert_loads_alike<T: Bind<'static> + Debug>(binder: &Binder, pieces: &[&[u8]]) {
    let outcome = |loaded: Result<Loaded<T>, xmlbind::Error>| match loaded {
        Ok(loaded) => Ok((format!("{:?}", loaded.value()), described(loaded.warnings()))),
        // A path may rest on the remainder of an ill-formed tag, for which only the blocking load waits.
        Err(error) => Err(error.diagnostics().iter().map(ToString::to_string).collect::<Vec<_>>()),
    };
    let (writer, reader) = duplex(4096);
    let bytes = pieces.concat();
    let loaded = run(join(send(writer, pieces), binder.load_async_reader(reader))).1;
    let shown = String::from_utf8_lossy(&bytes);
    assert_eq!(outcome(loaded), outcome(binder.load_reader(&bytes[..])), "{shown}");
}

#[test]
fn a_task_is_woken_for_each_record_while_the_pipe_stays_open() {
    run(async {
        let (mut writer, reader) = duplex(8);
        let binder = Binder::default();
        let path = String::from("r");
        let mut items = binder.stream_async::<Item>(reader, &path);
        drop((binder, path));
        for (message, wanted) in [
            ("<r><item id='1'><n>1</n></item>", "1"),
            ("<item id='x'/>", "InvalidValue /r/item[2]/@id"),
            ("<item id='3'><n></oops>", "Syntax /r/item[3]/n"),
        ] {
            let task = tokio::spawn(async move { (items.next().await, items) });
            writer.write_all(message.as_bytes()).await.unwrap();
            let item;
            (item, items) = task.await.unwrap();
            assert_eq!(brief(item.unwrap()), wanted);
        }
        assert!(items.next().await.is_none() && items.next().await.is_none());
    });
}

#[test]
fn it_is_a_futures_stream() {
    let items = xmlbind::stream_async(&b"<r><item id='1'/><item id='2'/></r>"[..], "r");
    assert_eq!(run(items.map(brief).collect::<Vec<_>>()), ["1", "2"]);
}

#[test]
fn a_load_is_refused_while_the_pipe_stays_open() {
    let binder = Binder::builder().max_input(20).build();
    for (xml, kind) in [("<r><a></r>", Kind::Syntax), ("<r><a/><a/><a/><a/><a/>", Kind::Limit)] {
        let (mut writer, reader) = duplex(64);
        let binder = binder.clone();
        let error = run(async {
            let task =
                tokio::spawn(async move { binder.load_async_reader::<Element>(reader).await });
            writer.write_all(xml.as_bytes()).await.unwrap();
            task.await.unwrap().unwrap_err()
        });
        assert_eq!(error.diagnostics()[0].kind(), kind);
    }
}

#[test]
fn a_load_quotes_as_much_of_its_line_as_is_ready() {
    let start = "<r></oops>";
    let rest = "<!-- more -->\n<!-- next -->";
    let reader = AsyncReadExt::chain(start.as_bytes(), rest.as_bytes());
    let error = run(xmlbind::from_async_reader::<Element>(reader)).unwrap_err();
    let blocking = xmlbind::from_str::<Element>(&[start, rest].concat()).unwrap_err();
    assert_eq!(error.render(), blocking.render());
}

/// Fails at every read.
struct Failing(io::ErrorKind);

impl AsyncRead for Failing {
    fn poll_read(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
        _: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Poll::Ready(Err(self.0.into()))
    }
}

#[test]
fn a_failure_of_the_reader_comes_after_the_records_before_it() {
    for kind in [io::ErrorKind::ConnectionReset, io::ErrorKind::Interrupted] {
        let reader = || AsyncReadExt::chain(&b"<r><item id='1'/><item id='2'>"[..], Failing(kind));
        let mut items: Vec<_> = run(xmlbind::stream_async::<Item>(reader(), "r").collect());
        let loaded = run(xmlbind::from_async_reader::<Element>(reader()));
        for error in [items.pop().unwrap().unwrap_err(), loaded.unwrap_err()] {
            let cause = std::error::Error::source(&error).and_then(|it| it.downcast_ref());
            assert_eq!(
                (error.diagnostics()[0].kind(), cause.map(io::Error::kind)),
                (Kind::Io, Some(kind))
            );
        }
        assert_eq!(items.into_iter().map(brief).collect::<Vec<_>>(), ["1"]);
    }
}

#[test]
fn a_reader_that_is_always_ready_lets_other_tasks_run() {
    let xml =
        format!("<r>{}<item id='1'/></r>", format!("<x>{}</x>", " ".repeat(1000)).repeat(3000));
    let mut items = xmlbind::stream_async::<Item>(xml.as_bytes(), "r");
    assert!(items.next().now_or_never().is_none());
    assert_eq!(brief(run(items.next()).unwrap()), "1");
}

#[test]
fn a_timer_fires_after_one_turn_beside_a_reader_that_is_always_ready() {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

    struct Counted(Arc<AtomicUsize>);

    impl AsyncRead for Counted {
        fn poll_read(
            self: Pin<&mut Self>,
            _: &mut Context<'_>,
            room: &mut ReadBuf<'_>,
        ) -> Poll<io::Result<()>> {
            // The timer is due whenever the runtime looks, however fast this machine is.
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.0.fetch_add(room.remaining(), Ordering::Relaxed);
            room.put_slice(&vec![b' '; room.remaining()]);
            Poll::Ready(Ok(()))
        }
    }

    let read = Arc::new(AtomicUsize::new(0));
    let mut items = xmlbind::stream_async::<Item>(b"<r>".chain(Counted(read.clone())), "r");
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    runtime.block_on(async {
        let timer = tokio::time::sleep(std::time::Duration::from_millis(1));
        tokio::spawn(async move { items.next().await.is_some() });
        timer.await;
    });
    assert!(read.load(Ordering::Relaxed) < 3 << 20, "{read:?}");
}
