//! The options and the members of one declaration.

use syn::Type;

use super::{methods, record, restrictions};
use crate::errors::Errors;
use crate::model::{Body, Declaration, Name, Variant};
use crate::types;

pub fn check(declaration: &Declaration, block: &[Declaration], errors: &mut Errors) {
    version(declaration, errors);
    methods::check(declaration, errors);
    restrictions::check(declaration, errors);
    let is_enum = matches!(declaration.body, Body::Enum(_));
    if let Some(span) = declaration.options.own("qname").filter(|_| !is_enum) {
        errors
            .at(span, "`qname` belongs on an `enum`: for any name, use the type `xmlbind::QName`");
    }
    match &declaration.body {
        Body::Record(record) => record::check(record, errors),
        Body::Enum(variants) => values(variants, errors),
        Body::Choice(_) => {}
    }
    for ty in declaration.parameters().iter().filter_map(|it| it.entry.as_ref()) {
        entry(ty, block, errors);
    }
}

fn version(declaration: &Declaration, errors: &mut Errors) {
    let has_element = match &declaration.body {
        Body::Record(record) => !record.is_group() && !declaration.is_newtype(),
        Body::Choice(choice) => choice.variants.iter().all(|variant| variant.text.is_none()),
        Body::Enum(_) => false,
    };
    match (declaration.options.own("version"), declaration.options.own("migrations")) {
        (Some(span), _) if !has_element => {
            errors.at(span, "a version is an attribute of an element, which this need not have: put it on the record around it");
        }
        (None, Some(span)) => errors.at(
            span,
            "`migrations` needs the attribute that holds the version: add `version = \"version\"`",
        ),
        _ => {}
    }
}

fn values(variants: &[Variant], errors: &mut Errors) {
    for (index, variant) in variants.iter().enumerate() {
        if let Some(ty) = &variant.ty {
            other_value(variant, ty, &variants[index + 1..], errors);
            continue;
        }
        for name @ Name { local, span, .. } in &variant.naming.names {
            let takes_it = |other: &&Variant| other.naming.names.iter().any(|it| it.overlaps(name));
            if let Some(Variant { ident, .. }) =
                variants[..index].iter().filter(|it| it.ty.is_none()).find(takes_it)
            {
                let fix =
                    format!("remove one of the two, or rename it with `{}`", errors.wording.rename);
                errors.at(*span, format!("the variant `{ident}` takes `{local}` already: {fix}"));
            }
        }
    }
}

/// Checks a variant of an `enum` that holds a `ty`, and comes before those that are `later`.
fn other_value(variant: &Variant, ty: &Type, later: &[Variant], errors: &mut Errors) {
    let is_scalar = types::plain_name(ty).is_some_and(|it| types::is_scalar(&it.to_string()));
    let takes_all = variant.converter.is_none()
        && (variant.options.qname || types::plain_name(ty).is_some_and(|it| it == "String"));
    if let Some(Variant { ident, .. }) = later.first().filter(|it| takes_all && it.ty.is_some()) {
        errors.on(ty, format!("this takes every text, so `{ident}` would never be read: move this variant to the end"));
    } else if later.iter().any(|it| it.ty.is_none()) {
        errors.on(ty, "among text values, the variants that hold a value come last, and take the other texts: move this one there, or use a choice for elements");
    } else if let (true, [name, ..]) = (variant.naming.is_explicit, &variant.naming.names[..]) {
        let rename = errors.wording.rename;
        errors.at(name.span, format!("this variant takes every other text, so it has no name: remove `{rename}`, or use a choice for elements"));
    } else if variant.options.qname && (is_scalar || variant.converter.is_some()) {
        errors.on(ty, "every other name is an `xmlbind::QName`: hold that, with no converter");
    }
}

/// Checks an entry of a map, if it is a type of the block.
fn entry(ty: &Type, block: &[Declaration], errors: &mut Errors) {
    let Some(name) = types::plain_name(ty) else { return };
    let declared = block.iter().find(|it| it.path.is_ident(name));
    let found = match declared.filter(|it| it.error.is_none()).map(|it| &it.body) {
        Some(Body::Record(it)) if it.parameters.len() != 2 => {
            format!("has {}", it.parameters.len())
        }
        Some(Body::Choice(_) | Body::Enum(_)) => "is neither".to_owned(),
        _ => return,
    };
    let rule = "an entry is a record or group of two parameters, key then value";
    errors.on(ty, format!("{rule}, but `{name}` {found}"));
}
