//! What the examples share: the command line, printing and exit codes.
//!
//! The exit code is 0 on success, 1 after a report on standard error, and 2 for wrong arguments.

#![allow(dead_code, reason = "no example needs every part")]

pub mod text;

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use serde_json::Value;
use xmlbind::{Bind, Binder, Defect, Diagnostic, Parser};

/// Why an example stops early.
pub enum Failure {
    /// What is wrong with the arguments.
    Usage(&'static str),
    Xml(xmlbind::Error),
    Io(io::Error),
    /// The reports are out already.
    Reported,
}

impl From<xmlbind::Error> for Failure {
    fn from(error: xmlbind::Error) -> Self {
        Self::Xml(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// `[--deny-warnings] [--parser auto|xml-rs] [FILE]`
pub struct Arguments {
    pub deny_warnings: bool,
    pub parser: Parser,
    pub path: Option<PathBuf>,
}

impl Arguments {
    pub fn parse() -> Result<Self, Failure> {
        let mut deny_warnings = false;
        let mut parser = Parser::Auto;
        let mut path = None;
        let mut words = std::env::args_os().skip(1);
        while let Some(word) = words.next() {
            match word.to_str() {
                Some("--deny-warnings") => deny_warnings = true,
                Some("--parser") => match words.next() {
                    Some(name) if name == "auto" => parser = Parser::Auto,
                    Some(name) if name == "xml-rs" => parser = Parser::XmlRs,
                    _ => return Err(Failure::Usage("the parser is `auto` or `xml-rs`")),
                },
                Some(option) if option.starts_with('-') => {
                    return Err(Failure::Usage("unknown option"));
                }
                _ if path.is_none() => path = Some(PathBuf::from(word)),
                _ => return Err(Failure::Usage("more than one file")),
            }
        }
        Ok(Self { deny_warnings, parser, path })
    }

    /// A binder with these options, whose reports call the document `name`.
    pub fn binder(&self, name: impl Display) -> Binder {
        self.tolerant_binder(name, &[])
    }

    /// Like `binder`, which reads past `defects` with a warning.
    fn tolerant_binder(&self, name: impl Display, defects: &[Defect]) -> Binder {
        let builder = Binder::builder()
            .name(name.to_string())
            .deny_warnings(self.deny_warnings)
            .parser(self.parser);
        defects.iter().fold(builder, |builder, &defect| builder.tolerate(defect)).build()
    }
}

/// Runs an example, reports its failure, and gives the exit code.
pub fn run(example: impl FnOnce() -> Result<(), Failure>) -> ExitCode {
    match example() {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has seen enough, as `head` does.
        Err(Failure::Io(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Usage(reason)) => {
            note(format_args!("error: {reason}"));
            let name = env!("CARGO_CRATE_NAME");
            note(format_args!("usage: {name} [--deny-warnings] [--parser auto|xml-rs] [FILE]"));
            return ExitCode::from(2);
        }
        Err(Failure::Xml(error)) => error.emit(),
        Err(Failure::Io(error)) => note(format_args!("error: {error}")),
        Err(Failure::Reported) => {}
    }
    ExitCode::FAILURE
}

/// Loads the file that the arguments name as a `T`, and prints it as JSON.
pub fn print_as_json<T: Bind<'static>>(to_json: fn(&T) -> Value) -> ExitCode {
    print_imperfect_as_json(&[], to_json)
}

/// Like `print_as_json`, for a file that may have `defects`, which are printed as warnings.
pub fn print_imperfect_as_json<T: Bind<'static>>(
    defects: &[Defect],
    to_json: fn(&T) -> Value,
) -> ExitCode {
    run(|| {
        let arguments = Arguments::parse()?;
        let path = arguments.path.as_ref().ok_or(Failure::Usage("this example needs a file"))?;
        let loaded = arguments.tolerant_binder(path.display(), defects).load_path(path)?;
        loaded.warnings().iter().for_each(Diagnostic::emit);
        print(to_json(loaded.value()))
    })
}

/// A JSON array of `items`.
pub fn list<T>(items: &[T], to_json: fn(&T) -> Value) -> Value {
    items.iter().map(to_json).collect()
}

/// Prints a line on standard output. Unlike `println!`, it does not panic on a closed pipe.
pub fn print(line: impl Display) -> Result<(), Failure> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    writeln!(out, "{line}")?;
    Ok(out.flush()?)
}

/// Prints a line on standard error.
pub fn note(line: impl Display) {
    // If standard error is closed, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{line}");
}
