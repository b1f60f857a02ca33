use xmlbind::Kind::{InvalidValue, MissingAttribute, MissingElement, UnexpectedElement};
use xmlbind::bind;

use crate::support::binding::{assert_says, bound, refused};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(unknown_attributes = error)]

    group Entry(required at: u8, required val: String)
    <log => Log(multiple entries: Vec<Entry>)>
    <log => ShortLog(multiple(1..=2) entries: Vec<Entry>, optional end: Option<u8>)>
    <event => Event(required id: u8, required entry: Entry, optional note: Option<String>)>
    <event => MaybeEvent(optional entry: Option<Entry>, required id: u8)>
    #[xml(order = any)]
    <event => LooseEvent(required id: u8, required entry: Entry)>
    #[xml(order = any)]
    <log => LooseLog(optional id: Option<u8>, multiple entries: Vec<Entry>)>
    <event => Named(required entry: Entry as "entry")>

    group Size(attribute w: u8, attribute h: u8)
    <tile => Tile(attribute id: String, required size: Size)>
    <tile => MaybeTile(optional size: Option<Size>)>
    group Caption(attribute lang: String, required words: String)
    <tile => Captioned(optional caption: Option<Caption>)>

    group Section(required title: String, multiple entries: Vec<Entry>)
    <book => Book(multiple sections: Vec<Section>)>
    group Placed(required size: Size, required entry: Entry)
    <mark => Mark(required placed: Placed)>

    #[xml(order = any)]
    group Point(required x: u8, required y: u8)
    <path => Path(multiple points: Vec<Point>)>
    group Term(optional lead: Option<u8>, required word: String, multiple note: Vec<u8>)
    <terms => Terms(multiple terms: Vec<Term>)>
}

fn entry(at: u8, val: &str) -> Entry {
    Entry::new(at, val.into())
}

#[test]
fn a_list_of_a_group_repeats_it() {
    let log: Log = bound("<log><at>1</at><val>a</val><at>2</at><val>b</val></log>");
    assert_eq!(log.entries(), [entry(1, "a"), entry(2, "b")]);
    assert_eq!(bound::<Log>("<log/>").entries(), []);
}

#[test]
fn each_run_must_be_whole() {
    let error = refused::<Log>("<log><at>1</at><val>a</val><at>2</at></^log>", &[MissingElement]);
    assert_says(&error, &["<val>"]);
    refused::<Log>("<log><at>1</at><^at>2</at><val>b</val></log>", &[MissingElement]);
    refused::<Log>("<log><^val>a</val><at>2</at><val>b</val></log>", &[MissingElement]);
}

#[test]
fn bounds_count_runs() {
    let run = "<at>1</at><val/>";
    assert_eq!(bound::<ShortLog>(&format!("<log>{run}{run}</log>")).entries().len(), 2);
    refused::<ShortLog>("<log><^end>0</end></log>", &[MissingElement]);
    let xml = format!("<log>{run}{run}<^at>1</at><val/>{run}<end>0</end></log>");
    assert_says(&refused::<ShortLog>(&xml, &[UnexpectedElement]), &["at most 2"]);
}

#[test]
fn a_required_group_is_flattened_into_its_parent() {
    let event: Event = bound("<event><id>7</id><at>1</at><val>a</val><note>n</note></event>");
    assert_eq!(event, Event::new(7, entry(1, "a"), Some("n".into())));
    refused::<Event>("<event><id>7</id><at>1</at><^note/></event>", &[MissingElement]);
}

#[test]
fn an_optional_group_is_whole_or_absent() {
    assert_eq!(bound::<MaybeEvent>("<event><id>7</id></event>").entry(), None);
    let event: MaybeEvent = bound("<event><at>1</at><val>a</val><id>7</id></event>");
    assert_eq!(event.entry(), Some(&entry(1, "a")));
    refused::<MaybeEvent>("<event><at>1</at><^id>7</id></event>", &[MissingElement]);
    refused::<MaybeEvent>("<event><^val/><id>7</id></event>", &[MissingElement]);
}

#[test]
fn a_flattened_group_shares_the_free_order_of_its_parent() {
    let event: LooseEvent = bound("<event><val>a</val><id>7</id><at>1</at></event>");
    assert_eq!(event, LooseEvent::new(7, entry(1, "a")));
}

