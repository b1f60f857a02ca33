//! XML names.

use proc_macro2::Span;
use syn::LitStr;

pub const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

#[derive(Clone, PartialEq, Eq)]
pub enum Namespaces {
    Any,
    /// Any but that of `xml:`, as quick-xml matches attributes.
    NotXml,
    /// That of the parent element.
    Inherited,
    /// The empty URI stands for no namespace.
    OneOf(Vec<String>),
}

impl Namespaces {
    /// Whether an attribute in these is written without a prefix, and mostly read without one.
    pub fn is_plain(&self) -> bool {
        *self == Self::default() || *self == Self::NotXml
    }
}

impl Default for Namespaces {
    fn default() -> Self {
        Self::OneOf(vec![String::new()])
    }
}

#[derive(Clone)]
pub struct Name {
    pub prefix: String,
    pub local: String,
    pub namespaces: Namespaces,
    pub span: Span,
}

/// The names of a parameter or a variant.
#[derive(Clone)]
pub struct Naming {
    pub names: Vec<Name>,
    /// Whether they are written out, as with `as`. If not, a name of the type's own comes first.
    pub is_explicit: bool,
}

impl Name {
    /// A value rather than a name, which may be any text.
    pub fn value(written: &LitStr) -> Self {
        Self {
            prefix: String::new(),
            local: written.value(),
            namespaces: Namespaces::Any,
            span: written.span(),
        }
    }

    /// Whether a name in a document could be both. The library judges clashes; this serves what
    /// it has no description of: which parameters share a wrapper, and the values of an `enum`.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.local == other.local
            && match (&self.namespaces, &other.namespaces) {
                (Namespaces::OneOf(ours), Namespaces::OneOf(theirs)) => {
                    ours.iter().any(|uri| theirs.contains(uri))
                }
                _ => true,
            }
    }

    /// With its prefix.
    pub fn written(&self) -> String {
        let Self { prefix, local, .. } = self;
        if prefix.is_empty() { local.clone() } else { format!("{prefix}:{local}") }
    }

    pub fn is_xsi_type(&self) -> bool {
        self.is_xsi("type")
    }

    pub fn is_xsi(&self, local: &str) -> bool {
        self.local == local && self.namespaces == Namespaces::OneOf(vec![XSI.to_owned()])
    }
}
