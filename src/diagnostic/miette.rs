use std::fmt::Display;

use miette::{LabeledSpan, MietteError, MietteSpanContents, Severity, SourceCode};
use miette::{SourceSpan, SpanContents};

use super::error::Error;
use super::finished::Diagnostic;

impl Error {
    fn first(&self) -> Option<&dyn miette::Diagnostic> {
        Some(self.diagnostics().first()?)
    }
}

/// The error has the code, labels and help of its first diagnostic. The others are related ones.
impl miette::Diagnostic for Error {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.first()?.code()
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.first()?.help()
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.first()?.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.first()?.labels()
    }

    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn miette::Diagnostic> + 'a>> {
        Some(Box::new(
            self.diagnostics().iter().skip(1).map(|each| each as &dyn miette::Diagnostic),
        ))
    }
}

impl miette::Diagnostic for Diagnostic {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(format!("xmlbind::{:?}", self.kind())))
    }

    fn severity(&self) -> Option<Severity> {
        Some(if self.is_warning() { Severity::Warning } else { Severity::Error })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        let help = &self.draft.help;
        (!help.is_empty()).then(|| Box::new(help.join("\n")) as Box<dyn Display>)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        (!self.excerpt.text.is_empty()).then_some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labels = self.draft.labels.iter().zip(&self.excerpt.marks).enumerate();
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

/// The source is the excerpt. It has gaps, so it gives a marked line without its neighbours.
impl SourceCode for Diagnostic {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let excerpt = &self.excerpt;
        let line_after = |offset: usize| excerpt.lines.partition_point(|line| line.0 <= offset);
        let first = line_after(span.offset()).checked_sub(1).ok_or(MietteError::OutOfBounds)?;
        let after = line_after(span.offset() + span.len());
        let (start, number) = excerpt.lines[first];
        let end = excerpt.lines.get(after).map_or(excerpt.text.len(), |line| line.0) - 1;
        let label = excerpt
            .marks
            .iter()
            .position(|mark| mark.as_ref().is_some_and(|mark| mark.start == span.offset()));
        let column = label.map_or(1, |label| self.draft.labels[label].span.position.column);
        Ok(Box::new(MietteSpanContents::new_named(
            self.file().to_owned(),
            &excerpt.text.as_bytes()[start..end],
            (start..end).into(),
            number - 1,
            column - 1,
            after - first,
        )))
    }
}
