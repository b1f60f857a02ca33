//! Matches attributes with parameters, and reports those that are left over.

use super::cursor::{Cursor, Frame};
use super::strangers::{namespace_help, namespaces_of};
use super::trouble::Misplaced;
use crate::chars::{self, XML, XSI};
use crate::diagnostic::wording::{listed, quoted};
use crate::diagnostic::{Draft, Kind, suggest};
use crate::model::{Attribute, Child, Name, Namespaces, Policy, Presence, Shape, Term};
use crate::parse::{self, Events};

/// Whether the name that was found is `declared`.
#[inline(always)]
pub(super) fn matches(events: &Events<'_>, found: &parse::Name, declared: &Name) -> bool {
    found.key == declared.key
        && match declared.namespaces {
            Namespaces::None if !found.key.is_full() => found.namespace == 0,
            _ => matches_in_full(events, found, declared),
        }
}

fn matches_in_full(events: &Events<'_>, found: &parse::Name, declared: &Name) -> bool {
    (!found.key.is_full() || events.str(found.local()) == declared.local)
        && declared.fits(events.uri(found), || events.is_like_parent())
}

/// Whether the start tag has an attribute of `group`.
pub(super) fn has_any_of(events: &Events<'_>, group: &Shape) -> bool {
    let is_there = |declared: &Attribute| position(events, declared.names).is_some();
    group.has_attributes
        && (group.find_attribute(&is_there).is_some()
            || (group.layout.has_rest && !events.event.attributes.is_empty()))
}

#[inline]
pub(super) fn position(events: &Events<'_>, names: &[Name]) -> Option<usize> {
    let mut attributes = events.event.attributes.iter();
    match names {
        [name] => attributes.position(|found| matches(events, &found.name, name)),
        _ => {
            attributes.position(|found| names.iter().any(|name| matches(events, &found.name, name)))
        }
    }
}

impl Cursor<'_, '_> {
    /// The index of the attribute for `declared`, if it is there.
    #[inline(always)]
    pub(super) fn take_attribute(&mut self, declared: &'static Attribute) -> Option<usize> {
        // Documents tend to give attributes in the order of their declaration.
        let index = self.next_attribute;
        if let (Some(found), [name], None) =
            (self.events.event.attributes.get(index), declared.names, declared.obsolete)
            && matches(self.events, &found.name, name)
        {
            self.events.event.attributes[index].is_taken = true;
            self.next_attribute += 1;
            return Some(index);
        }
        self.search_attribute(declared)
    }

    fn search_attribute(&mut self, declared: &'static Attribute) -> Option<usize> {
        let Some(index) = self.attributes_of.and_then(|_| position(self.events, declared.names))
        else {
            if declared.presence == Presence::Required {
                self.note_absent(declared);
            }
            return None;
        };
        let found = &mut self.events.event.attributes[index];
        found.is_taken = true;
        if let Some(advice) = declared.obsolete {
            let at = found.name.at;
            self.warn_obsolete(
                format_args!("the attribute `{}`", declared.names[0].local),
                at,
                advice,
            );
        }
        Some(index)
    }

    #[cold]
    fn note_absent(&mut self, declared: &'static Attribute) {
        if self.attributes_of.is_some() {
            self.faults += 1;
            self.absent.push(declared);
        } else {
            // An optional group has begun with one of its children, long after the start tag.
            self.report(self.missing_attribute(declared.names, self.parent_level()));
        }
    }

    /// The attributes that no named parameter takes: their indices, and keys of the form `{uri}local`.
    pub(super) fn take_rest(&mut self) -> Vec<(usize, String)> {
        let Some(shape) = self.attributes_of else { return Vec::new() };
        let mut rest = Vec::new();
        for index in 0..self.events.event.attributes.len() {
            let found = self.events.event.attributes[index];
            let (length, span) =
                (self.events.uri(&found.name).len(), self.events.span(found.name.at));
            if self.events.charge_uri(length, span).is_none() {
                break;
            }
            let (uri, local) = (self.events.uri(&found.name), self.events.str(found.name.local()));
            if !found.is_taken && shape.attribute_named(uri, local).is_none() {
                rest.push((index, chars::join_namespace(uri, local)));
                self.events.event.attributes[index].is_taken = true;
            }
        }
        rest
    }

