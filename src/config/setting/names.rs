//! Finds the declared attribute or child that a name in the path of a setting means.

use crate::chars::{self, XML, XSI};
use crate::description::{
    Attribute, ComplexType, Description, NamePattern, Namespace, Particle, Selector, Term,
};
use crate::tree::Element;

/// What the description says of an element on the path.
#[derive(Clone, Copy)]
pub(super) enum Record<'d> {
    Declared(&'d ComplexType),
    /// It is a choice, and the attribute that picks its variant is asked for.
    Choice(&'d Selector),
    /// It holds a text alone.
    Value,
    /// It may hold anything.
    Free,
}

impl<'d> Record<'d> {
    pub(super) fn declared(self) -> Option<&'d ComplexType> {
        if let Self::Declared(complex) = self { Some(complex) } else { None }
    }

    pub(super) fn particle(self) -> Option<&'d Particle> {
        self.declared()?.content.particle()
    }

    fn attributes(self) -> &'d [Attribute] {
        match self {
            Self::Declared(complex) => &complex.attributes.uses,
            Self::Choice(selector) => std::slice::from_ref(&selector.attribute),
            Self::Value | Self::Free => &[],
        }
    }

    /// The attribute that is called `name`, and its expanded name.
    pub(super) fn attribute(self, name: PathName<'_>) -> Option<(&'d Attribute, String)> {
        name.among(self.attributes().iter().map(|it| (it, &it.spellings[..])), "")
    }

    /// The particle of the child of `parent` that is called `name`, and its expanded name.
    pub(super) fn child(
        self,
        description: &'d Description,
        name: PathName<'_>,
        parent: &Element,
    ) -> Option<(&'d Particle, String)> {
        let named = |leaf: &'d Particle| match leaf.term {
            Term::Element(id) => Some((leaf, &description[id].spellings[..])),
            _ => None,
        };
        name.among(self.particle()?.leaves().into_iter().filter_map(named), parent.name.uri())
    }

    /// The names of its attributes and children, each with its step in a path.
    pub(super) fn parts(self, description: &'d Description) -> Vec<(&'d str, String)> {
        let mut parts = Vec::new();
        for attribute in self.attributes() {
            parts.push((attribute.name.local.as_str(), format!("@{}", attribute.name.local)));
        }
        for leaf in self.particle().map(Particle::leaves).unwrap_or_default() {
            if let Term::Element(id) = leaf.term {
                let name = &description[id].name.local;
                parts.push((name.as_str(), name.clone()));
            }
        }
        parts
    }
}

/// A name in a path.
#[derive(Clone, Copy)]
pub(super) struct PathName<'a> {
    /// The namespace that it asks for. Without one, it takes any.
    uri: Option<&'a str>,
    pub(super) local: &'a str,
}

impl<'a> PathName<'a> {
    /// The name that is `written` at `element`, unless its prefix is unknown.
    pub(super) fn new(
        written: &'a str,
        description: &'a Description,
        element: &'a Element,
    ) -> Option<Self> {
        let (uri, qualified) = chars::split_namespace(written);
        let (prefix, local) = chars::split_prefix(qualified);
        let declared = || description.prefixes.iter().find(|it| it.0 == prefix).map(|it| &*it.1);
        let uri = match prefix {
            _ if !uri.is_empty() => Some(uri),
            "" => None,
            "xml" => Some(XML),
            "xsi" => Some(XSI),
            _ => Some(declared().or_else(|| element.resolve_prefix(prefix))?),
        };
        Some(Self { uri, local })
    }

    /// The name for a part that is not declared, which is in `home` unless it asks for a namespace.
    pub(super) fn expanded(self, home: &str) -> String {
        format!("{{{}}}{}", self.uri.unwrap_or(home), self.local)
    }

    /// Whether it is in the namespace `xml` or `xsi`, whose attributes any element may have.
    pub(super) fn is_standard(self) -> bool {
        matches!(self.uri, Some(XML | XSI))
    }

    /// The one of `candidates` that has this name, with its expanded name. One in `home` comes first.
    fn among<'s, T>(
        self,
        candidates: impl Iterator<Item = (T, &'s [NamePattern])>,
        home: &str,
    ) -> Option<(T, String)>
    where
        T: Copy,
    {
        let mut found = Vec::new();
        for (candidate, spellings) in candidates {
            for spelling in spellings.iter().filter(|it| it.local == self.local) {
                let namespace = match &spelling.namespace {
                    Namespace::Uri(own) => own,
                    Namespace::Any => self.uri.unwrap_or(home),
                    Namespace::Inherited => home,
                };
                if self.uri.is_none_or(|uri| uri == namespace) {
                    found.push((candidate, namespace));
                }
            }
        }
        let (candidate, namespace) = found.iter().find(|it| it.1 == home).or(found.first())?;
        Some((*candidate, self.expanded(namespace)))
    }
}
