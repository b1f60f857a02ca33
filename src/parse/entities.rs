//! The entities with markup whose text is being read.

use std::collections::HashSet;
use std::sync::Arc;

use super::error::{Scan, SyntaxError, SyntaxErrorKind, Within};
use super::raw_span::RawSpan;

pub(super) struct OpenEntity {
    pub(super) name: String,
    pub(super) text: Arc<str>,
    pub(super) position: usize,
    /// How many elements were open before it.
    pub(super) depth: usize,
}

pub(super) struct OpenEntities {
    pub(super) innermost: OpenEntity,
    outer: Vec<OpenEntity>,
    names: HashSet<String>,
    /// The reference in the document that they stem from. All that they give appears there.
    pub(super) reference: RawSpan,
}

impl OpenEntities {
    pub(super) fn new(innermost: OpenEntity, reference: RawSpan) -> Box<Self> {
        let names = HashSet::from([innermost.name.clone()]);
        Box::new(Self { innermost, outer: Vec::new(), names, reference })
    }

    pub(super) fn enter(&mut self, entity: OpenEntity) -> Scan<()> {
        if !self.names.insert(entity.name.clone()) {
            return Err(SyntaxError::new(
                SyntaxErrorKind::CircularEntity,
                self.reference,
                &entity.name,
            ));
        }
        self.outer.push(std::mem::replace(&mut self.innermost, entity));
        Ok(())
    }

    /// Ends the innermost, at `depth` elements. Tells whether another is still open.
    pub(super) fn leave(&mut self, depth: usize) -> Scan<bool> {
        let OpenEntity { name, .. } = &self.innermost;
        if depth != self.innermost.depth {
            return Err(SyntaxError::new(
                SyntaxErrorKind::UnfinishedEntity(Within::Element),
                self.reference,
                name,
            ));
        }
        self.names.remove(name);
        let Some(outer) = self.outer.pop() else { return Ok(false) };
        self.innermost = outer;
        Ok(true)
    }
}
