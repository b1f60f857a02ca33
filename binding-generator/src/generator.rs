use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs, panic, thread};

use xmlbind::Schema;
use xmlbind::schema::Format;

use crate::error::Error;
use crate::generated::Generated;
use crate::input::Input;
use crate::options::{self, Style, Unknown};
use crate::output::{self, Module};
use crate::samples::Samples;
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
    /// Each simple type that is replaced, with the Rust type that replaces it.
    types: Vec<(String, String)>,
    style: Style,
}

impl Generator {
    /// The `inputs` are either schemas or sample documents. A schema is an XML Schema, a WSDL 1.1
    /// document or a DTD. A sample may be compressed with gzip.
    pub fn new(inputs: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        let inputs = inputs.into_iter().map(|path| path.as_ref().to_owned()).collect();
        Self {
            inputs,
            catalogs: Vec::new(),
            roots: Vec::new(),
            types: Vec::new(),
            style: Style::default(),
        }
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
        self.style.has_builders = are_wanted;
        self
    }

    /// Whether all types implement serde's `Serialize` and `Deserialize`, in a form that suits JSON.
    pub fn serde(mut self, is_wanted: bool) -> Self {
        self.style.has_serde = is_wanted;
        self
    }

    /// Adds a derive macro, such as `Eq` or `schemars::JsonSchema`, to all types. A standard trait is left
    /// out where it cannot be derived, such as `Eq` for a type that holds a float.
    pub fn derive(mut self, path: impl Into<String>) -> Self {
        self.style.derives.push(path.into());
        self
    }

    /// What the module does with content that it does not declare. By default, that is an error.
    pub fn unknown(mut self, policy: Unknown) -> Self {
        self.style.unknown = policy;
        self
    }

    /// Reads a simple type of the schema as the Rust type at `path`, which implements `xmlbind::Value`
    /// and `ToText`. Its `name` is like `xs:decimal` if it is built in, and else `local` or `{uri}local`.
    pub fn map_type(mut self, name: impl Into<String>, path: impl Into<String>) -> Self {
        self.types.push((name.into(), path.into()));
        self
    }

    /// Reads the inputs and makes the module.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, has an error, or uses what is not supported.
    pub fn generate(&self) -> Result<Generated, Error> {
        let work = || self.read();
        thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            let worker = worker.map_err(|it| Error::new(format_args!("cannot start: {it}")))?;
            worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
        })
    }

    /// For a build script: writes the module to the file `name` in `OUT_DIR`, and tells Cargo to run
    /// the script again when a file that was read changes, or a link that leads to one.
    ///
    /// # Errors
    ///
    /// As [`generate`](Self::generate) and [`Generated::write_to`], and outside a build script.
    pub fn build(&self, name: impl AsRef<Path>) -> Result<(), Error> {
        let folder = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::new("`OUT_DIR` is not set").with_help("outside a build script, call `generate`")
        })?;
        let generated = self.generate()?;
        for path in watched_paths(generated.files(), Path::new(&folder)) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        for warning in generated.warnings() {
            println!("cargo::warning={warning}");
        }
        generated.write_to(Path::new(&folder).join(name))
    }

    fn read(&self) -> Result<Generated, Error> {
        self.style.derives.iter().try_for_each(|path| options::check_path(path, "Eq"))?;
        let mut samples = Samples::default();
        let mut first: Option<(&Path, Format)> = None;
        for path in &self.inputs {
            let input = Input::open(path)?;
            let (other, format) = first.get_or_insert_with(|| (path, input.format.clone()));
            match (&*format, input.format) {
                (Format::Document { .. }, Format::Document { doctype }) => {
                    samples.add(path, input.reader, doctype)?
                }
                (Format::Document { .. }, _) => return Err(mixed_inputs(path, other)),
                (_, Format::Document { .. }) => return Err(mixed_inputs(other, path)),
                _ => {}
            }
        }
        match first {
            None => Err(Error::new("there is no input: name a schema or sample files")),
            Some((_, Format::Document { .. })) => self.of_samples(&samples),
            Some((_, format)) => self.of_schemas(&format),
        }
    }

    fn of_schemas(&self, format: &Format) -> Result<Generated, Error> {
        let schema = Schema::open_all(&self.inputs, &self.catalogs)?;
        let mut module = schema::translate(&schema, format, &self.roots, &self.types)?;
        module.origin = self.file_names();
        let warnings = schema.warnings().to_vec();
        Ok(Generated { warnings, ..self.print(module, schema.files()) })
    }

    fn of_samples(&self, samples: &Samples) -> Result<Generated, Error> {
        /// More files than this are counted in the module's first comment, not named.
        const NAMED_FILES: usize = 3;

        if !self.roots.is_empty() || !self.catalogs.is_empty() {
            return Err(Error::new("a root or a catalog can be named only for a schema")
                .with_help("the roots of samples are those that they have"));
        } else if !self.types.is_empty() {
            return Err(Error::new("a type can be replaced only for a schema")
                .with_help("the values of samples have no named types"));
        }
        let mut module = samples.module()?;
        let count = self.inputs.len();
        module.origin =
            if count > NAMED_FILES { format!("{count} samples") } else { self.file_names() };
        Ok(self.print(module, &self.inputs))
    }

    fn file_names(&self) -> String {
        let names = self.inputs.iter().filter_map(|path| Some(path.file_name()?.to_string_lossy()));
        names.collect::<Vec<_>>().join(", ")
    }

    fn print(&self, module: Module, files: &[PathBuf]) -> Generated {
        let mut module = Module { style: self.style.clone(), ..module };
        let code = output::print(&mut module);
        let features = module.features();
        Generated {
            code,
            files: files.to_vec(),
            features,
            warnings: Vec::new(),
            notes: module.notes,
        }
    }
}

fn mixed_inputs(schema: &Path, sample: &Path) -> Error {
    Error::new(format_args!("{} is a schema, but {} is not", schema.display(), sample.display()))
        .with_help("name either schemas or sample documents")
}

/// The `files`, and what tells Cargo that a symbolic link on the way to them is pointed elsewhere.
fn watched_paths(files: &[PathBuf], output: &Path) -> BTreeSet<PathBuf> {
    let output = fs::canonicalize(output).unwrap_or_else(|_| output.to_owned());
    let holds_output =
        |path: &Path| fs::canonicalize(path).is_ok_and(|real| output.starts_with(real));
    let mut watched: BTreeSet<PathBuf> = files.iter().cloned().collect();
    let mut seen = BTreeSet::new();
    let mut pending = files.to_vec();
    while let Some(path) = pending.pop() {
        // A link to a folder around the whole build is no choice of a schema.
        for link in path.ancestors().filter(|it| !holds_output(it) && seen.insert(it.to_path_buf()))
        {
            let (Ok(target), Some(parent)) = (fs::read_link(link), link.parent()) else { continue };
            pending.push(parent.join(target));
            // Cargo sees the time of a link only in a folder that it walks.
            let folder = if link.is_dir() { link.to_owned() } else { Path::new(".").join(parent) };
            // The output changes in each build, and an absent file has that effect without the walk.
            watched.insert(if holds_output(&folder) { output.join("always") } else { folder });
        }
    }
    watched
}
