use super::draft::Draft;

/// Gathers the diagnostics of one load, up to its limit.
#[derive(Debug, Default)]
pub(crate) struct Sink {
    pub(crate) errors: Vec<Draft>,
    pub(crate) warnings: Vec<Draft>,
    limit: usize,
    deny_warnings: bool,
    /// Whether a warning has found no room.
    pub(crate) has_more_warnings: bool,
    /// Whether the rest of the input has not been read.
    pub(crate) is_fatal: bool,
}

impl Sink {
    pub(crate) fn new(limit: usize, deny_warnings: bool) -> Self {
        // A load counts one past its limit.
        let limit = limit.clamp(1, usize::MAX - 1);
        Self { limit, deny_warnings, ..Self::default() }
    }

    /// One that holds `errors`.
    pub(crate) fn of(errors: Vec<Draft>, limit: usize) -> Self {
        Self { errors, ..Self::new(limit, false) }
    }

    /// Whether one more warning would make a difference, and so is worth wording.
    #[inline]
    pub(crate) fn wants_warnings(&self) -> bool {
        !self.has_more_warnings
    }

    pub(crate) fn denies_warnings(&self) -> bool {
        self.deny_warnings
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.errors.is_empty() && self.warnings.is_empty()
    }

    #[inline]
    pub(crate) fn extend(&mut self, drafts: impl IntoIterator<Item = Draft>) {
        drafts.into_iter().for_each(|draft| self.push(draft));
    }

    pub(crate) fn push(&mut self, mut draft: Draft) {
        draft.is_warning &= !self.deny_warnings;
        if !draft.is_warning {
            self.errors.push(draft);
        } else if self.warnings.len() < self.limit {
            self.warnings.push(draft);
        } else {
            self.has_more_warnings = true;
        }
    }

    /// A load goes one error past its limit, so that the report can tell whether it is whole.
    pub(crate) fn overflows_with(&self, undecided: usize) -> bool {
        self.errors.len() + undecided > self.limit
    }

    pub(crate) fn limit(&self) -> usize {
        self.limit
    }
}
