//! Reports on what a stream or a scan reads outside any record.

use std::io;

use super::open_path::OpenPath;
use crate::binder::Binder;
use crate::diagnostic::{Diagnostic, DocumentName, Draft, Error, Sink, Source};
use crate::machine::{Machine, Purpose};
use crate::parse::{LEAST_RELEASE, StreamParser, sources};

/// The latest step of the parser: some text and a tag.
#[derive(Default)]
pub(super) struct Passed {
    /// Where it has begun in the document.
    pub(super) start: usize,
    /// How many elements were open there.
    pub(super) depth: usize,
    /// How many tags had been counted by then.
    counted: usize,
}

impl Passed {
    /// The step that `parser` is about to take.
    #[inline]
    pub(super) fn next(parser: &StreamParser, open_path: &OpenPath) -> Self {
        Self { start: parser.step_start(), depth: parser.depth(), counted: open_path.counted() }
    }

    /// Reports `draft`, the tolerated defects and ill-formed XML, while their text is still in memory.
    /// Returns the warnings.
    pub(super) fn report(
        &self,
        draft: Option<Draft>,
        parser: &mut StreamParser,
        open_path: &OpenPath,
        (binder, purpose): (&Binder, Purpose),
    ) -> Result<Vec<Diagnostic>, Error> {
        let mut nothing = io::empty();
        let mut machine = Machine::new(parser, &mut nothing, binder, purpose);
        machine.log.sink.extend(draft);
        let Some(mut pending_report) = machine.finish(true) else { return Ok(Vec::new()) };
        drop(machine);
        let locator = parser.locator();
        let Sink { errors, warnings, .. } = &mut pending_report.sink;
        let mut earliest = usize::MAX;
        for label in errors.iter_mut().chain(warnings).flat_map(|draft| &mut draft.labels) {
            let Some(start) = locator.offset_of(label.span) else { continue };
            if self.start < LEAST_RELEASE {
                earliest = earliest.min(start);
            } else if label.span.start < self.start {
                // It is by chance that this text is still in memory, and chance must not decide what is
                // quoted or masked. So the label gets only its position, as if the text were forgotten.
                label.span = locator.locate(label.span);
            }
        }
        let cause = parser.finish_line_if_fatal(binder);
        let source = self.source(earliest, parser, open_path, pending_report.name.clone());
        Ok(pending_report.conclude(&source, cause, false)?.warnings)
    }

    /// An error of `draft` alone, which lies in this step.
    pub(super) fn error(
        &self,
        draft: Draft,
        parser: &StreamParser,
        open_path: &OpenPath,
        (binder, purpose): (&Binder, Purpose),
    ) -> Error {
        self.source(usize::MAX, parser, open_path, purpose.document_name(parser, binder))
            .error(draft, None)
    }

    /// The text of this step, and from the offset `earliest` of the window on if that is before it.
    fn source<'a>(
        &self,
        earliest: usize,
        parser: &'a StreamParser,
        open_path: &OpenPath,
        name: DocumentName,
    ) -> Source<'a> {
        let start = parser.locator().window_offset(self.start);
        let index_of = |name: &str| open_path.index_in(self.depth, name, self.counted);
        sources::between_records(
            parser,
            name,
            (earliest, start),
            open_path.path(self.depth, parser),
            index_of,
        )
    }
}

/// Adds `more` to `warnings` as far as the `binder` has room, and else notes that the list is cut.
pub(super) fn add_warnings(warnings: &mut Vec<Diagnostic>, more: Vec<Diagnostic>, binder: &Binder) {
    let room = binder.max_errors.max(1).saturating_sub(warnings.len());
    let is_cut = more.len() > room;
    warnings.extend(more.into_iter().take(room));
    if is_cut {
        note_cut(warnings);
    }
}

/// Forgets the tolerated defects if `warnings` has no room for them, which spares wording them.
pub(super) fn drop_surplus_defects(
    parser: &mut StreamParser,
    warnings: &mut [Diagnostic],
    binder: &Binder,
) {
    if warnings.len() >= binder.max_errors.max(1) && !binder.deny_warnings {
        parser.take_defects();
        note_cut(warnings);
    }
}

fn note_cut(warnings: &mut [Diagnostic]) {
    warnings.last_mut().into_iter().for_each(Diagnostic::note_more_warnings);
}
