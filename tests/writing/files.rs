//! `to_path` replaces a file in one step.

#[cfg(target_os = "linux")]
mod access;
#[cfg(target_os = "linux")]
mod child;
#[cfg(target_os = "linux")]
mod descriptors;

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use xmlbind::{Element, Kind};

const OLD: &str = "<old>longer than what replaces it</old>";

fn folder_with_file() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xml");
    fs::write(&path, OLD).unwrap();
    (folder, path)
}

fn names(folder: &TempDir) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<String> = entries.map(|name| name.into_string().unwrap()).collect();
    names.sort();
    names
}

fn save(path: &Path) -> Result<(), xmlbind::Error> {
    xmlbind::to_path(path, &Element::new("new"))
}

fn content(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

#[test]
fn a_file_is_made_or_replaced_and_nothing_else_is_left() {
    let (folder, path) = folder_with_file();
    for path in [path, folder.path().join("b.xml")] {
        save(&path).unwrap();
        assert_eq!(content(&path), "<new/>");
    }
    assert_eq!(names(&folder), ["a.xml", "b.xml"]);
}

#[test]
fn an_invalid_value_leaves_the_old_file_whole() {
    let (folder, path) = folder_with_file();
    assert!(xmlbind::to_path(&path, &Element::new("a").with_text("\u{2}")).is_err());
    assert_eq!((content(&path).as_str(), names(&folder)), (OLD, vec!["a.xml".into()]));
}

#[test]
fn a_path_that_cannot_be_written_is_named_and_nothing_is_left() {
    let (folder, path) = folder_with_file();
    fs::create_dir(folder.path().join("sub")).unwrap();
    // With a slash at its end, a new name fails only in the last step.
    for name in ["sub", "missing/b.xml", "a.xml/b.xml", "b.xml/"] {
        let error = save(&folder.path().join(name)).unwrap_err();
        assert_eq!(error.diagnostics()[0].kind(), Kind::Io);
        assert!(error.to_string().contains(name), "{error}");
    }
    assert_eq!(names(&folder), ["a.xml", "sub"]);
    assert_eq!(content(&path), OLD);
}

#[test]
fn a_reader_never_sees_part_of_a_file() {
    let (folder, path) = folder_with_file();
    let big = Element::new("a").with_text("x".repeat(100_000));
    let new = xmlbind::to_string(&big).unwrap();
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                for _ in 0..5 {
                    xmlbind::to_path(&path, &big).unwrap();
                    assert!(content(&path) == new);
                }
            });
        }
    });
    assert_eq!(names(&folder), ["a.xml"]);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::{OLD, Path, content, folder_with_file, fs, names, save};

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o7777
    }

    #[test]
    fn permissions_are_kept_and_a_new_file_gets_the_usual_ones() {
        let (folder, path) = folder_with_file();
        let fresh = folder.path().join("b.xml");
        save(&fresh).unwrap();
        assert_eq!(mode(&fresh), mode(&path));
        for wanted in [0o600, 0o664, 0o750] {
            fs::set_permissions(&path, fs::Permissions::from_mode(wanted)).unwrap();
            save(&path).unwrap();
            assert_eq!(mode(&path), wanted);
        }
    }

    #[test]
    fn a_protected_file_is_replaced_only_by_one_who_may_write_it() {
        let (_folder, path) = folder_with_file();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o444)).unwrap();
        let may_write = fs::OpenOptions::new().write(true).open(&path).is_ok();
        assert_eq!(save(&path).is_ok(), may_write);
        assert_eq!(content(&path), if may_write { "<new/>" } else { OLD });
        assert_eq!(mode(&path), 0o444);
    }

    #[test]
    fn links_stay_links_even_if_they_dangle() {
        let (folder, _) = folder_with_file();
        let at = |name: &str| folder.path().join(name);
        fs::create_dir(at("sub")).unwrap();
        symlink("../a.xml", at("sub/near")).unwrap();
        symlink(at("sub/near"), at("far")).unwrap();
        symlink("b.xml", at("dangling")).unwrap();
        for (link, target) in [("far", "a.xml"), ("dangling", "b.xml")] {
            save(&at(link)).unwrap();
            assert!(at(link).is_symlink());
            assert_eq!(content(&at(target)), "<new/>");
        }
        assert_eq!(names(&folder), ["a.xml", "b.xml", "dangling", "far", "sub"]);
    }

    #[test]
    fn a_circle_of_links_is_an_error() {
        let (folder, _) = folder_with_file();
        let link = folder.path().join("loop");
        symlink("loop", &link).unwrap();
        assert!(save(&link).unwrap_err().to_string().contains("circle"));
        assert!(link.is_symlink());
    }
}
