//! Drives the scanner over the window and through entities, and reads more where the text runs out.

use std::io::Read;

use super::dtd;
use super::entities::{OpenEntities, OpenEntity};
use super::error::{Limit, Scan, SyntaxError, SyntaxErrorKind, Within};
use super::event::{Event, Tag, Want};
use super::framer::Framer;
use super::limits::MARKUP;
use super::raw_span::RawSpan;
use super::rules::{Replacement, Rules};
use super::scanner::context::{Context, Origin};
use super::scanner::tag;
use super::scanner::text::{self, TextEnd};
use super::tolerated::Tolerated;
use crate::input::{End, InputError, InvalidCharKind, Window};

/// An unfinished step is scanned again after each read, which finds its errors at once. When that has
/// cost so many times its length, its tag must end or its text double first, to keep the work linear.
const EAGER_TRIES: usize = 8;
/// A short step counts as this long, as scanning it again costs little.
const SHORT_STEP: usize = 8 << 10;
/// Stray text may look like tags. After so many of those, only its length makes a step worth a try.
const FALSE_TAGS: usize = 64;

pub(super) struct Tokenizer<'de> {
    pub(super) window: Window<'de>,
    pub(super) rules: Rules,
    /// How far the window has been scanned.
    pub(super) position: usize,
    /// The offset in the window at which `max_input` ends.
    pub(super) bound: usize,
    pub(super) gap: Gap,
    /// The bytes that entities and attribute defaults have added.
    pub(super) added: usize,
    pub(super) entities: Option<Box<OpenEntities>>,
    /// Where the text of the step began, if a pause has broken it off.
    pub(super) step_start: Option<usize>,
    pub(super) tolerated: Tolerated,
    wait: Option<Box<Wait>>,
    /// The position from which the fast path has had text decoded last, and what had been added before.
    tentative: (usize, usize),
}

/// What the bound means for a step between the records of a stream.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    /// The step is not between records.
    None,
    /// Reaching the bound is not an error. It shows that the step must be passed piece by piece.
    Short,
    /// The bound has been reached, and the step is being passed piece by piece.
    Overrun,
    /// Only the tag is left of it, or an error. The bound is `max_input` again.
    Rest,
}

/// What an unfinished step waits for before it is scanned again.
#[derive(Default)]
struct Wait {
    framer: Framer,
    /// The length of the window that is worth another try, even if no tag has ended.
    goal: usize,
    scanned_in_vain: usize,
    /// How often the framer has found the end of a tag.
    tags: usize,
}

/// How far one text has been scanned.
enum Reached {
    /// The extent of a tag, which is in the event.
    Tag(RawSpan),
    Entity(RawSpan),
    EndOfEntity,
}

impl<'de> Tokenizer<'de> {
    #[inline(always)]
    pub(super) fn new(window: Window<'de>, rules: Rules) -> Self {
        let bound = rules.limits.input;
        Self {
            window,
            rules,
            position: 0,
            bound,
            gap: Gap::None,
            added: 0,
            entities: None,
            step_start: None,
            tolerated: Tolerated::default(),
            wait: None,
            tentative: (usize::MAX, 0),
        }
    }

    /// Fills the event with the next run of text and its tag. `depth` elements are open.
    pub(super) fn step(
        &mut self,
        input: &mut dyn Read,
        event: &mut Event,
        want: Want,
        depth: usize,
    ) -> Scan<()> {
        let (from, added) = std::mem::replace(&mut self.tentative, (usize::MAX, 0));
        if from == self.position {
            self.added = added;
        }
        let start = self.step_start.take().unwrap_or_else(|| {
            event.clear_text();
            self.needed_from()
        });
        loop {
            let is_in_entity = self.entities.is_some();
            let reached = if is_in_entity {
                self.scan_entity(event, want, depth)?
            } else {
                self.scan_window(input, event, want)
                    .inspect_err(|_| self.step_start = Some(start))?
            };
            let end = match (&self.entities, &reached) {
                (Some(entities), _) => entities.reference.end,
                (None, Reached::Tag(at) | Reached::Entity(at)) => at.start,
                (None, Reached::EndOfEntity) => self.position,
            };
            event.text_at = RawSpan::new(start, end);
            let limits = &self.rules.limits;
            if self.gap == Gap::None || limits.passed_length == limits.length {
                limits.check_length(event.text.len().max(end - start), event.text_at)?;
            }
            match reached {
                Reached::Tag(at) if at.len() > limits.length || self.added > 0 => {
                    return event.check_lengths(limits);
                }
                Reached::Tag(_) => return Ok(()),
                Reached::Entity(at) => self.enter_entity(at, depth)?,
                Reached::EndOfEntity => {}
            }
        }
    }

