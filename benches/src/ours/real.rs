//! The parts of a Maven POM and of a GPX file that every library binds.

use xmlbind::bind;

bind! {
    #![xml(order = any, unknown_elements = skip, unknown_attributes = skip)]
    #![xml(namespace = "http://maven.apache.org/POM/4.0.0", rename_all = "camelCase")]

    pub <project => Project(
        optional group_id: Option<String>,
        required artifact_id: String,
        optional version: Option<String>,
        optional packaging: Option<String>,
        multiple modules: Vec<String> as "module" in "modules",
        multiple dependencies: Vec<Dependency> in "dependencies",
        optional build: Option<Build>,
    )>
    pub <dependency => Dependency(
        required group_id: String,
        required artifact_id: String,
        optional version: Option<String>,
        optional scope: Option<String>,
    )>
    pub <build => Build(multiple plugins: Vec<Plugin> in "plugins")>
    pub <plugin => Plugin(
        optional group_id: Option<String>,
        required artifact_id: String,
        optional version: Option<String>,
    )>
}

bind! {
    #![xml(order = any, unknown_elements = skip, unknown_attributes = skip)]
    #![xml(namespace = "http://www.topografix.com/GPX/1/1")]

    pub <gpx => Gpx(
        attribute creator: String,
        multiple waypoints: Vec<Point> as "wpt",
        multiple routes: Vec<Route>,
        multiple tracks: Vec<Track>,
    )>
    pub <rte => Route(optional name: Option<String>, multiple points: Vec<Point> as "rtept")>
    pub <trk => Track(optional name: Option<String>, multiple segments: Vec<Segment>)>
    pub <trkseg => Segment(multiple points: Vec<Point> as "trkpt")>
    pub <_ => Point(
        attribute lat: f64,
        attribute lon: f64,
        optional ele: Option<f64>,
        optional time: Option<String>,
        optional name: Option<String>,
    )>
}

crate::plain::real_models!();
