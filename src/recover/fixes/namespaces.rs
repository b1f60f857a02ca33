//! Fixes that put a name into another namespace.

use std::collections::HashSet;
use std::ops::Range;

use crate::chars;
use crate::diagnostic::suggest::{is_near, is_only_typo};
use crate::diagnostic::{Edits, Marked, Named, Proposal, Span, qualified};
use crate::model::borrowed::{Name, Namespaces};
use crate::parse::lossless::{self, Attributes, StartTag};

/// An `xmlns` attribute as it is spelt.
struct Declaration<'a> {
    prefix: &'a str,
    uri: &'a str,
    /// Inside the quotes.
    value: Range<usize>,
    /// With the white space before it.
    whole: Range<usize>,
}

/// Makes the name `written`, which is `at` and in the namespace `uri`, the name `meant`. That is
/// certain if only the URI has a typo, and nothing in scope declares the right one.
pub(in crate::recover) fn requalify(
    at: Span,
    named: Named,
    written: &str,
    uri: &str,
    meant: &Name,
) -> Proposal {
    let is_typo = chars::split_prefix(written).1 == meant.local
        && matches!(meant.namespaces, Namespaces::OneOf(uris @ [first, ..])
            if is_only_typo(uri, first, uris.iter().copied()));
    let written = written.to_owned();
    let is_inherited = matches!(meant.namespaces, Namespaces::Inherited);
    let meant = Meant {
        prefix: meant.prefix.to_owned(),
        local: meant.local.to_owned(),
        uri: meant.uri().unwrap_or_default().to_owned(),
    };
    let meant_uri = meant.uri.clone();
    let edits = move |marked: &Marked<'_>| match is_inherited {
        _ if marked.written() != written => None,
        true => like_parent(marked, &meant.local),
        false => into_namespace(marked, named, &meant),
    };
    let fix = Proposal::new(at, edits)
        .certain_where(move |marked| is_typo && misspelt_uri(marked, named, &meant_uri).is_some());
    if named == Named::Value { fix.sensitive() } else { fix }
}

/// A copy of a declared name, as a fix may outlast its shape.
struct Meant {
    prefix: String,
    local: String,
    uri: String,
}

/// Declares `prefix` on the element that holds the mark.
pub(super) fn declare(
    marked: &Marked<'_>,
    prefix: &str,
    uri: &str,
) -> Option<(Range<usize>, String)> {
    let start = marked.start_tags().next()?;
    let uri = uri.replace('&', "&amp;").replace('<', "&lt;");
    let uri = uri.replace('"', "&quot;").replace('\'', "&apos;");
    if let Some(own) = declarations(marked.text, start).find(|it| it.prefix == prefix) {
        return Some((own.value, uri));
    }
    let end = StartTag::at(marked.text, start).attributes_end();
    let colon = if prefix.is_empty() { "" } else { ":" };
    (end <= marked.text.len()).then(|| (end..end, format!(" xmlns{colon}{prefix}=\"{uri}\"")))
}

fn into_namespace(marked: &Marked<'_>, named: Named, meant: &Meant) -> Option<Edits> {
    let uri = meant.uri.as_str();
    let own_prefix = chars::split_prefix(marked.written()).0;
    let renamed = |prefix: &str| match qualified(prefix, &meant.local) {
        name if name == marked.written() => Some(Vec::new()),
        name => marked.rename(named, &name),
    };
    if let Some(value) = misspelt_uri(marked, named, uri) {
        return Some([renamed(own_prefix)?, vec![(value, uri.to_owned())]].concat());
    }
    let scope = in_scope(marked, named);
    if let Some(declared) = scope.iter().find(|it| it.uri == uri) {
        return renamed(declared.prefix);
    } else if uri == chars::XML {
        return renamed("xml");
    }
    let is_free = |prefix: &str| scope.iter().all(|it| it.prefix != prefix);
    if uri.is_empty() && is_free("") {
        return renamed("");
    }
    let prefix = match named {
        Named::Element if uri.is_empty() => String::new(),
        Named::Element => own_prefix.to_owned(),
        // Only another default namespace would do, which would change that of the element too.
        _ if uri.is_empty() => return None,
        _ => {
            let stem = if meant.prefix.is_empty() { "p" } else { &meant.prefix };
            let numbered = (2..).map(|number| format!("{stem}{number}"));
            std::iter::once(stem.to_owned()).chain(numbered).find(|it| is_free(it))?
        }
    };
    Some([renamed(&prefix)?, vec![declare(marked, &prefix, uri)?]].concat())
}

/// Gives the marked element the prefix of its parent, and takes away its own declaration of that.
fn like_parent(marked: &Marked<'_>, local: &str) -> Option<Edits> {
    let mut starts = marked.start_tags();
    let own = starts.next()?;
    let prefix =
        chars::split_prefix(&marked.text[lossless::tag_name(marked.text, starts.next()?)]).0;
    let mut edits = marked.rename(Named::Element, &qualified(prefix, local))?;
    let shadowing = declarations(marked.text, own).filter(|it| it.prefix == prefix);
    edits.extend(shadowing.map(|it| (it.whole, String::new())));
    Some(edits)
}

/// The URI that the marked name has, if that is near to `uri` and nothing in scope declares `uri` itself.
fn misspelt_uri(marked: &Marked<'_>, named: Named, uri: &str) -> Option<Range<usize>> {
    let scope = in_scope(marked, named);
    let prefix = chars::split_prefix(marked.written()).0;
    let own = scope.iter().find(|it| it.prefix == prefix)?;
    let is_plain = |text: &str| !text.contains(['&', '<', '"', '\'']);
    let is_misspelt = is_near(own.uri, uri) && scope.iter().all(|it| it.uri != uri);
    (is_misspelt && is_plain(own.uri) && is_plain(uri)).then(|| own.value.clone())
}

/// The declarations that the marked name can use, the nearest first.
fn in_scope<'a>(marked: &Marked<'a>, named: Named) -> Vec<Declaration<'a>> {
    let mut seen = HashSet::new();
    let all = marked.start_tags().flat_map(|start| declarations(marked.text, start));
    let usable = all.filter(|it| named != Named::Attribute || !it.prefix.is_empty());
    usable.filter(|it| seen.insert(it.prefix)).collect()
}

/// The declarations in the start tag whose `<` is at `start`.
fn declarations(text: &str, start: usize) -> impl Iterator<Item = Declaration<'_>> {
    let closed = Attributes::of(text, start).filter(|it| it.value.end < text.len());
    closed.filter_map(|attribute| {
        Some(Declaration {
            prefix: lossless::declared_prefix(&text[attribute.name])?,
            uri: &text[attribute.value.clone()],
            whole: attribute.start..attribute.value.end + 1,
            value: attribute.value,
        })
    })
}
