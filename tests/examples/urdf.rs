use serde_json::json;

use crate::support::examples::{run_on, sample_json};

#[test]
fn reads_links_and_joints_with_their_defaults() {
    let found = sample_json("urdf", "arm.urdf");
    assert_eq!((&found["root"], &found["mass"]), (&json!("base"), &json!(3.25)));
    let links = &found["robot"]["links"];
    let joints = &found["robot"]["joints"];
    assert_eq!(
        links[1]["visuals"][0]["geometry"],
        json!({ "Mesh": { "filename": "meshes/boom.stl", "scale": [1.0, 1.0, 1.0] } })
    );
    assert_eq!(joints[0]["origin"], json!({ "xyz": [0.0, 0.0, 0.04], "rpy": [0.0, 0.0, 0.0] }));
    assert_eq!(
        joints[1]["mimic"],
        json!({ "joint": "shoulder", "multiplier": 1.0, "offset": 0.0 })
    );
}

#[test]
fn reports_each_error() {
    let xml =
        "<robot name='r'>\n<joint name='j' type='revolut'>\n<parent link='a'/></joint></robot>";
    run_on("urdf", xml).assert_refused(&["input.xml:2:23", "`revolute`", "<child>"]);
}
