//! Where the elements of a text lie, in document order.

use std::ops::Range;
use std::sync::Arc;

use crate::binder::Binder;
use crate::diagnostic::DocumentId;
use crate::machine::Machine;
use crate::parse::{Tag, Want};
use crate::tree::{NameCache, Origin, QualifiedName};

pub(super) struct Extent {
    pub(super) name: Arc<QualifiedName>,
    /// Of the elements from one entity, the first has the reference, and the others are empty.
    pub(super) range: Range<usize>,
    pub(super) parent: usize,
    /// The first element after its descendants.
    pub(super) next: usize,
}

/// Reads the root from its start tag. With `Want::Text`, that checks all that a tree would.
pub(super) fn read(
    machine: &mut Machine<'_, '_>,
    binder: &Binder,
    want: Want,
) -> Option<Vec<Extent>> {
    let mut names = NameCache::new(Origin::new(binder, DocumentId::CURRENT));
    let (mut elements, mut open, mut reached) = (Vec::<Extent>::new(), 0, 0);
    loop {
        let parser = &*machine.parser;
        let tag = parser.tag_extent();
        let start = tag.start.max(reached);
        reached = tag.start + tag.len();
        match parser.event().tag {
            Tag::Start => {
                let scope = parser.nesting().namespaces.shared_scope();
                let written = parser.str(parser.event().name.written);
                let name = names.get(written, parser.name().shared_uri(), scope);
                let parent = std::mem::replace(&mut open, elements.len());
                elements.push(Extent { name, range: start..reached, parent, next: 0 });
            }
            Tag::End => {
                (elements[open].range.end, elements[open].next) = (reached, elements.len());
                if open == 0 {
                    return Some(elements);
                }
                open = elements[open].parent;
            }
            Tag::Stop | Tag::Pause => return None,
        }
        machine.next(want);
    }
}
