//! ComplexType types, and what they inherit.

use super::attributes::OwnAttributes;
use crate::description::{
    Attributes, ComplexId, ComplexType, Compositor, Content, Name, Occurs, Particle, SimpleRef,
    SimpleType, Term, TypeRef, Wildcard,
};
use crate::diagnostic::Error;
use crate::{Span, Spanned};

use super::content::check_size;
use super::index::Site;
use super::simple::restrict;
use super::{MAX_CHAIN, Resolver, too_long};
use crate::schema::syntax::{self, Derivation, Derived, Step};

/// How many particles and attributes all types together may have.
const MAX_TOTAL: usize = 1_000_000;

#[derive(Clone, Copy)]
pub(super) enum Pending<'d> {
    Waiting(&'d syntax::ComplexType, Span, Site<'d>),
    Open(Span, Site<'d>),
    /// With the number of types that it derives from.
    Done(usize),
}

impl<'d> Resolver<'d> {
    /// Makes the type known. Its content follows in `complete_types`.
    pub(super) fn complex_type(
        &mut self,
        written: &'d syntax::ComplexType,
        span: Span,
        global_name: Option<Name>,
        (name, context): (&str, &str),
        site: Site<'d>,
    ) -> TypeRef {
        self.pending.push(Pending::Waiting(written, span, site));
        self.description.complex_types.push(ComplexType {
            global_name,
            name: name.to_owned(),
            context: context.to_owned(),
            namespace: site.document.namespace.clone(),
            doc: written.notes().doc(),
            is_abstract: written.is_abstract(),
            block: syntax::methods(
                written.block().unwrap_or(site.document.schema().block_default()),
            ),
            ..ComplexType::default()
        });
        TypeRef::Complex(ComplexId(self.pending.len() - 1))
    }

    pub(super) fn complete_types(&mut self) -> Result<(), Error> {
        let mut next = 0;
        while next < self.pending.len() {
            self.complete(ComplexId(next), 0)?;
            next += 1;
        }
        Ok(())
    }

    /// `below` types wait for this one. Returns how many it derives from.
    fn complete(&mut self, id: ComplexId, below: usize) -> Result<usize, Error> {
        let (written, span, site) = match self.pending[id.0] {
            Pending::Done(above) => return Ok(above),
            Pending::Open(span, site) => {
                let name = &self.description[id].name;
                return Err(site.error(span, format_args!("`{name}` derives from itself")));
            }
            Pending::Waiting(_, span, site) if below > MAX_CHAIN => {
                return Err(site.error(span, too_long()));
            }
            Pending::Waiting(written, span, site) => (written, span, site),
        };
        self.pending[id.0] = Pending::Open(span, site);
        let mut complex = self.description[id].clone();
        let mut above = 0;
        let particle = match written.content() {
            Some(
                syntax::Content::SimpleContent(derived) | syntax::Content::ComplexContent(derived),
            ) => {
                let (Step::Extension(step) | Step::Restriction(step)) = derived.step();
                let base = step
                    .base()
                    .ok_or_else(|| site.error(step.span(), "missing attribute `base`"))?;
                complex.base = self.type_named(base, site)?;
                if let TypeRef::Complex(base) = complex.base {
                    above = self.complete(base, below + 1)? + 1;
                }
                self.derive(&mut complex, written, derived, site.plain())?;
                None
            }
            Some(syntax::Content::Particle(it)) => {
                Some(self.particle(it, &complex.name, site.plain())?)
            }
            None => Some(Particle::empty()),
        };
        if let Some(particle) = particle {
            complex.content = if written.mixed() {
                Content::Mixed(particle)
            } else {
                Content::Elements(particle)
            };
            complex.attributes =
                self.attributes(written.attributes(), &complex.name, site.plain())?.allowed;
        }
        if let Content::Elements(particle) | Content::Mixed(particle) = &complex.content {
            check_size(particle.size(), span, site)?;
            self.particles += particle.size();
        }
        self.particles += complex.attributes.uses.len();
        if above > MAX_CHAIN {
            return Err(site.error(span, too_long()));
        } else if self.particles > MAX_TOTAL {
            let message = format!(
                "the types so far have more than {MAX_TOTAL} particles and attributes, which is the limit"
            );
            return Err(site.error(span, message));
        }
        self.description.complex_types[id.0] = complex;
        self.pending[id.0] = Pending::Done(above);
        Ok(above)
    }

