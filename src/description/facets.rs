//! Facets, and their one checker. It serves the values of declared types and the texts of a schema.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;
#[cfg(feature = "pattern")]
use std::sync::OnceLock;

use super::name::Name;
use crate::chars;
use crate::diagnostic::Invalid;
#[cfg(feature = "pattern")]
use crate::value::xs::Pattern;

/// How many of the allowed values an error lists.
const SHOWN_VALUES: usize = 12;

/// What restricts a simple type. Limits and values are given as text.
#[derive(Debug, Clone, Default)]
pub struct Facets {
    /// What is done to white space before the other facets are checked.
    pub white_space: Option<WhiteSpace>,
    /// The only values that are allowed. If there are none, all are.
    pub values: Vec<Literal>,
    /// The least value.
    pub min_inclusive: Option<String>,
    /// A value below all that are allowed.
    pub min_exclusive: Option<String>,
    /// The greatest value.
    pub max_inclusive: Option<String>,
    /// A value above all that are allowed.
    pub max_exclusive: Option<String>,
    /// The least number of characters, bytes or items.
    pub min_length: Option<usize>,
    /// The greatest number of characters, bytes or items.
    pub max_length: Option<usize>,
    /// The greatest number of digits.
    pub digits: Option<usize>,
    /// The greatest number of digits after the point.
    pub fraction_digits: Option<usize>,
    /// Regular expressions, all of which must match.
    pub patterns: Vec<PatternFacet>,
}

/// What is done to the white space in a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WhiteSpace {
    /// Nothing.
    Preserve,
    /// Each tab and line end becomes a space.
    Replace,
    /// Each run of it becomes one space, and the ends are trimmed.
    Collapse,
    /// The ends are trimmed. Only a declared type has this.
    Trim,
}

/// A value as it is written in a schema or a declaration.
#[derive(Debug, Clone, Default)]
pub struct Literal {
    /// Its text.
    pub text: String,
    /// The name that the text stands for, if it is a qualified name.
    pub name: Option<Name>,
    /// Its documentation, as plain text.
    pub doc: String,
}

/// A regular expression in the dialect of XML Schema. It is compiled when it is first needed.
#[derive(Debug, Clone)]
pub struct PatternFacet {
    source: Arc<str>,
    /// For one that the parser of a type enforces by itself: what it means, to follow the name of the type.
    pub(super) words: Option<&'static str>,
    #[cfg(feature = "pattern")]
    compiled: Arc<OnceLock<Result<Pattern, String>>>,
}

/// What only the type of a value can tell about it. Each is needed only if its facet is set.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "public only for the code of `bind!`")]
pub struct Measures {
    /// How the value compares with the limit of this name.
    pub min_inclusive: Option<Ordering>,
    pub min_exclusive: Option<Ordering>,
    pub max_inclusive: Option<Ordering>,
    pub max_exclusive: Option<Ordering>,
    /// Whether it equals one of the `values`.
    pub is_listed: bool,
    /// It is `None` for a type that has no length.
    pub length: Option<usize>,
}

impl Measures {
    #[doc(hidden)]
    pub const NONE: Self = Self {
        min_inclusive: None,
        min_exclusive: None,
        max_inclusive: None,
        max_exclusive: None,
        is_listed: false,
        length: None,
    };

    /// Checks a value that has these measures, and is spelt `text`, against `facets`.
    ///
    /// # Errors
    ///
    /// The first facet that does not hold. The error holds nothing of the text.
    #[inline]
    pub fn check(&self, facets: &Facets, text: &str) -> Result<(), Invalid> {
        match self.violation(facets, text) {
            Some(violation) => Err(violation.error(facets)),
            None => facets.patterns.iter().try_for_each(|pattern| pattern.check(text)),
        }
    }

    /// Whether [`check`](Self::check) would succeed. It words no error.
    #[inline]
    pub(super) fn hold(&self, facets: &Facets, text: &str) -> bool {
        self.violation(facets, text).is_none()
            && facets.patterns.iter().all(|pattern| pattern.is_match(text))
    }

