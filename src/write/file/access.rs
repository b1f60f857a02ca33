//! Gives a new file the owner, group, extended attributes, ACL and mode of an old one.

use std::ffi::{OsStr, OsString};
use std::fs::{File, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

use xattr::FileExt;

use super::failure::{Failure, Step};

/// The mode of a file that nobody may read, which also masks an inherited ACL. Its owner must be
/// able to write it in order to set extended attributes.
pub(super) const PRIVATE: u32 = 0o200;

/// The kernel derives these from a file's content, so the old ones would be false.
const CHECKSUMS: [&str; 2] = ["security.ima", "security.evm"];

/// `new` must be [`PRIVATE`]. In this order, no step lets anyone read it who cannot read `old`: the
/// mode would otherwise apply to the wrong group, or unmask an inherited ACL.
pub(super) fn copy(old: &File, new: &File) -> Result<(), Failure> {
    let (wanted, found) = (old.metadata()?, new.metadata()?);
    if found.mode() & PRIVATE == 0 {
        // The umask or a default ACL has taken it away.
        new.set_permissions(Permissions::from_mode(PRIVATE))?;
    }
    let (owner, group, mode) = (wanted.uid(), wanted.gid(), wanted.mode() & 0o7777);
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
    let (mut wanted, inherited) = (attribute_names(old)?, attribute_names(new)?);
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
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Vec::new()),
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
