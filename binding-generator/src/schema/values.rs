//! Simple types: plain types where they are enough, and else an `enum` or a `value`.

use std::collections::HashSet;
use std::fmt::Display;

use xmlbind::description::{
    Builtin, Category, Constraint, Literal, Name, SimpleRef, SimpleType, Variety, WhiteSpace,
};
use xmlbind::{Value, xs};

use super::{Held, Key, Translator, facets, overrides};
use crate::output::{Body, Declaration, Expression, Facet, Kind, Member, Type};

impl Translator<'_> {
    pub(super) fn value(&mut self, simple: &SimpleRef) -> Held {
        if let Some(&id) = self.known.get(&Key::Simple(simple.clone())) {
            return Held::declared(id);
        } else if let Some(ty) = self.overrides.of_type(simple) {
            return Held::plain(ty);
        }
        let declaration = match words(simple) {
            Some(members) => {
                let is_qualified = simple.category() == Some(Category::QName);
                let options = Vec::from_iter(spacing(simple, &members));
                Declaration { members, options, ..declaration(simple, Body::Enum { is_qualified }) }
            }
            None => match self.restricted(simple) {
                (held, facets) if !facets.is_empty() => newtype(simple, held, facets),
                (held, _) if matches!(simple.variety, Variety::Union(_)) => {
                    self.known
                        .extend(held.ty.declared().map(|id| (Key::Simple(simple.clone()), id)));
                    return held;
                }
                (held, _) => return held,
            },
        };
        Held::declared(self.once(Key::Simple(simple.clone()), |_| declaration))
    }

    /// A type that needs no converter.
    pub(super) fn value_alone(&mut self, simple: &SimpleRef) -> Type {
        let held = self.value(simple);
        if held.converter.is_none() {
            return held.ty;
        }
        Type::Declared(self.once(Key::Alone(simple.clone()), |_| newtype(simple, held, Vec::new())))
    }

    /// What holds the values, and what restricts them.
    fn restricted(&mut self, simple: &SimpleRef) -> (Held, Vec<Facet>) {
        let mut rust = "";
        let mut rest = simple.facets.clone();
        let with = |converter, item: Type| Held {
            converter: Some(converter),
            ..Held::plain(item.within("Vec"))
        };
        let custom = self.overrides.of_builtin(simple);
        let mut held = match &simple.variety {
            Variety::List(item) => with("List", self.value_alone(item)),
            Variety::Union(members) => self.union(simple, members),
            Variety::Atomic(Builtin::HexBinary) => with("Hex", Type::Builtin("u8")),
            Variety::Atomic(Builtin::Base64Binary) => with("Base64", Type::Builtin("u8")),
            Variety::Atomic(_) if custom.is_some() => Held::plain(Type::STRING),
            Variety::Atomic(builtin) => {
                let (narrow, remaining) = facets::narrowed(*builtin, &simple.facets);
                rest = remaining;
                rust = facets::rust_type(narrow);
                Held::plain(Type::Builtin(rust))
            }
        };
        let is_string = simple.builtin().is_some_and(|it| facets::rust_type(it) == "String");
        if let Some(ty) = custom {
            overrides::fit_limits(&mut rest, &ty);
            // The user's type may have no length, and may spell its values in another way.
            let has_length = rest.min_length.is_some() || rest.max_length.is_some();
            let is_about_text = simple.category() == Some(Category::Str)
                && (has_length || !rest.patterns.is_empty());
            held.ty = if is_about_text { ty.within("Verbatim") } else { ty };
        }
        let mut all = facets::of_value(simple, &rest, rust);
        let patterns = facets::patterns(simple);
        if !patterns.is_empty() && simple.category() != Some(Category::Str) {
            // A pattern is about the spelling, so that must be kept.
            if !all.is_empty() || held.converter.is_some() {
                let inner = newtype(simple, held, std::mem::take(&mut all));
                let name = format!("{} value", simple.name);
                let doc = String::new();
                held = Held::declared(self.module.add(Declaration { name, doc, ..inner }));
            }
            held.ty = held.ty.within("Verbatim");
            all.extend(
                facets::white_space(simple).filter(|_| matches!(simple.variety, Variety::List(_))),
            );
        }
        all.extend(patterns);
        if is_string && !all.is_empty() {
            all.splice(..0, facets::white_space(simple));
        } else if is_string && simple.white_space() == WhiteSpace::Collapse {
            held.options.push("trim".to_owned());
        }
        (held, all)
    }

    fn union(&mut self, union: &SimpleRef, members: &[SimpleRef]) -> Held {
        let mut variants: Vec<Member> = Vec::new();
        let mut holders: Vec<Member> = Vec::new();
        let mut pending: Vec<&SimpleRef> = members.iter().rev().collect();
        let mut others = Vec::new();
        let mut options = Vec::new();
        let mut seen = HashSet::new();
        while let Some(member) = pending.pop() {
            let is_free = member.facets.values.is_empty() && member.facets.patterns.is_empty();
            match (&member.variety, words(member)) {
                _ if self.overrides.of_type(member).is_some() => others.push(member),
                (Variety::Union(inner), _) if is_free => pending.extend(inner.iter().rev()),
                // A long list of words that has a name keeps its own type.
                (_, Some(words))
                    if !member.has_names() && (words.len() <= 8 || !member.context.is_empty()) =>
                {
                    options.extend(spacing(member, &words));
                    variants.extend(words.into_iter().filter(|it| seen.insert(it.names.clone())));
                }
                _ => others.push(member),
            }
        }
        // `xsi:type` may name a later member, for which the usual spelling of the first is another value.
        let may_be_misread =
            self.text_types.contains(union) && others.iter().any(|it| !share_values(it, others[0]));
        for member in others {
            let mut ty = self.value_alone(member);
            if holders.iter().any(|it| it.ty.as_ref() == Some(&ty)) {
                continue;
            }
            // Written in its usual spelling, the value could read back as an earlier variant.
            let has_rival = may_be_misread
                || !holders.is_empty()
                || variants.iter().any(|it| member.accepts(&it.names[0].local));
            let keeps_spelling =
                member.category() == Some(Category::Str) || !member.facets.patterns.is_empty();
            if has_rival && !keeps_spelling && !member.has_names() {
                ty = ty.within("Verbatim");
            }
            let name = match member.variety {
                Variety::Atomic(builtin) if !member.context.is_empty() => builtin.name(),
                _ => &member.name,
            };
            let takes_all = ty == Type::STRING;
            holders.push(Member::new(Kind::Variant, name, Some(ty)));
            if takes_all {
                break;
            }
        }
        if variants.is_empty() && matches!(&holders[..], [only] if only.ty == Some(Type::STRING)) {
            return Held::plain(Type::STRING);
        }
        variants.extend(holders);
        options.truncate(1);
        let declaration = declaration(union, Body::Enum { is_qualified: false });
        Held::declared(self.module.add(Declaration { members: variants, options, ..declaration }))
    }

    /// The type of an element or attribute that has a default or fixed value.
    pub(super) fn constrained(
        &mut self,
        simple: &SimpleRef,
        constraint: &Constraint,
        name: &str,
        context: &str,
    ) -> SimpleRef {
        if !constraint.is_fixed {
            return simple.clone();
        }
        let key = (simple.clone(), name.to_owned(), constraint.value.text.clone());
        let make = || {
            let name = name.to_owned();
            let context = context.to_owned();
            let doc = String::new();
            let mut fixed = SimpleType { name, context, doc, ..SimpleType::clone(simple) };
            fixed.facets.values = vec![constraint.value.clone()];
            fixed.into()
        };
        self.fixed.entry(key).or_insert_with(make).clone()
    }

    /// The expression for the default of an attribute, for which `held` may have to change.
    pub(super) fn default(
        &mut self,
        simple: &SimpleRef,
        held: &mut Held,
        value: &Literal,
    ) -> Option<Expression> {
        let text = facets::without_overflow(simple, simple.normalized(&value.text));
        let name = match (simple.category(), &value.name) {
            (Some(Category::QName), Some(name)) => name.clone(),
            _ => Name::new("", &text),
        };
        if held.converter.is_some() && text.is_empty() && matches!(held.ty, Type::Generic(..)) {
            return Some(Expression::Code("Vec::new()".to_owned()));
        } else if held.converter.is_some() && !simple.has_names() {
            *held = Held::plain(self.value_alone(simple));
        }
        let parsed = (!simple.has_names()).then(|| Expression::Parsed(text.clone()));
        let literal = |ty: &Type| match ty {
            Type::Builtin("QName") => {
                Some(format!("QName::new({:?}, {:?})", name.namespace, name.local))
            }
            Type::Builtin(rust) => facets::literal(rust, &text),
            _ => None,
        };
        let exact = match &held.ty {
            Type::Builtin("String") => Some(Expression::Code(format!("{text:?}"))),
            Type::Declared(id) => match (&self.module[*id].body, &self.module[*id].members) {
                (Body::Enum { .. }, variants) => variants
                    .iter()
                    .position(|it| it.names.contains(&name))
                    .map(|index| Expression::Variant(*id, index)),
                (_, inner) => {
                    let code = inner[0].ty.as_ref().and_then(literal);
                    code.map(|code| Expression::Wrapped(*id, Box::new(Expression::Code(code))))
                }
            },
            ty => literal(ty).map(Expression::Code),
        };
        exact.or(parsed)
    }
}

