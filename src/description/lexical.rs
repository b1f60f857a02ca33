//! Which texts a simple type of a schema takes. The library's own value types read them.

use std::cmp::Ordering;

use super::builtin::{Builtin, Category};
use super::facets::{Literal, Measures};
use super::simple::{SimpleType, Variety};
use crate::diagnostic::Invalid;
use crate::value::convert::{Base64, Converter, Hex};
use crate::value::{Value, without_document, xs};

impl SimpleType {
    /// `text` with its white space treated as the type says.
    #[must_use]
    pub fn normalized(&self, text: &str) -> String {
        self.white_space().apply(text).into_owned()
    }

    /// Checks that `text` is a value of the type. No prefix is resolved, so an enumeration of qualified
    /// names is not checked.
    ///
    /// # Errors
    ///
    /// Why the text is no such value.
    pub fn check(&self, text: &str) -> Result<(), Invalid> {
        let text = self.white_space().apply(text);
        self.check_form(&text)?;
        self.measure(&text).check(&self.facets, &text)
    }

    /// Whether `text` passes [`check`](Self::check).
    #[must_use]
    pub fn accepts(&self, text: &str) -> bool {
        self.check(text).is_ok()
    }

    /// Checks the normalized `text`, with the type's own facets left aside.
    pub(crate) fn check_form(&self, text: &str) -> Result<(), Invalid> {
        match &self.variety {
            Variety::Atomic(builtin) => builtin.check(text),
            Variety::List(item) => text.split_ascii_whitespace().try_for_each(|it| item.check(it)),
            Variety::Union(members) => {
                let mut errors = Vec::new();
                for member in members {
                    match member.check(text) {
                        Ok(()) => return Ok(()),
                        Err(error) => errors.push(error),
                    }
                }
                Err(crate::value::facet::none_of(&errors))
            }
        }
    }

    /// Whether its limits exclude each other.
    #[cfg(feature = "schema")]
    pub(crate) fn has_empty_range(&self) -> bool {
        let facets = &self.facets;
        if let Some(Category::Integer(least, greatest)) = self.category() {
            // A type may be left with no value, as long as the limits themselves do not cross.
            let limits = super::Facets { digits: None, ..facets.clone() };
            let (min, max) = limits.integer_range(least, greatest);
            let has_inclusive = facets.min_inclusive.is_some() || facets.max_inclusive.is_some();
            let gap = if has_inclusive { 0 } else { 2 };
            return min.zip(max).is_some_and(|(min, max)| min > max.saturating_add(gap));
        }
        let min = facets.min_inclusive.as_ref().or(facets.min_exclusive.as_ref());
        let max = facets.max_inclusive.as_ref().or(facets.max_exclusive.as_ref());
        let order = min.zip(max).and_then(|(min, max)| self.builtin()?.compare(min, max));
        order == Some(Ordering::Greater)
    }

    fn measure(&self, text: &str) -> Measures {
        let facets = &self.facets;
        let compare = |limit: &Option<String>| self.builtin()?.compare(text, limit.as_ref()?);
        let is_it = |value: &Literal| self.is_same(&self.white_space().apply(&value.text), text);
        let has_lengths = facets.min_length.is_some() || facets.max_length.is_some();
        Measures {
            min_inclusive: compare(&facets.min_inclusive),
            min_exclusive: compare(&facets.min_exclusive),
            max_inclusive: compare(&facets.max_inclusive),
            max_exclusive: compare(&facets.max_exclusive),
            is_listed: self.has_names() || facets.values.iter().any(is_it),
            length: if has_lengths { self.length(text) } else { None },
        }
    }

    fn length(&self, text: &str) -> Option<usize> {
        match self.builtin() {
            Some(Builtin::HexBinary) => Some(text.len() / 2),
            Some(Builtin::Base64Binary) => Some(text.replace([' ', '='], "").len() * 3 / 4),
            Some(builtin) if builtin.category() == Category::Str => Some(text.chars().count()),
            Some(_) => None,
            None => Some(text.split_ascii_whitespace().count()),
        }
    }

