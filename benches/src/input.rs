//! Names the documents that are measured, and loads them.

use std::{env, fmt, fs};

use anyhow::{Context, Result};

use crate::document::{Document, Format};
use crate::shapes::Shape;
use crate::workload::{MB, SMALL, USUAL_SIZE, Workload};

/// Where a document comes from.
#[derive(Debug, Clone, Copy)]
pub enum Input {
    /// A workload of [`USUAL_SIZE`].
    Usual(Workload),
    /// Like `Usual`, with CRLF line ends.
    Crlf(Workload),
    /// A workload of so many bytes.
    Sized(Workload, usize),
    /// The catalog of 300 bytes.
    Small,
    /// The Maven POM that `XMLBIND_POM` names.
    Pom,
    /// The GPX file that `XMLBIND_GPX` names.
    Gpx,
    /// The document of a shape.
    Shape(Shape),
}

impl Input {
    /// What the command line calls it. All forms of a workload have one name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Usual(workload) | Self::Crlf(workload) | Self::Sized(workload, _) => {
                workload.name()
            }
            Self::Small => "small",
            Self::Pom => "pom",
            Self::Gpx => "gpx",
            Self::Shape(shape) => shape.name,
        }
    }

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
            Self::Shape(shape) => (Format::Shape, (shape.generate)()),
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
            Self::Sized(workload, size) => write!(f, "{} {} MB", workload.name(), size / MB),
            _ => f.write_str(self.name()),
        }
    }
}
