//! The value types of the standard library.

mod address;
mod boolean;
mod duration;
mod float;
mod integer;
mod marker;
mod path;
mod string;
