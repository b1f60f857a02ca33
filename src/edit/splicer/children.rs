//! Adds, removes and moves children, each with its line.

use std::cell::OnceCell;

use std::ops::Range;

use super::{Outcome, Place, Splicer};
use crate::chars;
use crate::edit::align;
use crate::edit::error::EditError;
use crate::edit::layout::{has_line_end, leading_line_end};
use crate::edit::original::Original;
use crate::edit::patch::Part;

/// Where the document has no indentation to follow.
const STEP: &str = "  ";

/// What happens between two children that stay.
pub(super) struct Stretch<'p> {
    pub(super) previous: Option<usize>,
    pub(super) gone: &'p [usize],
    pub(super) added: &'p [Part],
    pub(super) next: Option<(usize, &'p Part)>,
}

impl Stretch<'_> {
    fn is_empty(&self) -> bool {
        self.gone.is_empty() && self.added.is_empty()
    }
}

/// Cuts the change from the children `old` of `parent` to `parts` at the children that stay.
pub(super) fn stretches<'p>(
    original: &Original<'_>,
    parent: usize,
    mut old: &'p [usize],
    parts: &'p [Part],
) -> impl Iterator<Item = Stretch<'p>> + use<'p> {
    let home = |part: &Part| part.source().filter(|&it| original.parent(it) == Some(parent));
    let stays = align::in_order(&parts.iter().map(home).collect::<Vec<_>>());
    let mut from = 0;
    let mut previous = None;
    (0..=parts.len()).filter(move |&at| stays.get(at) != Some(&false)).map(move |at| {
        let next = parts.get(at).and_then(|part| Some((part.source()?, part)));
        let count = old.iter().take_while(|&&it| next.is_none_or(|next| it < next.0)).count();
        let stretch = Stretch { previous, gone: &old[..count], added: &parts[from..at], next };
        old = old.get(count + 1..).unwrap_or_default();
        from = at + 1;
        previous = next.map(|it| it.0);
        stretch
    })
}

/// The content of one element, while it is being rewritten.
struct Siblings<'a, 'p> {
    old: &'p [usize],
    /// What has not been written or dropped yet.
    rest: Range<usize>,
    /// The children that change their place, with the comments that go along, in order.
    moved: Vec<(usize, Range<usize>)>,
    /// The indentation of the first child that begins a line.
    indent: OnceCell<Option<&'a str>>,
    place: Place<'p>,
}

impl Siblings<'_, '_> {
    fn moved(&self, index: usize) -> Option<&Range<usize>> {
        let at = self.moved.binary_search_by_key(&index, |(source, _)| *source).ok()?;
        Some(&self.moved[at].1)
    }
}

