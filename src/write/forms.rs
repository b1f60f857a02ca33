//! What the items of a trace are, apart from their text. Equal ones share a number.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::quality::RandomState;

use crate::chunk::first_word;
use crate::model::{Name, Shape};

/// The tables begin with room for so many forms.
const FIRST_CAPACITY: usize = 28;

/// That of an item which is no element.
pub(super) static NO_SHAPE: Shape = Shape::EMPTY;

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
pub(crate) struct Marks(u32);

impl Marks {
    pub(crate) const KEY: Self = Self(1);
    /// It is the key if its parent is an entry of a map.
    pub(crate) const FIRST: Self = Self(1 << 1);
    pub(crate) const ID: Self = Self(1 << 2);
    /// It is an item of a list, or a part of a group that is.
    pub(crate) const ITEM: Self = Self(1 << 3);
    pub(crate) const INNER_TEXT: Self = Self(1 << 4);
    /// A name in it relies on the default namespace.
    pub(crate) const USES_DEFAULT: Self = Self(1 << 5);
    /// Its text would not read back as its value.
    pub(crate) const REFUSED: Self = Self(1 << 6);
    /// The two kinds of `Spelling` beside the usual one.
    pub(crate) const EXACT: Self = Self(1 << 7);
    pub(crate) const FREE: Self = Self(1 << 8);

    pub(super) fn of_variant(code: u16) -> Self {
        Self(u32::from(code) << 16)
    }

    /// Tells the variants of a choice by an attribute apart.
    pub(crate) fn variant(self) -> u32 {
        self.0 >> 16
    }

    #[inline]
    pub(crate) fn has(self, mark: Self) -> bool {
        self.0 & mark.0 != 0
    }

    /// These and `more`, if `condition` holds.
    #[inline(always)]
    pub(super) fn with(self, more: Self, condition: bool) -> Self {
        Self(self.0 | (more.0 * u32::from(condition)))
    }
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
        Self { role, marks: Marks::default(), shape: &NO_SHAPE, uri: "", prefix: "", local }
    }
}

/// All of a label in a few words, but for its namespace, its prefix and the middle of a long name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key(u64, u64, u64, u64);

impl Key {
    #[inline(always)]
    fn of(label: &Label<'_>) -> Self {
        let name = label.local.as_bytes();
        let end = name.last_chunk().map_or(0, |last| u64::from_le_bytes(*last));
        let shape = std::ptr::from_ref(label.shape).addr() as u64;
        let length = name.len().min(0xFFFF) as u64;
        let rest = u64::from(label.marks.0) << 32 | length << 16 | (label.role as u64) << 1;
        Self(first_word(name), end, shape, rest | u64::from(label.uri.is_empty()))
    }
}

/// A label with a plain name: the addresses of the name and of the shape, and the rest in one word.
#[derive(Clone, Copy, PartialEq, Eq)]
struct PlainKey(usize, usize, u64);

impl Hash for PlainKey {
    /// One word is quicker to hash than three.
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0 as u64 ^ (self.1 as u64).rotate_left(32) ^ self.2);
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
        (self.role == Role::Attribute || self.role.is_text()) && !self.marks.has(Marks::EXACT)
    }

    #[inline(always)]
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

#[derive(Clone, Default)]
pub(crate) struct Forms {
    all: Vec<Arc<Form>>,
    /// By their hash, or the next free number after it.
    numbers: HashMap<u64, u32>,
    /// These three spare most look-ups there. Each holds the latest form for its key.
    by_key: HashMap<Key, u32>,
    by_plain_key: HashMap<PlainKey, u32>,
    latest_text: Option<(Marks, u32)>,
    /// Hashes are compared across traces, which therefore share it.
    pub(crate) hasher: RandomState,
}

impl Forms {
    #[inline]
    pub(super) fn get(&self, number: u32) -> &Form {
        &self.all[number as usize]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Form> {
        self.all.iter().map(|form| &**form)
    }

    #[inline(always)]
    pub(super) fn number(&mut self, label: Label<'_>) -> u32 {
        let key = Key::of(&label);
        let is_exact = label.uri.is_empty() && label.local.len() <= 2 * size_of::<u64>();
        if let Some(&number) = self.by_key.get(&key)
            && (is_exact || self.get(number).is(&label))
        {
            return number;
        }
        let number = self.look_up(label);
        self.by_key.insert(key, number);
        number
    }

    /// Like `number`, for a `name` that is written without a prefix, and so is in the namespace `uri`.
    #[inline(always)]
    pub(super) fn plain_number(
        &mut self,
        role: Role,
        marks: Marks,
        shape: &'static Shape,
        uri: &str,
        name: &'static Name,
    ) -> u32 {
        let rest = u64::from(marks.0) << 32 | (role as u64) << 1 | u64::from(uri.is_empty());
        let key = PlainKey(std::ptr::from_ref(name).addr(), std::ptr::from_ref(shape).addr(), rest);
        let is_exact = uri.is_empty() || name.uri().is_some();
        match self.by_plain_key.get(&key) {
            Some(&number) if is_exact || *self.get(number).uri == *uri => number,
            _ => self.add_plain(key, Label { marks, shape, uri, ..Label::new(role, name.local) }),
        }
    }

    #[cold]
    fn add_plain(&mut self, key: PlainKey, label: Label<'_>) -> u32 {
        let number = self.look_up(label);
        if self.by_plain_key.is_empty() {
            self.by_plain_key.reserve(FIRST_CAPACITY);
        }
        self.by_plain_key.insert(key, number);
        number
    }

    /// Like `number`, for a text that is no CDATA.
    #[inline(always)]
    pub(super) fn text_number(&mut self, marks: Marks) -> u32 {
        match self.latest_text {
            Some((known, number)) if known == marks => number,
            _ => self.other_text_number(marks),
        }
    }

    #[inline(never)]
    fn other_text_number(&mut self, marks: Marks) -> u32 {
        let number = self.number(Label { marks, ..Label::new(Role::Text, "") });
        self.latest_text = Some((marks, number));
        number
    }

    #[inline(never)]
    fn look_up(&mut self, label: Label<'_>) -> u32 {
        let Label { role, marks, shape, uri, prefix, local } = label;
        let name_hash = self.hasher.hash_one((uri, local));
        let mut hash =
            self.hasher.hash_one((name_hash, prefix, role, marks, std::ptr::from_ref(shape)));
        while let Some(&number) = self.numbers.get(&hash) {
            if self.get(number).is(&label) {
                return number;
            }
            hash = hash.wrapping_add(1);
        }
        if self.all.is_empty() {
            self.all.reserve(FIRST_CAPACITY);
            self.numbers.reserve(FIRST_CAPACITY);
        }
        let number = self.all.len() as u32;
        // The default takes no allocation.
        let uri = if uri.is_empty() { Arc::default() } else { uri.into() };
        let prefix = prefix.into();
        let local = local.into();
        self.all.push(Arc::new(Form { role, marks, shape, uri, prefix, local, name_hash }));
        self.numbers.insert(hash, number);
        number
    }
}
