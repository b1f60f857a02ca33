//! Prints the outcomes in the chosen format, and counts them.

use std::collections::HashSet;
use std::fmt::{Display, Write as _};
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;

use clap::ValueEnum;
use serde_json::json;
use xmlbind::{Diagnostic, Error, Kind};

use super::job::Outcome;

/// The exit status for an error in the schema or the call.
const TROUBLE: u8 = 2;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Whole reports, on standard error
    Human,
    /// One line for each error
    Short,
    /// One line of JSON for each file
    Json,
    /// Annotations for a GitHub workflow
    Github,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Valid,
    /// No schema has been found for it.
    WellFormed,
    Invalid,
    Unchecked,
}

impl Status {
    const ALL: [Self; 4] = [Self::Valid, Self::WellFormed, Self::Invalid, Self::Unchecked];

    fn of(outcome: &Outcome) -> Self {
        match &outcome.result {
            Some(Ok(_)) if outcome.lacks_schema => Self::WellFormed,
            Some(Ok(_)) => Self::Valid,
            Some(Err(error)) if error.diagnostics().iter().all(|it| it.kind() != Kind::Io) => {
                Self::Invalid
            }
            Some(Err(_)) | None => Self::Unchecked,
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::WellFormed => "well-formed",
            Self::Invalid => "invalid",
            Self::Unchecked => "unchecked",
        }
    }
}

pub struct Output {
    format: Format,
    /// How many files have each status.
    files: [usize; Status::ALL.len()],
    errors: usize,
    warnings: usize,
    fixes: usize,
    /// The addresses of the named schemas whose own reports have been printed.
    reported_schemas: HashSet<usize>,
    has_failed_to_write: bool,
}

impl Output {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            files: Default::default(),
            errors: 0,
            warnings: 0,
            fixes: 0,
            reported_schemas: HashSet::new(),
            has_failed_to_write: false,
        }
    }

    pub fn refuse_call(&mut self, message: &str) -> ExitCode {
        self.say("error", message);
        TROUBLE.into()
    }

    pub fn refuse_schema(&mut self, error: &Error) -> ExitCode {
        self.print_schema_reports(Some(error), error.warnings());
        TROUBLE.into()
    }

    pub fn warn_of_schema(&mut self, warnings: &[Diagnostic]) {
        self.print_schema_reports(None, warnings);
    }

    fn print_schema_reports(&mut self, error: Option<&Error>, warnings: &[Diagnostic]) {
        let errors = error.map_or(&[][..], Error::diagnostics);
        self.warnings += warnings.len();
        match errors.iter().chain(warnings).next() {
            Some(first) if self.format == Format::Json => {
                self.line(json!({"file": first.file(), "status": "schema", "errors": errors, "warnings": warnings}));
            }
            _ => self.print_reports(error, warnings),
        }
    }

    /// Prints the outcome of the document that is called `name`.
    pub fn print(&mut self, name: &str, outcome: &Outcome) {
        if let Some(named) = &outcome.named_schema
            && self.reported_schemas.insert(Arc::as_ptr(named).addr())
        {
            match named.get() {
                Some(Ok(schema)) => self.warn_of_schema(schema.warnings()),
                Some(Err(error)) => _ = self.refuse_schema(error),
                None => {}
            }
        }
        let (error, warnings) = match &outcome.result {
            Some(Ok(warnings)) => (None, &warnings[..]),
            Some(Err(error)) => (Some(error), error.warnings()),
            None => (None, &[][..]),
        };
        let errors = error.map_or(&[][..], Error::diagnostics);
        let status = Status::of(outcome);
        self.files[status as usize] += 1;
        self.errors += errors.len();
        self.warnings += warnings.len();
        self.fixes += outcome.fixed.len();
        let remarks = remarks(name, outcome);
        if self.format == Format::Json {
            return self.line(json!({
                "file": name,
                "status": status.word(),
                "errors": errors,
                "warnings": warnings,
                "fixed": outcome.fixed,
                "cut_short": error.is_some_and(Error::is_cut_short),
                "notes": remarks,
            }));
        }
        outcome.fixed.iter().for_each(|fixed| self.say("fixed", &fixed.to_string()));
        self.print_reports(error, warnings);
        for remark in remarks {
            self.say(if outcome.result.is_none() { "error" } else { "note" }, &remark);
        }
    }

    /// `warnings` are those of `error`, if there is one.
    fn print_reports(&mut self, error: Option<&Error>, warnings: &[Diagnostic]) {
        if self.format == Format::Human {
            return error.map_or_else(|| warnings.iter().for_each(Diagnostic::emit), Error::emit);
        }
        let mut all: Vec<&Diagnostic> =
            error.iter().flat_map(|it| it.diagnostics()).chain(warnings).collect();
        all.sort_by_key(|diagnostic| (diagnostic.file(), diagnostic.position()));
        for diagnostic in all {
            self.line(if self.format == Format::Github {
                annotation(diagnostic)
            } else {
                short(diagnostic)
            });
        }
        if let Some(error) = error.filter(|error| error.is_cut_short()) {
            let file = error.diagnostics()[0].file();
            self.say(
                "note",
                &format!("{file} has more errors than `--max-errors` allows to be shown"),
            );
        }
    }

    /// Prints the count, and returns the exit status.
    pub fn finish(self) -> ExitCode {
        let statuses = Status::ALL.into_iter().zip(self.files).filter(|(_, count)| *count > 0);
        let statuses: Vec<String> =
            statuses.map(|(status, count)| format!("{count} {}", status.word())).collect();
        let mut summary = format!(
            "checked {}: {}",
            counted(self.files.iter().sum(), "file", "files"),
            statuses.join(", ")
        );
        let found = [
            (self.errors, "error", "errors"),
            (self.warnings, "warning", "warnings"),
            (self.fixes, "fix", "fixes"),
        ];
        let found: Vec<String> = found
            .iter()
            .filter(|it| it.0 > 0)
            .map(|&(count, one, many)| counted(count, one, many))
            .collect();
        if !found.is_empty() {
            _ = write!(summary, " ({})", found.join(", "));
        }
        to_stderr(&summary);
        if self.files[Status::Unchecked as usize] > 0 || self.has_failed_to_write {
            return TROUBLE.into();
        }
        u8::from(self.files[Status::Invalid as usize] > 0).into()
    }

    /// Prints a `message` that is no diagnostic.
    fn say(&mut self, label: &str, message: &str) {
        match (self.format, label) {
            (Format::Github, "error") => self.line(format!("::error::{}", escaped(message))),
            (Format::Github, _) => self.line(format!("::notice::{label}: {}", escaped(message))),
            _ => to_stderr(&format!("{label}: {}", one_line(message))),
        }
    }

    fn line(&mut self, text: impl Display) {
        // A reader that has seen enough is no error, and the exit status still counts.
        if let Err(error) = writeln!(io::stdout(), "{text}")
            && error.kind() != io::ErrorKind::BrokenPipe
            && !std::mem::replace(&mut self.has_failed_to_write, true)
        {
            to_stderr(&format!("error: cannot write the output: {error}"));
        }
    }
}

