//! The trait of all types that an element can be read as.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::cursor::Cursor;
use super::group::Partial;
use super::run::bind_tree;
use super::scalars::read_value;
use crate::diagnostic::Invalid;
use crate::marker::{Direct, Plain};
use crate::model::{Marker, Name, Namespaces, Reading, Selector, Shape, Term};
use crate::tree::Element;
use crate::value::{Spanned, Value};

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
    label = "not a bound type",
    note = "declare it with `bind!`, or implement `xmlbind::Value` or `xmlbind::Bind` for it"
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
    const TERM: Term = if Self::NAME.is_empty() { Term::Unnamed } else { Term::Named(Self::NAMES) };

    #[doc(hidden)]
    const SHAPE: &'static Shape = &Shape::EMPTY;

    /// For a choice by name: the term of the type that each variant holds.
    #[doc(hidden)]
    const HELD: &'static [Term] = &[];

    /// For a choice by an attribute.
    #[doc(hidden)]
    const SELECTOR: &'static Selector =
        &Selector { attribute: &[], is_qualified: false, values: &[] };

    /// For a value: whether it keeps white space.
    #[doc(hidden)]
    const TEXT: Option<bool> = None;

    #[doc(hidden)]
    const MARKER: Marker = Marker::No;

    /// Reads the element whose start tag is the event.
    #[doc(hidden)]
    fn read(cursor: &mut Cursor<'_, 'de>, _: Reading) -> Option<Self> {
        let mark = cursor.mark_element();
        Self::from_element(cursor.capture()?)
            .map_or_else(|reason| cursor.refuse(mark, reason), Some)
    }

    /// For a group: begins one run of it.
    #[doc(hidden)]
    #[inline]
    fn begin<'x>(_: &mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, Self>>
    where
        Self: 'x,
        'de: 'x,
    {
        None
    }
}

/// What [`Bind::from_element`] does for a type that reads events.
///
/// # Errors
///
/// If the element does not bind.
pub fn from_tree<'de, T: Bind<'de>>(element: &Element) -> Result<T, Invalid> {
    Ok(bind_tree(element, None, |cursor| T::read(cursor, Reading::DEFAULT))?.0)
}

#[diagnostic::do_not_recommend]
impl<'de, T: Value> Bind<'de> for T {
    const TEXT: Option<bool> = Some(T::KEEPS_SPACE);
    const MARKER: Marker = Marker::when(T::IS_MARKER);

    fn from_element(element: Element) -> Result<Self, Invalid> {
        from_tree(&element)
    }

    #[inline]
    fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self> {
        read_value::<Plain, Direct, T>(cursor, reading)
    }
}

#[diagnostic::do_not_recommend]
impl<'a, 'de: 'a> Bind<'de> for Cow<'a, str> {
    const TEXT: Option<bool> = Some(true);

    fn from_element(element: Element) -> Result<Self, Invalid> {
        from_tree(&element)
    }

    #[inline]
    fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self> {
        read_value::<Plain, Direct, Self>(cursor, reading)
    }
}

impl Bind<'_> for Element {
    const TERM: Term = Term::Wildcard;

    fn from_element(element: Element) -> Result<Self, Invalid> {
        Ok(element)
    }
}

macro_rules! shared {
    ($($pointer:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'de, T: Bind<'de>> Bind<'de> for $pointer<T> {
            const TERM: Term = T::TERM;
            const TEXT: Option<bool> = T::TEXT;
const MARKER: Marker = T::MARKER;

            fn from_element(element: Element) -> Result<Self, Invalid> {
                T::from_element(element).map(Self::new)
            }

            fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self> {
                T::read(cursor, reading).map(Self::new)
            }

            fn begin<'x>(cursor: &mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, Self>>
            where
                Self: 'x,
                'de: 'x,
            {
                Some(T::begin(cursor)?.map(Self::new))
            }
        }
    )*};
}

shared!(Rc, Arc);

#[diagnostic::do_not_recommend]
impl<'de, T: Bind<'de>> Bind<'de> for Spanned<T> {
    const TERM: Term = T::TERM;
    const TEXT: Option<bool> = T::TEXT;
    const MARKER: Marker = T::MARKER;

    fn from_element(element: Element) -> Result<Self, Invalid> {
        from_tree(&element)
    }

    fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self> {
        cursor.spanned(T::TEXT, reading, T::read)
    }

    fn begin<'x>(cursor: &mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, Self>>
    where
        Self: 'x,
        'de: 'x,
    {
        let span = cursor.give(cursor.here());
        Some(T::begin(cursor)?.map(move |value| Self::at(span, value)))
    }
}

impl Cursor<'_, '_> {
    /// Reads with `read`, and adds the place. `text` is the [`Bind::TEXT`] of `T`.
    pub(super) fn spanned<T>(
        &mut self,
        text: Option<bool>,
        reading: Reading,
        read: fn(&mut Self, Reading) -> Option<T>,
    ) -> Option<Spanned<T>> {
        let text = text.or(self.is_on_text.then_some(true));
        let start = text.is_none().then(|| self.give(self.here()));
        let value = read(self, reading)?;
        let span = start.unwrap_or_else(|| self.value_span(text == Some(true) && !reading.trim));
        Some(Spanned::at(span, value))
    }
}
