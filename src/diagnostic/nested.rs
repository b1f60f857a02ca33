//! Carries warnings up to a load from its constructors, converters and migrations, and from their loads.
//!
//! Those functions have no parameter to pass warnings through, so they meet the load in their thread.

use std::cell::{Cell, RefCell};

use super::draft::Draft;
use super::finished::Diagnostic;

thread_local! {
    /// How many more warnings the innermost load takes. It is 0 outside any.
    static ROOM: Cell<usize> = const { Cell::new(0) };
    /// The warnings of all loads that are running, the innermost last.
    static PASSED_UP: RefCell<Vec<Draft>> = const { RefCell::new(Vec::new()) };
}

/// Whether a load is running that would take the warnings of one which has just ended.
#[inline]
pub(crate) fn is_awaited() -> bool {
    ROOM.get() > 0
}

/// Hands `warnings` to the load that is running, if there is one.
pub(crate) fn pass_up(warnings: &[Diagnostic]) {
    add(warnings.iter().map(|warning| warning.clone().into_taken_over(None)));
}

/// Gives the load that is running as many of `warnings` as it has room for.
pub(super) fn add(warnings: impl ExactSizeIterator<Item = Draft>) {
    let warnings = warnings.take(ROOM.get());
    let count = warnings.len();
    if count > 0 && PASSED_UP.try_with(|all| all.borrow_mut().extend(warnings)).is_ok() {
        ROOM.set(ROOM.get() - count);
    }
}

/// Gathers the warnings of the loads that run while it is open.
pub(crate) struct NestedWarnings {
    room: usize,
    /// The room of the load around this one, until this is closed.
    outer_room: Option<usize>,
}

impl NestedWarnings {
    /// It takes one more than `limit`, so that a list can say that it was cut.
    #[inline]
    pub(crate) fn open(limit: usize) -> Self {
        let room = limit.saturating_add(1);
        Self { room, outer_room: Some(ROOM.replace(room)) }
    }

    #[inline]
    pub(crate) fn close(&mut self) -> Option<Vec<Draft>> {
        let count = self.room - ROOM.replace(self.outer_room.take()?);
        (count > 0).then(|| take_last(count))
    }
}

#[cold]
fn take_last(count: usize) -> Vec<Draft> {
    let take = |all: &RefCell<Vec<Draft>>| {
        let first = all.borrow().len().saturating_sub(count);
        all.borrow_mut().split_off(first)
    };
    PASSED_UP.try_with(take).unwrap_or_default()
}

/// A constructor may panic.
impl Drop for NestedWarnings {
    #[inline]
    fn drop(&mut self) {
        self.close();
    }
}
