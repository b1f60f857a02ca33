//! What a parameter reads back as when nothing is written for it.

use std::borrow::Cow;

use super::emitter::{Emitter, Outcome, Place};
use super::lists::out_of_bounds;
use super::refusal::refusal;
use crate::diagnostic::Invalid;
use crate::model::{Reading, Term};
use crate::value::ToText;

impl Emitter<'_> {
    /// Checks a parameter that is `None`. `reads_as_none` says that its type is an `Option`, and
    /// that its default, if it has one, is `None` too.
    #[inline]
    pub fn absent(&self, reads_as_none: bool) -> Outcome {
        if reads_as_none { Ok(()) } else { Err(not_none()) }
    }

    /// The same for a child.
    #[inline]
    pub fn absent_child(
        &mut self,
        place: Place,
        reads_as_none: bool,
        is_wrapped_list: bool,
    ) -> Outcome {
        self.absent(reads_as_none)?;
        match (place.term, place.child, self.wrappers.last_mut()) {
            (_, _, Some(wrapper)) if is_wrapped_list => wrapper.is_unwanted = true,
            (_, Some((child, _)), _) if child.min > 0 => return Err(out_of_bounds(child, 0)),
            (Term::Group(group), ..) => self.check_absent_group(group)?,
            _ => {}
        }
        Ok(())
    }

    /// Whether a default has no text. An equal value may then be read as absent, and loses nothing.
    pub fn is_empty_text<T: ToText + ?Sized>(&self, default: &T) -> bool {
        let mut trial = Emitter::new(Cow::Borrowed(&*self.writer));
        trial.with_text(default, Reading::DEFAULT, |_, text| Ok(text.is_empty())).unwrap_or(false)
    }

    /// The same for a child: `place`, open to an empty element if `write_default` writes one.
    #[must_use]
    pub fn with_default(
        &self,
        place: Place,
        write_default: &dyn Fn(&mut Emitter<'_>, Place) -> Outcome,
    ) -> Place {
        let lenient = Place { heeds_empty: false, ..place };
        let mut trial = Emitter::new(Cow::Borrowed(&*self.writer));
        // Under several names, two empty elements may be two values.
        let is_empty = matches!(place.term, Term::Named([_]))
            && write_default(&mut trial, lenient).is_ok()
            && trial.out[trial.outermost.declarations_at..] == *"/>";
        if is_empty { lenient } else { place }
    }
}

#[cold]
fn not_none() -> Invalid {
    refusal("a value that is `None` would not read back as `None`")
        .with_help("when it is absent, a parameter takes its default or is missing")
}
