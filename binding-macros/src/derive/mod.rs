//! The derives `Bind` and `Value`: a struct or an enum to the model.

mod declaration;
mod field;
mod habits;
mod keys;
mod serde;
mod variant;

pub use declaration::declaration;
pub use habits::WORDING;
