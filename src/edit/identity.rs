//! What makes an item of a list the same item before and after an update.

use std::hash::{Hash, Hasher};

use super::written::Traced;
use crate::model::{Child, Name, Shape, Term};
use crate::write::{Form, Marks, Role};

/// A key is looked for so many single children down, which keeps deep documents linear.
const MOST_DEPTH: usize = 3;

/// Equal for the same item.
#[derive(Clone, Copy)]
pub(super) struct Identity {
    pub(super) whole: u64,
    /// For an item that is known by all its values: that of those which are in no list, if it has any.
    pub(super) without_lists: Option<u64>,
    pub(super) basis: Basis,
}

/// What an identity rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Basis {
    /// A key or an id.
    Declared,
    Values,
    /// It has no values of its own, so it equals that of every other such item.
    Nothing,
}

/// Sums of the fingerprints of an item's own parts, for each way to identify it.
#[derive(Default)]
struct Parts {
    /// The type of the item, if it is the entry of a map.
    entry: Option<&'static Shape>,
    first: u64,
    keys: Option<u64>,
    ids: Option<u64>,
    single_values: Option<u64>,
    lists: u64,
    /// The declared identities of its single children.
    nested: Option<u64>,
}

fn add(sum: &mut Option<u64>, fingerprint: u64) {
    *sum = Some(sum.unwrap_or(0).wrapping_add(fingerprint));
}

impl Parts {
    /// Adds an attribute, the text or a child of the item. All parts of a group count as items of its list.
    fn add(&mut self, traced: &Traced<'_>, part: usize, is_in_group: bool, depth: usize) {
        let trace = traced.trace;
        let form @ Form { role, marks, .. } = trace.form(part);
        match role {
            Role::Wrapper => {
                return trace.parts(part).for_each(|part| self.add(traced, part, false, depth));
            }
            Role::Declaration | Role::Obsolete | Role::NoWrapper => return,
            _ => {}
        }
        let is_plain = !role.is_element() || is_plain_value(form);
        let is_single = is_in_group || !marks.has(Marks::ITEM);
        if !is_plain
            && is_single
            && *role == Role::Element
            && self.single_values.is_none()
            && depth < MOST_DEPTH
        {
            let inner = at_depth(traced, None, &[part], depth + 1);
            if inner.basis == Basis::Declared {
                add(&mut self.nested, inner.whole);
            }
        }
        if !(is_plain || marks.has(Marks::FIRST) || marks.has(Marks::KEY)) {
            return;
        }
        let fingerprint = traced.fingerprint(part);
        if marks.has(Marks::FIRST) && self.entry.is_some_and(|entry| may_be_key(entry, form)) {
            self.first = self.first.wrapping_add(fingerprint);
        }
        if marks.has(Marks::KEY) {
            add(&mut self.keys, fingerprint);
        }
        if is_plain && !is_single {
            self.lists = self.lists.wrapping_add(fingerprint);
        } else if is_plain {
            add(&mut self.single_values, fingerprint);
            if trace.extent(part).any(|item| trace.form(item).marks.has(Marks::ID)) {
                add(&mut self.ids, fingerprint);
            }
        }
    }
}

/// Whether `form` can be the key of `entry`. The first parameter of a group in its value is marked alike.
fn may_be_key(entry: &Shape, form: &Form) -> bool {
    let is_named = |names: &[Name]| names.iter().any(|name| *name.local == *form.local);
    if let Some(key) = entry.attributes.iter().find(|it| it.options.is_first) {
        return form.role == Role::Attribute && is_named(key.names);
    }
    match entry.children.iter().find(|it| it.options.is_first).map(|key| key.term) {
        Some(Term::Named(names)) => form.role.is_element() && is_named(names),
        Some(Term::Group(_)) => true,
        _ => form.role != Role::Attribute,
    }
}

fn is_plain_value(form: &Form) -> bool {
    form.role == Role::Element
        && form.shape.options.type_name.is_empty()
        && form.shape.children.is_empty()
}

/// Whether `shape`, or a group that is always part of it, has a `key` parameter.
fn has_keys(shape: &Shape) -> bool {
    let in_group = |child: &Child| matches!(child.term, Term::Group(group) if child.max == 1 && has_keys(group));
    shape.options.has_keys || (shape.has_groups && shape.children.iter().any(in_group))
}

/// The identity of the item of `list` that consists of `elements`. Mixed content and trees have no `list`.
pub(super) fn of(traced: &Traced<'_>, list: Option<&Child>, elements: &[usize]) -> Identity {
    at_depth(traced, list, elements, 0)
}

fn at_depth(
    traced: &Traced<'_>,
    list: Option<&Child>,
    elements: &[usize],
    depth: usize,
) -> Identity {
    let trace = traced.trace;
    let mut parts = Parts::default();
    let mut hasher = traced.hasher();
    let group = list.and_then(super::field_children::group_of);
    let form = trace.form(elements[0]);
    if group.is_none() && form.role == Role::Tree {
        return Identity {
            whole: traced.fingerprint(elements[0]),
            without_lists: None,
            basis: Basis::Values,
        };
    }
    let shape = group.unwrap_or(form.shape);
    parts.entry = list.filter(|list| list.has_entries).map(|_| shape);
    match group {
        Some(_) => elements.iter().for_each(|&element| parts.add(traced, element, true, depth)),
        None => trace.parts(elements[0]).for_each(|part| parts.add(traced, part, false, depth)),
    }
    let name = group.is_none().then_some(form.name_hash);
    let mut without_lists = None;
    let mut basis = Basis::Declared;
    if parts.entry.is_some() {
        (parts.first, name.filter(|_| shape.options.has_name_first)).hash(&mut hasher);
    } else if has_keys(shape) {
        let name = name.filter(|_| shape.options.has_key_name || !is_wildcard(list));
        let variant = group.is_none().then(|| form.marks.variant());
        (parts.keys, name, variant).hash(&mut hasher);
    } else if parts.ids.is_some() {
        (parts.ids, name).hash(&mut hasher);
    } else if parts.single_values.is_none() && parts.nested.is_some() {
        (parts.nested, name).hash(&mut hasher);
    } else {
        basis = if parts.single_values.is_none() && parts.lists == 0 {
            Basis::Nothing
        } else {
            Basis::Values
        };
        (parts.single_values, name).hash(&mut hasher);
        without_lists = parts.single_values.map(|_| hasher.finish());
        parts.lists.hash(&mut hasher);
    }
    Identity { whole: hasher.finish(), without_lists, basis }
}

/// Whether the name of an item is a value of its own, and does not tell its type.
fn is_wildcard(list: Option<&Child>) -> bool {
    list.is_some_and(|list| matches!(list.term, Term::Wildcard | Term::Within(_)))
}

/// What an item is known by as being of one type with others, in any list.
pub(super) fn type_name(form: &Form) -> &str {
    Some(form.shape.options.type_name).filter(|name| !name.is_empty()).unwrap_or(&form.local)
}
