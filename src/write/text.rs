//! The text of values.

use super::emitter::{Content, Emitter, Outcome, Place};
use super::escape;
use super::failure::would_vanish;
use super::groups::Next;
use super::qualified::{NameSite, Site};
use super::refusal::refusal;
use crate::chars;
use crate::diagnostic::wording::quoted_value;
use crate::diagnostic::{Invalid, Span};
use crate::model::Reading;
use crate::value::{Key, Output, ToText};

impl Emitter<'_> {
    /// Calls `write` with the text of `value`, unless reading would trim that.
    #[inline]
    pub(super) fn with_text<T: ToText + ?Sized, R>(
        &mut self,
        value: &T,
        reading: Reading,
        write: impl FnOnce(&mut Self, &str) -> Result<R, Invalid>,
    ) -> Result<R, Invalid> {
        let keeps_space = T::KEEPS_SPACE && !reading.trim;
        if let Some(text) = value.as_text() {
            return write(self, untrimmed(text, keeps_space)?);
        }
        let mut text = std::mem::take(&mut self.scratch.0);
        text.clear();
        let (context, keys) = (&self.writer.context, &mut self.scratch.1);
        let declarations = &mut Site {
            prefixes: &mut self.prefixes,
            open: &self.open,
            default_use: &mut self.default_use,
            has_asked: &mut self.has_asked_for_prefix,
        };
        value.format(&mut Output { text: &mut text, context, keys, declarations })?;
        self.prefixes.write_local_declarations(&mut self.out);
        if !keys.is_empty() {
            self.keep_keys();
        }
        let written = write(self, untrimmed(&text, keeps_space)?);
        self.scratch.0 = text;
        written
    }

    fn keep_keys(&mut self) {
        // Within a start tag, either a space or `>` comes first.
        let is_in_tag = self.open.last().is_some_and(|open| open.content == Content::Nothing);
        let at = self.out.len() + usize::from(is_in_tag);
        for (of, text, is_reference) in self.scratch.1.drain(..) {
            self.keys.note(Key { of, text: &text, is_reference }, Span::bytes(at, at));
        }
    }

    /// Writes text within the innermost element.
    pub(super) fn raw_text(&mut self, text: &str, as_cdata: bool) -> Outcome {
        if text.is_empty() {
            return Ok(());
        }
        let is_only_space = chars::is_blank(text)
            && self.open.last().is_some_and(|open| open.content == Content::Nothing);
        self.begin_content(if is_only_space { Content::OnlySpace } else { Content::EndsInText })?;
        if as_cdata {
            escape::cdata(text, &mut self.out)
        } else {
            escape::text(text, &mut self.out)
        }
    }

    /// Writes a `text` parameter. If it `heeds_empty`, empty text would read back as another value.
    #[inline]
    pub fn text<T: ToText + ?Sized>(
        &mut self,
        value: &T,
        reading: Reading,
        heeds_empty: bool,
    ) -> Outcome {
        self.with_text(value, reading, |out, text| {
            if heeds_empty && text.is_empty() {
                Err(would_vanish())
            } else {
                out.raw_text(text, reading.cdata)
            }
        })
    }

    /// Writes a `text` variant.
    pub fn run_of_text<T: ToText + ?Sized>(&mut self, value: &T, place: Place) -> Outcome {
        self.with_text(value, place.reading, |out, text| out.run(text, place))
    }

    fn run(&mut self, text: &str, place: Place) -> Outcome {
        self.demands.clear();
        let (Some(open), Some(_)) = (self.open.last(), place.child) else {
            return Err(refusal("text can be neither a document nor a record of a stream"));
        };
        if text.is_empty() {
            return Err(would_vanish());
        } else if matches!(open.content, Content::OnlySpace | Content::EndsInText) {
            return Err(refusal("two runs of text side by side would read back as one")
                .with_help("join them"));
        }
        self.check_order(place, Next::Text(text))?;
        self.raw_text(text, place.reading.cdata)
    }

    /// The text of a `name` parameter.
    pub fn own_name<T: ToText + ?Sized>(&mut self, value: &T) -> Result<String, Invalid> {
        let (mut text, mut declarations) = (String::new(), NameSite::default());
        let (context, keys) = (&self.writer.context, &mut self.scratch.1);
        value.format(&mut Output {
            text: &mut text,
            context,
            keys,
            declarations: &mut declarations,
        })?;
        self.keep_keys();
        self.own_namespace = declarations.uri;
        untrimmed(&text, T::KEEPS_SPACE)?;
        Ok(text)
    }
}

#[inline]
fn untrimmed(text: &str, keeps_space: bool) -> Result<&str, Invalid> {
    if keeps_space || chars::trim(text).len() == text.len() { Ok(text) } else { Err(trimmed(text)) }
}

#[cold]
fn trimmed(text: &str) -> Invalid {
    refusal(format_args!(
        "the white space around {} would be trimmed when it is read",
        quoted_value(text)
    ))
}
