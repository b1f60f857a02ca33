//! Reads a DTD: this file gathers its declarations, and `translate` makes the description.

mod translate;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::catalog::{self, Catalog};
use super::format::{Format, not_a_schema};
use super::resolve::MAX_PARTICLES;
use super::uri::Base;
use super::{Schema, read_file, warning};
use crate::binder::Binder;
use crate::chars;
use crate::description::{Compositor, Occurs};
use crate::diagnostic::{
    Anchor, Diagnostic, DocumentName, Draft, Error, Kind, Point, Source, Span,
};
use crate::input::Codec;
use crate::parse::SyntaxErrorKind;
use crate::parse::dtd_reader::{
    self, AttributeDefinition, AttributeType, ContentSpec, Context, Declaration, ExternalId,
    Location, ModelToken, Visitor,
};
use crate::recover::syntax;

/// How many bytes parameter entities and their files may add. Modular DTDs add a lot.
const MAX_EXPANSION: usize = 32 << 20;

/// How deep the brackets of a content model may nest.
const MAX_DEPTH: usize = 256;

/// How many warnings are reported.
const MAX_WARNINGS: usize = 100;

struct File {
    path: PathBuf,
    text: Arc<str>,
}

struct ElementType {
    name: String,
    content: Content,
    location: Location,
}

enum Content {
    Any,
    Text,
    Mixed(Model),
    Children(Model),
}

/// A content model whose names are not resolved yet.
struct Model {
    occurs: Occurs,
    term: ModelTerm,
}

enum ModelTerm {
    /// With the parameter entity that it has come from.
    Name(String, Option<String>),
    Group(Compositor, Vec<Model>),
}

struct AttributeUse {
    name: String,
    /// The built-in type of XML Schema that it corresponds to.
    builtin: &'static str,
    values: Vec<String>,
    is_required: bool,
    is_fixed: bool,
    default: Option<String>,
    /// The parameter entity that it has come from.
    entity: Option<String>,
    location: Location,
}

/// All that has been declared. Of two declarations of one thing, the first counts.
struct Dtd<'c> {
    catalog: &'c Catalog,
    files: Vec<File>,
    elements: Vec<ElementType>,
    /// The index of each element, by its name.
    indices: HashMap<String, usize>,
    /// By the name of the element.
    attributes: HashMap<String, Vec<AttributeUse>>,
    /// The names of the elements and attributes in `attributes`.
    attribute_names: HashSet<(String, String)>,
    entity_names: HashSet<String>,
    /// The declarations of the general entities.
    entities: String,
    /// The system identifiers that have no local file, with their declarations.
    missing: Vec<(String, Location)>,
    warnings: Vec<Diagnostic>,
    /// The first error that is not one of syntax.
    error: Option<Error>,
}

pub(super) fn read(paths: &[PathBuf], catalog: &Catalog) -> Result<Schema, Error> {
    let mut dtd = Dtd {
        catalog,
        files: Vec::new(),
        elements: Vec::new(),
        indices: HashMap::new(),
        attributes: HashMap::new(),
        attribute_names: HashSet::new(),
        entity_names: HashSet::new(),
        entities: String::new(),
        missing: Vec::new(),
        warnings: Vec::new(),
        error: None,
    };
    for path in paths {
        dtd.read(path)?;
    }
    let translation = translate::translate(&dtd)?;
    for (message, location) in translation.warnings {
        dtd.warn(message, &location);
    }
    Ok(Schema {
        description: translation.description,
        files: dtd.files.into_iter().map(|file| file.path).collect(),
        warnings: dtd.warnings,
        dtd: dtd.entities + &translation.namespace_defaults,
        checking: super::check::Checking::default(),
    })
}

