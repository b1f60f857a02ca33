use std::fs;
use std::path::{Path, PathBuf};

use xmlbind::Diagnostic;

use crate::error::Error;

/// The text of a generated module.
#[derive(Debug, Clone)]
pub struct Generated {
    pub(crate) code: String,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) features: Vec<&'static str>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) notes: Vec<String>,
}

impl Generated {
    /// The module. It may be a file of its own, or be taken in with `include!`.
    #[must_use]
    pub fn code(&self) -> &str {
        &self.code
    }

    /// Every file that was read.
    #[must_use]
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The Cargo features of xmlbind that the module needs.
    #[must_use]
    pub fn features(&self) -> &[&'static str] {
        &self.features
    }

    /// The parts of the schema that have been left out, such as an assertion or an unused import.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What a user of the module should know. The module's first comment has these too.
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Replaces the file at `path` in one step. A file that is up to date is not touched.
    ///
    /// # Errors
    ///
    /// If the file cannot be written, is no regular file, or is one of the inputs. It is then as it was.
    pub fn write_to(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if self.files.iter().any(|file| fs::canonicalize(file).is_ok_and(|file| file == target)) {
            return Err(Error::new(format_args!("the output {} is also an input", path.display())));
        }
        if target.is_file() && fs::read(&target).is_ok_and(|old| old == self.code.as_bytes()) {
            return Ok(());
        }
        Ok(xmlbind::replace_file(path, self.code.as_bytes())?)
    }
}
