//! The slow path to the next child. It knows every shape and every error.
//!
//! Where bit masks are not enough, it changes to the counters of [`ContentMatcher`] for the rest of the
//! element.

use super::cursor::Cursor;
use super::group::has_attribute_of;
use super::state::Machine;
use crate::chars;
use crate::model::{Child, ContentMatcher, Counter, MatchResult, Shape, Term, Token};
use crate::parse::{RawSpan, Tag, Want};
use crate::recover::{BindError, Pending, Recovery};

/// Moves to the next child that a parameter takes, whatever comes before it.
#[inline(never)]
pub(super) fn search_child(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) -> Option<usize> {
    machine.matched.variant = None;
    loop {
        if cursor.shape.is_mixed {
            if let Some(index) = next_text(cursor, machine) {
                return Some(index);
            }
        } else {
            let shape = cursor.shape;
            machine.parser.next_expecting(machine.input, Want::Elements, |found| {
                shape.find(found).map(|(_, name, hint)| (name.local.len(), hint.attributes))
            });
            let text = machine.parser.event().text;
            if !text.is_empty() && !chars::is_blank(machine.parser.str(text)) {
                recovery(cursor, machine).stray_text();
            }
        }
        let tag = machine.parser.event().tag;
        match tag {
            Tag::Start => {
                if let Some(index) = place(cursor, machine) {
                    return Some(index);
                }
            }
            Tag::End if lacks_children(cursor, machine) => break note_lack(cursor, machine),
            Tag::End | Tag::Stop | Tag::Pause => break,
        }
    }
    None
}

#[cold]
fn note_lack(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) {
    if machine.log.ignores_missing && !cursor.is_counting {
        machine.log.error_count += 1;
    } else {
        recovery(cursor, machine).lack();
    }
}

/// Finds the parameter for the element of the start tag, or else skips it.
fn place(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) -> Option<usize> {
    let shape = cursor.shape;
    if !cursor.is_counting {
        let entry = shape.find(&machine.parser.name()).map(|(entry, ..)| entry);
        if let Some(entry) = entry
            && let Some(advance) = cursor.seen.advance(shape, entry)
        {
            return Some(cursor.advance(machine, entry, advance));
        } else if let Some(entry) = entry.filter(|_| machine.log.ignores_missing)
            && let Some(advance) = cursor.seen.advance_over(shape, entry, true)
        {
            // A layer may leave out what is required. No constructor can be called then.
            machine.log.error_count += 1;
            return Some(cursor.advance(machine, entry, advance));
        } else if entry.is_none() && cursor.skips_silently(machine) {
            cursor.skip(machine);
            return None;
        }
        begin_counters(cursor, machine, None);
    }
    let offered =
        if let Some(None) = machine.pending.last() { offer(cursor, machine, None) } else { None };
    let index = offered.or_else(|| recover(cursor, machine))?;
    cursor.placed += 1;
    if shape.has_wildcard && machine.looks_for_typos() {
        warn_of_typo(shape, machine);
    }
    Some(index)
}

/// Warns if a wildcard has taken the element of the start tag only because of a typo in its name.
fn warn_of_typo(shape: &Shape, machine: &mut Machine<'_, '_>) {
    let found = machine.parser.name();
    if let Some(meant) =
        shape.find_child_name(&|name| name.is_misspelt_as(found.uri(), found.local()))
        && shape.find_child_name(&|name| name.matches(&found)).is_none()
    {
        machine.report(BindError::TakenElement(meant));
    }
}

/// Changes from masks to counters.
pub(super) fn begin_counters(
    cursor: &mut Cursor,
    machine: &mut Machine<'_, '_>,
    pending: Option<Box<Pending<'static>>>,
) {
    machine.pending.push(pending);
    let shape = cursor.shape;
    let stacks = &mut machine.stacks;
    let firsts = stacks.firsts.drain(cursor.base..);
    cursor.next_child_fn = search_child;
    cursor.is_counting = true;
    cursor.base = stacks.counters.len();
    stacks.counters.resize(cursor.base + shape.width, Counter::<RawSpan>::default());
    let mut matcher = ContentMatcher { shape, counters: &mut stacks.counters[cursor.base..] };
    if shape.has_groups {
        matcher.begin(&|group| has_attribute_of(machine.parser, group));
    }
    firsts.for_each(|(child, inner, at)| matcher.note_first(child, inner, at));
}

