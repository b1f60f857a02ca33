//! The title and entries of an RSS 2.0 or Atom feed.
//!
//! Shows one root for two formats, namespaces and prefixes, and mixed content.
//!
//! `cargo run --example feed FILE`

mod common;

use std::process::ExitCode;

use common::list;
use common::text::{Content, plain_text};
use serde_json::{Value, json};
use xmlbind::bind;

bind! {
    #![xml(unknown_attributes = skip)]

    choice Feed { Rss(Rss), Atom(Atom) }

    /// Atom allows XHTML in a title, and RSS feeds put links there without leave.
    <_ => Text(multiple content: Vec<Content>)>

    /// What a careless template leaves between two elements.
    choice Litter { text Words(String) }
}

// Feeds repeat titles and ids that should stand once, so these are lists. The first one counts.
bind! {
    // Names match by namespace, so `<itunes:title>` and `<atom:link>` are skipped as unknown.
    #![xml(namespace = "" | "http://backend.userland.com/rss2" | "http://purl.org/rss/1.0/"
        | "http://blogs.law.harvard.edu/tech/rss")]
    #![xml(prefix(dc = "http://purl.org/dc/elements/1.1/"))]
    #![xml(order = any, unknown_elements = skip, unknown_attributes = skip)]

    <rss => Rss(multiple(1..) channels: Vec<Channel>, multiple litter: Vec<Litter>)>
    <channel => Channel(
        multiple titles: Vec<Text> as "title",
        multiple items: Vec<Item>,
        multiple litter: Vec<Litter>,
    )>
    <item => Item(
        multiple titles: Vec<Text> as "title",
        multiple ids: Vec<Text> as "guid",
        multiple links: Vec<Text> as "link",
        multiple authors: Vec<Text> as "dc:creator",
        multiple litter: Vec<Litter>,
    )>
}

bind! {
    #![xml(namespace = "http://www.w3.org/2005/Atom" | "https://www.w3.org/2005/Atom"
        | "http://purl.org/atom/ns#" | "")]
    #![xml(order = any, unknown_elements = skip, unknown_attributes = skip)]

    <feed => Atom(
        multiple titles: Vec<Text> as "title",
        multiple entries: Vec<Entry>,
        multiple litter: Vec<Litter>,
    )>
    <entry => Entry(
        multiple titles: Vec<Text> as "title",
        multiple ids: Vec<Text> as "id",
        multiple links: Vec<Link>,
        multiple authors: Vec<Author>,
        multiple litter: Vec<Litter>,
    )>
    <link => Link(attribute href: Option<String>, multiple litter: Vec<Litter>)>
    <author => Author(multiple names: Vec<Text> as "name", multiple litter: Vec<Litter>)>
}

fn main() -> ExitCode {
    common::print_as_json(|feed: &Feed| {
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
