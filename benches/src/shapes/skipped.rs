//! Wiki pages, of which the title is bound and the revision is skipped.

use fastrand::Rng;

use super::generator::{date, document, word, words};
use super::shape::{Shape, peers_into, xmlbind_into};

pub const SHAPE: Shape = Shape {
    name: "skipped",
    generate: || document("<wiki>", page, "</wiki>"),
    ours: xmlbind_into!(ours::Wiki),
    peers: peers_into!(peers::Wiki),
};

fn page(rng: &mut Rng, number: u32) -> String {
    let title = words(rng, 1..=4);
    let user = word(rng);
    let comment = words(rng, 2..=8);
    let revision = rng.u32(1..900_000_000);
    let user_id = rng.u32(1..40_000_000);
    let date = date(rng);
    let paragraphs: Vec<String> = (0..rng.u32(1..=4)).map(|_| paragraph(rng)).collect();
    let text = paragraphs.join("\n\n");
    let bytes = text.len();
    format!(
        r#"  <page>
    <title>{title}</title>
    <id>{number}</id>
    <revision>
      <id>{revision}</id>
      <timestamp>{date}T12:00:00Z</timestamp>
      <contributor>
        <username>{user}</username>
        <id>{user_id}</id>
      </contributor>
      <comment>{comment}</comment>
      <format>text/x-wiki</format>
      <text bytes="{bytes}" xml:space="preserve">{text}</text>
    </revision>
  </page>
"#
    )
}

/// Wiki text, whose own markup has to be escaped.
fn paragraph(rng: &mut Rng) -> String {
    let mut text = String::new();
    for _ in 0..rng.u32(2..=8) {
        text += &words(rng, 4..=14);
        let inner = words(rng, 1..=4);
        text += &match rng.u32(..4) {
            0 => format!(" [[{inner}]]. "),
            1 => format!(" &quot;{inner}&quot;. "),
            2 => format!("&amp;nbsp;{inner}. "),
            _ => format!(".&lt;ref name=&quot;{}&quot;&gt;{inner}&lt;/ref&gt; ", word(rng)),
        };
    }
    text
}

macro_rules! list_models {
    () => {
        crate::plain::records! {
            Wiki { pages }
            Page { title }
        }
    };
}

mod ours {
    xmlbind::bind! {
        pub <wiki => Wiki(multiple pages: Vec<Page>)>
        #[xml(unknown_elements = skip)]
        pub <page => Page(required title: String)>
    }

    list_models!();
}

mod peers {
    use hard_xml::XmlRead;
    use serde::Deserialize;

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "wiki")]
    pub struct Wiki {
        #[serde(rename = "page", default)]
        #[xml(child = "page")]
        pages: Vec<Page>,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "page")]
    struct Page {
        #[xml(flatten_text = "title")]
        title: String,
    }

    list_models!();
}
