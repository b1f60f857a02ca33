//! What the examples share: the command line, printing and exit codes.
//!
//! The exit code is 0 on success, 1 after a report on standard error, and 2 for wrong arguments.

#![allow(dead_code, reason = "no example needs every part")]

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use xmlbind::{Bind, Binder, Diagnostic, Parser};

/// Why an example stops early.
pub enum Failure {
    Usage,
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
    pub binder: Binder,
    pub path: Option<PathBuf>,
}

impl Arguments {
    fn parse() -> Result<Self, Failure> {
        let (mut deny_warnings, mut parser, mut path) = (false, Parser::Auto, None);
        let mut words = std::env::args_os().skip(1);
        while let Some(word) = words.next() {
            match word.to_str() {
                Some("--deny-warnings") => deny_warnings = true,
                Some("--parser") => match words.next() {
                    Some(name) if name == "auto" => parser = Parser::Auto,
                    Some(name) if name == "xml-rs" => parser = Parser::XmlRs,
                    _ => return Err(Failure::Usage),
                },
                Some(option) if option.starts_with('-') => return Err(Failure::Usage),
                _ if path.is_none() => path = Some(PathBuf::from(word)),
                _ => return Err(Failure::Usage),
            }
        }
        let binder = Binder::builder().deny_warnings(deny_warnings).parser(parser).build();
        Ok(Self { binder, path })
    }
}

/// Hands the arguments to `example`, and turns its outcome into an exit code.
pub fn run(example: impl FnOnce(Arguments) -> Result<(), Failure>) -> ExitCode {
    match Arguments::parse().and_then(example) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has seen enough, as `head` does.
        Err(Failure::Io(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Usage) => {
            let name = env!("CARGO_CRATE_NAME");
            note(format_args!("usage: {name} [--deny-warnings] [--parser auto|xml-rs] FILE"));
            return ExitCode::from(2);
        }
        Err(Failure::Xml(error)) => error.emit(),
        Err(Failure::Io(error)) => note(format_args!("error: {error}")),
        Err(Failure::Reported) => {}
    }
    ExitCode::FAILURE
}

/// Loads the file that the arguments name as a `T`, and prints it as JSON.
pub fn print_as_json<T: Bind<'static>>(to_json: fn(&T) -> serde_json::Value) -> ExitCode {
    run(|Arguments { binder, path }| {
        let loaded = binder.load_path(path.ok_or(Failure::Usage)?)?;
        warn(loaded.warnings());
        print(to_json(loaded.value()))
    })
}

/// Prints a line on standard output. Unlike `println!`, it does not panic on a closed pipe.
pub fn print(line: impl Display) -> Result<(), Failure> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    writeln!(out, "{line}")?;
    Ok(out.flush()?)
}

/// Prints warnings on standard error.
pub fn warn(warnings: &[Diagnostic]) {
    warnings.iter().for_each(|warning| note(warning.render()));
}

fn note(line: impl Display) {
    // If standard error is closed, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{line}");
}
