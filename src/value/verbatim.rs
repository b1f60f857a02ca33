use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use super::compare::compare_by;
use super::text::{Output, Text};
use super::traits::{ToText, Value};
use crate::description::SimpleType;
use crate::diagnostic::Invalid;

/// A value together with its spelling, in which it is written again.
///
/// It dereferences to `T`, and compares and hashes as `T`. The text is only text: a prefix in it is not
/// declared on writing, so it does not suit a [`QName`](crate::QName).
///
/// ```
/// xmlbind::bind! { #[xml(write)] <agent => Agent(attribute code: xmlbind::Verbatim<u8>)> }
///
/// let agent: Agent = xmlbind::from_str(r#"<agent code="007"/>"#)?;
/// assert_eq!(**agent.code(), 7);
/// assert_eq!(xmlbind::to_string(&agent)?, r#"<agent code="007"/>"#);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Verbatim<T> {
    value: T,
    text: Box<str>,
}

impl<T> Verbatim<T> {
    /// The spelling.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The value without its spelling.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T: Value> Value for Verbatim<T> {
    const KEEPS_SPACE: bool = T::KEEPS_SPACE;

    fn parse(text: &str) -> Result<Self, Invalid> {
        Ok(Self { value: T::parse(text)?, text: text.into() })
    }

    fn parse_in_place(text: Text<'_>) -> Result<Self, Invalid> {
        Ok(Self { value: T::parse_in_place(text)?, text: text.as_str().into() })
    }

    fn schema_type() -> SimpleType {
        T::schema_type()
    }
}

impl<T: Value> ToText for Verbatim<T> {
    const KEEPS_SPACE: bool = T::KEEPS_SPACE;

    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        out.push_str(&self.text);
        Ok(())
    }
}

impl<T: Value> FromStr for Verbatim<T> {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        super::parse_alone(text)
    }
}

impl<T> Deref for Verbatim<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> fmt::Display for Verbatim<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

compare_by!(Verbatim by T, |it| &it.value);
