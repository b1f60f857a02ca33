//! Replaces the include elements in a tree by what their files hold.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{fmt, mem};

use encoding_rs::{Encoding, UTF_8};

use super::include_element::{Directive, Form, Locate, directive, is_fallback};
use super::provenance::Provenance;
use super::sandbox::{Found, PathError, Sandbox, check_local, files_in};
use super::variables::{expansion_error, substitute};
use crate::binder::Binder;
use crate::chars::{self, XML};
use crate::diagnostic::wording::{character_code, listed, quoted_value};
use crate::diagnostic::{Draft, Invalid, Kind, Span};
use crate::input::{Evidence, Window};
use crate::machine::{Machine, Purpose, bind_document, capture};
use crate::tree::{Attribute, Element, Node};
use crate::value::Spanned;

/// What including a file once more counts as, beside its bytes. It keeps a bomb of tiny files short.
const COST_OF_OPENING: usize = 2048;

/// How many includes may lie within each other.
const MOST_NESTING: usize = 32;

/// The errors of one include.
type Errors = Vec<Draft>;

pub(super) struct Includer<'a> {
    binder: &'a Binder,
    purpose: Purpose,
    sandbox: Sandbox,
    provenance: &'a mut Provenance,
    /// How many more bytes variables and repeated files may add.
    room: &'a mut usize,
    /// How many more bytes may be read from new files.
    input_room: usize,
    /// The files that have been read, by their real paths.
    seen: HashSet<PathBuf>,
    /// Those of them that are being included, the innermost last.
    open: Vec<PathBuf>,
    errors: Errors,
    has_passed_limit: bool,
}

/// Where an element is.
#[derive(Clone, Copy)]
struct Site<'a> {
    /// The folder of its file.
    folder: &'a Path,
    /// The local names of the outermost and the innermost element around it, if there is one.
    ancestors: Option<[&'a str; 2]>,
    /// The number of elements around it.
    depth: usize,
    /// An `xml:base` on an element around it.
    base: Option<Span>,
}

impl<'a> Includer<'a> {
    pub(super) fn new(
        binder: &'a Binder,
        purpose: Purpose,
        room: &'a mut usize,
        provenance: &'a mut Provenance,
    ) -> Self {
        Self {
            binder,
            purpose,
            sandbox: Sandbox::new(&binder.includes_within),
            provenance,
            room,
            input_room: binder.input_limit(false),
            seen: HashSet::new(),
            open: Vec::from_iter(binder.path.as_ref().and_then(|path| fs::canonicalize(path).ok())),
            errors: Vec::new(),
            has_passed_limit: false,
        }
    }

    /// Resolves the includes in `root`, which has `depth` elements around it, and returns the errors.
    pub(super) fn run(mut self, root: &mut Element, depth: usize) -> Errors {
        let binder = self.binder;
        let first_folder = binder.includes_within.first().map(|folder| &**folder);
        let folder = binder.path.as_deref().and_then(Path::parent).or(first_folder);
        let site =
            Site { folder: folder.unwrap_or(Path::new("")), ancestors: None, depth, base: None };
        let span = root.span();
        let mut nodes =
            self.resolved(vec![Node::Element(mem::replace(root, Element::new("_")))], site);
        nodes.retain(|node| !matches!(node, Node::Text(text) if chars::is_blank(text)));
        match (nodes.pop(), nodes.is_empty()) {
            (Some(Node::Element(only)), true) => *root = only,
            _ if !self.errors.is_empty() => {}
            _ => {
                let message = "as the root, an include must give exactly one element";
                self.errors.push(Draft::new(Kind::UnexpectedElement, message).label(span, ""));
            }
        }
        self.errors
    }

    /// `nodes`, with every include among them and within them replaced.
    fn resolved(&mut self, nodes: Vec<Node>, site: Site<'_>) -> Vec<Node> {
        let mut result = Vec::with_capacity(nodes.len());
        for node in nodes {
            let Node::Element(mut element) = node else {
                result.push(node);
                continue;
            };
            if self.has_given_up() {
                break;
            }
            let site = Site { base: base_of(&element).or(site.base), ..site };
            let outcome = match directive(&element, &self.binder.include_elements) {
                Some(Ok(directive)) => self.include(directive, element, site),
                Some(Err(error)) => Err(vec![*error]),
                None if site.depth >= self.binder.max_depth => Err(self.too_deep(element.span())),
                None => {
                    let nodes = mem::take(element.nodes_mut());
                    let outermost = site.ancestors.map_or(element.name(), |[name, _]| name);
                    let ancestors = Some([outermost, element.name()]);
                    let nodes =
                        self.resolved(nodes, Site { ancestors, depth: site.depth + 1, ..site });
                    *element.nodes_mut() = nodes;
                    result.push(Node::Element(element));
                    continue;
                }
            };
            match outcome {
                Ok(included) => result.extend(included),
                Err(errors) => self.errors.extend(errors),
            }
        }
        place_text_runs(&mut result);
        result
    }

