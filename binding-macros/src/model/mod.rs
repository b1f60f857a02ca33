//! Declarations as data, with their options applied and their names resolved. Nothing here knows how
//! they were written. Tokens are kept, so that an error can point at them.

mod declaration;
mod facet;
mod name;
mod options;
mod record;

pub use declaration::{Body, Choice, Declaration, Need, Origin, Role, Variant};
pub use facet::{FACETS, Facet, Filter, Interval};
pub use name::{Name, Namespaces, Naming, XSI};
pub use options::{Casing, Options, Policy, Serde, SerdeRole};
pub use record::{Form, Kind, Node, Parameter, Record};
