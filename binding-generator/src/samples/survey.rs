//! Streams the samples into profiles.

use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use xmlbind::xml::common::is_whitespace_str;
use xmlbind::{Attribute, Binder, Element, Event};

use super::children::{MOST_NAMES, ProfileId};
use super::profile::Profile;
use crate::error::Error;
use crate::output::{Name, XML, XSI};

/// This bounds the memory, and is far beyond what compiles in a bearable time.
const MOST_PROFILES: usize = 20_000;

const MOST_NAMESPACES: usize = 1000;

/// Markup compatibility, whose attributes in Office files list prefixes.
const MC: &str = "http://schemas.openxmlformats.org/markup-compatibility/2006";

#[derive(Default)]
pub(super) struct Survey {
    /// In the order in which they were first seen.
    pub(super) profiles: Vec<Profile>,
    /// Each namespace in that order, with the first prefix that it had, if any.
    pub(super) namespaces: Vec<(String, Option<String>)>,
    /// By the name of the parent and their own. A root's parent has an empty name.
    ids: HashMap<(Name, Name), ProfileId>,
    namespace_indices: HashMap<String, usize>,
    open: Vec<Open>,
    /// How many more elements are open within one that gets no profile.
    passed_depth: usize,
}

/// An element whose end is still to come.
struct Open {
    tag: Element,
    profile: ProfileId,
    /// Its children so far: each once, the latest last.
    earlier: Vec<usize>,
    has_child: bool,
    /// What has come since the last tag.
    text: String,
    preserves_space: bool,
    is_indented: bool,
    has_space_between_children: bool,
}

impl Survey {
    pub(super) fn read(&mut self, path: &Path, reader: impl Read) -> Result<(), Error> {
        let binder = Binder::builder().name(path.display().to_string()).build();
        binder.scan(reader, |event| match event {
            Event::Start(tag) => self.start(tag),
            Event::Text(text) => self.text(text),
            Event::End => self.end(),
            _ => {}
        })?;
        let passed = if self.profiles.len() > MOST_PROFILES {
            format!("{MOST_PROFILES} kinds of element")
        } else if self.is_full() {
            format!("{MOST_NAMESPACES} namespaces")
        } else {
            return Ok(());
        };
        Err(too_varied(format_args!("with {}, there are over {passed}", path.display())))
    }

    fn is_full(&self) -> bool {
        self.profiles.len() > MOST_PROFILES || self.namespaces.len() > MOST_NAMESPACES
    }

    fn start(&mut self, tag: Element) {
        let is_passed = self.passed_depth > 0 || self.is_full();
        let Some(profile) = (!is_passed).then(|| self.enter(&tag)).flatten() else {
            self.passed_depth += 1;
            return;
        };
        if self.profiles[profile].count == 0 {
            self.note_namespace(tag.namespace().unwrap_or_default(), &tag);
        }
        let preserves_space = match tag.attributes().iter().find(|it| is_named(it, XML, "space")) {
            Some(space) => space.value() == "preserve",
            None => self.open.last().is_some_and(|parent| parent.preserves_space),
        };
        self.open.push(Open {
            tag,
            profile,
            earlier: Vec::new(),
            has_child: false,
            text: String::new(),
            preserves_space,
            is_indented: false,
            has_space_between_children: false,
        });
    }

    /// Counts the element in its parent, and gives its profile unless the parent has too many names.
    fn enter(&mut self, tag: &Element) -> Option<ProfileId> {
        let name = (tag.namespace().unwrap_or_default(), tag.name());
        let Some(parent) = self.open.last_mut() else {
            return Some(self.profile_within(Name::default(), &Name::new(name.0, name.1)));
        };
        let id = parent.profile;
        let mut earlier = std::mem::take(&mut parent.earlier);
        self.profiles[id].has_text |= parent.pass_text(true);
        parent.has_child = true;
        let mut children = std::mem::take(&mut self.profiles[id].children);
        let index = children
            .find_or_add(name, |name| self.profile_within(self.profiles[id].name.clone(), name));
        let profile = index.map(|index| {
            children.count(index, &mut earlier);
            children.all[index].profile
        });
        self.profiles[id].children = children;
        self.open.last_mut()?.earlier = earlier;
        profile
    }

