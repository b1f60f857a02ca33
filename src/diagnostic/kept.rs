//! The text that outlives a load, and how a span finds it again.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};

use super::document::DocumentId;
use super::source::Source;
use super::span::Span;

/// A document, the offset of the outermost element that is kept of it, and an address that sets the
/// key apart from those of other copies.
type Key = (DocumentId, usize, usize);

/// All that is kept and still in use. It owns nothing.
static IN_USE: Mutex<BTreeMap<Key, Weak<KeptSource>>> = Mutex::new(BTreeMap::new());

fn in_use() -> MutexGuard<'static, BTreeMap<Key, Weak<KeptSource>>> {
    IN_USE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A document or a record, for the values that stem from it. It is empty until their load ends.
#[derive(Debug, Default)]
pub(crate) struct KeptSource(OnceLock<Source<'static>>);

impl KeptSource {
    /// The text that `span` lies in, if something still holds it.
    pub(crate) fn holding(span: Span) -> Option<Arc<Self>> {
        let last_possible = (span.document, span.range()?.start, usize::MAX);
        let candidates = (span.document, 0, 0)..=last_possible;
        let nearest = in_use().range(candidates).next_back()?.1.clone();
        nearest.upgrade().filter(|kept| kept.get().is_some_and(|it| it.offsets(span).is_some()))
    }

    pub(crate) fn get(&self) -> Option<&Source<'static>> {
        self.0.get()
    }

    /// Keeps a copy of `source`, unless it has one.
    pub(crate) fn fill(self: &Arc<Self>, source: &Source<'_>) {
        self.0.get_or_init(|| source.to_owned());
        if let Some(key) = self.key() {
            in_use().insert(key, Arc::downgrade(self));
        }
    }

    fn key(&self) -> Option<Key> {
        let source = self.get()?;
        Some((source.name.id, source.outermost_offset()?, std::ptr::from_ref(self).addr()))
    }
}

impl Drop for KeptSource {
    fn drop(&mut self) {
        if let Some(key) = self.key() {
            in_use().remove(&key);
        }
    }
}
