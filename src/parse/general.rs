//! The general parser: xml-rs, with entities and attribute defaults.
//!
//! xml-rs decodes every value and run of text, and checks the nesting. It is fed one step at a time,
//! which closes its gaps:
//!
//! - Its positions are not exact, so the scanner marks out each step and gives the spans.
//! - It neither bounds the sum of all entities nor applies `<!ATTLIST>`, so it gets the text with
//!   entities expanded and defaults added.
//! - It copies all namespaces in scope for each element, which takes quadratic time. So it gets
//!   names in a form that hides their prefixes, and `nesting` resolves them for both parsers.

use std::collections::HashSet;
use std::io::{self, Read};
use std::sync::Arc;

use xml_rs::reader::{EventReader, ParserConfig, XmlEvent};

use super::dtd::{self, Dtd, Replacement};
use super::event::{At, Attribute, Event, Name, Piece, Tag, Want};
use super::events::Events;
use super::scanner::{Scanner, Stop, syntax};
use super::{foreign, nesting};
use crate::diagnostic::{Draft, Span};

/// The text that xml-rs reads next.
#[derive(Default)]
struct Feed {
    text: String,
    used: usize,
}

impl Read for Feed {
    // xml-rs asks for one byte at a time.
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (Some(slot), Some(&byte)) = (buffer.first_mut(), self.text.as_bytes().get(self.used))
        else {
            return Ok(0);
        };
        *slot = byte;
        self.used += 1;
        Ok(1)
    }
}

/// An entity whose text is being read.
struct Expansion {
    name: String,
    text: Arc<str>,
    position: usize,
    /// How many elements were open before it.
    depth: usize,
}

pub(super) struct General {
    reader: EventReader<Feed>,
    dtd: Dtd,
    expansions: Vec<Expansion>,
    expanding: HashSet<String>,
    /// The reference in the document that the expansions stem from. All that they give stands there.
    reference: At,
}

impl General {
    pub(super) fn new(dtd: Dtd, is_version_1_1: bool) -> Self {
        let config = ParserConfig::new()
            .override_encoding(Some(xml_rs::Encoding::Utf8))
            .allow_multiple_root_elements(false)
            .whitespace_to_characters(true)
            .cdata_to_characters(true)
            .max_attributes(usize::MAX)
            .max_name_length(usize::MAX)
            .max_attribute_length(usize::MAX)
            .max_data_length(usize::MAX);
        let text = if is_version_1_1 { "<?xml version='1.1'?>" } else { "" }.to_owned();
        let mut reader = config.create_reader(Feed { text, used: 0 });
        if is_version_1_1 {
            drop(reader.next());
        }
        Self {
            reader,
            dtd,
            expansions: Vec::new(),
            expanding: HashSet::new(),
            reference: At::default(),
        }
    }

    /// Where the text that is still needed begins, if that is before the scanner's position.
    pub(super) fn held_from(&self) -> Option<usize> {
        self.is_in_entity().then_some(self.reference.start)
    }

    /// Follows the window, which has forgotten its first `count` bytes.
    pub(super) fn shift(&mut self, count: usize) {
        if self.is_in_entity() {
            self.reference = At::new(self.reference.start - count, self.reference.end - count);
        }
    }

    fn is_in_entity(&self) -> bool {
        !self.expansions.is_empty()
    }

    fn feed(&mut self) -> &mut String {
        &mut self.reader.source_mut().text
    }

    /// Fills the event with the next run of text and tag.
    pub(super) fn step(
        &mut self,
        events: &mut Events<'_>,
        input: &mut dyn Read,
        want: Want,
    ) -> Option<()> {
        self.feed().clear();
        self.reader.source_mut().used = 0;
        let start = if self.is_in_entity() { self.reference.start } else { events.position };
        let stepped = self.feed_text(events, input, want, start).and_then(|()| {
            self.feed_tag(events)
                .and_then(|is_fed| if is_fed { self.pull(events) } else { Ok(()) })
                .map_err(Stop::Fault)
        });
        stepped.map_or_else(|stop| events.give_up(stop), Some)
    }

