//! One variant of an enum.

use quote::format_ident;
use syn::{Fields, Type};

use super::keys::{self, Keys};
use super::{field, serde};
use crate::errors::Errors;
use crate::model::{Body, Declaration, Form, Options, Variant};
use crate::names::{self, Pick};
use crate::options::Level;

/// `owner` is the enum, as yet without its variants.
pub fn variant(
    variant: &syn::Variant,
    pick: Pick,
    owner: &Declaration,
    errors: &mut Errors,
) -> Variant {
    let ident = &variant.ident;
    let before = errors.count();
    let held = held(&variant.fields);
    // The attributes of the one field count as the variant's.
    let attributes = [&variant.attrs[..], held.map_or(&[], |field| &field.attrs)].concat();
    let (mut keys, mut options) = Keys::read(&attributes, &owner.options, Level::Variant, errors);
    serde::variant(variant, held, pick, &mut keys, &mut options, errors);
    let text = keys.span("text");
    let has_fields = held.is_none() && !matches!(variant.fields, Fields::Unit);
    if let Some(span) = text.filter(|_| pick != Pick::ElementName) {
        errors.at(span, "only a choice by element name can take text: remove `text`");
    } else if let Some(span) = text.filter(|_| held.is_none()) {
        errors.at(span, format!("a `text` variant holds its text: `{ident}(String)`"));
    }
    match held {
        _ if has_fields && pick == Pick::Text => errors.on(
            &variant.fields,
            "a text value has no fields: derive `xmlbind::Bind` for elements, or write `Other(String)` for every other text",
        ),
        _ if keys.span("group").is_some() => keys.allow(&["group"], "a `group` variant", errors),
        Some(_) if text.is_some() => keys.allow(&["text", "with"], "a `text` variant", errors),
        Some(_) => keys.allow(&["name", "alias", "with"], "a variant", errors),
        None if has_fields => keys.allow(&["name", "alias"], "a variant with fields", errors),
        None => keys.allow(&["name", "alias"], "a variant that holds nothing", errors),
    }
    if pick == Pick::ElementName {
        keys.refuse_marks(errors);
    }
    let is_wildcard = keys.is_wildcard() && pick == Pick::ElementName;
    if is_wildcard && !(has_fields && keys.aliases.is_empty()) {
        errors.on(&keys.name, "only a variant with fields and no alias takes any name: remove this, and let the variant hold an `xmlbind::Element`");
    }
    let written = if is_wildcard { Vec::new() } else { keys.names(Some(options.renamed(ident))) };
    let naming = names::of_variant(pick, ident, &written, &options, errors);
    errors.keep_first_since(before);
    let form = if is_wildcard { Form::Wildcard } else { Form::Unnamed };
    let fields = (has_fields && pick != Pick::Text)
        .then(|| Box::new(record(variant, form, owner, &options, errors)));
    let ty = match &fields {
        Some(record) => Some(record.ty()),
        None => held.map(|field| field.ty.clone()),
    };
    Variant {
        attributes: keys::kept_attributes(&attributes),
        text,
        group: keys.span("group"),
        ident: ident.clone(),
        ty,
        fields,
        naming,
        converter: keys.converter,
        options,
    }
}

/// The field of a variant that holds one type, which reads the element. With keys of its own other
/// than a converter, the field is a part of that element instead.
fn held(fields: &Fields) -> Option<&syn::Field> {
    let Fields::Unnamed(fields) = fields else { return None };
    let field = fields.unnamed.first().filter(|_| fields.unnamed.len() == 1)?;
    let is_converter = |input: syn::parse::ParseStream<'_>| {
        let key: syn::Ident = input.parse()?;
        input.parse::<syn::Token![=]>()?;
        input.parse::<Type>().map(|_| key == "with")
    };
    let mut ours = field.attrs.iter().filter(|it| it.path().is_ident("xml"));
    ours.all(|it| it.parse_args_with(is_converter).unwrap_or(false)).then_some(field)
}

/// The record that reads the fields of `variant`.
fn record(
    variant: &syn::Variant,
    form: Form,
    owner: &Declaration,
    options: &Options,
    errors: &mut Errors,
) -> Declaration {
    let mut options = options.inherited();
    if let Some(serde) = &options.serde {
        options.casing = serde.fields_casing;
    }
    let mut record = field::record(&variant.fields, form, false, &options, errors);
    serde::record(&mut record, &mut options);
    record.variant = Some((owner.ident.clone(), variant.ident.clone()));
    let ident = format_ident!("__FieldsOf{}", variant.ident, span = proc_macro2::Span::call_site());
    Declaration {
        path: ident.clone().into(),
        ident,
        options,
        version: None,
        check: None,
        body: Body::Record(record),
        ..owner.clone()
    }
}
