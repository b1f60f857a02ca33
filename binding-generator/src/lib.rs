//! Generates `bind!` declarations from an XML Schema, a WSDL, a DTD or sample files.
//!
//! In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), xmlbind_generator::Error> {
//!     xmlbind_generator::Generator::new(["order.xsd"]).build("order.rs")
//! }
//! ```
//!
//! The crate then has `mod order { include!(concat!(env!("OUT_DIR"), "/order.rs")); }`, and loads an
//! `order::Root`.

#![warn(missing_docs)]

mod error;
mod generated;
mod generator;
mod input;
mod options;
mod output;
mod samples;
mod schema;

pub use error::Error;
pub use generated::Generated;
pub use generator::Generator;
pub use options::Unknown;
