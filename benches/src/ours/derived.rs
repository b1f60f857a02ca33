//! The generated workloads as derived structs, to race against the declared ones.

use xmlbind::Bind;

use crate::document::{Document, with_workload_root};
use crate::job::{Contender, Prepared, Side, reading, writing};

pub const READ: Contender = Contender { name: "xmlbind, derived", side: Side::Ours, prepare: read };
pub const WRITE: Contender = Contender { prepare: write, ..READ };

fn read(document: &Document) -> Prepared<'_> {
    with_workload_root!(document.workload()?, Root => reading(&document.text, xmlbind::from_str::<Root>))
}

fn write(document: &Document) -> Prepared<'_> {
    with_workload_root!(document.workload()?, Root => {
        writing(&document.text, |text| xmlbind::from_str::<Root>(text), xmlbind::to_string)
    })
}

#[derive(Bind)]
#[xml(name = "catalog", write)]
struct Catalog {
    movies: Vec<Movie>,
}

#[derive(Bind)]
#[xml(name = "movie", write)]
struct Movie {
    #[xml(attribute)]
    id: u32,
    #[xml(attribute)]
    title: String,
    director: Director,
    release: Option<Release>,
    cast: Vec<String>,
}

#[derive(Bind)]
#[xml(name = "director", write)]
struct Director {
    #[xml(attribute)]
    name: String,
}

#[derive(Bind)]
#[xml(name = "release", write)]
struct Release {
    #[xml(attribute)]
    year: u16,
}

#[derive(Bind)]
#[xml(name = "map", write)]
struct Map {
    nodes: Vec<Node>,
}

#[derive(Bind)]
#[xml(name = "node", write)]
struct Node {
    #[xml(attribute)]
    id: u64,
    #[xml(attribute)]
    lat: f64,
    #[xml(attribute)]
    lon: f64,
    #[xml(attribute)]
    version: u32,
    #[xml(attribute)]
    changeset: u64,
    #[xml(attribute)]
    visible: bool,
    tags: Vec<Tag>,
}

#[derive(Bind)]
#[xml(name = "tag", write)]
struct Tag {
    #[xml(attribute)]
    k: String,
    #[xml(attribute)]
    v: String,
}

#[derive(Bind)]
#[xml(name = "articles", write, namespace = "urn:example:articles")]
struct Articles {
    articles: Vec<Article>,
}

#[derive(Bind)]
#[xml(name = "article", write, namespace = "urn:example:articles")]
struct Article {
    id: u32,
    title: String,
    body: String,
}

crate::plain::workload_models!();
