//! A document as it is handed to its sink, which is text or a trace: well-formed tags, namespace
//! declarations and indentation. It knows nothing of declarations in `bind!`.

mod paths;
mod plain;
mod records;
mod tracing;

use std::ops::Range;

use super::buffer::Buffer;
use super::error::{Outcome, WriteError, ensure};
use super::escape::{self, ShortText};
use super::forms::{Label, Role};
use super::naming::{AttributeName, Naming};
use super::prefixes::{Mark, NO_NAMESPACE, Prefixes};

use super::trace::{DeferredError, Trace};
use crate::chars::{self, XML};
use crate::diagnostic::Invalid;
use crate::name::Pattern;

/// Appends a text as it must be spelt at some kind of place.
type Escape = fn(&str, &mut String) -> Outcome;

/// What an element holds so far.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Content {
    /// Its start tag still lacks the `>`.
    #[default]
    Nothing,
    OnlySpace,
    EndsInText,
    EndsInElement,
}

/// A name without a namespace can be a value only where there is no default namespace. That shows
/// when the start tag has been written, so the document is then written again without one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum DefaultUse {
    #[default]
    Free,
    /// No value may rely on it, as the element may yet be renamed.
    Provisional,
    /// It has made a value fail.
    Conflicting,
    Avoided,
}

/// An element whose end tag is still to be written.
#[derive(Default)]
struct OpenTag {
    name: Range<usize>,
    /// Its name again if that is plain, which is quicker to copy.
    plain_name: Option<&'static Pattern>,
    namespace: usize,
    /// The default namespace within it.
    default: usize,
    content: Content,
    has_attributes: bool,
    /// Whether white space within it would be content.
    is_verbatim: bool,
    /// Whether it would count as absent without the values that equal their defaults.
    needs_defaults: bool,
}

/// The element on which namespaces are declared: the root, or the record of a stream.
#[derive(Default)]
struct Outermost {
    level: usize,
    /// Empty until it has begun.
    name: Range<usize>,
    /// After its name, and after its default namespace if it declares one.
    declarations_at: usize,
    /// For a record: its number, from 1.
    number: usize,
}

/// A moment between two children, to go back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    length: usize,
    depth: usize,
    content: Content,
    pub(super) prefixes: Mark,
}

#[derive(Default)]
pub(super) struct Markup {
    text: Buffer,
    indent: Option<String>,
    open: Vec<OpenTag>,
    outermost: Outermost,
    pub(super) prefixes: Prefixes,
    pub(super) default_use: DefaultUse,
    /// Whether each element makes its namespace the default one, unless the caller has chosen a prefix.
    pub(super) avoids_prefixes: bool,
    pub(super) omits_defaults: bool,
    /// The attribute that a failure is about.
    pub(super) failed_attribute: Option<String>,
    /// The namespace that the root inherits.
    outer_namespace: usize,
    /// For an edit: how many more parts may be such as would not read back. A character that XML
    /// forbids is then let through too, as the document may hold one already.
    excuses: Option<usize>,
    /// If there is one, it is the sink, and `text` stays empty.
    pub(super) trace: Option<Box<Trace>>,
}

impl Markup {
    /// The sink is the `trace`, or text if there is none.
    pub(super) fn new(indent: Option<&str>, trace: Option<Box<Trace>>) -> Self {
        Self { indent: indent.map(str::to_owned), trace, ..Self::default() }
    }

    /// Prepares for a value of a document that is being edited, whose root lies in `namespace`.
    pub(super) fn begin_edit(&mut self, namespace: &str, excuses: usize) -> Outcome {
        self.excuses = Some(excuses);
        self.outer_namespace = self.prefixes.number(namespace)?;
        Ok(())
    }

    #[inline]
    pub(super) fn is_editing(&self) -> bool {
        self.excuses.is_some()
    }

    /// Like `ensure`, for a part that would not read back.
    #[inline]
    pub(super) fn require(&mut self, is_fine: bool, error: WriteError<'_>) -> Outcome {
        if is_fine { Ok(()) } else { self.excuse(error.into(), "") }
    }