    /// Decodes the next text for the fast path, if a tag follows it before `horizon`, and returns its `<`.
    /// That tag must be taken next, or else the step be scanned again.
    #[inline(never)]
    pub(super) fn text_before(
        &mut self,
        horizon: usize,
        event: &mut Event,
        want: Want,
    ) -> Option<usize> {
        let Window { text, first, has_returns, .. } = &self.window;
        let from = self.position;
        let origin = Origin::Document { offset: first.offset, has_returns: *has_returns };
        let mut context = Context::new(
            text.get(..horizon).filter(|_| from < horizon)?,
            &self.rules,
            origin,
            self.added,
        );
        event.clear_text();
        let Ok(TextEnd::Tag(open)) = text::run(&mut context, event, from, want) else {
            return None;
        };
        if event.text.len() > self.rules.limits.length || context.notes.len() != 0 {
            return None;
        }
        event.text_at = RawSpan::new(from, open);
        self.tentative = (from, self.added);
        self.added = context.added;
        Some(open)
    }

    fn scan_window(
        &mut self,
        input: &mut dyn Read,
        event: &mut Event,
        want: Want,
    ) -> Scan<Reached> {
        let from = self.position;
        let text = event.text;
        let decoded = event.scratch.len();
        let scanned = self.scan_whole(input, |context| {
            text_and_tag(context, event, from, want).inspect_err(|_| {
                event.text = text;
                event.scratch.truncate(decoded);
            })
        });
        let (reached, end) = scanned.map_err(|error| self.invalid_char_before(error))?;
        self.pass_invalid_chars(end)?;
        self.position = end;
        Ok(reached)
    }

    /// Passes the forbidden characters and invalid bytes before `end`, if they are tolerated.
    #[inline]
    pub(super) fn pass_invalid_chars(&mut self, end: usize) -> Scan<()> {
        if end <= self.window.valid_length() {
            return Ok(());
        }
        self.tolerated.pass_invalid_chars(&mut self.window, end, &self.rules)
    }

    /// Passes the invalid characters before `end` without a report, as they are part of another defect.
    #[inline]
    pub(super) fn skip_invalid_chars(&mut self, end: usize) {
        if end > self.window.valid_length() {
            self.window.pass_invalid_chars(InvalidCharKind::Character, end);
            self.window.pass_invalid_chars(InvalidCharKind::Bytes, end);
        }
    }

    /// `error`, unless an invalid character that is not tolerated comes before it.
    #[cold]
    fn invalid_char_before(&mut self, error: Box<SyntaxError>) -> Box<SyntaxError> {
        let end = match error.kind {
            SyntaxErrorKind::Paused => return error,
            SyntaxErrorKind::Unfinished(_) => self.window.text.len(),
            SyntaxErrorKind::Limit(..) => error.at.start,
            _ => error.at.end,
        };
        self.pass_invalid_chars(end).err().unwrap_or(error)
    }

    /// A warning or an error if the encoding that is declared `at` does not fit the bytes.
    pub(super) fn check_label(&mut self, at: RawSpan) -> Option<InputError> {
        let label = self.window.text[at.start..at.end].to_owned();
        let first = self.window.first.offset;
        self.window.check_label(&label, RawSpan::new(first + at.start, first + at.end).into())
    }

    /// Forgets the step that has been broken off, so that the next begins at the position.
    pub(super) fn abandon_step(&mut self) {
        self.step_start = None;
        self.wait = None;
    }

    /// Takes note of a tolerated defect, whose offsets are those of the window.
    pub(super) fn note(&mut self, defect: SyntaxError) {
        self.tolerated.add(defect, &self.window, &self.rules);
    }

