//! The models of the peers that use serde, which all spell attributes alike. xmlbind reads them too.

use serde::{Deserialize, Serialize};

use crate::workload::ARTICLES_NAMESPACE;

#[derive(Deserialize, Serialize, xmlbind::Bind)]
#[xml(serde)]
#[serde(rename = "catalog")]
pub struct Catalog {
    #[serde(rename = "movie", default)]
    movies: Vec<Movie>,
}

#[derive(Deserialize, Serialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Movie {
    #[serde(rename = "@id")]
    id: u32,
    #[serde(rename = "@title")]
    title: String,
    director: Director,
    #[serde(skip_serializing_if = "Option::is_none")]
    release: Option<Release>,
    #[serde(default)]
    cast: Vec<String>,
}

#[derive(Deserialize, Serialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Director {
    #[serde(rename = "@name")]
    name: String,
}

#[derive(Deserialize, Serialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Release {
    #[serde(rename = "@year")]
    year: u16,
}

#[derive(Deserialize, Serialize, xmlbind::Bind)]
#[xml(serde)]
#[serde(rename = "map")]
pub struct Map {
    #[serde(rename = "node", default)]
    nodes: Vec<Node>,
}

#[derive(Deserialize, Serialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Node {
    #[serde(rename = "@id")]
    id: u64,
    #[serde(rename = "@lat")]
    lat: f64,
    #[serde(rename = "@lon")]
    lon: f64,
    #[serde(rename = "@version")]
    version: u32,
    #[serde(rename = "@changeset")]
    changeset: u64,
    #[serde(rename = "@visible")]
    visible: bool,
    #[serde(rename = "tag", default)]
    tags: Vec<Tag>,
}

#[derive(Deserialize, Serialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Tag {
    #[serde(rename = "@k")]
    k: String,
    #[serde(rename = "@v")]
    v: String,
}

#[derive(Deserialize, Serialize, xmlbind::Bind)]
#[xml(serde)]
#[serde(rename = "articles")]
pub struct Articles {
    /// quick-xml writes a namespace only as an attribute.
    #[serde(rename = "@xmlns", skip_deserializing, default = "articles_namespace")]
    namespace: &'static str,
    #[serde(rename = "article", default)]
    articles: Vec<Article>,
}

fn articles_namespace() -> &'static str {
    ARTICLES_NAMESPACE
}

#[derive(Deserialize, Serialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Article {
    id: u32,
    title: String,
    body: String,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Project {
    #[serde(rename = "groupId")]
    group_id: Option<String>,
    #[serde(rename = "artifactId")]
    artifact_id: String,
    version: Option<String>,
    packaging: Option<String>,
    modules: Option<Modules>,
    dependencies: Option<Dependencies>,
    build: Option<Build>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Modules {
    #[serde(rename = "module", default)]
    items: Vec<String>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Dependencies {
    #[serde(rename = "dependency", default)]
    items: Vec<Dependency>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Dependency {
    #[serde(rename = "groupId")]
    group_id: String,
    #[serde(rename = "artifactId")]
    artifact_id: String,
    version: Option<String>,
    scope: Option<String>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Build {
    plugins: Option<Plugins>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Plugins {
    #[serde(rename = "plugin", default)]
    items: Vec<Plugin>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Plugin {
    #[serde(rename = "groupId")]
    group_id: Option<String>,
    #[serde(rename = "artifactId")]
    artifact_id: String,
    version: Option<String>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Gpx {
    #[serde(rename = "@creator")]
    creator: String,
    #[serde(rename = "wpt", default)]
    waypoints: Vec<Point>,
    #[serde(rename = "rte", default)]
    routes: Vec<Route>,
    #[serde(rename = "trk", default)]
    tracks: Vec<Track>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Route {
    name: Option<String>,
    #[serde(rename = "rtept", default)]
    points: Vec<Point>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Track {
    name: Option<String>,
    #[serde(rename = "trkseg", default)]
    segments: Vec<Segment>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Segment {
    #[serde(rename = "trkpt", default)]
    points: Vec<Point>,
}

#[derive(Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Point {
    #[serde(rename = "@lat")]
    lat: f64,
    #[serde(rename = "@lon")]
    lon: f64,
    ele: Option<f64>,
    time: Option<String>,
    name: Option<String>,
}

crate::plain::peer_models!();
