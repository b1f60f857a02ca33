//! Hands a piece of the document's text to a value's type, and places what that refuses.

use std::cell::Cell;
use std::sync::Arc;

use super::scalar::Scalar;
use super::state::Machine;
use crate::chars;
use crate::diagnostic::{Invalid, Span};
use crate::marker::{Direct, Plain};
use crate::model::FieldOptions;
use crate::parse::{Bookmark, StrRef, Tag};
use crate::recover::{BindError, Owner, ValueError};
use crate::value::{Context, FromText, Key, Place, Surroundings, Text};

/// What holds the text of a value.
#[derive(Debug, Clone, Copy)]
pub(super) enum Holder {
    Attribute(usize),
    /// The text of the event.
    Text,
    /// The text that the machine has joined.
    Joined,
    Name,
}

impl Holder {
    #[inline(always)]
    fn piece(self, machine: &Machine<'_, '_>) -> Option<StrRef> {
        let event = machine.parser.event();
        match self {
            Self::Attribute(index) => Some(event.attributes[index].value),
            Self::Text => Some(event.text),
            Self::Joined => None,
            Self::Name => Some(event.name.local()),
        }
    }

    /// The place of its whole text. Empty text is at its element.
    fn span(self, machine: &Machine<'_, '_>) -> Span {
        let parser = &*machine.parser;
        parser.span(match (self, &machine.joined_text) {
            (Self::Attribute(index), _) => parser.event().attributes[index].value_at,
            (Self::Name, _) => parser.event().name.at,
            _ if self.text(machine).is_empty() => parser.nesting().place_at(parser.text_level()),
            (Self::Joined, Some(joined)) => joined.at,
            _ => parser.event().text_at,
        })
    }

    #[inline(always)]
    pub(super) fn text<'a>(self, machine: &'a Machine<'_, '_>) -> &'a str {
        match self.piece(machine) {
            Some(piece) => machine.parser.str(piece),
            None => machine.joined_text.as_ref().map_or("", |joined| &joined.text),
        }
    }
}

/// The text of one value, and what its type may ask about it.
pub(super) struct ValueText<'a, 'm, 'de> {
    machine: &'a Machine<'m, 'de>,
    holder: Holder,
    is_serde: bool,
    bookmark: Bookmark,
    rounds_overflow: bool,
    /// The extent of the element, which each item of a list may ask for.
    extent: Cell<Option<Span>>,
}

impl<'a, 'm, 'de> ValueText<'a, 'm, 'de> {
    #[inline(always)]
    pub(super) fn new(machine: &'a Machine<'m, 'de>, holder: Holder) -> Self {
        Self {
            machine,
            holder,
            is_serde: false,
            bookmark: Bookmark::default(),
            rounds_overflow: false,
            extent: Cell::new(None),
        }
    }

    /// The span of `part`, a slice of the text. Empty text is at its element.
    fn narrow(&self, part: &str) -> Span {
        let parser = &*self.machine.parser;
        let whole = self.holder.text(self.machine);
        let at = match (self.holder, &self.machine.joined_text) {
            (Holder::Attribute(index), _) => parser.event().attributes[index].value_at,
            (Holder::Name, _) => return parser.span(parser.event().name.at),
            _ if part.is_empty() => parser.nesting().place_at(parser.text_level()),
            (Holder::Joined, Some(joined)) => joined.at,
            _ => parser.event().text_at,
        };
        parser.locator().narrow(at, whole, part, &self.bookmark)
    }

    #[cold]
    fn value_error(&self, part: &str, reason: Invalid) -> ValueError {
        let owner = match self.holder {
            Holder::Attribute(index) => Owner::Attribute(index),
            Holder::Text | Holder::Joined => Owner::Element(self.machine.parser.text_level()),
            Holder::Name => Owner::ElementName,
        };
        let whole = self.holder.text(self.machine);
        let slices = whole.as_bytes().as_ptr_range();
        let is_item =
            !chars::is_blank(whole) && (slices.start..=slices.end).contains(&part.as_ptr());
        ValueError { owner, part: part.to_owned(), is_item, span: self.narrow(part), reason }
    }
}

impl Surroundings for ValueText<'_, '_, '_> {
    fn context(&self) -> &Context {
        &self.machine.binder.context
    }

    #[inline(always)]
    fn span(&self, part: &str) -> Span {
        let own = self.machine.parser.locator().span_of_slice(part);
        // The text of a name is its local part, but its span has the prefix too.
        let own = own.filter(|_| !matches!(self.holder, Holder::Name));
        self.machine.give(own.unwrap_or_else(|| self.narrow(part)))
    }

    fn place(&self, part: &str) -> Place {
        let Machine { parser, matched, .. } = self.machine;
        if !matches!(self.holder, Holder::Text | Holder::Joined) || matched.is_text {
            return Place::of(self.span(part));
        }
        let extent = self.extent.get().unwrap_or_else(|| {
            let name = parser.span(parser.nesting().place_at(parser.text_level()));
            self.machine.give(name).element_up_to(parser.tag_end())
        });
        self.extent.set(Some(extent));
        Place::within(extent, self.span(part))
    }

    fn refuse(&self, part: &str, reason: Invalid) -> Invalid {
        Invalid::placed(self.value_error(part, reason).into_drafts(self.machine.parser))
    }

    fn note_key(&self, key: Key<'_>) {
        self.machine.keys.borrow_mut().note(key, self.narrow(key.text));
    }

    fn is_serde(&self) -> bool {
        self.is_serde
    }

    fn max_errors(&self) -> usize {
        self.machine.log.sink.limit()
    }

    fn rounds_overflow(&self) -> bool {
        self.rounds_overflow
    }

    fn resolve_prefix(&self, prefix: &str) -> Option<&Arc<str>> {
        let parser = &*self.machine.parser;
        match self.holder {
            Holder::Text | Holder::Joined => {
                parser.nesting().namespace_in_text(prefix, parser.event().tag == Tag::Start)
            }
            // The text is the local name alone.
            Holder::Name if prefix.is_empty() => parser.name().shared_uri(),
            Holder::Name | Holder::Attribute(_) => parser.nesting().namespaces.lookup(prefix),
        }
    }
}

