//! Which names say that their value is a secret.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::chunk::find_any_word;
use crate::diagnostic::suggest::{allowed_edits, is_near_miss};

/// A word that ends in one of these names a secret, and so do two words that make one.
const SECRETS: [&str; 28] = [
    "password",
    "passwd",
    "passphrase",
    "passcode",
    "pwd",
    "storepass",
    "keypass",
    "secret",
    "token",
    "credential",
    "authorization",
    "apikey",
    "privatekey",
    "accesskey",
    "secretkey",
    "signingkey",
    "encryptionkey",
    "sharedkey",
    "masterkey",
    "accountkey",
    "authkey",
    "decryptionkey",
    "validationkey",
    "licensekey",
    "subscriptionkey",
    "jwtkey",
    "connectionstring",
    "connstring",
];

/// The letters of each of [`SECRETS`].
const SECRET_LETTERS: [Letters; SECRETS.len()] = Letters::of_each(SECRETS);

/// These name a secret only as the whole last word.
const SHORT_SECRETS: [&str; 2] = ["pass", "pw"];

/// As the last word, these say something about a secret, as in `token-lifetime` and `passwordFile`.
const ABOUT: [&str; 36] = [
    "algorithm",
    "count",
    "days",
    "enabled",
    "encoding",
    "encrypted",
    "endpoint",
    "expiration",
    "expires",
    "expiry",
    "file",
    "filename",
    "format",
    "interval",
    "kind",
    "length",
    "lifetime",
    "limit",
    "minutes",
    "mode",
    "name",
    "path",
    "policy",
    "provider",
    "required",
    "scope",
    "seconds",
    "size",
    "space",
    "timeout",
    "ttl",
    "type",
    "uri",
    "url",
    "version",
    "xmlns",
];

/// Further attributes that stay visible on an element which holds a secret.
const BESIDE: [&str; 6] = ["host", "lang", "nil", "port", "user", "username"];

/// With one of these, `tokens` is a number.
const AMOUNTS: [&str; 12] = [
    "max",
    "maximum",
    "min",
    "minimum",
    "num",
    "number",
    "total",
    "input",
    "output",
    "prompt",
    "completion",
    "per",
];

/// As the last word, these make an attribute or a child the name of a setting.
const KEYS: [&str; 14] = [
    "field",
    "id",
    "k",
    "key",
    "n",
    "name",
    "option",
    "param",
    "parameter",
    "property",
    "setting",
    "type",
    "var",
    "variable",
];

const KEY_LETTERS: [Letters; KEYS.len()] = Letters::of_each(KEYS);

/// As the last word, these make it the value of one.
const VALUES: [&str; 7] = ["content", "data", "default", "string", "v", "val", "value"];

const VALUE_LETTERS: [Letters; VALUES.len()] = Letters::of_each(VALUES);

/// Longer text is no name.
const LONGEST_NAME: usize = 200;

/// What a type marks with `#[xml(secret)]`. `None` stands for any name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SecretName {
    /// All that an element holds.
    Content {
        element: Option<&'static str>,
    },
    Attribute {
        element: Option<&'static str>,
        name: Option<&'static str>,
    },
}

impl SecretName {
    pub(super) fn is_content_of(self, found: &str) -> bool {
        matches!(self, Self::Content { element } if may_mean(found, element))
    }

    /// Whether `word` is the very name that is declared.
    pub(super) fn is_spelt(self, word: &str) -> bool {
        let (Self::Content { element: name } | Self::Attribute { name, .. }) = self;
        name == Some(word)
    }

    pub(super) fn is_attribute(self, owner: &str, found: &str) -> bool {
        let Self::Attribute { element, name } = self else { return false };
        may_mean(found, name) && (owner.is_empty() || may_mean(owner, element))
    }
}

