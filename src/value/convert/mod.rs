//! Converters, which a parameter names with `with`.
//!
//! A converter makes one value from one piece of text: what is inside the `Option`, or one item of
//! a `multiple`. It can serve a type of another crate, and it sees the binder's context.
//!
//! ```
//! use std::time::Duration;
//! use xmlbind::convert::{Converter, Text};
//! use xmlbind::{Invalid, bind};
//!
//! struct Milliseconds;
//!
//! impl Converter<Duration> for Milliseconds {
//!     fn parse(text: Text<'_>) -> Result<Duration, Invalid> {
//!         text.value().map(Duration::from_millis)
//!     }
//! }
//!
//! bind! { <job => Job(attribute timeout: Option<Duration> with Milliseconds)> }
//!
//! let job: Job = xmlbind::from_str(r#"<job timeout="1500"/>"#)?;
//! assert_eq!(job.timeout().map(|timeout| timeout.as_secs_f64()), Some(1.5));
//! # Ok::<(), xmlbind::Error>(())
//! ```

mod assume_utc;
mod base64;
mod bytes;
mod exact;
mod hex;
mod list;
mod parse;
mod radix;

pub use self::assume_utc::AssumeUtc;
pub use self::base64::Base64;
pub use self::exact::Exact;
pub use self::hex::Hex;
pub use self::list::List;
pub use self::parse::Parse;
pub use self::radix::Radix;
pub use super::text::{Output, Text};
pub use super::traits::{Converter, Formatter};
