//! Where the parts of an assembled tree have come from, and what reports say of that.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::diagnostic::wording::{listed, quoted, sensitive};
use crate::diagnostic::{DocumentId, Draft, KeptSource, Kind, Span};
use crate::tree::{Attribute, Element, Node};

/// How many places or variables a note names.
const MOST_NAMED: usize = 5;

/// How many bytes of the values of variables a report is searched for.
const MOST_SEARCHED: usize = 64 << 10;

/// What the machine knows of a tree that has been put together from several sources.
pub(crate) struct Assembly {
    pub(crate) provenance: Provenance,
    pub(crate) scope: Scope,
}

/// How much of a tree the machine judges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    Everything,
    /// The names and their order. Nothing counts as missing, and no converter or constructor is called.
    Structure,
    /// The structure, and the values that lie in this document.
    Setting(DocumentId),
}

/// Where a value begins. The values from one entity share that, as do the defaults of one element.
type Start = (DocumentId, usize);

#[derive(Default)]
pub(crate) struct Provenance {
    substitutions: BTreeMap<Start, Vec<Substitution>>,
    /// The errors of each value whose placeholders could not be replaced, by its start and its text.
    unresolved: BTreeMap<Start, BTreeMap<String, Vec<Vec<Draft>>>>,
    /// Each included document, and the element that has included it.
    pub(super) inclusions: Vec<(DocumentId, Span)>,
    pub(super) merges: Vec<Merged>,
    /// A file is listed each time that it is read.
    pub(super) files: Vec<PathBuf>,
    /// The texts that the spans in the tree point into.
    pub(crate) sources: Vec<Arc<KeptSource>>,
}

/// It shows nothing, as the values of variables may be secrets.
impl fmt::Debug for Provenance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Provenance")
    }
}

/// A value whose placeholders have been replaced.
pub(super) struct Substitution {
    pub(super) span: Span,
    /// The name of its element, and that of its attribute, which is empty for a text.
    pub(super) holder: [String; 2],
    pub(super) text: String,
    /// The variables in it, each with its value.
    pub(super) used: Vec<(String, String)>,
    /// The variables whose fallback it has.
    pub(super) defaulted: Vec<String>,
}

/// An element of a later layer, into which one of an earlier layer has been merged.
pub(super) struct Merged {
    pub(super) start: Span,
    pub(super) end: Span,
    pub(super) earlier: Span,
}

impl Assembly {
    /// Whether the value at `span` is to be read by its type.
    pub(crate) fn reads_value(&self, span: impl FnOnce() -> Span) -> bool {
        let provenance = &self.provenance;
        match self.scope {
            Scope::Everything => {
                provenance.unresolved.is_empty() || !provenance.is_unresolved(span())
            }
            Scope::Structure => false,
            Scope::Setting(document) => span().document == document,
        }
    }

    pub(crate) fn is_one_layer(&self) -> bool {
        self.scope == Scope::Structure
    }

    pub(crate) fn builds_values(&self) -> bool {
        self.scope == Scope::Everything
    }
}

impl Provenance {
    pub(super) fn append(&mut self, mut other: Self) {
        // `BTreeMap::append` would rebuild the whole map for each layer.
        self.substitutions.extend(other.substitutions);
        self.unresolved.extend(other.unresolved);
        self.inclusions.append(&mut other.inclusions);
        self.merges.append(&mut other.merges);
        self.sources.append(&mut other.sources);
        self.files.append(&mut other.files);
    }

