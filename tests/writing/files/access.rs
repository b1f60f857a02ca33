//! Saving changes nothing about who may read a file, or else it fails with the old file whole.
//!
//! These tests need root, a file system with ACLs or strace, so they run with `--ignored`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, Permissions};

use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::child::{self, save_as};
use super::{OLD, content, folder_with_file, names, save};

const USER: u32 = 61_001;
const GROUP: u32 = 61_002;
const OTHER: u32 = 61_003;
const ACL: &str = "system.posix_acl_access";
const DEFAULT_ACL: &str = "system.posix_acl_default";

#[derive(Debug, PartialEq)]
struct Access {
    owner: u32,
    group: u32,
    mode: u32,
    attributes: BTreeMap<OsString, Option<Vec<u8>>>,
}

fn access(path: &Path) -> Access {
    let file = fs::metadata(path).unwrap();
    let with_value = |name: OsString| (name.clone(), xattr::get(path, name).unwrap());
    let attributes = xattr::list(path).into_iter().flatten().map(with_value).collect();
    Access { owner: file.uid(), group: file.gid(), mode: file.mode(), attributes }
}

/// `user::OWNER, user:1234:rw, group::---, mask::rw, other::---`, as the kernel stores it.
fn acl(owner: u16) -> Vec<u8> {
    let entries: [(u16, u16, u32); 5] =
        [(0x01, owner, !0), (0x02, 6, 1234), (0x04, 0, !0), (0x10, 6, !0), (0x20, 0, !0)];
    let mut bytes = 2_u32.to_le_bytes().to_vec();
    for (tag, rights, id) in entries {
        bytes.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
    }
    bytes
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn set_attribute(path: &Path, name: &str, value: &[u8]) {
    xattr::set(path, name, value).unwrap();
}

/// A file in a folder of `USER`.
fn owned_file(owner: u32, group: u32, mode: u32) -> (TempDir, PathBuf) {
    let (folder, path) = folder_with_file();
    chown(&folder, Some(USER), Some(GROUP)).unwrap();
    chown(&path, Some(owner), Some(group)).unwrap();
    set_mode(&path, mode);
    (folder, path)
}

/// Saves to `path` under strace with `options`, and gives its log.
fn traced(path: &Path, options: &[&str]) -> Result<String, String> {
    let log = tempfile::NamedTempFile::new().unwrap();
    let mut strace = Command::new("strace");
    strace
        .args(options)
        .args(["-f", "-y", "-o"])
        .arg(log.path())
        .arg(std::env::current_exe().unwrap());
    let run = child::saving(&mut strace, path).output().unwrap();
    if run.status.success() {
        Ok(content(log.path()))
    } else {
        Err(String::from_utf8(run.stderr).unwrap())
    }
}

#[track_caller]
fn assert_kept<E: std::fmt::Debug>(path: &Path, save: impl FnOnce(&Path) -> Result<(), E>) {
    let before = access(path);
    save(path).unwrap();
    assert_eq!((content(path).as_str(), access(path)), ("<new/>", before));
}

#[track_caller]
fn assert_refused_to_user(folder: &TempDir, path: &Path, words: &str) {
    let before = access(path);
    let message = save_as(USER, GROUP, path).unwrap_err();
    assert!(message.contains(words), "{message}");
    assert_eq!((content(path).as_str(), access(path)), (OLD, before));
    assert_eq!(names(folder), ["a.xml"]);
}

#[test]
#[ignore = "needs a file system with ACLs"]
fn an_acl_and_extended_attributes_stay() {
    let (_folder, path) = folder_with_file();
    let attributes = [(ACL, &acl(6)[..]), ("user.origin", b"vault\0\xff"), ("user.empty", b"")];
    attributes.iter().for_each(|(name, value)| set_attribute(&path, name, value));
    assert_kept(&path, save);
}

#[test]
#[ignore = "needs a file system with ACLs"]
fn a_default_acl_reaches_a_new_file_but_not_an_old_one() {
    let (folder, path) = folder_with_file();
    set_mode(&path, 0o640);
    set_attribute(folder.path(), DEFAULT_ACL, &acl(6));
    assert_kept(&path, save);
    let fresh = folder.path().join("b.xml");
    save(&fresh).unwrap();
    assert_eq!(xattr::get(&fresh, ACL).unwrap(), Some(acl(6)));
    set_attribute(&path, ACL, &acl(7));
    assert_kept(&path, save);
}

#[test]
#[ignore = "needs root"]
fn root_keeps_the_owner_the_group_and_the_special_bits() {
    let (_folder, path) = owned_file(USER, OTHER, 0o6750);
    assert_kept(&path, save);
}

#[test]
#[ignore = "needs root and a file system with ACLs"]
fn an_ordinary_owner_keeps_it_all() {
    let (folder, path) = owned_file(USER, GROUP, 0o640);
    assert_kept(&path, |path| save_as(USER, GROUP, path));
    // This default ACL lets the owner of a new file only read it.
    set_attribute(folder.path(), DEFAULT_ACL, &acl(4));
    set_attribute(&path, "user.a", b"1");
    assert_kept(&path, |path| save_as(USER, GROUP, path));
    set_attribute(&path, ACL, &acl(6));
    assert_kept(&path, |path| save_as(USER, GROUP, path));
}

#[test]
#[ignore = "needs root"]
fn an_owner_outside_the_group_is_refused() {
    let (folder, path) = owned_file(USER, OTHER, 0o640);
    assert_refused_to_user(&folder, &path, &format!("cannot keep its group, {OTHER}"));
}

#[test]
#[ignore = "needs root"]
fn a_writer_who_is_not_the_owner_is_refused() {
    let (folder, path) = owned_file(OTHER, GROUP, 0o660);
    assert_refused_to_user(&folder, &path, &format!("cannot keep its owner, user {OTHER}"));
}

#[test]
#[ignore = "needs root"]
fn a_mode_that_the_system_would_change_silently_is_refused() {
    let (folder, path) = owned_file(USER, OTHER, 0o2750);
    // The folder gives a new file the group, but only a member may set its set-group-ID bit.
    chown(&folder, None, Some(OTHER)).unwrap();
    set_mode(folder.path(), 0o2700);
    assert_refused_to_user(&folder, &path, "cannot keep its mode, 2750");
}

#[test]
#[ignore = "needs root and a file system with ACLs"]
fn an_attribute_that_cannot_be_copied_is_named() {
    let (folder, path) = owned_file(USER, GROUP, 0o200);
    set_attribute(&path, "user.origin", b"vault");
    assert_refused_to_user(&folder, &path, "cannot keep the extended attribute `user.origin`");
}

#[test]
#[ignore = "needs root"]
fn a_read_only_folder_is_named() {
    let (folder, path) = owned_file(USER, GROUP, 0o600);
    set_mode(folder.path(), 0o500);
    let words =
        format!("a new file in the folder `{}`: Permission denied", folder.path().display());
    assert_refused_to_user(&folder, &path, &words);
}

#[test]
#[ignore = "needs root"]
fn a_folder_that_cannot_be_listed_is_no_obstacle() {
    let (folder, path) = owned_file(USER, GROUP, 0o600);
    set_mode(folder.path(), 0o300);
    assert_kept(&path, |path| save_as(USER, GROUP, path));
}

#[test]
#[ignore = "needs root, strace and a file system with ACLs"]
fn the_new_file_is_closed_until_its_acl_is_right_and_the_folder_is_synced_last() {
    let (folder, path) = folder_with_file();
    set_mode(&path, 0o640);
    set_attribute(folder.path(), DEFAULT_ACL, &acl(6));
    chown(&path, None, Some(GROUP)).unwrap();
    let log = traced(&path, &[]).unwrap();
    let mut lines = log.lines();
    let the_folder = format!("<{}>", folder.path().canonicalize().unwrap().display());
    let steps = [
        // macOS and FreeBSD list the attributes only of a file that its owner may read.
        ("O_EXCL", ", 0600"),
        ("fchown", ".tmp>"),
        ("fremovexattr(", ACL),
        ("fchmod(", "0640"),
        ("fsync(", ".tmp>"),
        ("rename", "a.xml"),
        ("fsync(", &the_folder),
    ];
    for (call, detail) in steps {
        let is_found = lines.any(|line| line.contains(call) && line.contains(detail));
        assert!(is_found, "no {call} with {detail} in its place:\n{log}");
    }
    assert_eq!(log.matches("fchmod(").count(), 1, "{log}");
}

#[test]
#[ignore = "needs strace"]
fn a_share_that_cannot_sync_is_saved_to_but_a_failing_disk_is_not() {
    let (folder, path) = folder_with_file();
    let error = traced(&path, &["-e", "inject=fsync:error=EIO"]).unwrap_err();
    assert!(error.contains("Input/output error"), "{error}");
    assert_eq!((content(&path).as_str(), names(&folder)), (OLD, vec!["a.xml".into()]));
    assert_kept(&path, |path| {
        traced(path, &["-e", "inject=fsync,flistxattr:error=EOPNOTSUPP"]).map(drop)
    });
}