    fn has_given_up(&self) -> bool {
        self.has_passed_limit || self.errors.len() > self.binder.max_errors
    }

    /// What takes the place of `element`.
    fn include(
        &mut self,
        mut directive: Directive<'_>,
        mut element: Element,
        site: Site<'_>,
    ) -> Result<Vec<Node>, Errors> {
        let unset = self.provenance.errors_at(directive.span);
        if !unset.is_empty() {
            return Err(unset);
        }
        if let Some(base) = site.base {
            let error = cannot_include(&directive, "`xml:base` is not supported")
                .label(base, "remove this");
            return Err(vec![
                error.help("a path starts from the folder of the file that it is in"),
            ]);
        }
        check_local(&directive.path).map_err(|error| self.path_error(&directive, &error))?;
        if let Some(Locate(locate)) = directive.locate {
            // The function must not decide by a placeholder that has no value.
            let values = element.attributes().iter().map(Attribute::value_span);
            let unset: Errors = values.flat_map(|it| self.provenance.errors_at(it)).collect();
            if !unset.is_empty() {
                return Err(unset);
            }
            let Some(path) = locate(&directive.path, &element) else { return Ok(Vec::new()) };
            directive.path = path;
        }
        let found = match self.sandbox.find(site.folder, &directive.path) {
            Ok(found) => found,
            Err(PathError::Io(cause))
                if directive.is_optional && cause.kind() == io::ErrorKind::NotFound =>
            {
                let fallback = element.children_mut().find(|child| is_fallback(child));
                let nodes = fallback.map(|fallback| mem::take(fallback.nodes_mut()));
                return Ok(self.resolved(nodes.unwrap_or_default(), site));
            }
            Err(error) => return Err(self.path_error(&directive, &error)),
        };
        self.provenance.discard(&element);
        if found.is_folder {
            self.include_folder(&directive, &found, site)
        } else {
            self.include_file(&directive, &found, site)
        }
    }

    /// The content of the files in `folder`. An error in one of them does not hide those in the others.
    fn include_folder(
        &mut self,
        directive: &Directive<'_>,
        folder: &Found,
        site: Site<'_>,
    ) -> Result<Vec<Node>, Errors> {
        let extension = directive.extension.ok_or(PathError::NoFile);
        let entries = extension.and_then(|extension| Ok(files_in(&folder.real, extension)?));
        let mut nodes = Vec::new();
        for entry in entries.map_err(|error| self.path_error(directive, &error))? {
            if self.has_given_up() {
                break;
            }
            let path = directive.path.join(entry.file_name().unwrap_or_default());
            let directive = Directive { path, ..directive.clone() };
            let outcome = match self.sandbox.find_entry(folder, &entry) {
                Ok(file) => self.include_file(&directive, &file, site),
                Err(error) => Err(self.path_error(&directive, &error)),
            };
            match outcome {
                Ok(included) => nodes.extend(included),
                Err(errors) => self.errors.extend(errors),
            }
        }
        Ok(nodes)
    }

    fn include_file(
        &mut self,
        directive: &Directive<'_>,
        file: &Found,
        site: Site<'_>,
    ) -> Result<Vec<Node>, Errors> {
        let is_text = matches!(directive.form, Form::Text { .. });
        if self.open.contains(&file.real) && !is_text {
            let error = cannot_include(directive, "it includes itself");
            return Err(vec![error.help("remove one include of the cycle")]);
        } else if self.open.len() > MOST_NESTING {
            let reason = format!("includes nest more than {MOST_NESTING} deep");
            return Err(vec![cannot_include(directive, reason).with_kind(Kind::Limit)]);
        }
        let bytes = self.read(directive, file)?;
        self.provenance.files.push(file.shown.clone());
        if let Form::Text { encoding } = &directive.form {
            let text = decode(&bytes, encoding.as_deref());
            let text = text.map_err(|reason| {
                vec![cannot_include(directive, reason).with_kind(Kind::Encoding)]
            })?;
            return Ok(vec![Node::Text(Spanned::at(directive.span, text))]);
        }
        let mut root = self.parse(&bytes, file, directive.span)?;
        let base = base_of(&root);
        let nodes = match directive.form {
            Form::Content(kind) => {
                let usual = site.ancestors.as_slice().as_flattened();
                kind.check_root(&root, usual).map_err(|error| vec![*error])?;
                mem::take(root.nodes_mut())
            }
            Form::Root | Form::Text { .. } => vec![Node::Element(root)],
        };
        self.open.push(file.real.clone());
        let folder = file.shown.parent().unwrap_or(Path::new(""));
        let nodes = self.resolved(nodes, Site { folder, base, ..site });
        self.open.pop();
        Ok(nodes)
    }

