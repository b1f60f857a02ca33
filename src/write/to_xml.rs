use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::emitter::{Emitter, Outcome, Place};
use super::tree::Role;
use super::writer::Writer;
use crate::diagnostic::Invalid;
use crate::model::{Shape, Term};
use crate::tree::Element;
use crate::value::{Spanned, ToText};

/// A type that can be written as an element.
///
/// `#[xml(write)]` implements it, and every [`ToText`] value has it. Implement it by hand beside a
/// [`Bind`](crate::Bind) that is written by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as XML",
    label = "not a writable type",
    note = "add `#[xml(write)]` to its declaration, or implement `xmlbind::ToText` or `xmlbind::ToXml` for it"
)]
pub trait ToXml {
    /// The value as a tree. Where a parameter names the element, that name replaces the tree's.
    ///
    /// While a [`Writer`] calls this, `to_element` of the value's parts has that writer's context.
    ///
    /// # Errors
    ///
    /// If the value cannot be written, or has no name of its own.
    fn to_element(&self) -> Result<Element, Invalid>;

    #[doc(hidden)]
    const TERM: Term = Term::Wildcard;

    #[doc(hidden)]
    fn write(&self, out: &mut Emitter<'_>, place: Place) -> Outcome {
        let element = {
            let _call = Call::begin(&out.writer);
            self.to_element()?
        };
        out.element(&element, place, Role::Proxy)
    }

    /// For a group: writes its attributes into the start tag that is open.
    #[doc(hidden)]
    #[inline]
    fn write_attributes(&self, _: &mut Emitter<'_>) -> Outcome {
        Ok(())
    }
}

thread_local! {
    /// The options for the parts of a value whose `to_element` a writer is calling. That method has no
    /// parameter to carry them.
    static CALLER: RefCell<Option<Writer>> = const { RefCell::new(None) };
}

/// Sets `CALLER` for as long as it lives, and holds what was there before.
struct Call(Option<Writer>);

impl Call {
    fn begin(writer: &Writer) -> Self {
        let Writer { max_depth, redact, prefixes, context, .. } = writer;
        let for_parts = Writer {
            max_depth: *max_depth,
            redact: *redact,
            prefixes: prefixes.clone(),
            context: context.clone(),
            ..Writer::default()
        };
        Self(CALLER.try_with(|caller| caller.replace(Some(for_parts))).ok().flatten())
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        // This fails only while the thread ends, and then nothing was set.
        let _ = CALLER.try_with(|caller| caller.replace(self.0.take()));
    }
}

/// What [`ToXml::to_element`] does for a type that writes text.
///
/// # Errors
///
/// If the value cannot be written.
pub fn to_tree<T: ToXml + ?Sized>(value: &T) -> Result<Element, Invalid> {
    let writer =
        CALLER.try_with(|caller| caller.borrow().clone()).ok().flatten().unwrap_or_default();
    Ok(writer.tree(&|out| value.write(out, Place::root(const { &T::TERM })))?)
}

#[diagnostic::do_not_recommend]
impl<T: ToText + ?Sized> ToXml for T {
    const TERM: Term = Term::Unnamed;

    fn to_element(&self) -> Result<Element, Invalid> {
        to_tree(self)
    }

    #[inline]
    fn write(&self, out: &mut Emitter<'_>, place: Place) -> Outcome {
        out.open(place, &Shape::TEXT, None)?;
        out.text(self, place.reading, false)?;
        out.close()
    }
}

impl ToXml for Element {
    fn to_element(&self) -> Result<Element, Invalid> {
        Ok(self.clone())
    }

    fn write(&self, out: &mut Emitter<'_>, place: Place) -> Outcome {
        out.element(self, place, Role::Value)
    }
}

macro_rules! see_through {
    ($($wrapper:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ToXml> ToXml for $wrapper<T> {
            const TERM: Term = T::TERM;

            fn to_element(&self) -> Result<Element, Invalid> {
                T::to_element(self)
            }

            fn write(&self, out: &mut Emitter<'_>, place: Place) -> Outcome {
                T::write(self, out, place)
            }

            fn write_attributes(&self, out: &mut Emitter<'_>) -> Outcome {
                T::write_attributes(self, out)
            }
        }
    )*};
}

see_through!(Spanned, Rc, Arc);
