//! A dictionary with two internal entities, and one reference in each entry.

use fastrand::Rng;

use super::generator::{document, word, words};
use super::shape::{Shape, reader, xmlbind_into};

pub const SHAPE: Shape = Shape {
    name: "entities",
    generate: || document(HEAD, entry, "</dictionary>"),
    ours: xmlbind_into!(ours::Dictionary),
    peers: &[reader!(crate::peers::quick_xml::READ, peer::read)],
};

const HEAD: &str = r#"<!DOCTYPE dictionary [
  <!ENTITY n "common noun">
  <!ENTITY v "transitive verb">
]>
<dictionary>"#;

fn entry(rng: &mut Rng, number: u32) -> String {
    let headword = word(rng);
    let gloss = words(rng, 1..=4);
    let entity = if rng.bool() { "n" } else { "v" };
    format!(
        "  <entry>
    <number>{number}</number>
    <headword>{headword}</headword>
    <pos>&{entity};</pos>
    <gloss>{gloss}</gloss>
  </entry>
"
    )
}

macro_rules! list_models {
    () => {
        crate::plain::records! {
            Dictionary { entries }
            Entry { number, headword, pos, gloss }
        }
    };
}

mod ours {
    xmlbind::bind! {
        pub <dictionary => Dictionary(multiple entries: Vec<Entry>)>
        pub <entry => Entry(
            required number: u32,
            required headword: String,
            required pos: String,
            required gloss: String,
        )>
    }

    list_models!();
}

mod peer {
    use std::convert::Infallible;

    use quick_xml::DeError;
    use quick_xml::de::{Deserializer, EntityResolver};
    use quick_xml::escape::resolve_predefined_entity;
    use quick_xml::events::BytesText;
    use serde::Deserialize;

    pub fn read(text: &str) -> Result<Dictionary, DeError> {
        Dictionary::deserialize(&mut Deserializer::from_str_with_resolver(
            text,
            Entities::default(),
        ))
    }

    /// Names and their texts. For so few, a search is quicker than a hash.
    #[derive(Default)]
    struct Entities(Vec<(String, String)>);

    impl EntityResolver for Entities {
        type Error = Infallible;

        fn capture(&mut self, doctype: BytesText<'_>) -> Result<(), Infallible> {
            let doctype: &str = doctype.as_ref();
            self.0.extend(doctype.split("<!ENTITY").skip(1).filter_map(|declaration| {
                let mut parts = declaration.split('"');
                Some((parts.next()?.trim().to_owned(), parts.next()?.to_owned()))
            }));
            Ok(())
        }

        fn resolve(&self, entity: &str) -> Option<&str> {
            let declared = self.0.iter().find(|(name, _)| name == entity);
            declared.map(|(_, text)| text.as_str()).or_else(|| resolve_predefined_entity(entity))
        }
    }

    #[derive(Deserialize)]
    pub struct Dictionary {
        #[serde(rename = "entry", default)]
        entries: Vec<Entry>,
    }

    #[derive(Deserialize)]
    struct Entry {
        number: u32,
        headword: String,
        pos: String,
        gloss: String,
    }

    list_models!();
}
