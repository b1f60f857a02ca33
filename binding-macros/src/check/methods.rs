//! The options that add methods and traits to a type: `builder` and `display`.

use syn::ext::IdentExt;

use crate::errors::Errors;
use crate::model::{Body, Declaration};

pub fn check(declaration: &Declaration, errors: &mut Errors) {
    let options = &declaration.options;
    let is_record = matches!(declaration.body, Body::Record(_));
    let is_defined_record = is_record && !declaration.is_own() && !declaration.is_newtype();
    if let Some(span) = options.own("builder").filter(|_| !is_defined_record) {
        errors.at(span, "`builder` is for a record or a group that `bind!` defines: remove it");
    }
    if let Some(span) = options.own("display").filter(|_| !declaration.is_text_value()) {
        errors.at(span, "`display` is for an `enum` of text values: to show an element, call `xmlbind::to_string`");
    }
    if options.builder && is_defined_record {
        clashes(declaration, errors);
    }
}

/// Refuses a getter that has the name of a method which `builder` adds.
fn clashes(declaration: &Declaration, errors: &mut Errors) {
    let idents = || declaration.parameters().iter().map(|it| &it.ident);
    for ident in idents() {
        let name = ident.unraw().to_string();
        let changed = name.strip_prefix("with_");
        if name == "builder" || changed.is_some_and(|it| idents().any(|other| other.unraw() == it))
        {
            let fix = "rename the parameter, and keep its XML name with `as`";
            errors.on(ident, format!("the option `builder` adds a method `{name}` too: {fix}"));
        }
    }
}
