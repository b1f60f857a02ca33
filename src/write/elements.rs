//! Start tags, end tags and indentation.

use super::emitter::{Content, Emitter, Open, Outcome, Place};
use super::failure::would_vanish;
use super::groups::Next;
use super::naming::Naming;
use super::prefixes::NO_NAMESPACE;
use super::qualified::DefaultUse;
use super::refusal::refusal;
use crate::chars::XSI;
use crate::diagnostic::{Draft, Invalid, Kind};
use crate::model::{Child, Name, Shape, Term};

impl Emitter<'_> {
    /// Starts the element of a record or a value. `own_name` is its `name` parameter.
    pub fn open(&mut self, place: Place, shape: &'static Shape, own_name: Option<&str>) -> Outcome {
        match own_name.and_then(|local| Some((self.own_namespace.take()?, local))) {
            Some((uri, local)) => {
                self.start(place, shape, Naming::of_qualified(place.term, &uri, local)?)?;
            }
            None => self.start(place, shape, Naming::of_record(place.term, own_name)?)?,
        }
        if self.demands.is_empty() {
            return Ok(());
        }
        self.meet_demands(&|name: &Name| {
            let declared = shape.attribute_named(name.uri().unwrap_or_default(), name.local);
            declared.is_some_and(|declared| declared.obsolete.is_none())
        })
    }

    /// Checks that an element may come next, and begins its start tag.
    #[inline]
    pub(super) fn start(
        &mut self,
        mut place: Place,
        shape: &'static Shape,
        mut naming: Naming<'_>,
    ) -> Outcome {
        if let (true, Some((child, _))) = (place.heeds_empty, place.child) {
            place.heeds_empty =
                child.drops_empty(&naming.subject(self.prefixes.uri(self.namespace())));
        }
        if !self.demands.is_empty() {
            naming.needs_default = naming.needs_default.or(self.demanded_default());
            self.check_variant(place, &naming)?;
        }
        self.admit(place, &naming)?;
        self.start_tag(place, shape, &naming)
    }

    /// Checks that the innermost element may have this child next.
    #[inline]
    pub(super) fn admit(&mut self, place: Place, naming: &Naming<'_>) -> Outcome {
        if self.open.len() >= self.writer.max_depth {
            Err(too_deep(self.writer.max_depth))
        } else if self.open.last().is_some_and(|parent| parent.shape.is_ambiguous) {
            self.check_order(place, Next::Element(naming))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn start_tag(
        &mut self,
        place: Place,
        shape: &'static Shape,
        naming: &Naming<'_>,
    ) -> Outcome {
        let (level, inherited) = (self.open.len(), self.default_namespace());
        let is_verbatim = self.begin_content(Content::EndsInElement)?;
        if !is_verbatim && level > 0 {
            self.new_line();
        }
        let is_inherited = naming.needs_default.is_none()
            && self.default_use != DefaultUse::Avoided
            && match naming.uri {
                Some(uri) => self.prefixes.is(inherited, uri),
                None => self.namespace() == inherited,
            };
        let (namespace, default) =
            if is_inherited { (inherited, inherited) } else { self.qualify(naming, inherited)? };
        self.out.push('<');
        let start = self.out.len();
        if namespace != default || naming.keeps_prefix {
            self.out.extend([self.prefixes.prefix(namespace, naming.prefix, level), ":"]);
        }
        self.out.push_str(naming.local);
        let name = start..self.out.len();
        if default != inherited {
            self.prefixes.write_declaration("", default, &mut self.out);
        }
        if level == self.outermost.level {
            (self.outermost.name, self.outermost.declarations_at) = (name.clone(), self.out.len());
        }
        self.prefixes.write_local_declarations(&mut self.out);
        self.open.push(Open {
            shape,
            place,
            name,
            namespace,
            default,
            content: Content::Nothing,
            has_attributes: false,
            is_verbatim: is_verbatim || shape.is_mixed,
        });
        if shape.is_ambiguous {
            self.groups.enter(shape);
        }
        Ok(())
    }

    /// The namespace of the innermost element.
    #[inline]
    pub(super) fn namespace(&self) -> usize {
        self.open.last().map_or(NO_NAMESPACE, |open| open.namespace)
    }

    /// The default namespace within the innermost element.
    #[inline]
    pub(super) fn default_namespace(&self) -> usize {
        self.open.last().map_or(NO_NAMESPACE, |open| open.default)
    }

    /// The namespace of an element, and the default namespace within it.
    fn qualify(
        &mut self,
        naming: &Naming<'_>,
        inherited: usize,
    ) -> Result<(usize, usize), Invalid> {
        let uri = naming.uri.map_or(Ok(self.namespace()), |uri| self.prefixes.number(uri))?;
        let needed = naming.needs_default.map(|uri| self.prefixes.number(uri)).transpose()?;
        let needed = needed.or((self.default_use == DefaultUse::Avoided).then_some(NO_NAMESPACE));
        let is_of_root = self.open.len() == self.outermost.level
            || self.open.first().is_some_and(|root| root.default == uri);
        let may_be_default = naming.prefix.is_empty()
            && (naming.likes_default || is_of_root)
            && self.prefixes.known(uri).is_none();
        let default =
            needed.unwrap_or(if uri == NO_NAMESPACE || may_be_default { uri } else { inherited });
        if uri == NO_NAMESPACE && default != uri {
            return Err(refusal(
                "an element without a namespace can have no default one, so it needs a prefix in its `xsi:type`",
            ));
        }
        Ok((uri, default))
    }

    /// Ends the start tag of the innermost element, which will then hold `content`. Tells whether
    /// that element is verbatim.
    #[inline]
    pub(super) fn begin_content(&mut self, content: Content) -> Result<bool, Invalid> {
        self.settle_demands()?;
        let Some(open) = self.open.last_mut() else { return Ok(false) };
        if std::mem::replace(&mut open.content, content) == Content::Nothing {
            self.out.push('>');
        }
        open.is_verbatim |= content != Content::EndsInElement;
        Ok(open.is_verbatim)
    }

    #[inline]
    fn new_line(&mut self) {
        if let Some(indent) = self.writer.indent.as_deref() {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n(indent, self.open.len()));
        }
    }

    /// Ends the innermost element.
    pub fn close(&mut self) -> Outcome {
        self.settle_demands()?;
        if self.open.last().is_some_and(Open::would_vanish) {
            return Err(would_vanish());
        }
        let Some(open) = self.leave() else { return Ok(()) };
        if open.content == Content::Nothing {
            self.out.push_str("/>");
            return Ok(());
        }
        if !open.is_verbatim {
            self.new_line();
        }
        self.out.push_str("</");
        self.out.extend_from_within(open.name);
        self.out.push('>');
        Ok(())
    }

    #[inline]
    pub(super) fn leave(&mut self) -> Option<Open> {
        let open = self.open.pop()?;
        if open.shape.is_ambiguous {
            self.groups.leave();
        }
        self.prefixes.leave(self.open.len());
        Some(open)
    }

    /// Writes a variant that holds nothing.
    pub fn unit(&mut self, place: Place) -> Outcome {
        self.open(place, &Shape::EMPTY, None)?;
        self.close()
    }

    /// Writes an item of a list that is `None`.
    pub(super) fn nil(&mut self, place: Place) -> Outcome {
        if matches!(place.term, Term::Group(_)) {
            return Err(refusal("a group has no element that could be nil"));
        }
        let term = place.term.leaves().into_iter().find(|leaf| matches!(leaf, Term::Named(_)));
        self.open(place.variant(term, place.reading), &Shape::EMPTY, None)?;
        self.write_attribute(XSI, "xsi", "nil", "true")?;
        self.close()
    }
}

impl Open {
    /// Whether `empty = none` would make it read back as another value.
    #[inline]
    fn would_vanish(&self) -> bool {
        let drops_space = |child: &Child| child.reading.trim || !child.keeps_space;
        let is_empty = || match (self.content, self.place.child) {
            (Content::Nothing, _) => self.place.heeds_empty,
            (Content::OnlySpace, Some((child, _))) => {
                child.is_optional && child.reading.empty_is_none && drops_space(child)
            }
            _ => false,
        };
        !self.has_attributes && is_empty()
    }
}

#[cold]
fn too_deep(limit: usize) -> Invalid {
    let message = format!("cannot be written: elements nest deeper than the limit of {limit}");
    Invalid::placed(vec![Draft::new(Kind::Limit, message).help(
        "`max_depth` raises the limit, for the writer and for the binder that reads the file",
    )])
}
