//! Counts the lines of one model of URDF, with the derive and with serde.

#[path = "../../../../examples/urdf/model.rs"]
mod derived_model;
#[expect(dead_code, reason = "the values are compared through `Debug`")]
mod serde_model;

use anyhow::{Result, ensure};
use xmlbind_benches::table::{print_head, print_row};

const SAMPLE: &str = include_str!("../../../../tests/examples/samples/arm.urdf");
const SOURCES: [(&str, &str); 2] = [
    ("derive", include_str!("../../../../examples/urdf/model.rs")),
    ("serde and quick-xml", include_str!("serde_model.rs")),
];

fn main() -> Result<()> {
    let ours: derived_model::Robot = xmlbind::from_str(SAMPLE)?;
    let peer: serde_model::Robot = quick_xml::de::from_str(SAMPLE)?;
    ensure!(
        format!("{ours:?}") == without_wrappers(&format!("{peer:?}")),
        "the two models load different values"
    );

    let moved: serde_model::Robot = xmlbind::from_str(SAMPLE)?;
    ensure!(format!("{moved:?}") == format!("{peer:?}"), "`#[xml(serde)]` loads another value");

    print_head("Without blank lines and comments", &["types", "lines"].map(String::from));
    for (name, source) in SOURCES {
        let is_code =
            |line: &&str| !line.is_empty() && !line.starts_with("//") && *line != "#[xml(serde)]";
        let code = || source.lines().filter(is_code);
        let types = code().filter(|line| line.starts_with("#[derive")).count();
        print_row(name, &[types, code().count()].map(|count| count.to_string()));
    }
    Ok(())
}

/// Serde needs a struct around each shape, where the derive has `wrapper`.
fn without_wrappers(debug: &str) -> String {
    let mut parts = debug.split("Geometry { shape: ");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |all, part| all + &part.replacen(" } }", " }", 1))
}