impl Dtd<'_> {
    fn read(&mut self, path: &Path) -> Result<(), Error> {
        if Format::detect(path, &read_file(path)?)? != Format::Dtd {
            return Err(not_a_schema(format!(
                "{} is no DTD, and so cannot be part of one",
                path.display()
            )));
        }
        let (file, text) = self.open_file(path)?;
        let binder = Binder::builder().max_expansion(MAX_EXPANSION).max_expansion_ratio(0).build();
        let outcome = dtd_reader::read((file, &text), &binder, self);
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        outcome.map_err(|(error, location)| {
            let lacks_entity = matches!(
                error.kind,
                SyntaxErrorKind::UndeclaredParameterEntity | SyntaxErrorKind::ExternalEntity
            );
            let missing =
                self.missing_file(&format!("`%{};`", error.found)).filter(|_| lacks_entity);
            missing.unwrap_or_else(|| self.error(syntax::in_dtd(&error), &location))
        })
    }

    /// The number and the text of the file at `path`.
    fn open_file(&mut self, path: &Path) -> Result<(usize, Arc<str>), Error> {
        if let Some(known) = self.files.iter().position(|file| file.path == path) {
            return Ok((known, Arc::clone(&self.files[known].text)));
        }
        let bytes = read_file(path)?;
        let codec = Codec::of_bytes(&bytes, &Binder::default());
        let bytes = &bytes[codec.mark_length(&bytes)..];
        let invalid = str::from_utf8(bytes).err().filter(|_| codec.is_utf8());
        let valid = &bytes[..invalid.map_or(bytes.len(), |error| error.valid_up_to())];
        let text: Arc<str> = chars::normalize_line_ends(&codec.decode(valid)).into();
        let file = self.files.len();
        self.files.push(File { path: path.to_owned(), text: Arc::clone(&text) });
        if invalid.is_some() {
            let draft = Draft::new(Kind::Encoding, "the bytes that follow are not UTF-8").help(
                "name the encoding in the first line, as in `<?xml encoding=\"ISO-8859-1\"?>`",
            );
            return Err(self.error(draft, &Location { file, range: text.len()..text.len() }));
        }
        Ok((file, text))
    }

    /// The source of `location`, and `draft` with a mark on its first line there.
    fn placed(&self, draft: Draft, location: &Location) -> (Source<'_>, Draft) {
        let File { path, text } = &self.files[location.file];
        let name = DocumentName::new(&path.display().to_string(), false);
        let source = Source::new(name, &**text, Point::START, Anchor::new(0, 0, String::new()));
        let start = location.range.start;
        let first_line = text[location.range.clone()].lines().next().unwrap_or_default();
        (source, draft.label(Span::bytes(start, start + first_line.len()), ""))
    }

    fn error(&self, draft: Draft, location: &Location) -> Error {
        let (source, draft) = self.placed(draft, location);
        source.error(draft, None)
    }

    fn warn(&mut self, message: String, location: &Location) {
        if self.warnings.len() < MAX_WARNINGS {
            let (source, draft) = self.placed(Draft::new(Kind::InvalidValue, message), location);
            let diagnostic = warning(Some(&source), draft);
            self.warnings.push(diagnostic);
        }
    }

    /// The error for a missing file that may declare what is `needed`, if one is missing.
    fn missing_file(&self, needed: &str) -> Option<Error> {
        let (address, location) = self.missing.last()?;
        let error =
            self.error(Draft::new(Kind::Io, format!("`{address}` is no local file")), location);
        let error =
            error.with_help(format_args!("it may be needed for {needed}, which is not declared"));
        Some(
            error.with_help(catalog::advice(
                self.missing.iter().map(|(address, _)| address.as_str()),
            )),
        )
    }

    fn declare_element(&mut self, name: &str, content: ContentSpec<'_>, context: &Context<'_>) {
        let location = context.location.clone();
        if self.indices.contains_key(name) {
            return self
                .warn(format!("<{name}> is declared again, which has no effect"), &location);
        }
        let group =
            |occurs, compositor, items| Model { occurs, term: ModelTerm::Group(compositor, items) };
        let content = match content {
            ContentSpec::Any => Some(Content::Any),
            ContentSpec::Empty => {
                Some(Content::Children(group(Occurs::ONCE, Compositor::Sequence, Vec::new())))
            }
            ContentSpec::Mixed(names) if names.is_empty() => Some(Content::Text),
            ContentSpec::Mixed(names) => {
                let items = names.iter().map(|name| Model::name(name, context)).collect();
                (names.len() <= MAX_PARTICLES)
                    .then(|| Content::Mixed(group(Occurs::ANY, Compositor::Choice, items)))
            }
            ContentSpec::Children(tokens) => Model::parse(&tokens, context).map(Content::Children),
        };
        let Some(content) = content else {
            let message = format!(
                "this has more than {MAX_PARTICLES} particles or {MAX_DEPTH} levels, which is the limit"
            );
            let error = self.error(Draft::new(Kind::Limit, message), &location);
            self.error.get_or_insert(error);
            return;
        };
        self.indices.insert(name.to_owned(), self.elements.len());
        self.elements.push(ElementType { name: name.to_owned(), content, location });
    }

    fn declare_attributes(
        &mut self,
        element: &str,
        definitions: Vec<AttributeDefinition<'_>>,
        context: &Context<'_>,
    ) {
        let defaults = context.defaults(element);
        for AttributeDefinition { name, ty, is_required, is_fixed, .. } in definitions {
            if !self.attribute_names.insert((element.to_owned(), name.to_owned())) {
                continue;
            }
            let (builtin, values) = match ty {
                AttributeType::Text => ("string", Vec::new()),
                AttributeType::Tokenized(keyword) => (keyword, Vec::new()),
                AttributeType::Enumerated(words) => ("NMTOKEN", words),
            };
            self.attributes.entry(element.to_owned()).or_default().push(AttributeUse {
                name: name.to_owned(),
                builtin,
                values: values.into_iter().map(str::to_owned).collect(),
                is_required,
                is_fixed,
                default: defaults.get(name).map(|&value| value.to_owned()),
                entity: context.entity_of(name).map(str::to_owned),
                location: context.location.clone(),
            });
        }
    }
}

