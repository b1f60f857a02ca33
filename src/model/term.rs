//! What a parameter accepts. A term may be a group, whose shape holds terms again.

use super::error::{Clash, DeclarationError};
use super::name::Filter;
use super::name::{Name, shared_name};
use super::options::{Hint, Marker};
use super::shape::Shape;
use crate::name::{ExpandedName, ExpectedAttribute, ResolvedName};

#[derive(Debug, Clone, Copy)]
pub enum Term<'s> {
    /// Of a type only: the parameter that uses it gives the name.
    Unnamed,
    /// A name and its aliases.
    Named(&'s [Name<'s>]),
    /// Any element that no named parameter of the parent takes.
    Wildcard,
    /// Any element in these namespaces, whatever else the parent declares.
    Within(&'s Filter<'s>),
    Text {
        keeps_blank: bool,
    },
    Choice(&'s [Term<'s>]),
    Group(&'s Shape<'s>),
}

/// What the document has, to be matched with a [`Term`].
#[derive(Debug, Clone, Copy)]
pub(crate) enum Token<'a> {
    /// `is_undeclared` says that the parent declares this name nowhere.
    Element {
        name: ResolvedName<'a>,
        is_undeclared: bool,
    },
    Text {
        is_blank: bool,
    },
}

impl<'a> Token<'a> {
    #[inline]
    pub(crate) fn of(name: ResolvedName<'a>) -> Self {
        Self::Element { name, is_undeclared: false }
    }

    pub(crate) fn element(uri: &'a str, local: &'a str) -> Self {
        Self::of(ResolvedName::new(uri, local))
    }

    pub(crate) fn undeclared(mut self) -> Self {
        if let Self::Element { is_undeclared, .. } = &mut self {
            *is_undeclared = true;
        }
        self
    }
}

impl<'s> Term<'s> {
    /// Any element that nothing else takes, or text other than white space.
    pub const ANY_CONTENT: Self = Self::Choice(&[Self::Wildcard, Self::WORDS]);

    /// Text other than white space.
    pub(super) const WORDS: Self = Self::Text { keeps_blank: false };

