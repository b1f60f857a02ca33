use std::fmt::{self, Display};

use miette::{LabeledSpan, MietteError, Severity, SourceCode, SourceSpan, SpanContents};

use super::finished::Diagnostic;

/// A later diagnostic of an error. It gives only its place, as miette heads the report with the
/// error's own `{}`, which has all the messages.
#[derive(Debug)]
pub(super) struct Related {
    diagnostic: Diagnostic,
    number: usize,
}

impl Related {
    pub(super) fn all_but_first(diagnostics: &[Diagnostic]) -> Vec<Self> {
        let later = diagnostics.iter().zip(1..).skip(1);
        later.map(|(diagnostic, number)| Self { diagnostic: diagnostic.clone(), number }).collect()
    }
}

impl Display for Related {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { diagnostic, number } = self;
        if diagnostic.is_warning() {
            return diagnostic.fmt(f);
        }
        write!(f, "number {number} of the errors above")?;
        match diagnostic.position() {
            Some(position) => write!(f, ", at {}:{position}", diagnostic.file()),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Related {}

impl miette::Diagnostic for Related {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.diagnostic.code()
    }

    fn severity(&self) -> Option<Severity> {
        self.diagnostic.severity()
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        miette::Diagnostic::help(&self.diagnostic)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.diagnostic.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        miette::Diagnostic::labels(&self.diagnostic)
    }
}

impl miette::Diagnostic for Diagnostic {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.kind().code()))
    }

    fn severity(&self) -> Option<Severity> {
        Some(if self.is_warning() { Severity::Warning } else { Severity::Error })
    }

    /// The help begins with what miette has no place for: labels whose line is not quoted, and notes.
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        let labels = self.draft.labels.iter().zip(&self.excerpt.marks);
        let unquoted = labels.filter(|(label, mark)| mark.is_none() && !label.message.is_empty());
        let lines: Vec<String> = unquoted
            .map(|(label, _)| format!("at {}: {}", self.report().place_of(label), label.message))
            .chain(self.notes.iter().chain(&self.draft.help).cloned())
            .collect();
        (!lines.is_empty()).then(|| Box::new(lines.join("\n")) as Box<dyn Display>)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        (!self.excerpt.snippets.is_empty()).then_some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labels = self.draft.labels.iter().zip(&self.excerpt.snippets.marks).enumerate();
        Some(Box::new(labels.filter_map(|(index, (label, mark))| {
            let words = Some(label.message.clone()).filter(|words| !words.is_empty());
            let make = match index {
                0 => LabeledSpan::new_primary_with_span,
                _ => LabeledSpan::new_with_span,
            };
            Some(make(words, mark.clone()?))
        })))
    }
}

/// The source has the offsets of the document, but only its marked lines.
impl SourceCode for Diagnostic {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let span = span.offset()..span.offset().saturating_add(span.len());
        Ok(Box::new(
            self.excerpt.snippets.lines(self.file(), span).ok_or(MietteError::OutOfBounds)?,
        ))
    }
}
