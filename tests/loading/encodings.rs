//! Files as people save them.

use encoding_rs::{ISO_2022_JP, SHIFT_JIS, WINDOWS_1252};
use xmlbind::{Binder, Defect, Element, Error, Kind, Parser};

use crate::support::binding::{assert_says, bound, refused};
use crate::support::common::{Pieces, plain};
use crate::support::loading::{at, load_all, only, outline, tree, utf16};

fn declaring(label: &str, word: &str) -> String {
    format!("<?xml version='1.0' encoding='{label}'?>\r\n<a k='{word}'>{word}<b/>\r<c/></a>")
}

/// Asserts that `bytes` hold what `declaring` makes of `word`, and returns the warnings' messages.
#[track_caller]
fn read(bytes: &[u8], word: &str) -> Vec<String> {
    let loaded = load_all(plain, bytes).unwrap();
    let width = word.chars().count();
    let wanted = [
        "<a at 2:2".to_owned(),
        format!("@k at 2:4 = {word:?} at 2:7"),
        format!("{word:?} at 2:{}", 9 + width),
        format!("<b at 2:{}", 10 + 2 * width),
        ">".to_owned(),
        format!("\"\\n\" at 2:{}", 13 + 2 * width),
        "<c at 3:2".to_owned(),
        ">".to_owned(),
        ">".to_owned(),
    ];
    assert_eq!(outline(loaded.value()), wanted);
    loaded.warnings().iter().map(ToString::to_string).collect()
}

#[track_caller]
fn error_of(bytes: &[u8]) -> Error {
    load_all(plain, bytes).unwrap_err()
}

#[test]
fn each_encoding_gives_the_same_values_lines_and_columns() {
    let wide = declaring("UTF-16", "é東🦀");
    let marked = format!("\u{feff}{wide}");
    let files = [
        ("é東🦀", declaring("utf-8", "é東🦀").into_bytes()),
        ("é東🦀", format!("\u{feff}{}", declaring("UTF-8", "é東🦀")).into_bytes()),
        ("é東🦀", utf16(&marked, u16::to_le_bytes)),
        ("é東🦀", utf16(&marked, u16::to_be_bytes)),
        ("é東🦀", utf16(&wide, u16::to_le_bytes)),
        ("é東🦀", utf16(&wide, u16::to_be_bytes)),
        ("é€", WINDOWS_1252.encode(&declaring("windows-1252", "é€")).0.into_owned()),
        ("é€", WINDOWS_1252.encode(&declaring("Cp1252", "é€")).0.into_owned()),
        ("é€", WINDOWS_1252.encode(&declaring("windows_1252", "é€")).0.into_owned()),
        ("é€", declaring("ISO-8859-1", "é\u{80}").chars().map(|c| c as u8).collect()),
        ("表ソ", SHIFT_JIS.encode(&declaring("Shift_JIS", "表ソ")).0.into_owned()),
        ("表ソ", ISO_2022_JP.encode(&declaring("ISO-2022-JP", "表ソ")).0.into_owned()),
        ("word", declaring("US-ASCII", "word").into_bytes()),
    ];
    for (word, bytes) in files {
        assert_eq!(read(&bytes, word), [""; 0]);
    }
}

#[test]
fn a_mark_takes_no_column() {
    let text = "\u{feff}<a/>";
    for bytes in [text.into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)] {
        assert_eq!(load_all(plain, &bytes).unwrap().value().span().position(), at(1, 2));
    }
    assert_eq!(bound::<Element>(text).span().position(), at(1, 2));
}

#[test]
fn text_is_not_decoded_again_whatever_it_declares() {
    for label in ["UTF-16", "windows-1252", "unheard-of"] {
        let loaded = Binder::default().load_str::<Element>(&declaring(label, "é")).unwrap();
        assert_eq!((&*loaded.value().text(), loaded.warnings().len()), ("é\n", 0));
    }
}

