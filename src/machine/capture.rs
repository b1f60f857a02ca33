//! Reads an element as a tree: for `Element` itself, and for migrations.

use std::sync::Arc;

use super::attributes::position;
use super::cursor::Cursor;
use super::values::Holder;
use crate::chars;
use crate::diagnostic::wording::withheld;
use crate::diagnostic::{Draft, Invalid, Kind};
use crate::model::{Name, Reading};
use crate::parse::{self, Tag, Want};
use crate::tree::{Attribute, Element, Node, Origin, QualifiedName};
use crate::value::Spanned;

/// Turns an element of one version into one of the next.
pub type Migration = fn(Element) -> Result<Element, Invalid>;

impl Cursor<'_, '_> {
    fn origin(&mut self) -> Arc<Origin> {
        let fresh = || Origin { binder: self.binder.clone(), source: Arc::default() };
        self.origin.get_or_insert_with(|| Arc::new(fresh())).clone()
    }

    /// Reads the element of the start tag, without recursion.
    pub(super) fn capture(&mut self) -> Option<Element> {
        let origin = self.origin();
        let mut outer = Vec::new();
        let mut element = self.started(&origin);
        loop {
            let tag = self.advance(Want::Text);
            let event = &self.events.event;
            if !event.text.is_empty() {
                let span = self.give(self.events.span(event.text_at));
                element
                    .nodes
                    .push(Node::Text(Spanned::at(span, self.events.str(event.text).to_owned())));
            }
            match tag {
                Tag::Start => outer.push(std::mem::replace(&mut element, self.started(&origin))),
                Tag::End => {
                    let end = self.here();
                    element.end = if end.range() == element.span().range() {
                        element.span()
                    } else {
                        self.give(end)
                    };
                    element.nodes.shrink_to_fit();
                    let Some(parent) = outer.pop() else { return Some(element) };
                    let child = std::mem::replace(&mut element, parent);
                    element.nodes.push(Node::Element(child));
                }
                Tag::Stop => return None,
            }
        }
    }

    fn started(&self, origin: &Arc<Origin>) -> Element {
        let events = &*self.events;
        let named = |name: &parse::Name| QualifiedName {
            written: events.str(name.written).to_owned(),
            namespace: events.shared_uri(name).cloned(),
            span: self.give(events.span(name.at)),
        };
        let scope = events.scope();
        let attribute = |found: &parse::Attribute| Attribute {
            name: named(&found.name),
            value: events.str(found.value).to_owned(),
            value_span: self.give(events.span(found.value_at)),
            scope: scope.clone(),
        };
        let name = named(&events.event.name);
        let attributes = events.event.attributes.iter().map(attribute).collect();
        Element {
            end: name.span,
            name,
            attributes,
            nodes: Vec::new(),
            scope,
            origin: Some(origin.clone()),
        }
    }

    /// Brings the element of the start tag up to its current version, which is then what the events
    /// give. If that fails, the element has been read.
    pub fn migrate(&mut self, attribute: &'static [Name], migrations: &[Migration]) -> Option<()> {
        let index = position(self.events, attribute);
        let version = index.map_or(Some(0), |index| {
            self.convert_plain::<usize>(Holder::Attribute(index), Reading::DEFAULT)
        });
        match (version, index) {
            (Some(version), _) if version < migrations.len() => {
                self.upgrade(&attribute[0], version, migrations)?
            }
            (Some(version), Some(index)) if version > migrations.len() => {
                self.report(self.too_new(index, version, migrations.len()));
                self.abandon();
                return None;
            }
            (Some(_), _) => {}
            (None, _) => {
                self.abandon();
                return None;
            }
        }
        if let Some(index) = position(self.events, attribute) {
            self.events.event.attributes[index].is_taken = true;
        }
        Some(())
    }

    fn upgrade(&mut self, attribute: &Name, from: usize, migrations: &[Migration]) -> Option<()> {
        let (mark, start, name) = (self.mark_element(), self.give(self.here()), self.found());
        // A choice `by` an attribute has taken that attribute already.
        let taken = self.events.event.attributes.iter().filter(|found| found.is_taken);
        let taken: Vec<String> = taken.map(|found| self.expanded(&found.name)).collect();
        let mut element = self.capture()?;
        for (version, migration) in migrations.iter().enumerate().skip(from) {
            element = match migration(element) {
                Ok(next) => next,
                Err(reason) => {
                    let step = format!(
                        "this arose in bringing {name} from version {version} to version {}",
                        version + 1
                    );
                    self.has_unread_parts = true;
                    self.refuse_at(
                        mark,
                        Kind::Migration,
                        reason.with_help(step).with_kind(Kind::Migration),
                    );
                    return None;
                }
            };
        }
        let stamp = chars::join_namespace(attribute.uri().unwrap_or_default(), attribute.local);
        element.set_attribute(&stamp, migrations.len().to_string());
        self.events.replay(element.record(self.origin.as_ref(), start, &self.events.scope()));
        (self.advance(Want::Elements) == Tag::Start).then_some(())?;
        for index in 0..self.events.event.attributes.len() {
            let name = self.expanded(&self.events.event.attributes[index].name);
            self.events.event.attributes[index].is_taken = taken.contains(&name);
        }
        Some(())
    }

    fn expanded(&self, name: &parse::Name) -> String {
        chars::join_namespace(self.events.uri(name), self.events.str(name.local()))
    }

    #[cold]
    fn too_new(&self, index: usize, version: usize, current: usize) -> Draft {
        let version = withheld(version);
        let message = format!(
            "{} has version {version}, but this program reads only up to version {current}",
            self.found()
        );
        Draft::new(Kind::Migration, message)
            .label(
                self.events.span(self.events.event.attributes[index].value_at),
                "written by a newer program",
            )
            .help("open the file with a newer version of the program")
    }
}
