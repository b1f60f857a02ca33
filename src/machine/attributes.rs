//! The parameters that take attributes.
//!
//! Each gives `None` after an error, and also where a default is to be used.

use super::option_adapter::OptionAdapter;
use super::scalar::Scalar;
use super::state::Machine;
use super::value_text::{Holder, convert, convert_short};
use crate::chars;
use crate::hint::rarely;
use crate::model::{Attribute, FieldOptions, Filter, Name, Presence};
use crate::recover::{BindError, meant_attribute};
use crate::value::Collection;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn attribute<'de, C, M, Outer, T: Scalar<'de, C, M>>(
    option_adapter: OptionAdapter<Outer, T>,
    machine: &mut Machine<'_, 'de>,
    declared: &'static Attribute,
) -> Option<Outer> {
    option_adapter.for_presence(declared.presence)(value(machine, declared))
}

/// One copy serves all attributes of a type.
#[inline(never)]
fn value<'de, C, M, T: Scalar<'de, C, M>>(
    machine: &mut Machine<'_, 'de>,
    declared: &'static Attribute,
) -> Option<T> {
    let parser = &*machine.parser;
    if let Some(index) =
        declared.hint.and_then(|number| parser.event().expected.index_of(number.into()))
        && let Some(found) = parser.event().attributes.get(index)
        && let Some(value) = convert_short(machine, found.value, &declared.options)
    {
        return Some(value);
    }
    rarely();
    any_value(machine, declared)
}

/// A function of its own, so that the path for short values saves few registers.
#[inline(never)]
fn any_value<'de, C, M, T: Scalar<'de, C, M>>(
    machine: &mut Machine<'_, 'de>,
    declared: &'static Attribute,
) -> Option<T> {
    let event = machine.parser.event();
    let expected = &event.expected;
    // Under `#[xml(serde)]`, an attribute may have a prefix that the parser does not expect.
    let is_known = expected.is_known && !(event.has_prefixes && declared.options.is_serde);
    let index = match declared.hint.map(|number| expected.index_of(number.into())) {
        Some(Some(index)) => index,
        Some(None) if is_known && declared.presence != Presence::Required => return None,
        _ => search(machine, declared)?,
    };
    let holder = Holder::Attribute(index);
    let options = declared.options;
    if declared.drops_empty(T::IS_MARKER) && options.is_empty(holder.text(machine), T::KEEPS_SPACE)
    {
        return None;
    }
    convert(machine, holder, options)
}

/// The index of the attribute for `declared`, if it is there.
#[inline(never)]
fn search(machine: &mut Machine<'_, '_>, declared: &'static Attribute) -> Option<usize> {
    let index = machine
        .claims
        .shape
        .and_then(|_| Name::position(declared.names, machine.parser.attribute_names()));
    match index {
        Some(index) => {
            machine.claims.claim(machine.parser.event(), index);
            if let Some(advice) = declared.obsolete.filter(|_| machine.log.sink.wants_warnings()) {
                machine.report(BindError::ObsoleteAttribute {
                    index,
                    name: declared.names[0].local,
                    advice,
                });
            }
        }
        None if declared.presence != Presence::Required || machine.log.ignores_missing => {}
        None if machine.claims.shape.is_some() => {
            machine.log.error_count += 1;
            machine.claims.absent.push(declared);
        }
        // An optional group has begun with one of its children, long after the start tag.
        None => machine.report(BindError::MissingAttribute(declared.names, machine.parent_level())),
    }
    index
}

/// The attributes that no named parameter takes, under keys of the form `{uri}local`.
pub fn other_attributes<'de, C, M, L, K, V>(
    machine: &mut Machine<'_, 'de>,
    options: FieldOptions,
    filter: Option<&Filter>,
) -> Option<L>
where
    L: Collection<Item = (K, V)>,
    K: From<String>,
    V: Scalar<'de, C, M>,
{
    let mut builder = L::Builder::default();
    let mut is_whole = true;
    for (index, key) in take_others(machine, filter, options.is_serde) {
        if let Some(value) = convert(machine, Holder::Attribute(index), options) {
            is_whole &= L::add(&mut builder, (key.into(), value)).is_ok();
        }
    }
    let others = L::finish(builder).filter(|_| is_whole);
    if others.is_none() && !machine.parser.is_stopped() {
        machine.report(BindError::WrongCount { is_of_attributes: true });
    }
    others
}

fn take_others(
    machine: &mut Machine<'_, '_>,
    filter: Option<&Filter>,
    is_serde: bool,
) -> Vec<(usize, String)> {
    let Some(shape) = machine.claims.shape else { return Vec::new() };
    let mut others = Vec::new();
    for index in machine.claims.free(machine.parser.event()) {
        if !machine.parser.allows_copy_of_uri(index) {
            break;
        }
        let name = machine.parser.attribute_name(index);
        if shape.attribute_for(&name).is_none()
            && filter.is_none_or(|it| it.admits_attribute(name.uri()))
        {
            let key = match name.uri() {
                chars::XML if is_serde => format!("@xml:{}", name.local()),
                _ if is_serde => format!("@{}", name.local()),
                uri => chars::join_namespace(uri, name.local()),
            };
            others.push((index, key));
            machine.claims.claim(machine.parser.event(), index);
            if machine.looks_for_typos()
                && let Some(meant) = meant_attribute(machine.parser, index, shape)
            {
                machine.report(BindError::TakenAttribute(index, meant));
            }
        }
    }
    others
}
