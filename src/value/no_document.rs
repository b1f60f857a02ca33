//! Text that has no document around it.

use std::sync::Arc;

use super::context::Context;
use super::keys::Key;
use super::text::{Surroundings, Text};
use crate::diagnostic::{Invalid, Span};

struct NoDocument(Context);

impl Surroundings for NoDocument {
    fn context(&self) -> &Context {
        &self.0
    }

    fn span(&self, _: &str) -> Span {
        Span::default()
    }

    fn refuse(&self, _: &str, reason: Invalid) -> Invalid {
        reason
    }

    fn note_key(&self, _: Key<'_>) {}

    fn max_errors(&self) -> usize {
        1
    }

    fn resolve_prefix(&self, _: &str) -> Option<&Arc<str>> {
        None
    }
}

/// Lets `parse` read `text` with no place, context or prefixes.
///
/// # Errors
///
/// Those of `parse`.
pub fn without_document<T>(
    text: &str,
    parse: fn(Text<'_>) -> Result<T, Invalid>,
) -> Result<T, Invalid> {
    parse(Text { text, around: &NoDocument(Context::default()) })
}
