//! xmlserde.
//!
//! It looks inside an unknown element instead of skipping it, so that the version of a POM's parent
//! would pass for the project's. Elements that may hold a bound name are therefore [`Skipped`].

use xmlserde::xml_deserialize_from_str;
use xmlserde_derives::XmlDeserialize;

use crate::document::{Document, with_root};
use crate::job::{Contender, Prepared, Side, reading};

pub const READ: Contender = Contender { name: "xmlserde", side: Side::Peer, prepare: read };

fn read(document: &Document) -> Prepared<'_> {
    with_root!(document.format, Root => reading(&document.text, xml_deserialize_from_str::<Root>))
}

#[derive(XmlDeserialize)]
pub struct Skipped {}

#[derive(XmlDeserialize)]
pub struct Text {
    #[xmlserde(ty = "text", default = "String::new")]
    value: String,
}

#[derive(XmlDeserialize)]
pub struct Integer {
    #[xmlserde(ty = "text")]
    value: u32,
}

#[derive(XmlDeserialize)]
pub struct Float {
    #[xmlserde(ty = "text")]
    value: f64,
}

#[derive(XmlDeserialize)]
#[xmlserde(root = b"catalog")]
pub struct Catalog {
    #[xmlserde(name = b"movie", ty = "child")]
    movies: Vec<Movie>,
}

#[derive(XmlDeserialize)]
pub struct Movie {
    #[xmlserde(name = b"id", ty = "attr")]
    id: u32,
    #[xmlserde(name = b"title", ty = "attr")]
    title: String,
    #[xmlserde(name = b"director", ty = "child")]
    director: Director,
    #[xmlserde(name = b"release", ty = "child")]
    release: Option<Release>,
    #[xmlserde(name = b"cast", ty = "child")]
    cast: Vec<Text>,
}

#[derive(XmlDeserialize)]
pub struct Director {
    #[xmlserde(name = b"name", ty = "attr")]
    name: String,
}

#[derive(XmlDeserialize)]
pub struct Release {
    #[xmlserde(name = b"year", ty = "attr")]
    year: u16,
}

#[derive(XmlDeserialize)]
#[xmlserde(root = b"map")]
pub struct Map {
    #[xmlserde(name = b"node", ty = "child")]
    nodes: Vec<Node>,
}

#[derive(XmlDeserialize)]
pub struct Node {
    #[xmlserde(name = b"id", ty = "attr")]
    id: u64,
    #[xmlserde(name = b"lat", ty = "attr")]
    lat: f64,
    #[xmlserde(name = b"lon", ty = "attr")]
    lon: f64,
    #[xmlserde(name = b"version", ty = "attr")]
    version: u32,
    #[xmlserde(name = b"changeset", ty = "attr")]
    changeset: u64,
    #[xmlserde(name = b"visible", ty = "attr")]
    visible: bool,
    #[xmlserde(name = b"tag", ty = "child")]
    tags: Vec<Tag>,
}

#[derive(XmlDeserialize)]
pub struct Tag {
    #[xmlserde(name = b"k", ty = "attr")]
    k: String,
    #[xmlserde(name = b"v", ty = "attr")]
    v: String,
}

#[derive(XmlDeserialize)]
#[xmlserde(root = b"articles")]
pub struct Articles {
    #[xmlserde(name = b"article", ty = "child")]
    articles: Vec<Article>,
}

#[derive(XmlDeserialize)]
pub struct Article {
    #[xmlserde(name = b"id", ty = "child")]
    id: Integer,
    #[xmlserde(name = b"title", ty = "child")]
    title: Text,
    #[xmlserde(name = b"body", ty = "child")]
    body: Text,
}

#[derive(XmlDeserialize)]
#[xmlserde(root = b"project")]
pub struct Project {
    #[xmlserde(name = b"groupId", ty = "child")]
    group_id: Option<Text>,
    #[xmlserde(name = b"artifactId", ty = "child")]
    artifact_id: Text,
    #[xmlserde(name = b"version", ty = "child")]
    version: Option<Text>,
    #[xmlserde(name = b"packaging", ty = "child")]
    packaging: Option<Text>,
    #[xmlserde(name = b"modules", ty = "child")]
    modules: Option<Modules>,
    #[xmlserde(name = b"dependencies", ty = "child")]
    dependencies: Option<Dependencies>,
    #[xmlserde(name = b"build", ty = "child")]
    build: Option<Build>,
    #[xmlserde(name = b"parent", ty = "child")]
    #[xmlserde(alias(
        b"dependencyManagement",
        b"distributionManagement",
        b"profiles",
        b"reporting",
        b"properties"
    ))]
    _skipped: Option<Skipped>,
}

