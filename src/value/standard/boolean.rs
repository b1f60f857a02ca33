//! `xs:boolean`, and `true` and `false` in any letter case.

use crate::description::{Builtin, SimpleType};
use crate::diagnostic::{Invalid, suggest};
use crate::value::Spelling;
use crate::value::advice::{malformed, write_instead};
use crate::value::{Output, PaddedStr, ToText, Value};

impl Value for bool {
    fn parse(text: &str) -> Result<Self, Invalid> {
        let is = |word: &str| text.eq_ignore_ascii_case(word);
        match text {
            _ if is("true") || text == "1" => Ok(true),
            _ if is("false") || text == "0" => Ok(false),
            _ => Err(refuse(text)),
        }
    }

    #[inline(always)]
    fn parse_short(text: PaddedStr<'_>) -> Option<Self> {
        let text = text.numeral()?;
        let is_true = text.is(b"true") | text.is(b"1");
        (is_true | text.is(b"false") | text.is(b"0")).then_some(is_true)
    }

    fn schema_type() -> SimpleType {
        SimpleType::new(Builtin::Boolean)
    }
}

impl ToText for bool {
    const SPELLING: Spelling = Spelling::Exact;

    #[inline]
    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        out.push_str(self.as_text().unwrap_or_default());
        Ok(())
    }

    #[inline]
    fn as_text(&self) -> Option<&str> {
        Some(if *self { "true" } else { "false" })
    }
}

#[cold]
fn refuse(text: &str) -> Invalid {
    let meant = match text.to_ascii_lowercase().as_str() {
        "yes" | "y" | "on" | "t" | "enable" | "enabled" => Some("true"),
        "no" | "n" | "off" | "f" | "disable" | "disabled" => Some("false"),
        _ => suggest::nearest(text, [("true", ()), ("false", ())]).map(|(word, ())| word),
    };
    let reason = "expected `true`, `false`, `1` or `0`";
    let advice = meant.map(|word| write_instead(word).only_reading());
    malformed(text, reason, "neither true nor false", advice)
}

#[cfg(test)]
mod tests {
    use crate::value::testing::{error, help, rewritten};

    #[test]
    fn reads_digits_and_any_letter_case() {
        assert_eq!(["true", "1", "TRUE", " True "].map(rewritten::<bool>), ["true"; 4]);
        assert_eq!(["false", "0", "fALSE"].map(rewritten::<bool>), ["false"; 3]);
    }

    #[test]
    fn help_gives_the_word_that_was_meant() {
        assert_eq!(
            error::<bool>("Yes"),
            "expected `true`, `false`, `1` or `0` [neither true nor false] write `true`"
        );
        assert_eq!(["off", "flase", "2"].map(help::<bool>), ["write `false`", "write `false`", ""]);
    }
}
