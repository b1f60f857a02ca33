//! Strings, which keep their white space, and single characters.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use crate::chars;
use crate::description::{Builtin, SimpleType};
use crate::diagnostic::Invalid;
use crate::value::Spelling;
use crate::value::advice::Advice;
use crate::value::{Output, PaddedStr, Text, ToText, Value};

macro_rules! read_strings {
    ($($string:ty $({ $more:item })?),*) => {$(
        impl Value for $string {
            const KEEPS_SPACE: bool = true;

            #[inline]
            fn parse(text: &str) -> Result<Self, Invalid> {
                Ok(text.into())
            }

            fn schema_type() -> SimpleType {
                SimpleType::new(Builtin::Str)
            }

            $($more)?
        }
    )*};
}

macro_rules! write_strings {
    ($($string:ty),*) => {$(
        impl ToText for $string {
            const SPELLING: Spelling = Spelling::Exact;

            const KEEPS_SPACE: bool = true;

            #[inline]
            fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
                out.push_str(self);
                Ok(())
            }

            #[inline]
            fn as_text(&self) -> Option<&str> {
                Some(self)
            }
        }
    )*};
}

read_strings!(
    Box<str>,
    Rc<str>,
    Arc<str>,
    String {
        #[inline(always)]
        fn parse_short(text: PaddedStr<'_>) -> Option<Self> {
            text.string()
        }
    }
);
write_strings!(String, Box<str>, Rc<str>, Arc<str>, str, Cow<'_, str>);

/// The text is trimmed, unless it is exactly one white space character.
impl Value for char {
    const KEEPS_SPACE: bool = true;

    fn parse(text: &str) -> Result<Self, Invalid> {
        let trimmed = if text.len() == 1 { text } else { chars::trim(text) };
        trimmed.parse().map_err(|_| not_one_character(text))
    }

    fn parse_in_place(text: Text<'_>) -> Result<Self, Invalid> {
        // As for every trimmed value, an error points past the white space.
        Self::parse(&text).map_err(|reason| text.around.refuse(chars::trim(&text), reason))
    }

    fn schema_type() -> SimpleType {
        SimpleType::new(Builtin::Str).named("character").with_pattern(r"\s*\S\s*|\s")
    }
}

impl ToText for char {
    const KEEPS_SPACE: bool = true;

    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        out.push_str(self.encode_utf8(&mut [0; 4]));
        Ok(())
    }
}

#[cold]
fn not_one_character(text: &str) -> Invalid {
    let invalid = Invalid::new("expected a single character");
    let trimmed = chars::trim(text);
    let invalid = match trimmed.chars().count() {
        0 if text.is_empty() => invalid.with_label("empty"),
        0 => invalid.with_label("only white space"),
        count => invalid.with_label(format!("{count} characters")),
    };
    let (meant, help) = match trimmed {
        r"\t" => ("\t", "for a tab, write `&#9;`"),
        r"\n" => ("\n", "for a line feed, write `&#10;`"),
        r"\r" => ("\r", "for a carriage return, write `&#13;`"),
        _ => return invalid,
    };
    invalid.with_advice(trimmed, Advice::to_write(meant, help))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::testing::{assert_round_trip, error, read, rewritten};

    #[test]
    fn strings_keep_their_space() {
        assert_eq!(rewritten::<String>(" a\n"), " a\n");
        assert_eq!(rewritten::<Arc<str>>(" "), " ");
        assert_eq!(Cow::Borrowed(" a").as_text(), Some(" a"));
    }

    #[test]
    fn a_character_is_trimmed_unless_it_is_the_space() {
        assert_eq!(read(" é\n"), Some('é'));
        [' ', '\t', '\n', '\u{a0}', '🦀'].into_iter().for_each(assert_round_trip);
        assert_eq!(error::<char>(""), "expected a single character [empty]");
        assert_eq!(error::<char>("  "), "expected a single character [only white space]");
        assert_eq!(
            error::<char>(r" \t"),
            "expected a single character [2 characters] for a tab, write `&#9;`"
        );
    }
}