#[test]
fn runs_may_lie_apart_in_a_parent_of_any_order() {
    let log: LooseLog = bound("<log><at>1</at><val>a</val><id>7</id><at>2</at><val>b</val></log>");
    assert_eq!(log, LooseLog::new(Some(7), vec![entry(1, "a"), entry(2, "b")]));
}

#[test]
fn a_group_may_have_a_free_order_of_its_own() {
    let path: Path = bound("<path><x>1</x><y>2</y><y>4</y><x>3</x></path>");
    assert_eq!(path.points(), [Point::new(1, 2), Point::new(3, 4)]);
}

#[test]
fn a_group_that_is_given_a_name_has_an_element() {
    let event: Named = bound("<event><entry><at>1</at><val>a</val></entry></event>");
    assert_eq!(event.entry(), &entry(1, "a"));
}

#[test]
fn a_group_takes_attributes_of_its_parent() {
    assert_eq!(
        bound::<Tile>(r#"<tile id="t" w="3" h="4"/>"#),
        Tile::new("t".into(), Size::new(3, 4))
    );
    refused::<Tile>(r#"<tile id="t" w="^wide" h="4"/>"#, &[InvalidValue]);
    refused::<Tile>(r#"<^tile id="t" w="3"/>"#, &[MissingAttribute]);
}

#[test]
fn one_attribute_makes_an_optional_group_present() {
    assert_eq!(bound::<MaybeTile>("<tile/>").size(), None);
    assert_eq!(bound::<MaybeTile>(r#"<tile h="4" w="3"/>"#).size(), Some(&Size::new(3, 4)));
    refused::<MaybeTile>(r#"<^tile h="4"/>"#, &[MissingAttribute]);
}

#[test]
fn an_optional_group_needs_both_its_attributes_and_its_children() {
    let tile: Captioned = bound(r#"<tile lang="en"><words>hi</words></tile>"#);
    assert_eq!(tile.caption(), Some(&Caption::new("en".into(), "hi".into())));
    refused::<Captioned>(r#"<^tile lang="en"/>"#, &[MissingElement]);
    refused::<Captioned>("<^tile><words>hi</words></tile>", &[MissingAttribute]);
}

#[test]
fn groups_nest() {
    let book: Book = bound(
        "<book><title>A</title><at>1</at><val>a</val><at>2</at><val>b</val>\
         <title>B</title><title>C</title><at>3</at><val>c</val></book>",
    );
    let sections = [
        Section::new("A".into(), vec![entry(1, "a"), entry(2, "b")]),
        Section::new("B".into(), vec![]),
        Section::new("C".into(), vec![entry(3, "c")]),
    ];
    assert_eq!(book.sections(), sections);
    let mark: Mark = bound(r#"<mark w="3" h="4"><at>1</at><val>a</val></mark>"#);
    assert_eq!(mark.placed(), &Placed::new(Size::new(3, 4), entry(1, "a")));
}

#[test]
fn a_run_may_begin_with_an_optional_child() {
    let terms: Terms = bound(
        "<terms><word>a</word><note>1</note><lead>2</lead><word>b</word><word>c</word></terms>",
    );
    let wanted = [
        Term::new(None, "a".into(), vec![1]),
        Term::new(Some(2), "b".into(), vec![]),
        Term::new(None, "c".into(), vec![]),
    ];
    assert_eq!(terms.terms(), wanted);
}

#[test]
fn a_constructor_that_panics_leaks_no_open_group() {
    use std::sync::Arc;

    struct Bomb;

    impl Bomb {
        fn new() -> Self {
            panic!("the constructor fails")
        }
    }

    bind! {
        <r => Root(multiple pairs: Vec<Held>)>
        group Held(context token: Arc<()>, required bomb: Bomb)
        <bomb => Bomb::new()>
    }
    let token = Arc::new(());
    let binder = xmlbind::Binder::builder().context(token.clone()).build();
    let load = || binder.load_str::<Root>("<r><bomb/></r>").is_ok();
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(load)).unwrap_err();
    drop(binder);
    assert_eq!(Arc::strong_count(&token), 1);
}
