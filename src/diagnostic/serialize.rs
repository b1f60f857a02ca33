//! `Serialize` for diagnostics. The manual documents this form, and programs rely on it.

use std::ops::Range;

use serde::{Serialize, Serializer};

use super::draft::Kind;
use super::error::Error;
use super::finished::Diagnostic;
use super::fix::{Fix, TextEdit};
use super::span::Position;

#[derive(Serialize)]
#[serde(rename = "Error")]
struct ErrorForm<'a> {
    errors: &'a [Diagnostic],
    warnings: &'a [Diagnostic],
    fatal: bool,
    cut_short: bool,
}

#[derive(Serialize)]
#[serde(rename = "Diagnostic")]
struct DiagnosticForm<'a> {
    code: Kind,
    severity: &'static str,
    message: &'a str,
    file: &'a str,
    position: Option<Position>,
    path: &'a str,
    labels: Vec<LabelForm<'a>>,
    help: &'a [String],
    notes: &'a [String],
    fix: Option<&'a Fix>,
}

#[derive(Serialize)]
#[serde(rename = "Label")]
struct LabelForm<'a> {
    message: &'a str,
    file: String,
    start: Option<Position>,
    end: Option<Position>,
    range: Option<Range<usize>>,
}

#[derive(Serialize)]
#[serde(rename = "Fix")]
struct FixForm<'a> {
    certain: bool,
    edits: &'a [TextEdit],
}

#[derive(Serialize)]
#[serde(rename = "TextEdit")]
struct TextEditForm<'a> {
    text: &'a str,
    start: Position,
    end: Position,
    range: Range<usize>,
}

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let form = ErrorForm {
            errors: self.diagnostics(),
            warnings: self.warnings(),
            fatal: self.is_fatal(),
            cut_short: self.is_cut_short(),
        };
        form.serialize(serializer)
    }
}

impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let labels = self.labels().iter().map(|label| LabelForm {
            message: label.message(),
            file: self.report().file_of(label),
            start: label.span().position(),
            end: label.end(),
            range: label.span().range(),
        });
        let form = DiagnosticForm {
            code: self.kind(),
            severity: if self.is_warning() { "warning" } else { "error" },
            message: self.message(),
            file: self.file(),
            position: self.position(),
            path: self.path(),
            labels: labels.collect(),
            help: self.help(),
            notes: self.notes(),
            fix: self.fix(),
        };
        form.serialize(serializer)
    }
}

/// A kind serializes as its [`code`](Kind::code).
impl Serialize for Kind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.code())
    }
}

impl Serialize for Fix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FixForm { certain: self.is_certain(), edits: self.edits() }.serialize(serializer)
    }
}

impl Serialize for TextEdit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        TextEditForm {
            text: self.text(),
            start: self.start(),
            end: self.end(),
            range: self.range(),
        }
        .serialize(serializer)
    }
}
