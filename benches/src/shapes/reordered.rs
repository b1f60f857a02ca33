//! The model of `nodes`, with each element's attributes shuffled and in single quotes.

use fastrand::Rng;

use super::generator::{document, word, words};
use super::shape::{Shape, peers_into, xmlbind_into};
use crate::ours::owned;
use crate::peers::{hard_xml, serde_models};

pub const SHAPE: Shape = Shape {
    name: "reordered",
    generate: || document("<map>", node, "</map>"),
    ours: xmlbind_into!(owned::Map),
    peers: peers_into!(serde_models::Map, hard_xml::Map),
};

fn node(rng: &mut Rng, number: u32) -> String {
    let mut attributes = [
        format!("id='{}'", 1_000_000_000 + number),
        format!("lat='{:.7}'", rng.f64() * 180.0 - 90.0),
        format!("lon='{:.7}'", rng.f64() * 360.0 - 180.0),
        format!("version='{}'", rng.u32(1..=20)),
        format!("changeset='{}'", rng.u32(1..=150_000_000)),
        "visible='true'".to_owned(),
    ];
    rng.shuffle(&mut attributes);
    let mut text = format!("  <node {}", attributes.join(" "));
    if rng.f64() < 0.75 {
        return text + "/>\n";
    }
    text += ">\n";
    for _ in 0..rng.u32(1..=4) {
        let mut attributes = [format!("k='{}'", word(rng)), format!("v='{}'", words(rng, 1..=3))];
        rng.shuffle(&mut attributes);
        text += &format!("    <tag {}/>\n", attributes.join(" "));
    }
    text + "  </node>\n"
}
