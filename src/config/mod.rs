//! Configuration in several files: layers, includes and variables.
//!
//! All three work on trees. Each element, attribute and text keeps its place in the file that it stems
//! from, so the one machine binds the result and reports each error in its own file.

#[cfg(feature = "layers")]
mod content;
#[cfg(all(feature = "layers", feature = "edit"))]
mod edit;
mod include_element;
mod includes;
#[cfg(feature = "layers")]
mod key;
#[cfg(feature = "layers")]
mod layers;
#[cfg(feature = "layers")]
mod merge;
mod provenance;
#[cfg(feature = "layers")]
mod report;
mod resolve;
mod sandbox;
#[cfg(feature = "layers")]
mod setting;
mod variables;

#[cfg(all(feature = "layers", feature = "edit"))]
pub(crate) use edit::set;
pub use include_element::IncludeElement;
pub(crate) use include_element::{first_include, is_include};
#[cfg(feature = "layers")]
pub use layers::Layers;
pub(crate) use provenance::{Assembly, Provenance, Scope};
pub(crate) use resolve::assemble;
#[cfg(feature = "edit")]
pub(crate) use resolve::{UsedValue, used_values};
pub(crate) use variables::{Variables, escape_expanded};
