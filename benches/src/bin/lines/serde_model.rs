//! The model of the example `urdf`, for serde and quick-xml. xmlbind reads it too.

use serde::Deserialize;

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Robot {
    #[serde(rename = "@name")]
    pub name: String,
    #[serde(rename = "material", default)]
    pub materials: Vec<Material>,
    #[serde(rename = "link", default)]
    pub links: Vec<Link>,
    #[serde(rename = "joint", default)]
    pub joints: Vec<Joint>,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Link {
    #[serde(rename = "@name")]
    pub name: String,
    pub inertial: Option<Inertial>,
    #[serde(rename = "visual", default)]
    pub visuals: Vec<Visual>,
    #[serde(rename = "collision", default)]
    pub collisions: Vec<Collision>,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Inertial {
    pub origin: Option<Pose>,
    pub mass: Mass,
    pub inertia: Inertia,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Pose {
    #[serde(rename = "@xyz", default)]
    pub xyz: [f64; 3],
    #[serde(rename = "@rpy", default)]
    pub rpy: [f64; 3],
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Mass {
    #[serde(rename = "@value")]
    pub value: f64,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Inertia {
    #[serde(rename = "@ixx")]
    pub ixx: f64,
    #[serde(rename = "@ixy")]
    pub ixy: f64,
    #[serde(rename = "@ixz")]
    pub ixz: f64,
    #[serde(rename = "@iyy")]
    pub iyy: f64,
    #[serde(rename = "@iyz")]
    pub iyz: f64,
    #[serde(rename = "@izz")]
    pub izz: f64,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Visual {
    #[serde(rename = "@name")]
    pub name: Option<String>,
    pub origin: Option<Pose>,
    pub geometry: Geometry,
    pub material: Option<Material>,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Collision {
    #[serde(rename = "@name")]
    pub name: Option<String>,
    pub origin: Option<Pose>,
    pub geometry: Geometry,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Geometry {
    #[serde(rename = "$value")]
    pub shape: Shape,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    Box {
        #[serde(rename = "@size")]
        size: [f64; 3],
    },
    Cylinder {
        #[serde(rename = "@radius")]
        radius: f64,
        #[serde(rename = "@length")]
        length: f64,
    },
    Sphere {
        #[serde(rename = "@radius")]
        radius: f64,
    },
    Mesh {
        #[serde(rename = "@filename")]
        filename: String,
        #[serde(rename = "@scale", default = "unscaled")]
        scale: [f64; 3],
    },
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Material {
    #[serde(rename = "@name")]
    pub name: String,
    pub color: Option<Color>,
    pub texture: Option<Texture>,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Color {
    #[serde(rename = "@rgba")]
    pub rgba: [f64; 4],
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Texture {
    #[serde(rename = "@filename")]
    pub filename: String,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Joint {
    #[serde(rename = "@name")]
    pub name: String,
    #[serde(rename = "@type")]
    pub motion: Motion,
    pub origin: Option<Pose>,
    pub parent: LinkName,
    pub child: LinkName,
    pub axis: Option<Axis>,
    pub limit: Option<Limit>,
    pub dynamics: Option<Dynamics>,
    pub mimic: Option<Mimic>,
    pub calibration: Option<Calibration>,
    pub safety_controller: Option<SafetyController>,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
#[serde(rename_all = "lowercase")]
pub enum Motion {
    Fixed,
    Revolute,
    Continuous,
    Prismatic,
    Planar,
    Floating,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct LinkName {
    #[serde(rename = "@link")]
    pub link: String,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Axis {
    #[serde(rename = "@xyz")]
    pub xyz: [f64; 3],
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Limit {
    #[serde(rename = "@lower", default)]
    pub lower: f64,
    #[serde(rename = "@upper", default)]
    pub upper: f64,
    #[serde(rename = "@effort")]
    pub effort: f64,
    #[serde(rename = "@velocity")]
    pub velocity: f64,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Dynamics {
    #[serde(rename = "@damping", default)]
    pub damping: f64,
    #[serde(rename = "@friction", default)]
    pub friction: f64,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Mimic {
    #[serde(rename = "@joint")]
    pub joint: String,
    #[serde(rename = "@multiplier", default = "one")]
    pub multiplier: f64,
    #[serde(rename = "@offset", default)]
    pub offset: f64,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct Calibration {
    #[serde(rename = "@rising")]
    pub rising: Option<f64>,
    #[serde(rename = "@falling")]
    pub falling: Option<f64>,
}

#[derive(Debug, Deserialize, xmlbind::Bind)]
#[xml(serde)]
pub struct SafetyController {
    #[serde(rename = "@soft_lower_limit", default)]
    pub soft_lower_limit: f64,
    #[serde(rename = "@soft_upper_limit", default)]
    pub soft_upper_limit: f64,
    #[serde(rename = "@k_position", default)]
    pub k_position: f64,
    #[serde(rename = "@k_velocity")]
    pub k_velocity: f64,
}

fn unscaled() -> [f64; 3] {
    [1.0; 3]
}

fn one() -> f64 {
    1.0
}
