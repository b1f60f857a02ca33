//! Gathers the diagnostics of a load from several documents into one report.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::provenance::Provenance;
use crate::binder::Binder;
use crate::diagnostic::{
    DeclaredSecrets, Diagnostic, DocumentId, DocumentName, Draft, Error, KeptSource, Kind, Sink,
    Source, Span,
};

/// The diagnostics so far. Documents get their ids in the order in which they are read.
pub(crate) struct Report<'a> {
    binder: &'a Binder,
    secrets: DeclaredSecrets,
    /// Those of reading each document: its warnings, or its error.
    finished: Vec<(DocumentId, Result<Vec<Diagnostic>, Error>)>,
    drafts: Vec<Draft>,
    /// The path of each setting.
    settings: BTreeMap<DocumentId, String>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(binder: &'a Binder, secrets: DeclaredSecrets) -> Self {
        Self {
            binder,
            secrets,
            finished: Vec::new(),
            drafts: Vec::new(),
            settings: BTreeMap::new(),
        }
    }

    pub(super) fn add_error(&mut self, error: Error) {
        self.finished.push((DocumentId::new(None), Err(error)));
    }

    pub(super) fn add_warnings(&mut self, document: DocumentId, warnings: Vec<Diagnostic>) {
        self.finished.push((document, Ok(warnings)));
    }

    pub(crate) fn add_setting(&mut self, document: DocumentId, path: &str) {
        self.settings.insert(document, path.to_owned());
    }

    pub(crate) fn add(&mut self, drafts: impl IntoIterator<Item = Draft>) {
        self.drafts.extend(drafts);
    }

    /// Adds the drafts of the merged tree, without those that the check of a layer has given already.
    pub(super) fn add_final(&mut self, drafts: impl Iterator<Item = Draft>) {
        let is_structural = |draft: &Draft| {
            matches!(
                draft.kind,
                Kind::UnexpectedElement | Kind::UnexpectedText | Kind::UnknownAttribute
            )
        };
        let place = |span: Span| (span.document, span.start);
        let known: HashSet<_> = self.drafts.iter().map(|it| (place(it.span()), it.kind)).collect();
        let errors = || self.drafts.iter().filter(|it| is_structural(it) && !it.is_warning);
        let wrong: HashSet<_> = errors().map(|it| place(it.span())).collect();
        let is_new = |draft: &Draft| {
            let is_explained =
                draft.labels.iter().skip(1).any(|label| wrong.contains(&place(label.span)));
            let is_echo = match draft.kind {
                Kind::MissingAttribute => is_explained,
                // The merge has moved children, so their error could come again at another place.
                _ => is_structural(draft) && !draft.is_warning && !wrong.is_empty(),
            };
            !is_echo && !known.contains(&(place(draft.span()), draft.kind))
        };
        let new: Vec<Draft> = drafts.filter(is_new).collect();
        self.drafts.extend(new);
    }

    /// The warnings, or the error. Each diagnostic quotes its own document.
    pub(crate) fn finish(mut self, provenance: &Provenance) -> Result<Vec<Diagnostic>, Error> {
        let mut by_document: BTreeMap<DocumentId, Sink> = BTreeMap::new();
        provenance.explain(self.drafts.iter_mut());
        for draft in std::mem::take(&mut self.drafts) {
            let document = draft.outermost_span().document;
            by_document.entry(document).or_insert_with(|| self.binder.sink()).push(draft);
        }
        for (document, sink) in by_document {
            let part = self.finish_document(document, sink, &provenance.sources);
            self.finished.push((document, part));
        }
        // What has no place comes last.
        self.finished.sort_by_key(|(document, _)| (*document == DocumentId::CURRENT, *document));
        Error::join(self.finished.into_iter().map(|(_, part)| part), self.binder.sink().limit())
    }

    fn finish_document(
        &self,
        document: DocumentId,
        mut sink: Sink,
        sources: &[Arc<KeptSource>],
    ) -> Result<Vec<Diagnostic>, Error> {
        let mut name = self.binder.document_name();
        if let Some(path) = self.settings.get(&document) {
            name = DocumentName::new(path, self.binder.redact);
            // A setting has no lines.
            for draft in sink.errors.iter_mut().chain(&mut sink.warnings) {
                draft.labels.clear();
                draft.is_in_setting = true;
            }
        }
        let without_text = Source::without_text(name);
        let kept = sources.iter().filter_map(|kept| kept.get()).find(|it| it.name.id == document);
        let reporter =
            kept.unwrap_or(&without_text).reporter().also_hiding(self.binder.redact, self.secrets);
        if sink.errors.is_empty() {
            Ok(reporter.diagnostics(sink))
        } else {
            Err(reporter.error(sink, None))
        }
    }
}