    #[inline]
    fn violation(&self, facets: &Facets, text: &str) -> Option<Violation> {
        let holds =
            |limit: &Option<String>, order: Option<Ordering>, is_within: fn(Ordering) -> bool| {
                limit.is_none() || order.is_some_and(is_within)
            };
        let is_in_range = holds(&facets.min_inclusive, self.min_inclusive, Ordering::is_ge)
            && holds(&facets.max_inclusive, self.max_inclusive, Ordering::is_le)
            && holds(&facets.max_exclusive, self.max_exclusive, Ordering::is_lt);
        let lengths = facets.min_length.unwrap_or(0)..=facets.max_length.unwrap_or(usize::MAX);
        if !facets.values.is_empty() && !self.is_listed {
            Some(Violation::NotListed)
        } else if !holds(&facets.min_exclusive, self.min_exclusive, Ordering::is_gt) {
            Some(Violation::NotAbove)
        } else if !is_in_range {
            Some(Violation::Range)
        } else if self.length.is_some_and(|length| !lengths.contains(&length)) {
            Some(Violation::Length)
        } else if facets.digits.is_some_and(|most| Digits::of(text).total > most) {
            Some(Violation::Digits)
        } else if facets.fraction_digits.is_some_and(|most| Digits::of(text).fraction > most) {
            Some(Violation::FractionDigits)
        } else {
            None
        }
    }
}

/// A facet that does not hold.
#[derive(Clone, Copy)]
enum Violation {
    NotListed,
    NotAbove,
    Range,
    Length,
    Digits,
    FractionDigits,
}

impl Violation {
    #[cold]
    fn error(self, facets: &Facets) -> Invalid {
        let label = match self {
            Self::NotListed => "not allowed",
            Self::NotAbove | Self::Range => "out of range",
            Self::Length => "wrong length",
            Self::Digits | Self::FractionDigits => "too many digits",
        };
        let expected = self.expected(facets).unwrap_or_default();
        Invalid::new(format_args!("expected {expected}")).with_label(label)
    }

    /// What the facet asks for, if it is set.
    fn expected(self, facets: &Facets) -> Option<String> {
        Some(match self {
            Self::NotListed => listed_values(&facets.values)?,
            Self::NotAbove => format!("a value above {}", facets.min_exclusive.as_ref()?),
            Self::Range => {
                let min = facets.min_inclusive.as_ref();
                let range = match (min, &facets.max_exclusive) {
                    (Some(min), Some(end)) => format!("of at least {min} and below {end}"),
                    (None, Some(end)) => format!("below {end}"),
                    (_, None) => closed_range(min, facets.max_inclusive.as_ref())?,
                };
                format!("a value {range}")
            }
            Self::Length => {
                format!("a length {}", closed_range(facets.min_length, facets.max_length)?)
            }
            Self::Digits => format!("at most {} digits", facets.digits?),
            Self::FractionDigits => {
                format!("at most {} digits after the point", facets.fraction_digits?)
            }
        })
    }
}

fn listed_values(values: &[Literal]) -> Option<String> {
    let quoted = |value: &Literal| format!("`{}`", value.text);
    if values.len() <= 1 {
        return values.first().map(quoted);
    }
    let mut words: Vec<String> = values.iter().take(SHOWN_VALUES).map(quoted).collect();
    if values.len() > SHOWN_VALUES {
        words.push(format!("and {} more", values.len() - SHOWN_VALUES));
    }
    Some(format!("one of {}", words.join(", ")))
}

fn closed_range<T: std::fmt::Display + PartialEq>(
    min: Option<T>,
    max: Option<T>,
) -> Option<String> {
    Some(match (min, max) {
        (Some(min), Some(max)) if min == max => format!("of {min}"),
        (Some(min), Some(max)) => format!("from {min} to {max}"),
        (Some(min), None) => format!("of at least {min}"),
        (None, max) => format!("of at most {}", max?),
    })
}

/// The digits of a decimal number that count: zeros at either end do not.
struct Digits {
    total: usize,
    fraction: usize,
}

impl Digits {
    fn of(text: &str) -> Self {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let whole = whole.trim_start_matches(['+', '-', '0']).len();
        let fraction = fraction.trim_end_matches('0').len();
        Self { total: whole + fraction, fraction }
    }
}

impl Facets {
    /// The least and the greatest integer that they allow, of those from `least` to `greatest`. A limit
    /// beyond 128 bits counts as none.
    #[must_use]
    pub fn integer_range(
        &self,
        least: Option<i128>,
        greatest: Option<i128>,
    ) -> (Option<i128>, Option<i128>) {
        let number = |limit: &Option<String>, inward: i128| {
            limit.as_ref()?.parse::<i128>().ok()?.checked_add(inward)
        };
        let by_digits = self.digits.and_then(|digits| {
            let power = 10i128.checked_pow(u32::try_from(digits).ok()?)?;
            Some(power - 1)
        });
        let lower = [
            least,
            number(&self.min_inclusive, 0),
            number(&self.min_exclusive, 1),
            by_digits.map(|most| -most),
        ];
        let upper =
            [greatest, number(&self.max_inclusive, 0), number(&self.max_exclusive, -1), by_digits];
        (lower.into_iter().flatten().max(), upper.into_iter().flatten().min())
    }

