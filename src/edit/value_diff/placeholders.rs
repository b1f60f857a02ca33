//! Tells whether an update would write what a placeholder such as `${PASSWORD}` stands for.

use std::io;

use foldhash::{HashMap, HashSet};

use crate::chars;
use crate::config::{UsedValue, used_values};
use crate::edit::original::Original;
use crate::edit::written::Written;
use crate::input::Window;
use crate::machine::{Purpose, bind_document};

/// How placeholders usually begin and end.
const BRACKETS: [(&str, &str); 3] = [("${", "}"), ("$(", ")"), ("{{", "}}")];

/// A shorter value turns up within another, or under another name, by chance.
const TELLING_LENGTH: usize = 6;

/// This many values are searched for within all new ones. Any more are only compared with them.
const MOST_SEARCHES: usize = 256;

/// Only the binder's variables, or code of the user's, can have replaced one.
pub(super) fn may_occur(original: &Original<'_>, old: &Written<'_>) -> bool {
    let has_own_code =
        old.trace().has_constructor || old.trace().forms.iter().any(|form| form.may_vary());
    original.binder.variables.is_some()
        || (has_own_code && BRACKETS.iter().any(|(opener, _)| original.text.contains(opener)))
}

/// The values that the binder's variables give to `original`, wherever and however it spells them.
pub(super) fn variable_values(original: &Original<'_>) -> Vec<UsedValue> {
    if original.binder.variables.is_none() {
        return Vec::new();
    }
    let window = Window::for_copy(original.text);
    let purpose = Purpose::untyped(false);
    // The update has bound this text already, so this does not fail.
    let loaded = bind_document(window, &mut io::empty(), original.binder, purpose, used_values);
    loaded.map(|(values, _)| values).unwrap_or_default()
}

/// Whether the source text `spelt` could hold one, perhaps through a reference.
pub(super) fn may_be_spelt_in(spelt: &str) -> bool {
    spelt.bytes().any(|byte| matches!(byte, b'$' | b'{' | b'&'))
}

/// What comes before the first placeholder in `text`, and what comes after it.
fn split(text: &str) -> Option<(&str, &str)> {
    let signs = text.match_indices(['$', '{']).map(|(at, _)| at);
    let bracket_at =
        |at: usize| Some((at, BRACKETS.iter().find(|it| text[at..].starts_with(it.0))?.1));
    let (start, closer) = signs.filter_map(bracket_at).next()?;
    Some((&text[..start], text[start..].split_once(closer).map_or("", |(_, after)| after)))
}

/// What the placeholders in `found` stand for, if that has been read as another text `value`.
pub(super) fn meanings<'v>(found: &str, value: &'v str) -> Vec<&'v str> {
    let found = chars::trim(found);
    let value = chars::trim(value);
    let Some((before, mut rest)) = split(found).filter(|_| found != value) else {
        return Vec::new();
    };
    let mut unread = value.strip_prefix(before).unwrap_or(value);
    let mut meanings = Vec::new();
    while let Some((between, after)) = split(rest) {
        if let Some((meaning, more)) = unread.split_once(between).filter(|_| !between.is_empty()) {
            meanings.push(meaning);
            unread = more;
        }
        rest = after;
    }
    meanings.push(unread.strip_suffix(rest).unwrap_or(unread));
    meanings
}

/// Whether `new` holds what a placeholder in `found` stands for in the value `old`.
pub(super) fn would_reveal(found: &str, old: &str, new: &str) -> bool {
    let is_word_at = |at: usize, word: &str| {
        !new[..at].ends_with(char::is_alphanumeric)
            && !new[at + word.len()..].starts_with(char::is_alphanumeric)
    };
    let holds = |meaning: &&str| {
        let mut places = new.match_indices(*meaning);
        places.any(|(at, word)| word.len() >= TELLING_LENGTH || is_word_at(at, word))
    };
    meanings(found, old).iter().filter(|it| !it.is_empty()).any(holds)
}

/// All values that an update writes.
pub(super) struct NewValues<'v> {
    named: &'v HashSet<(String, String)>,
    texts: HashSet<&'v str>,
    /// Whether each value that has been searched for is within one of them.
    searched: HashMap<String, bool>,
}

impl<'v> NewValues<'v> {
    pub(super) fn new(named: &'v HashSet<(String, String)>) -> Self {
        Self {
            named,
            texts: named.iter().map(|(_, text)| &**text).collect(),
            searched: HashMap::default(),
        }
    }

    /// Whether one of them shows the `meaning` of a placeholder under `name`.
    pub(super) fn reveals(&mut self, name: &str, meaning: &str) -> bool {
        if meaning.len() < TELLING_LENGTH {
            return !meaning.is_empty()
                && self.named.contains(&(name.to_owned(), meaning.to_owned()));
        } else if self.searched.len() >= MOST_SEARCHES {
            return self.texts.contains(meaning);
        }
        let search = || self.texts.iter().any(|text| text.contains(meaning));
        *self.searched.entry(meaning.to_owned()).or_insert_with(search)
    }
}
