//! The parameters of one record or group, against each other.

use syn::ext::IdentExt;

use crate::errors::Errors;
use crate::model::{Kind, Parameter, Record};
use crate::names::Namespaces;

pub fn check(record: &mut Record, errors: &mut Errors) {
    // The functions that a record has beside its getters.
    let mut taken = if record.constructor.is_none() {
        vec!["new".to_owned(), "into_parts".to_owned()]
    } else {
        Vec::new()
    };
    let functions = taken.len();
    record.parameters.retain(|parameter| {
        let name = parameter.ident.unraw().to_string();
        let clash = taken.iter().position(|known| *known == name);
        if let Some(index) = clash {
            let other = if index < functions { "a function of the record" } else { "another parameter" };
            let message = format!("{other} is called `{name}` already: rename this one, and keep its XML name with `as \"{name}\"`");
            errors.on(&parameter.ident, message);
        }
        taken.push(name);
        clash.is_none()
    });
    let sound: Vec<&Parameter> =
        record.parameters.iter().filter(|parameter| !parameter.is_broken).collect();
    for (index, parameter) in sound.iter().enumerate() {
        let earlier = &sound[..index];
        let (kind, word) = (parameter.kind, parameter.kind.word());
        match kind {
            Kind::Text | Kind::Name if record.is_group() => {
                errors.at(parameter.kind_span, format!("a group has no element of its own, and so no {word}: move this to the record"));
            }
            Kind::Text | Kind::Name | Kind::Attributes
                if earlier.iter().any(|it| it.kind == kind) =>
            {
                errors.at(
                    parameter.kind_span,
                    format!("an earlier parameter takes the {word} already: remove one of the two"),
                );
            }
            Kind::Attribute => attribute(parameter, earlier, errors),
            _ => {}
        }
        alone(parameter, errors);
    }
}

fn attribute(parameter: &Parameter, earlier: &[&Parameter], errors: &mut Errors) {
    for name in &parameter.naming.names {
        let mut attributes = earlier.iter().filter(|other| other.kind == Kind::Attribute);
        if let Some(other) =
            attributes.find(|other| other.naming.names.iter().any(|it| it.overlaps(name)))
        {
            let message = format!(
                "the parameter `{}` takes the attribute `{}` already: remove one of the two, or rename it with `as`",
                other.ident, name.local
            );
            errors.at(name.span, message);
        }
    }
}

fn alone(parameter: &Parameter, errors: &mut Errors) {
    let options = &parameter.options;
    for key in ["order", "unknown_elements", "unknown_text"] {
        if let Some(span) = options.own(key).filter(|_| parameter.wrappers.is_empty()) {
            errors.at(span, format!("on a parameter, `{key}` is for its wrapper, and this has none: put it on the declaration"));
        }
    }
    let inherits = options.namespaces == Namespaces::Inherited && parameter.kind == Kind::Attribute;
    if let Some(span) = options.own("namespace").filter(|_| inherits) {
        errors.at(span, "only an element can inherit a namespace: name the URI, or use a prefix");
    }
    if let Some(span) = options
        .own("obsolete")
        .filter(|_| !parameter.kind.is_child() && parameter.kind != Kind::Attribute)
    {
        errors.at(span, "only an attribute or a child can be obsolete");
    }
}
