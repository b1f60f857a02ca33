//! The fast path of [`Markup`], for a plain name: one that is declared and short, and needs neither a
//! prefix nor a namespace declaration. It gives the same text and the same trace as the slow path.

use super::{Content, Markup, OpenTag};
use crate::chars;
use crate::model::{FieldOptions, Name, Shape};
use crate::write::error::Outcome;
use crate::write::escape::{self, ShortText};
use crate::write::forms::{Marks, Role};
use crate::write::place::Place;

impl Name {
    /// Whether it is plain as the name of an attribute.
    #[inline(always)]
    pub(in crate::write) fn is_plain_attribute(&self) -> bool {
        self.is_short() && self.uri().is_none_or(str::is_empty)
    }

    /// Whether its pattern holds it.
    #[inline(always)]
    fn is_short(&self) -> bool {
        self.keyed.pattern.len() > 0
    }
}

impl Markup {
    /// Whether `name` is plain for the next child. It never is for the outermost element.
    #[inline(always)]
    pub(in crate::write) fn is_plain(&self, name: &Name) -> bool {
        self.open.len() > self.outermost.level && name.is_short() && self.inherits(name.uri())
    }

    /// Begins an element of `shape` at `place`.
    #[inline(always)]
    pub(in crate::write) fn plain_start_tag(
        &mut self,
        name: &'static Name,
        shape: &'static Shape,
        place: &Place,
    ) {
        let default = self.default_namespace();
        let mut open = OpenTag { namespace: default, default, ..OpenTag::default() };
        if self.trace.is_some() {
            self.trace_plain_start(name, shape, place);
        } else {
            let pattern = &name.keyed.pattern;
            let is_in_verbatim = self.open.last().is_some_and(|parent| parent.is_verbatim);
            let ends_tag = self.begin_plain_child();
            self.text.push_with(|room| _ = room.markup_if(ends_tag, ">").markup("<").name(pattern));
            open.is_verbatim = is_in_verbatim || shape.is_mixed;
            open.name = self.text.len() - pattern.len()..self.text.len();
            open.plain_name = Some(pattern);
        }
        self.open.push(open);
    }

    /// Like `begin_child`, but tells whether the caller is left to end the parent's start tag.
    #[inline(always)]
    fn begin_plain_child(&mut self) -> bool {
        if self.indent.is_some() {
            self.begin_indented_child();
            return false;
        }
        self.note_child() == Content::Nothing
    }

    #[inline(never)]
    fn begin_indented_child(&mut self) {
        self.begin_child();
    }

    /// Notes that the innermost element has a child, and gives what it has held before.
    #[inline(always)]
    fn note_child(&mut self) -> Content {
        let parent = self.open.last_mut();
        let note =
            |parent: &mut OpenTag| std::mem::replace(&mut parent.content, Content::EndsInElement);
        parent.map_or(Content::EndsInElement, note)
    }

    #[inline(never)]
    fn trace_plain_start(&mut self, name: &'static Name, shape: &'static Shape, place: &Place) {
        let marks = Marks::default().at(place);
        self.note_child();
        let uri = self.prefixes.uri(self.default_namespace());
        if let Some(trace) = &mut self.trace {
            let form = trace.forms.plain_number(Role::Element, marks, shape, uri, name);
            trace.has_constructor |= shape.options.has_constructor;
            trace.start_form(form);
        }
    }

    /// Writes a whole element that holds only `text`.
    #[inline(always)]
    pub(in crate::write) fn plain_leaf(&mut self, name: &Name, text: ShortText<'_>) {
        let name = &name.keyed.pattern;
        let ends_tag = self.begin_plain_child();
        self.text.push_with(
            #[inline(always)]
            |room| {
                room.markup_if(ends_tag, ">").markup("<").name(name).markup(">");
                room.text(text).markup("</").name(name).markup(">");
            },
        );
    }

    /// Like `plain_leaf`, for a trace and a `text` whose spelling is exact. It tells whether it has taken that.
    #[inline(never)]
    pub(in crate::write) fn trace_plain_leaf(
        &mut self,
        name: &'static Name,
        shape: &'static Shape,
        text: &str,
        place: &Place,
    ) -> bool {
        if !self.may_trace(text) {
            return false;
        }
        self.note_child();
        let uri = self.prefixes.uri(self.default_namespace());
        if let Some(trace) = &mut self.trace {
            let marks = Marks::default().at(place);
            let element = trace.forms.plain_number(Role::Element, marks, shape, uri, name);
            trace.leaf(element, Marks::of_value::<str>(place.options), text);
        }
        true
    }

    #[inline(always)]
    fn may_trace(&self, text: &str) -> bool {
        self.is_editing() || chars::find_forbidden(text).is_none()
    }

    pub(in crate::write) fn plain_attribute(&mut self, name: &'static Name, text: &str) -> Outcome {
        self.note_attribute();
        let is_editing = self.is_editing();
        if let Some(trace) = &mut self.trace {
            if !is_editing {
                escape::allowed(text)?;
            }
            trace.plain_attribute(name, Marks::default(), text);
        } else if let Some(text) = ShortText::new(text) {
            self.short_attribute(name, text);
        } else {
            self.text.push_str(" ");
            self.push_attribute(name.local, text)?;
        }
        Ok(())
    }

    /// The usual case of `plain_attribute`, for a `text` whose spelling is exact. It tells whether it has
    /// taken that.
    #[inline(always)]
    pub(in crate::write) fn exact_attribute(
        &mut self,
        name: &'static Name,
        text: &str,
        options: &FieldOptions,
    ) -> bool {
        if self.trace.is_some() {
            return self.trace_exact_attribute(name, text, options);
        }
        let Some(text) = ShortText::new(text) else { return false };
        self.note_attribute();
        self.short_attribute(name, text);
        true
    }

    #[inline(never)]
    fn trace_exact_attribute(
        &mut self,
        name: &'static Name,
        text: &str,
        options: &FieldOptions,
    ) -> bool {
        if text.is_empty() || !self.may_trace(text) {
            return false;
        }
        self.note_attribute();
        if let Some(trace) = &mut self.trace {
            trace.plain_attribute(name, Marks::of_value::<str>(*options), text);
        }
        true
    }

    #[inline(always)]
    fn short_attribute(&mut self, name: &Name, text: ShortText<'_>) {
        self.text.push_with(
            #[inline(always)]
            |room| {
                _ = room.markup(" ").name(&name.keyed.pattern).markup("=\"").text(text).markup("\"")
            },
        );
    }
}
