//! Spells the model as a program for each library.

use std::path::Path;

use crate::model::{Occurs, Record};

const DECLARATIONS_IN_BLOCK: usize = 10;

/// A program that loads the file named by its argument, and prints the value.
pub struct Source {
    /// The lines under `[dependencies]`.
    pub dependencies: String,
    pub main: String,
}

pub fn with_xmlbind(records: &[Record]) -> Source {
    let mut types = String::new();
    for block in records.chunks(DECLARATIONS_IN_BLOCK) {
        let declarations: String = block.iter().map(declaration).collect();
        types += &format!("xmlbind::bind! {{\n    #![derive(Debug)]\n{declarations}}}\n\n");
    }
    xmlbind_source(&types, records)
}

pub fn with_derive(records: &[Record]) -> Source {
    xmlbind_source(&records.iter().map(derived_struct).collect::<String>(), records)
}

/// The types of `with_xmlbind`, for a program that only reads.
pub fn without_default_features(records: &[Record]) -> Source {
    let source = with_xmlbind(records);
    let dependencies = source.dependencies.replace(" }\n", ", default-features = false }\n");
    Source { dependencies, ..source }
}

fn xmlbind_source(types: &str, records: &[Record]) -> Source {
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    Source {
        dependencies: format!("xmlbind = {{ path = {library:?} }}\n"),
        main: program(types, &records[0], "xmlbind::from_str"),
    }
}

pub fn with_serde(records: &[Record]) -> Source {
    let types: String = records.iter().map(serde_struct).collect();
    Source {
        dependencies: "quick-xml = { version = \"0.42\", features = [\"serialize\"] }\n\
                       serde = { version = \"1\", features = [\"derive\"] }\n"
            .to_owned(),
        main: program(&types, &records[0], "quick_xml::de::from_str"),
    }
}

fn declaration(record: &Record) -> String {
    let mut text = format!("    pub <{} => {}(\n", record.name, record.type_name);
    for field in &record.attributes {
        text += &format!("        attribute {}: {},\n", field.name, field.rust_type());
    }
    for field in &record.children {
        let kind = match field.occurs {
            Occurs::Required => "required",
            Occurs::Optional => "optional",
            Occurs::Multiple => "multiple",
        };
        text += &format!("        {kind} {}: {},\n", field.name, field.rust_type());
    }
    text + "    )>\n"
}

fn derived_struct(record: &Record) -> String {
    let Record { name, type_name, .. } = record;
    let mut text = format!(
        "#[derive(Debug, xmlbind::Bind)]\n#[xml(name = \"{name}\")]\npub struct {type_name} {{\n"
    );
    for field in &record.attributes {
        text += &format!("    #[xml(attribute)]\n    {}: {},\n", field.name, field.rust_type());
    }
    for field in &record.children {
        text += &format!("    {}: {},\n", field.name, field.rust_type());
    }
    text + "}\n\n"
}

fn serde_struct(record: &Record) -> String {
    let mut text =
        format!("#[derive(Debug, serde::Deserialize)]\npub struct {} {{\n", record.type_name);
    for field in &record.attributes {
        text += &format!(
            "    #[serde(rename = \"@{0}\")]\n    {0}: {1},\n",
            field.name,
            field.rust_type()
        );
    }
    for field in &record.children {
        if matches!(field.occurs, Occurs::Multiple) {
            text += "    #[serde(default)]\n";
        }
        text += &format!("    {}: {},\n", field.name, field.rust_type());
    }
    text + "}\n\n"
}

fn program(types: &str, root: &Record, load: &str) -> String {
    let root = &root.type_name;
    format!(
        r#"#![allow(dead_code)]

{types}fn main() -> Result<(), Box<dyn std::error::Error>> {{
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("no path")?)?;
    let root: {root} = {load}(&text)?;
    println!("{{root:?}}");
    Ok(())
}}
"#
    )
}
