//! Runs both generators on the schema.

use std::path::Path;
use std::{env, fs};

use xsd_parser::Config;
use xsd_parser::config::{GeneratorFlags, OptimizerFlags, Schema};

fn main() -> anyhow::Result<()> {
    xmlbind_generator::Generator::new(["shipments.xsd"]).build("ours.rs")?;

    let mut config = Config::default().with_quick_xml_deserialize();
    config.parser.schemas = vec![Schema::File(fs::canonicalize("shipments.xsd")?)];
    config.optimizer.flags = OptimizerFlags::all();
    config.generator.flags |= GeneratorFlags::FLATTEN_CONTENT;
    let code = xsd_parser::generate(config)?.to_string();
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("theirs.rs"), code)?)
}
