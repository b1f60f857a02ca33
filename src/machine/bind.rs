//! The trait of all types that an element can be read as.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::capture::capture;
use super::frame::{Frame, Opening};
use super::group::Partial;
use super::load::bind_tree;
use super::mark::Mark;
use super::outcome::Purpose;
use super::state::Machine;
use super::text::{read_value, spanned};
use crate::config::assemble;
use crate::diagnostic::Invalid;
use crate::marker::{Direct, Plain};
use crate::model::{
    FieldOptions, Name, Namespaces, Parts, Selector, Shape, Term, TypeInfo, Variant,
};
use crate::recover::BindError;
use crate::tree::Element;
use crate::value::{SerdeForm, Spanned, Value};

/// A type that an element can be read as. `'de` is the lifetime of the input that it may borrow.
///
/// [`bind!`](crate::bind) implements it, and every [`Value`] has it. Implement it by hand for an
/// element that the language cannot describe. The look-ups of [`Element`] give located errors, which
/// `?` passes on to the report of the load.
///
/// ```
/// use xmlbind::{Bind, Element, Invalid, bind};
///
/// /// Either `<size side="2"/>` or `<size w="2" h="3"/>`.
/// struct Size(u32, u32);
///
/// impl Bind<'_> for Size {
///     const NAME: &'static str = "size";
///
///     fn from_element(element: Element) -> Result<Self, Invalid> {
///         Ok(match element.parse_optional_attribute("side")? {
///             Some(side) => Size(side, side),
///             None => Size(element.parse_attribute("w")?, element.parse_attribute("h")?),
///         })
///     }
/// }
///
/// bind! { <tile => Tile(required size: Size)> }
///
/// let tile: Tile = xmlbind::from_str(r#"<tile><size side="2"/></tile>"#)?;
/// assert_eq!((tile.size().0, tile.size().1), (2, 2));
///
/// let error = xmlbind::from_str::<Tile>(r#"<tile><size w="2"/></tile>"#).err().unwrap();
/// assert_eq!(error.to_string(), "<input>:1:8: missing attribute `h` on <size>");
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from XML",
    label = "declare it with `bind!`, or derive or implement `xmlbind::Bind` or `xmlbind::Value` for it"
)]
pub trait Bind<'de>: Sized {
    /// The local name of the element. If it is empty, the parameter that uses the type names it.
    const NAME: &'static str = "";

    /// The namespace that goes with [`NAME`](Self::NAME). It is empty for none.
    const NAMESPACE: &'static str = "";

    /// Makes a value from its element.
    ///
    /// # Errors
    ///
    /// If the element is no such value. A reason without a place is reported at the element.
    fn from_element(element: Element) -> Result<Self, Invalid>;

    #[doc(hidden)]
    const NAMES: &'static [Name] =
        &[Name::new("", Self::NAME, Namespaces::OneOf(&[Self::NAMESPACE]))];

    #[doc(hidden)]
    const TYPE_INFO: TypeInfo = TypeInfo {
        term: if Self::NAME.is_empty() { Term::Unnamed } else { Term::Named(Self::NAMES) },
        ..TypeInfo::UNNAMED
    };

    #[doc(hidden)]
    const SHAPE: &'static Shape = &Shape::EMPTY;

    /// As a constant, it spares the compiler the code that only groups need.
    #[doc(hidden)]
    const HAS_GROUPS: bool = Self::SHAPE.has_groups;

    /// Whether it has `begin` though it is no group, for serde's `flatten`.
    #[doc(hidden)]
    const CAN_FLATTEN: bool = false;

    /// For a choice by name: the term of the type that each variant holds.
    #[doc(hidden)]
    const HELD: &'static [Term] = &[];

    /// For any choice.
    #[doc(hidden)]
    const VARIANTS: &'static [Variant] = &[];

    /// For a choice by an attribute.
    #[doc(hidden)]
    const SELECTOR: &'static Selector =
        &Selector { attribute: &[], is_qualified: false, values: &[] };

    /// Reads the element whose start tag is the event.
    #[doc(hidden)]
    fn read(machine: &mut Machine<'_, 'de>, _: FieldOptions) -> Option<Self> {
        let mark = Mark::of_element(machine);
        let element = capture(machine).filter(|_| machine.builds_values())?;
        Self::from_element(element).map_or_else(|reason| mark.refuse(machine, reason), Some)
    }

    /// For a group: begins one repetition of it.
    #[doc(hidden)]
    #[inline]
    fn begin<'x>(_: &mut Machine<'_, 'de>) -> Option<Partial<'x, 'de, Self>> {
        None
    }
}

