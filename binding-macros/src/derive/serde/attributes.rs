//! Reads `#[serde(..)]`, and spells names as serde does.

use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Lit, LitStr, Meta, Token};

use crate::model::Casing;

/// Which of the two values in `rename(serialize = "..", deserialize = "..")` is meant.
#[derive(Clone, Copy)]
pub enum Direction {
    Reading,
    Writing,
}

/// The keys of the `serde` attributes of one type, field or variant.
pub struct SerdeKeys(pub Vec<Meta>);

impl SerdeKeys {
    pub fn of(attributes: &[Attribute]) -> Self {
        let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("serde"));
        Self(lists.flat_map(|attribute| entries(&attribute.meta)).collect())
    }

    pub fn get(&self, key: &str) -> Option<&Meta> {
        self.0.iter().find(|entry| entry.path().is_ident(key))
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The string that each `key` has for `direction`.
    pub fn values(&self, key: &str, direction: Direction) -> Vec<LitStr> {
        let entries = self.0.iter().filter(|entry| entry.path().is_ident(key));
        entries.filter_map(|entry| text(entry, direction)).collect()
    }

    /// The string that `key` has for reading.
    pub fn value(&self, key: &str) -> Option<LitStr> {
        self.values(key, Direction::Reading).pop()
    }

    /// The key that keeps a field or a variant from being read.
    pub fn skip(&self) -> Option<&Meta> {
        self.get("skip").or(self.get("skip_deserializing"))
    }

    /// How `key`, such as `rename_all`, spells the names of fields.
    pub fn field_casing(&self, key: &str) -> Option<Casing> {
        self.rule(key).map(|rule| rule.1)
    }

    /// How `rename_all` spells the names of variants.
    pub fn variant_casing(&self) -> Option<Casing> {
        self.rule("rename_all").map(|rule| rule.2)
    }

    pub fn rule(&self, key: &str) -> Option<Rule> {
        let name = self.value(key)?.value();
        RULES.into_iter().find(|rule| rule.0 == name)
    }
}

fn entries(meta: &Meta) -> Punctuated<Meta, Token![,]> {
    let Meta::List(list) = meta else { return Punctuated::new() };
    Punctuated::parse_terminated.parse2(list.tokens.clone()).unwrap_or_default()
}

fn text(entry: &Meta, direction: Direction) -> Option<LitStr> {
    let Meta::NameValue(pair) = entry else {
        let key = match direction {
            Direction::Reading => "deserialize",
            Direction::Writing => "serialize",
        };
        return text(entries(entry).iter().find(|inner| inner.path().is_ident(key))?, direction);
    };
    literal(&pair.value)
}

fn literal(value: &Expr) -> Option<LitStr> {
    match value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.clone()),
        // A macro's `$name` comes in invisible brackets.
        Expr::Group(group) => literal(&group.expr),
        _ => None,
    }
}

/// A value of `rename_all`, with its spelling of a field and of a variant.
type Rule = (&'static str, Casing, Casing);

/// These differ from our own casings: serde begins a word at each capital, so `HTTP` is `h_t_t_p`.
const RULES: [Rule; 8] = [
    ("lowercase", str::to_owned, str::to_ascii_lowercase),
    ("UPPERCASE", str::to_ascii_uppercase, str::to_ascii_uppercase),
    ("PascalCase", capitalized, str::to_owned),
    (
        "camelCase",
        |it| with_first(&capitalized(it), char::to_ascii_lowercase),
        |it| with_first(it, char::to_ascii_lowercase),
    ),
    ("snake_case", str::to_owned, |it| separated(it, '_').to_ascii_lowercase()),
    ("SCREAMING_SNAKE_CASE", str::to_ascii_uppercase, |it| separated(it, '_').to_ascii_uppercase()),
    ("kebab-case", dashed, |it| dashed(&separated(it, '-')).to_ascii_lowercase()),
    (
        "SCREAMING-KEBAB-CASE",
        |it| dashed(it).to_ascii_uppercase(),
        |it| dashed(&separated(it, '-')).to_ascii_uppercase(),
    ),
];

fn with_first(word: &str, change: fn(&char) -> char) -> String {
    let mut chars = word.chars();
    chars.next().iter().map(change).chain(chars).collect()
}

fn capitalized(field: &str) -> String {
    field.split('_').map(|word| with_first(word, char::to_ascii_uppercase)).collect()
}

fn dashed(name: &str) -> String {
    name.replace('_', "-")
}

fn separated(variant: &str, separator: char) -> String {
    let mut name = String::new();
    for c in variant.chars() {
        if c.is_uppercase() && !name.is_empty() {
            name.push(separator);
        }
        name.push(c);
    }
    name
}