    /// Whether two normalized texts spell the same value.
    fn is_same(&self, one: &str, other: &str) -> bool {
        if one == other {
            return true;
        }
        match &self.variety {
            Variety::Atomic(builtin) => builtin.compare(one, other) == Some(Ordering::Equal),
            Variety::List(item) => {
                let ones = one.split(' ');
                let others = other.split(' ');
                ones.clone().count() == others.clone().count()
                    && ones.zip(others).all(|(one, other)| item.is_same(one, other))
            }
            Variety::Union(members) => {
                let member_for = |text: &str| members.iter().find(|member| member.accepts(text));
                member_for(one).is_some_and(|member| {
                    member_for(other) == Some(member) && member.is_same(one, other)
                })
            }
        }
    }
}

impl Builtin {
    fn check(self, text: &str) -> Result<(), Invalid> {
        fn parse<T: Value>(text: &str) -> Result<(), Invalid> {
            T::parse(text).map(drop)
        }
        fn decode<C: Converter<Vec<u8>>>(text: &str) -> Result<(), Invalid> {
            without_document(text, C::parse).map(drop)
        }
        match self {
            Self::AnySimpleType
            | Self::Str
            | Self::NormalizedString
            | Self::Token
            | Self::AnyUri => Ok(()),
            Self::Language => parse::<xs::Language>(text),
            Self::Name | Self::QName | Self::Notation => parse::<xs::Name>(text),
            Self::NcName | Self::Id | Self::IdRef | Self::Entity => parse::<xs::NcName>(text),
            Self::NmToken => parse::<xs::NmToken>(text),
            Self::Boolean => parse::<bool>(text),
            Self::UnsignedByte => parse::<u8>(text),
            Self::Byte => parse::<i8>(text),
            Self::UnsignedShort => parse::<u16>(text),
            Self::Short => parse::<i16>(text),
            Self::UnsignedInt => parse::<u32>(text),
            Self::Int => parse::<i32>(text),
            Self::UnsignedLong => parse::<u64>(text),
            Self::Long => parse::<i64>(text),
            Self::PositiveInteger => parse::<xs::PositiveInteger>(text),
            Self::NonNegativeInteger => parse::<xs::NonNegativeInteger>(text),
            Self::NegativeInteger => parse::<xs::NegativeInteger>(text),
            Self::NonPositiveInteger => parse::<xs::NonPositiveInteger>(text),
            Self::Integer => parse::<xs::Integer>(text),
            Self::Decimal => parse::<xs::Decimal>(text),
            // A number that is too large is infinite.
            Self::Float | Self::Double
                if text.parse::<f64>().is_ok() && !text.ends_with(char::is_alphabetic) =>
            {
                Ok(())
            }
            Self::Float => parse::<f32>(text),
            Self::Double => parse::<f64>(text),
            Self::Duration => parse::<xs::Duration>(text),
            Self::DateTime => parse::<xs::DateTime>(text),
            Self::Date => parse::<xs::Date>(text),
            Self::Time => parse::<xs::Time>(text),
            Self::GYearMonth => parse::<xs::YearMonth>(text),
            Self::GYear => parse::<xs::Year>(text),
            Self::GMonthDay => parse::<xs::MonthDay>(text),
            Self::GMonth => parse::<xs::Month>(text),
            Self::GDay => parse::<xs::Day>(text),
            Self::HexBinary => decode::<Hex>(text),
            Self::Base64Binary => decode::<Base64>(text),
        }
    }

    /// The order of the values that two texts spell, if the type orders them.
    fn compare(self, one: &str, other: &str) -> Option<Ordering> {
        fn order<T: Value + PartialOrd>(one: &str, other: &str) -> Option<Ordering> {
            T::parse(one).ok()?.partial_cmp(&T::parse(other).ok()?)
        }
        if matches!(self.category(), Category::Integer(..) | Category::Decimal) {
            return order::<xs::Decimal>(one, other);
        }
        match self {
            Self::Boolean => order::<bool>(one, other),
            Self::Float => order::<f32>(one, other),
            Self::Double => order::<f64>(one, other),
            Self::Duration => order::<xs::Duration>(one, other),
            Self::DateTime => order::<xs::DateTime>(one, other),
            Self::Date => order::<xs::Date>(one, other),
            Self::Time => order::<xs::Time>(one, other),
            Self::GYearMonth => order::<xs::YearMonth>(one, other),
            Self::GYear => order::<xs::Year>(one, other),
            Self::GMonthDay => order::<xs::MonthDay>(one, other),
            Self::GMonth => order::<xs::Month>(one, other),
            Self::GDay => order::<xs::Day>(one, other),
            Self::HexBinary => one.eq_ignore_ascii_case(other).then_some(Ordering::Equal),
            _ => None,
        }
    }
}
