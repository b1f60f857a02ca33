//! A value as the writer sees it: the elements that it writes, each with its declaration.

use std::borrow::Cow;
use std::cell::RefCell;
use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};

use super::field_children::{self, FieldChildren};
use crate::chars;
use crate::model::Shape;
use crate::name::ResolvedName;
use crate::scope::{Declaration, Scope};
use crate::write::{Form, Marks, Role, Trace};

/// The fingerprint of an element with more items than this is kept, so that depth costs nothing.
const FEW_ITEMS: usize = 32;

pub(super) fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// Stands for one value under its name, in any of its usual spellings.
pub(super) fn feature(name: &str, value: &str) -> u64 {
    match chars::trim(value) {
        "true" => feature(name, "1"),
        "false" => feature(name, "0"),
        // Longer numbers may differ in digits that a float lacks.
        value => match value.parse::<f64>().ok().filter(|_| value.len() < 16) {
            Some(number) => hash((name, number.to_bits())),
            None => hash((name, value)),
        },
    }
}

/// The sites of the values that are spelt in another way each time, as a salted secret is.
#[derive(Default)]
pub(super) struct Unstable(HashSet<[u32; 2]>);

/// The form of a value, after that of the element that has begun last. A text has no name to go by.
fn site_of(trace: &Trace, value: usize) -> [u32; 2] {
    let element = (0..value).rfind(|&item| trace.form(item).role.is_element()).unwrap_or(0);
    [element, value].map(|item| trace.form_number(item))
}

impl Unstable {
    /// `one` and `other` are traces of the same value.
    pub(super) fn between(one: &Trace, other: &Trace) -> Self {
        let is_comparable =
            |&it: &usize| one.form(it).may_vary() && one.form_number(it) == other.form_number(it);
        let values = (0..one.len().min(other.len())).filter(is_comparable);
        Self(
            values
                .filter(|&it| one.text(it) != other.text(it))
                .map(|it| site_of(one, it))
                .collect(),
        )
    }
}

/// A whole value.
pub(super) struct Traced<'a> {
    pub(super) trace: &'a Trace,
    unstable: &'a Unstable,
    fingerprints: RefCell<HashMap<usize, u64>>,
}

impl<'a> Traced<'a> {
    pub(super) fn new(trace: &'a Trace, unstable: &'a Unstable) -> Self {
        Self { trace, unstable, fingerprints: RefCell::default() }
    }

    pub(super) fn root(&'a self) -> Written<'a> {
        Written::new(self, 0, self.trace.shared_scope(), false)
    }

    pub(super) fn hasher(&self) -> impl Hasher + use<> {
        self.trace.forms.hasher.build_hasher()
    }

    fn is_unstable(&self, item: usize) -> bool {
        !self.unstable.0.is_empty() && self.unstable.0.contains(&site_of(self.trace, item))
    }

    /// Equal for equal items: prefixes do not count, nor the order of attributes, sets and maps, nor
    /// a text that is never spelt alike.
    pub(super) fn fingerprint(&self, item: usize) -> u64 {
        let form = self.trace.form(item);
        if !form.role.is_element() {
            return self.fingerprint_of_value(item, form.name_hash);
        } else if self.trace.extent(item).len() <= FEW_ITEMS {
            return self.fingerprint_of_element(item);
        }
        let known = self.fingerprints.borrow().get(&item).copied();
        known.unwrap_or_else(|| {
            let fingerprint = self.fingerprint_of_element(item);
            self.fingerprints.borrow_mut().insert(item, fingerprint);
            fingerprint
        })
    }

    #[inline]
    fn fingerprint_of_value(&self, item: usize, name_hash: u64) -> u64 {
        let Form { role, marks, .. } = *self.trace.form(item);
        let mut hasher = self.hasher();
        hasher.write_u64(name_hash);
        hasher.write_u8(u8::from(role.is_text()) << 1 | u8::from(marks.has(Marks::REFUSED)));
        if !self.is_unstable(item) {
            hasher.write(self.trace.text(item).as_bytes());
        }
        hasher.finish()
    }

    fn fingerprint_of_element(&self, element: usize) -> u64 {
        let Form { shape, name_hash, .. } = *self.trace.form(element);
        // Most are plain values.
        let mut parts = self
            .trace
            .parts(element)
            .filter(|&part| self.trace.form(part).role != Role::Declaration);
        if let (Some(only), None) = (parts.next(), parts.next())
            && self.trace.form(only).role.is_text()
        {
            return self.fingerprint_of_value(only, name_hash);
        }
        let mut hasher = self.hasher();
        let mut attributes = 0_u64;
        let mut children = Vec::new();
        let is_in_order = is_in_order(shape);
        for part in self.trace.parts(element) {
            match self.trace.form(part).role {
                Role::Attribute | Role::Obsolete => {
                    attributes = attributes.wrapping_add(self.fingerprint(part))
                }
                Role::Declaration => {}
                role if role.is_element() && !is_in_order => children.push(part),
                _ => self.fingerprint(part).hash(&mut hasher),
            }
        }
        if !is_in_order {
            self.fingerprint_within(element, shape, &children).hash(&mut hasher);
        }
        (name_hash, attributes).hash(&mut hasher);
        hasher.finish()
    }

    /// The fingerprint of some `children` of `parent`, which `shape` declares.
    fn fingerprint_within(&self, parent: usize, shape: &'static Shape, children: &[usize]) -> u64 {
        let mut hasher = self.hasher();
        if is_in_order(shape) {
            children.iter().for_each(|&child| self.fingerprint(child).hash(&mut hasher));
            return hasher.finish();
        }
        let fields = self.children_by_field(parent, shape, children.iter().copied());
        for (field, child) in fields.iter().zip(shape.children) {
            let inner = field_children::group_of(child).unwrap_or(&Shape::EMPTY);
            let items = (0..field.len())
                .map(|item| self.fingerprint_within(parent, inner, field.item(item)));
            if child.is_ordered {
                items.for_each(|item| item.hash(&mut hasher));
            } else {
                items.fold(0, u64::wrapping_add).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    fn children_by_field(
        &self,
        parent: usize,
        shape: &'static Shape,
        children: impl Iterator<Item = usize>,
    ) -> Vec<FieldChildren> {
        let own = &self.trace.form(parent).uri;
        let number = |child| self.trace.form_number(child) as usize;
        field_children::sort(shape, children, number, |child| {
            let Form { uri, local, .. } = self.trace.form(child);
            ResolvedName { is_like_parent: uri == own, ..ResolvedName::new(uri, local) }
        })
    }
}

/// Whether the order of all that an element of `shape` holds is part of its value.
fn is_in_order(shape: &Shape) -> bool {
    shape.is_mixed || shape.children.iter().all(|it| it.is_ordered && !it.is_group())
}

/// The text of an attribute, or that between two children.
#[derive(Clone, Default)]
pub(super) struct Value<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) marks: Marks,
    pub(super) is_cdata: bool,
    pub(super) is_unstable: bool,
    /// The default namespace, if a name in it relies on that.
    pub(super) default: Option<String>,
}

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
            && self.marks.has(Marks::REFUSED) == other.marks.has(Marks::REFUSED)
            && self.default == other.default
    }
}

