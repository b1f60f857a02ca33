//! Checks the text of an attribute or an element against its simple type.

use super::key_table::Holder;
use super::validator::Validator;
use crate::chars;
use crate::description::atom::ValueScope;
use crate::description::lexical::Checker;
use crate::description::{Attribute, Builtin, Category, Constraint, Literal, Variety, WhiteSpace};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Invalid, Span};
use crate::parse::{Bookmark, PullParser};
use crate::recover::{BindError, Owner, ValueError, not_among, with_nearest};

/// An enumeration of up to this many values is listed whole.
const MOST_LISTED: usize = 40;

/// The prefixes and entities that a value of the document may use.
pub(super) struct DocumentScope<'p> {
    parser: &'p PullParser<'static>,
    /// Whether the value is the text of the element that has just ended.
    is_text: bool,
}

impl<'p> DocumentScope<'p> {
    pub(super) fn of_tag(parser: &'p PullParser<'static>) -> Self {
        Self { parser, is_text: false }
    }

    #[inline]
    pub(super) fn of(owner: Owner, parser: &'p PullParser<'static>) -> Self {
        Self { parser, is_text: matches!(owner, Owner::Element(_)) }
    }
}

impl ValueScope for DocumentScope<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        let nesting = self.parser.nesting();
        if !self.is_text {
            return nesting.namespaces.uri_of(prefix);
        }
        let uri = nesting.namespace_in_text(prefix, false).map(|uri| &**uri);
        uri.or(prefix.is_empty().then_some(""))
    }

    fn has_unparsed_entity(&self, name: &str) -> bool {
        self.parser.may_have_external_entity(name)
    }
}

#[inline(always)]
pub(super) fn text_of<'p>(owner: Owner, parser: &'p PullParser<'_>) -> &'p str {
    match owner {
        Owner::Attribute(index) => parser.str(parser.event().attributes[index].value),
        Owner::Element(_) | Owner::ElementName => parser.str(parser.event().text),
    }
}

/// The span of `part`, a slice of the text of `owner`. Empty text is at its element.
pub(super) fn span_of(
    owner: Owner,
    part: &str,
    parser: &PullParser<'_>,
    bookmark: &Bookmark,
) -> Span {
    let at = match owner {
        Owner::Attribute(index) => parser.event().attributes[index].value_at,
        Owner::Element(level) if part.is_empty() => parser.nesting().place_at(level),
        Owner::Element(_) | Owner::ElementName => parser.event().text_at,
    };
    parser.locator().narrow(at, text_of(owner, parser), part, bookmark)
}

impl<'s> Validator<'s> {
    #[inline]
    pub(super) fn check_attribute_value(&mut self, declared: &'s Attribute, index: usize) {
        let checker = declared.ty.checker();
        self.check_value(
            Owner::Attribute(index),
            checker,
            declared.constraint.as_ref(),
            Holder::Attribute(&declared.name.local),
        );
    }

    /// Checks the text of the element that has just ended.
    #[inline]
    pub(super) fn check_text(&mut self, checker: Checker<'s>) {
        let owner = Owner::Element(self.frames.len() - 1);
        let element = self.frame().element;
        let holder = Holder::Path(element.map_or("*", |it| &it.name.local));
        match element.and_then(|it| it.constraint.as_ref()) {
            Some(constraint) if self.parser.event().text.is_empty() => {
                self.check_default(owner, checker, &constraint.value, holder);
            }
            constraint => self.check_value(owner, checker, constraint, holder),
        }
    }

    #[inline(always)]
    fn check_value(
        &mut self,
        owner: Owner,
        checker: Checker<'s>,
        constraint: Option<&Constraint>,
        holder: Holder<'s>,
    ) {
        if checker.takes_any_text() && constraint.is_none() {
            return;
        }
        let text = text_of(owner, &self.parser);
        let scope = DocumentScope::of(owner, &self.parser);
        if !checker.accepts(text, &scope) {
            return self.report_value(owner, checker);
        }
        if let Some(Constraint { value, is_fixed: true }) = constraint
            && checker.key(text, &scope) != checker.key(&value.text, value)
        {
            return self.report_not_fixed(owner, &value.text);
        }
        if checker.has_ids() {
            self.note_ids(owner, checker, None, holder);
        }
    }

