//! Replaces a file in one step, without changing who may read it.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(unix, windows)), path = "other.rs")]
mod system;

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

use crate::diagnostic::{DocumentName, Draft, Error, Kind, Source};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A lock is waited for in steps, for ten seconds in all.
const PAUSE: Duration = Duration::from_millis(2);
const MOST_PAUSES: usize = 5000;

/// Makes `bytes` the content of the file at `path` in one step, as [`to_path`](crate::to_path) does.
///
/// A new file is renamed over the old one, whose permissions it takes. A symbolic link stays a link.
///
/// # Errors
///
/// If the file cannot be replaced. It is then as it was.
pub fn replace_file(path: impl AsRef<Path>, bytes: &[u8]) -> Result<(), Error> {
    let path = path.as_ref();
    try_replace(path, bytes).map_err(|failure| failure.into_error(path))
}

/// Keeps other callers from locking the file at `path` until the result is dropped.
pub(crate) fn lock(path: &Path) -> io::Result<impl Sized + use<>> {
    let target = follow_links(path)?;
    for _ in 0..MOST_PAUSES {
        if let Some(lock) = system::try_lock(&target)? {
            return Ok(lock);
        }
        std::thread::sleep(PAUSE);
    }
    Err(io::Error::new(ErrorKind::TimedOut, "another program keeps it locked"))
}

fn try_replace(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let target = follow_links(path)?;
    let folder = folder_of(&target);
    let old = open_old(&target)?;
    let mut new = create_in(folder, old.is_some())
        .step(|| format!("cannot make a new file in the folder `{}`", folder.display()))?;
    // The content comes before the mode, since writing clears the set-user-ID bit.
    new.as_file_mut().write_all(bytes)?;
    system::commit(new, old, &target)
}

/// The file that `path` leads to, which need not exist.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        if holds_descriptors(folder_of(&path)) {
            let reason = "it stands for an open descriptor, which must be written to as a stream";
            return Err(io::Error::new(ErrorKind::InvalidInput, reason));
        }
        let Ok(link) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(link);
    }
    Err(io::Error::new(ErrorKind::InvalidInput, "its symbolic links go round in a circle"))
}

/// Whether the entries of `folder` are open descriptors, such as the one behind `/dev/stdout`.
/// Renaming over the file behind one would drop what it holds, and cut off all who have it open.
fn holds_descriptors(folder: &Path) -> bool {
    let Ok(folder) = fs::canonicalize(folder) else { return false };
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The old file, if there is one. It is opened for writing because renaming alone would replace a
/// protected file.
fn open_old(target: &Path) -> io::Result<Option<File>> {
    match fs::metadata(target) {
        Ok(old) if old.is_file() => OpenOptions::new().write(true).open(target).map(Some),
        Ok(_) => Err(io::Error::new(ErrorKind::InvalidInput, "it is not a regular file")),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Nobody else may read a file that `is_private`, in case the old one holds a secret. That must
/// hold from the start, since whoever opens a file can go on reading it after its mode has changed.
/// Any other file gets the usual permissions of its folder.
fn create_in(folder: &Path, is_private: bool) -> io::Result<NamedTempFile> {
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    if is_private {
        system::make_private(&mut options);
    }
    tempfile::Builder::new()
        .prefix(".xmlbind-")
        .suffix(".tmp")
        .make_in(folder, |path| options.open(path))
}

/// The system's error, and the step that it stopped where the file's name does not explain it.
struct Failure {
    step: Option<String>,
    cause: io::Error,
}

impl Failure {
    #[cold]
    fn into_error(self, path: &Path) -> Error {
        let step = self.step.map(|step| format!(": {step}")).unwrap_or_default();
        let message = format!("cannot write `{}`{step}: {}", path.display(), self.cause);
        let source = Source::without_text(DocumentName::new("<output>", false));
        source.error(Draft::new(Kind::Io, message), Some(self.cause))
    }
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self { step: None, cause }
    }
}

/// Names the step that failed.
trait WithStep<T> {
    fn step(self, words: impl FnOnce() -> String) -> Result<T, Failure>;
}

impl<T> WithStep<T> for io::Result<T> {
    fn step(self, words: impl FnOnce() -> String) -> Result<T, Failure> {
        self.map_err(|cause| Failure { step: Some(words()), cause })
    }
}
