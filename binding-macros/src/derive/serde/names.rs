//! Finds the names that `#[serde(..)]` gives, where a derive would silently take others.
//!
//! A type that moves here from quick-xml keeps its `rename` keys. An optional field would then never
//! be found under its Rust name, and every load would give `None`.

use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Fields, Ident, LitStr};

use super::attributes::{Direction, SerdeKeys};
use crate::derive::habits;
use crate::errors::Errors;
use crate::model::{Casing, Declaration, Options};

/// Checks each field and variant of `input`, of which `declaration` has been made.
pub fn check(input: &DeriveInput, declaration: &Declaration, errors: &mut Errors) {
    let keys = SerdeKeys::of(&input.attrs);
    match &input.data {
        Data::Struct(data) if !declaration.is_text_value() => {
            check_fields(
                &data.fields,
                keys.field_casing("rename_all"),
                &declaration.options,
                errors,
            );
        }
        Data::Enum(data) => {
            let around = keys.variant_casing();
            let for_all_fields = keys.field_casing("rename_all_fields");
            for (variant, ours) in data.variants.iter().zip(declaration.variants()) {
                // What takes every other text has no name.
                if !declaration.is_text_value() || ours.ty.is_none() {
                    check_name(&variant.ident, &variant.attrs, around, &ours.options, errors);
                }
                let for_fields =
                    SerdeKeys::of(&variant.attrs).field_casing("rename_all").or(for_all_fields);
                check_fields(&variant.fields, for_fields, &ours.options, errors);
            }
        }
        _ => {}
    }
}

fn check_fields(fields: &Fields, casing: Option<Casing>, options: &Options, errors: &mut Errors) {
    for field in fields {
        if let Some(ident) = &field.ident {
            check_name(ident, &field.attrs, casing, options, errors);
        }
    }
}

/// Reports the field or variant `ident` if serde reads it under another name than xmlbind does, and
/// no `#[xml]` on it shows that this is meant. `casing` is serde's, from around it.
fn check_name(
    ident: &Ident,
    attributes: &[Attribute],
    casing: Option<Casing>,
    options: &Options,
    errors: &mut Errors,
) {
    if attributes.iter().any(|attribute| attribute.path().is_ident("xml")) {
        return;
    }
    let ours = options.renamed(ident).value();
    let rust_name = ident.unraw().to_string();
    let cased = casing.map(|casing| LitStr::new(&casing(&rust_name), ident.span()));
    let keys = SerdeKeys::of(attributes);
    let mut theirs = keys.values("rename", Direction::Reading);
    if theirs.is_empty() {
        theirs.extend(cased);
    }
    let aliases = keys.values("alias", Direction::Reading);
    let message = |theirs: &LitStr, fix: String| {
        let whole = "Or put `#[xml(serde)]` on the type, to read all its keys as quick-xml does";
        format!("serde reads this as `{}`, but xmlbind as `{ours}`. {fix}. {whole}", theirs.value())
    };
    let keep = format!("or `#[xml(name = \"{ours}\")]` if the XML differs from serde's format");
    if let Some(name) = theirs.iter().find(|name| name.value() != ours) {
        let fix = habits::marked_name(name)
            .unwrap_or_else(|| format!("Write `#[xml(name = \"{}\")]`, {keep}", name.value()));
        errors.on(name, message(name, fix));
    } else if let Some(alias) = aliases.iter().find(|alias| alias.value() != ours) {
        let fix = format!("Write `#[xml(alias = \"{}\")]`, {keep}", alias.value());
        errors.on(alias, message(alias, fix));
    }
}
