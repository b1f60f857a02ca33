//! Reads a document as a tree with its variables and includes resolved.

use super::includes::Includer;
use super::provenance::{Assembly, Provenance, Scope};
use super::variables::substitute;
use crate::machine::{Machine, capture};
use crate::parse::Maker;
use crate::tree::Element;

/// Makes the events give the element of the start tag with its variables and includes resolved. If that
/// fails, the element has been read.
#[cold]
pub(crate) fn assemble(machine: &mut Machine<'_, '_>) -> Option<()> {
    let start = machine.give_tag();
    let root = resolve(machine)?;
    let errors = machine.assembly.iter().flat_map(|assembly| assembly.provenance.errors());
    machine.log.sink.extend(errors);
    machine.replay(&root, start, Maker::Assembly)
}

/// Reads the element of the start tag. The machine keeps where its parts have come from.
pub(super) fn resolve(machine: &mut Machine<'_, '_>) -> Option<Element> {
    let mut root = capture(machine)?;
    let mut provenance = Provenance::default();
    let granted = machine.parser.expansion_room();
    let mut room = granted;
    let mut errors =
        Vec::from_iter(substitute(machine, &mut root, &mut room, &mut provenance).err());
    if errors.is_empty() && machine.binder.has_includes() {
        let depth = machine.parser.depth();
        let includer = Includer::new(machine.binder, machine.purpose, &mut room, &mut provenance);
        errors = includer.run(&mut root, depth);
    }
    machine.parser.add_expansion(granted - room);
    machine.assembly = Some(Box::new(Assembly { provenance, scope: Scope::Everything }));
    let has_failed = !errors.is_empty();
    machine.log.sink.extend(errors);
    (!has_failed).then_some(root)
}

/// The value of a variable that a document uses.
#[cfg(feature = "edit")]
pub(crate) struct UsedValue {
    /// That of the text or the attribute value that has the placeholder.
    pub(crate) span: crate::Span,
    /// The local name of that attribute, or of the element around the text.
    pub(crate) holder: String,
    pub(crate) value: String,
}

/// Reads the element of the start tag, and gives the values of the variables in it.
#[cfg(feature = "edit")]
pub(crate) fn used_values(machine: &mut Machine<'_, '_>) -> Option<Vec<UsedValue>> {
    resolve(machine)?;
    let mut values = Vec::new();
    for substitution in machine.assembly.take()?.provenance.substitutions() {
        let [element, attribute] = &substitution.holder;
        let holder = if attribute.is_empty() { element } else { attribute };
        for (_, value) in substitution.used.iter().cloned() {
            values.push(UsedValue { span: substitution.span, holder: holder.clone(), value });
        }
    }
    Some(values)
}