impl Visitor for Dtd<'_> {
    fn open(&mut self, id: &ExternalId<'_>, at: &Location) -> Option<(usize, Arc<str>)> {
        let base = Base::of(&self.files[at.file].path);
        let Some(path) = self.catalog.locate_entity(id.system, id.public, &base) else {
            if self.missing.iter().all(|(address, _)| address != id.system) {
                self.missing.push((id.system.to_owned(), at.clone()));
                self.warn(
                    format!("`{}` is no local file, so what it declares is left out", id.system),
                    at,
                );
            }
            return None;
        };
        match self.open_file(&path) {
            Ok(opened) => Some(opened),
            Err(error) => {
                self.error.get_or_insert(error);
                None
            }
        }
    }

    fn declare(&mut self, declaration: Declaration<'_>, context: &Context<'_>) {
        match declaration {
            Declaration::Element { name, content } => self.declare_element(name, content, context),
            Declaration::AttributeList { element, attributes } => {
                self.declare_attributes(element, attributes, context)
            }
            Declaration::Entity { name, is_parameter: false, .. } => {
                if self.entity_names.insert(name.to_owned()) {
                    self.entities.extend([context.text, "\n"]);
                }
            }
            Declaration::Entity { .. }
            | Declaration::ParameterReference(..)
            | Declaration::Notation => {}
        }
    }
}

impl Model {
    fn name(name: &str, context: &Context<'_>) -> Self {
        let entity = context.entity_of(name).map(str::to_owned);
        Self { occurs: Occurs::ONCE, term: ModelTerm::Name(name.to_owned(), entity) }
    }

    /// The model that `tokens` spell, unless it passes a limit.
    fn parse(tokens: &[ModelToken<'_>], context: &Context<'_>) -> Option<Self> {
        let particles =
            tokens.iter().filter(|it| matches!(it, ModelToken::Open | ModelToken::Name(_)));
        if particles.count() > MAX_PARTICLES {
            return None;
        }
        // The items of each open group, after a list for the whole model.
        let mut open: Vec<Vec<Self>> = vec![Vec::new()];
        for token in tokens {
            match *token {
                ModelToken::Open if open.len() > MAX_DEPTH => return None,
                ModelToken::Open => open.push(Vec::new()),
                ModelToken::Name(name) => open.last_mut()?.push(Self::name(name, context)),
                ModelToken::Close { is_choice } => {
                    let compositor =
                        if is_choice { Compositor::Choice } else { Compositor::Sequence };
                    let term = ModelTerm::Group(compositor, open.pop()?);
                    open.last_mut()?.push(Self { occurs: Occurs::ONCE, term });
                }
                ModelToken::Repeat(sign) => {
                    let occurs =
                        Occurs { min: u32::from(sign == b'+'), max: (sign == b'?').then_some(1) };
                    open.last_mut()?.last_mut()?.occurs = occurs;
                }
            }
        }
        open.pop()?.pop()
    }

    /// The names of its elements.
    fn names(&self) -> Vec<&str> {
        match &self.term {
            ModelTerm::Name(name, _) => vec![name],
            ModelTerm::Group(_, items) => items.iter().flat_map(Self::names).collect(),
        }
    }
}
