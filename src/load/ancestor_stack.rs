//! The open elements of a stream that are on the way to records, or would be but for a typo.

use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::sync::Arc;

use super::path::Path;
use super::record_name::Meant;
use crate::binder::Binder;
use crate::diagnostic::suggest::is_near_miss;
use crate::diagnostic::{Draft, Error};
use crate::machine::Purpose;
use crate::parse::{self, PullParser, RawSpan, SavedTag, sources};
use crate::recover::stream;
use crate::tree::{Attribute, Element, Origin, QualifiedName, SpanPair};

/// An open element, or the file around the root.
#[derive(Default)]
struct Level {
    /// Where the steps that its children may match appear in `AncestorStack::next_steps`.
    next_steps: Range<usize>,
    holds_records: bool,
    /// Where those appear in `AncestorStack::lost_steps` that they could match, were it not for `typo`.
    lost_steps: Range<usize>,
    typo: Option<Typo>,
    /// The record that it may be a typo for. It is none if it turns out to hold records.
    near_record: Option<Meant>,
    tag: SavedTag,
}

/// An open element whose name is a near miss of a step of the path.
#[derive(Clone, Copy)]
pub(super) struct Typo {
    /// How many elements are around it.
    pub(super) level: usize,
    pub(super) step: usize,
}

pub(super) struct AncestorStack {
    pub(super) path: Path,
    /// The file comes first. Those past `depth` are kept for their room.
    levels: Vec<Level>,
    depth: usize,
    next_steps: Vec<usize>,
    lost_steps: Vec<usize>,
    /// Whether a level has a `near_record`.
    has_near_record: bool,
    /// All levels as elements, if someone has asked since they changed.
    ancestors: OnceCell<Vec<Element>>,
    /// Otherwise the outer ones that are made already.
    made: Cell<Vec<Element>>,
    /// Counts the changes of the levels.
    pub(super) version: usize,
}

