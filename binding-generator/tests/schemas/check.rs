//! The command `xmlbind check`.

#![cfg(feature = "program")]

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const SCHEMA: &str = "<x:schema xmlns:x='http://www.w3.org/2001/XMLSchema'>
  <x:element name='count' type='x:int'/>
</x:schema>";

struct Run {
    status: i32,
    out: String,
    err: String,
}

/// A folder with `count.xsd` and `files`.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain(&[("count.xsd", SCHEMA)]) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn check_input(folder: &TempDir, arguments: &str, input: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xmlbind"));
    command.current_dir(folder).arg("check").args(arguments.split(' '));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn check(folder: &TempDir, arguments: &str) -> Run {
    check_input(folder, arguments, "")
}

fn naming(address: &str, text: &str) -> String {
    let xsi = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";
    format!("<count {xsi} xsi:noNamespaceSchemaLocation='{address}'>{text}</count>")
}

#[test]
fn the_exit_status_tells_what_is_wrong() {
    let files = [
        ("good.xml", "<count>1</count>"),
        ("bad.xml", "<count>x</count>"),
        ("cut.xml", "<count>"),
        ("none/a.txt", ""),
    ];
    let folder = folder(&files);
    for (arguments, status, words) in [
        ("--schema count.xsd good.xml", 0, "checked 1 file: 1 valid\n"),
        (
            "--schema count.xsd good.xml bad.xml cut.xml",
            1,
            "checked 3 files: 1 valid, 2 invalid (2 errors)\n",
        ),
        ("--schema count.xsd bad.xml absent.xml", 2, "cannot open `absent.xml`"),
        ("--schema good.xml good.xml", 2, "error: "),
        ("--schema absent.xsd good.xml", 2, "cannot read absent.xsd"),
        ("--schema count.xsd none", 2, "has no *.xml files"),
        ("--fix -", 2, "cannot take standard input"),
        ("--format long good.xml", 2, "possible values"),
    ] {
        let run = check(&folder, arguments);
        assert!(
            run.status == status && run.err.contains(words),
            "{arguments}: {} {}",
            run.status,
            run.err
        );
    }
}

#[test]
fn the_files_of_a_folder_are_printed_in_order() {
    let names: Vec<String> =
        (10..50).map(|number| format!("in/{}/{number}.xml", number / 10)).collect();
    // The first takes longest.
    let long = format!("<count>x</count><!--{}-->", " ".repeat(1 << 20));
    let mut files: Vec<(&str, &str)> =
        names.iter().map(|name| (name.as_str(), "<count>x</count>")).collect();
    files[0].1 = &long;
    files.extend([("in/.git/a.xml", ""), ("in/notes.txt", "")]);
    let run = check(&folder(&files), "--schema count.xsd --format short in");
    let printed =
        run.out.lines().map(|line| line.split_once(":1:8: error: invalid value").unwrap().0);
    assert_eq!(printed.map(|name| name.replace('\\', "/")).collect::<Vec<_>>(), names);
}

#[test]
fn without_a_schema_it_takes_the_one_that_a_document_names() {
    let catalog = "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>
      <uri name='https://example.com/count.xsd' uri='count.xsd'/>
    </catalog>";
    let folder = folder(&[
        ("in/local.xml", &naming("../count.xsd", "x")),
        ("remote.xml", &naming("https://example.com/count.xsd", "x")),
        ("broken.xml", &naming("plain.xml", "1")),
        ("plain.xml", "<count>x</count>"),
        ("catalog.xml", catalog),
        ("count.dtd", "<!ENTITY one '1'><!ELEMENT count (#PCDATA)>"),
        ("typed.xml", "<!DOCTYPE count SYSTEM 'count.dtd'><count unit='m'>&one;</count>"),
    ]);
    for (arguments, status, words) in [
        ("in/local.xml", 1, "invalid value `x`"),
        ("remote.xml", 0, "names `https://example.com/count.xsd`, which is no local file"),
        ("--catalog catalog.xml remote.xml", 1, "invalid value `x`"),
        ("plain.xml", 0, "plain.xml is well-formed, but has no schema"),
        ("broken.xml", 2, "broken.xml is not checked, as its schema has an error"),
        ("typed.xml", 1, "1 invalid (1 error)"),
    ] {
        let run = check(&folder, arguments);
        assert!(
            run.status == status && run.err.contains(words),
            "{arguments}: {} {}",
            run.status,
            run.err
        );
    }
    assert!(check_input(&folder, "-", &naming("count.xsd", "x")).err.contains("<stdin>:1:"));
}

#[test]
fn json_has_one_line_for_each_file() {
    let folder = folder(&[("good.xml", "<count>1</count>"), ("bad.xml", "<cont>1</cont>")]);
    let run = check(&folder, "--schema count.xsd --format json good.xml bad.xml");
    let lines: Vec<Value> =
        run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        [&lines[0]["file"], &lines[0]["status"], &lines[1]["status"]],
        ["good.xml", "valid", "invalid"]
    );
    assert_eq!(lines[1]["errors"][0]["position"]["column"], 2);
    assert_eq!(lines[1]["errors"][0]["fix"]["certain"], true);
}

#[test]
fn text_stays_text_in_an_annotation() {
    let folder = folder(&[("a,%.xml", "<count>50%0A\n::error::x</count>")]);
    let run = check(&folder, "--schema count.xsd --format github a,%.xml");
    let start = "::error file=a%2C%25.xml,line=1,endLine=2,title=InvalidValue::invalid value `50%250A\\n::error::x`";
    assert!(run.out.starts_with(start) && run.out.lines().count() == 1, "{}", run.out);
}

#[test]
fn fixing_changes_only_what_is_certain() {
    let folder =
        folder(&[("a.xml", "<!-- kept -->\r\n<cont>1</cont>"), ("b.xml", "<count>x</count>")]);
    let run = check(&folder, "--schema count.xsd --fix a.xml b.xml");
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(
        [read("a.xml"), read("b.xml")],
        ["<!-- kept -->\r\n<count>1</count>", "<count>x</count>"]
    );
    assert!(
        run.err.ends_with("checked 2 files: 1 valid, 1 invalid (1 error, 1 fix)\n"),
        "{}",
        run.err
    );
    assert_eq!(run.status, 1);
}
