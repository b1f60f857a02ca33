//! Finds the files of a configuration, and keeps includes within their folders.

use std::path::{self, Component, Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

/// The folders that includes must not leave.
pub(super) struct Sandbox {
    /// As the program names them, made absolute.
    named: Vec<PathBuf>,
    /// Without links. A folder that is absent is the same as in `named`.
    real: Vec<PathBuf>,
}

/// A file or folder within the sandbox.
pub(super) struct Found {
    /// As the document names it, which is what reports show and further includes start from.
    pub(super) shown: PathBuf,
    /// Without links.
    pub(super) real: PathBuf,
    pub(super) is_folder: bool,
}

/// Why a path cannot be read.
#[derive(Debug, thiserror::Error)]
pub(super) enum PathError {
    #[error("the path is empty")]
    Empty,
    #[error("only local files can be included, by their path")]
    Url,
    #[error("it is outside the folder for includes")]
    Outside,
    #[error("a symbolic link leads outside the folder for includes")]
    LinkOutside,
    #[error("it is a symbolic link whose target does not exist")]
    BrokenLink,
    #[error("a folder in its path is a symbolic link whose target does not exist")]
    BrokenFolderLink,
    #[error("it is not a regular file")]
    NoFile,
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Sandbox {
    pub(super) fn new(folders: &[Arc<Path>]) -> Self {
        let mut sandbox = Self { named: Vec::new(), real: Vec::new() };
        for folder in folders {
            let named =
                without_dots(&path::absolute(folder).unwrap_or_else(|_| folder.to_path_buf()));
            sandbox.real.push(fs::canonicalize(folder).unwrap_or_else(|_| named.clone()));
            sandbox.named.push(named);
        }
        sandbox
    }

    /// Finds what a document in the folder `base` names as `written`.
    pub(super) fn find(&self, base: &Path, written: &Path) -> Result<Found, PathError> {
        let current = if base.as_os_str().is_empty() { Path::new(".") } else { base };
        let real_base = fs::canonicalize(current);
        let has_base = real_base.is_ok();
        // This is settled before the path is touched, so no report tells what exists outside.
        let absolute = without_dots(&real_base.or_else(|_| path::absolute(current))?.join(written));
        if !self.names(&absolute) {
            return Err(PathError::Outside);
        }
        // The system would take a `..` after a link or an absent folder to another place.
        let shown = if has_base { base.join(without_dots(written)) } else { absolute.clone() };
        self.follow(&absolute, shown)
    }

    /// Whether `absolute` is within a folder as it is written, wherever its links lead.
    fn names(&self, absolute: &Path) -> bool {
        self.real.iter().chain(&self.named).any(|folder| absolute.starts_with(folder))
    }

    /// The path without links, which must be within a folder too.
    fn resolve(&self, absolute: &Path) -> Result<PathBuf, PathError> {
        let real = fs::canonicalize(absolute)?;
        let is_within = self.real.iter().any(|folder| real.starts_with(folder));
        if is_within { Ok(real) } else { Err(PathError::LinkOutside) }
    }

    /// Finds the `entry` of the `folder` that has been found.
    pub(super) fn find_entry(&self, folder: &Found, entry: &Path) -> Result<Found, PathError> {
        self.follow(entry, folder.shown.join(entry.file_name().unwrap_or_default()))
    }

    fn follow(&self, absolute: &Path, shown: PathBuf) -> Result<Found, PathError> {
        check_links(absolute)?;
        // What is behind a link that leaves the folders is an error even if it is absent.
        let existing = absolute.ancestors().find(|path| path.exists());
        if let Some(folder) = existing.filter(|path| *path != absolute && self.names(path)) {
            self.resolve(folder)?;
        }
        let real = self.resolve(absolute)?;
        // Opening a pipe could wait for ever.
        let kind = fs::metadata(&real)?.file_type();
        if !kind.is_file() && !kind.is_dir() {
            return Err(PathError::NoFile);
        }
        Ok(Found { shown, real, is_folder: kind.is_dir() })
    }
}

/// Checks that no link in `path` leads nowhere. Somebody meant it to be read, so it does not count as absent.
pub(super) fn check_links(path: &Path) -> Result<(), PathError> {
    // With a `/` at its end, the path of a link would stand for its target.
    let mut paths = path.components().as_path().ancestors();
    match paths.position(|path| path.is_symlink() && matches!(path.try_exists(), Ok(false))) {
        None => Ok(()),
        Some(0) => Err(PathError::BrokenLink),
        Some(_) => Err(PathError::BrokenFolderLink),
    }
}

/// Checks that a document has `written` the path of a local file.
pub(super) fn check_local(written: &Path) -> Result<(), PathError> {
    match &*written.to_string_lossy() {
        "" => Err(PathError::Empty),
        text if is_url(text) => Err(PathError::Url),
        _ => Ok(()),
    }
}

/// Whether `text` begins with a scheme, or names another machine. One letter is a drive of Windows.
fn is_url(text: &str) -> bool {
    let is_scheme = |word: &str| word.len() > 1 && !word.contains(['/', '\\']);
    let has_scheme = text.split_once(':').is_some_and(|(word, _)| is_scheme(word));
    has_scheme || text.starts_with("//") || text.starts_with(r"\\")
}

/// `path` with each `..` taken out, as a URI is resolved. Those that begin a relative path stay.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            Component::ParentDir if plain.has_root() => {}
            Component::CurDir => {}
            _ => plain.push(component),
        }
    }
    plain
}

/// The files in `folder` that have this extension, in the order of their names. Hidden files are left
/// out, as editors and other systems keep copies under such names.
pub(super) fn files_in(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    let extension = extension.trim_start_matches('.');
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let has_extension = path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
        if has_extension && !is_hidden && !path.is_dir() {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
