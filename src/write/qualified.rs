//! Prefixes within values: those that a value asks for, and those that a string takes for granted.

use std::fmt;

use super::emitter::{Content, Emitter, Open, Outcome};
use super::prefixes::{NO_NAMESPACE, Prefixes};
use super::refusal::refusal;
use crate::chars::{self, XML, XSI};
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted_value;
use crate::value::Declarations;

/// Markup compatibility, of ECMA-376.
const MC: &str = "http://schemas.openxmlformats.org/markup-compatibility/2006";

/// A name without a namespace can be a value only where there is no default namespace. That shows
/// when the start tag has been written, so the document is then written again without one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DefaultUse {
    Free,
    /// No value may rely on it, as the element may yet be renamed.
    Provisional,
    /// It has made a value fail.
    Hindering,
    Avoided,
}

/// Where a value is written: in the innermost of the `open` elements.
pub(super) struct Site<'a> {
    pub(super) prefixes: &'a mut Prefixes,
    pub(super) open: &'a [Open],
    pub(super) default_use: &'a mut DefaultUse,
    pub(super) has_asked: &'a mut bool,
}

impl Site<'_> {
    fn default(&self) -> usize {
        self.open.last().map_or(NO_NAMESPACE, |open| open.default)
    }
}

impl Declarations for Site<'_> {
    fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        match prefix {
            "" => Some(self.prefixes.uri(self.default())),
            "xml" => Some(XML),
            _ => self.prefixes.resolve(prefix).map(|uri| self.prefixes.uri(uri)),
        }
    }

    fn prefix_for(&mut self, uri: &str, preferred: &str) -> Result<&str, Invalid> {
        *self.has_asked = true;
        let uri = self.prefixes.number(uri)?;
        let is_default = uri == self.default() && *self.default_use != DefaultUse::Provisional;
        if is_default && (uri == NO_NAMESPACE || preferred.is_empty()) {
            return Ok("");
        } else if uri == NO_NAMESPACE {
            *self.default_use = DefaultUse::Hindering;
            return Err(refusal("a name without a namespace would take the default one"));
        } else if self.open.last().is_some_and(|open| open.content != Content::Nothing) {
            self.prefixes.share(uri, preferred);
        }
        Ok(self.prefixes.prefix(uri, preferred, self.open.len().saturating_sub(1)))
    }
}

impl fmt::Debug for Site<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Site").finish_non_exhaustive()
    }
}

/// Takes the namespace of a `name` parameter, whose text is the local name alone.
#[derive(Debug, Default)]
pub(super) struct NameSite {
    pub(super) uri: Option<String>,
}

impl Declarations for NameSite {
    fn resolve_prefix(&self, _: &str) -> Option<&str> {
        None
    }

    fn prefix_for(&mut self, uri: &str, _: &str) -> Result<&str, Invalid> {
        self.uri = Some(uri.to_owned());
        Ok("")
    }
}

impl Emitter<'_> {
    /// Declares the prefixes in `text`, the string that the attribute `{uri}local` has just been given.
    /// The meaning that they had in a document is gone, so only one that the program states counts:
    /// in the writer's options, or in the `declared` prefixes. A prefix that is in scope by chance does
    /// not.
    pub(super) fn declare_used_prefixes(
        &mut self,
        uri: &str,
        local: &str,
        text: &str,
        declared: &[(&str, &str)],
    ) -> Outcome {
        if self.has_asked_for_prefix {
            return Ok(());
        }
        let is_selector = self.is_owed(uri, local);
        for prefix in needed_prefixes(uri, local, text) {
            let is_checked = is_selector && self.prefixes.resolve(prefix).is_some();
            if !(is_checked || self.prefixes.is_stated(prefix) || self.declare(prefix, declared)?) {
                return Err(undeclared(prefix).with_help(
                    "a string does not keep what its prefix stands for: give that with `prefix` in the declaration or on the `Writer`, or hold the value in a `QName` or an `Element`",
                ));
            }
        }
        if self.default_use == DefaultUse::Avoided
            && (uri, local) == (XSI, "type")
            && !(is_selector || text.contains(':') || self.namespace() == NO_NAMESPACE)
        {
            return Err(refusal(
                "a type without a prefix needs the default namespace, but another value needs there to be none",
            )
            .with_help("hold the type in a `QName`"));
        }
        // Any other value may hold names too, and a declaration does no harm if it does not.
        if !declared.is_empty() {
            for (prefix, _) in text.split_ascii_whitespace().filter_map(|it| it.split_once(':')) {
                self.declare(prefix, declared)?;
            }
        }
        self.prefixes.write_local_declarations(&mut self.out);
        Ok(())
    }

    /// Makes `prefix` stand for what is `declared`, unless it is taken. Tells whether it does.
    fn declare(&mut self, prefix: &str, declared: &[(&str, &str)]) -> Result<bool, Invalid> {
        let Some((_, uri)) = declared.iter().find(|(known, _)| *known == prefix) else {
            return Ok(prefix == "xsi" && self.declare(prefix, &[("xsi", XSI)])?);
        };
        let uri = self.prefixes.number(uri)?;
        Ok(match self.prefixes.resolve(prefix) {
            Some(meaning) => meaning == uri,
            None => self.prefixes.pin(prefix, uri, self.open.len().saturating_sub(1)),
        })
    }

    /// Checks that the prefixes in an attribute that the program has put into a tree are in scope.
    pub(super) fn check_used_prefixes(&self, uri: &str, local: &str, text: &str) -> Outcome {
        let is_unknown =
            |prefix: &&str| *prefix != "xml" && self.prefixes.resolve(prefix).is_none();
        needed_prefixes(uri, local, text).find(is_unknown).map_or(Ok(()), |prefix| {
            Err(undeclared(prefix).with_help("give its namespace with `Element::declare_prefix`"))
        })
    }
}

/// The prefixes in `text`, if the attribute `{uri}local` is one that a standard says holds some.
fn needed_prefixes<'a>(uri: &str, local: &str, text: &'a str) -> impl Iterator<Item = &'a str> {
    let (text, is_list_of_prefixes) = match (uri, local) {
        (MC, "Ignorable" | "MustUnderstand") => (text, true),
        (MC, "ProcessContent" | "PreserveElements" | "PreserveAttributes") | (XSI, "type") => {
            (text, false)
        }
        _ => ("", false),
    };
    let words = text.split_ascii_whitespace();
    let prefix = move |word| if is_list_of_prefixes { word } else { chars::split_prefix(word).0 };
    words.map(prefix).filter(|prefix| !prefix.is_empty())
}

#[cold]
fn undeclared(prefix: &str) -> Invalid {
    refusal(format_args!("the prefix {} in the value would not be declared", quoted_value(prefix)))
}
