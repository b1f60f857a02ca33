use serde_json::json;

use crate::support::examples::{run_on, sample_json};

#[test]
fn reads_rss_and_passes_over_look_alikes_in_other_namespaces() {
    let expected = json!({
        "title": "Morning news",
        "entries": [
            {
                "title": "One linked title",
                "id": "id-1",
                "links": ["https://example.com/1"],
                "authors": ["First & Co", "Second"],
            },
            { "title": null, "id": null, "links": [""], "authors": [] },
        ],
    });
    assert_eq!(sample_json("feed", "podcast.rss"), expected);
}

#[test]
fn reads_atom_with_markup_in_a_title() {
    let expected = json!({
        "title": "Field notes",
        "entries": [
            {
                "title": "<b>Bold</b>",
                "id": "urn:example:1",
                "links": ["https://example.com/a?b=1&c=2", null],
                "authors": ["First", "Second"],
            },
            { "title": null, "id": null, "links": [], "authors": [] },
        ],
    });
    assert_eq!(sample_json("feed", "blog.atom"), expected);
}

#[test]
fn reads_older_namespaces() {
    for xml in [
        "<feed version='0.3' xmlns='http://purl.org/atom/ns#'><title>Old</title></feed>",
        "<rss xmlns='http://backend.userland.com/rss2'><channel><title>Old</title></channel></rss>",
    ] {
        assert_eq!(run_on("feed", xml).json(), json!({ "title": "Old", "entries": [] }));
    }
}

#[test]
fn a_child_counts_only_in_its_parents_namespace() {
    let xml = "<feed xmlns:a='http://www.w3.org/2005/Atom'><a:title>No</a:title><title>Yes</title></feed>";
    assert_eq!(run_on("feed", xml).json()["title"], "Yes");
}

#[test]
fn reads_a_code_page() {
    let xml = b"<?xml version='1.0' encoding='windows-1252'?><feed><title>5 \x80</title></feed>";
    assert_eq!(run_on("feed", xml).json()["title"], "5 €");
}

#[test]
fn rss_needs_a_channel() {
    run_on("feed", "<rss/>").assert_refused(&["input.xml:1:2", "<channel>"]);
}

#[test]
fn the_defects_of_templates_are_warnings() {
    let xml = "\n<?xml version='1.0'?><rss><channel><itunes:title>No</itunes:title>\
               <title>Salt & lime&hellip;</title></channel></rss>";
    assert_eq!(run_on("feed", xml).json_with_warnings(4)["title"], "Salt & lime…");
}
