//! Makes text stay text.

use crate::chars;
use crate::diagnostic::Invalid;

const IN_TEXT: u8 = 1;
const IN_VALUE: u8 = 2;

/// Where each byte needs a closer look. 0xEF begins U+FFFE and U+FFFF.
static SPECIAL: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = match byte as u8 {
            b'\t' | b'\n' | b'"' => IN_VALUE,
            0..0x20 | b'<' | b'>' | b'&' | 0xEF => IN_TEXT | IN_VALUE,
            _ => 0,
        };
        byte += 1;
    }
    table
};

#[inline]
pub(super) fn text(text: &str, out: &mut String) -> Result<(), Invalid> {
    escape(text, IN_TEXT, out)
}

/// For a value between double quotes.
#[inline]
pub(super) fn value(text: &str, out: &mut String) -> Result<(), Invalid> {
    escape(text, IN_VALUE, out)
}

fn escape(mut rest: &str, class: u8, out: &mut String) -> Result<(), Invalid> {
    while let Some(at) = rest.bytes().position(|byte| SPECIAL[usize::from(byte)] & class != 0) {
        let (plain, special) = rest.split_at(at);
        let length = special.chars().next().map_or(1, char::len_utf8);
        out.push_str(plain);
        out.push_str(match special.as_bytes()[0] {
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'&' => "&amp;",
            b'"' => "&quot;",
            b'\t' => "&#9;",
            b'\n' => "&#10;",
            b'\r' => "&#13;",
            _ => allowed(&special[..length])?,
        });
        rest = &special[length..];
    }
    out.push_str(rest);
    Ok(())
}

/// CDATA can hold neither its own end nor a CR, so the section is broken off around them.
pub(super) fn cdata(text: &str, out: &mut String) -> Result<(), Invalid> {
    for (index, line) in allowed(text)?.split('\r').enumerate() {
        if index > 0 {
            out.push_str("&#13;");
        }
        if !line.is_empty() {
            out.extend(["<![CDATA[", &line.replace("]]>", "]]]]><![CDATA[>"), "]]>"]);
        }
    }
    Ok(())
}

fn allowed(text: &str) -> Result<&str, Invalid> {
    match chars::find_forbidden(text).and_then(|at| text[at..].chars().next()) {
        None => Ok(text),
        Some(c) => {
            Err(Invalid::new(format_args!("XML cannot hold the character U+{:04X}", u32::from(c)))
                .with_help("remove it, or write the value with a converter such as `Base64`"))
        }
    }
}
