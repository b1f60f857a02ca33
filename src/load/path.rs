//! The path of a stream, which names the parents of its records.

use std::fmt;
use std::ops::Range;

use crate::chars;

/// All alternatives in one list. To match is to keep the indices of the steps that may come next.
pub(super) struct Path {
    steps: Vec<PathStep>,
}

struct PathStep {
    test: Test,
    /// Whether `//` comes before it.
    is_at_any_depth: bool,
    /// How many steps of its alternative come before it.
    progress: usize,
}

#[derive(PartialEq, Eq)]
enum Test {
    Name(String),
    Any,
    /// The end of an alternative: the children are records.
    End,
}

impl Path {
    /// The error is the first step that is wrong.
    pub(super) fn parse(text: &str) -> Result<Self, &str> {
        let mut steps = Vec::new();
        let has_alternatives = text.contains('|');
        for alternative in text.split('|') {
            let alternative = if has_alternatives { alternative.trim() } else { alternative };
            let mut progress = 0;
            let mut is_at_any_depth = false;
            for word in alternative.strip_prefix('/').unwrap_or(alternative).split_terminator('/') {
                let test = match word {
                    "" if !is_at_any_depth => {
                        is_at_any_depth = true;
                        continue;
                    }
                    "*" => Test::Any,
                    name if chars::is_local_name(name) => Test::Name(name.to_owned()),
                    wrong => return Err(wrong),
                };
                steps.push(PathStep { test, is_at_any_depth, progress });
                progress += 1;
                is_at_any_depth = false;
            }
            if is_at_any_depth || (has_alternatives && progress == 0) {
                return Err("");
            }
            steps.push(PathStep { test: Test::End, is_at_any_depth, progress });
        }
        Ok(Self { steps })
    }

    /// The path of a stream that yields roots.
    pub(super) fn empty() -> Self {
        Self { steps: vec![PathStep { test: Test::End, is_at_any_depth: false, progress: 0 }] }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.steps.len() == 1
    }

    /// The steps that a root may match.
    pub(super) fn first_steps(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len()).filter(|&index| self.steps[index].progress == 0)
    }

    /// Appends the steps that may come within an element of this `local` name, if those at `outer` could
    /// come at it. They ascend, and none comes twice.
    #[inline]
    pub(super) fn advance(&self, next: &mut Vec<usize>, outer: Range<usize>, local: &str) {
        let first = next.len();
        for position in outer {
            let index = next[position];
            let step = &self.steps[index];
            if step.is_at_any_depth && next[first..].last() != Some(&index) {
                next.push(index);
            }
            if step.test == Test::Any || matches!(&step.test, Test::Name(name) if name == local) {
                next.push(index + 1);
            }
        }
    }

    pub(super) fn is_at_any_depth(&self, index: usize) -> bool {
        self.steps[index].is_at_any_depth
    }

    #[inline]
    pub(super) fn is_end(&self, index: usize) -> bool {
        self.steps[index].test == Test::End
    }

    pub(super) fn progress(&self, index: usize) -> usize {
        self.steps[index].progress
    }

    /// None if any name will do.
    pub(super) fn name(&self, index: usize) -> Option<&str> {
        if let Test::Name(name) = &self.steps[index].test { Some(name) } else { None }
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, step) in self.steps.iter().enumerate().filter(|(_, it)| it.test != Test::End) {
            let bar = if step.progress == 0 && index > 0 { "|" } else { "" };
            let slashes = match step {
                PathStep { is_at_any_depth: true, .. } => "//",
                PathStep { progress: 0, .. } => "",
                _ => "/",
            };
            write!(f, "{bar}{slashes}{}", self.name(index).unwrap_or("*"))?;
        }
        Ok(())
    }
}
