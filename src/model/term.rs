//! Names, and what a parameter accepts.

use crate::diagnostic::wording::tag;
use crate::key::Key;

#[derive(Debug, Clone, Copy)]
pub enum Namespaces {
    None,
    Any,
    /// That of the parent element; any for the root.
    Inherited,
    /// The empty URI stands for no namespace. Writing uses the first.
    OneOf(&'static [&'static str]),
}

#[derive(Debug, Clone, Copy)]
pub struct Name {
    pub(crate) key: Key,
    pub(crate) local: &'static str,
    pub(crate) namespaces: Namespaces,
    /// The prefix in the declaration, for messages and for writing.
    pub(crate) prefix: &'static str,
}

impl Name {
    #[must_use]
    pub const fn new(prefix: &'static str, local: &'static str, namespaces: Namespaces) -> Self {
        Self { key: Key::of(local.as_bytes()), local, namespaces, prefix }
    }

    #[inline]
    pub(crate) fn is_in(&self, uri: &str) -> bool {
        match self.namespaces {
            Namespaces::None => uri.is_empty(),
            Namespaces::Any | Namespaces::Inherited => true,
            Namespaces::OneOf(uris) => uris.contains(&uri),
        }
    }

    /// Like [`is_in`](Self::is_in), for an element of which it is known whether it `is_like_parent`.
    #[inline]
    pub(crate) fn fits(&self, uri: &str, is_like_parent: impl FnOnce() -> bool) -> bool {
        if matches!(self.namespaces, Namespaces::Inherited) {
            is_like_parent()
        } else {
            self.is_in(uri)
        }
    }

    pub(crate) fn is(&self, uri: &str, local: &str) -> bool {
        self.local == local && self.is_in(uri)
    }

