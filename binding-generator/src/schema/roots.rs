//! The global elements that may be the root.

use xmlbind::Schema;
use xmlbind::description::{ElementId, Name};

use crate::error::Error;

/// How many names are listed in place of an unknown one.
const SHOWN_NAMES: usize = 8;

/// The global elements that are `wanted`, or all if none is.
pub(super) fn find(schema: &Schema, wanted: &[String]) -> Result<Vec<ElementId>, Error> {
    let description = schema.description();
    let roots = description.roots.iter().copied();
    let mut all: Vec<ElementId> = roots.filter(|&it| !description[it].is_abstract).collect();
    if all.is_empty() {
        let error = Error::new("the schema has no global element that could be a root").with_help(
            "name the file that declares the root element, and includes or imports this one",
        );
        return Err(schema.warnings().iter().fold(error, Error::with_help));
    }
    let names = || all.iter().map(|&it| &description[it].name);
    if let Some(unknown) = wanted.iter().find(|text| !names().any(|name| is_named(name, text))) {
        let error = Error::new(format_args!(
            "the schema has no global element `{unknown}` that could be a root"
        ));
        return Err(error.with_help(suggestion(unknown, names())));
    }
    all.retain(|&it| {
        wanted.is_empty() || wanted.iter().any(|text| is_named(&description[it].name, text))
    });
    Ok(all)
}

/// Whether `text` spells `name`, as `local` or `{uri}local`.
pub(super) fn is_named(name: &Name, text: &str) -> bool {
    text == name.local || text == format!("{{{}}}{}", name.namespace, name.local)
}

/// The help for an `unknown` name that should be one of the `known` ones.
pub(super) fn suggestion<'n>(
    unknown: &str,
    known: impl Iterator<Item = &'n Name> + Clone,
) -> String {
    let local = unknown.rsplit(['}', ':']).next().unwrap_or(unknown);
    if let Some((_, near)) =
        xmlbind::__private::nearest(local, known.clone().map(|it| (it.local.as_str(), it)))
    {
        return format!("did you mean `{near}`?");
    }
    let mut names: Vec<String> =
        known.clone().take(SHOWN_NAMES).map(|it| format!("`{it}`")).collect();
    match known.count() {
        0 => return "it has none".to_owned(),
        count if count > SHOWN_NAMES => names.push(format!("and {} more", count - SHOWN_NAMES)),
        _ => {}
    }
    format!("it has {}", names.join(", "))
}
