//! Checks `key`, `keyref` and `unique` as the elements pass.
//!
//! A path leads only downwards, so it matches an element by the names of the innermost open ones.

use smallvec::SmallVec;

use super::grammar::TypeRules;
use super::key_table::{Holder, KeyTable, Reference, StoredKey};
use super::validator::{Content, Frame, Validator};
use super::values::{DocumentScope, span_of, text_of};
use crate::chars;
use crate::description::atom::{ValueKey, ValueScope};
use crate::description::lexical::Checker;
use crate::description::{IdentityConstraint, IdentityKind, Literal, LocationPath, Name, NameTest};
use crate::diagnostic::Span;
use crate::parse::{Bookmark, PullParser};
use crate::recover::Owner;
use crate::recover::schema::{self as words, WrongField};
use crate::schema::resolve::any_simple_type;

/// Separates the fields of a key. No value has these bytes.
const SEPARATOR: [u8; 2] = [0, 0xFF];

#[derive(Default)]
pub(super) struct Identities<'s> {
    /// The constraints of the open elements, the innermost last.
    scopes: Vec<Scope<'s>>,
    /// The open elements that a selector has taken, the innermost last.
    targets: Vec<Target>,
    /// The fields that wait for the text of an open element, each after the level of that.
    awaited: Vec<(usize, FieldId)>,
    /// The keys of ended elements that a `keyref` further out may refer to, the innermost last.
    passed_up: Vec<PassedUp<'s>>,
}

struct Scope<'s> {
    constraint: &'s IdentityConstraint,
    level: usize,
    table: KeyTable,
    references: Vec<Reference<'s>>,
}

struct Target {
    /// The index of its scope.
    scope: usize,
    level: usize,
    fields: SmallVec<[Field; 1]>,
    /// How many errors there were before it.
    error_count: usize,
}

enum Field {
    Absent,
    Nil,
    /// It has had an error.
    Invalid,
    Value {
        key: ValueKey,
        /// Its text, unless that is the key.
        written: Option<Box<str>>,
        span: Span,
    },
}

#[derive(Clone, Copy)]
struct FieldId {
    target: usize,
    field: usize,
}

struct PassedUp<'s> {
    key: &'s Name,
    /// That of the open element whose children have had them.
    level: usize,
    table: KeyTable,
}

impl Target {
    fn key(&self) -> ValueKey {
        let mut all = ValueKey::new();
        for (index, field) in self.fields.iter().enumerate() {
            if index > 0 {
                all.extend_from_slice(&SEPARATOR);
            }
            if let Field::Value { key, .. } = field {
                all.extend_from_slice(key);
            }
        }
        all
    }

    /// Its values as the document has them.
    fn written(&self) -> String {
        let texts = self.fields.iter().filter_map(|field| match field {
            Field::Value { key, written, .. } => {
                written.as_deref().or_else(|| str::from_utf8(key).ok())
            }
            _ => None,
        });
        texts.collect::<Vec<_>>().join(", ")
    }
}

impl<'s> Identities<'s> {
    #[inline]
    pub(super) fn is_active(&self) -> bool {
        !self.scopes.is_empty()
    }

    fn is_referred_to(&self, key: &Name) -> bool {
        self.scopes
            .iter()
            .any(|it| matches!(&it.constraint.kind, IdentityKind::KeyRef(name) if name == key))
    }

    /// Adds the `table` of a child to those of its siblings, whose parent is at `level`.
    fn pass_up(&mut self, key: &'s Name, level: usize, table: KeyTable) {
        let mut own = self.passed_up.iter_mut().rev().take_while(|it| it.level == level);
        match own.find(|it| it.key == key) {
            Some(of_siblings) => of_siblings.table.merge(table),
            None => self.passed_up.push(PassedUp { key, level, table }),
        }
    }
}

/// Whether the steps of `path` lead from the element at `from` to the one at `level`.
#[inline]
fn leads_to(path: &LocationPath, from: usize, level: usize, parser: &PullParser<'_>) -> bool {
    let distance = level - from;
    let takes = |(test, level): (&NameTest, usize)| {
        let (_, local) = chars::split_prefix(parser.name_at(level));
        test.local.as_ref().is_none_or(|own| own == local)
            && test.matches(parser.nesting().uri_at(level), local)
    };
    (distance == path.steps.len() || (path.is_at_any_depth && distance > path.steps.len()))
        && path.steps.iter().rev().zip((0..=level).rev()).all(takes)
}

