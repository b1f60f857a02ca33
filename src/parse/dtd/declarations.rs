//! The grammar of the declarations in a DOCTYPE.

use super::tokens::Tokens;
use crate::parse::error::{Expected, Scan};
use crate::parse::raw_span::RawSpan;

const TOKEN_TYPES: [&str; 7] =
    ["IDREFS", "IDREF", "ID", "ENTITIES", "ENTITY", "NMTOKENS", "NMTOKEN"];

/// What comes next in a subset. Literals are not decoded yet.
pub(super) enum Declaration<'a> {
    /// An external entity has no value.
    Entity {
        name: &'a str,
        is_parameter: bool,
        value: Option<RawSpan>,
    },
    AttributeList {
        element: &'a str,
        attributes: Vec<AttributeDefinition<'a>>,
    },
    ParameterReference(&'a str, RawSpan),
    /// One that has no bearing on reading.
    Other,
}

pub(super) struct AttributeDefinition<'a> {
    pub(super) name: &'a str,
    /// Whether its type is one whose spaces collapse.
    pub(super) collapses: bool,
    pub(super) default: Option<RawSpan>,
}

pub(super) fn next<'a>(tokens: &mut Tokens<'a>) -> Scan<Option<Declaration<'a>>> {
    tokens.at = tokens.lexer.past_misc(tokens.at)?;
    let start = tokens.at;
    let declaration = match tokens.peek() {
        b'%' => {
            tokens.at += 1;
            let name = tokens.plain_name()?;
            tokens.require(";")?;
            return Ok(Some(Declaration::ParameterReference(name, RawSpan::new(start, tokens.at))));
        }
        b'<' if tokens.keyword("<!ELEMENT")? => element(tokens).map(|()| Declaration::Other)?,
        b'<' if tokens.keyword("<!ATTLIST")? => attribute_list(tokens)?,
        b'<' if tokens.keyword("<!ENTITY")? => entity(tokens)?,
        b'<' if tokens.keyword("<!NOTATION")? => {
            tokens.plain_name()?;
            tokens.space()?;
            tokens.external_id(true).map(|()| Declaration::Other)?
        }
        _ => return Ok(None),
    };
    tokens.close(start)?;
    Ok(Some(declaration))
}

fn element(tokens: &mut Tokens<'_>) -> Scan<()> {
    tokens.qualified_name()?;
    tokens.space()?;
    if tokens.eat("EMPTY")? || tokens.eat("ANY")? {
        return Ok(());
    }
    tokens.require("(")?;
    tokens.any_space();
    if tokens.eat("#PCDATA")? { mixed_content(tokens) } else { child_content(tokens) }
}

fn mixed_content(tokens: &mut Tokens<'_>) -> Scan<()> {
    let mut has_names = false;
    loop {
        tokens.any_space();
        if tokens.eat(")")? {
            return if has_names { tokens.require("*") } else { tokens.eat("*").map(drop) };
        }
        tokens.require("|")?;
        tokens.any_space();
        tokens.qualified_name()?;
        has_names = true;
    }
}

fn child_content(tokens: &mut Tokens<'_>) -> Scan<()> {
    // For each open bracket: the separator that it has used.
    let mut groups: Vec<Option<u8>> = vec![None];
    loop {
        tokens.any_space();
        if tokens.eat("(")? {
            groups.push(None);
            continue;
        }
        tokens.qualified_name()?;
        loop {
            tokens.at += usize::from(matches!(tokens.peek(), b'?' | b'*' | b'+'));
            let Some(used) = groups.last_mut() else { return Ok(()) };
            tokens.any_space();
            match tokens.peek() {
                b')' => {
                    groups.pop();
                    tokens.at += 1;
                }
                next @ (b'|' | b',') if *used.get_or_insert(next) == next => {
                    tokens.at += 1;
                    break;
                }
                _ => return tokens.expected(Expected::Separator),
            }
        }
    }
}

fn attribute_list<'a>(tokens: &mut Tokens<'a>) -> Scan<Declaration<'a>> {
    let element = tokens.qualified_name()?;
    let mut attributes = Vec::new();
    while tokens.any_space() && !matches!(tokens.peek(), b'>' | b'<' | b']') {
        let name = tokens.qualified_name()?;
        tokens.space()?;
        let collapses = attribute_type(tokens)?;
        tokens.space()?;
        let has_default = !tokens.eat("#REQUIRED")? && !tokens.eat("#IMPLIED")?;
        if has_default {
            tokens.keyword("#FIXED")?;
        }
        let default = has_default.then(|| tokens.literal()).transpose()?;
        attributes.push(AttributeDefinition { name, collapses, default });
    }
    Ok(Declaration::AttributeList { element, attributes })
}

/// Whether the type is one whose spaces collapse.
fn attribute_type(tokens: &mut Tokens<'_>) -> Scan<bool> {
    if tokens.eat("CDATA")? {
        return Ok(false);
    }
    for keyword in TOKEN_TYPES {
        if tokens.eat(keyword)? {
            return Ok(true);
        }
    }
    let is_notation = tokens.keyword("NOTATION")?;
    if !tokens.eat("(")? {
        return tokens.expected(Expected::AttributeType);
    }
    loop {
        tokens.any_space();
        let end = tokens.lexer.past_name_characters(tokens.at);
        if is_notation {
            tokens.plain_name()?;
        } else if tokens.take(end).is_empty() {
            return tokens.expected(Expected::Name);
        }
        tokens.any_space();
        if tokens.eat(")")? {
            return Ok(true);
        }
        tokens.require("|")?;
    }
}

fn entity<'a>(tokens: &mut Tokens<'a>) -> Scan<Declaration<'a>> {
    let is_parameter = tokens.keyword("%")?;
    let name = tokens.plain_name()?;
    tokens.space()?;
    if matches!(tokens.peek(), b'"' | b'\'') {
        return Ok(Declaration::Entity { name, is_parameter, value: Some(tokens.literal()?) });
    }
    tokens.external_id(false)?;
    if !is_parameter && tokens.any_space() && tokens.keyword("NDATA")? {
        tokens.plain_name()?;
    }
    Ok(Declaration::Entity { name, is_parameter, value: None })
}
