//! Reads the paths of identity constraints.

use crate::chars;
use crate::convert::{Converter, Text};
use crate::description::{LocationPath, NameTest, XPath};
use crate::diagnostic::Invalid;

/// The converter for the attribute `xpath`.
pub struct Paths;

impl Converter<XPath> for Paths {
    fn parse(text: Text<'_>) -> Result<XPath, Invalid> {
        let paths = text.as_str().split('|').map(|path| location_path(text.part(path)));
        Ok(XPath { text: text.to_string(), paths: paths.collect::<Result<_, _>>()? })
    }
}

fn location_path(text: Text<'_>) -> Result<LocationPath, Invalid> {
    let mut path = LocationPath::default();
    let mut rest = text.as_str();
    if let Some((before, after)) = rest.split_once("//")
        && chars::trim(before) == "."
    {
        path.is_at_any_depth = true;
        rest = after;
    }
    for step in rest.split('/').map(chars::trim) {
        let (axis, test) = match step.strip_prefix('@') {
            Some(test) => ("attribute", test),
            None => step.split_once("::").unwrap_or(("child", step)),
        };
        let test = || name_test(text.part(chars::trim(test)));
        match chars::trim(axis) {
            _ if path.attribute.is_some() => return Err(malformed()),
            _ if step == "." => {}
            "child" => path.steps.push(test()?),
            "attribute" => path.attribute = Some(test()?),
            _ => return Err(malformed()),
        }
    }
    Ok(path)
}

/// A name without a prefix has no namespace, whatever the default one is.
fn name_test(text: Text<'_>) -> Result<NameTest, Invalid> {
    let (prefix, local) = chars::split_prefix(text.as_str());
    let namespace = match prefix {
        _ if text.as_str() == "*" => None,
        _ if local != "*" && !chars::is_local_name(local) => return Err(malformed()),
        "" => Some(""),
        _ => {
            let undeclared = || Invalid::new(format_args!("the prefix `{prefix}` is not declared"));
            Some(text.resolve_prefix(prefix).ok_or_else(undeclared)?)
        }
    };
    let local = (local != "*").then(|| local.to_owned());
    Ok(NameTest { namespace: namespace.map(str::to_owned), local })
}

fn malformed() -> Invalid {
    Invalid::new("expected a path such as `item`, `.//group/item`, `@id` or `a|b`")
}