pub(super) struct WrittenAttribute<'a> {
    /// Its namespace and local name.
    pub(super) name: (&'a str, &'a str),
    pub(super) prefix: &'a str,
    pub(super) value: Value<'a>,
    pub(super) is_default: bool,
}

/// One element.
pub(super) struct Written<'a> {
    pub(super) traced: &'a Traced<'a>,
    pub(super) index: usize,
    pub(super) form: &'a Form,
    pub(super) scope: Scope,
    /// Whether code of the user's has made it or a value around it, and so may have reordered its lists.
    pub(super) is_rebuilt: bool,
}

impl<'a> Written<'a> {
    fn new(traced: &'a Traced<'a>, index: usize, mut scope: Scope, is_in_rebuilt: bool) -> Self {
        let trace = traced.trace;
        let form = traced.trace.form(index);
        let in_tag = trace.parts(index).take_while(|&part| !trace.form(part).role.is_element());
        for part in in_tag.filter(|&part| trace.form(part).role == Role::Declaration) {
            scope = scope.with(Declaration::new(&trace.form(part).local, trace.text(part)));
        }
        let is_in_doubt =
            trace.has_constructor && (form.shape.has_groups || form.role == Role::Tree);
        let is_rebuilt = is_in_rebuilt || is_in_doubt || form.shape.options.has_constructor;
        Self { traced, index, form, scope, is_rebuilt }
    }

    pub(super) fn child(&self, index: usize) -> Self {
        Self::new(self.traced, index, self.scope.clone(), self.is_rebuilt)
    }

