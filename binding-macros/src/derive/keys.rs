//! The keys of `#[xml(..)]` that only a derive has. They say what `bind!` says with its syntax.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Ident, LitBool, LitStr, Meta, Path, Token, Type};

use super::habits;
use crate::errors::{Errors, bail, nearest};
use crate::model::{Kind, Options};
use crate::options::{self, Level, valued};
use crate::{occurrences, tokens};

const OTHERS: [&str; 12] = [
    "name", "alias", "wrapper", "entry", "with", "default", "skip", "group", "by", "check",
    "crate", "serde",
];

#[derive(Default)]
pub struct Keys {
    pub kind: Option<(Kind, Span)>,
    pub bounds: (usize, Option<usize>),
    pub name: Option<LitStr>,
    pub aliases: Vec<LitStr>,
    pub wrapper: Option<LitStr>,
    pub entry: Option<Type>,
    pub converter: Option<Type>,
    pub default: Option<Expr>,
    pub by: Option<LitStr>,
    pub check: Option<Expr>,
    pub library: Option<Path>,
    /// The key `serde`, which goes with all others on a type.
    pub serde: Option<Span>,
    given: Vec<Ident>,
}

impl Keys {
    /// Reads the `xml` attributes: the keys of a derive, and the options over those `around` them.
    pub fn read(
        attributes: &[Attribute],
        around: &Options,
        level: Level,
        errors: &mut Errors,
    ) -> (Self, Options) {
        let mut keys = Self::default();
        let before = errors.count();
        let mut shared: Vec<Attribute> =
            attributes.iter().filter(|it| it.path().is_ident("xml")).cloned().collect();
        for attribute in &mut shared {
            if let Meta::List(list) = &mut attribute.meta {
                let parser = |input: ParseStream<'_>| keys.list(input, errors);
                let rest = parser.parse2(list.tokens.clone());
                list.tokens = errors.keep(rest).unwrap_or_default();
            }
        }
        if let Some(span) = keys.serde.filter(|_| level != Level::Declaration) {
            errors.at(span, "`serde` belongs on the type");
        }
        let mut options = options::take(&mut shared, around, level, errors);
        options.is_incomplete |= errors.count() > before;
        (keys, options)
    }

    /// The keys alone. Their errors are left to `read`.
    pub fn peek(attributes: &[Attribute], level: Level) -> Self {
        Self::read(attributes, &Options::default(), level, &mut Errors::new(&habits::WORDING)).0
    }

    /// Adds a key without a value, as if it were written at `span`.
    pub fn give(&mut self, word: &str, span: Span) {
        self.given.push(Ident::new(word, span));
    }

