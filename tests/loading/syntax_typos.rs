//! Values that count as absent, names that are skipped, and one `xmlns` that is wrong.

use xmlbind::{Binder, Kind, Parser, bind};

use crate::support::binding::{load, load_with};
use crate::support::loading::{only, padded, places};

bind! {
    #![derive(Debug, PartialEq)]

    <enclosure => Enclosure(attribute url: String, #[xml(invalid = warn)] attribute length: Option<u64>)>

    #[xml(invalid = warn)]
    <track => Track(
        attribute number: u8,
        attribute volume: u8 = 5,
        optional year: Option<u16>,
        optional rating: Option<Rating>,
        multiple plays: Vec<u32>,
    )>
    <rating => Rating(#[xml(invalid = warn)] text stars: Option<u8>)>
}

#[derive(Debug, PartialEq, xmlbind::Bind)]
#[xml(name = "disc")]
struct Disc {
    #[xml(invalid = warn, default = 1)]
    sides: u8,
}

#[test]
fn an_invalid_value_counts_as_absent() {
    let loaded = load::<Enclosure>(r#"<enclosure url="a.mp3" length="none"/>"#).unwrap();
    assert_eq!(loaded.value().length(), None);
    assert_eq!(places(loaded.warnings()), ["1:32"]);
    assert_eq!(loaded.warnings()[0].kind(), Kind::InvalidValue);

    let xml = "<track number='1' volume='loud'><year>old</year><rating>*</rating></track>";
    let loaded = load::<Track>(&padded(xml)).unwrap();
    assert_eq!(places(loaded.warnings()), ["1:27", "1:39", "1:57"]);
    assert_eq!(loaded.value(), &Track::new(1, 5, None, Some(Rating::new(None)), Vec::new()));
    assert_eq!(load::<Disc>("<disc><sides>two</sides></disc>").unwrap().value().sides, 1);
}

#[test]
fn a_value_that_cannot_be_absent_stays_an_error() {
    for xml in ["<track number='one'/>", "<track number='1'><plays>x</plays></track>"] {
        only(&load::<Track>(xml).unwrap_err(), Kind::InvalidValue);
    }
    let denying = |parser| Binder::builder().parser(parser).deny_warnings(true).build();
    let error = load_with::<Enclosure>(denying, "<enclosure url='' length='x'/>").unwrap_err();
    only(&error, Kind::InvalidValue);
}

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(unknown_elements = skip, unknown_attributes = skip, unknown_text = skip)]

    <export => Export(multiple record: Vec<Row>, optional note: Option<String>)>
    <row => Row(attribute title: Option<String>, optional price: Option<u8>)>
}

fn reporting(parser: Parser) -> Binder {
    Binder::builder().parser(parser).report_skipped(true).build()
}

#[test]
fn the_first_of_each_skipped_name_is_reported_with_the_nearest() {
    let xml = padded(
        "<export>\n<record/><record/> text\n<row titel='a'><prise/><record/></row>\n<row titel='b'><prise/></row>\n<note lang='en'/></export>",
    );
    let loaded = load_with::<Export>(reporting, &xml).unwrap();
    let silent = load::<Export>(&xml).unwrap();
    assert_eq!((loaded.value(), silent.warnings().len()), (silent.value(), 0));
    assert_eq!(places(loaded.warnings()), ["2:2", "3:6", "3:17", "3:25", "5:7"]);
    let warnings = loaded.warnings();
    assert_eq!(warnings[0].message(), "skipped: unexpected element <record> in <export>");
    assert_eq!(warnings[0].help(), ["the parameter `record` reads <row>, not <record>"]);
    assert_eq!(warnings[1].help(), ["did you mean `title`?"]);
    assert_eq!(warnings[2].help()[0], "did you mean <price>?");
}

#[test]
fn a_stream_reports_a_skipped_name_once() {
    let xml = "<all><row a=''/><row a=''/><row a='' b=''/></all>";
    let mut rows = reporting(Parser::Auto).stream::<Row>(xml.as_bytes(), "all");
    let mut counts = vec![];
    while let Some(row) = rows.next() {
        counts.push(row.map(|_| rows.warnings().len()).unwrap());
    }
    assert_eq!(counts, [1, 0, 1]);
}

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(prefix(dc = "urn:dc"))]

    <shelf => Shelf(multiple books: Vec<Book>, multiple discs: Vec<Album>)>
    <book => Book(attribute id: Option<u8> as "dc:id", required title: String as "dc:title")>
    #[xml(unknown_elements = skip)]
    <album => Album(required title: String as "dc:title")>
}

#[test]
fn one_wrong_xmlns_is_one_error() {
    for item in ["<book><dc:title/></book>", "<album><dc:title/></album>"] {
        let xml = format!("<shelf xmlns:dc='urn:cd'>{}</shelf>", item.repeat(200));
        let error = load::<Shelf>(&xml).unwrap_err();
        let [only] = error.diagnostics() else { panic!("{error:?}") };
        assert!(only.help().last().unwrap().starts_with("the same `xmlns`"), "{error:?}");
    }
    let book = "<book x:id='1'><dc:title xmlns:dc='urn:dc'/></book>";
    let error =
        load::<Shelf>(&format!("<shelf xmlns:x='urn:cd'>{book}{book}</shelf>")).unwrap_err();
    assert_eq!(error.diagnostics().len(), 1);
}

#[test]
fn two_wrong_declarations_or_prefixes_are_two_errors() {
    for book in ["<book xmlns:dc='urn:cd'><dc:title/></book>", "<book><x:title/></book>"] {
        let xml = format!("<shelf xmlns:dc='urn:dc' xmlns:x='urn:x'>{book}{book}</shelf>");
        assert_eq!(load::<Shelf>(&xml).unwrap_err().diagnostics().len(), 2, "{book}");
    }
}
