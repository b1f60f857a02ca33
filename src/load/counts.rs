//! Counts siblings by name, for the indices in the paths of a stream's diagnostics.

use std::collections::HashMap;
use std::ops::Range;

/// So many names are searched one by one, and need no allocation of their own.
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
}

impl Counts {
    /// The index of one more element called `name`, from 1; or 0 if it is not counted.
    #[inline]
    pub(super) fn add(&mut self, name: &str) -> usize {
        let text = self.text.as_bytes();
        let known = self.few.iter_mut().find(|(at, _)| text[at.clone()] == *name.as_bytes());
        let Some((_, count)) = known else { return self.add_other(name) };
        *count += 1;
        *count
    }

    fn add_other(&mut self, name: &str) -> usize {
        if let Some(count) = self.more.get_mut(name) {
            *count += 1;
            return *count;
        } else if self.few.len() + self.more.len() >= MOST_NAMES || self.bytes >= MOST_BYTES {
            return 0;
        }
        self.bytes += name.len();
        if self.few.len() < FEW_NAMES {
            self.text.push_str(name);
            self.few.push((self.text.len() - name.len()..self.text.len(), 1));
        } else {
            self.more.insert(name.to_owned(), 1);
        }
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
