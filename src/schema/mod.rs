//! Reads XML Schema 1.0 into a [`Description`]. It needs the Cargo feature `schema`.

// `documents` reads the files as `syntax`, with the help of `catalog`, and `resolve` links them.
mod catalog;
mod documents;
mod resolve;
mod syntax;

use std::path::{Path, PathBuf};
use std::{io, panic, thread};

use self::catalog::Catalog;
use self::documents::Documents;
use crate::binder::DEFAULT_BINDER;
use crate::description::Description;
use crate::diagnostic::{Draft, Error, Kind};

/// Definitions refer to each other in long chains, which are followed by recursion.
const STACK_BYTES: usize = 256 << 20;

/// An XML Schema, with all that it includes and imports. It is `Send` and `Sync`.
///
/// Only local files are read. Nothing is fetched.
#[derive(Debug, Clone)]
pub struct Schema {
    description: Description,
    files: Vec<PathBuf>,
}

impl Schema {
    /// Reads the schema in the file at `path`.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or has an error, or if an import names a file that is not local.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_all(&[path.as_ref().to_owned()], &[])
    }

    /// Reads several files as one schema. The OASIS `catalogs` map the addresses and namespaces of
    /// imports to local files.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open), and if a catalog cannot be read.
    pub fn open_all(paths: &[PathBuf], catalogs: &[PathBuf]) -> Result<Self, Error> {
        thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            match builder.spawn_scoped(scope, || Self::read(paths, catalogs)) {
                Ok(worker) => worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
                Err(cause) => Err(io_error("cannot start a thread to read the schema", cause)),
            }
        })
    }

    fn read(paths: &[PathBuf], catalogs: &[PathBuf]) -> Result<Self, Error> {
        let catalog = Catalog::read(catalogs)?;
        let documents = Documents::read(paths, &catalog)?;
        let description = resolve::resolve(&documents)?;
        Ok(Self { description, files: [documents.paths(), catalog.paths].concat() })
    }

    /// What the schema says of its documents.
    #[must_use]
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// Every file that was read, catalogs too.
    #[must_use]
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

/// The path of a file without its links, by which it is known whatever leads to it.
fn real_path(path: &Path) -> Result<PathBuf, Error> {
    let error = |cause| io_error(&format!("cannot read {}", path.display()), cause);
    path.canonicalize().map_err(error)
}

fn io_error(action: &str, cause: io::Error) -> Error {
    DEFAULT_BINDER.fatal_error(Draft::new(Kind::Io, format!("{action}: {cause}")), Some(cause))
}
