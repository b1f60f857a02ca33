//! Elements and text that nothing declares, and what they may have been meant to be.

use super::cursor::{Cursor, Frame};
use super::repair::{Meant, Repair};
use super::values::Holder;
use crate::chars;
use crate::diagnostic::wording::{listed, quoted_value, tag, withheld};
use crate::diagnostic::{Draft, Kind, suggest};
use crate::model::{Name, Namespaces, Policy, Shape, Term};
use crate::parse::Progress;

/// So many skipped elements of one parent are remembered, in case one is a misspelling.
const REMEMBERED: usize = 32;

impl Cursor<'_, '_> {
    /// Reports the element of the start tag as its parent's options say, and skips it.
    pub(super) fn stranger(&mut self, frame: &mut Frame) {
        let is_attribute = self.stands_for_attribute(frame);
        let policy = match frame.shape.layout.unknown_elements {
            _ if is_attribute => Policy::Error,
            Policy::Warn if self.binder.deny_warnings => Policy::Error,
            policy => policy,
        };
        if policy != Policy::Error && frame.shape.needs_children {
            self.skipped.truncate(frame.skipped + REMEMBERED);
            self.skipped.push((self.events.event.name.at, frame.placed));
        }
        if self.is_heard(policy) {
            self.report_stranger(frame, policy);
        }
        self.skip();
    }

    /// Whether the element has the name of a required attribute that is absent. If so, its report
    /// serves for both.
    fn stands_for_attribute(&self, frame: &mut Frame) -> bool {
        let Some(trouble) = &mut frame.trouble else { return false };
        let local = self.events.str(self.events.event.name.local());
        let index = trouble.attributes.iter().position(|declared| declared.names[0].local == local);
        index.map(|index| trouble.attributes.remove(index)).is_some()
    }

    #[cold]
    pub(super) fn report_stranger(&mut self, frame: &mut Frame, policy: Policy) {
        let (found, parent) = (self.found(), self.element(frame.level));
        let (meant, help) = self.guess_at_stranger(frame);
        let (message, label) = match meant {
            Meant::Child(name) if name.local == self.events.str(self.events.event.name.local()) => {
                (format!("{found} in {parent} is in the wrong namespace"), expected_in(name))
            }
            _ => (format!("unexpected element {found} in {parent}"), self.expected(frame)),
        };
        let draft = Draft::new(Kind::UnexpectedElement, message)
            .label(self.here(), label)
            .label(self.start_of(frame.level), "in this element");
        if policy == Policy::Error {
            self.has_unread_parts = true;
            // Items that lack their wrapper are one mistake, however many they are.
            if let Meant::Wrapper(name) = meant
                && frame.trouble().unwrapped.replace(name.local) == Some(name.local)
            {
                return;
            }
            self.note_stranger(frame, meant);
        }
        self.report_by(policy, draft.helps(help));
    }

    /// What the unknown element of the start tag may have been meant to be, and how to mend it.
    fn guess_at_stranger(&self, frame: &Frame) -> (Meant, Vec<String>) {
        let (shape, acceptable) = (frame.shape, self.acceptable(frame));
        let local = self.events.str(self.events.event.name.local());
        // Of two names that are equally near, one that may come next is the likelier.
        let declared = shape.children.iter().flat_map(|child| child.term.names());
        let names = acceptable.into_iter().flat_map(Term::names).chain(declared);
        let nearest = suggest::nearest(local, names.map(|name| (name.local, name)));
        let is_attribute = shape.all_attributes().iter().any(|it| it.names[0].local == local);
        match (nearest, wrapper_of(shape, local)) {
            (Some((near, name)), _) if near == local => (Meant::Child(name), self.name_help(name)),
            _ if is_attribute => {
                let parent = self.element(frame.level);
                let help = format!("write it as an attribute of {parent}: `{local}=\"..\"`");
                (Meant::Attribute, vec![help])
            }
            (_, Some(way)) => {
                let tags: String = way.iter().map(|name| tag(&name.written())).collect();
                (Meant::Wrapper(way[0]), vec![format!("put it inside {tags}")])
            }
            (Some((_, name)), _) => (Meant::Child(name), self.name_help(name)),
            (None, None) if shape.layout.has_text => {
                let help = "remove the tags, or write `&lt;` for each `<` that is part of the text";
                (Meant::Anything, vec![help.to_owned()])
            }
            (None, None) => {
                (Meant::Anything, vec!["check its name and its place, or remove it".to_owned()])
            }
        }
    }

    /// How the element of the start tag differs from `meant`.
    fn name_help(&self, meant: &Name) -> Vec<String> {
        let found = &self.events.event.name;
        let (local, uri) = (self.events.str(found.local()), self.events.uri(found));
        if local == meant.local {
            namespace_help(uri, meant, false)
        } else {
            vec![suggest::did_you_mean(local, meant.local, &tag(&meant.written()))]
        }
    }

