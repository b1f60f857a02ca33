//! The template: a commented file to start from.
//!
//! Comments do not nest, so an optional part is commented out line by line.

use std::collections::HashSet;

use super::markup::{Prefixes, escape_value, printable};
use super::secrets::Secrets;
use super::variants::Variant;
use super::{names, words};
use crate::chars::XSI;
use crate::description::{
    Attribute, ComplexId, Compositor, Content, DefaultValue, Description, Element, Name, Occurs,
    Particle, SimpleType, Term, TypeRef, Wildcard,
};

/// Past this number of lines, an optional element does not repeat a type that has been shown.
const LONG: usize = 1000;

/// What stands for an element of any name.
const ANY_NAME: &str = "any-name";

/// The height of what needs itself without end.
const ENDLESS: u32 = u32::MAX;

/// `namespace` is for a root that may have any, and `schema` is the location of the schema. If that
/// `is_partial`, the template sets nothing, so that it overrides no other layer.
pub(super) fn print(
    description: &Description,
    namespace: &str,
    schema: Option<&str>,
    is_partial: bool,
) -> String {
    let mut template = Template {
        description,
        is_partial,
        secrets: Secrets::new(description),
        prefixes: Prefixes::new(description),
        heights: Heights::new(description),
        has_default_namespace: !namespace.is_empty()
            || description.elements.iter().any(|it| !it.name.namespace.is_empty()),
        open: Vec::new(),
        shown: HashSet::new(),
        root_tag: (0, 0),
        lines: vec![r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned()],
    };
    let Some(&root) = description.roots.first() else { return template.lines.concat() + "\n" };
    let place =
        Place { depth: 0, is_live: true, namespace, default_namespace: "", owner: &TypeRef::Any };
    template.particle(&Particle::new(Occurs::ONCE, Term::Element(root)), place);
    let namespace = description[root].names(namespace).swap_remove(0).namespace;
    template.finish(&namespace, schema)
}

struct Template<'a> {
    description: &'a Description,
    is_partial: bool,
    secrets: Secrets,
    prefixes: Prefixes<'a>,
    heights: Heights<'a>,
    /// Whether some element may declare one.
    has_default_namespace: bool,
    /// The types of the elements that have not ended yet.
    open: Vec<TypeRef>,
    shown: HashSet<TypeRef>,
    /// The line and the offset at which the root's start tag takes further attributes.
    root_tag: (usize, usize),
    lines: Vec<String>,
}

/// Where an element goes.
#[derive(Clone, Copy)]
struct Place<'a> {
    depth: usize,
    /// Whether it is not commented out.
    is_live: bool,
    /// That of the parent.
    namespace: &'a str,
    default_namespace: &'a str,
    /// The type of the parent.
    owner: &'a TypeRef,
}

impl Place<'_> {
    fn live_if(self, is_live: bool) -> Self {
        Self { is_live: self.is_live && is_live, ..self }
    }
}

