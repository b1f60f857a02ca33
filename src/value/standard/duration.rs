//! `xs:duration`, as far as it is a fixed length of time that is not negative.

use std::time::Duration;

use crate::diagnostic::Invalid;
use crate::value::lexical::duration::{Period, out_of_range};
use crate::value::{Output, ToText, Value};

impl Value for Duration {
    fn parse(text: &str) -> Result<Self, Invalid> {
        let period = Period::parse(text)?;
        match period.length()? {
            Some(length) if !period.is_negative || length.is_zero() => Ok(length),
            _ => Err(refuse(period.is_negative)),
        }
    }
}

impl ToText for Duration {
    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        write!(out, "{}", Period::from_length(false, *self))
    }
}

#[cold]
fn refuse(is_negative: bool) -> Invalid {
    if is_negative {
        Invalid::new("expected a duration of `PT0S` or more").with_label("negative")
    } else {
        out_of_range(Period::default(), Period::from_length(false, Duration::MAX), "too long")
    }
}
