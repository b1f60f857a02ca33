//! Simple types: the types of attributes and of text.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::builtin::{Builtin, Category};
use super::facets::{Facets, Literal, PatternFacet, WhiteSpace};
use super::lexical::{Checker, Prepared};

/// The texts that a value may have, in the terms of XML Schema.
///
/// A [`Value`](crate::Value) or a [converter](crate::convert::Converter) states one in `schema_type`.
/// It must allow every text that the value reads.
///
/// ```
/// use xmlbind::description::{Builtin, SimpleType};
/// use xmlbind::{Invalid, Value};
///
/// struct Percent(u8);
///
/// impl Value for Percent {
///     fn parse(text: &str) -> Result<Self, Invalid> {
///         let number = text.strip_suffix('%').ok_or_else(|| Invalid::new("expected `%`"))?;
///         u8::parse(number).map(Self)
///     }
///
///     fn schema_type() -> SimpleType {
///         SimpleType::new(Builtin::Token).named("percentage").with_pattern(r"[+\-]?[0-9]+%")
///     }
/// }
/// ```
#[derive(Debug, Clone)]
pub struct SimpleType {
    /// Its own name, or else that of what it belongs to.
    pub name: String,
    /// For a type without a name of its own: the name of what declares it.
    pub context: String,
    /// The target namespace of its schema.
    pub namespace: String,
    /// Its documentation, as plain text.
    pub doc: String,
    /// What its values are made of.
    pub variety: Variety,
    /// Its own facets, and those that it inherits.
    pub facets: Facets,
    /// What it identifies, if it is an [`Id`](crate::Id) or a [`Ref`](crate::Ref).
    pub identity: Option<Identity>,
}

/// The role of an id, or of a reference to one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Identity {
    /// The name in Rust of the type that has the id.
    pub target: &'static str,
    /// Whether it refers to an id. If not, it is one.
    pub is_reference: bool,
}

/// A shared [`SimpleType`], which is equal only to itself.
#[derive(Clone)]
pub struct SimpleRef {
    shared: Arc<Shared>,
    /// Tells a type of a schema from its base, with which it shares all else if it adds no facet.
    #[cfg(feature = "schema")]
    lineage: Option<Arc<Lineage>>,
}

struct Shared {
    ty: SimpleType,
    prepared: OnceLock<Prepared>,
}

#[cfg(feature = "schema")]
struct Lineage {
    base: Option<SimpleRef>,
    /// Whether it is, or restricts, a built-in list. Those may not be empty.
    needs_items: bool,
}

/// What the values of a [`SimpleType`] are made of.
#[derive(Debug, Clone)]
pub enum Variety {
    /// One value of a built-in type.
    Atomic(Builtin),
    /// Values of this type, separated by white space.
    List(SimpleRef),
    /// A value of the first of these types that accepts the text.
    Union(Vec<SimpleRef>),
}

impl SimpleType {
    /// A built-in type with no facets.
    #[must_use]
    pub fn new(builtin: Builtin) -> Self {
        Self::of(builtin.name(), Variety::Atomic(builtin))
    }

    /// A list of values that are separated by white space.
    #[must_use]
    pub fn list(item: Self) -> Self {
        let name = format!("list of {}", item.name);
        Self::of(&name, Variety::List(item.into()))
    }

    /// A type that takes what any of `members` takes.
    #[must_use]
    pub fn union(members: impl IntoIterator<Item = Self>) -> Self {
        let members: Vec<SimpleRef> = members.into_iter().map(SimpleRef::from).collect();
        let names: Vec<&str> = members.iter().map(|member| member.name.as_str()).collect();
        Self::of(&names.join(" or "), Variety::Union(members))
    }

    pub(crate) fn of(name: &str, variety: Variety) -> Self {
        Self {
            name: name.to_owned(),
            context: String::new(),
            namespace: String::new(),
            doc: String::new(),
            variety,
            facets: Facets::default(),
            identity: None,
        }
    }

    /// The type of a value that states none: any string.
    pub(crate) fn text() -> Self {
        Self::new(Builtin::Str).named("text")
    }

    /// This type for a value that is given its text trimmed, unless it `keeps_space`.
    pub(crate) fn trimmed_unless(mut self, keeps_space: bool) -> Self {
        if !keeps_space && self.white_space() == WhiteSpace::Preserve {
            self.facets.white_space = Some(WhiteSpace::Trim);
        }
        self
    }

    /// The type that takes only an empty text, or white space.
    pub(crate) fn empty() -> Self {
        let facets = Facets { max_length: Some(0), ..Facets::default() };
        Self::new(Builtin::Token).named("empty").with_facets(facets)
    }

