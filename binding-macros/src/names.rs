//! Reads an XML name as a front end finds it written.

use syn::LitStr;
use xml_rs::common::{is_name_char, is_name_start_char};

use crate::errors::{Errors, nearest};
use crate::model::{Name, Namespaces, Options, XSI};

const XML: &str = "http://www.w3.org/XML/1998/namespace";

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
    let (text, span) = (written.value(), written.span());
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
