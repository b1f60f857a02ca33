//! Which texts a simple type of a schema takes, and which of them are the same value.

use std::borrow::Cow;
use std::collections::HashSet;

use foldhash::fast::RandomState;

use super::atom::{Atom, ValueKey, ValueScope};
use super::builtin::{Builtin, Category};
use super::facets::{Facets, Literal, Measures, WhiteSpace};
use super::simple::{SimpleType, Variety};
use crate::chars;
use crate::diagnostic::Invalid;
use crate::value::xs;

impl SimpleType {
    /// `text` with its white space treated as the type says.
    #[must_use]
    pub fn normalized(&self, text: &str) -> String {
        self.white_space().apply(text).into_owned()
    }

    /// Checks that `text` is a value of the type. No prefix is resolved, so an enumeration of qualified
    /// names is not checked.
    ///
    /// # Errors
    ///
    /// Why the text is no such value.
    pub fn check(&self, text: &str) -> Result<(), Invalid> {
        let prepared = Prepared::new(self, false);
        let checker = Checker { ty: self, prepared: &prepared };
        if checker.accepts(text, &NoScope) { Ok(()) } else { Err(checker.error(text, &NoScope)) }
    }

    /// Whether `text` passes [`check`](Self::check).
    #[must_use]
    pub fn accepts(&self, text: &str) -> bool {
        let prepared = Prepared::new(self, false);
        Checker { ty: self, prepared: &prepared }.accepts(text, &NoScope)
    }

    /// Whether the normalized `text` has the form of a value, with the type's own facets left aside.
    #[cfg(feature = "schema")]
    pub(crate) fn has_form(&self, text: &str) -> bool {
        let accepts = |ty: &super::SimpleRef, text| ty.checker().accepts(text, &NoScope);
        match &self.variety {
            Variety::Atomic(builtin) => builtin.read(text, &NoScope).is_some(),
            Variety::List(item) => text.split_ascii_whitespace().all(|it| accepts(item, it)),
            Variety::Union(members) => members.iter().any(|member| accepts(member, text)),
        }
    }

    /// Whether its limits exclude each other.
    #[cfg(feature = "schema")]
    pub(crate) fn has_empty_range(&self) -> bool {
        let facets = &self.facets;
        if let Some(Category::Integer(least, greatest)) = self.category() {
            // A type may be left with no value, as long as the limits themselves do not cross.
            let limits = super::Facets { digits: None, ..facets.clone() };
            let (min, max) = limits.integer_range(least, greatest);
            let has_inclusive = facets.min_inclusive.is_some() || facets.max_inclusive.is_some();
            let gap = if has_inclusive { 0 } else { 2 };
            return min.zip(max).is_some_and(|(min, max)| min > max.saturating_add(gap));
        }
        let limit = |one: &Option<String>, other: &Option<String>| {
            Limit::new(self.builtin()?, one.as_ref().or(other.as_ref())?)
        };
        let min = limit(&facets.min_inclusive, &facets.min_exclusive);
        let max = limit(&facets.max_inclusive, &facets.max_exclusive);
        min.zip(max)
            .and_then(|(min, max)| min.atom().compare(&max.atom()))
            .is_some_and(std::cmp::Ordering::is_gt)
    }
}

/// The scope of a text that is in no document.
struct NoScope;

impl ValueScope for NoScope {
    fn namespace(&self, _: &str) -> Option<&str> {
        Some("")
    }

    fn resolves_names(&self) -> bool {
        false
    }
}

/// The scope of a value that a schema gives.
impl ValueScope for Literal {
    fn namespace(&self, _: &str) -> Option<&str> {
        Some(self.name.as_ref().map_or("", |name| &name.namespace))
    }
}

/// The value of a facet such as `minInclusive`.
enum Limit {
    Decimal { is_negative: bool, whole: Box<str>, fraction: Box<str> },
    Other(Atom<'static>),
}

impl Limit {
    fn new(builtin: Builtin, text: &str) -> Option<Self> {
        Some(match builtin.category() {
            // An exclusive limit may lie just outside the type.
            Category::Integer(..) | Category::Decimal => {
                let xs::Numeral { is_negative, whole, fraction, .. } = xs::Numeral::read(text)?;
                Self::Decimal { is_negative, whole: whole.into(), fraction: fraction.into() }
            }
            Category::Calendar => Self::Other(builtin.read_calendar(text).ok()?),
            _ if builtin == Builtin::Float => Self::Other(Atom::Float(text.parse().ok()?)),
            _ => Self::Other(Atom::Double(text.parse().ok()?)),
        })
    }

