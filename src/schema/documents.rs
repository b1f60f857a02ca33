//! Reads a schema's files: those named, and all that they include, redefine and import.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::catalog::{self, Catalog};
use super::format::{Format, not_a_schema};
use super::syntax::{Link, Notes, Reference, Schema};
use super::uri::Base;
use super::versions::{self, Survey};
use super::wsdl::{self, Definitions};
use crate::chars::{XML, XS, XSI};
use crate::diagnostic::{Draft, Error, Kind};
use crate::{Binder, Element, Loaded, Span, Spanned};

/// The schemas that need no file, by their namespaces.
const BUILTINS: [(&str, &str); 3] =
    [(XML, include_str!("xml.xsd")), (XSI, include_str!("xsi.xsd")), (XS, include_str!("xs.xsd"))];

/// A file in one namespace. One that has no namespace takes that of each file that includes it.
pub(super) struct Document {
    loaded: Rc<Loaded<Schema>>,
    pub(super) namespace: String,
    /// The document that was named or imported, of which this one is a part.
    pub(super) unit: usize,
    pub(super) is_builtin: bool,
}

impl Document {
    pub(super) fn schema(&self) -> &Schema {
        self.loaded.value()
    }

    pub(super) fn error(&self, span: Span, message: impl Display) -> Error {
        self.loaded.error_at(span, message)
    }
}

pub(super) struct Documents<'c> {
    pub(super) all: Vec<Document>,
    /// The indices of the documents, each after those that it refers to.
    pub(super) innermost_first: Vec<usize>,
    /// The files as they were named.
    pub(super) paths: BTreeSet<PathBuf>,
    pub(super) warnings: Vec<Draft>,
    catalog: &'c Catalog,
    reading: Reading,
    /// The schemas, by their paths without links.
    files: HashMap<PathBuf, Rc<Loaded<Schema>>>,
    /// The WSDL files in the order in which they were read, with their paths without links.
    services: Vec<(PathBuf, Rc<Loaded<Definitions>>)>,
    known: HashMap<(PathBuf, String), usize>,
    missing: Vec<Missing>,
    /// The namespaces of the `BUILTINS` that are needed.
    builtins: BTreeSet<&'static str>,
}

/// How the schemas are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    /// Each as a tree first, which a [`Survey`] reduces to version 1.0.
    Surveyed,
    /// Without that step, which takes as long as all the rest. This fails where it would have mattered.
    Direct,
}

/// An import or include without a file, which does no harm unless something in it is used.
struct Missing {
    namespace: String,
    address: Spanned<String>,
    is_include: bool,
}

impl<'c> Documents<'c> {
    pub(super) fn read(
        inputs: &[PathBuf],
        catalog: &'c Catalog,
        reading: Reading,
    ) -> Result<Self, Error> {
        let mut documents = Self {
            all: Vec::new(),
            innermost_first: Vec::new(),
            paths: BTreeSet::new(),
            warnings: Vec::new(),
            catalog,
            reading,
            files: HashMap::new(),
            services: Vec::new(),
            known: HashMap::new(),
            missing: Vec::new(),
            builtins: BTreeSet::from([XML]),
        };
        for path in inputs {
            documents.add(path, None)?;
        }
        let services: Vec<&Definitions> =
            documents.services.iter().map(|(_, it)| it.value()).collect();
        for schema in wsdl::rpc_schemas(&services) {
            let loaded = documents.load(schema)?;
            documents.push(loaded, None);
        }
        for (namespace, text) in BUILTINS {
            if documents.builtins.contains(namespace) {
                let index = documents.push(Rc::new(Binder::default().load_str(text)?), None);
                documents.all[index].is_builtin = true;
            }
        }
        documents.settle_missing();
        Ok(documents)
    }

    /// Forgets the missing imports whose namespace another file has brought, and warns of the rest.
    fn settle_missing(&mut self) {
        let mut missing = std::mem::take(&mut self.missing);
        missing.retain(|it| it.is_include || !self.has_namespace(&it.namespace));
        for Missing { address, .. } in &missing {
            let message = format!("`{address}` is no local file, so what it defines is left out");
            self.warnings.push(Draft::new(Kind::Io, message).label(address.span(), ""));
        }
        self.missing = missing;
    }

    pub(super) fn has_namespace(&self, namespace: &str) -> bool {
        namespace == XS || self.all.iter().any(|it| it.namespace == namespace)
    }

    /// The error for a missing file that may have what is `needed` from `namespace`, if one is missing.
    pub(super) fn missing_file(&self, namespace: &str, needed: impl Display) -> Option<Error> {
        let missing = self.missing.iter().find(|it| it.namespace == namespace)?;
        let error =
            self.not_found(&missing.address).with_help(format_args!("it is needed for {needed}"));
        Some(error.with_help(self.advice(&missing.address)))
    }

    /// Returns the index of the document, unless the file is a WSDL. `host` is the one that includes it.
    fn add(&mut self, path: &Path, host: Option<usize>) -> Result<Option<usize>, Error> {
        let real = super::real_path(path)?;
        self.paths.insert(path.to_owned());
        if self.services.iter().any(|(known, _)| *known == real) {
            return Ok(None);
        }
        if !self.files.contains_key(&real) {
            let bytes = super::read_file(path)?;
            let binder = Binder::builder().name(path.display().to_string()).build();
            match Format::detect(path, &bytes)? {
                Format::Wsdl => {
                    self.add_service(path, real.clone(), Rc::new(binder.load_slice(&bytes)?))?;
                    return Ok(None);
                }
                Format::Dtd => {
                    return Err(not_a_schema(format!(
                        "{} is a DTD, which cannot be part of an XML Schema",
                        path.display()
                    )));
                }
                Format::Xsd
                    if self.reading == Reading::Direct && !Survey::may_matter_silently(&bytes) =>
                {
                    self.files.insert(real.clone(), Rc::new(binder.load_slice(&bytes)?));
                }
                Format::Xsd | Format::Document { .. } => {
                    let loaded = self.load(binder.load_slice(&bytes)?.into_value())?;
                    self.files.insert(real.clone(), loaded);
                }
            }
        }
        let loaded = Rc::clone(&self.files[&real]);
        let key = (real, self.namespace_of(&loaded, host));
        let known = *self.known.entry(key).or_insert(self.all.len());
        if known == self.all.len() {
            self.add_schema(loaded, host, &Base::of(path))?;
        }
        Ok(Some(known))
    }

