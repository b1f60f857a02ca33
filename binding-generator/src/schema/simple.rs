//! Simple types, and which texts they take.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use xmlbind::{Value, xs};

use super::builtin::{Builtin, Family, WhiteSpace};
use super::syntax::Literal;

#[derive(Debug, Clone)]
pub(super) struct Simple {
    /// Its name, or else that of what it belongs to.
    pub(super) name: String,
    /// For one without a name of its own: where it stands.
    pub(super) context: String,
    /// That of its file.
    pub(super) namespace: String,
    pub(super) doc: String,
    pub(super) variety: Variety,
    /// Its own, and those that it inherits.
    pub(super) facets: Facets,
}

/// A simple type that is equal only to itself.
#[derive(Debug, Clone)]
pub(super) struct SimpleRef(Rc<Simple>);

#[derive(Debug, Clone)]
pub(super) enum Variety {
    Atomic(&'static Builtin),
    List(SimpleRef),
    Union(Vec<SimpleRef>),
}

#[derive(Debug, Clone, Default)]
pub(super) struct Facets {
    pub(super) white_space: Option<WhiteSpace>,
    pub(super) min_length: Option<u32>,
    pub(super) max_length: Option<u32>,
    pub(super) min: Option<Limit>,
    pub(super) max: Option<Limit>,
    pub(super) digits: Option<u32>,
    pub(super) fraction_digits: Option<u32>,
    /// One for each step of the derivation. All must match.
    pub(super) patterns: Vec<Rc<xs::Pattern>>,
    /// With their documentation.
    pub(super) values: Vec<(Literal, String)>,
}

#[derive(Debug, Clone)]
pub(super) struct Limit {
    pub(super) text: String,
    pub(super) is_inclusive: bool,
}

impl Limit {
    /// The last integer within it, unless that is beyond 128 bits. `inward` is 1 or -1.
    pub(super) fn integer(&self, inward: i128) -> Option<i128> {
        self.text.parse::<i128>().ok()?.checked_add(if self.is_inclusive { 0 } else { inward })
    }
}

impl Facets {
    /// The greatest integer that has no more than the `digits`.
    pub(super) fn greatest_by_digits(&self) -> Option<i128> {
        Some(10i128.checked_pow(self.digits?)? - 1)
    }

    /// What they leave of the integers from `least` to `greatest`.
    pub(super) fn integer_range(
        &self,
        least: Option<i128>,
        greatest: Option<i128>,
    ) -> (Option<i128>, Option<i128>) {
        let min = self.min.as_ref().and_then(|it| it.integer(1));
        let max = self.max.as_ref().and_then(|it| it.integer(-1));
        let by_digits = self.greatest_by_digits();
        (
            [least, min, by_digits.map(|it| -it)].into_iter().flatten().max(),
            [greatest, max, by_digits].into_iter().flatten().min(),
        )
    }
}

impl Simple {
    pub(super) fn new(name: &str, variety: Variety) -> Self {
        let (context, namespace, doc, facets) = Default::default();
        Self { name: name.to_owned(), context, namespace, doc, variety, facets }
    }

    pub(super) fn family(&self) -> Option<Family> {
        if let Variety::Atomic(builtin) = self.variety { Some(builtin.family) } else { None }
    }

    pub(super) fn white_space(&self) -> WhiteSpace {
        match self.variety {
            Variety::Atomic(builtin) => self.facets.white_space.unwrap_or(builtin.white_space()),
            _ => WhiteSpace::Collapse,
        }
    }

    /// Whether a value may depend on the prefixes in scope.
    pub(super) fn has_names(&self) -> bool {
        match &self.variety {
            Variety::Atomic(builtin) => builtin.family == Family::QName,
            Variety::List(item) => item.has_names(),
            Variety::Union(members) => members.iter().any(|it| it.has_names()),
        }
    }

