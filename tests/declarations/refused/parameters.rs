use std::collections::BTreeMap;

xmlbind::bind! {
    <a => Kinds(
        atribute a: u8,
        element b: u8,
        c: u8,
        pub attribute d: u8,
        optional attribute e: u8,
        attribute f,
        attribute g: ,
        attribute self: u8,
        attribute h: u8
        attribute i: u8,
    )>
    <a => Bounds(
        multiple(3..=2) a: Vec<u8>,
        multiple(many) b: Vec<u8>,
        required(1..) c: u8,
    )>
    <a => Clauses(
        attribute a: u8 wiht Parse,
        attribute b: u8 as "x" as "y",
        attribute c: u8 = 1 as "z",
        attribute d: u8 in "w",
        required e: u8 = 1,
        required f: u8 entry Pair,
        multiple g: BTreeMap<u8, u8> entry Pair with Parse,
    )>
    <a => Twice(
        attribute a: u8,
        required a: u8,
        attribute new: u8,
        text c: u8,
        text d: u8,
        attributes e: BTreeMap<String, u8>,
        attributes f: BTreeMap<String, u8>,
    )>
    group NoElement(text a: u8, name b: String)
    <a => SameName(attribute b: u8 as "id", attribute id: u8)>
    <a => Sound(attributes rest: BTreeMap<String, u8>)>
}

fn main() {
    let kinds: Kinds = xmlbind::from_str("").unwrap();
    let _ = (kinds.a(), kinds.f(), Twice::new(1, 2, 3));
}
