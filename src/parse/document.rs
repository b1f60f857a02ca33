//! The document as a whole: reading more of it, what surrounds its root, and its untimely end.

use std::cell::RefCell;
use std::io::Read;

use super::dtd::{self, Dtd};
use super::event::At;
use super::events::Events;
use super::framer::Framer;
use super::general::General;
use super::scanner::{Deferred, Outside, Scanner, Stop, syntax};
use crate::binder::Parser;
use crate::diagnostic::wording::{shortened, tag};
use crate::diagnostic::{Draft, Span};
use crate::input::End;

/// An unfinished step is scanned again after each read, which finds its faults at once. When that has
/// cost so many times its length, its tag must end or its text double first, to keep the work linear.
const EAGER_TRIES: usize = 8;
/// A short step counts as this long, as scanning it again costs little.
const SHORT_STEP: usize = 8 << 10;

impl Events<'_> {
    /// Runs `scan`, and reads more for as long as it runs out of text.
    pub(super) fn scan_whole<T>(
        &mut self,
        input: &mut dyn Read,
        mut scan: impl FnMut(&mut Scanner<'_>) -> Option<T>,
    ) -> Result<T, Stop> {
        let (mut scanned_in_vain, framer) = (0, RefCell::new(Framer::default()));
        loop {
            let mut scanner = Scanner::of_window(&self.window, &self.rules, &mut self.event);
            (scanner.part, scanner.added_before) = (self.position, self.added);
            let bound = (0..=self.bound.min(scanner.text.len()))
                .rfind(|&at| scanner.text.is_char_boundary(at));
            scanner.text = &scanner.text[..bound.unwrap_or(0)];
            let scanned = scan(&mut scanner);
            let (outcome, part) = (scanner.outcome(scanned), scanner.part);
            let Err(Stop::More { .. }) = outcome else { return outcome };
            let length = self.window.text.len();
            self.check_markup(part, length.min(self.bound))?;
            self.check_bound(length)?;
            if !matches!(self.window.end, End::Open) {
                return outcome;
            }
            let step = length - self.position;
            let goal = (length + step).min(part.saturating_add(self.rules.limits.unfinished()));
            scanned_in_vain += step;
            let is_eager = scanned_in_vain / EAGER_TRIES <= step.max(SHORT_STEP);
            let (from, goal) = (self.position, goal.min(self.bound));
            self.window.extend(input, |text, _| {
                let step = &text.as_bytes()[from..];
                is_eager || text.len() > goal || framer.borrow_mut().finds_tag_end(step)
            });
        }
    }

    fn check_bound(&self, end: usize) -> Result<(), Stop> {
        if end <= self.bound {
            return Ok(());
        }
        let at = (0..=self.bound).rfind(|&at| self.window.text.is_char_boundary(at)).unwrap_or(0);
        Err(Stop::Fault(self.rules.limits.too_much_input(Span::bytes(at, at))))
    }

    /// Lets the record of the start tag take `max_input`, and ends the run if that tag is longer.
    pub(crate) fn begin_record(&mut self) -> bool {
        self.bound = self.tag_offset().saturating_add(self.rules.limits.input);
        self.check_bound(self.position).map_or_else(|stop| self.give_up(stop), Some).is_some()
    }

    /// Lets the next step, which lies between records, take a little more than a record may.
    pub(crate) fn begin_gap(&mut self) {
        self.bound = self.position.saturating_add(self.rules.limits.gap());
    }

    /// Refuses what a reader would have had to hold too much of.
    fn check_markup(&self, start: usize, end: usize) -> Result<(), Stop> {
        let limits = &self.rules.limits;
        if end - start > limits.unfinished() {
            return Err(Stop::Fault(limits.too_long(Span::bytes(start, end))));
        }
        Ok(())
    }

    /// Moves past a piece of the prolog.
    fn pass_markup(&mut self, end: usize) -> Result<(), Stop> {
        self.check_markup(self.position, end)?;
        self.position = end;
        Ok(())
    }

    /// Ends the run with the diagnostic for `stop`, whose offsets are those of the window.
    #[cold]
    pub(super) fn give_up<T>(&mut self, stop: Stop) -> Option<T> {
        let draft = match (stop, &self.window.end) {
            (Stop::Fault(draft), _) => self.placed(*draft),
            (_, End::Fault(draft)) => Draft::clone(draft),
            (Stop::More { within, since }, _) => self.placed(self.cut_short(within, since)),
            (Stop::Entity(at), _) => self.placed(syntax("an entity is not allowed here", at, "")),
        };
        self.fault.get_or_insert(Box::new(draft));
        self.halt();
        None
    }

    fn cut_short(&self, within: &str, since: usize) -> Draft {
        let end = At::new(self.window.text.len(), self.window.text.len());
        let open = self.nesting.innermost();
        if !within.is_empty() {
            let inside = open
                .map(|open| format!(", before {} is closed", tag(&open.name())))
                .unwrap_or_default();
            let draft =
                syntax(format!("the file ends inside {within}{inside}"), end, "the file ends here");
            let begins = self.window.text[since..].starts_with(['<', '"', '\'']);
            let start = if begins { Span::bytes(since, since + 1) } else { Span::default() };
            return draft
                .label(start, "this is never closed")
                .help("close it, or check whether the file was cut short");
        }
        let Some(open) = open else {
            let message = match self.window.first.offset + end.start {
                0 => "the file is empty",
                _ => "the file has no root element",
            };
            return syntax(message, end, "expected a start tag");
        };
        let name = open.name();
        let wanted = format!("</{}>", shortened(&name));
        syntax(
            format!("the file ends before {} is closed", tag(&name)),
            end,
            &format!("expected {wanted}"),
        )
        .label(open.at.relative(), "this element is still open")
        .help(format!("add {wanted}, or check whether the file was cut short"))
    }

    /// Reads up to the root element and chooses the parser. A warning goes to `warn`.
    pub(crate) fn open_document(
        &mut self,
        input: &mut dyn Read,
        parser: Parser,
        warn: impl FnOnce(Draft),
    ) {
        if let Err(stop) = self.prolog(input, parser, warn) {
            self.give_up::<()>(stop);
        }
        self.choose_path();
    }

    fn prolog(
        &mut self,
        input: &mut dyn Read,
        parser: Parser,
        warn: impl FnOnce(Draft),
    ) -> Result<(), Stop> {
        let declaration = self.scan_whole(input, |scanner| scanner.declaration())?;
        self.pass_markup(declaration.end)?;
        self.rules.is_version_1_1 = declaration.is_version_1_1;
        let remark = declaration.encoding.and_then(|at| {
            self.window.check_label(&self.window.text[at.start..at.end], at.relative())
        });
        match remark {
            Some(draft) if draft.is_warning => warn(draft),
            Some(draft) => return Err(Stop::Fault(draft.into())),
            None => {}
        }
        let mut doctype: Option<Box<Dtd>> = None;
        loop {
            let from = self.position;
            if let [b'\n', b'<', b'A'..=b'z', ..] = self.window.text.as_bytes()[from..]
                && from < self.bound
            {
                self.position += 1;
                break;
            }
            let (next, at) =
                self.scan_whole(input, |scanner| scanner.outside(from, doctype.is_none()))?;
            self.pass_markup(at)?;
            match next {
                Outside::StartTag | Outside::EndTag => break,
                Outside::Text => return Err(Stop::Fault(self.text_before_root(at).into())),
                Outside::Doctype => {
                    let read = |scanner: &mut Scanner<'_>| {
                        dtd::read(scanner, at, declaration.is_standalone)
                    };
                    let (mut dtd, end) = self.scan_whole(input, read)?;
                    self.pass_markup(end)?;
                    self.added = dtd.added;
                    self.rules.has_unread_declarations = dtd.has_unread_declarations;
                    self.rules.ignored_entities = std::mem::take(&mut dtd.ignored_entities);
                    doctype = Some(Box::new(dtd));
                }
            }
        }
        if parser == Parser::XmlRs || doctype.as_ref().is_some_and(|dtd| dtd.changes_content()) {
            let dtd = doctype.map(|dtd| *dtd).unwrap_or_default();
            self.rules.defers = if dtd.has_entities() { Deferred::All } else { Deferred::Own };
            self.general = Some(Box::new(General::new(dtd, self.rules.is_version_1_1)));
        }
        Ok(())
    }

    fn first_character(&self, at: usize) -> At {
        At::new(at, at + self.window.text[at..].chars().next().map_or(0, char::len_utf8))
    }

    fn text_before_root(&self, at: usize) -> Draft {
        let rest = &self.window.text[at..];
        let (message, help) = if rest.starts_with(['{', '[']) {
            ("the file looks like JSON, not XML", "check that this is the right file")
        } else if rest.starts_with('\u{feff}') || rest.starts_with('ï') {
            (
                "a stray byte-order mark stands before the root element",
                "remove it, and save the file as UTF-8",
            )
        } else {
            (
                "text stands before the root element",
                "remove it, as even the declaration `<?xml ..?>` must come first; or check that this is an XML file",
            )
        };
        syntax(message, self.first_character(at), "expected `<`").help(help)
    }

    /// Reads from the end of the root element to the end of the input.
    pub(crate) fn close_document(&mut self, input: &mut dyn Read) {
        let from = self.position;
        let rest = &self.window.text[from..];
        if self.is_stopped()
            || (matches!(self.window.end, End::Eof)
                && matches!(rest, "" | "\n" | "\r\n")
                && self.window.text.len() <= self.bound)
        {
            return;
        }
        let stray = |scanner: &mut Scanner<'_>| {
            scanner.is_past_root = true;
            let (next, at) = scanner.outside(from, false)?;
            let name = at + 1 + usize::from(next == Outside::EndTag);
            let end = if next == Outside::Text { at } else { scanner.any_name(name, "a tag")? };
            Some((next, at, At::new(name, end)))
        };
        let draft = match self.scan_whole(input, stray) {
            Err(Stop::More { within: "", .. }) if matches!(self.window.end, End::Eof) => return,
            Err(stop) => return self.give_up(stop).unwrap_or_default(),
            Ok((Outside::StartTag, _, name)) => {
                syntax("a document has only one root element", name, "a second root")
                    .help("put both inside one element, or into two files")
            }
            Ok((Outside::EndTag, _, name)) => {
                syntax("an end tag stands after the root element", name, "").help("remove it")
            }
            Ok((_, at, _)) => {
                syntax("text stands after the root element", self.first_character(at), "")
                    .help("remove it, or move it inside the root element")
            }
        };
        let root = self.nesting.open.first().map(|root| root.at.relative()).unwrap_or_default();
        self.give_up::<()>(Stop::Fault(
            draft.label(root, "the root element, which has ended").into(),
        ));
    }

    /// Reads to the end of the line where the run stopped, so that a report can quote it.
    pub(crate) fn read_rest_of_line(&mut self, input: &mut dyn Read) {
        self.window.complete_line(input, self.stopping_point());
    }
}
