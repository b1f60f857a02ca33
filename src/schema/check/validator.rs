//! Follows one document through a schema, event by event. It does not recurse.

use std::io::Read;

use bumpalo::Bump;

use super::children::{Children, Stacks};
use super::content_model::Taken;
use super::grammar::{Grammar, TextRule, TypeRules};
use super::identity::Identities;
use super::key_table::Ids;
use super::normal::{MAX_NESTING, Unsupported};
use super::reports::Reports;
use super::shapes::Shapes;
use super::xsi::Xsi;
use crate::binder::Binder;
use crate::chars;
use crate::description::lexical::Checker;
use crate::description::{Description, Element, Processing, TypeRef};
use crate::diagnostic::{Diagnostic, Draft, Error};
use crate::input::Window;
use crate::parse::{StreamParser, Tag, Want};
use crate::recover::{self, BindError, Log, schema as words};
use crate::schema::Schema;

pub(super) struct Validator<'s> {
    pub(super) description: &'s Description,
    pub(super) grammar: &'s Grammar,
    takes_any_root: bool,
    pub(super) binder: &'s Binder,
    pub(super) parser: StreamParser,
    pub(super) log: Log,
    /// One for each open element.
    pub(super) frames: Vec<Frame<'s>>,
    pub(super) stacks: Stacks,
    pub(super) shapes: Shapes<'s>,
    pub(super) ids: Ids<'s>,
    pub(super) identities: Identities<'s>,
    pub(super) reports: Reports,
}

pub(super) struct Frame<'s> {
    pub(super) content: Content<'s>,
    /// Its declaration, if it has one.
    pub(super) element: Option<&'s Element>,
    /// None for a simple type.
    pub(super) rules: Option<&'s TypeRules>,
    pub(super) children: Children<'s>,
}

/// What an open element may hold.
#[derive(Clone, Copy)]
pub(super) enum Content<'s> {
    /// Anything, which is not checked.
    Skipped,
    /// Nothing, as it is nil.
    Nil,
    Value(Checker<'s>),
    /// A value that a child has spoilt.
    Spoilt,
    Empty,
    Elements,
    Mixed,
    /// Any text and children, of which those with a global declaration are checked.
    Lax,
    /// No children, and this text or none.
    Fixed(&'s str),
}

impl Content<'_> {
    #[inline(always)]
    fn want(self) -> Want {
        match self {
            Self::Elements => Want::Elements,
            Self::Value(_) | Self::Empty | Self::Fixed(_) => Want::Text,
            Self::Skipped | Self::Nil | Self::Spoilt | Self::Mixed | Self::Lax => Want::Nothing,
        }
    }
}

impl<'s> Validator<'s> {
    pub(super) fn new(
        schema: &'s Schema,
        binder: &'s Binder,
        arena: &'s Bump,
        reports: Reports,
    ) -> Self {
        let description = &schema.description;
        Self {
            description,
            grammar: schema.grammar(),
            takes_any_root: schema.checking.takes_any_root,
            binder,
            // The length need not be limited, as the text is not kept.
            parser: StreamParser::new(Window::for_reader_of(true), binder),
            log: Log::new(binder, None),
            frames: Vec::new(),
            stacks: Stacks::default(),
            shapes: Shapes::new(arena, description),
            ids: Ids::default(),
            identities: Identities::default(),
            reports,
        }
    }

    pub(super) fn run(mut self, input: &mut dyn Read) -> Result<Vec<Diagnostic>, Error> {
        let warning = self.parser.open_document(input, self.binder.parser);
        self.log.sink.extend(warning.map(|it| recover::input::draft(*it)));
        self.reports.root = self.parser.offset();
        if self.parser.next(input, Want::Elements) == Tag::Start {
            self.reports.note_start(&self.parser);
            self.start_root(input);
            self.read_elements(input);
        }
        while !self.frames.is_empty() {
            self.end_children();
            self.frames.pop();
        }
        self.parser.close_document(input);
        self.check_id_references();
        self.finish(input)
    }

    #[inline(never)]
    fn read_elements(&mut self, input: &mut dyn Read) {
        while let Some(frame) = self.frames.last() {
            let content = frame.content;
            let tag = if let Content::Value(_) = content {
                self.parser.next_text(input)
            } else {
                self.parser.next_expecting(input, content.want(), |_| None)
            };
            if !self.parser.event().text.is_empty()
                && matches!(content, Content::Elements | Content::Empty)
            {
                self.stray_text(content);
            }
            match tag {
                Tag::Start => self.start_child(content, input),
                Tag::End => self.end(content),
                Tag::Stop | Tag::Pause => return,
            }
            if self.parser.offset() >= self.reports.release_at {
                self.release();
            }
        }
    }

    #[cold]
    fn stray_text(&mut self, content: Content<'s>) {
        let event = self.parser.event();
        if !chars::is_blank(self.parser.str(event.text)) {
            self.recover(|recovery| recovery.stray_text());
        } else if matches!(content, Content::Empty)
            && event.tag == Tag::End
            && self.frame().children.is_untouched()
        {
            self.report(words::space_in_empty(&self.parser));
        }
    }

    #[inline(never)]
    fn start_root(&mut self, input: &mut dyn Read) {
        if self.takes_any_root {
            return self.skip();
        }
        let declared = self.grammar.roots(self.description).get(self.parser.name());
        if declared.is_none() && Xsi::of(&self.parser).ty.is_none() {
            let draft = words::wrong_root(&self.parser, self.shapes.roots(&self.parser));
            return self.refuse_element(draft);
        }
        self.start(declared.map(|id| &self.description[id]), input);
    }

