//! What scanning one text needs to know.

use super::lexer::Lexer;
use super::reference::{self, Reference};
use crate::html;
use crate::parse::error::{Scan, SyntaxError};
use crate::parse::raw_span::RawSpan;
use crate::parse::rules::{Replacement, Rules};
use crate::parse::tolerated::Notes;

pub(in crate::parse) struct Context<'a> {
    pub(in crate::parse) lexer: Lexer<'a>,
    pub(in crate::parse) rules: &'a Rules,
    pub(in crate::parse) origin: Origin,
    /// The bytes that entities and attribute defaults have added so far.
    pub(in crate::parse) added: usize,
    /// Where the latest name, value or run of text begins.
    pub(in crate::parse) part: usize,
    pub(in crate::parse) notes: Notes,
}

#[derive(Clone, Copy)]
pub(in crate::parse) enum Origin {
    /// The window, which begins at `offset`. Most documents have no CR, which saves looking for it.
    Document { offset: usize, has_returns: bool },
    /// The text of an entity, when the document is read up to `read`.
    Entity { read: usize },
}

impl<'a> Context<'a> {
    pub(in crate::parse) fn new(
        text: &'a str,
        rules: &'a Rules,
        origin: Origin,
        added: usize,
    ) -> Self {
        Self { lexer: Lexer(text), rules, origin, added, part: 0, notes: Notes::default() }
    }

    /// Takes note of `error` if it is a tolerated defect, and else gives it back.
    pub(in crate::parse) fn tolerate(&mut self, error: Box<SyntaxError>) -> Scan<()> {
        self.notes.tolerate(error, self.rules)
    }

    /// Reads the reference whose `&` is at `at` in `lexer`, and returns the offset past it too.
    #[inline]
    pub(in crate::parse) fn reference<'t>(
        &mut self,
        lexer: Lexer<'t>,
        at: usize,
    ) -> Scan<(Reference<'t>, usize)> {
        reference::read(lexer, at, self.rules).or_else(|error| {
            let meant = reference::as_meant(lexer, &error);
            self.tolerate(error).map(|()| meant)
        })
    }

    /// What the entity `name` stands for, whose reference is at `at`.
    #[inline]
    pub(in crate::parse) fn replacement(
        &mut self,
        name: &str,
        at: RawSpan,
    ) -> Scan<Replacement<'a>> {
        self.rules.replacement(name, at).or_else(|error| {
            self.tolerate(error).map(|()| Replacement::Own(html::entity(name).unwrap_or_default()))
        })
    }

    /// Whether a CR ends a line. One in an entity's text stems from a reference, and stays as it is.
    #[inline]
    pub(in crate::parse) fn has_returns(&self) -> bool {
        matches!(self.origin, Origin::Document { has_returns: true, .. })
    }

    /// How far the document has been read, when this text has up to `end`.
    pub(in crate::parse) fn read_up_to(&self, end: usize) -> usize {
        match self.origin {
            Origin::Document { offset, .. } => offset + end,
            Origin::Entity { read } => read,
        }
    }

    /// Counts the `bytes` that the reference or default at `at` adds.
    #[inline]
    pub(in crate::parse) fn charge(&mut self, bytes: usize, at: RawSpan) -> Scan<()> {
        let read = self.read_up_to(at.end);
        self.rules.limits.charge(&mut self.added, bytes, read, at)
    }
}