#[must_use]
pub fn parts_of<'de, T: Bind<'de>>() -> Parts {
    Parts { shape: T::SHAPE, variants: T::VARIANTS }
}

/// Reads the element of the start tag as a `T`, if it has the name of one.
pub(crate) fn read_root<'de, T: Bind<'de>>(machine: &mut Machine<'_, 'de>) -> Option<T> {
    assemble_if_asked(machine)?;
    let term = const { &T::TYPE_INFO.term };
    if !term.is_named(&machine.parser.name()) && !term.accepts_alone(&machine.token()) {
        return machine.abandon(Some(BindError::WrongRoot(term)));
    }
    let reads_name = const { matches!(T::TYPE_INFO.serde_form, SerdeForm::Names) };
    T::read(machine, FieldOptions { reads_name, ..FieldOptions::DEFAULT })
}

/// Resolves the variables and includes in the element of the start tag, if the binder has either.
#[inline]
pub(crate) fn assemble_if_asked(machine: &mut Machine<'_, '_>) -> Option<()> {
    if machine.binder.assembles() && machine.purpose.assembles {
        assemble(machine)
    } else {
        Some(())
    }
}

/// Reads a group that has an element of its own: as the root, or through `as`.
pub fn read_group<'de, T: Bind<'de>>(machine: &mut Machine<'_, 'de>) -> Option<T> {
    let start = Opening::of_record(machine, T::SHAPE)?;
    let mut group = T::begin(machine)?;
    let mut frame = Frame::new(machine, start);
    frame.open(machine);
    while let Some(index) = frame.next_child(machine) {
        group.take(machine, index);
    }
    let value = group.finish(machine).map(|(value, _)| value);
    if frame.close(machine) { value } else { None }
}

/// What [`Bind::from_element`] does for a type that reads events.
///
/// # Errors
///
/// If the element does not bind.
pub fn from_tree<'de, T: Bind<'de>>(element: &Element) -> Result<T, Invalid> {
    let read = |machine: &mut Machine<'_, 'de>| T::read(machine, FieldOptions::DEFAULT);
    let (value, _) = bind_tree(element, None, Purpose::value::<T>(), read)?;
    Ok(value)
}

#[diagnostic::do_not_recommend]
impl<'de, T: Value> Bind<'de> for T {
    const TYPE_INFO: TypeInfo =
        TypeInfo { serde_form: T::SERDE_FORM, ..TypeInfo::of_value(T::KEEPS_SPACE, T::IS_MARKER) };

    fn from_element(element: Element) -> Result<Self, Invalid> {
        from_tree(&element)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self> {
        read_value::<Plain, Direct, T>(machine, options)
    }
}

#[diagnostic::do_not_recommend]
impl<'a, 'de: 'a> Bind<'de> for Cow<'a, str> {
    const TYPE_INFO: TypeInfo = TypeInfo::of_value(true, false);

    fn from_element(element: Element) -> Result<Self, Invalid> {
        from_tree(&element)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self> {
        read_value::<Plain, Direct, Self>(machine, options)
    }
}

impl Bind<'_> for Element {
    const TYPE_INFO: TypeInfo = TypeInfo { term: Term::Wildcard, ..TypeInfo::UNNAMED };

    fn from_element(element: Element) -> Result<Self, Invalid> {
        Ok(element)
    }
}

macro_rules! shared {
    ($($pointer:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'de, T: Bind<'de>> Bind<'de> for $pointer<T> {
            const TYPE_INFO: TypeInfo = T::TYPE_INFO;

            fn from_element(element: Element) -> Result<Self, Invalid> {
                T::from_element(element).map(Self::new)
            }

            fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self> {
                T::read(machine, options).map(Self::new)
            }

            fn begin<'x>(machine: &mut Machine<'_, 'de>) -> Option<Partial<'x, 'de, Self>> {
                Some(T::begin(machine)?.map(Self::new))
            }
        }
    )*};
}

shared!(Rc, Arc);

#[diagnostic::do_not_recommend]
impl<'de, T: Bind<'de>> Bind<'de> for Spanned<T> {
    const TYPE_INFO: TypeInfo = T::TYPE_INFO;

    fn from_element(element: Element) -> Result<Self, Invalid> {
        from_tree(&element)
    }

    fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self> {
        spanned(machine, T::TYPE_INFO.text, options, T::read)
    }

    fn begin<'x>(machine: &mut Machine<'_, 'de>) -> Option<Partial<'x, 'de, Self>> {
        let span = machine.give_tag();
        Some(T::begin(machine)?.map(move |value| Self::at(span, value)))
    }
}
