//! Finds what a schema declares under a name of the document.

use crate::description::Name;
use crate::name::{ExpandedName, NameKey, Uris};
use crate::parse::FoundName;

/// A hash table by local name, with open addressing. Most names compare as two integers.
pub(super) struct NameTable<T> {
    entries: Vec<Entry<T>>,
    /// The indices of the entries. Their number is a power of two, and at least half are free.
    slots: Vec<u32>,
}

const FREE: u32 = u32::MAX;

struct Entry<T> {
    key: NameKey,
    /// What the key leaves of the local name.
    rest: Box<[u8]>,
    namespace: Box<str>,
    /// That of [`Uris`], by which the parser remembers a namespace that it has compared.
    fingerprint: u64,
    value: T,
}

/// What a key leaves of `local`.
#[inline(always)]
fn rest_of(local: &[u8]) -> &[u8] {
    local.get(NameKey::WIDTH..).unwrap_or_default()
}

impl<T: Copy> NameTable<T> {
    /// The slot of the entry for a local name that passes `test`, or else the free one for it.
    #[inline(always)]
    fn slot(&self, key: NameKey, rest: &[u8], test: impl Fn(&Entry<T>) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = key.hash_with(rest) & mask;
        while let Some(entry) = self.entries.get(self.slots[slot] as usize)
            && !(entry.key == key && (!key.is_full() || *entry.rest == *rest) && test(entry))
        {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// The value of `name`, which is `value` unless it has one already.
    pub(super) fn get_or_insert(&mut self, name: &Name, value: T) -> T {
        let key = NameKey::of(name.local.as_bytes());
        let rest = rest_of(name.local.as_bytes());
        let slot = self.slot(key, rest, |entry| *entry.namespace == *name.namespace);
        if let Some(known) = self.entries.get(self.slots[slot] as usize) {
            return known.value;
        }
        let fingerprint = Uris::new(&[&name.namespace]).fingerprint;
        let namespace = name.namespace.as_str().into();
        self.slots[slot] = self.entries.len() as u32;
        self.entries.push(Entry { key, rest: rest.into(), namespace, fingerprint, value });
        if 4 * self.entries.len() > self.slots.len() {
            self.grow();
        }
        value
    }

    fn grow(&mut self) {
        self.slots = vec![FREE; 2 * self.slots.len()];
        for (index, entry) in self.entries.iter().enumerate() {
            let free = self.slot(entry.key, &entry.rest, |_| false);
            self.slots[free] = index as u32;
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, name: FoundName<'_>) -> Option<T> {
        let key = name.key();
        let rest = if key.is_full() { rest_of(name.local_bytes()) } else { &[] };
        let slot = self.slot(key, rest, |entry| {
            let has_none = entry.namespace.is_empty();
            name.is_in(&Uris { all: &[&entry.namespace], has_none, fingerprint: entry.fingerprint })
        });
        self.entries.get(self.slots[slot] as usize).map(|entry| entry.value)
    }
}

impl<T> Default for NameTable<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), slots: vec![FREE; 4] }
    }
}

impl<'n, T: Copy> FromIterator<(&'n Name, T)> for NameTable<T> {
    fn from_iter<I: IntoIterator<Item = (&'n Name, T)>>(entries: I) -> Self {
        let mut table = Self::default();
        for (name, value) in entries {
            table.get_or_insert(name, value);
        }
        table
    }
}