    /// Checks the value that an empty element has, which a type from `xsi:type` may refuse.
    fn check_default(
        &mut self,
        owner: Owner,
        checker: Checker<'s>,
        value: &Literal,
        holder: Holder<'s>,
    ) {
        if !checker.accepts(&value.text, value) {
            let help = format!(
                "it then has the value {}, which its type does not take",
                quoted(&value.text)
            );
            self.report_part(self.value_error(
                owner,
                "",
                checker.error(&value.text, value).with_help(help),
            ));
        } else if checker.has_ids() {
            self.note_ids(owner, checker, Some(value), holder);
        }
    }

    /// Notes the ids that `absent` refers to by default.
    pub(super) fn note_default_references(&mut self, absent: &'s Attribute) {
        if let Some(constraint) = &absent.constraint {
            let owner = Owner::Element(self.frames.len() - 1);
            self.note_ids(
                owner,
                absent.ty.checker(),
                Some(&constraint.value),
                Holder::Attribute(&absent.name.local),
            );
        }
    }

    /// Checks the text of an element of mixed content that has just ended.
    pub(super) fn check_fixed_text(&mut self, fixed: &str) {
        let owner = Owner::Element(self.frames.len() - 1);
        let text = text_of(owner, &self.parser);
        if !text.is_empty() && text != fixed {
            self.report_not_fixed(owner, fixed);
        }
    }

    #[cold]
    fn report_not_fixed(&mut self, owner: Owner, fixed: &str) {
        let text = text_of(owner, &self.parser);
        let part = if chars::trim(text) == fixed { text } else { chars::trim(text) };
        self.report_part(self.value_error(owner, part, not_among(part, &[fixed], &[])));
    }

    /// Reports why `checker` does not accept the text of `owner`. Each item of a list is an error of its own.
    #[cold]
    fn report_value(&mut self, owner: Owner, checker: Checker<'s>) {
        let text = text_of(owner, &self.parser);
        let scope = DocumentScope::of(owner, &self.parser);
        let mut errors = Vec::new();
        if let Variety::List(item) = &checker.ty.variety {
            let invalid =
                text.split_ascii_whitespace().filter(|it| !item.checker().accepts(it, &scope));
            for part in invalid.take(self.log.sink.limit() + 1) {
                let mut reason = reason(item.checker(), part, &scope);
                if part.contains([',', ';']) {
                    reason = reason
                        .uncertain()
                        .with_help("the items of this list are separated by white space alone");
                }
                errors.push(self.value_error(owner, part, reason));
            }
        }
        if errors.is_empty() {
            let part = if checker.ty.white_space() == WhiteSpace::Collapse {
                chars::trim(text)
            } else {
                text
            };
            errors.push(self.value_error(owner, part, reason(checker, text, &scope)));
        }
        // What refers to a malformed id is not an error of its own.
        self.log.has_unread_parts |= checker.ty.builtin() == Some(Builtin::Id);
        errors.into_iter().for_each(|error| self.report_part(error));
    }

    fn report_part(&mut self, error: ValueError) {
        self.log.report(&mut self.parser, BindError::InvalidValue(error));
    }

    /// `part` is a slice of the text of `owner`.
    pub(super) fn value_error(&self, owner: Owner, part: &str, reason: Invalid) -> ValueError {
        let span = span_of(owner, part, &self.parser, &Bookmark::default());
        ValueError { owner, part: part.to_owned(), is_item: false, span, reason }
    }
}

/// Why `checker` does not accept `text`. An enumeration of strings has the words of an `enum`.
fn reason(checker: Checker<'_>, text: &str, scope: &DocumentScope<'_>) -> Invalid {
    let ty = checker.ty;
    let normalized = ty.normalized(text);
    let values: Vec<String> = ty.facets.values.iter().map(|it| ty.normalized(&it.text)).collect();
    if ty.category() != Some(Category::Str) || values.is_empty() || values.contains(&normalized) {
        return checker.error(text, scope);
    }
    let values: Vec<&str> = values.iter().map(String::as_str).collect();
    if values.len() <= MOST_LISTED {
        return not_among(&normalized, &values, &[]);
    }
    with_nearest(checker.error(text, scope), &normalized, &values)
}
