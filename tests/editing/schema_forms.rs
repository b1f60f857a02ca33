//! `update` with the forms that stand for constructs of XML Schema.

use xmlbind::{Document, Nillable, Verbatim, bind, xs};

use crate::support::editing::{assert_replaces, text, updated};

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write, builder, nil = keep, rename_all = "lowercase")]

    <tour => Tour(
        attribute seats: Seats,
        attribute code: Verbatim<u16>,
        attribute fare: xs::Decimal,
        required name: Title,
        required rebate: Percent,
        #[xml(if_empty = "1")] required days: u8,
        optional guide: Option<Nillable<String>>,
        multiple height: Vec<Nillable<u32>>,
        required price: Price,
        multiple stops: Vec<Stop>,
    )>

    enum Seats { Open, Count(u8), Until(xs::Date) }

    #[xml(white_space = collapse, length = 1..=12)]
    value Title(String)

    #[xml(range = 1..=100)]
    value Percent(u8)

    #[xml(nil = keep)]
    choice Price by "xsi:nil" { Known(Amount) as "" | "false", Nil(NoAmount) as "true" | "1" }
    <_ => Amount(attribute currency: String, text value: u32)>
    <_ => NoAmount(attribute currency: String)>

    choice Stop { City(String), group Point(Point) }
    group Point(required x: i32, required y: i32, optional label: Option<String>)
}

const TOUR: &str =
    "<tour xmlns:i='http://www.w3.org/2001/XMLSchema-instance' seats='008' code='007' fare='+9.50'>
  <name> Grand   tour </name>
  <rebate> 015 </rebate>
  <days/>
  <guide i:nil='1'/> <!-- not yet -->
  <height>010</height>
  <height i:nil='true'/>
  <price currency='EUR' i:nil='true'/>
  <x>01</x> <!-- start -->
  <y>02</y>
  <city>Oslo</city>
  <x>03</x>
  <y>04</y>
</tour>";

#[track_caller]
fn replaces(old: &str, new: &str) {
    assert_replaces::<Tour>(TOUR, old, new);
}

#[test]
fn an_equal_value_changes_nothing() {
    let respelt = TOUR.replace("008", "8").replace("   tour", " tour").replace("'1'", "'true'");
    assert_eq!(updated::<Tour>(TOUR, &respelt.replace("<days/>", "<days>1</days>")), TOUR);
}

#[test]
fn a_union_changes_its_member() {
    replaces("008", "9");
    replaces("008", "open");
    replaces("008", "2024-03-05");
}

#[test]
fn a_restricted_value_changes_alone() {
    replaces("015", "20");
    replaces("Grand   tour", "Short trip");
    replaces("+9.50", "9.75");
    replaces("<days/>", "<days>2</days>");
}

#[test]
fn a_verbatim_value_takes_a_new_spelling() {
    replaces("007", "0007");
}

#[test]
fn a_value_outside_its_facets_leaves_the_document_as_it_was() {
    let mut document = Document::parse(TOUR).unwrap();
    let tour: Tour = document.bind().unwrap();
    let error = document.update(&tour.with_rebate(Percent(0))).unwrap_err();
    assert!(error.to_string().contains("from 1 to 100"), "{error}");
    assert_eq!(text(&document), TOUR);
}

#[test]
fn nil_comes_and_goes() {
    replaces("<guide i:nil='1'/>", "<guide>Ada</guide>");
    replaces("<height i:nil='true'/>", "<height>20</height>");
    replaces("'EUR' i:nil='true'/>", "'EUR'>12</price>");
    replaces("'EUR'", "'CHF'");
    replaces("\n  <height i:nil='true'/>", "");

    let nil = updated::<Tour>(TOUR, &TOUR.replace("<height>010</height>", "<height i:nil='1'/>"));
    assert_eq!(nil, TOUR.replace("<height>010</height>", "<height i:nil='true'></height>"));
}

#[test]
fn nil_declares_its_prefix_where_there_is_none() {
    let plain = "<tour seats='1' code='1' fare='1'><name>a</name><rebate>1</rebate><days/>\
                 <guide>Ada</guide><price currency='EUR'>1</price></tour>";
    let mut document = Document::parse(plain).unwrap();
    let tour = document.bind::<Tour>().unwrap().with_guide(Some(Nillable::Nil));
    document.update(&tour).unwrap();
    let written = text(&document);
    let (head, tail) = plain.split_once("<guide>Ada</guide>").unwrap();
    assert!(written.starts_with(head) && written.ends_with(tail), "{written}");
    assert_eq!(xmlbind::from_str::<Tour>(&written).unwrap(), tour);
}

#[test]
fn a_sequence_as_a_variant_is_edited_child_by_child() {
    replaces("02", "5");
    replaces("<y>02</y>", "<y>02</y>\n  <label>pier</label>");
    replaces("<city>Oslo</city>", "<x>7</x>\n  <y>8</y>");
    replaces("<x>03</x>\n  <y>04</y>", "<city>Bern</city>");
    replaces("\n  <city>Oslo</city>", "");
    replaces("<y>04</y>", "<y>04</y>\n  <x>3</x>\n  <y>9</y>");
}

#[test]
fn an_element_that_a_value_passes_over_stays() {
    bind! {
        #![derive(Debug, Clone, PartialEq)]
        #![xml(write, builder, unknown_in_values = skip)]
        <memo => Memo(required title: String, required rank: u8)>
    }
    let mut file =
        Document::parse("<memo><title>one<new/></title><rank>1<new/></rank></memo>").unwrap();
    let memo: Memo = file.bind().unwrap();
    file.update(&memo.with_title("two".into())).unwrap();
    assert_eq!(text(&file), "<memo><title>two<new/></title><rank>1<new/></rank></memo>");
}