    #[inline]
    fn start_child(&mut self, parent: Content<'s>, input: &mut dyn Read) {
        self.reports.note_start(&self.parser);
        let taken = match parent {
            Content::Elements | Content::Mixed | Content::Empty => self.place_child(),
            Content::Lax => Some(Taken::Any(Processing::Lax)),
            Content::Skipped | Content::Nil => None,
            Content::Value(_) | Content::Spoilt | Content::Fixed(_) => self.refuse_child_of_value(),
        };
        let element = match taken {
            Some(Taken::Element(id)) => Some(id),
            Some(Taken::Any(Processing::Skip)) | None => return self.skip(),
            Some(Taken::Any(processing)) => {
                let declared = self.grammar.roots(self.description).get(self.parser.name());
                if declared.is_none()
                    && processing == Processing::Strict
                    && Xsi::of(&self.parser).ty.is_none()
                {
                    let draft =
                        words::undeclared_element(&self.parser, self.shapes.roots(&self.parser));
                    return self.refuse_element(draft);
                }
                declared
            }
        };
        self.start(element.map(|id| &self.description[id]), input);
    }

    #[cold]
    fn refuse_child_of_value(&mut self) -> Option<Taken> {
        self.frame().content = Content::Spoilt;
        self.recover(|recovery| recovery.unknown_element());
        None
    }

    /// Opens the element of the start tag, whose content is not checked.
    fn skip(&mut self) {
        let children = self.stacks.begin();
        self.frames.push(Frame { content: Content::Skipped, element: None, rules: None, children });
    }

    /// Reports `draft`, which leaves no way to check the element of the start tag.
    #[cold]
    pub(super) fn refuse_element(&mut self, draft: Draft) {
        self.report(draft);
        self.log.has_unread_parts = true;
        self.skip();
    }

    /// Opens the element of the start tag.
    #[inline(always)]
    fn start(&mut self, element: Option<&'s Element>, input: &mut dyn Read) {
        let xsi = Xsi::of(&self.parser);
        let ty = match self.type_of(element, xsi) {
            Ok(ty) => ty,
            Err(draft) => return self.refuse_element(*draft),
        };
        let (rules, mut content) = match ty {
            TypeRef::Simple(simple) => (None, Content::Value(simple.checker())),
            TypeRef::Complex(id) => content_of(self.grammar.rules(self.description, *id), element),
            TypeRef::Any => match content_of(self.grammar.any_type(self.description), element) {
                (rules, Content::Mixed) => (rules, Content::Lax),
                fixed => fixed,
            },
        };
        if let Some(&Err(unsupported)) = rules.map(|rules| &rules.model) {
            return self.refuse_unsupported(unsupported);
        }
        if let (Some(element), Some(index)) = (element, xsi.nil) {
            match self.is_nil(element, index) {
                Ok(true) => content = Content::Nil,
                Ok(false) => {}
                Err(draft) => return self.refuse_element(*draft),
            }
        }
        let children = self.stacks.begin();
        self.frames.push(Frame { content, element, rules, children });
        let has_keys = self.identities.is_active()
            || element.is_some_and(|it| !it.identity_constraints.is_empty());
        if has_keys {
            self.start_keys();
        }
        if !self.parser.event().attributes.is_empty()
            || rules.is_some_and(TypeRules::heeds_absent_attributes)
        {
            self.check_attributes(rules);
        }
        if has_keys {
            self.take_attribute_fields(rules);
        }
        if matches!(content, Content::Nil)
            && !self.parser.is_empty_ahead(input, false)
            && !self.parser.is_stopped()
        {
            self.log.report(&mut self.parser, BindError::NilWithContent);
        }
    }

    #[cold]
    fn refuse_unsupported(&mut self, unsupported: Unsupported) {
        let reason = match unsupported {
            Unsupported::TooDeep => {
                format!("its groups are nested more than {MAX_NESTING} deep, which is the limit")
            }
            Unsupported::NestedAll => {
                "it has an <all> that is not its whole content, which XML Schema 1.0 does not allow"
                    .to_owned()
            }
        };
        self.refuse_element(words::unchecked(&self.parser, self.parser.depth() - 1, &reason));
    }

    /// Closes the innermost element, which has `content`.
    #[inline]
    fn end(&mut self, content: Content<'s>) {
        match content {
            Content::Value(checker) => self.check_text(checker),
            Content::Fixed(fixed) => self.check_fixed_text(fixed),
            _ => {}
        }
        if !matches!(content, Content::Value(_) | Content::Lax | Content::Skipped)
            || self.frame().children.errors.is_some()
        {
            self.end_children();
        }
        if self.identities.is_active() && !matches!(content, Content::Skipped) {
            self.end_keys();
        }
        self.frames.pop();
        self.reports.note_end(&self.parser);
    }

    /// The frame of the innermost open element.
    #[inline(always)]
    pub(super) fn frame(&mut self) -> &mut Frame<'s> {
        let innermost = self.frames.len() - 1;
        &mut self.frames[innermost]
    }

    #[cold]
    pub(super) fn report(&mut self, draft: Draft) {
        self.log.push_error(&mut self.parser, draft);
    }
}

#[inline]
fn content_of<'s>(
    rules: &'s TypeRules,
    element: Option<&'s Element>,
) -> (Option<&'s TypeRules>, Content<'s>) {
    let content = match &rules.text {
        TextRule::Value(simple) => Content::Value(simple.checker()),
        TextRule::WhiteSpace => Content::Elements,
        TextRule::None => Content::Empty,
        TextRule::Any => match element.and_then(|it| it.constraint.as_ref()) {
            Some(constraint) if constraint.is_fixed => Content::Fixed(&constraint.value.text),
            _ => Content::Mixed,
        },
    };
    (Some(rules), content)
}