impl<'s> Validator<'s> {
    /// Follows the start tag, whose element has its frame.
    #[inline(never)]
    pub(super) fn start_keys(&mut self) {
        let level = self.frames.len() - 1;
        let Identities { scopes, targets, .. } = &mut self.identities;
        for constraint in self.frames[level].element.iter().flat_map(|it| &it.identity_constraints)
        {
            scopes.push(Scope {
                constraint,
                level,
                table: KeyTable::default(),
                references: Vec::new(),
            });
        }
        for (index, scope) in scopes.iter().enumerate() {
            let IdentityConstraint { selector, fields, .. } = scope.constraint;
            if selector.paths.iter().any(|path| leads_to(path, scope.level, level, &self.parser)) {
                let fields = fields.iter().map(|_| Field::Absent).collect();
                targets.push(Target {
                    scope: index,
                    level,
                    fields,
                    error_count: self.log.error_count,
                });
            }
        }
        for field in self.fields_where(|attribute| attribute.is_none()) {
            self.identities.awaited.push((level, field));
        }
    }

    /// The fields with a path that leads to the innermost element, and whose last step passes `test`.
    fn fields_where(&self, test: impl Fn(Option<&NameTest>) -> bool) -> SmallVec<[FieldId; 4]> {
        let level = self.frames.len() - 1;
        let mut found = SmallVec::new();
        for (index, target) in self.identities.targets.iter().enumerate() {
            let is_it = |path: &LocationPath| {
                test(path.attribute.as_ref()) && leads_to(path, target.level, level, &self.parser)
            };
            let fields = self.identities.scopes[target.scope].constraint.fields.iter().enumerate();
            let fields = fields.filter(|(_, field)| field.paths.iter().any(is_it));
            found.extend(fields.map(|(field, _)| FieldId { target: index, field }));
        }
        found
    }

    /// Gives the attributes of the start tag, and the defaults of absent ones, to the fields that want them.
    #[inline(never)]
    pub(super) fn take_attribute_fields(&mut self, rules: Option<&'s TypeRules>) {
        if self.fields_where(|attribute| attribute.is_some()).is_empty() {
            return;
        }
        for index in 0..self.parser.event().attributes.len() {
            let name = self.parser.attribute_name(index);
            let takes = |test: &NameTest| test.matches(name.uri(), name.local());
            for field in self.fields_where(|attribute| attribute.is_some_and(takes)) {
                let ty = self.declaration_of(rules, index).map_or(any_simple_type(), |it| &it.ty);
                let value = self.field_value(Owner::Attribute(index), ty.checker(), None);
                self.set_field(field, value);
            }
        }
        let Some(rules) = rules else { return };
        let owner = Owner::Element(self.frames.len() - 1);
        for declared in &rules.attributes.uses {
            let Some(constraint) = &declared.constraint else { continue };
            let Name { namespace, local } = &declared.name;
            for field in self
                .fields_where(|attribute| attribute.is_some_and(|it| it.matches(namespace, local)))
            {
                if !self
                    .parser
                    .attribute_names()
                    .any(|it| it.local() == local && it.uri() == namespace)
                {
                    let value =
                        self.field_value(owner, declared.ty.checker(), Some(&constraint.value));
                    self.set_field(field, value);
                }
            }
        }
    }

    /// The value in the text of `owner`, or in the `default` that it has instead.
    fn field_value(&self, owner: Owner, checker: Checker<'_>, default: Option<&Literal>) -> Field {
        let in_document = DocumentScope::of(owner, &self.parser);
        let (text, scope): (&str, &dyn ValueScope) = match default {
            Some(value) => (&value.text, value),
            None => (text_of(owner, &self.parser), &in_document),
        };
        if !checker.accepts(text, scope) {
            return Field::Invalid;
        }
        let key = checker.key(text, scope);
        let part = chars::trim(text);
        let span = span_of(
            owner,
            if default.is_some() { "" } else { part },
            &self.parser,
            &Bookmark::default(),
        );
        let written = (*key != *part.as_bytes()).then(|| part.into());
        Field::Value { key, written, span: self.parser.locator().locate(span) }
    }

    fn set_field(&mut self, id: FieldId, value: Field) {
        let field = &mut self.identities.targets[id.target].fields[id.field];
        match field {
            Field::Absent => *field = value,
            Field::Invalid => {}
            Field::Nil | Field::Value { .. } => self.refuse_field(id, WrongField::Repeated),
        }
    }

    /// Reports a field at the innermost element.
    #[cold]
    fn refuse_field(&mut self, id: FieldId, why: WrongField) {
        let target = &mut self.identities.targets[id.target];
        target.fields[id.field] = Field::Invalid;
        let constraint = self.identities.scopes[target.scope].constraint;
        let levels = [self.frames.len() - 1, target.level];
        self.report(words::wrong_field(&self.parser, constraint, id.field, levels, why));
    }

