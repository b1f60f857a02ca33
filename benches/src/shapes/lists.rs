//! Elements of 3,000 floats each, as in a file of meshes.

use fastrand::Rng;

use super::generator::{document, word};
use super::shape::{Shape, peers_into, xmlbind_into};

pub const SHAPE: Shape = Shape {
    name: "lists",
    generate: || document("<mesh>", array, "</mesh>"),
    ours: xmlbind_into!(ours::Mesh),
    peers: peers_into!(peers::Mesh),
};

fn array(rng: &mut Rng, number: u32) -> String {
    let floats: Vec<String> =
        (0..3000).map(|_| format!("{:.6}", rng.f64() * 200.0 - 100.0)).collect();
    format!("  <array id=\"{}-{number}\">{}</array>\n", word(rng), floats.join(" "))
}

macro_rules! list_models {
    () => {
        crate::plain::records! {
            Mesh { arrays }
            Array { id, values }
        }
    };
}

mod ours {
    use xmlbind::convert::List;

    xmlbind::bind! {
        pub <mesh => Mesh(multiple arrays: Vec<Array>)>
        pub <array => Array(attribute id: String, text values: Vec<f64> with List)>
    }

    list_models!();
}

mod peers {
    use std::num::ParseFloatError;
    use std::str::FromStr;

    use hard_xml::XmlRead;
    use serde::Deserialize;

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "mesh")]
    pub struct Mesh {
        #[serde(rename = "array", default)]
        #[xml(child = "array")]
        arrays: Vec<Array>,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "array")]
    struct Array {
        #[serde(rename = "@id")]
        #[xml(attr = "id")]
        id: String,
        #[serde(rename = "$text")]
        #[xml(text)]
        values: Floats,
    }

    /// quick-xml splits a list itself, and hard-xml leaves that to `FromStr`.
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Floats {
        items: Vec<f64>,
    }

    impl FromStr for Floats {
        type Err = ParseFloatError;

        fn from_str(text: &str) -> Result<Self, ParseFloatError> {
            let items = text.split_ascii_whitespace().map(str::parse).collect::<Result<_, _>>()?;
            Ok(Self { items })
        }
    }

    crate::plain::wrappers!(Floats.items);
    list_models!();
}
