//! Words for a stream that is misused, or finds no records.

use super::scene::{found, here};
use super::{elements, namespaces};
use crate::diagnostic::wording::{listed, quoted, tag};
use crate::diagnostic::{Draft, Kind, suggest};
use crate::model::{Name, Term};
use crate::parse::PullParser;

pub(crate) fn unsound_step(step: &str) -> Draft {
    let fault = match step {
        "" => "an empty step".to_owned(),
        name => format!("the step {}, which is neither a local name nor `*`", quoted(name)),
    };
    Draft::new(Kind::Syntax, format!("the path of the stream has {fault}"))
        .help("name each element from the root to the parent of the records, without a prefix: `rss/channel`")
        .help("`*` stands for any one name, `//` before a step for any depth, and `|` separates paths")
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
    let (local, shown) = (parser.name().local(), listed(steps.iter().map(|it| tag(it)), "or"));
    let near = steps.iter().find(|step| suggest::distance(local, step).is_some());
    Draft::new(
        Kind::UnexpectedElement,
        format!("the root element is {}, not {shown}", found(parser)),
    )
    .label(here(parser), format!("expected {shown}"))
    .helps(near.map(|near| suggest::did_you_mean(local, near, &tag(near))))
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

/// The element of the start tag is passed over, as it is not in the namespace of `meant`.
pub(crate) fn record_in_wrong_namespace(parser: &PullParser<'_>, meant: &Name) -> Draft {
    let message = format!("no record was found: {} is in the wrong namespace", found(parser));
    Draft::new(Kind::UnexpectedElement, message)
        .label(here(parser), namespaces::expected(meant))
        .helps(elements::name_help(parser, meant))
}
