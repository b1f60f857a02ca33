//! Turns drafts into diagnostics: in order, each in its own document, and without secrets.

use std::borrow::Cow;
use std::io;
use std::ops::Range;
use std::sync::Arc;

use super::document_id::{ANOTHER, DocumentId};
use super::draft::{Draft, EarlierReport, Kind, Label};
use super::error::Error;
use super::excerpt::Excerpt;
use super::finished::Diagnostic;
use super::lines::Point;
use super::secrets::{DeclaredSecrets, Masking, Search, SecretName, overlapping};
use super::sink::Sink;
use super::source::{KeptSource, Source};
use super::span::{Position, Span};
use super::wording::{printable, sensitive_or};

/// A message is searched for so many of the secrets in its element.
const MOST_NEARBY: usize = 256;

pub(crate) struct Reporter<'a> {
    /// The source of the load. A draft may lie in another.
    source: &'a Source<'a>,
    is_redacted: bool,
    declared: Arc<[SecretName]>,
}

impl Source<'_> {
    #[cold]
    pub(crate) fn reporter(&self) -> Reporter<'_> {
        let declared = self.name.secrets.names();
        Reporter { source: self, is_redacted: self.name.is_redacted, declared }
    }

    /// An error of `draft` alone.
    #[cold]
    pub(crate) fn error(&self, draft: Draft, cause: Option<io::Error>) -> Error {
        self.reporter().error(Sink::of(vec![draft], 1), cause)
    }
}

impl<'a> Reporter<'a> {
    /// Also hides what another binder or another type wants hidden.
    pub(crate) fn also_hiding(mut self, is_redacted: bool, secrets: DeclaredSecrets) -> Self {
        self.is_redacted |= is_redacted;
        self.declared = [self.declared, secrets.names()].concat().into();
        self
    }

    /// The error of a load that has found some. `cause` is that of its reader.
    pub(crate) fn error(&self, sink: Sink, cause: Option<io::Error>) -> Error {
        let is_cut_short = sink.errors.len() > sink.limit();
        let earlier_cause = || sink.errors.iter().find_map(|it| it.earlier.as_ref()?.cause.clone());
        let cause = cause.map(Arc::new).or_else(earlier_cause);
        let is_fatal = sink.is_fatal;
        let error = Error::new(self.diagnostics(sink), is_cut_short, cause).fatal_if(is_fatal);
        if self.is_redacted { error.with_bare_cause() } else { error }
    }

    /// The first errors and the first warnings, together in document order.
    pub(crate) fn diagnostics(&self, sink: Sink) -> Vec<Diagnostic> {
        let limit = sink.limit();
        let Sink { errors, warnings, has_more_warnings, .. } = sink;
        let mut drafts = self.first(errors, limit);
        let mut warnings = self.first(warnings, limit);
        if let Some(last) = warnings.last_mut().filter(|_| has_more_warnings) {
            last.note_more_warnings();
        }
        drafts.append(&mut warnings);
        drafts.sort_by_key(|draft| self.order(draft));
        self.locate(drafts.iter_mut().flat_map(|draft| &mut draft.labels).collect());
        drafts.into_iter().map(|draft| self.finish(draft)).collect()
    }

    fn first(&self, mut drafts: Vec<Draft>, limit: usize) -> Vec<Draft> {
        drafts.sort_by_key(|draft| self.order(draft));
        drafts.truncate(limit);
        drafts
    }

    /// A draft in another document appears where that was asked for, or else after those of this one.
    fn order(&self, draft: &Draft) -> (DocumentId, usize, Position) {
        let span = self.asked_at(draft).unwrap_or(draft.span());
        let document = if self.source.owns(span) { DocumentId::CURRENT } else { span.document };
        (document, span.start, span.position)
    }

    fn asked_at(&self, draft: &Draft) -> Option<Span> {
        let asked_at = draft.earlier.as_ref()?.asked_at;
        (asked_at.has_place() && !self.source.owns(draft.span())).then_some(asked_at)
    }

