//! The configuration commands of a small server: built-in defaults, then `relay.xml`, then the files in
//! `relay.d`, with variables from the environment.
//!
//! ```sh
//! cargo run --features serde --example config -- --help
//! ```

mod model;

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use xmlbind::description::Xsd;
use xmlbind::{Binder, Description, Diagnostic, Loaded};

use self::model::Relay;

const FILE: &str = "relay.xml";
const OVERRIDES: &str = "relay.d";
const SCHEMA: &str = "relay.xsd";

/// Checks and changes the configuration of the relay
#[derive(Parser)]
#[command(name = "config")]
struct Arguments {
    /// The folder of relay.xml and relay.d
    #[arg(long, global = true, default_value = ".")]
    folder: PathBuf,

    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Load the configuration, and report every error
    Check {
        /// Print the report as JSON
        #[arg(long)]
        json: bool,

        /// Override one value, as in `log/@level=debug`
        #[arg(long, value_name = "PATH=VALUE", value_parser = setting)]
        set: Vec<(String, String)>,
    },
    /// Correct the typos in a file, and then check the configuration
    Fix {
        /// [default: relay.xml in the folder]
        file: Option<PathBuf>,
    },
    /// Change one value in relay.xml, such as `log/@level`
    Set {
        path: String,
        #[arg(allow_hyphen_values = true)]
        value: String,
    },
    /// Print a commented relay.xml to start from
    Template,
    /// Write relay.xsd, with which editors complete and check the files
    Schema,
    /// Print a table of all settings in Markdown
    Reference,
}

/// Splits `PATH=VALUE` at the first `=` outside the brackets of the path.
fn setting(text: &str) -> Result<(String, String), &'static str> {
    let is_outside =
        |&at: &usize| text[..at].matches('[').count() == text[..at].matches(']').count();
    let sign =
        text.match_indices('=').map(|(at, _)| at).find(is_outside).ok_or("expected PATH=VALUE")?;
    Ok((text[..sign].to_owned(), text[sign + 1..].to_owned()))
}

fn binder(folder: &Path) -> Binder {
    Binder::builder()
        .variables(|name: &str| std::env::var(name).ok())
        .includes_within(folder)
        .build()
}

fn load(folder: &Path, settings: &[(String, String)]) -> Result<Loaded<Relay>, xmlbind::Error> {
    let files = binder(folder)
        .layers()
        .text("defaults.xml", include_str!("defaults.xml"))
        .optional_path(folder.join(FILE))
        .folder(folder.join(OVERRIDES));
    settings.iter().fold(files, |layers, (path, value)| layers.set(path, value)).load()
}

fn check(folder: &Path, settings: &[(String, String)]) -> anyhow::Result<ExitCode> {
    let loaded = load(folder, settings)?;
    loaded.warnings().iter().for_each(Diagnostic::emit);
    let relay = loaded.value();
    let mut out = io::stdout().lock();
    for file in loaded.files() {
        writeln!(out, "read {}", file.display())?;
    }
    writeln!(out, "port {}, log level {}", relay.port(), relay.log().level().as_xml_str())?;
    writeln!(out, "timeout {}, messages up to {}", relay.timeout(), relay.max_message())?;
    for server in relay.servers() {
        let login = if server.password().is_some() { ", with a password" } else { "" };
        writeln!(out, "server {} at {}{login}", server.name(), server.host())?;
    }
    Ok(ExitCode::SUCCESS)
}

fn check_as_json(folder: &Path, settings: &[(String, String)]) -> anyhow::Result<ExitCode> {
    let result = load(folder, settings);
    let (errors, warnings) = match &result {
        Ok(loaded) => (&[][..], loaded.warnings()),
        Err(error) => (error.diagnostics(), error.warnings()),
    };
    writeln!(io::stdout(), "{:#}", serde_json::json!({ "errors": errors, "warnings": warnings }))?;
    Ok(if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn fix(folder: &Path, file: &Path) -> anyhow::Result<ExitCode> {
    let bytes = fs::read(file)
        .map_err(|cause| anyhow::anyhow!("cannot read {}: {cause}", file.display()))?;
    let binder = Binder::builder().name(file.display().to_string()).build();
    let fixed = binder.fix_layer::<Relay>(&bytes);
    for diagnostic in fixed.applied() {
        writeln!(io::stdout(), "fixed {diagnostic}")?;
    }
    if fixed.bytes() != bytes {
        xmlbind::replace_file(file, fixed.bytes())?;
    }
    // One file may lack what another gives, so only the whole tells what is left.
    check(folder, &[])
}

fn set(folder: &Path, path: &str, value: &str) -> anyhow::Result<ExitCode> {
    let file = folder.join(FILE);
    let exists = file.try_exists()?;
    let mut document = if exists {
        binder(folder).open(&file)?
    } else {
        binder(folder).parse("<relay>\n</relay>\n")?
    };
    document.set::<Relay>(path, value)?;
    if exists {
        document.save()?
    } else {
        document.save_as(&file)?
    }
    Ok(ExitCode::SUCCESS)
}

/// Each file is one layer, and may have placeholders.
fn schema(description: &Description) -> Xsd<'_> {
    description.xsd().partial(true).placeholders(true)
}

fn run(Arguments { folder, command }: Arguments) -> anyhow::Result<ExitCode> {
    // Every file is optional, so a misspelled folder would pass for one with the defaults.
    anyhow::ensure!(folder.is_dir(), "there is no folder {}", folder.display());
    let description = xmlbind::describe::<Relay>();
    match command {
        Command::Check { json: false, set } => return check(&folder, &set),
        Command::Check { json: true, set } => return check_as_json(&folder, &set),
        Command::Fix { file } => return fix(&folder, &file.unwrap_or_else(|| folder.join(FILE))),
        Command::Set { path, value } => return set(&folder, &path, &value),
        Command::Template => write!(io::stdout(), "{}", schema(&description).template(SCHEMA))?,
        Command::Schema => schema(&description).write(folder.join(SCHEMA))?,
        Command::Reference => write!(io::stdout(), "{}", description.reference())?,
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    run(Arguments::parse()).unwrap_or_else(|error| {
        let is_closed_pipe =
            error.downcast_ref().is_some_and(|it: &io::Error| it.kind() == ErrorKind::BrokenPipe);
        match error.downcast_ref::<xmlbind::Error>() {
            Some(report) => report.emit(),
            None if is_closed_pipe => return ExitCode::SUCCESS,
            None => eprintln!("error: {error}"),
        }
        ExitCode::FAILURE
    })
}
