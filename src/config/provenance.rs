//! Where the parts of an assembled tree have come from, and what reports say of that.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::diagnostic::wording::{listed, quoted, sensitive};
use crate::diagnostic::{DocumentId, Draft, KeptSource, Kind, Span};
use crate::tree::{Element, Node};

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

#[derive(Default)]
pub(crate) struct Provenance {
    pub(super) substitutions: Vec<Substitution>,
    /// The errors of the values whose placeholders could not be replaced.
    unresolved: BTreeMap<(DocumentId, usize), Vec<Draft>>,
    /// Each included document, and the element that has included it.
    pub(super) inclusions: Vec<(DocumentId, Span)>,
    pub(super) merges: Vec<Merged>,
    pub(crate) files: Vec<PathBuf>,
    /// The texts that the spans in the tree point into.
    pub(crate) sources: Vec<Arc<KeptSource>>,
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
        self.substitutions.append(&mut other.substitutions);
        self.unresolved.append(&mut other.unresolved);
        self.inclusions.append(&mut other.inclusions);
        self.merges.append(&mut other.merges);
        self.sources.append(&mut other.sources);
        other.files.into_iter().for_each(|file| self.add_file(file));
    }

    pub(super) fn add_file(&mut self, file: PathBuf) {
        if !self.files.contains(&file) {
            self.files.push(file);
        }
    }

    pub(super) fn add_unresolved(&mut self, value: Span, errors: Vec<Draft>) {
        self.unresolved.entry((value.document, value.start)).or_default().extend(errors);
    }

    pub(crate) fn is_unresolved(&self, value: Span) -> bool {
        self.unresolved.contains_key(&(value.document, value.start))
    }

    /// The errors in the placeholders of the value at `span`. The value is not read after this.
    pub(super) fn take_unresolved(&mut self, span: Span) -> Vec<Draft> {
        self.unresolved.remove(&(span.document, span.start)).unwrap_or_default()
    }

    /// The errors in the placeholders of all values that have not been discarded.
    pub(crate) fn errors(&self) -> impl Iterator<Item = Draft> {
        self.unresolved.values().flatten().cloned()
    }

    /// Notes that nothing within `element` will be read, so that its variables need not be set.
    pub(super) fn discard(&mut self, element: &Element) {
        let mut waiting = Vec::from_iter((!self.unresolved.is_empty()).then_some(element));
        while let Some(element) = waiting.pop() {
            for attribute in element.attributes() {
                self.take_unresolved(attribute.value_span());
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
                self.take_unresolved(text.span());
            }
        }
    }

    /// Adds to each of `drafts` where its part has come from, and the values that it must not reveal.
    pub(crate) fn explain<'d>(&self, drafts: impl Iterator<Item = &'d mut Draft>) {
        let mut drafts = drafts.peekable();
        if drafts.peek().is_none() {
            return;
        }
        let mut by_start: Vec<&Substitution> = self.substitutions.iter().collect();
        by_start.sort_by_key(|it| (it.span.document, it.span.start));
        for draft in drafts {
            let span = draft.span();
            let substitution = if span.document == DocumentId::CURRENT {
                self.substitutions.iter().find(|it| covers(it.span, span))
            } else {
                let place = (span.document, span.start);
                let after =
                    by_start.partition_point(|it| (it.span.document, it.span.start) <= place);
                by_start[..after].last().copied().filter(|it| covers(it.span, span))
            };
            draft.notes.extend(substitution.and_then(Substitution::note));
            draft.notes.extend(self.merge_note(draft.kind, span));
            draft.notes.extend(self.inclusion_notes(span.document));
            // The program's own words may repeat any value.
            let others =
                if draft.kind == Kind::Constructor { &self.substitutions[..] } else { &[] };
            let surroundings = draft.surroundings.get_or_insert_default();
            let limit = surroundings.len() + MOST_SEARCHED;
            for substitution in substitution.into_iter().chain(others) {
                if surroundings.len() >= limit {
                    break;
                }
                surroundings.insert_str(0, &substitution.markup());
            }
        }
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
