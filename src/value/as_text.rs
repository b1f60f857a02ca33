#![allow(missing_docs, reason = "public only for the code of `bind!`")]
use std::rc::Rc;
use std::sync::Arc;

use super::spanned::Spanned;
use super::traits::ToText;

/// A [`ToText`] value, bare or within `Spanned`, `Rc` or `Arc`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as text",
    label = "implement `xmlbind::ToText` for it, or name a converter"
)]
pub trait AsText {
    type Value: ToText + ?Sized;

    fn value(&self) -> &Self::Value;
}

#[diagnostic::do_not_recommend]
impl<T: ToText + ?Sized> AsText for T {
    type Value = T;

    #[inline]
    fn value(&self) -> &T {
        self
    }
}

macro_rules! see_through {
    ($($wrapper:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: AsText> AsText for $wrapper<T> {
            type Value = T::Value;

            fn value(&self) -> &T::Value {
                T::value(self)
            }
        }
    )*};
}

see_through!(Spanned, Rc, Arc);