    fn load(&mut self, mut schema: Element) -> Result<Rc<Loaded<Schema>>, Error> {
        let survey = Survey::reduce(&mut schema);
        self.warnings.extend(survey.warnings());
        self.builtins.extend(survey.builtins);
        Binder::default().load_element(&schema).map(Rc::new).map_err(versions::explained)
    }

    fn namespace_of(&self, loaded: &Loaded<Schema>, host: Option<usize>) -> String {
        match (loaded.value().target_namespace(), host) {
            ("", Some(host)) => self.all[host].namespace.clone(),
            (own, _) => own.to_owned(),
        }
    }

    fn push(&mut self, loaded: Rc<Loaded<Schema>>, host: Option<usize>) -> usize {
        let index = self.all.len();
        let namespace = self.namespace_of(&loaded, host);
        let unit = host.map_or(index, |host| self.all[host].unit);
        self.all.push(Document { loaded, namespace, unit, is_builtin: false });
        index
    }

    fn add_schema(
        &mut self,
        loaded: Rc<Loaded<Schema>>,
        host: Option<usize>,
        base: &Base,
    ) -> Result<(), Error> {
        let index = self.push(Rc::clone(&loaded), host);
        let base = base.rebased(xml_base(loaded.value().notes()));
        for reference in loaded.value().references() {
            let (Reference::Import(link) | Reference::Include(link) | Reference::Redefine(link)) =
                reference;
            let base = base.rebased(xml_base(link.notes()));
            match reference {
                Reference::Import(_) => self.import(link, index, &base)?,
                Reference::Include(_) | Reference::Redefine(_) => {
                    self.include(link, index, &base)?
                }
            }
        }
        self.innermost_first.push(index);
        Ok(())
    }

    fn add_service(
        &mut self,
        path: &Path,
        real: PathBuf,
        loaded: Rc<Loaded<Definitions>>,
    ) -> Result<(), Error> {
        self.services.push((real, Rc::clone(&loaded)));
        let base = Base::of(path).rebased(loaded.value().base());
        for types in loaded.value().types() {
            for schema in types.schemas().iter().filter(|it| it.name() == "schema") {
                let schema = self.load(schema.clone())?;
                self.add_schema(schema, None, &base.rebased(types.base()))?;
            }
        }
        for import in loaded.value().import() {
            if let Some(path) = self.locate_import(import.namespace(), import.location(), &base) {
                self.add(&path, None)?;
            }
        }
        Ok(())
    }

    fn include(&mut self, link: &Spanned<Link>, host: usize, base: &Base) -> Result<(), Error> {
        let Some(address) = link.schema_location() else {
            return Err(self.all[host].error(link.span(), "missing attribute `schemaLocation`"));
        };
        let namespace = self.all[host].namespace.clone();
        match self.catalog.locate(address, base) {
            Some(path) => match self.add(&path, Some(host))? {
                Some(included) => self.expect_namespace(host, address.span(), included, &namespace),
                None => Ok(()),
            },
            None if link.definitions().is_empty() => {
                self.missing.push(Missing {
                    namespace,
                    address: address.clone(),
                    is_include: true,
                });
                Ok(())
            }
            None => Err(self.not_found(address).with_help(self.advice(address))),
        }
    }

    fn import(&mut self, link: &Spanned<Link>, host: usize, base: &Base) -> Result<(), Error> {
        let namespace = link.namespace().unwrap_or_default();
        let address = link.schema_location();
        let Some(path) = self.locate_import(namespace, address, base) else { return Ok(()) };
        let Some(imported) = self.add(&path, None)? else { return Ok(()) };
        self.expect_namespace(host, address.map_or(link.span(), Spanned::span), imported, namespace)
    }

    /// The file for an import, by its address or else its namespace. One that is missing is noted.
    fn locate_import(
        &mut self,
        namespace: &str,
        address: Option<&Spanned<String>>,
        base: &Base,
    ) -> Option<PathBuf> {
        let path = address.and_then(|address| self.catalog.locate(address, base));
        let path = path.or_else(|| self.catalog.find(namespace).filter(|it| it.is_file()));
        if let (None, Some(address)) = (&path, address) {
            let namespace = namespace.to_owned();
            self.missing.push(Missing { namespace, address: address.clone(), is_include: false });
        }
        path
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

    fn not_found(&self, address: &Spanned<String>) -> Error {
        // A span is reported in its own file, whichever document is asked.
        self.all[0].error(address.span(), format_args!("`{address}` is no local file"))
    }

    /// How to supply `address`. It covers all that is missing, so that one catalog settles them all.
    fn advice(&self, address: &str) -> String {
        if let Some(path) = self.catalog.find(address) {
            return format!("the catalog gives {}, which is no file", path.display());
        }
        let others = self.missing.iter().map(|it| it.address.as_str());
        catalog::advice(others.chain([address]).filter(|it| self.catalog.find(it).is_none()))
    }
}

fn xml_base(notes: &Notes) -> Option<&str> {
    notes.foreign().get(&format!("{{{XML}}}base")).map(String::as_str)
}
