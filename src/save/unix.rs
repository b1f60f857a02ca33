//! Replacing a file on Unix, where the new file must be given the owner, group, extended attributes,
//! ACL and mode of the old one.

use std::ffi::{OsStr, OsString};
use std::fs::{File, OpenOptions, Permissions, TryLockError};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::io::Errno;
use tempfile::NamedTempFile;
use xattr::FileExt;

use super::folder_of;
use super::{Failure, WithStep};

/// The mode of a file that only its owner may use, which also masks an inherited ACL. The owner must
/// be able to write it to set extended attributes, and on macOS and FreeBSD to read it to list them.
const PRIVATE: u32 = 0o600;

/// The kernel derives these from a file's content, so the old ones would be false.
const CHECKSUMS: [&str; 2] = ["security.ima", "security.evm"];

pub(super) fn make_private(options: &mut OpenOptions) {
    options.mode(PRIVATE);
}

/// The file at `target` with a lock on it, unless someone else has that.
pub(super) fn try_lock(target: &Path) -> io::Result<Option<File>> {
    let mut file = File::open(target)?;
    let mut outcome = file.try_lock();
    // NFS locks only a file that is open for writing.
    if matches!(&outcome, Err(TryLockError::Error(it)) if Errno::from_io_error(it) == Some(Errno::BADF))
    {
        file = OpenOptions::new().write(true).open(target)?;
        outcome = file.try_lock();
    }
    match outcome {
        Err(TryLockError::WouldBlock) => return Ok(None),
        Err(TryLockError::Error(error)) if !is_unsupported(&error) => return Err(error),
        _ => {}
    }
    // Whoever had the lock may have put another file in this one's place.
    let locked = file.metadata()?;
    let current = target.metadata()?;
    Ok((locked.dev() == current.dev() && locked.ino() == current.ino()).then_some(file))
}

/// Puts `new` in the place of `old` at `target`, so that it lasts through a power cut.
pub(super) fn commit(new: NamedTempFile, old: Option<File>, target: &Path) -> Result<(), Failure> {
    if let Some(old) = old {
        copy_access(&old, new.as_file())?;
    }
    sync(new.as_file())?;
    let renamed = new.persist(target).map_err(io::Error::from)?;
    let folder = folder_of(target);
    sync_folder(folder, &renamed)
        .step(|| format!("it was replaced, but the folder `{}` cannot be synced", folder.display()))
}

/// `sync_all` asks macOS to flush the drive, which a network share cannot do. A plain `fsync` is then
/// the most that can be done, and some file systems lack even that.
fn sync(file: &File) -> io::Result<()> {
    let synced = match file.sync_all() {
        Err(error) if is_unsupported(&error) => rustix::fs::fsync(file).map_err(io::Error::from),
        synced => synced,
    };
    synced.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn sync_folder(folder: &Path, renamed: &File) -> io::Result<()> {
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // A folder may be closed to reading, and some file systems cannot sync one.
        Err(error) if error.kind() == ErrorKind::PermissionDenied || is_unsupported(&error) => {
            sync(renamed)
        }
        outcome => outcome,
    }
}

/// On macOS, `ENOTSUP` is not the `EOPNOTSUPP` that [`ErrorKind::Unsupported`] stands for.
fn is_unsupported(error: &io::Error) -> bool {
    error.kind() == ErrorKind::Unsupported
        || matches!(Errno::from_io_error(error), Some(Errno::NOTSUP | Errno::INVAL | Errno::NOTTY))
}

/// `new` must be [`PRIVATE`]. In this order, no step lets anyone read it who cannot read `old`: the
/// mode would otherwise apply to the wrong group, or unmask an inherited ACL.
fn copy_access(old: &File, new: &File) -> Result<(), Failure> {
    let wanted = old.metadata()?;
    if new.metadata()?.mode() & PRIVATE != PRIVATE {
        // The umask or a default ACL has taken it away.
        new.set_permissions(Permissions::from_mode(PRIVATE))?;
    }
    let owner = wanted.uid();
    let group = wanted.gid();
    let mode = wanted.mode() & 0o7777;
    ensure(|| Ok(new.metadata()?.uid() == owner), || fchown(new, Some(owner), None))
        .step(|| format!("cannot keep its owner, user {owner}"))?;
    ensure(|| Ok(new.metadata()?.gid() == group), || fchown(new, None, Some(group)))
        .step(|| format!("cannot keep its group, {group}"))?;
    copy_attributes(old, new)?;
    ensure(
        || Ok(new.metadata()?.mode() & 0o7777 == mode),
        || new.set_permissions(Permissions::from_mode(mode)),
    )
    .step(|| format!("cannot keep its mode, {mode:o}"))
}

/// Makes a change only if it is needed, as some file systems refuse every change, and checks it,
/// as some changes are ignored without an error.
fn ensure(
    holds: impl Fn() -> io::Result<bool>,
    change: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    if holds()? {
        return Ok(());
    }
    change()?;
    if holds()? {
        Ok(())
    } else {
        Err(io::Error::new(ErrorKind::PermissionDenied, "the system ignored the change"))
    }
}

/// On Linux, the ACL is one of the extended attributes.
fn copy_attributes(old: &File, new: &File) -> Result<(), Failure> {
    let mut wanted = attribute_names(old)?;
    let inherited = attribute_names(new)?;
    // A security module labels each new file, and does not let the label be removed.
    let is_unwanted = |name: &&OsString| !wanted.contains(name) && !is_in("security.", name);
    for name in inherited.iter().filter(is_unwanted) {
        new.remove_xattr(name)
            .step(|| format!("cannot remove {} that a new file inherits", described(name)))?;
    }
    // The ACL comes last, since it may take away the right to set the others.
    wanted.sort_by_key(|name| is_in("system.", name));
    for name in &wanted {
        let copy = || match old.get_xattr(name)? {
            // Setting a label may be forbidden even where it changes nothing.
            Some(value)
                if is_in("security.", name) && new.get_xattr(name)?.as_ref() == Some(&value) =>
            {
                Ok(())
            }
            Some(value) => new.set_xattr(name, &value),
            None => Ok(()),
        };
        copy().step(|| format!("cannot keep {}", described(name)))?;
    }
    Ok(())
}

fn attribute_names(file: &File) -> Result<Vec<OsString>, Failure> {
    match file.list_xattr() {
        Ok(names) => Ok(names.filter(|name| !CHECKSUMS.iter().any(|sum| name == sum)).collect()),
        Err(error) if is_unsupported(&error) => Ok(Vec::new()),
        Err(error) => Err(error).step(|| "cannot list its extended attributes".into()),
    }
}

fn is_in(namespace: &str, name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(namespace.as_bytes())
}

fn described(name: &OsStr) -> String {
    if name == "system.posix_acl_access" || name == "system.nfs4_acl" {
        "the ACL".into()
    } else {
        format!("the extended attribute `{}`", name.to_string_lossy().escape_debug())
    }
}