impl<'a> Splicer<'a> {
    pub(super) fn children(
        &mut self,
        parent: usize,
        content: Range<usize>,
        parts: &[Part],
        place: Place<'_>,
    ) -> Outcome {
        let mut old = Vec::with_capacity(parts.len());
        old.extend(self.original.children(parent));
        if old.is_empty() {
            return self.fill(content, parts, place);
        }
        let is_undisturbed =
            self.shift.is_none() && place.scope.is(&self.original.name(parent).scope);
        // A child that nothing happens to is copied with the text around it.
        let is_idle = |stretch: &Stretch<'_>| {
            stretch.is_empty() && is_undisturbed && matches!(stretch.next, Some((_, Part::Kept(_))))
        };
        let stretches: Vec<_> =
            stretches(self.original, parent, &old, parts).filter(|it| !is_idle(it)).collect();
        let mut moved = Vec::new();
        for stretch in &stretches {
            for source in stretch.added.iter().filter_map(Part::source) {
                let Ok(at) = old.binary_search(&source) else { continue };
                let from =
                    old[..at].last().map_or(content.start, |&it| self.original.range(it).end);
                moved.push((source, self.layout.with_its_comments(source, from)));
            }
        }
        moved.sort_unstable_by_key(|(source, _)| *source);
        let mut siblings =
            Siblings { old: &old, rest: content, moved, indent: OnceCell::new(), place };
        for stretch in stretches {
            if let Some(end) = stretch.previous.map(|it| self.original.range(it).end) {
                self.drop_range(&mut siblings, end..end);
            }
            if !stretch.is_empty() {
                self.rearrange(&mut siblings, &stretch)?;
            }
            if let Some((index, part)) = stretch.next {
                self.drop_range(&mut siblings, self.original.range(index));
                self.resident(index, part, place)?;
            }
        }
        self.between(siblings.rest);
        Ok(())
    }

    /// Writes content that has not changed, but whose indentation or namespaces may have.
    pub(super) fn same_children(
        &mut self,
        parent: usize,
        content: Range<usize>,
        place: Place,
    ) -> Outcome {
        let original = self.original;
        if self.shift.is_none() && place.scope.is(&original.name(parent).scope) {
            self.out.copy(content);
            return Ok(());
        }
        let is_layout = original.has_layout(parent);
        let shift = self.shift.take_if(|_| !is_layout);
        let mut from = content.start;
        for child in original.children(parent) {
            let range = original.range(child);
            self.between(from..range.start);
            from = range.end;
            self.resident(child, &Part::Kept(child), place)?;
        }
        self.between(from..content.end);
        self.shift = self.shift.take().or(shift);
        Ok(())
    }

    /// Writes a child that stays where it is.
    pub(super) fn resident(&mut self, index: usize, part: &Part, place: Place<'_>) -> Outcome {
        let indent =
            part.patch().and_then(|_| self.layout.indent(index)).map(|it| self.shifted(it));
        self.element(index, part.patch(), Place { indent: indent.as_deref(), ..place })
    }

    /// Writes a child that is new, or comes from elsewhere.
    pub(super) fn arrival(&mut self, part: &Part, place: Place<'_>) -> Outcome {
        let Some(source) = part.source() else { return self.part(part, place) };
        if self.original.is_from_entity(source) {
            return Err(self.original.refuse(source, EditError::Entity));
        } else if self.original.parent(source) == Some(self.current) {
            return self.part(part, place);
        }
        let shift = self.layout.indent(source).zip(place.indent).filter(|(old, new)| old != new);
        let outer =
            std::mem::replace(&mut self.shift, shift.map(|(old, new)| (old, new.to_owned())));
        self.part(part, place)?;
        self.shift = outer;
        Ok(())
    }

    /// Writes all the content of an element that has had none.
    pub(super) fn first_children(&mut self, parts: &[Part], place: Place<'_>) -> Outcome {
        let inner = place.indent.map(|it| [it, self.layout.step().unwrap_or(STEP)].concat());
        for part in parts {
            self.new_line(inner.as_deref(), None);
            self.arrival(part, Place { indent: inner.as_deref(), ..place })?;
        }
        self.new_line(place.indent, None);
        Ok(())
    }

    /// Adds `parts` to content without children.
    fn fill(&mut self, content: Range<usize>, parts: &[Part], place: Place<'_>) -> Outcome {
        let text = &self.original.text[content.clone()];
        let is_open = has_line_end(text);
        let step = self.layout.step();
        if !is_open && chars::is_blank(text) && step.is_some() && place.indent.is_some() {
            return self.first_children(parts, place);
        }
        let end = content.start + text.trim_end_matches(chars::is_space_char).len();
        let end = if is_open { self.layout.end_of_line(end).unwrap_or(end) } else { end };
        let of_comments =
            self.layout.indent_of_comments(content.clone()).map(|it| self.shifted(it));
        let deeper = || [place.indent.unwrap_or_default(), step.unwrap_or(STEP)].concat();
        let indent = is_open.then(|| of_comments.unwrap_or_else(deeper));
        self.between(content.start..end);
        for part in parts {
            self.new_line(indent.as_deref(), Some(end));
            self.arrival(part, Place { indent: indent.as_deref(), ..place })?;
        }
        self.between(end..content.end);
        Ok(())
    }

    fn rearrange(&mut self, siblings: &mut Siblings<'a, '_>, stretch: &Stretch<'_>) -> Outcome {
        let original = self.original;
        let Stretch { gone, added, .. } = stretch;
        if let Some(&index) = gone.iter().find(|&&it| original.is_from_entity(it)) {
            return Err(original.refuse(index, EditError::Entity));
        }
        let extents = self.extents(siblings, gone);
        let replaced = gone.len().min(added.len());
        for (extent, part) in extents.iter().zip(*added) {
            self.drop_range(siblings, extent.clone());
            let indent = self.layout.indent_at(extent.start).map(|it| self.shifted(it));
            self.sibling(siblings, part, indent.as_deref())?;
        }
        let lines: Vec<_> = extents[replaced..]
            .chunk_by(|a, b| self.layout.is_blank_on_one_line(a.end..b.start))
            .map(|run| self.layout.with_its_space(run[0].start..run[run.len() - 1].end))
            .collect();
        lines.into_iter().for_each(|line| self.drop_range(siblings, line));
        if replaced < added.len() {
            let previous = gone.last().copied().or(stretch.previous);
            let (at, indent) = self.opening(siblings, previous, stretch.next.map(|next| next.0));
            self.drop_range(siblings, at..at);
            for part in &added[replaced..] {
                self.new_line(indent.as_deref(), Some(at));
                self.sibling(siblings, part, indent.as_deref())?;
            }
        }
        Ok(())
    }

    /// What goes with each of the children that are `gone` from one place.
    fn extents(&self, siblings: &Siblings<'a, '_>, gone: &[usize]) -> Vec<Range<usize>> {
        let extent =
            |index: &usize| siblings.moved(*index).cloned().unwrap_or(self.original.range(*index));
        let mut extents: Vec<Range<usize>> = gone.iter().map(extent).collect();
        let mut from = siblings.rest.start;
        for run in extents.chunk_by_mut(|a, b| self.layout.is_blank_on_one_line(a.end..b.start)) {
            let last = run.len() - 1;
            let line = self.layout.with_comments_on_its_line(run[0].start..run[last].end, from);
            run[0].start = line.start;
            run[last].end = line.end;
            from = line.end;
        }
        extents
    }

    /// Where children are added after `previous`, and their indentation if they get lines. A comment
    /// at the end of a line stays there.
    fn opening(
        &self,
        siblings: &Siblings<'a, '_>,
        previous: Option<usize>,
        next: Option<usize>,
    ) -> (usize, Option<String>) {
        let layout = &self.layout;
        let rest = &siblings.rest;
        let is_last = layout.is_blank_on_one_line(rest.clone());
        let at = layout.end_of_line(rest.start).or(is_last.then_some(rest.start));
        let any = || {
            *siblings.indent.get_or_init(|| siblings.old.iter().find_map(|&it| layout.indent(it)))
        };
        let indent = previous.or(next).and_then(|it| layout.indent(it)).or_else(any);
        at.zip(indent).map_or((rest.start, None), |(at, indent)| (at, Some(self.shifted(indent))))
    }

    fn sibling(
        &mut self,
        siblings: &Siblings<'_, '_>,
        part: &Part,
        indent: Option<&str>,
    ) -> Outcome {
        let extents =
            part.source().and_then(|it| Some((self.original.range(it), siblings.moved(it)?)));
        let (own, whole) = extents.unwrap_or((0..0, &(0..0)));
        self.between(whole.start..own.start);
        self.arrival(part, Place { indent, ..siblings.place })?;
        self.between(own.end..whole.end);
        Ok(())
    }

    /// Writes what lies before `range`, and goes on after it.
    fn drop_range(&mut self, siblings: &mut Siblings<'_, '_>, range: Range<usize>) {
        self.between(siblings.rest.start..range.start);
        siblings.rest.start = range.end.max(siblings.rest.start);
    }

    /// Begins a line if there is an `indent`, with the line end that the original has at `like`.
    fn new_line(&mut self, indent: Option<&str>, like: Option<usize>) {
        if let Some(indent) = indent {
            let local = like.and_then(|at| leading_line_end(&self.original.text[at..]));
            self.out.markup([local.unwrap_or_else(|| self.layout.line_end()), indent]);
        }
    }

    fn shifted(&self, indent: &str) -> String {
        let shifted = self
            .shift
            .as_ref()
            .and_then(|(old, new)| Some([new, indent.strip_prefix(old)?].concat()));
        shifted.unwrap_or_else(|| indent.to_owned())
    }

    /// Copies white space and comments, whose lines follow an element that has moved.
    pub(super) fn between(&mut self, range: Range<usize>) {
        let (Some((old, new)), false) = (&self.shift, range.is_empty()) else {
            return self.out.copy(range);
        };
        let mut at = range.start;
        for line in self.original.text[range].split_inclusive('\n') {
            let is_shifted = self.out.text.ends_with('\n')
                && line.starts_with(old)
                && !(chars::is_blank(line) && line.ends_with('\n'));
            if is_shifted {
                self.out.markup([new]);
            }
            self.out.copy(at + if is_shifted { old.len() } else { 0 }..at + line.len());
            at += line.len();
        }
    }
}
