//! The values of the built-in types, as XML Schema 1.0 spells and compares them. Reading one allocates
//! nothing. Where the library's own value types are more lenient or have a narrower range, this is exact.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use smallvec::SmallVec;

use super::builtin::{Builtin, Category};
use crate::chars;
use crate::diagnostic::wording::{quoted, quoted_value};
use crate::diagnostic::{Correction, Invalid};
use crate::value::convert::{Base64, Converter, Hex};
use crate::value::{Value, without_document, xs};

/// Bytes that are equal if the values that they stand for are.
pub(crate) type ValueKey = SmallVec<[u8; 48]>;

/// What a value may depend on, of the document that it appears in.
pub(crate) trait ValueScope {
    /// The URI of `prefix`, which is empty for no namespace.
    fn namespace(&self, prefix: &str) -> Option<&str>;

    fn has_unparsed_entity(&self, _name: &str) -> bool {
        true
    }

    /// Whether the namespaces are real, so that names can be compared.
    fn resolves_names(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Atom<'t> {
    Str(&'t str),
    Uri(&'t str),
    Boolean(bool),
    Decimal(xs::Numeral<'t>),
    Float(f32),
    Double(f64),
    Duration(xs::Duration),
    Moment(Builtin, xs::DateTime),
    Hex(&'t str),
    Base64(&'t str),
    Name { namespace: &'t str, local: &'t str },
}

impl Builtin {
    /// The value that the normalized `text` spells.
    #[inline]
    pub(crate) fn read<'t>(self, text: &'t str, scope: &'t dyn ValueScope) -> Option<Atom<'t>> {
        let word = |is_valid: bool| is_valid.then_some(Atom::Str(text));
        match self.category() {
            Category::Str => match self {
                Self::AnyUri => is_uri(text).then_some(Atom::Uri(text)),
                Self::Language => word(xs::is_language(text)),
                Self::Name => word(xs::is_name(text)),
                Self::NmToken => word(xs::is_token(text)),
                Self::NcName | Self::Id | Self::IdRef => word(chars::is_local_name(text)),
                Self::Entity => word(chars::is_local_name(text) && scope.has_unparsed_entity(text)),
                _ => word(true),
            },
            Category::Boolean => match text {
                "true" | "1" => Some(Atom::Boolean(true)),
                "false" | "0" => Some(Atom::Boolean(false)),
                _ => None,
            },
            Category::Integer(least, greatest) => {
                let number = xs::Numeral::read(text).filter(|it| !it.has_point)?;
                let value = number.saturated();
                let is_within = least.is_none_or(|least| least <= value)
                    && greatest.is_none_or(|greatest| value <= greatest);
                is_within.then_some(Atom::Decimal(number))
            }
            Category::Decimal => xs::Numeral::read(text).map(Atom::Decimal),
            Category::Float if !is_float(text) => None,
            Category::Float if self == Self::Float => text.parse().ok().map(Atom::Float),
            Category::Float => text.parse().ok().map(Atom::Double),
            Category::Calendar => self.read_calendar(text).ok(),
            Category::Binary if self == Self::HexBinary => is_hex(text).then_some(Atom::Hex(text)),
            Category::Binary => is_base64(text).then_some(Atom::Base64(text)),
            Category::QName => {
                let (prefix, local) = split_name(text)?;
                Some(Atom::Name { namespace: scope.namespace(prefix)?, local })
            }
        }
    }

    pub(super) fn read_calendar(self, text: &str) -> Result<Atom<'static>, Invalid> {
        let moment = match self {
            Self::Duration => return xs::Duration::parse(text).map(Atom::Duration),
            Self::Time => xs::Time::parse(text)?.0,
            Self::Date => xs::Date::parse(text)?.0,
            Self::GYearMonth => xs::YearMonth::parse(text)?.0.0,
            Self::GYear => xs::Year::parse(text)?.0.0,
            Self::GMonthDay => xs::MonthDay::parse(text)?.0.0,
            Self::GMonth => xs::Month::parse(text)?.0.0,
            Self::GDay => xs::Day::parse(text)?.0.0,
            _ => xs::DateTime::parse(text)?.0,
        };
        if text.trim_start_matches('-').starts_with("0000") {
            let reason = "expected a year other than `0000`, which XML Schema 1.0 does not have";
            return Err(Invalid::new(reason).with_label("no such year"));
        }
        if self == Self::GMonth && text.get(4..6) == Some("--") {
            let reason = "expected a month such as `--03`";
            let help = "leave out the last `--`, which only the first edition of XML Schema had";
            return Err(Invalid::new(reason).with_label("not in that form").with_help(help));
        }
        Ok(Atom::Moment(self, xs::DateTime(moment)))
    }

    /// Why `read` has refused `text`, in the words of the value type that a load would use.
    #[cold]
    pub(crate) fn error(self, text: &str) -> Invalid {
        fn error<T: Value>(text: &str) -> Option<Invalid> {
            T::parse(text).err()
        }
        let of_value_type = match self {
            Self::Language => error::<xs::Language>(text),
            Self::Name => error::<xs::Name>(text),
            Self::NcName | Self::Id | Self::IdRef | Self::Entity => error::<xs::NcName>(text),
            Self::NmToken => error::<xs::NmToken>(text),
            Self::Boolean => error::<bool>(text),
            Self::UnsignedByte => error::<u8>(text),
            Self::Byte => error::<i8>(text),
            Self::UnsignedShort => error::<u16>(text),
            Self::Short => error::<i16>(text),
            Self::UnsignedInt => error::<u32>(text),
            Self::Int => error::<i32>(text),
            Self::UnsignedLong => error::<u64>(text),
            Self::Long => error::<i64>(text),
            Self::PositiveInteger => error::<xs::PositiveInteger>(text),
            Self::NonNegativeInteger => error::<xs::NonNegativeInteger>(text),
            Self::NegativeInteger => error::<xs::NegativeInteger>(text),
            Self::NonPositiveInteger => error::<xs::NonPositiveInteger>(text),
            Self::Integer => error::<xs::Integer>(text),
            Self::Decimal => error::<xs::Decimal>(text),
            Self::Float => error::<f32>(text),
            Self::Double => error::<f64>(text),
            Self::HexBinary => without_document(text, <Hex as Converter<Vec<u8>>>::parse).err(),
            Self::Base64Binary => {
                without_document(text, <Base64 as Converter<Vec<u8>>>::parse).err()
            }
            _ if self.category() == Category::Calendar => self.read_calendar(text).err(),
            _ => None,
        };
        of_value_type.unwrap_or_else(|| self.stricter_error(text))
    }

    /// The error for a text that no value type of the library refuses.
    fn stricter_error(self, text: &str) -> Invalid {
        let respelt = |reason: &str, spelling: &str| {
            let fix = Correction::new(text, spelling).certain_if(true);
            let help = format!("write {}", quoted(spelling));
            Invalid::new(reason).with_label("spelt another way").with_help(help).with_fix(fix)
        };
        match (self, split_name(text)) {
            (Self::Boolean, _) => {
                respelt("expected `true`, `false`, `1` or `0`", &text.to_ascii_lowercase())
            }
            (Self::Float | Self::Double, _) => {
                respelt("expected a number, `INF`, `-INF` or `NaN`", "INF")
            }
            (Self::AnyUri, _) => Invalid::new("expected a URI").with_label("not a URI").with_help(
                "write `%25` for a plain `%`, `%23` for a second `#`, and `%3A` for a `:` that ends no scheme",
            ),
            (Self::Entity, _) => Invalid::new("expected the name of an unparsed entity")
                .with_label("the DOCTYPE does not declare it"),
            (Self::QName | Self::Notation, Some((prefix, _))) => {
                Invalid::new(format_args!("the prefix {} is not declared", quoted_value(prefix)))
                    .with_label("unknown prefix")
            }
            (Self::QName | Self::Notation, None) => {
                Invalid::new("expected a name such as `item` or `shop:item`").with_label("not a name")
            }
            _ => Invalid::new(format_args!("expected an `xs:{}`", self.name()))
                .with_label("not in that form"),
        }
    }
}

impl Atom<'_> {
    /// The order of two values, if they have one.
    #[inline]
    pub(super) fn compare(&self, other: &Atom<'_>) -> Option<Ordering> {
        match (self, other) {
            (Self::Decimal(one), Atom::Decimal(other)) => Some(one.compare(other)),
            (Self::Float(one), Atom::Float(other)) => {
                compare_floats((*one).into(), (*other).into())
            }
            (Self::Double(one), Atom::Double(other)) => compare_floats(*one, *other),
            (Self::Duration(one), Atom::Duration(other)) => one.partial_cmp(other),
            (Self::Moment(_, one), Atom::Moment(_, other)) => one.partial_cmp(other),
            _ => None,
        }
    }

    /// In characters or bytes. Every length facet holds for a name.
    pub(super) fn length(&self) -> Option<usize> {
        match self {
            Self::Str(text) | Self::Uri(text) => Some(text.chars().count()),
            Self::Hex(text) => Some(text.len() / 2),
            Self::Base64(text) => Some(base64_digits(text).count() * 3 / 4),
            _ => None,
        }
    }

    /// Adds its bytes to `key`. Those of a string are its own. All others begin with a control character
    /// for their primitive type, as values of two such types are never equal.
    pub(crate) fn write_key(&self, key: &mut ValueKey) {
        let mut tagged = |tag: u8, parts: &[&[u8]]| {
            key.extend_from_slice(&[1, tag]);
            parts.iter().for_each(|part| key.extend_from_slice(part));
        };
        match *self {
            Self::Str(text) => key.extend_from_slice(text.as_bytes()),
            Self::Uri(text) => tagged(b'u', &[text.as_bytes()]),
            Self::Boolean(value) => tagged(b'b', &[&[value.into()]]),
            Self::Decimal(xs::Numeral { is_negative, whole, fraction, .. }) => {
                let sign = if is_negative { b'-' } else { b'+' };
                tagged(sign, &[whole.as_bytes(), b".", fraction.as_bytes()]);
            }
            // The sum makes both zeros the same.
            Self::Float(value) => tagged(b'f', &[&(value + 0.0).to_le_bytes()]),
            Self::Double(value) => tagged(b'd', &[&(value + 0.0).to_le_bytes()]),
            Self::Name { namespace, local } => {
                tagged(b'n', &[local.as_bytes(), b" ", namespace.as_bytes()]);
            }
            Self::Duration(value) => {
                tagged(b'p', &[]);
                value.hash(&mut KeyWriter(key));
            }
            Self::Moment(builtin, value) => {
                tagged(b't', &[&[builtin as u8, value.offset_minutes().is_some().into()]]);
                value.hash(&mut KeyWriter(key));
            }
            Self::Hex(text) => {
                tagged(b'x', &[]);
                key.extend(text.bytes().map(|digit| digit.to_ascii_lowercase()));
            }
            Self::Base64(text) => {
                tagged(b'6', &[]);
                key.extend(base64_digits(text));
            }
        }
    }
}

/// Collects what a value would be hashed by.
struct KeyWriter<'k>(&'k mut ValueKey);

impl Hasher for KeyWriter<'_> {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        0
    }
}

/// `NaN` equals itself, and has no order with any other value.
fn compare_floats(one: f64, other: f64) -> Option<Ordering> {
    one.partial_cmp(&other).or((one.is_nan() && other.is_nan()).then_some(Ordering::Equal))
}

/// Rust's own parser takes the same numbers, but more words.
fn is_float(text: &str) -> bool {
    text.ends_with(|c: char| c.is_ascii_digit() || c == '.')
        || matches!(text, "INF" | "-INF" | "NaN")
}

/// The prefix and the local part of a qualified name.
fn split_name(text: &str) -> Option<(&str, &str)> {
    match text.split_once(':') {
        Some(parts) => {
            (chars::is_local_name(parts.0) && chars::is_local_name(parts.1)).then_some(parts)
        }
        None => chars::is_local_name(text).then_some(("", text)),
    }
}

/// Whether `text` is a URI reference once the characters that no URI has are escaped.
fn is_uri(text: &str) -> bool {
    let bytes = text.as_bytes();
    let mut has_fragment = false;
    let is_escaped = memchr::memchr2_iter(b'%', b'#', bytes).all(|at| match bytes[at..] {
        [b'#', ..] => !std::mem::replace(&mut has_fragment, true),
        [_, high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        _ => false,
    });
    let delimiter = bytes.iter().position(|byte| matches!(byte, b':' | b'/' | b'?' | b'#'));
    let is_scheme = |end: usize| {
        let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        bytes[0].is_ascii_alphabetic() && bytes[..end].iter().all(is_allowed)
    };
    is_escaped && delimiter.filter(|&at| bytes[at] == b':').is_none_or(is_scheme)
}

fn is_hex(text: &str) -> bool {
    text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn base64_digits(text: &str) -> impl DoubleEndedIterator<Item = u8> {
    text.bytes().filter(|&byte| byte > b' ' && byte != b'=')
}

fn is_base64(text: &str) -> bool {
    let digits = text.trim_end_matches(|c| c == '=' || chars::is_space_char(c));
    let padding = text[digits.len()..].matches('=').count();
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() | (*byte == b'+') | (*byte == b'/');
    let count = digits.bytes().filter(is_digit).count();
    let spaces = digits.bytes().filter(|&byte| byte <= b' ').count();
    // The bits that the last digit has beyond the last byte must be zero.
    let ends_well = match (padding, digits.as_bytes().last()) {
        (0, _) => true,
        (1, Some(last)) => b"AEIMQUYcgkosw048".contains(last),
        (2, Some(last)) => b"AQgw".contains(last),
        _ => false,
    };
    ends_well && count + spaces == digits.len() && (count + padding).is_multiple_of(4)
}