    fn scan_entity(&mut self, event: &mut Event, want: Want, depth: usize) -> Scan<Reached> {
        let Some(entities) = &mut self.entities else { return Ok(Reached::EndOfEntity) };
        let entity = &mut entities.innermost;
        let reference = entities.reference;
        let origin = Origin::Entity { read: self.window.first.offset + reference.end };
        let mut context = Context::new(&entity.text, &self.rules, origin, self.added);
        let scanned = text_and_tag(&mut context, event, entity.position, want);
        self.added = context.added;
        context.notes.move_to_entity(0, &entity.name, reference);
        self.tolerated.keep(context.notes, &self.window, &self.rules);
        let error = match scanned {
            Ok((Reached::Tag(_), _)) if event.tag == Tag::End && depth == entity.depth => {
                SyntaxError::new(SyntaxErrorKind::EntityEndsOuterElement, reference, "")
            }
            Ok((reached, end)) => {
                if let Reached::Tag(_) = reached {
                    event.relocate_tag(&entity.text, reference);
                }
                entity.position = end;
                return Ok(reached);
            }
            Err(error) if matches!(error.kind, SyntaxErrorKind::Unfinished(Within::Text)) => {
                if !entities.leave(depth)? {
                    self.entities = None;
                }
                return Ok(Reached::EndOfEntity);
            }
            Err(error) => error,
        };
        Err(error.in_entity(&entity.name, reference))
    }

    /// Begins the entity whose reference is at `at` in the text that was scanned last.
    fn enter_entity(&mut self, at: RawSpan, depth: usize) -> Scan<()> {
        let (source, reference) = match &self.entities {
            Some(entities) => (&*entities.innermost.text, entities.reference),
            None => (&*self.window.text, at),
        };
        let name = &source[at.start + 1..at.end - 1];
        let Replacement::Markup(text) = self.rules.replacement(name, reference)? else {
            return Ok(());
        };
        let length = text.len();
        let read = self.window.first.offset + reference.end;
        let entity = OpenEntity { name: name.to_owned(), text: text.clone(), position: 0, depth };
        match &mut self.entities {
            Some(entities) => entities.enter(entity)?,
            None => self.entities = Some(OpenEntities::new(entity, reference)),
        }
        self.rules.limits.charge(&mut self.added, length, read, reference)
    }

