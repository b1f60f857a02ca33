//! The built-in types of XML Schema that Rust lacks, with every value that it allows: dates, times and
//! durations, numbers of any size, and names.
//!
//! An offset from UTC is optional, and an absent one stays absent. `Display` and `FromStr` use the
//! schema's spelling. Digits of a second beyond the ninth are cut off.
//!
//! ```
//! use xmlbind::xs;
//!
//! xmlbind::bind! { <lease => Lease(attribute from: xs::Date, attribute term: xs::Duration)> }
//!
//! let lease: Lease = xmlbind::from_str(r#"<lease from="2024-03-05+01:00" term="P1Y6M"/>"#)?;
//! assert_eq!((lease.from().day(), lease.from().offset_minutes()), (5, Some(60)));
//! assert_eq!(lease.term().total_months(), 18);
//! assert_eq!(lease.from().to_string(), "2024-03-05+01:00");
//! # Ok::<(), xmlbind::Error>(())
//! ```
//!
//! # Comparing
//!
//! Values compare as the schema says: `12:00:00+01:00` equals `11:00:00Z`, and `P1Y` equals `P12M`.
//! The order is partial. A value with an offset never equals one without, and the two are ordered
//! only if they are more than 14 hours apart. `P1M` is neither more nor less than `P30D`.
//!
//! # Converting
//!
//! With the features `jiff` and `chrono`, `TryFrom` converts to and from each type of those crates
//! that is a value. It never drops an offset or makes one up: call `without_offset` or
//! `with_offset_minutes` first.

#[cfg(feature = "pattern")]
mod automaton;
mod calendar;
mod decimal;
mod duration;
mod integer;
mod partial_date;
#[cfg(feature = "pattern")]
mod pattern;
mod spelling;
mod word;

pub use calendar::{Date, DateTime, Time};
pub use decimal::Decimal;
pub(crate) use decimal::Numeral;
pub use duration::Duration;
pub use integer::{
    Integer, NegativeInteger, NonNegativeInteger, NonPositiveInteger, PositiveInteger,
};
pub use partial_date::{Day, Month, MonthDay, Year, YearMonth};
#[cfg(feature = "pattern")]
pub use pattern::Pattern;
pub(super) use spelling::suggest;
pub use word::{Id, Language, Name, NcName, NmToken};
pub(crate) use word::{is_language, is_name, is_token};

/// The value that `text` spells, for a default whose type has no literal in Rust.
///
/// ```
/// use xmlbind::xs;
///
/// xmlbind::bind! { <loan => Loan(attribute rate: xs::Decimal = xs::literal("2.50"))> }
///
/// assert_eq!(xmlbind::from_str::<Loan>("<loan/>")?.rate().as_str(), "2.50");
/// # Ok::<(), xmlbind::Error>(())
/// ```
///
/// # Panics
///
/// If `text` is no such value.
#[must_use]
#[track_caller]
pub fn literal<T: super::Value>(text: &'static str) -> T {
    match super::parse_alone(text) {
        Ok(value) => value,
        Err(reason) => panic!("invalid literal `{text}`: {reason}"),
    }
}
