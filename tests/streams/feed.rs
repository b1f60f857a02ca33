//! Bytes that the caller pushes.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use xmlbind::{Binder, Element, Kind, bind};

use crate::support::common::{PARSERS, plain};
use crate::support::streams::{Item, brief};

/// Asserts that the last byte of each of the `messages`, and no other, gives an item.
#[track_caller]
fn assert_prompt(path: &str, messages: &[Vec<u8>]) {
    for parser in PARSERS {
        let mut feed = plain(parser).feed::<Item>(path);
        for message in messages {
            for (index, byte) in message.iter().enumerate() {
                feed.push(&[*byte]);
                let count = feed.by_ref().count();
                let shown = String::from_utf8_lossy(message);
                assert_eq!(count, usize::from(index + 1 == message.len()), "{index} of {shown}");
            }
        }
    }
}

#[test]
fn a_record_comes_with_its_last_byte_in_any_encoding() {
    let long = format!("<item id='4'>{}</item>", "<!-- </item> --><![CDATA[</item>]]>".repeat(100));
    let messages = [
        "<r><item id='1'/>",
        "\r\n<item id='x'><item>語</item></item >",
        "語<item id='3'></item>",
        &long,
    ];
    let encoded = |head: &[u8], encode: &dyn Fn(&str) -> Vec<u8>| {
        let mut messages = messages.map(encode);
        messages[0].splice(..0, head.iter().copied());
        assert_prompt("r", &messages);
    };
    encoded(b"", &|text| text.into());
    encoded(b"\xFF\xFE", &|text| text.encode_utf16().flat_map(u16::to_le_bytes).collect());
    encoded(b"", &|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    let shift_jis = |text: &str| encoding_rs::SHIFT_JIS.encode(text).0.into_owned();
    encoded(b"<?xml version='1.0' encoding='Shift_JIS'?>", &shift_jis);
    assert_prompt("", &["<item id='1'/>".into(), "<?xml version='1.0'?><item/>".into()]);
}

#[test]
fn an_error_comes_with_the_byte_that_makes_it_certain() {
    for xml in [
        "<x>",
        "<r><item id='1'><n></oops>",
        "<r><item id='1'><n>&nbsp;",
        "<r><item id='1'><n>& ",
        "<r><item id='1'><n><p:x>",
        "<r><item id='1'><n k='<",
        "<r><item id='1'>\u{1}",
        "<r></r><r>",
    ] {
        assert_prompt("r", &[xml.into()]);
    }
}

#[test]
fn an_early_end_is_an_error_only_once_it_is_certain() {
    let mut feed = Binder::default().feed::<Item>("r");
    feed.push(b"<r><item id='1'/><item id='2'><n>");
    feed.push(b"");
    assert_eq!(feed.by_ref().map(brief).collect::<Vec<_>>(), ["1"]);
    assert!(!feed.has_ended());
    feed.finish();
    assert_eq!(feed.by_ref().map(brief).collect::<Vec<_>>(), ["Syntax /r/item[2]/n"]);
    assert!(feed.has_ended());
}

#[test]
fn bytes_after_finish_are_an_error() {
    let mut feed = Binder::default().feed::<Item>("");
    feed.push(b"<item id='1'/>");
    feed.finish();
    feed.push(b"<item id='2'/>");
    assert_eq!(feed.map(brief).collect::<Vec<_>>(), ["1", "Io"]);
}

#[test]
fn a_warning_is_told_once_with_its_item() {
    let mut feed = Binder::builder().allow_unknown(true).build().feed::<Item>("r");
    let mut told = Vec::new();
    for byte in
        "<?xml version='1.0' encoding='utf-16'?><r><item id='1' k=''/><item id='2'/>".bytes()
    {
        feed.push(&[byte]);
        let has_item = feed.next().is_some();
        told.extend(feed.warnings().iter().map(|warning| (has_item, warning.kind())));
    }
    assert_eq!(told, [(true, Kind::Encoding), (true, Kind::UnknownAttribute)]);
}

#[test]
fn a_constructor_runs_once_however_its_record_is_cut() {
    #[derive(Debug)]
    struct Counted;
    impl Counted {
        fn new(calls: Arc<AtomicUsize>) -> Self {
            calls.fetch_add(1, Ordering::Relaxed);
            Self
        }
    }
    bind! {
        <c => Counted::new(context calls: Arc<AtomicUsize>)>
        <item => Holder(multiple c: Vec<Counted>)>
    }
    let calls = Arc::new(AtomicUsize::new(0));
    let mut feed = Binder::builder().context(calls.clone()).build().feed::<Holder>("");
    let mut lengths = Vec::new();
    for byte in "<item><c/><c></c><c/></item>".bytes() {
        feed.push(&[byte]);
        lengths.extend(feed.by_ref().map(|holder| holder.unwrap().c().len()));
    }
    assert_eq!((lengths, calls.load(Ordering::Relaxed)), (vec![3], 3));
}

#[test]
fn a_record_without_end_meets_a_limit() {
    let binder = Binder::builder();
    for (binder, start, filler, words) in [
        (binder.clone().max_input(5000).build(), "<r><a>", "<b>text</b>", "`max_input`"),
        (binder.clone().max_input(5000).build(), "<r><a><!--", "text", "`max_input`"),
        (binder.clone().max_length(5000).build(), "<r><a>", "text", "`max_length`"),
        (
            binder.clone().max_attributes(9).max_namespaces(9).build(),
            "<r><a><b",
            " k=''",
            "`max_attributes`",
        ),
        (binder.build(), "<r><a>", "<b>", "`max_depth`"),
    ] {
        let mut feed = binder.feed::<Element>("r");
        feed.push(start.as_bytes());
        let item = (0..20_000).find_map(|_| {
            feed.push(filler.as_bytes());
            feed.next()
        });
        let error = item.expect(words).unwrap_err();
        assert!(error.render().contains(words), "{error:?}");
        assert_eq!([error.is_fatal(), feed.has_ended()], [words != "`max_input`"; 2]);
    }
}
