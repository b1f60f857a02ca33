//! A copy of the elements around the innermost, for a parser on another thread.

use super::{Nesting, OpenElement};

/// No more bytes of names and declarations are copied, as they are compared again and again.
const MOST_BYTES: usize = 16 << 10;

pub(in crate::parse) struct Parents {
    names: Vec<String>,
    /// The namespace of the innermost of them.
    namespace: Option<u32>,
    /// The prefixes and URIs in scope, in their order.
    declarations: Vec<(String, String)>,
    given: usize,
    tolerates_undeclared: bool,
}

impl Nesting {
    /// The elements around the innermost, unless they are too large to copy.
    pub(in crate::parse) fn parents(&self, window: &str) -> Option<Parents> {
        let names = self.outer_names(window).map(str::len);
        let declarations = self.outer_declarations().map(|(prefix, uri)| prefix.len() + uri.len());
        if names.chain(declarations).sum::<usize>() > MOST_BYTES {
            return None;
        }
        let declarations = self.outer_declarations();
        Some(Parents {
            names: self.outer_names(window).map(str::to_owned).collect(),
            namespace: self.parent().map(|parent| parent.namespace),
            declarations: declarations.map(|(prefix, uri)| (prefix.into(), uri.into())).collect(),
            given: self.given,
            tolerates_undeclared: self.tolerates_undeclared,
        })
    }

    /// Whether the names in the innermost element mean what they would mean in `parents`.
    pub(in crate::parse) fn has_scope_of(&self, parents: &Parents) -> bool {
        let theirs = parents.declarations.iter().map(|(prefix, uri)| (&**prefix, &**uri));
        self.parent().map(|parent| parent.namespace) == parents.namespace
            && self.outer_declarations().eq(theirs)
    }

    pub(in crate::parse) fn has_names_of(&self, parents: &Parents, window: &str) -> bool {
        self.outer_names(window).eq(&parents.names)
    }

    fn outer_names<'a>(&'a self, window: &'a str) -> impl Iterator<Item = &'a str> {
        (0..self.depth - 1).map(|level| self.name_at(level, window))
    }

    fn outer_declarations(&self) -> impl Iterator<Item = (&str, &str)> {
        let innermost = self.innermost().filter(|open| !open.is_plain);
        let count = innermost.map_or(self.namespaces.len(), |open| open.outer_bindings);
        self.namespaces.declarations().take(count)
    }
}

impl Parents {
    pub(in crate::parse) fn depth(&self) -> usize {
        self.names.len()
    }

    /// A nesting in which they are open. None of them may be closed.
    pub(in crate::parse) fn reopened(&self) -> Nesting {
        let parent = OpenElement { namespace: self.namespace.unwrap_or(0), ..Default::default() };
        let mut nesting = Nesting {
            open: vec![parent; self.depth()],
            depth: self.depth(),
            copied_names: self.names.clone(),
            given: self.given,
            tolerates_undeclared: self.tolerates_undeclared,
            ..Nesting::default()
        };
        for (prefix, uri) in &self.declarations {
            nesting.namespaces.declare(prefix, uri);
        }
        nesting
    }
}
