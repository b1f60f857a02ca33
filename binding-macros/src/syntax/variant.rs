//! The variants of a `choice` or an `enum`.

use syn::parse::ParseStream;
use syn::{Attribute, Ident, LitStr, Type};

use super::clauses::Clauses;
use crate::errors::Errors;
use crate::model::Variant;
use crate::names::Name;
use crate::options::{Level, Options};

/// What picks a variant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pick {
    ElementName,
    AttributeValue,
    /// The value of `xsi:type`.
    QualifiedValue,
    Text,
}

pub fn parse(
    input: ParseStream<'_>,
    pick: Pick,
    around: &Options,
    errors: &mut Errors,
) -> syn::Result<Variant> {
    let mut attributes = input.call(Attribute::parse_outer)?;
    let options = around.within(&mut attributes, Level::Variant, errors);
    let mut ident: Ident = input
        .parse()
        .map_err(|error| syn::Error::new(error.span(), "expected the name of a variant"))?;
    let mut text = None;
    if ident == "text" && input.peek(Ident) {
        text = Some(std::mem::replace(&mut ident, input.parse()?).span());
    }
    let mut ty = None;
    if input.peek(syn::token::Paren) || input.peek(syn::token::Brace) {
        let group: proc_macro2::Group = input.parse()?;
        let message = format!(
            "a variant holds one type, as in `{ident}(Type)`: declare a record for several values"
        );
        ty = errors.keep(
            syn::parse2::<Type>(group.stream()).map_err(|_| syn::Error::new(group.span(), message)),
        );
        if pick == Pick::Text && ty.is_some() {
            errors.at(group.span(), "an `enum` lists text values, so its variants hold nothing: use a `choice` for elements");
        }
    } else if let Some(span) = text {
        errors.at(span, format!("a `text` variant holds its text: `text {ident}(String)`"));
    }
    if let Some(span) = text.filter(|_| pick != Pick::ElementName) {
        errors.at(span, "only a choice by element name can take text: remove `text`");
    }
    let clauses = Clauses::parse(input, Level::Variant, errors)?;
    match (text, &ty) {
        (Some(_), _) => clauses.allow(&["with"], "a `text` variant", errors),
        (None, Some(_)) => clauses.allow(&["as", "with"], "a variant", errors),
        (None, None) => clauses.allow(&["as"], "a variant that holds nothing", errors),
    }
    let naming = clauses.naming(&ident, &options, errors, |name: &LitStr| match pick {
        Pick::ElementName => Name::resolve(name, &options.namespaces, &options),
        Pick::Text if around.qname => Name::resolve(name, &options.namespaces, &options),
        Pick::QualifiedValue if !name.value().is_empty() => {
            Name::resolve(name, &options.namespaces, &options)
        }
        _ if name.value().trim() == name.value() => Ok(Name::value(name)),
        _ => Err(syn::Error::new(
            name.span(),
            "text is trimmed before it is compared, so this never matches: remove the white space",
        )),
    });
    Ok(Variant { attributes, text, ident, ty, naming, converter: clauses.converter, options })
}
