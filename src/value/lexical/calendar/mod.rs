//! `xs:date`, `xs:time` and `xs:dateTime`, for every type that holds one.
//!
//! As in XML Schema 1.1, the year before `0001` is `0000`.

mod moment;
mod parts;
mod scan;

pub(crate) use moment::{Form, Moment, SpareOffset, Spelling, check_offset};
pub(crate) use parts::{Clock, Day, out_of_range};