impl Template<'_> {
    fn finish(mut self, namespace: &str, schema: Option<&str>) -> String {
        let hint = schema.map(|location| {
            let location = location.replace(' ', "%20");
            let (local, value) = match namespace {
                "" => ("noNamespaceSchemaLocation", location),
                uri => ("schemaLocation", format!("{uri} {location}")),
            };
            attribute(&self.prefixes.qualify(&Name::new(XSI, local)), &value)
        });
        let declarations = self.prefixes.declarations().map(|(name, uri)| attribute(&name, uri));
        let more: String = declarations.chain(hint).collect();
        let (line, offset) = self.root_tag;
        self.lines[line].insert_str(offset, &more);
        self.lines.join("\n") + "\n"
    }

    fn particle(&mut self, particle: &Particle, place: Place<'_>) {
        let is_obsolete = particle.field.as_ref().is_some_and(|field| field.obsolete.is_some());
        if is_obsolete || particle.occurs.max == Some(0) || particle.leaves().is_empty() {
            return;
        }
        let place = place.live_if(particle.occurs.min > 0);
        let copies = if place.is_live { particle.occurs.min } else { 1 };
        for _ in 0..copies {
            match &particle.term {
                Term::Element(id) => self.element(particle, &self.description[*id], place),
                Term::Any(wildcard) => self.wildcard(particle, wildcard, place),
                Term::Group(compositor, items) => self.group(particle, *compositor, items, place),
            }
        }
    }

    fn group(&mut self, group: &Particle, kind: Compositor, items: &[Particle], place: Place<'_>) {
        let occurs = words::occurs(group.occurs);
        let is_choice = kind == Compositor::Choice;
        let count = items.iter().filter(|item| !item.leaves().is_empty()).count();
        let note = match count {
            _ if group.occurs == Occurs::ONCE && (!is_choice || count == 1) => String::new(),
            1 => format!("The next part ({occurs}):"),
            _ if is_choice => format!("One of the next {count} parts ({occurs}):"),
            _ => format!("The next {count} parts together ({occurs}):"),
        };
        self.comment(vec![group.doc.to_string(), note], place);
        let chosen = lowest(items.iter().map(|item| self.heights.of_particle(item)));
        for (index, item) in items.iter().enumerate() {
            self.particle(item, place.live_if(!is_choice || index == chosen));
        }
    }

    fn wildcard(&mut self, particle: &Particle, wildcard: &Wildcard, place: Place<'_>) {
        let namespace = match wildcard {
            _ if wildcard.admits(place.namespace) => place.namespace,
            Wildcard::Only(uris) => uris.first().map_or("", String::as_str),
            Wildcard::Not(_) => "urn:example:other",
        };
        let element = Element {
            name: Name::new(namespace, ANY_NAME),
            doc: format!("It may have {}.", words::any_name(wildcard)),
            ty: particle.field.as_ref().map(|it| it.wildcard_type.clone()).unwrap_or_default(),
            ..Element::default()
        };
        self.element(particle, &element, place);
    }

    fn element(&mut self, particle: &Particle, element: &Element, place: Place<'_>) {
        let mut variants = self.description.variants(&element.ty);
        if !variants.iter().all(Variant::is_nil) {
            variants.retain(|variant| !variant.is_nil());
        }
        let chosen = lowest(variants.iter().map(|variant| self.heights.of_variant(variant)));
        let mut docs = words::element_docs(self.description, particle, element);
        let mut particle = particle.clone();
        if variants.len() > 1 {
            let occurs = words::occurs(std::mem::replace(&mut particle.occurs, Occurs::ONCE));
            docs.push(format!("One of the next {} parts ({occurs}):", variants.len()));
            self.comment(std::mem::take(&mut docs), place);
        }
        for (index, variant) in variants.iter().enumerate() {
            let mut docs = docs.clone();
            if variants.len() > 1 {
                docs.extend(variant.picks.iter().map(|(_, alternative)| alternative.doc.clone()));
                docs.push(variant.complex.doc.clone());
            }
            self.variant(&particle, element, variant, docs, place.live_if(index == chosen));
        }
    }

    fn variant(
        &mut self,
        particle: &Particle,
        element: &Element,
        variant: &Variant<'_>,
        mut docs: Vec<String>,
        place: Place<'_>,
    ) {
        let name = element.names(place.namespace).swap_remove(0);
        let (tag, default_namespace) = self.tag_name(&name, place);
        let mut start = format!("<{tag}");
        if default_namespace != place.default_namespace {
            start += &attribute("xmlns", &default_namespace);
        }
        let (note, text) = self.text(particle, element, variant, place);
        if let Content::Simple(simple) = &variant.complex.content {
            docs.push(variant.complex.options.text_doc.clone());
            docs.extend(words::value_docs(simple));
        }
        docs.push(note);
        for (selector, alternative) in &variant.picks {
            if let Some(value) = alternative.required_value() {
                let name = self.prefixes.qualify(&selector.attribute.name);
                start += &attribute(&name, &self.prefixes.qualify(value));
            }
        }
        for declared in &variant.complex.attributes.uses {
            let written = self.attribute(variant.ty, declared, &mut docs);
            if !(self.is_partial && place.is_live) {
                start += &written;
            }
        }
        let content = variant.complex.content.particle().filter(|it| !it.leaves().is_empty());
        let content = content.filter(|_| *variant.ty != TypeRef::Any);
        let is_repeat = self.open.contains(variant.ty)
            || (!place.is_live && self.lines.len() > LONG && self.shown.contains(variant.ty));
        if content.is_some() && is_repeat {
            docs.push("Its children are as shown above.".to_owned());
        }
        self.comment(docs, place);
        if place.depth == 0 && place.is_live {
            self.root_tag = (self.lines.len(), start.len());
        }
        match (content, text) {
            (Some(content), _) if !is_repeat => {
                self.markup(&format!("{start}>"), place);
                self.open.push(variant.ty.clone());
                self.shown.insert(variant.ty.clone());
                let inside = Place {
                    depth: place.depth + 1,
                    is_live: place.is_live && !self.is_partial,
                    namespace: &name.namespace,
                    default_namespace: &default_namespace,
                    owner: variant.ty,
                };
                self.particle(content, inside);
                self.open.pop();
                self.markup(&format!("</{tag}>"), place);
            }
            (_, Some(text)) => self.markup(&format!("{start}>{text}</{tag}>"), place),
            (_, None) => self.markup(&format!("{start}/>"), place),
        }
    }

    /// How `name` is written at `place`, and the default namespace within its element.
    fn tag_name(&mut self, name: &Name, place: Place<'_>) -> (String, String) {
        let is_foreign = place.depth > 0 && name.namespace != place.default_namespace;
        if is_foreign && self.prefixes.is_preferred(&name.namespace) {
            return (self.prefixes.qualify(name), place.default_namespace.to_owned());
        }
        (name.local.clone(), name.namespace.clone())
    }

    /// A note on how often an element occurs and what it holds, and its escaped text if it takes one.
    fn text(
        &mut self,
        particle: &Particle,
        element: &Element,
        variant: &Variant<'_>,
        place: Place<'_>,
    ) -> (String, Option<String>) {
        // The comment on a choice has said how often its variants occur.
        let is_implied = place.depth == 0 || (particle.occurs == Occurs::ONCE && !place.is_live);
        let mut note = words::occurs(particle.occurs);
        note[..1].make_ascii_uppercase();
        let complex = &variant.complex;
        let holds = match &complex.content {
            Content::Simple(simple) => words::value_type(simple),
            Content::Mixed(_) if *variant.ty == TypeRef::Any => "any content".to_owned(),
            Content::Mixed(_) => "text and elements".to_owned(),
            Content::Elements(_) if is_implied => return (String::new(), None),
            Content::Elements(_) => return (note + ".", None),
        };
        let note =
            if is_implied { format!("Holds: {holds}.") } else { format!("{note}: {holds}.") };
        let default = (self.secrets)
            .element_default(place.owner, element, particle.field.as_deref())
            .or_else(|| {
                self.secrets.element_default(variant.ty, element, complex.options.text.as_deref())
            });
        let Content::Simple(simple) = &complex.content else { return (note, Some(String::new())) };
        (note, Some(escape_value(&self.default_text(default, simple))))
    }

    /// Adds the notes on `declared` to `docs`. Returns it for the start tag if it is required.
    fn attribute(
        &mut self,
        owner: &TypeRef,
        declared: &Attribute,
        docs: &mut Vec<String>,
    ) -> String {
        if declared.field.as_ref().is_some_and(|field| field.obsolete.is_some()) {
            return String::new();
        }
        let name = self.prefixes.qualify(&names(&declared.name, &declared.spellings, "")[0]);
        let default = self.secrets.attribute_default(owner, declared);
        let value = self.default_text(default, &declared.ty);
        let written = attribute(&name, &value);
        let ty = words::value_type(&declared.ty);
        let note = if declared.is_required {
            format!("Required attribute {name}: {ty}.")
        } else {
            format!("Optional attribute{}: {ty}.", written.replace("--", "-&#45;"))
        };
        let more = [declared.doc.to_string()].into_iter().chain(words::value_docs(&declared.ty));
        docs.push(words::lines([note, words::lines(more)]).replace('\n', "\n  "));
        if declared.is_required { written } else { String::new() }
    }

    /// The text for `default`. A name without a namespace is left out where it could get the default one.
    fn default_text(&mut self, default: Option<DefaultValue>, ty: &SimpleType) -> String {
        match default {
            Some(DefaultValue::Text(text)) if !ty.has_names() => text,
            Some(DefaultValue::Name { text, name })
                if !name.namespace.is_empty() || !self.has_default_namespace =>
            {
                self.prefixes.respell(&text, &name)
            }
            _ => String::new(),
        }
    }

    fn markup(&mut self, markup: &str, place: Place<'_>) {
        let indent = "  ".repeat(place.depth);
        self.lines.push(if place.is_live {
            format!("{indent}{markup}")
        } else {
            // The reference keeps a value the same once the line is in use.
            format!("{indent}<!-- {} -->", markup.replace("--", "-&#45;"))
        });
    }

    fn comment(&mut self, docs: Vec<String>, place: Place<'_>) {
        let mut text = printable(&words::lines(docs));
        if text.is_empty() {
            return;
        }
        while text.contains("--") {
            text = text.replace("--", "- -");
        }
        let indent = "  ".repeat(place.depth);
        let is_first = self.lines.last().is_some_and(|line| {
            line.len() - line.trim_start().len() < indent.len() || line.ends_with("): -->")
        });
        if place.depth > 0 && !is_first {
            self.lines.push(String::new());
        }
        let lines = format!("<!-- {} -->", text.replace('\n', "\n     "));
        self.lines.extend(lines.lines().map(|line| format!("{indent}{line}").trim_end().into()));
    }
}

