//! Words for elements and text that nothing declares, and what they may have been meant to be.

use super::fixes::names;
use super::namespaces;
use super::repair::Meant;
use super::scene::{Parent, found, here, shown};
use crate::chars;
use crate::diagnostic::wording::{listed, quoted_value, sensitive, tag};
use crate::diagnostic::{Draft, Kind, Named, Proposal, suggest};
use crate::model::borrowed::{Child, Name, Shape, Term};
use crate::model::{ContentMatcher, Counter, Fit, Token};
use crate::parse::{Bookmark, PullParser, RawSpan};

/// The element of the start tag, when the children of `parent` have come as far as `counters`.
/// `allows_gap` says that an earlier child may be misspelt too, and is then missing from those.
pub(super) fn unknown<'s>(
    parent: Parent<'_, 's>,
    counters: &[Counter<RawSpan>],
    allows_gap: bool,
) -> (Meant<'s>, Draft) {
    let parser = parent.parser;
    let (meant, help) = likely_meaning(parent, counters);
    let found = found(parser);
    let element = parent.name();
    let (message, label) = match meant {
        Meant::Child(name) if name.local == parser.name().local() => {
            (format!("{found} in {element} is in the wrong namespace"), namespaces::expected(name))
        }
        _ => (format!("unexpected element {found} in {element}"), parent.expected(counters)),
    };
    let cause = match meant {
        Meant::Child(name) => namespaces::wrong_xmlns(parser, parser.name(), name),
        _ => None,
    };
    let draft =
        Draft::new(Kind::UnexpectedElement, message).label(here(parser), label).caused_by(cause);
    let fix = match meant {
        Meant::Child(name) => {
            let may_come = may_come(parent, counters, name, allows_gap);
            Some(names::child(parser, parent.shape, name, may_come))
        }
        _ => None,
    };
    (meant, draft.label(parent.span(), "in this element").helps(help).fix(fix))
}

/// Whether an element called `name` may come next, or with `allows_gap`, once those before it have come.
fn may_come(
    parent: Parent<'_, '_>,
    counters: &[Counter<RawSpan>],
    name: &Name,
    allows_gap: bool,
) -> bool {
    let token = Token::element(name.uri().unwrap_or_default(), name.local);
    let matcher = ContentMatcher { shape: parent.shape, counters: &mut counters.to_vec() };
    matcher.would_take(&[token])
        || (allows_gap && matcher.targets(&token).iter().any(|it| matches!(it.fit, Fit::Ahead)))
}

/// The element of the start tag, which a wildcard has taken though it is near in name to `meant`.
pub(super) fn taken_typo(parser: &PullParser<'_>, meant: &Name) -> Draft {
    let parent = Parent::at(parser, parser.depth().saturating_sub(2)).name();
    Draft::new(Kind::UnexpectedElement, format!("unknown element {} in {parent}", found(parser)))
        .label(here(parser), "this is kept among the other elements")
        .helps(name_help(parser, meant))
        .fix(names::rename(parser, parser.name(), Named::Element, meant))
        .uncertain()
        .warning()
}

/// The help for an element that has the name of a parameter of `parent`, but not the name which that reads.
pub(super) fn parameter_help(parent: Parent<'_, '_>) -> Option<String> {
    fn parameters<'s>(shape: &'s Shape<'s>) -> Vec<(&'static str, &'s Term<'s>)> {
        let of = |child: &'s Child<'s>| match child.term {
            Term::Group(group) => parameters(group),
            _ => vec![(child.parameter, &child.term)],
        };
        shape.children.iter().flat_map(of).collect()
    }
    let local = parent.parser.name().local();
    let others = parameters(parent.shape).into_iter().filter(|(parameter, term)| {
        !parameter.is_empty() && term.names().all(|name| name.local != local)
    });
    let (parameter, term) = suggest::nearest(local, others)?;
    let names = listed(term.leaves().into_iter().map(shown), "or");
    Some(format!("the parameter `{parameter}` reads {names}, not {}", tag(local)))
}

