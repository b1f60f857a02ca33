//! Errors of writing. They have a path but no position, as their document never comes to be.

use std::borrow::Cow;
use std::io;

use super::emitter::{Emitter, Open};
use super::refusal::refusal;
use crate::diagnostic::wording::{shortened, withheld_or};
use crate::diagnostic::{Anchor, Draft, Error, Invalid, Kind, Source, Span};

const MOST_ERRORS: usize = 100;

impl Emitter<'_> {
    /// An error at the innermost open element, or at the attribute that has failed.
    #[cold]
    pub(super) fn error(&self, reason: Invalid) -> Error {
        let at = self.open.last().map_or(0, |open| open.name.start);
        let word = |reason: String| format!("cannot be written: {reason}");
        let mut drafts = reason.into_drafts(Kind::InvalidValue, Span::default(), word);
        for draft in &mut drafts {
            // Places that came with the reason lie in some other text.
            draft.labels.clear();
            draft.path.clear();
        }
        let drafts = drafts.into_iter().map(|draft| draft.label(Span::bytes(at, at), ""));
        let mut drafts = self.with_paths(drafts.collect());
        for draft in &mut drafts {
            draft
                .path
                .extend(self.failed_attribute.iter().map(|it| format!("/@{}", shortened(it))));
        }
        self.writer.reported(error(drafts, None))
    }

    /// Checks the ids so far and forgets them. References are checked only if it `has_all_ids`.
    pub(super) fn check_keys(&mut self, has_all_ids: bool) -> Result<(), Error> {
        let keys = std::mem::take(&mut self.keys);
        let faults = keys.faults(has_all_ids, MOST_ERRORS + 1, |span| *span);
        if faults.is_empty() {
            return Ok(());
        }
        let drafts = self.with_paths(faults.into_iter().map(|(draft, _)| draft).collect());
        Err(self.writer.reported(error(drafts, None)))
    }

    /// Turns the places that `drafts` have in the output into paths, as loading would give them.
    #[cold]
    fn with_paths(&self, drafts: Vec<Draft>) -> Vec<Draft> {
        let (name, level) = (&self.outermost.name, self.outermost.level);
        let step = |open: &Open| format!("/{}", shortened(&self.out[open.name.clone()]));
        let around: String = self.open.iter().take(level).map(step).collect();
        let mut source = Source::without_text("".into());
        if !name.is_empty() {
            let (written, number) = (shortened(&self.out[name.clone()]), self.outermost.number);
            let path = (level > 0).then(|| format!("{around}/{written}[{number}]"));
            source.text = Cow::Borrowed(&self.out);
            source.anchor =
                Some(Anchor::new(name.start - 1, self.out.len(), path.unwrap_or_default()));
        }
        let mut drafts = source.error(drafts, usize::MAX, None).into_drafts();
        for draft in &mut drafts {
            draft.labels.clear();
            if draft.path.is_empty() {
                draft.path.clone_from(&around);
            }
        }
        drafts
    }
}

fn error(drafts: Vec<Draft>, cause: Option<io::Error>) -> Error {
    Source::without_text("<output>".into()).error(drafts, MOST_ERRORS, cause)
}

#[cold]
pub(super) fn io_error(what: &str, cause: io::Error) -> Error {
    error(vec![Draft::new(Kind::Io, format!("{what}: {cause}"))], Some(cause))
}

#[cold]
pub(super) fn sink_error(cause: io::Error) -> Error {
    // What a sink has put into its error may be what it was given.
    let words = if cause.get_ref().is_some() {
        withheld_or(&cause, cause.kind())
    } else {
        cause.to_string()
    };
    error(vec![Draft::new(Kind::Io, format!("writing failed: {words}"))], Some(cause))
}

#[cold]
pub(super) fn would_vanish() -> Invalid {
    refusal("the value is empty, so it would read back as absent")
}
