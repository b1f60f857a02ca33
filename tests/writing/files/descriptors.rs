//! A path that stands for an open descriptor is refused, so the file behind it is never replaced.

use std::fs::{self, OpenOptions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{OLD, child, content, folder_with_file, names, save};

fn path_of(descriptor: &impl AsRawFd) -> PathBuf {
    format!("/proc/self/fd/{}", descriptor.as_raw_fd()).into()
}

#[track_caller]
fn assert_refused(path: &Path) {
    let error = save(path).unwrap_err().to_string();
    assert!(error.contains("it stands for an open descriptor"), "{error}");
}

#[test]
fn a_log_and_a_pipe_are_left_alone() {
    let (folder, path) = folder_with_file();
    let log = OpenOptions::new().append(true).open(&path).unwrap();
    let link = folder.path().join("link");
    symlink(format!("/dev/fd/{}", log.as_raw_fd()), &link).unwrap();
    assert_refused(&link);
    assert_refused(&path_of(&log));
    assert_eq!(content(&path), OLD);
    assert_eq!(names(&folder), ["a.xml", "link"]);

    let (_reader, writer) = io::pipe().unwrap();
    assert_refused(&path_of(&writer));
}

#[test]
fn the_file_behind_standard_output_keeps_what_it_holds() {
    let (_folder, path) = folder_with_file();
    let log = OpenOptions::new().append(true).open(&path).unwrap();
    let mut command = Command::new(std::env::current_exe().unwrap());
    let run = child::saving(&mut command, "/dev/stdout".as_ref()).stdout(log).output().unwrap();
    assert!(String::from_utf8(run.stderr).unwrap().contains("an open descriptor"));
    assert!(content(&path).starts_with(OLD));
}

#[test]
fn a_file_that_is_only_named_like_a_descriptor_is_replaced() {
    let (folder, _) = folder_with_file();
    fs::create_dir(folder.path().join("fd")).unwrap();
    let path = folder.path().join(Path::new("fd/1"));
    fs::write(&path, OLD).unwrap();
    save(&path).unwrap();
    assert_eq!(content(&path), "<new/>");
}
