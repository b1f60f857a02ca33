//! The built-in atomic types.

use xmlbind::{Value, xs};

/// What decides how facets apply to a type.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    String,
    Boolean,
    /// With its least and greatest value.
    Integer(Option<i128>, Option<i128>),
    Decimal,
    Float,
    /// A date, a time or a duration.
    Calendar,
    /// With its converter.
    Binary(&'static str),
    QName,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum WhiteSpace {
    Preserve,
    Replace,
    Collapse,
}

#[derive(Debug)]
pub(super) struct Builtin {
    pub(super) name: &'static str,
    pub(super) rust: &'static str,
    pub(super) family: Family,
    pub(super) accepts: fn(&str) -> bool,
}

impl Builtin {
    pub(super) fn white_space(&self) -> WhiteSpace {
        match self.name {
            "string" | "anySimpleType" => WhiteSpace::Preserve,
            "normalizedString" => WhiteSpace::Replace,
            _ => WhiteSpace::Collapse,
        }
    }
}

macro_rules! builtin {
    ($name:literal, $type:ty, $family:expr) => {
        Builtin {
            name: $name,
            rust: stringify!($type),
            family: $family,
            accepts: |text| <$type as Value>::parse(text).is_ok(),
        }
    };
    ($name:literal, $type:ty) => {
        builtin!(
            $name,
            $type,
            Family::Integer(Some(<$type>::MIN as i128), Some(<$type>::MAX as i128))
        )
    };
}

/// The integers of a fixed size come narrowest first.
pub(super) static BUILTINS: [Builtin; 42] = [
    builtin!("anySimpleType", String, Family::String),
    builtin!("string", String, Family::String),
    builtin!("normalizedString", String, Family::String),
    builtin!("token", String, Family::String),
    builtin!("anyURI", String, Family::String),
    builtin!("language", xs::Language, Family::String),
    builtin!("Name", xs::Name, Family::String),
    builtin!("NCName", xs::NcName, Family::String),
    builtin!("NMTOKEN", xs::NmToken, Family::String),
    builtin!("ID", xs::Id, Family::String),
    builtin!("IDREF", xs::NcName, Family::String),
    builtin!("ENTITY", xs::NcName, Family::String),
    builtin!("boolean", bool, Family::Boolean),
    builtin!("unsignedByte", u8),
    builtin!("byte", i8),
    builtin!("unsignedShort", u16),
    builtin!("short", i16),
    builtin!("unsignedInt", u32),
    builtin!("int", i32),
    builtin!("unsignedLong", u64),
    builtin!("long", i64),
    builtin!("positiveInteger", xs::PositiveInteger, Family::Integer(Some(1), None)),
    builtin!("nonNegativeInteger", xs::NonNegativeInteger, Family::Integer(Some(0), None)),
    builtin!("negativeInteger", xs::NegativeInteger, Family::Integer(None, Some(-1))),
    builtin!("nonPositiveInteger", xs::NonPositiveInteger, Family::Integer(None, Some(0))),
    builtin!("integer", xs::Integer, Family::Integer(None, None)),
    builtin!("decimal", xs::Decimal, Family::Decimal),
    builtin!("float", f32, Family::Float),
    builtin!("double", f64, Family::Float),
    builtin!("duration", xs::Duration, Family::Calendar),
    builtin!("dateTime", xs::DateTime, Family::Calendar),
    builtin!("date", xs::Date, Family::Calendar),
    builtin!("time", xs::Time, Family::Calendar),
    builtin!("gYearMonth", xs::YearMonth, Family::Calendar),
    builtin!("gYear", xs::Year, Family::Calendar),
    builtin!("gMonthDay", xs::MonthDay, Family::Calendar),
    builtin!("gMonth", xs::Month, Family::Calendar),
    builtin!("gDay", xs::Day, Family::Calendar),
    Builtin { name: "hexBinary", rust: "u8", family: Family::Binary("Hex"), accepts: is_hex },
    Builtin {
        name: "base64Binary",
        rust: "u8",
        family: Family::Binary("Base64"),
        accepts: is_base64,
    },
    Builtin { name: "QName", rust: "QName", family: Family::QName, accepts: is_name },
    Builtin { name: "NOTATION", rust: "QName", family: Family::QName, accepts: is_name },
];

/// The built-in lists, with the types of their items.
pub(super) const LISTS: [(&str, &str); 3] =
    [("NMTOKENS", "NMTOKEN"), ("IDREFS", "IDREF"), ("ENTITIES", "ENTITY")];

xmlbind::bind! {
    value HexBytes(Vec<u8>) with xmlbind::convert::Hex
    value Base64Bytes(Vec<u8>) with xmlbind::convert::Base64
}

fn is_hex(text: &str) -> bool {
    HexBytes::parse(text).is_ok()
}

fn is_base64(text: &str) -> bool {
    Base64Bytes::parse(text).is_ok()
}

fn is_name(text: &str) -> bool {
    xs::Name::parse(text).is_ok()
}
