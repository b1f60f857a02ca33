use serde_json::json;

use crate::support::examples::{run_on, sample_json};

#[test]
fn lists_cases_at_any_depth_in_document_order() {
    let expected = json!([
        { "name": "first", "classname": "Outer", "outcome": "passed" },
        { "name": "both", "classname": null, "outcome": "failure" },
        { "name": "late", "classname": "", "outcome": "error" },
        { "name": "parent", "classname": null, "outcome": "passed" },
        { "name": null, "classname": null, "outcome": "skipped" },
        { "name": "flaky", "classname": null, "outcome": "passed" },
    ]);
    assert_eq!(sample_json("junit", "report.xml"), expected);
}

#[test]
fn the_root_may_be_one_suite_or_one_case() {
    for xml in ["<testsuite><testcase name='a'/></testsuite>", "<testcase name='a'/>"] {
        let expected = json!([{ "name": "a", "classname": null, "outcome": "passed" }]);
        assert_eq!(run_on("junit", xml).json(), expected);
    }
}

#[test]
fn a_report_that_is_cut_short_is_refused() {
    run_on("junit", "<testsuite>\n<testcase name='a'/>").assert_refused(&["<testsuite>"]);
}

#[test]
fn colour_codes_and_stray_output_are_warnings() {
    let xml =
        b"[INFO] done\n<testcase name='a'><system-out>\x1b[32mok \xff</system-out></testcase>\0";
    let expected = json!([{ "name": "a", "classname": null, "outcome": "passed" }]);
    assert_eq!(run_on("junit", xml).json_with_warnings(4), expected);
}
