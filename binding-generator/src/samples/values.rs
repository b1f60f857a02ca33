//! The type of a value. A type fits only if it writes every text that was seen back as it was.

use std::fmt::Display;
use std::str::FromStr;

use xmlbind::xml::common::{is_name_char, is_name_start_char};
use xmlbind::{Element, xs};

use crate::output::Type;

/// A type, and the test of a text for it.
type Candidate = (&'static str, fn(&str) -> bool);

/// The converter that refuses any spelling but the one that is written.
pub(super) const EXACT: &str = "Exact";

/// The preferred come first.
const CANDIDATES: [Candidate; 8] = [
    ("bool", survives::<bool>),
    ("i64", survives::<i64>),
    ("u64", survives::<u64>),
    ("f64", is_plain_float),
    ("xs::Date", survives::<xs::Date>),
    ("xs::DateTime", survives::<xs::DateTime>),
    ("xs::Time", survives::<xs::Time>),
    ("xs::Duration", survives::<xs::Duration>),
];

/// What is known of all the texts in one place.
#[derive(Debug, Clone, Default)]
pub(super) struct Values {
    /// For each candidate: whether a text has ruled it out. Empty text rules nothing out.
    misfits: [bool; CANDIDATES.len()],
    pub(super) has_empty: bool,
    pub(super) has_text: bool,
    /// Whether a text is anything but qualified names with one space between them.
    has_non_name: bool,
    has_prefix: bool,
    has_many_words: bool,
}

/// A type with its converter.
pub(super) type Inferred = (Type, Option<&'static str>);

impl Values {
    /// `text` is that of `element`, or of one of its attributes.
    pub(super) fn add(&mut self, text: &str, element: &Element) {
        if text.is_empty() {
            self.has_empty = true;
            return;
        }
        self.has_text = true;
        for (is_out, (_, fits)) in self.misfits.iter_mut().zip(CANDIDATES) {
            *is_out = *is_out || !fits(text);
        }
        if !self.has_non_name {
            self.has_non_name = !text.split(' ').all(|word| is_qualified_name(word, element));
            self.has_prefix |= text.contains(':');
            self.has_many_words |= text.contains(' ');
        }
    }

    /// Takes in `true`, which needs no element.
    pub(super) fn add_true(&mut self) {
        self.add("true", &Element::new("nil"));
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        self.misfits.iter_mut().zip(other.misfits).for_each(|(ours, theirs)| *ours |= theirs);
        self.has_empty |= other.has_empty;
        self.has_text |= other.has_text;
        self.has_non_name |= other.has_non_name;
        self.has_prefix |= other.has_prefix;
        self.has_many_words |= other.has_many_words;
    }

    pub(super) fn are_names(&self) -> bool {
        self.has_text && !self.has_empty && !self.has_non_name && !self.has_many_words
    }

    /// The type of the texts that are not empty, in an element or attribute called `name`.
    pub(super) fn of_texts(&self, name: &str) -> Inferred {
        // After 1.9 comes 1.10, which a number would turn into 1.1 without a word.
        if !self.has_text || name.to_lowercase().ends_with("version") {
            return (Type::STRING, None);
        }
        if self.has_prefix && !self.has_non_name {
            let name = Type::Builtin("QName");
            return if self.has_many_words {
                (name.within("Vec"), Some("List"))
            } else {
                (name, None)
            };
        }
        let fitting = CANDIDATES.iter().zip(self.misfits).find(|(_, is_out)| !is_out);
        // Another document may show that `12345` was a code, and that `01234` is no `1234`.
        fitting.map_or((Type::STRING, None), |((ty, _), _)| (Type::Builtin(ty), Some(EXACT)))
    }

    /// The type of all texts.
    pub(super) fn of_all(&self, name: &str) -> Inferred {
        if self.has_empty { (Type::STRING, None) } else { self.of_texts(name) }
    }
}

fn survives<T: FromStr + Display>(text: &str) -> bool {
    text.parse::<T>().is_ok_and(|value| value.to_string() == text)
}

/// Outside this range, a float is written with an exponent.
fn is_plain_float(text: &str) -> bool {
    text.parse::<f64>().is_ok_and(|it| it == 0.0 || (1e-20..=1e21).contains(&it.abs()))
        && survives::<f64>(text)
}

fn is_qualified_name(word: &str, element: &Element) -> bool {
    let is_local = |name: &str| {
        name.starts_with(is_name_start_char) && name.chars().all(|c| c != ':' && is_name_char(c))
    };
    match word.split_once(':') {
        Some((prefix, local)) => {
            is_local(prefix) && is_local(local) && element.resolve_prefix(prefix).is_some()
        }
        None => is_local(word),
    }
}