/// Offers `text`, or else the element of the start tag.
#[inline(never)]
fn offer(
    cursor: &Cursor,
    machine: &mut Machine<'_, '_>,
    text: Option<Token<'static>>,
) -> Option<usize> {
    let event = machine.parser.event();
    let (token, at) = match text {
        Some(text) => (text, event.text_at),
        None => (cursor.shape.classify(Token::of(machine.parser.name().resolved())), event.name.at),
    };
    let counters =
        machine.stacks.counters.get_mut(cursor.base..cursor.base + cursor.shape.width)?;
    match (ContentMatcher { shape: cursor.shape, counters }).offer(
        &token,
        at,
        &mut machine.matched.route,
    ) {
        MatchResult::Taken(index) => Some(index),
        _ => None,
    }
}

#[inline(never)]
fn recover(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) -> Option<usize> {
    let mut route = std::mem::take(&mut machine.matched.route);
    let index = recovery(cursor, machine).misfit(&mut route);
    machine.matched.route = route;
    if index.is_none() {
        machine.skip();
    }
    index
}

pub(super) fn recovery<'a, 'de>(
    cursor: &'a mut Cursor,
    machine: &'a mut Machine<'_, 'de>,
) -> Recovery<'a, 'de, 'static> {
    if !cursor.is_counting {
        begin_counters(cursor, machine, None);
    }
    let innermost = machine.pending.len() - 1;
    Recovery {
        parser: machine.parser,
        log: &mut machine.log,
        shape: cursor.shape,
        level: cursor.level,
        turn: cursor.placed,
        counters: &mut machine.stacks.counters[cursor.base..],
        pending: &mut machine.pending[innermost],
    }
}

#[inline(always)]
fn lacks_children(cursor: &Cursor, machine: &mut Machine<'_, '_>) -> bool {
    if !cursor.is_counting {
        return !cursor.seen.may_end(cursor.shape);
    }
    !ContentMatcher { shape: cursor.shape, counters: &mut machine.stacks.counters[cursor.base..] }
        .end()
        .is_empty()
}

/// In mixed content: moves on, and returns the parameter that takes the text before the tag.
#[inline(never)]
fn next_text(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) -> Option<usize> {
    machine.matched.is_text = false;
    if std::mem::take(&mut cursor.holds_tag) || machine.next(Want::Text) == Tag::Stop {
        return None;
    }
    let text = machine.parser.str(machine.parser.event().text);
    let is_blank = chars::is_blank(text);
    if text.is_empty() || (is_blank && would_bar_tag(cursor, machine)) {
        return None;
    }
    let index = offer(cursor, machine, Some(Token::Text { is_blank }));
    if index.is_none() {
        recovery(cursor, machine).stray_text();
    }
    cursor.holds_tag = index.is_some();
    machine.matched.is_text = index.is_some();
    index
}

/// White space is not content where taking it would put the next element out of place.
fn would_bar_tag(cursor: &Cursor, machine: &mut Machine<'_, '_>) -> bool {
    let is_one_list =
        matches!(cursor.shape.children, [Child { term: Term::Choice(_), max: usize::MAX, .. }]);
    if is_one_list || machine.parser.event().tag != Tag::Start {
        return false;
    }
    let element = cursor.shape.classify(Token::of(machine.parser.name().resolved()));
    let matcher = ContentMatcher {
        shape: cursor.shape,
        counters: &mut machine.stacks.counters[cursor.base..],
    };
    !matcher.would_take(&[Token::Text { is_blank: true }, element])
}

/// Reports the errors that have waited for the end of the element, and forgets its counters.
#[inline(never)]
pub(super) fn end_counters(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) {
    if let Some(Some(_)) = machine.pending.last() {
        recovery(cursor, machine).settle();
    }
    machine.stacks.counters.truncate(cursor.base);
    machine.pending.pop();
}
