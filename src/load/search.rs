//! Why a stream has found no record so far.

use super::trail::Trail;
use crate::diagnostic::{Diagnostic, Draft};
use crate::model::Term;
use crate::parse::PullParser;
use crate::recover::stream;

#[derive(Default)]
pub(super) struct Search {
    /// The most steps that have matched, once the root has been seen.
    deepest: Option<usize>,
    has_found_parent: bool,
    /// What to say if the search fails. It is worded at once, as its text will be gone by then.
    pub(super) reason: Option<Diagnostic>,
}

impl Search {
    /// A new reason, if the element that `trail` has just entered gets further than any before it.
    pub(super) fn note_level(&mut self, trail: &Trail, parser: &PullParser<'_>) -> Option<Draft> {
        if self.has_found_parent {
            return None;
        } else if trail.holds_records() {
            (self.has_found_parent, self.reason) = (true, None);
            return None;
        }
        let (path, steps) = (&trail.path, trail.next_steps().iter().copied());
        let deepest = steps.clone().map(|step| path.progress(step)).max();
        (deepest > self.deepest).then(|| {
            self.deepest = deepest;
            let missing = steps.filter(|&step| Some(path.progress(step)) == deepest);
            stream::missing_step(parser, missing.map(|step| path.name(step)), &path.to_string())
        })
    }

    /// A first reason, if the start tag stands where records do and has the local name of one.
    pub(super) fn note_passed(&self, term: &Term, parser: &PullParser<'_>) -> Option<Draft> {
        let meant = self.reason.is_none().then(|| term.namesake(parser.name().local()))??;
        Some(stream::record_in_wrong_namespace(parser, meant))
    }
}
