//! One run of the machine, from its first event to a value or an error.

use std::io::{self, Read};
use std::sync::Arc;

use super::attributes::matches;
use super::bind::Bind;
use super::cursor::Cursor;
use crate::binder::Binder;
use crate::diagnostic::{Diagnostic, Draft, Error, Kind, Source, Span};
use crate::input::Window;
use crate::model::{Reading, Term};
use crate::parse::{Events, Recorded, SharedSource, Tag, Want, foreign};
use crate::scope::Scope;
use crate::tree::{Element, Origin};

/// What a run without errors leaves beside its value.
#[derive(Debug, Default)]
pub(crate) struct Finished {
    pub(crate) warnings: Vec<Diagnostic>,
    /// Kept only if a value or a warning holds a span.
    pub(crate) source: Option<SharedSource>,
}

/// What a run has found, before its places are worked out.
pub(crate) struct Findings {
    pub(crate) errors: Vec<Draft>,
    pub(crate) warnings: Vec<Draft>,
    limit: usize,
    cause: Option<io::Error>,
    has_given_spans: bool,
    origin: Option<Arc<Origin>>,
}

impl<'de> Cursor<'_, 'de> {
    /// Reads the element of the start tag as a `T`, if it has the name of one.
    pub(crate) fn root<T: Bind<'de>>(&mut self) -> Option<T> {
        if self.accepts_root(const { &T::TERM }) { T::read(self, Reading::DEFAULT) } else { None }
    }

    fn accepts_root(&mut self, term: &'static Term) -> bool {
        let is_named = matches!(term, Term::Named([name]) if matches(self.events, &self.events.event.name, name));
        let is_accepted = is_named || term.accepts_alone(&self.subject());
        if !is_accepted {
            self.report(self.wrong_root(term));
            self.abandon();
        }
        is_accepted
    }

    /// Warns, once in a document, if the window up to `end` looks like UTF-8 against its label.
    #[inline]
    pub(crate) fn doubt_label(&mut self, end: usize) {
        if let Some(mut draft) = self.events.window.doubt_label(end) {
            // A stream quotes only the text around its record.
            draft.labels.iter_mut().for_each(|label| label.span = self.events.locate(label.span));
            self.sink.push(draft);
        }
    }

    /// Whether the run has left nothing to check, place or keep.
    #[inline]
    pub(crate) fn is_plain(&mut self) -> bool {
        self.sink.errors.is_empty()
            && self.sink.warnings.is_empty()
            && self.events.fault.is_none()
            && self.keys.get_mut().len() == 0
            && !self.has_given_spans.get()
    }

    /// Ends the run. `has_value` says whether the read gave one.
    pub(crate) fn findings(mut self, has_value: bool) -> Findings {
        let limit = self.sink.limit();
        let keys = self.keys.get_mut();
        let has_all_ids = !self.has_unread_parts && !self.events.is_stopped();
        self.sink.errors.extend(
            keys.faults(has_all_ids, limit + 1, |span| *span).into_iter().map(|(draft, _)| draft),
        );
        self.sink.errors.extend(self.events.fault.as_deref().cloned());
        if !has_value && self.sink.errors.is_empty() {
            let draft = Draft::new(Kind::Constructor, "the element gave no value");
            self.sink.errors.push(
                draft.label(self.here(), "").help("this is a fault of xmlbind, not of the file"),
            );
        }
        let is_io = self.sink.errors.last().is_some_and(|last| last.kind == Kind::Io);
        Findings {
            errors: self.sink.errors,
            warnings: self.sink.warnings,
            limit,
            cause: self.events.window.cause.take_if(|_| is_io),
            has_given_spans: self.has_given_spans.get(),
            origin: self.origin,
        }
    }
}

impl Findings {
    /// Whether there is nothing to place, so that no source is needed.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.errors.is_empty() && self.warnings.is_empty() && !self.has_given_spans
    }

    /// Places the findings in `source`, and gives the trees of this run their text.
    pub(crate) fn conclude(
        self,
        source: &Source<'_>,
        keep_source: bool,
    ) -> Result<Finished, Error> {
        if !self.errors.is_empty() {
            return Err(source.error(self.errors, self.limit, self.cause));
        }
        let warnings = source.finish(self.warnings, self.limit);
        let in_use = self.origin.filter(|origin| Arc::strong_count(origin) > 1);
        let shared = in_use
            .map(|origin| origin.source.clone())
            .or_else(|| keep_source.then(SharedSource::default));
        if let Some(shared) = &shared {
            shared.get_or_init(|| source.clone().into_owned());
        }
        Ok(Finished { warnings, source: shared })
    }
}

