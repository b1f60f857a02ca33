//! Sets one value in the tree of a document that is being edited.

use std::collections::HashSet;

use super::provenance::{Assembly, Provenance, Scope, place};
use super::report::Report;
use super::resolve::resolve;
use super::setting::Setting;
use super::variables::check_placeholders;
use crate::binder::Binder;
use crate::description::declared::{Describe, describe};
use crate::diagnostic::{Draft, Error, Kind, Span};
use crate::machine::{Bind, Machine, Purpose, bind_assembled, read_root};
use crate::tree::Element;

/// How many places between adjacent includes are tried for a new element. Each try reads them again.
const MOST_PLACES: usize = 16;

/// A copy of `root` that has `value` at `path`. Only that value is checked against `T`.
pub(crate) fn set<T: Bind<'static> + Describe>(
    root: &Element,
    binder: &Binder,
    path: &str,
    value: &str,
) -> Result<Element, Error> {
    let description = describe::<T>();
    let purpose = Purpose::value::<T>();
    let mut placed = Setting { is_edit: true, ..Setting::new(&description, binder, path, value) };
    let mut report = Report::new(binder, purpose.secrets);
    report.add_setting(placed.span.document, path);
    let read = |machine: &mut Machine<'_, 'static>| read_root::<T>(machine).is_some();
    let run = |setting: &Setting<'_>| Trial { setting, binder, purpose, read }.run(root);
    let fails = |drafts: &[Draft]| drafts.iter().any(|draft| !draft.is_warning);
    let drafts = run(&placed);
    // What includes give may have to come before a new element, after it, or both.
    let may_be_misplaced = binder.has_includes()
        && drafts.iter().any(|it| !it.is_warning && it.kind == Kind::UnexpectedElement);
    let counts = (0..MOST_PLACES).chain([usize::MAX]).take_while(|_| may_be_misplaced);
    let mut others = counts.map(|count| Setting { undeclared_before: Some(count), ..placed });
    match others.find(|other| !fails(&run(other))) {
        Some(other) => placed = other,
        None => report.add(drafts),
    }
    report.finish(&Provenance::default())?;
    let mut edited = root.clone();
    let unplaced = Setting { span: Span::default(), ..placed };
    let outcome = unplaced.apply(&mut edited, &mut Provenance::default());
    outcome.map_err(|error| binder.fatal_error(*error, None))?;
    Ok(edited)
}

/// Tries a setting on a copy of the document.
struct Trial<'a> {
    setting: &'a Setting<'a>,
    binder: &'a Binder,
    purpose: Purpose,
    read: fn(&mut Machine<'_, 'static>) -> bool,
}

impl Trial<'_> {
    /// What is wrong with the setting, and none of the errors that `root` has already.
    fn run(&self, root: &Element) -> Vec<Draft> {
        let span = self.setting.span;
        let mut edited = root.clone();
        let added = match self.setting.apply(&mut edited, &mut Provenance::default()) {
            Ok(added) => added,
            Err(error) => return vec![*error],
        };
        if added > 0 && self.binder.assembles() && self.is_elsewhere(root, added) {
            let message = "this element is in an included file, or is named by a variable";
            let draft = Draft::new(Kind::UnexpectedElement, message).label(span, "");
            return vec![draft.help("set it in that file, or write the placeholder in the path")];
        }
        let scope = match check_placeholders(self.binder, self.setting.value, span) {
            Err(errors) => return errors,
            // What a placeholder stands for is known only where the file is loaded.
            Ok(true) => Scope::Structure,
            Ok(false) => Scope::Setting(span.document),
        };
        let mut drafts = self.check(&edited, scope);
        // The target of a reference may be in another layer.
        drafts.retain(|draft| draft.kind != Kind::Reference);
        let is_own = |draft: &mut Draft| draft.span().document == span.document;
        let mut own: Vec<Draft> = drafts.extract_if(.., is_own).collect();
        drafts.retain(|draft| !draft.is_warning);
        if !drafts.is_empty() && own.iter().all(|draft| draft.is_warning) {
            own.extend(self.conflict(root, &drafts));
        }
        own
    }

    /// Whether a load would find an element that the setting adds to the file as it is written.
    fn is_elsewhere(&self, root: &Element, added: usize) -> bool {
        let Some((mut resolved, mut provenance)) = self.resolved(root) else { return false };
        self.setting.apply(&mut resolved, &mut provenance).is_ok_and(|count| count < added)
    }

    /// The error for the first of `errors` that `root` did not have before the setting.
    fn conflict(&self, root: &Element, errors: &[Draft]) -> Option<Draft> {
        // An included file is a new document each time that it is read.
        let identity = |draft: &Draft| (draft.kind, draft.span().start);
        let scope = Scope::Setting(self.setting.span.document);
        let known: HashSet<_> = self.check(root, scope).iter().map(identity).collect();
        let new = errors.iter().find(|draft| !known.contains(&identity(draft)))?;
        let message = format!("this setting does not go with the part at {}", place(new.span()));
        let draft = Draft::new(new.kind, message).label(self.setting.span, "");
        Some(draft.help("remove that part first"))
    }

    fn check(&self, root: &Element, scope: Scope) -> Vec<Draft> {
        let (resolved, provenance) = self.resolved(root).unzip();
        let assembly = Assembly { provenance: provenance.unwrap_or_default(), scope };
        let root = resolved.as_ref().unwrap_or(root);
        // Errors elsewhere in the file must not end the check before it has reached the value.
        let binder = Binder { max_errors: usize::MAX, ..self.binder.clone() };
        bind_assembled(root, &binder, self.purpose, assembly, &mut { self.read }).0
    }

    /// `root` with its variables and includes resolved, if the binder has any and they can be.
    fn resolved(&self, root: &Element) -> Option<(Element, Provenance)> {
        if !self.binder.assembles() {
            return None;
        }
        let mut resolved = None;
        let assembly = Assembly { provenance: Provenance::default(), scope: Scope::Structure };
        let (_, provenance) =
            bind_assembled(root, self.binder, self.purpose, assembly, &mut |machine| {
                resolved = resolve(machine);
                resolved.is_some()
            });
        Some((resolved?, provenance))
    }
}
