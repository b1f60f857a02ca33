use xmlbind::Kind::{InvalidValue, MissingAttribute, MissingElement, UnexpectedElement};
use xmlbind::Kind::{UnexpectedText, UnknownAttribute};
use xmlbind::{Element, bind};

use crate::support::binding::{assert_says, bound, refused};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(unknown_attributes = error)]

    choice Leg { Walk as "walk", Ride as "ride" }
    <route => Route(multiple legs: Vec<Leg>)>
    choice Food { Soup as "soup", Pie as "pie" }
    choice Drink { Tea as "tea", Milk as "milk" }
    <meal => Meal(required food: Food, required drink: Drink)>
    <book => Book(attribute pages: u16)>
    choice Item { Book(Book), Note(String) as "note" | "memo", Gap as "gap" }
    choice Thing { Item(Item), Leg(Leg) }
    <bag => Bag(multiple things: Vec<Thing>)>
    choice Sum { Number(i32) as "n", Negated(Box<Negated>) }
    <neg => Negated(required of: Sum)>

    <_ => Disc(attribute r: u8)>
    <_ => Square(required side: u8)>
    choice Shape by "kind" { Disc(Disc) as "disc", Square(Square) as "square", Dot as "dot" }
    <canvas => Canvas(multiple shapes: Vec<Shape> as "shape")>
    #[xml(prefix(s = "urn:shapes"))]
    choice Typed by "xsi:type" { Disc(Disc) as "s:Disc", Square(Square) as "Square" }
    <canvas => TypedCanvas(required shape: Typed)>

    choice Inline { text Words(String), Em(String) as "em" }
    <p => Paragraph(multiple parts: Vec<Inline>)>
    <p => Headed(required head: String, multiple parts: Vec<Inline>)>
    <p => Filled(multiple(1..) parts: Vec<Inline>)>

    choice Entry { Book(Book), Other(Element) }
    <shelf => Shelf(multiple entries: Vec<Entry>)>
    <* => Property(name key: String, text value: String)>
    #[xml(order = any)]
    <settings => Settings(optional title: Option<String>, multiple properties: Vec<Property>)>
    <plugin => Plugin(required id: u8, optional config: Option<Element> as "config", multiple rest: Vec<Element>)>
}

const XSI: &str = r#"xmlns:i="http://www.w3.org/2001/XMLSchema-instance""#;

#[test]
fn a_list_of_a_choice_keeps_document_order() {
    let route: Route = bound("<route><walk/><ride/><walk/></route>");
    assert_eq!(route.legs(), [Leg::Walk, Leg::Ride, Leg::Walk]);
}

#[test]
fn two_choices_take_one_value_each() {
    assert_eq!(bound::<Meal>("<meal><soup/><tea/></meal>"), Meal::new(Food::Soup, Drink::Tea));
    refused::<Meal>("<meal><soup/><^pie/><tea/></meal>", &[UnexpectedElement]);
    let error = refused::<Meal>("<meal><soup/></^meal>", &[MissingElement]);
    assert_says(&error, &["<tea> or <milk>"]);
}

