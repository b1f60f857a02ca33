//! What the code for the facets of a value calls, and that for `if_empty`.

#![allow(missing_docs, clippy::missing_errors_doc, reason = "public only for the code of `bind!`")]

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::marker::PhantomData;
use std::sync::OnceLock;

use super::text::{Output, Text};
use super::traits::{Converter, Formatter, ToText, Value};
use super::xs;
use crate::chars;
use crate::description::SimpleType;
use crate::description::facets::wrong_facet;
use crate::diagnostic::Invalid;
use crate::value::Spelling;

/// `expected` and `label` hold nothing of the document.
#[inline]
pub fn require(holds: bool, expected: &str, label: &str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid::new(expected).with_label(label)) }
}

/// The error of a facet, for a value of the type `name` that is in no document.
#[cold]
#[must_use]
pub fn of_type(reason: Invalid, name: &str) -> Invalid {
    reason.after(&format!("invalid `{name}`: "))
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
        made.as_ref().map_err(|reason| wrong_facet(self.0, reason))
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
lengths! { |it| it.as_str().chars().count(); [T] super::Verbatim<T> }
lengths! { |it| it.len(); [T] Vec<T>, [T] Box<[T]>, [T] VecDeque<T>, [T] BTreeSet<T>, [T, S] HashSet<T, S> }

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

/// The error for a text that no member of a union takes.
#[cold]
#[must_use]
pub fn none_of(reasons: &[Invalid]) -> Invalid {
    let mut message = String::new();
    for reason in reasons.iter().map(Invalid::to_string) {
        if message.is_empty() {
            message = reason;
        } else {
            // The word is said once for all.
            message += "; or ";
            message += reason.strip_prefix("expected ").unwrap_or(&reason);
        }
    }
    Invalid::new(message)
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

    fn schema_type() -> SimpleType {
        T::schema_type()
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

/// Like [`IfEmpty`], but white space is not empty. `TRIMS` stands for the option `trim`.
pub struct IfExactlyEmpty<F, const TRIMS: bool>(PhantomData<F>);

#[diagnostic::do_not_recommend]
impl<T: Value, F: Fallback, const TRIMS: bool> Converter<T> for IfExactlyEmpty<F, TRIMS> {
    const SPELLING: Spelling = Spelling::Usual;

    const KEEPS_SPACE: bool = true;

    fn parse(text: Text<'_>) -> Result<T, Invalid> {
        let whole = if text.is_empty() { F::TEXT } else { text.as_str() };
        T::parse_in_place(text.part(if TRIMS || !T::KEEPS_SPACE {
            chars::trim(whole)
        } else {
            whole
        }))
    }

    fn schema_type() -> SimpleType {
        T::schema_type()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Value + ToText, F: Fallback, const TRIMS: bool> Formatter<T> for IfExactlyEmpty<F, TRIMS> {
    fn format(value: &T, out: &mut Output<'_>) -> Result<(), Invalid> {
        if !TRIMS && <T as Value>::KEEPS_SPACE {
            return IfEmpty::<F>::format(value, out);
        }
        let start = out.text.len();
        value.format(out)?;
        let text = &out.text[start..];
        require(
            chars::trim(text) == text,
            "the white space around it would be lost on reading",
            "",
        )?;
        if text.is_empty() {
            out.push_str(" ");
        }
        Ok(())
    }
}
