//! hard-xml.

use hard_xml::{XmlRead, XmlWrite};

use crate::document::{Document, with_root, with_workload_root};
use crate::job::{Contender, Prepared, Side, reading, writing};

pub const READ: Contender = Contender { name: "hard-xml", side: Side::Peer, prepare: read };
pub const WRITE: Contender = Contender { prepare: write, ..READ };

fn read(document: &Document) -> Prepared<'_> {
    with_root!(document.format, Root => reading(&document.text, Root::from_str))
}

fn write(document: &Document) -> Prepared<'_> {
    with_workload_root!(document.workload()?, Root => {
        writing(&document.text, |text| Root::from_str(text), <Root as XmlWrite>::to_string)
    })
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "catalog")]
pub struct Catalog {
    #[xml(child = "movie")]
    movies: Vec<Movie>,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "movie")]
pub struct Movie {
    #[xml(attr = "id")]
    id: u32,
    #[xml(attr = "title")]
    title: String,
    #[xml(child = "director")]
    director: Director,
    #[xml(child = "release")]
    release: Option<Release>,
    #[xml(flatten_text = "cast")]
    cast: Vec<String>,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "director")]
pub struct Director {
    #[xml(attr = "name")]
    name: String,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "release")]
pub struct Release {
    #[xml(attr = "year")]
    year: u16,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "map")]
pub struct Map {
    #[xml(child = "node")]
    nodes: Vec<Node>,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "node")]
pub struct Node {
    #[xml(attr = "id")]
    id: u64,
    #[xml(attr = "lat")]
    lat: f64,
    #[xml(attr = "lon")]
    lon: f64,
    #[xml(attr = "version")]
    version: u32,
    #[xml(attr = "changeset")]
    changeset: u64,
    #[xml(attr = "visible")]
    visible: bool,
    #[xml(child = "tag")]
    tags: Vec<Tag>,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "tag")]
pub struct Tag {
    #[xml(attr = "k")]
    k: String,
    #[xml(attr = "v")]
    v: String,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "articles")]
pub struct Articles {
    #[xml(child = "article")]
    articles: Vec<Article>,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "article")]
pub struct Article {
    #[xml(flatten_text = "id")]
    id: u32,
    #[xml(flatten_text = "title")]
    title: String,
    #[xml(flatten_text = "body")]
    body: String,
}

#[derive(XmlRead)]
#[xml(tag = "project")]
pub struct Project {
    #[xml(flatten_text = "groupId")]
    group_id: Option<String>,
    #[xml(flatten_text = "artifactId")]
    artifact_id: String,
    #[xml(flatten_text = "version")]
    version: Option<String>,
    #[xml(flatten_text = "packaging")]
    packaging: Option<String>,
    #[xml(child = "modules")]
    modules: Option<Modules>,
    #[xml(child = "dependencies")]
    dependencies: Option<Dependencies>,
    #[xml(child = "build")]
    build: Option<Build>,
}

#[derive(XmlRead)]
#[xml(tag = "modules")]
pub struct Modules {
    #[xml(flatten_text = "module")]
    items: Vec<String>,
}

#[derive(XmlRead)]
#[xml(tag = "dependencies")]
pub struct Dependencies {
    #[xml(child = "dependency")]
    items: Vec<Dependency>,
}

#[derive(XmlRead)]
#[xml(tag = "dependency")]
pub struct Dependency {
    #[xml(flatten_text = "groupId")]
    group_id: String,
    #[xml(flatten_text = "artifactId")]
    artifact_id: String,
    #[xml(flatten_text = "version")]
    version: Option<String>,
    #[xml(flatten_text = "scope")]
    scope: Option<String>,
}

#[derive(XmlRead)]
#[xml(tag = "build")]
pub struct Build {
    #[xml(child = "plugins")]
    plugins: Option<Plugins>,
}

#[derive(XmlRead)]
#[xml(tag = "plugins")]
pub struct Plugins {
    #[xml(child = "plugin")]
    items: Vec<Plugin>,
}

#[derive(XmlRead)]
#[xml(tag = "plugin")]
pub struct Plugin {
    #[xml(flatten_text = "groupId")]
    group_id: Option<String>,
    #[xml(flatten_text = "artifactId")]
    artifact_id: String,
    #[xml(flatten_text = "version")]
    version: Option<String>,
}

#[derive(XmlRead)]
#[xml(tag = "gpx")]
pub struct Gpx {
    #[xml(attr = "creator")]
    creator: String,
    #[xml(child = "wpt")]
    waypoints: Vec<Point>,
    #[xml(child = "rte")]
    routes: Vec<Route>,
    #[xml(child = "trk")]
    tracks: Vec<Track>,
}

#[derive(XmlRead)]
#[xml(tag = "rte")]
pub struct Route {
    #[xml(flatten_text = "name")]
    name: Option<String>,
    #[xml(child = "rtept")]
    points: Vec<RoutePoint>,
}

#[derive(XmlRead)]
#[xml(tag = "trk")]
pub struct Track {
    #[xml(flatten_text = "name")]
    name: Option<String>,
    #[xml(child = "trkseg")]
    segments: Vec<Segment>,
}

#[derive(XmlRead)]
#[xml(tag = "trkseg")]
pub struct Segment {
    #[xml(child = "trkpt")]
    points: Vec<TrackPoint>,
}

/// A type is tied to one element name, so each kind of point needs its own.
macro_rules! point {
    ($name:ident, $tag:tt) => {
        #[derive(XmlRead)]
        #[xml(tag = $tag)]
        pub struct $name {
            #[xml(attr = "lat")]
            lat: f64,
            #[xml(attr = "lon")]
            lon: f64,
            #[xml(flatten_text = "ele")]
            ele: Option<f64>,
            #[xml(flatten_text = "time")]
            time: Option<String>,
            #[xml(flatten_text = "name")]
            name: Option<String>,
        }
    };
}

point!(Point, "wpt");
point!(RoutePoint, "rtept");
point!(TrackPoint, "trkpt");

crate::plain::peer_models!();
crate::plain::point_models!(RoutePoint, TrackPoint);
