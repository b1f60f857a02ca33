//! An Apple property list as JSON. Dates stay text, and data becomes a list of bytes.
//!
//! Shows a recursive choice, a repeated group, and converters of one's own.
//!
//! `cargo run --example plist FILE`

mod common;

use std::process::ExitCode;

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use common::list;
use serde_json::{Number, Value, json};
use xmlbind::convert::{Base64, Converter, Parse, Text};
use xmlbind::description::{Builtin, SimpleType};
use xmlbind::{Invalid, bind};

bind! {
    #![xml(rename_all = "lowercase", unknown_attributes = skip, unknown_text = warn, describe)]

    pub <plist => Plist(required root: Object)>

    choice Object {
        Dict(Dict),
        Array(Array),
        String(String),
        Date(String),
        Integer(Number) with DecimalOrHex,
        // Apple writes `+infinity` and `nan`, which Rust reads and XML Schema does not.
        Real(f64) with Parse,
        Data(Vec<u8>) with LenientBase64,
        True,
        False,
    }

    <array => Array(multiple items: Vec<Object>)>

    /// A map with `entry Entry` would refuse a repeated key. Apple lets the last one count.
    <dict => Dict(multiple entries: Vec<Entry>)>
    group Entry(required key: String, required value: Object)
}

/// An integer of 64 bits, signed or unsigned, that may be written as `0x1F`.
struct DecimalOrHex;

impl Converter<Number> for DecimalOrHex {
    fn parse(text: Text<'_>) -> Result<Number, Invalid> {
        let integer = text.parse().ok().or_else(|| hexadecimal(&text));
        integer.and_then(Number::from_i128).ok_or_else(|| {
            Invalid::new("expected a whole number of at most 64 bits, such as `-7` or `0x1F`")
        })
    }

    fn schema_type() -> SimpleType {
        let spellings = r"[+\-]?[0-9]+|-?0[xX]\+?[0-9A-Fa-f]+";
        SimpleType::new(Builtin::Token).named("integer").with_pattern(spellings)
    }
}

fn hexadecimal(text: &str) -> Option<i128> {
    let (sign, unsigned) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let digits = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"))?;
    u64::from_str_radix(digits, 16).ok().map(|magnitude| sign * i128::from(magnitude))
}

/// Like [`Base64`], but as lax about the end of the data as Apple's reader is.
struct LenientBase64;

impl Converter<Vec<u8>> for LenientBase64 {
    fn parse(text: Text<'_>) -> Result<Vec<u8>, Invalid> {
        const LENIENT: GeneralPurposeConfig = GeneralPurposeConfig::new()
            .with_decode_padding_mode(DecodePaddingMode::RequireNone)
            .with_decode_allow_trailing_bits(true);
        const DECODER: GeneralPurpose = GeneralPurpose::new(&STANDARD, LENIENT);

        let symbols: String = text.split_ascii_whitespace().collect();
        // The library's converter says exactly what is wrong, and where.
        DECODER.decode(symbols.trim_end_matches('=')).or_else(|_| Base64::parse(text))
    }

    fn schema_type() -> SimpleType {
        SimpleType::new(Builtin::Token).named("Base64").with_pattern("[A-Za-z0-9+/ ]*[= ]*")
    }
}

fn main() -> ExitCode {
    common::print_as_json(|plist: &Plist| object_json(plist.root()))
}

fn object_json(object: &Object) -> Value {
    match object {
        Object::Dict(dict) => {
            dict.entries().iter().map(|entry| (entry.key(), object_json(entry.value()))).collect()
        }
        Object::Array(array) => list(array.items(), object_json),
        Object::String(text) | Object::Date(text) => json!(text),
        Object::Integer(number) => json!(number),
        Object::Real(number) if number.is_finite() => json!(number),
        // JSON has no such number.
        Object::Real(number) => json!(number.to_string()),
        Object::Data(bytes) => json!(bytes),
        Object::True => json!(true),
        Object::False => json!(false),
    }
}