    /// Follows the end tag of the innermost element.
    #[inline(never)]
    pub(super) fn end_keys(&mut self) {
        let level = self.frames.len() - 1;
        while let Some((_, field)) = self.identities.awaited.pop_if(|(own, _)| *own == level) {
            self.take_element_field(field);
        }
        while self.identities.targets.last().is_some_and(|target| target.level == level) {
            self.end_target();
        }
        let Identities { scopes, passed_up, .. } = &self.identities;
        if scopes.last().is_some_and(|it| it.level == level)
            || passed_up.last().is_some_and(|it| it.level == level)
        {
            self.end_scopes(level);
        }
    }

    fn take_element_field(&mut self, id: FieldId) {
        let level = self.frames.len() - 1;
        let Frame { content, element, .. } = self.frames[level];
        let constraint =
            self.identities.scopes[self.identities.targets[id.target].scope].constraint;
        let value = match content {
            _ if constraint.kind == IdentityKind::Key
                && element.is_some_and(|it| it.is_nillable) =>
            {
                return self.refuse_field(id, WrongField::Nillable);
            }
            Content::Value(checker) => {
                let default = element.and_then(|it| it.constraint.as_ref()).map(|it| &it.value);
                let default = default.filter(|_| self.parser.event().text.is_empty());
                self.field_value(Owner::Element(level), checker, default)
            }
            Content::Nil => Field::Nil,
            Content::Spoilt => Field::Invalid,
            _ => return self.refuse_field(id, WrongField::NotSimple),
        };
        self.set_field(id, value);
    }

    /// Ends the innermost target, and notes its value if it has all fields.
    fn end_target(&mut self) {
        let Identities { scopes, targets, .. } = &self.identities;
        let Some(target) = targets.last() else { return };
        let constraint = scopes[target.scope].constraint;
        let lacking = target.fields.iter().position(|field| !matches!(field, Field::Value { .. }));
        if let Some(field) = lacking {
            if self.log.error_count > target.error_count {
                // That error is likely the cause, and may hide a key from its references.
                self.log.has_unread_parts = true;
            } else if constraint.kind == IdentityKind::Key {
                self.refuse_field(FieldId { target: targets.len() - 1, field }, WrongField::Absent);
            }
        }
        if let Some(target) = self.identities.targets.pop().filter(|_| lacking.is_none()) {
            self.note_value(&target);
        }
    }

    fn note_value(&mut self, target: &Target) {
        let scopes = &mut self.identities.scopes;
        let Scope { constraint, level, .. } = scopes[target.scope];
        let Some(&Field::Value { span, .. }) = target.fields.first() else { return };
        let key = target.key();
        let holder = Holder::Path(&constraint.fields[0].text);
        if let IdentityKind::KeyRef(name) = &constraint.kind {
            let has_it = |it: &Scope<'_>| {
                it.level == level && it.constraint.name == *name && it.table.has(&key)
            };
            if !scopes.iter().any(has_it) {
                let written =
                    Some(target.written().into_boxed_str()).filter(|it| *it.as_bytes() != *key);
                let reference =
                    Reference { key: StoredKey::from_slice(&key), written, span, holder };
                scopes[target.scope].references.push(reference);
            }
        } else if let Some(first) = scopes[target.scope].table.insert(&key, span) {
            self.report_in(words::repeated_key(constraint, &target.written(), span, first), holder);
        }
    }

    /// Checks the references of the element at `level`, and passes its keys on to its parent.
    fn end_scopes(&mut self, level: usize) {
        let Identities { scopes, passed_up, .. } = &mut self.identities;
        let mut tables = passed_up.split_off(passed_up.partition_point(|it| it.level < level));
        let mut ended = scopes.split_off(scopes.partition_point(|it| it.level < level));
        for scope in ended.iter_mut().filter(|it| !it.table.0.is_empty()) {
            let own = std::mem::take(&mut scope.table);
            let key = &scope.constraint.name;
            match tables.iter_mut().find(|it| it.key == key) {
                Some(of_children) => of_children.table.0.extend(own.0),
                None => tables.push(PassedUp { key, level, table: own }),
            }
        }
        let none = KeyTable::default();
        for Scope { constraint, references, .. } in &ended {
            let IdentityKind::KeyRef(key) = &constraint.kind else { continue };
            let table = tables.iter().find(|it| it.key == key).map_or(&none, |it| &it.table);
            let dangling = references.iter().filter(|it| !table.has(&it.key));
            self.report_references(dangling, |it| {
                words::dangling_key(key, it.text(), it.span, table.nearest(it.text()))
            });
        }
        for PassedUp { key, table, .. } in tables {
            if self.identities.is_referred_to(key) {
                self.identities.pass_up(key, level - 1, table);
            }
        }
    }
}
