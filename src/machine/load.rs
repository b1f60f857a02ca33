//! One load, from its first event to a value or an error. `read` reads the root from its start tag.

use std::io::{self, Read};
use std::sync::Arc;

use super::findings::{Findings, Finished};
use super::state::Machine;
use crate::binder::{Binder, DEFAULT_BINDER};
use crate::diagnostic::{Error, Source, Span};
use crate::input::Window;
use crate::parse::{PullParser, Recorded, Tag, Want, find_paths, sources};
use crate::recover;
use crate::scope::Scope;
use crate::tree::{Element, Origin};

/// Binds a whole document. Without `keep_warnings`, the caller gets nothing but the value.
#[inline(always)]
pub(crate) fn bind_document<'de, T>(
    window: Window<'de>,
    input: &mut dyn Read,
    binder: &Binder,
    keep_warnings: bool,
    read: impl Fn(&mut Machine<'_, 'de>) -> Option<T>,
) -> Result<(T, Finished), Error> {
    let mut value = None;
    let finished = run_document(window, input, binder, keep_warnings, &mut |machine| {
        value = read(machine);
        value.is_some()
    })?;
    Ok((present(value), finished))
}

/// A load without a value has an error, as `Log::finish` sees to.
pub(crate) fn present<T>(value: Option<T>) -> T {
    value.expect("a load without errors has a value")
}

fn run_document<'de>(
    window: Window<'de>,
    input: &mut dyn Read,
    binder: &Binder,
    keep_warnings: bool,
    read: &mut dyn FnMut(&mut Machine<'_, 'de>) -> bool,
) -> Result<Finished, Error> {
    let mut parser = PullParser::new(window, binder);
    let warning = parser.open_document(input, binder.parser);
    let root = parser.offset();
    let mut machine = Machine::new(&mut parser, input, binder, keep_warnings);
    machine.stacks.firsts = Vec::with_capacity(16);
    if let Some(warning) = warning {
        machine.log.sink.push(recover::input::draft(*warning));
    }
    let has_value = machine.next(Want::Elements) == Tag::Start && read(&mut machine);
    machine.parser.close_document(machine.input);
    if !machine.parser.is_stopped()
        && let Some(warning) = machine.parser.encoding_warning(true)
    {
        machine.log.sink.push(recover::input::draft(warning));
    }
    let Some(findings) = machine.finish(has_value) else { return Ok(Finished::default()) };
    let cause = parser.finish_line(input);
    findings.conclude(
        &sources::document(&parser, binder.document_name(), root),
        cause,
        keep_warnings,
    )
}

fn run_recorded<'de, T>(
    mut parser: PullParser<'de>,
    origin: Option<Arc<Origin>>,
    binder: &Binder,
    keep_warnings: bool,
    read: impl FnOnce(&mut Machine<'_, 'de>) -> Option<T>,
) -> (Option<T>, Option<Findings>) {
    let mut input = io::empty();
    let mut machine = Machine::new(&mut parser, &mut input, binder, keep_warnings);
    machine.origin = origin;
    let value = if machine.next(Want::Elements) == Tag::Start { read(&mut machine) } else { None };
    let findings = machine.finish(value.is_some());
    (value, findings)
}

/// Binds `element`. Without a `binder`, the one that loaded the element serves, and warnings are dropped.
pub(crate) fn bind_tree<'de, T>(
    element: &Element,
    binder: Option<&Binder>,
    read: impl FnOnce(&mut Machine<'_, 'de>) -> Option<T>,
) -> Result<(T, Finished), Error> {
    let (origin, keep_warnings) = (element.origin(), binder.is_some());
    let binder = binder.or(origin.map(|origin| &origin.binder)).unwrap_or(&DEFAULT_BINDER);
    let source = origin.map(|origin| origin.source.clone());
    let events = element.record(origin, Span::default(), &Scope::default());
    let parser = PullParser::recorded(events, source.clone(), binder);
    // The trees that this load gives must redact too, even if the load of the element did not.
    let redacting = (binder.redact && !element.is_redacted()).then(|| {
        Arc::new(Origin { binder: binder.clone(), source: source.clone().unwrap_or_default() })
    });
    let (value, findings) =
        run_recorded(parser, redacting.or_else(|| origin.cloned()), binder, keep_warnings, read);
    let is_redacted = binder.redact || element.is_redacted();
    let place = |findings: Findings| {
        element.with_source(|source| findings.place(&source.redacted_if(is_redacted), None))
    };
    let warnings = findings.map(place).transpose()?.unwrap_or_default();
    Ok((present(value), Finished { warnings, source }))
}

/// Binds the events that were taken from the caller's own reader.
pub(crate) fn bind_recorded<T>(
    recorded: Arc<[Recorded]>,
    binder: &Binder,
    keep_warnings: bool,
    read: impl FnOnce(&mut Machine<'_, 'static>) -> Option<T>,
) -> Result<(T, Finished), Error> {
    let parser = PullParser::recorded(recorded.clone(), None, binder);
    let (value, findings) = run_recorded(parser, None, binder, keep_warnings, read);
    let finished = findings.map(|mut findings| {
        find_paths(&recorded, findings.sink.errors.iter_mut().chain(&mut findings.sink.warnings));
        findings.conclude(&Source::without_text(binder.document_name()), None, false)
    });
    let finished = finished.transpose()?.unwrap_or_default();
    Ok((present(value), finished))
}
