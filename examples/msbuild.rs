//! The property groups, item groups and imports of an MSBuild project, such as a `.csproj`.
//!
//! Shows a list of a choice, which keeps document order, and elements whose names are data.
//!
//! `cargo run --example msbuild FILE`

mod common;

use std::process::ExitCode;

use common::list;
use common::text::{Content, plain_text};
use serde_json::{Value, json};
use xmlbind::bind;

bind! {
    // Projects in the SDK style have no namespace, and older ones have one.
    #![xml(namespace = any, rename_all = "PascalCase", describe)]
    #![xml(unknown_elements = skip, unknown_attributes = skip, unknown_text = warn)]

    /// `<Target>`, `<Choose>` and the like are skipped, with the groups within them.
    pub <Project => Project(multiple parts: Vec<Part>)>

    /// MSBuild evaluates these from top to bottom, so their order matters.
    choice Part { Properties(PropertyGroup), Items(ItemGroup), Import(Import) }

    <PropertyGroup => PropertyGroup(
        attribute condition: Option<String>,
        multiple properties: Vec<Property>,
    )>
    <ItemGroup => ItemGroup(attribute condition: Option<String>, multiple items: Vec<Item>)>
    <Import => Import(attribute project: Option<String>)>

    /// A property may hold XML as its value.
    <* => Property(name name: String, multiple value: Vec<Content>)>

    /// An item that has `Update` or `Remove` has no `Include`.
    <* => Item(name kind: String, attribute include: Option<String>)>
}

fn main() -> ExitCode {
    common::print_as_json(|project: &Project| list(project.parts(), part_json))
}

fn part_json(part: &Part) -> Value {
    match part {
        Part::Properties(group) => json!({
            "condition": group.condition(),
            "properties": list(group.properties(), |it| json!([it.name(), plain_text(it.value())])),
        }),
        Part::Items(group) => json!({
            "condition": group.condition(),
            "items": list(group.items(), |item| json!([item.kind(), item.include()])),
        }),
        Part::Import(import) => json!({ "import": import.project() }),
    }
}
