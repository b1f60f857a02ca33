//! Reads `#[xml(..)]`, for any front end.

use heck::{
    ToKebabCase, ToLowerCamelCase, ToShoutyKebabCase, ToShoutySnakeCase, ToSnakeCase,
    ToUpperCamelCase,
};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Ident, LitBool, LitStr, Token, bracketed, parenthesized};

use crate::errors::{Errors, Wording, bail, lookup};
use crate::model::{Casing, FACETS, Namespaces, Options, Policy};
use crate::{facets, names, tokens};

/// What options are written on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Block,
    Declaration,
    Parameter,
    Variant,
}

/// Reads what follows a key into the options.
type Setter = fn(&mut Options, &Ident, ParseStream<'_>) -> syn::Result<()>;

/// Every option. One that the library uses is passed on in `expand/snippet.rs`.
const OPTIONS: [(&str, Setter); 37] = [
    ("namespace", |to, key, input| namespaces(key, input).map(|it| to.namespaces = it)),
    ("prefix", |to, key, input| prefixes(key, input).map(|it| to.prefixes.extend(it))),
    ("rename_all", |to, key, input| one_of(key, input, &CASINGS).map(|it| to.casing = Some(it))),
    ("order", |to, key, input| one_of(key, input, &ORDERS).map(|it| to.any_order = it)),
    ("unknown_elements", |to, key, input| policy(key, input, &mut to.unknown_elements)),
    ("unknown_attributes", |to, key, input| policy(key, input, &mut to.unknown_attributes)),
    ("unknown_text", |to, key, input| policy(key, input, &mut to.unknown_text)),
    ("unknown_in_values", |to, key, input| policy(key, input, &mut to.unknown_in_values)),
    ("unknown_xml_attributes", |to, key, input| policy(key, input, &mut to.unknown_xml_attributes)),
    ("overflow", |to, key, input| one_of(key, input, &OVERFLOWS).map(|it| to.rounds_overflow = it)),
    ("trim", |to, _, input| switch(input, &mut to.trim)),
    ("empty", |to, key, input| one_of(key, input, &EMPTIES).map(|it| to.empty_is_none = it)),
    ("invalid", |to, key, input| one_of(key, input, &INVALIDS).map(|it| to.invalid_warns = it)),
    ("nil", |to, key, input| one_of(key, input, &EMPTIES).map(|it| to.keeps_nil = !it)),
    ("obsolete", |to, key, input| string(key, input, "use x instead", &mut to.obsolete)),
    ("version", |to, key, input| string(key, input, "attribute", &mut to.version)),
    ("migrations", |to, key, input| migrations(key, input).map(|it| to.migrations = it)),
    ("write", |to, _, input| switch(input, &mut to.write)),
    ("builder", |to, _, input| switch(input, &mut to.builder)),
    ("display", |to, _, input| switch(input, &mut to.display)),
    ("describe", |to, _, input| switch(input, &mut to.describe)),
    ("merge", |to, key, input| one_of(key, input, &MERGES).map(|it| to.appends = it)),
    ("secret", |to, _, input| switch(input, &mut to.secret)),
    ("key", identity),
    ("cdata", |to, _, input| switch(input, &mut to.cdata)),
    ("inner_text", |to, _, input| switch(input, &mut to.inner_text)),
    ("qname", |to, _, input| switch(input, &mut to.qname)),
    ("range", facet),
    ("above", facet),
    ("length", facet),
    ("one_of", facet),
    ("pattern", facet),
    ("digits", facet),
    ("fraction_digits", facet),
    ("white_space", |to, key, input| {
        one_of(key, input, &SPACES).map(|it| to.white_space = Some(it))
    }),
    ("if_empty", if_empty),
    ("wildcard", wildcard),
];

const ORDERS: [(&str, bool); 2] = [("sequence", false), ("any", true)];
const OVERFLOWS: [(&str, bool); 2] = [("infinite", true), ("error", false)];
const SPACES: [(&str, &str); 2] = [("collapse", "Collapse"), ("replace", "Replace")];
const MERGES: [(&str, bool); 2] = [("append", true), ("replace", false)];
const EMPTIES: [(&str, bool); 2] = [("none", true), ("keep", false)];
const INVALIDS: [(&str, bool); 2] = [("warn", true), ("error", false)];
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

pub fn words() -> impl Iterator<Item = &'static str> {
    OPTIONS.iter().map(|(word, _)| *word)
}

/// Takes the `xml` attributes out of `attributes`, and applies them over the options `around` them.
pub fn take(
    attributes: &mut Vec<Attribute>,
    around: &Options,
    level: Level,
    errors: &mut Errors,
) -> Options {
    let mut options = around.inherited();
    let before = errors.count();
    for attribute in attributes.extract_if(.., |it| it.path().is_ident("xml")) {
        let Ok(list) = attribute.meta.require_list() else {
            errors.on(attribute, "options go in brackets: `#[xml(trim)]`");
            continue;
        };
        for option in tokens::split_at_commas(list.tokens.clone()) {
            let wording = errors.wording;
            let parser = |input: ParseStream<'_>| set(&mut options, input, level, wording);
            errors.keep(parser.parse2(option));
        }
    }
    options.is_incomplete |= errors.count() > before;
    options
}

