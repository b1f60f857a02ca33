//! Simple types and their facets.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::chars::XS;
use crate::description::{Builtin, PatternFacet};
use crate::description::{
    Category, Constraint, SimpleRef, SimpleType, TypeRef, Variety, WhiteSpace,
};
use crate::diagnostic::Error;
use crate::{QName, Span, Spanned, xs};

use super::index::{Site, Space};
use super::{Resolved, Resolver};
use crate::schema::syntax::{self, Facet, RawLiteral};

/// How many members a union may have, with those of the unions and lists within it.
const MAX_MEMBERS: usize = 1000;

/// The built-in lists, with the types of their items.
const LISTS: [(&str, &str); 3] =
    [("NMTOKENS", "NMTOKEN"), ("IDREFS", "IDREF"), ("ENTITIES", "ENTITY")];

/// The built-in types by their local names.
pub(in crate::schema) static BUILTINS: LazyLock<HashMap<&str, TypeRef>> = LazyLock::new(builtins);

fn builtins() -> HashMap<&'static str, TypeRef> {
    fn add(builtin: Builtin, all: &mut HashMap<&str, SimpleRef>) -> SimpleRef {
        let mut simple = SimpleRef::from(SimpleType::new(builtin));
        if let Some(base) = builtin.base() {
            simple = simple.restricting(&add(base, all));
        }
        all.entry(builtin.name()).or_insert(simple).clone()
    }
    let mut all = HashMap::new();
    for &builtin in Builtin::ALL {
        add(builtin, &mut all);
    }
    for (list, item) in LISTS {
        let simple = SimpleType::of(list, Variety::List(all[item].clone()));
        all.insert(list, SimpleRef::from(simple).needing_items());
    }
    let simple = all.into_iter().map(|(name, it)| (name, TypeRef::Simple(it)));
    simple.chain([("anyType", TypeRef::Any)]).collect()
}

pub(in crate::schema) fn any_simple_type() -> &'static SimpleRef {
    let TypeRef::Simple(simple) = &BUILTINS["anySimpleType"] else { unreachable!() };
    simple
}

impl<'d> Resolver<'d> {
    pub(super) fn type_named(
        &mut self,
        name: &Spanned<QName>,
        site: Site<'d>,
    ) -> Result<TypeRef, Error> {
        if let Some(builtin) = BUILTINS.get(name.local()).filter(|_| name.namespace() == Some(XS)) {
            return Ok(builtin.clone());
        }
        let Resolved::Type(ty) = self.follow(Space::Type, name, site)? else { unreachable!() };
        Ok(ty)
    }

    pub(super) fn simple_named(
        &mut self,
        name: &Spanned<QName>,
        site: Site<'d>,
    ) -> Result<SimpleRef, Error> {
        match self.type_named(name, site)? {
            TypeRef::Simple(simple) => Ok(simple),
            _ => Err(site.error(
                name.span(),
                format_args!("`{}` is a complex type, but a simple one is needed", name.local()),
            )),
        }
    }

