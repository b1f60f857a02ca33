use std::sync::Arc;

use super::name::{Origin, QualifiedName};
use crate::chunk::first_word;
use crate::parse::FoundName;
use crate::scope::Scope;

const FEWEST_SLOTS: usize = 32;
const MOST_SLOTS: usize = 4096;
/// A name is kept in one of this many slots in a row, or is forgotten. So no choice of names can make
/// a load slower than it is without the cache.
const PROBES: usize = 4;

/// The names that one load has met lately, so that equal ones share a record.
pub(crate) struct NameCache {
    origin: Option<Arc<Origin>>,
    /// Each name with its hash. The length is a power of two.
    slots: Vec<Option<(u64, Arc<QualifiedName>)>>,
}

impl NameCache {
    pub(crate) fn new(origin: Option<Arc<Origin>>) -> Self {
        Self { origin, slots: vec![None; FEWEST_SLOTS] }
    }

    /// The record of a name in the parser's current tag.
    #[inline(always)]
    pub(crate) fn of_found(&mut self, found: FoundName<'_>) -> Arc<QualifiedName> {
        self.get(found.written(), found.shared_uri(), found.scope())
    }

    #[inline(always)]
    pub(crate) fn get(
        &mut self,
        written: &str,
        namespace: Option<&Arc<str>>,
        scope: &Scope,
    ) -> Arc<QualifiedName> {
        let hash = name_hash(written.as_bytes()) ^ u64::from(namespace.is_some());
        let index = self.slot_for(hash);
        if let Some((_, known)) = index.and_then(|index| self.slots[index].as_ref())
            && known.written == written
            && known.namespace.as_ref().map(Arc::as_ptr) == namespace.map(Arc::as_ptr)
            && known.scope.is(scope)
        {
            return known.clone();
        }
        self.insert(hash, written, namespace, scope)
    }

    /// The slot that has this hash, or else a free one.
    #[inline(always)]
    fn slot_for(&self, hash: u64) -> Option<usize> {
        let mut indices = (0..PROBES).map(|probe| self.index(hash, probe));
        indices.find(|&index| self.slots[index].as_ref().is_none_or(|(known, _)| *known == hash))
    }

    #[inline(always)]
    fn index(&self, hash: u64, probe: usize) -> usize {
        (hash as usize).wrapping_add(probe) & (self.slots.len() - 1)
    }

    #[inline(never)]
    fn insert(
        &mut self,
        hash: u64,
        written: &str,
        namespace: Option<&Arc<str>>,
        scope: &Scope,
    ) -> Arc<QualifiedName> {
        let name = Arc::new(QualifiedName {
            written: written.to_owned(),
            namespace: namespace.cloned(),
            scope: scope.clone(),
            origin: self.origin.clone(),
        });
        if self.slot_for(hash).is_none() && self.slots.len() < MOST_SLOTS {
            let larger = vec![None; 2 * self.slots.len()];
            for (hash, name) in std::mem::replace(&mut self.slots, larger).into_iter().flatten() {
                self.put(hash, name);
            }
        }
        self.put(hash, name.clone());
        name
    }

    fn put(&mut self, hash: u64, name: Arc<QualifiedName>) {
        let index = self.slot_for(hash).unwrap_or(self.index(hash, 0));
        self.slots[index] = Some((hash, name));
    }
}

/// Of the length, and of eight bytes each at the start, in the middle and at the end.
#[inline(always)]
pub(crate) fn name_hash(name: &[u8]) -> u64 {
    let mut word = first_word(name);
    if let Some(last) = name.len().checked_sub(8) {
        word ^= first_word(&name[last / 2..]).rotate_left(21);
        word ^= first_word(&name[last..]).rotate_left(42);
    }
    let product = u128::from(word.wrapping_add(name.len() as u64)) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::scope::Declaration;

    fn cache() -> NameCache {
        NameCache::new(None)
    }

    #[test]
    fn only_names_that_are_equal_in_all_share_a_record() {
        let mut cache = cache();
        let outer = Scope::default();
        let inner = outer.with(Declaration::new("p", "urn:p"));
        let first = cache.get("a", None, &outer);
        assert!(Arc::ptr_eq(&first, &cache.get("a", None, &outer)));
        assert_eq!(cache.get("a", None, &inner).scope.get("p"), Some("urn:p"));
        for uri in ["urn:one", "urn:two"] {
            assert_eq!(cache.get("a", Some(&uri.into()), &inner).uri(), uri);
        }
    }

    #[test]
    fn many_names_and_names_of_one_hash_stay_apart() {
        let mut cache = cache();
        let padding = "x".repeat(40);
        for number in (0..20_000).chain(0..100) {
            for name in [format!("n{number}"), format!("same-start{number:05}{padding}")] {
                assert_eq!(cache.get(&name, None, &Scope::default()).written, name);
            }
        }
        assert_eq!(cache.slots.len(), MOST_SLOTS);
    }
}