    /// Gives the `labels` that lie in this document their lines, and its id.
    fn locate(&self, mut labels: Vec<&mut Label>) {
        let Source { text, first, name, .. } = self.source;
        labels.retain(|label| self.source.owns(label.span));
        labels.sort_by_key(|label| label.span.start);
        let mut point = *first;
        for label in labels {
            label.span.document = name.id;
            if self.source.offsets(label.span).is_some() {
                point = match label.span.position() {
                    Some(position) => Point { offset: label.span.start, position },
                    None => point.moved(text, *first, label.span.start),
                };
                label.span.position = point.position;
                label.end = Some(point.moved(text, *first, label.span.end).position);
            }
        }
    }

    fn finish(&self, mut draft: Draft) -> Diagnostic {
        let span = draft.span();
        let asked_at = self.asked_at(&draft);
        let earlier = draft.earlier.take();
        if self.source.owns(span) {
            if earlier.is_some() && draft.kind == Kind::Io {
                // The message names another file, which is likely a value of this one.
                draft.message = sensitive_or(&draft.message, "another document could not be read");
            }
            if self.source.offsets(span).is_some() || KeptSource::holding(span).is_none() {
                return self.quote(draft);
            }
        }
        let mut diagnostic = self.finish_elsewhere(draft, earlier);
        if let Some(asked_at) = asked_at {
            diagnostic = self.with_origin(diagnostic, asked_at);
        }
        if self.is_redacted && !self.source.owns(span) {
            // The names of other documents are likely values of this one.
            diagnostic.file = ANOTHER.into();
            diagnostic.draft.fix = None;
        }
        diagnostic.is_elsewhere = !self.source.owns(span);
        diagnostic
    }

    /// Finishes a draft that lies in another text: as it was reported before, from that text if it is
    /// still held, or else by its span alone.
    fn finish_elsewhere(
        &self,
        mut draft: Draft,
        earlier: Option<Box<EarlierReport>>,
    ) -> Diagnostic {
        let kept = KeptSource::holding(draft.span());
        if let (None, Some(source)) = (&earlier, kept.as_deref().and_then(KeptSource::get)) {
            let mut other = source.reporter();
            other.is_redacted |= self.is_redacted;
            other.declared = [other.declared, self.declared.clone()].concat().into();
            other.locate(draft.labels.iter_mut().collect());
            return other.quote(draft);
        }
        let Some(earlier) = earlier else {
            let file = printable(draft.span().file().unwrap_or(ANOTHER));
            return Diagnostic { file: file.into(), ..self.quote(draft) };
        };
        let EarlierReport { file, excerpt, notes, .. } = *earlier;
        // The load that has taken it over may have added labels of its own.
        draft.labels.truncate(excerpt.marks.len());
        let surroundings = draft.surroundings.take().unwrap_or_default();
        self.with_unplaced(Masking::default(), &surroundings, &draft).apply(&mut draft);
        let mut diagnostic = Diagnostic::new(draft, file, excerpt);
        diagnostic.notes.splice(..0, notes);
        if self.is_redacted { diagnostic.redacted() } else { diagnostic }
    }

    /// Adds a note of the place in this document that has asked for the other one.
    fn with_origin(&self, mut diagnostic: Diagnostic, asked_at: Span) -> Diagnostic {
        let mut origin = Draft::new(Kind::Io, "").label(asked_at, "");
        self.locate(origin.labels.iter_mut().collect());
        if self.masking(&origin, &self.source.secrets(&self.declared)).is_about_secret {
            // The other document may be that very secret.
            diagnostic = diagnostic.redacted();
        }
        let origin = self.finish(origin);
        let mut note = format!("this document was asked for at {}", origin.file);
        note.extend(origin.position().map(|position| format!(":{position}")));
        note.extend((!origin.path().is_empty()).then(|| format!(", in {}", origin.path())));
        diagnostic.notes.push(note);
        diagnostic
    }

