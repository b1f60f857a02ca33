//! The `key`, `keyref` and `unique` constraints of a schema.

use super::name::Name;

/// Says that some elements within the one that declares it differ in their values, or refer to others.
#[derive(Debug, Clone)]
pub struct IdentityConstraint {
    /// Its name, which no other constraint has.
    pub name: Name,
    /// What it asks for.
    pub kind: IdentityKind,
    /// The elements that it is about, from the one that declares it.
    pub selector: XPath,
    /// The parts of their values, from each of those elements.
    pub fields: Vec<XPath>,
}

/// What an [`IdentityConstraint`] asks for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum IdentityKind {
    /// The elements that have all fields differ in one of them.
    Unique,
    /// All elements have all fields, and differ in one of them.
    Key,
    /// The fields equal those of an element of the constraint with this name.
    KeyRef(Name),
}

/// An expression in the part of XPath that XML Schema allows.
#[derive(Debug, Clone)]
pub struct XPath {
    /// As it is written.
    pub text: String,
    /// Its alternatives.
    pub paths: Vec<LocationPath>,
}

/// One alternative of an [`XPath`].
#[derive(Debug, Clone, Default)]
pub struct LocationPath {
    /// Whether it begins with `.//`.
    pub is_at_any_depth: bool,
    /// Its steps from an element to a child.
    pub steps: Vec<NameTest>,
    /// The attribute that it ends in.
    pub attribute: Option<NameTest>,
}

/// The names that a step of a [`LocationPath`] takes.
#[derive(Debug, Clone)]
pub struct NameTest {
    /// The URI, which is empty for no namespace. It is `None` for any.
    pub namespace: Option<String>,
    /// The name without a prefix. It is `None` for any.
    pub local: Option<String>,
}

impl NameTest {
    /// Whether it takes `local` in `namespace`.
    #[must_use]
    pub fn matches(&self, namespace: &str, local: &str) -> bool {
        self.local.as_ref().is_none_or(|own| own == local)
            && self.namespace.as_ref().is_none_or(|own| own == namespace)
    }
}
