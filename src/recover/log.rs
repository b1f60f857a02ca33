//! What has gone wrong so far in one load.

use std::collections::{BTreeMap, HashSet};
use std::hash::BuildHasher;

use super::error::BindError;
use super::namespaces::Provenance;
use super::syntax;
use crate::binder::Binder;
use crate::diagnostic::{Draft, Kind, Sink};
use crate::model::borrowed::Shape;
use crate::model::{Policy, TypeInfo, element_names_of};
use crate::parse::{FoundName, PullParser, RawSpan};

/// This many skipped elements of one parent are remembered, in case one is a misspelling.
const REMEMBERED: usize = 32;

pub(crate) struct Log {
    pub(crate) sink: Sink,
    /// Grows with each error, even one whose report waits for the end of its element.
    pub(crate) error_count: usize,
    /// How many reports wait like that.
    pub(super) undecided: usize,
    /// Whether an error has left part of the document unread, and ids with it.
    pub(crate) has_unread_parts: bool,
    /// Whether a layer is checked alone, so that another one may give what is missing.
    pub(crate) ignores_missing: bool,
    /// For each level: an element, and the unknown children that it has passed over.
    skipped: Vec<(RawSpan, Vec<Skipped>)>,
    /// Whether what a type declares as an unknown part is only a warning.
    allows_unknown: bool,
    /// None unless the binder reports what is skipped.
    pub(crate) skips: Option<Box<Skips>>,
    /// For each wrong `xmlns`, and whether it gives a warning: the index of that report, until it
    /// says that it stands for more. An empty map would take time to drop.
    wrong_xmlns: Option<BTreeMap<(usize, bool), Option<usize>>>,
}

#[derive(Clone, Copy)]
pub(super) struct Skipped {
    pub(super) at: RawSpan,
    /// How many children were read before it.
    pub(super) turn: usize,
    pub(super) provenance: Option<Provenance>,
}

impl Log {
    #[inline(always)]
    pub(crate) fn new(binder: &Binder, skips: Option<Box<Skips>>) -> Self {
        Self {
            sink: binder.sink(),
            allows_unknown: binder.allow_unknown,
            error_count: 0,
            undecided: 0,
            has_unread_parts: false,
            ignores_missing: false,
            skipped: Vec::new(),
            skips,
            wrong_xmlns: None,
        }
    }

    #[cold]
    pub(crate) fn report(&mut self, parser: &mut PullParser<'_>, error: BindError) {
        let policy = match error {
            BindError::AttributeOfNil(_, declared) => self.policy(declared),
            _ => Policy::Error,
        };
        for draft in error.into_drafts(parser) {
            self.push(parser, draft, policy);
        }
    }

    /// Adds `draft` as `policy` says. One that is a warning stays so.
    pub(super) fn push(&mut self, parser: &mut PullParser<'_>, draft: Draft, policy: Policy) {
        let is_missing = matches!(draft.kind, Kind::MissingElement | Kind::MissingAttribute);
        let mut draft = match policy {
            _ if is_missing && self.ignores_missing => return,
            Policy::Error => draft,
            Policy::Warn => draft.warning(),
            Policy::Skip => return,
        };
        draft.proposal.take_if(|_| parser.is_in_migration());
        draft.surroundings = parser.recorded_surroundings();
        self.error_count += usize::from(!draft.is_warning);
        self.add_defects(parser);
        if !self.repeats_wrong_xmlns(&draft) {
            self.sink.push(draft);
        }
        self.halt_at_limit(parser);
    }

    /// Adds an error that a validator has found.
    #[cfg(feature = "schema")]
    pub(crate) fn push_error(&mut self, parser: &mut PullParser<'_>, draft: Draft) {
        self.push(parser, draft, Policy::Error);
    }

    /// Takes the drafts out, before their text is forgotten. The errors still count towards the limit.
    #[cfg(feature = "schema")]
    pub(crate) fn take_drafts(&mut self) -> Sink {
        self.undecided += self.sink.errors.len();
        self.wrong_xmlns.iter_mut().flatten().for_each(|(_, first)| *first = None);
        let empty = Sink::new(self.sink.limit(), self.sink.denies_warnings());
        std::mem::replace(&mut self.sink, empty)
    }

    /// Whether `draft` has the cause of an earlier report, which then stands for both.
    fn repeats_wrong_xmlns(&mut self, draft: &Draft) -> bool {
        let Some(cause) = draft.wrong_xmlns else { return false };
        let is_warning = draft.is_warning && !self.sink.denies_warnings();
        let reports = if is_warning { &mut self.sink.warnings } else { &mut self.sink.errors };
        let known = self.wrong_xmlns.get_or_insert_default();
        let Some(first) = known.get_mut(&(cause, is_warning)) else {
            known.insert((cause, is_warning), Some(reports.len()));
            return false;
        };
        if let Some(first) = first.take().and_then(|index| reports.get_mut(index)) {
            first.help.push("the same `xmlns` puts later names in the wrong namespace too".into());
        }
        true
    }

