//! What a frame knows of its children while it goes by masks.

use crate::model::{Entry, Masks, Shape, Step, Term};

#[derive(Clone, Copy)]
pub(super) struct Seen {
    /// A bit for each child that has come.
    pub(super) children: u64,
    /// Like `children`, within the repetition of a group that the latest child belongs to.
    in_group: u64,
    /// The index of that group. It means nothing if `in_group` is 0.
    group: u8,
}

/// What is known after one more element.
pub(super) struct Advance {
    pub(super) seen: Seen,
    /// Whether it is the first element of its child.
    pub(super) is_first: bool,
    /// If that child is a group.
    pub(super) within: Option<Within>,
}

pub(super) struct Within {
    pub(super) step: Step,
    /// Whether it is the first element of the group's own child in this repetition.
    pub(super) is_first: bool,
    /// How many children the repetition had that it ends, if that was one of the same group.
    pub(super) ended: u32,
}

impl Seen {
    pub(super) const NOTHING: Self = Self { children: 0, in_group: 0, group: 0 };

    #[inline(always)]
    fn open_group(&self, shape: &'static Shape) -> Option<&'static Masks> {
        if self.in_group == 0 {
            return None;
        }
        match shape.children.get(usize::from(self.group))?.term {
            Term::Group(group) => Some(&group.masks),
            _ => None,
        }
    }

    /// Whether the element of `shape` may end here.
    #[inline(always)]
    pub(super) fn may_end(&self, shape: &'static Shape) -> bool {
        shape.masks.may_end(self.children)
            && self.open_group(shape).is_none_or(|group| group.may_end(self.in_group))
    }

    /// Gives `None` unless an element that is declared at `entry` may come next.
    #[inline(always)]
    pub(super) fn advance(self, shape: &'static Shape, entry: Entry) -> Option<Advance> {
        self.advance_over(shape, entry, false)
    }

    /// Like `advance`. With `allows_gap`, it may pass children that are required.
    #[inline(always)]
    pub(super) fn advance_over(
        self,
        shape: &'static Shape,
        entry: Entry,
        allows_gap: bool,
    ) -> Option<Advance> {
        let index = entry.inner.into();
        let is_same = entry.child == self.group;
        if let Some(group) = self.open_group(shape) {
            let group = group.with_gaps(allows_gap);
            if let Some(bit) = group.admit(self.in_group, entry.inner).filter(|_| is_same) {
                let step = Step { index, begins_group: false };
                let within = Within { step, is_first: self.in_group & bit == 0, ended: 0 };
                let seen = Self { in_group: self.in_group | bit, ..self };
                return Some(Advance { seen, is_first: false, within: Some(within) });
            }
            if !group.may_end(self.in_group) {
                return None;
            }
        }
        let bit = shape.masks.with_gaps(allows_gap).admit(self.children, entry.child)?;
        let mut seen = Self { children: self.children | bit, in_group: 0, group: entry.child };
        let child = shape.children.get(usize::from(entry.child))?;
        let mut within = None;
        if let Term::Group(group) = child.term {
            seen.in_group = group.masks.with_gaps(allows_gap).admit(0, entry.inner)?;
            let step = Step { index, begins_group: !child.begins_at_once(&|_| false) };
            let ended = if is_same { self.in_group.count_ones() } else { 0 };
            within = Some(Within { step, is_first: true, ended });
        }
        Some(Advance { seen, is_first: self.children & bit == 0, within })
    }
}
