//! Makes a document give a new value or an edited tree, and checks that it does.

use std::collections::HashMap;
use std::io;

use super::encoded::Encoded;
use super::error::EditError;
use super::original::Original;
use super::patch::Part;
use super::value_diff::{self, Difference};
use super::written::{Traced, Unstable};
use super::{migration, splicer, tree_diff};
use crate::binder::{Binder, DEFAULT_MAX_LENGTH};
use crate::config::first_include;
use crate::diagnostic::Error;
use crate::input::Window;
use crate::machine::{Bind, Finished, Purpose, bind_document, read_root};
use crate::tree::Element;
use crate::write::{DeferredError, Form, ToXml, Trace, Tracer};

/// This many of a document's prefixes are used for the names in new values.
const MOST_PREFIXES: usize = 256;

/// The root as it is written, with its placeholders and include elements.
pub(super) fn tree(document: &Encoded, binder: &Binder) -> Result<Element, Error> {
    Ok(load(document, binder, Purpose::untyped(false))?.0)
}

pub(super) fn load<T: Bind<'static>>(
    document: &Encoded,
    binder: &Binder,
    purpose: Purpose,
) -> Result<(T, Finished), Error> {
    let window = Window::for_copy(&document.text).after_mark(document.first_offset());
    bind_document(window, &mut io::empty(), binder, purpose, read_root)
}

/// Binds the `edited` text of `original`. A failure is reported at the first change.
pub(super) fn read_back<T: Bind<'static>>(
    original: &Original<'_>,
    edited: &Encoded,
    purpose: Purpose,
) -> Result<T, Error> {
    load(edited, original.binder, purpose).map(|(value, _)| value).map_err(|error| {
        let first = error.diagnostics().first();
        let error =
            first.map_or(EditError::Unequal, |it| EditError::Unreadable(it.message(), it.kind()));
        original.refuse(original.first_difference(&edited.text), error)
    })
}

/// `document`, whose root was `read`, with the root `edited`. `None` if that changes nothing.
pub(super) fn with_tree(
    document: &Encoded,
    binder: &Binder,
    read: &Element,
    edited: &Element,
) -> Result<Option<Encoded>, Error> {
    let original = Original::read(document, binder)?;
    let root = tree_diff::compare(&original, read, edited, binder.max_depth)?;
    if let Part::Kept(0) = root {
        return Ok(None);
    }
    let result = splicer::apply(document, &original, &root)?;
    if !tree_diff::reads_as(&read_back(&original, &result, Purpose::untyped(false))?, edited) {
        return Err(original.refuse(original.first_difference(&result.text), EditError::Unequal));
    }
    Ok(Some(result))
}

/// `document` with the value `new`. `None` if that changes nothing.
pub(super) fn with_value<T: Bind<'static> + ToXml>(
    document: &Encoded,
    binder: &Binder,
    new: &T,
) -> Result<Option<Encoded>, Error> {
    let mut original = Original::read(document, binder)?;
    let purpose = Purpose::value::<T>();
    original.secrets = purpose.secrets;
    if binder.has_includes()
        && let Some(index) = first_include(&tree(document, binder)?, binder)
    {
        return Err(original.refuse(index, EditError::Include));
    }
    let tracer = Tracer { binder, namespace: original.name(0).uri(), length: original.text.len() };
    let prefixes = Trace::of_prefixes(original.prefixes(MOST_PREFIXES));
    let before = tracer.trace(&load::<T>(document, binder, purpose)?.0, &prefixes)?;
    let after = tracer.trace(new, &before)?;
    if let Some(number) = first_new_error(&before, &after)
        && let Some(error) = tracer.deferred_error(new, &before, number)
    {
        return Err(error);
    }
    if before.is_same(0, &after, 0) {
        return Ok(None);
    }
    let mut unstable = Unstable::default();
    if after.forms.iter().any(Form::may_vary) {
        unstable = Unstable::between(&after, &tracer.trace(new, &before)?);
    }
    let wanted = Traced::new(&after, &unstable);
    let (result, is_sure) =
        changed(document, &original, &Traced::new(&before, &unstable), &wanted)?;
    drop(before);
    if !is_sure {
        let found = tracer.trace(&read_back::<T>(&original, &result, purpose)?, &after)?;
        if !found.is_same(0, &after, 0)
            && Traced::new(&found, &unstable).fingerprint(0) != wanted.fingerprint(0)
        {
            return Err(
                original.refuse(original.first_difference(&result.text), EditError::Unequal)
            );
        }
    }
    Ok(Some(result))
}

/// The number of the first part in `after` that cannot be written, and is not in the document already.
fn first_new_error(before: &Trace, after: &Trace) -> Option<usize> {
    let mut known: HashMap<&DeferredError, usize> = HashMap::new();
    before.deferred_errors.iter().for_each(|error| *known.entry(error).or_default() += 1);
    after.deferred_errors.iter().position(|error| match known.get_mut(error) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    })
}

/// `document` with the difference between two values, and whether that is sure to read back.
fn changed<'a>(
    document: &Encoded,
    original: &Original<'_>,
    before: &'a Traced<'a>,
    after: &'a Traced<'a>,
) -> Result<(Encoded, bool), Error> {
    match value_diff::compare(original, &before.root(), &after.root())? {
        Difference::Patch { root, is_sure } => {
            let result = splicer::apply(document, original, &root)?;
            let binder = original.binder;
            // Only reading the result back can tell whether it keeps to a limit.
            let has_limit = binder.max_input.or(binder.max_length).is_some()
                || result.text.len() > DEFAULT_MAX_LENGTH;
            // A new value may look like a placeholder.
            Ok((result, is_sure && !has_limit && !binder.assembles()))
        }
        Difference::Outdated(outdated) => {
            let migrated = migration::apply(document, original, &outdated)?;
            let mut again = Original::read(&migrated, original.binder)?;
            again.secrets = original.secrets;
            Ok((changed(&migrated, &again, before, after)?.0, false))
        }
    }
}
