//! Reads a schema's files: those named, and all that they include, redefine and import.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::chars::{XML, XS};
use crate::diagnostic::Error;
use crate::{Binder, Diagnostic, Kind, Loaded, Span, Spanned};

use super::catalog::{Catalog, folder_of, local_path};
use super::syntax::{Link, Reference, Schema};

/// What only version 1.1 has.
const NEWER: [&str; 7] = [
    "assert",
    "assertion",
    "alternative",
    "override",
    "openContent",
    "defaultOpenContent",
    "explicitTimezone",
];

/// A file in one namespace. One that has no namespace takes that of each file that includes it.
pub(super) struct Document {
    loaded: Rc<Loaded<Schema>>,
    pub(super) namespace: String,
    /// The document that was named or imported, of which this one is a part.
    pub(super) unit: usize,
}

impl Document {
    pub(super) fn schema(&self) -> &Schema {
        self.loaded.value()
    }

    pub(super) fn error(&self, span: Span, message: impl Display) -> Error {
        self.loaded.error_at(span, message)
    }
}

#[derive(Default)]
pub(super) struct Documents {
    pub(super) all: Vec<Document>,
    /// The indices of the documents, each after those that it refers to.
    pub(super) innermost_first: Vec<usize>,
    files: HashMap<PathBuf, Rc<Loaded<Schema>>>,
    known: HashMap<(PathBuf, String), usize>,
    missing: Vec<Missing>,
}

/// An import without a file, which does no harm if another one brings its namespace.
struct Missing {
    host: usize,
    namespace: String,
    address: Spanned<String>,
}

impl Documents {
    pub(super) fn read(inputs: &[PathBuf], catalog: &Catalog) -> Result<Self, Error> {
        let mut documents = Self::default();
        for path in inputs {
            documents.add(path, None, catalog)?;
        }
        let own = Binder::default().load_str(include_str!("xml.xsd"))?;
        let unit = documents.all.len();
        documents.all.push(Document { loaded: Rc::new(own), namespace: XML.to_owned(), unit });
        let missing = documents.missing.iter().filter(|it| !documents.has_namespace(&it.namespace));
        match &missing.collect::<Vec<_>>()[..] {
            [] => Ok(documents),
            [first, others @ ..] => {
                Err(documents.not_found(first.host, &first.address, others, catalog))
            }
        }
    }

    pub(super) fn has_namespace(&self, namespace: &str) -> bool {
        namespace == XS || self.all.iter().any(|it| it.namespace == namespace)
    }

    pub(super) fn paths(&self) -> Vec<PathBuf> {
        let mut paths: Vec<PathBuf> = self.files.keys().cloned().collect();
        paths.sort();
        paths
    }

    /// Returns the index of the document. `host` is the one that includes it.
    fn add(&mut self, path: &Path, host: Option<usize>, catalog: &Catalog) -> Result<usize, Error> {
        let real = super::real_path(path)?;
        let loaded = match self.files.get(&real) {
            Some(loaded) => Rc::clone(loaded),
            None => Rc::new(load(path)?),
        };
        self.files.insert(real.clone(), Rc::clone(&loaded));
        let namespace = match (loaded.value().target_namespace(), host) {
            ("", Some(host)) => self.all[host].namespace.clone(),
            (own, _) => own.to_owned(),
        };
        let index = self.all.len();
        let known = *self.known.entry((real, namespace.clone())).or_insert(index);
        if known != index {
            return Ok(known);
        }
        let unit = host.map_or(index, |host| self.all[host].unit);
        self.all.push(Document { loaded: Rc::clone(&loaded), namespace, unit });
        for reference in loaded.value().references() {
            match reference {
                Reference::Import(link) => self.import(link, index, folder_of(path), catalog)?,
                Reference::Include(link) | Reference::Redefine(link) => {
                    self.include(link, index, folder_of(path), catalog)?;
                }
            }
        }
        self.innermost_first.push(index);
        Ok(index)
    }

