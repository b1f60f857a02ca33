//! Replacing a file on Windows, where `ReplaceFile` carries over the ACL, the attributes and the
//! alternate streams of the old one.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::windows::fs::OpenOptionsExt;
use std::path::Path;

use tempfile::NamedTempFile;
use winsafe::co::{ERROR, FILE_FLAG, REPLACEFILE};

use super::{Failure, WithStep};

/// Nobody else can open the file for as long as it is open here.
pub(super) fn make_private(options: &mut OpenOptions) {
    options.share_mode(0);
}

/// A lock for `target`, unless someone else has it. An open file cannot be replaced, so the lock is a
/// file beside it, which goes when it is closed.
pub(super) fn try_lock(target: &Path) -> io::Result<Option<File>> {
    let mut path = target.as_os_str().to_owned();
    path.push(".xmlbind-lock");
    let mut options = OpenOptions::new();
    options.write(true).create(true).share_mode(0).custom_flags(FILE_FLAG::DELETE_ON_CLOSE.raw());
    // While such a file is being deleted, access to it is denied.
    let is_busy = |code: i32| {
        [ERROR::SHARING_VIOLATION, ERROR::ACCESS_DENIED]
            .iter()
            .any(|it| it.raw().cast_signed() == code)
    };
    match options.open(path) {
        Err(error) if error.raw_os_error().is_some_and(is_busy) => Ok(None),
        opened => opened.map(Some),
    }
}

/// Puts `new` in the place of `old` at `target`.
pub(super) fn commit(new: NamedTempFile, old: Option<File>, target: &Path) -> Result<(), Failure> {
    new.as_file().sync_all()?;
    // `ReplaceFile` opens both files itself, and shares neither.
    let new = new.into_temp_path();
    if old.map(drop).is_none() {
        return Ok(new.persist(target).map_err(io::Error::from)?);
    }
    match winsafe::ReplaceFile(&verbatim(target)?, &verbatim(&new)?, None, REPLACEFILE::default()) {
        Ok(()) => Ok(()),
        // The old file has lost its name by now, so the new one must not be deleted.
        Err(ERROR::UNABLE_TO_MOVE_REPLACEMENT | ERROR::UNABLE_TO_MOVE_REPLACEMENT_2) => {
            let kept = new.keep().map_err(io::Error::from)?;
            fs::rename(&kept, target).step(|| format!("its content is in `{}`", kept.display()))
        }
        Err(code) => Err(io::Error::from_raw_os_error(code.raw().cast_signed()).into()),
    }
}

/// The path of an existing file in the form that has no limit on its length.
fn verbatim(path: &Path) -> io::Result<String> {
    let text = fs::canonicalize(path)?.into_os_string().into_string();
    text.map_err(|_| io::Error::new(ErrorKind::InvalidInput, "its path is not valid Unicode"))
}
