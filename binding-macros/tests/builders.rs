//! The builders of xmlbind's tests, in a package that does not depend on typed-builder.

#[path = "../../tests/binding/builders.rs"]
mod builders;
