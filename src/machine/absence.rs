//! Elements that count as absent: those that are nil, or empty under `empty = none`.

use super::state::Machine;
use super::value_text::attribute_as;
use crate::model::{Child, FieldOptions, NIL, Name};
use crate::parse::ElementState;
use crate::recover::{BindError, is_standard};

/// Whether the element that `child` has matched counts as absent. If so, it has been read.
#[inline]
pub fn passes_over(machine: &mut Machine<'_, '_>, child: &Child) -> bool {
    // The fast path takes an element whole only if it cannot count as absent.
    let event = machine.parser.event();
    event.element_state() == ElementState::Open
        && (event.has_prefixes || child.options.empty_is_none || child.obsolete.is_some())
        && passes_over_special(machine, child)
}

#[inline(never)]
fn passes_over_special(machine: &mut Machine<'_, '_>, child: &Child) -> bool {
    if machine.matched.is_text {
        return false;
    }
    if let Some(advice) = child.obsolete.filter(|_| machine.log.sink.wants_warnings()) {
        machine.report(BindError::ObsoleteElement(advice));
    }
    child.is_optional
        && ((!child.keeps_nil(&machine.token()) && passes_nil(machine, child.options))
            || passes_empty(machine, child))
}

fn passes_empty(machine: &mut Machine<'_, '_>, child: &Child) -> bool {
    let is_empty = child.drops_empty(&machine.token())
        && machine.parser.event().attributes.is_empty()
        && machine.parser.is_empty_ahead(machine.input, child.drops_blank());
    if is_empty {
        machine.skip();
    }
    is_empty
}

/// Whether the start tag says `xsi:nil="true"`.
fn is_nil(machine: &mut Machine<'_, '_>) -> bool {
    let event = machine.parser.event();
    // Most prefixed attributes are others, such as `xsi:schemaLocation`.
    let may_be_nil = event.has_prefixes
        && event.attributes.iter().any(|it| it.name.local().len() == NIL[0].local.len());
    let index = may_be_nil.then(|| Name::position(NIL, machine.parser.attribute_names())).flatten();
    let Some(index) = index.filter(|&index| !machine.claims.is_claimed(event, index)) else {
        return false;
    };
    attribute_as(machine, index).unwrap_or_else(|| {
        // A bad value is reported once, however often this is asked.
        machine.claims.claim(machine.parser.event(), index);
        false
    })
}

/// Whether the element is nil. If so, it has been read.
pub(super) fn passes_nil(machine: &mut Machine<'_, '_>, options: FieldOptions) -> bool {
    if machine.matched.is_text || !is_nil(machine) {
        return false;
    }
    for index in 0..machine.parser.event().attributes.len() {
        if !is_standard(machine.parser, index) && !machine.parser.is_stopped() {
            machine.report(BindError::AttributeOfNil(index, options.unknown_attributes));
        }
    }
    if !machine.parser.is_empty_ahead(machine.input, true) && !machine.parser.is_stopped() {
        machine.report(BindError::NilWithContent);
    }
    machine.skip();
    true
}

/// Like `passes_nil`, where a value is needed, so that nil is an error.
pub(super) fn refuses_nil(machine: &mut Machine<'_, '_>) -> bool {
    let is_nil = is_nil(machine);
    if is_nil {
        machine.report(BindError::NilWithoutValue);
        machine.skip();
    }
    is_nil
}
