//! Where the elements of a text lie, in document order.

use std::ops::Range;

use crate::machine::Machine;
use crate::parse::{Tag, Want};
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

/// Reads the root from its start tag. With `Want::Text`, that checks all that a tree would.
pub(super) fn read(machine: &mut Machine<'_, '_>, want: Want) -> Option<Outline> {
    let mut outline = Outline { elements: Vec::with_capacity(128), names: Vec::new() };
    let mut recent = [usize::MAX; RECENT_NAMES];
    let mut open = 0;
    let mut reached = 0;
    loop {
        let Outline { elements, names } = &mut outline;
        let parser = &*machine.parser;
        let tag = parser.tag_extent();
        let start = tag.start.max(reached);
        reached = tag.start + tag.len();
        match parser.event().tag {
            Tag::Start => {
                let scope = parser.nesting().namespaces.shared_scope();
                let written = parser.str(parser.event().name.written);
                let name = &mut recent[name_hash(written.as_bytes()) as usize % RECENT_NAMES];
                // The scope settles the namespace.
                if !names.get(*name).is_some_and(|it| it.written == written && it.scope.is(scope)) {
                    let namespace = parser.name().shared_uri().cloned();
                    *name = names.len();
                    names.push(QualifiedName {
                        written: written.to_owned(),
                        namespace,
                        scope: scope.clone(),
                        origin: None,
                    });
                }
                let parent = std::mem::replace(&mut open, elements.len());
                elements.push(Extent { name: *name, range: start..reached, parent, next: 0 });
            }
            Tag::End => {
                elements[open].range.end = reached;
                elements[open].next = elements.len();
                if open == 0 {
                    return Some(outline);
                }
                open = elements[open].parent;
            }
            Tag::Stop | Tag::Pause => return None,
        }
        machine.next(want);
    }
}
