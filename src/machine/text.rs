//! The parameters that take text.
//!
//! Each gives `None` after an error, and also where a default is to be used.

use super::absence::refuses_nil;
use super::frame::{Frame, Opening};
use super::option_adapter::OptionAdapter;
use super::scalar::Scalar;
use super::search::recovery;
use super::serde_fields::name_as_text;
use super::state::{JoinedText, Machine};
use super::value_text::{Holder, ValueText, attribute_as, convert};
use crate::chars;
use crate::model::{FieldOptions, Policy, Presence, Shape};
use crate::parse::{ElementState, Tag, Want};
use crate::recover::Leftovers;
use crate::value::{FromText, Place, Spanned, Surroundings};

/// Reads the element of `frame` to its end. Empty text counts as absent, if it may.
#[inline]
pub fn text<'de, C, M, Outer, T: Scalar<'de, C, M>>(
    option_adapter: OptionAdapter<Outer, T>,
    machine: &mut Machine<'_, 'de>,
    frame: &mut Frame,
    options: FieldOptions,
    has_default: bool,
) -> Option<Outer> {
    let holder = read_to_end(machine, Some(frame), options)?;
    let presence = Presence::of(option_adapter.is_option, has_default);
    let wrap = option_adapter.for_presence(presence);
    // To quick-xml, white space alone is no text.
    let keeps_blank = T::KEEPS_SPACE && !options.is_serde;
    if presence != Presence::Required && options.is_empty(holder.text(machine), keeps_blank) {
        return wrap(None);
    }
    match convert(machine, holder, options) {
        Some(value) => wrap(Some(value)),
        None if options.invalid_is_absent => wrap(None),
        None => None,
    }
}

/// Reads an element that holds only the text of a value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_value<'de, C, M, T: Scalar<'de, C, M>>(
    machine: &mut Machine<'_, 'de>,
    options: FieldOptions,
) -> Option<T> {
    let holder = match machine.parser.event().element_state() {
        ElementState::Closed => Holder::Text,
        ElementState::Open => value_element(machine, options)?,
    };
    convert(machine, holder, options)
}

#[inline(never)]
fn value_element(machine: &mut Machine<'_, '_>, options: FieldOptions) -> Option<Holder> {
    if machine.matched.is_text {
        return Some(Holder::Text);
    } else if options.reads_name {
        return Some(name_as_text(machine));
    }
    if !machine.parser.event().attributes.is_empty() {
        check_attributes(machine, options)?;
    }
    read_to_end(machine, None, options)
}

#[inline(never)]
fn check_attributes(machine: &mut Machine<'_, '_>, options: FieldOptions) -> Option<()> {
    if refuses_nil(machine) {
        return None;
    }
    let free = machine.claims.free(machine.parser.event());
    let policy = options.unknown_attributes;
    let xml_policy = options.unknown_xml_attributes;
    Leftovers { shape: &Shape::EMPTY, policy, xml_policy, free, absent: Vec::new() }.report(
        machine.parser,
        &mut machine.log,
        &mut None,
    );
    Some(())
}

#[inline(never)]
fn read_to_end(
    machine: &mut Machine<'_, '_>,
    frame: Option<&mut Frame>,
    options: FieldOptions,
) -> Option<Holder> {
    match machine.parser.next_text(machine.input) {
        Tag::End => Some(Holder::Text),
        Tag::Start => join(machine, frame, options).then_some(Holder::Joined),
        Tag::Stop | Tag::Pause => None,
    }
}

/// Joins the text of an element that holds children too. A record has a `frame` already.
#[cold]
fn join(machine: &mut Machine<'_, '_>, frame: Option<&mut Frame>, options: FieldOptions) -> bool {
    let Some(frame) = frame else {
        let shape = match options.unknown_elements {
            Policy::Error => &Shape::TEXT,
            Policy::Warn => const { &Shape::text(Policy::Warn) },
            Policy::Skip => const { &Shape::text(Policy::Skip) },
        };
        let start = Opening { shape, error_count: machine.log.error_count };
        let mut frame = Frame::at(machine, start, machine.parser.text_level());
        return join(machine, Some(&mut frame), options) & frame.close(machine);
    };
    let error_count = machine.log.error_count;
    let mut text = String::new();
    let mut at = machine.parser.event().text_at;
    loop {
        if text.is_empty() {
            at = machine.parser.event().text_at;
        }
        let run = machine.parser.str(machine.parser.event().text);
        // quick-xml takes one run of text, and passes over white space.
        match options.is_serde && !options.inner_text {
            true if chars::is_blank(run) => {}
            true if !text.is_empty() => recovery(&mut frame.cursor, machine).stray_text(),
            _ => text.push_str(run),
        }
        if !machine.parser.allows_length(text.len(), at) {
            return false;
        }
        match machine.parser.event().tag {
            Tag::Start if !options.inner_text => {
                recovery(&mut frame.cursor, machine).unknown_element();
                machine.skip();
            }
            Tag::End if machine.parser.depth() == frame.cursor.level => break,
            Tag::Start | Tag::End => {}
            Tag::Stop | Tag::Pause => return false,
        }
        machine.next(Want::Text);
    }
    machine.joined_text = Some(JoinedText { text, at });
    machine.log.error_count == error_count
}

/// The run of text that a `text` variant has matched.
pub fn run_of_text<'de, C, M, T: Scalar<'de, C, M>>(
    machine: &mut Machine<'_, 'de>,
    options: FieldOptions,
) -> Option<T> {
    convert(machine, Holder::Text, options)
}

pub fn name<'de, C, M, T: Scalar<'de, C, M>>(machine: &mut Machine<'_, 'de>) -> Option<T> {
    convert(machine, Holder::Name, FieldOptions::DEFAULT)
}

/// Reads the first attribute of the start tag, and nothing else.
pub(crate) fn first_attribute<'de, T: FromText<'de>>(machine: &mut Machine<'_, 'de>) -> Option<T> {
    machine.log.has_unread_parts = true;
    attribute_as(machine, 0)
}

/// Reads with `read`, and adds the place. For a value, `keeps_space` is set, and the place is its text's.
pub(super) fn spanned<'m, 'de, T>(
    machine: &mut Machine<'m, 'de>,
    keeps_space: Option<bool>,
    options: FieldOptions,
    read: fn(&mut Machine<'m, 'de>, FieldOptions) -> Option<T>,
) -> Option<Spanned<T>> {
    let Some(keeps_space) = keeps_space.or(machine.matched.is_text.then_some(true)) else {
        let name = machine.give_tag();
        let value = read(machine, options)?;
        let extent = name.element_up_to(machine.parser.tag_end());
        return Some(Spanned::placed(Place::within(extent, name), value));
    };
    machine.joined_text = None;
    let value = read(machine, options)?;
    let holder = if machine.joined_text.is_some() { Holder::Joined } else { Holder::Text };
    let text = options.trimmed(holder.text(machine), keeps_space);
    Some(Spanned::placed(ValueText::new(machine, holder).place(text), value))
}