    /// Feeds all text from `start` up to the next tag, which it leaves scanned in the event.
    fn feed_text(
        &mut self,
        events: &mut Events<'_>,
        input: &mut dyn Read,
        mut want: Want,
        start: usize,
    ) -> Result<(), Stop> {
        let mut length = 0;
        loop {
            let entity = self.expansions.last().map(|it| (it.text.clone(), it.position));
            let scanned = match &entity {
                Some((text, from)) => {
                    let mut scanner = Scanner::new(text, &events.rules, &mut events.event);
                    let scanned = scanner.step(*from, Want::Text);
                    scanner.outcome(scanned)
                }
                None => {
                    let from = events.position;
                    events.scan_whole(input, |scanner| scanner.step(from, want))
                }
            };
            let (end, reference) = match (scanned, self.expansions.last()) {
                (Ok(end), _) => (Some(end), None),
                (Err(Stop::Entity(at)), _) => (Some(at.end), Some(at)),
                (Err(stop), None) => return Err(stop),
                (Err(Stop::More { within: "", .. }), Some(_)) => (None, None),
                (Err(Stop::More { within, .. }), Some(inner)) => {
                    return Err(Stop::Fault(dtd::unfinished(&inner.name, within, self.reference)));
                }
                (Err(Stop::Fault(draft)), Some(inner)) => {
                    return Err(Stop::Fault(dtd::within_entity(
                        *draft,
                        &inner.name,
                        self.reference,
                    )));
                }
            };
            let source = entity.as_ref().map_or(&*events.window.text, |(text, _)| text);
            self.feed_run(&events.event, source, entity.is_some());
            want = Want::Text;
            let name = reference.map(|at| source[at.start + 1..at.end - 1].to_owned());
            length += events.event.text.len();
            let so_far =
                if entity.is_some() { self.reference.end } else { events.event.text_at.end };
            events.event.text_at = At::new(start, so_far);
            let longest = length.max(so_far - start);
            events
                .rules
                .limits
                .check_length(longest, Span::bytes(start, so_far))
                .map_err(Stop::Fault)?;
            let Some(end) = end else {
                self.leave_entity(events.depth()).map_err(Stop::Fault)?;
                continue;
            };
            *self.expansions.last_mut().map_or(&mut events.position, |inner| &mut inner.position) =
                end;
            let Some((name, at)) = name.zip(reference) else { return Ok(()) };
            length += self.enter_entity(name, at, events).map_err(Stop::Fault)?;
        }
    }

    fn feed_run(&mut self, event: &Event, source: &str, is_entity: bool) {
        // White space that nobody wants, and comments, have been checked and need no decoding.
        if event.text.is_empty() {
            return;
        }
        let written = &source[event.text_at.start..event.text_at.end];
        let feed = self.feed();
        // Pieces from different entities must not join into a `]]>` or a CRLF.
        if feed.ends_with([']', '\r']) {
            feed.push_str("<!---->");
        }
        if is_entity && written.contains('\r') {
            dtd::escape(event.text.get(source, &event.scratch), feed);
        } else {
            feed.push_str(written);
        }
    }

    /// Returns how many bytes of text that has fed at once.
    fn enter_entity(
        &mut self,
        name: String,
        at: At,
        events: &mut Events<'_>,
    ) -> Result<usize, Box<Draft>> {
        if !self.is_in_entity() {
            self.reference = at;
        }
        let (added, fed) = match self.dtd.replacement(&name, self.reference, &events.rules)? {
            Replacement::Text(text) => {
                dtd::escape(text, &mut self.reader.source_mut().text);
                (text.len(), text.len())
            }
            Replacement::Markup(text) => {
                if !self.expanding.insert(name.clone()) {
                    return Err(dtd::circular(&name, self.reference));
                }
                self.expansions.push(Expansion {
                    name,
                    text: text.clone(),
                    position: 0,
                    depth: events.depth(),
                });
                (text.len(), 0)
            }
        };
        let read = events.window.first.offset + self.reference.end;
        events.rules.limits.charge(&mut events.added, added, read, self.reference)?;
        Ok(fed)
    }

    fn leave_entity(&mut self, depth: usize) -> Result<(), Box<Draft>> {
        let Some(left) = self.expansions.pop() else { return Ok(()) };
        self.expanding.remove(&left.name);
        if left.depth == depth {
            Ok(())
        } else {
            Err(dtd::unfinished(&left.name, "an element", self.reference))
        }
    }

