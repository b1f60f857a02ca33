//! One value that is given by its path, as on a command line.

mod names;
mod predicates;

use self::names::{PathName, Record};
use super::content::{self, Model, alternative, complex, find_attribute, is_list, is_nil};
use super::key::{KeyKind, KeyReader};
use super::provenance::Provenance;
use crate::binder::Binder;
use crate::chars::{self, XSI};
use crate::description::{Compositor, Content, Description, Particle, Selector, Term, TypeRef};
use crate::diagnostic::wording::{counted, listed, quoted, tag};
use crate::diagnostic::{DocumentId, Draft, Kind, Position, Span, suggest};
use crate::tree::{Element, LocationStep, Node, Path};

/// How many names the help for an unknown one lists.
const MOST_LISTED: usize = 20;

#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub(crate) description: &'a Description,
    pub(super) keys: KeyReader<'a>,
    pub(crate) path: &'a str,
    pub(crate) value: &'a str,
    /// The place that the new parts get. It is none for an edit, which pairs elements by their places.
    pub(crate) span: Span,
    /// Whether it changes a file, and so must remove nothing. If not, it is a layer.
    pub(crate) is_edit: bool,
    /// How many of the undeclared children at its place, such as includes, come before a new child.
    /// Without it, the child goes next to the declared ones.
    pub(crate) undeclared_before: Option<usize>,
}

/// An element on the path.
struct Child<'a> {
    /// Its index among the children of its parent.
    index: usize,
    ty: &'a TypeRef,
    is_new: bool,
}

type Outcome<T> = Result<T, Box<Draft>>;

impl<'a> Setting<'a> {
    /// A setting that is a document of its own, and is named by its path.
    pub(crate) fn new(
        description: &'a Description,
        binder: &'a Binder,
        path: &'a str,
        value: &'a str,
    ) -> Self {
        let start = Span::without_bytes(Position { line: 1, column: 1 });
        let span = Span { document: DocumentId::new(Some(path)), ..start };
        let keys = KeyReader { description, context: &binder.context };
        Self { description, keys, path, value, span, is_edit: false, undeclared_before: None }
    }

    /// Sets the value in `root`, and adds the elements that are missing on the way to it. Returns the
    /// number of those. `provenance` learns what is replaced.
    pub(crate) fn apply(&self, root: &mut Element, provenance: &mut Provenance) -> Outcome<usize> {
        let (elements, attribute) = split_attribute(self.path);
        let steps = match elements {
            "" | "." => Vec::new(),
            _ => Path::parse(elements).map_err(|reason| self.malformed(reason))?.0,
        };
        let mut ty = match content::root_type(self.description, root) {
            Some(ty) => ty,
            // The check of its layer has reported the wrong root.
            None if !self.is_edit => &TypeRef::Any,
            None => {
                let message =
                    format!("the root element of the document is an unexpected {}", name_of(root));
                return Err(self.error(Kind::UnexpectedElement, message));
            }
        };
        let mut element = root;
        let mut added = 0;
        for step in &steps {
            let record = self.prepare(ty, element, None)?;
            let child = self.child(record, element, step, provenance)?;
            let Some(found) = element.children_mut().nth(child.index) else { return Ok(added) };
            element = found;
            ty = child.ty;
            added += usize::from(child.is_new);
        }
        let record = self.prepare(ty, element, attribute)?;
        match (attribute, record) {
            (Some(name), Record::Choice(selector)) if !self.is_edit => {
                self.set_variant(selector, element, name, provenance)?;
            }
            (Some(name), _) => self.set_attribute(record, element, name, self.value, provenance)?,
            (None, _) => self.set_text(record, element, provenance)?,
        }
        Ok(added)
    }

