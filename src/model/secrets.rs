//! Gathers what a type, and all that it holds, marks with `#[xml(secret)]`, and the names of its elements.

use std::cell::RefCell;
use std::collections::HashSet;
use std::sync::Arc;

use super::Name;
use super::Shape;
use super::Term;
use super::type_info::{Parts, TypeInfo};
use crate::diagnostic::SecretName;

/// The local names that an element may have. `None` stands for any.
type Names = Vec<Option<&'static str>>;

/// The secrets of a document whose root has this `type_info`.
#[cold]
pub(crate) fn secrets_of(type_info: &'static TypeInfo) -> Arc<[SecretName]> {
    thread_local! {
        /// A stream asks for each record that has a report.
        static LATEST: RefCell<(usize, Option<Arc<[SecretName]>>)> = const { RefCell::new((0, None)) };
    }
    let key = std::ptr::from_ref(type_info).addr();
    let known = LATEST.try_with(|latest| latest.borrow().clone()).unwrap_or_default();
    if let (true, Some(secrets)) = (known.0 == key, known.1) {
        return secrets;
    }
    let secrets: Arc<[SecretName]> = Gathering::of(type_info).secrets.into();
    // This fails only while the thread ends.
    let _ = LATEST.try_with(|latest| latest.replace((key, Some(secrets.clone()))));
    secrets
}

/// The local names of all elements that a document whose root has this `type_info` declares.
#[cold]
pub(crate) fn element_names_of(type_info: &'static TypeInfo) -> HashSet<&'static str> {
    Gathering::of(type_info).elements
}

#[derive(Default)]
struct Gathering {
    elements: HashSet<&'static str>,
    secrets: Vec<SecretName>,
    /// Types, each with the names of its element.
    waiting: Vec<(fn() -> Parts, Names)>,
    seen: HashSet<(usize, Names)>,
}

impl Gathering {
    fn of(type_info: &'static TypeInfo) -> Self {
        let mut gathering = Self::default();
        gathering.waiting.push((type_info.parts, names_of(&type_info.term)));
        while let Some((parts, names)) = gathering.waiting.pop() {
            gathering.add_type(parts, names);
        }
        gathering
    }

    fn add_type(&mut self, parts: fn() -> Parts, element: Names) {
        if !self.seen.insert((parts as usize, element.clone())) {
            return;
        }
        let Parts { shape, variants } = parts();
        self.add_shape(shape, &element, false);
        for variant in variants {
            let names = match (variant.names, &variant.type_info.term) {
                ([], _) | (_, Term::Group(_)) => element.clone(),
                (names, Term::Unnamed) => locals(names),
                (names, term) => [locals(names), names_of(term)].concat(),
            };
            if variant.is_secret {
                self.add_content(&names);
            }
            self.waiting.push((variant.type_info.parts, names));
        }
    }

    /// With `is_secret`, all of its parameters are.
    fn add_shape(&mut self, shape: &'static Shape, element: &Names, is_secret: bool) {
        self.elements.extend(element.iter().flatten());
        let attributes = shape.attributes.iter().filter(|it| is_secret || it.options.is_secret);
        let mut attributes: Names = attributes.flat_map(|it| locals(it.names)).collect();
        attributes.extend(shape.options.has_secret_rest.then_some(None));
        for name in attributes {
            self.add(element.iter().map(|&element| SecretName::Attribute { element, name }));
        }
        if shape.options.has_secret_text {
            self.add_content(element);
        }
        for child in shape.children {
            let is_secret = is_secret || child.options.is_secret;
            if let Term::Group(group) = child.term {
                self.add_shape(group, element, is_secret);
                self.waiting.push((child.parts, element.clone()));
                continue;
            }
            let names = names_of(&child.term);
            if is_secret {
                self.add_content(&names);
            }
            self.add_shape(child.inside(), &names, false);
            // The text of mixed content belongs to the element around it.
            let is_mixed = child.term.leaves().iter().any(|it| matches!(it, Term::Text { .. }));
            self.waiting.push((child.parts, if is_mixed { element.clone() } else { names }));
        }
    }

    fn add_content(&mut self, element: &Names) {
        self.add(element.iter().map(|&element| SecretName::Content { element }));
    }

    fn add(&mut self, secrets: impl Iterator<Item = SecretName>) {
        for secret in secrets {
            if !self.secrets.contains(&secret) {
                self.secrets.push(secret);
            }
        }
    }
}

fn locals(names: &[Name]) -> Names {
    names.iter().map(|name| Some(name.local)).collect()
}

fn names_of(term: &Term) -> Names {
    match term {
        Term::Named(names) => locals(names),
        Term::Choice(terms) => terms.iter().flat_map(names_of).collect(),
        Term::Text { .. } => Vec::new(),
        _ => vec![None],
    }
}