/// A misspelt name is just what a report is about, so it counts too.
fn may_mean(found: &str, declared: Option<&str>) -> bool {
    let local = found.rsplit(':').next().unwrap_or(found);
    declared.is_none_or(|declared| local == declared || is_near_miss(local, declared))
}

/// The secrets of a type and of all that it holds, which are gathered only for a report.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct DeclaredSecrets(pub(crate) Option<fn() -> Arc<[SecretName]>>);

impl DeclaredSecrets {
    pub(crate) const NONE: Self = Self(None);

    pub(crate) fn names(self) -> Arc<[SecretName]> {
        self.0.map(|gather| gather()).unwrap_or_default()
    }
}

/// What a name says of its value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    Secret,
    /// It names a setting, as in `key="password"`.
    Key,
    /// It holds the value of a setting.
    Value,
    /// It is no secret even beside one.
    Harmless,
    #[default]
    Unknown,
}

impl Role {
    pub(super) fn of(name: &str) -> Self {
        if name.len() > LONGEST_NAME {
            return Self::Unknown;
        }
        let words = Words::of(name);
        let Some(last) = words.last() else { return Self::Unknown };
        let is_about = ABOUT.contains(&last);
        let is_like = |word: &str| word == last || (word.len() > 2 && is_near_miss(last, word));
        if !is_about && names_secret(&words) {
            Self::Secret
        } else if KEYS.contains(&last) {
            Self::Key
        } else if is_about || BESIDE.contains(&last) || words.joined(0..1) == "xmlns" {
            Self::Harmless
        } else if possible_in(last, &VALUES, &VALUE_LETTERS).any(is_like) {
            Self::Value
        } else if possible_in(last, &KEYS, &KEY_LETTERS).any(is_like) {
            Self::Key
        } else {
            Self::Unknown
        }
    }
}

/// Whether any `word` of a text names a secret. Most are turned down at once.
pub(super) fn is_secret_word(word: &str) -> bool {
    next_stem(word.as_bytes()).is_some() && Role::of(word) == Role::Secret
}

/// The offset of the first three letters in `text` that a [secret word](is_secret_word) must have.
pub(super) fn next_stem(text: &[u8]) -> Option<usize> {
    const STEMS: [&[u8; 3]; 8] = [b"pas", b"pwd", b"sec", b"tok", b"cre", b"key", b"aut", b"con"];
    find_any_word(text, STEMS)
}

fn names_secret(words: &Words) -> bool {
    if words.last().is_some_and(|last| SHORT_SECRETS.contains(&last)) {
        return true;
    }
    possible_in(&words.letters, &SECRETS, &SECRET_LETTERS).any(|secret| {
        let is_named = words
            .alone_and_joined()
            .any(|word| shares_an_end(word, secret) && ends_in(word, secret));
        is_named && !(secret == "token" && counts_tokens(words))
    })
}

/// Those of the `known` words that `text` may hold, even misspelt. `letters` are theirs. Most texts lack too
/// many letters of each.
fn possible_in<const N: usize>(
    text: &str,
    known: &'static [&'static str; N],
    letters: &'static [Letters; N],
) -> impl Iterator<Item = &'static str> {
    // The lower case of a letter beyond ASCII may be one within it.
    let present = if text.is_ascii() { Letters::of(text) } else { Letters::ALL };
    let pairs = known.iter().zip(letters);
    let possible =
        pairs.filter(move |(word, own)| present.has_most_of(**own, allowed_edits(word) > 1));
    possible.map(|(word, _)| *word)
}

/// Whether the words name a number of tokens, as `maxTokens` does.
fn counts_tokens(words: &Words) -> bool {
    let is_amount = |word: &str| AMOUNTS.contains(&word.strip_suffix("tokens").unwrap_or(word));
    words.iter().any(is_amount) && words.iter().any(|word| word.ends_with("tokens"))
}

