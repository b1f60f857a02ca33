//! Words for the defects that a binder can read past.

use crate::defect::Defect;
use crate::diagnostic::Draft;
use crate::parse::{SyntaxError, SyntaxErrorKind};

/// The help for a defect that is not tolerated.
pub(super) fn remedy(defect: Defect) -> String {
    format!("the program can read past this with `tolerate(Defect::{defect:?})`")
}

/// The warning for a `fault` that has been read past. `error` says what is wrong with it.
pub(super) fn warning(fault: &SyntaxError, mut error: Draft) -> Draft {
    let outcome = match (fault.defect, &fault.problem) {
        (_, SyntaxErrorKind::LateDeclaration) => "what stands before this is skipped",
        (_, SyntaxErrorKind::TextBeforeRoot) => {
            // A root has followed, so this is no other kind of file.
            error.message = "text stands before the root element".to_owned();
            error.help = vec!["remove it".to_owned()];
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
    if let Some(label) = error.labels.first_mut() {
        label.span = fault.at;
        label.message = match fault.entity {
            Some(_) => format!("{}: {outcome}", label.message),
            None => outcome.to_owned(),
        };
    }
    error.warning()
}
