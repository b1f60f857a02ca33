//! Ill-formed files that a binder is asked to read.

use xmlbind::{Binder, Defect, Diagnostic, Element, Kind, Parser, bind};

use crate::support::binding::load_with;
use crate::support::common::{Pieces, plain};
use crate::support::generator::Generator;
use crate::support::loading::{load_all, only, outline, padded, places};

const DEFECTS: [Defect; 7] = [
    Defect::Prolog,
    Defect::Trailing,
    Defect::ControlCharacters,
    Defect::BareAmpersand,
    Defect::HtmlEntities,
    Defect::UndeclaredPrefix,
    Defect::InvalidBytes,
];

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(prefix(itunes = "urn:itunes"), unknown_elements = skip, order = any)]

    <rss => Rss(optional author: Option<String> as "itunes:author", required title: String)>
    <case => Case(attribute name: String)>
    <sizes => Sizes(text all: Vec<xmlbind::Spanned<String>> with xmlbind::convert::List)>
}

fn all(parser: Parser) -> Binder {
    Binder::builder().parser(parser).tolerate_all().build()
}

/// The tree of `bytes`, which `defect` reads with warnings at `wanted`, and no other defect reads.
#[track_caller]
fn read(defect: Defect, bytes: impl AsRef<[u8]>, wanted: &[&str]) -> Element {
    let bytes = [bytes.as_ref(), padded("").as_bytes()].concat();
    let strict = load_all(plain, &bytes).unwrap_err();
    let remedy = format!("the program can read past this with `tolerate(Defect::{defect:?})`");
    assert_eq!(strict.diagnostics()[0].help().last(), Some(&remedy), "{strict:?}");
    let others = |parser| {
        let others = DEFECTS.into_iter().filter(|other| *other != defect);
        others.fold(Binder::builder().parser(parser), |it, other| it.tolerate(other)).build()
    };
    assert_eq!(load_all(others, &bytes).unwrap_err().diagnostics()[0].help().last(), Some(&remedy));

    let one = |parser| Binder::builder().parser(parser).tolerate(defect).build();
    let loaded = load_all(one, &bytes).unwrap();
    assert_eq!(places(loaded.warnings()), wanted, "{:?}", loaded.warnings());
    let kind = if defect == Defect::InvalidBytes { Kind::Encoding } else { Kind::Syntax };
    assert!(loaded.warnings().iter().all(|it| it.kind() == kind && it.is_warning()));
    assert_eq!(places(load_all(all, &bytes).unwrap().warnings()), wanted);
    if let Ok(text) = str::from_utf8(&bytes) {
        assert_eq!(&load_with::<Element>(one, text).unwrap().into_value(), loaded.value());
    }
    loaded.into_value()
}

#[test]
fn what_stands_before_the_declaration_or_the_root_is_skipped() {
    for (start, place) in [
        ("\n<?xml version=\"1.0\"?>", "2:1"),
        ("<!-- <b> --> <?xml version=\"1.0\"?>", "1:14"),
        ("<?xml version=\"1\"?>", "1:16"),
        ("<?xml version=\"0.0\"?>", "1:16"),
        ("<?xml encoding='UTF-8'?>", "1:7"),
        ("1 < 2 & \x1b[0m\n<?xml version=\"1.0\"?>", "1:1"),
        ("\0\0\n", "1:1"),
        ("<?xml version=\"1.0\"?>\n;<!-- c -->;", "2:1"),
        ("<!DOCTYPE a>x", "1:13"),
    ] {
        assert_eq!(read(Defect::Prolog, format!("{start}<a>1</a>"), &[place]).text(), "1");
    }
}

#[test]
fn a_late_declaration_still_names_the_encoding() {
    let bytes = b"\n<!-- <?xml encoding='utf-8'?> --><?xml version='1.0' encoding='windows-1252'?><a>\x80</a>";
    assert_eq!(read(Defect::Prolog, bytes, &["2:34"]).text(), "€");
}

