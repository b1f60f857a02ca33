//! Reads and writes single values with no document around them.

use std::fmt::Debug;
use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use super::traits::{Converter, Formatter};
use super::{Context, Declarations, FromText, Key, Keys, Output, Surroundings, Text, ToText};
use crate::diagnostic::{Draft, Invalid, Kind, Span};

/// A document that is one value's text and nothing else.
pub(super) struct Alone<'a> {
    whole: &'a str,
    context: Context,
}

impl<'a> Alone<'a> {
    pub(super) const MAX_ERRORS: usize = 3;

    pub(super) fn new(whole: &'a str) -> Self {
        Self { whole, context: Context::default() }
    }

    pub(super) fn text(&self) -> Text<'_> {
        Text { text: self.whole, around: self }
    }

    fn drafts(&self, part: &str, reason: Invalid) -> Vec<Draft> {
        let drafts = reason.into_drafts(Kind::InvalidValue, self.span(part), |message| message);
        drafts.into_iter().map(Draft::revealed).collect()
    }
}

impl Surroundings for Alone<'_> {
    fn context(&self) -> &Context {
        &self.context
    }

    fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.whole.as_ptr().addr();
        Span::bytes(start, start + part.len())
    }

    fn refuse(&self, part: &str, reason: Invalid) -> Invalid {
        Invalid::placed(self.drafts(part, reason))
    }

    fn note_key(&self, _: Key<'_>) {}

    fn max_errors(&self) -> usize {
        Self::MAX_ERRORS
    }

    fn resolve_prefix(&self, _: &str) -> Option<&Arc<str>> {
        None
    }
}

#[derive(Debug)]
struct NoNamespaces;

impl Declarations for NoNamespaces {
    fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        prefix.is_empty().then_some("")
    }

    fn prefix_for(&mut self, uri: &str, _: &str) -> Result<&str, Invalid> {
        uri.is_empty().then_some("").ok_or_else(|| Invalid::new("no element could declare it"))
    }
}

pub(crate) fn seeded() -> Config {
    Config {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(super) fn read<T: FromText<'static>>(text: &str) -> Option<T> {
    Alone::new(text).text().value().ok()
}

/// Why `text` is no `T`, as `reason [label] help`.
#[track_caller]
pub(super) fn error<T: FromText<'static> + Debug>(text: &str) -> String {
    let alone = Alone::new(text);
    let draft = alone.drafts(text, alone.text().value::<T>().unwrap_err()).remove(0);
    let shown =
        format!("{} [{}] {}", draft.message, draft.labels[0].message, draft.help.join("; "));
    shown.trim_end().to_owned()
}

/// The help in the error of `text`.
#[track_caller]
pub(super) fn help<T: FromText<'static> + Debug>(text: &str) -> String {
    let alone = Alone::new(text);
    alone.drafts(text, alone.text().value::<T>().unwrap_err()).remove(0).help.join("; ")
}

pub(super) fn convert<C: Converter<T>, T>(text: &str) -> Result<T, Vec<Draft>> {
    let alone = Alone::new(text);
    C::parse(alone.text()).map_err(|reason| alone.drafts(text, reason))
}

/// The offset and the reason of each error.
#[track_caller]
pub(super) fn errors<C: Converter<T>, T: Debug>(text: &str) -> Vec<String> {
    let drafts = convert::<C, T>(text).unwrap_err();
    drafts.iter().map(|draft| format!("{}: {}", draft.span().start, draft.message)).collect()
}

fn output(format: impl FnOnce(&mut Output<'_>) -> Result<(), Invalid>) -> Result<String, String> {
    let mut text = String::new();
    let outcome = format(&mut Output {
        text: &mut text,
        context: &Context::default(),
        keys: &mut Keys::default(),
        declarations: &mut NoNamespaces,
    });
    outcome.map(|()| text).map_err(|reason| reason.to_string())
}

pub(super) fn write<T: ToText + ?Sized>(value: &T) -> Result<String, String> {
    output(|out| value.format(out))
}

pub(super) fn write_with<C: Formatter<T>, T>(value: &T) -> Result<String, String> {
    output(|out| C::format(value, out))
}

/// `text` as it is written after it has been read as a `T`.
#[track_caller]
pub(super) fn rewritten<T: FromText<'static> + ToText>(text: &str) -> String {
    write(&read::<T>(text).unwrap()).unwrap()
}

#[track_caller]
pub(super) fn assert_round_trip<T: FromText<'static> + ToText + PartialEq + Debug>(value: T) {
    assert_eq!(read(&write(&value).unwrap()), Some(value));
}
