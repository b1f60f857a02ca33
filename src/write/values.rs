//! The text of values, and the ids among them.

use std::fmt;

use super::error::{Outcome, WriteError, ensure};
use super::forms::Marks;
use super::markup::{Content, DefaultUse, Markup};
use super::naming::OwnName;
use super::prefixes::{Mark, NO_NAMESPACE};
use crate::diagnostic::{Invalid, Span};
use crate::model::FieldOptions;
use crate::value::{Context, Declarations, Keys, Output, Spelling, ToText};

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
        options: FieldOptions,
        markup: &mut Markup,
    ) -> Outcome<(&'a str, bool)> {
        let mut site = Site { markup, has_asked: false };
        let mut outcome = Ok(());
        let known = self.keys.len();
        let text = match value.as_text() {
            Some(text) => text,
            None => {
                outcome = self.format(value, &mut site);
                site.markup.declare_local_prefixes();
                if self.keys.len() > known {
                    self.place_keys(known, site.markup);
                    site.markup.mark_next(Marks::ID, self.keys.has_id_after(known));
                }
                &self.text
            }
        };
        if let Err(reason) = outcome.and_then(|()| check_untrimmed(text, options, T::KEEPS_SPACE)) {
            site.refuse(reason.about_secret_if(options.is_secret), text)?;
        }
        if site.markup.trace.is_some() {
            site.markup.mark_next(Marks::of_value::<T>(options), true);
        }
        Ok((text, site.has_asked))
    }

    /// The text of a `value` whose spelling is exact, and so the same wherever it is written and without
    /// ids. There is none if reading would trim it.
    #[inline(always)]
    pub(super) fn exact_text<'a, T: ToText + ?Sized>(
        &'a mut self,
        value: &'a T,
        options: FieldOptions,
    ) -> Option<&'a str> {
        let text = match value.as_text() {
            Some(text) => text,
            None => {
                self.format(value, &mut NameSite(None)).ok()?;
                &self.text
            }
        };
        is_untrimmed(text, options, T::KEEPS_SPACE).then_some(text)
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
        check_untrimmed(&self.text, FieldOptions::DEFAULT, T::KEEPS_SPACE)?;
        Ok(OwnName { uri: site.0, local: self.text.clone() })
    }

    /// Whether a default has no text. An equal value may then be read as absent, and loses nothing.
    pub fn is_empty<T: ToText + ?Sized>(&self, default: &T) -> bool {
        let mut trial = Self::new(self.context.clone());
        matches!(trial.text(default, FieldOptions::DEFAULT, &mut Markup::default()), Ok(("", _)))
    }

    /// The text of `value` on its own, as far as it has one.
    #[must_use]
    pub fn spelling<T: ToText + ?Sized>(&self, value: &T) -> String {
        let mut trial = Self::new(self.context.clone());
        let outcome =
            trial.format(value, &mut Site { markup: &mut Markup::default(), has_asked: false });
        trial.text + &outcome.err().map(|reason| reason.to_string()).unwrap_or_default()
    }

    /// The text of `value` on its own, with the declarations that it needs. An id or a reference has
    /// none, as it must reach the checks of the document.
    #[must_use]
    pub fn written<T: ToText + ?Sized>(&self, value: &T) -> Option<String> {
        let mut trial = Self::new(self.context.clone());
        let markup = &mut Markup::default();
        trial.format(value, &mut Site { markup, has_asked: false }).ok()?;
        let declarations = markup.prefixes.shared_declarations(Mark::default());
        (trial.keys.len() == 0).then(|| format!("{declarations}>{}", trial.text))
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
        let at = markup.text_len() + usize::from(is_in_tag);
        self.keys.place_after(known, Span::bytes(at, at));
    }
}

#[inline]
fn check_untrimmed(text: &str, options: FieldOptions, keeps_space: bool) -> Outcome {
    ensure(is_untrimmed(text, options, keeps_space), WriteError::Trimmed(text))
}

#[inline(always)]
fn is_untrimmed(text: &str, options: FieldOptions, keeps_space: bool) -> bool {
    options.trimmed(text, keeps_space).len() == text.len()
}

impl Marks {
    /// Those that a text has from its type and its parameter.
    #[inline(always)]
    pub(super) fn of_value<T: ToText + ?Sized>(options: FieldOptions) -> Self {
        Self::default()
            .with(Self::KEY, options.is_key)
            .with(Self::FIRST, options.is_first)
            .with(Self::INNER_TEXT, options.inner_text)
            .with(Self::EXACT, T::SPELLING == Spelling::Exact)
            .with(Self::FREE, T::SPELLING == Spelling::Free)
    }
}

/// Gives prefixes to a value in the innermost open element.
struct Site<'a> {
    markup: &'a mut Markup,
    has_asked: bool,
}

impl Site<'_> {
    /// An edit can do without a value that has given its `text`, as that tells whether it has changed.
    #[cold]
    fn refuse(&mut self, reason: Invalid, text: &str) -> Outcome {
        if text.is_empty() || self.markup.default_use == DefaultUse::Conflicting {
            return Err(reason);
        }
        self.markup.mark_next(Marks::REFUSED, true);
        self.markup.excuse(reason, text)
    }
}

impl Declarations for Site<'_> {
    fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        self.markup.resolve_prefix(prefix)
    }

    fn declare(&mut self, prefix: &str, uri: &str) -> Outcome<bool> {
        self.has_asked = true;
        super::attributes::declare(self.markup, prefix, &[(prefix, uri)])
    }

    fn prefix_for(&mut self, uri: &str, preferred: &str) -> Outcome<&str> {
        self.has_asked = true;
        let markup = &mut *self.markup;
        let uri = markup.prefixes.number(uri)?;
        let level = markup.level();
        let is_default =
            uri == markup.default_namespace() && markup.default_use != DefaultUse::Provisional;
        if is_default && (uri == NO_NAMESPACE || preferred.is_empty()) {
            markup.mark_next(Marks::USES_DEFAULT, true);
            return Ok("");
        } else if uri == NO_NAMESPACE {
            markup.default_use = DefaultUse::Conflicting;
            return Err(WriteError::NameTakesDefault.into());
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