#[derive(XmlDeserialize)]
pub struct Modules {
    #[xmlserde(name = b"module", ty = "child")]
    items: Vec<Text>,
}

#[derive(XmlDeserialize)]
pub struct Dependencies {
    #[xmlserde(name = b"dependency", ty = "child")]
    items: Vec<Dependency>,
}

#[derive(XmlDeserialize)]
pub struct Dependency {
    #[xmlserde(name = b"groupId", ty = "child")]
    group_id: Text,
    #[xmlserde(name = b"artifactId", ty = "child")]
    artifact_id: Text,
    #[xmlserde(name = b"version", ty = "child")]
    version: Option<Text>,
    #[xmlserde(name = b"scope", ty = "child")]
    scope: Option<Text>,
    #[xmlserde(name = b"exclusions", ty = "child")]
    _skipped: Option<Skipped>,
}

#[derive(XmlDeserialize)]
pub struct Build {
    #[xmlserde(name = b"plugins", ty = "child")]
    plugins: Option<Plugins>,
    #[xmlserde(name = b"pluginManagement", ty = "child")]
    _skipped: Option<Skipped>,
}

#[derive(XmlDeserialize)]
pub struct Plugins {
    #[xmlserde(name = b"plugin", ty = "child")]
    items: Vec<Plugin>,
}

#[derive(XmlDeserialize)]
pub struct Plugin {
    #[xmlserde(name = b"groupId", ty = "child")]
    group_id: Option<Text>,
    #[xmlserde(name = b"artifactId", ty = "child")]
    artifact_id: Text,
    #[xmlserde(name = b"version", ty = "child")]
    version: Option<Text>,
    #[xmlserde(name = b"configuration", ty = "child")]
    #[xmlserde(alias(b"dependencies", b"executions"))]
    _skipped: Option<Skipped>,
}

#[derive(XmlDeserialize)]
#[xmlserde(root = b"gpx")]
pub struct Gpx {
    #[xmlserde(name = b"creator", ty = "attr")]
    creator: String,
    #[xmlserde(name = b"wpt", ty = "child")]
    waypoints: Vec<Point>,
    #[xmlserde(name = b"rte", ty = "child")]
    routes: Vec<Route>,
    #[xmlserde(name = b"trk", ty = "child")]
    tracks: Vec<Track>,
}

#[derive(XmlDeserialize)]
pub struct Route {
    #[xmlserde(name = b"name", ty = "child")]
    name: Option<Text>,
    #[xmlserde(name = b"rtept", ty = "child")]
    points: Vec<Point>,
    #[xmlserde(name = b"extensions", ty = "child")]
    _skipped: Option<Skipped>,
}

#[derive(XmlDeserialize)]
pub struct Track {
    #[xmlserde(name = b"name", ty = "child")]
    name: Option<Text>,
    #[xmlserde(name = b"trkseg", ty = "child")]
    segments: Vec<Segment>,
    #[xmlserde(name = b"extensions", ty = "child")]
    _skipped: Option<Skipped>,
}

#[derive(XmlDeserialize)]
pub struct Segment {
    #[xmlserde(name = b"trkpt", ty = "child")]
    points: Vec<Point>,
}

#[derive(XmlDeserialize)]
pub struct Point {
    #[xmlserde(name = b"lat", ty = "attr")]
    lat: f64,
    #[xmlserde(name = b"lon", ty = "attr")]
    lon: f64,
    #[xmlserde(name = b"ele", ty = "child")]
    ele: Option<Float>,
    #[xmlserde(name = b"time", ty = "child")]
    time: Option<Text>,
    #[xmlserde(name = b"name", ty = "child")]
    name: Option<Text>,
    #[xmlserde(name = b"extensions", ty = "child")]
    _skipped: Option<Skipped>,
}

crate::plain::peer_models!();
crate::plain::wrappers!(Text.value, Integer.value, Float.value);
