//! Words for bytes that cannot be read, or are not in the encoding that they declare.

use super::fixes::syntax::setting;
use crate::diagnostic::wording::{quoted_value, sensitive, sensitive_or, shortened};
use crate::diagnostic::{Draft, Kind};
use crate::input::{Format, InputError, InputErrorKind, Mislabel};

#[cold]
pub(crate) fn draft(InputError { kind, at }: InputError) -> Draft {
    let say = |message: String, label: &str| Draft::new(Kind::Encoding, message).label(at, label);
    match kind {
        InputErrorKind::ReadFailed { kind: io_kind, message, is_custom } => {
            // What a reader has put into its error may be what it has read.
            let reason = if is_custom { sensitive_or(message, io_kind) } else { message };
            Draft::new(Kind::Io, format!("reading failed: {reason}"))
                .label(at, "the input was read up to here")
        }
        InputErrorKind::UnsupportedFormat(format) => {
            let (what, help) = unsupported(format);
            say(format!("the file is {what}"), "").help(help)
        }
        InputErrorKind::UnsupportedEncoding(label) => {
            say(format!("the encoding {} is not supported", quoted_value(&label)), "")
                .help("save the file as UTF-8, and write `encoding=\"UTF-8\"`")
        }
        InputErrorKind::UnsupportedGivenEncoding(label) => {
            let message = format!("the encoding {} is not supported", quoted_value(&label));
            Draft::new(Kind::Encoding, message).help("the program has given it with `encoding`")
        }
        InputErrorKind::InvalidBytes { encoding, byte } => {
            let what = byte.map_or("the bytes here are".to_owned(), |byte| {
                format!("the byte {} is", sensitive_or(format_args!("0x{byte:02X}"), "here"))
            });
            let help = if encoding.starts_with("UTF") {
                "save the file as UTF-8, or declare the encoding that it is in, such as \
 `<?xml version=\"1.0\" encoding=\"windows-1252\"?>`"
            } else {
                "the label may be wrong: if the file is in UTF-8, write `encoding=\"UTF-8\"`"
            };
            say(format!("{what} not valid {encoding}"), "the text is unreadable from here")
                .help(help)
                .fix((!encoding.starts_with("UTF")).then(|| setting(at, "encoding", "UTF-8")))
        }
        InputErrorKind::ForbiddenCharacter(code) => {
            let shown = sensitive_or(format_args!("U+{code:04X}"), "here");
            let help = if code == 0 && at.start < 4 {
                "the file may be binary, or in UTF-16 without a byte-order mark: save it as UTF-8"
            } else {
                "XML 1.0 cannot hold it, not even as `&#..;`: removing it changes the data, so if \
                 it matters, encode the value, as with Base64"
            };
            Draft::new(Kind::Syntax, format!("the character {shown} is not allowed in XML"))
                .label(at, "this character cannot be seen in most editors")
                .help(help)
        }
        InputErrorKind::WrongLabel { label, found, correct } => {
            let message =
                format!("the file declares {}, but it is in {found}", quoted_value(&label));
            let draft = say(message, &format!("read as {found} instead"));
            draft
                .help(format!("write `encoding=\"{correct}\"`"))
                .fix(setting(at, "encoding", correct))
                .warning()
        }
        InputErrorKind::LooksLikeUtf8 { label, meant, outcome } => {
            let message =
                format!("the file declares {}, but its bytes look like UTF-8", shortened(&label));
            let meant = sensitive(format!("`{meant}`"));
            let fix = "if the file is in UTF-8, write `encoding=\"UTF-8\"`";
            let draft = |words: String| {
                say(message, &words).help(fix).fix(setting(at, "encoding", "UTF-8"))
            };
            match outcome {
Mislabel::Refused => draft(format!("in UTF-8 this is {meant}")).help(
"the program can read it as UTF-8 with `tolerate(Defect::WrongEncoding)`, or name \
 its encoding with `encoding`",
),
Mislabel::InDoubt => draft(format!("read as declared; in UTF-8 this is {meant}")).warning(),
Mislabel::Overruled => draft("read as UTF-8 instead".to_owned()).warning(),
}
        }
    }
}

/// What the file is, and what to do about it.
fn unsupported(format: Format) -> (&'static str, &'static str) {
    match format {
        Format::Utf32 => ("in UTF-32, which is not supported", "save it as UTF-8"),
        Format::Ebcdic => ("in EBCDIC, which is not supported", "save it as UTF-8"),
        Format::Gzip => ("compressed with gzip, not XML text", "decompress it first"),
        Format::Zip => ("a zip archive, not XML text", "take the XML file out of it first"),
        Format::BinaryPlist => {
            ("a binary property list, not XML text", "convert it with `plutil -convert xml1`")
        }
    }
}