impl AncestorStack {
    pub(super) fn new(path: Path) -> Self {
        let next_steps: Vec<usize> = path.first_steps().collect();
        let holds_records = path.is_empty();
        let file = Level { next_steps: 0..next_steps.len(), holds_records, ..Level::default() };
        Self {
            path,
            levels: vec![file],
            depth: 0,
            next_steps,
            lost_steps: Vec::new(),
            has_near_record: false,
            ancestors: OnceCell::new(),
            made: Cell::default(),
            version: 0,
        }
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

    /// Whether the children of any level are records.
    pub(super) fn is_within_parent(&self) -> bool {
        self.levels[..=self.depth].iter().any(|level| level.holds_records)
    }

    /// The steps of the path that those children may match.
    pub(super) fn next_steps(&self) -> &[usize] {
        &self.next_steps[self.levels[self.depth].next_steps.clone()]
    }

    /// Whether one of those steps is the name `local`.
    pub(super) fn names_step(&self, local: &str) -> bool {
        self.next_steps().iter().any(|&step| self.path.name(step) == Some(local))
    }

    /// The typo that alone keeps the children of the innermost from being records. It is told once.
    pub(super) fn take_typo(&mut self) -> Option<Typo> {
        let level = &self.levels[self.depth];
        let steps = &self.lost_steps[level.lost_steps.clone()];
        let typo = level.typo.filter(|_| steps.iter().any(|&step| self.path.is_end(step)))?;
        for level in &mut self.levels[typo.level + 1..=self.depth] {
            level.typo = None;
        }
        Some(typo)
    }

    /// Follows the start tag of a child of the innermost, and tells whether it has become a level.
    /// `records_have_names` is false for a type that takes any element.
    pub(super) fn enter(&mut self, parser: &PullParser<'_>, records_have_names: bool) -> bool {
        let local = parser.name().local();
        let outer = &self.levels[self.depth];
        self.next_steps.truncate(outer.next_steps.end);
        self.path.advance(&mut self.next_steps, outer.next_steps.clone(), local);
        let next_steps = outer.next_steps.end..self.next_steps.len();
        let (lost_steps, typo) = self.follow_typos(local, records_have_names);
        if next_steps.is_empty() && lost_steps.is_empty() {
            return false;
        }
        self.keep_made();
        self.depth += 1;
        if self.depth == self.levels.len() {
            self.levels.push(Level::default());
        }
        let level = &mut self.levels[self.depth];
        let steps = &self.next_steps[next_steps.clone()];
        level.holds_records = steps.iter().any(|&step| self.path.is_end(step));
        level.next_steps = next_steps;
        level.lost_steps = lost_steps;
        level.typo = typo;
        level.near_record = None;
        level.tag.save(parser);
        true
    }

    /// The `lost_steps` and the `typo` of a child of the innermost with the name `local`.
    fn follow_typos(
        &mut self,
        local: &str,
        records_have_names: bool,
    ) -> (Range<usize>, Option<Typo>) {
        let outer = &self.levels[self.depth];
        let first = outer.lost_steps.end;
        self.lost_steps.truncate(first);
        self.path.advance(&mut self.lost_steps, outer.lost_steps.clone(), local);
        let is_misspelt = |&step: &usize| {
            // With `//suite`, the children of a `<suites>` would all count as lost.
            let is_telling = records_have_names || !self.path.is_at_any_depth(step);
            is_telling && self.path.name(step).is_some_and(|name| is_near_miss(local, name))
        };
        // A wrong root is an error of its own.
        let may_be_misspelt = !self.names_step(local)
            && (self.depth > 0 || self.next_steps.len() > outer.next_steps.end);
        let step = self.next_steps().iter().copied().filter(|_| may_be_misspelt).find(is_misspelt);
        let typo = step.map(|step| Typo { level: self.depth, step }).or(outer.typo);
        if let Some(step) = step
            && let Err(index) = self.lost_steps[first..].binary_search(&(step + 1))
        {
            self.lost_steps.insert(first + index, step + 1);
        }
        (first..self.lost_steps.len(), typo)
    }

    /// Says that the innermost is a typo for the record `meant`, unless a record comes within it.
    pub(super) fn suspect(&mut self, meant: Meant) {
        self.levels[self.depth].near_record = Some(meant);
        self.has_near_record = true;
    }

    /// Takes note of a record within the innermost.
    #[inline]
    pub(super) fn note_record(&mut self) {
        if std::mem::take(&mut self.has_near_record) {
            self.levels[..=self.depth].iter_mut().for_each(|level| level.near_record = None);
        }
    }

    /// Follows an end tag, after which `depth` elements are open. Returns the record that its element
    /// was a typo for, if it was.
    #[inline]
    pub(super) fn leave(&mut self, depth: usize) -> Option<Meant> {
        if depth >= self.depth {
            return None;
        }
        self.depth = depth;
        self.keep_made();
        self.levels[depth + 1].near_record
    }

    /// Keeps the elements that have been made of the levels which are still open.
    #[inline]
    fn keep_made(&mut self) {
        self.version = self.version.wrapping_add(1);
        if let Some(all) = self.ancestors.take() {
            self.made.set(all);
        }
        self.made.get_mut().truncate(self.depth);
    }

    /// The levels as elements, which `make` makes of a tag and its depth. It must be asked before the
    /// parser forgets their text.
    pub(super) fn ancestors(&self, make: impl Fn(&SavedTag, usize) -> Element) -> &[Element] {
        self.ancestors.get_or_init(|| {
            let mut made = self.made.take();
            for depth in made.len() + 1..=self.depth {
                made.push(make(&self.levels[depth].tag, depth));
            }
            made
        })
    }
}

/// Whether a stream has found its path, and if not, how far it has got.
#[derive(Default)]
pub(super) struct Search {
    /// The most steps that have matched, once the root has been seen.
    deepest: Option<usize>,
    /// What to say if the search fails. It is worded at once, as its text will be gone by then.
    pub(super) error: Option<Error>,
}

impl Search {
    /// A new reason, if the element that `ancestor_stack` has just entered gets further than any before it.
    pub(super) fn note_level(
        &mut self,
        ancestor_stack: &AncestorStack,
        parser: &PullParser<'_>,
    ) -> Option<Draft> {
        let path = &ancestor_stack.path;
        let steps = ancestor_stack.next_steps().iter().copied();
        let deepest = steps.clone().map(|step| path.progress(step)).max();
        if deepest <= self.deepest {
            return None;
        }
        self.deepest = deepest;
        let missing = steps.filter(|&step| Some(path.progress(step)) == deepest);
        Some(stream::missing_step(parser, missing.map(|step| path.name(step)), &path.to_string()))
    }
}

/// An element without content for a start tag that a stream has passed. It keeps the text around `tag`,
/// so that the errors of its look-ups quote that, and have `path`.
pub(super) fn ancestor_element(
    tag: &SavedTag,
    parser: &PullParser<'_>,
    binder: &Binder,
    purpose: Purpose,
    path: String,
) -> Element {
    let name = purpose.document_name(parser, binder);
    let origin = Arc::new(Origin::new(binder, name.id));
    origin.source.fill(&sources::tag(parser, name, tag.extent(), path));
    let scope = tag.scope(parser);
    let spans = |first: RawSpan, second: RawSpan| {
        let place = |at: RawSpan| parser.placed(parser.span(at), &origin.binder);
        SpanPair::new(place(first), place(second), origin.document)
    };
    let named = |name: &parse::Name| {
        let found = tag.found(name, parser);
        Arc::new(QualifiedName {
            written: found.written().to_owned(),
            namespace: found.shared_uri().cloned(),
            scope: scope.clone(),
            origin: Some(origin.clone()),
        })
    };
    let name = named(tag.name());
    let own_spans = spans(tag.name().at, tag.after_bracket());
    let attributes = tag.attributes().iter().map(|found| Attribute {
        name: named(&found.name),
        value: tag.str(found.value, parser).into(),
        spans: spans(found.name.at, found.value_at),
    });
    Element::from_tag(name, attributes.collect(), own_spans)
}
