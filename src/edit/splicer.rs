//! Applies a patch to the original: tags here, content in the two modules below.

mod children;
mod text;

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::encoded::Encoded;
use super::error::EditError;
use super::layout::Layout;
use super::original::Original;
use super::output::Output;
use super::patch::{AttributeChange, Content, Name, Part, Patch};
use crate::chars::{self, XML, XMLNS};
use crate::diagnostic::Error;
use crate::parse::lossless::{self, Site, StartTag};
use crate::scope::Scope;
use crate::write::TagPrefixes;

type Outcome<T = ()> = Result<T, Error>;

/// Where in the edited text an element goes.
#[derive(Clone, Copy)]
struct Place<'a> {
    scope: &'a Scope,
    /// The prefix of its parent's name.
    prefix: &'a str,
    /// Its indentation, if it begins a line.
    indent: Option<&'a str>,
}

struct Splicer<'a> {
    original: &'a Original<'a>,
    layout: Layout<'a>,
    out: Output<'a>,
    /// The innermost element of the original that is being changed, for errors.
    current: usize,
    /// Within an element that has moved to another parent: its old indentation and its new one.
    shift: Option<(&'a str, String)>,
}

/// The document with `root` in place of its root.
pub(super) fn apply(document: &Encoded, original: &Original<'_>, root: &Part) -> Outcome<Encoded> {
    let text = original.text;
    let codec = document.codec;
    let extent = original.range(0);
    let layout = Layout::of(original);
    let out = Output::new(text, codec);
    let mut splicer = Splicer { original, layout, out, current: 0, shift: None };
    let indent = splicer.layout.indent(0);
    splicer.out.copy(0..extent.start);
    splicer.part(root, Place { scope: Scope::EMPTY, prefix: "", indent })?;
    splicer.out.copy(extent.end..text.len());
    document
        .edited(splicer.out)
        .ok_or_else(|| original.refuse(0, EditError::Encoding(codec.name())))
}

