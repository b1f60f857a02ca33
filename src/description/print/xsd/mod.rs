//! The XML Schema of a description.
//!
//! Where XML Schema 1.0 cannot say what the loader does, the schema accepts more, never less. So only
//! roots are global elements, and every wildcard skips: a lax one would check elements that the loader
//! passes over.

mod attributes;
mod complex;
mod files;
mod identity;
mod model;
mod simple;

use std::collections::{HashMap, VecDeque};
use std::fs;
use std::path::Path;

use self::complex::TypeUse;
use self::files::{Files, Tag};
use self::identity::Identities;
use super::secrets::Secrets;
use super::template;
use crate::binder::DEFAULT_BINDER;
use crate::description::{Description, Name, Occurs, Particle, Term};
use crate::diagnostic::{Draft, Error, Kind};

/// The XML Schema 1.0 of a [`Description`], with its options. [`Description::xsd`] makes one.
///
/// ```
/// xmlbind::bind! {
///     #![xml(describe)]
///     <app => App(required port: u16)>
/// }
///
/// let files = xmlbind::describe::<App>().xsd().partial(true).placeholders(true).files("layer.xsd");
/// assert!(files[0].text.contains(r#"<xs:element name="port""#));
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Xsd<'a> {
    description: &'a Description,
    is_partial: bool,
    has_placeholders: bool,
    is_strict: bool,
    namespaces: Vec<String>,
}

/// One file of an [`Xsd`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct XsdFile {
    /// The name by which the other files import it.
    pub name: String,
    /// Its content.
    pub text: String,
}

impl<'a> Xsd<'a> {
    pub(super) fn new(description: &'a Description) -> Self {
        Self {
            description,
            is_partial: false,
            has_placeholders: false,
            is_strict: false,
            namespaces: Vec::new(),
        }
    }

    /// Whether the schema is for one layer of several, in which nothing is required.
    pub fn partial(self, is_partial: bool) -> Self {
        Self { is_partial, ..self }
    }

    /// Whether any value may instead be a text with a `${placeholder}`.
    pub fn placeholders(self, has_placeholders: bool) -> Self {
        Self { has_placeholders, ..self }
    }

    /// Whether the schema refuses what the loader only tolerates: unknown parts that a type skips or
    /// warns about, other namespaces under `namespace = any`, and `xsi:nil` in place of an absent child.
    /// It can then check and complete the children of a type that skips unknown elements.
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// Adds a namespace for a root that has `namespace = any` or `inherit`. The empty URI stands for no
    /// namespace, which is the default. The first one is that of the main file and of the template.
    pub fn namespace(mut self, uri: impl Into<String>) -> Self {
        self.namespaces.push(uri.into());
        self
    }

    /// The schema as text: the main file, which is called `name`, and one for each further namespace.
    #[must_use]
    pub fn files(&self, name: &str) -> Vec<XsdFile> {
        let mut printer = Printer {
            options: self,
            description: self.description,
            secrets: Secrets::new(self.description),
            files: Files::new(self.description),
            names: HashMap::new(),
            waiting: VecDeque::new(),
            identities: Identities::default(),
        };
        printer.print();
        printer.files.finish(name, &printer.identities.constraints)
    }

    /// Writes the main file to `path`, and the others beside it.
    ///
    /// # Errors
    ///
    /// If a file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let main = path.as_ref();
        let name = main.file_name().unwrap_or_default().to_string_lossy();
        for (index, file) in self.files(&name).into_iter().enumerate() {
            let path = if index == 0 { main.to_owned() } else { main.with_file_name(file.name) };
            fs::write(&path, file.text).map_err(|cause| {
                let message = format!("cannot write {}: {cause}", path.display());
                DEFAULT_BINDER.fatal_error(Draft::new(Kind::Io, message), Some(cause))
            })?;
        }
        Ok(())
    }

    /// The [template](Description::template), with a root that tells editors to find this schema at
    /// `location`. That is a URL, or a path from the folder of the document. With
    /// [`partial`](Self::partial), the required parts are commented out too.
    #[must_use]
    pub fn template(&self, location: &str) -> String {
        template::print(
            self.description,
            self.root_namespaces()[0],
            Some(location),
            self.is_partial,
        )
    }

    /// There is at least one.
    fn root_namespaces(&self) -> Vec<&str> {
        let given: Vec<&str> = self.namespaces.iter().map(String::as_str).collect();
        if given.is_empty() { vec![""] } else { given }
    }
}

struct Printer<'a> {
    options: &'a Xsd<'a>,
    description: &'a Description,
    secrets: Secrets,
    files: Files<'a>,
    /// The name of each complex type. It is given first, so that types can contain each other.
    names: HashMap<TypeUse, Name>,
    waiting: VecDeque<(Name, TypeUse)>,
    identities: Identities,
}

impl Printer<'_> {
    fn print(&mut self) {
        let mut roots: Vec<(Name, Particle)> = Vec::new();
        for &id in &self.description.roots {
            for namespace in self.options.root_namespaces() {
                for name in self.description[id].names(namespace) {
                    if roots.iter().all(|(known, _)| *known != name) {
                        self.files.open(&name.namespace);
                        roots.push((name, Particle::new(Occurs::ONCE, Term::Element(id))));
                    }
                }
            }
        }
        self.reserve_xsi_types();
        let declare = |(name, particle): (Name, Particle)| {
            let home = name.namespace.clone();
            self.declare(name, &particle, &TypeUse::top(&home))
        };
        let roots: Vec<_> = roots.into_iter().filter_map(declare).collect();
        while let Some((name, usage)) = self.waiting.pop_front() {
            let qualified = self.files.prefixes.qualify(&name);
            let definition = self.complex_type(&qualified, &usage);
            self.files.add(&name.namespace, definition.named(&name.local));
        }
        for root in roots.iter().rev() {
            let ids: Vec<Tag> = self.id_constraints(root);
            self.files.add_root(&root.name.namespace, root.tag().children(ids));
        }
    }
}
