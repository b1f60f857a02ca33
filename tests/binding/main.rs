//! What each form of the language reads, and what it refuses.

// Its macros declare a model in both front ends, so it comes first.
#[macro_use]
mod front_ends;

mod absence;
mod branches;
mod builders;
mod choices;
mod collections;
mod constructors;
mod converters;
mod derived;
mod described;
mod display;
mod facets;
mod foreign_values;
mod groups;
#[cfg(all(
    feature = "chrono",
    feature = "jiff",
    feature = "rust_decimal",
    feature = "url",
    feature = "uuid"
))]
mod manual_types;
mod names;
mod order;
mod places;
mod quick_xml_models;
mod records;
mod schema_times;
#[cfg(feature = "serde")]
mod serialization;
mod text;
mod unknown;
mod wrappers;

#[path = "../support"]
mod support {
    pub mod binding;
    pub mod common;
    pub mod outline;
    pub mod xmllint;
}
