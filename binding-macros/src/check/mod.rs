//! The checks that need only the tokens of a block. Those that need its types, such as whether a
//! sequence can be decided, run in the library when the generated constants are evaluated.

mod cycles;
mod field_types;
mod record;

use crate::errors::Errors;
use crate::model::{Body, Declaration, Variant};

pub fn block(declarations: &mut Vec<Declaration>, errors: &mut Errors) {
    let mut seen = Vec::new();
    declarations.retain(|declaration| {
        let Declaration { path, ident, arguments, .. } = declaration;
        let arguments = if declaration.is_own() { &arguments[..] } else { &[] };
        let name = quote::quote!(#path #(#arguments),*).to_string();
        let is_repeated = seen.contains(&name);
        if is_repeated {
            let message = format!("`{ident}` is declared twice: remove one, and name the element with `as` where it differs");
            errors.on(ident, message);
        }
        seen.push(name);
        !is_repeated
    });
    for declaration in declarations.iter_mut() {
        let before = errors.count();
        version(declaration, errors);
        declaration.has_unsound_types = !field_types::check(declaration, errors);
        let is_enum = matches!(declaration.body, Body::Enum(_));
        if let Some(span) = declaration.options.own("qname").filter(|_| !is_enum) {
            errors.at(
                span,
                "`qname` belongs on an `enum`: for any name, use the type `xmlbind::QName`",
            );
        }
        match &mut declaration.body {
            Body::Record(record) => record::check(record, errors),
            Body::Choice(choice) => {
                let is_by_name = choice.by.is_none();
                variants(&mut choice.variants, is_by_name, errors);
            }
            Body::Enum(values) => variants(values, false, errors),
        }
        declaration.error = declaration.error.take().or(errors.since(before));
    }
    field_types::entries(declarations, errors);
    cycles::check(declarations, errors);
}

fn version(declaration: &Declaration, errors: &mut Errors) {
    let has_element = match &declaration.body {
        Body::Record(record) => !record.is_group(),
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

fn variants(variants: &mut Vec<Variant>, is_by_name: bool, errors: &mut Errors) {
    let mut idents = Vec::new();
    variants.retain(|variant| {
        let is_repeated = idents.contains(&variant.ident);
        if is_repeated {
            errors.on(
                &variant.ident,
                format!("two variants are called `{}`: rename one", variant.ident),
            );
        }
        idents.push(variant.ident.clone());
        !is_repeated
    });
    // Without `as`, a variant that holds a type may take that type's name, which only the library sees.
    let is_known = |variant: &&Variant| {
        variant.text.is_none()
            && (variant.naming.is_explicit || variant.ty.is_none() || !is_by_name)
    };
    for (index, variant) in variants.iter().enumerate() {
        let earlier = &variants[..index];
        if let Some(span) =
            variant.text.filter(|_| earlier.iter().any(|other| other.text.is_some()))
        {
            errors.at(span, "two variants take the text: remove one");
        }
        for name in variant.naming.names.iter().filter(|_| is_known(&variant)) {
            let mut others = earlier.iter().filter(is_known);
            if let Some(other) =
                others.find(|other| other.naming.names.iter().any(|it| it.overlaps(name)))
            {
                let shown = if is_by_name {
                    format!("<{}>", name.local)
                } else {
                    format!("`{}`", name.local)
                };
                let message = format!(
                    "the variant `{}` takes {shown} already: remove one of the two, or rename it with `as`",
                    other.ident
                );
                errors.at(name.span, message);
            }
        }
    }
}
