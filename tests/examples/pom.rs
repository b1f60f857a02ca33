use serde_json::json;

use crate::support::examples::{run_on, sample_json};

#[test]
fn reads_the_projects_own_lists_and_not_the_managed_ones() {
    let expected = json!({
        "artifactId": "shop",
        "modules": ["core", "web"],
        "properties": [
            ["tools.scope", "test"],
            ["flags", ""],
            ["tools.scope", "runtime"],
            ["notice", "free of charge"],
        ],
        "dependencies": [
            {
                "groupId": "com.example",
                "artifactId": "tools",
                "version": "[1.0,2.0)",
                "scope": "${tools.scope}",
            },
            { "groupId": null, "artifactId": "blank", "version": "", "scope": "compile" },
            { "groupId": null, "artifactId": "plain", "version": null, "scope": "compile" },
        ],
        "plugins": [
            { "artifactId": "compiler", "configuration": ["release", "args"] },
            { "artifactId": "jar", "configuration": [] },
        ],
    });
    assert_eq!(sample_json("pom", "pom.xml"), expected);
}

#[test]
fn absent_and_empty_wrappers_are_empty_lists() {
    let expected = json!({
        "artifactId": null, "modules": [], "properties": [], "dependencies": [], "plugins": [],
    });
    assert_eq!(run_on("pom", "<project><modules/><build/></project>").json(), expected);
}

#[test]
fn a_second_artifact_id_is_refused() {
    let xml = "<project>\n<artifactId>a</artifactId>\n<artifactId>b</artifactId></project>";
    run_on("pom", xml).assert_refused(&["input.xml:3:2", "<artifactId>"]);
}
