use std::fmt::Display;

use crate::diagnostic::Invalid;

/// A reason of the writer's own. Each value in `message` must be `withheld`, as redaction keeps the rest.
#[cold]
pub(super) fn refusal(message: impl Display) -> Invalid {
    Invalid::new(message).vetted()
}
