//! Brings elements of older versions up to date in the text, so that what the type skips stays in them.

use std::collections::BTreeMap;

use super::encoded::Encoded;
use super::error::EditError;
use super::original::Original;
use super::update;
use crate::chars;
use crate::diagnostic::{Error, Invalid, Kind};
use crate::tree::Element;
use crate::write::Versions;

/// Elements by their numbers, none within another.
pub(super) type Outdated = BTreeMap<usize, Vec<Versions>>;

/// `document` with its `outdated` elements migrated.
pub(super) fn apply(
    document: &Encoded,
    original: &Original<'_>,
    outdated: &Outdated,
) -> Result<Encoded, Error> {
    let read: Element = update::tree(document, original.binder)?;
    let mut edited = read.clone();
    let mut waiting = vec![(0, &mut edited)];
    while let Some((index, element)) = waiting.pop() {
        if let Some(all) = outdated.get(&index) {
            let refuse = |reason: Invalid| {
                original.refuse(index, EditError::Unreadable(&reason.to_string(), Kind::Migration))
            };
            all.iter().try_for_each(|versions| migrate(element, versions)).map_err(refuse)?;
        } else if outdated.range(original.subtree(index)).next().is_some() {
            waiting.extend(original.children(index).zip(element.children_mut()));
        }
    }
    update::with_tree(document, original.binder, &read, &edited)?.ok_or_else(|| {
        // The text lacks the attribute, but the tree has had it all along.
        let (&index, all) = outdated.first_key_value().expect("the caller has found some");
        original.refuse(index, EditError::DefaultAttribute(all[0].attribute.local))
    })
}

fn migrate(element: &mut Element, versions: &Versions) -> Result<(), Invalid> {
    let Versions { attribute, current, migration } = *versions;
    let name = chars::join_namespace(attribute.uri().unwrap_or_default(), attribute.local);
    element.migrate(&name, current, &migration)?;
    // A type without migrations has its version too.
    element.set_attribute(&name, current.to_string());
    Ok(())
}
