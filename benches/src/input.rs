//! Names the documents that are measured, and loads them.

use std::{env, fmt, fs};

use anyhow::{Context, Result, bail};

use crate::workload::{MB, SMALL, USUAL_SIZE, Workload};

/// Where a document comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Input {
    /// A workload of [`USUAL_SIZE`].
    Usual(Workload),
    /// The same with CRLF line ends.
    Crlf(Workload),
    /// A workload of so many bytes.
    Sized(Workload, usize),
    /// The catalog of 300 bytes.
    Small,
    /// The Maven POM that `XMLBIND_POM` names.
    Pom,
    /// The GPX file that `XMLBIND_GPX` names.
    Gpx,
}

impl Input {
    /// Why this input is not available, if it is not.
    pub fn missing(self) -> Option<String> {
        let variable = self.variable()?;
        env::var_os(variable)
            .is_none()
            .then(|| format!("{self}: skipped, as {variable} is not set"))
    }

    /// Generates or reads the document.
    pub fn load(self) -> Result<Document> {
        let (format, text) = match self {
            Self::Usual(workload) => return Self::Sized(workload, USUAL_SIZE).load(),
            Self::Crlf(workload) => {
                (Format::Generated(workload), workload.document(USUAL_SIZE).replace('\n', "\r\n"))
            }
            Self::Sized(workload, size) => (Format::Generated(workload), workload.document(size)),
            Self::Small => (Format::Generated(Workload::Movies), SMALL.to_owned()),
            Self::Pom => (Format::Pom, self.read_file()?),
            Self::Gpx => (Format::Gpx, self.read_file()?),
        };
        Ok(Document { format, text })
    }

    fn variable(self) -> Option<&'static str> {
        match self {
            Self::Pom => Some("XMLBIND_POM"),
            Self::Gpx => Some("XMLBIND_GPX"),
            _ => None,
        }
    }

    fn read_file(self) -> Result<String> {
        let path = self
            .variable()
            .and_then(env::var_os)
            .with_context(|| format!("no path is set for {self}"))?;
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Usual(workload) | Self::Crlf(workload) => f.write_str(workload.name()),
            Self::Sized(workload, size) => write!(f, "{} {} MB", workload.name(), size / MB),
            Self::Small => f.write_str("small"),
            Self::Pom => f.write_str("pom"),
            Self::Gpx => f.write_str("gpx"),
        }
    }
}

/// Which model a document is bound to.
#[derive(Debug, Clone, Copy)]
pub enum Format {
    Generated(Workload),
    Pom,
    Gpx,
}

/// A loaded input.
#[derive(Debug)]
pub struct Document {
    pub format: Format,
    pub text: String,
}

impl Document {
    /// The workload, for contenders that have no model of the real files.
    pub fn workload(&self) -> Result<Workload> {
        match self.format {
            Format::Generated(workload) => Ok(workload),
            other => bail!("{other:?} is not a generated workload"),
        }
    }
}

/// Evaluates `$body` with `$root` naming the root type of a workload.
///
/// Every library's model has the same type names, and those in the caller's scope are used.
macro_rules! with_workload_root {
    ($workload:expr, $root:ident => $body:expr) => {
        match $workload {
            $crate::workload::Workload::Movies => {
                type $root = Catalog;
                $body
            }
            $crate::workload::Workload::Nodes => {
                type $root = Map;
                $body
            }
            $crate::workload::Workload::Articles => {
                type $root = Articles;
                $body
            }
        }
    };
}

/// The same for any [`Format`].
macro_rules! with_root {
    ($format:expr, $root:ident => $body:expr) => {
        match $format {
            $crate::input::Format::Generated(workload) => {
                $crate::input::with_workload_root!(workload, $root => $body)
            }
            $crate::input::Format::Pom => {
                type $root = Project;
                $body
            }
            $crate::input::Format::Gpx => {
                type $root = Gpx;
                $body
            }
        }
    };
}

pub(crate) use {with_root, with_workload_root};
