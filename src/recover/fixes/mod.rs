//! The fixes that go with the help of reports, and when each is certain.

pub(super) mod names;
pub(super) mod namespaces;
pub(super) mod syntax;
