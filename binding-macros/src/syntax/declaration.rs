//! One declaration: a record, a group, a choice or an `enum`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Generics, Ident, LitStr, Path, Token, Visibility};

use super::variant::{self, Pick};
use super::{list, parameter};
use crate::mistakes::{Mistakes, nearest};
use crate::model::{Body, Choice, Declaration, Form, Record};
use crate::names::{Name, Namespaces};
use crate::options::{Level, Options};

const KEYWORDS: [&str; 3] = ["group", "choice", "enum"];

/// The type of a declaration, and the function that makes it.
struct Head {
    path: Path,
    ident: Ident,
    generics: Generics,
    constructor: Option<Ident>,
}

pub fn parse(
    input: ParseStream<'_>,
    shared: &[Attribute],
    around: &Options,
    mistakes: &mut Mistakes,
) -> syn::Result<Declaration> {
    while input.peek(Token![#]) && input.peek2(Token![!]) {
        let late = input.call(Attribute::parse_inner)?;
        mistakes.on(
            &late[0],
            "an inner attribute applies to the whole block, so it comes first: move it up",
        );
    }
    let mut own = input.call(Attribute::parse_outer)?;
    let options = around.within(&mut own, Level::Declaration, mistakes);
    let visibility: Visibility = input.parse()?;
    let (head, body) = if input.parse::<Option<Token![<]>>()?.is_some() {
        element(input, &options, mistakes)?
    } else {
        match keyword(input, mistakes)? {
            "group" => record(input, Form::Group, &options, mistakes)?,
            word => variants(input, word == "enum", &options, mistakes)?,
        }
    };
    let version =
        options.version.as_ref().map(|name| Name::resolve(name, &Namespaces::default(), &options));
    let version = version.and_then(|version| mistakes.keep(version));
    let Head { path, ident, generics, .. } = head;
    let attributes = shared.iter().cloned().chain(own).collect();
    Ok(Declaration {
        attributes,
        visibility,
        path,
        ident,
        generics,
        options,
        version,
        body,
        is_broken: false,
    })
}

fn keyword(input: ParseStream<'_>, mistakes: &mut Mistakes) -> syn::Result<&'static str> {
    let expected = "expected a declaration: `<element => Type(..)>`, `group`, `choice` or `enum`";
    let word = input.fork().call(Ident::parse_any).map_err(|_| input.error(expected))?;
    let meant = nearest(&word.to_string(), &KEYWORDS)
        .ok_or_else(|| syn::Error::new(word.span(), expected))?;
    if word != meant {
        mistakes.at(word.span(), format!("unknown declaration `{word}`: did you mean `{meant}`?"));
    }
    input.call(Ident::parse_any).map(|_| meant)
}

/// `name => Type(..)>`
fn element(
    input: ParseStream<'_>,
    options: &Options,
    mistakes: &mut Mistakes,
) -> syn::Result<(Head, Body)> {
    let mut form = Form::Unnamed;
    if input.parse::<Option<Token![*]>>()?.is_some() {
        form = Form::Wildcard;
    } else if input.parse::<Option<Token![_]>>()?.is_none() {
        match mistakes.keep(super::words(input)) {
            Some(words) => {
                let resolve = |name: &LitStr| {
                    mistakes.keep(Name::resolve(name, &options.namespaces, options))
                };
                form = Form::Named(words.iter().filter_map(resolve).collect());
            }
            None => {
                while !input.is_empty() && !input.peek(Token![=>]) && !input.peek(syn::token::Paren)
                {
                    input.parse::<TokenTree>()?;
                }
            }
        }
    }
    if input.parse::<Option<Token![=>]>>()?.is_none() {
        mistakes.at(
            input.span(),
            "expected `=>` between the element and its type: `<element => Type(..)>`",
        );
        while !input.is_empty() && !input.peek(Ident::peek_any) {
            input.parse::<TokenTree>()?;
        }
    }
    let (head, body) = record(input, form, options, mistakes)?;
    if input.parse::<Option<Token![>]>>()?.is_none() {
        mistakes.at(
            head.ident.span(),
            format!("the declaration of `{}` lacks its closing `>`", head.ident),
        );
    }
    Ok((head, body))
}

fn record(
    input: ParseStream<'_>,
    form: Form,
    options: &Options,
    mistakes: &mut Mistakes,
) -> syn::Result<(Head, Body)> {
    let head = head(input)?;
    let tokens = bracketed(input, Delimiter::Parenthesis, &head.ident, mistakes)?;
    let parameters =
        list(tokens, mistakes, |input, mistakes| parameter::parse(input, options, mistakes));
    let question = input.parse::<Option<Token![?]>>()?;
    if let (Some(mark), None) = (question, &head.constructor) {
        let message = format!(
            "`?` is for a constructor of your own, as in `{}::new(..)?`: remove it, or name one",
            head.ident
        );
        mistakes.on(mark, message);
    }
    let record = Record {
        form,
        constructor: head.constructor.clone(),
        is_fallible: question.is_some(),
        parameters,
    };
    Ok((head, Body::Record(record)))
}

/// `Type`, `Type<'a, T>`, `Type::new` or `module::Type<T>::new`.
fn head(input: ParseStream<'_>) -> syn::Result<Head> {
    let name = || {
        input
            .call(Ident::parse_any)
            .map_err(|error| syn::Error::new(error.span(), "expected the name of a type"))
    };
    let (mut names, mut generics) = (vec![name()?], Generics::default());
    loop {
        let has_colons = input.parse::<Option<Token![::]>>()?.is_some();
        if input.peek(Token![<]) {
            generics = input.parse()?;
        } else if has_colons {
            names.push(name()?);
        } else {
            break;
        }
    }
    let constructor = if names.len() > 1 { names.pop() } else { None };
    let ident = names[names.len() - 1].clone();
    let path = Path {
        leading_colon: None,
        segments: names.into_iter().map(syn::PathSegment::from).collect(),
    };
    Ok(Head { path, ident, generics, constructor })
}

/// The inside of the list that follows `ident`, even if its brackets are the wrong ones.
fn bracketed(
    input: ParseStream<'_>,
    delimiter: Delimiter,
    ident: &Ident,
    mistakes: &mut Mistakes,
) -> syn::Result<TokenStream> {
    let form = if delimiter == Delimiter::Brace {
        format!("its variants in braces: `{ident} {{ .. }}`")
    } else {
        format!("its parameters in round brackets: `{ident}(..)`")
    };
    if !input.peek(syn::token::Paren) && !input.peek(syn::token::Brace) {
        mistakes.at(ident.span(), format!("`{ident}` needs {form}"));
        return Ok(TokenStream::new());
    }
    let group: proc_macro2::Group = input.parse()?;
    if group.delimiter() != delimiter {
        mistakes.at(group.span_open(), format!("`{ident}` needs {form}"));
    }
    Ok(group.stream())
}

fn variants(
    input: ParseStream<'_>,
    is_enum: bool,
    options: &Options,
    mistakes: &mut Mistakes,
) -> syn::Result<(Head, Body)> {
    let ident: Ident = input.parse()?;
    let generics: Generics = input.parse()?;
    let (mut by, mut pick) = (None, if is_enum { Pick::Text } else { Pick::ElementName });
    if !is_enum && input.fork().parse::<Ident>().is_ok_and(|word| word == "by") {
        input.parse::<Ident>()?;
        by = mistakes.keep(Name::resolve(&super::word(input)?, &Namespaces::default(), options));
        pick = if by.as_ref().is_some_and(Name::is_xsi_type) {
            Pick::QualifiedValue
        } else {
            Pick::AttributeValue
        };
    }
    let before = mistakes.count();
    let tokens = bracketed(input, Delimiter::Brace, &ident, mistakes)?;
    let variants =
        list(tokens, mistakes, |input, mistakes| variant::parse(input, pick, options, mistakes));
    if variants.is_empty() && mistakes.count() == before {
        mistakes.at(
            ident.span(),
            format!("`{ident}` has no variants, so no document could fit it: add one"),
        );
    }
    let head = Head { path: ident.clone().into(), ident, generics, constructor: None };
    Ok((head, if is_enum { Body::Enum(variants) } else { Body::Choice(Choice { by, variants }) }))
}