impl Splicer<'_> {
    fn refuse(&self, error: EditError<'_>) -> Error {
        self.original.refuse(self.current, error)
    }

    fn part(&mut self, part: &Part, place: Place<'_>) -> Outcome {
        match (part, part.source()) {
            (_, Some(index)) => self.element(index, part.patch(), place),
            (Part::Changed(patch), _) => self.new_element(patch, place),
            (Part::Text(text), _) => self.new_text(text),
            (Part::Kept(_), _) => Ok(()),
        }
    }

    /// Writes an element of the original.
    fn element(&mut self, index: usize, patch: Option<&Patch>, place: Place<'_>) -> Outcome {
        let original = self.original;
        let extent = self.original.range(index);
        let is_undisturbed = place.scope.is(original.outer_scope(index)) && self.shift.is_none();
        if patch.is_none() && (is_undisturbed || original.is_from_entity(index)) {
            self.out.copy(extent);
            return Ok(());
        }
        let tag =
            original.start_tag(index).ok_or_else(|| original.refuse(index, EditError::Entity))?;
        let outer = std::mem::replace(&mut self.current, index);
        let unchanged = Patch::of(index);
        let patch = patch.unwrap_or(&unchanged);
        let mut prefixes = self.prefixes_of(index, place);
        patch.prefixes.iter().for_each(|(prefix, uri)| prefixes.declare(prefix, uri));
        let own = original.name(index);
        let displaced = prefixes.has_added(own.parts().0).then(|| Name::of(own));
        let name = match patch.name.as_ref().or(displaced.as_ref()) {
            Some(name) => prefixes.element(self.checked(name)?, own.parts().0),
            None => own.written.clone(),
        };
        self.out.copy(extent.start..tag.name.start);
        self.name(tag.name.clone(), &name);
        self.attributes(index, &tag, &patch.attributes, &mut prefixes)?;

        let content = tag.content(original.text, extent.end);
        let inner = Place { scope: &prefixes.scope, prefix: chars::split_prefix(&name).0, ..place };
        if !tag.is_empty {
            self.out.copy(tag.attributes_end()..tag.end);
            self.content(index, content.clone(), &patch.content, inner)?;
            let end_name = content.end + "</".len()..content.end + "</".len() + tag.name.len();
            self.out.copy(content.end..end_name.start);
            self.name(end_name.clone(), &name);
            self.out.copy(end_name.end..extent.end);
        } else if patch.content.parts().is_empty() {
            self.out.copy(tag.attributes_end()..tag.end);
        } else {
            self.out.markup([">"]);
            self.content(index, content, &patch.content, inner)?;
            self.out.markup(["</", &name, ">"]);
        }
        self.current = outer;
        Ok(())
    }

    fn content(
        &mut self,
        index: usize,
        range: Range<usize>,
        new: &Content,
        place: Place,
    ) -> Outcome {
        match new {
            Content::Same => self.same_children(index, range, place),
            Content::Children(parts) => self.children(index, range, parts, place),
            Content::Exact { parts, skipped } => {
                let shift = self.shift.take();
                self.exact(index, range, (parts, skipped), place)?;
                self.shift = shift;
                Ok(())
            }
        }
    }

    /// The prefixes of an element of the original at `place`, where those that it uses must mean what
    /// they did.
    fn prefixes_of(&self, index: usize, place: Place<'_>) -> TagPrefixes {
        let name = self.original.name(index);
        let outer = self.original.outer_scope(index);
        if place.scope.is(outer) {
            return TagPrefixes::new(name.scope.clone());
        }
        let own = name.scope.beyond(outer).into_iter().cloned();
        let mut prefixes = TagPrefixes::new(own.fold(place.scope.clone(), |all, it| all.with(it)));
        let text = &self.original.text[self.original.range(index)];
        for it in name.scope.beyond(Scope::EMPTY).into_iter().filter(|it| !it.prefix.is_empty()) {
            if !prefixes.means(&it.prefix, &it.uri) && text.contains(&format!("{}:", it.prefix)) {
                prefixes.declare(&it.prefix, &it.uri);
            }
        }
        prefixes.declare("", name.scope.get("").unwrap_or_default());
        prefixes
    }

    fn new_element(&mut self, patch: &Patch, place: Place<'_>) -> Outcome {
        let Some(name) = &patch.name else { return Ok(()) };
        let mut prefixes = TagPrefixes::new(place.scope.clone());
        patch.prefixes.iter().for_each(|(prefix, uri)| prefixes.declare(prefix, uri));
        let name = prefixes.element(self.checked(name)?, place.prefix);
        let added = self.added_attributes(&patch.attributes, &mut prefixes)?;
        self.out.markup(["<", &name]);
        for (name, value) in self.declarations(&prefixes)?.into_iter().chain(added) {
            self.new_attribute(&name, value, (" ", "=", self.layout.quote()))?;
        }
        if patch.content.parts().is_empty() {
            self.out.markup([self.layout.empty_tag_end()]);
            return Ok(());
        }
        self.out.markup([">"]);
        let inner = Place { scope: &prefixes.scope, prefix: chars::split_prefix(&name).0, ..place };
        match &patch.content {
            Content::Children(parts) => self.first_children(parts, inner)?,
            exact => {
                let inner = Place { indent: None, ..inner };
                exact.parts().iter().try_for_each(|part| self.arrival(part, inner))?;
            }
        }
        self.out.markup(["</", &name, ">"]);
        Ok(())
    }

    /// Writes `name` where the original has `old`.
    fn name(&mut self, old: Range<usize>, name: &str) {
        if self.original.text[old.clone()] == *name {
            self.out.copy(old)
        } else {
            self.out.markup([name])
        }
    }

    fn checked<'n>(&self, name: &'n Name) -> Outcome<&'n Name> {
        self.check_name(&name.local).map(|()| name)
    }

    fn check_name(&self, name: &str) -> Outcome {
        if let Some((prefix, _)) = name.split_once(':').filter(|it| chars::is_local_name(it.0)) {
            Err(self.refuse(EditError::UndeclaredPrefix(prefix)))
        } else if !chars::is_local_name(name) {
            Err(self.refuse(EditError::NotAName(name)))
        } else if !name.chars().all(|c| self.out.codec.holds(c)) {
            Err(self.refuse(EditError::UnencodableName(name, self.out.codec.name())))
        } else {
            Ok(())
        }
    }

    fn attribute_name(&self, name: &Name, prefixes: &mut TagPrefixes) -> Outcome<String> {
        if name.uri.is_empty() && lossless::declared_prefix(&name.local).is_some() {
            return Err(self.refuse(EditError::DeclarationAsAttribute(&name.local)));
        }
        Ok(prefixes.attribute(self.checked(name)?))
    }

    fn added_attributes<'p>(
        &self,
        changes: &'p [AttributeChange],
        prefixes: &mut TagPrefixes,
    ) -> Outcome<Vec<(String, &'p str)>> {
        let mut added = Vec::new();
        for change in changes {
            if let AttributeChange::Add(name, value) = change {
                added.push((self.attribute_name(name, prefixes)?, value.as_str()));
            }
        }
        Ok(added)
    }

    /// The attributes that declare what `prefixes` has added.
    fn declarations<'p>(&self, prefixes: &'p TagPrefixes) -> Outcome<Vec<(String, &'p str)>> {
        let spell = |(prefix, uri): &'p (String, String)| match (prefix.as_str(), uri.as_str()) {
            ("xml" | "xmlns", _) | (_, XML | XMLNS) => {
                Err(self.refuse(EditError::UnfitPrefix(prefix, uri)))
            }
            ("", uri) => Ok(("xmlns".to_owned(), uri)),
            (_, "") => Err(self.refuse(EditError::UnfitPrefix(prefix, uri))),
            (_, uri) => self.check_name(prefix).map(|()| (format!("xmlns:{prefix}"), uri)),
        };
        prefixes.added.iter().map(spell).collect()
    }

    fn attributes(
        &mut self,
        index: usize,
        tag: &StartTag,
        changes: &[AttributeChange],
        prefixes: &mut TagPrefixes,
    ) -> Outcome {
        let text = self.original.text;
        let scope = &self.original.name(index).scope;
        // By where the old name begins: the new value, unless it is removed; and the new name.
        let mut values = HashMap::new();
        let mut names = HashMap::new();
        for old in &tag.attributes {
            let (prefix, local) = chars::split_prefix(&text[old.name.clone()]);
            if let Some(uri) =
                scope.get(prefix).filter(|_| !prefix.is_empty() && prefixes.has_added(prefix))
            {
                names.insert(old.name.start, prefixes.attribute(&Name::new(uri, prefix, local)));
            }
        }
        for change in changes {
            match change {
                AttributeChange::Add(..) => {}
                AttributeChange::Remove { at } => drop(values.insert(*at, None)),
                AttributeChange::Set { at, name, value } => {
                    values.insert(*at, Some(value.as_str()));
                    if let Some(name) = name {
                        names.insert(*at, self.attribute_name(name, prefixes)?);
                    }
                }
            }
        }
        let added = self.added_attributes(changes, prefixes)?;
        let mut declarations = self.declarations(prefixes)?;
        // If the first attribute goes, the next one takes its place.
        let mut first_space = None;
        for old in &tag.attributes {
            let written = &text[old.name.clone()];
            let declared = declarations.iter().position(|(name, _)| name == written);
            let declared = declared.map(|at| Some(declarations.remove(at).1));
            let value = declared.or(values.get(&old.name.start).copied());
            if value == Some(None) {
                let is_first = old.start == tag.name.end;
                first_space = first_space.or(is_first.then_some(old.start..old.name.start));
                continue;
            }
            self.between(first_space.take().unwrap_or(old.start..old.name.start));
            self.name(old.name.clone(), names.get(&old.name.start).map_or(written, String::as_str));
            self.out.copy(old.name.end..old.value.start);
            match value.flatten() {
                Some(value) => self.value(old, value)?,
                None => self.out.copy(old.value.clone()),
            }
            self.out.copy(old.value.end..old.value.end + 1);
        }
        for (name, value) in declarations.into_iter().chain(added) {
            let style = tag.attributes.last().map(|last| {
                let quote = text.as_bytes()[last.value.end].into();
                (
                    &text[last.start..last.name.start],
                    &text[last.name.end..last.value.start - 1],
                    quote,
                )
            });
            self.new_attribute(
                &name,
                value,
                style.unwrap_or_else(|| (" ", "=", self.layout.quote())),
            )?;
        }
        Ok(())
    }

    fn new_attribute(&mut self, name: &str, value: &str, style: (&str, &str, char)) -> Outcome {
        let (space, equals, quote) = style;
        self.out.markup([space, name, equals]);
        self.out.text.push(quote);
        self.escaped(value, "", Site::Value(quote))?;
        self.out.text.push(quote);
        Ok(())
    }

    fn escaped(&mut self, value: &str, old: &str, site: Site) -> Outcome {
        let line_end = if value.contains('\n') { self.layout.line_end() } else { "" };
        self.out
            .escaped(value, old, site, line_end)
            .map_err(|c| self.refuse(EditError::Character(c)))
    }
}
