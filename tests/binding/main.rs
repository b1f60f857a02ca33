//! What each form of the language reads, and what it refuses.

mod absence;
mod choices;
mod collections;
mod constructors;
mod converters;
mod foreign_values;
mod groups;
mod names;
mod order;
mod places;
mod records;
mod support;
mod text;
mod unknown;
mod wrappers;