    #[inline]
    fn atom(&self) -> Atom<'_> {
        match self {
            Self::Decimal { is_negative, whole, fraction } => {
                let is_negative = *is_negative;
                Atom::Decimal(xs::Numeral { is_negative, whole, fraction, has_point: false })
            }
            Self::Other(atom) => *atom,
        }
    }
}

/// What is worked out once for a type, so that checking a text parses nothing else.
pub(super) struct Prepared {
    white_space: WhiteSpace,
    takes_any_text: bool,
    has_facets: bool,
    has_names: bool,
    has_ids: bool,
    needs_items: bool,
    /// The least inclusive and exclusive one, and then the greatest.
    limits: Option<Box<[Option<Limit>; 4]>>,
    /// The keys of the enumeration.
    values: HashSet<Box<[u8]>, RandomState>,
}

impl Prepared {
    /// A list that `needs_items` may not be empty.
    pub(super) fn new(ty: &SimpleType, needs_items: bool) -> Self {
        let facets = &ty.facets;
        let Facets { min_inclusive, min_exclusive, max_inclusive, max_exclusive, .. } = facets;
        let limits = [min_inclusive, min_exclusive, max_inclusive, max_exclusive];
        let has_limits = limits.iter().any(|limit| limit.is_some());
        let counts = [facets.min_length, facets.max_length, facets.digits, facets.fraction_digits];
        let has_facets = has_limits
            || counts.iter().any(Option::is_some)
            || !facets.values.is_empty()
            || !facets.patterns.is_empty();
        let is_string = matches!(
            ty.builtin(),
            Some(
                Builtin::AnySimpleType | Builtin::Str | Builtin::NormalizedString | Builtin::Token
            )
        );
        // In any other type, white space within the text is an error or means nothing.
        let keeps_inner_space =
            is_string || ty.builtin() == Some(Builtin::AnyUri) || !facets.patterns.is_empty();
        let limit = |text: &Option<String>| Limit::new(ty.builtin()?, text.as_ref()?);
        let mut prepared = Self {
            white_space: if keeps_inner_space { ty.white_space() } else { WhiteSpace::Trim },
            takes_any_text: is_string && !has_facets,
            has_facets,
            has_names: ty.has_names(),
            has_ids: match &ty.variety {
                Variety::Atomic(builtin) => matches!(builtin, Builtin::Id | Builtin::IdRef),
                Variety::List(item) => item.checker().prepared.has_ids,
                Variety::Union(members) => members.iter().any(|it| it.checker().prepared.has_ids),
            },
            needs_items,
            limits: has_limits.then(|| Box::new(limits.map(limit))),
            values: HashSet::default(),
        };
        let checker = Checker { ty, prepared: &prepared };
        let keys = facets.values.iter().map(|value| checker.key(&value.text, value)[..].into());
        prepared.values = keys.collect();
        prepared
    }
}

/// A simple type that is ready to check texts. They are given as the document has them.
#[derive(Clone, Copy)]
pub(crate) struct Checker<'a> {
    pub(crate) ty: &'a SimpleType,
    pub(super) prepared: &'a Prepared,
}

impl<'a> Checker<'a> {
    /// Whether a value may hold an `xs:ID` or an `xs:IDREF`.
    #[cfg(feature = "schema")]
    #[inline]
    pub(crate) fn has_ids(self) -> bool {
        self.prepared.has_ids
    }

    #[inline]
    pub(crate) fn takes_any_text(self) -> bool {
        self.prepared.takes_any_text
    }

    #[inline]
    pub(crate) fn accepts(self, text: &str, scope: &dyn ValueScope) -> bool {
        self.takes_any_text() || self.accepts_restricted(text, scope)
    }

    fn accepts_restricted(self, text: &str, scope: &dyn ValueScope) -> bool {
        self.measure(text, scope).is_some_and(|(measures, text)| {
            !self.prepared.has_facets || measures.hold(&self.ty.facets, &text)
        })
    }

