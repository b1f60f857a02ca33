//! A child that may be nil, where that differs from being absent.

crate::bind! {
    /// An element that holds a `T`, or says `xsi:nil="true"`. The parameter names the element.
    ///
    /// ```
    /// use xmlbind::Nillable;
    ///
    /// xmlbind::bind! { <patch => Patch(optional age: Option<Nillable<u8>>)> }
    ///
    /// let xml = r#"<patch xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><age i:nil="true"/></patch>"#;
    /// assert_eq!(xmlbind::from_str::<Patch>(xml)?.age(), Some(&Nillable::Nil));
    /// assert_eq!(xmlbind::from_str::<Patch>("<patch/>")?.age(), None);
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
    #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
    #[cfg_attr(feature = "write", xml(write))]
    #[xml(describe, nil = keep)]
    pub choice Nillable<T> by "xsi:nil" {
        /// The element is not nil.
        Value(T) as "" | "false" | "0",
        /// The element is nil, and so empty.
        Nil as "true" | "1",
    }
}

impl<T> Nillable<T> {
    /// The value, unless it is nil.
    pub fn value(&self) -> Option<&T> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    /// The value, unless it is nil.
    pub fn into_value(self) -> Option<T> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }
}

impl<T> From<Option<T>> for Nillable<T> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Nil, Self::Value)
    }
}
