//! The options of declarations and parameters, and their defaults.

use crate::chars;
use crate::name::ExpectedAttribute;

/// What becomes of an element or attribute that nothing declares.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    Error,
    Warn,
    Skip,
}

/// The options of one parameter.
#[derive(Debug, Clone, Copy)]
pub struct FieldOptions {
    pub trim: bool,
    pub empty_is_none: bool,
    /// Whether a value that does not parse is a warning, and counts as absent.
    pub invalid_is_absent: bool,
    pub is_secret: bool,
    pub is_key: bool,
    /// For a list: whether its items are known by their index.
    pub is_positional: bool,
    /// Whether it is the first of two parameters, and so the key if its record is an entry of a map.
    pub is_first: bool,
    pub cdata: bool,
    pub inner_text: bool,
    /// Whether its type has `#[xml(serde)]`.
    pub is_serde: bool,
    /// Whether a value is read from the name of its element, as an enum in a `$value` field is.
    pub reads_name: bool,
    /// This and the next two are for a child that holds only text.
    pub unknown_attributes: Policy,
    pub unknown_elements: Policy,
    pub unknown_xml_attributes: Policy,
    /// Whether a float that is too large for its type is infinite.
    pub rounds_overflow: bool,
}

impl FieldOptions {
    pub const DEFAULT: Self = Self {
        trim: false,
        empty_is_none: false,
        invalid_is_absent: false,
        is_secret: false,
        is_key: false,
        is_positional: false,
        is_first: false,
        cdata: false,
        inner_text: false,
        is_serde: false,
        reads_name: false,
        unknown_attributes: Policy::Error,
        unknown_elements: Policy::Error,
        unknown_xml_attributes: Policy::Skip,
        rounds_overflow: false,
    };

    /// The options of a variant in a choice by `xsi:nil`, whose parameter has the `outer` ones. A
    /// `Nillable` is declared in the library, where no user can set these.
    #[inline]
    #[must_use]
    pub const fn within_nillable(mut self, outer: Self) -> Self {
        self.trim |= outer.trim;
        self.is_secret |= outer.is_secret;
        self.cdata |= outer.cdata;
        self.inner_text |= outer.inner_text;
        self.rounds_overflow |= outer.rounds_overflow;
        if matches!(self.unknown_attributes, Policy::Error) {
            self.unknown_attributes = outer.unknown_attributes;
        }
        if matches!(self.unknown_elements, Policy::Error) {
            self.unknown_elements = outer.unknown_elements;
        }
        if matches!(self.unknown_xml_attributes, Policy::Skip) {
            self.unknown_xml_attributes = outer.unknown_xml_attributes;
        }
        self
    }

    /// With `invalid = warn`, which holds only for a parameter that may be absent.
    #[must_use]
    pub const fn warning_of_invalid(self, presence: Presence) -> Self {
        Self { invalid_is_absent: !matches!(presence, Presence::Required), ..self }
    }

    /// The text that a type is given, which `keeps_space` unless the parameter trims it.
    #[inline(always)]
    pub(crate) fn trimmed(self, text: &str, keeps_space: bool) -> &str {
        if keeps_space && !self.trim { text } else { chars::trim(text) }
    }

    #[inline]
    pub(crate) fn is_empty(self, text: &str, keeps_space: bool) -> bool {
        self.trimmed(text, keeps_space).is_empty()
    }
}

/// What a parameter is when the document lacks it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    /// An error; for a list, empty.
    Required,
    Optional,
    Defaulted,
}

impl Presence {
    #[must_use]
    pub const fn of(is_option: bool, has_default: bool) -> Self {
        match (is_option, has_default) {
            (_, true) => Self::Defaulted,
            (true, false) => Self::Optional,
            (false, false) => Self::Required,
        }
    }
}

/// The options of a declaration.
#[derive(Debug, Clone, Copy)]
pub struct ContainerOptions {
    pub any_order: bool,
    /// Whether it has `#[xml(serde)]`.
    pub is_serde: bool,
    pub unknown_elements: Policy,
    pub unknown_attributes: Policy,
    pub unknown_text: Policy,
    pub unknown_xml_attributes: Policy,
    /// Whether it has a `text` parameter.
    pub has_text: bool,
    /// Whether it has an `attributes` parameter.
    pub has_rest: bool,
    /// Whether those parameters are marked `secret`.
    pub has_secret_text: bool,
    pub has_secret_rest: bool,
    /// Whether its children are the variants of a choice, so that just one of them comes.
    pub is_choice: bool,
    /// Whether one of its parameters is marked `key`, and whether its `name` parameter is.
    pub has_keys: bool,
    pub has_key_name: bool,
    /// Whether its `name` parameter is the first of two.
    pub has_name_first: bool,
    /// Whether a function of the user's makes the value, and so may reorder or change its parts.
    pub has_constructor: bool,
    /// That of a record or group in Rust. It is empty for anything else.
    pub type_name: &'static str,
}

impl ContainerOptions {
    pub const DEFAULT: Self = Self {
        any_order: false,
        is_serde: false,
        unknown_elements: Policy::Error,
        unknown_attributes: Policy::Error,
        unknown_text: Policy::Error,
        unknown_xml_attributes: Policy::Skip,
        has_text: false,
        has_rest: false,
        has_secret_text: false,
        has_secret_rest: false,
        is_choice: false,
        has_keys: false,
        has_key_name: false,
        has_name_first: false,
        has_constructor: false,
        type_name: "",
    };

    #[must_use]
    pub const fn of_record(self, type_name: &'static str, has_constructor: bool) -> Self {
        Self { type_name, has_constructor, ..self }
    }
}

/// Whether the element of a type is a value by its presence, and so is never absent for being empty.
#[derive(Debug, Clone, Copy)]
pub enum Marker {
    No,
    Yes,
    /// It is none, and it reads a nil element itself.
    Nillable,
    /// For a choice by name: the answer for each variant.
    Variants(&'static [Marker]),
}

impl Marker {
    #[must_use]
    pub const fn only_nillable(self) -> Self {
        if matches!(self, Self::Nillable) { self } else { Self::No }
    }
}

/// What the element of a type is expected to hold.
#[derive(Debug, Clone, Copy)]
pub struct Hint {
    pub(crate) attributes: &'static [ExpectedAttribute],
    /// For a choice by name: the hint of each variant.
    pub(crate) variants: &'static [Hint],
    /// Whether it is a value, whose element holds text alone.
    pub(crate) is_value: bool,
}

impl Hint {
    pub const NONE: Self = Self { attributes: &[], variants: &[], is_value: false };
    pub(crate) const VALUE: Self = Self { is_value: true, ..Self::NONE };

    #[must_use]
    pub const fn of(attributes: &'static [ExpectedAttribute]) -> Self {
        let mut rest = attributes;
        while let [first, more @ ..] = rest
            && first.is_usable()
        {
            rest = more;
        }
        if rest.is_empty() && attributes.len() <= ExpectedAttribute::MOST {
            Self { attributes, ..Self::NONE }
        } else {
            Self::NONE
        }
    }

    /// This hint, but no element is taken whole.
    pub(super) const fn without_values(self) -> Self {
        Self { attributes: self.attributes, ..Self::NONE }
    }

    #[must_use]
    pub const fn of_variants(variants: &'static [Self]) -> Self {
        Self { variants, ..Self::NONE }
    }
}