/// Binds a whole document. Without `keep_warnings`, the caller gets nothing but the value.
pub(crate) fn bind_document<'de, T: Bind<'de>>(
    window: Window<'de>,
    input: &mut dyn Read,
    binder: &Binder,
    keep_warnings: bool,
) -> Result<(T, Finished), Error> {
    let mut value = None;
    let finished = run_document(window, input, binder, keep_warnings, &mut |cursor| {
        value = cursor.root();
        value.is_some()
    })?;
    Ok((present(value), finished))
}

/// A run without a value has an error, as `Cursor::findings` sees to.
pub(crate) fn present<T>(value: Option<T>) -> T {
    value.expect("a run without errors has a value")
}

fn run_document<'de>(
    window: Window<'de>,
    input: &mut dyn Read,
    binder: &Binder,
    keep_warnings: bool,
    read: &mut dyn FnMut(&mut Cursor<'_, 'de>) -> bool,
) -> Result<Finished, Error> {
    let mut events = Events::new(window, binder);
    let mut cursor = Cursor::new(&mut events, input, binder, keep_warnings);
    cursor.events.open_document(cursor.input, binder.parser, |warning| cursor.sink.push(warning));
    let root = cursor.events.offset();
    let has_value = cursor.advance(Want::Elements) == Tag::Start && read(&mut cursor);
    cursor.events.close_document(cursor.input);
    if !cursor.events.is_stopped() {
        cursor.doubt_label(cursor.events.window.text.len());
    }
    if has_value && cursor.is_plain() {
        return Ok(Finished::default());
    }
    let findings = cursor.findings(has_value);
    if findings.is_plain() {
        return Ok(Finished::default());
    }
    events.read_rest_of_line(input);
    findings.conclude(&events.document_source(binder.document_name(), root), keep_warnings)
}

fn run_recorded<'de, T>(
    mut events: Events<'de>,
    origin: Option<Arc<Origin>>,
    binder: &Binder,
    keep_warnings: bool,
    read: impl FnOnce(&mut Cursor<'_, 'de>) -> Option<T>,
) -> (Option<T>, Findings) {
    let mut input = io::empty();
    let mut cursor = Cursor::new(&mut events, &mut input, binder, keep_warnings);
    cursor.origin = origin;
    let value = if cursor.advance(Want::Elements) == Tag::Start { read(&mut cursor) } else { None };
    let findings = cursor.findings(value.is_some());
    (value, findings)
}

/// Runs `read` on the start tag of `element`. Without a `binder`, the one that loaded the element
/// serves, and warnings are dropped.
pub(crate) fn bind_tree<'de, T>(
    element: &Element,
    binder: Option<&Binder>,
    read: impl FnOnce(&mut Cursor<'_, 'de>) -> Option<T>,
) -> Result<(T, Finished), Error> {
    let (origin, keep_warnings, default) =
        (element.origin.as_ref(), binder.is_some(), Binder::default());
    let binder = binder.or(origin.map(|origin| &origin.binder)).unwrap_or(&default);
    let source = origin.map(|origin| origin.source.clone());
    let events = Events::recorded(
        element.record(origin, Span::default(), &Scope::default()),
        source.clone(),
        binder,
    );
    let is_redacted = binder.redact || element.is_redacted();
    // The trees that this run gives must redact too, even if the load of the element did not.
    let redacting = (binder.redact && !element.is_redacted()).then(|| {
        Arc::new(Origin { binder: binder.clone(), source: source.clone().unwrap_or_default() })
    });
    let origin = redacting.or_else(|| origin.cloned());
    let (value, findings) = run_recorded(events, origin, binder, keep_warnings, read);
    let place = |source: &Source<'_>| match findings.errors.is_empty() {
        true => Ok(source.finish(findings.warnings, findings.limit)),
        false => Err(source.error(findings.errors, findings.limit, None)),
    };
    let warnings = element.with_source(|source| place(&source.redacted_if(is_redacted)))?;
    Ok((present(value), Finished { warnings, source }))
}

/// Binds the events that were taken from the caller's own reader.
pub(crate) fn bind_recorded<T: Bind<'static>>(
    recorded: Arc<[Recorded]>,
    binder: &Binder,
    keep_warnings: bool,
) -> Result<(T, Finished), Error> {
    let events = Events::recorded(recorded.clone(), None, binder);
    let (value, mut findings) =
        run_recorded(events, None, binder, keep_warnings, |cursor| cursor.root());
    foreign::find_paths(&recorded, &mut findings.errors);
    foreign::find_paths(&recorded, &mut findings.warnings);
    let finished = findings.conclude(&Source::without_text(binder.document_name()), false)?;
    Ok((present(value), finished))
}
