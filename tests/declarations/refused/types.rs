use std::collections::BTreeMap;

use xmlbind::convert::{Base64, Parse};

struct Unbound;

xmlbind::bind! {
    <record => Record()>
    <pair => Pair(attribute key: u8, attribute value: u8)>
    <triple => Triple(attribute a: u8, attribute b: u8, attribute c: u8)>
}

xmlbind::bind! {
    <a => Child(required a: Unbound)>
    <a => Item(multiple a: Vec<Unbound>)>
    <a => Attribute(attribute a: Option<Record>)>
    <a => Text(text a: Unbound)>
    <a => List(required a: Vec<u8>)>
    <a => Single(multiple a: String)>
    <a => Converted(attribute a: Unbound with Parse, required b: String with Base64)>
    <a => Context(context a: Unbound)>
    <a => OtherEntry(multiple a: BTreeMap<String, u8> entry Pair)>
    <a => LongEntry(multiple a: BTreeMap<u8, u8> entry Triple)>
    <a => Fallback(attribute a: u8 = 1.5)>
    <a => Generic<T>(required a: Unbound, required b: T)>
    choice Variant { Unbound(Unbound), text Words(Record) }
}

fn main() {
    let child: Child = xmlbind::from_str("").unwrap();
    let _ = (child.a(), xmlbind::from_str::<Item>(""));
}
