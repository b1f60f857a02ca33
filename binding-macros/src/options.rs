//! `#[xml(..)]`.

use std::collections::HashSet;

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Ident, LitBool, LitStr, Token, bracketed, parenthesized};

use crate::errors::{Errors, unknown};
use crate::names::{CASINGS, Casing, Namespaces, is_local_name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    Error,
    Warn,
    Skip,
}

/// What options are written on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Block,
    Declaration,
    Parameter,
    Variant,
}

const KEYS: [&str; 16] = [
    "namespace",
    "prefix",
    "rename_all",
    "order",
    "unknown_elements",
    "unknown_attributes",
    "unknown_text",
    "trim",
    "empty",
    "obsolete",
    "version",
    "migrations",
    "write",
    "cdata",
    "inner_text",
    "qname",
];

/// The options in force: those written at one level, over those of the levels around it.
#[derive(Clone)]
pub struct Options {
    pub namespaces: Namespaces,
    pub prefixes: Vec<(String, String)>,
    pub casing: Option<Casing>,
    pub any_order: bool,
    pub unknown_elements: Policy,
    pub unknown_attributes: Policy,
    pub unknown_text: Policy,
    pub trim: bool,
    pub empty_is_none: bool,
    pub write: bool,
    pub cdata: bool,
    pub inner_text: bool,
    pub qname: bool,
    pub obsolete: Option<LitStr>,
    pub version: Option<LitStr>,
    pub migrations: Vec<Expr>,
    /// Whether one could not be read, which may have been a prefix.
    pub is_incomplete: bool,
    /// The keys that are written at this very level.
    own: Vec<Ident>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            namespaces: Namespaces::default(),
            prefixes: Vec::new(),
            casing: None,
            any_order: false,
            unknown_elements: Policy::Error,
            unknown_attributes: Policy::Warn,
            unknown_text: Policy::Error,
            trim: false,
            empty_is_none: false,
            write: false,
            cdata: false,
            inner_text: false,
            qname: false,
            obsolete: None,
            version: None,
            migrations: Vec::new(),
            is_incomplete: false,
            own: Vec::new(),
        }
    }
}

impl Options {
    /// Takes the `xml` attributes out of `attributes`, and applies them over these options.
    pub fn within(
        &self,
        attributes: &mut Vec<Attribute>,
        level: Level,
        errors: &mut Errors,
    ) -> Self {
        let mut options = Self {
            obsolete: None,
            version: None,
            migrations: Vec::new(),
            own: Vec::new(),
            ..self.clone()
        };
        let before = errors.count();
        attributes.retain(|attribute| {
            if !attribute.path().is_ident("xml") {
                return true;
            }
            match attribute.meta.require_list() {
                Ok(list) => {
                    for option in crate::syntax::split_at_commas(list.tokens.clone()) {
                        errors.keep(
                            (|input: ParseStream<'_>| options.set(input, level)).parse2(option),
                        );
                    }
                }
                Err(_) => errors.on(attribute, "options stand in brackets: `#[xml(trim)]`"),
            }
            false
        });
        options.is_incomplete |= errors.count() > before;
        options
    }

    /// Where `key` is written at this very level.
    pub fn own(&self, key: &str) -> Option<Span> {
        self.own.iter().find(|own| *own == key).map(Ident::span)
    }

    /// The prefixes with their URIs, the innermost first, without those that are declared anew.
    pub fn prefixes_in_force(&self) -> impl Iterator<Item = (&str, &str)> {
        let mut seen = HashSet::new();
        let all = self.prefixes.iter().rev().map(|(prefix, uri)| (prefix.as_str(), uri.as_str()));
        all.filter(move |(prefix, _)| seen.insert(*prefix))
    }

    /// The XML name that `ident` has if no `as` gives one.
    pub fn renamed(&self, ident: &Ident) -> LitStr {
        let name = ident.unraw().to_string();
        LitStr::new(&self.casing.map_or_else(|| name.clone(), |casing| casing(&name)), ident.span())
    }

    fn set(&mut self, input: ParseStream<'_>, level: Level) -> syn::Result<()> {
        let key = input.call(Ident::parse_any)?;
        let word = key.to_string();
        let refuse =
            |message: &str| Err(syn::Error::new(key.span(), format!("`{word}` {message}")));
        match (word.as_str(), level) {
            ("obsolete", Level::Block | Level::Declaration | Level::Variant) => {
                return refuse("belongs on a parameter");
            }
            ("version" | "migrations", Level::Block | Level::Parameter | Level::Variant) => {
                return refuse("belongs on one declaration");
            }
            ("write", Level::Parameter | Level::Variant) => {
                return refuse("belongs on a declaration or a block");
            }
            ("qname", Level::Parameter | Level::Variant) => {
                return refuse("belongs on an `enum`: for any name, use the type `xmlbind::QName`");
            }
            ("rename" | "alias", _) => {
                return refuse("is not an option: write `as \"name\" | \"alias\"` after the type");
            }
            ("default", _) => return refuse("is not an option: write `= value` after the type"),
            _ if word != "prefix" && self.own(&word).is_some() => {
                return refuse("is given twice: remove one");
            }
            _ => self.own.push(key.clone()),
        }
        let policies = [("error", Policy::Error), ("warn", Policy::Warn), ("skip", Policy::Skip)];
        match word.as_str() {
            "namespace" => self.namespaces = namespaces(valued(input, &key, "\"uri\"")?)?,
            "prefix" => self.prefixes.extend(prefixes(input, &key)?),
            "rename_all" => self.casing = Some(one_of(input, &key, &CASINGS)?),
            "order" => self.any_order = one_of(input, &key, &[("sequence", false), ("any", true)])?,
            "unknown_elements" => self.unknown_elements = one_of(input, &key, &policies)?,
            "unknown_attributes" => self.unknown_attributes = one_of(input, &key, &policies)?,
            "unknown_text" => self.unknown_text = one_of(input, &key, &policies)?,
            "empty" => {
                self.empty_is_none = one_of(input, &key, &[("none", true), ("keep", false)])?
            }
            "trim" => self.trim = switch(input)?,
            "write" => self.write = switch(input)?,
            "cdata" => self.cdata = switch(input)?,
            "inner_text" => self.inner_text = switch(input)?,
            "qname" => self.qname = switch(input)?,
            "obsolete" => self.obsolete = Some(valued(input, &key, "\"use x instead\"")?.parse()?),
            "version" => self.version = Some(valued(input, &key, "\"attribute\"")?.parse()?),
            "migrations" => {
                let list;
                let input = valued(input, &key, "[first, second]")?;
                bracketed!(list in input);
                self.migrations =
                    Punctuated::<Expr, Token![,]>::parse_terminated(&list)?.into_iter().collect();
            }
            _ => return Err(unknown(key.span(), "option", &word, &KEYS)),
        }
        Ok(())
    }
}

/// The input past the `=` after `key`.
fn valued<'a>(input: ParseStream<'a>, key: &Ident, example: &str) -> syn::Result<ParseStream<'a>> {
    match input.parse::<Token![=]>() {
        Ok(_) if !input.is_empty() => Ok(input),
        _ => {
            Err(syn::Error::new(key.span(), format!("`{key}` needs a value: `{key} = {example}`")))
        }
    }
}