    /// Ends the attributes of `frame`, once every parameter has looked for its own.
    #[inline]
    pub fn end_attributes(&mut self, frame: &mut Frame) {
        self.attributes_of = None;
        let is_in_order = std::mem::replace(&mut self.next_attribute, usize::MAX)
            == self.events.event.attributes.len();
        if !is_in_order || !self.absent.is_empty() {
            self.leftover_attributes(frame);
        }
    }

    #[inline(never)]
    fn leftover_attributes(&mut self, frame: &mut Frame) {
        for declared in std::mem::take(&mut self.absent) {
            if !self.report_misspelling(declared.names, frame.shape) {
                let mut attributes = self.events.event.attributes.iter();
                let unknown = attributes.find(|it| !it.is_taken && !is_standard(self.events, it));
                let is_passed = !self.is_error(frame.shape.layout.unknown_attributes);
                frame.trouble().unknown = unknown.filter(|_| is_passed).map(|it| it.name.at);
                frame.trouble().attributes.push(declared);
            }
        }
        for index in 0..self.events.event.attributes.len() {
            if !self.events.event.attributes[index].is_taken && !self.note_misplaced(frame, index) {
                self.leftover_attribute(index, frame.shape, frame.shape.layout.unknown_attributes);
            }
        }
    }

    /// Reports an attribute that is left over as a slip for the required one, if one is near enough.
    #[cold]
    pub(super) fn report_misspelling(&mut self, wanted: &[Name], shape: &Shape) -> bool {
        let events = &*self.events;
        let is_free = |(_, found): &(usize, &parse::Attribute)| {
            !found.is_taken
                && shape
                    .attribute_named(events.uri(&found.name), events.str(found.name.local()))
                    .is_none()
        };
        let free = events.event.attributes.iter().enumerate().filter(is_free);
        let free = free.filter(|(_, found)| {
            wanted[0].is_in(events.uri(&found.name)) || !is_standard(events, found)
        });
        let Some((_, index)) = suggest::nearest(
            wanted[0].local,
            free.map(|(index, found)| (events.str(found.name.local()), index)),
        ) else {
            return false;
        };
        let draft = self.unknown_attribute(
            index,
            format!("expected {}", quoted(&wanted[0].written())),
            Some(&wanted[0]),
        );
        self.events.event.attributes[index].is_taken = true;
        self.report(draft);
        true
    }

    /// An attribute with the name of a required child is reported when it is known whether that
    /// child is there as well.
    fn note_misplaced(&mut self, frame: &mut Frame, index: usize) -> bool {
        if is_standard(self.events, &self.events.event.attributes[index]) {
            return false;
        }
        let found = self.events.event.attributes[index].name;
        let local = self.events.str(found.local());
        let is_namesake = |child: &&Child| {
            child.min > 0 && matches!(child.term, Term::Named([name, ..]) if name.local == local)
        };
        let Some((_, node)) = frame
            .shape
            .nodes(0)
            .find(|(child, _)| frame.shape.needs_children && is_namesake(child))
        else {
            return false;
        };
        if frame.shape.attribute_named(self.events.uri(&found), local).is_some() {
            return false;
        }
        let draft = self
            .unknown_attribute(index, "this belongs in a child element".to_owned(), None)
            .help(as_child(local));
        frame.trouble().misplaced.push(Misplaced { node, draft });
        true
    }

    /// Deals with an attribute that no parameter has taken.
    pub(super) fn leftover_attribute(
        &mut self,
        index: usize,
        shape: &'static Shape,
        policy: Policy,
    ) {
        let found = self.events.event.attributes[index];
        let is_declared = |declared: &Attribute| {
            declared.names.iter().any(|name| matches(self.events, &found.name, name))
        };
        if let Some(declared) = shape.find_attribute(&is_declared) {
            return self.repeated_alias(&found.name, declared);
        }
        if !self.is_heard(policy) || is_standard(self.events, &found) || self.events.is_stopped() {
            return;
        }
        let all = shape.all_attributes();
        let current = all.iter().filter(|declared| declared.obsolete.is_none());
        let expected =
            match listed(current.map(|declared| quoted(&declared.names[0].written())), "or") {
                names if names.is_empty() => "this element takes no attributes".to_owned(),
                names => format!("expected {names}"),
            };
        let local = self.events.str(found.name.local());
        let open = all.iter().filter(|declared| position(self.events, declared.names).is_none());
        let meant =
            suggest::nearest(local, open.flat_map(|it| it.names).map(|name| (name.local, name)));
        let mut children = shape.children.iter().flat_map(|child| child.term.names());
        let is_child =
            meant.is_none_or(|(near, _)| near != local) && children.any(|name| name.local == local);
        let draft = self.unknown_attribute(
            index,
            expected,
            meant.map(|(_, name)| name).filter(|_| !is_child),
        );
        let draft = draft.helps(is_child.then(|| as_child(local)));
        self.report_by(policy, draft);
    }