    /// Tells whether xml-rs should read the tag. One with a repeated attribute is left for `nesting`
    /// to refuse, so that both parsers find the same fault first.
    fn feed_tag(&mut self, events: &mut Events<'_>) -> Result<bool, Box<Draft>> {
        let Self { reader, dtd, expansions, reference, .. } = self;
        let feed = &mut reader.source_mut().text;
        let inner = expansions.last();
        let source = inner.map_or(&*events.window.text, |inner| &inner.text);
        let (event, rules) = (&mut events.event, &events.rules);
        let element = &source[event.name.at.start..event.name.at.end];
        if inner.is_some() {
            event.name.written = Piece::stored(&mut event.scratch, element);
            event.name.at = *reference;
        }
        if event.tag == Tag::End {
            if let Some(inner) = inner.filter(|inner| inner.depth == events.nesting.depth) {
                let draft =
                    syntax("an entity ends an element that it did not start", *reference, "");
                return Err(dtd::within_entity(draft, &inner.name, *reference));
            }
            events.nesting.check_end(element, event.name.at)?;
            feed_name("</", element, feed);
            feed.push('>');
            return Ok(true);
        }
        let (added, base) = (&mut events.added, events.window.first.offset);
        let mut charge =
            |bytes: usize, at: At| rules.limits.charge(added, bytes, base + at.end, at);
        feed_name("<", element, feed);
        for attribute in &mut event.attributes {
            let (name, value) = (attribute.name.at, attribute.value_at);
            let (name, written) = (&source[name.start..name.end], &source[value.start..value.end]);
            feed_name(" ", name, feed);
            feed.push_str("=\"");
            if inner.is_some() {
                attribute.name.written = Piece::stored(&mut event.scratch, name);
                (attribute.name.at, attribute.value_at) = (*reference, *reference);
                dtd::expand(
                    &written.replace('\r', " "),
                    dtd,
                    rules,
                    feed,
                    |_, _| *reference,
                    &mut charge,
                )?;
            } else if written.bytes().any(|byte| matches!(byte, b'&' | b'"')) {
                let place =
                    |start: usize, end: usize| At::new(value.start + start, value.start + end);
                dtd::expand(written, dtd, rules, feed, place, &mut charge)?;
            } else {
                feed.push_str(written);
            }
            feed.push('"');
        }
        if nesting::check_distinct(event, &events.window.text).is_err() {
            return Ok(false);
        }
        let defaults = dtd.attribute_lists.get(element).map_or(&[][..], |list| &list.defaults);
        for (name, value) in absent(defaults, event, &events.window.text) {
            charge(name.len() + value.len(), event.name.at)?;
            feed_name(" ", name, feed);
            feed.extend(["=\"", value, "\""]);
            add_default(name, event);
        }
        feed.push_str(if event.is_self_closed { "/>" } else { ">" });
        Ok(true)
    }

    /// Takes the text and the values of the step from xml-rs.
    fn pull(&mut self, events: &mut Events<'_>) -> Result<(), Box<Draft>> {
        let (event, window, limits) =
            (&mut events.event, &*events.window.text, &events.rules.limits);
        let mut text = String::new();
        let mut values = Vec::new();
        loop {
            match self
                .reader
                .next()
                .map_err(|error| syntax(foreign::complaint(&error), event.name.at, ""))?
            {
                XmlEvent::Characters(more) if text.is_empty() => text = more,
                XmlEvent::Characters(more) => text.push_str(&more),
                XmlEvent::StartElement { attributes, .. } => {
                    values = attributes;
                    if !event.is_self_closed {
                        break;
                    }
                }
                XmlEvent::EndElement { .. } | XmlEvent::EndDocument => break,
                _ => {}
            }
        }
        // A value stays a slice of the input where it can, so that it may be borrowed.
        let keep = |text: &str, at: At, scratch: &mut String| match window.get(at.start..at.end) {
            _ if text.len() > limits.length => Err(limits.too_long(at.relative())),
            Some(written) if written == text => Ok(Piece::of_window(at.start, at.end)),
            _ => Ok(Piece::stored(scratch, text)),
        };
        if event.text.in_window(window) != Some(&text) {
            event.text = keep(&text, event.text_at, &mut event.scratch)?;
        }
        let list = values.first().and_then(|_| {
            self.dtd.attribute_lists.get(event.name.written.get(window, &event.scratch))
        });
        for (attribute, mut decoded) in event.attributes.iter_mut().zip(values) {
            let collapses = list.and_then(|list| {
                list.collapses.get(attribute.name.written.get(window, &event.scratch))
            });
            if collapses == Some(&true) {
                decoded.value = decoded
                    .value
                    .split(' ')
                    .filter(|word| !word.is_empty())
                    .collect::<Vec<_>>()
                    .join(" ");
            }
            attribute.value = keep(&decoded.value, attribute.value_at, &mut event.scratch)?;
        }
        Ok(())
    }
}

/// Feeds `name` so that xml-rs sees no prefix and no `xmlns`, and distinct names stay distinct.
fn feed_name(before: &str, name: &str, feed: &mut String) {
    feed.push_str(before);
    if name != "xmlns" && !name.bytes().any(|byte| matches!(byte, b':' | b'_')) {
        feed.push_str(name);
    } else {
        feed.push('_');
        feed.push_str(&name.replace('_', "__").replace(':', "_-"));
    }
}

/// Those of `defaults` that the start tag does not give.
fn absent<'a>(
    defaults: &'a [(String, String)],
    event: &Event,
    window: &str,
) -> Vec<&'a (String, String)> {
    if defaults.is_empty() {
        return Vec::new();
    }
    let given: HashSet<&str> =
        event.attributes.iter().map(|it| it.name.written.get(window, &event.scratch)).collect();
    defaults.iter().filter(|(name, _)| !given.contains(name.as_str())).collect()
}

/// Adds an attribute that stands nowhere in the tag, and so has the place of the element.
fn add_default(name: &str, event: &mut Event) {
    let at = event.name.at;
    let name = Name::stored(name, at, &mut event.scratch);
    event.has_prefixes = true;
    event.attributes.push(Attribute {
        name,
        value: Piece::default(),
        value_at: at,
        is_taken: false,
    });
}