#[test]
fn what_trails_the_root_is_skipped() {
    read(Defect::Trailing, "<reply/>\n\0", &["2:1"]);
    read(Defect::Trailing, b"<reply/>\0\0\xff <3 <!-- c --> x", &["1:9"]);
    read(Defect::Trailing, "<reply/><!-- c -->done", &["1:19"]);
}

#[test]
fn markup_after_the_root_stays_an_error() {
    for rest in ["<b/>", "\0 x <b/>", "x</a>", "\0<?xml version='1.0'?><a/>"] {
        only(&load_all(all, format!("<a/>{rest}").as_bytes()).unwrap_err(), Kind::Syntax);
    }
}

#[test]
fn control_characters_are_kept() {
    let read = |xml: &str, wanted: &[&str]| read(Defect::ControlCharacters, xml, wanted);
    assert_eq!(read("<out>&#27;[32mok</out>", &["1:6"]).text(), "\x1b[32mok");
    assert_eq!(read("<out>\x1b[32mok\r\n</out>", &["1:6"]).text(), "\x1b[32mok\n");
    assert_eq!(read("<Key>a&#x7;.txt</Key>", &["1:7"]).text(), "a\x07.txt");
    assert_eq!(read("<a> \0<![CDATA[\u{ffff}]]></a>", &["1:5", "1:15"]).text(), " \0\u{ffff}");
    read("<!--\x01--><a/><!--\x02-->", &["1:5", "1:17"]);
    let tree = read("<a k='1\x01\t\0'/>", &["1:8", "1:10"]);
    assert_eq!(tree.attribute("k").unwrap().value(), "1\x01 \0");
    let tree = read("<sms body=\"hi &#55357;&#56832;\"/>", &["1:15"]);
    assert_eq!(tree.attribute("body").unwrap().value(), "hi 😀");
}

#[test]
fn a_control_character_is_never_white_space() {
    for xml in
        ["<a\x01k='1'/>", "<a k='1'\x01/>", "<a></a\0>", "<a><b\x01/></a>", "<a>&#55357;</a>"]
    {
        only(&load_all(all, padded(xml).as_bytes()).unwrap_err(), Kind::Syntax);
    }
    let error = load_with::<Rss>(all, &padded("<rss> \x01 <title/></rss>")).unwrap_err();
    only(&error, Kind::UnexpectedText);
}

#[test]
fn version_1_1_refers_to_control_characters_without_an_option() {
    let xml = "<?xml version='1.1'?><!DOCTYPE a [<!ENTITY e '&#1;<b/>'>]><a k='&#2;'>&#27;&e;</a>";
    let loaded = load_all(plain, xml.as_bytes()).unwrap();
    assert_eq!((&*loaded.value().text(), loaded.warnings().len()), ("\x1b\x01", 0));
}

#[test]
fn a_kept_control_character_cannot_be_written() {
    for xml in ["<a>\x1b</a>", "<a k='&#27;'/>"] {
        let tree: Element = all(Parser::Auto).load_str(xml).unwrap().into_value();
        let error = xmlbind::to_string(&tree).unwrap_err();
        assert!(error.to_string().contains("U+001B"), "{error}");
    }
}

#[test]
fn a_bare_ampersand_stands_for_itself() {
    let tree = read(
        Defect::BareAmpersand,
        "<a k='?x=1&y=2&#z'>R&D &&amp;</a>",
        &["1:11", "1:15", "1:21", "1:24"],
    );
    assert_eq!((tree.attribute("k").unwrap().value(), &*tree.text()), ("?x=1&y=2&#z", "R&D &&"));
}

#[test]
fn html_entities_are_read_and_others_are_not() {
    let tree = read(Defect::HtmlEntities, "<a k='&nbsp;'>&euro;</a>", &["1:7", "1:15"]);
    assert_eq!((tree.attribute("k").unwrap().value(), &*tree.text()), ("\u{a0}", "€"));
    let loaded = load_all(all, b"<t>Salt & lime &laquo;x&raquo;</t>").unwrap();
    assert_eq!(loaded.value().text(), "Salt & lime «x»");
    assert_eq!(places(loaded.warnings()), ["1:9", "1:16", "1:24"]);
    only(&load_all(all, b"<t>&company;</t>").unwrap_err(), Kind::Syntax);
    let loaded = load_all(all, b"<!DOCTYPE t [<!ENTITY copy 'c'>]><t>&copy;</t>").unwrap();
    assert_eq!((&*loaded.value().text(), loaded.warnings().len()), ("c", 0));
    let rare = load_all(all, b"<t>&NotEqualTilde;</t>").map(|it| it.value().text().to_string());
    assert_eq!(rare.ok().as_deref(), cfg!(feature = "html").then_some("\u{2242}\u{338}"));
}

