//! Reports, drawn by codespan-reporting.

use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle, Severity};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::{ColorChoice, NoColor, StandardStream, WriteColor};
use codespan_reporting::term::{self, Config};

use super::document_id::ANOTHER;
use super::draft::{self, Draft};
use super::excerpt::Excerpt;
use super::wording::printable;

/// What is drawn of one diagnostic. `{}` gives its one line.
pub(super) struct Report<'a> {
    pub(super) draft: &'a Draft,
    pub(super) file: &'a str,
    pub(super) excerpt: &'a Excerpt,
    pub(super) notes: &'a [String],
}

impl Report<'_> {
    /// The file, line and column of `label`, which may lie in another document than the first label.
    pub(super) fn place_of(&self, label: &draft::Label) -> String {
        format!("{}:{}", self.file_of(label), label.span.position)
    }

    /// The name of the document that `label` is in, as far as it may be shown.
    pub(super) fn file_of(&self, label: &draft::Label) -> String {
        let span = label.span;
        match span.file() {
            _ if span.document == self.draft.span().document => self.file.to_owned(),
            Some(file) if self.file != ANOTHER => printable(file),
            _ => ANOTHER.to_owned(),
        }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Draft { path, message, .. } = self.draft;
        match self.draft.span().position() {
            Some(position) => write!(f, "{}:{position}: {message}", self.file),
            None if self.draft.is_in_setting => write!(f, "{}: {message}", self.file),
            None if path.is_empty() => f.write_str(message),
            None => write!(f, "{path}: {message}"),
        }
    }
}

pub(super) fn to_string(reports: &[Report<'_>], note: Option<String>) -> String {
    let mut out = NoColor::new(Vec::new());
    draw(&mut out, reports, note);
    let text = String::from_utf8_lossy(out.get_ref());
    text.trim_end().lines().flat_map(|line| [line.trim_end_matches(' '), "\n"]).collect()
}

pub(super) fn to_stderr(reports: &[Report<'_>], note: Option<String>) {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if io::stderr().is_terminal() && !is_refused {
        draw(&mut StandardStream::stderr(ColorChoice::Auto).lock(), reports, note);
    } else {
        // There is nowhere left to report that standard error is closed.
        let _ = io::stderr().write_all((to_string(reports, note) + "\n").as_bytes());
    }
}

fn draw(out: &mut impl WriteColor, reports: &[Report<'_>], note: Option<String>) {
    let config = Config::default();
    for report in reports {
        if term::emit_to_write_style(out, &config, report, &laid_out(report)).is_err() {
            let _ = writeln!(out, "{report}");
        }
    }
    if let Some(note) = note {
        let _ = writeln!(out, "note: {note}");
    }
}

fn laid_out(report: &Report<'_>) -> Diagnostic<()> {
    let Report { draft, excerpt, notes, .. } = *report;
    let severity = if draft.is_warning { Severity::Warning } else { Severity::Error };
    let mut out = Diagnostic::new(severity).with_message(&draft.message);
    for (index, (label, mark)) in draft.labels.iter().zip(&excerpt.marks).enumerate() {
        let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        let words = label.message();
        if let (Some(mark), Some(_)) = (mark, &excerpt.marks[0]) {
            out.labels.push(Label::new(style, (), mark.clone()).with_message(words));
        } else {
            let colon = if words.is_empty() { "" } else { ": " };
            out.notes.push(format!("at {}{colon}{words}", report.place_of(label)));
        }
    }
    if draft.is_in_setting {
        out.notes.push(format!("in the setting {}", report.file));
    }
    if !draft.path.is_empty() {
        out.notes.push(format!("path: {}", draft.path));
    }
    out.notes.extend(notes.iter().map(|note| format!("note: {note}")));
    out.notes.extend(draft.help.iter().map(|help| format!("help: {help}")));
    out
}

/// Shows the excerpt under the line and column numbers of the document that it was cut from.
impl<'a> Files<'a> for Report<'a> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.file)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.excerpt.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, files::Error> {
        Ok(self.excerpt.lines.partition_point(|&(start, _)| start <= offset).saturating_sub(1))
    }

    fn line_number(&'a self, (): (), index: usize) -> Result<usize, files::Error> {
        let lines = &self.excerpt.lines;
        let missing = files::Error::LineTooLarge { given: index, max: lines.len() };
        lines.get(index).map(|&(_, number)| number).ok_or(missing)
    }

    // A report names only the column of its first label.
    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.draft.span().position.column)
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, files::Error> {
        let excerpt = self.excerpt;
        let start =
            |index: usize| excerpt.lines.get(index).map_or(excerpt.text.len(), |line| line.0);
        Ok(start(index)..start(index + 1))
    }
}
