use std::fmt;
use std::sync::Arc;

use super::draft::{Draft, Label};
use super::excerpt::Excerpt;
use super::kind::Kind;
use super::span::{Position, Span};

/// One error or warning, with all that its report needs.
///
/// `{}` gives one line, `avatar.xml:4:18: message`, and `{:?}` the whole report.
#[derive(Clone)]
pub struct Diagnostic {
    pub(super) draft: Draft,
    pub(super) file: Arc<str>,
    pub(super) excerpt: Excerpt,
}

impl Diagnostic {
    /// The sort of mistake.
    #[must_use]
    pub fn kind(&self) -> Kind {
        self.draft.kind
    }

    /// Whether this is a warning rather than an error.
    #[must_use]
    pub fn is_warning(&self) -> bool {
        self.draft.is_warning
    }

    /// What is wrong, in one line.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.draft.message
    }

    /// The name of the document: its path, the binder's `name`, or `<input>`.
    #[must_use]
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Where the mistake is. `None` where there is no place, as for a file that does not open.
    #[must_use]
    pub fn position(&self) -> Option<Position> {
        self.draft.span().position()
    }

    /// The stretch of the document that is wrong.
    #[must_use]
    pub fn span(&self) -> Span {
        self.draft.span()
    }

    /// The way from the root to the mistake, such as `/catalog/movie[2]/release/@year`.
    ///
    /// A step has an index if the element has siblings of its name. The path is empty outside the
    /// root element.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.draft.path
    }

    /// The marks in the document. The first is at the mistake, and the others explain it.
    #[must_use]
    pub fn labels(&self) -> &[Label] {
        &self.draft.labels
    }

    /// Advice on how to mend the mistake.
    #[must_use]
    pub fn help(&self) -> &[String] {
        &self.draft.help
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position() {
            Some(position) => write!(f, "{}:{position}: {}", self.file, self.message()),
            None if self.path().is_empty() => f.write_str(self.message()),
            None => write!(f, "{}: {}", self.path(), self.message()),
        }
    }
}

impl std::error::Error for Diagnostic {}
