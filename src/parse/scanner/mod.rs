//! Finds the text and tags of XML 1.0, checks their spelling and decodes them.
//!
//! Nothing here holds state of the document. Where the text runs out, the error is `Unfinished`: the
//! caller reads more and scans the same step again. That is how one scanner serves slices and readers.

pub(super) mod context;
pub(super) mod lexer;
pub(super) mod prolog;
pub(super) mod reference;
pub(super) mod search;
pub(super) mod tag;
pub(super) mod text;
pub(super) mod value;
