//! Words for a stream that is misused, or finds no records.

use super::fixes::names;
use super::log::skip_warning;
use super::scene::{Parent, found, here, shown};
use super::{elements, namespaces};
use crate::chars;
use crate::diagnostic::wording::{listed, quoted, tag};
use crate::diagnostic::{Draft, Kind, Named, Proposal, suggest};
use crate::model::{Name, Term};
use crate::parse::PullParser;

pub(crate) fn invalid_step(step: &str) -> Draft {
    let what = match step {
        "" => "an empty step".to_owned(),
        name => format!("the step {}, which is neither a local name nor `*`", quoted(name)),
    };
    Draft::new(Kind::Syntax, format!("the path of the stream has {what}"))
        .help("name each element from the root to the parent of the records, without a prefix: `rss/channel`")
        .help("`*` stands for any one name, `//` before a step for any depth, and `|` separates paths")
}

pub(crate) fn invalid_name(name: &str) -> Draft {
    Draft::new(Kind::Syntax, format!("the name of the records, {}, is no local name", quoted(name)))
        .help("pass `named` the name of the element without a prefix")
}

pub(crate) fn pushed_after_finish() -> Draft {
    Draft::new(Kind::Io, "bytes were pushed after the feed was finished")
        .help("the program must call `finish` after its last `push`")
}

/// The root is none of the first `steps` of the path, or without any, not a record of `term`.
pub(crate) fn wrong_root(parser: &PullParser<'_>, steps: &[&str], term: &'static Term) -> Draft {
    if steps.is_empty() {
        return elements::wrong_root(parser, term);
    }
    let local = parser.name().local();
    let expected = listed(steps.iter().map(|it| tag(it)), "or");
    let meant = suggest::nearest(local, steps.iter().map(|&step| (step, ()))).map(|(it, ())| it);
    Draft::new(
        Kind::UnexpectedElement,
        format!("the root element is {}, not {expected}", found(parser)),
    )
    .label(here(parser), format!("expected {expected}"))
    .helps(meant.map(|step| suggest::did_you_mean(local, step, &tag(step))))
    .fix(meant.map(|step| Proposal::rename(here(parser), Named::Element, local, step)))
}

/// The element of the start tag lacks each of the next `steps` of `path`. `None` stands for `*`.
pub(crate) fn missing_step<'a>(
    parser: &PullParser<'_>,
    steps: impl Iterator<Item = Option<&'a str>>,
    path: &str,
) -> Draft {
    let names = steps.map(|step| step.map(tag)).collect::<Option<Vec<_>>>();
    let (missing, expected) = match names.map(|names| listed(names, "or")) {
        Some(names) => (names.clone(), names),
        None => ("element".to_owned(), "an element".to_owned()),
    };
    let message = format!("no record was found: there is no {missing} in {}", found(parser));
    Draft::new(Kind::MissingElement, message)
        .label(here(parser), format!("expected {expected} in this element"))
        .help(format!("the program looks for records in {}", quoted(path)))
}

/// The element of the start tag has the name of a record, but lies deeper than the parents at `path`.
pub(crate) fn too_deep(parser: &PullParser<'_>, path: &str) -> Draft {
    let level = parser.depth() - 1;
    let steps: Vec<&str> = (0..level).map(|it| chars::split_prefix(parser.name_at(it)).1).collect();
    let message = format!("no record was found: {} is nested too deeply", found(parser));
    Draft::new(Kind::MissingElement, message)
        .label(here(parser), format!("this is in {}", Parent::at(parser, level - 1).name()))
        .help(format!("the program looks for records in {}", quoted(path)))
        .help(format!("the path of this one is {}", quoted(&steps.join("/"))))
}

/// The element at `level` is passed over, though it is the record `meant` but for a typo or its namespace.
pub(crate) fn lost_record(parser: &PullParser<'_>, level: usize, meant: &Name) -> Draft {
    let element = Parent::at(parser, level);
    let local = chars::split_prefix(parser.name_at(level)).1;
    if local == meant.local {
        return Draft::new(
            Kind::UnexpectedElement,
            format!("{} is in the wrong namespace", element.name()),
        )
        .label(element.span(), namespaces::expected(meant))
        .helps(elements::name_help(parser, meant))
        .fix(names::rename(parser, parser.name(), Named::Element, meant));
    }
    misspelt_record(parser, level, meant.local, &tag(&meant.written()))
}

/// Like `lost_record`, where the program has `given` the name of the records.
pub(crate) fn lost_named(parser: &PullParser<'_>, level: usize, given: &str) -> Draft {
    if chars::split_prefix(parser.name_at(level)).1 != given {
        return misspelt_record(parser, level, given, &tag(given));
    }
    let element = Parent::at(parser, level);
    let message = format!("the type of the records does not accept {}", element.name());
    Draft::new(Kind::UnexpectedElement, message)
        .label(element.span(), "this has the name of a record")
        .help("`named` cannot rename the variants of a `choice`")
}

/// For the include at `level`, which may hold records.
pub(crate) fn lost_include(parser: &PullParser<'_>, level: usize) -> Draft {
    Draft::new(Kind::UnexpectedElement, "a stream resolves includes only within its records")
        .label(Parent::at(parser, level).span(), "this file is not read")
        .help("stream that file by itself, or load the whole document")
}

fn misspelt_record(parser: &PullParser<'_>, level: usize, meant: &str, record: &str) -> Draft {
    let element = Parent::at(parser, level);
    let local = chars::split_prefix(parser.name_at(level)).1;
    Draft::new(
        Kind::UnexpectedElement,
        format!("unexpected element {} among the records", element.name()),
    )
    .label(element.span(), format!("expected {record}"))
    .help(suggest::did_you_mean(local, meant, record))
    .fix(Proposal::rename(element.span(), Named::Element, local, meant))
    .help("if it is another element, the program can stream a `choice` that names both")
}

/// The element at `level` holds records, but is a typo for the `step` of the path.
pub(crate) fn misspelt_parent(parser: &PullParser<'_>, level: usize, step: &str) -> Draft {
    let element = Parent::at(parser, level);
    let local = chars::split_prefix(parser.name_at(level)).1;
    Draft::new(Kind::UnexpectedElement, format!("the records in {} are not read", element.name()))
        .label(element.span(), format!("expected {}", tag(step)))
        .help(suggest::did_you_mean(local, step, &tag(step)))
        .fix(Proposal::rename(element.span(), Named::Element, local, step))
}

/// For `report_skipped`: the element of the start tag is neither a record nor a parent of some.
/// The records are those of `term`, unless their name is `given`.
pub(crate) fn skipped(parser: &PullParser<'_>, term: &'static Term, given: Option<&str>) -> Draft {
    let parent = Parent::at(parser, parser.depth().saturating_sub(2)).name();
    let message = format!("unexpected element {} in {parent}", found(parser));
    let records = given.map_or_else(|| listed(term.leaves().into_iter().map(shown), "or"), tag);
    let draft =
        Draft::new(Kind::UnexpectedElement, message).label(here(parser), "this is passed over");
    skip_warning(draft.help(format!("the records are {records}")))
}
