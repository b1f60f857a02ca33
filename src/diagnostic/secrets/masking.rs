//! Takes secrets out of the words of a diagnostic.

use std::collections::HashSet;

use super::lenient::{Lenient, is_name_byte};
use super::search::Search;
use crate::diagnostic::draft::{Draft, Kind};
use crate::diagnostic::redaction::{self, Piece};

/// What stands for a secret of any length.
pub(in crate::diagnostic) const MASK: &str = "***";

/// Only so many characters of a secret are looked for in a message.
const LONGEST_SECRET: usize = 4096;

/// Only so many words of the secrets in an element are looked for one by one.
const MOST_WORDS: usize = 64;

/// The secrets that bear on one diagnostic.
#[derive(Default)]
pub(in crate::diagnostic) struct Masking<'a> {
    /// Whether the diagnostic is about a secret.
    pub(in crate::diagnostic) is_about_secret: bool,
    /// Those that its marks are in, if the text is at hand.
    pub(in crate::diagnostic) marked: Vec<&'a str>,
    /// Those of its element, which the program's own words may repeat.
    pub(in crate::diagnostic) nearby: Vec<&'a str>,
}

impl<'a> Masking<'a> {
    /// Adds a `secret` whose place is not known. A value in `message` that is part of it shows that
    /// the diagnostic is about it.
    pub(in crate::diagnostic) fn add_unplaced(&mut self, secret: &'a str, message: &str) {
        let mut is_quoted = false;
        redaction::replace_pieces(message, |piece| {
            let value = piece.text.trim_matches(['`', '…']).trim();
            let is_part = value.len() >= 4 && (secret.contains(value) || value.contains(secret));
            is_quoted |= !piece.is_prose && (is_part || secret.split(' ').any(|it| it == value));
            String::new()
        });
        self.is_about_secret |= is_quoted;
        if is_quoted { self.marked.push(secret) } else { self.nearby.push(secret) }
    }

    pub(in crate::diagnostic) fn apply(&self, draft: &mut Draft) {
        if self.is_about_secret {
            draft.help.retain(|help| !redaction::has_value(help));
            draft.fix.take_if(|fix| fix.is_sensitive);
        }
        let may_quote_names = !matches!(draft.kind, Kind::InvalidValue | Kind::Constructor);
        let is_syntax = draft.kind == Kind::Syntax;
        for words in draft.words() {
            *words = redaction::replace_pieces(words, |piece| self.piece(piece));
            if may_quote_names {
                *words = without_names(words, &self.marked);
            }
            // The mark of ill-formed XML may lie just past the secret that has been taken for a name.
            if is_syntax {
                *words = without_names(words, &self.nearby);
            }
        }
    }

    fn piece(&self, piece: Piece<'_>) -> String {
        // Without the secret's text, there is no telling what prose shows of it.
        if self.is_about_secret && (!piece.is_prose || self.marked.is_empty()) {
            return piece.hidden_as("secret");
        }
        let masked = |text: &str| {
            let text = without_secrets(text);
            if !piece.is_prose {
                return text;
            }
            // References and escapes cut a secret into words, which are all that its copy shares with it.
            let words = self.nearby.iter().flat_map(|it| it.split(|c: char| !c.is_alphanumeric()));
            let words: Vec<&str> = words.filter(|it| it.len() >= 4).take(MOST_WORDS).collect();
            let text = without_parts(&text, &self.marked, 4, 1);
            let text = without_parts(&text, &self.nearby, 6, 3);
            without_parts(&text, &words, 5, 4)
        };
        let text = masked(piece.text);
        let substitute = if piece.substitute == piece.text { &text } else { piece.substitute };
        Piece { text: &text, substitute, ..piece }.marked()
    }
}

/// A secret with a `<` or a quote in it is read as markup, and its parts are then named as tags
/// and attributes.
fn without_names(words: &str, secrets: &[&str]) -> String {
    if secrets.is_empty() {
        return words.to_owned();
    }
    let is_separator = |c: char| !c.is_ascii() || !is_name_byte(c as u8);
    let parts = secrets.iter().flat_map(|secret| secret.split(is_separator));
    let parts: HashSet<&str> = parts.filter(|it| !it.is_empty()).take(LONGEST_SECRET).collect();
    let is_secret = |name: &str| {
        let is_like = |part: &&str| part.len().min(name.len()) >= 4 && name.contains(*part);
        let is_whole = |secret: &&str| name.len() >= 4 && secret.contains(name);
        parts.contains(name) || parts.iter().any(is_like) || secrets.iter().any(is_whole)
    };
    let mut out = String::with_capacity(words.len());
    let mut rest = words;
    while let Some(sign) = rest.find(['<', '/', '@', '`', '&', ':']) {
        let (before, after) = rest.split_at(sign + 1);
        let name = &after[..Lenient(after).until(0, |byte| !is_name_byte(byte))];
        out.push_str(before);
        out.push_str(if is_secret(name) { MASK } else { name });
        rest = &after[name.len()..];
    }
    out + rest
}

/// `text` without the secrets that it shows by itself, such as the password in a URL.
fn without_secrets(text: &str) -> String {
    let mut out = text.to_owned();
    for secret in Search::in_prose(text).run().into_iter().rev() {
        let is_at_quote = text[secret.clone()].ends_with('`');
        out.replace_range(secret.start..secret.end - usize::from(is_at_quote), MASK);
    }
    out
}

/// `text` without any run of `length` characters that one of `secrets` has too, in any letter case.
/// A shorter secret goes where it is a whole word, if it has `shortest` characters.
fn without_parts(text: &str, secrets: &[&str], length: usize, shortest: usize) -> String {
    let folded =
        |text: &str| -> Vec<char> { text.chars().map(|c| c.to_ascii_lowercase()).collect() };
    let characters = folded(text);
    let mut is_masked = vec![false; characters.len()];
    for secret in secrets {
        let end = secret.char_indices().nth(LONGEST_SECRET).map_or(secret.len(), |(at, _)| at);
        let secret = folded(&secret[..end]);
        let is_short = secret.len() < length;
        let width = length.min(secret.len()).max(shortest);
        let runs: HashSet<&[char]> = secret.windows(width).collect();
        for (at, run) in characters.windows(width).enumerate() {
            let neighbours = [at.wrapping_sub(1), at + width].map(|at| characters.get(at));
            let is_word = !neighbours.into_iter().flatten().any(|c| c.is_alphanumeric());
            if runs.contains(run) && (is_word || !is_short) {
                is_masked[at..at + width].fill(true);
            }
        }
    }
    let mut out = String::with_capacity(text.len());
    for (at, c) in text.chars().enumerate() {
        if !is_masked[at] {
            out.push(c);
        } else if at == 0 || !is_masked[at - 1] {
            out.push_str(MASK);
        }
    }
    out
}
