//! The path of the open elements, for a reader that forgets their text.

use super::counts::Counts;
use crate::diagnostic::path_step;
use crate::parse::PullParser;

/// An open element, or the file around the root.
#[derive(Default)]
struct PathLevel {
    /// Among the siblings of its name, from 1; or 0 if that is not known.
    index: usize,
    children: Counts,
}

pub(super) struct OpenPath {
    /// The file comes first. Those past the parser's depth are kept for their room.
    levels: Vec<PathLevel>,
    counted: usize,
}

impl OpenPath {
    pub(super) fn new() -> Self {
        Self { levels: vec![PathLevel::default()], counted: 0 }
    }

    /// Counts an element called `name`, which has `depth` elements around it. Returns its index.
    #[inline]
    pub(super) fn count(&mut self, depth: usize, name: &str) -> usize {
        self.counted += 1;
        self.levels[depth].children.add(name)
    }

    /// Makes that element, which has `index`, the innermost open one.
    #[inline]
    pub(super) fn open(&mut self, depth: usize, index: usize) {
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
    pub(super) fn path(&self, depth: usize, parser: &PullParser<'_>) -> String {
        let levels = self.levels.iter().skip(1).take(depth).enumerate();
        levels.map(|(level, entry)| path_step(parser.name_at(level), shown(entry.index))).collect()
    }
}

/// The first element of a name may well be the only one.
fn shown(index: usize) -> usize {
    if index > 1 { index } else { 0 }
}