    /// The namespace to write it in, unless any will do.
    #[inline]
    pub(crate) fn uri(&self) -> Option<&'static str> {
        match self.namespaces {
            Namespaces::None => Some(""),
            Namespaces::Any | Namespaces::Inherited => None,
            Namespaces::OneOf(uris) => uris.first().copied(),
        }
    }

    pub(crate) fn written(&self) -> String {
        if self.prefix.is_empty() {
            self.local.to_owned()
        } else {
            format!("{}:{}", self.prefix, self.local)
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Term {
    /// Of a type only: the parameter that uses it gives the name.
    Unnamed,
    /// A name and its aliases.
    Named(&'static [Name]),
    /// Any element that no named parameter of the parent takes.
    Wildcard,
    Text {
        keeps_blank: bool,
    },
    Choice(&'static [Term]),
    Group(&'static super::Shape),
}

/// What the document has, to be matched with a [`Term`].
#[derive(Debug, Clone, Copy)]
pub(crate) enum Subject<'a> {
    /// `is_stranger` says that the parent declares this name nowhere, and `is_like_parent` that
    /// the two share their namespace.
    Element {
        key: Key,
        local: &'a str,
        uri: &'a str,
        is_like_parent: bool,
        is_stranger: bool,
    },
    Text {
        is_blank: bool,
    },
}

impl<'a> Subject<'a> {
    pub(crate) fn element(uri: &'a str, local: &'a str) -> Self {
        Self::Element {
            key: Key::of(local.as_bytes()),
            local,
            uri,
            is_like_parent: true,
            is_stranger: false,
        }
    }

    pub(crate) fn stranger(mut self) -> Self {
        if let Self::Element { is_stranger, .. } = &mut self {
            *is_stranger = true;
        }
        self
    }
}

impl Term {
    /// This term, or `names` if it has no name of its own.
    #[must_use]
    pub const fn or(self, names: &'static [Name]) -> Self {
        if matches!(self, Self::Unnamed) { Self::Named(names) } else { self }
    }

    /// For a variant that is chosen by an attribute: the values `names`, unless it takes anything.
    #[must_use]
    pub const fn selected_by(self, names: &'static [Name]) -> Self {
        if matches!(self, Self::Wildcard) { self } else { Self::Named(names) }
    }

    /// Its one name, or else a name that nothing has.
    pub(super) const fn only_name(self) -> Name {
        if let Self::Named([name]) = self { *name } else { Name::new("", "", Namespaces::None) }
    }

    /// The terms of a choice.
    #[must_use]
    pub const fn variants(self) -> &'static [Self] {
        if let Self::Choice(terms) = self { terms } else { &[] }
    }

    /// Whether `subject` is one of its names, or for a group one of its children's names.
    pub(crate) fn accepts(&self, subject: &Subject<'_>) -> bool {
        match (self, *subject) {
            (Self::Named(names), Subject::Element { key, local, uri, is_like_parent, .. }) => {
                names.iter().any(|name| {
                    name.key == key
                        && (!key.is_full() || name.local == local)
                        && name.fits(uri, || is_like_parent)
                })
            }
            (Self::Wildcard, Subject::Element { is_stranger, .. }) => is_stranger,
            (Self::Text { keeps_blank }, Subject::Text { is_blank }) => *keeps_blank || !is_blank,
            (Self::Choice(terms), _) => terms.iter().any(|term| term.accepts(subject)),
            (Self::Group(shape), _) => shape.accepts(subject),
            _ => false,
        }
    }

    /// Whether an element with no parent may be of a type with this term.
    pub(crate) fn accepts_alone(&self, subject: &Subject<'_>) -> bool {
        matches!(self, Self::Unnamed | Self::Group(_)) || self.accepts(&subject.stranger())
    }

    /// The first of its names that is `local` in some namespace.
    pub(crate) fn namesake(&self, local: &str) -> Option<&'static Name> {
        match *self {
            Self::Named(names) => names.iter().find(|name| name.local == local),
            Self::Choice(terms) => terms.iter().find_map(|term| term.namesake(local)),
            _ => None,
        }
    }

    /// The variant among `terms` that takes `subject`. A name comes before a wildcard.
    pub(crate) fn variant(terms: &[Self], subject: &Subject<'_>) -> Option<usize> {
        let find = |subject: &Subject<'_>| terms.iter().position(|term| term.accepts(subject));
        find(subject).or_else(|| find(&subject.stranger()))
    }

    /// The named, wildcard and text terms within this one.
    pub(crate) fn leaves(&'static self) -> Vec<&'static Self> {
        match self {
            Self::Choice(terms) => terms.iter().flat_map(Self::leaves).collect(),
            Self::Group(shape) => {
                shape.children.iter().flat_map(|child| child.term.leaves()).collect()
            }
            _ => vec![self],
        }
    }

    pub(crate) fn names(&'static self) -> impl Iterator<Item = &'static Name> {
        self.leaves().into_iter().flat_map(|leaf| match leaf {
            Self::Named(names) => *names,
            _ => &[],
        })
    }

    /// For a leaf: something that it accepts.
    pub(crate) fn example(&self) -> Subject<'static> {
        match self {
            Self::Named([name, ..]) => Subject::element(name.uri().unwrap_or_default(), name.local),
            Self::Text { .. } => Subject::Text { is_blank: false },
            _ => Subject::element("", "").stranger(),
        }
    }

    /// For a leaf: its words in a message.
    pub(crate) fn shown(&self) -> String {
        match self {
            Self::Named([name, ..]) => tag(&name.written()),
            Self::Text { .. } => "text".to_owned(),
            _ => "an element of any other name".to_owned(),
        }
    }

    /// Whether a leaf within it is a wildcard, and whether one is text.
    pub(super) const fn openness(&self) -> (bool, bool) {
        match self {
            Self::Wildcard => (true, false),
            Self::Text { .. } => (false, true),
            Self::Group(shape) => (shape.has_wildcard, shape.is_mixed),
            Self::Choice([first, rest @ ..]) => {
                let (mut open, mut rest) = (first.openness(), rest);
                while let [next, more @ ..] = rest {
                    let (wildcard, text) = next.openness();
                    (open, rest) = ((open.0 || wildcard, open.1 || text), more);
                }
                open
            }
            _ => (false, false),
        }
    }
}

/// How a choice `by` an attribute picks its variant.
#[derive(Debug)]
pub struct Selector {
    pub attribute: &'static [Name],
    /// Whether the values are qualified names, as those of `xsi:type` are.
    pub is_qualified: bool,
    /// For each variant: its values as names, or a wildcard. The empty name stands for no attribute.
    pub values: &'static [Term],
}

impl Selector {
    pub(crate) fn named(&self, uri: &str, local: &str) -> Option<usize> {
        let is_it = |name: &Name| name.local == local && (local.is_empty() || name.is_in(uri));
        self.values
            .iter()
            .position(|term| matches!(term, Term::Named(names) if names.iter().any(is_it)))
    }

    pub(crate) fn catch_all(&self) -> Option<usize> {
        self.values.iter().position(|term| matches!(term, Term::Wildcard))
    }
}
