//! Writes values to compare them, for a document that is being edited.

use super::outermost::{self, Edited, Style};
use super::serializer::Options;
use super::to_xml::{ToXml, as_root};
use super::trace::Trace;
use crate::binder::Binder;
use crate::diagnostic::Error;

pub(crate) struct Tracer<'a> {
    pub(crate) binder: &'a Binder,
    /// The namespace for a root whose declaration leaves it open.
    pub(crate) namespace: &'a str,
    /// The length of the document, as an estimate of the value's.
    pub(crate) length: usize,
}

impl Tracer<'_> {
    /// The trace of `value`, with the prefixes and the numbers of forms that `earlier` has. A part that
    /// would not read back is no error here, since it may never have to be written.
    pub(crate) fn trace<T: ToXml>(&self, value: &T, earlier: &Trace) -> Result<Trace, Error> {
        let style = Style { length: self.length, ..self.style(usize::MAX) };
        Ok(outermost::traced(&self.options(earlier), style, &earlier.forms, &as_root(value))?.0)
    }

    /// The deferred error with this `number` in that trace, with its path.
    pub(crate) fn deferred_error<T: ToXml>(
        &self,
        value: &T,
        earlier: &Trace,
        number: usize,
    ) -> Option<Error> {
        outermost::root(self.options(earlier), self.style(number), &as_root(value)).err()
    }

    fn options(&self, earlier: &Trace) -> Options {
        let Binder { max_depth, redact, ref context, .. } = *self.binder;
        Options {
            max_depth,
            redact,
            prefixes: earlier.shared_prefixes.clone(),
            context: context.clone(),
        }
    }

    fn style(&self, excuses: usize) -> Style<'_> {
        Style { edited: Some(Edited { namespace: self.namespace, excuses }), ..Style::default() }
    }
}
