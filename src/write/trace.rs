//! A record of the elements that a value writes, by which two values are compared.

use std::ops::Range;

use crate::model::{Name, Shape};

/// One element of a [`Trace`].
pub(crate) struct Traced {
    pub(crate) shape: &'static Shape,
    pub(crate) range: Range<usize>,
    /// The first element after its descendants. While it is open, its parent.
    pub(crate) next: usize,
    /// Equal numbers mean equal namespaces.
    pub(crate) namespace: u32,
    /// Tells the variants of a choice by an attribute apart.
    pub(crate) variant: u16,
    /// Whether it is an `Element`, or a part of one.
    pub(crate) is_tree: bool,
    pub(crate) takes_inner_text: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) bytes: usize,
    pub(crate) elements: usize,
}

#[derive(Default)]
pub(crate) struct Trace {
    pub(crate) text: String,
    /// In document order.
    pub(crate) elements: Vec<Traced>,
    /// By their numbers.
    uris: Vec<String>,
    /// The elements that have versions, with the attribute for that.
    versions: Vec<(usize, &'static Name)>,
    open: usize,
}

impl Trace {
    pub(super) fn with_room(size: Size) -> Box<Self> {
        Box::new(Self { elements: Vec::with_capacity(size.elements + 64), ..Self::default() })
    }

    pub(crate) fn uri(&self, index: usize) -> &str {
        &self.uris[self.elements[index].namespace as usize]
    }

    pub(crate) fn version_attribute(&self, index: usize) -> Option<&'static Name> {
        let found = self.versions.binary_search_by_key(&index, |it| it.0).ok()?;
        Some(self.versions[found].1)
    }

    /// Begins the element whose `<` is at `start`.
    #[inline(never)]
    pub(super) fn start(
        &mut self,
        (start, namespace): (usize, usize),
        shape: &'static Shape,
        is_tree: bool,
        variant: u16,
        version: Option<&'static Name>,
    ) {
        let index = self.elements.len();
        self.versions.extend(version.map(|name| (index, name)));
        let (next, namespace) = (std::mem::replace(&mut self.open, index), namespace as u32);
        let range = start..start;
        self.elements.push(Traced {
            shape,
            range,
            next,
            namespace,
            variant,
            is_tree,
            takes_inner_text: false,
        });
    }

    pub(super) fn take_inner_text(&mut self) {
        self.elements[self.open].takes_inner_text = true;
    }

    #[inline(never)]
    pub(super) fn end(&mut self, end: usize) {
        let (next, element) = (self.elements.len(), &mut self.elements[self.open]);
        element.range.end = end;
        self.open = std::mem::replace(&mut element.next, next);
    }

    /// Takes back the innermost element.
    pub(super) fn discard(&mut self) {
        let parent = self.elements[self.open].next;
        self.elements.truncate(std::mem::replace(&mut self.open, parent));
    }

    /// Takes the finished `text`, whose root has since been given the declarations of its prefixes.
    pub(super) fn finish(mut self, text: String, uri: impl Fn(usize) -> String) -> Self {
        let added = text.len() - self.elements[0].range.end;
        let mut most = 0;
        for Traced { range, namespace, .. } in &mut self.elements {
            (*range, most) = (range.start + added..range.end + added, most.max(*namespace));
        }
        self.elements[0].range.start = 0;
        Self { text, uris: (0..=most as usize).map(uri).collect(), ..self }
    }
}
