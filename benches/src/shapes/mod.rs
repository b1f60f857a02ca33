//! Documents unlike the three workloads, each with its generator and its models.

mod choices;
mod cyrillic;
mod entities;
mod generator;
mod lists;
mod prefixed;
mod reordered;
mod shape;
mod skipped;
mod tree;
mod wide;

pub use shape::Shape;

/// All shapes, in the order of the report.
pub const ALL: [Shape; 9] = [
    entities::SHAPE,
    wide::SHAPE,
    prefixed::SHAPE,
    cyrillic::SHAPE,
    lists::SHAPE,
    skipped::SHAPE,
    tree::SHAPE,
    choices::SHAPE,
    reordered::SHAPE,
];
