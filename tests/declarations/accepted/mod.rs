//! A `forbid` clashes with any `allow` in the expansion, and makes any warning an error.

#![deny(warnings, clippy::all, clippy::pedantic, clippy::nursery)]
#![allow(clippy::derive_partial_eq_without_eq, reason = "the derives are those of the tests")]
#![forbid(
    dead_code,
    elided_lifetimes_in_paths,
    let_underscore_drop,
    non_camel_case_types,
    non_snake_case,
    private_interfaces,
    redundant_lifetimes,
    single_use_lifetimes,
    trivial_casts,
    unreachable_code,
    unreachable_patterns,
    unused_imports,
    unused_lifetimes,
    unused_mut,
    unused_parens,
    unused_qualifications,
    unused_results,
    unused_variables,
    clippy::arithmetic_side_effects,
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::shadow_unrelated
)]

mod attributes;
mod constructors;
mod defaults;
mod derived_default;
mod derives;
mod generics;
mod getters;
mod macros;
mod names;
mod scopes;
mod sequences;

use std::fmt::Debug;

use xmlbind::{Bind, ToXml};

/// Reads `xml`, and checks that the value reads back equal after it is written.
#[track_caller]
fn both_ways<T: Bind<'static> + ToXml + PartialEq + Debug>(xml: &'static str) -> T {
    let value: T = xmlbind::from_str(xml).unwrap();
    let written = xmlbind::to_string(&value).unwrap();
    assert_eq!(xmlbind::from_reader::<T>(written.as_bytes()).unwrap(), value);
    value
}
