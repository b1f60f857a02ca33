//! Replaces a file in one step, without changing who may read it.

#[cfg(unix)]
mod access;
#[cfg(unix)]
mod descriptor;
mod failure;

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

#[cfg(unix)]
use self::descriptor::Descriptor;
use self::failure::{Failure, Step};
use crate::diagnostic::Error;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// What a path leads to.
enum Target {
    /// It need not exist.
    File(PathBuf),
    #[cfg(unix)]
    Descriptor(Descriptor),
}

/// Makes `bytes` the content of the file at `path`, by renaming a new file over it. A symbolic link
/// stays a link, and one that leads to an open descriptor is written to.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let outcome = match follow_links(path) {
        Ok(Target::File(target)) => replace_file(&target, bytes),
        #[cfg(unix)]
        Ok(Target::Descriptor(descriptor)) => descriptor.append(bytes).map_err(Failure::from),
        Err(cause) => Err(cause.into()),
    };
    outcome.map_err(|failure| failure.into_error(path))
}

fn follow_links(path: &Path) -> io::Result<Target> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        #[cfg(unix)]
        if let Some(descriptor) = Descriptor::at(folder_of(&path), &path) {
            return Ok(Target::Descriptor(descriptor));
        }
        let Ok(link) = fs::read_link(&path) else { return Ok(Target::File(path)) };
        path.pop();
        path.push(link);
    }
    Err(io::Error::new(ErrorKind::InvalidInput, "its symbolic links go round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace_file(target: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let folder = folder_of(target);
    let old = open_old(target)?;
    let (mut new, temporary) = create_in(folder, old.is_some())
        .step(|| format!("cannot make a new file in the folder `{}`", folder.display()))?;
    let renamed = fill(&mut new, old, bytes).and_then(|()| Ok(fs::rename(&temporary, target)?));
    if renamed.is_err() {
        // The first failure is the one to report.
        let _ = fs::remove_file(&temporary);
    }
    renamed?;
    #[cfg(unix)]
    sync_folder(folder, &new).step(|| {
        format!("it was replaced, but the folder `{}` cannot be synced", folder.display())
    })?;
    Ok(())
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

/// Nobody may read a file that `is_private`, in case the old one holds a secret. That must hold
/// from the start, since whoever opens a file can go on reading it after its mode has changed.
fn create_in(folder: &Path, is_private: bool) -> io::Result<(File, PathBuf)> {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    if is_private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, access::PRIVATE);
    }
    loop {
        let name =
            format!(".xmlbind-{}-{}.tmp", std::process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
        let path = folder.join(name);
        match options.open(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            opened => return opened.map(|file| (file, path)),
        }
    }
}

fn fill(new: &mut File, old: Option<File>, bytes: &[u8]) -> Result<(), Failure> {
    // The content comes first, since writing clears the set-user-ID bit.
    new.write_all(bytes)?;
    if let Some(old) = old {
        #[cfg(unix)]
        access::copy(&old, new)?;
        #[cfg(not(unix))]
        new.set_permissions(old.metadata()?.permissions())?;
    }
    Ok(new.sync_all()?)
}

/// Makes the new name of `renamed` last through a power cut.
#[cfg(unix)]
fn sync_folder(folder: &Path, renamed: &File) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // A folder may be closed to reading, and some file systems cannot sync one. Syncing the
        // file again is the most that can be done there.
        Err(error) if matches!(error.kind(), PermissionDenied | InvalidInput | Unsupported) => {
            renamed.sync_all()
        }
        outcome => outcome,
    }
}