#[test]
fn a_defect_in_an_entity_stands_at_its_reference() {
    let xml = "<!DOCTYPE a [<!ENTITY e '&copy;'><!ENTITY f 'x & y'>]>\n<a k='&e;'>&e;&f;</a>";
    let loaded = load_all(all, xml.as_bytes()).unwrap();
    assert_eq!(loaded.value().text(), "©x & y");
    assert_eq!(places(loaded.warnings()), ["1:48", "2:7", "2:12"]);
}

#[test]
fn an_undeclared_prefix_matches_nothing_that_is_declared() {
    let tree =
        read(Defect::UndeclaredPrefix, "<a><p:b q:k='1' k='2'/><p:b></p:b></a>", &["1:5", "1:9"]);
    assert!(tree.children().all(|it| it.namespace() == Some("urn:undeclared:p")));

    let xml = padded("<rss><itunes:author>N</itunes:author><title>t</title></rss>");
    let loaded = load_with::<Rss>(all, &xml).unwrap();
    assert_eq!(places(loaded.warnings()), ["1:7"]);
    assert_eq!(loaded.into_value().into_parts(), (None, "t".to_owned()));
    let knowing = |parser| Binder::builder().parser(parser).prefix("itunes", "urn:itunes").build();
    let loaded = load_with::<Rss>(knowing, &xml).unwrap();
    assert!(loaded.warnings().is_empty());
    assert_eq!(loaded.into_value().into_parts(), (Some("N".to_owned()), "t".to_owned()));
}

#[test]
fn invalid_bytes_become_replacement_characters() {
    let tree =
        read(Defect::InvalidBytes, b"<a>\xef\xbf\xbd caf\xe9 \xf0\x9f!</a>", &["1:9", "1:11"]);
    assert_eq!(tree.text(), "\u{fffd} caf\u{fffd} \u{fffd}!");
    let bytes = b"<?xml version='1.0' encoding='Shift_JIS'?>\n<a>\x82\xa0\xff</a>";
    assert_eq!(read(Defect::InvalidBytes, bytes, &["2:5"]).text(), "あ\u{fffd}");
}

#[test]
fn places_after_a_defect_are_true() {
    let xml = "<sizes>& &laquo; &#55357;&#56832; a&b last</sizes>";
    let sizes = load_with::<Sizes>(all, xml).unwrap().into_value();
    let written: Vec<_> = sizes.all().iter().map(|it| &xml[it.span().range().unwrap()]).collect();
    assert_eq!(written, ["&", "&laquo;", "&#55357;&#56832;", "a&b", "last"]);
}

#[test]
fn a_stream_goes_on_and_warns_of_each_defect() {
    let gap = format!("<out>\x1b[32m{}</out>\n", " ".repeat(40_000));
    let xml = format!(
        "\n<?xml version='1.0'?><s>\n{gap}<case name='a&b'/>\n{gap}{gap}<case name='c'><out>&#27;</out></case>\n{gap}</s>\0"
    );
    for (parser, size) in [(Parser::Auto, 1 << 20), (Parser::Auto, 7), (Parser::XmlRs, 1000)] {
        let mut cases = all(parser).stream::<Case>(Pieces(xml.as_bytes(), size), "s");
        let mut seen = Vec::new();
        while let Some(case) = cases.next() {
            seen.push(format!("{} {}", case.unwrap().name(), places(cases.warnings()).join(" ")));
        }
        seen.push(places(cases.warnings()).join(" "));
        assert_eq!(seen, ["a&b 2:1 3:6 4:14", "c 5:6 6:6 7:21", "8:6 9:5"]);
    }
}

