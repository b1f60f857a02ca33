//! `par_stream` gives what `stream` gives, wherever the pieces are cut, and leaves no worker behind.

use std::collections::HashSet;
use std::fmt::Debug;
use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex};
use std::thread::{self, ThreadId};
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use xmlbind::{Bind, Binder, Defect, Element, Error, Invalid, Kind, ParStream, Parser, bind};

use crate::properties::{DAMAGE, PROLOGS, Record, TOLERABLE, binder, content, encoded};
use crate::support::properties::check;
use crate::support::streams::{Item, Seen, blocking};

/// It has several threads on any machine.
static POOL: LazyLock<ThreadPool> = LazyLock::new(|| pool(4));

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

/// Asserts that `par_stream` sees what is `wanted` in pieces of this `length`, with and without `par_map`.
#[track_caller]
pub fn assert_sees<T: Bind<'static> + Debug + Send + 'static>(
    binder: &Binder,
    path: &str,
    bytes: &[u8],
    length: usize,
    wanted: &[Seen],
) {
    let shown = || format!("pieces of {length} at {path}: {}", String::from_utf8_lossy(bytes));
    let stream = || binder.par_stream::<T>(bytes, path).with_piece_length(length);
    POOL.install(|| {
        let mut plain = stream();
        let mut mapped = stream().par_map(|record| record);
        for wanted in wanted {
            let seen = Seen::new(plain.next(), plain.warnings(), plain.ancestors(), plain.source());
            assert_eq!(&seen, wanted, "{}", shown());
            let seen =
                Seen::new(mapped.next(), mapped.warnings(), mapped.ancestors(), mapped.source());
            assert_eq!(&seen, wanted, "mapped {}", shown());
        }
    });
}

/// Returns how many items there are.
#[track_caller]
fn assert_like_stream<T: Bind<'static> + Debug + Send + 'static>(
    binder: &Binder,
    path: &str,
    xml: impl AsRef<[u8]>,
) -> usize {
    let wanted = blocking::<T>(binder, path, &[xml.as_ref()]);
    for length in [1, 70, 900] {
        assert_sees::<T>(binder, path, xml.as_ref(), length, &wanted);
    }
    wanted.len() - 1
}

/// Each has the secret `hunter2`, and some are ill-formed within it.
const SECRETS: &[&str] = &[
    "",
    "",
    "<password>hunter2</password>",
    "<password>a<hunter2>b</password>",
    "<item id='7' token='hunter2' k=/>",
    "<item id='x'><s><password>a&hunter2;</password></s></item>",
    "<add value='hunter2' key='password'/>&",
];