    pub(super) fn simple_type(
        &mut self,
        written: &'d syntax::SimpleType,
        name: &str,
        context: &str,
        site: Site<'d>,
    ) -> Result<SimpleRef, Error> {
        let inner_context = if context.is_empty() { name } else { context };
        let missing = |span: Span, attribute: &str| {
            site.error(
                span,
                format_args!("expected the attribute `{attribute}`, or a <simpleType> within"),
            )
        };
        let mut restricted = None;
        let simple = match written.variety() {
            syntax::Variety::Restriction(step) => {
                let base = match (step.base(), step.simple_type()) {
                    (Some(base), _) => self.simple_named(base, site)?,
                    (None, Some(inner)) => self.simple_type(inner, name, context, site)?,
                    (None, None) => return Err(missing(step.span(), "base")),
                };
                if step.facets().is_empty() {
                    return Ok(base.clone().restricting(&base));
                }
                restrict(restricted.insert(base), step.facets(), site)?
            }
            syntax::Variety::List(list) => {
                let item = match (list.item_type(), list.simple_type()) {
                    (Some(item), _) => self.simple_named(item, site)?,
                    (None, Some(inner)) => {
                        self.simple_type(inner, &format!("{name} item"), inner_context, site)?
                    }
                    (None, None) => return Err(missing(list.span(), "itemType")),
                };
                SimpleType::of(name, Variety::List(item))
            }
            syntax::Variety::Union(union) => {
                let mut members = Vec::new();
                for member in union.member_types() {
                    members.push(self.simple_named(member, site)?);
                }
                for inner in union.simple_types() {
                    members.push(self.simple_type(
                        inner,
                        &format!("{name} member"),
                        inner_context,
                        site,
                    )?);
                }
                if members.is_empty() {
                    return Err(missing(union.span(), "memberTypes"));
                } else if members.iter().map(|it| size(it)).sum::<usize>() > MAX_MEMBERS {
                    let message = format!(
                        "this union has more than {MAX_MEMBERS} members in all, which is the limit"
                    );
                    return Err(site.error(union.span(), message));
                }
                SimpleType::of(name, Variety::Union(members))
            }
        };
        let name = name.to_owned();
        let context = context.to_owned();
        let doc = written.notes().doc();
        let namespace = site.document.namespace.clone();
        let simple = SimpleRef::from(SimpleType { name, context, namespace, doc, ..simple });
        Ok(match restricted {
            Some(base) => simple.restricting(&base),
            None => simple,
        })
    }
}

fn size(simple: &SimpleType) -> usize {
    match &simple.variety {
        Variety::Atomic(_) => 1,
        Variety::List(item) => size(item),
        Variety::Union(members) => members.iter().map(|it| size(it)).sum(),
    }
}

pub(super) fn restrict(
    base: &SimpleType,
    facets: &[Facet],
    site: Site<'_>,
) -> Result<SimpleType, Error> {
    let mut simple = base.clone();
    let mut values = Vec::new();
    let mut patterns = Vec::new();
    let category = base.category();
    let is_decimal = matches!(category, Some(Category::Integer(..) | Category::Decimal));
    let is_ordered = is_decimal || matches!(category, Some(Category::Float | Category::Calendar));
    let has_length = !is_ordered
        && category != Some(Category::Boolean)
        && !matches!(base.variety, Variety::Union(_));
    let applicable = |applies: bool, value: &RawLiteral| match applies {
        true => Ok(()),
        false => Err(site.error(
            value.span,
            format_args!("this facet does not apply to the type `{}`", base.name),
        )),
    };
    let count = |applies: bool, value: &RawLiteral| -> Result<Option<usize>, Error> {
        applicable(applies, value)?;
        let number: Result<xs::NonNegativeInteger, _> = value.text.trim().parse();
        let number =
            number.map_err(|_| site.error(value.span, "expected a whole number from 0"))?;
        Ok(Some(number.to_string().parse().unwrap_or(usize::MAX)))
    };
    let limit = |value: &RawLiteral| -> Result<Option<String>, Error> {
        applicable(is_ordered, value)?;
        let text = value.text.trim().to_owned();
        // An exclusive limit may lie just outside the type.
        let is_integer =
            matches!(category, Some(Category::Integer(..))) && text.parse::<xs::Integer>().is_ok();
        if !is_integer && !base.has_form(&text) {
            return Err(no_value(base, value, site));
        }
        Ok(Some(text))
    };
    let to = &mut simple.facets;
    for facet in facets {
        match facet {
            Facet::Enumeration(it) if !has_form(base, it.value()) => {
                return Err(no_value(base, it.value(), site));
            }
            Facet::Enumeration(it) => values.push(it.value().with_doc(it.notes().doc())),
            Facet::Pattern(it) => patterns.push(it.value()),
            Facet::WhiteSpace(it) => {
                to.white_space = Some(match it.value().text.trim() {
                    "preserve" => WhiteSpace::Preserve,
                    "replace" => WhiteSpace::Replace,
                    "collapse" => WhiteSpace::Collapse,
                    _ => {
                        return Err(site.error(
                            it.value().span,
                            "expected `preserve`, `replace` or `collapse`",
                        ));
                    }
                });
            }
            Facet::Length(it) => {
                to.min_length = count(has_length, it.value())?;
                to.max_length = to.min_length;
            }
            Facet::MinLength(it) => {
                to.min_length = count(has_length, it.value())?.max(to.min_length)
            }
            Facet::MaxLength(it) => {
                to.max_length =
                    count(has_length, it.value())?.into_iter().chain(to.max_length).min()
            }
            Facet::MinInclusive(it) => {
                to.min_inclusive = limit(it.value())?;
                to.min_exclusive = None;
            }
            Facet::MinExclusive(it) => {
                to.min_exclusive = limit(it.value())?;
                to.min_inclusive = None;
            }
            Facet::MaxInclusive(it) => {
                to.max_inclusive = limit(it.value())?;
                to.max_exclusive = None;
            }
            Facet::MaxExclusive(it) => {
                to.max_exclusive = limit(it.value())?;
                to.max_inclusive = None;
            }
            Facet::TotalDigits(it) => to.digits = count(is_decimal, it.value())?,
            Facet::FractionDigits(it) => to.fraction_digits = count(is_decimal, it.value())?,
        }
        if let (Facet::Length(it) | Facet::MinLength(it) | Facet::MaxLength(it), Some(max)) =
            (facet, to.max_length)
            && to.min_length > Some(max)
        {
            return Err(site.error(it.value().span, "the least length is now above the greatest"));
        }
    }
    to.patterns.extend(any_of(&patterns, site)?);
    if !values.is_empty() {
        to.values = values;
    }
    let mut limits = facets.iter().filter_map(|facet| match facet {
        Facet::MinInclusive(it)
        | Facet::MinExclusive(it)
        | Facet::MaxInclusive(it)
        | Facet::MaxExclusive(it)
        | Facet::TotalDigits(it) => Some(it.value()),
        _ => None,
    });
    match limits.next_back().filter(|_| simple.has_empty_range()) {
        Some(last) => Err(site.error(last.span, "the limits of this type leave no value")),
        None => Ok(simple),
    }
}

