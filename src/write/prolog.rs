//! What goes before the root and on it, for the receiver rather than from the value. It is added to the
//! finished text, so writing costs nothing for it.

use super::error::{Outcome, WriteError, ensure};
use super::escape;
use super::prefixes::new_prefix;
use crate::chars::{self, XSI};
use crate::parse::lossless::{StartTag, declared_prefix};

/// A document type declaration for a [`Writer`](crate::Writer). It gets the name of the root.
///
/// ```
/// use xmlbind::{Doctype, Element, Writer};
///
/// let writer = Writer::builder().doctype(Doctype::system("fonts.dtd")).build();
/// assert_eq!(writer.to_string(&Element::new("fonts"))?, "<!DOCTYPE fonts SYSTEM \"fonts.dtd\">\n<fonts/>");
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Doctype {
    public_id: Option<String>,
    system_id: Option<String>,
}

impl Doctype {
    /// `<!DOCTYPE root>`.
    #[must_use]
    pub fn name_only() -> Self {
        Self { public_id: None, system_id: None }
    }

    /// `<!DOCTYPE root SYSTEM "system_id">`.
    #[must_use]
    pub fn system(system_id: impl Into<String>) -> Self {
        Self { public_id: None, system_id: Some(system_id.into()) }
    }

    /// `<!DOCTYPE root PUBLIC "public_id" "system_id">`.
    #[must_use]
    pub fn public(public_id: impl Into<String>, system_id: impl Into<String>) -> Self {
        Self { public_id: Some(public_id.into()), system_id: Some(system_id.into()) }
    }

    fn markup(&self, root: &str) -> Outcome<String> {
        let Some(system_id) = &self.system_id else { return Ok(format!("<!DOCTYPE {root}>")) };
        let quote = if system_id.contains('"') { '\'' } else { '"' };
        ensure(!system_id.contains([quote, '#', '\r']), WriteError::SystemId(system_id))?;
        let literal = format!("{quote}{}{quote}", escape::allowed(system_id)?);
        let Some(public_id) = &self.public_id else {
            return Ok(format!("<!DOCTYPE {root} SYSTEM {literal}>"));
        };
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || " -'()+,./:=?;!*#@$_%".contains(c);
        ensure(public_id.chars().all(is_allowed), WriteError::PublicId(public_id))?;
        Ok(format!("<!DOCTYPE {root} PUBLIC \"{public_id}\" {literal}>"))
    }
}

pub(super) struct Prolog<'a> {
    pub(super) has_declaration: bool,
    pub(super) encoding: Option<&'a str>,
    pub(super) standalone: Option<bool>,
    /// Each target with its text.
    pub(super) instructions: &'a [(String, String)],
    pub(super) doctype: Option<&'a Doctype>,
    /// Each namespace with the location of its schema.
    pub(super) schema_locations: &'a [(String, String)],
}

impl Prolog<'_> {
    /// Adds it all to `text`, which begins with the start tag of the root.
    pub(super) fn add_to(&self, text: &mut String) -> Outcome {
        let mut lines = String::new();
        if self.has_declaration || self.encoding.is_some() || self.standalone.is_some() {
            let standalone = match self.standalone {
                Some(true) => " standalone=\"yes\"",
                Some(false) => " standalone=\"no\"",
                None => "",
            };
            let encoding = self.encoding.unwrap_or("UTF-8");
            lines.extend(["<?xml version=\"1.0\" encoding=\"", encoding, "\"", standalone, "?>\n"]);
        }
        for (target, data) in self.instructions {
            let markup = escape::instruction(target, data).map_err(WriteError::Instruction)?;
            lines.extend([escape::allowed(&markup)?, "\n"]);
        }
        if let Some(doctype) = self.doctype {
            lines.extend([&doctype.markup(&text[StartTag::at(text, 0).name])?, "\n"]);
        }
        if !self.schema_locations.is_empty() {
            self.add_schema_locations(text)?;
        }
        if !lines.is_empty() {
            text.insert_str(0, &lines);
        }
        Ok(())
    }

    fn add_schema_locations(&self, text: &mut String) -> Outcome {
        let root = StartTag::at(text, 0);
        let present =
            || root.attributes.iter().map(|it| (&text[it.name.clone()], &text[it.value.clone()]));
        let declared = || present().filter_map(|(name, uri)| Some((declared_prefix(name)?, uri)));
        let known: Vec<&str> =
            declared().filter(|it| it.1 == XSI && !it.0.is_empty()).map(|it| it.0).collect();
        let is_free = |prefix: &str| declared().all(|it| it.0 != prefix);
        let prefix =
            known.first().map_or_else(|| new_prefix(XSI, "", 1, is_free), |it| (*it).to_owned());
        let mut added = String::new();
        if known.is_empty() {
            added.extend([" xmlns:", &prefix, "=\"", XSI, "\""]);
        }
        for (local, value) in self.schema_attributes()? {
            let mut names = present().map(|(name, _)| chars::split_prefix(name));
            let is_there = names.any(|name| known.contains(&name.0) && name.1 == local);
            ensure(!is_there, WriteError::RepeatedAttribute(&format!("{prefix}:{local}")))?;
            added.extend([" ", &prefix, ":", local, "=\""]);
            escape::value(&value, &mut added)?;
            added.push('"');
        }
        text.insert_str(root.attributes_end(), &added);
        Ok(())
    }

    /// The local names and values of the attributes of `xsi` that give the locations.
    fn schema_attributes(&self) -> Outcome<Vec<(&'static str, String)>> {
        let mut attributes = Vec::new();
        let mut pairs = Vec::new();
        for (namespace, location) in self.schema_locations {
            if namespace.is_empty() {
                attributes.push(("noNamespaceSchemaLocation", location.clone()));
            } else {
                pairs.extend([namespace.as_str(), location]);
            }
        }
        for word in &pairs {
            let is_one_word = !word.is_empty() && !word.contains(chars::is_space_char);
            ensure(is_one_word, WriteError::SchemaLocation(word))?;
        }
        if !pairs.is_empty() {
            attributes.push(("schemaLocation", pairs.join(" ")));
        }
        Ok(attributes)
    }
}