#[test]
fn long_files_give_the_items_of_stream_in_pieces_of_any_length() {
    let parents = select(&["<s>", "<s k='1'>", "<s xmlns:p='urn:a'>", "<s xmlns='urn:d'>"][..]);
    let parts = vec((parents, content(), select(SECRETS), 1..8_usize), 1..6);
    let damage = vec((any::<Index>(), prop_oneof![select(DAMAGE), select(TOLERABLE)]), 0..3);
    // A stream forgets no text within its first 32 KiB.
    let layouts = prop_oneof![
        (1..40_usize, Just(0)),
        (40..1500_usize, Just(0)),
        (40..1500_usize, 30_000..34_000_usize),
    ];
    let paths = select(&["r/s", "//s", "//*", ""][..]);
    check(150, (select(PROLOGS), parts, damage, paths, layouts, any::<u16>()), |case| {
        let (prolog, parts, damage, path, (length, padding), options) = case;
        let plain = "<item id='8'><n>8</n></item>\n <item id='9'/>";
        let body = parts.iter().map(|(parent, content, secret, count)| match path {
            "" => format!("<item id='6'>{content}{secret}</item>{}", plain.repeat(*count)),
            _ => format!("{parent}{content}{secret}{}</s>", plain.repeat(*count)),
        });
        let body = body.collect::<String>();
        let body = if prolog.contains("ENTITY") { body.replace("&gt;", "&e;") } else { body };
        let xml = if path.is_empty() { body } else { format!("<r>{body}</r>") };
        let is_wide = options >= 58_000;
        let mut bytes = encoded(&format!("{prolog}{}{xml}", " ".repeat(padding)), is_wide);
        let spared = if is_wide { 2 * padding } else { padding };
        for (at, damage) in &damage {
            let at = spared + at.index(bytes.len() - spared);
            bytes.splice(at..at, damage.iter().copied());
        }
        let binder = binder(options, Parser::Auto);
        let wanted = blocking::<Record>(&binder, path, &[&bytes]);
        assert_sees::<Record>(&binder, path, &bytes, length, &wanted);

        let records = binder.par_stream::<Record>(&bytes[..], path).with_piece_length(length);
        let reports = POOL.install(|| rendered(records));
        // Damage may hit the very name that tells a secret.
        assert!(!damage.is_empty() || !reports.contains("hunter2"), "{reports}");
        // `stream` quotes a line only as far as it has read, and these bytes take one read.
        if bytes.len() < 8000 {
            assert_eq!(reports, rendered(binder.stream::<Record>(&bytes[..], path)));
        }
    });
}

fn rendered<T>(items: impl Iterator<Item = Result<T, Error>>) -> String {
    items.filter_map(Result::err).map(|error| error.render()).collect()
}

#[test]
fn a_report_does_not_depend_on_how_much_text_is_still_in_memory() {
    let binder = Binder::builder().resume(true).build();
    for before in [0, 2000, 2700, 2900] {
        let records = |count: usize| "<item id='1'/>".repeat(count);
        // The end tags in the comment make the text before them look like the rest of a secret.
        let inner = format!("<!-- </a></a> -->{}", records(100));
        let xml = format!("<r><s>{}</s><s>{inner}</item>\n</s></r>", records(before));
        let wanted = rendered(binder.stream::<Item>(xml.as_bytes(), "r/s"));
        for length in [70, 900, 40_000] {
            let items = binder.par_stream::<Item>(xml.as_bytes(), "r/s").with_piece_length(length);
            assert_eq!(POOL.install(|| rendered(items)), wanted, "{before} {length}");
        }
    }
}

#[test]
fn a_long_prolog_may_end_in_the_last_piece() {
    let xml = format!("{}<l><item id='1'/><item id='2' xmlns:p='u'/></l>", " ".repeat(33_214));
    let wanted = blocking::<Item>(&Binder::default(), "l", &[xml.as_bytes()]);
    assert_eq!(wanted.len(), 3);
    for length in [514, 33_000] {
        assert_sees::<Item>(&Binder::default(), "l", xml.as_bytes(), length, &wanted);
    }
}

#[test]
fn the_limit_on_entities_is_that_of_the_whole_document() {
    let records = "<item id='&e;'><n>&e;</n></item>".repeat(200);
    let xml = format!("<!DOCTYPE l [<!ENTITY e '00000001'>]><l>{records}</l>");
    let binder = Binder::builder().max_expansion(2408).max_expansion_ratio(0).build();
    assert_eq!(assert_like_stream::<Item>(&binder, "l", xml), 151);
}

