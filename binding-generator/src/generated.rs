use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;

/// The text of a generated module.
#[derive(Debug, Clone)]
pub struct Generated {
    pub(crate) code: String,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) features: Vec<&'static str>,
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

    /// Replaces the file at `path` in one step. A file that is up to date is not touched.
    ///
    /// # Errors
    ///
    /// If the file cannot be written, or is one of the inputs. It is then as it was.
    pub fn write_to(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if self.files.iter().any(|file| fs::canonicalize(file).is_ok_and(|file| file == target)) {
            return Err(Error::new(format_args!("the output {} is also an input", path.display())));
        }
        self.replace(&target).map_err(|cause| Error::io("write", path, cause))
    }

    fn replace(&self, path: &Path) -> io::Result<()> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe takes the text, and must not be replaced.
            return fs::write(path, &self.code);
        }
        if fs::read(path).is_ok_and(|old| old == self.code.as_bytes()) {
            return Ok(());
        }
        let folder = path.parent().filter(|it| !it.as_os_str().is_empty());
        // Unlike a plain temporary file, this one gets the usual permissions.
        let mut file = tempfile::Builder::new()
            .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))?;
        file.write_all(self.code.as_bytes())?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    }
}
