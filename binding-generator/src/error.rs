use std::path::Path;
use std::{fmt, io};

/// Why nothing was generated.
///
/// `{:?}` gives the whole report, so `?` in a build script reads well. `{}` gives one line for each
/// error.
pub struct Error(Box<Failure>);

struct Failure {
    cause: Cause,
    help: Vec<String>,
}

enum Cause {
    /// At a place in a file.
    Located(xmlbind::Error),
    Plain(String, Option<io::Error>),
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self::of(Cause::Plain(message.to_string(), None))
    }

    /// `action` is a verb, such as "read".
    pub(crate) fn io(action: &str, path: &Path, cause: io::Error) -> Self {
        Self::of(Cause::Plain(format!("cannot {action} {}: {cause}", path.display()), Some(cause)))
    }

    fn of(cause: Cause) -> Self {
        Self(Box::new(Failure { cause, help: Vec::new() }))
    }

    pub(crate) fn with_help(mut self, advice: impl fmt::Display) -> Self {
        self.0.help.push(advice.to_string());
        self
    }

    /// The errors that have a place in a file.
    #[must_use]
    pub fn diagnostics(&self) -> &[xmlbind::Diagnostic] {
        match &self.0.cause {
            Cause::Located(error) => error.diagnostics(),
            Cause::Plain(..) => &[],
        }
    }

    /// The whole report, without colour.
    #[must_use]
    pub fn render(&self) -> String {
        let report = match &self.0.cause {
            Cause::Located(error) => error.render(),
            Cause::Plain(message, _) => format!("error: {message}"),
        };
        // The help lines up with the margin of the excerpt above it.
        let margin = report.lines().rev().find_map(|line| line.find(" ┌─")).map_or(2, |at| at + 1);
        format!("{}\n{}", report.trim_end(), self.help(&" ".repeat(margin)))
    }

    /// Prints the report on standard error, in colour on a terminal.
    pub fn emit(&self) {
        match &self.0.cause {
            Cause::Located(error) if self.0.help.is_empty() => error.emit(),
            _ => eprint!("{}", self.render()),
        }
    }

    fn help(&self, margin: &str) -> String {
        let indented = |advice: &String| advice.replace('\n', &format!("\n{margin}  "));
        self.0.help.iter().map(|it| format!("{margin}= help: {}\n", indented(it))).collect()
    }
}

impl From<xmlbind::Error> for Error {
    fn from(error: xmlbind::Error) -> Self {
        Self::of(Cause::Located(error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.cause {
            Cause::Located(error) => fmt::Display::fmt(error, f),
            Cause::Plain(message, _) => f.write_str(message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &self.0.cause {
            Cause::Located(error) => error.source(),
            Cause::Plain(_, cause) => Some(cause.as_ref()?),
        }
    }
}
