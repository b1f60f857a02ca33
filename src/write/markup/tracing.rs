//! The part of [`Markup`] that runs when its sink is a trace.

use super::{Content, Markup, OpenTag};
use crate::write::error::Outcome;
use crate::write::escape;
use crate::write::forms::{Label, Marks, Role};
use crate::write::naming::{AttributeName, Naming};

impl Markup {
    /// Tells the trace, if there is one, that the value which is written next has `marks` if
    /// `condition` holds.
    #[inline]
    pub(in crate::write) fn mark_next(&mut self, marks: Marks, condition: bool) {
        if let Some(trace) = &mut self.trace {
            trace.next_marks = trace.next_marks.with(marks, condition);
        }
    }

    /// Adds an item to the trace that is no part of the document. The innermost element is then not empty.
    pub(in crate::write) fn note(&mut self, role: Role, name: &str, text: &str) {
        self.note_attribute();
        if let Some(trace) = &mut self.trace {
            trace.note(Label::new(role, name), text);
        }
    }

    /// Begins an element in the trace. `label` lacks the name.
    #[inline(always)]
    pub(in crate::write) fn trace_start(
        &mut self,
        naming: &Naming<'_>,
        label: Label<'_>,

        needs_defaults: bool,
    ) -> Outcome {
        let level = self.open.len();
        let inherited = self.default_namespace();
        let needs_defaults =
            needs_defaults || (label.role == Role::Wrapper && !self.can_drop_defaults());
        self.begin_content(Content::EndsInElement);
        let (namespace, default) = self.namespaces(naming, inherited)?;
        let has_prefix = namespace != default || naming.keeps_prefix;
        if has_prefix {
            self.prefixes.prefix(namespace, naming.prefix, level);
        }
        if let Some(trace) = &mut self.trace {
            let prefix =
                if has_prefix { self.prefixes.chosen(namespace, naming.prefix) } else { "" };
            let uri = self.prefixes.uri(namespace);
            trace.start(Label { uri, prefix, local: naming.local, ..label });
            if default != inherited {
                trace.note(Label::new(Role::Declaration, ""), self.prefixes.uri(default));
            }
        }
        self.declare_local_prefixes();
        self.open.push(OpenTag { namespace, default, needs_defaults, ..OpenTag::default() });
        Ok(())
    }

    #[inline(never)]
    pub(super) fn trace_attribute(&mut self, name: AttributeName<'_>, text: &str) -> Outcome {
        let AttributeName { uri, local, .. } = name;
        let mut prefix = "";
        if !uri.is_empty() {
            let number = self.prefixes.number(uri)?;
            let level = self.level();
            prefix = self.prefixes.prefix(number, name.prefix, level);
        }
        if self.excuses.is_none() {
            escape::allowed(text)?;
        }
        if let Some(trace) = &mut self.trace {
            trace.value(Label { uri, prefix, ..Label::new(Role::Attribute, local) }, text);
        }
        self.declare_local_prefixes();
        Ok(())
    }

    /// An empty text is recorded too, for its marks.
    #[inline(never)]
    pub(super) fn trace_text(&mut self, text: &str, as_cdata: bool) -> Outcome {
        if self.excuses.is_none() {
            escape::allowed(text)?;
        }
        if let Some(trace) = &mut self.trace {
            trace.value(Label::new(if as_cdata { Role::Cdata } else { Role::Text }, ""), text);
        }
        if !text.is_empty() {
            self.begin_text(text);
        }
        Ok(())
    }
}
