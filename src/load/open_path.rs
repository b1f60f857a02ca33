//! The path of the open elements, for a reader that forgets their text.

use std::collections::HashMap;
use std::ops::Range;

use crate::diagnostic::path_step;
use crate::parse::PullParser;

/// An open element, or the file around the root.
#[derive(Default)]
struct PathLevel {
    /// Among the siblings of its name, from 1; or 0 if that is not known.
    index: usize,
    children: Counts,
}

pub(crate) struct OpenPath {
    /// The file comes first. Those past the parser's depth are kept for their room.
    levels: Vec<PathLevel>,
    counted: usize,
}

impl OpenPath {
    pub(crate) fn new() -> Self {
        Self { levels: vec![PathLevel::default()], counted: 0 }
    }

    /// Counts an element called `name`, which has `depth` elements around it. Returns its index.
    #[inline]
    pub(crate) fn count(&mut self, depth: usize, name: &str) -> usize {
        self.counted += 1;
        self.levels[depth].children.add(name)
    }

    /// Like `count`, for the name that was counted last, unless that takes a search.
    #[cfg(feature = "rayon")]
    #[inline]
    pub(super) fn count_again(&mut self, depth: usize) -> Option<usize> {
        let children = &mut self.levels[depth].children;
        let (_, count) = children.few.get_mut(children.latest)?;
        *count += 1;
        self.counted += 1;
        Some(*count)
    }

    /// Makes that element, which has `index`, the innermost open one.
    #[inline]
    pub(crate) fn open(&mut self, depth: usize, index: usize) {
        if depth + 1 == self.levels.len() {
            self.levels.push(PathLevel::default());
        }
        let entry = &mut self.levels[depth + 1];
        entry.index = index;
        entry.children.clear();
    }

    /// How many elements have been counted.
    #[inline]
    pub(super) fn counted(&self) -> usize {
        self.counted
    }

    /// The name that was counted last at `depth`, whatever a migration has made of it.
    pub(super) fn latest_name(&self, depth: usize) -> &str {
        self.levels[depth].children.latest()
    }

    /// The index that a path gives the element called `name` at `depth`, which is the next after so many
    /// had been `counted`.
    pub(super) fn index_in(&self, depth: usize, name: &str, counted: usize) -> usize {
        let is_still_to_count = self.counted == counted;
        shown(self.levels[depth].children.count_of(name) + usize::from(is_still_to_count))
    }

    /// The path of the outermost `depth` elements, such as `/rss/channel[2]`.
    pub(crate) fn path(&self, depth: usize, parser: &PullParser<'_>) -> String {
        let levels = self.levels.iter().skip(1).take(depth).enumerate();
        levels.map(|(level, entry)| path_step(parser.name_at(level), shown(entry.index))).collect()
    }
}

/// The first element of a name may well be the only one.
fn shown(index: usize) -> usize {
    if index > 1 { index } else { 0 }
}

/// This many names are searched one by one, and need no allocation of their own.
const FEW_NAMES: usize = 16;
/// Further names are not counted once there are so many, or they take so many bytes.
const MOST_NAMES: usize = 1024;
const MOST_BYTES: usize = 32 << 10;

/// Counts siblings by name, for the indices in a path.
#[derive(Default)]
struct Counts {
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
