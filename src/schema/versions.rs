//! Makes a schema document one of version 1.0, where that loses only checks.

use std::collections::{BTreeMap, BTreeSet};

use memchr::memmem;

use crate::chars::{XS, XSI};
use crate::description::Builtin;
use crate::diagnostic::{Diagnostic, Draft, Error, Kind};
use crate::{Attribute, Element, QName, Span, xs};

/// The namespace of conditional inclusion.
const VC: &str = "http://www.w3.org/2007/XMLSchema-versioning";

/// The elements of version 1.1 that only refuse documents, so that valid ones load without them.
const UNCHECKED: [&str; 3] = ["assert", "assertion", "explicitTimezone"];

/// Like `UNCHECKED`, for attributes.
const UNCHECKED_ATTRIBUTES: [&str; 2] = ["notNamespace", "notQName"];

/// The attributes of version 1.1 that only serve assertions and alternatives.
const IGNORED_ATTRIBUTES: [&str; 2] = ["xpathDefaultNamespace", "inheritable"];

/// The elements of version 1.1 without which a valid document could be refused.
const UNSUPPORTED: [&str; 4] = ["alternative", "override", "openContent", "defaultOpenContent"];

/// The types of version 1.1 that restrict one of version 1.0, each with that base.
const NEWER_TYPES: [(&str, &str); 4] = [
    ("dateTimeStamp", "dateTime"),
    ("dayTimeDuration", "duration"),
    ("yearMonthDuration", "duration"),
    ("anyAtomicType", "anySimpleType"),
];

const FACETS: [&str; 12] = [
    "enumeration",
    "pattern",
    "whiteSpace",
    "length",
    "minLength",
    "maxLength",
    "minInclusive",
    "minExclusive",
    "maxInclusive",
    "maxExclusive",
    "totalDigits",
    "fractionDigits",
];

/// What has been found in one schema document.
#[derive(Default)]
pub(super) struct Survey {
    /// For the text of each warning: its first place, and how often it applies.
    warnings: BTreeMap<String, (Span, usize)>,
    /// The namespaces with built-in declarations that it refers to.
    pub(super) builtins: BTreeSet<&'static str>,
}

impl Survey {
    /// Removes what version 1.0 does not have from `schema`.
    pub(super) fn reduce(schema: &mut Element) -> Self {
        let mut survey = Self::default();
        // On the root it would leave nothing, and editors put it there whether it is needed or not.
        if let Some(condition) = excluding_condition(schema) {
            survey.warn(
                condition.span(),
                "this schema asks for another version, but is read as XML Schema 1.0".to_owned(),
            );
        }
        survey.visit(schema);
        survey
    }

