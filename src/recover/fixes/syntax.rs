//! Fixes for XML that is not well-formed, and for its declaration.

use super::namespaces;
use crate::chars::{self, CURLY_QUOTES, XSI};
use crate::diagnostic::suggest::{self, is_only_typo};
use crate::diagnostic::{Edits, Marked, Named, Proposal, Span, qualified};
use crate::html;
use crate::parse::lossless::{self, Attributes, StartTag};
use crate::parse::{SyntaxError, SyntaxErrorKind, Within};

const PREDEFINED: [&str; 5] = ["amp", "lt", "gt", "quot", "apos"];

/// The fix that the help for `error` names, if it names one.
pub(in crate::recover) fn of(error: &SyntaxError) -> Option<Proposal> {
    let at = error.at;
    let found = error.found.as_str();
    let open = &error.related.1;
    Some(match &error.kind {
        SyntaxErrorKind::LateDeclaration => Proposal::new(at, |marked| {
            chars::is_blank(marked.before()).then(|| vec![(0..marked.range.start, String::new())])
        }),
        SyntaxErrorKind::UpperCaseDeclaration => {
            Proposal::replace(at, "<?xml").certain_where(|marked| marked.before().is_empty())
        }
        SyntaxErrorKind::DeclarationWithoutVersion => {
            Proposal::replace(at, "<?xml version=\"1.0\"")
        }
        SyntaxErrorKind::BadVersion => Proposal::replace(at, "1.0"),
        SyntaxErrorKind::BadEncodingName => Proposal::replace(at, "UTF-8"),
        SyntaxErrorKind::BadStandalone => {
            let is_yes = suggest::is_near(found, "yes") || matches!(found, "true" | "1");
            let meant = if is_yes { "yes" } else { "no" };
            Proposal::replace(at, meant).certain_if(is_only_typo(found, meant, ["yes", "no"]))
        }
        SyntaxErrorKind::HtmlDoctype => Proposal::replace(at, "<!DOCTYPE"),
        SyntaxErrorKind::DashesInComment => Proposal::replace(at, "- -"),
        SyntaxErrorKind::CdataEndInText => Proposal::replace(at, "]]&gt;").certain_if(true),
        SyntaxErrorKind::TagWithoutName => Proposal::replace(at, "&lt;").certain_where(is_sign),
        SyntaxErrorKind::BracketInValue => {
            Proposal::new(error.related.0, escape_brackets).certain_where(is_closed_value)
        }
        SyntaxErrorKind::StrayInTag { follows_space: false, follows_value: true } => {
            Proposal::new(at, separate_attribute)
        }
        SyntaxErrorKind::UnquotedValue(_) => Proposal::new(at, quote_value),
        SyntaxErrorKind::CutShort(Within::Element) => Proposal::replace(at, format!("</{found}>")),
        SyntaxErrorKind::UnclosedElement => {
            let end_tag = format!("</{open}>");
            Proposal::new(at, move |marked| {
                let start = marked.before().strip_suffix("</")?.len();
                Some(vec![(start..start, end_tag.clone())])
            })
        }
        SyntaxErrorKind::MismatchedEnd => tag_name(at, found, open),
        SyntaxErrorKind::UndeclaredPrefix(known) => undeclared_prefix(at, found, known)?,
        SyntaxErrorKind::BareAmpersand(name) => bare_ampersand(at, name),
        SyntaxErrorKind::MalformedReference => match chars::reference_code(found.get(1..)?) {
            Some(_) => Proposal::replace(at, format!("{found};")).sensitive(),
            None => Proposal::new(at, escape_ampersand),
        },
        SyntaxErrorKind::ForbiddenReference(_, Some(whole)) => {
            let reference = format!("&#{whole};");
            let both_halves = move |marked: &Marked<'_>| {
                let end = marked.range.end + marked.after().find(';')? + 1;
                Some(vec![(marked.range.start..end, reference.clone())])
            };
            Proposal::new(at, both_halves).sensitive()
        }
        SyntaxErrorKind::ForbiddenReference(1..0x20, None) => setting(at, "version", "1.1"),
        SyntaxErrorKind::UndefinedEntity { may_be_external } => match html::entity(found) {
            Some(text) => {
                Proposal::replace(at, references(text)).sensitive().certain_if(!may_be_external)
            }
            None => Proposal::new(at, escape_ampersand),
        },
        SyntaxErrorKind::PercentInEntityValue => Proposal::replace(at, "&#37;"),
        _ => return None,
    })
}

/// `text` with a reference for each character.
pub(in crate::recover) fn references(text: &str) -> String {
    text.chars().map(|c| format!("&#{};", u32::from(c))).collect()
}

/// Changes the name `found` in one tag, where it is `at`.
pub(in crate::recover) fn tag_name(at: Span, found: &str, meant: &str) -> Proposal {
    let found = found.to_owned();
    let meant = meant.to_owned();
    Proposal::new(at, move |marked| {
        (marked.written() == found).then(|| vec![(marked.range.clone(), meant.clone())])
    })
}

/// Gives the setting `name` of the XML declaration this `value`, for an error that is `at`.
pub(in crate::recover) fn setting(at: Span, name: &'static str, value: &'static str) -> Proposal {
    Proposal::new(at, move |&Marked { text, .. }: &Marked<'_>| {
        if !text.starts_with("<?xml") {
            return None;
        }
        let setting = Attributes::of(text, 0).find(|it| text[it.name.clone()] == *name)?;
        Some(vec![(setting.value, value.to_owned())])
    })
}