    /// A nil element gives no value, so its attributes have nowhere to go.
    pub(super) fn warn_of_nil_attributes(&mut self) {
        for index in 0..self.events.event.attributes.len() {
            let found = self.events.event.attributes[index];
            if self.sink.wants_warnings() && !is_standard(self.events, &found) {
                let name = quoted(self.events.str(found.name.written));
                let message =
                    format!("the attribute {name} is ignored, as {} is nil", self.found());
                let draft = Draft::new(Kind::UnknownAttribute, message)
                    .label(self.events.span(found.name.at), "")
                    .help("remove either this attribute or `xsi:nil`");
                self.report(draft.warning());
            }
        }
    }

    fn is_error(&self, policy: Policy) -> bool {
        policy == Policy::Error || (policy == Policy::Warn && self.binder.deny_warnings)
    }

    /// Whether a report under `policy` would reach anyone.
    #[inline]
    pub(super) fn is_heard(&self, policy: Policy) -> bool {
        policy == Policy::Error || (policy == Policy::Warn && self.sink.wants_warnings())
    }

    pub(super) fn report_by(&mut self, policy: Policy, draft: Draft) {
        match policy {
            Policy::Error => self.report(draft),
            Policy::Warn => self.report(draft.warning()),
            Policy::Skip => {}
        }
    }

    #[cold]
    fn unknown_attribute(&self, index: usize, label: String, meant: Option<&Name>) -> Draft {
        let name = &self.events.event.attributes[index].name;
        let (local, uri) = (self.events.str(name.local()), self.events.uri(name));
        let written = quoted(self.events.str(name.written));
        let (message, label, help) = match meant {
            Some(meant) if meant.local == local => (
                format!("the attribute {written} is in the wrong namespace"),
                format!("expected {} in {}", quoted(local), namespaces_of(meant)),
                namespace_help(uri, meant, true),
            ),
            _ => {
                let slip =
                    |it: &Name| suggest::did_you_mean(local, it.local, &quoted(&it.written()));
                let message = format!("unknown attribute {written} on {}", self.found());
                (message, label, meant.map(slip).into_iter().collect())
            }
        };
        Draft::new(Kind::UnknownAttribute, message)
            .label(self.events.span(name.at), label)
            .helps(help)
    }

    #[cold]
    fn repeated_alias(&mut self, second: &parse::Name, declared: &Attribute) {
        let Some(first) = position(self.events, declared.names) else { return };
        let first = &self.events.event.attributes[first].name;
        let (one, other) =
            (quoted(self.events.str(first.written)), quoted(self.events.str(second.written)));
        let draft = Draft::new(
            Kind::Duplicate,
            format!("{one} and {other} are two names for one attribute of {}", self.found()),
        )
        .label(self.events.span(second.at), "given again here")
        .label(self.events.span(first.at), "first given here");
        self.report(draft.help("remove one of the two"));
    }

    #[cold]
    pub(super) fn missing_attribute(&self, names: &[Name], level: usize) -> Draft {
        let (name, element) = (names[0].written(), self.element(level));
        Draft::new(Kind::MissingAttribute, format!("missing attribute `{name}` on {element}"))
            .label(self.start_of(level), format!("`{name}` is required here"))
            .help(format!("add `{name}=\"..\"` to the tag"))
    }
}

/// Whether it is one of the attributes that any element may have.
fn is_standard(events: &Events<'_>, found: &parse::Attribute) -> bool {
    found.name.namespace != 0 && [XML, XSI].contains(&events.uri(&found.name))
}

fn as_child(name: &str) -> String {
    format!("write it as a child element: `<{name}>..</{name}>`")
}
