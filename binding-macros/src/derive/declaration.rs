//! The type that a derive stands on.

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Generics, Ident, Path, WherePredicate, parse_quote};

use super::keys::{self, Keys};
use super::{field, serde, variant};
use crate::errors::Errors;
use crate::model::{Body, Choice, Declaration, FACETS, Form, Namespaces, Options, Origin, Record};
use crate::names::{self, Pick};
use crate::options::Level;
use crate::{tokens, types};

/// Returns the path of the library too.
pub fn declaration(input: DeriveInput, origin: Origin, errors: &mut Errors) -> (Declaration, Path) {
    let input = without_self(input);
    let early_keys = Keys::peek(&input.attrs, Level::Declaration);
    let is_serde = early_keys.serde.is_some();
    let is_value =
        origin == Origin::DerivedValue || (is_serde && serde::is_text_value(&input, &early_keys));
    let origin = if is_value { Origin::DerivedValue } else { origin };
    let mut around = Options { write: is_value, ..Options::default() };
    if is_serde {
        around = serde::lenient(&input, around);
    }
    let (mut keys, mut options) = Keys::read(&input.attrs, &around, Level::Declaration, errors);
    if is_serde {
        serde::container(&input, is_value, &mut keys, &mut options, errors);
    }
    let resolve = |name| names::resolve(name, &Namespaces::default(), &options, errors);
    let mut declaration = Declaration {
        attributes: keys::kept_attributes(&input.attrs),
        visibility: input.vis.clone(),
        path: input.ident.clone().into(),
        ident: input.ident.clone(),
        origin,
        generics: with_bounds_in_brackets(input.generics.clone()),
        arguments: input.generics.params.iter().map(types::argument_for).collect(),
        needs: Vec::new(),
        version: options.version.as_ref().and_then(resolve),
        options,
        check: keys.check.clone(),
        body: Body::Record(Record::new(Form::Unnamed)),
        error: None,
        has_invalid_types: false,
    };
    let ident = &input.ident;
    let options = &declaration.options;
    match &input.data {
        Data::Struct(data) if is_value => {
            keys.allow(&["check", "crate"], "a text value", errors);
            let is_skipped = |field: &&syn::Field| {
                Keys::peek(&field.attrs, Level::Parameter).span("skip").is_some()
                    || serde::is_skipped(&field.attrs, options)
            };
            if data.fields.len() == 1 + data.fields.iter().filter(is_skipped).count() {
                let record = field::record(&data.fields, Form::Unnamed, true, options, errors);
                declaration.body = Body::Record(record);
            } else {
                errors.on(ident, "a text value is an enum, or a struct of one field: derive `xmlbind::Bind` for an element");
            }
        }
        Data::Struct(data) => {
            let form = form(&keys, options, errors);
            let mut record = field::record(&data.fields, form, false, options, errors);
            record.is_fallible = keys.check.is_some();
            serde::record(&mut record, &mut declaration.options);
            declaration.body = Body::Record(record);
        }
        Data::Enum(data) => declaration.body = variants(data, &keys, &declaration, errors),
        Data::Union(data) => errors.on(data.union_token, "a union cannot be bound: write an enum"),
    }
    if is_value {
        options_of_value(&mut declaration, errors);
    }
    if is_serde {
        serde::check_described(&declaration, errors);
    } else if errors.count() == 0 {
        serde::names::check(&input, &declaration, errors);
    }
    declaration.error = errors.since(0);
    (declaration, keys.library.unwrap_or_else(|| parse_quote!(::xmlbind)))
}

fn form(keys: &Keys, options: &Options, errors: &mut Errors) -> Form {
    if keys.span("group").is_some() {
        keys.allow(&["group", "check", "crate"], "a group", errors);
        return Form::Group;
    }
    let before = errors.count();
    keys.allow(&["name", "alias", "check", "crate"], "a struct", errors);
    keys.refuse_marks(errors);
    let form = match (&keys.name, keys.aliases.first()) {
        (None, None) => Form::Unnamed,
        (Some(_), None) if keys.is_wildcard() => Form::Wildcard,
        (None, Some(alias)) => {
            errors.on(alias, "an alias needs a first name: add `name = \"..\"`");
            Form::Unnamed
        }
        (Some(_), _) => {
            let resolve = |name| names::resolve(name, &options.namespaces, options, errors);
            Form::Named(keys.names(None).iter().filter_map(resolve).collect())
        }
    };
    errors.keep_first_since(before);
    form
}