#[inline(always)]
pub(super) fn convert<'de, C, M, T: Scalar<'de, C, M>>(
    machine: &mut Machine<'_, 'de>,
    holder: Holder,
    options: FieldOptions,
) -> Option<T> {
    if let Some(piece) = holder.piece(machine)
        && let Some(value) = convert_short(machine, piece, &options)
    {
        return Some(value);
    }
    convert_any(machine, holder, options)
}

/// Gives `None` unless `piece` is short, and in the spelling that is usual for its type.
#[inline(always)]
pub(super) fn convert_short<'de, C, M, T: Scalar<'de, C, M>>(
    machine: &Machine<'_, 'de>,
    piece: StrRef,
    options: &FieldOptions,
) -> Option<T> {
    if T::KEEPS_SPACE && options.trim { None } else { T::from_short(machine.parser.short(piece)) }
}

#[inline(always)]
fn convert_any<'de, C, M, T: Scalar<'de, C, M>>(
    machine: &mut Machine<'_, 'de>,
    holder: Holder,
    options: FieldOptions,
) -> Option<T> {
    if machine.assembly.is_some() && passes_value(machine, holder) {
        return None;
    }
    convert_text(machine, holder, options)
}

/// Whether the text of `holder` still has a placeholder, whose error is reported already.
pub(super) fn is_unresolved(machine: &Machine<'_, '_>, holder: Holder) -> bool {
    machine.assembly.as_ref().is_some_and(|it| it.provenance.is_unresolved(holder.span(machine)))
}

/// Whether the text of `holder` is not to be read by its type. It then counts as an error.
#[inline(never)]
fn passes_value(machine: &mut Machine<'_, '_>, holder: Holder) -> bool {
    let Some(assembly) = &machine.assembly else { return false };
    let is_read = assembly.reads_value(|| holder.span(machine));
    machine.log.error_count += usize::from(!is_read);
    machine.log.has_unread_parts |= !is_read;
    !is_read
}

#[inline(always)]
fn convert_text<'de, C, M, T: Scalar<'de, C, M>>(
    machine: &mut Machine<'_, 'de>,
    holder: Holder,
    options: FieldOptions,
) -> Option<T> {
    let borrowed = holder
        .piece(machine)
        .filter(|_| T::BORROWS)
        .and_then(|piece| machine.parser.borrowed(piece));
    let borrowed = borrowed.map(|text| options.trimmed(text, true));
    let text = options.trimmed(holder.text(machine), T::KEEPS_SPACE);
    let FieldOptions { is_serde, rounds_overflow, .. } = options;
    let around = &ValueText { is_serde, rounds_overflow, ..ValueText::new(machine, holder) };
    match T::from_text(Text { text, around }, borrowed) {
        Ok(value) => Some(value),
        Err(reason) => {
            refuse(machine, holder, options, T::KEEPS_SPACE, reason);
            None
        }
    }
}

#[cold]
#[inline(never)]
fn refuse(
    machine: &mut Machine<'_, '_>,
    holder: Holder,
    options: FieldOptions,
    keeps_space: bool,
    reason: Invalid,
) {
    let reason = reason.about_secret_if(options.is_secret);
    let error = ValueText::new(machine, holder)
        .value_error(options.trimmed(holder.text(machine), keeps_space), reason);
    machine.report(if options.invalid_is_absent {
        BindError::IgnoredValue(error)
    } else {
        BindError::InvalidValue(error)
    });
}

/// Reads the attribute with `index` for the machine's own use.
pub(super) fn attribute_as<'de, T: FromText<'de>>(
    machine: &mut Machine<'_, 'de>,
    index: usize,
) -> Option<T> {
    if machine.assembly.is_some() && refuses_placeholder(machine, Holder::Attribute(index)) {
        return None;
    }
    convert_text::<Plain, Direct, T>(machine, Holder::Attribute(index), FieldOptions::DEFAULT)
}

/// Whether the text of `holder`, which says how to read its element, still has a placeholder. That is an
/// error of its own layer, whatever a later one overrides.
#[cold]
fn refuses_placeholder(machine: &mut Machine<'_, '_>, holder: Holder) -> bool {
    // The values from one entity share their place.
    if !holder.text(machine).contains("${") || !is_unresolved(machine, holder) {
        return false;
    }
    let span = holder.span(machine);
    if let Some(assembly) = machine.assembly.as_ref().filter(|it| !it.builds_values()) {
        machine.log.sink.extend(assembly.provenance.errors_at(span));
    }
    passes_value(machine, holder)
}
