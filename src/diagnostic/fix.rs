//! The edits that would correct an error.

use super::span::{Position, Span};

/// The edits that carry out the help of a [`Diagnostic`](crate::Diagnostic).
///
/// All of them are in the diagnostic's own file. [`Binder::fix`](crate::Binder::fix) applies the fixes
/// that are certain.
///
/// ```
/// xmlbind::bind! { #![derive(Debug)] <shelf => Shelf(multiple book: Vec<String>)> }
///
/// let mut text = String::from("<shelf><bok>Emma</bok></shelf>");
/// let error = xmlbind::from_str::<Shelf>(&text).unwrap_err();
/// let fix = error.diagnostics()[0].fix().unwrap();
/// assert!(fix.is_certain());
/// for edit in fix.edits().iter().rev() {
///     text.replace_range(edit.range(), edit.text());
/// }
/// assert_eq!(text, "<shelf><book>Emma</book></shelf>");
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix {
    pub(super) edits: Vec<TextEdit>,
    pub(super) is_certain: bool,
    /// Whether its new text repeats or describes a value of the document.
    pub(super) is_sensitive: bool,
}

impl Fix {
    /// The edits in document order, to be applied together. There is at least one, and none overlap.
    #[must_use]
    pub fn edits(&self) -> &[TextEdit] {
        &self.edits
    }

    /// Whether it can be applied without asking.
    ///
    /// That is so if there is one candidate, which differs by letter case or by one typo and is allowed
    /// there, or if the fix only escapes a character. A certain fix deletes no data.
    #[must_use]
    pub fn is_certain(&self) -> bool {
        self.is_certain
    }
}

/// One part of a [`Fix`]: a stretch of the document, and the text to put in its place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TextEdit {
    pub(super) span: Span,
    pub(super) end: Position,
    pub(super) text: String,
}

impl TextEdit {
    /// The offsets of the stretch, counted as by [`Span::range`]. It is empty for an insertion.
    #[must_use]
    pub fn range(&self) -> std::ops::Range<usize> {
        self.span.start..self.span.end
    }

    /// The position of the first character of the stretch.
    #[must_use]
    pub fn start(&self) -> Position {
        self.span.position
    }

    /// The position just past the stretch.
    #[must_use]
    pub fn end(&self) -> Position {
        self.end
    }

    /// The new text as it is to appear in the file, with any escapes. It is empty for a deletion.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }
}
