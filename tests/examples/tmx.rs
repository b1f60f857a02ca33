use serde_json::{Value, json};

use crate::support::examples::{run_on, sample_json};

fn plain_layer(kind: &str, name: &str, layers: &[Value]) -> Value {
    json!({
        "kind": kind, "name": name, "visible": true, "opacity": 1.0, "objects": 0, "layers": layers,
    })
}

#[test]
fn reads_layers_of_all_kinds_in_order() {
    let clouds = plain_layer("imagelayer", "clouds", &[]);
    let expected = json!({
        "orientation": "isometric",
        "width": 30,
        "height": 20,
        "layers": [
            {
                "kind": "objectgroup", "name": "things", "visible": false, "opacity": 1.0,
                "objects": 2, "layers": [],
            },
            {
                "kind": "layer", "name": "ground", "visible": true, "opacity": 0.49,
                "objects": 0, "layers": [],
            },
            plain_layer("group", "sky", &[plain_layer("group", "", &[clouds])]),
        ],
    });
    assert_eq!(sample_json("tmx", "island.tmx"), expected);
}

#[test]
fn a_misspelt_orientation_gets_a_suggestion() {
    let run = run_on("tmx", "<map orientation='isometrik'/>");
    run.assert_refused(&["input.xml:1:19", "did you mean `isometric`?"]);
}
