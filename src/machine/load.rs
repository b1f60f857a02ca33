//! One load, from its first event to a value or an error. `read` reads the root from its start tag.

use std::io::{self, Read};
use std::sync::Arc;

use super::outcome::{Finished, PendingReport, Purpose};
use super::state::Machine;
use crate::binder::{Binder, DEFAULT_BINDER};
use crate::config::{self, Assembly, Provenance};
use crate::diagnostic::{Draft, Error, Point, Source, Span};
use crate::input::Window;
use crate::parse::{PullParser, Tag, Want, sources};
#[cfg(feature = "xml-rs")]
use crate::parse::{Recording, find_paths};
use crate::recover;
use crate::scope::Scope;
use crate::tree::{Element, Origin};

/// Binds a whole document.
#[inline(always)]
pub(crate) fn bind_document<'de, T>(
    window: Window<'de>,
    input: &mut dyn Read,
    binder: &Binder,
    purpose: Purpose,
    mut read: impl FnMut(&mut Machine<'_, 'de>) -> Option<T>,
) -> Result<(T, Finished), Error> {
    let mut value = None;
    let finished = run_document(window, input, binder, purpose, &mut |machine| {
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
    purpose: Purpose,
    read: &mut dyn FnMut(&mut Machine<'_, 'de>) -> bool,
) -> Result<Finished, Error> {
    let mut parser = PullParser::new(window, binder);
    let warning = parser.open_document(input, binder.parser);
    let root = parser.offset();
    let mut machine = Machine::new(&mut parser, input, binder, purpose);
    machine.stacks.firsts = Vec::with_capacity(16);
    if let Some(warning) = warning {
        machine.log.sink.push(recover::input::draft(*warning));
    }
    let has_value = machine.next(Want::Elements) == Tag::Start && read(&mut machine);
    machine.parser.close_document(machine.input);
    if let Some(error) = machine.parser.check_encoding(true) {
        machine.log.sink.push(recover::input::draft(error));
    }
    let Some(pending_report) = machine.finish(has_value) else { return Ok(Finished::default()) };
    let cause = parser.finish_line(input);
    let source = sources::document(&parser, pending_report.name.clone(), root);
    pending_report.conclude(&source, cause, purpose.gives_warnings)
}

fn run_recorded<'de, T>(
    mut parser: PullParser<'de>,
    origin: Option<Arc<Origin>>,
    binder: &Binder,
    purpose: Purpose,
    read: impl FnOnce(&mut Machine<'_, 'de>) -> Option<T>,
) -> (Option<T>, Option<PendingReport>) {
    let mut input = io::empty();
    let mut machine = Machine::new(&mut parser, &mut input, binder, purpose);
    machine.origin = origin;
    let value = if machine.next(Want::Elements) == Tag::Start { read(&mut machine) } else { None };
    let pending_report = machine.finish(value.is_some());
    (value, pending_report)
}

/// Reads `element` again from its document, if it is as it was read. That is several times as fast as a
/// replay.
fn parser_of_text<'de>(element: &Element, binder: &Binder) -> Option<PullParser<'de>> {
    let text = element.text_as_read()?;
    let extent = element.extent();
    let first = Point { offset: extent.start, position: extent.position };
    let owned = |(prefix, uri): (&str, &str)| (prefix.to_owned(), uri.to_owned());
    let prefixes: Vec<(String, String)> = element.prefixes().map(owned).collect();
    Some(PullParser::for_element(text, first, extent.document, &prefixes, binder))
}

fn parser_of_tree<'de>(element: &Element, binder: &Binder) -> PullParser<'de> {
    let recording = element.record(Span::default(), &Scope::default());
    PullParser::recorded(recording, element.origin().map(|origin| origin.document), binder)
}

/// Binds `element`. Without a `binder`, the one that loaded the element serves.
pub(crate) fn bind_tree<'de, T>(
    element: &Element,
    binder: Option<&Binder>,
    purpose: Purpose,
    read: impl FnOnce(&mut Machine<'_, 'de>) -> Option<T>,
) -> Result<(T, Finished), Error> {
    let origin = element.origin();
    let assembles =
        purpose.assembles && binder.is_some_and(Binder::assembles) && !element.is_assembled();
    let purpose = Purpose { assembles, ..purpose };
    let binder = binder.or(origin.map(|origin| &origin.binder)).unwrap_or(&DEFAULT_BINDER);
    // The value of a variable is never expanded again.
    let expands = assembles && binder.variables.is_some();
    let escaped = if expands { config::escape_expanded(element) } else { None };
    let tree = escaped.as_ref().unwrap_or(element);
    let parser = parser_of_text(tree, binder).unwrap_or_else(|| parser_of_tree(tree, binder));
    // The trees that this load gives must redact too, even if the load of the element did not.
    let for_trees =
        origin.map(|origin| match assembles || (binder.redact && !element.is_redacted()) {
            true => Arc::new(Origin {
                binder: binder.clone(),
                document: origin.document,
                source: origin.source.clone(),
                is_assembled: assembles || origin.is_assembled,
                provenance: if assembles { Arc::default() } else { origin.provenance.clone() },
                is_self_contained: origin.is_self_contained,
            }),
            false => origin.clone(),
        });
    let (value, pending_report) = run_recorded(parser, for_trees, binder, purpose, read);
    let report = |mut pending_report: PendingReport| {
        for provenance in element.origins().filter_map(|origin| origin.provenance.get()) {
            let sink = &mut pending_report.sink;
            provenance.explain(sink.errors.iter_mut().chain(&mut sink.warnings));
        }
        element.with_reporter(|reporter| {
            pending_report.report(&reporter.also_hiding(binder.redact, purpose.secrets), None)
        })
    };
    let mut finished = pending_report.map(report).transpose()?.unwrap_or_default();
    finished.sources.splice(..0, origin.map(|origin| origin.source.clone()));
    Ok((present(value), finished))
}

