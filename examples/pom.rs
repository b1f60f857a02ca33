//! Modules, properties, dependencies and plugins from a Maven `pom.xml`.
//!
//! Shows wrappers, defaults, elements of any name, and `Element` for a free-form part.
//!
//! `cargo run --example pom FILE`

mod common;

use std::process::ExitCode;

use common::list;
use common::text::{Content, plain_text};
use serde_json::{Value, json};
use xmlbind::{Element, bind};

bind! {
    // Maven takes a project in any namespace, and its parts in any order.
    #![xml(namespace = inherit, order = any, rename_all = "camelCase", trim, describe)]
    #![xml(unknown_elements = skip, unknown_attributes = skip, unknown_text = warn)]

    pub <project => Project(
        optional artifact_id: Option<String>,
        multiple modules: Vec<String> as "module" in "modules",
        multiple properties: Vec<Property> in "properties",
        multiple dependencies: Vec<Dependency> in "dependencies",
        multiple plugins: Vec<Plugin> in "build/plugins",
    )>

    /// A list of these is no map: a later property may repeat the name of an earlier one.
    <* => Property(name name: String, multiple value: Vec<Content>)>

    /// Any of these may be a `${placeholder}`, so the scope is no `enum`.
    <dependency => Dependency(
        optional group_id: Option<String>,
        optional artifact_id: Option<String>,
        optional version: Option<String>,
        #[xml(empty = none)] optional scope: String = "compile".to_owned(),
    )>

    /// Each plugin defines its own configuration.
    <plugin => Plugin(
        optional artifact_id: Option<String>,
        multiple configuration: Vec<Element> as "configuration",
    )>
}

fn main() -> ExitCode {
    common::print_as_json(|project: &Project| {
        json!({
            "artifactId": project.artifact_id(),
            "modules": project.modules(),
            "properties": list(project.properties(), property_json),
            "dependencies": list(project.dependencies(), dependency_json),
            "plugins": list(project.plugins(), plugin_json),
        })
    })
}

fn property_json(property: &Property) -> Value {
    json!([property.name(), plain_text(property.value())])
}

fn dependency_json(dependency: &Dependency) -> Value {
    json!({
        "groupId": dependency.group_id(),
        "artifactId": dependency.artifact_id(),
        "version": dependency.version(),
        "scope": dependency.scope(),
    })
}

fn plugin_json(plugin: &Plugin) -> Value {
    let keys = plugin.configuration().iter().flat_map(Element::children).map(Element::name);
    json!({ "artifactId": plugin.artifact_id(), "configuration": keys.collect::<Value>() })
}
