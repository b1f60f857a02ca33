use super::Name;
use super::Term;
use crate::chars;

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
    /// The URI and the local name in `value`. There is no URI if `uri_of` does not know its prefix.
    pub(crate) fn resolve<'a>(
        &self,
        value: &'a str,
        uri_of: impl Fn(&str) -> Option<&'a str>,
    ) -> (Option<&'a str>, &'a str) {
        if !self.is_qualified || value.is_empty() {
            return (Some(""), value);
        }
        let (prefix, local) = chars::split_prefix(value);
        (uri_of(prefix), local)
    }

    pub(crate) fn named(&self, uri: &str, local: &str) -> Option<usize> {
        let is_it = |name: &Name| {
            if local.is_empty() { name.local.is_empty() } else { name.is(uri, local) }
        };
        self.values
            .iter()
            .position(|term| matches!(term, Term::Named(names) if names.iter().any(is_it)))
    }

    pub(crate) fn catch_all(&self) -> Option<usize> {
        self.values.iter().position(|term| matches!(term, Term::Wildcard))
    }
}