    /// Takes its own keys from a list, and returns the others.
    fn list(&mut self, input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<TokenStream> {
        let mut others = TokenStream::new();
        while !input.is_empty() {
            let Some(key) = input.cursor().ident().map(|(key, _)| key) else {
                errors.at(input.span(), "expected a key, such as `attribute` or `name = \"..\"`");
                up_to_comma(input)?;
                continue;
            };
            let word = key.to_string();
            if own_keys().any(|it| it == word) {
                input.call(Ident::parse_any)?;
                errors.keep(self.set(key, input));
                up_to_comma(input)?;
            } else if let Some(message) = unknown(&key, input) {
                errors.on(key, message);
                up_to_comma(input)?;
            } else {
                let option = up_to_comma(input)?;
                others.extend(quote!(#option,));
            }
        }
        Ok(others)
    }

    fn set(&mut self, key: Ident, input: ParseStream<'_>) -> syn::Result<()> {
        let word = key.to_string();
        let span = key.span();
        if word != "alias" && self.span(&word).is_some() {
            let fix = if word == "name" { "write `alias` for the others" } else { "remove one" };
            bail!(span, "`{word}` is given twice: {fix}");
        }
        match word.as_str() {
            "serde" if is_at_end(input) => {
                self.serde = Some(span);
                return Ok(());
            }
            "name" if is_at_end(input) => {
                bail!(
                    span,
                    "`name` needs a value: `name = \"..\"`. The kind of field that takes its element's name is `element_name`"
                )
            }
            "name" => {
                let mut names = names(&key, input)?.into_iter();
                self.name = names.next();
                self.aliases.extend(names);
            }
            "alias" => self.aliases.extend(names(&key, input)?),
            "wrapper" => self.wrapper = Some(tokens::word(valued(input, &key, "\"outer\"")?)?),
            "by" => self.by = Some(tokens::word(valued(input, &key, "\"attribute\"")?)?),
            "entry" => self.entry = Some(unquoted(&key, input, "Type")?),
            "with" => self.converter = Some(unquoted(&key, input, "Converter")?),
            "check" => self.check = Some(unquoted(&key, input, "function")?),
            "crate" => self.library = Some(unquoted(&key, input, "path")?),
            "default" if is_at_end(input) => self.default = Some(default_of_type(span)),
            "default" => self.default = Some(valued(input, &key, "value")?.parse()?),
            _ => self.flag(&key, input)?,
        }
        self.given.push(key);
        if is_at_end(input) { Ok(()) } else { Err(input.error("expected `,` before this")) }
    }

    /// A key that has no `=`.
    fn flag(&mut self, key: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
        let kind = Kind::ALL.iter().map(|(_, kind)| *kind).find(|kind| key == of_kind(*kind));
        if input.peek(Token![=]) && input.peek2(LitBool) || kind.is_none() && !is_at_end(input) {
            bail!(key.span(), "`{key}` takes no value: write it alone, or remove it");
        } else if input.peek(Token![=]) {
            bail!(key.span(), "`{key}` takes no value: for a name, write `{key}, name = \"..\"`");
        }
        let Some(kind) = kind else { return Ok(()) };
        if self.kind.is_some() {
            bail!(
                key.span(),
                "a field has one kind: remove one. An attribute is optional if its type is an `Option`"
            );
        }
        if input.peek(syn::token::Paren) {
            let group: proc_macro2::Group = input.parse()?;
            if kind != Kind::Multiple {
                bail!(group.span(), "only `multiple` has bounds");
            }
            self.bounds = occurrences::parse(&group)?;
        }
        self.kind = Some((kind, key.span()));
        Ok(())
    }

    pub fn span(&self, word: &str) -> Option<Span> {
        self.given.iter().find(|key| *key == word).map(Ident::span)
    }

    pub fn is_wildcard(&self) -> bool {
        self.name.as_ref().is_some_and(|name| name.value() == "*")
    }

    /// The names that are written, if any are. With only aliases, `own` comes first.
    pub fn names(&self, own: Option<LitStr>) -> Vec<LitStr> {
        let first = self.name.clone().or(own.filter(|_| !self.aliases.is_empty()));
        first.into_iter().chain(self.aliases.iter().cloned()).collect()
    }

    /// Reports a name that is one of quick-xml's marks. As a value, such a text would be no error.
    pub fn refuse_marks(&self, errors: &mut Errors) {
        for name in self.name.iter().chain(&self.aliases).chain(&self.by) {
            if let Some(message) = habits::marked_name(name) {
                errors.on(name, message);
            }
        }
    }

    /// Reports the first key that is not among `allowed`. `what` is what it was written on.
    pub fn allow(&self, allowed: &[&str], what: &str, errors: &mut Errors) {
        let Some(key) = self.given.iter().find(|key| !allowed.iter().any(|it| key == it)) else {
            return;
        };
        let is_type = allowed.contains(&"crate");
        let fix = match key.to_string().as_str() {
            "default" if is_type => "put it on each field that may be absent",
            "default" if what == "`required`" => "remove `required`, as the child may be absent",
            "name" | "alias" if what == "a group" => "remove `group`, or name it where it is used",
            "entry" if what.starts_with('`') => "it fills a map, which needs `multiple`",
            "wrapper" if what.starts_with('`') => "only children sit inside a wrapper",
            "by" => "it belongs on an enum that derives `Bind`",
            "group" => "it belongs on a struct that derives `Bind`",
            "check" | "crate" => "it belongs on the type",
            _ if is_type && key != "name" && key != "alias" => "it belongs on a field",
            _ => "remove it",
        };
        errors.on(key, format!("`{key}` does not go with {what}: {fix}"));
    }
}

pub fn default_of_type(span: Span) -> Expr {
    let name = Ident::new("Default", Span::call_site());
    Expr::Verbatim(quote_spanned!(span=> __xml::#name::default()))
}

/// As a key, `name` gives a name.
pub fn of_kind(kind: Kind) -> &'static str {
    if kind == Kind::Name { "element_name" } else { kind.word() }
}

fn own_keys() -> impl Iterator<Item = &'static str> {
    Kind::ALL.iter().map(|(_, kind)| of_kind(*kind)).chain(OTHERS)
}

/// What is wrong with `key`, at which `input` stands, unless it is an option of both front ends.
fn unknown(key: &Ident, input: ParseStream<'_>) -> Option<String> {
    let ahead = input.fork();
    let value = ahead.call(Ident::parse_any).and(ahead.parse::<Token![=]>());
    let value = value.and_then(|_| ahead.parse::<LitStr>()).ok();
    if let Some((_, fix)) = habits::WORDING.not_options.iter().find(|(word, _)| key == word) {
        let marked = value.and_then(|name| match name.value().strip_prefix('@') {
            Some(by) if key == "tag" => {
                Some(format!("`tag` is not an option: write `by = \"{by}\"`"))
            }
            _ => habits::marked_name(&name),
        });
        return Some(marked.unwrap_or_else(|| format!("`{key}` is not an option: {fix}")));
    }
    let word = key.to_string();
    let known = || own_keys().chain(options::words());
    let habits = habits::WORDING.not_options.iter().map(|(word, _)| *word);
    match nearest(&word, known()) {
        _ if known().any(|it| it == word) => None,
        Some(near) => Some(format!("unknown option `{key}`: did you mean `{near}`?")),
        None => {
            let known: Vec<&str> =
                known().filter(|it| habits.clone().all(|no| no != *it)).collect();
            Some(format!("unknown option `{key}`: expected one of `{}`", known.join("`, `")))
        }
    }
}

fn is_at_end(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,])
}

/// The tokens before the next comma, which it takes too.
fn up_to_comma(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !is_at_end(input) {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    input.parse::<Option<Token![,]>>()?;
    Ok(tokens)
}

fn names(key: &Ident, input: ParseStream<'_>) -> syn::Result<Vec<LitStr>> {
    let input = valued(input, key, "\"..\"")?;
    let names =
        Punctuated::<LitStr, Token![|]>::parse_separated_nonempty_with(input, tokens::word)?;
    Ok(names.into_iter().collect())
}

/// A piece of Rust, which serde would take in quotes.
fn unquoted<T: Parse>(key: &Ident, input: ParseStream<'_>, example: &str) -> syn::Result<T> {
    let input = valued(input, key, example)?;
    if !input.peek(LitStr) {
        return input.parse();
    }
    let text: LitStr = input.parse()?;
    let kind =
        if key == "with" { ", a type that implements `xmlbind::convert::Converter`" } else { "" };
    bail!(text.span(), "`{key}` takes no quotes: write `{key} = {example}`{kind}")
}

/// Those of `attributes` that bear on the generated code: lints, and doc comments for a description.
pub fn kept_attributes(attributes: &[Attribute]) -> Vec<Attribute> {
    let is_kept = |it: &&Attribute| {
        ["allow", "expect", "deprecated", "doc"].iter().any(|name| it.path().is_ident(name))
    };
    attributes.iter().filter(is_kept).cloned().collect()
}