#[test]
fn what_is_warned_of_once_is_not_repeated_for_each_piece() {
    bind! { #[derive(Debug)] #[xml(unknown_elements = skip)] <item => Lax(attribute id: u32)> }
    let records = |content: &str| format!("<item id='1'>{content}</item>").repeat(30);
    let xml = format!(
        "<l><q:x/>{}<!--{}-->{}{}{}</l>",
        records("<a/>"),
        records("<b/>"),
        records("<b/>"),
        records("<q:c/>"),
        records("")
    );
    let binder = Binder::builder().report_skipped(true).tolerate(Defect::UndeclaredPrefix).build();
    assert_eq!(assert_like_stream::<Lax>(&binder, "l", xml), 120);
}

#[test]
fn a_legacy_label_is_checked_as_in_stream() {
    let records = |text: &[u8]| [b"<n>", text, b"</n>\r\n"].concat().repeat(40);
    for texts in [[&b"a"[..], b"caf\xE9", "é".as_bytes()], [b"a", "é".as_bytes(), b"b"]] {
        let head = b"<?xml version='1.0' encoding='ISO-8859-1'?><l>";
        let xml = [&head[..], &texts.map(records).concat(), b"</l>"].concat();
        for binder in [Binder::default(), Binder::builder().tolerate_all().build()] {
            assert_eq!(assert_like_stream::<String>(&binder, "l", &xml), 120);
        }
    }
}

#[test]
fn reports_and_the_look_ups_of_a_tree_quote_the_same_text() {
    let xml = format!("<l>{}</l>", "<a k='1'>é</a><b/>".repeat(200));
    let report = |item: Result<Element, _>| item.unwrap().attribute("x").unwrap_err();
    let shown = |error: Error| error.render() + error.diagnostics()[0].path();
    let binder = Binder::default();
    let wanted: Vec<_> = binder.stream(xml.as_bytes(), "l").map(report).map(shown).collect();
    let elements = binder.par_stream(xml.as_bytes(), "l").with_piece_length(100);
    let seen: Vec<_> = POOL.install(|| elements.map(report).map(shown).collect());
    assert_eq!(seen, wanted);
}

#[test]
fn a_read_error_comes_after_all_that_was_read() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let xml = format!("<l>{}<ite", "<m/><n>1</n>".repeat(500));
    let stream = Binder::default().par_stream::<u8>(xml.as_bytes().chain(Failing), "l");
    let mut items: Vec<_> = POOL.install(|| stream.named("n").with_piece_length(99).collect());
    let error = items.pop().unwrap().unwrap_err();
    assert!(error.is_fatal() && error.diagnostics()[0].kind() == Kind::Io);
    assert_eq!(std::error::Error::source(&error).unwrap().to_string(), "unplugged");
    assert_eq!(items.into_iter().map(Result::unwrap).collect::<Vec<_>>(), [1; 500]);
}

/// What the constructors of one test have done.
#[derive(Default)]
struct Calls {
    made: AtomicUsize,
    dropped: AtomicUsize,
    threads: Mutex<HashSet<ThreadId>>,
}

static CALLS: LazyLock<[Calls; 4]> = LazyLock::new(Default::default);

/// A number that notes its constructor in the `CALLS` of its `TEST`. That panics on any other text.
struct Counted<const TEST: usize>(u32);

impl<const TEST: usize> Bind<'_> for Counted<TEST> {
    const NAME: &'static str = "n";

    fn from_element(element: Element) -> Result<Self, Invalid> {
        let Ok(number) = element.text().parse() else { resume_unwind(Box::new("no number")) };
        CALLS[TEST].made.fetch_add(1, Ordering::SeqCst);
        CALLS[TEST].threads.lock().unwrap().insert(thread::current().id());
        Ok(Self(number))
    }
}

impl<const TEST: usize> Drop for Counted<TEST> {
    fn drop(&mut self) {
        CALLS[TEST].dropped.fetch_add(1, Ordering::SeqCst);
    }
}

fn numbers(range: std::ops::Range<u32>) -> String {
    range.map(|number| format!("<n>{number}</n>\n")).collect()
}

fn counted<const TEST: usize>(xml: &str) -> ParStream<Counted<TEST>, impl Read> {
    Binder::default().par_stream(xml.as_bytes(), "//l").with_piece_length(200)
}