/// Lets `read` read a tree of several documents, and returns the drafts with what `assembly` knows of it.
pub(crate) fn bind_assembled(
    root: &Element,
    binder: &Binder,
    purpose: Purpose,
    assembly: Assembly,
    read: &mut dyn FnMut(&mut Machine<'_, 'static>) -> bool,
) -> (Vec<Draft>, Provenance) {
    run_assembled(parser_of_tree(root, binder), root, binder, purpose, assembly, read)
}

/// Like `bind_assembled`, for the names and the order in one layer.
pub(crate) fn check_structure(
    root: &Element,
    binder: &Binder,
    purpose: Purpose,
    provenance: Provenance,
    read: &mut dyn FnMut(&mut Machine<'_, 'static>) -> bool,
) -> (Vec<Draft>, Provenance) {
    let mut assembly = Assembly { provenance, scope: config::Scope::Structure };
    if let Some(parser) = parser_of_text(root, binder) {
        let (drafts, provenance) = run_assembled(parser, root, binder, purpose, assembly, read);
        if drafts.is_empty() {
            return (drafts, provenance);
        }
        // Only the drafts of a replay know their document, which a report on several files needs.
        assembly = Assembly { provenance, scope: config::Scope::Structure };
    }
    bind_assembled(root, binder, purpose, assembly, read)
}

fn run_assembled(
    parser: PullParser<'static>,
    root: &Element,
    binder: &Binder,
    purpose: Purpose,
    assembly: Assembly,
    read: &mut dyn FnMut(&mut Machine<'_, 'static>) -> bool,
) -> (Vec<Draft>, Provenance) {
    // A value may be absent for a reason that is not the machine's to report.
    let needs_value = assembly.builds_values() && assembly.provenance.errors().next().is_none();
    let mut provenance = assembly.provenance;
    let read = |machine: &mut Machine<'_, 'static>| {
        machine.assembly =
            Some(Box::new(Assembly { provenance: std::mem::take(&mut provenance), ..assembly }));
        machine.log.ignores_missing = !machine.builds_values();
        let has_value = read(machine);
        provenance = machine.assembly.take()?.provenance;
        (has_value || !needs_value).then_some(())
    };
    let purpose = Purpose { assembles: false, ..purpose };
    let (_, report) = run_recorded(parser, root.origin().cloned(), binder, purpose, read);
    let sink = report.map(|report| report.sink).unwrap_or_default();
    (sink.errors.into_iter().chain(sink.warnings).collect(), provenance)
}

/// Binds the events that were taken from the caller's own reader.
#[cfg(feature = "xml-rs")]
pub(crate) fn bind_recorded<T>(
    recording: Recording,
    binder: &Binder,
    purpose: Purpose,
    read: impl FnOnce(&mut Machine<'_, 'static>) -> Option<T>,
) -> Result<(T, Finished), Error> {
    let parser = PullParser::recorded(recording.clone(), None, binder);
    let (value, pending_report) = run_recorded(parser, None, binder, purpose, read);
    let finished = pending_report.map(|mut pending_report| {
        find_paths(
            &recording,
            pending_report.sink.errors.iter_mut().chain(&mut pending_report.sink.warnings),
        );
        let source = Source::without_text(pending_report.name.clone());
        pending_report.conclude(&source, None, purpose.gives_warnings)
    });
    let finished = finished.transpose()?.unwrap_or_default();
    Ok((present(value), finished))
}