    /// The measures and the normalized text of a value, if `text` has the form of one.
    #[inline(always)]
    fn measure<'t>(
        self,
        text: &'t str,
        scope: &dyn ValueScope,
    ) -> Option<(Measures, Cow<'t, str>)> {
        let Self { ty, prepared } = self;
        let mut measures = Measures::NONE;
        let normalized = match &ty.variety {
            Variety::Atomic(builtin) => {
                let normalized = prepared.white_space.apply(text);
                let atom = builtin.read(&normalized, scope)?;
                if prepared.has_facets {
                    self.measure_atom(&atom, &mut measures);
                }
                normalized
            }
            Variety::List(item) => {
                let item = item.checker();
                let mut items = text.split_ascii_whitespace();
                let count =
                    items.try_fold(0, |count, it| item.accepts(it, scope).then_some(count + 1));
                measures.length = Some(count.filter(|&count| count > 0 || !prepared.needs_items)?);
                prepared.white_space.apply(text)
            }
            Variety::Union(_) => {
                let member = self.member_for(text, scope)?;
                if ty.facets.patterns.is_empty() {
                    Cow::Borrowed(text)
                } else {
                    member.ty.white_space().apply(text)
                }
            }
        };
        if !prepared.values.is_empty() && !measures.is_listed {
            measures.is_listed = (prepared.has_names && !scope.resolves_names())
                || (ty.builtin().is_none() && prepared.values.contains(&self.key(text, scope)[..]));
        }
        Some((measures, normalized))
    }

    #[inline]
    fn measure_atom(self, atom: &Atom<'_>, measures: &mut Measures) {
        let Self { ty, prepared } = self;
        if let Some(limits) = &prepared.limits {
            let compare = |index: usize| atom.compare(&limits[index].as_ref()?.atom());
            measures.min_inclusive = compare(0);
            measures.min_exclusive = compare(1);
            measures.max_inclusive = compare(2);
            measures.max_exclusive = compare(3);
        }
        if ty.facets.min_length.is_some() || ty.facets.max_length.is_some() {
            measures.length = atom.length();
        }
        measures.is_listed = match atom {
            _ if prepared.values.is_empty() => false,
            Atom::Str(text) => prepared.values.contains(text.as_bytes()),
            _ => {
                let mut key = ValueKey::new();
                atom.write_key(&mut key);
                prepared.values.contains(&key[..])
            }
        };
    }

    /// The first member of a union that takes `text`.
    fn member_for(self, text: &str, scope: &dyn ValueScope) -> Option<Checker<'a>> {
        let Variety::Union(members) = &self.ty.variety else { return None };
        members.iter().map(|member| member.checker()).find(|member| member.accepts(text, scope))
    }

    /// Why it does not accept `text`.
    #[cold]
    pub(crate) fn error(self, text: &str, scope: &dyn ValueScope) -> Invalid {
        if let Some((measures, text)) = self.measure(text, scope)
            && let Err(error) = measures.check(&self.ty.facets, &text)
        {
            return error;
        }
        match &self.ty.variety {
            Variety::Atomic(builtin) => builtin.error(&self.prepared.white_space.apply(text)),
            Variety::List(item) => {
                let item = item.checker();
                match text.split_ascii_whitespace().find(|it| !item.accepts(it, scope)) {
                    Some(invalid) => item.error(invalid, scope),
                    None => Invalid::new("expected at least one item").with_label("empty"),
                }
            }
            Variety::Union(members) => {
                let errors = members.iter().map(|member| member.checker().error(text, scope));
                crate::value::facet::none_of(&errors.collect::<Vec<_>>())
            }
        }
    }

    /// Shows each atomic value in a `text` that it accepts to `visit`, with its type and its part of `text`.
    pub(crate) fn for_each_atom(
        self,
        text: &str,
        scope: &dyn ValueScope,
        visit: &mut dyn FnMut(Builtin, &str, &Atom<'_>),
    ) {
        match &self.ty.variety {
            Variety::Atomic(builtin) => {
                if let Some(atom) = builtin.read(&self.prepared.white_space.apply(text), scope) {
                    visit(*builtin, chars::trim(text), &atom);
                }
            }
            Variety::List(item) => {
                for part in text.split_ascii_whitespace() {
                    item.checker().for_each_atom(part, scope, visit);
                }
            }
            Variety::Union(_) => {
                if let Some(member) = self.member_for(text, scope) {
                    member.for_each_atom(text, scope, visit);
                }
            }
        }
    }

    /// The key of the value in a `text` that it accepts.
    pub(crate) fn key(self, text: &str, scope: &dyn ValueScope) -> ValueKey {
        let mut key = ValueKey::new();
        self.for_each_atom(text, scope, &mut |_, _, atom| {
            if !key.is_empty() {
                key.push(0);
            }
            atom.write_key(&mut key);
        });
        key
    }
}