/// What the unknown element of the start tag may have been meant to be, and how to fix it.
fn likely_meaning<'s>(
    parent: Parent<'_, 's>,
    counters: &[Counter<RawSpan>],
) -> (Meant<'s>, Vec<String>) {
    let Parent { parser, shape, .. } = parent;
    let acceptable = parent.acceptable(counters);
    let local = parser.name().local();
    // Of two names that are equally near, one that may come next is the likelier.
    let declared = shape.children.iter().flat_map(|child| child.term.names());
    let names = acceptable.into_iter().flat_map(Term::names).chain(declared);
    let nearest = suggest::nearest(local, names.map(|name| (name.local, name)));
    let is_attribute = shape.all_attributes().iter().any(|it| it.names[0].local == local);
    match (nearest, wrapper_of(shape, local)) {
        (Some((near, name)), _) if near == local => (Meant::Child(name), name_help(parser, name)),
        _ if is_attribute => {
            let parent = parent.name();
            let help = format!("write it as an attribute of {parent}: `{local}=\"..\"`");
            (Meant::Attribute, vec![help])
        }
        (_, Some(wrappers)) => {
            let tags: String = wrappers.iter().map(|name| tag(&name.written())).collect();
            (Meant::Wrapper(wrappers[0]), vec![format!("put it inside {tags}")])
        }
        (Some((_, name)), _) => (Meant::Child(name), name_help(parser, name)),
        (None, None) if shape.options.has_text => {
            let help = "remove the tags, or write `&lt;` for each `<` that is part of the text";
            (Meant::Anything, vec![help.to_owned()])
        }
        (None, None) => {
            (Meant::Anything, vec!["check its name and its place, or remove it".to_owned()])
        }
    }
}

/// How the element of the start tag differs from `meant`.
pub(super) fn name_help(parser: &PullParser<'_>, meant: &Name) -> Vec<String> {
    let local = parser.name().local();
    let uri = parser.name().uri();
    if local == meant.local {
        namespaces::help(uri, meant, false)
    } else {
        vec![suggest::did_you_mean(local, meant.local, &tag(&meant.written()))]
    }
}

/// The diagnostic for a root that is none of the names of `term`.
pub(super) fn wrong_root<'s>(parser: &PullParser<'_>, term: &'s Term<'s>) -> Draft {
    let local = parser.name().local();
    let found = found(parser);
    let meant = suggest::nearest(local, term.names().map(|name| (name.local, name)));
    let expected = listed(term.leaves().into_iter().map(shown), "or");
    let (reason, label) = match meant {
        Some((near, name)) if near == local => (
            format!("{found} is in the wrong namespace"),
            format!("expected {expected} in {}", namespaces::of(name)),
        ),
        _ => (format!("is {found}, not {expected}"), format!("expected {expected}")),
    };
    let help = match meant {
        Some((_, name)) => name_help(parser, name),
        None => vec!["check that this is the right file".to_owned()],
    };
    let message = format!("the root element {reason}");
    let fix = meant.map(|(_, name)| names::root(parser, term, name));
    Draft::new(Kind::UnexpectedElement, message).label(here(parser), label).helps(help).fix(fix)
}

/// The text of the event, which is not blank.
pub(super) fn stray_text(parent: Parent<'_, '_>, counters: &[Counter<RawSpan>]) -> Draft {
    let parser = parent.parser;
    let event = parent.parser.event();
    let whole = parser.str(event.text);
    let text = chars::trim(parser.str(event.text));
    let span = parser.locator().narrow(event.text_at, whole, text, &Bookmark::default());
    let is_invisible = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    let invisible = text.chars().next().filter(|_| text.chars().all(is_invisible));
    let (what, help) = match invisible {
        Some(c) => (
            sensitive(format!("(the invisible character U+{:04X})", u32::from(c))),
            "remove it: it looks like a space or like nothing, but XML takes it for text",
        ),
        None => (quoted_value(text), "remove it, or make it a comment: `<!-- .. -->`"),
    };
    Draft::new(Kind::UnexpectedText, format!("unexpected text {what} in {}", parent.name()))
        .label(span, parent.expected(counters))
        .label(parent.span(), "in this element")
        .help(help)
        .fix(invisible.map(|_| Proposal::value(span, text, "")))
}

/// The wrappers within `shape` that lead to a child with the name `local`, the outermost first.
fn wrapper_of<'s>(shape: &'s Shape<'s>, local: &str) -> Option<Vec<&'s Name<'s>>> {
    shape.children.iter().find_map(|child| {
        if let Term::Group(group) = child.term {
            return wrapper_of(group, local);
        }
        let inside = child.inside();
        let holds_it =
            inside.children.iter().flat_map(|it| it.term.names()).any(|it| it.local == local);
        let mut wrappers = if holds_it { Vec::new() } else { wrapper_of(inside, local)? };
        wrappers.insert(0, child.term.names().next()?);
        Some(wrappers)
    })
}
