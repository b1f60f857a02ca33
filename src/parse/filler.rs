//! Passes over what appears between the records of a stream, piece by piece and so in constant memory.
//!
//! The scanner needs a whole step in memory. Where a step is long, this checks its text, CDATA, comments
//! and processing instructions as they come, and leaves only the tag or an error to the scanner.

use super::error::{Scan, SyntaxError, SyntaxErrorKind, Within};
use super::event::{Event, Want};
use super::limits::MARKUP;
use super::lossless::{CDATA_START, Quotes, Section};
use super::raw_span::RawSpan;
use super::scanner::context::{Context, Origin};
use super::scanner::lexer::Lexer;
use super::scanner::search;
use super::scanner::text::{self, TextEnd};
use super::tokenizer::Tokenizer;
use crate::chars::boundary;

/// What the position is in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    Text,
    Section(Section),
    /// A tag in an element that is not checked.
    Tag {
        is_end: bool,
        quotes: Quotes,
    },
}

pub(super) enum Progress {
    /// Call again.
    Some,
    /// A comment, CDATA or a processing instruction has begun with this markup.
    Opened(RawSpan),
    NeedsText,
    /// What comes next is for the scanner.
    Done,
}

pub(super) struct Filler {
    inside: Inside,
    /// Whether no element is open, so that text is an error.
    is_outside_root: bool,
    /// For an element whose start tag is too long to be read: how many elements are open in it. Only
    /// its brackets and quotes are followed.
    unchecked: Option<usize>,
}

impl Filler {
    pub(super) fn new(is_outside_root: bool) -> Self {
        Self { inside: Inside::Text, is_outside_root, unchecked: None }
    }

    /// For the element that begins at the position.
    pub(super) fn for_unchecked_element() -> Self {
        Self { unchecked: Some(0), ..Self::new(false) }
    }

    pub(super) fn is_unchecked(&self) -> bool {
        self.unchecked.is_some()
    }

    /// What the input would end inside, unless the scanner can tell that.
    pub(super) fn unfinished(&self) -> Option<Within> {
        match self.inside {
            Inside::Text => self.unchecked.map(|_| Within::Tag),
            Inside::Section(Section::Comment) => Some(Within::Comment),
            Inside::Section(Section::Cdata) => Some(Within::Cdata),
            Inside::Section(Section::Instruction) => Some(Within::Instruction),
            Inside::Tag { quotes, .. } if quotes.is_open() => Some(Within::Value),
            Inside::Tag { .. } => Some(Within::Tag),
        }
    }

    /// Moves the position over one construct, or over as much of one as the window has.
    pub(super) fn advance(&mut self, tokenizer: &mut Tokenizer<'_>) -> Scan<Progress> {
        let at_markup = tokenizer.window.text[tokenizer.position..].starts_with('<');
        let progress = match self.inside {
            Inside::Text if at_markup => self.markup(tokenizer),
            Inside::Text if self.is_unchecked() => {
                pass_to(tokenizer, b"<", 0).map_or(Progress::NeedsText, |_| Progress::Some)
            }
            Inside::Text if self.is_outside_root => space(tokenizer),
            Inside::Text => text(tokenizer),
            Inside::Section(Section::Comment) => self.comment(tokenizer)?,
            Inside::Section(section) => self.section(tokenizer, section),
            Inside::Tag { is_end, quotes } => self.tag(tokenizer, is_end, quotes),
        };
        tokenizer.pass_invalid_chars(tokenizer.position)?;
        Ok(progress)
    }

    fn markup(&mut self, tokenizer: &mut Tokenizer<'_>) -> Progress {
        let open = tokenizer.position;
        let lexer = Lexer(&tokenizer.window.text);
        let rest = &lexer.0[open..];
        let comment_start = Section::Comment.opener();
        let (inside, length) = match Section::at(rest.as_bytes()) {
            Some(Section::Comment) => (Inside::Section(Section::Comment), comment_start.len()),
            Some(Section::Cdata) if rest.starts_with(CDATA_START) && !self.is_outside_root => {
                (Inside::Section(Section::Cdata), CDATA_START.len())
            }
            Some(Section::Instruction) => match lexer.instruction_target(open) {
                Ok(end) => (Inside::Section(Section::Instruction), end - open),
                Err(error) => return wait_or_give_up(&error, rest.len()),
            },
            _ if comment_start.starts_with(rest) || CDATA_START.starts_with(rest) => {
                return Progress::NeedsText;
            }
            _ if self.is_unchecked() => {
                let is_end = rest.starts_with("</");
                (Inside::Tag { is_end, quotes: Quotes::default() }, 1)
            }
            _ => return Progress::Done,
        };
        self.inside = inside;
        tokenizer.position += length;
        Progress::Opened(RawSpan::new(open, open + length.min(4)))
    }