#[test]
fn bytes_win_over_a_declaration_that_plainly_lies() {
    let marked = |label| format!("\u{feff}{}", declaring(label, "é"));
    let files = [
        (declaring("utf-16", "é").into_bytes(), "`utf-16`, but it is in UTF-8"),
        (marked("windows-1252").into_bytes(), "`windows-1252`, but it is in UTF-8"),
        (utf16(&marked("UTF-8"), u16::to_le_bytes), "`UTF-8`, but it is in UTF-16"),
    ];
    for (bytes, words) in files {
        assert_eq!(read(&bytes, "é"), [format!("<input>:1:31: the file declares {words}")]);
        let strict = |parser| Binder::builder().parser(parser).deny_warnings(true).build();
        let error = load_all(strict, &bytes).unwrap_err();
        assert!(!only(&error, Kind::Encoding).is_warning());
    }
}

#[test]
fn latin_1_without_a_declaration_is_refused_at_its_byte() {
    let error = error_of(b"<a>\n caf\xe9 cr\xe8me</a>");
    assert_eq!(only(&error, Kind::Encoding).position(), at(2, 5));
    assert_says(&error, &["0xE9", "declare the encoding", "save the file as UTF-8"]);
    assert!(error.render().contains("caf\u{fffd} cr\u{fffd}me</a>"), "{error:?}");
}

#[test]
fn wrong_bytes_are_never_replaced() {
    let labelled = |label: &str, rest: &[u8]| {
        [format!("<?xml version='1.0' encoding='{label}'?>\n<a>").as_bytes(), rest].concat()
    };
    let wide = |rest: &[u8]| [&utf16("\u{feff}\n<a>", u16::to_le_bytes), rest].concat();
    for bytes in [
        labelled("UTF-8", b"\xc0\x80</a>"),
        labelled("UTF-8", b"\xed\xa0\x80</a>"),
        labelled("UTF-8", b"\xe6\x9d"),
        labelled("US-ASCII", "é</a>".as_bytes()),
        labelled("Shift_JIS", b"\x81 </a>"),
        wide(b"\x00\xd8<\0/\0a\0>\0"),
        wide(b"<"),
    ] {
        assert_eq!(only(&error_of(&bytes), Kind::Encoding).position(), at(2, 4));
    }
    assert_eq!(only(&error_of(b"<a/>\n\xff"), Kind::Encoding).position(), at(2, 1));
}

#[test]
fn the_first_of_two_errors_is_reported() {
    assert_eq!(only(&error_of(b"<a>\x01\xff</a>"), Kind::Syntax).position(), at(1, 4));
    assert_eq!(only(&error_of(b"<a>\xff\x01</a>"), Kind::Encoding).position(), at(1, 4));
    assert_eq!(only(&error_of(b"<a></b>\xff"), Kind::Syntax).position(), at(1, 6));
}

#[test]
fn an_unknown_encoding_is_refused_by_name() {
    let error = error_of(declaring("cp437", "word").as_bytes());
    assert_eq!(only(&error, Kind::Encoding).position(), at(1, 31));
    assert_says(&error, &["`cp437` is not supported"]);
}

#[test]
fn what_is_no_xml_is_named() {
    for (bytes, cause) in [
        (&b""[..], "empty"),
        (b"\xef\xbb\xbf", "empty"),
        (b"\n<!-- later -->\n", "no root element"),
        (b" {\"a\": 1}", "JSON"),
        (b"\x1f\x8b\x08\x00", "gzip"),
        (b"PK\x03\x04\x14", "zip"),
        (b"bplist00\xd1", "binary property list"),
        (b"\xff\xfe\0\0<\0\0\0", "UTF-32"),
    ] {
        assert_says(&error_of(bytes), &[cause]);
    }
}

