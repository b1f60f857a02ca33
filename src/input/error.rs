//! What is wrong with the bytes of a document, as data. `recover` words it.

use std::io;

use crate::diagnostic::Span;

#[derive(Debug, Clone)]
pub(crate) struct InputError {
    pub(crate) kind: InputErrorKind,
    /// In offsets of the whole document.
    pub(crate) at: Span,
}

#[derive(Debug, Clone)]
pub(crate) enum InputErrorKind {
    /// The error's message is `is_custom` if the reader itself has written it.
    ReadFailed { kind: io::ErrorKind, message: String, is_custom: bool },
    /// The first bytes are those of something that cannot be read at all.
    UnsupportedFormat(Format),
    /// The label that the document declares.
    UnsupportedEncoding(String),
    /// The label that the caller has given.
    UnsupportedGivenEncoding(String),
    /// `byte` is the first of them, if the decoder tells it.
    InvalidBytes { encoding: &'static str, byte: Option<u8> },
    /// Its code point.
    ForbiddenCharacter(u32),
    /// A warning: the document is read as `found`, for which `correct` is the label.
    WrongLabel { label: String, found: &'static str, correct: &'static str },
    /// The document declares `label`, and `meant` is the next character beyond ASCII if it is UTF-8.
    LooksLikeUtf8 { label: String, meant: char, outcome: Mislabel },
}

/// What becomes of a document whose bytes look like UTF-8 against its label.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mislabel {
    Refused,
    /// It is read as it declares, since so short a text may be valid UTF-8 by chance.
    InDoubt,
    /// It is read as UTF-8, as the binder tolerates the defect.
    Overruled,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Format {
    Utf32,
    Ebcdic,
    Gzip,
    Zip,
    BinaryPlist,
}
