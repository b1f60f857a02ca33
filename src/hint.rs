//! Advice to the optimizer.

/// Marks a branch as unlikely. Without that, the end of a long row of checks counts as unlikely
/// itself, and gets few registers and no inlining.
#[cold]
#[inline(always)]
pub(crate) fn rarely() {}