#[test]
fn habits_from_html_get_their_xml_spelling() {
    assert_says(&refused::<Element>("<n>a^&nbsp;b</n>", &[Kind::Syntax]), &["`&#160;`"]);
    assert_says(&refused::<Element>("<n>R ^& D</n>", &[Kind::Syntax]), &["`&amp;`"]);
}

#[test]
fn the_declaration_must_come_first() {
    let error = refused::<Element>("\n^<?xml version='1.0'?><a/>", &[Kind::Syntax]);
    assert_says(&error, &["must come first"]);
}

#[test]
fn a_later_version_of_xml_is_read_as_the_first() {
    assert_eq!(tree("<?xml version=\"1.1\"?><ok>\u{85}</ok>").text(), "\u{85}");
}

#[test]
fn utf_8_under_a_legacy_label_is_an_error_that_names_the_cause() {
    for (label, word, column) in [
        ("ISO-8859-1", "Müller", 8),
        ("windows-1251", "Olá", 9),
        ("GBK", "Müller", 8),
        ("Shift_JIS", "Müller", 8),
        ("GBK", "中文", 7),
        ("EUC-KR", "éééééééé", 7),
    ] {
        let xml = declaring(label, word);
        let error = error_of(xml.as_bytes());
        let wanted =
            format!("<input>:2:{column}: the file declares {label}, but its bytes look like UTF-8");
        assert_eq!(only(&error, Kind::Encoding).to_string(), wanted);
        assert_says(&error, &["Defect::WrongEncoding", "`encoding`"]);
        assert!(xmlbind::Document::from_bytes(xml.as_bytes()).is_err());
        assert!(Binder::default().scan(xml.as_bytes(), |_| {}).is_err());

        let tolerant =
            |parser| Binder::builder().parser(parser).tolerate(Defect::WrongEncoding).build();
        let loaded = load_all(tolerant, xml.as_bytes()).unwrap();
        assert_eq!(loaded.value().attribute("k").unwrap().value(), word);
        assert_eq!(loaded.warnings().iter().map(ToString::to_string).collect::<Vec<_>>(), [wanted]);
        let mut roots = tolerant(Parser::Auto).stream::<Element>(Pieces(xml.as_bytes(), 1), "");
        assert_eq!(roots.next().unwrap().unwrap(), *loaded.value());
        let document = tolerant(Parser::Auto).from_bytes(xml.as_bytes()).unwrap();
        assert_eq!(
            (document.root(), document.load::<Element>().unwrap().warnings().len()),
            (loaded.value(), 1)
        );

        let settled = |parser| Binder::builder().parser(parser).encoding("utf-8").build();
        assert_eq!(load_all(settled, xml.as_bytes()).unwrap().value(), loaded.value());
    }
}

#[test]
fn a_name_that_the_wrong_label_breaks_has_its_cause_reported_too() {
    let error =
        xmlbind::from_slice::<Element>(&holding("ISO-8859-1", "<Müller/>".as_bytes())).unwrap_err();
    assert!(error.diagnostics().iter().any(|it| it.kind() == Kind::Encoding), "{error:?}");
}

#[test]
fn text_that_is_utf_8_only_by_chance_or_in_part_is_read_as_declared() {
    let latin = holding("ISO-8859-1", b"\xC3\xA9 <b/> caf\xE9");
    let chinese = holding("GBK", &encoding_rs::GBK.encode("学习").0);
    assert!(str::from_utf8(&chinese).is_ok());
    for (bytes, text) in [(latin, "Ã©  café"), (chinese, "学习")] {
        assert_eq!(load_all(plain, &bytes).unwrap().value().text(), text);
        let tolerant = |parser| Binder::builder().parser(parser).tolerate_all().build();
        assert_eq!(load_all(tolerant, &bytes).unwrap().value().text(), text);
    }
}

#[test]
fn a_legacy_file_with_some_bytes_like_utf_8_gets_no_warning() {
    for word in ["é Ã©", "Ã© é", "Ã"] {
        let bytes = WINDOWS_1252.encode(&declaring("ISO-8859-1", word)).0.into_owned();
        assert_eq!(read(&bytes, word), [""; 0]);
    }
}

