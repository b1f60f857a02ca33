//! A whole report with each sort of help.

use std::time::Duration;

use xmlbind::bind;

use crate::reports;
use crate::support::catalog::{Catalog, DIRECTOR, Movie, movie};

bind! {
    #![derive(Debug, PartialEq)]

    <lamp => Lamp(attribute on: Option<bool>, attribute volts: Option<f32>, optional delay: Option<Duration>)>
    #[xml(namespace = "urn:example:shop")]
    <shop => Shop(required owner: String, multiple bag: Vec<u8> in "bags")>
    <user => User(required name: String)>
    #[xml(unknown_elements = skip)]
    <user => LaxUser(required name: String)>
    #[xml(unknown_attributes = error)]
    <pen => Pen(attribute colour: Option<String>, attribute width: Option<u8>)>
    group Entry(required key: String, required value: String)
    <dict => Dict(optional title: Option<String>, multiple entries: Vec<Entry>)>
    #[xml(order = any)]
    <dict => LooseDict(optional title: Option<String>, multiple entries: Vec<Entry>)>
    choice Payment { Cash as "cash", Card as "card" }
    <order => Order(required payment: Payment)>
    <line => Line(multiple(2..) point: Vec<u8>)>
    #[xml(prefix(s = "urn:example:shapes"))]
    choice Shape by "xsi:type" { Dot as "s:Dot", Dash as "s:Dash" }
    #[xml(prefix(app = "urn:example:app"))]
    <view => View(attribute name: String as "app:name")>
}

const RELEASE: &str = r#"<release year="1979"/>"#;
const CAST: &str = "<cast>Weaver</cast>";

reports! {
    nearest_element: Movie, UnexpectedElement, &movie(&[DIRECTOR, r#"<relase year="1979"/>"#]);
    nearest_attribute: Pen, UnknownAttribute, r#"<pen color="red"/>"#;
    nearest_value: Movie, InvalidValue, &movie(&[DIRECTOR]).replace("id=", "rating=\"adlut\" id=");
    nearest_among_skipped_elements: LaxUser, MissingElement, "<user>\n  <nmae>Ada</nmae>\n</user>";
    letter_case: Movie, UnexpectedElement, &movie(&[r#"<Director name="Ridley Scott"/>"#]);
    another_file: Catalog, UnexpectedElement, "<project/>";
    namespace_of_the_root: Shop, UnexpectedElement, r#"<shop xmlns="urn:example:store"/>"#;
    namespace_of_a_child: Shop, UnexpectedElement, "<s:shop xmlns:s=\"urn:example:shop\">\n  <owner/>\n</s:shop>";
    namespace_of_an_attribute: View, UnknownAttribute, r#"<view xmlns:app="urn:example:ap" app:name="a"/>"#;
    namespace_that_the_program_lacks: User, UnexpectedElement, r#"<user xmlns="urn:example:users"/>"#;
    namespace_of_a_type: Shape, InvalidValue,
        "<shape xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"\n       xsi:type=\"Dot\"/>";
    required_child_too_late: Movie, UnexpectedElement, &movie(&[RELEASE, DIRECTOR]);
    optional_child_too_late: Movie, UnexpectedElement, &movie(&[DIRECTOR, CAST, RELEASE]);
    order_within_a_run: Dict, UnexpectedElement, "<dict>\n  <value>1</value>\n  <key>a</key>\n</dict>";
    order_within_a_run_among_free_children: LooseDict, UnexpectedElement, "<dict>\n  <value>1</value>\n  <key>a</key>\n</dict>";
    incomplete_run: Dict, MissingElement, "<dict>\n  <key>a</key>\n  <value>1</value>\n  <key>b</key>\n</dict>";
    repeated_child: Movie, UnexpectedElement, &movie(&[DIRECTOR, RELEASE, RELEASE]);
    two_of_a_choice: Order, UnexpectedElement, "<order>\n  <cash/>\n  <card/>\n</order>";
    too_many: Movie, UnexpectedElement, &movie(&[DIRECTOR, CAST, CAST, CAST, CAST, CAST]);
    too_few: Line, MissingElement, "<line>\n  <point>1</point>\n</line>";
    forgotten_wrapper: Shop, UnexpectedElement, "<shop xmlns=\"urn:example:shop\">\n  <owner/>\n  <bag>1</bag>\n</shop>";
    attribute_written_as_a_child: Movie, UnexpectedElement, &movie(&["<director><name>Ridley Scott</name></director>"]);
    child_written_as_an_attribute: User, UnknownAttribute, r#"<user name="Ada"/>"#;
    markup_in_text: Movie, UnexpectedElement, &movie(&[DIRECTOR, "<cast>Weaver <i>as Ripley</i></cast>"]);
    invisible_text: Movie, UnexpectedText, &movie(&[DIRECTOR, "\u{a0}"]);
    range_of_a_number: Movie, InvalidValue, &movie(&[DIRECTOR, r#"<release year="70000"/>"#]);
    empty_number: Movie, InvalidValue, &movie(&[DIRECTOR, r#"<release year=""/>"#]);
    decimal_comma: Lamp, InvalidValue, r#"<lamp volts="1,5"/>"#;
    spellings_of_a_boolean: Lamp, InvalidValue, r#"<lamp on="yes"/>"#;
    spellings_of_a_duration: Lamp, InvalidValue, "<lamp><delay>90s</delay></lamp>";
}
