//! One value that is given by its path, as on a command line.

use super::content::{self, Model, alternative, complex, find_attribute, is_list, is_nil};
use crate::chars::{self, XSI};
use crate::description::{
    self, ComplexType, Compositor, Content, Description, NamePattern, Namespace, Particle, Term,
    TypeRef,
};
use crate::diagnostic::wording::{counted, listed, quoted, tag};
use crate::diagnostic::{DocumentId, Draft, Kind, Position, Span, suggest};
use crate::tree::{Element, LocationStep, Node, Path, Test};

/// How many names the help for an unknown one lists.
const MOST_LISTED: usize = 20;

pub(crate) struct Setting<'a> {
    pub(crate) description: &'a Description,
    pub(crate) path: &'a str,
    pub(crate) value: &'a str,
    /// The place that the new parts get. It is none for an edit, which pairs elements by their places.
    pub(crate) span: Span,
    /// Whether it may take the place of another variant of a choice.
    pub(crate) replaces_variants: bool,
}

type Outcome<T> = Result<T, Box<Draft>>;

impl<'a> Setting<'a> {
    /// A setting that is a document of its own, and is named by its path.
    pub(crate) fn new(description: &'a Description, path: &'a str, value: &'a str) -> Self {
        let start = Span::without_bytes(Position { line: 1, column: 1 });
        let span = Span { document: DocumentId::new(Some(path)), ..start };
        Self { description, path, value, span, replaces_variants: true }
    }

