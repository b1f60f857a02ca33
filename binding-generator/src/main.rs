//! The program `xmlbind`.

mod check;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser};
use xmlbind_generator::{Error, Generated, Generator, Unknown};

const OVERVIEW: &str = "\
Examples:
  xmlbind check --schema order.xsd order.xml
  xmlbind generate order.xsd --output src/order.rs";

const EXAMPLES: &str = "\
Examples:
  xmlbind generate order.xsd --output src/order.rs
  xmlbind generate order.xsd --catalog catalog.xml --root '{urn:example:shop}order'
  xmlbind generate service.wsdl --output src/service.rs
  xmlbind generate articles.dtd --root Articles
  xmlbind generate camt.xsd --serde --derive Eq --type xs:decimal=rust_decimal::Decimal
  xmlbind generate monday.xml tuesday.xml --output src/log.rs

The module defines `Root`, which `xmlbind::from_path` loads.";

/// Checks XML against a schema, and generates Rust types for xmlbind
#[derive(Parser)]
#[command(name = "xmlbind", version, after_help = OVERVIEW)]
enum Command {
    /// Check documents against an XML Schema, a WSDL 1.1 or a DTD
    #[command(after_help = check::EXAMPLES)]
    Check(check::Check),
    /// Generate declarations from an XML Schema, a WSDL 1.1, a DTD or sample documents
    #[command(after_help = EXAMPLES)]
    Generate(Generate),
}

#[derive(Args)]
struct Generate {
    /// Schemas, or sample documents to infer the declarations from
    #[arg(required = true, value_name = "FILE")]
    inputs: Vec<PathBuf>,

    /// An OASIS catalog that maps imports to local files; nothing is fetched
    #[arg(long, value_name = "FILE")]
    catalog: Vec<PathBuf>,

    /// A global element that may be the root, as `local` or `{uri}local` [default: each]
    #[arg(long, value_name = "NAME")]
    root: Vec<String>,

    /// Give each record a builder, and `with_` methods that change one part
    #[arg(long)]
    builders: bool,

    /// Implement serde's Serialize and Deserialize, in a form that suits JSON
    #[arg(long)]
    serde: bool,

    /// A further trait to derive, such as `Eq`
    #[arg(long, value_name = "TRAIT", value_delimiter = ',')]
    derive: Vec<String>,

    /// What a load does with content that the module does not declare
    #[arg(long, value_enum, default_value_t, value_name = "POLICY")]
    unknown: Unknown,

    /// Read a simple type as a Rust type of your choice, as in `xs:decimal=rust_decimal::Decimal`
    #[arg(long = "type", value_name = "NAME=PATH", value_parser = name_and_path)]
    types: Vec<(String, String)>,

    /// The file to write; a failed run leaves it as it was [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The last `=` separates them, as the URI in a name may have one.
fn name_and_path(text: &str) -> Result<(String, String), &'static str> {
    let (name, path) = text.rsplit_once('=').ok_or("expected a name, `=` and a Rust type")?;
    Ok((name.to_owned(), path.to_owned()))
}

impl Generate {
    fn run(&self) -> Result<Generated, Error> {
        let generator = Generator::new(&self.inputs).builders(self.builders);
        let generator = generator.serde(self.serde).unknown(self.unknown);
        let generator = self.derive.iter().fold(generator, Generator::derive);
        let generator =
            self.types.iter().fold(generator, |it, (name, path)| it.map_type(name, path));
        let generator = self.catalog.iter().fold(generator, Generator::catalog);
        let generated = self.root.iter().fold(generator, Generator::root).generate()?;
        if let Some(path) = &self.output {
            generated.write_to(path)?;
        }
        Ok(generated)
    }
}

fn main() -> ExitCode {
    let command = match Command::parse() {
        Command::Check(check) => return check.run(),
        Command::Generate(command) => command,
    };
    let Ok(generated) = command.run().inspect_err(Error::emit) else { return ExitCode::FAILURE };
    if command.output.is_none()
        && let Err(error) = io::stdout().write_all(generated.code().as_bytes())
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        eprintln!("error: cannot write the output: {error}");
        return ExitCode::FAILURE;
    }
    generated.warnings().iter().for_each(xmlbind::Diagnostic::emit);
    for note in generated.notes() {
        eprintln!("note: {note}");
    }
    for feature in generated.features() {
        eprintln!("note: the module needs a feature: cargo add xmlbind --features {feature}");
    }
    ExitCode::SUCCESS
}
