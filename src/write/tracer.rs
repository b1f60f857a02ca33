//! Writes a value to compare it with another, for a document that is being edited.

use super::document::{self, Edited, Style};
use super::markup::{DefaultUse, Markup};
use super::serializer::Options;
use super::to_xml::{ToXml, as_root};
use super::trace::{Size, Trace};
use crate::binder::Binder;
use crate::diagnostic::Error;

pub(crate) struct Tracer<'a> {
    pub(crate) binder: &'a Binder,
    /// That of a root whose declaration leaves it open.
    pub(crate) namespace: &'a str,
    pub(crate) prefixes: Vec<(String, String)>,
    /// Whether every name in a namespace gets a prefix.
    pub(crate) avoids_default: bool,
    /// That of the document, as a guess at the value's.
    pub(crate) size: Size,
}

impl Tracer<'_> {
    pub(crate) fn trace<T: ToXml>(&self, value: &T) -> Result<Trace, Error> {
        let mut markup = self.write(value, true)?;
        let (trace, prefixes) = (markup.trace.take(), std::mem::take(&mut markup.prefixes));
        Ok(trace.unwrap_or_default().finish(markup.into_string(), |it| prefixes.uri(it).to_owned()))
    }

    /// The text alone.
    pub(crate) fn text<T: ToXml>(&self, value: &T) -> Result<String, Error> {
        Ok(self.write(value, false)?.into_string())
    }

    fn write<T: ToXml>(&self, value: &T, is_traced: bool) -> Result<Markup, Error> {
        let Binder { max_depth, redact, ref context, .. } = *self.binder;
        let options = Options {
            max_depth,
            redact,
            prefixes: self.prefixes.clone(),
            context: context.clone(),
        };
        let style = Style {
            default_use: if self.avoids_default { DefaultUse::Avoided } else { DefaultUse::Free },
            edited: Some(Edited { namespace: self.namespace, size: self.size, is_traced }),
            ..Style::default()
        };
        document::root(options, style, &as_root(value))
    }
}
