//! The defects of XML that a binder can be asked to read past.

/// A way in which real programs write ill-formed XML.
///
/// Each is an error unless a [`Binder`](crate::Binder) is built to
/// [`tolerate`](crate::BinderBuilder::tolerate) it. It is then a warning.
///
/// ```
/// use xmlbind::{Binder, Defect};
///
/// let binder = Binder::builder().tolerate(Defect::BareAmpersand).build();
/// let loaded = binder.load_str::<String>("<dish>Salt & lime</dish>")?;
/// assert_eq!(loaded.value(), "Salt & lime");
/// assert_eq!(loaded.warnings()[0].to_string(), "<input>:1:12: a bare `&` is not allowed in XML");
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Defect {
    /// White space, comments or stray text before the declaration, stray text before the root, and
    /// a `version` that is wrong or missing. They are skipped.
    Prolog,
    /// NUL bytes or stray text after the root. They are skipped. A second element stays an error.
    Trailing,
    /// Control characters, U+FFFE and U+FFFF, raw or as references. They are kept in the value. Two
    /// references to a surrogate pair are one character.
    ControlCharacters,
    /// An `&` that begins no reference. It stands for itself.
    BareAmpersand,
    /// HTML's named references, such as `&nbsp;`: those of Latin-1 and of common punctuation, or
    /// all of them with the feature `html`.
    HtmlEntities,
    /// A prefix that no `xmlns` declares. Its namespace is `urn:undeclared:` and the prefix, so
    /// only `namespace = any` and wildcards match it.
    UndeclaredPrefix,
    /// Bytes that are not valid in the document's encoding. They are read as U+FFFD.
    InvalidBytes,
    /// A declaration that names a legacy encoding, on bytes that are UTF-8. They are read as UTF-8.
    WrongEncoding,
}

/// A set of defects. It is part of the type of the builder, and so must be `pub`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Defects(u8);

impl Defects {
    pub(crate) const ALL: Self = Self(u8::MAX);

    pub(crate) fn insert(&mut self, defect: Defect) {
        self.0 |= 1 << defect as u8;
    }

    #[inline]
    pub(crate) fn has(self, defect: Defect) -> bool {
        self.0 & 1 << defect as u8 != 0
    }
}
