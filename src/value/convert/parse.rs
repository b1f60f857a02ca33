use std::fmt::Display;
use std::str::FromStr;

use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;
use crate::value::Spelling;
use crate::value::advice::check_trimmed;
use crate::value::traits::{Converter, Formatter};
use crate::value::{Output, Text};

/// Reads any [`FromStr`] type from trimmed text. Its error becomes the reason in the report.
///
/// A type that also has [`Display`] can be written. Writing fails unless the text parses again to a
/// value that displays the same.
///
/// ```
/// use std::ffi::OsString;
/// use xmlbind::{bind, convert::Parse};
///
/// bind! { <run => Run(attribute program: OsString with Parse)> }
///
/// let run: Run = xmlbind::from_str(r#"<run program=" make "/>"#)?;
/// assert_eq!(run.program(), "make");
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Parse;

impl<T: FromStr<Err: Display>> Converter<T> for Parse {
    const SPELLING: Spelling = Spelling::Usual;

    fn parse(text: Text<'_>) -> Result<T, Invalid> {
        text.as_str().parse().map_err(Invalid::new)
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromStr<Err: Display> + Display> Formatter<T> for Parse {
    fn format(value: &T, out: &mut Output<'_>) -> Result<(), Invalid> {
        let start = out.text.len();
        write!(out, "{value}")?;
        let middle = out.text.len();
        let text = &out.text[start..];
        check_trimmed(text)?;
        let again: T = text.parse().map_err(|reason| unreadable(text, &reason))?;
        // The output serves as scratch space for the second text.
        write!(out, "{again}")?;
        let first = &out.text[start..middle];
        let second = &out.text[middle..];
        let outcome = if first == second { Ok(()) } else { Err(changed(first, second)) };
        out.text.truncate(middle);
        outcome
    }
}

#[cold]
fn unreadable(text: &str, reason: &dyn Display) -> Invalid {
    Invalid::new(format_args!("{} would not read back: {reason}", quoted(text)))
}

#[cold]
fn changed(first: &str, second: &str) -> Invalid {
    Invalid::new(format_args!("{} would read back as {}", quoted(first), quoted(second)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::testing::{convert, errors, write_with};

    #[derive(Debug)]
    struct Lower(String);

    impl FromStr for Lower {
        type Err = &'static str;

        fn from_str(text: &str) -> Result<Self, &'static str> {
            if text.is_empty() { Err("expected a word") } else { Ok(Self(text.to_lowercase())) }
        }
    }

    impl Display for Lower {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str(&self.0)
        }
    }

    #[test]
    fn reads_with_the_type_s_own_reason() {
        assert_eq!(convert::<Parse, Lower>("Ab").unwrap().0, "ab");
        assert_eq!(errors::<Parse, Lower>(""), ["0: expected a word"]);
    }

    #[test]
    fn writes_only_what_reads_back() {
        let write = |text: &str| write_with::<Parse, _>(&Lower(text.into()));
        assert_eq!(write("ab").unwrap(), "ab");
        assert_eq!(write("Ab").unwrap_err(), "`Ab` would read back as `ab`");
        assert_eq!(write("").unwrap_err(), "`` would not read back: expected a word");
        assert!(write(" ab").is_err());
    }
}
