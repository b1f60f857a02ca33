use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::{env, panic, thread};

use xmlbind::xml::reader::{EventReader, XmlEvent};

use crate::error::Error;
use crate::generated::Generated;
use crate::output::{self, Module};
use crate::samples;
use crate::schema;

/// Definitions refer to each other in long chains, which are followed by recursion.
const STACK_BYTES: usize = 256 << 20;

/// What to generate declarations from.
#[derive(Debug, Clone)]
#[must_use]
pub struct Generator {
    inputs: Vec<PathBuf>,
    catalogs: Vec<PathBuf>,
    roots: Vec<String>,
    has_builders: bool,
}

impl Generator {
    /// The `inputs` are either schemas or sample documents.
    pub fn new(inputs: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        let inputs = inputs.into_iter().map(|path| path.as_ref().to_owned()).collect();
        Self { inputs, catalogs: Vec::new(), roots: Vec::new(), has_builders: false }
    }

    /// Adds an OASIS catalog, which maps the addresses and namespaces of imports to local files.
    pub fn catalog(mut self, path: impl AsRef<Path>) -> Self {
        self.catalogs.push(path.as_ref().to_owned());
        self
    }

    /// Adds a global element that may be the root, as `local` or `{uri}local`. With none, each may.
    pub fn root(mut self, name: impl Into<String>) -> Self {
        self.roots.push(name.into());
        self
    }

    /// Whether each record gets a builder, and `with_` methods that change one part. That takes longer
    /// to compile, and is off by default.
    pub fn builders(mut self, are_wanted: bool) -> Self {
        self.has_builders = are_wanted;
        self
    }

    /// Reads the inputs and makes the module.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, has a mistake, or uses what is not supported.
    pub fn generate(&self) -> Result<Generated, Error> {
        let work = || {
            let (module, files) = self.read()?;
            let module = Module { has_builders: self.has_builders, ..module };
            let features = module.features();
            Ok(Generated { code: output::print(module), files, features })
        };
        thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            let worker = worker.map_err(|it| Error::new(format_args!("cannot start: {it}")))?;
            worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
        })
    }

    /// For a build script: writes the module to the file `name` in `OUT_DIR`, and tells Cargo to run
    /// the script again when a file that was read changes.
    ///
    /// # Errors
    ///
    /// As [`generate`](Self::generate) and [`Generated::write_to`], and outside a build script.
    pub fn build(&self, name: impl AsRef<Path>) -> Result<(), Error> {
        let folder = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::new("`OUT_DIR` is not set").with_help("outside a build script, call `generate`")
        })?;
        let generated = self.generate()?;
        for file in generated.files() {
            println!("cargo::rerun-if-changed={}", file.display());
        }
        generated.write_to(Path::new(&folder).join(name))
    }

    /// The declarations, and the files that they come from.
    fn read(&self) -> Result<(Module, Vec<PathBuf>), Error> {
        let mut schemas = Vec::new();
        let mut samples = Vec::new();
        for path in &self.inputs {
            if is_schema(path)? { schemas.push(path) } else { samples.push(path) }
        }
        match (schemas.first(), samples.first()) {
            (None, None) => Err(Error::new("there is no input: name a schema or sample files")),
            (Some(schema), Some(sample)) => Err(Error::new(format_args!(
                "{} is a schema, but {} is not",
                schema.display(),
                sample.display()
            ))
            .with_help("name either schemas or sample documents")),
            (Some(_), None) => self.read_schemas(),
            (None, Some(_)) => self.read_samples(),
        }
    }

    fn read_schemas(&self) -> Result<(Module, Vec<PathBuf>), Error> {
        schema::read(&self.inputs, &self.catalogs, &self.roots)
    }

    fn read_samples(&self) -> Result<(Module, Vec<PathBuf>), Error> {
        if !self.roots.is_empty() || !self.catalogs.is_empty() {
            return Err(Error::new("a root or a catalog can be named only for a schema")
                .with_help("the roots of samples are those that they have"));
        }
        Ok((samples::read(&self.inputs)?, self.inputs.clone()))
    }
}

/// Whether the file is named like a schema, or begins like one.
fn is_schema(path: &Path) -> Result<bool, Error> {
    let file = File::open(path).map_err(|cause| Error::io("read", path, cause))?;
    if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("xsd")) {
        return Ok(true);
    }
    let events = EventReader::new(BufReader::new(file.take(1 << 20))).into_iter();
    let root = events.map_while(Result::ok).find_map(|event| match event {
        XmlEvent::StartElement { name, .. } => Some(name),
        _ => None,
    });
    Ok(root.is_some_and(|it| it.local_name == "schema" && it.namespace_ref() == Some(output::XS)))
}
