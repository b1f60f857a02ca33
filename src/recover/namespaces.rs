//! Words for a name that is in the wrong namespace.

use crate::diagnostic::wording::{listed, tag, withheld};
use crate::model::{Name, Namespaces};

pub(super) fn expected(name: &Name) -> String {
    format!("expected {} in {}", tag(name.local), of(name))
}

fn namespace(uri: &str) -> String {
    if uri.is_empty() {
        "no namespace".to_owned()
    } else {
        format!("the namespace `{}`", uri.chars().take(200).collect::<String>())
    }
}

pub(super) fn of(name: &Name) -> String {
    match name.namespaces {
        Namespaces::OneOf(uris) => listed(uris.iter().map(|uri| namespace(uri)), "or"),
        Namespaces::Inherited => "the namespace of its parent".to_owned(),
        Namespaces::None | Namespaces::Any => namespace(""),
    }
}

/// The two namespaces side by side, and how to get from the one to the other.
pub(super) fn help(found: &str, meant: &Name, is_attribute: bool) -> Vec<String> {
    let prefix = if meant.prefix.is_empty() { "p" } else { meant.prefix };
    let fix = match (meant.uri().unwrap_or_default(), is_attribute) {
        _ if matches!(meant.namespaces, Namespaces::Inherited) => {
            "give it the prefix that its parent has, and no `xmlns` of its own".to_owned()
        }
        ("", true) => "remove the prefix".to_owned(),
        ("", false) => {
            "remove its prefix or the `xmlns` that applies to it, or write `xmlns=\"\"`".to_owned()
        }
        (uri, true) => {
            format!("write `{prefix}:{}`, and declare `xmlns:{prefix}=\"{uri}\"`", meant.local)
        }
        (uri, false) => format!("write `xmlns=\"{uri}\"` on it, or on an element around it"),
    };
    let mut help = vec![
        format!("it is in        {}", withheld(namespace(found))),
        format!("it should be in {}", of(meant)),
        fix,
    ];
    if matches!(meant.namespaces, Namespaces::None) {
        help.push(format!(
            "or else the program may have to declare {}",
            withheld(namespace(found))
        ));
    }
    help
}
