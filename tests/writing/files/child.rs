//! Saves from a second process, which can have another user, other streams or a tracer.

use std::env;

use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

const PATH: &str = "XMLBIND_TEST_SAVE_TO";

/// Other tests run this in a second process, and tell it where to save. Run by itself, it saves a
/// file of its own.
#[test]
fn saves() {
    let (_folder, own) = super::folder_with_file();
    let path = env::var_os(PATH).map_or(own, Into::into);
    super::save(&path).unwrap_or_else(|error| panic!("{error}"));
    assert!(std::fs::metadata(&path).is_ok_and(|saved| saved.len() == "<new/>".len() as u64));
}

/// Has `command`, which starts this program, save to `path`.
pub fn saving<'a>(command: &'a mut Command, path: &Path) -> &'a mut Command {
    command.args(["--exact", "files::child::saves", "--nocapture"]).env(PATH, path)
}

/// Saves as `user`, in `group` alone. Only root can do this.
pub fn save_as(user: u32, group: u32, path: &Path) -> Result<(), String> {
    // This name works even if the user may not enter the program's folder.
    let mut command = Command::new("/proc/self/exe");
    let output = saving(&mut command, path).uid(user).gid(group).output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}
