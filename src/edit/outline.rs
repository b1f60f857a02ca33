//! Where the elements of a text lie, in document order.

use std::ops::Range;
use std::sync::Arc;

use crate::machine::Machine;
use crate::parse::{SkippedTag, Tag, Want};
use crate::scope::Scope;
use crate::tree::{QualifiedName, name_hash};

/// An element's name is looked for among so many of the latest ones.
const RECENT_NAMES: usize = 256;

pub(super) struct Outline {
    pub(super) elements: Vec<Extent>,
    /// One may be there more than once.
    pub(super) names: Vec<QualifiedName>,
}

pub(super) struct Extent {
    /// Its index among the names.
    pub(super) name: usize,
    /// Of the elements from one entity, the first has the reference, and the others are empty.
    pub(super) range: Range<usize>,
    pub(super) parent: usize,
    /// The first element after its descendants.
    pub(super) next: usize,
}

/// An outline that is being made.
struct Builder {
    outline: Outline,
    recent: [usize; RECENT_NAMES],
    /// The innermost open element.
    open: usize,
}

impl Builder {
    /// Begins an element `at` an offset. Its namespace is asked for only if the name is a new one.
    #[inline(always)]
    fn start<'a>(
        &mut self,
        at: usize,
        written: &[u8],
        scope: &Scope,
        namespace: impl FnOnce() -> Option<&'a Arc<str>>,
    ) {
        let Outline { elements, names } = &mut self.outline;
        let name = &mut self.recent[name_hash(written) as usize % RECENT_NAMES];
        // The scope settles the namespace.
        if !names
            .get(*name)
            .is_some_and(|it| it.written.as_bytes() == written && it.scope.is(scope))
        {
            *name = names.len();
            names.push(QualifiedName {
                written: String::from_utf8_lossy(written).into_owned(),
                namespace: namespace().cloned(),
                scope: scope.clone(),
                origin: None,
            });
        }
        let parent = std::mem::replace(&mut self.open, elements.len());
        elements.push(Extent { name: *name, range: at..at, parent, next: 0 });
    }

    #[inline(always)]
    fn end(&mut self, at: usize) {
        let next = self.outline.elements.len();
        let element = &mut self.outline.elements[self.open];
        element.range.end = at;
        element.next = next;
        self.open = element.parent;
    }

    #[inline(always)]
    fn add_skipped(&mut self, tag: SkippedTag<'_>) {
        match tag {
            SkippedTag::Start(tag) => {
                self.start(tag.at, tag.name, tag.scope(), || tag.shared_uri())
            }
            SkippedTag::End(at) => self.end(at),
        }
    }

    fn is_whole(&self) -> bool {
        self.outline.elements[0].next != 0
    }
}

/// Reads the root from its start tag. With `Want::Text`, that checks all that a tree would.
pub(super) fn read(machine: &mut Machine<'_, '_>, want: Want) -> Option<Outline> {
    let outline = Outline { elements: Vec::with_capacity(128), names: Vec::new() };
    let mut builder = Builder { outline, recent: [usize::MAX; RECENT_NAMES], open: 0 };
    let mut reached = 0;
    loop {
        let parser = &mut *machine.parser;
        let tag = parser.tag_extent();
        let start = tag.start.max(reached);
        reached = tag.start + tag.len();
        match parser.event().tag {
            Tag::Start => {
                let written = parser.str(parser.event().name.written).as_bytes();
                let scope = parser.nesting().namespaces.shared_scope();
                builder.start(start, written, scope, || parser.name().shared_uri());
            }
            Tag::End => builder.end(reached),
            Tag::Stop | Tag::Pause => return None,
        }
        if !builder.is_whole()
            && let Some(fast) = parser.fast_path()
        {
            fast.skip_to(
                0,
                #[inline(always)]
                |tag| builder.add_skipped(tag),
            );
        }
        if builder.is_whole() {
            return Some(builder.outline);
        }
        machine.next(want);
    }
}
