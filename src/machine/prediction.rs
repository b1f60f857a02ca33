//! The fast path to the next child: it asks the parser whether a declared name comes next, and keeps a bit
//! for each child.
//!
//! These functions end by calling one another, and are small enough for their values to stay in
//! registers. Where they give up, nothing has moved, and the [search](super::search) takes that step.

use super::cursor::{Cursor, NextChildFn};
use super::search::search_child;
use super::state::Machine;
use crate::hint::rarely;
use crate::model::{Child, Hint, Shape};
use crate::parse::{Ahead, FastName, RawSpan};

/// With more than so many children in any order, the next one is looked up early.
const FEW_CHILDREN: usize = 8;

/// The function that suits the children of `shape`. They are likely to have a prefix only if their
/// parent has one.
#[inline(always)]
pub(super) fn next_child_fn_for(shape: &Shape, has_prefix: bool) -> NextChildFn {
    match (shape.has_groups || !shape.is_predictable, shape.options.any_order) {
        (false, false) if has_prefix => predict_child::<true>,
        (false, false) => predict_child::<false>,
        (false, true) if has_prefix => look_up_child::<true>,
        (false, true) => look_up_child::<false>,
        (true, _) => find_child,
    }
}

/// The name of the start tag that is ahead. Anything else ends the function that asks.
macro_rules! start_or_return {
    ($ahead:expr, $cursor:ident, $machine:ident) => {
        match $ahead {
            Some(Ahead::Start(found)) => found,
            Some(Ahead::End(open)) => return take_end($cursor, $machine, open),
            Some(Ahead::Closing) => return take_closing($cursor, $machine),
            None => return give_up($cursor, $machine),
        }
    };
}

/// Tries the likeliest child, which may come for sure, and the one after it.
#[inline(never)]
fn predict_child<const PREFIXED: bool>(
    cursor: &mut Cursor,
    machine: &mut Machine<'_, '_>,
) -> Option<usize> {
    let Some(mut parser) = machine.parser.fast_path() else { return give_up(cursor, machine) };
    let found = start_or_return!(parser.peek(PREFIXED), cursor, machine);
    let mut index = cursor.likeliest;
    let mut child = child_named(cursor, index, &found);
    if child.is_none() && cursor.shape.masks.may_pass(cursor.seen.children, index) {
        index += 1;
        child = child_named(cursor, index, &found);
    }
    let Some(Child { name, hint, .. }) = child else {
        rarely();
        return find_child(cursor, machine);
    };
    let next = parser.examine(&found, name.keyed.pattern.len(), hint.is_value);
    if !parser.take_text_element(next) {
        return take_start(cursor, machine, index, next.name.at, hint);
    }
    cursor.admit(machine, index, next.name.at)
}

/// Tries the likeliest child, and the first that the index has for the name.
#[inline(never)]
fn look_up_child<const PREFIXED: bool>(
    cursor: &mut Cursor,
    machine: &mut Machine<'_, '_>,
) -> Option<usize> {
    let Some(mut parser) = machine.parser.fast_path() else { return give_up(cursor, machine) };
    let mut found = start_or_return!(parser.peek(PREFIXED), cursor, machine);
    let mut index = cursor.likeliest;
    let mut child = child_named(cursor, index, &found);
    if child.is_none() {
        if !PREFIXED {
            let Some(resolved) = found.resolved() else { return give_up(cursor, machine) };
            found = resolved;
        }
        let Some(entry) = cursor.shape.first_candidate(&found) else {
            return skip_unknown(cursor, machine);
        };
        index = entry.child;
        child = child_named(cursor, entry.child, &found);
    }
    let Some(Child { name, hint, .. }) = child else {
        rarely();
        return find_child(cursor, machine);
    };
    if cursor.shape.masks.admit(cursor.seen.children, index).is_none() {
        return give_up(cursor, machine);
    }
    let next = parser.examine(&found, name.keyed.pattern.len(), hint.is_value);
    if !parser.take_text_element(next) {
        return take_start(cursor, machine, index, next.name.at, hint);
    }
    let admitted = cursor.admit(machine, index, next.name.at);
    // Among many children, the processor will mispredict the jump to the next one's slot. The sooner
    // that child is known, the less this costs.
    if cursor.shape.children.len() > FEW_CHILDREN
        && let Some(parser) = machine.parser.fast_path()
        && let Some(Ahead::Start(found)) = parser.peek(PREFIXED)
        && let Some(entry) = cursor.shape.first_candidate(&found)
    {
        cursor.likeliest = entry.child;
    }
    admitted
}

