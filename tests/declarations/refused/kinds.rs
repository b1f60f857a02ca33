use std::borrow::Cow;
use std::collections::BTreeMap;

type Maybe = Option<u8>;

xmlbind::bind! {
    group Size(attribute w: u8)
    group Rest(attributes rest: BTreeMap<String, String>)
    group Child(required a: u8)
    <t => Triple(attribute a: u8, attribute b: u8, attribute c: u8)>

    <a => Presence(
        required a: Maybe,
        optional b: u8,
        multiple(3..) c: [u8; 2],
        #[xml(obsolete = "gone")] required d: u8,
        #[xml(obsolete = "gone")] attribute e: u8,
    )>
    <a => Generic<T>(required a: Option<T>, optional b: T)>
    <a => TextFirst(text a: String, required b: u8, required c: u8)>
    <a => TextLast(required size: Size, required child: Child, text a: String)>
    <a => OwnAndGroup(attribute w: u8, required size: Size)>
    <a => TwoGroups(required one: Size, required two: Size)>
    <a => TwoRests(attributes own: BTreeMap<String, String>, required rest: Rest)>
    <a => Repeated(multiple sizes: Vec<Size>)>

    <a => Spelt<'a>(attribute a: &'a str, attribute b: Cow<str>, required c: Vec<_>)>
    <a => Undeclared(attribute a: Cow<'a, str>, attribute b: Cow<'a, str>)>
    <a => Unused<T>(attribute a: u8)>
    <a => NoEntry(multiple a: BTreeMap<u8, u8>)>
    <a => LongEntry(multiple a: BTreeMap<u8, u8> entry Triple)>
    <a => NoMap(attributes a: Vec<String>)>
    <a => Quoted(attribute port: u16 = "80")>
    <a => Sound<'a>(attribute a: Cow<'a, str>)>
}

fn main() {
    let read: Presence = xmlbind::from_str("").unwrap();
    let _ = (read.b(), xmlbind::from_str::<Spelt<'_>>(""));
}
