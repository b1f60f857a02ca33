//! Works out paths such as `/catalog/movie[2]/@id` by walking the text again, so that a load
//! without diagnostics need not count siblings.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use xml_rs::common::is_name_start_char;

use super::wording::shortened;
use crate::parse::lossless::{self, AttributeRanges, Attributes, Markup};

/// Up to this many names among siblings are searched one by one.
const FEW_NAMES: usize = 16;

/// An outline begins with room for up to this many elements, which spares a short text any growth.
const MOST_RESERVED: usize = 1024;

/// The part of a source's text that has been parsed and can be walked.
#[derive(Debug, Clone)]
pub(crate) struct Anchor {
    /// The `<` of the outermost element, or the start of the text before it.
    pub(super) start: usize,
    end: usize,
    /// No text past this offset is looked at, not even the rest of a tag.
    horizon: usize,
    /// The path of that element, or nothing if it is the root.
    path: String,
    /// The path of what is outside that element, if that differs.
    outer_path: Option<String>,
    /// Made once, as a program may ask for many errors in one text.
    outline: OnceLock<Outline>,
}

impl Anchor {
    pub(crate) fn new(start: usize, end: usize, path: String) -> Self {
        Self { start, end, horizon: usize::MAX, path, outer_path: None, outline: OnceLock::new() }
    }

    pub(crate) fn with_path(self, path: String) -> Self {
        Self { path, ..self }
    }

    pub(crate) fn up_to(self, horizon: usize) -> Self {
        Self { horizon, ..self }
    }

    /// For text between records, which lies in the element with `outer_path`. `index_of` tells the index
    /// of the element that begins there by its name, if one does.
    pub(crate) fn between_records(
        mut self,
        text: &str,
        outer_path: String,
        index_of: impl FnOnce(&str) -> usize,
    ) -> Self {
        let text = text.get(..self.horizon).unwrap_or(text);
        let outline = self.outline.get_or_init(|| self.walk(text));
        if let Some(first) = outline.0.first() {
            let name = name_at(text, first.start);
            self.path = format!("{outer_path}{}", path_step(name, index_of(name)));
        }
        Self { outer_path: Some(outer_path), ..self }
    }

    /// The path of the elements whose start tags lie before the part.
    pub(super) fn outer_path(&self) -> &str {
        let parent = || self.path.rsplit_once('/').map_or("", |(parent, _)| parent);
        self.outer_path.as_deref().unwrap_or_else(parent)
    }

    /// The extent of the innermost element around `offset`.
    pub(super) fn element_around(&self, text: &str, offset: usize) -> Option<Range<usize>> {
        let text = text.get(..self.horizon).unwrap_or(text);
        let innermost =
            self.outline.get_or_init(|| self.walk(text)).elements_around(offset).next()?;
        Some(innermost.start..innermost.last.min(text.len()))
    }

    /// The offset of the `<` of each element around `offset`, the innermost first.
    pub(super) fn start_tags_around(
        &self,
        text: &str,
        offset: usize,
    ) -> impl Iterator<Item = usize> {
        self.outline(text).elements_around(offset).map(|entry| entry.start)
    }

    /// The names of the siblings of the innermost element around `offset`: those after it, and then those
    /// before it, the nearest first. `None` unless its parent ends within the part.
    pub(super) fn siblings<'a>(
        &self,
        text: &'a str,
        offset: usize,
    ) -> Option<impl Iterator<Item = &'a str>> {
        let outline = self.outline(text);
        let entries = &outline.0;
        let own = outline.elements_around(offset).next()?;
        let parent = own.parent.filter(|&id| entries[id].last != usize::MAX)?;
        let id = entries.partition_point(|entry| entry.start < own.start);
        let later = entries[id + 1..].iter().take_while(move |it| it.start < entries[parent].last);
        let all = later.chain(entries[parent + 1..id].iter().rev());
        Some(all.filter(move |it| it.parent == Some(parent)).map(|it| name_at(text, it.start)))
    }

    fn outline(&self, text: &str) -> &Outline {
        self.outline.get_or_init(|| self.walk(text.get(..self.horizon).unwrap_or(text)))
    }

    /// The parts of `text` that bear on what appears in `range`: that range with a few elements before and
    /// after it, and the start tag of each element around it with a few elements before that.
    pub(super) fn surroundings(&self, text: &str, range: Range<usize>) -> Vec<Range<usize>> {
        const FEW: usize = 6;
        let entries = &self.outline(text).0;
        let start_of = |id: usize| entries.get(id).map_or(text.len(), |entry| entry.start);
        let next_after = |offset: usize| entries.partition_point(|entry| entry.start <= offset);
        let with_earlier = |id: usize| id.checked_sub(FEW).map_or(0, start_of);
        let next = next_after(range.start);
        let own = with_earlier(next)..start_of(next_after(range.end) + FEW);
        let parent = next.checked_sub(FEW).and_then(|first| entries[first].parent);
        let around = std::iter::successors(parent, |&id| entries[id].parent);
        around.map(|id| with_earlier(id)..start_of(id + 1)).chain([own]).collect()
    }

    pub(super) fn path(&self, text: &str, offset: usize) -> String {
        let text = text.get(..self.horizon).unwrap_or(text);
        let outline = self.outline.get_or_init(|| self.walk(text));
        let (mut path, innermost) = outline.path(offset, &self.path, |start| name_at(text, start));
        // A record that stems from an entity has no tags in the text.
        let Some(start) = innermost else {
            return self.outer_path.as_ref().unwrap_or(&self.path).clone();
        };
        let is_at = |it: &AttributeRanges| {
            (it.name.start..text.len().min(it.value.end + 1)).contains(&offset)
        };
        if let Some(attribute) = Attributes::of(text, start).find(is_at) {
            path += &attribute_step(&text[attribute.name]);
        }
        path
    }

    fn walk(&self, text: &str) -> Outline {
        let mut builder = OutlineBuilder::default();
        builder.entries.reserve(MOST_RESERVED.min(self.end.saturating_sub(self.start) / 24));
        for (markup, Range { start, end }) in lossless::markup(text, self.start..self.end) {
            match markup {
                _ if builder.open.is_empty() && !builder.entries.is_empty() => break,
                Markup::Doctype => break,
                Markup::StartTag | Markup::EmptyTag => {
                    let name = name_at(text, start);
                    // The sign in `a <5` begins no element.
                    if name.starts_with(|c: char| c.is_ascii_alphabetic() || is_name_start_char(c))
                    {
                        builder.open(name, start);
                        if markup == Markup::EmptyTag {
                            builder.close(end - "/>".len());
                        }
                    }
                }
                Markup::EndTag => {
                    builder.close(end - usize::from(text.as_bytes()[end - 1] == b'>'))
                }
                _ => {}
            }
        }
        builder.finish()
    }
}

