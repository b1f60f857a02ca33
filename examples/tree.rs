//! Any document through [`Element`], with no declaration at all.
//!
//! `cargo run --example tree -- [--deny-warnings] [--parser xml-rs] FILE`

mod common;

use std::process::ExitCode;

use serde_json::Value;
use xmlbind::{Element, Node};

fn main() -> ExitCode {
    common::print_as_json(element_json)
}

fn element_json(element: &Element) -> Value {
    let attributes = element.attributes().iter().map(|it| (it.expanded_name(), it.value()));
    let children = element.nodes().iter().map(|node| match node {
        Node::Element(child) => element_json(child),
        Node::Text(text) => Value::from(text.as_str()),
    });
    // `json!` would copy each subtree once for every level above it.
    Value::from_iter([
        ("name", Value::from(element.expanded_name())),
        ("attributes", attributes.collect()),
        ("children", children.collect()),
    ])
}