    /// Finishes `draft` with as much of its path and its lines as this source has.
    fn quote(&self, mut draft: Draft) -> Diagnostic {
        let source = self.source;
        if let (Some(anchor), Some((offset, _))) = (&source.anchor, source.offsets(draft.span()))
            && draft.path.is_empty()
        {
            draft.path = anchor.path(&source.text, offset);
        }
        draft.labels.retain(|label| label.span.position().is_some());
        let secrets = source.secrets_near(&self.declared, &draft);
        let surroundings = draft.surroundings.take().unwrap_or_default();
        let mut masking = self.with_unplaced(self.masking(&draft, &secrets), &surroundings, &draft);
        let mut masked = Cow::Borrowed(&*secrets);
        if let Some((start, end)) = source.offsets(draft.span())
            && masking.is_about_secret
            && draft.kind == Kind::InvalidValue
            && overlapping(&secrets, start..end).is_empty()
            && start < end
            && !source.text[..start].ends_with('<')
        {
            // Only its type or a migration has made it a secret.
            masking.marked.push(&source.text[start..end]);
            let index = masked.partition_point(|secret| secret.start < start);
            masked.to_mut().insert(index, start..end);
        }
        if source.offsets(draft.span()).is_some()
            && let Some(proposal) = draft.proposal.take()
        {
            draft.fix = proposal.resolve(source, &masked, draft.span()).map(Box::new);
        }
        masking.apply(&mut draft);
        let marks =
            draft.labels.iter().map(|label| Some((source.offsets(label.span)?, label.span)));
        let starts_mid_line = source.first.position.column > 1;
        let excerpt = Excerpt::cut(&source.text, &masked, starts_mid_line, marks.collect());
        let diagnostic = Diagnostic::new(draft, source.name.text.clone(), excerpt);
        if self.is_redacted { diagnostic.redacted() } else { diagnostic }
    }

    /// `masking` with the secrets in the `surroundings` of `draft`, which no source has.
    fn with_unplaced<'t>(
        &self,
        mut masking: Masking<'t>,
        surroundings: &'t str,
        draft: &Draft,
    ) -> Masking<'t> {
        for secret in Search::new(surroundings, &self.declared).run() {
            masking.add_unplaced(&surroundings[secret], &draft.message);
        }
        masking
    }

    /// Which of the source's `secrets` bear on `draft`.
    fn masking(&self, draft: &Draft, secrets: &[Range<usize>]) -> Masking<'a> {
        let source = self.source;
        let texts = |range: Range<usize>| {
            let found = overlapping(secrets, range).iter().take(MOST_NEARBY);
            found.map(|secret| &source.text[secret.clone()])
        };
        let marks = draft.labels.iter().filter_map(|label| source.offsets(label.span));
        let marked: Vec<&str> = marks.flat_map(|(start, end)| texts(start..end)).collect();
        let (Some(anchor), Some((offset, _))) = (&source.anchor, source.offsets(draft.span()))
        else {
            let is_named = Search::new("", &self.declared).is_secret_path(&draft.path);
            let nearby = self.repeated(draft, secrets);
            return Masking {
                is_about_secret: draft.is_secret || is_named,
                marked: Vec::new(),
                nearby,
            };
        };
        let element = (!secrets.is_empty()).then(|| anchor.element_around(&source.text, offset));
        let next = secrets.partition_point(|secret| secret.start < offset);
        let around = next.saturating_sub(MOST_NEARBY)..secrets.len().min(next + MOST_NEARBY);
        let mut nearby = self.repeated(draft, &secrets[around]);
        nearby.extend(element.flatten().into_iter().flat_map(texts));
        Masking { is_about_secret: draft.is_secret || !marked.is_empty(), marked, nearby }
    }

    /// Those of `secrets` that the program's own words in `draft` repeat, from whichever element.
    fn repeated(&self, draft: &Draft, secrets: &[Range<usize>]) -> Vec<&'a str> {
        if !matches!(draft.kind, Kind::Constructor | Kind::Migration) || secrets.is_empty() {
            return Vec::new();
        }
        let labels = draft.labels.iter().map(|label| &label.message);
        let words = labels.chain(&draft.help).fold(draft.message.clone(), |all, it| all + it);
        // The program has the characters, and not the references that stand for them.
        let is_repeated = |secret: &&str| {
            let longest = secret.split(['&', ';']).max_by_key(|part| part.len());
            longest.is_some_and(|part| words.contains(part))
        };
        let texts = secrets.iter().map(|secret| &self.source.text[secret.clone()]);
        texts.filter(is_repeated).take(MOST_NEARBY).collect()
    }
}