fn set(
    options: &mut Options,
    input: ParseStream<'_>,
    level: Level,
    wording: &Wording,
) -> syn::Result<()> {
    let key = input.call(Ident::parse_any)?;
    if let Some((_, fix)) = wording.not_options.iter().find(|(word, _)| key == word) {
        bail!(key.span(), "`{key}` is not an option: {fix}");
    }
    let is_member = matches!(level, Level::Parameter | Level::Variant);
    let reason = match key.to_string().as_str() {
        "obsolete" | "key" | "merge" if level != Level::Parameter => "belongs on a parameter",
        "version" | "migrations" if level != Level::Declaration => "belongs on one declaration",
        "write" | "builder" | "display" | "describe" if is_member => {
            "belongs on a declaration or a block"
        }
        "if_empty" | "wildcard" if !is_member => "belongs on a parameter or a variant",
        word if FACETS.contains(&word) && level != Level::Declaration => {
            bail!(key.span(), "`{key}` restricts a value: put it on {}", wording.newtype)
        }
        "qname" if is_member => "belongs on an `enum`: for any name, use the type `xmlbind::QName`",
        word if word != "prefix" && word != "pattern" && options.own(word).is_some() => {
            "is given twice: remove one"
        }
        word => {
            options.keys.push(key.clone());
            return lookup(key.span(), "option", word, &OPTIONS)?(options, &key, input);
        }
    };
    bail!(key.span(), "`{key}` {reason}")
}

/// The input past the `=` after `key`.
pub fn valued<'a>(
    input: ParseStream<'a>,
    key: &Ident,
    example: &str,
) -> syn::Result<ParseStream<'a>> {
    if input.parse::<Token![=]>().is_err() || input.is_empty() {
        bail!(key.span(), "`{key}` needs a value: `{key} = {example}`");
    }
    Ok(input)
}

fn facet(to: &mut Options, key: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
    facets::facet(key, valued(input, key, facets::example(key))?).map(|it| to.facets.push(it))
}

fn wildcard(to: &mut Options, key: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
    facets::filter(valued(input, key, facets::example(key))?).map(|it| to.wildcard = Some(it))
}

/// `if_empty = "text"`, or `if_empty = exactly "text"`.
fn if_empty(to: &mut Options, key: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
    let input = valued(input, key, "\"text\"")?;
    to.is_exactly_empty = input.fork().parse::<Ident>().is_ok_and(|word| word == "exactly");
    if to.is_exactly_empty {
        input.parse::<Ident>()?;
    }
    to.if_empty = Some(input.parse()?);
    Ok(())
}

/// `key` alone, or `key = position`.
fn identity(to: &mut Options, key: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
    if input.is_empty() {
        to.is_key = true;
        return Ok(());
    }
    to.is_positional = one_of(key, input, &[("position", true)])?;
    Ok(())
}

fn switch(input: ParseStream<'_>, to: &mut bool) -> syn::Result<()> {
    *to = input.parse::<Option<Token![=]>>()?.is_none() || input.parse::<LitBool>()?.value;
    Ok(())
}

fn string(
    key: &Ident,
    input: ParseStream<'_>,
    example: &str,
    to: &mut Option<LitStr>,
) -> syn::Result<()> {
    valued(input, key, &format!("{example:?}"))?.parse().map(|it| *to = Some(it))
}

fn policy(key: &Ident, input: ParseStream<'_>, to: &mut Option<Policy>) -> syn::Result<()> {
    one_of(key, input, &POLICIES).map(|it| *to = Some(it))
}

fn one_of<T: Copy>(key: &Ident, input: ParseStream<'_>, known: &[(&str, T)]) -> syn::Result<T> {
    let example = if key == "rename_all" { "\"camelCase\"" } else { known[0].0 };
    let found = tokens::word(valued(input, key, example)?)?;
    lookup(found.span(), &format!("`{key}` value"), &found.value(), known)
}

fn migrations(key: &Ident, input: ParseStream<'_>) -> syn::Result<Vec<Expr>> {
    let list;
    let input = valued(input, key, "[first, second]")?;
    bracketed!(list in input);
    Ok(list.parse_terminated(Expr::parse, Token![,])?.into_iter().collect())
}

fn namespaces(key: &Ident, input: ParseStream<'_>) -> syn::Result<Namespaces> {
    let input = valued(input, key, "\"uri\"")?;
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

fn prefixes(key: &Ident, input: ParseStream<'_>) -> syn::Result<Vec<(String, String)>> {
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
