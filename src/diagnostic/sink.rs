use super::draft::Draft;

/// Gathers the diagnostics of one load, up to its limit.
#[derive(Debug, Default)]
pub(crate) struct Sink {
    pub(crate) errors: Vec<Draft>,
    pub(crate) warnings: Vec<Draft>,
    limit: usize,
    deny_warnings: bool,
    keep_warnings: bool,
    warnings_cut: bool,
}

impl Sink {
    pub(crate) fn new(limit: usize, deny_warnings: bool, keep_warnings: bool) -> Self {
        // A load counts one past its limit.
        let limit = limit.clamp(1, usize::MAX - 1);
        Self { limit, deny_warnings, keep_warnings, ..Self::default() }
    }

    /// Whether a warning would reach anyone, and so is worth wording.
    #[inline]
    pub(crate) fn wants_warnings(&self) -> bool {
        self.deny_warnings || (self.keep_warnings && !self.warnings_cut)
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
        } else if self.wants_warnings() {
            if self.warnings.len() < self.limit {
                self.warnings.push(draft);
            } else if let Some(last) = self.warnings.last_mut() {
                last.help.push(
                    "more warnings follow, which the program can show by raising `max_errors`"
                        .to_owned(),
                );
                self.warnings_cut = true;
            }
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
