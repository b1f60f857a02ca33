use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use smol_str::SmolStr;

use super::name::QualifiedName;
use super::spans::SpanPair;
use crate::chars::{self, XSI};
use crate::diagnostic::Span;

/// An attribute of an [`Element`](crate::Element). Namespace declarations are not attributes.
#[derive(Clone)]
pub struct Attribute {
    pub(crate) name: Arc<QualifiedName>,
    pub(crate) value: SmolStr,
    /// Of the name and of the value.
    pub(crate) spans: SpanPair,
}

// Its origin holds the caller's context, which no call on an attribute reaches.
impl UnwindSafe for Attribute {}
impl RefUnwindSafe for Attribute {}

impl Attribute {
    /// The local name.
    #[must_use]
    pub fn name(&self) -> &str {
        self.name.local()
    }

    /// The namespace's URI. Only an attribute with a prefix has one.
    #[must_use]
    pub fn namespace(&self) -> Option<&str> {
        self.name.namespace.as_deref()
    }

    /// The name as `{uri}local`, or as `local` if it has no namespace.
    #[must_use]
    pub fn expanded_name(&self) -> String {
        chars::join_namespace(self.name.uri(), self.name())
    }

    /// The value, with its references decoded.
    #[must_use]
    pub fn value(&self) -> &str {
        &self.value
    }

    /// The place of the name.
    #[must_use]
    pub fn span(&self) -> Span {
        self.spans.get(self.name.document())[0]
    }

    /// The place of the value, inside its quotes.
    #[must_use]
    pub fn value_span(&self) -> Span {
        self.spans.get(self.name.document())[1]
    }

    pub(crate) fn is_type(&self) -> bool {
        self.name.identity() == ("type", XSI)
    }

    /// The prefix in the value, taken as a qualified name.
    pub(crate) fn value_prefix(&self) -> &str {
        chars::split_prefix(chars::trim(&self.value)).0
    }

    /// For an `xsi:type` without a prefix: the default namespace where it stood, if that is known.
    pub(super) fn default_of_type(&self) -> Option<&str> {
        if !self.is_type() || !self.value_prefix().is_empty() {
            return None;
        }
        self.name.scope.get("").or(self.value_span().has_place().then_some(""))
    }
}

impl PartialEq for Attribute {
    fn eq(&self, other: &Self) -> bool {
        self.name.identity() == other.name.identity() && self.value == other.value
    }
}

impl Eq for Attribute {}

impl fmt::Debug for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={:?}", self.expanded_name().escape_debug(), self.value)
    }
}