/// Asserts that no record is left, and that none is made later.
#[track_caller]
fn assert_no_worker(calls: &Calls) {
    let made = calls.made.load(Ordering::SeqCst);
    assert_eq!(calls.dropped.load(Ordering::SeqCst), made);
    // Each thread of the pool gets here, so none is kept by the stream.
    POOL.broadcast(|_| ());
    assert_eq!(calls.made.load(Ordering::SeqCst), made);
}

#[test]
fn the_workers_bind_each_record_once_across_parents() {
    let batch = |index: u32| format!("<l k='{index}'>{}</l>", numbers(7 * index..7 * index + 7));
    let xml = format!("<r xmlns:p='urn:p'>{}</r>", (0..200).map(batch).collect::<String>());
    POOL.install(|| {
        for (number, item) in (0..).zip(counted::<0>(&xml)) {
            assert_eq!(item.unwrap().0, number);
            while number == 100 && CALLS[0].threads.lock().unwrap().len() < 2 {
                thread::sleep(Duration::from_millis(1));
            }
        }
    });
    assert_eq!(CALLS[0].made.load(Ordering::SeqCst), 1400);
}

#[test]
fn dropping_it_early_leaves_no_worker_and_has_read_only_a_little() {
    let xml = format!("<l>{}</l>", numbers(0..20_000));
    POOL.install(|| assert_eq!(counted::<1>(&xml).nth(100).unwrap().unwrap().0, 100));
    assert_no_worker(&CALLS[1]);
    POOL.install(|| assert!(counted::<1>(&xml).par_map(|it| it).nth(100).is_some()));
    assert_no_worker(&CALLS[1]);
    assert!(CALLS[1].made.load(Ordering::SeqCst) < 2000);
}

#[test]
fn a_panic_reaches_the_caller_in_its_turn_and_leaves_no_worker() {
    let phantoms = "<n>phantom</n>".repeat(50);
    let xml = format!(
        "<l>{}<!--{phantoms}-->{}<n/>{}</l>",
        numbers(0..99),
        numbers(99..300),
        numbers(0..900)
    );
    let mut count = 0;
    let run = || counted::<2>(&xml).for_each(|_| count += 1);
    let panic = catch_unwind(AssertUnwindSafe(|| POOL.install(run))).unwrap_err();
    assert_eq!((panic.downcast_ref(), count), (Some(&"no number"), 300));
    assert_no_worker(&CALLS[2]);

    let xml = format!("<l>{}</l>", numbers(0..2000));
    let function = |it: Counted<2>| {
        if it.0 == 500 {
            resume_unwind(Box::new("500"))
        }
    };
    let panic = catch_unwind(|| pool(3).install(|| counted(&xml).par_map(function).count()));
    assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"500"));
    assert_no_worker(&CALLS[2]);
}

#[test]
fn the_function_sees_each_real_record_once() {
    let xml = format!("<l>{}<![CDATA[{}]]></l>", numbers(0..300), numbers(1000..1300));
    let seen = Arc::new(Mutex::new(Vec::new()));
    let shared = seen.clone();
    let note = move |it: Counted<3>| shared.lock().unwrap().push(it.0);
    assert_eq!(POOL.install(|| counted(&xml).par_map(note).count()), 300);
    let mut seen = Arc::into_inner(seen).unwrap().into_inner().unwrap();
    seen.sort_unstable();
    assert!(seen.into_iter().eq(0..300));
}

#[test]
fn it_needs_no_free_thread_in_the_pool() {
    let xml = format!("<l>{}</l>", numbers(0..500));
    let sum = |_| -> u32 {
        let stream = Binder::default().par_stream::<u32>(xml.as_bytes(), "l").with_piece_length(99);
        stream.par_map(|it| rayon::join(|| it, || 1)).flatten().map(|(it, one)| it + one).sum()
    };
    for threads in [1, 2, 3] {
        let sums: Vec<u32> = pool(threads).install(|| (0..6).into_par_iter().map(sum).collect());
        assert_eq!(sums, [125_250; 6]);
    }
}
