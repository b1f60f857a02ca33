//! Reads XML Schema 1.0, WSDL 1.1 and DTDs into a [`Description`], and checks documents against it.
//! It needs the Cargo feature `schema`.

// `documents` reads the files as `syntax`, with the help of `catalog`, and `resolve` links them.
// A DTD has a reader of its own.
mod catalog;
mod check;
mod documents;
mod dtd;
mod finder;
mod format;
mod resolve;
mod syntax;
mod uri;
mod versions;
mod wsdl;
mod xpath;

use std::path::{Path, PathBuf};
use std::{fs, io, panic, thread};

use self::catalog::Catalog;
use self::documents::{Documents, Reading};
pub use self::finder::{Finder, Locations};
pub use self::format::Format;
use crate::binder::DEFAULT_BINDER;
use crate::description::Description;
use crate::diagnostic::{Diagnostic, Draft, Error, Kind, Source};

/// Definitions refer to each other in long chains, which are followed by recursion.
const STACK_BYTES: usize = 256 << 20;

/// An XML Schema, the types of a WSDL 1.1 document, or a DTD, with all that it includes and imports.
/// It is `Send` and `Sync`.
///
/// Only local files are read. Nothing is fetched.
#[derive(Debug, Clone)]
pub struct Schema {
    description: Description,
    files: Vec<PathBuf>,
    warnings: Vec<Diagnostic>,
    dtd: String,
    checking: check::Checking,
}

impl Schema {
    /// Reads the schema in the file at `path`.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or has an error, if it is in another language, such as RELAX NG, or if
    /// it uses a definition from a file that is not local.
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

    /// The schema that accepts every well-formed document.
    #[must_use]
    pub fn unrestricted() -> Self {
        Self {
            description: Description::default(),
            files: Vec::new(),
            warnings: Vec::new(),
            dtd: String::new(),
            checking: check::Checking::unrestricted(),
        }
    }

    fn read(paths: &[PathBuf], catalogs: &[PathBuf]) -> Result<Self, Error> {
        let catalog = Catalog::read(catalogs)?;
        let mut schema = if is_dtd(paths)? {
            dtd::read(paths, &catalog)?
        } else {
            Self::read_xsd(paths, &catalog, Reading::Direct)
                .or_else(|_| Self::read_xsd(paths, &catalog, Reading::Surveyed))?
        };
        schema.files.extend(catalog.paths);
        schema.warnings.extend(catalog.warnings.into_iter().map(|draft| warning(None, draft)));
        Ok(schema)
    }

    fn read_xsd(paths: &[PathBuf], catalog: &Catalog, options: Reading) -> Result<Self, Error> {
        let documents = Documents::read(paths, catalog, options)?;
        Ok(Self {
            description: resolve::resolve(&documents)?,
            files: documents.paths.iter().cloned().collect(),
            warnings: documents.warnings.iter().map(|draft| warning(None, draft.clone())).collect(),
            dtd: String::new(),
            checking: check::Checking::default(),
        })
    }

    /// What has been left out: files that are absent and unused, and the checks of XML Schema 1.1.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The declarations of a DTD that its documents may rely on to be read: its entities, and its
    /// defaults for `xmlns`. Pass them to [`BinderBuilder::dtd`](crate::BinderBuilder::dtd). Other
    /// schemas have none.
    #[must_use]
    pub fn dtd(&self) -> &str {
        &self.dtd
    }

    /// What the schema says of its documents.
    #[must_use]
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// Every file that was read, catalogs too, by the path that led to it.
    #[must_use]
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

/// Whether the files are DTDs. The first decides, and the reader refuses any that differs.
fn is_dtd(paths: &[PathBuf]) -> Result<bool, Error> {
    let Some(path) = paths.first() else { return Ok(false) };
    // A pipe could be read only once, and has no place from which to follow references.
    if !real_path(path)?.is_file() {
        let cause = io::Error::new(io::ErrorKind::InvalidInput, "a schema must be a regular file");
        return Err(read_error(path, cause));
    }
    Ok(Format::detect(path, &read_file(path)?)? == Format::Dtd)
}

/// `draft` as a warning in `source`, or else in the document that its span is of.
fn warning(source: Option<&Source<'_>>, draft: Draft) -> Diagnostic {
    let unnamed = Source::without_text(DEFAULT_BINDER.document_name());
    let mut sink = DEFAULT_BINDER.sink();
    sink.push(draft.warning());
    source.unwrap_or(&unnamed).reporter().diagnostics(sink).remove(0)
}

fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    fs::read(path).map_err(|cause| read_error(path, cause))
}

fn read_error(path: &Path, cause: io::Error) -> Error {
    io_error(&format!("cannot read {}", path.display()), cause)
}

/// The path of a file without its links, by which it is known whatever leads to it.
fn real_path(path: &Path) -> Result<PathBuf, Error> {
    path.canonicalize().map_err(|cause| read_error(path, cause))
}

fn io_error(action: &str, cause: io::Error) -> Error {
    DEFAULT_BINDER.fatal_error(Draft::new(Kind::Io, format!("{action}: {cause}")), Some(cause))
}
