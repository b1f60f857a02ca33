//! Which names say that their value is a secret.

use std::sync::Arc;

use crate::diagnostic::suggest::is_near_miss;

/// A word that ends in one of these names a secret, and so do two words that make one.
const SECRETS: [&str; 23] = [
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
    "connectionstring",
    "connstring",
];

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

/// As the last word, these make it the value of one.
const VALUES: [&str; 7] = ["content", "data", "default", "string", "v", "val", "value"];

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
        let words = if name.len() > LONGEST_NAME { Vec::new() } else { words(name) };
        let Some(last) = words.last().map(String::as_str) else { return Self::Unknown };
        let is_like = |word: &&str| *word == last || (word.len() > 2 && is_near_miss(last, word));
        if !ABOUT.contains(&last) && names_secret(&words) {
            Self::Secret
        } else if KEYS.contains(&last) {
            Self::Key
        } else if ABOUT.contains(&last) || BESIDE.contains(&last) || words[0] == "xmlns" {
            Self::Harmless
        } else if VALUES.iter().any(is_like) {
            Self::Value
        } else if KEYS.iter().any(is_like) {
            Self::Key
        } else {
            Self::Unknown
        }
    }
}

/// Whether any `word` of a text names a secret. Most are turned down at once.
pub(super) fn is_secret_word(word: &str) -> bool {
    const STEMS: [&[u8]; 8] = [b"pas", b"pwd", b"sec", b"tok", b"cre", b"key", b"aut", b"con"];
    let mut triples = word.as_bytes().windows(3);
    triples.any(|it| STEMS.iter().any(|stem| it.eq_ignore_ascii_case(stem)))
        && Role::of(word) == Role::Secret
}

fn names_secret(words: &[String]) -> bool {
    let pairs = words.windows(2).map(<[String]>::concat);
    let mut candidates =
        words.iter().cloned().chain(pairs).chain((words.len() > 2).then(|| words.concat()));
    let is_amount = |word: &String| {
        let leads = |amount: &&str| word.strip_prefix(amount).is_some_and(|it| it == "tokens");
        AMOUNTS.contains(&word.as_str()) || AMOUNTS.iter().any(leads)
    };
    let is_count = words.iter().any(is_amount) && words.iter().any(|it| it.ends_with("tokens"));
    let is_secret = |word: String| {
        // A word that is like a secret's name has its first or its last two letters.
        let pairs = word.as_bytes().windows(2).fold(0, |bits, pair| bits | bit_of(pair));
        let ends = |secret: &str| {
            bit_of(secret.as_bytes()) | bit_of(&secret.as_bytes()[secret.len() - 2..])
        };
        let mut secrets = SECRETS.iter().filter(|secret| pairs & ends(secret) != 0);
        secrets.any(|secret| (!is_count || *secret != "token") && ends_in(&word, secret))
    };
    candidates.any(is_secret) || words.last().is_some_and(|it| SHORT_SECRETS.contains(&&**it))
}

/// One of 128 bits, for the first two `letters`.
fn bit_of(letters: &[u8]) -> u128 {
    1 << (letters[0].wrapping_mul(27).wrapping_add(letters[1]) % 128)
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

/// The words of a name in any usual casing, with ASCII in lower case.
fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for (at, c) in name.char_indices() {
        let begins_word = || name[at..].chars().nth(1).is_some_and(char::is_lowercase);
        let is_hump = c.is_uppercase() && (previous.is_lowercase() || begins_word());
        match words.last_mut() {
            _ if !c.is_alphabetic() => {}
            Some(word) if previous.is_alphabetic() && !is_hump => word.push(c.to_ascii_lowercase()),
            _ => words.push(c.to_ascii_lowercase().into()),
        }
        previous = c;
    }
    words
}