#[test]
fn a_choice_may_be_the_root() {
    assert_eq!(bound::<Item>(r#"<book pages="3"/>"#), Item::Book(Book::new(3)));
    assert_eq!(bound::<Item>("<memo>hi</memo>"), Item::Note("hi".into()));
    assert_says(&refused::<Item>("<^film/>", &[UnexpectedElement]), &["<book>, <note> or <gap>"]);
}

#[test]
fn a_unit_variant_holds_nothing() {
    assert_eq!(bound::<Item>("<gap> </gap>"), Item::Gap);
    refused::<Item>(
        "<gap ^size='1'>^wide<^b/></gap>",
        &[UnknownAttribute, UnexpectedText, UnexpectedElement],
    );
}

#[test]
fn choices_nest_and_recur() {
    let bag: Bag = bound("<bag><ride/><gap/></bag>");
    assert_eq!(bag.things(), [Thing::Leg(Leg::Ride), Thing::Item(Item::Gap)]);
    let negated = |sum| Sum::Negated(Box::new(Negated::new(sum)));
    assert_eq!(bound::<Sum>("<neg><neg><n>4</n></neg></neg>"), negated(negated(Sum::Number(4))));
}

#[test]
fn an_attribute_chooses_wherever_it_stands() {
    assert_eq!(bound::<Shape>(r#"<shape r="2" kind="disc"/>"#), Shape::Disc(Disc::new(2)));
    let canvas: Canvas = bound(
        r#"<canvas><shape kind=" square "><side>3</side></shape><shape kind="dot"/></canvas>"#,
    );
    assert_eq!(canvas.shapes(), [Shape::Square(Square::new(3)), Shape::Dot]);
}

#[test]
fn a_choosing_attribute_that_is_wrong_is_one_error() {
    let error = refused::<Shape>(r#"<shape r="2" kind="^disk"/>"#, &[InvalidValue]);
    assert_says(&error, &["did you mean `disc`?", "`square`", "`dot`"]);
    refused::<Shape>(r#"<^shape r="2"/>"#, &[MissingAttribute]);
    refused::<Shape>(r#"<shape r="2" ^knid="disc"/>"#, &[UnknownAttribute]);
}

#[test]
fn xsi_type_is_a_qualified_name_resolved_in_scope() {
    let xml =
        format!(r#"<canvas {XSI} xmlns:g="urn:shapes"><shape i:type="g:Disc" r="2"/></canvas>"#);
    assert_eq!(bound::<TypedCanvas>(&xml).shape(), &Typed::Disc(Disc::new(2)));
    let xml = format!(r#"<canvas {XSI}><shape i:type="Square"><side>3</side></shape></canvas>"#);
    assert_eq!(bound::<TypedCanvas>(&xml).shape(), &Typed::Square(Square::new(3)));
    let xml = format!(r#"<shape {XSI} xmlns="urn:shapes" i:type="Disc" r="2"/>"#);
    assert_eq!(bound::<Typed>(&xml), Typed::Disc(Disc::new(2)));
}

#[test]
fn xsi_type_matches_by_namespace_and_never_by_prefix() {
    let xml = format!(r#"<shape {XSI} xmlns:s="urn:other" i:type="^s:Disc" r="2"/>"#);
    assert_says(&refused::<Typed>(&xml, &[InvalidValue]), &["urn:other", "urn:shapes"]);
    let xml = format!(r#"<shape {XSI} i:type="^s:Disc" r="2"/>"#);
    assert_says(&refused::<Typed>(&xml, &[InvalidValue]), &["`s` is not declared"]);
}

#[test]
fn mixed_content_keeps_every_run_of_text() {
    let words = |text: &str| Inline::Words(text.into());
    let em = |text: &str| Inline::Em(text.into());
    let paragraph: Paragraph = bound("<p>go <em>now</em> <em>or</em> never</p>");
    assert_eq!(paragraph.parts(), [words("go "), em("now"), words(" "), em("or"), words(" never")]);
    let paragraph: Paragraph = bound("<p>a<!--c-->&amp;<![CDATA[b]]><em/></p>");
    assert_eq!(paragraph.parts(), [words("a&b"), em("")]);
    assert_eq!(bound::<Paragraph>("<p></p>").parts(), []);
}

#[test]
fn mixed_content_may_follow_other_children() {
    let paragraph: Headed = bound("<p>\n <head>H</head>go</p>");
    assert_eq!(paragraph, Headed::new("H".into(), vec![Inline::Words("go".into())]));
    refused::<Headed>("<p>^go <em>now</em> on</p>", &[UnexpectedText]);
    refused::<Headed>("<p><^haed>H</haed>go <em>now</em> on</p>", &[UnexpectedElement]);
}

#[test]
fn text_counts_as_an_item_of_mixed_content_after_an_error_too() {
    refused::<Filled>("<p><^Em/><^b/>go</p>", &[UnexpectedElement, UnexpectedElement]);
    refused::<Filled>("<^p/>", &[MissingElement]);
}

#[test]
fn a_variant_that_holds_an_element_takes_everything_else() {
    let shelf: Shelf =
        bound(r#"<shelf><x:book xmlns:x="urn:x"><a/></x:book><book pages="3"/></shelf>"#);
    let [Entry::Other(other), Entry::Book(book)] = shelf.entries() else { panic!("{shelf:?}") };
    assert_eq!((other.namespace(), other.children().count(), book.pages()), (Some("urn:x"), 1, 3));
    refused::<Shelf>("<shelf><^book/></shelf>", &[MissingAttribute]);
}

#[test]
fn a_wildcard_takes_what_no_named_parameter_takes() {
    let settings: Settings = bound(
        r#"<settings><a>1</a><title>T</title><x:title xmlns:x="urn:x">2</x:title></settings>"#,
    );
    let properties =
        vec![Property::new("a".into(), "1".into()), Property::new("title".into(), "2".into())];
    assert_eq!(settings, Settings::new(Some("T".into()), properties));
    refused::<Settings>("<settings><title/><^title/></settings>", &[UnexpectedElement]);
}

#[test]
fn an_element_holds_a_free_form_part_that_can_be_bound_later() {
    let plugin: Plugin = bound(
        r#"<plugin><id>1</id><config><a/></config><book pages="3"/><book pages="x"/></plugin>"#,
    );
    assert_eq!(plugin.config().map(Element::name), Some("config"));
    assert_eq!(plugin.rest()[0].bind::<Book>().unwrap(), Book::new(3));
    let error = plugin.rest()[1].bind::<Book>().unwrap_err();
    assert_eq!(error.diagnostics()[0].position().map(|at| at.column), Some(70));
}

#[test]
fn a_misspelt_child_before_a_wildcard_is_one_error() {
    let error = refused::<Plugin>("<plugin><^Id>1</Id><x/></plugin>", &[UnexpectedElement]);
    assert_says(&error, &["did you mean <id>?"]);
}
