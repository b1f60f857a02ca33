//! Each model twice: as a declaration, and as a grammar.

use xmlbind::bind;

use super::grammar::Rule::{AnyOrder, OneOf};
use super::grammar::{
    Attribute, MANY, Rule, element, empty, number, optional, repeat, sequence, typed,
};

pub fn catalog() -> Rule {
    let text = |name| Attribute { takes_any_text: true, ..typed(name, "text") };
    let rating = Attribute { is_required: false, ..typed("rating", "adult") };
    let children = sequence([
        empty("director", &[text("name")]),
        optional(empty("release", &[typed("year", "1979")])),
        optional(empty("run", &[typed("from", "1"), typed("to", "2")])),
        repeat(0, 3, empty("cast", &[])),
    ]);
    let movie = element("movie", &[typed("id", "1"), text("title"), rating], children);
    element("catalog", &[], repeat(1, MANY, movie))
}

bind! {
    #![derive(Debug, PartialEq)]

    group Entry(required at: u8, required val: u8)
    group Size(attribute depth: u8, required width: u8, optional height: Option<u8>)
    #[xml(order = any)]
    pub <desk => Desk(
        required lamp: u8,
        optional phone: Option<u8>,
        multiple(2..=3) drawer: Vec<u8>,
        multiple pencil: Vec<u8>,
        required size: Size,
        multiple entries: Vec<Entry>,
    )>
}

fn entry() -> Rule {
    sequence([number("at"), number("val")])
}

pub fn any_order() -> Rule {
    let children = vec![
        number("lamp"),
        optional(number("phone")),
        repeat(2, 3, number("drawer")),
        repeat(0, MANY, number("pencil")),
        number("width"),
        optional(number("height")),
        repeat(0, MANY, entry()),
    ];
    element("desk", &[typed("depth", "1")], AnyOrder(children))
}

bind! {
    #![derive(Debug, PartialEq)]

    pub <build => Build(
        required folder: u8 in "output",
        optional name: Option<u8> in "output",
        multiple(1..) source: Vec<u8> in "sources",
        multiple plugin: Vec<u8> in "tools/plugins",
        multiple script: [u8; 2] in "tools/scripts",
        multiple entries: Vec<Entry> in "log",
    )>
}

pub fn wrappers() -> Rule {
    let tools = sequence([
        optional(element("plugins", &[], repeat(0, MANY, number("plugin")))),
        element("scripts", &[], repeat(2, 2, number("script"))),
    ]);
    let children = sequence([
        element("output", &[], sequence([number("folder"), optional(number("name"))])),
        element("sources", &[], repeat(1, MANY, number("source"))),
        element("tools", &[], tools),
        optional(element("log", &[], repeat(0, MANY, entry()))),
    ]);
    element("build", &[], children)
}

bind! {
    #![derive(Debug, PartialEq)]

    choice Payment { Cash as "cash", Card(u8) as "card" }
    choice Ware { Book(u8) as "book", Film(u8) as "film", Gap as "gap" }
    choice Delivery { Post as "post", Pickup as "pickup" }
    <_ => Carton(attribute weight: u8)>
    choice Packing by "kind" { Carton(Carton) as "carton", Loose as "loose" }
    pub <order => Order(
        required payment: Payment,
        multiple(1..=4) wares: Vec<Ware>,
        optional delivery: Option<Delivery>,
        required packing: Packing,
    )>
}

pub fn choices() -> Rule {
    let kind = |value| typed("kind", value);
    let children = sequence([
        OneOf(vec![empty("cash", &[]), number("card")]),
        repeat(1, 4, OneOf(vec![number("book"), number("film"), empty("gap", &[])])),
        optional(OneOf(vec![empty("post", &[]), empty("pickup", &[])])),
        OneOf(vec![
            empty("packing", &[typed("weight", "1"), kind("carton")]),
            empty("packing", &[kind("loose")]),
        ]),
    ]);
    element("order", &[], children)
}

bind! {
    #![derive(Debug, PartialEq)]

    pub <trip => Trip(
        required from: u8 as "stop",
        required pause: u8,
        required to: u8 as "stop",
        required out: u8 as "fare",
        optional tip: Option<u8>,
        required back: u8 as "fare",
        required note: u8,
        optional second_note: Option<u8> as "note",
    )>
}

pub fn one_name_twice() -> Rule {
    let stops = sequence([number("stop"), number("pause"), number("stop")]);
    let fares = sequence([number("fare"), optional(number("tip")), number("fare")]);
    element("trip", &[], sequence([stops, fares, repeat(1, 2, number("note"))]))
}

bind! {
    #![derive(Debug, PartialEq)]

    group Address(required street: u8, optional floor: Option<u8>, required city: u8, required country: u8)
    pub <letter => Letter(
        required size: Size,
        optional address: Option<Address>,
        required entry: Entry,
        optional stamp: Option<u8>,
    )>
}

pub fn flattened_groups() -> Rule {
    let size = sequence([number("width"), optional(number("height"))]);
    let address =
        sequence([number("street"), optional(number("floor")), number("city"), number("country")]);
    let children = sequence([size, optional(address), entry(), optional(number("stamp"))]);
    element("letter", &[typed("depth", "1")], children)
}

bind! {
    #![derive(Debug, PartialEq)]

    group Term(required word: u8, optional sound: Option<u8>, optional sense: Option<u8>)
    pub <journal => Journal(
        required title: u8,
        multiple(1..=3) entries: Vec<Entry>,
        multiple addresses: Vec<Address>,
        multiple terms: Vec<Term>,
        required end: u8,
    )>
}

pub fn repeated_groups() -> Rule {
    let address =
        sequence([number("street"), optional(number("floor")), number("city"), number("country")]);
    let term = sequence([number("word"), optional(number("sound")), optional(number("sense"))]);
    let runs = sequence([repeat(1, 3, entry()), repeat(0, MANY, address), repeat(0, MANY, term)]);
    element("journal", &[], sequence([number("title"), runs, number("end")]))
}

bind! {
    #![derive(Debug, PartialEq)]

    group Section(
        optional label: Option<u8>,
        required heading: u8,
        multiple entries: Vec<Entry>,
        multiple(1..=2) wares: Vec<Ware>,
    )
    pub <book => Book(multiple sections: Vec<Section>)>
}

pub fn nested_groups() -> Rule {
    let wares = repeat(1, 2, OneOf(vec![number("book"), number("film"), empty("gap", &[])]));
    let section =
        sequence([optional(number("label")), number("heading"), repeat(0, MANY, entry()), wares]);
    element("book", &[], repeat(0, MANY, section))
}