    pub(super) fn normalized(&self, text: &str) -> String {
        match self.white_space() {
            WhiteSpace::Preserve => text.to_owned(),
            WhiteSpace::Replace => text.replace(['\t', '\n', '\r'], " "),
            WhiteSpace::Collapse => text.split_ascii_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    /// Whether `text` is a value of the type, if its own facets are left aside.
    pub(super) fn has_form(&self, text: &str) -> bool {
        let text = self.normalized(text);
        match &self.variety {
            Variety::Atomic(builtin) => (builtin.accepts)(&text),
            Variety::List(item) => text.split_ascii_whitespace().all(|it| item.accepts(it)),
            Variety::Union(members) => members.iter().any(|it| it.accepts(&text)),
        }
    }

    pub(super) fn accepts(&self, text: &str) -> bool {
        let text = self.normalized(text);
        let is_it =
            |(value, _): &(Literal, String)| self.is_same(&self.normalized(&value.text), &text);
        let is_listed = self.facets.values.is_empty()
            || self.has_names()
            || self.facets.values.iter().any(is_it);
        is_listed && self.fits(&text)
    }

    /// Whether the normalized `text` passes all but the enumeration.
    pub(super) fn fits(&self, text: &str) -> bool {
        let facets = &self.facets;
        let is_within = |limit: &Option<Limit>, side: Ordering| {
            limit.as_ref().is_none_or(|limit| match self.compare(text, &limit.text) {
                Some(Ordering::Equal) => limit.is_inclusive,
                order => order == Some(side),
            })
        };
        let is_at_most =
            |count: usize, limit: Option<u32>| limit.is_none_or(|it| count <= it as usize);
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let whole = whole.trim_start_matches(['+', '-', '0']).len();
        let fraction = fraction.trim_end_matches('0').len();
        self.has_form(text)
            && facets.patterns.iter().all(|pattern| pattern.is_match(text))
            && self.length(text).is_none_or(|length| {
                length >= facets.min_length.unwrap_or(0) as usize
                    && is_at_most(length, facets.max_length)
            })
            && is_within(&facets.min, Ordering::Greater)
            && is_within(&facets.max, Ordering::Less)
            && is_at_most(whole + fraction, facets.digits)
            && is_at_most(fraction, facets.fraction_digits)
    }

    /// Whether its limits exclude each other.
    pub(super) fn has_empty_range(&self) -> bool {
        if let Some(Family::Integer(least, greatest)) = self.family() {
            let (min, max) = self.facets.integer_range(least, greatest);
            return min.zip(max).is_some_and(|(min, max)| min > max);
        }
        let (Some(min), Some(max)) = (&self.facets.min, &self.facets.max) else { return false };
        self.compare(&min.text, &max.text) == Some(Ordering::Greater)
    }

    fn length(&self, text: &str) -> Option<usize> {
        match self.family() {
            Some(Family::String) => Some(text.chars().count()),
            Some(Family::Binary("Hex")) => Some(text.len() / 2),
            Some(Family::Binary(_)) => Some(text.replace([' ', '='], "").len() * 3 / 4),
            Some(_) => None,
            None => Some(text.split_ascii_whitespace().count()),
        }
    }

    fn is_same(&self, one: &str, other: &str) -> bool {
        one == other
            || match &self.variety {
                Variety::Atomic(_) => self.compare(one, other) == Some(Ordering::Equal),
                Variety::List(item) => {
                    let ones = one.split(' ');
                    let others = other.split(' ');
                    ones.clone().count() == others.clone().count()
                        && ones.zip(others).all(|(a, b)| item.is_same(a, b))
                }
                Variety::Union(members) => {
                    let place = |text: &str| members.iter().position(|it| it.accepts(text));
                    place(one).is_some_and(|it| {
                        place(other) == Some(it) && members[it].is_same(one, other)
                    })
                }
            }
    }

    fn compare(&self, one: &str, other: &str) -> Option<Ordering> {
        fn as_type<T: Value + PartialOrd>(one: &str, other: &str) -> Option<Ordering> {
            T::parse(one).ok()?.partial_cmp(&T::parse(other).ok()?)
        }
        let Variety::Atomic(builtin) = self.variety else { return None };
        match (builtin.family, builtin.name) {
            (Family::Integer(..) | Family::Decimal, _) => as_type::<xs::Decimal>(one, other),
            (Family::Boolean, _) => as_type::<bool>(one, other),
            (_, "float") => as_type::<f32>(one, other),
            (_, "double") => as_type::<f64>(one, other),
            (_, "duration") => as_type::<xs::Duration>(one, other),
            (_, "dateTime") => as_type::<xs::DateTime>(one, other),
            (_, "date") => as_type::<xs::Date>(one, other),
            (_, "time") => as_type::<xs::Time>(one, other),
            (_, "gYearMonth") => as_type::<xs::YearMonth>(one, other),
            (_, "gYear") => as_type::<xs::Year>(one, other),
            (_, "gMonthDay") => as_type::<xs::MonthDay>(one, other),
            (_, "gMonth") => as_type::<xs::Month>(one, other),
            (_, "gDay") => as_type::<xs::Day>(one, other),
            (_, "hexBinary") => one.eq_ignore_ascii_case(other).then_some(Ordering::Equal),
            _ => None,
        }
    }
}

impl From<Simple> for SimpleRef {
    fn from(simple: Simple) -> Self {
        Self(Rc::new(simple))
    }
}

impl std::ops::Deref for SimpleRef {
    type Target = Simple;

    fn deref(&self) -> &Simple {
        &self.0
    }
}

impl PartialEq for SimpleRef {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for SimpleRef {}

impl Hash for SimpleRef {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}