    fn derive(
        &mut self,
        complex: &mut ComplexType,
        written: &'d syntax::ComplexType,
        derived: &'d Derived,
        site: Site<'d>,
    ) -> Result<(), Error> {
        let (Step::Extension(step) | Step::Restriction(step)) = derived.step();
        complex.is_extension = matches!(derived.step(), Step::Extension(_));
        let (inherited, content) = self.inheritance(&complex.base);
        let own = self.attributes(step.attributes(), &complex.name, site)?;
        complex.content = if matches!(written.content(), Some(syntax::Content::SimpleContent(_))) {
            self.simple_content(complex, &content, step, site)?
        } else {
            let own =
                step.particle().map(|it| self.particle(it, &complex.name, site)).transpose()?;
            let is_mixed = derived.mixed().unwrap_or(written.mixed());
            match (complex.is_extension, content.clone(), own.filter(|it| it.size() > 1)) {
                (true, Content::Simple(_), Some(_)) => {
                    return Err(site.error(
                        step.span(),
                        "a type with simple content cannot be extended with elements",
                    ));
                }
                (true, Content::Elements(base), own) if !is_mixed => {
                    Content::Elements(followed_by(base, own))
                }
                (true, Content::Elements(base) | Content::Mixed(base), own) => {
                    Content::Mixed(followed_by(base, own))
                }
                (true, simple, None) => simple,
                (false, _, own) if is_mixed => Content::Mixed(own.unwrap_or_else(Particle::empty)),
                (false, _, own) => Content::Elements(own.unwrap_or_else(Particle::empty)),
            }
        };
        let adds_nothing = own.allowed.is_empty() && own.prohibited.is_empty();
        complex.attributes = merged(&inherited, own, complex.is_extension);
        complex.is_like_base = adds_nothing
            && complex.content == content
            && complex.attributes.wildcard == inherited.wildcard;
        Ok(())
    }

    fn simple_content(
        &mut self,
        complex: &ComplexType,
        base: &Content,
        step: &'d Spanned<Derivation>,
        site: Site<'d>,
    ) -> Result<Content, Error> {
        let name = format!("{} value", complex.name);
        let base = match (step.simple_type(), base) {
            (Some(inner), _) => self.simple_type(inner, &name, &complex.context, site)?,
            (None, Content::Simple(base)) => base.clone(),
            (None, Content::Mixed(particle)) if particle.may_be_empty() => {
                super::any_simple_type().clone()
            }
            (None, _) => {
                return Err(site.error(step.span(), "simple content needs a base that holds text"));
            }
        };
        if step.facets().is_empty() {
            return Ok(Content::Simple(base));
        }
        let context = complex.context.clone();
        let doc = String::new();
        let simple = SimpleType { name, context, doc, ..restrict(&base, step.facets(), site)? };
        Ok(Content::Simple(SimpleRef::from(simple).restricting(&base)))
    }

    fn inheritance(&self, base: &TypeRef) -> (Attributes, Content) {
        match base {
            TypeRef::Simple(simple) => (Attributes::default(), Content::Simple(simple.clone())),
            TypeRef::Complex(id) => {
                let base = &self.description[*id];
                (base.attributes.clone(), base.content.clone())
            }
            TypeRef::Any => {
                let any = Wildcard::Not(Vec::new());
                let content = Content::Mixed(Particle::new(Occurs::ANY, Term::Any(any.clone())));
                (Attributes { wildcard: Some(any), ..Attributes::default() }, content)
            }
        }
    }
}

fn followed_by(base: Particle, own: Option<Particle>) -> Particle {
    match own {
        Some(own) => Particle::group(Compositor::Sequence, vec![base, own]),
        None => base,
    }
}

fn merged(inherited: &Attributes, own: OwnAttributes, is_extension: bool) -> Attributes {
    let mut uses = inherited.uses.clone();
    uses.retain(|it| is_extension || !own.prohibited.contains(&it.name));
    for attribute in own.allowed.uses {
        match uses.iter_mut().find(|it| it.name == attribute.name) {
            Some(overridden) => *overridden = attribute,
            None => uses.push(attribute),
        }
    }
    let processing = match own.allowed.wildcard {
        Some(_) => own.allowed.processing,
        None => inherited.processing,
    };
    let wildcards =
        inherited.wildcard.clone().filter(|_| is_extension).into_iter().chain(own.allowed.wildcard);
    Attributes { uses, wildcard: wildcards.reduce(|a, b| a.union(&b)), processing }
}
