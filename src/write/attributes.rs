//! Attributes as names and text, with the checks that each of them must pass.

use super::error::{Outcome, WriteError, ensure};
use super::forms::Marks;
use super::markup::{DefaultUse, Markup};
use super::naming::{AttributeName, check_name};
use super::prefixes::NO_NAMESPACE;
use super::requirements::{Expected, Required, Requirements, spelling};
use crate::chars::{self, XSI};
use crate::model::{NIL, Name, Selector};
use crate::parse::lossless::declared_prefix;
use crate::scope::prefixed_words;
use crate::value::Value;

/// Markup compatibility, of ECMA-376.
const MC: &str = "http://schemas.openxmlformats.org/markup-compatibility/2006";

/// The attributes of the start tag that is open.
pub(super) struct Attributes<'a> {
    pub(super) markup: &'a mut Markup,
    pub(super) requirements: &'a mut Requirements,
    /// Whether `xsi:nil` would make the element read back as no value.
    pub(super) drops_nil: bool,
}

impl Attributes<'_> {
    /// Writes an attribute whose name is declared.
    pub(super) fn declared(&mut self, name: &'static Name, text: &str) -> Outcome {
        if self.is_plain(name) {
            self.markup.plain_attribute(name, text)
        } else {
            self.any_declared(name, text)
        }
    }

    /// Whether the attribute `name` can take the fast path, as none of the checks is about it.
    #[inline(always)]
    pub(super) fn is_plain(&self, name: &Name) -> bool {
        name.is_plain_attribute() && self.requirements.attributes.is_empty()
    }

    /// The slow path of `declared`.
    #[inline(never)]
    fn any_declared(&mut self, name: &Name, text: &str) -> Outcome {
        self.write(name.into(), text)
    }

    /// Writes an attribute whose name comes from a value.
    pub(super) fn undeclared(&mut self, name: AttributeName<'_>, text: &str) -> Outcome {
        let AttributeName { uri, local, .. } = name;
        let is_declaration = uri.is_empty() && declared_prefix(local).is_some();
        ensure(!is_declaration, WriteError::DeclarationAsAttribute(local))?;
        check_name(local)?;
        self.write(name, text)
    }

    #[inline(always)]
    fn write(&mut self, name: AttributeName<'_>, text: &str) -> Outcome {
        for required in self.requirements.of(name) {
            required.check(Some(text), self.markup)?;
            required.is_written = true;
        }
        if self.drops_nil && !name.uri.is_empty() && NIL[0].is(name.uri, name.local) {
            ensure(matches!(bool::parse(chars::trim(text)), Ok(false)), WriteError::Nil)?;
        }
        self.markup.attribute(name, text)
    }

    /// Writes those that a choice or a version requires, but for those that the value `holds` and
    /// so writes itself.
    pub(super) fn write_required(&mut self, holds: &dyn Fn(&Name) -> bool) -> Outcome {
        for index in 0..self.requirements.attributes.len() {
            let Required { name, expected, is_written } = self.requirements.attributes[index];
            match expected {
                _ if is_written || holds(name) => {}
                Expected::Version(it) => {
                    self.declared(name, itoa::Buffer::new().format(it.current))?
                }
                Expected::Variant(selector, index) => self.select(name, selector, index)?,
            }
        }
        Ok(())
    }

    fn select(
        &mut self,
        attribute: &'static Name,
        selector: &'static Selector,
        index: usize,
    ) -> Outcome {
        let Some(value) = spelling(selector, index) else { return Ok(()) };
        let uri = value.uri().filter(|_| selector.is_qualified).unwrap_or_default();
        let uri = self.markup.prefixes.number(uri)?;
        let level = self.markup.level();
        if uri == NO_NAMESPACE || uri == self.markup.default_namespace() {
            self.markup.mark_next(Marks::USES_DEFAULT, selector.is_qualified);
            return self.declared(attribute, value.local);
        }
        let text = [self.markup.prefixes.prefix(uri, value.prefix, level), value.local].join(":");
        self.declared(attribute, &text)
    }

    /// Declares the prefixes in `text`, the string that the attribute `name` has just been given. The
    /// meaning that they had in a document is gone, so only one that the program states counts: in the
    /// writer's options, or in the `declared` prefixes. A prefix that is in scope by chance does not.
    pub(super) fn declare_used_prefixes(
        &mut self,
        name: AttributeName<'_>,
        text: &str,
        declared: &[(&str, &str)],
    ) -> Outcome {
        let Self { markup, requirements, .. } = self;
        let is_selector = requirements.of(name).next().is_some();
        for prefix in needed_prefixes(name, text) {
            let is_checked = is_selector && markup.prefixes.resolve(prefix).is_some();
            let is_known = is_checked
                || markup.prefixes.is_stated(prefix)
                || declare(markup, prefix, declared)?;
            markup.require(is_known, WriteError::UndeclaredPrefix { prefix, is_in_tree: false })?;
        }
        if markup.default_use == DefaultUse::Avoided && (name.uri, name.local) == (XSI, "type") {
            let is_fine = is_selector || text.contains(':') || markup.namespace() == NO_NAMESPACE;
            markup.require(is_fine, WriteError::TypeNeedsDefault)?;
        }
        // Any other value may hold names too, and a declaration does no harm if it does not.
        if !declared.is_empty() {
            for (prefix, _) in prefixed_words(text) {
                declare(markup, prefix, declared)?;
            }
        }
        markup.declare_local_prefixes();
        Ok(())
    }

    /// Checks that the prefixes in an attribute that the program has put into a tree are in scope.
    pub(super) fn check_used_prefixes(&self, name: AttributeName<'_>, text: &str) -> Outcome {
        needed_prefixes(name, text).try_for_each(|prefix| {
            let is_known = self.markup.resolve_prefix(prefix).is_some();
            ensure(is_known, WriteError::UndeclaredPrefix { prefix, is_in_tree: true })
        })
    }
}

/// Makes `prefix` stand for what is `declared`, unless it is taken. Tells whether it does.
pub(super) fn declare(
    markup: &mut Markup,
    prefix: &str,
    declared: &[(&str, &str)],
) -> Outcome<bool> {
    let mut known = declared.iter().chain(&[("xsi", XSI)]);
    let Some((_, uri)) = known.find(|(known, _)| *known == prefix) else { return Ok(false) };
    let uri = markup.prefixes.number(uri)?;
    Ok(match markup.prefixes.resolve(prefix) {
        Some(meaning) => meaning == uri,
        None => markup.prefixes.pin(prefix, uri, markup.level()),
    })
}

/// The prefixes in `text`, if the attribute `name` is one that a standard says holds some.
fn needed_prefixes<'a>(name: AttributeName<'_>, text: &'a str) -> impl Iterator<Item = &'a str> {
    let (prefixes, names) = match (name.uri, name.local) {
        (MC, "Ignorable" | "MustUnderstand") => (text, ""),
        (MC, "ProcessContent" | "PreserveElements" | "PreserveAttributes") | (XSI, "type") => {
            ("", text)
        }
        _ => ("", ""),
    };
    prefixes.split_ascii_whitespace().chain(prefixed_words(names).map(|(prefix, _)| prefix))
}
