//! One variant of a `choice` or an `enum`.

use syn::parse::ParseStream;
use syn::{Attribute, Ident, Type};

use super::clauses::Clauses;
use crate::errors::{Errors, bail};
use crate::model::{Options, Variant};
use crate::names::{self, Pick};
use crate::options::{self, Level};

pub fn parse(
    input: ParseStream<'_>,
    pick: Pick,
    around: &Options,
    errors: &mut Errors,
) -> syn::Result<Variant> {
    let mut attributes = input.call(Attribute::parse_outer)?;
    let options = options::take(&mut attributes, around, Level::Variant, errors);
    let mut ident: Ident =
        input.parse().or_else(|error| bail!(error.span(), "expected the name of a variant"))?;
    let mut text = None;
    let mut group = None;
    if ident == "text" && input.peek(Ident) {
        text = Some(std::mem::replace(&mut ident, input.parse()?).span());
    } else if ident == "group" && input.peek(Ident) {
        group = Some(std::mem::replace(&mut ident, input.parse()?).span());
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
    } else if let Some(span) = text {
        errors.at(span, format!("a `text` variant holds its text: `text {ident}(String)`"));
    }
    if let Some(span) = text.filter(|_| pick != Pick::ElementName) {
        errors.at(span, "only a choice by element name can take text: remove `text`");
    }
    let clauses = Clauses::parse(input, Level::Variant, errors)?;
    match (text, &ty) {
        _ if group.is_some() => clauses.allow(&[], "a `group` variant", errors),
        (Some(_), _) => clauses.allow(&["with"], "a `text` variant", errors),
        (None, Some(_)) => clauses.allow(&["as", "with"], "a variant", errors),
        (None, None) => clauses.allow(&["as"], "a variant that holds nothing", errors),
    }
    let naming = names::of_variant(pick, &ident, &clauses.names, &options, errors);
    Ok(Variant {
        attributes,
        text,
        group,
        ident,
        ty,
        fields: None,
        naming,
        converter: clauses.converter,
        options,
    })
}
