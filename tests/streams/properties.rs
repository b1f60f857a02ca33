//! However the bytes are cut, all forms give equal records, errors, warnings and positions.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use xmlbind::{Binder, Defect, Element, Parser, Spanned, bind};

use crate::support::streams::assert_agree;

bind! {
    pub <item => Record(
        attribute id: Spanned<u32>,
        multiple n: Vec<Spanned<u8>>,
        multiple item: Vec<Record>,
        optional s: Option<Element> as "s",
    )>
}

/// With the places, which `Spanned` does not show.
impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spans = self.n().iter().map(Spanned::span).chain([self.id().span()]);
        let places: Vec<_> = spans.map(|span| (span.position(), span.range())).collect();
        write!(f, "{:?} at {places:?}", (self.id(), self.n(), self.item(), self.s()))
    }
}

pub const PROLOGS: &[&str] = &[
    "",
    "",
    "<?xml version='1.0'?>\n",
    "<?xml version='1.0' encoding='UTF-16'?><!-- c -->",
    "<?xml version='1.0' encoding='windows-1252'?>",
    "<!DOCTYPE r [<!ENTITY e '<item id=\"7\"><n>7</n></item>'><!ATTLIST s d CDATA 'é'>]>\r\n",
];

const LEAVES: &[&str] = &[
    "<item id='1'/>",
    "<item id=\"2\"><n>1</n><n> 2 </n></item>",
    "<item id='3' k='/>'></item\n>",
    "<item id='x'><n>y</n><n>z</n></item>",
    "<n>&#52;</n>",
    "<n/>",
    "<items/>",
    "<item xmlns='urn:other'/>",
    "\r\n  ",
    "\n",
    "é語🦀 &lt;/item> /> ",
    "<!-- </item> -->",
    "<![CDATA[<item>]]>",
    "<?p </item>?>",
    "&gt;",
];

const TAGS: &[(&str, &str)] = &[
    ("item id='4'", "item"),
    ("item id='5' xmlns:p='urn:inner'", "item"),
    ("s", "s"),
    ("s k='a&amp;b'\n l='2'", "s"),
    ("p:s xmlns:p='urn:p' p:k='v'", "p:s"),
];

pub const DAMAGE: &[&[u8]] = &[
    b"<",
    b">",
    b"&",
    b"'",
    b"\"",
    b"/",
    b"</item>",
    b"<item>",
    b"</s>",
    b"<!--",
    b"]]>",
    b"<?",
    b"\x01",
    b"\xFF",
    b"&#0;",
    b"&nbsp;",
    b"<q:x/>",
    b"<?xml version='1.0'?>",
    b"<![CDATA[",
];

pub const TOLERABLE: &[&[u8]] = &[b"& ", b"\x1B", b"&#27;", b"\0", b"\xFF", b"<q:x/>", b"stray"];

const DEFECTS: [Defect; 6] = [
    Defect::Prolog,
    Defect::Trailing,
    Defect::ControlCharacters,
    Defect::BareAmpersand,
    Defect::UndeclaredPrefix,
    Defect::InvalidBytes,
];

const PATHS: &[&str] = &["r", "//*", "//*", "//s", "r|r/s", "*/*", "r//s//s"];

pub fn content() -> impl Strategy<Value = String> {
    let leaf = select(LEAVES).prop_map(str::to_owned);
    let node = leaf.prop_recursive(4, 40, 5, |inner| {
        (select(TAGS), vec(inner, 0..5))
            .prop_map(|((start, end), inner)| format!("<{start}>{}</{end}>", inner.concat()))
    });
    vec(node, 0..8).prop_map(|nodes| nodes.concat())
}

fn document(start: &'static str, end: &'static str) -> impl Strategy<Value = String> {
    (select(PROLOGS), content()).prop_map(move |(prolog, content)| {
        let content =
            if prolog.contains("ENTITY") { content.replace("&gt;", "&e;") } else { content };
        format!("{prolog}{start}{content}{end}\n")
    })
}

