//! `()`, for an element such as `<pause/>` that is a value by its presence.

use crate::description::SimpleType;
use crate::diagnostic::Invalid;
use crate::value::{Output, ToText, Value};

impl Value for () {
    const IS_MARKER: bool = true;

    #[inline]
    fn parse(text: &str) -> Result<Self, Invalid> {
        if text.is_empty() { Ok(()) } else { Err(not_empty()) }
    }

    fn schema_type() -> SimpleType {
        SimpleType::empty()
    }
}

impl ToText for () {
    const IS_MARKER: bool = true;

    fn format(&self, _: &mut Output<'_>) -> Result<(), Invalid> {
        Ok(())
    }
}

#[cold]
fn not_empty() -> Invalid {
    Invalid::new("expected no text").with_label("not empty").with_help("remove the text")
}

#[cfg(test)]
mod tests {
    use crate::value::testing::{error, rewritten};

    #[test]
    fn takes_only_white_space() {
        assert_eq!(rewritten::<()>("\n  "), "");
        assert_eq!(error::<()>("false"), "expected no text [not empty] remove the text");
    }
}
