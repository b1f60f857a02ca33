//! Picks the variant of a choice, and reads the values of an `enum`.

use super::attributes::position;
use super::cursor::Cursor;
use super::values::Holder;
use crate::chars;
use crate::diagnostic::wording::{listed, quoted, quoted_value, withheld};
use crate::diagnostic::{Draft, Invalid, Kind, suggest};
use crate::model::{Name, Selector, Shape, Subject, Term};
use crate::parse::Progress;

impl Cursor<'_, '_> {
    /// The variant that takes the child which has been matched.
    pub fn variant(&mut self, terms: &'static [Term]) -> Option<usize> {
        let subject =
            if self.is_on_text { Subject::Text { is_blank: false } } else { self.subject() };
        let index = Term::variant(terms, &subject);
        if index.is_none() {
            self.no_variant(terms);
        }
        index
    }

    /// A parent matches the same names, so this happens only to a choice within a choice `by` an
    /// attribute.
    #[cold]
    fn no_variant(&mut self, terms: &'static [Term]) {
        let expected = listed(terms.iter().flat_map(Term::leaves).map(Term::shown), "or");
        let draft =
            Draft::new(Kind::UnexpectedElement, format!("unexpected element {}", self.found()));
        self.report(draft.label(self.here(), format!("expected {expected}")));
        self.abandon();
    }

    /// The variant that the value of an attribute selects.
    pub fn select(&mut self, selector: &'static Selector) -> Option<usize> {
        let index = position(self.events, selector.attribute);
        let value = index
            .map_or("", |index| chars::trim(self.events.str(self.piece(Holder::Attribute(index)))));
        let (prefix, local) =
            if selector.is_qualified { chars::split_prefix(value) } else { ("", value) };
        let uri = if selector.is_qualified && !value.is_empty() {
            self.events.resolve_prefix(prefix)
        } else {
            Some("")
        };
        if let Some(variant) = uri.and_then(|uri| selector.named(uri, local)) {
            if let Some(index) = index {
                self.events.event.attributes[index].is_taken = true;
            }
            return Some(variant);
        }
        if let Some(variant) = selector.catch_all() {
            return Some(variant);
        }
        match index {
            Some(index) => self.report_all(self.unknown_selection(selector, index, uri, local)),
            None if self.report_misspelling(selector.attribute, &Shape::EMPTY) => {}
            None => {
                let draft = self.missing_attribute(selector.attribute, self.events.depth() - 1);
                self.report(draft.help(format!("its value is {}", values_of(selector))));
            }
        }
        self.abandon();
        None
    }

    #[cold]
    fn unknown_selection(
        &self,
        selector: &'static Selector,
        index: usize,
        uri: Option<&str>,
        local: &str,
    ) -> Vec<Draft> {
        let whole = self.events.str(self.piece(Holder::Attribute(index)));
        let value = chars::trim(whole);
        let names = || selector.values.iter().flat_map(Term::names);
        let help = match (uri, suggest::nearest(local, names().map(|name| (name.local, name)))) {
            (None, _) => {
                vec![format!(
                    "the prefix {} is not declared",
                    quoted_value(chars::split_prefix(value).0)
                )]
            }
            (Some(uri), Some((near, name))) if near == local => {
                super::strangers::namespace_help(uri, name, true)
            }
            (_, Some((near, name))) => {
                vec![withheld(suggest::did_you_mean(local, near, &quoted(&name.written())))]
            }
            (_, None) => Vec::new(),
        };
        let attribute = quoted(self.events.str(self.events.event.attributes[index].name.written));
        let message = format!(
            "invalid value {} for {attribute}: expected {}",
            quoted_value(value),
            values_of(selector)
        );
        let span = self.span_of(Holder::Attribute(index), whole, value, &Progress::default());
        vec![Draft::new(Kind::InvalidValue, message).label(span, "not one of these").helps(help)]
    }

    /// Reads the element of a variant that holds nothing.
    pub fn unit(&mut self, shape: &'static Shape) -> Option<()> {
        let mut frame = self.open_record(shape)?;
        self.end_attributes(&mut frame);
        self.no_children(&mut frame);
        self.close(frame).then_some(())
    }
}

fn values_of(selector: &'static Selector) -> String {
    let names = selector.values.iter().filter_map(|term| term.names().next());
    listed(
        names.filter(|name| !name.local.is_empty()).map(Name::written).map(|name| quoted(&name)),
        "or",
    )
}

/// The reason why `text` is none of the `values` of an `enum`.
#[cold]
#[must_use]
pub fn not_among(text: &str, values: &[&str]) -> Invalid {
    let expected = listed(values.iter().map(|value| quoted(value)), "or");
    let reason = Invalid::new(format_args!("expected {expected}")).with_label("not one of these");
    match suggest::nearest(text, values.iter().map(|value| (*value, ()))) {
        Some((near, ())) => reason.with_help(suggest::did_you_mean(text, near, &quoted(near))),
        None => reason,
    }
}
