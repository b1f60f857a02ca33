//! Sets one value in the tree of a document that is being edited.

use super::provenance::{Assembly, Provenance, Scope};
use super::report::Report;
use super::setting::Setting;
use crate::binder::Binder;
use crate::description::declared::{Describe, describe};
use crate::diagnostic::{Draft, Error, Kind, Span};
use crate::machine::{Bind, Purpose, bind_assembled, read_root};
use crate::tree::Element;

/// A copy of `root` that has `value` at `path`. Only that value is checked against `T`.
pub(crate) fn set<T: Bind<'static> + Describe>(
    root: &Element,
    binder: &Binder,
    path: &str,
    value: &str,
) -> Result<Element, Error> {
    let description = describe::<T>();
    let purpose = Purpose::value::<T>();
    let placed = Setting { replaces_variants: false, ..Setting::new(&description, path, value) };
    let document = placed.span.document;
    let mut report = Report::new(binder, purpose.secrets);
    report.add_setting(document, path);
    let mut trial = root.clone();
    match placed.apply(&mut trial) {
        Err(error) => report.add([*error]),
        // What a placeholder stands for is known only where the file is loaded.
        Ok(_) if binder.variables.is_some() && value.contains("${") => {}
        Ok(_) => {
            let assembly =
                Assembly { provenance: Provenance::default(), scope: Scope::Setting(document) };
            let (drafts, _) = bind_assembled(&trial, binder, purpose, assembly, &mut |machine| {
                read_root::<T>(machine).is_some()
            });
            // The target of a reference may be in another layer.
            let is_own =
                |draft: &Draft| draft.span().document == document && draft.kind != Kind::Reference;
            report.add(drafts.into_iter().filter(is_own));
        }
    }
    report.finish(&Provenance::default())?;
    let mut edited = root.clone();
    let unplaced = Setting { span: Span::default(), ..placed };
    unplaced.apply(&mut edited).map_err(|error| binder.fatal_error(*error, None))?;
    Ok(edited)
}
