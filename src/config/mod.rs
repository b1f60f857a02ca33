//! Configuration in several files: layers, includes and variables.
//!
//! All three work on trees. Each element, attribute and text keeps its place in the file that it stems
//! from, so the one machine binds the result and reports each error in its own file.

mod content;
mod edit;
mod include_element;
mod includes;
mod layers;
mod merge;
mod provenance;
mod report;
mod resolve;
mod sandbox;
mod setting;
mod variables;

pub(crate) use edit::set;
pub use include_element::IncludeElement;
pub(crate) use include_element::first_include;
pub use layers::Layers;
pub(crate) use provenance::{Assembly, Provenance};
pub(crate) use resolve::assemble;
pub(crate) use variables::Variables;
