use serde_json::json;

use crate::support::examples::{run_on, sample_json};

#[test]
fn reads_points_in_any_order_and_skips_extensions() {
    let expected = json!({
        "waypoints": [
            { "lat": 47.5, "lon": -8.25, "ele": 412.5, "name": "Café & bar" },
            { "lat": 0.0, "lon": 0.0, "ele": null, "name": null },
        ],
        "routes": [[{ "lat": 3.0, "lon": 0.4, "ele": null, "name": "" }]],
        "tracks": [{
            "name": "Über den Berg",
            "segments": [
                [
                    { "lat": 1.0, "lon": 2.0, "ele": null, "name": null },
                    { "lat": null, "lon": null, "ele": null, "name": null },
                ],
                [],
            ],
        }],
    });
    assert_eq!(sample_json("gpx", "walk.gpx"), expected);
}

#[test]
fn reads_other_namespaces_and_none() {
    for uri in ["http://www.topografix.com/GPX/1/0", "urn:example:gpx", ""] {
        let run = run_on("gpx", format!("<gpx xmlns='{uri}'><trk><name>A</name></trk></gpx>"));
        assert_eq!(run.json()["tracks"], json!([{ "name": "A", "segments": [] }]));
    }
}

#[test]
fn reports_each_bad_number() {
    let run = run_on("gpx", "<gpx>\n<wpt lat='1,5' lon='2'>\n<ele>high</ele></wpt></gpx>");
    run.assert_refused(&["input.xml:2:11", "`1.5`", "input.xml:3:6", "`high`"]);
}
