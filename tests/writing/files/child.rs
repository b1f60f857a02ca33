//! Saves from a second process, which can have another user, other streams or a tracer.

use std::env;
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

const PATH: &str = "XMLBIND_TEST_SAVE_TO";

#[test]
#[ignore = "other tests run it in a second process"]
fn saves() {
    let Some(path) = env::var_os(PATH) else { return };
    io::stdout().write_all(b"(before)").unwrap();
    super::save(path.as_ref()).unwrap_or_else(|error| panic!("{error}"));
    io::stdout().write_all(b"(after)\n").unwrap();
}

/// Has `command`, which starts this program, save to `path`.
pub fn saving<'a>(command: &'a mut Command, path: &Path) -> &'a mut Command {
    command.args(["--exact", "files::child::saves", "--ignored", "--nocapture"]).env(PATH, path)
}

/// Saves as `user`, in `group` alone. Only root can do this.
pub fn save_as(user: u32, group: u32, path: &Path) -> Result<(), String> {
    // This name works even if the user may not enter the program's folder.
    let mut command = Command::new("/proc/self/exe");
    let output = saving(&mut command, path).uid(user).gid(group).output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}
