//! Reading, adding and removing comments and processing instructions.

use std::ops::Range;

use super::encoded::Encoded;
use super::error::EditError;
use super::layout::{Layout, leading_line_end};
use super::original::Original;
use super::output::Output;
use super::{tree_diff, update};
use crate::chars;
use crate::diagnostic::Error;
use crate::machine::Purpose;
use crate::parse::lossless::{self, Markup, Section};
use crate::tree::Element;
use crate::write::escape;

/// A comment or a processing instruction of a [`Document`](crate::Document).
///
/// ```
/// use xmlbind::{Comment, Document};
///
/// let mut file = Document::parse("<pool>\n  <size>8</size> <!-- too small -->\n</pool>")?;
/// assert_eq!(file.comments_of("size")?, [Comment::new(" too small ")]);
/// file.remove_comments_if(|comment| comment.text().contains("small"))?;
/// file.insert_comment("size", &Comment::new(" one for each core "))?;
/// assert_eq!(file.to_bytes()?, b"<pool>\n  <!-- one for each core -->\n  <size>8</size>\n</pool>");
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Comment {
    target: Option<String>,
    text: String,
}

impl Comment {
    /// `<!--text-->`. Spaces around the text are part of it.
    #[must_use]
    pub fn new(text: impl Into<String>) -> Self {
        Self { target: None, text: text.into() }
    }

    /// The processing instruction `<?target text?>`.
    #[must_use]
    pub fn instruction(target: impl Into<String>, text: impl Into<String>) -> Self {
        Self { target: Some(target.into()), text: text.into() }
    }

    /// The target, if it is a processing instruction.
    #[must_use]
    pub fn target(&self) -> Option<&str> {
        self.target.as_deref()
    }

    /// Its text, with LF for each line end.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// `None` for any other markup, and for the XML declaration.
    fn read(markup: Markup, spelt: &str) -> Option<Self> {
        let Markup::Section(section @ (Section::Comment | Section::Instruction)) = markup else {
            return None;
        };
        let inside = spelt.strip_prefix(section.opener())?.strip_suffix(section.closer())?;
        if section == Section::Comment {
            return Some(Self::new(chars::normalize_line_ends(inside)));
        }
        let (target, text) = inside.split_once(chars::is_space_char).unwrap_or((inside, ""));
        let text = text.trim_start_matches(chars::is_space_char);
        (target != "xml").then(|| Self::instruction(target, chars::normalize_line_ends(text)))
    }

    /// Its markup, unless it would not read back. Nothing can be escaped in it.
    fn spelt(&self) -> Result<String, &'static str> {
        let Self { target, text } = self;
        match target {
            Some(target) => escape::instruction(target, text),
            None if text.contains('\r') => Err("a comment cannot hold a CR"),
            None if text.contains("--") || text.ends_with('-') => {
                Err("a comment can neither hold `--` nor end in `-`")
            }
            None => Ok(format!("<!--{text}-->")),
        }
    }
}

/// The comments and processing instructions that begin within `range`, each with its place.
fn within<'a>(
    original: &Original<'a>,
    range: Range<usize>,
) -> impl Iterator<Item = (Comment, Range<usize>)> + use<'a> {
    let text = original.text;
    lossless::markup(text, range)
        .filter_map(move |(markup, at)| Some((Comment::read(markup, &text[at.clone()])?, at)))
}

/// The comments above `element` and on its line, or without an element all of the document.
pub(super) fn of(original: &Original<'_>, element: Option<usize>) -> Vec<Comment> {
    let Some(index) = element else {
        return within(original, 0..original.text.len()).map(|it| it.0).collect();
    };
    let own = original.range(index);
    let from = original
        .parent(index)
        .and_then(|parent| original.gaps(parent).into_iter().rfind(|gap| gap.end == own.start));
    let from = from.map_or(0, |gap| gap.start);
    let layout = Layout::of(original);
    let mut whole = layout.with_its_comments(index, from);
    whole.start = layout.start_of_touching_comments(from..whole.start);
    within(original, whole.start..own.start)
        .chain(within(original, own.end..whole.end))
        .map(|it| it.0)
        .collect()
}

