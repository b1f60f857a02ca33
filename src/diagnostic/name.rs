use std::sync::Arc;

use super::wording::printable;

/// What reports call a document, and whether they may show its text.
#[derive(Debug, Clone)]
pub(crate) struct DocumentName {
    pub(super) text: Arc<str>,
    pub(crate) is_redacted: bool,
    pub(super) is_provisional: bool,
}

impl DocumentName {
    pub(crate) fn new(name: &str, is_redacted: bool) -> Self {
        Self { text: printable(name).into(), is_redacted, is_provisional: false }
    }

    /// For an element whose load has not ended, or that stems from none. The load that is handed
    /// its errors takes them as its own.
    pub(crate) fn provisional(self) -> Self {
        Self { is_provisional: true, ..self }
    }

    /// Whether both are copies of one name. Two documents may well be called the same.
    pub(super) fn is_same_document(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.text, &other.text)
    }
}
