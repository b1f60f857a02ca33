//! Takes the elements and text of a value in order, and passes each through the checks to the markup.

use super::attributes::Attributes;
use super::error::{Outcome, WriteError, ensure};
use super::escape::ShortText;
use super::markup::{Checkpoint, Content, Markup};
use super::naming::{Naming, OwnName};
use super::order::Order;
use super::place::{OpenElement, Place, check_none};
use super::requirements::Requirements;
use super::start_tag::StartTag;
use super::values::Values;
use crate::chars;
use crate::model::{Child, FieldOptions, NIL, Name, Shape, Term, Token};
use crate::value::{Context, Spelling, ToText};

/// A trace tells shapes apart by their address, which a constant may not keep.
static TEXT: Shape = Shape::TEXT;

/// The options of a `Writer` that hold for every part of a document.
#[derive(Clone)]
pub(super) struct Options {
    pub(super) max_depth: usize,
    pub(super) redact: bool,
    pub(super) prefixes: Vec<(String, String)>,
    pub(super) context: Context,
}

impl Default for Options {
    fn default() -> Self {
        Self { max_depth: 256, redact: false, prefixes: Vec::new(), context: Context::default() }
    }
}

pub struct Serializer {
    pub(super) options: Options,
    pub(super) markup: Markup,
    pub values: Values,
    pub(super) order: Order,
    pub requirements: Requirements,
}

impl Serializer {
    pub(super) fn new(options: Options, markup: Markup) -> Self {
        let values = Values::new(options.context.clone());
        Self { options, markup, values, order: Order::default(), requirements: Default::default() }
    }

    /// The text of a `name` parameter.
    pub fn own_name<T: ToText + ?Sized>(&mut self, value: &T) -> Outcome<OwnName> {
        self.values.name(value, &self.markup)
    }