    fn include(
        &mut self,
        link: &Spanned<Link>,
        host: usize,
        folder: &Path,
        catalog: &Catalog,
    ) -> Result<(), Error> {
        let Some(address) = link.schema_location() else {
            return Err(self.all[host].error(link.span(), "missing attribute `schemaLocation`"));
        };
        let path = locate(address, folder, catalog)
            .ok_or_else(|| self.not_found(host, address, &[], catalog))?;
        let included = self.add(&path, Some(host), catalog)?;
        let expected = self.all[host].namespace.clone();
        self.expect_namespace(host, address.span(), included, &expected)
    }

    fn import(
        &mut self,
        link: &Spanned<Link>,
        host: usize,
        folder: &Path,
        catalog: &Catalog,
    ) -> Result<(), Error> {
        let namespace = link.namespace().unwrap_or_default();
        let address = link.schema_location();
        let path = address.and_then(|address| locate(address, folder, catalog));
        let Some(path) = path.or_else(|| catalog.find(namespace).filter(|it| it.is_file())) else {
            let namespace = namespace.to_owned();
            self.missing.extend(address.cloned().map(|address| Missing {
                host,
                namespace,
                address,
            }));
            return Ok(());
        };
        let imported = self.add(&path, None, catalog)?;
        self.expect_namespace(host, address.map_or(link.span(), Spanned::span), imported, namespace)
    }

    fn expect_namespace(
        &self,
        host: usize,
        span: Span,
        index: usize,
        expected: &str,
    ) -> Result<(), Error> {
        let shown = |uri: &str| if uri.is_empty() { "none".to_owned() } else { format!("`{uri}`") };
        match self.all[index].namespace.as_str() {
            found if found == expected => Ok(()),
            found => Err(self.all[host].error(
                span,
                format_args!(
                    "this schema's target namespace is {}, not {}",
                    shown(found),
                    shown(expected)
                ),
            )),
        }
    }

    /// The advice covers the `others` too, so that one catalog settles them all.
    fn not_found(
        &self,
        host: usize,
        address: &Spanned<String>,
        others: &[&Missing],
        catalog: &Catalog,
    ) -> Error {
        let error =
            self.all[host].error(address.span(), format_args!("`{address}` is no local file"));
        match catalog.find(address) {
            Some(path) => error
                .with_help(format_args!("the catalog gives {}, which is no file", path.display())),
            None => {
                let others = others.iter().map(|it| &it.address);
                let keys = [address].into_iter().chain(others).map(|it| it.as_str());
                error.with_help(catalog_advice(keys.filter(|it| catalog.find(it).is_none())))
            }
        }
    }
}

/// How to supply the schemas that have these addresses or namespaces.
pub(super) fn catalog_advice<'k>(keys: impl IntoIterator<Item = &'k str>) -> String {
    let entry = |key: &str| {
        let key = key.replace('&', "&amp;").replace('"', "&quot;");
        let file = key.rsplit('/').next().filter(|it| it.ends_with(".xsd")).unwrap_or("local.xsd");
        format!("  <uri name=\"{key}\" uri=\"{file}\"/>\n")
    };
    let entries: BTreeSet<String> = keys.into_iter().map(entry).collect();
    format!(
        "nothing is fetched: save this catalog beside a copy of each file, and name it with `--catalog`:\n\
         <catalog xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">\n{}</catalog>",
        String::from_iter(entries)
    )
}

fn locate(address: &str, folder: &Path, catalog: &Catalog) -> Option<PathBuf> {
    catalog.find(address).into_iter().chain(local_path(folder, address)).find(|it| it.is_file())
}

fn load(path: &Path) -> Result<Loaded<Schema>, Error> {
    Binder::default().load_path(path).map_err(|error| {
        match error.diagnostics().iter().find_map(newer_element) {
            Some(name) => error.with_help(format_args!(
                "<{name}> belongs to XML Schema 1.1, and only 1.0 is supported"
            )),
            None => error,
        }
    })
}

/// The element of version 1.1 that `diagnostic` is about, if it is about one.
fn newer_element(diagnostic: &Diagnostic) -> Option<&'static str> {
    let last_step = diagnostic.path().rsplit(['/', ':']).next()?;
    let local = last_step.split('[').next()?;
    let is_unexpected = diagnostic.kind() == Kind::UnexpectedElement;
    NEWER.into_iter().find(|name| is_unexpected && *name == local)
}
