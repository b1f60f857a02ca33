use xmlbind::{Element, bind};

bind! { <a => OnParameter(#[xml(range = 1..=5)] attribute level: u8)> }

bind! { #[xml(length = 3)] <a => OnRecord(text value: String)> }

bind! { #[xml(range = 5..=1)] value Empty(u8) }

bind! { #[xml(range = 5)] value NoRange(u8) }

bind! { #[xml(length = 3)] value NoLength(u8) }

bind! { enum Unreachable { Any(String), Number(u8) } }

bind! { <a => WithConverter(#[xml(if_empty = "00")] required key: Vec<u8> with xmlbind::convert::Hex)> }

bind! { <a => NamedWildcard(#[xml(wildcard = any)] required b: Element as "b")> }

bind! { <a => NoWildcard(#[xml(wildcard = any)] required b: String)> }

bind! { <a => Undecided(#[xml(wildcard = any)] multiple any: Vec<Element>, required b: String)> }

bind! { choice NoGroup { group Count(u8) } }

bind! {
    choice SameStart { group Pair(Pair), Left(u8) as "left" }
    group Pair(required left: u8, required right: u8)
}

bind! {
    choice WithAttributes { group Size(Size) }
    group Size(attribute width: u8, required unit: String)
}

#[derive(xmlbind::Value)]
struct OnField(#[xml(range = 1..=5)] u8);

fn main() {}