/// A path, and a file that suits it.
fn sound() -> impl Strategy<Value = (&'static str, String)> {
    let roots = vec(document("<item id='6'>", "</item>"), 1..4).prop_map(|all| ("", all.concat()));
    prop_oneof![3 => (select(PATHS), document("<r w='1'>", "</r>")), 1 => roots]
}

fn sizes() -> impl Strategy<Value = Vec<usize>> {
    vec(prop_oneof![1..4_usize, 1..40_usize, 1..400_usize], 1..6)
}

pub fn encoded(xml: &str, is_wide: bool) -> Vec<u8> {
    let wide = || "\u{feff}".encode_utf16().chain(xml.encode_utf16()).flat_map(u16::to_le_bytes);
    if is_wide { wide().collect() } else { xml.into() }
}

/// Each bit of `options` decides one.
pub fn binder(options: u16, parser: Parser) -> Binder {
    let has = |bit: u8| options >> bit & 1 == 1;
    let binder = Binder::builder().parser(parser).deny_warnings(has(0) && has(1));
    let binder = binder.resume(options.is_multiple_of(3)).report_skipped(options.is_multiple_of(5));
    let binder = binder.max_errors(if has(2) { 1 } else { 100 });
    let binder = binder.max_depth(if has(3) && has(4) { 4 } else { 256 });
    let binder = binder.max_input(if has(5) && has(6) { 120 } else { usize::MAX });
    let defects = DEFECTS.into_iter().zip(8..).filter(|(_, bit)| has(7) && has(*bit));
    defects.fold(binder, |binder, (defect, _)| binder.tolerate(defect)).build()
}

fn check(path: &str, bytes: &[u8], sizes: &[usize], options: u16) {
    assert_agree::<Record>(|parser| binder(options, parser), path, bytes, sizes);
    #[cfg(feature = "tokio")]
    crate::asynchronous::assert_loads_alike::<Element>(
        &binder(options, Parser::Auto),
        &crate::support::streams::cut(bytes, sizes),
    );
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(15),
        failure_persistence: None,
        max_shrink_iters: 100,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config(256))]

    #[test]
    fn on_well_formed_files((path, xml) in sound(), sizes in sizes(), options: u16) {
        check(path, &encoded(&xml, options >= 50_000), &sizes, options);
    }

    #[test]
    fn on_damaged_files(
        (path, xml) in sound(),
        (at, lost, damage) in (any::<Index>(), select(&[0, 0, 1, 5, usize::MAX][..]), select(DAMAGE)),
        sizes in sizes(),
        options: u16,
    ) {
        let mut bytes = encoded(&xml, options >= 60_000);
        let at = at.index(bytes.len());
        bytes.splice(at..at.saturating_add(lost).min(bytes.len()), damage.iter().copied());
        check(path, &bytes, &sizes, options);
    }

    #[test]
    fn on_files_whose_defects_are_tolerated(
        (path, xml) in sound(),
        defects in vec((any::<Index>(), select(TOLERABLE)), 1..6),
        sizes in sizes(),
        options: u16,
    ) {
        let mut bytes = xml.into_bytes();
        for (index, defect) in defects {
            let places: Vec<_> = (0..=bytes.len()).filter(|&at| at == 0 || bytes[at - 1] == b'>').collect();
            let at = *index.get(&places);
            bytes.splice(at..at, defect.iter().copied());
        }
        check(path, &bytes, &sizes, options | 0xFF80);
    }
}

proptest! {
    #![proptest_config(config(3))]

    #[test]
    fn on_files_of_which_a_stream_forgets_most(content in content(), size in 50..9000_usize) {
        let part = format!("<s k='outer'>{content}<item id='1'><n>1</n></item></s>\n");
        let xml = format!("<r>{}</oops>", part.repeat(70_000 / part.len()));
        check("//*", xml.as_bytes(), &[size], 0);
    }
}
