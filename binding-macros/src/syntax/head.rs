//! The type of a declaration, and the function that makes it.

use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{GenericArgument, GenericParam, Generics, Ident, Path, PathSegment, Token, Visibility};

use super::recovery::starts_declaration;
use crate::errors::bail;
use crate::model::{Body, Declaration, Form, Options, Origin, Record};
use crate::{tokens, types};

/// What is in the angle brackets. A type of the user's own may be given real types there.
enum Slot {
    Parameter(GenericParam),
    Argument(GenericArgument),
}

/// `Type`, `Type<'a, T>`, `Type::new` or `module::Type<T>::new`, as a record with nothing in it yet.
pub fn parse(input: ParseStream<'_>) -> syn::Result<Declaration> {
    let name = || tokens::ident(input, "the name of a type");
    let leading_colon = input.parse()?;
    let mut modules = Vec::new();
    let mut ident = name()?;
    let mut constructor = None;
    let mut slots = Vec::new();
    loop {
        let has_colons = input.parse::<Option<Token![::]>>()?.is_some();
        if input.peek(Token![<]) && !starts_declaration(input) {
            slots = angled(input)?;
        } else if !has_colons {
            break;
        } else if let Some(earlier) = constructor.replace(name()?) {
            modules.push(std::mem::replace(&mut ident, earlier));
        }
    }
    let is_root = |it: &&Ident| ["self", "super", "crate"].iter().any(|root| *it == root);
    let mut names =
        modules.iter().filter(|it| !is_root(it)).chain(Some(&ident)).chain(&constructor);
    if let Some(word) = names.find(|it| syn::parse2::<Ident>(quote::quote!(#it)).is_err()) {
        bail!(word.span(), "`{word}` is a keyword of Rust: choose another name");
    }
    let mut generics = Generics::default();
    let mut arguments = Vec::new();
    for slot in slots {
        match slot {
            Slot::Parameter(parameter) => {
                arguments.push(types::argument_for(&parameter));
                if constructor.is_none() || !is_standard_type(&parameter) {
                    generics.params.push(parameter);
                }
            }
            Slot::Argument(argument) if constructor.is_some() => arguments.push(argument),
            Slot::Argument(argument) => {
                let message = "expected a generic parameter, such as `T` or `'a`";
                return Err(syn::Error::new_spanned(argument, message));
            }
        }
    }
    let segments = modules.into_iter().chain([ident.clone()]).map(PathSegment::from).collect();
    let record = Record { constructor, ..Record::new(Form::Unnamed) };
    Ok(Declaration {
        attributes: Vec::new(),
        visibility: Visibility::Public(Default::default()),
        path: Path { leading_colon, segments },
        ident,
        origin: Origin::Block,
        generics,
        arguments,
        needs: Vec::new(),
        options: Options::default(),
        version: None,
        check: None,
        body: Body::Record(record),
        error: None,
        has_invalid_types: false,
    })
}

fn angled(input: ParseStream<'_>) -> syn::Result<Vec<Slot>> {
    input.parse::<Token![<]>()?;
    let mut slots = Vec::new();
    while input.parse::<Option<Token![>]>>()?.is_none() {
        slots.push(slot(input)?);
        if !input.peek(Token![>]) && input.parse::<Token![,]>().is_err() {
            return Err(input.error("expected `,` or `>` after a generic parameter"));
        }
    }
    Ok(slots)
}

fn slot(input: ParseStream<'_>) -> syn::Result<Slot> {
    let ahead = input.fork();
    match ahead.parse::<GenericParam>() {
        Ok(GenericParam::Lifetime(it)) if it.lifetime.ident == "_" => {
            Err(syn::Error::new_spanned(it, "this lifetime needs a name, such as `'a`"))
        }
        Ok(it)
            if types::name_of(&it) != "static"
                && !ahead.peek(Token![<])
                && !ahead.peek(Token![::]) =>
        {
            input.advance_to(&ahead);
            Ok(Slot::Parameter(it))
        }
        _ => input.parse().map(Slot::Argument),
    }
}

/// Nobody means `f64` in `Point<f64>::new` as the name of a parameter.
fn is_standard_type(parameter: &GenericParam) -> bool {
    matches!(parameter, GenericParam::Type(it) if types::is_scalar(&it.ident.to_string()))
}