    /// The diagnostic for a root that is none of the names of `term`.
    #[cold]
    pub(crate) fn wrong_root(&self, term: &'static Term) -> Draft {
        let local = self.events.str(self.events.event.name.local());
        let meant = suggest::nearest(local, term.names().map(|name| (name.local, name)));
        let expected = listed(term.leaves().into_iter().map(Term::shown), "or");
        let message = match meant {
            Some((name, _)) if name == local => {
                format!("the root element {} is in the wrong namespace", self.found())
            }
            _ => format!("the root element is {}, not {expected}", self.found()),
        };
        let help = meant.map_or_else(
            || vec!["check that this is the right file".to_owned()],
            |(_, name)| self.name_help(name),
        );
        let label = match meant {
            Some((name, meant)) if name == local => {
                format!("expected {expected} in {}", namespaces_of(meant))
            }
            _ => format!("expected {expected}"),
        };
        Draft::new(Kind::UnexpectedElement, message).label(self.here(), label).helps(help)
    }

    /// The diagnostic for a child that a stream passes over, as it is not in the namespace of `meant`.
    #[cold]
    pub(crate) fn foreign_record(&self, meant: &Name) -> Draft {
        let message = format!("no record was found: {} is in the wrong namespace", self.found());
        Draft::new(Kind::UnexpectedElement, message)
            .label(self.here(), expected_in(meant))
            .helps(self.name_help(meant))
    }

    /// Reports the text of the event, unless it is white space.
    #[inline(never)]
    pub(super) fn stray_text(&mut self, frame: &mut Frame) {
        let whole = self.events.str(self.events.event.text);
        let text = chars::trim(whole);
        let policy = frame.shape.layout.unknown_text;
        if text.is_empty() || !self.is_heard(policy) {
            return;
        }
        // Text of mixed content may be refused only because of a mistake before it.
        let repair = frame.trouble.as_mut().and_then(|trouble| trouble.repair.as_mut());
        if frame.shape.is_mixed && repair.is_some_and(Repair::may_take_text) {
            self.faults += 1;
            return;
        }
        let span = self.span_of(Holder::Text, whole, text, &Progress::default());
        let is_invisible = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
        let (what, help) = match text.chars().next().filter(|_| text.chars().all(is_invisible)) {
            Some(c) => (
                withheld(format!("(the invisible character U+{:04X})", u32::from(c))),
                "remove it: it looks like a space or like nothing, but XML takes it for text",
            ),
            None => (quoted_value(text), "remove it, or make it a comment: `<!-- .. -->`"),
        };
        let message = format!("unexpected text {what} in {}", self.element(frame.level));
        let draft = Draft::new(Kind::UnexpectedText, message)
            .label(span, self.expected(frame))
            .label(self.start_of(frame.level), "in this element");
        self.report_by(policy, draft.help(help));
        // Mixed content refuses text only where an element is due, so that is the same mistake.
        if frame.shape.is_mixed && policy == Policy::Error {
            self.note_stranger(frame, Meant::Anything);
        }
    }
}

/// The wrappers within `shape` that lead to a child with the name `local`, the outermost first.
fn wrapper_of(shape: &'static Shape, local: &str) -> Option<Vec<&'static Name>> {
    shape.children.iter().find_map(|child| {
        if let Term::Group(group) = child.term {
            return wrapper_of(group, local);
        }
        let inside = child.inside();
        let holds_it =
            inside.children.iter().flat_map(|it| it.term.names()).any(|it| it.local == local);
        let mut way = if holds_it { Vec::new() } else { wrapper_of(inside, local)? };
        way.insert(0, child.term.names().next()?);
        Some(way)
    })
}

fn expected_in(name: &Name) -> String {
    format!("expected {} in {}", tag(name.local), namespaces_of(name))
}

fn namespace(uri: &str) -> String {
    if uri.is_empty() {
        "no namespace".to_owned()
    } else {
        format!("the namespace `{}`", uri.chars().take(200).collect::<String>())
    }
}

pub(super) fn namespaces_of(name: &Name) -> String {
    match name.namespaces {
        Namespaces::OneOf(uris) => listed(uris.iter().map(|uri| namespace(uri)), "or"),
        Namespaces::Inherited => "the namespace of its parent".to_owned(),
        Namespaces::None | Namespaces::Any => namespace(""),
    }
}

/// The two namespaces side by side, and how to get from the one to the other.
pub(super) fn namespace_help(found: &str, meant: &Name, is_attribute: bool) -> Vec<String> {
    let prefix = if meant.prefix.is_empty() { "p" } else { meant.prefix };
    let fix = match (meant.uri().unwrap_or_default(), is_attribute) {
        _ if matches!(meant.namespaces, Namespaces::Inherited) => {
            "give it the prefix that its parent has, and no `xmlns` of its own".to_owned()
        }
        ("", true) => "remove the prefix".to_owned(),
        ("", false) => {
            "remove its prefix or the `xmlns` that applies to it, or write `xmlns=\"\"`".to_owned()
        }
        (uri, true) => {
            format!("write `{prefix}:{}`, and declare `xmlns:{prefix}=\"{uri}\"`", meant.local)
        }
        (uri, false) => format!("write `xmlns=\"{uri}\"` on it, or on an element around it"),
    };
    let mut help = vec![
        format!("it is in        {}", withheld(namespace(found))),
        format!("it should be in {}", namespaces_of(meant)),
        fix,
    ];
    if matches!(meant.namespaces, Namespaces::None) {
        help.push(format!(
            "or else the program may have to declare {}",
            withheld(namespace(found))
        ));
    }
    help
}
