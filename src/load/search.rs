//! Whether a stream has found its path, and if not, how far it has got.

use super::ancestor_stack::AncestorStack;
use crate::diagnostic::{Draft, Error};
use crate::parse::PullParser;
use crate::recover::stream;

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