    /// The bytes of `file`. They count as input the first time, and as expansion from then on.
    fn read(&mut self, directive: &Directive<'_>, file: &Found) -> Result<Vec<u8>, Errors> {
        let is_new = self.seen.insert(file.real.clone());
        let (room, extra) =
            if is_new { (&mut self.input_room, 0) } else { (&mut *self.room, COST_OF_OPENING) };
        let bytes = read_up_to(&file.real, room.saturating_sub(extra));
        let bytes = bytes.map_err(|cause| vec![cannot_include(directive, cause)])?;
        if let Some(bytes) = bytes
            && let Some(rest) = room.checked_sub(bytes.len() + extra)
        {
            *room = rest;
            return Ok(bytes);
        }
        self.has_passed_limit = true;
        if !is_new {
            return Err(vec![expansion_error(
                "files that are included again and again",
                directive.span,
            )]);
        }
        let error = cannot_include(directive, "the included files are too large in all");
        Err(vec![error.with_kind(Kind::Limit).help("the program can raise `max_input`")])
    }

    /// The root of an included document, with its placeholders replaced.
    fn parse(
        &mut self,
        mut bytes: &[u8],
        file: &Found,
        included_at: Span,
    ) -> Result<Element, Errors> {
        // An encoding that a transport gave is that of the outermost document alone.
        let name = Some(file.shown.display().to_string());
        let binder = Binder { name, encoding: None, ..self.binder.clone() };
        let window =
            Window::for_slice(bytes, &binder).unwrap_or_else(|| Window::for_reader_of(true));
        let mut overflow = None;
        let read = |machine: &mut Machine<'_, '_>| {
            let mut root = capture(machine)?;
            overflow = substitute(machine, &mut root, self.room, self.provenance).err();
            Some(root)
        };
        let (root, finished) = bind_document(window, &mut bytes, &binder, self.purpose, read)
            .map_err(|error| {
                Invalid::from(error).into_drafts(Kind::Io, included_at, |reason| reason)
            })?;
        self.provenance.sources.extend(finished.sources);
        self.provenance.inclusions.push((root.span().document, included_at));
        self.has_passed_limit |= overflow.is_some();
        overflow.map_or(Ok(root), |error| Err(vec![error]))
    }

    fn path_error(&self, directive: &Directive<'_>, error: &PathError) -> Errors {
        let help = match (&self.binder.includes_within[..], error) {
            ([], _) => Some("the program names no folder with `includes_within`".to_owned()),
            (folders, PathError::Outside | PathError::LinkOutside) => {
                let names = folders.iter().map(|folder| format!("`{}`", folder.display()));
                Some(format!("only files within {} can be included", listed(names, "or")))
            }
            _ => None,
        };
        vec![cannot_include(directive, error).helps(help)]
    }

    fn too_deep(&mut self, span: Span) -> Errors {
        self.has_passed_limit = true;
        let limit = self.binder.max_depth;
        let message =
            format!("with their includes, elements nest deeper than the limit of {limit}");
        vec![
            Draft::new(Kind::Limit, message)
                .label(span, "")
                .help("the program can raise `max_depth`"),
        ]
    }
}

/// The place of the `xml:base` of `element`, if it has one.
fn base_of(element: &Element) -> Option<Span> {
    let base = element.attributes().iter().find(|it| it.name.identity() == ("base", XML));
    base.map(Attribute::span)
}

/// Adjacent texts are read as one, at the place of the first. That must not be white space from another
/// file, or an error in the text would be reported there.
fn place_text_runs(nodes: &mut [Node]) {
    let mut next: Option<Span> = None;
    for node in nodes.iter_mut().rev() {
        match (node, next) {
            (Node::Element(_), _) => next = None,
            (Node::Text(text), _) if !chars::is_blank(text) => next = Some(text.span()),
            (Node::Text(text), Some(span)) => *text = Spanned::at(span, text.to_string()),
            (Node::Text(_), None) => {}
        }
    }
}

fn cannot_include(directive: &Directive<'_>, reason: impl fmt::Display) -> Draft {
    let path = quoted_value(&directive.path.to_string_lossy());
    let message = format!("cannot include {path}: {reason}");
    Draft::new(Kind::Io, message).label(directive.span, "")
}

/// The bytes of the file, unless there are more than `limit`.
fn read_up_to(path: &Path, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let limit = limit as u64;
    if file.metadata()?.len() > limit {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    file.take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
    Ok(Some(bytes))
}

/// The text of a file that is included as text, with its line ends as XML reads them.
fn decode(bytes: &[u8], label: Option<&str>) -> Result<String, String> {
    let encoding = label.map_or(Some(UTF_8), |label| Encoding::for_label(label.as_bytes()));
    let (text, encoding, has_errors) = encoding.ok_or("its `encoding` is unknown")?.decode(bytes);
    // UTF-8 and UTF-16 are written as UTF-8. The others are the legacy encodings.
    if encoding.output_encoding() != UTF_8 && Evidence::is_utf8(bytes, encoding) {
        return Err("it is UTF-8, and not in the `encoding` that is named".to_owned());
    } else if has_errors {
        return Err(format!("it is not {}: name its `encoding`", encoding.name()));
    }
    match text.chars().find(|&c| chars::is_forbidden(c)) {
        Some(c) => Err(format!("XML cannot hold {}", character_code(c))),
        None => Ok(chars::normalize_line_ends(&text)),
    }
}