/// The patterns of one step are alternatives.
fn any_of(patterns: &[&RawLiteral], site: Site<'_>) -> Result<Option<PatternFacet>, Error> {
    let compile = |text: &str, span: Span| {
        let pattern = PatternFacet::new(text);
        pattern.compiled().map_err(|reason| site.error(span, reason))?;
        Ok::<_, Error>(pattern)
    };
    let Some(first) = patterns.first() else { return Ok(None) };
    if patterns.len() > 1 {
        patterns.iter().try_for_each(|it| compile(&it.text, it.span).map(drop))?;
    }
    compile(&patterns.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join("|"), first.span)
        .map(Some)
}

fn has_form(simple: &SimpleType, value: &RawLiteral) -> bool {
    simple.has_form(&simple.normalized(&value.text))
        && (simple.category() != Some(Category::QName) || value.name.is_some())
}

fn no_value(simple: &SimpleType, value: &RawLiteral, site: Site<'_>) -> Error {
    site.error(
        value.span,
        format_args!("`{}` is not a value of the type `{}`", value.text, simple.name),
    )
}

/// The default or fixed value, if there is one.
pub(super) fn given_value<'d>(
    written: &'d syntax::Constraint,
    site: Site<'_>,
) -> Result<Option<&'d RawLiteral>, Error> {
    match (written.default_value(), written.fixed()) {
        (Some(_), Some(fixed)) => {
            Err(site.error(fixed.span, "`fixed` cannot stand beside `default`"))
        }
        (default, fixed) => Ok(default.or(fixed)),
    }
}

pub(super) fn constraint(written: &syntax::Constraint, value: &RawLiteral) -> Constraint {
    Constraint { value: value.with_doc(String::new()), is_fixed: written.fixed().is_some() }
}

pub(super) fn check_value(
    simple: &SimpleType,
    value: &RawLiteral,
    site: Site<'_>,
) -> Result<(), Error> {
    if has_form(simple, value) && simple.accepts(&value.text) {
        Ok(())
    } else {
        Err(no_value(simple, value, site))
    }
}
