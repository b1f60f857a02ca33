use std::fs;
use std::path::Path;

use crate::support::examples::{Outcome, assert_holds, outcome, program};

fn run(folder: &Path, arguments: &[&str]) -> Outcome {
    let mut command = program("config");
    outcome(
        command
            .current_dir(folder)
            .env("RELAY_PORT", "25")
            .env("SECRET", "hunter2")
            .args(arguments),
    )
}

#[test]
fn checks_sets_and_fixes_a_configuration() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    assert_eq!(
        run(folder, &["check"]).stdout,
        "port 25, log level info\ntimeout 30s, messages up to 10.0 MiB\n"
    );

    for setting in [
        ["servers/server[@name='a']/@host", "a.example.com"],
        ["servers/server/password", "${SECRET}"],
        ["timeout", "2min"],
    ] {
        assert_eq!(run(folder, &[&["set"], &setting[..]].concat()).code, Some(0));
    }
    run(folder, &["set", "timeout", "soon"])
        .assert_refused(&["invalid value `soon`", "in the setting timeout"]);
    run(folder, &["set", "@port", "-1"]).assert_refused(&["invalid value `-1`"]);
    run(folder, &["--folder", "absent", "check"]).assert_refused(&["there is no folder absent"]);
    let expected = "<relay>\n  <timeout>2min</timeout>\n  <servers>\n    <server name=\"a\" host=\"a.example.com\">\n      \
        <password>${SECRET}</password>\n    </server>\n  </servers>\n</relay>\n";
    assert_eq!(fs::read_to_string(folder.join("relay.xml")).unwrap(), expected);

    fs::create_dir(folder.join("relay.d")).unwrap();
    let typos = "<relay><max-mesage>1 KiB</max-mesage><servers><server name='a' hots='${HOST:-b}'/></servers></relay>";
    fs::write(folder.join("relay.d/1.xml"), typos).unwrap();
    let report = run(folder, &["check", "--json"]);
    let json: serde_json::Value = serde_json::from_str(&report.stdout).unwrap();
    assert_eq!((report.code, json["errors"].as_array().unwrap().len()), (Some(1), 2));
    assert_eq!(json["errors"][0]["fix"]["edits"][0]["text"], "max-message");

    let fixed = run(folder, &["fix", "relay.d/1.xml"]);
    assert_eq!(fixed.code, Some(0), "{}", fixed.stderr);
    assert_holds(
        &fixed.stdout,
        &["timeout 2m, messages up to 1.0 KiB", "server a at b, with a password"],
    );
    assert_holds(
        &run(folder, &["check", "--set", "servers/server[@name='a']/@host=c=d"]).stdout,
        &["server a at c=d"],
    );
}

#[test]
fn prints_a_template_that_loads_a_schema_and_a_reference() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let template = run(folder, &["template"]).stdout;
    assert_holds(&template, &["relay.xsd", "The port to listen on.", "<timeout>30s</timeout>"]);
    fs::write(folder.join("relay.xml"), template).unwrap();
    assert_holds(&run(folder, &["check"]).stdout, &["port 25,"]);

    assert_eq!(run(folder, &["schema"]).code, Some(0));
    assert_holds(&fs::read_to_string(folder.join("relay.xsd")).unwrap(), &["Each connection."]);
    assert_holds(&run(folder, &["reference"]).stdout, &["max-message", "10.0 MiB"]);
}