fn switch(input: ParseStream<'_>) -> syn::Result<bool> {
    Ok(input.parse::<Option<Token![=]>>()?.is_none() || input.parse::<LitBool>()?.value)
}

fn one_of<T: Copy>(input: ParseStream<'_>, key: &Ident, known: &[(&str, T)]) -> syn::Result<T> {
    let example = if key == "rename_all" { "\"camelCase\"" } else { known[0].0 };
    let found = crate::syntax::word(valued(input, key, example)?)?;
    let words: Vec<&str> = known.iter().map(|(word, _)| *word).collect();
    let value = known.iter().find(|(word, _)| *word == found.value()).map(|(_, value)| *value);
    value.ok_or_else(|| unknown(found.span(), &format!("`{key}` value"), &found.value(), &words))
}

fn namespaces(input: ParseStream<'_>) -> syn::Result<Namespaces> {
    if input.peek(LitStr) {
        let uris = Punctuated::<LitStr, Token![|]>::parse_separated_nonempty(input)?;
        return Ok(Namespaces::OneOf(uris.iter().map(LitStr::value).collect()));
    }
    match input.fork().parse::<Ident>() {
        Ok(word) if word == "any" => input.parse::<Ident>().map(|_| Namespaces::Any),
        Ok(word) if word == "inherit" => input.parse::<Ident>().map(|_| Namespaces::Inherited),
        _ => {
            Err(input.error("expected a URI in quotes, several joined by `|`, `any` or `inherit`"))
        }
    }
}

fn prefixes(input: ParseStream<'_>, key: &Ident) -> syn::Result<Vec<(String, String)>> {
    if !input.peek(syn::token::Paren) {
        return Err(syn::Error::new(key.span(), "`prefix` needs a list: `prefix(dc = \"uri\")`"));
    }
    let list;
    parenthesized!(list in input);
    let one = |input: ParseStream<'_>| {
        let prefix = crate::syntax::word(input)?;
        input.parse::<Token![=]>()?;
        let uri: LitStr = input.parse()?;
        if !is_local_name(&prefix.value()) || ["xml", "xmlns"].contains(&prefix.value().as_str()) {
            return Err(syn::Error::new(
                prefix.span(),
                "a prefix is an XML name without a colon, other than `xml` and `xmlns`",
            ));
        } else if uri.value().is_empty() {
            return Err(syn::Error::new(
                uri.span(),
                "a prefix needs a namespace that is not empty",
            ));
        }
        Ok((prefix.value(), uri.value()))
    };
    Ok(list.parse_terminated(one, Token![,])?.into_iter().collect())
}
