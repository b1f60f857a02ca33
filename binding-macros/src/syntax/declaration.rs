//! One declaration: a record, a group, a choice or an `enum`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Ident, Token, Type};

use super::conditions::excludes;
use super::recovery::{self, KEYWORDS};
use super::{clauses, head, parameter, variant};
use crate::errors::{Errors, bail, nearest};
use crate::model::{
    Body, Choice, Declaration, Form, Namespaces, Options, Origin, Parameter, Record,
};
use crate::names::{self, Pick};
use crate::options::{self, Level};
use crate::tokens;

pub fn parse(
    input: ParseStream<'_>,
    around: &Options,
    errors: &mut Errors,
) -> syn::Result<Declaration> {
    while input.peek(Token![#]) && input.peek2(Token![!]) {
        let late = input.call(Attribute::parse_inner)?;
        errors.on(
            late.first(),
            "an inner attribute applies to the whole block, so it comes first: move it up",
        );
    }
    let mut attributes = input.call(Attribute::parse_outer)?;
    let options = options::take(&mut attributes, around, Level::Declaration, errors);
    let visibility = input.parse()?;
    let (keyword, form) = match input.parse::<Option<Token![<]>>()? {
        Some(_) => (None, element(input, &options, errors)?),
        None => (Some(keyword(input)?), Form::Group),
    };
    attributes.extend(before_type(input, errors)?);
    let mut declaration = Declaration { attributes, visibility, options, ..head::parse(input)? };
    let ident = &declaration.ident;
    let options = &declaration.options;
    match (keyword, &mut declaration.body) {
        (None | Some("group"), Body::Record(record)) => {
            record.form = form;
            parameters(input, ident, record, options, errors)?;
        }
        (Some("value"), Body::Record(record)) => {
            declaration.origin = Origin::BlockValue;
            newtype(input, ident, record, options, errors)?;
            if let Some(parameter) = declaration.generics.params.first() {
                errors.on(parameter, "a `value` is not generic: remove this");
            }
        }
        _ => declaration.body = variants(input, &declaration, keyword == Some("enum"), errors)?,
    }
    if keyword.is_none() && input.parse::<Token![>]>().is_err() {
        bail!(ident.span(), "the declaration of `{ident}` is not closed: add `>` after its `)`");
    }
    let resolve = |name| names::resolve(name, &Namespaces::default(), options, errors);
    declaration.version = options.version.as_ref().and_then(resolve);
    Ok(declaration)
}

fn keyword(input: ParseStream<'_>) -> syn::Result<&'static str> {
    let expected =
        "expected a declaration: `<element => Type(..)>`, `group`, `choice`, `enum` or `value`";
    let word = input.fork().call(Ident::parse_any).map_err(|_| input.error(expected))?;
    let message = match nearest(&word.to_string(), KEYWORDS) {
        _ if input.peek2(Token![=>]) => format!("a record begins with `<`: `<{word} => Type(..)>`"),
        Some(meant) if word == meant => return input.call(Ident::parse_any).map(|_| meant),
        Some(meant) => format!("unknown declaration `{word}`: did you mean `{meant}`?"),
        None if word == "struct" => {
            "a record is written `<element => Type(..)>`, and the macro makes its struct".to_owned()
        }
        None => expected.to_owned(),
    };
    Err(syn::Error::new(word.span(), message))
}

/// `name =>`
fn element(input: ParseStream<'_>, options: &Options, errors: &mut Errors) -> syn::Result<Form> {
    let form = if input.parse::<Option<Token![*]>>()?.is_some() {
        Form::Wildcard
    } else if input.parse::<Option<Token![_]>>()?.is_some() {
        Form::Unnamed
    } else {
        let resolve = |name| names::resolve(name, &options.namespaces, options, errors);
        Form::Named(clauses::words(input)?.iter().filter_map(resolve).collect())
    };
    if input.parse::<Token![=>]>().is_err() {
        let message = "expected `=>` between the element and its type: `<element => Type(..)>`";
        return Err(input.error(message));
    }
    Ok(form)
}

/// `(..)` or `(..)?`
fn parameters(
    input: ParseStream<'_>,
    ident: &Ident,
    record: &mut Record,
    options: &Options,
    errors: &mut Errors,
) -> syn::Result<()> {
    let tokens = bracketed(input, Delimiter::Parenthesis, ident)?;
    record.parameters =
        recovery::list(tokens, errors, |input, errors| parameter::parse(input, options, errors));
    record.parameters.retain(|parameter| !excludes(&parameter.attributes));
    let question = input.parse::<Option<Token![?]>>()?;
    record.is_fallible = question.is_some();
    if record.is_fallible && record.constructor.is_none() {
        let message = format!(
            "`?` is for a constructor of your own, as in `{ident}::new(..)?`: remove it, or name one"
        );
        errors.on(question, message);
    }
    refuse_where(input)
}

/// `(Type)`, and its converter.
fn newtype(
    input: ParseStream<'_>,
    ident: &Ident,
    record: &mut Record,
    options: &Options,
    errors: &mut Errors,
) -> syn::Result<()> {
    let message = || format!("a `value` holds one type, as in `value {ident}(String)`");
    let held: proc_macro2::Group =
        input.parse().map_err(|_| syn::Error::new(ident.span(), message()))?;
    let ty: Type =
        syn::parse2(held.stream()).map_err(|_| syn::Error::new(held.span(), message()))?;
    if let Some(constructor) = record.constructor.take() {
        errors.on(
            constructor,
            "a `value` defines a new type: for one of your own, derive `xmlbind::Value`",
        );
    }
    let mut converter = None;
    if input.fork().parse::<Ident>().is_ok_and(|word| word == "with") {
        input.parse::<Ident>()?;
        converter = Some(clauses::ty(input)?);
    }
    record.form = Form::Unnamed;
    let parser = |input: ParseStream<'_>| parameter::parse(input, options, errors);
    let parameter = parser.parse2(quote_spanned!(held.span()=> text value: #ty))?;
    record.parameters = vec![Parameter { member: 0.into(), converter, ..parameter }];
    Ok(())
}

/// The attributes just before the name of the type, which is where the compiler suggests a derive.
fn before_type(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Vec<Attribute>> {
    let (ours, others): (Vec<_>, _) =
        input.call(Attribute::parse_outer)?.into_iter().partition(|it| it.path().is_ident("xml"));
    if let Some(option) = ours.first() {
        errors.on(option, "`#[xml(..)]` stands before the whole declaration: move it there");
    }
    Ok(others)
}

fn refuse_where(input: ParseStream<'_>) -> syn::Result<()> {
    if input.peek(Token![where]) {
        return Err(input.error("bounds go in the angle brackets: write `Type<T: Bound>`"));
    }
    Ok(())
}

/// The inside of the list that follows `ident`.
fn bracketed(
    input: ParseStream<'_>,
    delimiter: Delimiter,
    ident: &Ident,
) -> syn::Result<TokenStream> {
    refuse_where(input)?;
    let span = match input.cursor().token_tree() {
        Some((TokenTree::Group(group), _)) if group.delimiter() == delimiter => {
            return input.parse::<TokenTree>().map(|_| group.stream());
        }
        Some((TokenTree::Group(group), _)) => group.span_open(),
        _ => ident.span(),
    };
    let message = if delimiter == Delimiter::Brace {
        format!("`{ident}` needs its variants in braces: `{ident} {{ .. }}`")
    } else {
        format!("`{ident}` needs its parameters in round brackets: `{ident}(..)`")
    };
    Err(syn::Error::new(span, message))
}

fn variants(
    input: ParseStream<'_>,
    head: &Declaration,
    is_enum: bool,
    errors: &mut Errors,
) -> syn::Result<Body> {
    let Declaration { ident, options, .. } = head;
    if head.is_own() {
        let message = "this defines a new enum, so it takes a plain name and no constructor";
        return Err(syn::Error::new_spanned(&head.path, message));
    }
    if let Some(parameter) = head.generics.params.first().filter(|_| is_enum) {
        errors.on(parameter, "an `enum` lists text values, so it is not generic: remove this");
    }
    let mut by = None;
    let mut pick = if is_enum { Pick::Text } else { Pick::ElementName };
    if !is_enum && input.fork().parse::<Ident>().is_ok_and(|word| word == "by") {
        input.parse::<Ident>()?;
        by = names::resolve(&tokens::word(input)?, &Namespaces::default(), options, errors);
        pick = Pick::of_choice(true, by.as_ref());
    }
    let before = errors.count();
    let tokens = bracketed(input, Delimiter::Brace, ident)?;
    let mut variants = recovery::list(tokens, errors, |input, errors| {
        variant::parse(input, pick, options, errors)
    });
    variants.retain(|variant| !excludes(&variant.attributes));
    if variants.is_empty() && errors.count() == before {
        errors
            .on(ident, format!("`{ident}` has no variants, so no document could fit it: add one"));
    }
    Ok(if is_enum { Body::Enum(variants) } else { Body::Choice(Choice { by, variants }) })
}
