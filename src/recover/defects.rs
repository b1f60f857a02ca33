//! Words for the defects that a binder can read past.

use crate::defect::Defect;
use crate::diagnostic::Draft;
use crate::parse::{SyntaxError, SyntaxErrorKind};

/// The help for a defect that is not tolerated.
pub(super) fn remedy(defect: Defect) -> String {
    format!("the program can read past this with `tolerate(Defect::{defect:?})`")
}

/// The warning for a `error` that has been read past. `draft` says what is wrong with it.
pub(super) fn warning(error: &SyntaxError, mut draft: Draft) -> Draft {
    let outcome = match (error.defect, &error.kind) {
        (_, SyntaxErrorKind::LateDeclaration) => "what stands before this is skipped",
        (_, SyntaxErrorKind::TextBeforeRoot) => {
            // A root has followed, so this is no other kind of file.
            draft.message = "text stands before the root element".to_owned();
            draft.help = vec!["remove it".to_owned()];
            "the text from here on is skipped"
        }
        (Some(Defect::Prolog), _) => "read as version 1.0",
        (Some(Defect::Trailing), _) => "the text from here on is skipped",
        (_, SyntaxErrorKind::ForbiddenReference(_, Some(_))) => {
            "read as one character with the next"
        }
        (Some(Defect::ControlCharacters), _) => "the character is kept",
        (Some(Defect::BareAmpersand), _) => "read as the sign `&` itself",
        (Some(Defect::HtmlEntities), _) => "read as in HTML",
        (Some(Defect::UndeclaredPrefix), _) => "read as a namespace of its own, in later uses too",
        (Some(Defect::InvalidBytes), _) => "read as U+FFFD",
        (Some(Defect::WrongEncoding) | None, _) => "",
    };
    if let Some(label) = draft.labels.first_mut() {
        label.span = error.at;
        label.message = match error.entity {
            Some(_) => format!("{}: {outcome}", label.message),
            None => outcome.to_owned(),
        };
    }
    draft.warning()
}