    fn section(&mut self, tokenizer: &mut Tokenizer<'_>, section: Section) -> Progress {
        let closer = section.closer().as_bytes();
        let Some(end) = pass_to(tokenizer, closer, 0) else { return Progress::NeedsText };
        tokenizer.position = end;
        self.inside = Inside::Text;
        Progress::Some
    }

    fn comment(&mut self, tokenizer: &mut Tokenizer<'_>) -> Scan<Progress> {
        let Some(end) = pass_to(tokenizer, b"--", 1) else { return Ok(Progress::NeedsText) };
        let lexer = Lexer(&tokenizer.window.text);
        if lexer.byte(end) != b'>' {
            return Err(lexer.error(SyntaxErrorKind::DashesInComment, RawSpan::new(end - 2, end)));
        }
        tokenizer.position = end + 1;
        self.inside = Inside::Text;
        Ok(Progress::Some)
    }

    fn tag(&mut self, tokenizer: &mut Tokenizer<'_>, is_end: bool, mut quotes: Quotes) -> Progress {
        let bytes = tokenizer.window.text.as_bytes();
        let Some(length) = quotes.find_unquoted(&bytes[tokenizer.position..], b">") else {
            tokenizer.position = bytes.len();
            self.inside = Inside::Tag { is_end, quotes };
            return Progress::NeedsText;
        };
        let at = tokenizer.position + length;
        tokenizer.position = at + 1;
        self.inside = Inside::Text;
        let open = self.unchecked.unwrap_or(0);
        let open =
            if is_end { open.saturating_sub(1) } else { open + usize::from(bytes[at - 1] != b'/') };
        self.unchecked = Some(open);
        if open == 0 { Progress::Done } else { Progress::Some }
    }
}

/// Moves the position to the next `closer` and returns its end, if `more` bytes after that have come
/// too. Otherwise it moves as far as it can without splitting one.
fn pass_to(tokenizer: &mut Tokenizer<'_>, closer: &[u8], more: usize) -> Option<usize> {
    let text = &*tokenizer.window.text;
    let found = search::closer(text.as_bytes(), tokenizer.position, closer);
    let safe = || boundary(text, text.len().saturating_sub(closer.len() - 1));
    tokenizer.position = found.unwrap_or_else(safe).max(tokenizer.position);
    found.map(|start| start + closer.len()).filter(|end| end + more <= text.len())
}

fn space(tokenizer: &mut Tokenizer<'_>) -> Progress {
    let lexer = Lexer(&tokenizer.window.text);
    tokenizer.position = lexer.skip_space(tokenizer.position);
    match lexer.byte(tokenizer.position) {
        0 => Progress::NeedsText,
        b'<' => Progress::Some,
        _ => Progress::Done,
    }
}

/// Has the scanner check the text up to the next markup, as if the window ended there.
fn text(tokenizer: &mut Tokenizer<'_>) -> Progress {
    let Tokenizer { window, rules, position, added, tolerated, .. } = tokenizer;
    let markup =
        memchr::memchr(b'<', &window.text.as_bytes()[*position..]).map(|at| *position + at);
    let visible = &window.text[..markup.map_or(window.text.len(), |open| open + 1)];
    let origin = Origin::Document { offset: window.first.offset, has_returns: false };
    let mut context = Context::new(visible, rules, origin, *added);
    let (end, progress) =
        match text::run(&mut context, &mut Event::default(), *position, Want::Nothing) {
            Ok(TextEnd::Entity(at)) => (at.start, Progress::Done),
            Ok(TextEnd::Tag(open)) => (open, Progress::Done),
            Err(error) => match (&error.kind, markup) {
                (SyntaxErrorKind::Unfinished(Within::Tag), Some(open)) => (open, Progress::Some),
                (SyntaxErrorKind::Unfinished(Within::Text), _) => {
                    // These may begin a `]]>`.
                    let brackets = visible.bytes().rev().take(2).take_while(|&byte| byte == b']');
                    (visible.len() - brackets.count(), Progress::NeedsText)
                }
                (SyntaxErrorKind::Unfinished(_), None) => {
                    // The first half of a surrogate pair waits for the second.
                    let start =
                        visible[*position..error.at.start].rfind("&#").map(|at| *position + at);
                    let start = start.filter(|start| error.at.start - start <= "&#000000;".len());
                    let start = start.unwrap_or(error.at.start);
                    (start, wait_or_give_up(&error, visible.len() - start))
                }
                _ => return Progress::Done,
            },
        };
    *added = context.added;
    tolerated.keep(context.notes, window, rules);
    *position = end.max(*position);
    progress
}

/// For a name or a reference of this `length` so far, which has had this `error`.
fn wait_or_give_up(error: &SyntaxError, length: usize) -> Progress {
    let may_end = matches!(error.kind, SyntaxErrorKind::Unfinished(_)) && length < MARKUP;
    if may_end { Progress::NeedsText } else { Progress::Done }
}
