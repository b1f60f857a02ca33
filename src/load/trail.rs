//! The open elements of a stream that are on the way to records.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use super::ancestor;
use super::counts::Counts;
use super::path::Path;
use crate::binder::Binder;
use crate::chars;
use crate::diagnostic::wording::shortened;
use crate::parse::{PullParser, SavedTag};
use crate::tree::Element;

/// An open element, or the file around the root.
#[derive(Default)]
struct Level {
    /// Where the steps that its children may match stand in `Trail::next_steps`.
    next_steps: Range<usize>,
    holds_records: bool,
    /// Among the siblings of its name.
    index: usize,
    tag: SavedTag,
    records: Counts,
    /// Its children that have been levels.
    others: Counts,
}

pub(super) struct Trail {
    pub(super) path: Path,
    /// The file comes first. Those past `depth` are kept for their room.
    levels: Vec<Level>,
    depth: usize,
    next_steps: Vec<usize>,
    /// All levels as elements, if someone has asked since they changed.
    ancestors: OnceCell<Vec<Element>>,
    /// Otherwise the outer ones that are made already.
    made: Cell<Vec<Element>>,
}

impl Trail {
    pub(super) fn new(path: Path) -> Self {
        let next_steps: Vec<usize> = path.first_steps().collect();
        let holds_records = path.is_empty();
        let file = Level { next_steps: 0..next_steps.len(), holds_records, ..Level::default() };
        let (ancestors, made) = Default::default();
        Self { path, levels: vec![file], depth: 0, next_steps, ancestors, made }
    }

    /// How many of the open elements are on the way.
    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// Whether the children of the innermost are records.
    #[inline]
    pub(super) fn holds_records(&self) -> bool {
        self.levels[self.depth].holds_records
    }

    /// The steps of the path that those children may match.
    pub(super) fn next_steps(&self) -> &[usize] {
        &self.next_steps[self.levels[self.depth].next_steps.clone()]
    }

    /// The index of one more record that is `written` so.
    #[inline]
    pub(super) fn count_record(&mut self, written: &str) -> usize {
        self.levels[self.depth].records.add(written)
    }

    /// The name of that record as the document has it, whatever a migration has made of it.
    pub(super) fn record_name(&self) -> &str {
        self.levels[self.depth].records.latest()
    }

    /// Follows the start tag of a child of the innermost, and tells whether it is on the way.
    pub(super) fn enter(&mut self, parser: &PullParser<'_>) -> bool {
        let (outer, local) = (&mut self.levels[self.depth], parser.name().local());
        self.next_steps.truncate(outer.next_steps.end);
        self.path.advance(&mut self.next_steps, outer.next_steps.clone(), local);
        let next_steps = outer.next_steps.end..self.next_steps.len();
        if next_steps.is_empty() {
            return false;
        }
        let index = outer.others.add(local);
        self.keep_made();
        self.depth += 1;
        if self.depth == self.levels.len() {
            self.levels.push(Level::default());
        }
        let (level, steps) = (&mut self.levels[self.depth], &self.next_steps[next_steps.clone()]);
        level.holds_records = steps.iter().any(|&step| self.path.is_end(step));
        (level.next_steps, level.index) = (next_steps, index);
        level.tag.save(parser);
        level.records.clear();
        level.others.clear();
        true
    }

    /// Follows an end tag, after which `depth` elements are open.
    #[inline]
    pub(super) fn leave(&mut self, depth: usize) {
        if depth < self.depth {
            self.depth = depth;
            self.keep_made();
        }
    }

    /// Keeps the elements that have been made of the levels which are still open.
    #[inline]
    fn keep_made(&mut self) {
        if let Some(all) = self.ancestors.take() {
            self.made.set(all);
        }
        self.made.get_mut().truncate(self.depth);
    }

    /// The levels as elements. It must be asked before the parser forgets their text.
    pub(super) fn ancestors(&self, parser: &PullParser<'_>, binder: &Binder) -> &[Element] {
        self.ancestors.get_or_init(|| {
            let mut made = self.made.take();
            for depth in made.len() + 1..=self.depth {
                let path = self.location_at(depth, parser);
                made.push(ancestor::element(&self.levels[depth].tag, parser, binder, path));
            }
            made
        })
    }

    /// Where the innermost stands, such as `/rss/channel[2]`.
    pub(super) fn location(&self, parser: &PullParser<'_>) -> String {
        self.location_at(self.depth, parser)
    }

    fn location_at(&self, depth: usize, parser: &PullParser<'_>) -> String {
        let mut location = String::new();
        for (number, level) in self.levels[1..=depth].iter().enumerate() {
            location.extend(["/", &shortened(chars::split_prefix(parser.name_at(number)).1)]);
            location.extend((level.index > 1).then(|| format!("[{}]", level.index)));
        }
        location
    }
}
