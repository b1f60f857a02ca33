//! Reports, drawn by codespan-reporting.

use std::fmt;
use std::io::{self, IsTerminal};
use std::ops::Range;

use codespan_reporting::diagnostic::{Diagnostic as Report, Label, LabelStyle, Severity};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::{ColorChoice, NoColor, StandardStream, WriteColor};
use codespan_reporting::term::{self, Config};

use super::finished::Diagnostic;

impl Diagnostic {
    /// The report for this diagnostic alone, without colour.
    #[must_use]
    pub fn render(&self) -> String {
        to_string(std::slice::from_ref(self), None)
    }

    /// Prints the report on standard error, in colour on a terminal unless `NO_COLOR` is set.
    pub fn emit(&self) {
        to_stderr(std::slice::from_ref(self), None);
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render())
    }
}

pub(super) fn to_string(diagnostics: &[Diagnostic], note: Option<String>) -> String {
    let mut out = NoColor::new(Vec::new());
    draw(&mut out, diagnostics, note);
    let text = String::from_utf8_lossy(out.get_ref());
    text.trim_end().lines().flat_map(|line| [line.trim_end_matches(' '), "\n"]).collect()
}

pub(super) fn to_stderr(diagnostics: &[Diagnostic], note: Option<String>) {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if io::stderr().is_terminal() && !is_refused {
        draw(&mut StandardStream::stderr(ColorChoice::Auto).lock(), diagnostics, note);
    } else {
        // There is nowhere left to report that standard error is closed.
        let _ = io::Write::write_all(
            &mut io::stderr(),
            (to_string(diagnostics, note) + "\n").as_bytes(),
        );
    }
}

fn draw(out: &mut impl WriteColor, diagnostics: &[Diagnostic], note: Option<String>) {
    let config = Config::default();
    for diagnostic in diagnostics {
        if term::emit_to_write_style(out, &config, &Quoted(diagnostic), &report(diagnostic))
            .is_err()
        {
            let _ = writeln!(out, "{diagnostic}");
        }
    }
    if let Some(note) = note {
        let _ = writeln!(out, "note: {note}");
    }
}

fn report(diagnostic: &Diagnostic) -> Report<()> {
    let severity = if diagnostic.is_warning() { Severity::Warning } else { Severity::Error };
    let mut report = Report::new(severity).with_message(diagnostic.message());
    let marks = &diagnostic.excerpt.marks;
    for (index, (label, mark)) in diagnostic.labels().iter().zip(marks).enumerate() {
        let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        let words = label.message();
        if let (Some(mark), Some(_)) = (mark, &marks[0]) {
            report.labels.push(Label::new(style, (), mark.clone()).with_message(words));
        } else {
            let colon = if words.is_empty() { "" } else { ": " };
            let (file, position) = (diagnostic.file(), label.span.position);
            report.notes.push(format!("at {file}:{position}{colon}{words}"));
        }
    }
    if !diagnostic.path().is_empty() {
        report.notes.push(format!("path: {}", diagnostic.path()));
    }
    report.notes.extend(diagnostic.notes().iter().map(|note| format!("note: {note}")));
    report.notes.extend(diagnostic.help().iter().map(|help| format!("help: {help}")));
    report
}

/// Shows an excerpt under the line and column numbers of the document that it was cut from.
struct Quoted<'a>(&'a Diagnostic);

impl<'a> Files<'a> for Quoted<'a> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.0.file())
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.0.excerpt.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, files::Error> {
        Ok(self.0.excerpt.lines.partition_point(|&(start, _)| start <= offset).saturating_sub(1))
    }

    fn line_number(&'a self, (): (), index: usize) -> Result<usize, files::Error> {
        let lines = &self.0.excerpt.lines;
        let missing = files::Error::LineTooLarge { given: index, max: lines.len() };
        lines.get(index).map(|&(_, number)| number).ok_or(missing)
    }

    // A report names only the column of its first label.
    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.0.span().position.column)
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, files::Error> {
        let excerpt = &self.0.excerpt;
        let start =
            |index: usize| excerpt.lines.get(index).map_or(excerpt.text.len(), |line| line.0);
        Ok(start(index)..start(index + 1))
    }
}
