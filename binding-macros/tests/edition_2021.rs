//! The declarations that xmlbind's own tests compile under edition 2024.

#[path = "../../tests/declarations/accepted/mod.rs"]
mod accepted;