fn declaration(simple: &SimpleType, body: Body) -> Declaration {
    Declaration {
        context: simple.context.clone(),
        namespace: simple.namespace.clone(),
        doc: simple.doc.clone(),
        ..Declaration::new(&simple.name, body)
    }
}

fn newtype(simple: &SimpleType, held: Held, facets: Vec<Facet>) -> Declaration {
    let members = vec![held.in_member(Member::new(Kind::Text, "value", None))];
    Declaration { members, ..declaration(simple, Body::Value(facets)) }
}

/// Whether two members of a union read a text that both take as the same value.
fn share_values(one: &SimpleType, other: &SimpleType) -> bool {
    one.category() == other.category() || (facets::is_decimal(one) && facets::is_decimal(other))
}

/// Whether a value of `simple` may be written in a way that is no longer taken for a fixed one.
pub(super) fn respells(simple: &SimpleType) -> bool {
    match &simple.variety {
        Variety::Atomic(builtin) => builtin.category() == Category::Float,
        Variety::List(item) => respells(item),
        Variety::Union(members) => members.iter().any(|it| it.category() != Some(Category::Str)),
    }
}

/// Whether a value of `simple` that is read from `text` is written as that text again.
pub(super) fn is_usual(simple: &SimpleType, text: &str) -> bool {
    fn is_kept<T: Value + Display>(text: &str) -> bool {
        T::parse(text).ok().is_none_or(|value| value.to_string() == text)
    }
    let text = text.trim();
    match &simple.variety {
        // Such a value keeps its spelling anyway.
        _ if !simple.facets.patterns.is_empty() => true,
        Variety::List(item) => text.split_whitespace().all(|word| is_usual(item, word)),
        Variety::Union(_) => true,
        Variety::Atomic(builtin) => match builtin {
            Builtin::Boolean => is_kept::<bool>(text),
            Builtin::Decimal => is_kept::<xs::Decimal>(text),
            Builtin::Duration => is_kept::<xs::Duration>(text),
            Builtin::DateTime => is_kept::<xs::DateTime>(text),
            Builtin::Time => is_kept::<xs::Time>(text),
            Builtin::HexBinary => !text.contains(char::is_lowercase),
            Builtin::Base64Binary => !text.contains(char::is_whitespace),
            _ => match builtin.category() {
                Category::Integer(..) => is_kept::<xs::Integer>(text),
                Category::Calendar => !text.ends_with("+00:00") && !text.ends_with("-00:00"),
                _ => true,
            },
        },
    }
}

/// The option that lets the spaces within `words` be spelt in the ways that `simple` allows.
fn spacing(simple: &SimpleType, words: &[Member]) -> Option<Facet> {
    facets::white_space(simple).filter(|_| words.iter().any(|word| word.name.contains(' ')))
}

/// The variants of an enumeration that an `enum` can stand for.
fn words(simple: &SimpleType) -> Option<Vec<Member>> {
    let mut variants = Vec::new();
    let mut seen = HashSet::new();
    let unlisted = facets::unlisted(simple);
    for value in &simple.facets.values {
        let text = simple.normalized(&value.text);
        let name = match (simple.category()?, &value.name) {
            (Category::QName, Some(name)) => name.clone(),
            // An `enum` compares the trimmed text.
            (Category::Str, _) if text.trim() == text => Name::new("", &text),
            _ => return None,
        };
        if unlisted.accepts(&text) && seen.insert(name.clone()) {
            variants.push(Member {
                doc: value.doc.clone(),
                ..Member::named(Kind::Variant, &name, None)
            });
        }
    }
    (!variants.is_empty()).then_some(variants)
}