#[test]
fn a_stream_keeps_few_of_the_warnings_between_records() {
    let xml = format!("<s>{}<case name='a'/></s>", "<out>&</out>".repeat(5000));
    let binder = Binder::builder().tolerate_all().max_errors(3).build();
    let mut cases = binder.stream::<Case>(xml.as_bytes(), "s");
    assert_eq!(cases.next().unwrap().unwrap().name(), "a");
    assert_eq!(places(cases.warnings()), ["1:9", "1:21", "1:33"]);
}

#[test]
fn very_many_defects_give_as_many_warnings_as_the_limit_allows() {
    for defect in [&b"\x01"[..], b"\xff", b"& ", b"&#1;", b"<b>\x01</b>"] {
        let bytes = [b"<a>", &*defect.repeat(20_000), b"</a>"].concat();
        let loaded = all(Parser::Auto).load_slice::<Element>(&bytes).unwrap();
        assert_eq!(loaded.warnings().len(), 100);
        assert!(loaded.warnings()[99].help().last().unwrap().starts_with("more warnings follow"));
    }
}

#[test]
fn every_limit_holds() {
    let binder = |parser| {
        Binder::builder().parser(parser).tolerate_all().max_length(20).max_namespaces(1).build()
    };
    let junk = "x".repeat(70_000);
    for xml in [
        format!("<a>{}</a>", "& ".repeat(11)),
        format!("<a k='{}'/>", "\x01".repeat(21)),
        "<a p:k='' q:k=''/>".to_owned(),
        format!("{junk}<a/>"),
        format!("<a/>{junk}"),
    ] {
        only(&binder(Parser::Auto).load_str::<Element>(&xml).unwrap_err(), Kind::Limit);
        let error = binder(Parser::XmlRs).load_reader::<Element>(Pieces(xml.as_bytes(), 500));
        only(&error.unwrap_err(), Kind::Limit);
    }
    let binder = Binder::builder().tolerate_all().max_input(1000).build();
    let endless = std::io::Read::chain(&b"<a/>"[..], std::io::repeat(0));
    only(&binder.load_reader::<Element>(endless).unwrap_err(), Kind::Limit);
}

#[test]
fn denied_warnings_are_errors_and_redacted_ones_quote_nothing() {
    let xml = b"secret<?xml version='secret'?><a>&secret &hearts;&#27;\x1b\xfe</a>secret";
    let binder = |parser| Binder::builder().parser(parser).tolerate_all();
    let error = load_all(|parser| binder(parser).deny_warnings(true).build(), xml).unwrap_err();
    assert_eq!(error.diagnostics().len(), 8);
    let loaded = load_all(|parser| binder(parser).redact(true).build(), xml).unwrap();
    let report: String = loaded.warnings().iter().map(Diagnostic::render).collect();
    for piece in ["secret", "hearts", "9829", "#27", "001B", "0xFE"] {
        assert!(!report.contains(piece), "{piece} is in\n{report}");
    }
}

#[test]
fn all_loaders_agree_on_damaged_documents() {
    let defects: [&[u8]; 14] = [
        b"\0",
        b"\x1b",
        b"\xff",
        b"\xe2\x82",
        b"&",
        b"&#",
        b"&nbsp;",
        b"&#1;",
        b"&#55357;&#56832;",
        b"z:",
        b"<",
        b"x",
        b"\xef\xbf\xbf",
        b"<?xml version='2'?>",
    ];
    let mut rescued = 0;
    for seed in 3000..3150 {
        let mut generator = Generator::document(seed);
        let mut bytes = generator.xml.clone().into_bytes();
        for _ in 0..generator.below(4) {
            let anywhere = generator.below(bytes.len());
            let place = generator.pick(&[0, bytes.len(), anywhere, anywhere, anywhere]);
            bytes.splice(place..place, generator.pick(&defects).iter().copied());
        }
        items(&all(Parser::Auto), &bytes, generator.pick(&["", "*"]));
        let one = generator.pick(&DEFECTS);
        load_all(|parser| Binder::builder().parser(parser).tolerate(one).build(), &bytes).ok();
        let strict = plain(Parser::Auto).load_slice::<Element>(&bytes);
        match (strict, load_all(all, &bytes)) {
            (Ok(strict), tolerant) => {
                let tolerant = tolerant.unwrap();
                assert_eq!(outline(tolerant.value()), outline(strict.value()), "seed {seed}");
                assert_eq!(tolerant.warnings().len(), strict.warnings().len(), "seed {seed}");
            }
            (Err(_), Ok(tolerant)) => {
                assert!(!tolerant.warnings().is_empty(), "seed {seed}");
                rescued += 1;
            }
            (Err(_), Err(_)) => {}
        }
    }
    assert!(rescued > 25, "only {rescued} damaged documents were read");
}

