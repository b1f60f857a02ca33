//! What the items of a trace are, apart from their text. Equal ones share a number.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::quality::RandomState;

use crate::bytes::first_word;
use crate::model::Shape;
use crate::value::Spelling;

/// So many forms are found without a hash table.
const RECENT: usize = 128;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Element,
    Wrapper,
    /// An `Element`, or a part of one.
    Tree,
    Attribute,
    Text,
    Cdata,
    /// Its name is a prefix, and its text the namespace.
    Declaration,
    /// Its name is that of an obsolete child, or `@` and that of an attribute, which has a value.
    Obsolete,
    /// Its name is that of a wrapper which must be absent, as a list in it is `None`.
    NoWrapper,
}

impl Role {
    #[inline]
    pub(crate) fn is_element(self) -> bool {
        matches!(self, Self::Element | Self::Wrapper | Self::Tree)
    }

    #[inline]
    pub(crate) fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Cdata)
    }
}

/// What its declaration says of an item, and what writing it has shown.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Marks {
    pub(crate) is_key: bool,
    /// Whether it is the key if its parent is an entry of a map.
    pub(crate) is_first: bool,
    pub(crate) is_id: bool,
    /// Whether it is an item of a list, or a part of a group that is.
    pub(crate) is_item: bool,
    pub(crate) is_inner_text: bool,
    /// Whether a name in it relies on the default namespace.
    pub(crate) uses_default: bool,
    /// Whether its text would not read back as its value.
    pub(crate) is_refused: bool,
    pub(crate) spelling: Spelling,
    /// Tells the variants of a choice by an attribute apart.
    pub(crate) variant: u16,
}

/// A [`Form`] to look up.
#[derive(Clone, Copy)]
pub(super) struct Label<'a> {
    pub(super) role: Role,
    pub(super) marks: Marks,
    pub(super) shape: &'static Shape,
    pub(super) uri: &'a str,
    pub(super) prefix: &'a str,
    pub(super) local: &'a str,
}

impl<'a> Label<'a> {
    #[inline]
    pub(super) fn new(role: Role, local: &'a str) -> Self {
        static NO_SHAPE: Shape = Shape::EMPTY;
        Self { role, marks: Marks::default(), shape: &NO_SHAPE, uri: "", prefix: "", local }
    }
}

pub(crate) struct Form {
    pub(crate) role: Role,
    pub(crate) marks: Marks,
    pub(crate) shape: &'static Shape,
    pub(crate) uri: Arc<str>,
    pub(crate) prefix: Box<str>,
    pub(crate) local: Box<str>,
    /// Of its namespace and local name.
    pub(crate) name_hash: u64,
}

impl Form {
    /// Whether code of the user's may spell it, and so perhaps in another way each time.
    pub(crate) fn may_vary(&self) -> bool {
        (self.role == Role::Attribute || self.role.is_text())
            && self.marks.spelling != Spelling::Exact
    }

    #[inline]
    fn is(&self, label: &Label<'_>) -> bool {
        // Most are empty, which spares a call.
        let is_same =
            |own: &str, other: &str| own.len() == other.len() && (own.is_empty() || own == other);
        std::ptr::eq(self.shape, label.shape)
            && (self.role, self.marks) == (label.role, label.marks)
            && is_same(&self.local, label.local)
            && is_same(&self.prefix, label.prefix)
            && is_same(&self.uri, label.uri)
    }
}

#[derive(Clone)]
pub(crate) struct Forms {
    all: Vec<Arc<Form>>,
    /// By their hash, or the next free number after it.
    numbers: HashMap<u64, u32>,
    recent: [u32; RECENT],
    /// Hashes are compared across traces, which therefore share it.
    pub(crate) hasher: RandomState,
}

impl Default for Forms {
    fn default() -> Self {
        let (numbers, hasher) = (HashMap::default(), RandomState::default());
        Self { all: Vec::new(), numbers, recent: [u32::MAX; RECENT], hasher }
    }
}

impl Forms {
    #[inline]
    pub(super) fn get(&self, number: u32) -> &Form {
        &self.all[number as usize]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Form> {
        self.all.iter().map(|form| &**form)
    }

    #[inline]
    pub(super) fn number(&mut self, label: &Label<'_>) -> u32 {
        let Marks { is_key, is_first, spelling, .. } = label.marks;
        let traits = [label.role as u8, is_key.into(), is_first.into(), spelling as u8];
        let word = first_word(label.local.as_bytes())
            ^ std::ptr::from_ref(label.shape).addr() as u64
            ^ u64::from(u32::from_le_bytes(traits)) << 24
            ^ label.local.len() as u64;
        let slot = (word.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 57) as usize % RECENT;
        if !self.all.get(self.recent[slot] as usize).is_some_and(|form| form.is(label)) {
            self.recent[slot] = self.look_up(label);
        }
        self.recent[slot]
    }

    #[inline(never)]
    fn look_up(&mut self, label: &Label<'_>) -> u32 {
        let Label { role, marks, shape, uri, prefix, local } = *label;
        let name_hash = self.hasher.hash_one((uri, local));
        let mut hash =
            self.hasher.hash_one((name_hash, prefix, role, marks, std::ptr::from_ref(shape)));
        while let Some(&number) = self.numbers.get(&hash) {
            if self.get(number).is(label) {
                return number;
            }
            hash = hash.wrapping_add(1);
        }
        let number = self.all.len() as u32;
        let (uri, prefix, local) = (uri.into(), prefix.into(), local.into());
        self.all.push(Arc::new(Form { role, marks, shape, uri, prefix, local, name_hash }));
        self.numbers.insert(hash, number);
        number
    }
}
