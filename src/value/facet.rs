//! What the code for the facets of a value calls, and that for `if_empty`.

#![allow(missing_docs, clippy::missing_errors_doc, reason = "public only for the code of `bind!`")]

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet, VecDeque};
use std::marker::PhantomData;
use std::sync::OnceLock;

use super::text::{Output, Text};
use super::traits::{Converter, Formatter, ToText, Value};
use super::xs;
use crate::chars;
use crate::diagnostic::Invalid;
use crate::value::Spelling;

/// `expected` and `label` hold nothing of the document.
#[inline]
pub fn require(holds: bool, expected: &str, label: &str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid::new(expected).with_label(label)) }
}

/// What a string in a facet stands for. It is made at its first use.
pub struct Constant<T>(&'static str, OnceLock<Result<T, String>>);

impl<T> Constant<T> {
    #[must_use]
    pub const fn new(text: &'static str) -> Self {
        Self(text, OnceLock::new())
    }

    pub fn get(&self, parse: fn(&str) -> Result<T, Invalid>) -> Result<&T, Invalid> {
        let made = self.1.get_or_init(|| parse(self.0).map_err(|reason| reason.to_string()));
        made.as_ref().map_err(|reason| {
            Invalid::new(format_args!(
                "the program restricts it by `{}`, which is wrong: {reason}",
                self.0
            ))
            .vetted()
        })
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no length",
    label = "`length` is for strings, bytes and lists",
    note = "for a number, use `range` or `digits`"
)]
pub trait Length {
    fn length(&self) -> usize;
}

macro_rules! lengths {
    ($measure:expr; $([$($generics:tt)*] $type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Length for $type {
            fn length(&self) -> usize {
                let measure: fn(&Self) -> usize = $measure;
                measure(self)
            }
        }
    )*};
}

lengths! { |it| it.chars().count();
    [] String, [] Box<str>, [] std::rc::Rc<str>, [] std::sync::Arc<str>,
    [] xs::Name, [] xs::NcName, [] xs::Id, [] xs::NmToken, [] xs::Language
}
lengths! { |it| it.len(); [T] Vec<T>, [T] Box<[T]>, [T] VecDeque<T>, [T] BTreeSet<T>, [T, S] HashSet<T, S> }

/// How many digits of a decimal number count, and how many of those follow the point.
#[must_use]
pub fn digits(text: &str) -> (usize, usize) {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let fraction = fraction.trim_end_matches('0').len();
    (whole.trim_start_matches(['+', '-', '0']).len() + fraction, fraction)
}

/// `text` with a space for each tab and line end.
#[must_use]
pub fn replace(text: &str) -> Cow<'_, str> {
    const OTHERS: [char; 3] = ['\t', '\n', '\r'];
    if text.contains(OTHERS) { text.replace(OTHERS, " ").into() } else { text.into() }
}

/// `text` with one space between its words, and none around them.
#[must_use]
pub fn collapse(text: &str) -> Cow<'_, str> {
    match replace(chars::trim(text)) {
        Cow::Borrowed(text) if !text.contains("  ") => text.into(),
        _ => text.split_ascii_whitespace().collect::<Vec<_>>().join(" ").into(),
    }
}

/// Runs `format`, and then `check` on what it has written.
pub fn write_checked(
    out: &mut Output<'_>,
    format: impl FnOnce(&mut Output<'_>) -> Result<(), Invalid>,
    check: impl FnOnce(&str) -> Result<(), Invalid>,
) -> Result<(), Invalid> {
    let start = out.text.len();
    format(out)?;
    check(&out.text[start..])
}

/// The refusal of a text by all the variants of a union.
#[cold]
#[must_use]
pub fn none_of(reasons: &[Invalid]) -> Invalid {
    let reasons: Vec<String> = reasons.iter().map(Invalid::to_string).collect();
    Invalid::new(reasons.join("; or ").replace("; or expected ", "; or "))
}

/// The text of one `if_empty`.
pub trait Fallback {
    const TEXT: &'static str;
}

pub struct IfEmpty<F>(PhantomData<F>);

#[diagnostic::do_not_recommend]
impl<T: Value, F: Fallback> Converter<T> for IfEmpty<F> {
    const SPELLING: Spelling = Spelling::Usual;

    const KEEPS_SPACE: bool = T::KEEPS_SPACE;

    fn parse(text: Text<'_>) -> Result<T, Invalid> {
        T::parse_in_place(if text.is_empty() { text.part(F::TEXT) } else { text })
    }
}

#[diagnostic::do_not_recommend]
impl<T: Value + ToText, F: Fallback> Formatter<T> for IfEmpty<F> {
    fn format(value: &T, out: &mut Output<'_>) -> Result<(), Invalid> {
        let reason = "an empty text would read back as that of `if_empty`";
        write_checked(
            out,
            |out| value.format(out),
            |text| require(!text.is_empty() || F::TEXT.is_empty(), reason, ""),
        )
    }
}
