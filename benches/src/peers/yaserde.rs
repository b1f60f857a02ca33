//! yaserde.

use yaserde::YaDeserialize;
use yaserde::de::from_str;

use crate::document::{Document, with_root};
use crate::job::{Contender, Prepared, Side, reading};

pub const READ: Contender = Contender { name: "yaserde", side: Side::Peer, prepare: read };

fn read(document: &Document) -> Prepared<'_> {
    with_root!(document.format, Root => reading(&document.text, from_str::<Root>))
}

#[derive(YaDeserialize)]
#[yaserde(rename = "catalog")]
pub struct Catalog {
    #[yaserde(rename = "movie")]
    movies: Vec<Movie>,
}

#[derive(YaDeserialize)]
pub struct Movie {
    #[yaserde(attribute = true)]
    id: u32,
    #[yaserde(attribute = true)]
    title: String,
    director: Director,
    release: Option<Release>,
    cast: Vec<String>,
}

#[derive(YaDeserialize)]
pub struct Director {
    #[yaserde(attribute = true)]
    name: String,
}

#[derive(YaDeserialize)]
pub struct Release {
    #[yaserde(attribute = true)]
    year: u16,
}

#[derive(YaDeserialize)]
#[yaserde(rename = "map")]
pub struct Map {
    #[yaserde(rename = "node")]
    nodes: Vec<Node>,
}

#[derive(YaDeserialize)]
pub struct Node {
    #[yaserde(attribute = true)]
    id: u64,
    #[yaserde(attribute = true)]
    lat: f64,
    #[yaserde(attribute = true)]
    lon: f64,
    #[yaserde(attribute = true)]
    version: u32,
    #[yaserde(attribute = true)]
    changeset: u64,
    #[yaserde(attribute = true)]
    visible: bool,
    #[yaserde(rename = "tag")]
    tags: Vec<Tag>,
}

#[derive(YaDeserialize)]
pub struct Tag {
    #[yaserde(attribute = true)]
    k: String,
    #[yaserde(attribute = true)]
    v: String,
}

#[derive(YaDeserialize)]
#[yaserde(rename = "articles", prefix = "a", namespaces = { "a" = "urn:example:articles" })]
pub struct Articles {
    #[yaserde(prefix = "a", rename = "article")]
    articles: Vec<Article>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "a", namespaces = { "a" = "urn:example:articles" })]
pub struct Article {
    #[yaserde(prefix = "a")]
    id: u32,
    #[yaserde(prefix = "a")]
    title: String,
    #[yaserde(prefix = "a")]
    body: String,
}

#[derive(YaDeserialize)]
#[yaserde(rename = "project", prefix = "pom")]
#[yaserde(namespaces = { "pom" = "http://maven.apache.org/POM/4.0.0" })]
pub struct Project {
    #[yaserde(prefix = "pom", rename = "groupId")]
    group_id: Option<String>,
    #[yaserde(prefix = "pom", rename = "artifactId")]
    artifact_id: String,
    #[yaserde(prefix = "pom")]
    version: Option<String>,
    #[yaserde(prefix = "pom")]
    packaging: Option<String>,
    #[yaserde(prefix = "pom")]
    modules: Option<Modules>,
    #[yaserde(prefix = "pom")]
    dependencies: Option<Dependencies>,
    #[yaserde(prefix = "pom")]
    build: Option<Build>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "pom", namespaces = { "pom" = "http://maven.apache.org/POM/4.0.0" })]
pub struct Modules {
    #[yaserde(prefix = "pom", rename = "module")]
    items: Vec<String>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "pom", namespaces = { "pom" = "http://maven.apache.org/POM/4.0.0" })]
pub struct Dependencies {
    #[yaserde(prefix = "pom", rename = "dependency")]
    items: Vec<Dependency>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "pom", namespaces = { "pom" = "http://maven.apache.org/POM/4.0.0" })]
pub struct Dependency {
    #[yaserde(prefix = "pom", rename = "groupId")]
    group_id: String,
    #[yaserde(prefix = "pom", rename = "artifactId")]
    artifact_id: String,
    #[yaserde(prefix = "pom")]
    version: Option<String>,
    #[yaserde(prefix = "pom")]
    scope: Option<String>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "pom", namespaces = { "pom" = "http://maven.apache.org/POM/4.0.0" })]
pub struct Build {
    #[yaserde(prefix = "pom")]
    plugins: Option<Plugins>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "pom", namespaces = { "pom" = "http://maven.apache.org/POM/4.0.0" })]
pub struct Plugins {
    #[yaserde(prefix = "pom", rename = "plugin")]
    items: Vec<Plugin>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "pom", namespaces = { "pom" = "http://maven.apache.org/POM/4.0.0" })]
pub struct Plugin {
    #[yaserde(prefix = "pom", rename = "groupId")]
    group_id: Option<String>,
    #[yaserde(prefix = "pom", rename = "artifactId")]
    artifact_id: String,
    #[yaserde(prefix = "pom")]
    version: Option<String>,
}

#[derive(YaDeserialize)]
#[yaserde(rename = "gpx", prefix = "gpx")]
#[yaserde(namespaces = { "gpx" = "http://www.topografix.com/GPX/1/1" })]
pub struct Gpx {
    #[yaserde(attribute = true)]
    creator: String,
    #[yaserde(prefix = "gpx", rename = "wpt")]
    waypoints: Vec<Point>,
    #[yaserde(prefix = "gpx", rename = "rte")]
    routes: Vec<Route>,
    #[yaserde(prefix = "gpx", rename = "trk")]
    tracks: Vec<Track>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "gpx", namespaces = { "gpx" = "http://www.topografix.com/GPX/1/1" })]
pub struct Route {
    #[yaserde(prefix = "gpx")]
    name: Option<String>,
    #[yaserde(prefix = "gpx", rename = "rtept")]
    points: Vec<Point>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "gpx", namespaces = { "gpx" = "http://www.topografix.com/GPX/1/1" })]
pub struct Track {
    #[yaserde(prefix = "gpx")]
    name: Option<String>,
    #[yaserde(prefix = "gpx", rename = "trkseg")]
    segments: Vec<Segment>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "gpx", namespaces = { "gpx" = "http://www.topografix.com/GPX/1/1" })]
pub struct Segment {
    #[yaserde(prefix = "gpx", rename = "trkpt")]
    points: Vec<Point>,
}

#[derive(YaDeserialize)]
#[yaserde(prefix = "gpx", namespaces = { "gpx" = "http://www.topografix.com/GPX/1/1" })]
pub struct Point {
    #[yaserde(attribute = true)]
    lat: f64,
    #[yaserde(attribute = true)]
    lon: f64,
    #[yaserde(prefix = "gpx")]
    ele: Option<f64>,
    #[yaserde(prefix = "gpx")]
    time: Option<String>,
    #[yaserde(prefix = "gpx")]
    name: Option<String>,
}

crate::plain::peer_models!();