/// The number of the element at `path` below `root`, which is `.` for that itself.
pub(super) fn find(original: &Original<'_>, root: &Element, path: &str) -> Result<usize, Error> {
    let span = if path == "." { root.span() } else { root.find(path)?.span() };
    original.element_at(span).ok_or_else(|| {
        let at =
            span.range().and_then(|it| original.element_around(it.start - original.first_offset));
        original.refuse(at.unwrap_or(0), EditError::Entity)
    })
}

/// `document` with `comment` before the element `index`.
pub(super) fn insert(
    document: &Encoded,
    original: &Original<'_>,
    index: usize,
    comment: &Comment,
) -> Result<Encoded, Error> {
    let spelt = comment
        .spelt()
        .map_err(|reason| original.refuse(index, EditError::UnfitComment(reason)))?;
    if let Some(c) = spelt.chars().find(|&c| chars::is_forbidden(c)) {
        return Err(original.refuse(index, EditError::Character(c)));
    } else if !spelt.chars().all(|c| document.codec.holds(c)) {
        return Err(original.refuse(index, EditError::Encoding(document.codec.name())));
    }
    let layout = Layout::of(original);
    let at = original.range(index).start;
    let mut out = Output::new(original.text, document.codec);
    out.copy(0..at);
    if index == 0 && at > 0 && layout.indent_at(at).is_none() {
        out.markup([layout.line_end()]);
    }
    out.markup([&spelt.replace('\n', layout.line_end())]);
    let has_layout = original.parent(index).is_none_or(|parent| original.has_layout(parent));
    if let Some(indent) = layout.indent(index).filter(|_| has_layout) {
        out.markup([layout.line_end(), indent]);
    }
    out.copy(at..original.text.len());
    checked(document, original, out)
}

/// `document` without the comments that pass `test`, and the comments that were removed.
pub(super) fn remove(
    document: &Encoded,
    original: &Original<'_>,
    test: &mut dyn FnMut(&Comment) -> bool,
) -> Result<(Encoded, Vec<Comment>), Error> {
    let text = original.text;
    let layout = Layout::of(original);
    let (removed, places): (Vec<Comment>, Vec<Range<usize>>) =
        within(original, 0..text.len()).filter(|it| test(&it.0)).unzip();
    let mut out = Output::new(text, document.codec);
    let mut reached = 0;
    let mut has_layout = foldhash::HashMap::default();
    for run in places.chunk_by(|a, b| layout.is_blank_on_one_line(a.end..b.start)) {
        let whole = run[0].start..run[run.len() - 1].end;
        let parent = original.element_around(whole.start);
        let is_in_layout = parent
            .is_none_or(|it| *has_layout.entry(it).or_insert_with(|| original.has_layout(it)));
        let line = match whole.start {
            0 => 0..whole.end + leading_line_end(&text[whole.end..]).map_or(0, str::len),
            _ => layout.with_its_space(whole),
        };
        for gone in if is_in_layout { std::slice::from_ref(&line) } else { run } {
            out.copy(reached..gone.start.max(reached));
            reached = gone.end;
        }
    }
    out.copy(reached..text.len());
    Ok((checked(document, original, out)?, removed))
}

/// The document of `out`, if it has the same content. Text that comes together could form markup.
fn checked(document: &Encoded, original: &Original<'_>, out: Output<'_>) -> Result<Encoded, Error> {
    let result = document
        .edited(out)
        .ok_or_else(|| original.refuse(0, EditError::Encoding(document.codec.name())))?;
    let before: Element = update::tree(document, original.binder)?;
    if !tree_diff::reads_as(
        &update::read_back(original, &result, Purpose::untyped(false))?,
        &before,
    ) {
        return Err(original.refuse(original.first_difference(&result.text), EditError::Unequal));
    }
    Ok(result)
}
