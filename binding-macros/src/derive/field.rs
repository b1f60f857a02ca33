//! The fields of a struct or a variant, as the parameters of a record.

use proc_macro2::Span;
use quote::format_ident;
use syn::spanned::Spanned;
use syn::{Field, Fields, Member};

use super::keys::{self, Keys};
use super::{habits, serde};
use crate::errors::Errors;
use crate::model::{Form, Kind, Naming, Options, Parameter, Record};
use crate::options::Level;
use crate::{names, types};

/// The keys of a field, each with the clause of `bind!` that it stands for.
const CLAUSES: [(&str, &str); 6] = [
    ("name", "as"),
    ("alias", "as"),
    ("wrapper", "in"),
    ("entry", "entry"),
    ("with", "with"),
    ("default", "="),
];

/// With `is_value`, each field that is not skipped is the text.
pub fn record(
    fields: &Fields,
    form: Form,
    is_value: bool,
    around: &Options,
    errors: &mut Errors,
) -> Record {
    let mut record = Record::new(form);
    for (index, field) in fields.iter().enumerate() {
        let before = errors.count();
        let (mut keys, mut options) = Keys::read(&field.attrs, around, Level::Parameter, errors);
        let position = syn::Index { span: field.ty.span(), ..index.into() };
        let member = field.ident.clone().map_or(Member::Unnamed(position), Member::Named);
        serde::field(field, &member, is_value, &mut keys, &mut options, errors);
        if let Some(default) = &keys.default {
            habits::quoted_function(default, &field.ty).inspect(|fix| errors.on(default, fix));
        }
        if let Some(span) = keys.span("skip") {
            keys.allow(&["skip", "default"], "a field that is skipped", errors);
            record
                .skipped
                .push((member, keys.default.unwrap_or_else(|| keys::default_of_type(span))));
        } else {
            if is_value {
                keys.allow(&["with"], "the field of a value", errors);
                keys.kind = Some((Kind::Text, field.ty.span()));
            }
            let parameter = parameter(field, member, keys, options, errors);
            record.parameters.push(Parameter { is_broken: errors.count() > before, ..parameter });
        }
        errors.keep_first_since(before);
    }
    record
}

fn parameter(
    field: &Field,
    member: Member,
    keys: Keys,
    options: Options,
    errors: &mut Errors,
) -> Parameter {
    let ident = match &member {
        Member::Named(ident) => ident.clone(),
        Member::Unnamed(it) => format_ident!("_{}", it.index, span = it.span),
    };
    let (kind, kind_span) =
        keys.kind.unwrap_or_else(|| (inferred(field, &keys, errors), ident.span()));
    let word = keys::of_kind(kind);
    let what = if keys.kind.is_some() { format!("`{word}`") } else { "a child".to_owned() };
    let allowed = CLAUSES.iter().filter(|(_, clause)| kind.takes(clause)).map(|(key, _)| *key);
    keys.allow(&allowed.chain([word]).collect::<Vec<_>>(), &what, errors);
    keys.refuse_marks(errors);
    if let (Some(span), Some(_)) = (keys.span("with"), &keys.entry) {
        errors
            .at(span, "`with` does not go with `entry`: put the converter on a field of the entry");
    }
    if keys.is_wildcard() {
        errors.on(&keys.name, "a field takes any name if its type does: remove this, and use `xmlbind::Element`, or a struct with `name = \"*\"`");
    }
    let written = keys.names(field.ident.as_ref().map(|ident| options.renamed(ident)));
    let (mut naming, wrappers) =
        names::of_parameter(kind, &ident, &written, keys.wrapper.as_ref(), &options, errors);
    if field.ident.is_none() && keys.name.is_none() {
        if kind == Kind::Attribute || !written.is_empty() {
            errors.at(kind_span, "a field of a tuple has no name: add `name = \"..\"`");
        }
        naming = Naming { names: Vec::new(), is_explicit: false };
    }
    Parameter {
        attributes: keys::kept_attributes(&field.attrs),
        kind,
        kind_span,
        may_be_optional: keys.kind.is_none() && kind == Kind::Required,
        min: keys.bounds.0,
        max: keys.bounds.1,
        ident,
        member,
        ty: field.ty.clone(),
        naming,
        wrappers,
        entry: keys.entry,
        converter: keys.converter,
        default: keys.default,
        options,
        is_broken: false,
    }
}

/// The kind of a field that has none written.
fn inferred(field: &Field, keys: &Keys, errors: &mut Errors) -> Kind {
    let inner = types::peeled(&field.ty, &["Option"]);
    let is_optional = keys.default.is_some() || !std::ptr::eq(inner, types::bare(&field.ty));
    let single = if is_optional { Kind::Optional } else { Kind::Required };
    if keys.entry.is_none() && !types::is_collection(inner) {
        return single;
    }
    if let Some(span) = keys.span("with").filter(|_| keys.entry.is_none()) {
        ask_for_kind(span, single, errors);
    }
    Kind::Multiple
}

fn ask_for_kind(span: Span, single: Kind, errors: &mut Errors) {
    let fix = format!(
        "add `{}` if it reads the whole from one child, or `multiple` if it reads each item from a child",
        single.word()
    );
    errors.at(span, format!("a collection with a converter needs its kind: {fix}"));
}
