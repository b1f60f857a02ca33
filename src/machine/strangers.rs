//! Elements and text that nothing declares, and what they may have been meant to be.

use super::cursor::{Cursor, Frame};
use super::trouble::Stranger;
use super::values::Holder;
use crate::chars;
use crate::diagnostic::wording::{listed, quoted, tag};
use crate::diagnostic::{Draft, Kind, suggest};
use crate::model::{Child, Name, Namespaces, Policy, Shape, Term};
use crate::parse::Progress;

/// So many skipped elements of one parent are remembered, in case one is a misspelling.
const REMEMBERED: usize = 32;

impl Cursor<'_, '_> {
    /// Reports the element of the start tag as its parent's options say, and skips it.
    pub(super) fn stranger(&mut self, frame: &mut Frame) {
        let policy = if self.stands_for_attribute(frame) {
            Policy::Error
        } else {
            frame.shape.layout.unknown_elements
        };
        if policy != Policy::Error
            && frame.shape.needs_children
            && self.skipped.len() < frame.skipped + REMEMBERED
        {
            self.skipped.push(self.events.event.name.at);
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
        let (expected, acceptable) = (self.expected(frame), self.acceptable(frame));
        let local = self.events.str(self.events.event.name.local());
        let mut names = named_nodes(frame.shape, 0);
        names.sort_by_key(|(name, _)| {
            !acceptable.iter().any(|leaf| leaf.names().any(|it| it.local == name.local))
        });
        let wrapper = frame.shape.nodes(0).find(|(child, _)| wraps(child.inside(), local));
        let is_attribute = frame.shape.all_attributes().iter().any(|it| it.names[0].local == local);
        let nearest = suggest::nearest(local, names.iter().map(|it| (it.0.local, it)));
        let (meant, help) = match (nearest, wrapper) {
            (Some((_, (name, node))), _) if name.local == local => {
                (Some(*node), self.name_help(name))
            }
            // The element's own tally is no child's, so this stranger excuses none.
            _ if is_attribute => {
                (Some(0), vec![format!("write it as an attribute of {parent}: `{local}=\"..\"`")])
            }
            (_, Some((child, node))) => {
                (Some(node), vec![format!("put it inside {}", child.term.shown())])
            }
            (Some((_, (name, node))), _) => (Some(*node), self.name_help(name)),
            (None, None) => (None, Vec::new()),
        };
        let draft =
            Draft::new(Kind::UnexpectedElement, format!("unexpected element {found} in {parent}"))
                .label(self.here(), expected)
                .label(self.start_of(frame.level), "in this element")
                .helps(help);
        if policy == Policy::Error {
            self.has_unread_parts = true;
            let placed = frame.placed;
            frame.trouble().strangers.push(Stranger { meant, placed });
        }
        self.report_by(policy, draft);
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

    /// Reports the text of the event, unless it is white space.
    #[inline(never)]
    pub(super) fn stray_text(&mut self, frame: &Frame) {
        let whole = self.events.str(self.events.event.text);
        let text = chars::trim(whole);
        let policy = frame.shape.layout.unknown_text;
        if text.is_empty() || !self.is_heard(policy) {
            return;
        }
        let span = self.span_of(Holder::Text, whole, text, &Progress::default());
        let message = format!("unexpected text {} in {}", quoted(text), self.element(frame.level));
        let help = match text
            .chars()
            .find(|c| !c.is_whitespace() && !matches!(c, '\u{200b}' | '\u{feff}'))
        {
            Some(_) => "remove it, or make it a comment: `<!-- .. -->`".to_owned(),
            None => format!(
                "remove it: U+{:04X} looks like a space, but XML takes it for text",
                text.chars().next().map_or(0, u32::from)
            ),
        };
        let draft = Draft::new(Kind::UnexpectedText, message)
            .label(span, self.expected(frame))
            .label(self.start_of(frame.level), "in this element");
        self.report_by(policy, draft.help(help));
    }
}

/// Each name within `shape`, with the tally of the child that has it.
fn named_nodes(shape: &'static Shape, node: usize) -> Vec<(&'static Name, usize)> {
    let within = |(child, node): (&'static Child, usize)| match child.term {
        Term::Group(group) => named_nodes(group, node),
        _ => child.term.names().map(|name| (name, node)).collect(),
    };
    shape.nodes(node).flat_map(within).collect()
}

fn wraps(wrapper: &'static Shape, local: &str) -> bool {
    wrapper.children.iter().any(|child| child.term.names().any(|name| name.local == local))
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
        _ => namespace(""),
    }
}

/// The two namespaces side by side, and how to get from the one to the other.
pub(super) fn namespace_help(found: &str, meant: &Name, is_attribute: bool) -> Vec<String> {
    let prefix = if meant.prefix.is_empty() { "p" } else { meant.prefix };
    let fix = match (meant.uri().unwrap_or_default(), is_attribute) {
        ("", true) => "remove the prefix".to_owned(),
        ("", false) => {
            "remove its prefix or the `xmlns` that applies to it, or write `xmlns=\"\"`".to_owned()
        }
        (uri, true) => {
            format!("write `{prefix}:{}`, and declare `xmlns:{prefix}=\"{uri}\"`", meant.local)
        }
        (uri, false) => format!("write `xmlns=\"{uri}\"` on it, or on an element around it"),
    };
    vec![
        format!("   found in {}", namespace(found)),
        format!("expected in {}", namespaces_of(meant)),
        fix,
    ]
}
