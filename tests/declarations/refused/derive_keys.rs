use std::collections::BTreeMap;

use xmlbind::convert::Base64;
use xmlbind::{Bind, Value};

#[derive(Bind)]
struct Keys {
    #[xml(atribute)]
    a: u8,
    #[xml(attribute, optional)]
    b: Option<u8>,
    #[xml(required, default)]
    c: u8,
    #[xml(attribute, wrapper = "w")]
    d: u8,
    #[xml(with = Base64)]
    e: Vec<u8>,
    #[xml(name)]
    f: String,
    #[xml(skip, attribute)]
    g: u8,
    #[xml(name = "a/b")]
    h: u8,
    #[xml(multiple(3..1))]
    i: Vec<u8>,
    j: BTreeMap<u8, u8>,
    #[xml(name = "p:k")]
    k: u8,
}

#[derive(Bind)]
struct Borrowed<'a> {
    text: &'a str,
}

#[derive(Bind)]
struct Tuple(#[xml(attribute)] u8);

#[derive(Bind)]
#[xml(group, name = "a")]
struct Group;

#[derive(Bind)]
#[xml(builder)]
struct Built;

#[derive(Bind)]
struct Endless {
    next: Box<Endless>,
}

#[derive(Bind)]
#[xml(name = "a")]
enum Named {
    A,
}

#[derive(Bind)]
enum Variants {
    #[xml(text)]
    A,
    #[xml(skip)]
    B,
    C {
        #[xml(text)]
        one: u8,
        #[xml(text)]
        two: u8,
    },
}

#[derive(Bind)]
enum Empty {}

#[derive(Bind)]
union Union {
    a: u8,
}

#[derive(Value)]
struct Two(u8, u8);

#[derive(Value)]
enum Words {
    Early(String),
    Fields { a: u8 },
    A,
    #[xml(name = "A")]
    B,
    #[xml(name = "c")]
    C(String),
}

#[derive(Value)]
#[xml(qname)]
struct Idle(String);

#[derive(Value)]
#[xml(qname)]
enum Code {
    Other(String),
}

fn main() {}
