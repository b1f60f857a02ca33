//! The layers of a map from the Tiled editor.
//!
//! Shows an `enum`, defaults, a group of attributes that four elements share, and recursion.
//!
//! `cargo run --example tmx FILE`

mod common;

use std::process::ExitCode;

use common::list;
use serde_json::{Value, json};
use xmlbind::bind;

bind! {
    // Tile sets, properties and the tiles themselves are skipped.
    #![xml(unknown_elements = skip, unknown_attributes = skip, unknown_text = warn, describe)]

    pub <map => Map(
        attribute orientation: Option<Orientation>,
        attribute width: Option<u32>,
        attribute height: Option<u32>,
        multiple layers: Vec<Layer>,
    )>

    #[xml(rename_all = "lowercase")]
    enum Orientation { Orthogonal, Isometric, Staggered, Hexagonal, Oblique, Shifted, Unknown }

    /// Layers of all kinds appear in the order in which they are drawn.
    choice Layer { Tiles(TileLayer), Objects(ObjectLayer), Image(ImageLayer), Group(GroupLayer) }

    <layer => TileLayer(required look: Look)>
    <objectgroup => ObjectLayer(required look: Look, multiple objects: Vec<Object>)>
    <imagelayer => ImageLayer(required look: Look)>
    <group => GroupLayer(required look: Look, multiple layers: Vec<Layer>)>
    <object => Object()>

    /// Tiled leaves out an attribute that has its default value.
    group Look(
        attribute name: String = String::new(),
        attribute visible: bool = true,
        attribute opacity: f64 = 1.0,
    )
}

fn main() -> ExitCode {
    common::print_as_json(|map: &Map| {
        json!({
            "orientation": map.orientation().map(Orientation::as_xml_str),
            "width": map.width(),
            "height": map.height(),
            "layers": list(map.layers(), layer_json),
        })
    })
}

fn layer_json(layer: &Layer) -> Value {
    let (kind, look, objects, layers): (_, _, &[Object], &[Layer]) = match layer {
        Layer::Tiles(it) => ("layer", it.look(), &[], &[]),
        Layer::Objects(it) => ("objectgroup", it.look(), it.objects(), &[]),
        Layer::Image(it) => ("imagelayer", it.look(), &[], &[]),
        Layer::Group(it) => ("group", it.look(), &[], it.layers()),
    };
    json!({
        "kind": kind,
        "name": look.name(),
        "visible": look.visible(),
        "opacity": look.opacity(),
        "objects": objects.len(),
        "layers": list(layers, layer_json),
    })
}
