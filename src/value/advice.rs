//! What the errors of all value types share: their labels, and advice on what to write instead.

use std::fmt::Display;

use crate::chars;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Correction, Invalid, suggest};

/// A line of help, and the text that it says to write, if it names one.
pub(super) struct Advice {
    help: String,
    meant: Option<String>,
    /// Whether nothing else can be meant, and the type takes it.
    is_only_reading: bool,
}

impl Advice {
    /// `help`, which names `meant` as the replacement.
    pub(super) fn to_write(meant: impl Into<String>, help: impl Into<String>) -> Self {
        Self { meant: Some(meant.into()), ..Self::from(help) }
    }

    /// Puts `words` before the help.
    pub(super) fn after(self, words: &str) -> Self {
        Self { help: format!("{words}{}", self.help), ..self }
    }

    /// Says that nothing else can be meant. The fix is then certain if it corrects one typo.
    pub(super) fn only_reading(self) -> Self {
        Self { is_only_reading: true, ..self }
    }
}

impl<T: Into<String>> From<T> for Advice {
    fn from(help: T) -> Self {
        Self { help: help.into(), meant: None, is_only_reading: false }
    }
}

impl Invalid {
    /// Adds `advice` on the `text` that it refuses.
    pub(in crate::value) fn with_advice(self, text: &str, advice: Advice) -> Self {
        let fix = advice.meant.map(|meant| {
            let is_certain = advice.is_only_reading && suggest::is_only_typo(text, &meant, []);
            Correction::new(text, meant).certain_if(is_certain)
        });
        self.with_help(advice.help).with_fix(fix)
    }
}

/// Refuses text that does not have the form of its type. `advice` gives way to a cause that the
/// reader cannot see, such as a no-break space.
#[cold]
pub(super) fn malformed(
    text: &str,
    reason: impl Display,
    label: &str,
    advice: Option<Advice>,
) -> Invalid {
    let invalid = Invalid::new(reason).with_label(if text.is_empty() { "empty" } else { label });
    match about_lookalikes(text).or(advice) {
        Some(advice) => invalid.with_advice(text, advice),
        None => invalid,
    }
}

/// The advice to write `corrected` instead.
pub(super) fn write_instead(corrected: &str) -> Advice {
    Advice::to_write(corrected, format!("write {}", quoted(corrected)))
}

fn about_lookalikes(text: &str) -> Option<Advice> {
    let (c, (what, plain)) = text.chars().find_map(|c| Some((c, lookalike(c)?)))?;
    let remedy = match plain {
        None => "remove it",
        Some('-') => "write `-` instead",
        Some(_) => "write the digits `0` to `9` instead",
    };
    let meant: String =
        text.chars().filter_map(|c| lookalike(c).map_or(Some(c), |it| it.1)).collect();
    Some(Advice::to_write(
        meant,
        format!("the text holds {what} (U+{:04X}): {remedy}", u32::from(c)),
    ))
}

/// For a character that word processors and web pages put in: what it is, and the plain one that it
/// stands for, if any.
fn lookalike(c: char) -> Option<(&'static str, Option<char>)> {
    Some(match c {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", None),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ("an invisible character", None)
        }
        '\u{2212}' => ("a typographic minus sign", Some('-')),
        '\u{2010}'..='\u{2015}' => ("a typographic dash", Some('-')),
        '\u{ff10}'..='\u{ff19}' => {
            ("a full-width digit", char::from_digit(u32::from(c) - 0xFF10, 10))
        }
        _ if c.is_whitespace() && !c.is_ascii() => ("a special space", None),
        _ => return None,
    })
}

/// Refuses to write text whose ends reading would trim.
pub(super) fn check_trimmed(text: &str) -> Result<(), Invalid> {
    if chars::trim(text).len() == text.len() {
        Ok(())
    } else {
        Err(Invalid::new(format_args!(
            "{} begins or ends with white space, which reading would drop",
            quoted(text)
        )))
    }
}

#[cfg(test)]
mod tests {
    use std::net::SocketAddr;
    use std::time::Duration;

    use proptest::prelude::*;

    use crate::value::convert::{Base64, Hex};
    use crate::value::testing::{convert, read, seeded};

    /// Pieces that lead into the corners of the advice.
    const NEAR_MISS: &str =
        "([-+.,:/ _=PTZDHMSsme#µİ€\u{a0}]|0x|[0-9]{1,4}|9{40}|2024-01-05|10:30){0,8}";

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn advice_never_panics(text in NEAR_MISS) {
            let _ = (read::<i32>(&text), read::<f32>(&text), read::<bool>(&text), read::<char>(&text));
            let _ = (read::<Duration>(&text), read::<SocketAddr>(&text));
            let _ = (convert::<Base64, Vec<u8>>(&text), convert::<Hex, Vec<u8>>(&text));
            #[cfg(feature = "jiff")]
            let _ = (read::<jiff::Timestamp>(&text), read::<jiff::Span>(&text));
            #[cfg(feature = "chrono")]
            let _ = (read::<chrono::NaiveTime>(&text), read::<chrono::TimeDelta>(&text));
            #[cfg(feature = "rust_decimal")]
            let _ = read::<rust_decimal::Decimal>(&text);
        }
    }
}
