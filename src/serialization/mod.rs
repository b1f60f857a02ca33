//! `Serialize` and `Deserialize` for the library's types that a bound type may hold.

mod element;
pub mod serde_as;
mod values;
