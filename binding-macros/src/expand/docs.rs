//! The sentences with which the rustdoc of a generated type tells its XML.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Meta};

use crate::model::{Body, Choice, Declaration, Form, Kind, Name, Namespaces, Parameter, Variant};
use crate::types;

/// A doc comment that goes after `attributes`, as a paragraph of its own.
pub fn after(attributes: &[Attribute], text: &str) -> TokenStream {
    let is_doc =
        |it: &Attribute| matches!(&it.meta, Meta::NameValue(it) if it.path.is_ident("doc"));
    let gap = attributes.iter().any(is_doc).then(|| quote!(#[doc = ""]));
    quote!(#gap #[doc = #text])
}

pub fn of_type(declaration: &Declaration) -> String {
    match &declaration.body {
        Body::Record(record) => match &record.form {
            Form::Named(names) if !names.is_empty() => {
                format!("The element {}{}.", elements(names), namespace(&names[0]))
            }
            Form::Group => "A group of attributes and children.".to_owned(),
            Form::Wildcard => "An element of any name.".to_owned(),
            _ => "An element that is named where it is used.".to_owned(),
        },
        Body::Choice(Choice { by: Some(by), .. }) => {
            format!("One of several elements, told apart by the attribute {}.", code(&by.written()))
        }
        Body::Choice(_) => "One of several elements.".to_owned(),
        _ => "One of several text values.".to_owned(),
    }
}

pub fn of_variant(variant: &Variant, around: &Declaration, block: &[Declaration]) -> String {
    let names = &variant.naming.names;
    match &around.body {
        _ if variant.text.is_some() => "Text.".to_owned(),
        _ if variant.group.is_some() => "The children of a group.".to_owned(),
        Body::Choice(Choice { by: None, .. }) => {
            let ty = variant.ty.as_ref();
            let is_named = variant.naming.is_explicit || variant.converter.is_some();
            format!("{}.", children("The element", names, ty.filter(|_| !is_named), block))
        }
        Body::Enum(_) if variant.ty.is_some() => "Any other text that this type reads.".to_owned(),
        _ if names.iter().all(|name| name.local.is_empty()) => "An empty text.".to_owned(),
        _ => format!("{} in the document.", values(names)),
    }
}

pub fn of_parameter(parameter: &Parameter, block: &[Declaration]) -> String {
    let names = &parameter.naming.names;
    let mut text = match parameter.kind {
        Kind::Attribute => format!("The attribute {}", values(names)),
        Kind::Text => "The element's text".to_owned(),
        Kind::Name => "The element's name".to_owned(),
        Kind::Attributes => "The attributes that no other parameter takes".to_owned(),
        Kind::Context => "A value from the binder's context".to_owned(),
        Kind::Required | Kind::Optional | Kind::Multiple => {
            let what = if parameter.kind == Kind::Multiple { "The children" } else { "The child" };
            let is_named = parameter.naming.is_explicit || parameter.converter.is_some();
            children(what, names, Some(parameter.spelt_item()).filter(|_| !is_named), block)
        }
    };
    if !parameter.wrappers.is_empty() {
        let tags = parameter.wrappers.iter().map(|name| format!("<{}>", name.written()));
        text += &format!(", within {}", code(&tags.collect::<String>()));
    }
    match &parameter.default {
        Some(it) => format!("{text}. The default is {}.", code(&it.to_token_stream().to_string())),
        None => text + ".",
    }
}

/// Names the elements. A name that `ty` has of its own comes before `names`.
fn children(what: &str, names: &[Name], ty: Option<&syn::Type>, block: &[Declaration]) -> String {
    let plainly = format!("{what} {}", elements(names));
    let Some(ty) = ty.map(|ty| types::peeled(ty, &["Option", "Box", "Rc", "Arc", "Spanned"]))
    else {
        return plainly;
    };
    let name = types::parts(ty).map(|(name, _)| name).unwrap_or_default();
    let declared = block.iter().find(|it| types::plain_name(ty) == Some(&it.ident));
    match declared.map(|it| &it.body) {
        Some(Body::Record(record)) => match &record.form {
            Form::Named(own) => format!("{what} {}", elements(own)),
            Form::Wildcard => format!("{what} of any name"),
            Form::Group => format!("The attributes and children of the group `{name}`"),
            Form::Unnamed => plainly,
        },
        Some(Body::Choice(Choice { by: None, .. })) => format!("{what} that `{name}` lists"),
        Some(_) => plainly,
        None if types::is_scalar(&name) || name == "str" || name == "Cow" => plainly,
        None => format!("{plainly}, unless the type names its own elements"),
    }
}

fn namespace(name: &Name) -> String {
    match &name.namespaces {
        Namespaces::Any | Namespaces::NotXml => " in any namespace".to_owned(),
        Namespaces::Inherited => " in the namespace of its parent".to_owned(),
        none if *none == Namespaces::default() => String::new(),
        Namespaces::OneOf(uris) => {
            let one = |uri: &String| if uri.is_empty() { "none".to_owned() } else { code(uri) };
            format!(" in the namespace {}", either(uris.iter().map(one)))
        }
    }
}

fn elements(names: &[Name]) -> String {
    either(names.iter().map(|name| code(&format!("<{}>", name.written()))))
}

fn values(names: &[Name]) -> String {
    either(names.iter().map(|name| code(&name.written())))
}

fn either(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(" or ")
}

/// `text` as a code span on one line, whatever it holds.
fn code(text: &str) -> String {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ").replace(" :: ", "::");
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    let gap = if longest > 0 { " " } else { "" };
    format!("{fence}{gap}{text}{gap}{fence}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_docs_tell_the_xml() {
        let block = r#"xmlbind
            #![xml(rename_all = "camelCase", prefix(dc = "urn:dc"))]
            /// A host.
            #[xml(namespace = "urn:s")]
            <server | host => Server(
                /// Where it listens.
                attribute tcp_port: u16 = 80,
                attribute mode: Mode as "dc:mode" = Mode::Fast,
                optional motto: String = "a `b`",
                multiple all: Vec<Route> in "net/routes",
                required shape: Box<Shape>,
                required other: Foreign,
            )>
            <route => Route(text target: String)>
            choice Shape { Path(Route), Dot }
            enum Mode { Fast, Slow as "slow" | "lazy" }"#;
        let code = crate::translate(block.parse().unwrap()).to_string();
        for doc in [
            r#"" A host."] # [doc = ""] # [doc = "The element `<server>` or `<host>` in the namespace `urn:s`.""#,
            r#"" Where it listens."] # [doc = ""] # [doc = "The attribute `tcpPort`. The default is `80`.""#,
            "The attribute `dc:mode`. The default is `Mode::Fast`.",
            r#"The child `<motto>`. The default is `` \"a `b`\" ``."#,
            "The children `<route>`, within `<net><routes>`.",
            "The child that `Shape` lists.",
            "The child `<other>`, unless the type names its own elements.",
            "The element's text.",
            "The element `<dot>`.",
            "`slow` or `lazy` in the document.",
        ] {
            assert!(code.contains(doc), "{doc}");
        }
    }
}
