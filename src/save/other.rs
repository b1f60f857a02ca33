//! Replacing a file on a system that has no owners or modes, such as WASI.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::Path;

use tempfile::NamedTempFile;

use super::Failure;

pub(super) fn make_private(_: &mut OpenOptions) {}

/// Such a system has no locks either.
pub(super) fn try_lock(_: &Path) -> io::Result<Option<()>> {
    Ok(Some(()))
}

/// Puts `new` at `target`.
pub(super) fn commit(new: NamedTempFile, _: Option<File>, target: &Path) -> Result<(), Failure> {
    new.as_file().sync_all()?;
    new.persist(target).map_err(io::Error::from)?;
    Ok(())
}
