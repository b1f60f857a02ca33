//! Reads a DOCTYPE and walks its internal subset, through parameter entities too.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::declarations::{self, AttributeDefinition, AttributeType, Declaration};
use super::external::{self, Expansion, External, Opener};
use super::tokens::Tokens;
use crate::parse::error::{Expected, Scan, SyntaxError, SyntaxErrorKind, Within};
use crate::parse::raw_span::RawSpan;
use crate::parse::rules::{Dtd, Entity, Rules};
use crate::parse::scanner::context::{Context, Origin};
use crate::parse::scanner::lexer::{Lexer, unfinished};
use crate::parse::scanner::reference::Reference;
use crate::parse::scanner::value;
use crate::parse::tolerated::Notes;

/// What has been declared so far.
pub(super) struct Subset {
    pub(super) rules: Rules,
    /// The replacement text of each parameter entity; none for an external one.
    parameters: HashMap<String, Option<Arc<str>>>,
    /// Declarations after an unread parameter entity are checked but not used, as that entity may
    /// have overruled them (XML 1.0, section 5.1).
    is_ignoring: bool,
    added: usize,
    notes: Notes,
}

/// Reads the DOCTYPE at `start`. Returns the rules that hold from then on, and the offset past it.
pub(in crate::parse) fn read(context: &mut Context<'_>, start: usize) -> Scan<(Rules, usize)> {
    let mut subset = Subset::new(context.rules, context.added);
    let end = subset.doctype(context, start).or_else(|error| match error.kind {
        SyntaxErrorKind::Unfinished(_) => unfinished(Within::Doctype, start),
        _ => Err(error),
    })?;
    context.notes.append(std::mem::take(&mut subset.notes), context.rules);
    Ok((subset.finish(&mut context.added)?, end))
}

/// The rules for a document without a DOCTYPE, once the caller's own DTD is added to them.
pub(in crate::parse) fn read_given(rules: &Rules, added: &mut usize) -> Scan<Rules> {
    Subset::new(rules, *added).finish(added)
}

impl Subset {
    pub(super) fn new(rules: &Rules, added: usize) -> Self {
        let rules = rules.clone();
        let notes = Notes::default();
        Self { rules, parameters: HashMap::new(), is_ignoring: false, added, notes }
    }

    fn finish(mut self, added: &mut usize) -> Scan<Rules> {
        if let Some(text) = self.rules.given_dtd.clone() {
            // A defect there would have no place in the document to warn of.
            let tolerated = std::mem::take(&mut self.rules.tolerated);
            self.is_ignoring = false;
            self.dtd().has_unread_declarations = false;
            self.external(&text)?;
            self.rules.tolerated = tolerated;
        }
        let lists = &mut self.dtd().attribute_lists;
        lists.retain(|_, list| !list.defaults.is_empty() || list.collapses.values().any(|&it| it));
        *added = self.added;
        Ok(self.rules)
    }

    /// Reads `text` as the external subset.
    fn external(&mut self, text: &str) -> Scan<()> {
        let mut external = External::new(0, text, self.rules.limits);
        let mut read_all = || {
            external.check_characters()?;
            // What an external entity declares is left out, as nothing is opened.
            while self.next_external(&mut external, &mut |_| None)?.is_some() {}
            Ok(())
        };
        read_all().map_err(|error| external::in_given_dtd(error, external.line()))
    }

    /// Takes note of the next declaration in an external subset, and returns its expanded text.
    pub(super) fn next_external(
        &mut self,
        external: &mut External,
        open: Opener<'_>,
    ) -> Scan<Option<String>> {
        let mut expansion = Expansion { known: &self.parameters, added: &mut self.added, open };
        let Some(text) = external.next(&mut expansion)? else { return Ok(None) };
        let origin = Origin::Entity { read: external.len() };
        self.declare(declarations::parse(&text)?, &text, origin)?;
        Ok(Some(text))
    }

    fn dtd(&mut self) -> &mut Dtd {
        Arc::make_mut(self.rules.dtd.get_or_insert_default())
    }

    fn doctype(&mut self, context: &Context<'_>, start: usize) -> Scan<usize> {
        let mut tokens = Tokens { lexer: context.lexer, at: start + "<!DOCTYPE".len() };
        tokens.space()?;
        tokens.qualified_name()?;
        if tokens.any_space() && !matches!(tokens.peek(), b'[' | b'>' | b'<') {
            tokens.external_id(false)?;
            self.dtd().has_unread_declarations = true;
            tokens.any_space();
        }
        if tokens.eat("[")? {
            while let Some(declaration) = declarations::next(&mut tokens)? {
                match declaration {
                    Declaration::ParameterReference(name, at) => {
                        self.include(name, at, context.read_up_to(at.end))?;
                    }
                    _ => self.declare(declaration, context.lexer.0, context.origin)?,
                }
            }
            if !tokens.eat("]")? {
                return tokens.expected(Expected::DeclarationOrEnd);
            }
        }
        tokens.close(start)?;
        Ok(tokens.at)
    }