    /// Whether they allow every value. What is done to white space does not count.
    pub(super) fn is_empty(&self) -> bool {
        self.values.is_empty() && self.patterns.is_empty() && self.limits().is_empty()
    }

    /// What they ask of a value's size, length and digits, in the words of their errors.
    pub(super) fn limits(&self) -> Vec<String> {
        use Violation::{Digits, FractionDigits, Length, NotAbove, Range};
        let limits = [NotAbove, Range, Length, Digits, FractionDigits];
        limits.into_iter().filter_map(|limit| limit.expected(self)).collect()
    }

    /// These facets, with those of `base` that they do not replace.
    pub(super) fn over(mut self, base: Self) -> Self {
        self.white_space = self.white_space.or(base.white_space);
        if self.values.is_empty() {
            self.values = base.values;
        }
        if self.min_inclusive.is_none() && self.min_exclusive.is_none() {
            self.min_inclusive = base.min_inclusive;
            self.min_exclusive = base.min_exclusive;
        }
        if self.max_inclusive.is_none() && self.max_exclusive.is_none() {
            self.max_inclusive = base.max_inclusive;
            self.max_exclusive = base.max_exclusive;
        }
        let least =
            |ours: Option<usize>, theirs: Option<usize>| ours.into_iter().chain(theirs).min();
        self.min_length = self.min_length.max(base.min_length);
        self.max_length = least(self.max_length, base.max_length);
        self.digits = least(self.digits, base.digits);
        self.fraction_digits = least(self.fraction_digits, base.fraction_digits);
        self.patterns.splice(..0, base.patterns);
        self
    }
}

impl WhiteSpace {
    /// `text` with its white space treated in this way.
    #[must_use]
    #[inline]
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Preserve => text.into(),
            Self::Trim => chars::trim(text).into(),
            _ if text.bytes().all(|byte| byte > b' ') => text.into(),
            _ => self.apply_within(text),
        }
    }

    fn apply_within(self, text: &str) -> Cow<'_, str> {
        const BREAKS: [char; 3] = ['\t', '\n', '\r'];
        let has_breaks =
            |text: &str| memchr::memchr3(b'\t', b'\n', b'\r', text.as_bytes()).is_some();
        match self {
            Self::Replace if has_breaks(text) => text.replace(BREAKS, " ").into(),
            Self::Preserve | Self::Replace | Self::Trim => text.into(),
            Self::Collapse => {
                let text = chars::trim(text);
                if has_breaks(text) || text.contains("  ") {
                    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ").into()
                } else {
                    text.into()
                }
            }
        }
    }
}

impl Literal {
    /// A value with no documentation.
    #[must_use]
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

impl PatternFacet {
    /// The expression `source`, which is not checked yet.
    #[must_use]
    pub fn new(source: &str) -> Self {
        Self {
            source: source.into(),
            words: None,
            #[cfg(feature = "pattern")]
            compiled: Arc::default(),
        }
    }

    /// The expression as it was given.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.source
    }

    /// The compiled expression, or why the source is none.
    #[cfg(feature = "pattern")]
    pub(crate) fn compiled(&self) -> Result<&Pattern, &str> {
        let compile = || Pattern::new(&self.source).map_err(|reason| reason.to_string());
        self.compiled.get_or_init(compile).as_ref().map_err(String::as_str)
    }

    fn is_match(&self, text: &str) -> bool {
        #[cfg(feature = "pattern")]
        return self.compiled().is_ok_and(|pattern| pattern.is_match(text));
        #[cfg(not(feature = "pattern"))]
        return self.words.is_some() || self.check(text).is_ok();
    }

    #[cfg(feature = "pattern")]
    fn check(&self, text: &str) -> Result<(), Invalid> {
        let pattern = self.compiled().map_err(|reason| wrong_facet(&self.source, reason))?;
        if pattern.is_match(text) {
            return Ok(());
        }
        let expected = format!("expected a match of the pattern `{}`", self.source);
        Err(Invalid::new(expected).with_label("does not match"))
    }

    #[cfg(not(feature = "pattern"))]
    fn check(&self, _: &str) -> Result<(), Invalid> {
        Err(wrong_facet(&self.source, "a pattern needs the feature `pattern` of xmlbind"))
    }
}

/// The error for a facet whose own `text` cannot be read.
#[cold]
pub(crate) fn wrong_facet(text: &str, reason: &str) -> Invalid {
    Invalid::new(format_args!("the program restricts it by `{text}`, which is wrong: {reason}"))
        .vetted()
}