    pub(super) fn trace(&self) -> &'a Trace {
        self.traced.trace
    }

    pub(super) fn shape(&self) -> &'static Shape {
        self.form.shape
    }

    pub(super) fn is_tree(&self) -> bool {
        self.form.role == Role::Tree
    }

    /// Its namespace and local name.
    pub(super) fn name(&self) -> (&'a str, &'a str) {
        (&self.form.uri, &self.form.local)
    }

    fn parts(&self, test: impl Fn(Role) -> bool) -> impl Iterator<Item = usize> {
        let trace = self.trace();
        trace.parts(self.index).filter(move |&part| test(trace.form(part).role))
    }

    pub(super) fn children(&self) -> impl Iterator<Item = usize> + use<'a> {
        let trace = self.trace();
        trace.parts(self.index).filter(move |&part| trace.form(part).role.is_element())
    }

    /// Whether it has a note of this `role` on `name`.
    pub(super) fn has_note(&self, role: Role, name: &str) -> bool {
        self.parts(|it| it == role).any(|part| *self.trace().form(part).local == *name)
    }

    fn value(&self, item: usize) -> Value<'a> {
        let Form { role, marks, .. } = *self.trace().form(item);
        Value {
            text: Cow::Borrowed(self.trace().text(item)),
            marks,
            is_cdata: role == Role::Cdata,
            is_unstable: self.traced.is_unstable(item),
            default: marks
                .has(Marks::USES_DEFAULT)
                .then(|| self.scope.get("").unwrap_or_default().to_owned()),
        }
    }

    fn attribute_items(&self) -> impl Iterator<Item = usize> + use<'a> {
        let trace = self.trace();
        let in_tag =
            trace.parts(self.index).take_while(|&part| !trace.form(part).role.is_element());
        in_tag.filter(|&part| trace.form(part).role == Role::Attribute)
    }

    pub(super) fn attributes(&self) -> impl Iterator<Item = WrittenAttribute<'a>> {
        let trace = self.trace();
        self.attribute_items().map(|part| {
            let Form { uri, prefix, local, .. } = trace.form(part);
            WrittenAttribute {
                name: (uri, local),
                prefix,
                value: self.value(part),
                is_default: trace.is_default(part),
            }
        })
    }

    /// The text before, between and after its children.
    pub(super) fn texts(&self) -> Vec<Value<'a>> {
        let mut texts = Vec::new();
        let mut latest = None::<Value<'a>>;
        for part in self.parts(|role| role.is_element() || role.is_text()) {
            match &mut latest {
                _ if self.trace().form(part).role.is_element() => {
                    texts.push(latest.take().unwrap_or_default())
                }
                Some(value) => value.text.to_mut().push_str(self.trace().text(part)),
                None => latest = Some(self.value(part)),
            }
        }
        texts.push(latest.unwrap_or_default());
        texts
    }

    pub(super) fn has_text(&self) -> bool {
        self.parts(Role::is_text).any(|part| !self.trace().text(part).is_empty())
    }

    /// Sorts some of its `children` by the parameters of `shape`, its own or a group's.
    pub(super) fn children_by_field(
        &self,
        shape: &'static Shape,
        children: impl Iterator<Item = usize>,
    ) -> Vec<FieldChildren> {
        self.traced.children_by_field(self.index, shape, children)
    }

    /// Whether its children `own` are written just like the children `others` of `other`.
    pub(super) fn spells_alike(&self, own: &[usize], other: &Self, others: &[usize]) -> bool {
        own.len() == others.len()
            && self.scope.get("") == other.scope.get("")
            && own.iter().zip(others).all(|(&a, &b)| self.trace().is_same(a, other.trace(), b))
    }

    /// Whether its attributes are written just like those of `other`, and so need no comparison.
    pub(super) fn has_same_attributes(&self, other: &Self) -> bool {
        self.has_same_parts(other, self.attribute_items(), other.attribute_items())
    }

    /// Like `has_same_attributes`, for all its other parts.
    pub(super) fn has_same_content(&self, other: &Self) -> bool {
        let is_content = |role| role != Role::Attribute;
        self.has_same_parts(other, self.parts(is_content), other.parts(is_content))
    }

    fn has_same_parts(
        &self,
        other: &Self,
        mut own: impl Iterator<Item = usize>,
        mut others: impl Iterator<Item = usize>,
    ) -> bool {
        let trace = self.trace();
        // An obsolete parameter that is cleared shows only in its note, which has a deferred error.
        trace.deferred_errors.is_empty()
            && std::ptr::eq(self.form, other.form)
            && self.scope.get("") == other.scope.get("")
            && own.all(|own| others.next().is_some_and(|it| trace.is_same(own, other.trace(), it)))
            && others.next().is_none()
    }

    /// The fingerprint of some of its `children`, which `shape` declares.
    pub(super) fn fingerprint_within(&self, shape: &'static Shape, children: &[usize]) -> u64 {
        self.traced.fingerprint_within(self.index, shape, children)
    }

    /// Whether equal fingerprints mean that nothing has changed.
    pub(super) fn is_stable(&self) -> bool {
        self.traced.unstable.0.is_empty()
    }

    /// The values in some of its `children`.
    pub(super) fn features(&self, children: &[usize]) -> Vec<u64> {
        let trace = self.trace();
        let mut features = Vec::new();
        let items = children.iter().flat_map(|&child| trace.extent(child));
        for element in items.filter(|&item| trace.form(item).role.is_element()) {
            let mut text = String::new();
            for part in trace.parts(element) {
                match trace.form(part) {
                    Form { role: Role::Attribute, local, .. } => {
                        features.push(feature(local, trace.text(part)))
                    }
                    form if form.role.is_text() => text.push_str(trace.text(part)),
                    _ => {}
                }
            }
            let name = &*trace.form(element).local;
            features.extend([hash(name), feature(name, &text)]);
        }
        features
    }
}
