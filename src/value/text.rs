//! The handles through which values and converters read and write text.

use std::any::Any;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::context::Context;
use super::keys::{Key, Keys};
use super::spanned::Place;
use crate::diagnostic::{Invalid, Span};

/// What a value can learn of the load that reads it. Each `part` is a slice of the value's text.
pub(crate) trait Surroundings {
    fn context(&self) -> &Context;
    fn span(&self, part: &str) -> Span;
    /// The span of `part`, with the extent of the element that holds it.
    fn place(&self, part: &str) -> Place {
        Place::of(self.span(part))
    }

    /// Words and places an error of `part`.
    fn refuse(&self, part: &str, reason: Invalid) -> Invalid;
    fn note_key(&self, key: Key<'_>);
    /// Whether the value is in a type with `#[xml(serde)]`.
    fn is_serde(&self) -> bool {
        false
    }

    /// How many errors are worth gathering.
    fn max_errors(&self) -> usize;
    /// The namespace of `prefix`, if it has one.
    fn resolve_prefix(&self, prefix: &str) -> Option<&Arc<str>>;
    /// Whether a float that is too large for its type is infinite.
    fn rounds_overflow(&self) -> bool {
        false
    }
}

/// The namespaces of the document that a value is written into.
pub(crate) trait Declarations: fmt::Debug + Send + Sync {
    /// The namespace of `prefix`, which is empty if there is no default one.
    fn resolve_prefix(&self, prefix: &str) -> Option<&str>;
    /// A prefix that stands for `uri`, and is declared if need be. It may be the empty one.
    fn prefix_for(&mut self, uri: &str, preferred: &str) -> Result<&str, Invalid>;
    /// Makes this very `prefix` stand for `uri`, unless it is taken. Tells whether it does.
    fn declare(&mut self, _prefix: &str, _uri: &str) -> Result<bool, Invalid> {
        Ok(false)
    }
}

/// The text that a [`Converter`](crate::convert::Converter) reads, with its place and the binder's
/// context. It dereferences to `str`.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub(crate) text: &'a str,
    pub(crate) around: &'a dyn Surroundings,
}

impl<'a> Text<'a> {
    /// The text, with its references decoded.
    #[must_use]
    #[inline]
    pub fn as_str(&self) -> &'a str {
        self.text
    }

    /// The same handle for `part`, a slice of this text, so that a span or an error points at
    /// that part. Any other string takes the place of the whole text.
    #[must_use]
    pub fn part(&self, part: &'a str) -> Self {
        Self { text: part, around: self.around }
    }

    /// Where the text is in the document.
    #[must_use]
    pub fn span(&self) -> Span {
        self.around.span(self.text)
    }

    pub(crate) fn place(&self) -> Place {
        self.around.place(self.text)
    }

    /// The `T` that was given to `Binder::builder().context(..)`.
    ///
    /// # Errors
    ///
    /// If none was given.
    pub fn context<T: Any>(&self) -> Result<&'a T, Invalid> {
        self.around.context().get()
    }

    /// The namespace that `prefix` stands for where the text is. The empty prefix gives the default
    /// namespace, if there is one.
    #[must_use]
    pub fn resolve_prefix(&self, prefix: &str) -> Option<&'a str> {
        self.around.resolve_prefix(prefix).map(|uri| &**uri)
    }
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        self.text
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

/// Takes the text of one value that is being written. `write!(out, ..)?` works on it.
#[derive(Debug)]
pub struct Output<'a> {
    pub(crate) text: &'a mut String,
    pub(crate) context: &'a Context,
    /// The ids and references written so far. The writer gives the new ones their place.
    pub(crate) keys: &'a mut Keys,
    pub(crate) declarations: &'a mut dyn Declarations,
}

impl<'a> Output<'a> {
    /// Appends `text`.
    #[inline]
    pub fn push_str(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Appends formatted text. `write!` calls this.
    ///
    /// # Errors
    ///
    /// If a `Display` implementation fails.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), Invalid> {
        fmt::Write::write_fmt(self.text, arguments).map_err(Invalid::new)
    }

    /// The `T` that was given to `Writer::builder().context(..)`.
    ///
    /// # Errors
    ///
    /// If none was given.
    pub fn context<T: Any>(&self) -> Result<&'a T, Invalid> {
        self.context.get()
    }

    /// The namespace that `prefix` stands for so far where the text will be. The empty prefix gives
    /// the default namespace, if there is one.
    #[must_use]
    pub fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        self.declarations.resolve_prefix(prefix).filter(|uri| !uri.is_empty())
    }

    /// A prefix that stands for the namespace `uri` where the text will be: one that it has, else
    /// `preferred` if that is free, else a new one. The writer declares it. The prefix is empty if
    /// `uri` is, and may be so if `preferred` is.
    ///
    /// # Errors
    ///
    /// If the namespace cannot be declared.
    pub fn prefix_for(&mut self, uri: &str, preferred: &str) -> Result<String, Invalid> {
        self.declarations.prefix_for(uri, preferred).map(str::to_owned)
    }

    /// Appends the name `local` in the namespace `uri`.
    pub(crate) fn push_name(
        &mut self,
        uri: &str,
        preferred: &str,
        local: &str,
    ) -> Result<(), Invalid> {
        let prefix = self.declarations.prefix_for(uri, preferred)?;
        self.text.extend([prefix, if prefix.is_empty() { "" } else { ":" }, local]);
        Ok(())
    }
}
