//! Loads one value from several documents, each of which overrides those before it.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::key::KeyReader;
use super::merge::merge;
use super::provenance::{Assembly, Provenance, Scope};
use super::report::Report;
use super::resolve::resolve;
use super::sandbox::{PathError, check_links, files_in};
use super::setting::{Setting, empty_root};
use crate::binder::Binder;
use crate::description::Description;
use crate::description::declared::{Describe, describe};
use crate::diagnostic::{Draft, Error, Kind, nested};
use crate::input::Window;
use crate::load::Loaded;
use crate::machine::{
    Bind, Finished, Machine, Purpose, bind_assembled, bind_document, check_structure, present,
    read_root,
};
use crate::tree::Element;

/// The documents and settings that make up a configuration, the weakest first.
///
/// A later value wins, and records merge part by part. [The manual](crate::manual::config#layers) has
/// the rules. Every diagnostic and every [`Spanned`](crate::Spanned) is in the file that its value came from.
///
/// ```
/// xmlbind::bind! {
///     #![xml(describe)]
///     <server => Server(attribute host: String, attribute port: u16, required workers: u8)>
/// }
///
/// let loaded = xmlbind::Binder::default()
///     .layers()
///     .text("defaults.xml", r#"<server host="localhost" port="80"><workers>4</workers></server>"#)
///     .text("site.xml", r#"<server port="8080"/>"#)
///     .optional_path("server.xml")
///     .set("workers", "16")
///     .load::<Server>()?;
/// let server = loaded.value();
/// assert_eq!((server.host(), server.port(), server.workers()), ("localhost", 8080, 16));
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Layers {
    binder: Binder,
    layers: Vec<Layer>,
}

#[derive(Clone)]
enum Layer {
    Text { name: String, text: Arc<str> },
    File { path: PathBuf, is_optional: bool },
    Folder { path: PathBuf, extension: String },
    Setting { path: String, value: String },
}

impl Binder {
    /// Begins a load from several documents. This binder's options hold for each of them.
    pub fn layers(&self) -> Layers {
        Layers { binder: self.clone(), layers: Vec::new() }
    }
}

impl Layers {
    /// Adds a document that is at hand as `text`. Reports call it `name`.
    pub fn text(self, name: impl Into<String>, text: impl AsRef<str>) -> Self {
        self.with(Layer::Text { name: name.into(), text: text.as_ref().into() })
    }

    /// Adds the file at `path`, which must exist.
    pub fn path(self, path: impl AsRef<Path>) -> Self {
        self.with(Layer::File { path: path.as_ref().to_owned(), is_optional: false })
    }

    /// Adds the file at `path`, if it exists. A file that exists and cannot be read is an error.
    pub fn optional_path(self, path: impl AsRef<Path>) -> Self {
        self.with(Layer::File { path: path.as_ref().to_owned(), is_optional: true })
    }

    /// Adds each `*.xml` file in the folder at `path`, in the order of their names, but no hidden one.
    /// The folder may be absent.
    pub fn folder(self, path: impl AsRef<Path>) -> Self {
        self.folder_with_extension(path, "xml")
    }

    /// Like [`folder`](Self::folder), for the files with another `extension`, such as `conf`.
    pub fn folder_with_extension(self, path: impl AsRef<Path>, extension: &str) -> Self {
        self.with(Layer::Folder { path: path.as_ref().to_owned(), extension: extension.to_owned() })
    }

    /// Sets one attribute or text by its `path` below the root, such as `log/@level` or
    /// `servers/server[@name='a']/port`. Elements that are missing on the way are added.
    ///
    /// The value is plain text, in which no variable is replaced. Its errors are reported under its path.
    pub fn set(self, path: impl Into<String>, value: impl Into<String>) -> Self {
        self.with(Layer::Setting { path: path.into(), value: value.into() })
    }

    fn with(mut self, layer: Layer) -> Self {
        self.layers.push(layer);
        self
    }

    /// Reads the layers, merges them, and binds the result as a `T`, which has the option `describe`.
    ///
    /// # Errors
    ///
    /// If a layer cannot be read, is not well-formed, or has a name or an order that `T` does not allow,
    /// or if the merged document does not fit `T`. The error has the diagnostics of all layers.
    pub fn load<T: Bind<'static> + Describe>(&self) -> Result<Loaded<T>, Error> {
        let mut value = None;
        let finished = self.run(&describe::<T>(), Purpose::loaded::<T>(), &mut |machine| {
            value = read_root(machine);
            value.is_some()
        })?;
        Ok(Loaded::new((present(value), finished), &self.binder))
    }

    fn run(
        &self,
        description: &Description,
        purpose: Purpose,
        read: ReadRoot<'_>,
    ) -> Result<Finished, Error> {
        let mut load = Load {
            binder: &self.binder,
            description,
            purpose,
            read,
            merged: None,
            provenance: Provenance::default(),
            report: Report::new(&self.binder, purpose.secrets),
            is_complete: true,
        };
        self.layers.iter().for_each(|layer| load.add(layer));
        load.finish()
    }
}

/// It shows no text and no value, as those may be secrets.
impl std::fmt::Debug for Layers {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let name = |layer: &Layer| match layer {
            Layer::Text { name, .. } | Layer::Setting { path: name, .. } => name.clone(),
            Layer::File { path, .. } | Layer::Folder { path, .. } => path.display().to_string(),
        };
        f.debug_tuple("Layers").field(&self.layers.iter().map(name).collect::<Vec<_>>()).finish()
    }
}

