//! Errors of writing. They have a path but no position, as their document never comes to be.

use std::io;

use super::error::message;
use super::markup::Content;
use super::serializer::Serializer;
use crate::diagnostic::wording::sensitive_or;
use crate::diagnostic::{
    DocumentName, Draft, Error, Invalid, Kind, Sink, Source, Span, attribute_step, ends_in_secret,
};

const MOST_ERRORS: usize = 100;

/// Checks the ids so far and forgets them. References are checked only if it `has_all_ids`.
pub(super) fn check_keys(out: &mut Serializer, has_all_ids: bool) -> Result<(), Error> {
    let errors = out.values.take_keys().errors(has_all_ids, MOST_ERRORS + 1);
    if errors.is_empty() { Ok(()) } else { Err(located(out, errors)) }
}

/// An error at the innermost open element, or at the attribute that has failed.
#[cold]
pub(super) fn refused(out: &mut Serializer, reason: Invalid) -> Error {
    let at = out.markup.element_offset();
    let drafts = reason.into_drafts(Kind::InvalidValue, Span::default(), message);
    let drafts = drafts.into_iter().filter(|draft| !draft.is_warning).map(|mut draft| {
        // Places that came with the reason lie in some other text.
        draft.labels.clear();
        draft.path.clear();
        draft.label(Span::bytes(at, at), "")
    });
    located(out, drafts.collect())
}

/// An error that is about the document as a whole, or about an option.
#[cold]
pub(super) fn unplaced(reason: Invalid, redact: bool) -> Error {
    error(reason.into_drafts(Kind::InvalidValue, Span::default(), message), None, redact)
}

/// Turns the places that `drafts` have in the markup into paths, as loading would give them.
#[cold]
fn located(Serializer { markup, options, .. }: &mut Serializer, drafts: Vec<Draft>) -> Error {
    let failed_attribute = markup.failed_attribute.clone();
    let probe = match &failed_attribute {
        Some(name) => format!("{} {name}=\"x", markup.as_str()),
        None if markup.content() == Content::Nothing => format!("{}>x", markup.as_str()),
        None => format!("{}x", markup.as_str()),
    };
    // The value has not been written, so the text around its place tells whether it is a secret.
    let is_secret = ends_in_secret(&probe);
    let (source, around) = markup.source();
    let mut drafts = source.reporter().error(Sink::of(drafts, usize::MAX), None).into_drafts();
    for draft in &mut drafts {
        draft.is_secret |= is_secret && draft.kind == Kind::InvalidValue;
        draft.labels.clear();
        if draft.path.is_empty() {
            draft.path.clone_from(&around);
        }
        draft.path.extend(failed_attribute.as_deref().map(attribute_step));
    }
    error(drafts, None, options.redact)
}

pub(super) fn error(drafts: Vec<Draft>, cause: Option<io::Error>, redact: bool) -> Error {
    let name = DocumentName::new("<output>", false);
    let error = Source::without_text(name).reporter().error(Sink::of(drafts, MOST_ERRORS), cause);
    if redact { error.redacted() } else { error }
}

#[cold]
pub(super) fn sink_error(cause: io::Error, redact: bool) -> Error {
    // What a sink has put into its error may be what it was given.
    let words = match cause.get_ref() {
        Some(_) => sensitive_or(&cause, cause.kind()),
        None => cause.to_string(),
    };
    error(vec![Draft::new(Kind::Io, format!("writing failed: {words}"))], Some(cause), redact)
}
