//! Works out paths such as `/catalog/movie[2]/@id` by walking the text again, so that a run
//! without diagnostics need not count siblings.

use std::collections::HashMap;

use super::wording::shortened;

/// The part of a source's text that has been parsed and can be walked.
#[derive(Debug, Clone)]
pub(crate) struct Anchor {
    /// The `<` of the outermost element.
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The path of that element, or nothing if it is the root.
    pub(crate) path: String,
}

/// Follows start and end tags, and remembers the elements on the way to each place noted.
#[derive(Default)]
pub(crate) struct Trail<'a> {
    open: Vec<Step<'a>>,
    /// Each element on the way to a noted place. A path is worded last, when it is known which
    /// steps have siblings of their name.
    kept: Vec<Kept<'a>>,
    noted: Vec<(Option<usize>, Option<&'a str>)>,
}

struct Step<'a> {
    name: &'a str,
    index: usize,
    kept: Option<usize>,
    /// For each name: how many children have it, and where the first is kept.
    children: HashMap<&'a str, (usize, Option<usize>)>,
}

struct Kept<'a> {
    name: &'a str,
    index: usize,
    has_twin: bool,
    parent: Option<usize>,
}

impl<'a> Trail<'a> {
    pub(crate) fn open(&mut self, name: &'a str) {
        let mut index = 1;
        if let Some(parent) = self.open.last_mut() {
            let (count, first) = parent.children.entry(name).or_default();
            *count += 1;
            index = *count;
            if let Some(first) = *first {
                self.kept[first].has_twin = true;
            }
        }
        self.open.push(Step { name, index, kept: None, children: HashMap::new() });
    }

    pub(crate) fn close(&mut self) {
        self.open.pop();
    }

    /// Notes a place in the innermost open element, or in one of its attributes.
    pub(crate) fn note(&mut self, attribute: Option<&'a str>) {
        let mut parent = None;
        for depth in 0..self.open.len() {
            let Step { name, index, kept, .. } = self.open[depth];
            if kept.is_none() {
                let id = Some(self.kept.len());
                self.kept.push(Kept { name, index, has_twin: index > 1, parent });
                self.open[depth].kept = id;
                if let Some(outer) = depth.checked_sub(1) {
                    self.open[outer].children.insert(name, (index, id));
                }
            }
            parent = self.open[depth].kept;
        }
        self.noted.push((parent, attribute));
    }

    /// The path of each place noted. `outermost`, unless empty, stands for the first step.
    pub(crate) fn paths(&self, outermost: &str) -> Vec<String> {
        let word = |step: &Kept<'_>| match step {
            Kept { parent: None, .. } if !outermost.is_empty() => outermost.to_owned(),
            Kept { has_twin: true, .. } => format!("/{}[{}]", shortened(step.name), step.index),
            _ => format!("/{}", shortened(step.name)),
        };
        let path = |&(last, attribute): &(Option<usize>, Option<&str>)| {
            let way = std::iter::successors(last, |&id| self.kept[id].parent);
            let mut steps: Vec<String> = way.map(|id| word(&self.kept[id])).collect();
            steps.reverse();
            steps.extend(attribute.map(|name| format!("/@{}", shortened(name))));
            steps.concat()
        };
        self.noted.iter().map(path).collect()
    }
}

/// The path of each of `places`, which are ascending offsets in `text`.
pub(super) fn find(text: &str, anchor: &Anchor, places: &[usize]) -> Vec<String> {
    let mut walk = Walk { text, trail: Trail::default(), places };
    let mut at = anchor.start;
    while let Some(start) = text.get(at..).and_then(|rest| rest.find('<')).map(|found| at + found) {
        if start > anchor.end {
            break;
        }
        walk.note_before(start, None);
        at = walk.markup(start);
    }
    walk.note_before(usize::MAX, None);
    walk.trail.paths(&anchor.path)
}

struct Walk<'a> {
    text: &'a str,
    trail: Trail<'a>,
    places: &'a [usize],
}

impl<'a> Walk<'a> {
    fn note_before(&mut self, end: usize, attribute: Option<&'a str>) {
        while let [place, rest @ ..] = self.places
            && *place < end
        {
            self.trail.note(attribute);
            self.places = rest;
        }
    }

    fn past(&self, from: usize, closer: &str) -> usize {
        self.text[from..].find(closer).map_or(self.text.len(), |at| from + at + closer.len())
    }

    fn until(&self, from: usize, stop: impl Fn(char) -> bool) -> usize {
        self.text[from..].find(stop).map_or(self.text.len(), |at| from + at)
    }

    fn markup(&mut self, start: usize) -> usize {
        let rest = &self.text[start..];
        for (opener, closer) in [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!", ">")] {
            if rest.starts_with(opener) {
                return self.past(start + opener.len(), closer);
            }
        }
        if !rest.starts_with("</") {
            return self.start_tag(start);
        }
        let end = self.past(start, ">");
        self.note_before(end, None);
        self.trail.close();
        end
    }

    fn start_tag(&mut self, start: usize) -> usize {
        let ends_name = |c: char| c.is_ascii_whitespace() || "<>/=\"'".contains(c);
        let mut at = self.until(start + 1, ends_name);
        if at == start + 1 {
            return at;
        }
        self.trail.open(&self.text[start + 1..at]);
        loop {
            let name = self.until(at, |c| !c.is_ascii_whitespace());
            self.note_before(name, None);
            let name_end = self.until(name, ends_name);
            let value = self.until(name_end, |c| !c.is_ascii_whitespace() && c != '=');
            let rest = &self.text[value..];
            if name == name_end || !rest.starts_with(['"', '\'']) {
                if rest.starts_with("/>") {
                    self.note_before(value + 2, None);
                    self.trail.close();
                }
                return value;
            }
            at = self.past(value + 1, &rest[..1]);
            self.note_before(at, Some(&self.text[name..name_end]));
        }
    }
}
