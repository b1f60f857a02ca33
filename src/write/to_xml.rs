use std::cell::RefCell;

use std::rc::Rc;
use std::sync::Arc;

use super::error::{Outcome, WriteError};
use super::forms::Forms;
use super::markup::DefaultUse;
use super::outermost::{self, Style};
use super::place::Place;
use super::serializer::{Options, Serializer};
use super::start_tag::StartTag;
use super::trace;
use super::tree::{self, Role};
use crate::binder::Binder;
use crate::diagnostic::Invalid;

use crate::model::Term;
use crate::tree::Element;
use crate::value::{Spanned, ToText};

/// A type that can be written as an element.
///
/// `#[xml(write)]` implements it, and every [`ToText`] value has it. Implement it by hand beside a
/// [`Bind`](crate::Bind) that is written by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as XML",
    label = "add `#[xml(write)]` to its declaration, or implement `xmlbind::ToText` or `xmlbind::ToXml` for it"
)]
pub trait ToXml {
    /// The value as a tree. Where a parameter names the element, that name replaces the tree's.
    ///
    /// While a [`Writer`](crate::Writer) calls this, `to_element` of the value's parts has that writer's context.
    ///
    /// # Errors
    ///
    /// If the value cannot be written, or has no name of its own.
    fn to_element(&self) -> Result<Element, Invalid>;

    #[doc(hidden)]
    const TERM: Term = Term::Wildcard;

    #[doc(hidden)]
    fn write(&self, out: &mut Serializer, place: Place) -> Outcome {
        let element = {
            let _call = Call::begin(&out.options);
            self.to_element()?
        };
        out.note_constructor(true);
        tree::write(out, &element, place, Role::Proxy)
    }

    /// For a group: writes its attributes into the start tag that is open.
    #[doc(hidden)]
    #[inline]
    fn write_attributes(&self, _: &mut StartTag<'_>) -> Outcome {
        Ok(())
    }
}

thread_local! {
    /// The options for the parts of a value whose `to_element` a writer is calling. That method has no
    /// parameter to carry them.
    static CALLER: RefCell<Option<Options>> = const { RefCell::new(None) };
}

/// Sets `CALLER` for as long as it lives, and holds what was there before.
struct Call(Option<Options>);

impl Call {
    fn begin(options: &Options) -> Self {
        Self(CALLER.try_with(|caller| caller.replace(Some(options.clone()))).ok().flatten())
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
    let options =
        CALLER.try_with(|caller| caller.borrow().clone()).ok().flatten().unwrap_or_default();
    let binder = Binder::builder().max_depth(options.max_depth).redact(options.redact).build();
    let style =
        Style { default_use: DefaultUse::Provisional, is_fragment: true, ..Style::default() };
    let (trace, default_use) =
        outermost::traced(&options, style, &Forms::default(), &as_root(value))?;
    let mut tree = trace::to_element(&trace, &binder).ok_or(WriteError::Nameless)?;
    if default_use == DefaultUse::Avoided {
        tree.declare_prefix("", "");
    }
    Ok(tree)
}

/// Writes `value` under its own name.
pub(super) fn as_root<T: ToXml + ?Sized>(value: &T) -> impl Fn(&mut Serializer) -> Outcome {
    |out| value.write(out, Place::root(const { &T::TERM }))
}

#[diagnostic::do_not_recommend]
impl<T: ToText + ?Sized> ToXml for T {
    const TERM: Term = Term::Unnamed;

    fn to_element(&self) -> Result<Element, Invalid> {
        to_tree(self)
    }

    #[inline]
    fn write(&self, out: &mut Serializer, place: Place) -> Outcome {
        out.leaf(self, &place)
    }
}

impl ToXml for Element {
    fn to_element(&self) -> Result<Element, Invalid> {
        Ok(self.clone())
    }

    fn write(&self, out: &mut Serializer, place: Place) -> Outcome {
        tree::write(out, self, place, Role::Value)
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

            fn write(&self, out: &mut Serializer, place: Place) -> Outcome {
                T::write(self, out, place)
            }

            fn write_attributes(&self, tag: &mut StartTag<'_>) -> Outcome {
                T::write_attributes(self, tag)
            }
        }
    )*};
}

see_through!(Spanned, Rc, Arc);