/// Whether `word` holds the first two or the last two letters of `secret`, as a misspelling of it does.
fn shares_an_end(word: &str, secret: &str) -> bool {
    let secret = secret.as_bytes();
    let ends = [&secret[..2], &secret[secret.len() - 2..]];
    word.as_bytes().windows(2).any(|pair| ends.contains(&pair))
}

/// Whether `word` ends in `secret` or its plural, or in a misspelling of it.
fn ends_in(word: &str, secret: &str) -> bool {
    let singular = word.strip_suffix('s').unwrap_or(word);
    let ends =
        |word: &str| word.as_bytes().last() == secret.as_bytes().last() && word.ends_with(secret);
    if ends(word) || ends(singular) {
        return true;
    } else if secret.len() < 5 || word == "taken" {
        return false;
    }
    // The end of a longer word is too easily near a short one by chance.
    let lengths = secret.len() - 1..=secret.len() + 1;
    let ends = lengths.filter_map(|length| word.get(word.len().checked_sub(length)?..));
    let mut candidates = ends.filter(|_| secret.len() >= 8).chain([word, singular]);
    (secret == "password" && word.contains(secret)) || candidates.any(|it| is_near_miss(it, secret))
}

/// The set of the ASCII letters in a word, whatever their case.
#[derive(Clone, Copy)]
struct Letters(u32);

impl Letters {
    const ALL: Self = Self(u32::MAX);

    const fn of_each<const N: usize>(words: [&str; N]) -> [Self; N] {
        let mut all = [Self(0); N];
        let mut index = 0;
        while index < N {
            all[index] = Self::of(words[index]);
            index += 1;
        }
        all
    }

    const fn of(word: &str) -> Self {
        let mut set = 0;
        let mut bytes = word.as_bytes();
        while let [byte, rest @ ..] = bytes {
            if byte.is_ascii_alphabetic() {
                set |= 1 << (*byte % 32);
            }
            bytes = rest;
        }
        Self(set)
    }

    /// Whether it has all but two of the `wanted` letters if `allows_two`, or else all but one.
    fn has_most_of(self, wanted: Self, allows_two: bool) -> bool {
        let without_one = |set: u32| set & set.wrapping_sub(1);
        let further = without_one(wanted.0 & !self.0);
        without_one(further) == 0 && (allows_two || further == 0)
    }
}

/// The words of a name in any usual casing, with ASCII in lower case.
struct Words {
    /// All words, with nothing between them.
    letters: String,
    /// Where each word begins in `letters`.
    starts: SmallVec<[usize; 8]>,
}

impl Words {
    fn of(name: &str) -> Self {
        let mut letters = String::with_capacity(name.len());
        let mut starts = SmallVec::new();
        let mut previous = ' ';
        for (at, c) in name.char_indices() {
            let begins_word = || name[at..].chars().nth(1).is_some_and(char::is_lowercase);
            let is_hump = c.is_uppercase() && (previous.is_lowercase() || begins_word());
            if c.is_alphabetic() {
                if is_hump || !previous.is_alphabetic() {
                    starts.push(letters.len());
                }
                letters.push(c.to_ascii_lowercase());
            }
            previous = c;
        }
        Self { letters, starts }
    }

    /// The words with these `indices` as one.
    fn joined(&self, indices: Range<usize>) -> &str {
        let end = self.starts.get(indices.end).copied().unwrap_or(self.letters.len());
        &self.letters[self.starts[indices.start]..end]
    }

    fn last(&self) -> Option<&str> {
        self.starts.last().map(|&start| &self.letters[start..])
    }

    fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.starts.len()).map(|index| self.joined(index..index + 1))
    }

    /// Each word, each two neighbours as one word, and all as one word.
    fn alone_and_joined(&self) -> impl Iterator<Item = &str> {
        let pairs = (1..self.starts.len()).map(|second| self.joined(second - 1..second + 1));
        let all = (self.starts.len() > 2).then_some(self.letters.as_str());
        self.iter().chain(pairs).chain(all)
    }
}
