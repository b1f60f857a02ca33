/// The sort of error that a [`Diagnostic`](crate::Diagnostic) reports.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A file did not open, or a reader or writer failed.
    Io,
    /// The bytes are not text in the document's encoding, or the encoding is unknown.
    Encoding,
    /// The text is not well-formed XML.
    Syntax,
    /// The document passes one of the limits of the [`Binder`](crate::Binder).
    Limit,
    /// An element is unknown, out of order or one too many.
    UnexpectedElement,
    /// A required element is absent.
    MissingElement,
    /// Text appears where only elements may.
    UnexpectedText,
    /// No parameter takes an attribute.
    UnknownAttribute,
    /// A required attribute is absent.
    MissingAttribute,
    /// Text does not spell a value of its type, or a value cannot be written.
    InvalidValue,
    /// An id, a key of a map or an item of a set occurs twice.
    Duplicate,
    /// A constructor refused its arguments.
    Constructor,
    /// A [`Ref`](crate::Ref) names an id that the document lacks.
    Reference,
    /// The document uses a parameter that is marked `obsolete`.
    Obsolete,
    /// An element's version is newer than the program, or a migration failed.
    Migration,
}
