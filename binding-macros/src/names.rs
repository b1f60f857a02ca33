//! XML names in declarations.

use heck::{
    ToKebabCase, ToLowerCamelCase, ToShoutyKebabCase, ToShoutySnakeCase, ToSnakeCase,
    ToUpperCamelCase,
};
use proc_macro2::Span;
use syn::LitStr;
use xml_rs::common::{is_name_char, is_name_start_char};

use crate::errors::nearest;
use crate::options::Options;

pub const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
const XML: &str = "http://www.w3.org/XML/1998/namespace";

pub type Casing = fn(&str) -> String;

pub const CASINGS: [(&str, Casing); 8] = [
    ("lowercase", str::to_lowercase),
    ("UPPERCASE", str::to_uppercase),
    ("PascalCase", str::to_upper_camel_case),
    ("camelCase", str::to_lower_camel_case),
    ("snake_case", str::to_snake_case),
    ("SCREAMING_SNAKE_CASE", str::to_shouty_snake_case),
    ("kebab-case", str::to_kebab_case),
    ("SCREAMING-KEBAB-CASE", str::to_shouty_kebab_case),
];

#[derive(Clone, PartialEq, Eq)]
pub enum Namespaces {
    Any,
    /// That of the parent element.
    Inherited,
    /// The empty URI stands for no namespace.
    OneOf(Vec<String>),
}

impl Default for Namespaces {
    fn default() -> Self {
        Self::OneOf(vec![String::new()])
    }
}

#[derive(Clone)]
pub struct Name {
    pub prefix: String,
    pub local: String,
    pub namespaces: Namespaces,
    pub span: Span,
}

pub fn is_local_name(text: &str) -> bool {
    text.starts_with(is_name_start_char) && text.chars().all(|c| c != ':' && is_name_char(c))
}

impl Name {
    /// A value rather than a name, which may be any text.
    pub fn value(written: &LitStr) -> Self {
        Self {
            prefix: String::new(),
            local: written.value(),
            namespaces: Namespaces::Any,
            span: written.span(),
        }
    }

    /// `plain` is the namespace of a name without a prefix.
    pub fn resolve(written: &LitStr, plain: &Namespaces, options: &Options) -> syn::Result<Self> {
        let (text, span) = (written.value(), written.span());
        let (prefix, local) = text.split_once(':').unwrap_or(("", &text));
        if let Some((uri, local)) = text.strip_prefix('{').and_then(|rest| rest.rsplit_once('}')) {
            let message = format!(
                "a declaration names a namespace by a prefix: write `\"p:{local}\"`, and declare `#[xml(prefix(p = \"{uri}\"))]`"
            );
            return Err(syn::Error::new(span, message));
        }
        if text.contains('/') {
            let message = format!(
                "`{text}` is a path, not a name: give the elements around a child with `in \"a/b\"`"
            );
            return Err(syn::Error::new(span, message));
        }
        if !is_local_name(local) || (text.contains(':') && !is_local_name(prefix)) {
            let message = format!(
                "`{text}` is not an XML name: a name begins with a letter or `_`, and holds only those, digits, `-` and `.`"
            );
            return Err(syn::Error::new(span, message));
        }
        if text == "xmlns" || prefix == "xmlns" {
            let message = "`xmlns` declares a namespace, and cannot be bound: use `#[xml(namespace = \"..\")]` to require one";
            return Err(syn::Error::new(span, message));
        }
        let declared = options.prefixes_in_force();
        let known: Vec<(&str, &str)> = declared.chain([("xml", XML), ("xsi", XSI)]).collect();
        let namespaces = match known.iter().find(|(known, _)| *known == prefix) {
            _ if prefix.is_empty() => plain.clone(),
            Some((_, uri)) => Namespaces::OneOf(vec![(*uri).to_owned()]),
            None if options.is_incomplete => Namespaces::OneOf(vec![prefix.to_owned()]),
            None => {
                let near =
                    nearest(prefix, &known.iter().map(|(prefix, _)| *prefix).collect::<Vec<_>>());
                let slip =
                    near.map(|near| format!(", or did you mean `{near}`?")).unwrap_or_default();
                let message = format!(
                    "unknown prefix `{prefix}`: declare it with `#[xml(prefix({prefix} = \"uri\"))]`{slip}"
                );
                return Err(syn::Error::new(span, message));
            }
        };
        Ok(Self { prefix: prefix.to_owned(), local: local.to_owned(), namespaces, span })
    }

    /// Whether a name in a document could be both.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.local == other.local
            && match (&self.namespaces, &other.namespaces) {
                (Namespaces::OneOf(ours), Namespaces::OneOf(theirs)) => {
                    ours.iter().any(|uri| theirs.contains(uri))
                }
                _ => true,
            }
    }

    pub fn is_xsi_type(&self) -> bool {
        self.local == "type" && self.namespaces == Namespaces::OneOf(vec![XSI.to_owned()])
    }
}