/// The child with `index`, if `found` is its only name.
#[inline(always)]
fn child_named(cursor: &Cursor, index: u8, found: &FastName<'_>) -> Option<&'static Child> {
    let child = cursor.shape.children.get(usize::from(index))?;
    child.name.matches(found).then_some(child)
}

/// Tries all names, those of aliases, variants and groups too.
#[inline(never)]
fn find_child(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) -> Option<usize> {
    let Some(mut parser) = machine.parser.fast_path() else { return give_up(cursor, machine) };
    let found = start_or_return!(parser.peek(true), cursor, machine);
    let Some((entry, name, hint)) = cursor.shape.find(&found) else {
        return skip_unknown(cursor, machine);
    };
    let next = parser.examine(&found, name.keyed.pattern.len(), hint.is_value);
    if let Some(advance) = cursor.seen.advance(cursor.shape, entry)
        && (parser.take_text_element(next)
            || parser.take_start(next.name.at, hint.attributes).is_some())
    {
        return Some(cursor.advance(machine, entry, advance));
    }
    give_up(cursor, machine)
}

/// Takes the end tag at `open`.
#[inline(never)]
fn take_end(cursor: &mut Cursor, machine: &mut Machine<'_, '_>, open: usize) -> Option<usize> {
    if cursor.seen.may_end(cursor.shape)
        && let Some(parser) = machine.parser.fast_path()
        && let Some(()) = parser.take_end(open)
    {
        return None;
    }
    give_up(cursor, machine)
}

/// Takes the end of an empty-element tag.
#[inline(never)]
fn take_closing(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) -> Option<usize> {
    let has_ended = cursor.seen.may_end(cursor.shape) && machine.parser.take_self_closing();
    if has_ended { None } else { give_up(cursor, machine) }
}

#[inline(never)]
fn take_start(
    cursor: &mut Cursor,
    machine: &mut Machine<'_, '_>,
    index: u8,
    name: RawSpan,
    hint: &'static Hint,
) -> Option<usize> {
    let Some(mut parser) = machine.parser.fast_path() else { return give_up(cursor, machine) };
    match parser.take_usual_start(name, hint.attributes) {
        Ok(()) => cursor.admit(machine, index, name),
        Err(at) => take_other_start(cursor, machine, index, at, hint),
    }
}

#[inline(never)]
fn take_other_start(
    cursor: &mut Cursor,
    machine: &mut Machine<'_, '_>,
    index: u8,
    at: usize,
    hint: &'static Hint,
) -> Option<usize> {
    let Some(parser) = machine.parser.fast_path() else { return give_up(cursor, machine) };
    match parser.take_other_start(at, hint.attributes) {
        Some(()) => cursor.admit(machine, index, machine.parser.event().name.at),
        None => give_up(cursor, machine),
    }
}

/// Passes comments, and the elements whose local names nothing declares if nobody wants to hear
/// of them.
#[inline(never)]
fn skip_unknown(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) -> Option<usize> {
    let shape = cursor.shape;
    let from = machine.parser.offset();
    let skips_silently = cursor.skips_silently(machine);
    while let Some(mut parser) = machine.parser.fast_path()
        && let Some(Ahead::Start(found)) = parser.peek(true)
    {
        let Some(length) = found.checked_length() else {
            let Some(()) = parser.pass_comments() else { break };
            continue;
        };
        if !skips_silently || shape.find(&found.anywhere()).is_some() {
            break;
        }
        // An element that must be remembered is described while it is open.
        let next = parser.examine(&found, length, !shape.needs_children);
        if !parser.take_text_element(next) {
            let Some(()) = parser.take_start(next.name.at, &[]) else { break };
            cursor.skip(machine);
        }
    }
    if machine.parser.offset() == from {
        search_child(cursor, machine)
    } else {
        cursor.next_child(machine)
    }
}

#[inline(always)]
fn give_up(cursor: &mut Cursor, machine: &mut Machine<'_, '_>) -> Option<usize> {
    rarely();
    search_child(cursor, machine)
}
