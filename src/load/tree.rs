//! Binding an [`Element`] that was read earlier.

use std::borrow::Cow;

use super::loaded::Loaded;
use crate::binder::Binder;
use crate::diagnostic::Error;
use crate::machine::{Bind, Purpose, bind_tree, first_attribute, read_root};
use crate::tree::{Attribute, Element};
use crate::value::FromText;

impl Element {
    /// Binds the element as a `T`, with the options and context of the load that it stems from.
    /// Only an error has warnings.
    ///
    /// A value type reads the element's text, so `element.bind::<u16>()` works too. Ids and
    /// references are checked within the element alone.
    ///
    /// # Errors
    ///
    /// If the element does not fit `T`. The diagnostics point into the file as it was.
    pub fn bind<T: Bind<'static>>(&self) -> Result<T, Error> {
        Ok(bind_tree(self, None, Purpose::value::<T>(), read_root)?.0)
    }

    /// The attribute called `name`, as a value.
    ///
    /// # Errors
    ///
    /// If there is none, or its text is no `T`.
    pub fn parse_attribute<T: FromText<'static>>(&self, name: &str) -> Result<T, Error> {
        self.parse(self.attribute(name)?)
    }

    /// The attribute called `name` as a value, if there is one.
    ///
    /// # Errors
    ///
    /// If its text is no `T`.
    pub fn parse_optional_attribute<T: FromText<'static>>(
        &self,
        name: &str,
    ) -> Result<Option<T>, Error> {
        self.optional_attribute(name).map(|attribute| self.parse(attribute)).transpose()
    }

    fn parse<T: FromText<'static>>(&self, attribute: &Attribute) -> Result<T, Error> {
        let attributes = Box::new([attribute.clone()]);
        let alone = Self::from_tag(self.name.clone(), attributes, self.spans().clone());
        Ok(bind_tree(&alone, None, Purpose::untyped(false), first_attribute)?.0)
    }
}

impl Binder {
    /// Binds an element like [`Element::bind`], but with this binder's options, and keeps the
    /// warnings.
    ///
    /// # Errors
    ///
    /// If the element does not fit `T`.
    pub fn load_element<T: Bind<'static>>(&self, element: &Element) -> Result<Loaded<T>, Error> {
        let mut binder = Cow::Borrowed(self);
        if self.has_includes() {
            // A relative include starts from the file of the element.
            binder.to_mut().path = element.origin().and_then(|origin| origin.binder.path.clone());
        }
        Ok(Loaded::new(bind_tree(element, Some(&binder), Purpose::loaded::<T>(), read_root)?, self))
    }
}
