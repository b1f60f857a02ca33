//! A robot's links and joints from a URDF file.
//!
//! Shows the derives, on structs with public fields that derive serde's `Serialize` too.
//!
//! `cargo run --example urdf FILE`

#[path = "../common/mod.rs"]
mod common;
mod model;

use std::process::ExitCode;

use model::{Link, Robot};
use serde_json::json;

fn main() -> ExitCode {
    common::print_as_json(|robot: &Robot| {
        let is_root = |link: &&Link| robot.joints.iter().all(|joint| joint.child.link != link.name);
        let inertials = robot.links.iter().filter_map(|link| link.inertial.as_ref());
        json!({
            "root": robot.links.iter().find(is_root).map(|link| &link.name),
            "mass": inertials.fold(0.0, |sum, inertial| sum + inertial.mass.value),
            "robot": robot,
        })
    })
}