fn to_stderr(line: &str) {
    // There is nowhere left to report that standard error is closed.
    _ = writeln!(io::stderr(), "{line}");
}

/// What has not been checked of the document that is called `name`, and why.
fn remarks(name: &str, outcome: &Outcome) -> Vec<String> {
    let unavailable = |address| {
        format!("{name} names `{address}`, which is no local file: map it to one with `--catalog`")
    };
    let mut remarks: Vec<String> = outcome.unavailable.iter().map(unavailable).collect();
    match (&outcome.io_error, &outcome.result) {
        (Some(error), _) => remarks.push(format!("cannot open `{name}`: {error}")),
        (None, None) => remarks.push(format!("{name} is not checked, as its schema has an error")),
        (None, Some(Ok(_))) if outcome.lacks_schema => {
            remarks.push(format!("{name} is well-formed, but has no schema to be checked against: give one with `--schema`"));
        }
        _ => {}
    }
    remarks
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// `text` with its control characters spelt as escapes, as the name of a file may hold any.
fn one_line(text: &str) -> String {
    let spelt =
        |c: char| if c.is_control() { c.escape_default().collect() } else { String::from(c) };
    text.chars().map(spelt).collect()
}

fn severity(diagnostic: &Diagnostic) -> &'static str {
    if diagnostic.is_warning() { "warning" } else { "error" }
}

fn short(diagnostic: &Diagnostic) -> String {
    let position = diagnostic.position().map(|position| format!(":{position}")).unwrap_or_default();
    format!("{}{position}: {}: {}", diagnostic.file(), severity(diagnostic), diagnostic.message())
}

/// A workflow command. No text of the document or of its name can end it or begin another.
fn annotation(diagnostic: &Diagnostic) -> String {
    let file = escaped(diagnostic.file()).replace(':', "%3A").replace(',', "%2C");
    let mut command = format!("::{} file={file}", severity(diagnostic));
    if let Some(start) = diagnostic.position() {
        let end = diagnostic.labels().first().and_then(|label| label.end()).unwrap_or(start);
        _ = write!(command, ",line={},endLine={}", start.line, end.line);
        // An annotation of several lines can have no columns.
        if end.line == start.line {
            _ = write!(command, ",col={},endColumn={}", start.column, end.column);
        }
    }
    let help: String = diagnostic.help().iter().flat_map(|help| ["\nhelp: ", help]).collect();
    format!(
        "{command},title={:?}::{}{}",
        diagnostic.kind(),
        escaped(diagnostic.message()),
        escaped(&help)
    )
}

fn escaped(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}