/// Reads the root as the caller's type, and tells whether that has given a value.
type ReadRoot<'a> = &'a mut dyn FnMut(&mut Machine<'_, 'static>) -> bool;

/// One load of layers.
struct Load<'a, 'r> {
    binder: &'a Binder,
    description: &'a Description,
    purpose: Purpose,
    read: ReadRoot<'r>,
    merged: Option<Element>,
    provenance: Provenance,
    report: Report<'a>,
    /// Whether every layer so far has been merged. If not, what is missing says nothing.
    is_complete: bool,
}

impl Load<'_, '_> {
    fn add(&mut self, layer: &Layer) {
        if let Layer::File { path, .. } | Layer::Folder { path, .. } = layer
            && let Err(error) = check_links(path)
        {
            return self.cannot_open(path, &error);
        }
        match layer {
            Layer::Text { name, text } => {
                let binder = Binder { name: Some(name.clone()), ..self.binder.clone() };
                self.add_document(Window::for_str(text), &mut io::empty(), &binder);
            }
            Layer::File { path, is_optional } if *is_optional && is_absent(path) => {}
            Layer::File { path, .. } => self.add_file(path),
            Layer::Folder { path, .. } if is_absent(path) => {}
            Layer::Folder { path, extension } => match files_in(path, extension) {
                Ok(files) => files.iter().for_each(|file| self.add_entry(file)),
                Err(cause) => {
                    let message = format!("cannot read the folder `{}`: {cause}", path.display());
                    self.fail_at(path, message, Some(cause));
                }
            },
            Layer::Setting { path, value } => self.add_setting(path, value),
        }
    }

    /// Adds a file that was found in a folder. Opening a pipe there could wait for ever.
    fn add_entry(&mut self, path: &Path) {
        match check_links(path) {
            Err(error) => self.cannot_open(path, &error),
            Ok(()) if path.exists() && !path.is_file() => {
                self.cannot_open(path, &PathError::NoFile)
            }
            Ok(()) => self.add_file(path),
        }
    }

    fn cannot_open(&mut self, path: &Path, error: &PathError) {
        self.fail_at(path, format!("cannot open `{}`: {error}", path.display()), None);
    }

    fn fail_at(&mut self, path: &Path, message: String, cause: Option<io::Error>) {
        let binder = Binder { name: Some(path.display().to_string()), ..self.binder.clone() };
        self.fail(binder.fatal_error(Draft::new(Kind::Io, message), cause));
    }

    fn add_file(&mut self, path: &Path) {
        match (Binder { name: None, ..self.binder.clone() }).open_file(path) {
            Ok((binder, mut file, has_known_length)) => {
                self.provenance.files.push(path.to_owned());
                self.add_document(Window::for_reader_of(has_known_length), &mut file, &binder);
            }
            Err(error) => self.fail(error),
        }
    }

    fn add_document(&mut self, window: Window<'_>, input: &mut dyn io::Read, binder: &Binder) {
        let read = |machine: &mut Machine<'_, '_>| {
            let root = resolve(machine)?;
            Some((root, machine.assembly.take()?.provenance))
        };
        let ((root, provenance), finished) =
            match bind_document(window, input, binder, self.purpose, read) {
                Ok(loaded) => loaded,
                Err(error) => return self.fail(error),
            };
        self.report.add_warnings(root.span().document, finished.warnings);
        self.provenance.sources.extend(finished.sources);
        let (drafts, provenance) =
            check_structure(&root, self.binder, self.purpose, provenance, self.read);
        self.provenance.append(provenance);
        // An element that could not be migrated cannot be merged either.
        self.is_complete &=
            drafts.iter().all(|draft| !matches!(draft.kind, Kind::Migration | Kind::Limit));
        self.report.add(drafts);
        let mut errors = Vec::new();
        self.merged = Some(merge(
            KeyReader { description: self.description, context: &self.binder.context },
            self.merged.take(),
            root,
            &mut self.provenance,
            &mut errors,
        ));
        self.is_complete &= errors.is_empty();
        self.report.add(errors);
    }

    fn add_setting(&mut self, path: &str, value: &str) {
        let setting = Setting::new(self.description, self.binder, path, value);
        self.report.add_setting(setting.span.document, path);
        let root = self.merged.get_or_insert_with(|| empty_root(self.description));
        if let Err(error) = setting.apply(root, &mut self.provenance) {
            self.is_complete = false;
            self.report.add([*error]);
        }
    }

    fn fail(&mut self, error: Error) {
        self.is_complete = false;
        self.report.add_error(error);
    }

    fn finish(mut self) -> Result<Finished, Error> {
        let mut provenance = self.provenance;
        let mut origin = None;
        if self.is_complete {
            let root = self.merged.unwrap_or_else(|| empty_root(self.description));
            let errors: Vec<Draft> = provenance.errors().collect();
            let assembly = Assembly { provenance, scope: Scope::Everything };
            let (drafts, returned) =
                bind_assembled(&root, self.binder, self.purpose, assembly, self.read);
            provenance = returned;
            origin = root.origin().cloned();
            self.report.add_final(errors.into_iter().chain(drafts));
        }
        let warnings = self.report.finish(&provenance)?;
        nested::pass_up(&warnings);
        let sources = provenance.sources.clone();
        let files = provenance.files();
        if let Some(origin) = origin {
            origin.keep(provenance);
        }
        Ok(Finished { warnings, sources, secrets: self.purpose.secrets, files })
    }
}

fn is_absent(path: &Path) -> bool {
    // With a `/` at its end, the path of a file would look absent.
    let error = path.components().as_path().symlink_metadata().err();
    error
        .is_some_and(|error| matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory))
}