/// One step of a path: an element's name as it is written, with its `index` among the siblings of that
/// name unless that is 0.
pub(crate) fn path_step(name: &str, index: usize) -> String {
    match index {
        0 => format!("/{}", shortened(name)),
        _ => format!("/{}[{index}]", shortened(name)),
    }
}

/// The last step of a path that ends at an attribute.
pub(crate) fn attribute_step(name: &str) -> String {
    format!("/@{}", shortened(name))
}

fn name_at(text: &str, open: usize) -> &str {
    &text[lossless::tag_name(text, open)]
}

/// The elements of a document in order. Places in it are any numbers that ascend.
#[derive(Debug, Clone, Default)]
pub(crate) struct Outline(Vec<Entry>);

#[derive(Debug, Clone)]
struct Entry {
    start: usize,
    last: usize,
    parent: Option<usize>,
    /// Among the siblings of its name, from 1; or 0 if it has none.
    index: usize,
}

impl Outline {
    /// The elements around `place`, the innermost first.
    fn elements_around(&self, place: usize) -> impl Iterator<Item = &Entry> {
        let latest = self.0.partition_point(|entry| entry.start <= place).checked_sub(1);
        let around = std::iter::successors(latest, |&id| self.0[id].parent).map(|id| &self.0[id]);
        around.skip_while(move |entry| entry.last < place)
    }

    /// The path of the innermost element around `place`, and where that element starts.
    /// `outermost`, unless empty, stands for the first step.
    pub(crate) fn path<'a>(
        &self,
        place: usize,
        outermost: &str,
        name_at: impl Fn(usize) -> &'a str,
    ) -> (String, Option<usize>) {
        let around: Vec<&Entry> = self.elements_around(place).collect();
        let step = |entry: &&Entry| match entry.parent {
            None if !outermost.is_empty() => outermost.to_owned(),
            _ => path_step(name_at(entry.start), entry.index),
        };
        (around.iter().rev().map(step).collect(), around.first().map(|entry| entry.start))
    }
}

#[derive(Default)]
pub(crate) struct OutlineBuilder<'a> {
    entries: Vec<Entry>,
    /// Each open element, and where its children's names begin in `names`.
    open: Vec<(usize, usize)>,
    /// The latest child of each name, for the first few names of each open element.
    names: Vec<(&'a str, usize)>,
    more_names: HashMap<(usize, &'a str), usize>,
}

impl<'a> OutlineBuilder<'a> {
    #[inline]
    pub(crate) fn open(&mut self, name: &'a str, start: usize) {
        let id = self.entries.len();
        let parent = self.open.last().copied();
        let twin = parent.and_then(|(parent, first)| {
            let names = &mut self.names[first..];
            if let Some((_, latest)) = names.iter_mut().find(|(known, _)| *known == name) {
                Some(std::mem::replace(latest, id))
            } else if names.len() < FEW_NAMES {
                self.names.push((name, id));
                None
            } else {
                self.more_names.insert((parent, name), id)
            }
        });
        let index = twin.map_or(0, |twin| {
            let index = &mut self.entries[twin].index;
            *index = (*index).max(1);
            *index + 1
        });
        self.entries.push(Entry { start, last: usize::MAX, parent: parent.map(|it| it.0), index });
        self.open.push((id, self.names.len()));
    }

    /// `last` is the last place within the element.
    #[inline]
    pub(crate) fn close(&mut self, last: usize) {
        if let Some((id, first)) = self.open.pop() {
            self.entries[id].last = last;
            self.names.truncate(first);
        }
    }

    pub(crate) fn finish(self) -> Outline {
        Outline(self.entries)
    }
}
