//! Attributes, their groups and wildcards.

use std::sync::Arc;

use crate::Spanned;
use crate::description::Name;
use crate::description::{Attribute, AttributeGroup, Attributes, Wildcard};
use crate::diagnostic::Error;

use super::index::{Entry, Site, Space};
use super::simple::{check_value, constraint, given_value};
use super::{Resolved, Resolver};
use crate::schema::syntax::{self, Any, AttributeItem, Usage};

/// What one type says of attributes, without what it inherits.
pub(super) struct OwnAttributes {
    pub(super) allowed: Attributes,
    pub(super) prohibited: Vec<Name>,
}

impl<'d> Resolver<'d> {
    /// A local one has an `owner`.
    pub(super) fn attribute(
        &mut self,
        written: &'d Spanned<syntax::Attribute>,
        owner: Option<&str>,
        site: Site<'d>,
    ) -> Result<Attribute, Error> {
        let site = site.plain();
        let doc = written.notes().doc();
        let mut attribute = match (written.reference(), written.name()) {
            (Some(reference), _) => {
                let Resolved::Attribute(it) = self.follow(Space::Attribute, reference, site)?
                else {
                    unreachable!()
                };
                it
            }
            (None, Some(local)) if local.as_str() != "xmlns" => {
                let ty = match (written.type_name(), written.simple_type()) {
                    (Some(name), _) => self.simple_named(name, site)?,
                    (None, Some(inner)) => {
                        self.simple_type(inner, local, owner.unwrap_or("attribute"), site)?
                    }
                    (None, None) => super::any_simple_type().clone(),
                };
                let form =
                    written.form().unwrap_or(site.document.schema().attribute_form_default());
                let name =
                    if owner.is_some() { site.name_in_form(local, form) } else { site.name(local) };
                Attribute::new(name, ty)
            }
            (None, Some(_)) => {
                return Err(site.error(written.span(), "an attribute cannot be named `xmlns`"));
            }
            (None, None) => {
                return Err(site.error(written.span(), "an attribute needs a `name` or a `ref`"));
            }
        };
        if let Some(value) = given_value(written.constraint(), site)? {
            check_value(&attribute.ty, value, site)?;
            attribute.constraint = Some(constraint(written.constraint(), value));
        }
        if !doc.is_empty() {
            attribute.doc = doc.into();
        }
        Ok(Attribute { is_required: written.usage() == Usage::Required, ..attribute })
    }

    pub(super) fn attribute_group(
        &mut self,
        written: &'d syntax::AttributeGroup,
        entry: Entry<'d>,
    ) -> Result<Attributes, Error> {
        // Within a group, `prohibited` has no effect.
        let mut attributes =
            self.attributes(written.attributes(), entry.local, entry.site)?.allowed;
        let name = entry.local.to_owned();
        let doc = written.notes().doc();
        let len = attributes.uses.len();
        let group = Arc::new(AttributeGroup { number: entry.number, name, doc, len });
        attributes.uses.iter_mut().for_each(|it| it.group = Some(Arc::clone(&group)));
        Ok(attributes)
    }

    pub(super) fn attributes(
        &mut self,
        written: &'d syntax::Attributes,
        owner: &str,
        site: Site<'d>,
    ) -> Result<OwnAttributes, Error> {
        let mut prohibited = Vec::new();
        let wildcard = written.any_attribute().map(|any| wildcard(any, site));
        let processing = written.any_attribute().map(Any::processing).unwrap_or_default();
        let mut all = Attributes { wildcard, processing, ..Attributes::default() };
        for item in written.items() {
            match item {
                AttributeItem::Attribute(it) => {
                    let attribute = self.attribute(it, Some(owner), site)?;
                    if it.usage() == Usage::Prohibited {
                        prohibited.push(attribute.name);
                    } else if !all.uses.iter().any(|it| it.name == attribute.name) {
                        all.uses.push(attribute);
                    } else if it.reference().is_none() {
                        return Err(site.error(
                            it.span(),
                            format_args!("the attribute `{}` is declared twice", attribute.name),
                        ));
                    }
                }
                AttributeItem::Group(it) => {
                    let name = it
                        .reference()
                        .ok_or_else(|| site.error(it.span(), "missing attribute `ref`"))?;
                    let Resolved::Attributes(mut group) =
                        self.follow(Space::AttributeGroup, name, site)?
                    else {
                        unreachable!()
                    };
                    group.uses.retain(|new| all.uses.iter().all(|it| it.name != new.name));
                    all.uses.extend(group.uses);
                    if all.wildcard.is_none() {
                        all.processing = group.processing;
                    }
                    all.wildcard = all
                        .wildcard
                        .into_iter()
                        .chain(group.wildcard)
                        .reduce(|a, b| a.intersection(&b));
                }
            }
        }
        Ok(OwnAttributes { allowed: all, prohibited })
    }
}

pub(super) fn wildcard(any: &Any, site: Site<'_>) -> Wildcard {
    let target = &site.document.namespace;
    let one = |word: &String| match word.as_str() {
        "##any" => Wildcard::Not(Vec::new()),
        "##other" => Wildcard::Only(vec![target.clone()])
            .union(&Wildcard::Only(vec![String::new()]))
            .complement(),
        "##targetNamespace" => Wildcard::Only(vec![target.clone()]),
        "##local" => Wildcard::Only(vec![String::new()]),
        _ => Wildcard::Only(vec![word.clone()]),
    };
    any.namespace().iter().map(one).fold(Wildcard::Only(Vec::new()), |all, it| all.union(&it))
}
