//! The fast path of [`Markup`], for a plain name: one that is declared, and needs neither a prefix nor
//! a namespace declaration. It gives the same text and the same trace as the slow path.

use super::{Content, Markup, OpenTag};
use crate::model::{Name, Shape};
use crate::write::error::Outcome;
use crate::write::escape;
use crate::write::forms::{Marks, Role};

impl Markup {
    /// Whether `name` is plain for the next child. It never is for the outermost element.
    #[inline(always)]
    pub(in crate::write) fn is_plain(&self, name: &Name) -> bool {
        self.open.len() > self.outermost.level && self.inherits(name.uri())
    }

    /// Begins an element of `shape`. Only a trace asks for its `marks`.
    #[inline(always)]
    pub(in crate::write) fn plain_start_tag(
        &mut self,
        name: &'static Name,
        shape: &'static Shape,
        marks: impl FnOnce() -> Marks,
    ) {
        let default = self.default_namespace();
        let mut open = OpenTag { namespace: default, default, ..OpenTag::default() };
        if self.trace.is_some() {
            self.trace_plain_start(name, shape, marks());
        } else {
            open.is_verbatim = self.begin_child() || shape.is_mixed;
            self.text.push('<');
            let start = self.text.len();
            self.text.push_str(name.local);
            open.name = start..self.text.len();
            open.plain_name = name.local;
        }
        self.open.push(open);
    }

    #[inline(never)]
    fn trace_plain_start(&mut self, name: &'static Name, shape: &'static Shape, marks: Marks) {
        self.begin_content(Content::EndsInElement);
        let uri = self.prefixes.uri(self.default_namespace());
        if let Some(trace) = &mut self.trace {
            let form = trace.forms.plain_number(Role::Element, marks, shape, uri, name);
            trace.has_constructor |= shape.layout.has_constructor;
            trace.start_form(form);
        }
    }

    /// Writes a whole element that holds only `text`, which is not blank. If XML forbids a character of
    /// that, it writes nothing and gives false.
    pub(in crate::write) fn plain_leaf(&mut self, name: &Name, text: &str) -> bool {
        let length = self.text.len();
        let content = self.content();
        self.begin_child();
        let out = &mut self.text;
        out.push('<');
        out.push_str(name.local);
        out.push('>');
        if escape::text(text, out).is_err() {
            out.truncate(length);
            self.open.last_mut().into_iter().for_each(|parent| parent.content = content);
            return false;
        }
        push_end_tag(name.local, out);
        true
    }

    /// Like `plain_leaf`, for a trace. The `marks` are those of the element and of its text.
    pub(in crate::write) fn trace_plain_leaf(
        &mut self,
        name: &'static Name,
        shape: &'static Shape,
        text: &str,
        marks: [Marks; 2],
    ) -> bool {
        if !self.is_editing() && escape::allowed(text).is_err() {
            return false;
        }
        self.begin_content(Content::EndsInElement);
        let uri = self.prefixes.uri(self.default_namespace());
        if let Some(trace) = &mut self.trace {
            let element = trace.forms.plain_number(Role::Element, marks[0], shape, uri, name);
            trace.leaf(element, marks[1], text);
        }
        true
    }

    /// Writes an attribute that has no namespace.
    #[inline(always)]
    pub(in crate::write) fn plain_attribute(&mut self, name: &'static Name, text: &str) -> Outcome {
        if let Some(open) = self.open.last_mut() {
            open.has_attributes = true;
        }
        if self.trace.is_some() {
            return self.trace_plain_attribute(name, text);
        }
        self.text.push(' ');
        self.push_attribute(name.local, text)
    }

    #[inline(never)]
    fn trace_plain_attribute(&mut self, name: &'static Name, text: &str) -> Outcome {
        if !self.is_editing() {
            escape::allowed(text)?;
        }
        if let Some(trace) = &mut self.trace {
            trace.plain_attribute(name, text);
        }
        Ok(())
    }
}

#[inline(always)]
pub(super) fn push_end_tag(name: &str, out: &mut String) {
    out.push_str("</");
    out.push_str(name);
    out.push('>');
}
