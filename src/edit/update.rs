//! Makes a document give a new value or an edited tree, and checks that it does.

use std::io;

use super::encoded::Encoded;
use super::original::Original;
use super::patch::Part;
use super::refusal::Refusal;
use super::value_diff::Comparison;
use super::written::Written;
use super::{splicer, tree_diff};
use crate::binder::Binder;
use crate::diagnostic::Error;
use crate::input::Window;
use crate::machine::{Bind, Finished, Purpose, bind_document, read_root};
use crate::tree::Element;
use crate::write::{Size, ToXml, Trace, Tracer};

/// So many of a document's prefixes are used for the names in new values.
const MOST_PREFIXES: usize = 256;

pub(super) fn bind<T: Bind<'static>>(document: &Encoded, binder: &Binder) -> Result<T, Error> {
    Ok(load(document, binder, Purpose::value::<T>())?.0)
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
fn read_back<T: Bind<'static>>(
    original: &Original<'_>,
    edited: &Encoded,
    binder: &Binder,
) -> Result<T, Error> {
    bind(edited, binder).map_err(|error| {
        let first = error.diagnostics().first();
        let refusal =
            first.map_or(Refusal::Unequal, |it| Refusal::Unreadable(it.message(), it.kind()));
        original.refuse(original.first_difference(&edited.text), refusal)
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
    if !tree_diff::reads_as(&read_back(&original, &result, binder)?, edited) {
        return Err(original.refuse(original.first_difference(&result.text), Refusal::Unequal));
    }
    Ok(Some(result))
}

/// `document` with the value `new`. `None` if that changes nothing.
pub(super) fn with_value<T: Bind<'static> + ToXml>(
    document: &Encoded,
    binder: &Binder,
    new: &T,
) -> Result<Option<Encoded>, Error> {
    let old: T = bind(document, binder)?;
    let original = Original::read(document, binder)?;
    // The last way is for a name without a prefix in a value, where the default namespace differs.
    let attempt = |is_wary: bool, avoids_default: bool| {
        let (namespace, prefixes) = (original.name(0).uri(), original.prefixes(MOST_PREFIXES));
        let size = Size { bytes: original.text.len(), elements: original.len() };
        let tracer = Tracer { binder, namespace, prefixes, avoids_default, size };
        attempt(document, &Comparison { original: &original, is_wary }, tracer, &old, new)
    };
    attempt(false, false)
        .or_else(|error| attempt(true, false).or_else(|_| attempt(true, true)).map_err(|_| error))
}

fn attempt<T: Bind<'static> + ToXml>(
    document: &Encoded,
    comparison: &Comparison<'_>,
    mut tracer: Tracer<'_>,
    old: &T,
    new: &T,
) -> Result<Option<Encoded>, Error> {
    let (original, before) = (comparison.original, tracer.trace(old)?);
    // Equal names in the values then have equal prefixes.
    tracer.prefixes = prefixes(&before);
    let after = tracer.trace(new)?;
    if before.text == after.text {
        return Ok(None);
    }
    let root = comparison.root(&Written::root(&before), &Written::root(&after));
    drop(before);
    tracer.prefixes = prefixes(&after);
    // What follows can use their memory.
    let wanted = { after }.text;
    let result = splicer::apply(document, original, &root)?;
    let found: T = read_back(original, &result, tracer.binder)?;
    if tracer.text(&found)? != wanted {
        let (after, found, again) = (tracer.trace(new)?, tracer.trace(&found)?, tracer.trace(new)?);
        if !Written::root(&after).agrees_with(&Written::root(&found), &Written::root(&again)) {
            return Err(original.refuse(original.first_difference(&result.text), Refusal::Unequal));
        }
    }
    Ok(Some(result))
}

fn prefixes(trace: &Trace) -> Vec<(String, String)> {
    let scope = Written::root(trace).scope;
    let declared = scope.beyond(&Default::default()).into_iter().filter(|it| !it.prefix.is_empty());
    declared.map(|it| (it.prefix.to_string(), it.uri.to_string())).collect()
}
