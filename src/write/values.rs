//! The text of values, and the ids among them.

use std::fmt;

use super::markup::{Content, DefaultUse, Markup};
use super::naming::OwnName;
use super::prefixes::NO_NAMESPACE;
use super::refusal::{Outcome, Refusal, ensure};
use crate::diagnostic::Span;
use crate::model::Reading;
use crate::value::{Context, Declarations, Keys, Output, ToText};

#[derive(Default)]
pub struct Values {
    context: Context,
    /// The text of the latest value, before it is escaped.
    text: String,
    /// The spans are offsets in the markup.
    keys: Keys,
}

impl Values {
    pub(super) fn new(context: Context) -> Self {
        Self { context, ..Self::default() }
    }

    /// The text of `value` for the innermost element of `markup`, unless reading would trim it; and
    /// whether the value has asked for its prefixes, rather than spelt them.
    #[inline]
    pub(super) fn text<'a, T: ToText + ?Sized>(
        &'a mut self,
        value: &'a T,
        reading: Reading,
        markup: &mut Markup,
    ) -> Outcome<(&'a str, bool)> {
        let mut site = Site { markup, has_asked: false };
        let text = match value.as_text() {
            Some(text) => text,
            None => {
                let known = self.keys.len();
                self.format(value, &mut site)
                    .map_err(|it| it.about_secret_if(reading.is_secret))?;
                site.markup.declare_local_prefixes();
                if self.keys.len() > known {
                    self.place_keys(known, site.markup);
                }
                &self.text
            }
        };
        check_untrimmed(text, reading, T::KEEPS_SPACE)
            .map_err(|it| it.about_secret_if(reading.is_secret))?;
        Ok((text, site.has_asked))
    }

    pub(super) fn name<T: ToText + ?Sized>(
        &mut self,
        value: &T,
        markup: &Markup,
    ) -> Outcome<OwnName> {
        let mut site = NameSite(None);
        let known = self.keys.len();
        self.format(value, &mut site)?;
        self.place_keys(known, markup);
        check_untrimmed(&self.text, Reading::DEFAULT, T::KEEPS_SPACE)?;
        Ok(OwnName { uri: site.0, local: self.text.clone() })
    }

    /// Whether a default has no text. An equal value may then be read as absent, and loses nothing.
    pub fn is_empty<T: ToText + ?Sized>(&self, default: &T) -> bool {
        let mut trial = Self::new(self.context.clone());
        matches!(trial.text(default, Reading::DEFAULT, &mut Markup::default()), Ok(("", _)))
    }

    pub(super) fn take_keys(&mut self) -> Keys {
        std::mem::take(&mut self.keys)
    }

    #[inline]
    fn format<T: ToText + ?Sized>(&mut self, value: &T, site: &mut dyn Declarations) -> Outcome {
        let Self { context, text, keys } = self;
        text.clear();
        value.format(&mut Output { text, context, keys, declarations: site })
    }

    fn place_keys(&mut self, known: usize, markup: &Markup) {
        // Within a start tag, either a space or `>` comes first.
        let is_in_tag = markup.depth() > 0 && markup.content() == Content::Nothing;
        let at = markup.as_str().len() + usize::from(is_in_tag);
        self.keys.place_after(known, Span::bytes(at, at));
    }
}

#[inline]
fn check_untrimmed(text: &str, reading: Reading, keeps_space: bool) -> Outcome {
    ensure(reading.trimmed(text, keeps_space).len() == text.len(), Refusal::Trimmed(text))
}

/// Gives prefixes to a value in the innermost open element.
struct Site<'a> {
    markup: &'a mut Markup,
    has_asked: bool,
}

impl Declarations for Site<'_> {
    fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        self.markup.resolve_prefix(prefix)
    }

    fn prefix_for(&mut self, uri: &str, preferred: &str) -> Outcome<&str> {
        self.has_asked = true;
        let markup = &mut *self.markup;
        let (uri, level) = (markup.prefixes.number(uri)?, markup.level());
        let is_default =
            uri == markup.default_namespace() && markup.default_use != DefaultUse::Provisional;
        if is_default && (uri == NO_NAMESPACE || preferred.is_empty()) {
            return Ok("");
        } else if uri == NO_NAMESPACE {
            markup.default_use = DefaultUse::Conflicting;
            return Err(Refusal::NameTakesDefault.into());
        } else if markup.content() != Content::Nothing {
            markup.prefixes.share(uri, preferred);
        }
        Ok(markup.prefixes.prefix(uri, preferred, level))
    }
}

impl fmt::Debug for Site<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Site").finish_non_exhaustive()
    }
}

/// Takes the namespace of a `name` parameter, whose text is the local name alone.
#[derive(Debug)]
struct NameSite(Option<String>);

impl Declarations for NameSite {
    fn resolve_prefix(&self, _: &str) -> Option<&str> {
        None
    }

    fn prefix_for(&mut self, uri: &str, _: &str) -> Outcome<&str> {
        self.0 = Some(uri.to_owned());
        Ok("")
    }
}
