//! Waypoints, routes and tracks from a GPX 1.0 or 1.1 file.
//!
//! Shows how to take a small part of a large format, in several namespaces.
//!
//! `cargo run --example gpx FILE`

mod common;

use std::process::ExitCode;

use common::list;
use serde_json::{Value, json};
use xmlbind::bind;

bind! {
    // Each version has its namespace, and some files have none. Children share their parent's.
    #![xml(namespace = inherit, trim, describe)]
    // Devices add elements of their own, and few keep to the schema's order.
    #![xml(order = any, unknown_elements = skip, unknown_attributes = skip, unknown_text = warn)]

    pub <gpx => Gpx(
        multiple waypoints: Vec<Point> as "wpt",
        multiple routes: Vec<Route>,
        multiple tracks: Vec<Track>,
    )>
    <rte => Route(multiple points: Vec<Point> as "rtept")>
    // Some programs write a name or an elevation twice. The first one counts.
    <trk => Track(multiple names: Vec<String> as "name", multiple segments: Vec<Segment>)>
    <trkseg => Segment(multiple points: Vec<Point> as "trkpt")>

    /// A recorder that has no fix leaves the position out, or writes an empty `<ele/>`.
    <_ => Point(
        attribute lat: Option<f64>,
        attribute lon: Option<f64>,
        multiple elevations: Vec<Elevation>,
        multiple names: Vec<String> as "name",
    )>
    <ele => Elevation(#[xml(empty = none)] text metres: Option<f64>)>
}

fn main() -> ExitCode {
    common::print_as_json(|gpx: &Gpx| {
        json!({
            "waypoints": list(gpx.waypoints(), point_json),
            "routes": list(gpx.routes(), |route| list(route.points(), point_json)),
            "tracks": list(gpx.tracks(), track_json),
        })
    })
}

fn track_json(track: &Track) -> Value {
    json!({
        "name": track.names().first(),
        "segments": list(track.segments(), |segment| list(segment.points(), point_json)),
    })
}

fn point_json(point: &Point) -> Value {
    json!({
        "lat": point.lat(),
        "lon": point.lon(),
        "ele": point.elevations().first().and_then(Elevation::metres),
        "name": point.names().first(),
    })
}