    /// The files that have been read, each of them once.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let mut seen = HashSet::new();
        self.files.iter().filter(|file| seen.insert(*file)).cloned().collect()
    }

    pub(super) fn add_substitution(&mut self, substitution: Substitution) {
        self.substitutions.entry(start(substitution.span)).or_default().push(substitution);
    }

    pub(super) fn substitutions(&self) -> impl Iterator<Item = &Substitution> {
        self.substitutions.values().flatten()
    }

    pub(super) fn add_unresolved(&mut self, span: Span, written: &str, errors: Vec<Draft>) {
        let by_text = self.unresolved.entry(start(span)).or_default();
        by_text.entry(written.to_owned()).or_default().push(errors);
    }

    pub(crate) fn is_unresolved(&self, value: Span) -> bool {
        self.unresolved.contains_key(&start(value))
    }

    /// The errors in the placeholders of the value at `span`.
    pub(crate) fn errors_at(&self, span: Span) -> Vec<Draft> {
        let values = self.unresolved.get(&start(span)).into_iter().flat_map(BTreeMap::values);
        values.flatten().flatten().cloned().collect()
    }

    /// Notes that the value `text` at `span` will not be read. Other values at that place still will.
    fn discard_value(&mut self, span: Span, text: &str) {
        let Some(by_text) = self.unresolved.get_mut(&start(span)) else { return };
        // A migration may have added to the text.
        let first = by_text.keys().next().filter(|written| text.contains(*written));
        let own = by_text.get_key_value(text).map(|(written, _)| written);
        let Some(written) = own.or(first).cloned() else { return };
        let values = by_text.entry(written.clone()).or_default();
        values.pop();
        if values.is_empty() {
            by_text.remove(&written);
        }
        if by_text.is_empty() {
            self.unresolved.remove(&start(span));
        }
    }

    /// Like [`discard`](Self::discard), for one attribute.
    pub(super) fn discard_attribute(&mut self, attribute: &Attribute) {
        self.discard_value(attribute.value_span(), attribute.value());
    }

    /// The errors in the placeholders of all values that have not been discarded.
    pub(crate) fn errors(&self) -> impl Iterator<Item = Draft> {
        self.unresolved.values().flat_map(BTreeMap::values).flatten().flatten().cloned()
    }

    /// Notes that nothing within `element` will be read, so that its variables need not be set.
    pub(super) fn discard(&mut self, element: &Element) {
        let mut waiting = Vec::from_iter((!self.unresolved.is_empty()).then_some(element));
        while let Some(element) = waiting.pop() {
            for attribute in element.attributes() {
                self.discard_attribute(attribute);
            }
            self.discard_texts(element.nodes());
            waiting.extend(element.children());
        }
    }

    /// Like [`discard`](Self::discard), for the content of an element.
    #[cfg(feature = "layers")]
    pub(super) fn discard_nodes(&mut self, nodes: &[Node]) {
        self.discard_texts(nodes);
        for node in nodes {
            if let Node::Element(element) = node {
                self.discard(element);
            }
        }
    }

    pub(super) fn discard_texts(&mut self, nodes: &[Node]) {
        for node in nodes {
            if let Node::Text(text) = node {
                self.discard_value(text.span(), text);
            }
        }
    }

    /// Adds to each of `drafts` where its part has come from, and the values that it must not reveal.
    pub(crate) fn explain<'d>(&self, drafts: impl Iterator<Item = &'d mut Draft>) {
        for draft in drafts {
            let span = draft.span();
            let own = self.substitutions_at(span);
            if let [only] = own {
                draft.notes.extend(only.note());
            }
            draft.notes.extend(self.merge_note(draft.kind, span));
            draft.notes.extend(self.inclusion_notes(span.document));
            // The program's own words may repeat any value.
            let others = (draft.kind == Kind::Constructor).then(|| self.substitutions());
            let surroundings = draft.surroundings.get_or_insert_default();
            let limit = surroundings.len() + MOST_SEARCHED;
            for substitution in own.iter().chain(others.into_iter().flatten()) {
                if surroundings.len() >= limit {
                    break;
                }
                surroundings.insert_str(0, &substitution.markup());
            }
        }
    }

    /// Those of the value that `span` begins in, and of any others that share its place.
    fn substitutions_at(&self, span: Span) -> &[Substitution] {
        let is_there = |all: &&Vec<Substitution>| all.iter().any(|it| covers(it.span, span));
        let found = if span.document == DocumentId::CURRENT {
            self.substitutions.values().find(is_there)
        } else {
            let last = self.substitutions.range(..=start(span)).next_back();
            last.map(|(_, all)| all).filter(is_there)
        };
        found.map_or(&[], Vec::as_slice)
    }

    fn merge_note(&self, kind: Kind, span: Span) -> Option<String> {
        if !matches!(kind, Kind::MissingAttribute | Kind::MissingElement | Kind::Constructor) {
            return None;
        }
        let first = self.merges.iter().find(|it| covers(it.start, span) || covers(it.end, span));
        let next = |later: &&Merged| self.merges.iter().find(|it| covers(it.start, later.earlier));
        let earlier = std::iter::successors(Some(first?), next).take(MOST_NAMED);
        let places = listed(earlier.map(|merged| place(merged.earlier)), "and");
        Some(format!("this element is merged with the one at {places}"))
    }

    fn inclusion_notes(&self, document: DocumentId) -> impl Iterator<Item = String> {
        let includer = |document: DocumentId| {
            self.inclusions.iter().find(|(included, _)| *included == document).map(|(_, at)| *at)
        };
        let chain = std::iter::successors(includer(document), move |at| includer(at.document));
        chain.map(|at| format!("included at {}", place(at)))
    }
}

impl Substitution {
    fn note(&self) -> Option<String> {
        let names = |names: Vec<&String>| {
            let shown = names.into_iter().take(MOST_NAMED).map(|name| sensitive(quoted(name)));
            Some(listed(shown, "and")).filter(|names| !names.is_empty())
        };
        let used = names(self.used.iter().map(|(name, _)| name).collect());
        let defaulted = names(self.defaulted.iter().collect());
        let parts = [
            used.map(|names| format!("the variable {names}")),
            defaulted.map(|names| format!("the fallback of {names}")),
        ];
        let sources = listed(parts.into_iter().flatten(), "and");
        (!sources.is_empty()).then(|| format!("the value comes from {sources}"))
    }

    /// Markup in which the search for secrets finds the value, if its place or a variable is named like one.
    fn markup(&self) -> String {
        let element = |name: &str, text: &str| format!("<{name}>{text}</{name}>\n");
        let [owner, attribute] = &self.holder;
        let mut markup = match attribute.as_str() {
            "" => element(owner, &self.text),
            _ => format!("<{owner} {attribute}=\"{}\"/>\n", self.text),
        };
        for (name, value) in self.used.iter().take(MOST_NAMED * MOST_NAMED) {
            let name = name.replace(|c: char| !c.is_alphanumeric(), "_");
            markup += &element(&name, value);
            markup += &element(&name, &self.text);
        }
        markup
    }
}

fn start(span: Span) -> Start {
    (span.document, span.start)
}

/// Whether `inner` begins within `outer`. A draft that is not finished may lack its document.
fn covers(outer: Span, inner: Span) -> bool {
    let is_same_document =
        outer.document == inner.document || inner.document == DocumentId::CURRENT;
    let start = inner.range().map(|range| range.start);
    is_same_document && start.is_some_and(|start| (outer.start..outer.end).contains(&start))
}

pub(super) fn place(span: Span) -> String {
    let file = span.file().unwrap_or_default();
    match span.position().filter(|_| span.range().is_some()) {
        Some(position) => format!("{file}:{position}"),
        None => file.to_owned(),
    }
}
