use std::collections::BTreeMap;

use xmlbind::Invalid;
use xmlbind::convert::{Converter, Text};

struct Level;

impl xmlbind::Value for Level {
    fn parse(_: &str) -> Result<Self, Invalid> {
        Ok(Self)
    }
}

struct Roman;

impl Converter<u8> for Roman {
    fn parse(_: Text<'_>) -> Result<u8, Invalid> {
        Ok(1)
    }
}

struct Own;

impl Own {
    fn new(_: u8) -> Self {
        Self
    }
}

xmlbind::bind! {
    <r => ReadOnly(attribute key: u8, attribute value: u8)>
}

xmlbind::bind! {
    #![xml(write)]

    <a => Child(required a: ReadOnly)>
    <a => Item(multiple a: Vec<ReadOnly>)>
    <a => Attribute(attribute a: Level)>
    <a => Converted(attribute a: u8 with Roman)>
    <a => Entry(multiple a: BTreeMap<u8, u8> entry ReadOnly)>
    <a => Own::new(attribute wattage: u8)>
    <a => Fallback(attribute a: u8 = 1.5)>
    choice Variant { ReadOnly(ReadOnly) }
    <a => Single(multiple a: u8)>
}

fn main() {
    let _ = xmlbind::to_string(&Child::new(ReadOnly::new(1, 2)));
}
