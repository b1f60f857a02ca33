//! Errors that show in how a type is spelt. The compiler would find each too, but several times
//! over or in the terms of the generated code.

use quote::quote;
use syn::{Expr, ExprLit, GenericArgument, GenericParam, Ident, Lit, Type};

use crate::errors::Errors;
use crate::model::{Declaration, Kind, Parameter};
use crate::{tokens, types};

pub fn check(declaration: &Declaration, errors: &mut Errors) {
    let before = errors.count();
    declaration.plain_types().for_each(|ty| readable(ty, errors));
    for parameter in declaration.parameters().iter().filter(|it| it.is_plain()) {
        map(parameter, errors);
        written_list(parameter, errors);
        quoted_default(parameter, errors);
    }
    // In a derive, the compiler has checked them.
    if errors.count() == before && !declaration.is_derived() {
        generics(declaration, errors);
    }
}

fn readable(ty: &Type, errors: &mut Errors) {
    let has_lifetime =
        || types::arguments(ty).iter().any(|it| matches!(it, GenericArgument::Lifetime(_)));
    let message = match (types::bare(ty), types::parts(ty)) {
        (Type::Reference(to), _) if types::is_str(&to.elem) => {
            "text may have to be decoded, so it cannot always be borrowed: write `Cow<'a, str>` or `String`"
        }
        (Type::Reference(_), _) => "a parameter owns its value: remove the `&`",
        (Type::Infer(_) | Type::ImplTrait(_), _) => {
            "the type decides how a parameter is read, so it must be named"
        }
        (Type::Array(array), _) => return readable(&array.elem, errors),
        (Type::Slice(slice), _) => return readable(&slice.elem, errors),
        (_, Some((name, held))) if name == "Cow" && !held.is_empty() && !has_lifetime() => {
            "`Cow` needs a lifetime: write `Cow<'a, str>`, and `<'a>` after the name of the declared type"
        }
        (_, Some((_, held))) => return held.into_iter().for_each(|ty| readable(ty, errors)),
        _ => return,
    };
    errors.on(ty, message);
}

fn map(parameter: &Parameter, errors: &mut Errors) {
    let parts = types::parts(types::peeled(&parameter.ty, &["Option"]));
    let is_map = parts.is_some_and(|(name, arguments)| {
        arguments.len() >= 2 && ["BTreeMap", "HashMap"].contains(&name.as_str())
    });
    if is_map && parameter.kind == Kind::Multiple && parameter.entry.is_none() {
        let rule = "a map is filled from a record or group of two parameters, key then value";
        errors.on(&parameter.ty, format!("{rule}: add `{}`", errors.wording.entry));
    }
    let item = types::plain_name(types::peeled(&parameter.ty, &["Option", "Vec"]));
    if parameter.kind == Kind::Attributes && item.is_some_and(|name| name == "String") {
        errors.on(&parameter.ty, "`attributes` takes names and values, so it needs a map, such as `BTreeMap<String, String>`");
    }
}

/// Reading and writing would each refuse a list that is a single value.
fn written_list(parameter: &Parameter, errors: &mut Errors) {
    let ty = types::peeled(&parameter.ty, &["Option"]);
    let name = types::plain_name(ty).map(Ident::to_string).unwrap_or_default();
    if types::is_scalar(&name) && parameter.kind == Kind::Multiple && parameter.options.write {
        let message = format!(
            "`multiple` needs a collection, such as `Vec<{name}>`: for a single child, write `required` or `optional`"
        );
        errors.on(ty, message);
    }
}

fn quoted_default(parameter: &Parameter, errors: &mut Errors) {
    let name = types::plain_name(&parameter.ty).map(Ident::to_string).unwrap_or_default();
    if let Some(Expr::Lit(ExprLit { lit: Lit::Str(text), .. })) = &parameter.default {
        if name == "bool" || types::NUMBERS.contains(&name.as_str()) {
            errors.on(text, "a default is a Rust value, not XML text: remove the quotes");
        }
    }
}

/// The generic parameters against their uses.
fn generics(declaration: &Declaration, errors: &mut Errors) {
    let Declaration { ident, generics, .. } = declaration;
    let members = declaration.members();
    let held = members.iter().map(|(_, ty)| ty);
    let held = quote!(#(#held)*);
    let binds_its_own = tokens::mentions(&held, "for");
    let undeclared = tokens::lifetimes(&held).into_iter().find(|used| {
        used.ident != "static" && generics.lifetimes().all(|known| known.lifetime != *used)
    });
    if let Some(used) = undeclared.filter(|_| !binds_its_own) {
        let name = if used.ident == "_" { "'a".to_owned() } else { used.to_string() };
        let message = format!("the lifetime `{used}` is not declared: write `{ident}<{name}>`");
        return errors.on(used, message);
    }
    // An error may have cost the parameter that used it.
    if declaration.is_own() || declaration.error.is_some() {
        return;
    }
    for parameter in generics.params.iter().filter(|it| !matches!(it, GenericParam::Const(_))) {
        if !tokens::mentions(&held, types::name_of(parameter)) {
            let message = format!("nothing in `{ident}` uses this generic parameter: remove it");
            errors.on(parameter, message);
        }
    }
}