fn variants(data: &syn::DataEnum, keys: &Keys, owner: &Declaration, errors: &mut Errors) -> Body {
    let Declaration { ident, options, .. } = owner;
    let is_value = owner.origin == Origin::DerivedValue;
    match keys.span("name") {
        _ if is_value => keys.allow(&["check", "crate"], "a text value", errors),
        Some(span) => errors.at(span, "an enum is named by its variants, or with `by` by the field that uses it: remove `name`, or wrap the enum in a struct"),
        None => keys.allow(&["by", "check", "crate"], "an enum", errors),
    }
    let before = errors.count();
    let resolve = |name| names::resolve(name, &options.attribute_namespaces(), options, errors);
    let by = keys.by.as_ref().and_then(resolve);
    let pick = if is_value { Pick::Text } else { Pick::of_choice(keys.by.is_some(), by.as_ref()) };
    if data.variants.is_empty() && errors.count() == before {
        errors
            .on(ident, format!("`{ident}` has no variants, so no document could fit it: add one"));
    }
    let read = data.variants.iter().filter(|it| !serde::is_skipped(&it.attrs, options));
    let variants = read.map(|it| variant::variant(it, pick, owner, errors)).collect();
    if is_value { Body::Enum(variants) } else { Body::Choice(Choice { by, variants }) }
}

/// Refuses the options that belong to the place where a value is used, and would do nothing here.
fn options_of_value(declaration: &mut Declaration, errors: &mut Errors) {
    let heeded: &[&str] = match declaration.body {
        Body::Enum(_) => {
            &["write", "rename_all", "qname", "prefix", "namespace", "display", "describe"]
        }
        _ => &["write", "trim", "display", "describe"],
    };
    let parameters = declaration.parameters().iter().map(|it| &it.options);
    let variants = declaration.variants().iter().map(|it| &it.options);
    let all = [&declaration.options].into_iter().chain(parameters).chain(variants);
    let idle = all
        .flat_map(|it| &it.keys)
        .find(|key| !heeded.iter().chain(&FACETS).any(|it| *key == it))
        .cloned();
    if let Some(key) = idle.filter(|_| errors.count() == 0) {
        // The shared checks would refuse some of them again.
        declaration.options.keys.clear();
        if let Body::Record(record) = &mut declaration.body {
            record.parameters.iter_mut().for_each(|it| it.is_broken = true);
        }
        errors.on(&key, format!("`{key}` does nothing on this text value: remove it, or put it on the field that uses the type"));
    }
}

/// Moves what a `where` clause says of a parameter itself to that parameter, as `bind!` has it.
fn with_bounds_in_brackets(mut generics: Generics) -> Generics {
    for predicate in generics.where_clause.take().into_iter().flat_map(|it| it.predicates) {
        if let WherePredicate::Type(bound @ syn::PredicateType { lifetimes: None, .. }) = &predicate
        {
            let name = types::path(&bound.bounded_ty).and_then(Path::get_ident);
            if let Some(parameter) = generics.type_params_mut().find(|it| Some(&it.ident) == name) {
                parameter.bounds.extend(bound.bounds.clone());
                continue;
            }
        }
        generics.make_where_clause().predicates.push(predicate);
    }
    generics
}

/// Spells `Self` out in an enum, as the fields of its variants are read by types of their own.
fn without_self(input: DeriveInput) -> DeriveInput {
    if !matches!(input.data, Data::Enum(_)) {
        return input;
    }
    let arguments = input.generics.split_for_impl().1;
    let arguments = arguments.as_turbofish().to_token_stream();
    let spelt_out = |word: &Ident| {
        let mut ident = input.ident.clone();
        ident.set_span(Span::call_site().located_at(word.span()));
        (word == "Self").then(|| quote!(#ident #arguments))
    };
    syn::parse2(tokens::replaced(&input, &spelt_out)).unwrap_or(input)
}