    /// Sets the value in `root`, and adds the elements that are missing on the way to it. Returns the
    /// place of the value that it has replaced.
    pub(crate) fn apply(&self, root: &mut Element) -> Outcome<Option<Span>> {
        let (elements, attribute) = split_attribute(self.path);
        let steps = match elements {
            "" | "." => Vec::new(),
            _ => Path::parse(elements).map_err(|reason| self.malformed(reason))?.0,
        };
        let mut ty = content::root_type(self.description, root).unwrap_or(&TypeRef::Any);
        let mut element = root;
        for step in &steps {
            let record = self.prepare(ty, element, None)?;
            let (index, child_type) = self.child(record, element, step)?;
            let Some(child) = element.children_mut().nth(index) else { return Ok(None) };
            element = child;
            ty = child_type;
        }
        let record = self.prepare(ty, element, attribute)?;
        match attribute {
            Some(name) => self.set_attribute(record, element, name, self.value),
            None => self.set_text(record, element),
        }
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
        let Some(selector) = &complex.options.selector else {
            return Ok(Record::Declared(complex));
        };
        let name = &selector.attribute.name.local;
        match alternative(selector, element) {
            _ if attribute.is_some_and(|it| chars::split_prefix(it).1 == name) => Ok(Record::Free),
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

    /// The index among the children of `parent` of the one at `step`, which is added if need be.
    fn child(
        &self,
        record: Record<'a>,
        parent: &mut Element,
        step: &LocationStep<'_>,
    ) -> Outcome<(usize, &'a TypeRef)> {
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
            _ => child.name.is_element(step.name),
        };
        let mut found: Vec<(usize, &Element)> =
            parent.children().enumerate().filter(|(_, it)| is_alike(it)).collect();
        let mut count = found.len();
        for test in &step.tests {
            count = found.len();
            let passes =
                |(number, (_, child)): &(usize, (usize, &Element))| test.passes(child, number + 1);
            found = found.into_iter().enumerate().filter(passes).map(|(_, each)| each).collect();
        }
        match found[..] {
            [(index, _)] => return Ok((index, ty)),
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
            Some(slot) => self.make_room(model, &slots, slot, parent, &child)?,
            None => parent.children().count(),
        };
        parent.insert_child(index, child);
        Ok((index, ty))
    }

    /// An empty child that is called `name`, and its type.
    fn new_child(
        &self,
        record: Record<'a>,
        parent: &Element,
        name: &str,
    ) -> Outcome<(Element, &'a TypeRef)> {
        let leaves = record.particle().map(Particle::leaves).unwrap_or_default();
        let declared = |leaf: &&Particle| {
            if let Term::Element(id) = leaf.term { Some(&self.description[id]) } else { None }
        };
        let declared: Vec<&description::Element> = leaves.iter().filter_map(declared).collect();
        let named =
            declared.iter().find_map(|it| Some((spelling(&it.spellings, name, parent)?, &it.ty)));
        let wildcard = leaves.iter().find(|leaf| matches!(leaf.term, Term::Any(_)));
        let (name, ty) = match (named, wildcard, record) {
            (Some(named), ..) => named,
            (None, Some(leaf), _) => (
                name.to_owned(),
                Model { description: self.description, namespace: "" }.type_of(leaf),
            ),
            (None, None, Record::Free) => (name.to_owned(), &TypeRef::Any),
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

    /// `child` with the attributes and children that `step` asks for. `count` elements are like it.
    fn with_tests(
        &self,
        ty: &'a TypeRef,
        mut child: Element,
        step: &LocationStep<'_>,
        count: usize,
    ) -> Outcome<Element> {
        for test in &step.tests {
            match *test {
                Test::Number(number) if number == count + 1 => {}
                Test::Number(number) => {
                    let message = format!("there is no {} number {number}", name_of(&child));
                    let help = format!("the next new one is `{}[{}]`", step.name, count + 1);
                    return Err(self.error_with(Kind::MissingElement, message, Some(help)));
                }
                Test::Attribute(name, value) => {
                    // A variant may be named by a later test, or by a later setting.
                    let record = self.prepare(ty, &mut child, Some(name)).unwrap_or(Record::Free);
                    self.set_attribute(record, &mut child, name, value.unwrap_or_default())?;
                }
                Test::Child(name, value) => {
                    let record = self.prepare(ty, &mut child, None)?;
                    let step = LocationStep { is_deep: false, name, tests: Vec::new() };
                    let (index, _) = self.child(record, &mut child, &step)?;
                    if let Some(part) = child.children_mut().nth(index) {
                        part.set_text(value.unwrap_or_default());
                    }
                }
            }
        }
        Ok(child)
    }

    /// The index at which the new `child` belongs. It may take the place of another variant.
    fn make_room(
        &self,
        model: Model<'_>,
        slots: &[&Particle],
        slot: usize,
        parent: &mut Element,
        child: &Element,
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
        if let Some(rival) =
            parent.children().find(|it| is_rival(it)).filter(|_| !self.replaces_variants)
        {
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
        parent.remove_children_if(is_rival);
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
        let first_after = places.iter().position(Option::is_some);
        Ok(last_before.map(|index| index + 1).or(first_after).unwrap_or(places.len()))
    }

    fn set_attribute(
        &self,
        record: Record<'a>,
        element: &mut Element,
        name: &str,
        value: &str,
    ) -> Outcome<Option<Span>> {
        let complex = record.declared();
        let declared = complex.into_iter().flat_map(|complex| &complex.attributes.uses);
        let expanded = declared.into_iter().find_map(|declared| {
            let asked = spelling(&declared.spellings, name, &Element::new("_"))?;
            Some(
                find_attribute(element, &declared.spellings).map_or(asked, |it| it.expanded_name()),
            )
        });
        let takes_any = matches!(record, Record::Free)
            || complex.is_some_and(|it| it.attributes.wildcard.is_some());
        let is_standard = matches!(chars::split_prefix(name).0, "xml" | "xsi");
        let Some(expanded) =
            expanded.or_else(|| (takes_any || is_standard).then(|| name.to_owned()))
        else {
            let message = format!("unknown attribute {} on {}", quoted(name), name_of(element));
            let help = self.advice(&format!("@{name}"), name, record);
            return Err(self.error_with(Kind::UnknownAttribute, message, help));
        };
        let replaced = element.optional_attribute(&expanded).map(|it| it.value_span());
        element.set_attribute(&expanded, value);
        element.place_attribute_at(&expanded, self.span);
        Ok(replaced)
    }

    fn set_text(&self, record: Record<'a>, element: &mut Element) -> Outcome<Option<Span>> {
        let holds_text =
            !matches!(record.declared().map(|it| &it.content), Some(Content::Elements(_)));
        let has_children = element.nodes().iter().any(|node| matches!(node, Node::Element(_)));
        let is_marker = self.value.is_empty() && !has_children;
        if (!holds_text && !is_marker) || (has_children && !self.replaces_variants) {
            let parts = record.parts(self.description);
            let parts = listed(parts.iter().take(MOST_LISTED).map(|(_, step)| quoted(step)), "or");
            let help = (!parts.is_empty()).then(|| format!("set a part of it: {parts}"));
            return Err(self.error_with(
                Kind::UnexpectedText,
                format!("{} does not hold a text", name_of(element)),
                help,
            ));
        }
        let replaced = element.text_span();
        if self.span.has_place() {
            element.nodes_mut().clear();
            element.place_at(self.span);
        }
        element.set_text(self.value);
        Ok(Some(replaced))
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

/// What the description says of an element on the path.
#[derive(Clone, Copy)]
enum Record<'d> {
    Declared(&'d ComplexType),
    /// It holds a text alone.
    Value,
    /// It may hold anything.
    Free,
}

impl<'d> Record<'d> {
    fn declared(self) -> Option<&'d ComplexType> {
        if let Self::Declared(complex) = self { Some(complex) } else { None }
    }

    fn particle(self) -> Option<&'d Particle> {
        self.declared()?.content.particle()
    }

    /// The names of its attributes and children, each with its step in a path.
    fn parts(self, description: &'d Description) -> Vec<(&'d str, String)> {
        let mut parts = Vec::new();
        for attribute in self.declared().into_iter().flat_map(|complex| &complex.attributes.uses) {
            parts.push((attribute.name.local.as_str(), format!("@{}", attribute.name.local)));
        }
        for leaf in self.particle().map(Particle::leaves).unwrap_or_default() {
            if let Term::Element(id) = leaf.term {
                let name = &description[id].name.local;
                parts.push((name.as_str(), name.clone()));
            }
        }
        parts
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

/// The expanded name of the one of `spellings` that a path calls `name`.
fn spelling(spellings: &[NamePattern], name: &str, parent: &Element) -> Option<String> {
    let (uri, written) = chars::split_namespace(name);
    let local = chars::split_prefix(written).1;
    let namespace_of = |spelling: &NamePattern| match &spelling.namespace {
        Namespace::Uri(own) => own.clone(),
        Namespace::Any | Namespace::Inherited => parent.name.uri().to_owned(),
    };
    let mut namespaces: Vec<String> =
        spellings.iter().filter(|it| it.local == local).map(namespace_of).collect();
    namespaces.retain(|namespace| uri.is_empty() || namespace == uri);
    let namespace = namespaces.iter().find(|it| *it == parent.name.uri()).or(namespaces.first())?;
    Some(format!("{{{namespace}}}{local}"))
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
