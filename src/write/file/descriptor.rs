//! Paths that stand for an open descriptor, as `/dev/stdout` does.
//!
//! Renaming over the file behind one would drop what it holds, and cut off all who have it open.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::os::fd::{AsFd, OwnedFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

pub(super) struct Descriptor {
    path: PathBuf,
    /// `None` for a descriptor of another process.
    own_number: Option<RawFd>,
}

impl Descriptor {
    /// The descriptor that `path`, an entry of `folder`, stands for without following a link.
    pub(super) fn at(folder: &Path, path: &Path) -> Option<Self> {
        let number: RawFd = path.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(folder).ok()?;
        let is_own = if folder == Path::new("/dev/fd") {
            true
        } else if folder.starts_with("/proc") && folder.ends_with("fd") {
            fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own))
        } else {
            return None;
        };
        Some(Self { path: path.to_owned(), own_number: is_own.then_some(number) })
    }

    /// Writes `bytes` after all that was written before.
    pub(super) fn append(&self, bytes: &[u8]) -> io::Result<()> {
        // The mode of the link tells how the descriptor was opened. Opening it anew would not ask.
        let link = fs::symlink_metadata(&self.path)?;
        if link.is_symlink() && link.mode() & 0o200 == 0 {
            let reason = "it is a descriptor that is not open for writing";
            return Err(io::Error::new(ErrorKind::PermissionDenied, reason));
        }
        // A duplicate shares its position, so that later output follows the document.
        match self.own_number {
            Some(1) => append_to_stream(io::stdout().lock(), bytes),
            Some(2) => append_to_stream(io::stderr().lock(), bytes),
            number => match number.and_then(duplicate) {
                Some(duplicate) => append_to(duplicate.into(), bytes),
                None => OpenOptions::new().append(true).open(&self.path)?.write_all(bytes),
            },
        }
    }
}

fn append_to_stream(mut stream: impl Write + AsFd, bytes: &[u8]) -> io::Result<()> {
    stream.flush()?;
    append_to(stream.as_fd().try_clone_to_owned()?.into(), bytes)
}

fn append_to(mut file: File, bytes: &[u8]) -> io::Result<()> {
    if file.metadata()?.is_file() {
        file.seek(SeekFrom::End(0))?;
    }
    file.write_all(bytes)
}

/// `None` on an old kernel, and in a sandbox that forbids the call.
#[cfg(target_os = "linux")]
fn duplicate(number: RawFd) -> Option<OwnedFd> {
    use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};
    let process = pidfd_open(getpid(), PidfdFlags::empty()).ok()?;
    pidfd_getfd(process, number, PidfdGetfdFlags::empty()).ok()
}

/// On macOS and the BSDs, opening `/dev/fd/N` is what makes a duplicate.
#[cfg(not(target_os = "linux"))]
fn duplicate(_: RawFd) -> Option<OwnedFd> {
    None
}
