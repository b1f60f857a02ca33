//! One declaration: a record, a group, a choice or an `enum`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Ident, LitStr, Token, Visibility};

use super::head::{self, Head};
use super::variant::{self, Pick};
use super::{list, parameter};
use crate::conditions::excludes;
use crate::errors::{Errors, nearest};
use crate::model::{Body, Choice, Declaration, Form, Record};
use crate::names::{Name, Namespaces};
use crate::options::{Level, Options};

pub const KEYWORDS: [&str; 3] = ["group", "choice", "enum"];

pub fn parse(
    input: ParseStream<'_>,
    shared: &[Attribute],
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
    let mut own = input.call(Attribute::parse_outer)?;
    let options = around.within(&mut own, Level::Declaration, errors);
    let visibility: Visibility = input.parse()?;
    let (head, body) = if input.parse::<Option<Token![<]>>()?.is_some() {
        element(input, &options, &mut own, errors)?
    } else {
        match keyword(input)? {
            "group" => record(input, Form::Group, &options, &mut own, errors)?,
            word => variants(input, word == "enum", &options, &mut own, errors)?,
        }
    };
    let version =
        options.version.as_ref().map(|name| Name::resolve(name, &Namespaces::default(), &options));
    Ok(Declaration {
        attributes: shared.iter().cloned().chain(own).collect(),
        visibility,
        version: version.and_then(|version| errors.keep(version)),
        options,
        ..assemble(head, body)
    })
}

pub fn assemble(head: Head, body: Body) -> Declaration {
    let Head { path, ident, generics, arguments, .. } = head;
    Declaration {
        attributes: Vec::new(),
        visibility: Visibility::Public(Default::default()),
        path,
        ident,
        generics,
        arguments,
        needs: Vec::new(),
        options: Options::default(),
        version: None,
        body,
        error: None,
        has_unsound_types: false,
    }
}

fn keyword(input: ParseStream<'_>) -> syn::Result<&'static str> {
    let expected = "expected a declaration: `<element => Type(..)>`, `group`, `choice` or `enum`";
    let word = input.fork().call(Ident::parse_any).map_err(|_| input.error(expected))?;
    let message = match nearest(&word.to_string(), &KEYWORDS) {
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

/// `name => Type(..)>`
fn element(
    input: ParseStream<'_>,
    options: &Options,
    attributes: &mut Vec<Attribute>,
    errors: &mut Errors,
) -> syn::Result<(Head, Body)> {
    let form = if input.parse::<Option<Token![*]>>()?.is_some() {
        Form::Wildcard
    } else if input.parse::<Option<Token![_]>>()?.is_some() {
        Form::Unnamed
    } else {
        let resolve =
            |name: &LitStr| errors.keep(Name::resolve(name, &options.namespaces, options));
        Form::Named(super::words(input)?.iter().filter_map(resolve).collect())
    };
    if input.parse::<Option<Token![=>]>>()?.is_none() {
        return Err(
            input.error("expected `=>` between the element and its type: `<element => Type(..)>`")
        );
    }
    let (head, body) = record(input, form, options, attributes, errors)?;
    if input.parse::<Option<Token![>]>>()?.is_none() {
        let message =
            format!("the declaration of `{}` is not closed: add `>` after its `)`", head.ident);
        return Err(syn::Error::new(head.ident.span(), message));
    }
    Ok((head, body))
}

fn record(
    input: ParseStream<'_>,
    form: Form,
    options: &Options,
    attributes: &mut Vec<Attribute>,
    errors: &mut Errors,
) -> syn::Result<(Head, Body)> {
    attributes.extend(before_type(input, errors)?);
    let head = head::parse(input)?;
    let tokens = bracketed(input, Delimiter::Parenthesis, &head.ident)?;
    let mut parameters =
        list(tokens, errors, |input, errors| parameter::parse(input, options, errors));
    parameters.retain(|parameter| !excludes(&parameter.attributes));
    let question = input.parse::<Option<Token![?]>>()?;
    if let (Some(mark), None) = (question, &head.constructor) {
        let message = format!(
            "`?` is for a constructor of your own, as in `{}::new(..)?`: remove it, or name one",
            head.ident
        );
        errors.on(mark, message);
    }
    refuse_where(input)?;
    let record = Record {
        form,
        constructor: head.constructor.clone(),
        is_fallible: question.is_some(),
        parameters,
    };
    Ok((head, Body::Record(record)))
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
        return Err(input.error("bounds stand in the angle brackets: write `Type<T: Bound>`"));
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
    is_enum: bool,
    options: &Options,
    attributes: &mut Vec<Attribute>,
    errors: &mut Errors,
) -> syn::Result<(Head, Body)> {
    attributes.extend(before_type(input, errors)?);
    let head = head::parse(input)?;
    let ident = &head.ident;
    if head.constructor.is_some() {
        let message = "this defines a new enum, so it takes a plain name and no constructor";
        return Err(syn::Error::new_spanned(&head.path, message));
    }
    if let Some(parameter) = head.generics.params.first().filter(|_| is_enum) {
        errors.on(parameter, "an `enum` lists text values, so it is not generic: remove this");
    }
    let (mut by, mut pick) = (None, if is_enum { Pick::Text } else { Pick::ElementName });
    if !is_enum && input.fork().parse::<Ident>().is_ok_and(|word| word == "by") {
        input.parse::<Ident>()?;
        by = errors.keep(Name::resolve(&super::word(input)?, &Namespaces::default(), options));
        pick = if by.as_ref().is_some_and(Name::is_xsi_type) {
            Pick::QualifiedValue
        } else {
            Pick::AttributeValue
        };
    }
    let before = errors.count();
    let tokens = bracketed(input, Delimiter::Brace, ident)?;
    let mut variants =
        list(tokens, errors, |input, errors| variant::parse(input, pick, options, errors));
    variants.retain(|variant| !excludes(&variant.attributes));
    if variants.is_empty() && errors.count() == before {
        errors.at(
            ident.span(),
            format!("`{ident}` has no variants, so no document could fit it: add one"),
        );
    }
    Ok((head, if is_enum { Body::Enum(variants) } else { Body::Choice(Choice { by, variants }) }))
}
