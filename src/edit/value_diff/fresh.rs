//! Elements that the document lacks.

use super::Comparison;
use crate::chars;
use crate::edit::identity;
use crate::edit::patch::{AttributeChange, Content, Name, Part, Patch};
use crate::edit::written::{Value, Written};
use crate::model::Token;
use crate::scope::prefixed_words;
use crate::write::{Form, Marks, Role, Trace};

/// Notes the prefixes that `value`, which appears in `element`, may use.
pub(super) fn note_prefixes(patch: &mut Patch, element: &Written<'_>, value: &Value<'_>) {
    patch.prefixes.extend(value.default.clone().map(|uri| (String::new(), uri)));
    for (prefix, local) in prefixed_words(&value.text) {
        if let Some(uri) = element.scope.get(prefix)
            && chars::is_local_name(local)
        {
            patch.prefixes.push((prefix.to_owned(), uri.to_owned()));
        }
    }
}

/// The name of `child`, whose `parent` lies in the namespace `actual` in the document. Where the
/// declaration leaves a choice, it follows its parent.
pub(super) fn name_within(child: &Written<'_>, parent: &Written<'_>, actual: &str) -> Name {
    let (uri, local) = child.name();
    let accepts = |uri| parent.shape().accepts(&Token::element(uri, local));
    let follows = uri == parent.name().0 && !child.is_tree() && (accepts(actual) || !accepts(uri));
    Name::new(if follows { actual } else { uri }, &child.form.prefix, local)
}

/// Whether `element` says nothing but defaults, so that a new parent can do without it.
fn is_implied(trace: &Trace, element: usize) -> bool {
    let Form { role, shape, .. } = trace.form(element);
    let is_idle_wrapper = || {
        shape.children.iter().all(|child| child.max == 1)
            && trace.extent(element).len() > 1
            && trace.parts(element).all(|part| is_implied(trace, part))
    };
    trace.is_default(element) || (*role == Role::Wrapper && is_idle_wrapper())
}

impl<'a> Comparison<'a> {
    /// Notes that an element of this `form` is new.
    pub(super) fn note_added(&self, form: &'a Form) {
        if form.marks.has(Marks::ITEM) {
            self.notes.borrow_mut().added.insert(identity::type_name(form));
        }
    }

    /// Notes that `value` is written under `name`.
    pub(super) fn note_value(&self, name: &str, value: &Value<'_>) {
        if let Some(values) = &mut self.notes.borrow_mut().values {
            values.insert((name.to_owned(), value.text.to_string()));
        }
    }

    /// Those of the `children` of `parent` that must be written. It lies in the namespace `actual`.
    pub(super) fn fresh_children(
        &self,
        parent: &Written<'a>,
        children: impl Iterator<Item = usize>,
        actual: &str,
    ) -> Vec<Part> {
        let needed = children.filter(|&child| !is_implied(parent.trace(), child));
        let fresh = |child: Written<'a>| self.fresh(&child, name_within(&child, parent, actual));
        needed.map(|child| fresh(parent.child(child))).collect()
    }

    pub(super) fn fresh(&self, new: &Written<'a>, name: Name) -> Part {
        let children = self.fresh_children(new, new.children(), &name.uri);
        self.fresh_around(new, name, children)
    }

    pub(super) fn fresh_around(&self, new: &Written<'a>, name: Name, children: Vec<Part>) -> Part {
        self.note_added(new.form);
        let mut patch = Patch::default();
        // A DTD may have another default.
        for attribute in new.attributes().filter(|it| !it.is_default || self.has_dtd) {
            let (uri, local) = attribute.name;
            note_prefixes(&mut patch, new, &attribute.value);
            self.note_value(local, &attribute.value);
            let name = Name::new(uri, attribute.prefix, local);
            patch.attributes.push(AttributeChange::Add(name, attribute.value.text.into_owned()));
        }
        patch.content = if new.is_tree() || new.shape().is_mixed || new.has_text() {
            Content::exact(self.with_text(&mut patch, new, children))
        } else {
            Content::Children(children)
        };
        Patch { name: Some(name), ..patch }.into_part()
    }

    /// The text and the `children` of `element`, in their order.
    pub(super) fn with_text(
        &self,
        patch: &mut Patch,
        element: &Written<'_>,
        children: Vec<Part>,
    ) -> Vec<Part> {
        let mut parts = Vec::new();
        let mut children = children.into_iter();
        for value in element.texts() {
            if !value.text.is_empty() {
                note_prefixes(patch, element, &value);
                self.note_value(element.name().1, &value);
                parts.push(Part::text(value.text, value.is_cdata));
            }
            parts.extend(children.next());
        }
        parts
    }
}
