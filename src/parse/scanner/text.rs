//! Runs of text between tags.

use super::context::{Context, Origin};
use super::lexer::unfinished;
use super::reference::Reference;
use super::search;
use crate::parse::error::{Scan, SyntaxErrorKind, Within};
use crate::parse::event::{Event, StrRef, Want};
use crate::parse::raw_span::RawSpan;
use crate::parse::rules::Replacement;

/// What a run of text ends at.
pub(in crate::parse) enum TextEnd {
    /// The `<` of a tag.
    Tag(usize),
    /// A reference to an entity that holds markup, which the caller must read.
    Entity(RawSpan),
}

/// Adds the text from `from` on to that of the event.
pub(in crate::parse) fn run(
    context: &mut Context<'_>,
    event: &mut Event,
    from: usize,
    want: Want,
) -> Scan<TextEnd> {
    let lexer = context.lexer;
    let bytes = context.lexer.0.as_bytes();
    if want != Want::Text && event.text.is_empty() {
        // Comments between elements are common, and the space around them needs no joining.
        let end = lexer.past_misc(from)?;
        if lexer.byte(end) == b'<' && !matches!(lexer.byte(end + 1), b'!' | 0) {
            return Ok(TextEnd::Tag(end));
        }
    }
    // Only entities can make text that nobody wants pass the limit on its length.
    let is_kept = want != Want::Nothing || context.rules.has_entities();
    let mut start = from;
    let mut at = from;
    loop {
        at = search::in_text(bytes, at);
        if lexer.byte(at) == b'>' {
            if bytes[start..at].ends_with(b"]]") {
                return Err(
                    lexer.error(SyntaxErrorKind::CdataEndInText, RawSpan::new(at - 2, at + 1))
                );
            }
            at += 1;
            continue;
        }
        if is_kept {
            join(context, event, RawSpan::new(start, at));
        }
        at = match (lexer.byte(at), lexer.byte(at + 1)) {
            (0, _) => return unfinished(Within::Text, from),
            (b'&', _) => {
                let (reference, end) = context.reference(lexer, at)?;
                let place = RawSpan::new(at, end);
                match reference {
                    Reference::Numeric(c) | Reference::Predefined(c) if is_kept => {
                        event.extend_text(lexer.0, |text| text.push(c));
                    }
                    Reference::Bare if is_kept => join(context, event, place),
                    Reference::Entity(name) => match context.replacement(name, place)? {
                        Replacement::Own(more) | Replacement::Plain(more) => {
                            context.charge(more.len(), place)?;
                            event.extend_text(lexer.0, |text| text.push_str(more));
                        }
                        Replacement::Markup(_) => {
                            event.extend_text(lexer.0, |_| {});
                            return Ok(TextEnd::Entity(place));
                        }
                    },
                    _ => {}
                }
                end
            }
            (_, b'!') if lexer.looking_at(at, "<![CDATA[", Within::Tag)? => {
                let Some(end) = search::closer(bytes, at + 9, b"]]>") else {
                    return unfinished(Within::Cdata, at);
                };
                if is_kept {
                    join(context, event, RawSpan::new(at + 9, end));
                }
                end + 3
            }
            (_, b'!' | b'?') => lexer.comment_or_instruction(at)?,
            (_, 0) => return unfinished(Within::Tag, at),
            _ => return Ok(TextEnd::Tag(at)),
        };
        start = at;
    }
}

/// Adds `piece`, with each CRLF and lone CR as LF. Text stays a slice of the window for as long as it can.
#[inline(always)]
fn join(context: &Context<'_>, event: &mut Event, piece: RawSpan) {
    let mut rest = context.lexer.slice(piece);
    if rest.is_empty() {
        return;
    }
    let next_return =
        |text: &str| context.has_returns().then(|| memchr::memchr(b'\r', text.as_bytes()))?;
    let mut found = next_return(rest);
    if found.is_none() && event.text.is_empty() && matches!(context.origin, Origin::Document { .. })
    {
        event.text = StrRef::of_window(piece);
        return;
    }
    event.extend_text(context.lexer.0, |text| {
        while let Some(at) = found {
            text.push_str(&rest[..at]);
            rest = &rest[at + 1..];
            if !rest.starts_with('\n') {
                text.push('\n');
            }
            found = next_return(rest);
        }
        text.push_str(rest);
    });
}
