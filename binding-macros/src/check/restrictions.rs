//! Whether the facets, `if_empty` and `wildcard` stand where they have an effect.

use syn::Type;

use crate::errors::Errors;
use crate::model::{Body, Choice, Declaration, FACETS, Kind, Options};

pub fn check(declaration: &Declaration, errors: &mut Errors) {
    let options = &declaration.options;
    let is_enum = matches!(declaration.body, Body::Enum(_)) && !options.qname;
    let mut keys = options.keys.iter().filter(|key| !is_enum || *key != "white_space");
    if let Some(key) = keys.find(|key| FACETS.iter().any(|it| key == it)) {
        if !declaration.is_newtype() {
            errors.on(
                key,
                format!("`{key}` restricts a value: put it on {}", errors.wording.newtype),
            );
        } else if !declaration.generics.params.is_empty() {
            errors.on(key, format!("`{key}` needs a type that is not generic"));
        }
    }
    for parameter in declaration.parameters().iter().filter(|it| !it.is_broken) {
        let kind = parameter.kind;
        if let Some(span) = parameter.options.own("merge").filter(|_| kind != Kind::Multiple) {
            errors.at(span, "`merge` is for a list, as any other value is replaced: remove it");
        }
        let is_child = parameter.kind.is_child() && parameter.entry.is_none();
        let has_text = is_child || kind == Kind::Text || kind == Kind::Attribute;
        let is_open = (is_child && !parameter.naming.is_explicit) || kind == Kind::Attributes;
        member(&parameter.options, parameter.converter.as_ref(), has_text, is_open, errors);
    }
    let is_by_name = matches!(declaration.body, Body::Choice(Choice { by: None, .. }));
    for variant in declaration.variants() {
        let holds_element =
            variant.ty.is_some() && variant.text.is_none() && variant.group.is_none();
        let has_text = holds_element
            && variant.fields.is_none()
            && matches!(declaration.body, Body::Choice(_));
        let is_open = holds_element && is_by_name && !variant.naming.is_explicit;
        member(&variant.options, variant.converter.as_ref(), has_text, is_open, errors);
        match variant.group {
            Some(span) if !is_by_name => errors.at(
                span,
                "only a choice by element name can have a group as a variant: remove `group`",
            ),
            Some(span) if variant.ty.is_none() || variant.fields.is_some() => {
                errors.at(
                    span,
                    format!(
                        "a `group` variant holds the type of its group: `{0}({0})`",
                        variant.ident
                    ),
                );
            }
            Some(span) if options.version.is_some() => {
                errors.at(span, "a group has no element to bear the version: put that on the record around this choice");
            }
            _ => {}
        }
    }
}

fn member(
    options: &Options,
    converter: Option<&Type>,
    has_text: bool,
    is_open: bool,
    errors: &mut Errors,
) {
    match options.own("if_empty") {
        Some(span) if !has_text => errors.at(
            span,
            "`if_empty` is for an attribute, a text, or a child that is a value: remove it",
        ),
        Some(span) if converter.is_some() => {
            errors.at(
                span,
                format!(
                    "`if_empty` does not go with a converter: move that to {}",
                    errors.wording.newtype
                ),
            );
        }
        _ => {}
    }
    if let Some(span) = options.own("wildcard").filter(|_| !is_open) {
        errors
            .at(span, "`wildcard` is for `attributes`, or for a child that has no name: remove it");
    }
}