/// Whether the marked `<` is a sign in the text, and not the beginning of a damaged tag.
fn is_sign(marked: &Marked<'_>) -> bool {
    let after = marked.after();
    let run = &after[..after.find('<').unwrap_or(after.len())];
    let is_doubled = run.is_empty() && !after.starts_with("</") && is_tag(after);
    let name = run.trim_start_matches(|c| chars::is_space_char(c) || c == '/');
    marked.start_tags().next().is_some() && !is_doubled && !is_tag(&format!("<{name}"))
}

fn is_tag(text: &str) -> bool {
    text.starts_with('<') && lossless::well_formed_tag_end(text, 0, |it| !it.is_empty()).is_some()
}

/// The value that the marked quote begins.
fn quoted_value<'a>(marked: &Marked<'a>) -> Option<&'a str> {
    Some(marked.after().split_once(marked.written())?.0)
}

fn escape_brackets(marked: &Marked<'_>) -> Option<Edits> {
    let offsets = quoted_value(marked)?.match_indices('<').map(|(at, _)| marked.range.end + at);
    Some(offsets.map(|at| (at..at + 1, "&lt;".to_owned())).collect())
}

/// Whether the tag goes on as usual after the value, which therefore does not lack its closing quote.
fn is_closed_value(marked: &Marked<'_>) -> bool {
    let Some(value) = quoted_value(marked) else { return false };
    let rest = StartTag::at(marked.text, marked.range.end + value.len());
    let is_ended = marked.text[..rest.end].ends_with('>') || rest.end == marked.text.len();
    !value.trim_end().ends_with('=') && rest.name.is_empty() && is_ended
}

fn separate_attribute(marked: &Marked<'_>) -> Option<Edits> {
    let start = marked.range.start;
    let name = lossless::tag_name(marked.text, start.checked_sub(1)?);
    let is_attribute = !name.is_empty() && marked.text[name.end..].starts_with('=');
    is_attribute.then(|| vec![(start..start, " ".to_owned())])
}

/// The mark is on the first character after the `=`.
fn quote_value(marked: &Marked<'_>) -> Option<Edits> {
    let Marked { text, range, .. } = marked;
    let quote = || "\"".to_owned();
    if marked.written().starts_with(CURLY_QUOTES) {
        let is_end = |c: char| CURLY_QUOTES.contains(&c) || "\"<".contains(c);
        let (at, end) = marked.after().match_indices(is_end).next().filter(|it| it.1 != "<")?;
        let close = range.end + at;
        return Some(vec![(range.clone(), quote()), (close..close + end.len(), quote())]);
    }
    let rest = &text[range.start..];
    let length = rest.find(|c| chars::is_space_char(c) || "<>\"'".contains(c))?;
    let (value, after) = rest.split_at(length);
    let opening = range.start..range.start;
    if after.starts_with(['"', '\'']) {
        // Only the opening quote is missing.
        return Some(vec![(opening, after[..1].to_owned())]);
    }
    let value = value.strip_suffix(['/', '?']).filter(|_| after.starts_with('>')).unwrap_or(value);
    let end = range.start + value.len();
    Some(vec![(opening, quote()), (end..end, quote())])
}

fn undeclared_prefix(at: Span, prefix: &str, known: &[String]) -> Option<Proposal> {
    let Some((meant, ())) = suggest::nearest(prefix, known.iter().map(|it| (it.as_str(), ())))
    else {
        let declare = |marked: &Marked<'_>| Some(vec![namespaces::declare(marked, "xsi", XSI)?]);
        return (prefix == "xsi").then(|| Proposal::new(at, declare));
    };
    let prefix = prefix.to_owned();
    let meant = meant.to_owned();
    Some(Proposal::new(at, move |marked| {
        let local = marked.written().strip_prefix(&prefix)?.strip_prefix(':')?;
        let named = if marked.is_element_name() { Named::Element } else { Named::Attribute };
        marked.rename(named, &qualified(&meant, local))
    }))
}

/// `name` follows the `&` that is `at`.
fn bare_ampersand(at: Span, name: &str) -> Proposal {
    let length = name.len();
    // In `?a=1&lt=2`, the name is that of a parameter.
    let is_parameter =
        move |marked: &Marked<'_>| marked.after().as_bytes().get(length) == Some(&b'=');
    if PREDEFINED.contains(&name) {
        let add_semicolon = move |marked: &Marked<'_>| {
            let end = marked.range.end + length;
            marked.text.get(end..).map(|_| vec![(end..end, ";".to_owned())])
        };
        return Proposal::new(at, add_semicolon).certain_where(move |it| !is_parameter(it));
    }
    // `&ampb` and `&nbsp` may be references that have lost their semicolons.
    let is_like_reference =
        PREDEFINED.iter().any(|it| name.starts_with(it)) || html::entity(name).is_some();
    Proposal::new(at, escape_ampersand)
        .certain_where(move |it| !is_like_reference || is_parameter(it))
}

fn escape_ampersand(marked: &Marked<'_>) -> Option<Edits> {
    let start = marked.range.start;
    marked.written().starts_with('&').then(|| vec![(start..start + 1, "&amp;".to_owned())])
}