    fn profile_within(&mut self, parent: Name, name: &Name) -> ProfileId {
        *self.ids.entry((parent, name.clone())).or_insert_with_key(|(parent, name)| {
            let name = name.clone();
            let parent = parent.local.clone();
            self.profiles.push(Profile { name, parent, ..Profile::default() });
            self.profiles.len() - 1
        })
    }

    fn text(&mut self, text: &str) {
        if let Some(open) = self.open.last_mut().filter(|_| self.passed_depth == 0) {
            open.text.push_str(text);
        }
    }

    fn end(&mut self) {
        if self.passed_depth > 0 {
            self.passed_depth -= 1;
            return;
        }
        let Some(mut open) = self.open.pop() else { return };
        let profile = &mut self.profiles[open.profile];
        if open.is_only_nil() {
            profile.nils += 1;
            return;
        }
        profile.count += 1;
        if !open.has_child {
            profile.values.add(&open.text, &open.tag);
        }
        profile.has_text |= open.pass_text(false);
        // As in `<p><b>one</b> <i>two</i></p>`.
        profile.has_text |= open.has_space_between_children && !open.is_indented;
        for attribute in open.tag.attributes() {
            self.count_attribute(open.profile, attribute, &open.tag);
        }
    }

    fn count_attribute(&mut self, id: ProfileId, attribute: &Attribute, tag: &Element) {
        let namespace = attribute.namespace().unwrap_or_default();
        let value = attribute.value();
        let is_nil = is_named(attribute, XSI, "nil") && !matches!(value, "false" | "0");
        self.profiles[id].has_counted_nil |= is_nil;
        let Some(known) = self.profiles[id].attribute(namespace, attribute.name()) else { return };
        known.count += 1;
        known.values.add(value, tag);
        let is_requirement = tag.namespace() == Some(MC) && attribute.name() == "Requires";
        if namespace == MC || is_requirement || is_named(attribute, XSI, "type") {
            for prefix in value.split_whitespace().filter_map(|word| word.split(':').next()) {
                let uri = tag.resolve_prefix(prefix).filter(|_| known.prefixes.len() < MOST_NAMES);
                known.prefixes.extend(uri.map(|uri| (prefix.to_owned(), uri.to_owned())));
            }
        }
        if known.count == 1 && !namespace.is_empty() {
            self.note_namespace(namespace, tag);
        }
    }

    fn note_namespace(&mut self, uri: &str, tag: &Element) {
        let index = *self.namespace_indices.entry(uri.to_owned()).or_insert_with(|| {
            self.namespaces.push((uri.to_owned(), None));
            self.namespaces.len() - 1
        });
        if let (_, known @ None) = &mut self.namespaces[index] {
            let prefix = tag.prefixes().find(|&(prefix, it)| it == uri && !prefix.is_empty());
            *known = prefix.map(|(prefix, _)| prefix.to_owned());
        }
    }
}

impl Open {
    fn is_only_nil(&self) -> bool {
        let is_nil = |it: &Attribute| is_named(it, XSI, "nil") && it.value() == "true";
        matches!(self.tag.attributes(), [only] if is_nil(only))
            && !self.has_child
            && self.text.is_empty()
    }

    /// Forgets the text before a tag, and tells whether it was more than layout.
    fn pass_text(&mut self, is_before_child: bool) -> bool {
        let is_blank = is_whitespace_str(&self.text);
        let is_content = !is_blank || (self.preserves_space && !self.text.is_empty());
        let is_line_break = self.text.contains('\n');
        let is_there = !self.text.is_empty();
        self.text.clear();
        match (self.has_child, is_before_child) {
            (false, false) => return is_content || (is_there && !is_line_break),
            (true, true) if !is_line_break => self.has_space_between_children |= is_there,
            _ => self.is_indented |= is_there,
        }
        is_content
    }
}

/// The error for samples that pass a limit.
pub(super) fn too_varied(message: impl std::fmt::Display) -> Error {
    Error::new(message)
        .with_help("if the names are data, load the document as an `xmlbind::Element`")
}

fn is_named(attribute: &Attribute, namespace: &str, local: &str) -> bool {
    attribute.name() == local && attribute.namespace() == Some(namespace)
}
