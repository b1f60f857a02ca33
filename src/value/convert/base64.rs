use base64::engine::general_purpose::STANDARD;
use base64::{DecodeError, Engine};

use super::bytes::{at_character, collect, shown};
use crate::chars;
use crate::description::{Builtin, SimpleType};
use crate::diagnostic::Invalid;
use crate::value::Spelling;
use crate::value::advice::Advice;
use crate::value::traits::{Converter, Formatter};
use crate::value::{Collection, Output, Text};

/// Reads bytes from Base64, as `xs:base64Binary` spells it: the standard alphabet, padded with `=`.
///
/// White space may stand anywhere, as files wrap long lines; none is written. It fills any
/// [`Collection`] of `u8`, such as `Vec<u8>`, `Box<[u8]>`, `Arc<[u8]>` and `[u8; N]`.
///
/// ```
/// use xmlbind::{bind, convert::Base64};
///
/// bind! { <note => Note(text body: Vec<u8> with Base64)> }
///
/// let note: Note = xmlbind::from_str("<note>aGVs\n  bG8=</note>")?;
/// assert_eq!(note.body(), b"hello");
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Base64;

impl<C: Collection<Item = u8>> Converter<C> for Base64 {
    const SPELLING: Spelling = Spelling::Usual;

    fn parse(text: Text<'_>) -> Result<C, Invalid> {
        collect(&decode(text)?)
    }

    fn schema_type() -> SimpleType {
        SimpleType::new(Builtin::Base64Binary)
    }
}

#[diagnostic::do_not_recommend]
impl<C: Collection<Item = u8> + AsRef<[u8]>> Formatter<C> for Base64 {
    fn format(bytes: &C, out: &mut Output<'_>) -> Result<(), Invalid> {
        STANDARD.encode_string(bytes.as_ref(), out.text);
        Ok(())
    }
}

fn decode(text: Text<'_>) -> Result<Vec<u8>, Invalid> {
    let decoded = if text.bytes().any(chars::is_space) {
        STANDARD.decode(text.split(chars::is_space_char).collect::<String>())
    } else {
        STANDARD.decode(text.as_str())
    };
    decoded.map_err(|error| refuse(text, &error))
}

/// The decoder's offsets leave out white space, so the place is found afresh.
#[cold]
fn refuse(text: Text<'_>, error: &DecodeError) -> Invalid {
    let symbols = || text.char_indices().filter(|(_, c)| !chars::is_space_char(*c));
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '/' | '=');
    if let Some((at, c)) = symbols().find(|(_, c)| !is_allowed(*c)) {
        let reason = format!("expected Base64, which has no {}", shown(c));
        let advice = match c {
            '-' | '_' => Advice::to_write(
                text.replace('-', "+").replace('_', "/"),
                "if this is the variant for URLs, write `+` for `-` and `/` for `_`",
            ),
            _ => "Base64 is made of letters, digits, `+` and `/`, with `=` to pad its end".into(),
        };
        return at_character(text, at, &reason).with_label("not Base64").with_advice(&text, advice);
    }
    let digits = symbols().take_while(|(_, c)| *c != '=').count();
    if let Some((at, _)) = symbols().nth(digits)
        && symbols().skip(digits).any(|(_, c)| c != '=')
    {
        return at_character(text, at, "expected Base64, which has `=` only at its end")
            .with_label("the data goes on after this");
    }
    let last = symbols().take(digits).last().map_or(0, |(at, _)| at);
    let padding = (4 - digits % 4) % 4;
    if padding == 3 || matches!(error, DecodeError::InvalidLastSymbol { .. }) {
        return at_character(text, last, "expected Base64, which cannot end like this")
            .with_label("ends within a byte")
            .with_help("the data may be cut short or damaged: copy it again");
    }
    let end = symbols().nth(digits).map_or(last, |(at, _)| at);
    let help = match padding {
        0 => "remove each `=` from the end",
        1 => "if the data is complete, end it with one `=`",
        _ => "if the data is complete, end it with `==`",
    };
    let padded = text.trim_end_matches('=').to_owned() + &"=".repeat(padding);
    at_character(text, end, "expected Base64, which is padded to groups of four characters")
        .with_label("wrong padding")
        .with_advice(&text, Advice::to_write(padded, help))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::value::testing::{convert, errors, seeded, write_with};

    #[test]
    fn reads_wrapped_lines() {
        assert_eq!(convert::<Base64, Vec<u8>>("aGV\r\n  sbG8 =").unwrap(), b"hello");
        assert_eq!(convert::<Base64, [u8; 2]>("aGk=").unwrap(), *b"hi");
        assert_eq!(write_with::<Base64, _>(b"hi").unwrap(), "aGk=");
        assert_eq!(
            errors::<Base64, [u8; 4]>("aGk="),
            ["0: expected 4 bytes of data, found 2 bytes"]
        );
    }

    #[test]
    fn points_at_the_bad_character() {
        for (text, expected) in [
            ("aG\n Vé", "5: expected Base64, which has no `é`"),
            ("aG\u{a0}k=", "2: expected Base64, which has no U+00A0"),
            ("aGk= aGk=", "3: expected Base64, which has `=` only at its end"),
            ("aGVs b", "5: expected Base64, which cannot end like this"),
            ("aGl=", "2: expected Base64, which cannot end like this"),
            ("aGk", "2: expected Base64, which is padded to groups of four characters"),
            ("aGVs=", "4: expected Base64, which is padded to groups of four characters"),
        ] {
            assert_eq!(errors::<Base64, Vec<u8>>(text), [expected]);
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn round_trips(bytes: Vec<u8>) {
            let text = write_with::<Base64, _>(&bytes).unwrap();
            assert_eq!(convert::<Base64, Vec<u8>>(&text).unwrap(), bytes);
        }
    }
}
