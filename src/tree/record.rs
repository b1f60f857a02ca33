//! A tree as events, so that the one machine binds it too.

use super::content::Content;
use super::element::{Element, Node, split_last_tag};
use super::name::QualifiedName;
use crate::diagnostic::Span;
use crate::parse::{GivenName, Recording};
use crate::scope::{Declaration, Scope, prefixed_words};

/// An element whose content is being recorded.
struct RecordingElement<'a> {
    rest: std::slice::Iter<'a, Node>,

    start: Span,
    /// The name in its last tag, and the end of that tag.
    end: (Span, usize),
    in_force: InForce<'a>,
}

/// What the events so far have declared.
#[derive(Clone, Copy)]
struct InForce<'a> {
    scope: &'a Scope,
    default: &'a str,
    /// Whether there may be declarations beside those of `scope`, as around a part of another document.
    has_foreign: bool,
}

impl Element {
    /// The events of this element, each with its place in the document that it stems from. What has none
    /// takes the place of the nearest element around it that has, or else `fallback`.
    /// `outer` is the scope in which the events will be given.
    pub(crate) fn record(&self, fallback: Span, outer: &Scope) -> Recording {
        let default = outer.get("").unwrap_or_default();
        let outermost = InForce { scope: outer, default, has_foreign: false };
        let mut recording = Recording::with_room(self.extent().range().map_or(0, |it| it.len()));
        let mut open = vec![self.record_start(&mut recording, fallback, outermost, &[])];
        while let Some(innermost) = open.last_mut() {
            match innermost.rest.next() {
                Some(Node::Element(child)) => {
                    let RecordingElement { start, in_force, .. } = *innermost;
                    let inner = child.record_start(&mut recording, start, in_force, &open);
                    open.push(inner);
                }
                Some(Node::Text(run)) => recording.text(run, place(run.span(), innermost.start)),
                None => {
                    let (name, tag_end) = innermost.end;
                    recording.end(name, tag_end);
                    open.pop();
                }
            }
        }
        recording
    }

    /// Records its start tag, and its text if it is a leaf.
    #[inline(always)]
    fn record_start<'a>(
        &'a self,
        recording: &mut Recording,
        fallback: Span,
        mut in_force: InForce<'a>,
        ancestors: &[RecordingElement<'_>],
    ) -> RecordingElement<'a> {
        let [name, last_tag] = self.spans().get(self.name.document());
        let start = place(name, fallback);
        self.record_declarations(recording, &mut in_force);
        if in_force.has_foreign && self.origin().is_some() {
            self.hide_foreign_prefixes(recording, ancestors);
        }
        let given = |name: &'a QualifiedName, span: Span| GivenName {
            written: &name.written,
            namespace: name.namespace.as_ref(),
            span: place(span, start),
        };
        let attributes = self.attributes().iter().map(|attribute| {
            let [name, value] = attribute.spans.get(attribute.name.document());
            (given(&attribute.name, name), attribute.value(), place(value, start))
        });
        recording.start(given(&self.name, start), attributes);
        if let Content::Leaf(leaf) = self.content() {
            recording.text(&leaf.text, self.leaf_span());
        }
        let end = Some(split_last_tag(name, last_tag))
            .filter(|end| end.0.has_place())
            .unwrap_or((start, 0));
        RecordingElement { rest: self.content().inner_nodes().iter(), start, end, in_force }
    }

    /// Records what its start tag must declare, which is then in force.
    fn record_declarations<'a>(&'a self, recording: &mut Recording, in_force: &mut InForce<'a>) {
        if !self.scope().is(in_force.scope) {
            in_force.has_foreign |= !self.scope().is_within(in_force.scope);
            let own = self.scope().beyond(in_force.scope).into_iter();
            own.filter(|it| !it.prefix.is_empty()).for_each(|it| recording.declare(it.clone()));
            if !self.scope().is_empty() {
                in_force.scope = self.scope();
            }
        }
        let prefix = self.name.parts().0;
        let uri = self.name.uri();
        if self.origin().is_none() && !prefix.is_empty() && in_force.scope.get(prefix).is_none() {
            recording.declare(Declaration::new(prefix, uri));
        }
        let default = self.default_namespace().or(prefix.is_empty().then_some(uri));
        if let Some(default) = default.filter(|it| !std::ptr::eq(*it, in_force.default)) {
            if default != in_force.default {
                recording.declare(Declaration::new("", default));
            }
            in_force.default = default;
        }
    }

    /// A prefix that its own document has not declared for a value must not resolve through `ancestors`.
    #[inline(never)]
    fn hide_foreign_prefixes(&self, recording: &mut Recording, ancestors: &[RecordingElement<'_>]) {
        let words = self.values(None).filter(|value| value.contains(':')).flat_map(prefixed_words);
        let mut seen = foldhash::HashSet::default();
        for (prefix, _) in words.filter(|(prefix, _)| seen.insert(*prefix)) {
            let outer = ancestors.iter().rev().find_map(|it| it.in_force.scope.declaration(prefix));
            if outer.is_some_and(|it| !it.is_inherited) && self.resolve_prefix(prefix).is_none() {
                recording.declare(Declaration::new(prefix, ""));
            }
        }
    }
}

#[inline]
fn place(own: Span, fallback: Span) -> Span {
    if own.has_place() { own } else { fallback }
}
