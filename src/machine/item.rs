//! The types that a parameter can read from a child. `M` is a marker, as for [`Scalar`].

use super::absence::passes_nil;
use super::bind::Bind;
use super::group::Partial;
use super::scalar::Scalar;
use super::state::Machine;
use super::text::{read_value, spanned};
use crate::marker::{Direct, Inside, Plain, With};
use crate::model::{FieldOptions, TypeInfo};
use crate::value::Spanned;

/// A type that is read from a child, with the converter `C`. Its members are those of [`Bind`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a child element",
    label = "declare it with `bind!`, derive `xmlbind::Bind` or `xmlbind::Value`, or name a converter that makes it. A collection needs `multiple`, and a map `entry` too"
)]
pub trait Item<'de, C, M>: Sized {
    const TYPE_INFO: TypeInfo;

    fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self>;

    fn begin<'x>(_: &mut Machine<'_, 'de>) -> Option<Partial<'x, 'de, Self>> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<'de, T: Bind<'de>> Item<'de, Plain, Direct> for T {
    const TYPE_INFO: TypeInfo = <T as Bind<'de>>::TYPE_INFO;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self> {
        <T as Bind<'de>>::read(machine, options)
    }

    fn begin<'x>(machine: &mut Machine<'_, 'de>) -> Option<Partial<'x, 'de, Self>> {
        <T as Bind<'de>>::begin(machine)
    }
}

#[diagnostic::do_not_recommend]
impl<'de, M, T: Item<'de, Plain, M>> Item<'de, Plain, Inside<M>> for Box<T> {
    const TYPE_INFO: TypeInfo = T::TYPE_INFO;

    fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self> {
        T::read(machine, options).map(Box::new)
    }

    fn begin<'x>(machine: &mut Machine<'_, 'de>) -> Option<Partial<'x, 'de, Self>> {
        Some(T::begin(machine)?.map(Box::new))
    }
}

#[diagnostic::do_not_recommend]
impl<'de, T: Bind<'de>> Item<'de, Plain, Inside<Direct>> for Spanned<Box<T>> {
    const TYPE_INFO: TypeInfo = <T as Bind<'de>>::TYPE_INFO;

    fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self> {
        spanned(machine, <T as Bind<'de>>::TYPE_INFO.text, options, |machine, options| {
            <T as Bind<'de>>::read(machine, options).map(Box::new)
        })
    }

    fn begin<'x>(machine: &mut Machine<'_, 'de>) -> Option<Partial<'x, 'de, Self>> {
        let span = machine.give_tag();
        Some(<T as Bind<'de>>::begin(machine)?.map(move |value| Self::at(span, Box::new(value))))
    }
}

/// An item of a list that may be nil.
#[diagnostic::do_not_recommend]
impl<'de, M, T: Item<'de, Plain, M>> Item<'de, Plain, Inside<M>> for Option<T> {
    const TYPE_INFO: TypeInfo = T::TYPE_INFO;

    fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self> {
        if passes_nil(machine, options) { Some(None) } else { T::read(machine, options).map(Some) }
    }

    fn begin<'x>(machine: &mut Machine<'_, 'de>) -> Option<Partial<'x, 'de, Self>> {
        Some(T::begin(machine)?.map(Some))
    }
}

#[diagnostic::do_not_recommend]
impl<'de, C, M, T: Scalar<'de, With<C>, M>> Item<'de, With<C>, M> for T {
    const TYPE_INFO: TypeInfo = TypeInfo::of_value(T::KEEPS_SPACE, false);

    fn read(machine: &mut Machine<'_, 'de>, options: FieldOptions) -> Option<Self> {
        read_value::<With<C>, M, T>(machine, options)
    }
}