    /// This type under a name for people to read.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    /// This type, narrowed by `facets`.
    #[must_use]
    pub fn with_facets(self, facets: Facets) -> Self {
        Self { facets: facets.over(self.facets), ..self }
    }

    /// This type, narrowed to the texts that match `pattern` in the dialect of XML Schema.
    #[must_use]
    pub fn with_pattern(mut self, pattern: &str) -> Self {
        self.facets.patterns.push(PatternFacet::new(pattern));
        self
    }

    /// This type, narrowed to `values`.
    #[must_use]
    pub fn with_values(mut self, values: impl IntoIterator<Item: Into<String>>) -> Self {
        self.facets.values = values.into_iter().map(Literal::new).collect();
        self
    }

    /// The built-in type that it restricts, unless it is a list or a union.
    #[must_use]
    pub fn builtin(&self) -> Option<Builtin> {
        if let Variety::Atomic(builtin) = self.variety { Some(builtin) } else { None }
    }

    /// The category of its [`builtin`](Self::builtin) type.
    #[must_use]
    pub fn category(&self) -> Option<Category> {
        self.builtin().map(Builtin::category)
    }

    /// What is done to the white space in its values.
    #[must_use]
    pub fn white_space(&self) -> WhiteSpace {
        match self.variety {
            Variety::Atomic(builtin) => self.facets.white_space.unwrap_or(builtin.white_space()),
            Variety::List(_) | Variety::Union(_) => WhiteSpace::Collapse,
        }
    }

    /// Whether a value may be or hold an id.
    pub(super) fn has_ids(&self) -> bool {
        match &self.variety {
            Variety::Atomic(_) => self.identity.is_some_and(|identity| !identity.is_reference),
            Variety::List(item) => item.has_ids(),
            Variety::Union(members) => members.iter().any(|member| member.has_ids()),
        }
    }

    /// Whether a value may depend on the prefixes in scope.
    #[must_use]
    pub fn has_names(&self) -> bool {
        match &self.variety {
            Variety::Atomic(builtin) => builtin.category() == Category::QName,
            Variety::List(item) => item.has_names(),
            Variety::Union(members) => members.iter().any(|member| member.has_names()),
        }
    }
}

impl SimpleRef {
    #[inline]
    pub(crate) fn checker(&self) -> Checker<'_> {
        let Shared { ty, prepared } = &*self.shared;
        Checker { ty, prepared: prepared.get_or_init(|| Prepared::new(ty, self.needs_items())) }
    }

    fn needs_items(&self) -> bool {
        #[cfg(feature = "schema")]
        if let Some(lineage) = &self.lineage {
            return lineage.needs_items;
        }
        false
    }
}

#[cfg(feature = "schema")]
impl SimpleRef {
    /// This type as a definition of its own, which restricts `base`.
    pub(crate) fn restricting(self, base: &Self) -> Self {
        let lineage = Lineage { base: Some(base.clone()), needs_items: base.needs_items() };
        Self { lineage: Some(Arc::new(lineage)), ..self }
    }

    /// This list as a built-in one.
    pub(crate) fn needing_items(self) -> Self {
        Self { lineage: Some(Arc::new(Lineage { base: None, needs_items: true })), ..self }
    }

    /// Whether the two are the same definition of a schema, and not only have the same values.
    pub(crate) fn is_same_definition(&self, other: &Self) -> bool {
        let address = |it: &Self| it.lineage.as_ref().map(Arc::as_ptr);
        self == other && address(self) == address(other)
    }

    /// Whether it is `base`, restricts that in any number of steps, or is such a member of that union.
    pub(crate) fn derives_from(&self, base: &Self) -> bool {
        let mut lineage =
            std::iter::successors(Some(self), |it| it.lineage.as_ref()?.base.as_ref());
        let members = if let Variety::Union(members) = &base.variety { &members[..] } else { &[] };
        lineage.any(|it| it.is_same_definition(base))
            || (base.builtin() == Some(Builtin::AnySimpleType) && base.lineage.is_none())
            || members.iter().any(|member| self.derives_from(member))
    }
}

impl From<SimpleType> for SimpleRef {
    fn from(ty: SimpleType) -> Self {
        Self {
            shared: Arc::new(Shared { ty, prepared: OnceLock::new() }),
            #[cfg(feature = "schema")]
            lineage: None,
        }
    }
}

impl fmt::Debug for SimpleRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shared.ty.fmt(f)
    }
}

impl Deref for SimpleRef {
    type Target = SimpleType;

    fn deref(&self) -> &SimpleType {
        &self.shared.ty
    }
}

impl PartialEq for SimpleRef {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
    }
}

impl Eq for SimpleRef {}

impl Hash for SimpleRef {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.shared).hash(state);
    }
}
