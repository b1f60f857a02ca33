//! The links and joints of URDF. Simulators add elements of their own, which are skipped.

use serde::Serialize;
use xmlbind::convert::List;
use xmlbind::{Bind, Value};

#[derive(Debug, Serialize, Bind)]
#[xml(describe, name = "robot", order = any, unknown_elements = skip)]
pub struct Robot {
    #[xml(attribute)]
    pub name: String,
    #[xml(name = "material")]
    pub materials: Vec<Material>,
    #[xml(name = "link")]
    pub links: Vec<Link>,
    #[xml(name = "joint")]
    pub joints: Vec<Joint>,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe, order = any, unknown_elements = skip)]
pub struct Link {
    #[xml(attribute)]
    pub name: String,
    pub inertial: Option<Inertial>,
    #[xml(name = "visual")]
    pub visuals: Vec<Visual>,
    #[xml(name = "collision")]
    pub collisions: Vec<Collision>,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe, order = any)]
pub struct Inertial {
    pub origin: Option<Pose>,
    pub mass: Mass,
    pub inertia: Inertia,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Pose {
    #[xml(attribute, with = List, default)]
    pub xyz: [f64; 3],
    #[xml(attribute, with = List, default)]
    pub rpy: [f64; 3],
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Mass {
    #[xml(attribute)]
    pub value: f64,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Inertia {
    #[xml(attribute)]
    pub ixx: f64,
    #[xml(attribute)]
    pub ixy: f64,
    #[xml(attribute)]
    pub ixz: f64,
    #[xml(attribute)]
    pub iyy: f64,
    #[xml(attribute)]
    pub iyz: f64,
    #[xml(attribute)]
    pub izz: f64,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe, order = any)]
pub struct Visual {
    #[xml(attribute)]
    pub name: Option<String>,
    pub origin: Option<Pose>,
    #[xml(wrapper = "geometry")]
    pub geometry: Shape,
    pub material: Option<Material>,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe, order = any)]
pub struct Collision {
    #[xml(attribute)]
    pub name: Option<String>,
    pub origin: Option<Pose>,
    #[xml(wrapper = "geometry")]
    pub geometry: Shape,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe, rename_all = "lowercase")]
pub enum Shape {
    Box {
        #[xml(attribute, with = List)]
        size: [f64; 3],
    },
    Cylinder {
        #[xml(attribute)]
        radius: f64,
        #[xml(attribute)]
        length: f64,
    },
    Sphere {
        #[xml(attribute)]
        radius: f64,
    },
    Mesh {
        #[xml(attribute)]
        filename: String,
        #[xml(attribute, with = List, default = [1.0; 3])]
        scale: [f64; 3],
    },
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe, order = any)]
pub struct Material {
    #[xml(attribute)]
    pub name: String,
    pub color: Option<Color>,
    pub texture: Option<Texture>,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Color {
    #[xml(attribute, with = List)]
    pub rgba: [f64; 4],
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Texture {
    #[xml(attribute)]
    pub filename: String,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe, order = any, unknown_elements = skip)]
pub struct Joint {
    #[xml(attribute)]
    pub name: String,
    #[xml(attribute, name = "type")]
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

#[derive(Debug, Serialize, Value)]
#[xml(rename_all = "lowercase")]
pub enum Motion {
    Fixed,
    Revolute,
    Continuous,
    Prismatic,
    Planar,
    Floating,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct LinkName {
    #[xml(attribute)]
    pub link: String,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Axis {
    #[xml(attribute, with = List)]
    pub xyz: [f64; 3],
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Limit {
    #[xml(attribute, default)]
    pub lower: f64,
    #[xml(attribute, default)]
    pub upper: f64,
    #[xml(attribute)]
    pub effort: f64,
    #[xml(attribute)]
    pub velocity: f64,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Dynamics {
    #[xml(attribute, default)]
    pub damping: f64,
    #[xml(attribute, default)]
    pub friction: f64,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Mimic {
    #[xml(attribute)]
    pub joint: String,
    #[xml(attribute, default = 1.0)]
    pub multiplier: f64,
    #[xml(attribute, default)]
    pub offset: f64,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct Calibration {
    #[xml(attribute)]
    pub rising: Option<f64>,
    #[xml(attribute)]
    pub falling: Option<f64>,
}

#[derive(Debug, Serialize, Bind)]
#[xml(describe)]
pub struct SafetyController {
    #[xml(attribute, default)]
    pub soft_lower_limit: f64,
    #[xml(attribute, default)]
    pub soft_upper_limit: f64,
    #[xml(attribute, default)]
    pub k_position: f64,
    #[xml(attribute)]
    pub k_velocity: f64,
}
