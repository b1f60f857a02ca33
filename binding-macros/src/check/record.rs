//! The parameters of one record or group, against each other.

use crate::errors::Errors;
use crate::model::{Kind, Namespaces, Parameter, Record};

pub fn check(record: &Record, errors: &mut Errors) {
    let mut earlier = Vec::new();
    for parameter in record.parameters.iter().filter(|parameter| !parameter.is_broken) {
        let kind = parameter.kind;
        let word = parameter.kind.word();
        let span = parameter.kind_span;
        match kind {
            Kind::Text | Kind::Name if record.is_group() => {
                errors.at(span, format!("a group has no element of its own, and so no {word}: move this to the record"));
            }
            Kind::Text | Kind::Name | Kind::Attributes if earlier.contains(&kind) => {
                errors.at(
                    span,
                    format!("an earlier parameter takes the {word} already: remove one of the two"),
                );
            }
            _ => earlier.push(kind),
        }
        options(parameter, errors);
    }
}

fn options(parameter: &Parameter, errors: &mut Errors) {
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
    let may_be_absent = matches!(parameter.kind, Kind::Attribute | Kind::Text | Kind::Optional);
    if let Some(span) = options.own("invalid").filter(|_| options.invalid_warns && !may_be_absent) {
        errors.at(span, "only an attribute, the text or an `optional` child can count as absent");
    }
    if let Some(span) = options.own("key") {
        let reason = match parameter.kind {
            Kind::Multiple if options.is_positional => None,
            Kind::Multiple => Some(
                "a list is no key: put `key` on a parameter of its items, or write `key = position`",
            ),
            _ if options.is_positional => {
                Some("only the items of a list have a position: write `key` alone")
            }
            Kind::Context | Kind::Attributes => {
                Some("a key is an attribute, a child, the text or the name")
            }
            _ if options.obsolete.is_some() => Some("an obsolete parameter cannot be a key"),
            _ => None,
        };
        reason.into_iter().for_each(|reason| errors.at(span, reason));
    }
    if let Some(span) = options.own("obsolete").filter(|_| !parameter.kind.takes("as")) {
        errors.at(span, "only an attribute or a child can be obsolete");
    }
}
