use super::event::At;
use crate::binder::Binder;
use crate::diagnostic::{Draft, Kind, Span};

/// Markup that `max_length` is not about, such as a DOCTYPE, may take this many bytes more.
const MARKUP: usize = 64 << 10;

#[derive(Debug, Clone, Copy)]
pub(super) struct Limits {
    pub(super) depth: usize,
    pub(super) attributes: usize,
    pub(super) namespaces: usize,
    pub(super) length: usize,
    pub(super) input: usize,
    expansion: usize,
    expansion_ratio: usize,
}

impl Limits {
    pub(super) fn of(binder: &Binder) -> Self {
        Self {
            depth: binder.max_depth,
            attributes: binder.max_attributes,
            namespaces: binder.max_namespaces.min(u32::MAX as usize / 2),
            length: binder.max_length,
            input: binder.max_input.unwrap_or(usize::MAX),
            expansion: binder.max_expansion,
            expansion_ratio: binder.max_expansion_ratio,
        }
    }

    /// How long something unfinished may grow while more of it is read.
    pub(super) fn unfinished(&self) -> usize {
        self.length.saturating_add(MARKUP)
    }

    /// How long a tag outside the records of a stream may be, with the text before it.
    pub(super) fn gap(&self) -> usize {
        self.input.saturating_add(MARKUP)
    }

    pub(super) fn too_much_input(&self, span: Span) -> Box<Draft> {
        let message = format!("the input is longer than the limit of {} bytes", self.input);
        passed(message, span, "`max_input`")
    }

    pub(super) fn check_length(&self, length: usize, span: Span) -> Result<(), Box<Draft>> {
        if length > self.length { Err(self.too_long(span)) } else { Ok(()) }
    }

    pub(super) fn too_deep(&self, span: Span) -> Box<Draft> {
        passed(
            format!("elements nest deeper than the limit of {}", self.depth),
            span,
            "`max_depth`",
        )
    }

    pub(super) fn too_many_attributes(&self, span: Span) -> Box<Draft> {
        let message =
            format!("an element has more attributes than the limit of {}", self.attributes);
        passed(message, span, "`max_attributes`")
    }

    pub(super) fn too_many_namespaces(&self, span: Span) -> Box<Draft> {
        let limit = self.namespaces;
        let message = format!("more namespace declarations are in scope than the limit of {limit}");
        passed(message, span, "`max_namespaces`")
    }

    pub(super) fn too_long(&self, span: Span) -> Box<Draft> {
        let limit = self.length;
        let message =
            format!("a name, value or run of text is longer than the limit of {limit} bytes");
        passed(message, span, "`max_length`")
    }

    /// Adds `bytes` to those `added` so far, when the document is read up to `read`.
    pub(super) fn charge(
        &self,
        added: &mut usize,
        bytes: usize,
        read: usize,
        at: At,
    ) -> Result<(), Box<Draft>> {
        *added = added.saturating_add(bytes);
        let limit = self.expansion.max(self.expansion_ratio.saturating_mul(read));
        if *added <= limit {
            return Ok(());
        }
        let message = format!(
            "entities and attribute defaults add more text than the limit of {limit} bytes"
        );
        Err(passed(message, at.relative(), "`max_expansion` or `max_expansion_ratio`"))
    }
}

#[cold]
fn passed(message: String, span: Span, option: &str) -> Box<Draft> {
    let help = format!("if the file is trusted, the program can raise the limit with {option}");
    Box::new(Draft::new(Kind::Limit, message).label(span, "the limit is passed here").help(help))
}