/// An attribute with a space before it.
fn attribute(name: &str, value: &str) -> String {
    format!(" {name}=\"{}\"", escape_value(value))
}

/// The index of the first of the lowest `heights`.
fn lowest(heights: impl Iterator<Item = u32>) -> usize {
    heights.enumerate().min_by_key(|(_, height)| *height).map_or(0, |(index, _)| index)
}

/// How many levels of children each complex type needs at least. Choosing the lowest variant of each
/// choice makes the required part of a recursive type end.
struct Heights<'a> {
    description: &'a Description,
    of_types: Vec<u32>,
}

impl<'a> Heights<'a> {
    fn new(description: &'a Description) -> Self {
        let count = description.complex_types.len();
        let mut heights = Self { description, of_types: vec![ENDLESS; count] };
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            // A type mostly comes before those that it holds.
            for index in (0..count).rev() {
                let ty = TypeRef::Complex(ComplexId(index));
                let variants = description.variants(&ty);
                let usable = variants.iter().filter(|it| variants.len() == 1 || !it.is_nil());
                let height = usable.map(|it| heights.of_variant(it)).min().unwrap_or(ENDLESS);
                has_changed |= height < heights.of_types[index];
                heights.of_types[index] = height;
            }
        }
        heights
    }

    fn of_variant(&self, variant: &Variant<'_>) -> u32 {
        variant.complex.content.particle().map_or(0, |particle| self.of_particle(particle))
    }

    fn of_particle(&self, particle: &Particle) -> u32 {
        let of_element = |ty: &TypeRef| match ty {
            TypeRef::Complex(id) => self.of_types[id.0].saturating_add(1),
            TypeRef::Simple(_) | TypeRef::Any => 1,
        };
        let items = particle.items().iter().map(|item| self.of_particle(item));
        match &particle.term {
            _ if particle.occurs.min == 0 => 0,
            Term::Element(id) => of_element(&self.description[*id].ty),
            Term::Any(_) => particle.field.as_ref().map_or(1, |it| of_element(&it.wildcard_type)),
            Term::Group(Compositor::Choice, _) => items.min().unwrap_or(0),
            Term::Group(..) => items.max().unwrap_or(0),
        }
    }
}
