//! From XML Schema 1.0 to declarations.
//!
//! `documents` reads the files as `syntax`, `resolve` links them into `components`, and `translate`
//! makes declarations of those that the roots reach.

mod builtin;
mod catalog;
mod components;
mod documents;
mod particle;
mod resolve;
mod simple;
mod syntax;
mod translate;

use std::path::PathBuf;

use self::catalog::Catalog;
use self::documents::Documents;
use crate::error::Error;
use crate::output::Module;

/// The declarations, and the files that they come from.
pub(crate) fn read(
    inputs: &[PathBuf],
    catalogs: &[PathBuf],
    roots: &[String],
) -> Result<(Module, Vec<PathBuf>), Error> {
    let catalog = Catalog::read(catalogs)?;
    let documents = Documents::read(inputs, &catalog)?;
    let mut module = translate::translate(&resolve::resolve(&documents)?, roots)?;
    let names = inputs.iter().filter_map(|path| Some(path.file_name()?.to_string_lossy()));
    module.origin = names.collect::<Vec<_>>().join(", ");
    Ok((module, [documents.paths(), catalog.paths].concat()))
}
