//! Brings an element of an older version up to the current one.

use super::capture::capture;
use super::mark::Mark;
use super::state::Machine;
use super::value_text::attribute_as;
use crate::chars;
use crate::diagnostic::Invalid;
use crate::model::Name;

use crate::parse::Maker;
use crate::recover::BindError;
use crate::tree::Element;

/// Turns an element of one version into one of the next.
pub type Migration = fn(Element) -> Result<Element, Invalid>;

/// Makes the events give the element of the start tag in its current version. If that fails, the
/// element has been read.
pub fn migrate(
    machine: &mut Machine<'_, '_>,
    attribute: &'static [Name],
    migrations: &[Migration],
) -> Option<()> {
    let index = Name::position(attribute, machine.parser.attribute_names());
    let current = migrations.len();
    match (index.map_or(Some(0), |index| attribute_as(machine, index)), index) {
        (None, _) => return machine.abandon(None),
        (Some(version), _) if version < current => {
            upgrade(machine, &attribute[0], version, migrations)?
        }
        (Some(version), Some(attribute)) if version > current => {
            return machine.abandon(Some(BindError::NewerVersion { attribute, version, current }));
        }
        _ => {}
    }
    if let Some(index) = Name::position(attribute, machine.parser.attribute_names()) {
        machine.claims.claim(machine.parser.event(), index);
    }
    Some(())
}

fn upgrade(
    machine: &mut Machine<'_, '_>,
    attribute: &Name,
    from: usize,
    migrations: &[Migration],
) -> Option<()> {
    let Mark { at, level, .. } = Mark::of_element(machine);
    let start = machine.give_tag();
    // A choice `by` an attribute has taken that attribute already.
    let mut taken = attribute_names(machine);
    taken.retain(|(index, _)| machine.claims.is_claimed(machine.parser.event(), *index));
    // The element may get another name.
    machine.matched.variant = None;
    let mut element = capture(machine)?;
    for (version, migration) in migrations.iter().enumerate().skip(from) {
        element = migration(element)
            .map_err(|reason| {
                machine.log.has_unread_parts = true;
                machine.report(BindError::FailedMigration { at, level, version, reason });
            })
            .ok()?;
    }
    let stamp = chars::join_namespace(attribute.uri().unwrap_or_default(), attribute.local);
    element.set_attribute(&stamp, migrations.len().to_string());
    machine.replay(&element, start, Maker::Migration)?;
    for (index, name) in attribute_names(machine) {
        if taken.iter().any(|(_, taken)| *taken == name) {
            machine.claims.claim(machine.parser.event(), index);
        }
    }
    Some(())
}

fn attribute_names(machine: &Machine<'_, '_>) -> Vec<(usize, String)> {
    let names = machine.parser.attribute_names();
    names.map(|name| chars::join_namespace(name.uri(), name.local())).enumerate().collect()
}
