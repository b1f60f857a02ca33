//! Changes text. What the old and the new text share at either end keeps its spelling, and comments stay.

use std::ops::Range;

use super::children::stretches;
use super::{Outcome, Place, Splicer};
use crate::edit::error::EditError;
use crate::edit::patch::{Part, Text};
use crate::edit::tokens::{Token, TokenKind};
use crate::parse::lossless::{AttributeRanges, Site};

/// New text, and the elements that appear at offsets in it.
struct Run<'p> {
    text: &'p str,
    elements: &'p [(usize, &'p Part, Place<'p>)],
}

impl Splicer<'_> {
    pub(super) fn value(&mut self, old: &AttributeRanges, text: &str) -> Outcome {
        let site = Site::of(self.original.text, old);
        self.replace(
            &self.original.tokens(old.value.clone(), site),
            site,
            &Run { text, elements: &[] },
        )
    }

    pub(super) fn new_text(&mut self, text: &Text) -> Outcome {
        if !text.is_cdata {
            return self.escaped(&text.value, "", Site::Content);
        }
        self.out.markup(["<![CDATA["]);
        self.escaped(&text.value, "", Site::Cdata)?;
        self.out.markup(["]]>"]);
        Ok(())
    }

    /// Makes `parts` the whole content of `parent`, beside the `skipped` children.
    pub(super) fn exact(
        &mut self,
        parent: usize,
        content: Range<usize>,
        (parts, skipped): (&[Part], &[usize]),
        place: Place<'_>,
    ) -> Outcome {
        let original = self.original;
        let place = Place { indent: None, ..place };
        let mut kept = parts.iter().filter_map(Part::source).chain(skipped.iter().copied());
        if let Some(index) = kept.find(|&it| original.is_from_entity(it)) {
            return Err(original.refuse(index, EditError::Entity));
        } else if content.is_empty() {
            return parts.iter().try_for_each(|part| self.arrival(part, place));
        }
        let old: Vec<usize> =
            original.children(parent).filter(|&it| !original.is_from_entity(it)).collect();
        let mut from = content.start;
        for stretch in stretches(original, parent, &old, parts) {
            let mut tokens = Vec::new();
            for child in stretch.gone {
                let range = original.range(*child);
                tokens.extend(original.content_tokens(from..range.start));
                from = range.end;
                if skipped.binary_search(child).is_ok() {
                    tokens.push(Token { kind: TokenKind::Markup, range });
                }
            }
            let next = stretch.next.map_or(content.end..content.end, |next| original.range(next.0));
            tokens.extend(original.content_tokens(from..next.start));
            from = next.end;
            let mut text = String::new();
            let mut elements = Vec::new();
            for part in stretch.added {
                match part {
                    Part::Text(run) => text.push_str(&run.value),
                    element => elements.push((text.len(), element, place)),
                }
            }
            self.replace(&tokens, Site::Content, &Run { text: &text, elements: &elements })?;
            if let Some((index, part)) = stretch.next {
                self.resident(index, part, place)?;
            }
        }
        Ok(())
    }

    fn replace(&mut self, tokens: &[Token], mut site: Site, new: &Run<'_>) -> Outcome {
        let source = self.original.text;
        let old: String = tokens.iter().map(|token| token.value(source)).collect();
        let cut = difference(tokens, source, &old, new);
        let mut waiting = Some(cut.start..new.text.len() - (old.len() - cut.end));
        let mut at = 0;
        for (index, token) in tokens.iter().enumerate() {
            let length = token.value(source).len();
            let range = token.range.clone();
            let written = |offset: usize| match offset.clamp(at, at + length) - at {
                offset if offset == length && length > 0 => range.end,
                offset => range.start + offset,
            };
            // Text that is added just before a CDATA section goes into it.
            let is_before_cdata =
                tokens.get(index + 1).is_some_and(|it| it.kind == TokenKind::CdataStart);
            let takes_end = cut.is_empty()
                && !is_before_cdata
                && (length > 0 || token.kind == TokenKind::CdataEnd);
            let is_here =
                (length > 0 && cut.start < at + length) || (takes_end && cut.start <= at + length);
            self.out.copy(range.start..written(cut.start));
            if let Some(middle) = waiting.take_if(|_| is_here) {
                self.insert(new, middle, &old, site)?;
            }
            self.out.copy(written(cut.end)..range.end);
            at += length;
            site = match token.kind {
                TokenKind::CdataStart => Site::Cdata,
                TokenKind::CdataEnd => Site::Content,
                _ => site,
            };
        }
        waiting.map_or(Ok(()), |middle| self.insert(new, middle, &old, site))
    }

    fn insert(
        &mut self,
        new: &Run<'_>,
        mut middle: Range<usize>,
        old: &str,
        site: Site,
    ) -> Outcome {
        let (close, reopen) = if site == Site::Cdata { ("]]>", "<![CDATA[") } else { ("", "") };
        for &(offset, element, place) in new.elements {
            self.escaped(&new.text[middle.start..offset], old, site)?;
            middle.start = offset;
            self.out.markup([close]);
            self.arrival(element, place)?;
            self.out.markup([reopen]);
        }
        self.escaped(&new.text[middle], old, site)
    }
}

/// The part of `old`, the text of `tokens`, that must go. It cuts no reference in two.
fn difference(tokens: &[Token], source: &str, old: &str, new: &Run<'_>) -> Range<usize> {
    let before = &new.text[..new.elements.first().map_or(new.text.len(), |it| it.0)];
    let mut start = shared_length(old.chars().zip(before.chars()));
    let after = &new.text[new.elements.last().map_or(start, |it| it.0)..];
    let mut end = old.len() - shared_length(old[start..].chars().rev().zip(after.chars().rev()));
    if old == new.text && new.elements.is_empty() {
        return start..end;
    }
    // Beside new text, a bare ampersand could begin a reference, and brackets could end a section.
    let word = old[..start].trim_end_matches(|c: char| c.is_alphanumeric() || c == '#');
    let ampersand = word.ends_with('&').then(|| word.len() - 1);
    let mut at = 0;
    let past_brackets = |at: usize| old.len() - old[at..].trim_start_matches([']', '>']).len();
    end = past_brackets(end);
    for token in tokens {
        let range = at..at + token.value(source).len();
        if token.kind == TokenKind::Literal {
            start = ampersand.filter(|it| range.contains(it)).unwrap_or(start);
        } else {
            start = if range.contains(&start) { range.start } else { start };
            end = if range.start < end && end < range.end { past_brackets(range.end) } else { end };
        }
        at = range.end;
    }
    start..end
}

fn shared_length(pairs: impl Iterator<Item = (char, char)>) -> usize {
    pairs.take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
}