    /// Fails for `reason`, unless this is for an edit, which may well leave that part as it is. Its `text`
    /// tells it from others.
    #[cold]
    pub(super) fn excuse(&mut self, reason: Invalid, text: &str) -> Outcome {
        let Some(left @ 1..) = &mut self.excuses else { return Err(reason) };
        *left -= 1;
        if let Some(trace) = &mut self.trace {
            trace
                .deferred_errors
                .push(DeferredError { reason: reason.to_string(), text: text.to_owned() });
        }
        Ok(())
    }

    /// How much has been written.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.trace.as_ref().map_or(self.text.len(), |trace| trace.len())
    }

    /// Whether a value that equals its default can be left out of the innermost element.
    pub(super) fn can_drop_defaults(&self) -> bool {
        self.open.last().is_some_and(|open| !open.needs_defaults)
    }

    /// Keeps the values that equal their defaults in the innermost element.
    pub(super) fn keep_defaults(&mut self) {
        if let Some(open) = self.open.last_mut() {
            open.needs_defaults = true;
        }
    }

    /// After `text`, which was to begin at `start`, has been refused for one of its characters.
    #[cold]
    fn let_through(&mut self, start: usize, text: &str, reason: Invalid) -> Outcome {
        if !self.is_editing() {
            return Err(reason);
        }
        self.text.truncate(start);
        self.text.string().extend(text.chars().map(|c| format!("&#{};", u32::from(c))));
        Ok(())
    }

    pub(super) fn as_str(&mut self) -> &str {
        self.text.string()
    }

    /// The length of the text, which is empty beside a trace.
    #[inline]
    pub(super) fn text_len(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    /// The level of the innermost element, from 0.
    pub(super) fn level(&self) -> usize {
        self.open.len().saturating_sub(1)
    }

    /// The namespace of the innermost element.
    pub(super) fn namespace(&self) -> usize {
        self.open.last().map_or(self.outer_namespace, |open| open.namespace)
    }

    #[inline]
    pub(super) fn uri(&self) -> &str {
        self.prefixes.uri(self.namespace())
    }

    #[inline]
    pub(super) fn default_namespace(&self) -> usize {
        self.open.last().map_or(NO_NAMESPACE, |open| open.default)
    }

    /// What `prefix` stands for in the innermost element. The empty one may stand for the empty URI.
    pub(super) fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        match prefix {
            "" => Some(self.prefixes.uri(self.default_namespace())),
            "xml" => Some(XML),
            _ => self.prefixes.resolve(prefix).map(|uri| self.prefixes.uri(uri)),
        }
    }

    #[inline]
    pub(super) fn content(&self) -> Content {
        self.open.last().map_or(Content::Nothing, |open| open.content)
    }

    pub(super) fn has_attributes(&self) -> bool {
        self.open.last().is_some_and(|open| open.has_attributes)
    }

    #[inline(always)]
    fn note_attribute(&mut self) {
        if let Some(open) = self.open.last_mut() {
            open.has_attributes = true;
        }
    }

    /// Begins a start tag. Nothing is indented within an element that `is_verbatim`.
    #[inline(always)]
    pub(super) fn start_tag(&mut self, naming: &Naming<'_>, is_verbatim: bool) -> Outcome {
        let level = self.open.len();
        let inherited = self.default_namespace();
        let is_in_verbatim = self.begin_child();
        let (namespace, default) = self.namespaces(naming, inherited)?;
        self.text.push_str("<");
        let start = self.text.len();
        if namespace != default || naming.keeps_prefix {
            self.text.push_str(self.prefixes.prefix(namespace, naming.prefix, level));
            self.text.push_str(":");
        }
        self.text.push_str(naming.local);
        let name = start..self.text.len();
        if default != inherited {
            self.prefixes.write_declaration("", default, self.text.string());
        }
        if level == self.outermost.level {
            self.outermost.declarations_at = self.text.len();
            self.outermost.name = name.clone();
        }
        self.declare_local_prefixes();
        let is_verbatim = is_verbatim || is_in_verbatim;
        self.open.push(OpenTag { name, namespace, default, is_verbatim, ..OpenTag::default() });
        Ok(())
    }

    /// Prepares the text for a start tag, and tells whether that lies within a verbatim element.
    #[inline(always)]
    fn begin_child(&mut self) -> bool {
        let is_in_verbatim = self.begin_content(Content::EndsInElement);
        if !is_in_verbatim && !self.open.is_empty() {
            self.new_line();
        }
        is_in_verbatim
    }

    /// Whether the next element is in the default namespace, if it is to be in `uri` or else in that of
    /// its parent.
    #[inline(always)]
    fn inherits(&self, uri: Option<&str>) -> bool {
        let default = self.default_namespace();
        self.default_use != DefaultUse::Avoided
            && match uri {
                Some(uri) => self.prefixes.is(default, uri),
                None => self.namespace() == default,
            }
    }

    /// The namespace of an element, and the default namespace within it.
    #[inline(always)]
    fn namespaces(&mut self, naming: &Naming<'_>, inherited: usize) -> Outcome<(usize, usize)> {
        let is_inherited = naming.needs_default.is_none() && self.inherits(naming.uri);
        if is_inherited { Ok((inherited, inherited)) } else { self.qualify(naming, inherited) }
    }

    fn qualify(&mut self, naming: &Naming<'_>, outer: usize) -> Outcome<(usize, usize)> {
        let uri = naming.uri.map_or(Ok(self.namespace()), |uri| self.prefixes.number(uri))?;
        let needed = naming.needs_default.map(|uri| self.prefixes.number(uri)).transpose()?;
        let needed = needed.or((self.default_use == DefaultUse::Avoided).then_some(NO_NAMESPACE));
        let is_of_root = self.open.len() == self.outermost.level
            || self.open.first().is_some_and(|root| root.default == uri);
        let may_be_default = if self.avoids_prefixes {
            !self.prefixes.is_chosen(uri) && !self.prefixes.is(uri, XML)
        } else {
            naming.prefix.is_empty()
                && (naming.prefers_default || is_of_root)
                && self.prefixes.known(uri).is_none()
        };
        let default =
            needed.unwrap_or(if uri == NO_NAMESPACE || may_be_default { uri } else { outer });
        ensure(uri != NO_NAMESPACE || default == uri, WriteError::ElementTakesDefault)?;
        Ok((uri, default))
    }

    #[inline(always)]
    pub(super) fn attribute(&mut self, name: AttributeName<'_>, text: &str) -> Outcome {
        let AttributeName { uri, prefix, local } = name;
        if let Some(open) = self.open.last_mut() {
            open.has_attributes = true;
            open.is_verbatim |= (uri, local, text) == (XML, "space", "preserve");
        }
        if self.trace.is_some() {
            return self.trace_attribute(name, text);
        }
        self.text.push_str(" ");
        if !uri.is_empty() {
            let uri = self.prefixes.number(uri)?;
            let level = self.level();
            self.text.push_str(self.prefixes.prefix(uri, prefix, level));
            self.text.push_str(":");
        }
        self.push_attribute(local, text)?;
        self.declare_local_prefixes();
        Ok(())
    }

    /// Appends an attribute from its local name on.
    #[inline(always)]
    fn push_attribute(&mut self, local: &str, text: &str) -> Outcome {
        self.text.push_str(local);
        self.text.push_str("=\"");
        self.push_escaped(text, escape::value)?;
        self.text.push_str("\"");
        Ok(())
    }

    pub(super) fn text(&mut self, text: &str, as_cdata: bool) -> Outcome {
        if self.trace.is_some() {
            return self.trace_text(text, as_cdata);
        } else if text.is_empty() {
            return Ok(());
        }
        self.begin_text(text);
        if as_cdata {
            self.push_any(text, escape::cdata)
        } else {
            self.push_escaped(text, escape::text)
        }
    }

    #[inline(always)]
    fn push_escaped(&mut self, text: &str, escape: Escape) -> Outcome {
        let Some(text) = ShortText::new(text) else { return self.push_any(text, escape) };
        self.text.push_with(|room| _ = room.text(text));
        Ok(())
    }

    fn push_any(&mut self, text: &str, escape: Escape) -> Outcome {
        let start = self.text.len();
        escape(text, self.text.string()).or_else(|reason| self.let_through(start, text, reason))
    }

    #[inline(always)]
    fn begin_text(&mut self, text: &str) {
        let is_only_space = chars::is_blank(text) && self.content() == Content::Nothing;
        self.begin_content(if is_only_space { Content::OnlySpace } else { Content::EndsInText });
    }

    /// Ends the start tag of the innermost element, and tells whether that element is verbatim.
    #[inline(always)]
    fn begin_content(&mut self, content: Content) -> bool {
        let Some(open) = self.open.last_mut() else { return false };
        if std::mem::replace(&mut open.content, content) == Content::Nothing && self.trace.is_none()
        {
            self.text.push_str(">");
        }
        open.is_verbatim |= content != Content::EndsInElement;
        open.is_verbatim
    }

    #[inline(always)]
    fn new_line(&mut self) {
        if let Some(indent) = &self.indent {
            push_new_line(indent, self.open.len(), &mut self.text);
        }
    }

    #[inline(always)]
    pub(super) fn end_tag(&mut self) {
        let Some(open) = self.open.pop() else { return };
        self.prefixes.leave(self.open.len());
        if let Some(trace) = &mut self.trace {
            return trace.end();
        } else if open.content == Content::Nothing {
            return self.text.push_str("/>");
        } else if !open.is_verbatim {
            self.new_line();
        }
        if let Some(name) = open.plain_name {
            return self.text.push_with(|room| _ = room.markup("</").name(name).markup(">"));
        }
        self.text.push_str("</");
        self.text.repeat(open.name);
        self.text.push_str(">");
    }

    /// Writes what the open start tag has yet to declare.
    #[inline]
    pub(super) fn declare_local_prefixes(&mut self) {
        while let Some((prefix, uri)) = self.prefixes.next_local_declaration() {
            self.declare_local_prefix(&prefix, uri);
        }
    }

    #[inline(never)]
    fn declare_local_prefix(&mut self, prefix: &str, uri: usize) {
        match &mut self.trace {
            Some(trace) => {
                trace.note(Label::new(Role::Declaration, prefix), self.prefixes.uri(uri))
            }
            None => self.prefixes.write_declaration(prefix, uri, self.text.string()),
        }
    }

    /// Declares the prefixes that have come up `since` on the outermost element.
    pub(super) fn declare_shared_prefixes(&mut self, since: Mark) {
        if let Some(trace) = &mut self.trace {
            trace.shared_prefixes = self.prefixes.shared();
            return;
        }
        let declarations = self.prefixes.shared_declarations(since);
        if !declarations.is_empty() {
            self.text.string().insert_str(self.outermost.declarations_at, &declarations);
            for OpenTag { name, .. } in self.open.iter_mut().skip(self.outermost.level + 1) {
                *name = name.start + declarations.len()..name.end + declarations.len();
            }
        }
    }

    #[inline]
    pub(super) fn checkpoint(&self) -> Checkpoint {
        let length = self.text.len();
        let depth = self.open.len();
        Checkpoint { length, depth, content: self.content(), prefixes: self.prefixes.mark() }
    }

    pub(super) fn roll_back(&mut self, to: Checkpoint) {
        self.text.truncate(to.length);
        self.open.truncate(to.depth);
        self.prefixes.leave(to.depth);
        self.prefixes.forget(to.prefixes);
        self.failed_attribute = None;
        if let Some(parent) = self.open.last_mut() {
            parent.content = to.content;
        }
    }

    /// Ends the elements that are open, and the last line.
    pub(super) fn end_document(&mut self) {
        (0..self.open.len()).for_each(|_| self.end_tag());
        self.new_line();
    }

    /// Says `xmlns=""` unless the root has a default namespace, so that it inherits none.
    pub(super) fn isolate(&mut self) {
        if self.outermost.declarations_at == self.outermost.name.end {
            self.text.string().insert_str(self.outermost.name.end, " xmlns=\"\"");
        }
    }

    /// Whether the root has neither attributes nor content.
    pub(super) fn is_root_empty(&mut self) -> bool {
        self.text.string()[self.outermost.declarations_at..] == *"/>"
    }

    pub(super) fn into_string(mut self) -> String {
        std::mem::take(self.text.string())
    }
}

#[inline(never)]
fn push_new_line(indent: &str, level: usize, out: &mut Buffer) {
    out.push_str("\n");
    (0..level).for_each(|_| out.push_str(indent));
}
