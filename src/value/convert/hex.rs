use super::bytes::{at_character, collect, shown};
use crate::chars;
use crate::description::{Builtin, SimpleType};
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::counted;
use crate::value::Spelling;
use crate::value::advice::Advice;
use crate::value::traits::{Converter, Formatter};
use crate::value::{Collection, Output, Text};

/// Reads bytes from pairs of hexadecimal digits, as `xs:hexBinary` spells them.
///
/// It reads either letter case and writes capitals. It fills any [`Collection`] of `u8`, such as
/// `Vec<u8>`, `Box<[u8]>`, `Arc<[u8]>` and `[u8; N]`.
///
/// ```
/// use xmlbind::{bind, convert::Hex};
///
/// bind! { <paint => Paint(attribute colour: [u8; 3] with Hex)> }
///
/// let paint: Paint = xmlbind::from_str(r#"<paint colour="ff8000"/>"#)?;
/// assert_eq!(paint.colour()[..], [255, 128, 0]);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Hex;

impl<C: Collection<Item = u8>> Converter<C> for Hex {
    const SPELLING: Spelling = Spelling::Usual;

    fn parse(text: Text<'_>) -> Result<C, Invalid> {
        collect(&decode(&text).ok_or_else(|| refuse(text))?)
    }

    fn schema_type() -> SimpleType {
        SimpleType::new(Builtin::HexBinary)
    }
}

#[diagnostic::do_not_recommend]
impl<C: Collection<Item = u8> + AsRef<[u8]>> Formatter<C> for Hex {
    fn format(bytes: &C, out: &mut Output<'_>) -> Result<(), Invalid> {
        encode(bytes.as_ref(), out.text);
        Ok(())
    }
}

fn decode(text: &str) -> Option<Vec<u8>> {
    let (pairs, []) = text.as_bytes().as_chunks() else { return None };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let mut bytes = Vec::with_capacity(pairs.len());
    for &[high, low] in pairs {
        bytes.push(u8::try_from(digit(high)? << 4 | digit(low)?).ok()?);
    }
    Some(bytes)
}

fn encode(bytes: &[u8], text: &mut String) {
    let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value)]);
    text.reserve(bytes.len() * 2);
    text.extend(bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 0xF)]));
}

#[cold]
fn refuse(text: Text<'_>) -> Invalid {
    const SEPARATORS: [char; 6] = [':', '-', ' ', '\t', '\n', '\r'];
    let Some((at, c)) = text.char_indices().find(|(_, c)| !c.is_ascii_hexdigit()) else {
        return Invalid::new("expected two hexadecimal digits for each byte")
            .with_label(counted(text.len(), "digit"))
            .with_help("a digit is missing or one too many; a byte below 16 begins with `0`");
    };
    let found = if chars::is_space_char(c) { "white space".into() } else { shown(c) };
    let reason = format!("expected hexadecimal digits, found {found}");
    let advice = match c {
        'x' | 'X' if &text[..at] == "0" => Advice::to_write(&text[at + 1..], "leave out the `0x`"),
        '#' if at == 0 => Advice::to_write(&text[1..], "leave out the `#`"),
        _ if SEPARATORS.contains(&c) => Advice::to_write(
            text.replace(SEPARATORS, ""),
            "write the digits with nothing between them",
        ),
        _ => "the digits are `0` to `9` and `A` to `F`, in either letter case".into(),
    };
    at_character(text, at, &reason).with_label("not a hexadecimal digit").with_advice(&text, advice)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::value::testing::{convert, errors, write_with};

    #[test]
    fn reads_either_case_and_writes_capitals() {
        assert_eq!(convert::<Hex, [u8; 3]>("0aFf10").unwrap(), [10, 255, 16]);
        assert_eq!(write_with::<Hex, _>(&[10, 255, 16]).unwrap(), "0AFF10");
        let all: Arc<[u8]> = (0..=255).collect();
        assert_eq!(convert::<Hex, Arc<[u8]>>(&write_with::<Hex, _>(&all).unwrap()).unwrap(), all);
    }

    #[test]
    fn points_at_the_bad_character() {
        let errors = errors::<Hex, Vec<u8>>;
        assert_eq!(errors("00é"), ["2: expected hexadecimal digits, found `é`"]);
        assert_eq!(errors("0A 0B"), ["2: expected hexadecimal digits, found white space"]);
        assert_eq!(errors("ABC"), ["0: expected two hexadecimal digits for each byte"]);
        assert_eq!(convert::<Hex, Vec<u8>>("0xAB").unwrap_err()[0].help, ["leave out the `0x`"]);
    }
}