    /// Brings `element` to its current version, makes it other than nil, and finds its variant.
    fn prepare(
        &self,
        ty: &'a TypeRef,
        element: &mut Element,
        attribute: Option<&str>,
    ) -> Outcome<Record<'a>> {
        if is_nil(element) {
            element.remove_attribute(&chars::join_namespace(XSI, "nil"));
        }
        let Some(complex) = complex(self.description, ty) else {
            return Ok(if *ty == TypeRef::Any { Record::Free } else { Record::Value });
        };
        content::migrate(element, complex).map_err(|reason| {
            self.error(
                Kind::Migration,
                format!("cannot bring {} to its current version: {reason}", name_of(element)),
            )
        })?;
        if self.is_edit && !content::is_current(element, complex) {
            let message =
                format!("{} has a version that this program does not read", name_of(element));
            return Err(self.error(Kind::Migration, message));
        }
        let Some(selector) = &complex.options.selector else {
            return Ok(Record::Declared(complex));
        };
        let name = &selector.attribute.name.local;
        let choice = Record::Choice(selector);
        let asked = attribute.and_then(|it| PathName::new(it, self.description, element));
        match alternative(selector, element) {
            _ if asked.is_some_and(|it| choice.attribute(it).is_some()) => Ok(choice),
            Some(variant) => self.prepare(&variant.ty, element, attribute),
            None => {
                let message = format!("it is not known which kind of {} this is", name_of(element));
                Err(self.error_with(
                    Kind::MissingAttribute,
                    message,
                    Some(format!("set `@{name}` first")),
                ))
            }
        }
    }

    /// The child of `parent` at `step`, which is added if need be.
    fn child(
        &self,
        record: Record<'a>,
        parent: &mut Element,
        step: &LocationStep<'_>,
        provenance: &mut Provenance,
    ) -> Outcome<Child<'a>> {
        if step.is_deep || step.name == "*" {
            return Err(self.malformed("a setting names each element, with no `*` or `//`"));
        }
        let namespace = parent.name.uri().to_owned();
        let model = Model { description: self.description, namespace: &namespace };
        let slots = record.particle().map(content::slots).unwrap_or_default();
        let (blank, ty) = self.new_child(record, parent, step.name)?;
        let slot = model.assign(&slots, [&blank].into_iter())[0];
        let leaf = slot.and_then(|slot| model.leaf_for(slots[slot], &blank));
        let is_alike = |child: &Element| match leaf {
            Some(leaf) if matches!(leaf.term, Term::Element(_)) => {
                model.leaf_for(leaf, child).is_some()
            }
            _ if step.name.contains([':', '{']) => child.name.identity() == blank.name.identity(),
            _ => child.name() == step.name,
        };
        let mut found: Vec<(usize, &Element)> =
            parent.children().enumerate().filter(|(_, it)| is_alike(it)).collect();
        let mut count = found.len();
        for test in &step.tests {
            count = found.len();
            let passes = |(number, (_, child)): &(usize, (usize, &Element))| {
                self.passes(test, ty, child, number + 1)
            };
            found = found.into_iter().enumerate().filter(passes).map(|(_, each)| each).collect();
        }
        match found[..] {
            [(index, _)] => return Ok(Child { index, ty, is_new: false }),
            [] => {}
            _ => {
                let message = format!(
                    "{} has {} that this could mean",
                    name_of(parent),
                    counted(found.len(), "element")
                );
                let help = format!("pick one, as in `{0}[2]` or `{0}[@name='a']`", step.name);
                return Err(self.error_with(Kind::UnexpectedElement, message, Some(help)));
            }
        }
        let child = self.with_tests(ty, blank, step, count)?;
        let index = match slot {
            Some(slot) => self.make_room(model, &slots, slot, parent, &child, provenance)?,
            None => parent.children().count(),
        };
        parent.insert_child(index, child);
        Ok(Child { index, ty, is_new: true })
    }

    /// The name that is `written` in the path, at `element`.
    fn name<'n>(&'n self, written: &'n str, element: &'n Element) -> Outcome<PathName<'n>> {
        match PathName::new(written, self.description, element) {
            Some(name) if chars::is_local_name(name.local) && written != "xmlns" => Ok(name),
            Some(_) => Err(self.malformed("expected a name")),
            None => {
                let prefix = quoted(chars::split_prefix(written).0);
                Err(self.malformed(&format!("the prefix {prefix} is not declared")))
            }
        }
    }

    /// An empty child that is called `name`, and its type.
    fn new_child(
        &self,
        record: Record<'a>,
        parent: &Element,
        name: &str,
    ) -> Outcome<(Element, &'a TypeRef)> {
        let leaves = record.particle().map(Particle::leaves).unwrap_or_default();
        let asked = self.name(name, parent)?;
        let named = record.child(self.description, asked, parent);
        let wildcard = leaves.iter().find(|leaf| matches!(leaf.term, Term::Any(_)));
        let undeclared = asked.expanded(parent.name.uri());
        let (name, ty) = match (named, wildcard, record) {
            (Some((leaf, name)), ..) => (name, self.description.type_of(leaf)),
            (None, Some(leaf), _) => (undeclared, self.description.type_of(leaf)),
            (None, None, Record::Free) => (undeclared, &TypeRef::Any),
            (None, None, _) => {
                let message = format!("unexpected element {} in {}", tag(name), name_of(parent));
                let help = self.advice(name, name, record);
                return Err(self.error_with(Kind::UnexpectedElement, message, help));
            }
        };
        let mut child = parent.new_child(&name);
        child.place_at(self.span);
        stamp(self.description, ty, &mut child);
        Ok((child, ty))
    }

    /// The index at which the new `child` belongs. It may take the place of another variant.
    fn make_room(
        &self,
        model: Model<'_>,
        slots: &[&Particle],
        slot: usize,
        parent: &mut Element,
        child: &Element,
        provenance: &mut Provenance,
    ) -> Outcome<usize> {
        let branches = if slots[slot].is(Compositor::Choice) && !is_list(slots[slot]) {
            slots[slot].items()
        } else {
            &[]
        };
        let branch_of = |element: &Element| {
            branches.iter().position(|it| model.leaf_for(it, element).is_some())
        };
        let is_rival =
            |other: &Element| branch_of(other).is_some_and(|it| Some(it) != branch_of(child));
        if let Some(rival) = parent.children().find(|it| is_rival(it)).filter(|_| self.is_edit) {
            let message = format!(
                "{} has {}, which {} would replace",
                name_of(parent),
                name_of(rival),
                name_of(child)
            );
            return Err(self.error_with(
                Kind::UnexpectedElement,
                message,
                Some("remove that element first".to_owned()),
            ));
        }
        parent.remove_children_if(is_rival).iter().for_each(|rival| provenance.discard(rival));
        // Within a variant that is a group, the order of its own children counts.
        let mut finer = slots.to_vec();
        let mut slot = slot;
        if let Some(branch) = branch_of(child) {
            let inner = content::slots(&branches[branch]);
            let offset = model.assign(&inner, [child].into_iter())[0].unwrap_or(0);
            finer.splice(slot..=slot, inner);
            slot += offset;
        }
        let places = model.assign(&finer, parent.children());
        let last_before = places.iter().rposition(|place| place.is_some_and(|place| place <= slot));
        let earliest = last_before.map_or(0, |index| index + 1);
        let latest = earliest + places[earliest..].iter().take_while(|it| it.is_none()).count();
        Ok(match self.undeclared_before {
            Some(count) => earliest + count.min(latest - earliest),
            None if last_before.is_some() => earliest,
            None => latest,
        })
    }

    /// Sets the attribute that picks the variant. Another variant keeps nothing but its key.
    fn set_variant(
        &self,
        selector: &'a Selector,
        element: &mut Element,
        name: &str,
        provenance: &mut Provenance,
    ) -> Outcome<()> {
        let before = alternative(selector, element);
        self.set_attribute(Record::Choice(selector), element, name, self.value, provenance)?;
        let (Some(before), Some(after)) = (before, alternative(selector, element)) else {
            return Ok(());
        };
        if std::ptr::eq(before, after) {
            return Ok(());
        }
        let old = element.clone();
        let variant = complex(self.description, &after.ty);
        let uses =
            |ty| complex(self.description, ty).into_iter().flat_map(|it| &it.attributes.uses);
        for attribute in uses(&before.ty).filter_map(|it| find_attribute(&old, &it.spellings)) {
            let mut keys = uses(&after.ty).filter(|it| KeyKind::is_key(it, false));
            let is_kept = content::is_named(&selector.attribute.spellings, attribute)
                || keys.any(|key| content::is_named(&key.spellings, attribute));
            if !is_kept {
                element.remove_attribute(&attribute.expanded_name());
                provenance.discard_attribute(attribute);
            }
        }
        let model = Model { description: self.description, namespace: old.name.uri() };
        let is_key = |node: &mut Node| {
            let Node::Element(child) = node else { return false };
            let leaf = variant.and_then(|it| model.leaf_for(it.content.particle()?, child));
            leaf.is_some_and(|leaf| KeyKind::Marked.selects(leaf.field.as_deref(), None))
        };
        let removed: Vec<Node> = element.nodes_mut().extract_if(.., |it| !is_key(it)).collect();
        provenance.discard_nodes(&removed);
        stamp(self.description, &after.ty, element);
        Ok(())
    }

    fn set_attribute(
        &self,
        record: Record<'a>,
        element: &mut Element,
        name: &str,
        value: &str,
        provenance: &mut Provenance,
    ) -> Outcome<()> {
        let asked = self.name(name, element)?;
        let expanded = record.attribute(asked).map(|(declared, name)| {
            find_attribute(element, &declared.spellings).map_or(name, |it| it.expanded_name())
        });
        let takes_any = matches!(record, Record::Free)
            || record.declared().is_some_and(|it| it.attributes.wildcard.is_some())
            || asked.is_standard();
        let Some(expanded) = expanded.or_else(|| takes_any.then(|| asked.expanded(""))) else {
            let message = format!("unknown attribute {} on {}", quoted(name), name_of(element));
            let help = self.advice(&format!("@{name}"), name, record);
            return Err(self.error_with(Kind::UnknownAttribute, message, help));
        };
        if let Some(replaced) = element.optional_attribute(&expanded) {
            provenance.discard_attribute(replaced);
        }
        element.set_attribute(&expanded, value);
        element.place_attribute_at(&expanded, self.span);
        Ok(())
    }

    fn set_text(
        &self,
        record: Record<'a>,
        element: &mut Element,
        provenance: &mut Provenance,
    ) -> Outcome<()> {
        let holds_text =
            !matches!(record.declared().map(|it| &it.content), Some(Content::Elements(_)));
        let has_children = element.nodes().iter().any(|node| matches!(node, Node::Element(_)));
        let is_marker = self.value.is_empty() && !has_children;
        if holds_text && has_children && self.is_edit {
            let message = format!("{} has children, which a text would replace", name_of(element));
            let help = "remove them first".to_owned();
            return Err(self.error_with(Kind::UnexpectedText, message, Some(help)));
        } else if !holds_text && !is_marker {
            let parts = record.parts(self.description);
            let parts = listed(parts.iter().take(MOST_LISTED).map(|(_, step)| quoted(step)), "or");
            let help = (!parts.is_empty()).then(|| format!("set a part of it: {parts}"));
            return Err(self.error_with(
                Kind::UnexpectedText,
                format!("{} does not hold a text", name_of(element)),
                help,
            ));
        }
        provenance.discard_nodes(element.nodes());
        if self.span.has_place() {
            element.nodes_mut().clear();
            element.place_at(self.span);
        }
        element.set_text(self.value);
        Ok(())
    }

    /// What the `step` of the path, whose name is `found`, may have been meant to be.
    fn advice(&self, step: &str, found: &str, record: Record<'a>) -> Option<String> {
        let known = record.parts(self.description);
        let Some((near, meant)) =
            suggest::nearest(found, known.iter().map(|(name, step)| (*name, step)))
        else {
            let steps = listed(known.iter().take(MOST_LISTED).map(|(_, step)| quoted(step)), "or");
            return (!steps.is_empty()).then(|| format!("expected {steps}"));
        };
        // The name is a slice of the path.
        let end = found.as_ptr().addr() - self.path.as_ptr().addr() + found.len();
        let path = [&self.path[..end - step.len()], meant, &self.path[end..]].concat();
        let found = if found == near { "" } else { found };
        Some(suggest::did_you_mean(found, near, &format!("`{path}`")))
    }

    fn malformed(&self, reason: &str) -> Box<Draft> {
        let help =
            "a setting is a path below the root, such as `log/@level` or `server[@name='a']/port`";
        self.error_with(
            Kind::Syntax,
            format!("the path is malformed: {reason}"),
            Some(help.to_owned()),
        )
    }

    fn error(&self, kind: Kind, message: String) -> Box<Draft> {
        self.error_with(kind, message, None)
    }

    fn error_with(&self, kind: Kind, message: String, help: Option<String>) -> Box<Draft> {
        Box::new(Draft::new(kind, message).label(self.span, "").helps(help))
    }
}

/// A root with nothing in it, for a load that has no file.
pub(super) fn empty_root(description: &Description) -> Element {
    let Some(declared) = description.roots.first().map(|id| &description[*id]) else {
        return Element::new("root");
    };
    let name =
        if declared.spellings.is_empty() { "root".to_owned() } else { declared.name.to_string() };
    let mut root = Element::new(&name);
    stamp(description, &declared.ty, &mut root);
    root
}

/// Gives a new element the current version, if its type has one.
fn stamp(description: &Description, ty: &TypeRef, element: &mut Element) {
    if let Some(version) =
        complex(description, ty).and_then(|complex| complex.options.version.as_ref())
    {
        element.set_attribute(&content::version_attribute(version), version.current().to_string());
    }
}

/// The path to the element, and the name of the attribute that ends `path`, if one does.
fn split_attribute(path: &str) -> (&str, Option<&str>) {
    match path.rsplit_once('@') {
        Some((elements, name))
            if !name.contains(']') && (elements.is_empty() || elements.ends_with('/')) =>
        {
            (elements.strip_suffix('/').unwrap_or(elements), Some(name))
        }
        _ => (path, None),
    }
}

fn name_of(element: &Element) -> String {
    tag(&element.name.written)
}
