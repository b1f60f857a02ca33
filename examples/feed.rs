//! The title and entries of an RSS 2.0 or Atom feed.
//!
//! Shows one root for two formats, namespaces and prefixes, mixed content, and how to read past defects.
//!
//! `cargo run --example feed FILE`

mod common;

use std::process::ExitCode;

use common::list;
use common::text::{Content, plain_text};
use serde_json::{Value, json};
use xmlbind::{Defect, bind};

/// Many feeds are put together from templates and pieces of HTML, and not by an XML writer.
const DEFECTS: [Defect; 7] = [
    Defect::Prolog,
    Defect::Trailing,
    Defect::ControlCharacters,
    Defect::BareAmpersand,
    Defect::HtmlEntities,
    Defect::UndeclaredPrefix,
    Defect::InvalidBytes,
];

bind! {
    // Feeds come in many namespaces and in none. A child counts only in that of its parent, so
    // `<itunes:title>` and `<media:title>` are skipped as unknown.
    #![xml(namespace = inherit, prefix(dc = "http://purl.org/dc/elements/1.1/"), order = any)]
    #![xml(unknown_elements = skip, unknown_attributes = skip, unknown_text = skip, describe)]

    pub choice Feed { Rss(Rss), Atom(Atom) }

    // Feeds repeat titles and ids that should stand once, so these are lists. The first one counts.
    <rss => Rss(multiple(1..) channels: Vec<Channel>)>
    <channel => Channel(multiple titles: Vec<Text> as "title", multiple items: Vec<Item>)>
    <item => Item(
        multiple titles: Vec<Text> as "title",
        multiple ids: Vec<Text> as "guid",
        multiple links: Vec<Text> as "link",
        multiple authors: Vec<Text> as "dc:creator",
    )>

    <feed => Atom(multiple titles: Vec<Text> as "title", multiple entries: Vec<Entry>)>
    <entry => Entry(
        multiple titles: Vec<Text> as "title",
        multiple ids: Vec<Text> as "id",
        multiple links: Vec<Link>,
        multiple authors: Vec<Author>,
    )>
    <link => Link(attribute href: Option<String>)>
    <author => Author(multiple names: Vec<Text> as "name")>

    /// Atom allows XHTML in a title, and RSS feeds put links there too.
    <_ => Text(multiple content: Vec<Content>)>
}

fn main() -> ExitCode {
    common::print_imperfect_as_json(&DEFECTS, |feed: &Feed| {
        let (titles, entries) = match feed {
            Feed::Rss(rss) => {
                let channel = &rss.channels()[0];
                (channel.titles(), list(channel.items(), item_json))
            }
            Feed::Atom(atom) => (atom.titles(), list(atom.entries(), entry_json)),
        };
        json!({ "title": titles.first().map(text_json), "entries": entries })
    })
}

fn item_json(item: &Item) -> Value {
    json!({
        "title": item.titles().first().map(text_json),
        "id": item.ids().first().map(text_json),
        "links": list(item.links(), text_json),
        "authors": list(item.authors(), text_json),
    })
}

fn entry_json(entry: &Entry) -> Value {
    json!({
        "title": entry.titles().first().map(text_json),
        "id": entry.ids().first().map(text_json),
        "links": list(entry.links(), |link| json!(link.href())),
        "authors": entry.authors().iter().flat_map(Author::names).map(text_json).collect::<Value>(),
    })
}

fn text_json(text: &Text) -> Value {
    plain_text(text.content()).into()
}
