//! `KIND name: Type clauses`.

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Ident, Token};

use super::clauses::{self, Clauses};
use crate::errors::{Errors, bail, lookup};
use crate::model::{Kind, Options, Parameter};
use crate::options::{self, Level};
use crate::{names, occurrences, tokens};

pub fn parse(
    input: ParseStream<'_>,
    around: &Options,
    errors: &mut Errors,
) -> syn::Result<Parameter> {
    let before = errors.count();
    let mut attributes = input.call(Attribute::parse_outer)?;
    let options = options::take(&mut attributes, around, Level::Parameter, errors);
    let kind_span = input.span();
    let kind = kind(input, errors)?;
    let mut min = 0;
    let mut max = None;
    if input.peek(syn::token::Paren) {
        let group: proc_macro2::Group = input.parse()?;
        let parsed = match kind {
            Some(Kind::Multiple) | None => occurrences::parse(&group),
            Some(_) => Err(syn::Error::new(group.span(), "only `multiple` has bounds")),
        };
        (min, max) = errors.keep(parsed).unwrap_or_default();
    }
    if kind.is_some() && input.peek(Ident) && input.peek2(Ident) && input.peek3(Token![:]) {
        let message = "a parameter has one kind and one name: remove a word. An attribute is optional if its type is an `Option`";
        return Err(input.error(message));
    }
    let ident = ident(input)?;
    if input.parse::<Token![:]>().is_err() {
        bail!(ident.span(), "`{ident}` needs a type: `{ident}: String`");
    }
    if input.peek(Ident::peek_any) && input.peek2(Token![:]) && !input.peek2(Token![::]) {
        return refuse_prefixed(&ident, input);
    }
    let ty = clauses::ty(input)?;
    let clauses = Clauses::parse(input, Level::Parameter, errors)?;
    if let Some(kind) = kind {
        let allowed: Vec<_> =
            ["as", "in", "entry", "with", "="].into_iter().filter(|it| kind.takes(it)).collect();
        clauses.allow(&allowed, &format!("`{}`", kind.word()), errors);
    }
    let kind = kind.unwrap_or(Kind::Context);
    if let (Some(span), Some(_)) = (clauses.span("with"), &clauses.entry) {
        errors.at(
            span,
            "`with` does not go with `entry`: put the converter on a parameter of the entry",
        );
    }
    let Clauses { names, wrapper, entry, converter, default, .. } = clauses;
    let (naming, wrappers) =
        names::of_parameter(kind, &ident, &names, wrapper.as_ref(), &options, errors);
    Ok(Parameter {
        attributes,
        kind,
        kind_span,
        may_be_optional: false,
        min,
        max,
        member: ident.clone().into(),
        ident,
        ty,
        naming,
        wrappers,
        entry,
        converter,
        default,
        options,
        is_broken: errors.count() > before,
    })
}

/// Refuses `prefix:local: Type`, where `input` is at `local`.
fn refuse_prefixed(prefix: &Ident, input: ParseStream<'_>) -> syn::Result<Parameter> {
    let local = input.call(Ident::parse_any)?;
    input.parse::<Token![:]>()?;
    let spaced = clauses::ty(input)?.to_token_stream().to_string();
    let ty =
        [" <", "< ", " >", " ,", " :: "].iter().fold(spaced, |ty, it| ty.replace(it, it.trim()));
    let name = format!("{}:{}", prefix.unraw(), local.unraw());
    bail!(prefix.span(), "a parameter's name has no prefix: write `{local}: {ty} as \"{name}\"`")
}

/// `None` for a kind that is misspelt or missing, which has been reported.
fn kind(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Option<Kind>> {
    if input.peek(Token![pub]) {
        errors.on(
            input.parse::<syn::Visibility>()?,
            "fields are private, and each has a getter: remove `pub`",
        );
    }
    if input.peek(Ident::peek_any) && input.peek2(Token![:]) {
        let found = input.fork().call(Ident::parse_any)?;
        let message = format!(
            "`{found}` needs a kind before it: `attribute`, `required`, `optional`, `multiple` or `text`"
        );
        errors.at(found.span(), message);
        return Ok(None);
    }
    let found = tokens::ident(input, "a parameter, such as `attribute name: String`")?;
    let fix = match found.to_string().as_str() {
        "element" | "child" => "a child element is `required`, `optional` or `multiple`",
        "attr" => "did you mean `attribute`?",
        word => return Ok(errors.keep(lookup(found.span(), "kind", word, &Kind::ALL))),
    };
    errors.on(&found, format!("unknown kind `{found}`: {fix}"));
    Ok(None)
}

/// The parameter's name. A keyword becomes a raw identifier.
fn ident(input: ParseStream<'_>) -> syn::Result<Ident> {
    // `gen` is a keyword from edition 2024 on, which syn does not know of.
    if input.fork().parse::<Ident>().is_ok_and(|word| word != "gen") {
        return input.parse();
    }
    let word = tokens::ident(input, "the parameter's name")?;
    if ["self", "Self", "super", "crate", "_"].iter().any(|reserved| word == reserved) {
        bail!(
            word.span(),
            "`{word}` cannot name a field: choose another name, and add `as \"{word}\"`"
        );
    }
    Ok(Ident::new_raw(&word.to_string(), word.span()))
}