/// Each item of a stream with its warnings, which a feed must give too, however the bytes are cut.
fn items(binder: &Binder, bytes: &[u8], path: &str) -> Vec<(Result<Element, String>, Vec<String>)> {
    let said = |all: &[Diagnostic]| -> Vec<String> {
        all.iter().map(|it| format!("{} {}", it.position().unwrap(), it.message())).collect()
    };
    let item = |next: Option<Result<Element, xmlbind::Error>>| {
        next.map_or(Err("the end".to_owned()), |it| {
            it.map_err(|it| said(it.diagnostics()).concat())
        })
    };
    let mut stream = binder.stream::<Element>(bytes, path);
    let mut wanted = Vec::new();
    while let Some(next) = stream.next() {
        wanted.push((item(Some(next)), said(stream.warnings())));
    }
    wanted.push((item(None), said(stream.warnings())));
    for size in [1, 13, 1000] {
        let mut feed = binder.feed::<Element>(path);
        let mut found = Vec::new();
        for chunk in bytes.chunks(size).map(Some).chain([None]) {
            match chunk {
                Some(chunk) => feed.push(chunk),
                None => feed.finish(),
            }
            while let Some(next) = feed.next() {
                found.push((item(Some(next)), said(feed.warnings())));
            }
        }
        found.push((item(None), said(feed.warnings())));
        assert_eq!(found, wanted, "in pieces of {size}: {:?}", String::from_utf8_lossy(bytes));
    }
    wanted
}

#[test]
fn a_feed_warns_once_of_a_defect_in_a_record_that_it_waits_for() {
    let record =
        [b"<r k='&'><p:b>\x01\xff</p:b> \x02", padded("<c/>").as_bytes(), b"</r>"].concat();
    let items = items(&all(Parser::Auto), &[b"<s>", &*record, &*record, b"</s>"].concat(), "s");
    assert_eq!(items.iter().map(|(_, warnings)| warnings.len()).collect::<Vec<_>>(), [5, 5, 0]);
    assert!(items[1].0.as_ref().unwrap().text().contains(" \x02"));
}

#[test]
fn stray_text_between_roots_is_skipped() {
    let log = "<a/>\0\0\n<?xml version='1'?><b/>\u{feff}<c/>restarted <3\n<d/>\0";
    let items = items(&all(Parser::XmlRs), log.as_bytes(), "");
    let counts: Vec<_> =
        items.iter().map(|(root, warnings)| (root.is_ok(), warnings.len())).collect();
    assert_eq!(counts, [(true, 0), (true, 2), (true, 0), (true, 1), (false, 1)]);
}

#[cfg(feature = "tokio")]
#[test]
fn an_async_load_has_the_same_warnings() {
    let bytes = [b"x<a>\x01<b/>\xff & ", padded("").as_bytes(), b"</a>\0"].concat();
    let binder = all(Parser::Auto);
    let runtime = tokio::runtime::Builder::new_current_thread().build();
    let loaded = runtime.unwrap().block_on(binder.load_async_reader::<Element>(&*bytes)).unwrap();
    assert_eq!(loaded.value(), binder.load_slice::<Element>(&bytes).unwrap().value());
    assert_eq!(places(loaded.warnings()), ["1:1", "1:5", "1:10", "1:12", "2:85"]);
}
