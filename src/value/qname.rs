//! Qualified names as values.

use std::fmt;
use std::sync::Arc;

use super::compare::compare_by;
use super::text::{Output, Text};
use super::traits::{ToText, Value};
use crate::chars::{self, XML};
use crate::description::{Builtin, SimpleType};
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::{quoted_value, shortened};

/// A name as a value, such as `soap:Server`, with its prefix resolved where it stands.
///
/// A name without a prefix is in the default namespace. Two names are equal if their namespaces and
/// local names are. Writing declares a prefix: the one that was read, if that is free. `Display`
/// gives `{uri}local`, which [`Value::parse`] takes back.
///
/// ```
/// use xmlbind::{QName, bind};
///
/// bind! { #[xml(write)] <part => Part(attribute kind: QName)> }
///
/// let part: Part = xmlbind::from_str(r#"<part xmlns:t="urn:types" kind="t:Bolt"/>"#)?;
/// assert_eq!(part.kind(), &QName::new("urn:types", "Bolt"));
/// assert_eq!(xmlbind::to_string(&part)?, r#"<part xmlns:t="urn:types" kind="t:Bolt"/>"#);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Clone)]
pub struct QName {
    /// Shared by the names of one declaration.
    namespace: Option<Arc<str>>,
    local: Box<str>,
    prefix: Box<str>,
}

impl QName {
    /// The name `local` in `namespace`, which is empty for none. Writing fails unless `local` is an XML
    /// name without a colon.
    #[must_use]
    pub fn new(namespace: &str, local: &str) -> Self {
        Self::of_parts(namespace, local, "")
    }

    fn of_parts(namespace: &str, local: &str, prefix: &str) -> Self {
        let namespace = (!namespace.is_empty()).then(|| namespace.into());
        Self { namespace, local: local.into(), prefix: prefix.into() }
    }

    /// The same name, to be written with `prefix` if its namespace has none yet and that one is free.
    #[must_use]
    pub fn with_prefix(self, prefix: &str) -> Self {
        Self { prefix: prefix.into(), ..self }
    }

    /// The namespace's URI.
    #[must_use]
    pub fn namespace(&self) -> Option<&str> {
        self.namespace.as_deref()
    }

    /// The local name.
    #[must_use]
    pub fn local(&self) -> &str {
        &self.local
    }

    /// The prefix that it was read with or given.
    #[must_use]
    pub fn prefix(&self) -> Option<&str> {
        Some(&*self.prefix).filter(|prefix| !prefix.is_empty())
    }

    fn uri(&self) -> &str {
        self.namespace().unwrap_or_default()
    }

    fn identity(&self) -> (&str, &str) {
        (self.uri(), self.local())
    }
}

/// The prefix and the local name of `text`.
fn split(text: &str) -> Result<(&str, &str), Invalid> {
    match text.split_once(':') {
        Some((prefix, local)) if chars::is_local_name(prefix) && chars::is_local_name(local) => {
            Ok((prefix, local))
        }
        None if chars::is_local_name(text) => Ok(("", text)),
        _ => Err(Invalid::new("expected a name such as `name` or `prefix:name`")
            .with_label("not a qualified name")),
    }
}

#[cold]
fn undeclared(prefix: &str) -> Invalid {
    let short = shortened(prefix);
    Invalid::new(format_args!("the prefix {} is not declared", quoted_value(prefix)))
        .with_label(format!("no `xmlns:{short}` applies here"))
        .with_help(format_args!("add `xmlns:{short}=\"..\"` to this element or to one around it"))
}

impl Value for QName {
    /// With no document around it, a name is spelt `{uri}local` or `local`.
    fn parse(text: &str) -> Result<Self, Invalid> {
        let (uri, name) = chars::split_namespace(text);
        match (uri, split(name)?) {
            ("", ("xml", local)) => Ok(Self::of_parts(XML, local, "xml")),
            ("", (prefix, _)) if !prefix.is_empty() => {
                Err(Invalid::new("a prefix has no meaning outside a document")
                    .with_help("write `{uri}local`, or read the name with `Text::value`"))
            }
            (_, (prefix, local)) => Ok(Self::of_parts(uri, local, prefix)),
        }
    }

    fn parse_in_place(text: Text<'_>) -> Result<Self, Invalid> {
        let (prefix, local) = split(text.as_str())?;
        let namespace = text.around.resolve_prefix(prefix).cloned();
        if namespace.is_none() && !prefix.is_empty() {
            return Err(undeclared(prefix));
        }
        Ok(Self { namespace, local: local.into(), prefix: prefix.into() })
    }

    fn schema_type() -> SimpleType {
        SimpleType::new(Builtin::QName)
    }
}

impl ToText for QName {
    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        if !chars::is_local_name(self.local()) {
            let local = quoted_value(self.local());
            return Err(
                Invalid::new(format_args!("{local} is not an XML name without a colon")).vetted()
            );
        }
        out.push_name(self.uri(), self.prefix().unwrap_or_default(), self.local())
    }
}

compare_by!(QName, |it| it.identity());

impl fmt::Display for QName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&chars::join_namespace(self.uri(), self.local()))
    }
}

impl fmt::Debug for QName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("QName").field(&self.to_string()).finish()
    }
}
