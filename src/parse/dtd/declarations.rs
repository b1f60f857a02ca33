//! The grammar of the declarations in a DOCTYPE.

#![cfg_attr(
    not(feature = "schema"),
    allow(dead_code, reason = "a load needs only part of the data")
)]

use super::tokens::{ExternalId, Tokens};
use crate::parse::error::{Expected, Scan};
use crate::parse::raw_span::RawSpan;
use crate::parse::scanner::lexer::Lexer;

const TOKEN_TYPES: [&str; 7] =
    ["IDREFS", "IDREF", "ID", "ENTITIES", "ENTITY", "NMTOKENS", "NMTOKEN"];

/// What comes next in a subset. Literals are not decoded yet.
pub(crate) enum Declaration<'a> {
    Element {
        name: &'a str,
        content: ContentSpec<'a>,
    },
    /// An external entity has an `id` and no `value`.
    Entity {
        name: &'a str,
        is_parameter: bool,
        value: Option<RawSpan>,
        id: Option<ExternalId<'a>>,
    },
    AttributeList {
        element: &'a str,
        attributes: Vec<AttributeDefinition<'a>>,
    },
    ParameterReference(&'a str, RawSpan),
    Notation,
}

/// What an element may contain.
pub(crate) enum ContentSpec<'a> {
    Empty,
    Any,
    /// Text, and elements of these names.
    Mixed(Vec<&'a str>),
    /// A content model, whose brackets are balanced. It is flat, so that no depth takes stack.
    Children(Vec<ModelToken<'a>>),
}

pub(crate) enum ModelToken<'a> {
    Open,
    Name(&'a str),
    Close {
        is_choice: bool,
    },
    /// The `?`, `*` or `+` after a name or a group.
    Repeat(u8),
}

pub(crate) struct AttributeDefinition<'a> {
    pub(crate) name: &'a str,
    pub(crate) ty: AttributeType<'a>,
    pub(crate) is_required: bool,
    pub(crate) is_fixed: bool,
    pub(super) default: Option<RawSpan>,
}

pub(crate) enum AttributeType<'a> {
    Text,
    /// One of `TOKEN_TYPES`.
    Tokenized(&'static str),
    /// One of these words or notations.
    Enumerated(Vec<&'a str>),
}

/// The one declaration that `text` is.
pub(super) fn parse(text: &str) -> Scan<Declaration<'_>> {
    let mut tokens = Tokens { lexer: Lexer(text), at: 0 };
    next(&mut tokens)?.map_or_else(|| tokens.expected(Expected::Declaration), Ok)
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
        b'<' if tokens.keyword("<!ELEMENT")? => element(tokens)?,
        b'<' if tokens.keyword("<!ATTLIST")? => attribute_list(tokens)?,
        b'<' if tokens.keyword("<!ENTITY")? => entity(tokens)?,
        b'<' if tokens.keyword("<!NOTATION")? => {
            tokens.plain_name()?;
            tokens.space()?;
            tokens.external_id(true)?;
            Declaration::Notation
        }
        _ => return Ok(None),
    };
    tokens.close(start)?;
    Ok(Some(declaration))
}

fn element<'a>(tokens: &mut Tokens<'a>) -> Scan<Declaration<'a>> {
    let name = tokens.qualified_name()?;
    tokens.space()?;
    let content = if tokens.eat("EMPTY")? {
        ContentSpec::Empty
    } else if tokens.eat("ANY")? {
        ContentSpec::Any
    } else {
        tokens.require("(")?;
        tokens.any_space();
        if tokens.eat("#PCDATA")? { mixed_content(tokens)? } else { child_content(tokens)? }
    };
    Ok(Declaration::Element { name, content })
}

fn mixed_content<'a>(tokens: &mut Tokens<'a>) -> Scan<ContentSpec<'a>> {
    let mut names = Vec::new();
    loop {
        tokens.any_space();
        if tokens.eat(")")? {
            if names.is_empty() {
                tokens.eat("*").map(drop)?
            } else {
                tokens.require("*")?
            }
            return Ok(ContentSpec::Mixed(names));
        }
        tokens.require("|")?;
        tokens.any_space();
        names.push(tokens.qualified_name()?);
    }
}

fn child_content<'a>(tokens: &mut Tokens<'a>) -> Scan<ContentSpec<'a>> {
    // For each open bracket: the separator that it has used.
    let mut groups: Vec<Option<u8>> = vec![None];
    let mut model = vec![ModelToken::Open];
    loop {
        tokens.any_space();
        if tokens.eat("(")? {
            groups.push(None);
            model.push(ModelToken::Open);
            continue;
        }
        model.push(ModelToken::Name(tokens.qualified_name()?));
        loop {
            if let sign @ (b'?' | b'*' | b'+') = tokens.peek() {
                model.push(ModelToken::Repeat(sign));
                tokens.at += 1;
            }
            let Some(used) = groups.last_mut() else { return Ok(ContentSpec::Children(model)) };
            tokens.any_space();
            match tokens.peek() {
                b')' => {
                    model.push(ModelToken::Close { is_choice: *used == Some(b'|') });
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
        let ty = attribute_type(tokens)?;
        tokens.space()?;
        let is_required = tokens.eat("#REQUIRED")?;
        let has_default = !is_required && !tokens.eat("#IMPLIED")?;
        let is_fixed = has_default && tokens.keyword("#FIXED")?;
        let default = has_default.then(|| tokens.literal()).transpose()?;
        attributes.push(AttributeDefinition { name, ty, is_required, is_fixed, default });
    }
    Ok(Declaration::AttributeList { element, attributes })
}

fn attribute_type<'a>(tokens: &mut Tokens<'a>) -> Scan<AttributeType<'a>> {
    if tokens.eat("CDATA")? {
        return Ok(AttributeType::Text);
    }
    for keyword in TOKEN_TYPES {
        if tokens.eat(keyword)? {
            return Ok(AttributeType::Tokenized(keyword));
        }
    }
    let is_notation = tokens.keyword("NOTATION")?;
    if !tokens.eat("(")? {
        return tokens.expected(Expected::AttributeType);
    }
    let mut words = Vec::new();
    loop {
        tokens.any_space();
        let end = tokens.lexer.past_name_characters(tokens.at);
        let word = if is_notation { tokens.plain_name()? } else { tokens.take(end) };
        if word.is_empty() {
            return tokens.expected(Expected::Name);
        }
        words.push(word);
        tokens.any_space();
        if tokens.eat(")")? {
            return Ok(AttributeType::Enumerated(words));
        }
        tokens.require("|")?;
    }
}

fn entity<'a>(tokens: &mut Tokens<'a>) -> Scan<Declaration<'a>> {
    let is_parameter = tokens.keyword("%")?;
    let name = tokens.plain_name()?;
    tokens.space()?;
    if matches!(tokens.peek(), b'"' | b'\'') {
        let value = Some(tokens.literal()?);
        return Ok(Declaration::Entity { name, is_parameter, value, id: None });
    }
    let id = Some(tokens.external_id(false)?);
    if !is_parameter && tokens.any_space() && tokens.keyword("NDATA")? {
        tokens.plain_name()?;
    }
    Ok(Declaration::Entity { name, is_parameter, value: None, id })
}
