//! Counts siblings by name, for the indices in the paths of a stream's diagnostics.

use std::collections::HashMap;
use std::ops::Range;

/// This many names are searched one by one, and need no allocation of their own.
const FEW_NAMES: usize = 16;
/// Further names are not counted once there are so many, or they take so many bytes.
const MOST_NAMES: usize = 1024;
const MOST_BYTES: usize = 32 << 10;

#[derive(Default)]
pub(super) struct Counts {
    text: String,
    few: Vec<(Range<usize>, usize)>,
    more: HashMap<String, usize>,
    bytes: usize,
    /// The index in `few` of the name that was added last. Past those, that name is `latest_other`.
    latest: usize,
    latest_other: String,
}

impl Counts {
    /// The index of one more element called `name`, from 1; or 0 if it is not counted.
    #[inline]
    pub(super) fn add(&mut self, name: &str) -> usize {
        let text = self.text.as_bytes();
        for (index, (at, count)) in self.few.iter_mut().enumerate() {
            if at.len() == name.len() && text[at.clone()] == *name.as_bytes() {
                self.latest = index;
                *count += 1;
                return *count;
            }
        }
        self.add_other(name)
    }

    /// How many are called `name`.
    pub(super) fn count_of(&self, name: &str) -> usize {
        let few = self.few.iter().find(|(at, _)| self.text[at.clone()] == *name);
        few.map(|(_, count)| count).or(self.more.get(name)).copied().unwrap_or(0)
    }

    /// The name that was added last.
    pub(super) fn latest(&self) -> &str {
        self.few.get(self.latest).map_or(&self.latest_other, |(at, _)| &self.text[at.clone()])
    }

    fn add_other(&mut self, name: &str) -> usize {
        self.latest = self.few.len();
        if self.few.len() < FEW_NAMES && self.bytes < MOST_BYTES {
            self.text.push_str(name);
            self.few.push((self.bytes..self.text.len(), 1));
            self.bytes = self.text.len();
            return 1;
        }
        name.clone_into(&mut self.latest_other);
        if let Some(count) = self.more.get_mut(name) {
            *count += 1;
            return *count;
        } else if self.few.len() + self.more.len() >= MOST_NAMES || self.bytes >= MOST_BYTES {
            return 0;
        }
        self.bytes += name.len();
        self.more.insert(name.to_owned(), 1);
        1
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.few.clear();
        self.bytes = 0;
        if !self.more.is_empty() {
            self.more = HashMap::new();
        }
    }
}