    /// Runs `scan` on the window, and reads more for as long as it runs out of text.
    pub(super) fn scan_whole<T>(
        &mut self,
        input: &mut dyn Read,
        mut scan: impl FnMut(&mut Context<'_>) -> Scan<T>,
    ) -> Scan<T> {
        loop {
            if self.wait.is_some() {
                self.read_on(input)?;
            }
            let Window { text, first, has_returns, .. } = &self.window;
            let origin = Origin::Document { offset: first.offset, has_returns: *has_returns };
            let mut context =
                Context::new(&text[..self.visible()], &self.rules, origin, self.added);
            context.part = self.position;
            match scan(&mut context) {
                Err(error) if matches!(error.kind, SyntaxErrorKind::Unfinished(_)) => {
                    let part = context.part;
                    if !self.window.widen(self.position) {
                        self.begin_wait(part, error)?;
                    }
                }
                outcome => {
                    self.added = context.added;
                    self.wait = None;
                    if outcome.is_ok() {
                        self.tolerated.keep(context.notes, &self.window, &self.rules);
                    }
                    return outcome;
                }
            }
        }
    }

    /// The window, if the input ends with it and within `max_input`.
    #[inline]
    pub(super) fn whole(&self) -> Option<&str> {
        let Window { text, end, .. } = &self.window;
        (matches!(end, End::Eof) && text.len() <= self.bound).then_some(text)
    }

    /// How much of the window lies within `max_input`.
    fn visible(&self) -> usize {
        let text = &*self.window.text;
        (0..=self.bound.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
    }

    /// `part` is where the name, value or text that is `unfinished` begins.
    #[cold]
    fn begin_wait(&mut self, part: usize, unfinished: Box<SyntaxError>) -> Scan<()> {
        let length = self.window.text.len();
        self.check_markup(RawSpan::new(part, self.visible()))?;
        self.check_bound(length)?;
        match &self.window.end {
            End::Open | End::Paused => {}
            End::Eof => return Err(unfinished),
            End::Error(error) => {
                return Err(SyntaxError::of_input(InputError::clone(error)));
            }
        }
        let wait = self.wait.get_or_insert_default();
        let step = length - self.position;
        wait.scanned_in_vain += step;
        let is_eager = wait.scanned_in_vain / EAGER_TRIES <= step.max(SHORT_STEP);
        let longest = part.saturating_add(self.rules.limits.length.saturating_add(MARKUP));
        wait.goal = if is_eager { length } else { (length + step).min(longest).min(self.bound) };
        Ok(())
    }

    #[cold]
    fn read_on(&mut self, input: &mut dyn Read) -> Scan<()> {
        let wait = self.wait.get_or_insert_default();
        loop {
            let text = self.window.text.as_bytes();
            if text.len() > wait.goal {
                return Ok(());
            } else if wait.tags < FALSE_TAGS && wait.framer.finds_tag_end(&text[self.position..]) {
                wait.tags += 1;
                return Ok(());
            }
            match self.window.end {
                End::Open => self.window.read(input),
                End::Paused => {
                    return Err(SyntaxError::new(SyntaxErrorKind::Paused, RawSpan::default(), ""));
                }
                End::Eof | End::Error(_) => return Ok(()),
            }
        }
    }

    /// Refuses what a reader would have had to hold too much of.
    pub(super) fn check_markup(&self, at: RawSpan) -> Scan<()> {
        self.rules.limits.check_length(at.len().saturating_sub(MARKUP), at)
    }

    pub(super) fn check_bound(&self, end: usize) -> Scan<()> {
        if end <= self.bound {
            return Ok(());
        }
        Err(self.rules.limits.passed(Limit::Input, RawSpan::new(self.visible(), self.visible())))
    }

    /// Counts one more copy of a URI of this `length` as added text, if it is absurdly long. Each use
    /// of a short prefix would otherwise cost all of it.
    pub(super) fn charge_uri(&mut self, length: usize, at: RawSpan) -> Scan<()> {
        const FREE: usize = 1024;
        let limits = &self.rules.limits;
        let read = self.window.first.offset + self.position;
        let charged =
            limits.charge(&mut self.added, if length > FREE { length } else { 0 }, read, at);
        charged.map_err(|_| limits.passed(Limit::UriCopies(length), at))
    }

    /// How many more bytes may be added to the document.
    pub(super) fn expansion_room(&self) -> usize {
        let read = self.window.first.offset + self.position;
        self.rules.limits.expansion_limit(read).saturating_sub(self.added)
    }

    pub(super) fn add_expansion(&mut self, bytes: usize) {
        self.added = self.added.saturating_add(bytes);
    }

    /// Where the text that is still needed begins.
    pub(super) fn needed_from(&self) -> usize {
        let in_entity = || self.entities.as_ref().map(|entities| entities.reference.start);
        self.step_start.or_else(in_entity).unwrap_or(self.position)
    }

    /// Goes back to the end of a tag in the window, before which so much had been `added` and `tolerated`.
    pub(super) fn rewind(&mut self, position: usize, added: usize, tolerated: Tolerated) {
        self.tolerated = tolerated;
        self.window.restore_invalid_chars(position);
        self.position = position;
        self.added = added;
        self.tentative.0 = usize::MAX;
        self.entities = None;
        self.step_start = None;
        self.wait = None;
    }

    /// Follows the window, which has forgotten its first `count` bytes.
    pub(super) fn shift(&mut self, count: usize) {
        self.bound = self.bound.saturating_sub(count);
        self.position -= count;
        self.tentative.0 = usize::MAX;
        self.step_start = self.step_start.map(|start| start - count);
        if let Some(entities) = &mut self.entities {
            entities.reference =
                RawSpan::new(entities.reference.start - count, entities.reference.end - count);
        }
        if let Some(wait) = &mut self.wait {
            wait.goal -= count;
        }
    }
}

/// Scans up to the end of the next tag, or of a reference to an entity with markup.
fn text_and_tag(
    context: &mut Context<'_>,
    event: &mut Event,
    from: usize,
    want: Want,
) -> Scan<(Reached, usize)> {
    let open = match text::run(context, event, from, want)? {
        TextEnd::Entity(at) => return Ok((Reached::Entity(at), at.end)),
        TextEnd::Tag(open) => open,
    };
    let end = tag::read(context, event, open)?;
    if event.tag == Tag::Start && context.rules.changes_attributes() {
        dtd::apply(context, event)?;
    }
    Ok((Reached::Tag(RawSpan::new(open, end)), end))
}
