//! The file that a document is saved to.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::binder::Binder;
use crate::diagnostic::{Draft, Error, Kind, Source};
#[cfg(feature = "save")]
use crate::save::{lock, replace_file};

/// No encoding takes more bytes than this for one of UTF-8.
const WIDEST: usize = 8;

pub(crate) struct File {
    /// Absolute, so that it outlasts a change of the current folder.
    path: PathBuf,
    /// What it held when it was last read or written.
    pub(crate) bytes: Vec<u8>,
}

fn error(binder: &Binder, draft: Draft, cause: Option<io::Error>) -> Error {
    Source::without_text(binder.document_name()).error(draft, cause)
}

impl File {
    fn new(path: &Path, bytes: Vec<u8>) -> Self {
        Self { path: std::path::absolute(path).unwrap_or_else(|_| path.to_owned()), bytes }
    }

    /// Reads no more than it takes to pass the binder's `max_input`.
    pub(crate) fn read(
        path: &Path,
        file: fs::File,
        has_known_length: bool,
        binder: &Binder,
    ) -> Result<Self, Error> {
        let most = match binder.max_input {
            Some(limit) => limit.saturating_add(1024).saturating_mul(WIDEST),
            None => binder.input_limit(has_known_length).saturating_add(1024),
        } as u64;
        let mut bytes = Vec::new();
        match file.take(most).read_to_end(&mut bytes) {
            Ok(_) => Ok(Self::new(path, bytes)),
            Err(cause) => {
                let message = format!("cannot read `{}`: {cause}", path.display());
                Err(error(binder, Draft::new(Kind::Io, message), Some(cause)))
            }
        }
    }

    #[cfg(feature = "save")]
    pub(super) fn create(path: &Path, bytes: Vec<u8>) -> Result<Self, Error> {
        replace_file(path, &bytes).map(|()| Self::new(path, bytes))
    }

    /// Makes `bytes` the content of `file`, unless something else has changed that.
    #[cfg(feature = "save")]
    pub(crate) fn save(
        file: Option<&mut Self>,
        bytes: Vec<u8>,
        binder: &Binder,
    ) -> Result<(), Error> {
        let Some(file) = file else {
            let draft = Draft::new(Kind::Io, "cannot save: the document was not read from a file");
            return Err(error(binder, draft.help("give it one with `save_as`"), None));
        };
        let cannot_save = |why: &dyn std::fmt::Display| {
            Draft::new(Kind::Io, format!("cannot save `{}`: {why}", file.path.display()))
        };
        let failure = |cause: io::Error| error(binder, cannot_save(&cause), Some(cause));
        let _lock = lock(&file.path).map_err(failure)?;
        match fs::read(&file.path) {
            Err(cause) => return Err(failure(cause)),
            Ok(found) if found != file.bytes => {
                let draft = cannot_save(&"it has changed since it was read")
                    .help("open it again and repeat the edit, or overwrite it with `save_as`");
                return Err(error(binder, draft, None));
            }
            Ok(found) if found == bytes => {}
            Ok(_) => replace_file(&file.path, &bytes)?,
        }
        file.bytes = bytes;
        Ok(())
    }
}
