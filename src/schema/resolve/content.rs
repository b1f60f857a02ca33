//! Elements and model groups.

use crate::description::{Compositor, Element, ElementId, Occurs, Particle, Term, TypeRef};
use crate::diagnostic::Error;
use crate::{Span, Spanned};

use super::attributes::wildcard;
use super::index::{Entry, Site, Space};
use super::simple::{check_value, constraint, given_value};
use super::{Resolved, Resolver};
use crate::schema::syntax::{self, Bounds, ElementDeclaration, Group, Item, ModelGroup};

/// How many particles one content model may have, with its groups written out.
pub(in crate::schema) const MAX_PARTICLES: usize = 5000;

impl<'d> Resolver<'d> {
    /// A local one has an `owner`.
    pub(super) fn element(
        &mut self,
        written: &'d ElementDeclaration,
        span: Span,
        owner: Option<&str>,
        site: Site<'d>,
    ) -> Result<ElementId, Error> {
        let schema = site.document.schema();
        let site = site.plain();
        let mut named = |name| -> Result<ElementId, Error> {
            let Resolved::Element(id) = self.follow(Space::Element, name, site)? else {
                unreachable!()
            };
            Ok(id)
        };
        if let Some(reference) = written.reference() {
            return named(reference);
        }
        let head = written.substitution_group().map(named).transpose()?;
        let local = written
            .name()
            .ok_or_else(|| site.error(span, "an element needs a `name` or a `ref`"))?;
        let context = owner.unwrap_or_default();
        let ty = match (written.type_name(), written.simple_type(), written.complex_type()) {
            (Some(name), None, None) => self.type_named(name, site)?,
            (None, Some(inner), None) => {
                TypeRef::Simple(self.simple_type(inner, local, context, site)?)
            }
            (None, None, Some(inner)) => {
                self.complex_type(inner, inner.span(), None, (local, context), site)
            }
            (None, None, None) => {
                head.map(|head| self.description[head].ty.clone()).unwrap_or_default()
            }
            _ => return Err(site.error(span, format_args!("the element `{local}` has two types"))),
        };
        let form = written.form().unwrap_or(schema.element_form_default());
        let value = given_value(written.constraint(), site)?;
        let constraint = value.map(|value| constraint(written.constraint(), value));
        let keys = written.keys().iter().map(|key| self.identity_constraint(key, site));
        let identity_constraints = keys.collect::<Result<_, _>>()?;
        let id = self.description.add_element(Element {
            spellings: Vec::new(),
            name: if owner.is_some() { site.name_in_form(local, form) } else { site.name(local) },
            context: context.to_owned(),
            doc: written.notes().doc(),
            ty,
            constraint,
            is_nillable: written.nillable(),
            is_absent_if_nil: false,
            is_absent_if_empty: false,
            is_abstract: written.is_abstract(),
            block: syntax::methods(written.block().unwrap_or(schema.block_default())),
            head,
            identity_constraints,
        });
        self.constrained.extend(value.map(|value| (id, value, site)));
        Ok(id)
    }

    pub(super) fn check_element_values(&self) -> Result<(), Error> {
        for &(id, value, site) in &self.constrained {
            if let Some(simple) = self.description.text_type(&self.description[id].ty) {
                check_value(simple, value, site)?;
            }
        }
        Ok(())
    }

    pub(super) fn named_group(
        &mut self,
        written: &'d Group,
        entry: Entry<'d>,
        site: Site<'d>,
    ) -> Result<Particle, Error> {
        let empty = || site.error(entry.span, "a group needs a <sequence>, <choice> or <all>");
        let particle = self.particle(written.particle().ok_or_else(empty)?, entry.local, site)?;
        Ok(Particle { label: entry.local.into(), doc: written.notes().doc().into(), ..particle })
    }

    pub(super) fn particle(
        &mut self,
        written: &'d syntax::Particle,
        owner: &str,
        site: Site<'d>,
    ) -> Result<Particle, Error> {
        match written {
            syntax::Particle::Sequence(it) => {
                self.model_group(Compositor::Sequence, it, owner, site)
            }
            syntax::Particle::Choice(it) => self.model_group(Compositor::Choice, it, owner, site),
            syntax::Particle::All(it) => self.model_group(Compositor::All, it, owner, site),
            syntax::Particle::Group(it) => {
                let name = it
                    .reference()
                    .ok_or_else(|| site.error(it.span(), "missing attribute `ref`"))?;
                let Resolved::Group(group) = self.follow(Space::Group, name, site)? else {
                    unreachable!()
                };
                Ok(Particle { occurs: occurs(it.bounds(), it.span(), site)?, ..group })
            }
        }
    }

    fn model_group(
        &mut self,
        compositor: Compositor,
        written: &'d Spanned<ModelGroup>,
        owner: &str,
        site: Site<'d>,
    ) -> Result<Particle, Error> {
        let mut items = Vec::new();
        let mut size = 0;
        for item in written.items() {
            let particle = match item {
                Item::Particle(it) => self.particle(it, owner, site)?,
                Item::Element(it) => {
                    let term = Term::Element(self.element(it, it.span(), Some(owner), site)?);
                    Particle {
                        doc: it.notes().doc().into(),
                        ..Particle::new(occurs(it.bounds(), it.span(), site)?, term)
                    }
                }
                Item::Any(it) => {
                    let term = Term::Any(wildcard(it, site));
                    Particle {
                        processing: it.processing(),
                        doc: it.notes().doc().into(),
                        ..Particle::new(occurs(it.bounds(), it.span(), site)?, term)
                    }
                }
            };
            size += particle.size();
            check_size(size, written.span(), site)?;
            items.push(particle);
        }
        let occurs = occurs(written.bounds(), written.span(), site)?;
        let doc = written.notes().doc().into();
        Ok(Particle { occurs, doc, ..Particle::group(compositor, items) })
    }
}

pub(super) fn check_size(size: usize, span: Span, site: Site<'_>) -> Result<(), Error> {
    if size <= MAX_PARTICLES {
        return Ok(());
    }
    let message = format!(
        "with its groups written out, this has more than {MAX_PARTICLES} particles, which is the limit"
    );
    Err(site.error(span, message))
}

fn occurs(bounds: &Bounds, span: Span, site: Site<'_>) -> Result<Occurs, Error> {
    match (bounds.min_occurs().0, bounds.max_occurs().0) {
        (None, _) => Err(site.error(span, "`minOccurs` is too large")),
        // Schemas in use leave `minOccurs` out beside `maxOccurs="0"`.
        (_, Some(0)) => Ok(Occurs { min: 0, max: Some(0) }),
        (Some(min), Some(max)) if min > max => {
            Err(site.error(span, "`minOccurs` is greater than `maxOccurs`"))
        }
        (Some(min), max) => Ok(Occurs { min, max }),
    }
}
