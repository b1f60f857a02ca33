//! instant-xml.

use instant_xml::{FromXml, from_str};

use crate::document::{Document, with_root};
use crate::job::{Contender, Prepared, Side, reading};
use crate::workload::ARTICLES_NAMESPACE;

pub const READ: Contender = Contender { name: "instant-xml", side: Side::Peer, prepare: read };

const POM_NAMESPACE: &str = "http://maven.apache.org/POM/4.0.0";
const GPX_NAMESPACE: &str = "http://www.topografix.com/GPX/1/1";

fn read(document: &Document) -> Prepared<'_> {
    with_root!(document.format, Root => reading(&document.text, from_str::<Root>))
}

#[derive(FromXml)]
#[xml(rename = "catalog")]
pub struct Catalog {
    movies: Vec<Movie>,
}

#[derive(FromXml)]
#[xml(rename = "movie")]
pub struct Movie {
    #[xml(attribute)]
    id: u32,
    #[xml(attribute)]
    title: String,
    director: Director,
    release: Option<Release>,
    cast: Vec<String>,
}

#[derive(FromXml)]
#[xml(rename = "director")]
pub struct Director {
    #[xml(attribute)]
    name: String,
}

#[derive(FromXml)]
#[xml(rename = "release")]
pub struct Release {
    #[xml(attribute)]
    year: u16,
}

#[derive(FromXml)]
#[xml(rename = "map")]
pub struct Map {
    // The derive imports a `Node` of its own.
    nodes: Vec<self::Node>,
}

#[derive(FromXml)]
#[xml(rename = "node")]
pub struct Node {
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

#[derive(FromXml)]
#[xml(rename = "tag")]
pub struct Tag {
    #[xml(attribute)]
    k: String,
    #[xml(attribute)]
    v: String,
}

#[derive(FromXml)]
#[xml(rename = "articles", ns(ARTICLES_NAMESPACE))]
pub struct Articles {
    articles: Vec<Article>,
}

#[derive(FromXml)]
#[xml(rename = "article", ns(ARTICLES_NAMESPACE))]
pub struct Article {
    id: u32,
    title: String,
    body: String,
}

#[derive(FromXml)]
#[xml(rename = "project", ns(POM_NAMESPACE))]
pub struct Project {
    #[xml(rename = "groupId")]
    group_id: Option<String>,
    #[xml(rename = "artifactId")]
    artifact_id: String,
    version: Option<String>,
    packaging: Option<String>,
    modules: Option<Modules>,
    dependencies: Option<Dependencies>,
    build: Option<Build>,
}

#[derive(FromXml)]
#[xml(rename = "modules", ns(POM_NAMESPACE))]
pub struct Modules {
    #[xml(rename = "module")]
    items: Vec<String>,
}

#[derive(FromXml)]
#[xml(rename = "dependencies", ns(POM_NAMESPACE))]
pub struct Dependencies {
    items: Vec<Dependency>,
}

#[derive(FromXml)]
#[xml(rename = "dependency", ns(POM_NAMESPACE))]
pub struct Dependency {
    #[xml(rename = "groupId")]
    group_id: String,
    #[xml(rename = "artifactId")]
    artifact_id: String,
    version: Option<String>,
    scope: Option<String>,
}

#[derive(FromXml)]
#[xml(rename = "build", ns(POM_NAMESPACE))]
pub struct Build {
    plugins: Option<Plugins>,
}

#[derive(FromXml)]
#[xml(rename = "plugins", ns(POM_NAMESPACE))]
pub struct Plugins {
    items: Vec<Plugin>,
}

#[derive(FromXml)]
#[xml(rename = "plugin", ns(POM_NAMESPACE))]
pub struct Plugin {
    #[xml(rename = "groupId")]
    group_id: Option<String>,
    #[xml(rename = "artifactId")]
    artifact_id: String,
    version: Option<String>,
}

#[derive(FromXml)]
#[xml(rename = "gpx", ns(GPX_NAMESPACE))]
pub struct Gpx {
    #[xml(attribute)]
    creator: String,
    waypoints: Vec<Point>,
    routes: Vec<Route>,
    tracks: Vec<Track>,
}

#[derive(FromXml)]
#[xml(rename = "rte", ns(GPX_NAMESPACE))]
pub struct Route {
    name: Option<String>,
    points: Vec<RoutePoint>,
}

#[derive(FromXml)]
#[xml(rename = "trk", ns(GPX_NAMESPACE))]
pub struct Track {
    name: Option<String>,
    segments: Vec<Segment>,
}

#[derive(FromXml)]
#[xml(rename = "trkseg", ns(GPX_NAMESPACE))]
pub struct Segment {
    points: Vec<TrackPoint>,
}

/// A type is tied to one element name, so each kind of point needs its own.
macro_rules! point {
    ($name:ident, $tag:tt) => {
        #[derive(FromXml)]
        #[xml(rename = $tag, ns(GPX_NAMESPACE))]
        pub struct $name {
            #[xml(attribute)]
            lat: f64,
            #[xml(attribute)]
            lon: f64,
            ele: Option<f64>,
            time: Option<String>,
            name: Option<String>,
        }
    };
}

point!(Point, "wpt");
point!(RoutePoint, "rtept");
point!(TrackPoint, "trkpt");

crate::plain::peer_models!();
crate::plain::point_models!(RoutePoint, TrackPoint);