    /// This term, or `names` if it has no name of its own.
    #[must_use]
    pub const fn or(self, names: &'s [Name<'s>]) -> Self {
        if matches!(self, Self::Unnamed) { Self::Named(names) } else { self }
    }

    /// For a variant that is chosen by an attribute: the values `names`, unless it takes anything.
    #[must_use]
    pub const fn selected_by(self, names: &'s [Name<'s>]) -> Self {
        if matches!(self, Self::Wildcard) { self } else { Self::Named(names) }
    }

    /// Its name, if it has just one.
    pub(super) const fn only_name(self) -> Name<'s> {
        if let Self::Named([name]) = self { *name } else { Name::NOTHING }
    }

    /// What is wrong with it as a plain variant, whose type has the term `held`.
    pub(super) const fn misfit_as_variant(&self, held: &Self) -> Option<DeclarationError> {
        match (self, held) {
            (Self::Group(_), _) => Some(DeclarationError::GroupAsVariant),
            (Self::Named(_), Self::Choice(_)) => Some(DeclarationError::RenamedChoiceVariant),
            (Self::Within(_), held) if !matches!(held, Self::Wildcard) => {
                Some(DeclarationError::NoWildcard)
            }
            _ => None,
        }
    }

    /// The terms of a choice.
    #[must_use]
    pub const fn variants(&self) -> &'s [Self] {
        if let Self::Choice(terms) = self { terms } else { &[] }
    }

    /// Whether `token` is one of its names, or for a group one of its children's names.
    pub(crate) fn accepts(&self, token: &Token<'_>) -> bool {
        match (self, *token) {
            (Self::Named(names), Token::Element { name, .. }) => {
                names.iter().any(|it| it.matches(&name))
            }
            (Self::Wildcard, Token::Element { is_undeclared, .. }) => is_undeclared,
            (Self::Within(filter), Token::Element { name, .. }) => filter.admits(name.uri),
            (Self::Text { keeps_blank }, Token::Text { is_blank }) => *keeps_blank || !is_blank,
            (Self::Choice(terms), _) => terms.iter().any(|term| term.accepts(token)),
            (Self::Group(shape), _) => shape.accepts(token),
            _ => false,
        }
    }

    /// If `found` is one of its names: the length of its local name, and the attributes to expect of it.
    /// `hint` goes with this term.
    pub(crate) fn expects(
        &self,
        hint: &Hint,
        found: &impl ExpandedName,
    ) -> Option<(usize, &'static [ExpectedAttribute])> {
        match self {
            Self::Named(names) => names
                .iter()
                .find(|name| name.matches(found))
                .map(|name| (name.local.len(), hint.attributes)),
            Self::Choice(terms) => {
                terms.iter().zip(hint.variants).find_map(|(term, hint)| term.expects(hint, found))
            }
            _ => None,
        }
    }

    /// A variant of a choice, or the term of a child of a group. Any other term is its own one part.
    pub(super) const fn part(&self, index: usize) -> Option<&Self> {
        match self {
            Self::Choice(terms) if index < terms.len() => Some(&terms[index]),
            Self::Group(shape) if index < shape.children.len() => Some(&shape.children[index].term),
            Self::Named(_) if index == 0 => Some(self),
            _ => None,
        }
    }

    /// How many terms within it could take an element that is called `name`.
    pub(crate) const fn count_of(&self, name: &Name) -> usize {
        if let Self::Named(names) = self {
            return shared_name(names, std::slice::from_ref(name)).is_some() as usize;
        }
        let mut count = 0;
        let mut index = 0;
        while let Some(part) = self.part(index) {
            count = count + part.count_of(name);
            index = index + 1;
        }
        count
    }

    /// Whether an element with no parent may be of a type with this term.
    pub(crate) fn accepts_alone(&self, token: &Token<'_>) -> bool {
        matches!(self, Self::Unnamed | Self::Group(_)) || self.accepts(&token.undeclared())
    }

    /// Whether it is a plain name, and `found` has it. That is quicker to ask than `accepts`.
    #[inline]
    pub(crate) fn is_named(&self, found: &impl ExpandedName) -> bool {
        matches!(self, Self::Named([name, ..]) if name.matches(found))
    }

    /// The first of its names that passes `test`, those of its variants and its group's children included.
    pub(crate) fn find_name(&self, test: &impl Fn(&Name<'s>) -> bool) -> Option<&'s Name<'s>> {
        match *self {
            Self::Named(names) => names.iter().find(|name| test(name)),
            Self::Choice(terms) => terms.iter().find_map(|term| term.find_name(test)),
            Self::Group(shape) => shape.find_child_name(test),
            _ => None,
        }
    }

    /// The variant among `terms` that takes `token`. A name comes before a wildcard.
    pub(crate) fn variant(terms: &[Self], token: &Token<'_>) -> Option<usize> {
        let is_named = |term: &Self| !matches!(term, Self::Within(_)) && term.accepts(token);
        let named = terms.iter().position(is_named);
        named.or_else(|| terms.iter().position(|term| term.accepts(&token.undeclared())))
    }

    /// The named, wildcard and text terms within this one.
    pub(crate) fn leaves(&'s self) -> Vec<&'s Self> {
        match self {
            Self::Choice(terms) => terms.iter().flat_map(Self::leaves).collect(),
            Self::Group(shape) => {
                shape.children.iter().flat_map(|child| child.term.leaves()).collect()
            }
            _ => vec![self],
        }
    }

    pub(crate) fn names(&'s self) -> impl Iterator<Item = &'s Name<'s>> {
        self.leaves().into_iter().flat_map(|leaf| match leaf {
            Self::Named(names) => *names,
            _ => &[],
        })
    }

    /// For a leaf: something that it accepts.
    pub(crate) fn example(&self) -> Token<'s> {
        match self {
            Self::Named([name, ..]) => Token::element(name.uri().unwrap_or_default(), name.local),
            Self::Within(filter) => Token::element(filter.example(), "").undeclared(),
            Self::Text { .. } => Token::Text { is_blank: false },
            _ => Token::element("", "").undeclared(),
        }
    }

    /// Whether `element`, which this term has taken, is a marker. One that a wildcard takes has its
    /// name to say.
    pub(super) fn is_marker(&self, marker: &Marker, element: &Token<'_>) -> bool {
        match (marker, self) {
            (Marker::Yes, _) | (_, Self::Wildcard | Self::Within(_)) => true,
            (Marker::Variants(markers), Self::Choice(terms)) => Self::variant(terms, element)
                .is_some_and(|index| terms[index].is_marker(&markers[index], element)),
            _ => false,
        }
    }

    /// Whether the type that reads `element` tells a nil one from an absent one.
    pub(super) fn keeps_nil(&self, marker: &Marker, element: &Token<'_>) -> bool {
        match (marker, self) {
            (Marker::Nillable, _) | (_, Self::Within(_)) => true,
            (Marker::Variants(markers), Self::Choice(terms)) => Self::variant(terms, element)
                .is_some_and(|index| terms[index].keeps_nil(&markers[index], element)),
            _ => false,
        }
    }

    /// Whether a leaf within it is a wildcard, and whether one is text.
    pub(super) const fn openness(&self) -> (bool, bool) {
        match self {
            Self::Wildcard | Self::Within(_) => (true, false),
            Self::Text { .. } => (false, true),
            Self::Group(shape) => (shape.has_wildcard, shape.is_mixed),
            Self::Choice(terms) => {
                let mut open = (false, false);
                let mut terms = *terms;
                while let [term, rest @ ..] = terms {
                    let (wildcard, text) = term.openness();
                    open = (open.0 || wildcard, open.1 || text);
                    terms = rest;
                }
                open
            }
            _ => (false, false),
        }
    }
}

/// What two terms that are neither choices nor groups both take.
pub(super) const fn leaf_overlap(one: &Term<'static>, other: &Term<'static>) -> Option<Clash> {
    match (one, other) {
        (Term::Named(one), Term::Named(other)) => match shared_name(one, other) {
            Some(name) => Some(Clash::Element(name)),
            None => None,
        },
        (Term::Within(one), Term::Within(other)) if !one.overlaps(other) => None,
        (Term::Wildcard | Term::Within(_), Term::Wildcard | Term::Within(_)) => {
            Some(Clash::AnyElement)
        }
        (Term::Within(filter), Term::Named(names)) | (Term::Named(names), Term::Within(filter)) => {
            match filter.shared_name(names) {
                Some(name) => Some(Clash::Element(name)),
                None => None,
            }
        }
        (Term::Text { .. }, Term::Text { .. }) => Some(Clash::Text),
        _ => None,
    }
}
