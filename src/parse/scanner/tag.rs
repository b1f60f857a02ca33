//! Start and end tags.

use super::context::Context;
use super::lexer::Lexer;
use super::{search, value};
use crate::parse::error::{Expected, Limit, Scan, SyntaxError, SyntaxErrorKind, Within};
use crate::parse::event::{Event, EventAttribute, Name, StrRef, Tag};
use crate::parse::namespaces::is_declaration;
use crate::parse::raw_span::RawSpan;

/// Scans the tag whose `<` is at `open` into the event, and returns the offset past it.
pub(in crate::parse) fn read(
    context: &mut Context<'_>,
    event: &mut Event,
    open: usize,
) -> Scan<usize> {
    let lexer = context.lexer;
    if lexer.byte(open + 1) == b'/' {
        return end_tag(context, event, open + 2);
    } else if !lexer.starts_name(open + 1) {
        let next = lexer.slice(lexer.character(open + 1, Within::Tag)?).to_owned();
        return Err(SyntaxError::new(
            SyntaxErrorKind::TagWithoutName,
            RawSpan::new(open, open + 1),
            &next,
        ));
    }
    event.name = name(context, open + 1)?;
    event.tag = Tag::Start;
    event.has_prefixes = false;
    event.attributes.clear();
    let mut after = event.name.at.end;
    loop {
        let at = lexer.skip_space(after);
        event.is_self_closed = lexer.byte(at) == b'/';
        match lexer.byte(at) {
            b'>' => return Ok(at + 1),
            b'/' if lexer.byte(at + 1) == b'>' => return Ok(at + 2),
            _ if at == after || !lexer.starts_name(at) => return bad_rest(lexer, event, after, at),
            _ => after = attribute(context, event, at)?,
        }
    }
}

fn end_tag(context: &mut Context<'_>, event: &mut Event, start: usize) -> Scan<usize> {
    context.part = start;
    let lexer = context.lexer;
    let name = lexer.any_name(start, Within::Tag)?;
    event.tag = Tag::End;
    event.name.at = name;
    event.name.written = StrRef::of_window(name);
    let close = lexer.skip_space(name.end);
    if lexer.byte(close) != b'>' {
        return lexer.expected(Expected::EndOfEndTag, close, Within::Tag);
    }
    Ok(close + 1)
}

fn name(context: &mut Context<'_>, start: usize) -> Scan<Name> {
    context.part = start;
    let (at, prefix) = context.lexer.qualified_name(start, Within::Tag)?;
    Ok(Name { written: StrRef::of_window(at), at, prefix, namespace: 0 })
}

fn attribute(context: &mut Context<'_>, event: &mut Event, start: usize) -> Scan<usize> {
    let lexer = context.lexer;
    let name = name(context, start)?;
    let (from, quote) = lexer.equals(name.at)?;
    context.part = from;
    let mut to = search::past_plain_value(lexer.0.as_bytes(), from, quote);
    let mut value = StrRef::of_window(RawSpan::new(from, to));
    if lexer.byte(to) != quote {
        let first = event.scratch.len();
        to = value::decode(context, from, &mut event.scratch)?;
        value = StrRef::of_scratch(&event.scratch, first);
    }
    event.has_prefixes |=
        name.prefix != 0 || is_declaration(&lexer.0.as_bytes()[start..name.at.end]);
    event.attributes.push(EventAttribute { name, value, value_at: RawSpan::new(from, to) });
    let limits = &context.rules.limits;
    if event.attributes.len() > limits.attributes.saturating_add(limits.namespaces) {
        return Err(too_crowded(context, event));
    }
    Ok(to + 1)
}

/// The exact limits are checked when the tag is whole. This keeps it from growing without end.
#[cold]
fn too_crowded(context: &Context<'_>, event: &Event) -> Box<SyntaxError> {
    let limits = &context.rules.limits;
    let places = event.attributes.iter().map(|attribute| attribute.name.at);
    let (declarations, others): (Vec<RawSpan>, Vec<RawSpan>) =
        places.partition(|&at| is_declaration(context.lexer.slice(at)));
    match declarations.get(limits.namespaces) {
        Some(&excess) => limits.passed(Limit::Namespaces, excess),
        None => limits.passed(Limit::Attributes, others[limits.attributes]),
    }
}

/// What is at `at` cannot go on with a tag that is well-formed up to `after`.
#[cold]
fn bad_rest(lexer: Lexer<'_>, event: &Event, after: usize, at: usize) -> Scan<usize> {
    let value = event.attributes.last().map(|last| last.value_at).filter(|_| at == after);
    let mut related = event.name.at;
    let kind = match (lexer.byte(at), value) {
        (b'/', _) => return lexer.expected(Expected::EndOfEmptyTag, at + 1, Within::Tag),
        (b'<', _) => SyntaxErrorKind::UnclosedTag,
        (_, Some(value)) if lexer.slice(value).trim_end().ends_with('=') => {
            related = RawSpan::new(value.start - 1, value.start);
            SyntaxErrorKind::UnclosedValue
        }
        _ => SyntaxErrorKind::StrayInTag {
            follows_space: at > after,
            follows_value: value.is_some(),
        },
    };
    let error = lexer.error(kind, lexer.character(at, Within::Tag)?);
    Err(error.related(related, lexer.slice(event.name.at)))
}
