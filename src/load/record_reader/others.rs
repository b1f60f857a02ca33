//! The elements of a stream that are no records: parents, and what is passed over. Nothing that was
//! likely meant as a record goes without a report.

use super::{RecordReader, Stage, Surroundings};
use crate::config::is_include;
use crate::diagnostic::{Draft, Error};
use crate::load::record_name::Meant;
use crate::model::{Shape, Term};
use crate::recover::stream;

impl RecordReader {
    /// Follows a start tag that begins no record of `term`.
    #[inline(never)]
    pub(super) fn enter_other(&mut self, term: &'static Term) -> Result<(), Error> {
        let level = self.parser.depth() - 1;
        let open_path = &mut self.surroundings.open_path;
        let index = open_path.count(level, self.parser.name().written());
        open_path.open(level, index);
        if self.too_deep.is_some() {
            self.note_if_too_deep(term);
        }
        let ancestor_stack = &self.surroundings.ancestor_stack;
        if level != ancestor_stack.depth() {
            return Ok(());
        }
        let is_among_records = ancestor_stack.holds_records();
        let is_step = ancestor_stack.names_step(self.parser.name().local());
        let meant = self.record_name.meant(term, self.parser.name());
        let meant = meant.filter(|_| is_among_records && !is_step);
        let may_be_lost = !is_among_records && !is_step && self.fits(term);
        let ancestor_stack = &mut self.surroundings.ancestor_stack;
        let typo = may_be_lost.then(|| ancestor_stack.take_typo()).flatten();
        let has_names = self.record_name.is_known(term);
        let is_entered = ancestor_stack.enter(&self.parser, has_names);
        if is_entered {
            self.note_level();
        } else if level == 0 {
            return self.refuse_root(term);
        }
        let ancestor_stack = &mut self.surroundings.ancestor_stack;
        let name = self.parser.name();
        if is_include(&self.surroundings.binder, name.uri(), name.local()) {
            self.report_unknown(stream::lost_include(&self.parser, level), level)
        } else if let Some(typo) = typo {
            self.search = None;
            let step = ancestor_stack.path.name(typo.step).unwrap_or_default();
            let draft = stream::misspelt_parent(&self.parser, typo.level, step);
            self.report_unknown(draft, typo.level)
        } else if let Some(meant) = meant {
            if is_entered && self.record_name.local(meant) != self.parser.name().local() {
                // With `//*`, an `<items>` is more likely a parent than an `<item>`.
                ancestor_stack.suspect(meant);
                return Ok(());
            }
            self.report_lost(meant, level)
        } else if !is_entered || (is_among_records && !is_step && !ancestor_stack.holds_records()) {
            self.report_skipped(term)
        } else {
            Ok(())
        }
    }

    /// Follows an end tag outside the records.
    #[inline]
    pub(super) fn leave(&mut self) -> Result<(), Error> {
        let level = self.parser.depth();
        match self.surroundings.ancestor_stack.leave(level) {
            Some(meant) => self.report_lost(meant, level),
            None => Ok(()),
        }
    }

    /// Passes the element whose start tag is longer than `max_input`, if that is why the parser has
    /// stopped. It is an error where it may have been a record.
    #[cold]
    pub(super) fn pass_overlong_element(&mut self) -> Result<(), Error> {
        let depth = self.parser.depth();
        let ancestor_stack = &self.surroundings.ancestor_stack;
        let Some(name) = self.parser.overlong_tag().map(str::to_owned) else { return Ok(()) };
        if depth == 0 && !ancestor_stack.path.is_empty() {
            self.stage = Stage::After;
            return self.report_passed(None);
        }
        let outcome =
            if depth == ancestor_stack.depth() { self.report_passed(None) } else { Ok(()) };
        self.surroundings.open_path.count(depth, &name);
        self.parser.pass_overlong_element();
        outcome
    }

    /// Words the error for a stream without records, if the start tag is the first that would begin one
    /// were it not nested in a child of their parent.
    #[cold]
    fn note_if_too_deep(&mut self, term: &Term) {
        let Surroundings { binder, purpose, ancestor_stack, open_path } = &self.surroundings;
        let is_first = self.too_deep.as_ref().is_some_and(|search| search.error.is_none());
        if is_first
            && self.record_name.is_known(term)
            && self.fits(term)
            && ancestor_stack.is_within_parent()
            && let Some(search) = &mut self.too_deep
        {
            let draft = stream::too_deep(&self.parser, &ancestor_stack.path.to_string());
            search.error =
                Some(self.passed.error(draft, &self.parser, open_path, (binder, *purpose)));
        }
    }

    /// Reports the element at `level`, which is passed over though it was `meant` as a record.
    #[cold]
    fn report_lost(&mut self, meant: Meant, level: usize) -> Result<(), Error> {
        let draft = match meant {
            Meant::Declared(name) => stream::lost_record(&self.parser, level, name),
            Meant::Given => stream::lost_named(&self.parser, level, self.record_name.local(meant)),
        };
        self.report_unknown(draft, level)
    }

    /// Reports `draft`, which is about the element at `level`, as the binder treats unknown elements.
    #[cold]
    fn report_unknown(&mut self, mut draft: Draft, level: usize) -> Result<(), Error> {
        draft.path = self.surroundings.open_path.path(level + 1, &self.parser);
        draft.is_warning = self.surroundings.binder.allow_unknown;
        self.report_passed(Some(draft))
    }

    fn report_skipped(&mut self, term: &'static Term) -> Result<(), Error> {
        static PASSED_OVER: Shape = Shape::EMPTY;
        let Some(skips) = &mut self.skips else { return Ok(()) };
        if !skips.is_first(&PASSED_OVER, self.parser.name(), None) {
            return Ok(());
        }
        self.report_passed(Some(stream::skipped(&self.parser, term, self.record_name.given())))
    }

    /// Keeps the search for the path up with the element that has just been entered.
    fn note_level(&mut self) {
        let Surroundings { binder, purpose, ancestor_stack, open_path } = &self.surroundings;
        self.search.take_if(|_| ancestor_stack.holds_records());
        let Some(search) = &mut self.search else { return };
        if let Some(draft) = search.note_level(ancestor_stack, &self.parser) {
            search.error =
                Some(self.passed.error(draft, &self.parser, open_path, (binder, *purpose)));
        }
    }

    /// Only where each root is a record can another follow.
    #[cold]
    fn refuse_root(&mut self, term: &'static Term) -> Result<(), Error> {
        let path = &self.surroundings.ancestor_stack.path;
        let mut names: Vec<&str> = path.first_steps().filter_map(|step| path.name(step)).collect();
        names.extend(self.record_name.given().filter(|_| path.is_empty()));
        let draft = stream::wrong_root(&self.parser, &names, term);
        if !path.is_empty() {
            self.stage = Stage::After;
        }
        self.report_passed(Some(draft))
    }
}
