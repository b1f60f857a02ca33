//! Reads `#[xml(..)]`, for any front end.

use heck::{
    ToKebabCase, ToLowerCamelCase, ToShoutyKebabCase, ToShoutySnakeCase, ToSnakeCase,
    ToUpperCamelCase,
};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Ident, LitBool, LitStr, Token, bracketed, parenthesized};

use crate::errors::{Errors, bail, unknown};
use crate::model::{Casing, Namespaces, Options, Policy};
use crate::{names, tokens};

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

const CASINGS: [(&str, Casing); 8] = [
    ("lowercase", str::to_lowercase),
    ("UPPERCASE", str::to_uppercase),
    ("PascalCase", str::to_upper_camel_case),
    ("camelCase", str::to_lower_camel_case),
    ("snake_case", str::to_snake_case),
    ("SCREAMING_SNAKE_CASE", str::to_shouty_snake_case),
    ("kebab-case", str::to_kebab_case),
    ("SCREAMING-KEBAB-CASE", str::to_shouty_kebab_case),
];

const POLICIES: [(&str, Policy); 3] = [("error", "Error"), ("warn", "Warn"), ("skip", "Skip")];

/// Takes the `xml` attributes out of `attributes`, and applies them over the options `around` them.
pub fn take(
    attributes: &mut Vec<Attribute>,
    around: &Options,
    level: Level,
    errors: &mut Errors,
) -> Options {
    let (mut options, mut version, before) = (around.inherited(), None, errors.count());
    for attribute in attributes.extract_if(.., |it| it.path().is_ident("xml")) {
        let Ok(list) = attribute.meta.require_list() else {
            errors.on(attribute, "options stand in brackets: `#[xml(trim)]`");
            continue;
        };
        for option in tokens::split_at_commas(list.tokens.clone()) {
            let parser = |input: ParseStream<'_>| {
                let key = key(input, &options, level, errors)?;
                set(&mut options, &mut version, key, input)
            };
            let parsed = parser.parse2(option);
            errors.keep(parsed);
        }
    }
    options.is_incomplete |= errors.count() > before;
    // Its prefix may be declared after it.
    options.version =
        version.and_then(|name| names::resolve(&name, &Namespaces::default(), &options, errors));
    options
}

/// The next key, if it may stand here.
fn key(
    input: ParseStream<'_>,
    options: &Options,
    level: Level,
    errors: &Errors,
) -> syn::Result<Ident> {
    let key = input.call(Ident::parse_any)?;
    if let Some((_, fix)) = errors.wording.not_options.iter().find(|(word, _)| key == word) {
        bail!(key.span(), "`{key}` is not an option: {fix}");
    }
    let is_member = matches!(level, Level::Parameter | Level::Variant);
    let problem = match key.to_string().as_str() {
        "obsolete" if level != Level::Parameter => "belongs on a parameter",
        "version" | "migrations" if level != Level::Declaration => "belongs on one declaration",
        "write" if is_member => "belongs on a declaration or a block",
        "qname" if is_member => "belongs on an `enum`: for any name, use the type `xmlbind::QName`",
        word if word != "prefix" && options.own(word).is_some() => "is given twice: remove one",
        _ => return Ok(key),
    };
    bail!(key.span(), "`{key}` {problem}")
}

fn set(
    options: &mut Options,
    version: &mut Option<LitStr>,
    key: Ident,
    input: ParseStream<'_>,
) -> syn::Result<()> {
    options.keys.push(key.clone());
    let policy = || one_of(input, &key, &POLICIES).map(Some);
    match key.to_string().as_str() {
        "namespace" => options.namespaces = namespaces(valued(input, &key, "\"uri\"")?)?,
        "prefix" => options.prefixes.extend(prefixes(input, &key)?),
        "rename_all" => options.casing = Some(one_of(input, &key, &CASINGS)?),
        "order" => options.any_order = one_of(input, &key, &[("sequence", false), ("any", true)])?,
        "unknown_elements" => options.unknown_elements = policy()?,
        "unknown_attributes" => options.unknown_attributes = policy()?,
        "unknown_text" => options.unknown_text = policy()?,
        "empty" => options.empty_is_none = one_of(input, &key, &[("none", true), ("keep", false)])?,
        "trim" => options.trim = switch(input)?,
        "write" => options.write = switch(input)?,
        "cdata" => options.cdata = switch(input)?,
        "inner_text" => options.inner_text = switch(input)?,
        "qname" => options.qname = switch(input)?,
        "obsolete" => options.obsolete = Some(valued(input, &key, "\"use x instead\"")?.parse()?),
        "version" => *version = Some(valued(input, &key, "\"attribute\"")?.parse()?),
        "migrations" => {
            let list;
            let input = valued(input, &key, "[first, second]")?;
            bracketed!(list in input);
            options.migrations.extend(list.parse_terminated(Expr::parse, Token![,])?);
        }
        word => return Err(unknown(key.span(), "option", word, &KEYS)),
    }
    Ok(())
}

/// The input past the `=` after `key`.
fn valued<'a>(input: ParseStream<'a>, key: &Ident, example: &str) -> syn::Result<ParseStream<'a>> {
    if input.parse::<Token![=]>().is_err() || input.is_empty() {
        bail!(key.span(), "`{key}` needs a value: `{key} = {example}`");
    }
    Ok(input)
}

fn switch(input: ParseStream<'_>) -> syn::Result<bool> {
    Ok(input.parse::<Option<Token![=]>>()?.is_none() || input.parse::<LitBool>()?.value)
}

fn one_of<T: Copy>(input: ParseStream<'_>, key: &Ident, known: &[(&str, T)]) -> syn::Result<T> {
    let example = if key == "rename_all" { "\"camelCase\"" } else { known[0].0 };
    let found = tokens::word(valued(input, key, example)?)?;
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
        bail!(key.span(), "`prefix` needs a list: `prefix(dc = \"uri\")`");
    }
    let list;
    parenthesized!(list in input);
    let one = |input: ParseStream<'_>| {
        let prefix = tokens::word(input)?;
        input.parse::<Token![=]>()?;
        let uri: LitStr = input.parse()?;
        if !names::is_local_name(&prefix.value())
            || ["xml", "xmlns"].contains(&prefix.value().as_str())
        {
            bail!(
                prefix.span(),
                "a prefix is an XML name without a colon, other than `xml` and `xmlns`"
            );
        } else if uri.value().is_empty() {
            bail!(uri.span(), "a prefix needs a namespace that is not empty");
        }
        Ok((prefix.value(), uri.value()))
    };
    Ok(list.parse_terminated(one, Token![,])?.into_iter().collect())
}
