//! Words for a stream that finds no records.

use super::scene::{found, here};
use super::{elements, namespaces};
use crate::diagnostic::wording::{quoted, tag};
use crate::diagnostic::{Draft, Kind, suggest};
use crate::model::{Name, Term};
use crate::parse::PullParser;

pub(crate) fn unsound_step(step: &str) -> Draft {
    let fault = match step {
        "" => "an empty step".to_owned(),
        name => format!("the step {}, which is not a local name", quoted(name)),
    };
    Draft::new(Kind::Syntax, format!("the path of the stream has {fault}"))
        .help("name each element from the root to the parent of the records, without a prefix: `rss/channel`")
}

/// The root is not the first step of the path, or without one, not a record of `term`.
pub(crate) fn wrong_root(
    parser: &PullParser<'_>,
    step: Option<&str>,
    term: &'static Term,
) -> Draft {
    let Some(wanted) = step else { return elements::wrong_root(parser, term) };
    let (local, shown) = (parser.name().local(), tag(wanted));
    Draft::new(
        Kind::UnexpectedElement,
        format!("the root element is {}, not {shown}", found(parser)),
    )
    .label(here(parser), format!("expected {shown}"))
    .helps(suggest::distance(local, wanted).map(|_| suggest::did_you_mean(local, wanted, &shown)))
}

/// The element of the start tag lacks the next `step` of `path`.
pub(crate) fn missing_step(parser: &PullParser<'_>, step: &str, path: &str) -> Draft {
    let message = format!("no record was found: there is no {} in {}", tag(step), found(parser));
    Draft::new(Kind::MissingElement, message)
        .label(here(parser), format!("expected {} in this element", tag(step)))
        .help(format!("the program looks for records in {}", quoted(path)))
}

/// The element of the start tag is passed over, as it is not in the namespace of `meant`.
pub(crate) fn record_in_wrong_namespace(parser: &PullParser<'_>, meant: &Name) -> Draft {
    let message = format!("no record was found: {} is in the wrong namespace", found(parser));
    Draft::new(Kind::UnexpectedElement, message)
        .label(here(parser), namespaces::expected(meant))
        .helps(elements::name_help(parser, meant))
}