    /// Starts the element of a record.
    #[inline]
    pub fn open(
        &mut self,
        place: Place,
        shape: &'static Shape,
        own_name: Option<&OwnName>,
    ) -> Outcome<StartTag<'_>> {
        // The caller builds the tag, since moving it out of a `Result` stalls the processor.
        let (element, drops_nil) = self.begin_record(&place, shape, own_name)?;
        Ok(self.tag(shape, element, drops_nil))
    }

    /// Does the work of `open`, and gives what `write_name` does.
    #[inline(never)]
    fn begin_record(
        &mut self,
        place: &Place,
        shape: &'static Shape,
        own_name: Option<&OwnName>,
    ) -> Outcome<(OpenElement, bool)> {
        let may_be_absent = place.child.is_some_and(|(child, _)| child.options.empty_is_none);
        let is_plain = own_name.is_none() && !may_be_absent;
        let Some(name) = self.plain_name(place).filter(|_| is_plain) else {
            return self.begin_any_record(*place, shape, own_name);
        };
        self.markup.plain_start_tag(name, shape, place);
        if shape.is_ambiguous {
            self.order.enter(shape, self.markup.depth());
        }
        Ok((OpenElement::default(), place.drops_nil))
    }

    /// The name for the element at `place`, if that can take the fast path: the name is plain, and the
    /// declaration alone proves that the element may come next.
    #[inline(always)]
    fn plain_name(&self, place: &Place) -> Option<&'static Name> {
        let Term::Named([name, ..]) = place.term else { return None };
        let depth = self.markup.depth();
        let is_admitted = self.requirements.is_empty()
            && depth < self.options.max_depth
            && !self.order.follows(depth);
        (is_admitted && self.markup.is_plain(name)).then_some(name)
    }

    /// Writes an element that holds the text of `value`.
    #[inline(always)]
    pub(super) fn leaf<T: ToText + ?Sized>(&mut self, value: &T, place: &Place) -> Outcome {
        if const { matches!(T::SPELLING, Spelling::Exact) } {
            self.exact_leaf(value, place)
        } else {
            self.any_leaf(value, place)
        }
    }

    /// The fast path of `leaf`, for a string, a number or the like.
    #[inline(never)]
    fn exact_leaf<T: ToText + ?Sized>(&mut self, value: &T, place: &Place) -> Outcome {
        if let Some(name) = self.plain_name(place)
            && !place.options.cdata
            && let Some(text) = self.values.exact_text(value, place.options)
            // An element that is empty or blank may count as absent.
            && text.as_bytes().first() > Some(&b' ')
        {
            if self.markup.trace.is_some() {
                if self.markup.trace_plain_leaf(name, &TEXT, text, place) {
                    return Ok(());
                }
            } else if let Some(text) = ShortText::new(text) {
                self.markup.plain_leaf(name, text);
                return Ok(());
            }
        }
        self.any_leaf(value, place)
    }

    #[inline(never)]
    fn any_leaf<T: ToText + ?Sized>(&mut self, value: &T, place: &Place) -> Outcome {
        let element = self.open(*place, &TEXT, None)?.finish()?;
        self.text(value, place.options, false)?;
        self.close(element)
    }

    /// The slow path of `begin_record`.
    #[inline(never)]
    fn begin_any_record(
        &mut self,
        place: Place,
        shape: &'static Shape,
        own_name: Option<&OwnName>,
    ) -> Outcome<(OpenElement, bool)> {
        // The usual case is built in place, since moving it out of a `Result` stalls the processor.
        let mut naming = match (place.term, own_name) {
            (Term::Named([name, ..]), None) => Naming::of(name),
            _ => Naming::of_record(place.term, own_name)?,
        };
        self.admit(place, &mut naming)?;
        let (element, drops_nil) = self.begin_element(place, shape, &naming, shape.is_mixed)?;
        if !self.requirements.is_empty() {
            self.tag(shape, element, drops_nil).attributes.write_required(&|name: &Name| {
                let declared = shape.attribute_named(name.uri().unwrap_or_default(), name.local);
                declared.is_some_and(|declared| declared.obsolete.is_none())
            })?;
        }
        Ok((element, drops_nil))
    }

    /// Checks that an element may come next, and fits its `naming` to what is required of it.
    #[inline(always)]
    pub(super) fn admit(&mut self, place: Place, naming: &mut Naming<'_>) -> Outcome {
        let Self { options: Options { max_depth, .. }, markup, order, requirements, .. } = self;
        if !requirements.is_empty() {
            naming.needs_default = naming.needs_default.or(requirements.default_namespace());
            let is_accepted = requirements.accepts(naming.token(markup.uri()), place);
            markup.require(is_accepted, WriteError::VariantName(naming.local))?;
        }
        ensure(markup.depth() < *max_depth, WriteError::TooDeep(*max_depth))?;
        let is_in_order =
            !order.follows(markup.depth()) || order.offer(naming.token(markup.uri()), place);
        markup.require(is_in_order, WriteError::Misplaced(Some(naming.local)))
    }

    #[inline(always)]
    pub(super) fn start_tag(
        &mut self,
        place: Place,
        shape: &'static Shape,
        naming: &Naming<'_>,
        is_verbatim: bool,
    ) -> Outcome<StartTag<'_>> {
        let (element, drops_nil) = self.begin_element(place, shape, naming, is_verbatim)?;
        Ok(self.tag(shape, element, drops_nil))
    }

    #[inline(always)]
    fn tag(
        &mut self,
        shape: &'static Shape,
        element: OpenElement,
        drops_nil: bool,
    ) -> StartTag<'_> {
        let Self { markup, values, order, requirements, .. } = self;
        StartTag {
            attributes: Attributes { markup, requirements, drops_nil },
            values,
            order,
            shape,
            element,
        }
    }

    /// Writes the name, and also tells whether the element would read back as absent if it were nil.
    #[inline(always)]
    fn begin_element(
        &mut self,
        place: Place,
        shape: &'static Shape,
        naming: &Naming<'_>,
        is_verbatim: bool,
    ) -> Outcome<(OpenElement, bool)> {
        match place.child {
            Some((child, _)) if child.options.empty_is_none => {
                self.begin_never_empty(child, &place, shape, naming, is_verbatim)
            }
            _ => self.write_name(place, shape, naming, is_verbatim, OpenElement::default()),
        }
    }

    /// Like `begin_element`, for a `child` that may count as absent if it is empty.
    #[inline(never)]
    fn begin_never_empty(
        &mut self,
        child: &Child,
        place: &Place,
        shape: &'static Shape,
        naming: &Naming<'_>,
        is_verbatim: bool,
    ) -> Outcome<(OpenElement, bool)> {
        let drops_empty = child.drops_empty(&naming.token(self.markup.uri()));
        let element = OpenElement {
            refuses_empty: drops_empty && !place.has_empty_default,
            // White space alone is refused even in an element whose presence is the value.
            refuses_blank: child.is_optional && child.drops_blank(),
        };
        let begun = self.write_name(*place, shape, naming, is_verbatim, element)?;
        if element.refuses_empty {
            self.markup.keep_defaults();
        }
        Ok(begun)
    }

    #[inline(always)]
    fn write_name(
        &mut self,
        place: Place,
        shape: &'static Shape,
        naming: &Naming<'_>,
        is_verbatim: bool,
        element: OpenElement,
    ) -> Outcome<(OpenElement, bool)> {
        let Self { markup, requirements, .. } = self;
        let keeps_nil = |(child, _): (&Child, usize)| child.keeps_nil(&naming.token(markup.uri()));
        let drops_nil = place.drops_nil
            && (requirements.is_empty() && !matches!(place.term, Term::Within(_))
                || !place.child.is_some_and(keeps_nil));
        if markup.trace.is_some() {
            self.trace_element(&place, shape, naming, is_verbatim, element)?;
        } else {
            markup.start_tag(naming, is_verbatim)?;
        }
        if shape.is_ambiguous {
            self.order.enter(shape, self.markup.depth());
        }
        Ok((element, drops_nil))
    }

    /// Ends the innermost element.
    pub fn close(&mut self, element: OpenElement) -> Outcome {
        if element.refuses_empty || element.refuses_blank {
            self.check_content(element)?;
        }
        self.order.leave(self.markup.depth());
        self.markup.end_tag();
        Ok(())
    }

    /// Checks that the innermost element would not count as absent.
    #[inline(never)]
    fn check_content(&mut self, element: OpenElement) -> Outcome {
        let is_lost = match self.markup.content() {
            Content::Nothing => element.refuses_empty,
            Content::OnlySpace => element.refuses_blank,
            _ => false,
        };
        self.markup.require(!is_lost || self.markup.has_attributes(), WriteError::Empty)
    }

    /// Takes back the innermost element, which began at `checkpoint`.
    pub(super) fn discard(&mut self, checkpoint: Checkpoint) {
        self.order.leave(self.markup.depth());
        self.markup.trace.iter_mut().for_each(|trace| trace.discard());
        self.markup.roll_back(checkpoint);
    }

    /// Takes back all that a failed record has written.
    pub(super) fn reset(&mut self, checkpoint: Checkpoint) {
        self.markup.roll_back(checkpoint);
        self.values.take_keys();
        self.order = Order::default();
        self.requirements.clear();
    }

    /// Begins a group, and gives its start tag if it has an element of its own.
    pub fn open_group(
        &mut self,
        place: Place,
        shape: &'static Shape,
    ) -> Outcome<Option<StartTag<'_>>> {
        if self.order.begin_group(place) {
            self.note_constructor(shape.options.has_constructor);
            Ok(None)
        } else {
            self.open(place, shape, None).map(Some)
        }
    }

    pub fn close_group(&mut self, element: Option<OpenElement>) -> Outcome {
        match element {
            Some(element) => self.close(element),
            None => {
                let is_kept = self.order.end_group(self.markup.has_attributes());
                self.markup.require(is_kept, WriteError::EmptyGroup)
            }
        }
    }

    /// Calls `write` for the variant of a choice that is read as a group.
    pub fn branch(
        &mut self,
        place: Place,
        shape: &'static Shape,
        write: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let element = self.open_group(place, shape)?.map(|mut tag| tag.finish()).transpose()?;
        write(self)?;
        self.close_group(element)
    }

    /// Writes a variant that holds nothing.
    pub fn unit(&mut self, place: Place) -> Outcome {
        let element = self.open(place, &Shape::EMPTY, None)?.finish()?;
        self.close(element)
    }

    /// Writes an item of a list that is `None`.
    pub(super) fn nil(&mut self, place: Place) -> Outcome {
        ensure(!matches!(place.term, Term::Group(_)), WriteError::NilGroup)?;
        let term = place.term.leaves().into_iter().find(|leaf| matches!(leaf, Term::Named(_)));
        let mut tag = self.open(place.variant(term, place.options), &Shape::EMPTY, None)?;
        tag.attributes.declared(&NIL[0], "true")?;
        let element = tag.finish()?;
        self.close(element)
    }

    /// Writes a `text` parameter. It `refuses_empty` if that would read back as another value.
    #[inline]
    pub fn text<T: ToText + ?Sized>(
        &mut self,
        value: &T,
        options: FieldOptions,
        refuses_empty: bool,
    ) -> Outcome {
        let (text, _) = self.values.text(value, options, &mut self.markup)?;
        self.markup.require(!(refuses_empty && text.is_empty()), WriteError::Empty)?;
        self.markup.text(text, options.cdata)
    }

    pub fn text_variant<T: ToText + ?Sized>(&mut self, value: &T, place: Place) -> Outcome {
        let Self { markup, values, order, requirements, .. } = self;
        let (text, _) = values.text(value, place.options, markup)?;
        requirements.clear();
        ensure(markup.depth() > 0 && place.child.is_some(), WriteError::TextAsRoot)?;
        markup.require(!text.is_empty(), WriteError::Empty)?;
        let follows_text = matches!(markup.content(), Content::OnlySpace | Content::EndsInText);
        markup.require(!follows_text, WriteError::AdjacentText)?;
        let token = Token::Text { is_blank: chars::is_blank(text) };
        markup.require(order.offer(token, place), WriteError::Misplaced(None))?;
        markup.text(text, place.options.cdata)
    }

    /// Checks a child that is `None`, as [`check_none`] does.
    #[inline]
    pub fn absent_child(&self, place: Place, reads_as_none: bool) -> Outcome {
        check_none(reads_as_none)?;
        match (place.term, place.child) {
            (_, Some((child, _))) if child.min > 0 => {
                Err(WriteError::Count { child, count: 0 }.into())
            }
            (Term::Group(group), _) if group.options.has_rest => {
                ensure(!self.markup.has_attributes(), WriteError::AbsentGroup)
            }
            _ => Ok(()),
        }
    }

    /// `place`, open to an empty element if `write_default` writes one.
    #[must_use]
    pub fn with_default(
        &self,
        place: Place,
        write_default: &dyn Fn(&mut Self, Place) -> Outcome,
    ) -> Place {
        let lenient = Place { has_empty_default: true, ..place };
        let mut trial = Self::new(self.options.clone(), Markup::default());
        // Under several names, two empty elements may be two values.
        let is_empty = matches!(place.term, Term::Named([_]))
            && write_default(&mut trial, lenient).is_ok()
            && trial.markup.is_root_empty();
        if is_empty { lenient } else { place }
    }
}
