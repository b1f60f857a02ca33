//! What the refusals of all value types share.

use std::fmt::Display;

use crate::chars;
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;

/// Refuses text that does not have the form of its type. `advice` gives way to a cause that the
/// reader cannot see, such as a no-break space.
#[cold]
pub(super) fn malformed(
    text: &str,
    reason: impl Display,
    label: &str,
    advice: Option<String>,
) -> Invalid {
    let invalid = Invalid::new(reason).with_label(if text.is_empty() { "empty" } else { label });
    match text.chars().find_map(lookalike).or(advice) {
        Some(advice) => invalid.with_help(advice),
        None => invalid,
    }
}

/// The advice to write `corrected` instead.
pub(super) fn write_instead(corrected: &str) -> String {
    format!("write {}", quoted(corrected))
}

/// Advice on a character that word processors and web pages put in the place of a plain one.
fn lookalike(c: char) -> Option<String> {
    let (what, fix) = match c {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", "remove it"),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ("an invisible character", "remove it")
        }
        '\u{2212}' => ("a typographic minus sign", "write `-` instead"),
        '\u{2010}'..='\u{2015}' => ("a typographic dash", "write `-` instead"),
        '\u{ff10}'..='\u{ff19}' => ("a full-width digit", "write the digits `0` to `9` instead"),
        _ if c.is_whitespace() && !c.is_ascii() => ("a special space", "remove it"),
        _ => return None,
    };
    Some(format!("the text holds {what} (U+{:04X}): {fix}", u32::from(c)))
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
