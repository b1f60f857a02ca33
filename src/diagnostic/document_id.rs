//! Which document a span lies in, and what reports call it.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use super::secrets::DeclaredSecrets;
use super::wording::printable;

/// The name of a document that has not been given one.
pub(crate) const UNNAMED: &str = "<input>";

/// The name of a document whose own name is not known, or must not be shown.
pub(super) const ANOTHER: &str = "<another document>";

/// A span is `Copy` and may outlive its load, so the names that spans refer to are never freed. Past
/// this many bytes of different names, no more are kept.
const MOST_NAME_BYTES: usize = 4 << 20;

static NAMES: LazyLock<Mutex<Names>> = LazyLock::new(Mutex::default);

#[derive(Default)]
struct Names {
    /// A name's number is its index plus 1.
    all: Vec<&'static str>,
    numbers: HashMap<&'static str, u32>,
    bytes: usize,
}

impl Names {
    const NOT_KEPT: u32 = u32::MAX;

    fn number(&mut self, name: &str) -> u32 {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        } else if self.bytes + name.len() > MOST_NAME_BYTES {
            return Self::NOT_KEPT;
        }
        let kept: &'static str = Box::leak(name.into());
        self.bytes += name.len() + 2 * size_of::<&str>();
        self.all.push(kept);
        let number = self.all.len() as u32;
        self.numbers.insert(kept, number);
        number
    }
}

/// One reading of one document.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DocumentId {
    /// Two documents may be called the same, and a file may change between two loads.
    serial: u32,
    /// The number of its name, or 0 for [`UNNAMED`].
    pub(super) name: u32,
}

impl DocumentId {
    /// Whichever document is being read. A span gets a real id when it leaves its load.
    pub(crate) const CURRENT: Self = Self { serial: 0, name: 0 };

    pub(crate) fn new(name: Option<&str>) -> Self {
        static SERIAL: AtomicU32 = AtomicU32::new(1);
        let number = |name| NAMES.lock().unwrap_or_else(PoisonError::into_inner).number(name);
        Self { serial: SERIAL.fetch_add(1, Ordering::Relaxed).max(1), name: name.map_or(0, number) }
    }

    pub(super) fn name(self) -> Option<&'static str> {
        let Some(index) = self.name.checked_sub(1) else {
            return (self != Self::CURRENT).then_some(UNNAMED);
        };
        NAMES.lock().unwrap_or_else(PoisonError::into_inner).all.get(index as usize).copied()
    }
}

/// What reports call a document, and how much of its text they may show.
#[derive(Debug, Clone)]
pub(crate) struct DocumentName {
    pub(super) text: Arc<str>,
    pub(crate) id: DocumentId,
    pub(crate) is_redacted: bool,
    /// The secrets of the type that it is read as.
    pub(crate) secrets: DeclaredSecrets,
}

impl DocumentName {
    pub(crate) fn new(name: &str, is_redacted: bool) -> Self {
        let text = printable(name).into();
        Self { text, id: DocumentId::CURRENT, is_redacted, secrets: DeclaredSecrets::NONE }
    }
}
