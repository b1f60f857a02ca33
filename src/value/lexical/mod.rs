//! XML Schema's spellings, apart from the types that hold their values.

pub(super) mod calendar;
pub(super) mod duration;
mod fraction;
pub(super) mod items;
pub(super) mod number;