    /// Whether `name` is the first of its kind that `shape` skips, and that is to be reported.
    pub(super) fn is_first_skip(
        &mut self,
        shape: &Shape,
        name: FoundName<'_>,
        owner: Option<&str>,
    ) -> bool {
        self.skips.as_mut().is_some_and(|skips| skips.is_first(shape, name, owner))
    }

    /// Adds the defects that the parser has read past.
    #[inline]
    pub(crate) fn add_defects(&mut self, parser: &mut PullParser<'_>) {
        if parser.has_defects() {
            let defects = parser.take_defects();
            let is_heard = self.sink.wants_warnings();
            self.sink.extend(defects.iter().filter(|_| is_heard).map(syntax::tolerated));
        }
    }

    pub(super) fn halt_at_limit(&self, parser: &mut PullParser<'_>) {
        if self.sink.overflows_with(self.undecided) {
            parser.halt();
        }
    }

    /// The policy in force for an unknown part, where a type has `declared` one.
    pub(crate) fn policy(&self, declared: Policy) -> Policy {
        if declared == Policy::Error && self.allows_unknown { Policy::Warn } else { declared }
    }

    /// Whether a report under `policy` would reach anyone.
    #[inline]
    pub(crate) fn is_heard(&self, policy: Policy) -> bool {
        self.policy(policy) == Policy::Error
            || ((policy != Policy::Skip || self.skips.is_some()) && self.sink.wants_warnings())
    }

    pub(super) fn is_error(&self, policy: Policy) -> bool {
        policy == Policy::Error || (policy == Policy::Warn && self.sink.denies_warnings())
    }

    /// Remembers the element of the start tag, which its parent at `level` passes over.
    #[inline]
    pub(crate) fn note_skipped(
        &mut self,
        parser: &PullParser<'_>,
        shape: &Shape,
        level: usize,
        turn: usize,
    ) {
        if !shape.needs_children {
            return;
        }
        self.skipped.resize_with(self.skipped.len().max(level + 1), Default::default);
        let (known, children) = &mut self.skipped[level];
        let parent = parser.nesting().place_at(level);
        if *known != parent {
            *known = parent;
            children.clear();
        }
        children.truncate(REMEMBERED);
        let provenance = Provenance::of(parser.name());
        children.push(Skipped { at: parser.event().name.at, turn, provenance });
    }

    pub(super) fn skipped_in(&self, parser: &PullParser<'_>, level: usize) -> &[Skipped] {
        let own =
            self.skipped.get(level).filter(|(known, _)| *known == parser.nesting().place_at(level));
        own.map_or(&[], |(_, children)| children)
    }

    /// Adds the error that has stopped the parser. A load that gave no value always has an error.
    pub(crate) fn finish(
        &mut self,
        parser: &PullParser<'_>,
        root: &'static TypeInfo,
        has_value: bool,
    ) {
        let declares = |name: &str| element_names_of(root).contains(name);
        self.sink.errors.extend(parser.error().map(|it| syntax::draft_knowing(it, &declares)));
        if !has_value && self.sink.errors.is_empty() {
            self.sink.errors = BindError::NoValue.into_drafts(parser);
        }
    }
}

/// A stream may have no end of names. Past so many, no more are reported.
const MOST_SKIPS: usize = 100_000;

/// What `report_skipped` has warned of: a hash for each name in each type.
#[derive(Clone, Default)]
pub(crate) struct Skips(HashSet<u64>);

impl Skips {
    #[cfg(feature = "rayon")]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Takes note of `name` in `shape`. An attribute has the element that is its `owner`.
    pub(crate) fn is_first(
        &mut self,
        shape: &Shape,
        name: FoundName<'_>,
        owner: Option<&str>,
    ) -> bool {
        // The elements of all values have one shape, so only their names tell them apart.
        let owner = owner.map(|owner| if shape.has_attributes { "" } else { owner });
        let key = (std::ptr::from_ref(shape), owner, uri_end(name.uri()), name.local());
        let hash = self.0.hasher().hash_one(key);
        self.0.len() < MOST_SKIPS && self.0.insert(hash)
    }
}

/// The end of a URI, which keeps the work for each name small.
fn uri_end(uri: &str) -> &[u8] {
    &uri.as_bytes()[uri.len().saturating_sub(256)..]
}

/// The warning for a name that is skipped. `unknown` is its report under another policy.
pub(super) fn skip_warning(mut unknown: Draft) -> Draft {
    unknown.message.insert_str(0, "skipped: ");
    unknown.caused_by(None).uncertain().warning()
}
