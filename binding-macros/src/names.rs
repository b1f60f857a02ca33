//! Resolves the XML names that a front end finds written.

use syn::{Ident, LitStr};
use xml_rs::common::{is_name_char, is_name_start_char};

use crate::errors::{Errors, nearest};
use crate::model::{Kind, Name, Namespaces, Naming, Options, XSI};

const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// What picks a variant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pick {
    ElementName,
    AttributeValue,
    /// The value of `xsi:type`.
    QualifiedValue,
    Text,
}

impl Pick {
    /// `by` is missing, though the choice `has_by`, if that has an error.
    pub fn of_choice(has_by: bool, by: Option<&Name>) -> Self {
        match by {
            Some(by) if by.is_xsi_type() => Self::QualifiedValue,
            _ if has_by => Self::AttributeValue,
            _ => Self::ElementName,
        }
    }
}

pub fn is_local_name(text: &str) -> bool {
    text.starts_with(is_name_start_char) && text.chars().all(|c| c != ':' && is_name_char(c))
}

/// `plain` is the namespace of a name without a prefix.
pub fn resolve(
    written: &LitStr,
    plain: &Namespaces,
    options: &Options,
    errors: &mut Errors,
) -> Option<Name> {
    let text = written.value();
    let span = written.span();
    let (prefix, local) = text.split_once(':').unwrap_or(("", &text));
    let name = |namespaces| Name { prefix: prefix.into(), local: local.into(), namespaces, span };
    let known = || options.prefixes_in_force().chain([("xml", XML), ("xsi", XSI)]);
    let expanded = text.strip_prefix('{').and_then(|rest| rest.rsplit_once('}'));
    let message = if let Some((uri, local)) = expanded {
        format!(
            "a declaration names a namespace by a prefix: write `\"p:{local}\"`, and declare `#[xml(prefix(p = \"{uri}\"))]`"
        )
    } else if text.contains('/') {
        let wrapper = errors.wording.wrapper;
        format!("`{text}` is a path, not a name: give the elements around a child with `{wrapper}`")
    } else if !is_local_name(local) || (text.contains(':') && !is_local_name(prefix)) {
        format!(
            "`{text}` is not an XML name: a name begins with a letter or `_`, and holds only those, digits, `-` and `.`"
        )
    } else if text == "xmlns" || prefix == "xmlns" {
        "`xmlns` declares a namespace, and cannot be bound: use `#[xml(namespace = \"..\")]` to require one".to_owned()
    } else if prefix.is_empty() {
        return Some(name(plain.clone()));
    } else if let Some((_, uri)) = known().find(|(known, _)| *known == prefix) {
        return Some(name(Namespaces::OneOf(vec![uri.to_owned()])));
    } else if options.is_incomplete {
        return Some(name(Namespaces::OneOf(vec![prefix.to_owned()])));
    } else {
        let near = nearest(prefix, known().map(|(prefix, _)| prefix));
        let hint = near.map(|near| format!(", or did you mean `{near}`?")).unwrap_or_default();
        format!(
            "unknown prefix `{prefix}`: declare it with `#[xml(prefix({prefix} = \"uri\"))]`{hint}"
        )
    };
    errors.at(span, message);
    None
}

/// The names of a parameter, and of the wrappers along its `path`.
pub fn of_parameter(
    kind: Kind,
    ident: &Ident,
    written: &[LitStr],
    path: Option<&LitStr>,
    options: &Options,
    errors: &mut Errors,
) -> (Naming, Vec<Name>) {
    // An attribute is in no namespace, unless its own options or its prefix say otherwise.
    let is_in_namespace = kind.is_child() || options.own("namespace").is_some();
    let plain =
        if is_in_namespace { options.namespaces.clone() } else { options.attribute_namespaces() };
    let mut one = |name: &LitStr| match kind {
        Kind::Text | Kind::Name | Kind::Attributes | Kind::Context => Some(Name::value(name)),
        _ => resolve(name, &plain, options, errors),
    };
    let naming = naming(ident, written, options, &mut one);
    let Some(path) = path else { return (naming, Vec::new()) };
    (naming, path.value().split('/').filter_map(|it| one(&LitStr::new(it, path.span()))).collect())
}

pub fn of_variant(
    pick: Pick,
    ident: &Ident,
    written: &[LitStr],
    options: &Options,
    errors: &mut Errors,
) -> Naming {
    naming(ident, written, options, |name| {
        let is_name = match pick {
            Pick::ElementName => true,
            Pick::AttributeValue => false,
            Pick::QualifiedValue => !name.value().is_empty(),
            Pick::Text => options.qname,
        };
        if is_name {
            return resolve(name, &options.namespaces, options, errors);
        } else if name.value().trim() != name.value() {
            errors.on(name, "text is trimmed before it is compared, so this never matches: remove the white space");
        }
        Some(Name::value(name))
    })
}

/// The names that are `written`, or else that of `ident`.
fn naming(
    ident: &Ident,
    written: &[LitStr],
    options: &Options,
    mut one: impl FnMut(&LitStr) -> Option<Name>,
) -> Naming {
    let names = match written {
        [] => one(&options.renamed(ident)).into_iter().collect(),
        _ => written.iter().filter_map(one).collect(),
    };
    Naming { names, is_explicit: !written.is_empty() }
}