#[test]
fn a_stream_refuses_utf_8_under_a_legacy_label_wherever_it_begins() {
    xmlbind::bind! { <i => Item(text number: u8)> }
    let items = "<i>1</i>\n".repeat(5000);
    let gap = " ".repeat(70_000);
    let rests = [
        "<i><!--á-->1</i><i><!--á-->1</i></a>".to_owned(),
        "<i>á</i><i>1</i></a>".to_owned(),
        format!("<!--á-->{gap}<i>1</i></a>"),
        format!("<b>á</b>{gap}{items}</a>"),
        "</a><!--á-->".to_owned(),
    ];
    for rest in rests {
        let xml = format!("<?xml version='1.0' encoding='latin1'?><a>{items}{rest}");
        let wanted = at(5001, rest.find('á').unwrap() + 1);
        let place = |error: Error| {
            let found = error.diagnostics().iter().find(|it| it.kind() == Kind::Encoding);
            found.and_then(xmlbind::Diagnostic::position)
        };
        for (parser, size) in [(Parser::Auto, 7), (Parser::Auto, 1 << 20), (Parser::XmlRs, 97)] {
            let mut stream = plain(parser).stream::<Item>(Pieces(xml.as_bytes(), size), "a");
            let error = stream.find_map(Result::err).unwrap();
            assert_eq!(place(error), wanted, "{parser:?} in pieces of {size} on {rest:.20}");
        }
        assert_eq!(place(xmlbind::from_slice::<Element>(xml.as_bytes()).unwrap_err()), wanted);
    }
}

/// A document in the encoding `label` whose text is `bytes`.
fn holding(label: &str, bytes: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{label}'?><a>").as_bytes(), bytes, b"</a>"].concat()
}

#[test]
fn parts_of_iso_8859_are_read_as_their_windows_code_pages() {
    for (label, text) in [
        ("ISO-8859-1", "€ð“"),
        ("latin-1", "€ð“"),
        ("ISO-8859-9", "€ğ“"),
        ("iso_8859_9", "€ğ“"),
        ("TIS-620", "€๐“"),
        ("windows-1254", "€ğ“"),
    ] {
        let loaded = load_all(plain, &holding(label, b"\x80\xF0\x93")).unwrap();
        assert_eq!(loaded.value().text(), text, "{label}");
    }
}

#[test]
fn ascii_is_read_as_windows_1252_unless_it_is_utf_8() {
    for label in ["us_ascii", "US-ASCII", "ascii"] {
        assert_eq!(load_all(plain, &holding(label, b"\xE9")).unwrap().value().text(), "é");
        only(&error_of(&holding(label, "é".as_bytes())), Kind::Encoding);
    }
}

#[test]
fn the_byte_order_of_the_bytes_wins_with_a_warning() {
    let marked = |label| format!("\u{feff}{}", declaring(label, "é"));
    assert_eq!(
        read(&utf16(&marked("UTF-16BE"), u16::to_le_bytes), "é"),
        ["<input>:1:31: the file declares `UTF-16BE`, but it is in UTF-16LE"]
    );
    assert_eq!(read(&utf16(&declaring("utf_16le", "é"), u16::to_be_bytes), "é").len(), 1);
    assert_eq!(read(&utf16(&marked("UTF-16LE"), u16::to_le_bytes), "é"), [""; 0]);
    assert_eq!(read(&utf16(&marked("UTF-16BE"), u16::to_be_bytes), "é"), [""; 0]);
}

#[test]
fn only_the_low_control_characters_are_refused() {
    assert_eq!(tree("<a>\u{7f}\u{80}&#x9F;</a>").text(), "\u{7f}\u{80}\u{9f}");
    assert!(only(&error_of(b"<a>x\x07</a>"), Kind::Syntax).help()[0].contains("changes the data"));
}
