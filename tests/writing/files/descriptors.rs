//! A path that stands for an open descriptor is written to, and never replaced.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{OLD, child, content, folder_with_file, names, save};

fn path_of(descriptor: &impl AsRawFd) -> PathBuf {
    format!("/proc/self/fd/{}", descriptor.as_raw_fd()).into()
}

#[test]
fn a_log_behind_a_link_is_added_to() {
    let (folder, path) = folder_with_file();
    let mut log = OpenOptions::new().append(true).open(&path).unwrap();
    let link = folder.path().join("link");
    symlink(format!("/dev/fd/{}", log.as_raw_fd()), &link).unwrap();
    save(&link).unwrap();
    save(&path_of(&log)).unwrap();
    log.write_all(b"more").unwrap();
    assert_eq!(content(&path), format!("{OLD}<new/><new/>more"));
    assert_eq!(names(&folder), ["a.xml", "link"]);
}

#[test]
fn standard_output_gets_the_document_between_what_else_is_printed() {
    for appends in [true, false] {
        let (folder, path) = folder_with_file();
        let log = OpenOptions::new().write(true).append(appends).truncate(!appends).open(&path);
        let link = folder.path().join("stdout");
        symlink("/proc/self/fd/1", &link).unwrap();
        let mut command = Command::new(std::env::current_exe().unwrap());
        assert!(
            child::saving(&mut command, &link).stdout(log.unwrap()).status().unwrap().success()
        );
        assert_eq!(content(&path).starts_with(OLD), appends);
        assert!(content(&path).contains("(before)<new/>(after)"), "{}", content(&path));
    }
}

#[test]
fn a_pipe_and_a_deleted_file_are_written_to() {
    let (reader, writer) = io::pipe().unwrap();
    save(&path_of(&writer)).unwrap();
    drop(writer);
    assert_eq!(io::read_to_string(reader).unwrap(), "<new/>");

    let (folder, path) = folder_with_file();
    let deleted = File::create(&path).unwrap();
    fs::remove_file(&path).unwrap();
    save(&path_of(&deleted)).unwrap();
    assert_eq!((content(&path_of(&deleted)).as_str(), names(&folder).len()), ("<new/>", 0));
}

#[test]
fn a_descriptor_for_reading_is_refused() {
    let (_folder, path) = folder_with_file();
    let input = File::open(&path).unwrap();
    assert!(save(&path_of(&input)).unwrap_err().to_string().contains("not open for writing"));
    assert_eq!(content(&path), OLD);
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
