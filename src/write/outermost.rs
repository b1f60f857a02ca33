//! Writes the outermost element: a root, or a record of a stream.

use super::error::{Outcome, WriteError, ensure};
use super::failure::{check_keys, refused};
use super::forms::Forms;
use super::markup::{DefaultUse, Markup};
use super::prefixes::Mark;
use super::serializer::{Options, Serializer};
use super::trace::Trace;
use crate::chars;
use crate::diagnostic::Error;

/// Hands the parts of a value to the serializer. It may be called twice.
type Walk<'a> = &'a dyn Fn(&mut Serializer) -> Outcome;

/// The options that hold only for the text as a whole.
#[derive(Clone, Copy, Default)]
pub(super) struct Style<'a> {
    pub(super) indent: Option<&'a str>,
    pub(super) default_namespaces: bool,
    pub(super) omit_defaults: bool,
    pub(super) default_use: DefaultUse,
    /// Whether the value is part of a larger document, where its references may have their targets.
    pub(super) is_fragment: bool,
    pub(super) edited: Option<Edited<'a>>,
    /// If the sink is a trace: the forms that it begins with.
    pub(super) forms: Option<&'a Forms>,
    /// An estimate of the length of the document, to reserve room in a trace.
    pub(super) length: usize,
}

/// For a value that is written only to find what must change in a document.
#[derive(Clone, Copy)]
pub(super) struct Edited<'a> {
    /// The namespace of the document's root.
    pub(super) namespace: &'a str,
    /// How many parts may be such as would not read back.
    pub(super) excuses: usize,
}

pub(super) fn begin(options: Options, style: Style<'_>) -> Result<Serializer, Error> {
    let trace = style.forms.map(|forms| Trace::new(forms.clone(), style.length));
    let mut out = Serializer::new(options, Markup::new(style.indent, trace));
    out.markup.avoids_prefixes = style.default_namespaces;
    out.markup.omits_defaults = style.omit_defaults;
    out.markup.default_use = style.default_use;
    let choose = |(prefix, uri): &(String, String)| out.markup.prefixes.choose(prefix, uri);
    ensure(style.indent.is_none_or(chars::is_blank), WriteError::Indentation)
        .and_then(|()| out.options.prefixes.iter().try_for_each(choose))
        .and_then(|()| {
            style.edited.map_or(Ok(()), |it| out.markup.begin_edit(it.namespace, it.excuses))
        })
        .map_err(|reason| refused(&mut out, reason))?;
    Ok(out)
}

/// Writes a root element.
pub(super) fn root(options: Options, style: Style<'_>, walk: Walk<'_>) -> Result<Markup, Error> {
    let mut out = begin(options, style)?;
    let written = walk(&mut out);
    let is_conflicting = written.is_err() && out.markup.default_use == DefaultUse::Conflicting;
    if is_conflicting && style.default_use != DefaultUse::Avoided {
        return root(out.options, Style { default_use: DefaultUse::Avoided, ..style }, walk);
    }
    written.map_err(|reason| refused(&mut out, reason))?;
    check_keys(&mut out, !style.is_fragment)?;
    let is_whole = out.markup.trace.as_ref().is_none_or(|trace| trace.is_whole());
    ensure(is_whole, WriteError::TooLarge).map_err(|reason| refused(&mut out, reason))?;
    out.markup.declare_shared_prefixes(Mark::default());
    Ok(out.markup)
}

/// Records a root element in a trace that begins with `forms`. Also tells what has become of the
/// default namespace.
pub(super) fn traced(
    options: &Options,
    style: Style<'_>,
    forms: &Forms,
    walk: Walk<'_>,
) -> Result<(Trace, DefaultUse), Error> {
    match root(options.clone(), Style { forms: Some(forms), ..style }, walk) {
        Ok(markup) => Ok((*markup.trace.unwrap_or_default(), markup.default_use)),
        // The error is final, but it lacks its path, which only the text sink can work out.
        Err(error) => Err(root(options.clone(), style, walk).err().unwrap_or(error)),
    }
}

/// Writes the record with this `number`. One that fails leaves no trace.
pub(super) fn record(out: &mut Serializer, number: usize, walk: Walk<'_>) -> Result<(), Error> {
    let before = out.markup.checkpoint();
    out.markup.begin_record(number, DefaultUse::Free);
    let mut written = walk(out);
    if written.is_err() && out.markup.default_use == DefaultUse::Conflicting {
        out.reset(before);
        out.markup.begin_record(number, DefaultUse::Avoided);
        written = walk(out);
    }
    let written = written.map_err(|reason| refused(out, reason));
    written.and_then(|()| check_keys(out, false)).inspect_err(|_| out.reset(before))?;
    out.markup.declare_shared_prefixes(before.prefixes);
    out.markup.prefixes.forget(before.prefixes);
    Ok(())
}
