//! Rust names that a block would define twice. The later one is dropped, so that the compiler does
//! not report it again.

use std::collections::HashSet;

use quote::quote;
use syn::ext::IdentExt;

use crate::errors::Errors;
use crate::model::{Body, Choice, Declaration, Record, Variant};

pub fn remove(declarations: &mut Vec<Declaration>, errors: &mut Errors) {
    let mut seen = HashSet::new();
    let is_repeated = |it: &mut Declaration| {
        let path = &it.path;
        let arguments = if it.is_own() { &it.arguments[..] } else { &[] };
        !seen.insert(quote!(#path #(#arguments),*).to_string())
    };
    for Declaration { ident, .. } in declarations.extract_if(.., is_repeated) {
        let fix = "remove one, and name the element with `as` where it differs";
        errors.on(&ident, format!("`{ident}` is declared twice: {fix}"));
    }
    for declaration in declarations {
        let before = errors.count();
        match &mut declaration.body {
            Body::Record(record) => parameters(record, errors),
            Body::Choice(Choice { variants: all, .. }) | Body::Enum(all) => variants(all, errors),
        }
        declaration.note(errors.since(before));
    }
}

fn parameters(record: &mut Record, errors: &mut Errors) {
    let functions: &[&str] =
        if record.constructor.is_none() { &["new", "into_parts"] } else { &[] };
    let mut seen: HashSet<String> = functions.iter().map(ToString::to_string).collect();
    for parameter in
        record.parameters.extract_if(.., |it| !seen.insert(it.ident.unraw().to_string()))
    {
        let name = parameter.ident.unraw().to_string();
        let is_function = functions.contains(&name.as_str());
        let other = if is_function { "a function of the record" } else { "another parameter" };
        let fix = format!("rename this one, and keep its XML name with `as \"{name}\"`");
        errors.on(&parameter.ident, format!("{other} is called `{name}` already: {fix}"));
    }
}

fn variants(variants: &mut Vec<Variant>, errors: &mut Errors) {
    let mut seen = HashSet::new();
    for Variant { ident, .. } in variants.extract_if(.., |it| !seen.insert(it.ident.clone())) {
        errors.on(&ident, format!("two variants are called `{ident}`: rename one"));
    }
}