    /// Reads the declarations in the parameter entity `name`, whose reference is at `at`.
    fn include(&mut self, name: &str, at: RawSpan, read: usize) -> Scan<()> {
        let mut stack: Vec<(String, Arc<str>, usize)> = Vec::new();
        let mut open = HashSet::new();
        let mut entering = Some(name.to_owned());
        loop {
            if let Some(name) = entering.take()
                && let Some(text) = self.parameter(&name, at)?
            {
                if !open.insert(name.clone()) {
                    return Err(SyntaxError::new(SyntaxErrorKind::CircularEntity, at, &name));
                }
                self.rules.limits.charge(&mut self.added, text.len(), read, at)?;
                stack.push((name, text, 0));
            }
            let Some((name, text, position)) = stack.last_mut() else { return Ok(()) };
            let mut tokens = Tokens { lexer: Lexer(text), at: *position };
            let known = self.notes.len();
            let has_ended = declarations::next(&mut tokens).and_then(|next| {
                match next {
                    Some(Declaration::ParameterReference(inner, _)) => {
                        entering = Some(inner.to_owned())
                    }
                    Some(declaration) => {
                        self.declare(declaration, text, Origin::Entity { read })?
                    }
                    None if tokens.peek() == 0 => return Ok(true),
                    None => return tokens.expected(Expected::Declaration),
                }
                Ok(false)
            });
            *position = tokens.at;
            self.notes.move_to_entity(known, name, at);
            if has_ended.map_err(|error| in_parameter_entity(error, name, at))? {
                open.remove(name);
                stack.pop();
            }
        }
    }

    fn parameter(&mut self, name: &str, at: RawSpan) -> Scan<Option<Arc<str>>> {
        match self.parameters.get(name) {
            Some(Some(text)) => return Ok(Some(text.clone())),
            None if self.rules.is_standalone => {
                return Err(SyntaxError::new(SyntaxErrorKind::UndeclaredParameterEntity, at, name));
            }
            _ => {}
        }
        self.dtd().has_unread_declarations = true;
        self.is_ignoring = !self.rules.is_standalone;
        Ok(None)
    }

    /// Takes note of a declaration that appears in `text`.
    fn declare(&mut self, declaration: Declaration<'_>, text: &str, origin: Origin) -> Scan<()> {
        match declaration {
            Declaration::Entity { name, is_parameter, value, .. } => {
                let mut context = Context::new(text, &self.rules, origin, self.added);
                let value = value.map(|at| replacement_text(&mut context, at)).transpose()?;
                self.notes.append(context.notes, &self.rules);
                if !is_parameter {
                    let entity = value.map_or(Entity::External, Entity::internal);
                    let entity = if self.is_ignoring { Entity::Ignored } else { entity };
                    self.dtd().entities.entry(name.to_owned()).or_insert(entity);
                } else if !self.is_ignoring {
                    self.parameters.entry(name.to_owned()).or_insert(value);
                }
            }
            Declaration::AttributeList { element, attributes } => {
                for attribute in attributes {
                    self.define(element, attribute, text, origin)?;
                }
            }
            Declaration::Element { .. }
            | Declaration::ParameterReference(..)
            | Declaration::Notation => {}
        }
        Ok(())
    }

    fn define(
        &mut self,
        element: &str,
        attribute: AttributeDefinition<'_>,
        text: &str,
        origin: Origin,
    ) -> Scan<()> {
        let AttributeDefinition { name, ty, default, .. } = attribute;
        let collapses = !matches!(ty, AttributeType::Text);
        let mut context = Context::new(text, &self.rules, origin, self.added);
        if self.is_ignoring {
            default.map_or(Ok(()), |at| check_unused_value(&mut context, at))?;
            self.notes.append(context.notes, &self.rules);
            return Ok(());
        }
        let mut decoded = String::new();
        default.map(|at| value::decode(&mut context, at.start, &mut decoded)).transpose()?;
        self.added = context.added;
        self.notes.append(context.notes, &self.rules);
        let list = self.dtd().attribute_lists.entry(element.to_owned()).or_default();
        if !list.collapses.contains_key(name) {
            list.collapses.insert(name.to_owned(), collapses);
            let value = if collapses { value::collapsed(&decoded) } else { decoded };
            list.defaults.extend(default.map(|_| (name.to_owned(), value)));
        }
        Ok(())
    }
}

fn in_parameter_entity(mut error: Box<SyntaxError>, name: &str, at: RawSpan) -> Box<SyntaxError> {
    if let SyntaxErrorKind::Unfinished(within) = &mut error.kind {
        *within = Within::MarkupDeclaration;
    }
    error.in_entity(name, at)
}

/// Checks the spelling of a default value whose entities are not known.
fn check_unused_value(context: &mut Context<'_>, at: RawSpan) -> Scan<()> {
    let mut end = at.start;
    for (offset, sign) in context.lexer.slice(at).match_indices(['<', '&']) {
        if sign == "<" {
            return Err(value::bracket(context.lexer, at.start, at.start + offset));
        }
        // The second half of a surrogate pair has been read with the first.
        if at.start + offset >= end {
            end = context.reference(context.lexer, at.start + offset)?.1;
        }
    }
    Ok(())
}

/// Character references in an entity's `literal` are decoded now, and entities when it is used.
fn replacement_text(context: &mut Context<'_>, literal: RawSpan) -> Scan<Arc<str>> {
    let lexer = context.lexer;
    let mut at = literal.start;
    let mut text = String::new();
    while let Some(c) = lexer.0[at..literal.end].chars().next() {
        let mut next = at + c.len_utf8();
        match c {
            '%' => {
                return Err(
                    lexer.error(SyntaxErrorKind::PercentInEntityValue, RawSpan::new(at, next))
                );
            }
            '&' => match context.reference(lexer, at)? {
                (Reference::Numeric(c), past) => {
                    text.push(c);
                    next = past;
                }
                (Reference::Bare, _) => text.push_str("&#38;"),
                _ => text.push('&'),
            },
            '\r' if context.has_returns() => {
                text.extend((lexer.byte(next) != b'\n').then_some('\n'))
            }
            c => text.push(c),
        }
        at = next;
    }
    Ok(text.into())
}
