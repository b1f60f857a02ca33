//! The attributes of the start tag that is open.

use super::emitter::{Emitter, Outcome};
use super::escape;
use super::failure::would_vanish;
use super::naming::sound_name;
use super::refusal::refusal;
use crate::chars::{self, XML, XSI};
use crate::diagnostic::wording::quoted;
use crate::model::{Attribute, Name, Presence, Reading};
use crate::value::{ToText, Value};

impl Emitter<'_> {
    /// Writes an `attribute` parameter. `is_default_empty` says that it has a default without text.
    #[inline]
    pub fn attribute<T: ToText + ?Sized>(
        &mut self,
        declared: &'static Attribute,
        value: &T,
        is_default_empty: bool,
    ) -> Outcome {
        self.attribute_then(declared, value, is_default_empty, |_, _| Ok(()))
    }

    /// The same for an attribute that may be known to hold prefixes, as `xsi:type` is. Its declaration
    /// has `prefixes` with their URIs.
    pub fn attribute_with_prefixes<T: ToText + ?Sized>(
        &mut self,
        declared: &'static Attribute,
        value: &T,
        is_default_empty: bool,
        prefixes: &[(&str, &str)],
    ) -> Outcome {
        let name = &declared.names[0];
        self.has_asked_for_prefix = false;
        self.attribute_then(declared, value, is_default_empty, |out, text| {
            out.declare_used_prefixes(name.uri().unwrap_or_default(), name.local, text, prefixes)
        })
    }

    #[inline]
    fn attribute_then<T: ToText + ?Sized>(
        &mut self,
        declared: &'static Attribute,
        value: &T,
        is_default_empty: bool,
        then: impl FnOnce(&mut Self, &str) -> Outcome,
    ) -> Outcome {
        let Attribute { names, reading, presence, .. } = *declared;
        let heeds_empty = reading.empty_is_none
            && presence != Presence::Required
            && !is_default_empty
            && !T::IS_MARKER;
        self.with_text(value, reading, |out, text| {
            if heeds_empty && text.is_empty() {
                return Err(would_vanish());
            }
            out.named_attribute(&names[0], text)?;
            then(out, text)
        })
        .inspect_err(|_| self.blame(&names[0]))
    }

    /// Checks an `attribute` parameter that is `None`, as [`absent`](Self::absent) does.
    #[inline]
    pub fn absent_attribute(&mut self, declared: &Attribute, reads_as_none: bool) -> Outcome {
        self.absent(reads_as_none).inspect_err(|_| self.blame(&declared.names[0]))
    }

    #[cold]
    fn blame(&mut self, name: &Name) {
        self.failed_attribute = Some(name.written());
    }

    /// Begins an `attributes` parameter.
    pub fn begin_other_attributes(&mut self) {
        // Clearing takes as long as the largest set so far.
        self.other_attributes.clear();
        self.other_attributes.shrink_to(16);
    }

    /// Writes one entry of an `attributes` parameter, whose declaration has `prefixes` with their
    /// URIs.
    pub fn other_attribute<T: ToText + ?Sized>(
        &mut self,
        key: &str,
        value: &T,
        reading: Reading,
        prefixes: &[(&str, &str)],
    ) -> Outcome {
        let (uri, local) = chars::split_namespace(key);
        self.check_other(key, uri, local)?;
        self.has_asked_for_prefix = false;
        let wish = prefixes.iter().find(|(_, known)| *known == uri).map_or("", |(wish, _)| wish);
        self.with_text(value, reading, |out, text| {
            out.free_attribute(uri, wish, local, text)?;
            out.declare_used_prefixes(uri, local, text, prefixes)
        })
        .inspect_err(|_| self.failed_attribute = Some(local.to_owned()))
    }

    fn check_other(&mut self, key: &str, uri: &str, local: &str) -> Outcome {
        let is_declared =
            self.open.last().is_some_and(|open| open.shape.attribute_named(uri, local).is_some());
        let fault = if key.starts_with("{}") {
            "would read back without its `{}`"
        } else if is_declared || self.is_claimed(uri, local) || !self.takes_other_attributes() {
            "would not read back among the other attributes, as something else takes it"
        } else if !self.other_attributes.insert(key.to_owned()) {
            "would be written twice"
        } else {
            return Ok(());
        };
        self.failed_attribute = Some(local.to_owned());
        Err(refusal(format_args!("the attribute {} {fault}", quoted(key))))
    }

    /// Writes an attribute whose name comes from a value.
    pub(super) fn free_attribute(
        &mut self,
        uri: &str,
        wish: &str,
        local: &str,
        text: &str,
    ) -> Outcome {
        if uri.is_empty() && (local == "xmlns" || local.starts_with("xmlns:")) {
            return Err(refusal(format_args!("{} is not an attribute", quoted(local))).with_help(
                "namespaces are declared as names need them: spell a name `{uri}local`",
            ));
        }
        self.write_attribute(uri, wish, sound_name(local)?, text)
    }

    #[inline]
    pub(super) fn named_attribute(&mut self, name: &Name, text: &str) -> Outcome {
        self.write_attribute(name.uri().unwrap_or_default(), name.prefix, name.local, text)
    }

    /// `wish` is the prefix to take if the namespace has none yet.
    pub(super) fn write_attribute(
        &mut self,
        uri: &str,
        wish: &str,
        local: &str,
        text: &str,
    ) -> Outcome {
        if !self.owed.is_empty() {
            self.check_owed(uri, local, text)?;
        }
        if let Some(open) = self.open.last_mut() {
            open.has_attributes = true;
        }
        self.out.push(' ');
        if !uri.is_empty() {
            self.heed_standard(uri, local, text)?;
            let (uri, level) = (self.prefixes.number(uri)?, self.open.len().saturating_sub(1));
            self.out.extend([self.prefixes.prefix(uri, wish, level), ":"]);
        }
        self.out.push_str(local);
        self.out.push_str("=\"");
        escape::value(text, &mut self.out)?;
        self.out.push('"');
        self.prefixes.write_local_declarations(&mut self.out);
        Ok(())
    }

    /// Acts on the attributes that change how an element is read.
    fn heed_standard(&mut self, uri: &str, local: &str, text: &str) -> Outcome {
        let Some(open) = self.open.last_mut() else { return Ok(()) };
        open.is_verbatim |= (local, text, uri) == ("space", "preserve", XML);
        if open.place.heeds_nil
            && (local, uri) == ("nil", XSI)
            && !matches!(bool::parse(chars::trim(text)), Ok(false))
        {
            return Err(refusal("an element with `xsi:nil` would read back as absent"));
        }
        Ok(())
    }
}