    /// Whether a survey may change the schema in `bytes` though that could be read without one: it may
    /// have conditions or import `xsi`, or is in an encoding that cannot be searched.
    pub(super) fn may_matter_silently(bytes: &[u8]) -> bool {
        // Many schemas declare a prefix for `xsi`. Only an import has it as its `namespace`.
        let is_import = |at: usize| {
            let before = bytes[..at].rsplitn(2, |&byte| byte == b'=').last().unwrap_or_default();
            before.trim_ascii_end().ends_with(b"namespace")
        };
        memchr::memchr(0, bytes).is_some()
            || memmem::find(bytes, VC.as_bytes()).is_some()
            || memmem::find_iter(bytes, XSI).any(is_import)
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = Draft> {
        self.warnings.iter().map(|(message, &(span, count))| {
            let label = if count > 1 {
                format!("the first of {count} in this schema")
            } else {
                String::new()
            };
            Draft::new(Kind::UnexpectedElement, message).label(span, label)
        })
    }

    fn warn(&mut self, span: Span, message: String) {
        self.warnings.entry(message).or_insert((span, 0)).1 += 1;
    }

    fn visit(&mut self, element: &mut Element) {
        for name in UNCHECKED_ATTRIBUTES {
            if let Some(attribute) = element.remove_attribute(name) {
                self.warn(
                    attribute.span(),
                    format!("`{name}` belongs to XML Schema 1.1, and is not checked"),
                );
            }
        }
        for name in IGNORED_ATTRIBUTES {
            element.remove_attribute(name);
        }
        if let Some(name) =
            element.optional_attribute("ref").and_then(|it| resolve(element, it.value()))
        {
            self.builtins.extend([XS, XSI].into_iter().find(|uri| name.namespace() == Some(uri)));
        }
        for name in ["type", "base", "itemType"] {
            self.widen_type(element, name);
        }
        element.remove_children_if(|child| self.is_left_out(child));
        let is_definition =
            |it: &&mut Element| it.namespace() == Some(XS) && it.name() != "annotation";
        element.children_mut().filter(is_definition).for_each(|child| self.visit(child));
    }

    /// Replaces a type of version 1.1 in the attribute `name` by its base.
    fn widen_type(&mut self, element: &mut Element, name: &str) {
        let Some(attribute) = element.optional_attribute(name) else { return };
        let text = attribute.value().trim();
        let Some((newer, base)) = NEWER_TYPES.into_iter().find(|(newer, _)| text.ends_with(newer))
        else {
            return;
        };
        if resolve(element, text) == Some(QName::new(XS, newer)) {
            let message =
                format!("`{newer}` belongs to XML Schema 1.1, and is checked only as `{base}`");
            self.warn(attribute.value_span(), message);
            element.set_attribute(name, text.replace(newer, base));
        }
    }

    fn is_left_out(&mut self, element: &Element) -> bool {
        let name = element.name();
        let message = if element.namespace() != Some(XS) {
            return false;
        } else if let Some(condition) = excluding_condition(element) {
            format!(
                "this is left out by its `vc:{}`, as the schema is read as XML Schema 1.0",
                condition.name()
            )
        } else if UNCHECKED.contains(&name) {
            format!("<{name}> belongs to XML Schema 1.1, and is not checked")
        } else if name == "import"
            && element.optional_attribute("namespace").is_some_and(|it| it.value().trim() == XSI)
        {
            "the attributes of `xsi` are built in, so this import has no effect".to_owned()
        } else {
            return false;
        };
        self.warn(element.span(), message);
        true
    }
}

/// The attribute by which a processor of version 1.0 must ignore `element`, if it has one.
fn excluding_condition(element: &Element) -> Option<&Attribute> {
    let own_version = xs::Decimal::from(1);
    let is_type = |local: &str| {
        ["anyType", "NMTOKENS", "IDREFS", "ENTITIES"].contains(&local)
            || Builtin::ALL.iter().any(|it| it.name() == local)
    };
    let is_facet = |local: &str| FACETS.contains(&local);
    element.attributes().iter().filter(|it| it.namespace() == Some(VC)).find(|condition| {
        let version = condition.value().parse::<xs::Decimal>();
        let are_available = |is_known: &dyn Fn(&str) -> bool| {
            let mut names = condition.value().split_whitespace().map(|word| resolve(element, word));
            names.all(|name| {
                name.is_some_and(|it| it.namespace() == Some(XS) && is_known(it.local()))
            })
        };
        match condition.name() {
            "minVersion" => version.is_ok_and(|least| least > own_version),
            "maxVersion" => version.is_ok_and(|end| end <= own_version),
            "typeAvailable" => !are_available(&is_type),
            "typeUnavailable" => are_available(&is_type),
            "facetAvailable" => !are_available(&is_facet),
            "facetUnavailable" => are_available(&is_facet),
            _ => false,
        }
    })
}

/// The qualified name that `text` spells within `element`.
fn resolve(element: &Element, text: &str) -> Option<QName> {
    let (prefix, local) = crate::chars::split_prefix(text.trim());
    Some(QName::new(element.resolve_prefix(prefix)?, local))
}

/// `error` with a hint, if it is about an element of version 1.1.
pub(super) fn explained(error: Error) -> Error {
    match error.diagnostics().iter().find_map(unsupported_element) {
        Some(name) => error.with_help(format_args!(
            "<{name}> belongs to XML Schema 1.1, and only 1.0 is supported"
        )),
        None => error,
    }
}

fn unsupported_element(diagnostic: &Diagnostic) -> Option<&'static str> {
    let last_step = diagnostic.path().rsplit(['/', ':']).next()?;
    let local = last_step.split('[').next()?;
    let is_unexpected = diagnostic.kind() == Kind::UnexpectedElement;
    UNSUPPORTED.into_iter().find(|name| is_unexpected && *name == local)
}
