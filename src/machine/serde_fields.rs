//! The fields and variants that only a type with `#[xml(serde)]` has.

use super::choice::unit;
use super::mark::Mark;
use super::option_adapter::OptionAdapter;
use super::state::{JoinedText, Machine};
use super::value_text::Holder;
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;
use crate::model::{Presence, Shape};

/// An `@xmlns` field: the namespace that the start tag declares for `prefix`. Gives `None` after an
/// error, and also where a default is to be used.
pub fn declaration<Outer, T: From<String>>(
    option_adapter: OptionAdapter<Outer, T>,
    machine: &mut Machine<'_, '_>,
    prefix: &str,
    presence: Presence,
) -> Option<Outer> {
    let uri = machine.claims.shape.and_then(|_| machine.parser.nesting().own_declaration(prefix));
    let value = uri.map(|uri| uri.to_owned().into());
    if value.is_none() && presence == Presence::Required {
        let name = if prefix.is_empty() { "xmlns".to_owned() } else { format!("xmlns:{prefix}") };
        let reason = Invalid::new(format_args!("expected the declaration {}", quoted(&name)));
        return Mark::new(machine).refuse(machine, reason);
    }
    option_adapter.for_presence(presence)(value)
}

/// Reads the element or the text that an `other` variant takes.
pub fn other_variant(machine: &mut Machine<'_, '_>, shape: &'static Shape) -> Option<()> {
    if machine.matched.is_text { Some(()) } else { unit(machine, shape) }
}

/// Skips the element of the start tag, and keeps its local name as the text of a value.
#[cold]
pub(super) fn name_as_text(machine: &mut Machine<'_, '_>) -> Holder {
    let text = machine.parser.name().local().to_owned();
    let at = machine.parser.event().name.at;
    machine.skip();
    machine.joined_text = Some(JoinedText { text, at });
    Holder::Joined
}
