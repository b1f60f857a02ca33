//! The reference: a Markdown table with a row for each element and attribute.

use std::collections::HashMap;

use super::markup::Prefixes;
use super::secrets::Secrets;
use super::variants::Variant;
use super::{names, words};
use crate::description::{
    Attribute, ComplexId, Compositor, Content, DefaultValue, Description, Element, Occurs,
    Particle, Term, TypeRef,
};

const HEAD: &str = "| Path | Type | Occurs | Default | Description |\n|---|---|---|---|---|\n";

pub(super) fn print(description: &Description) -> String {
    let mut reference = Reference {
        description,
        secrets: Secrets::new(description),
        prefixes: Prefixes::new(description),
        listed: HashMap::new(),
        out: HEAD.to_owned(),
    };
    let is_choice = description.roots.len() > 1;
    let top = Parent { path: "", namespace: "", ty: &TypeRef::Any };
    for root in &description.roots {
        let particle = Particle::new(Occurs::ONCE, Term::Element(*root));
        let occurs = if is_choice { "one of the roots" } else { "required" };
        reference.element(top, &particle, &description[*root], occurs, Vec::new());
    }
    let mut out = reference.out;
    for (attribute, uri) in reference.prefixes.declarations() {
        let prefix = attribute.trim_start_matches("xmlns:");
        out += &format!("\nThe prefix {} stands for {}.\n", code(prefix), code(uri));
    }
    out
}

struct Reference<'a> {
    description: &'a Description,
    secrets: Secrets,
    prefixes: Prefixes<'a>,
    /// The path at which the parts of a type are listed. They are listed once, so recursion ends.
    listed: HashMap<ComplexId, String>,
    out: String,
}

#[derive(Clone, Copy)]
struct Parent<'a> {
    path: &'a str,
    namespace: &'a str,
    ty: &'a TypeRef,
}

#[derive(Default)]
struct Row {
    path: String,
    /// In Markdown.
    ty: String,
    occurs: String,
    default: Option<DefaultValue>,
    docs: Vec<String>,
}

impl Reference<'_> {
    fn element(
        &mut self,
        parent: Parent<'_>,
        particle: &Particle,
        element: &Element,
        occurs: &str,
        mut docs: Vec<String>,
    ) {
        let names = element.names(parent.namespace);
        let name = &names[0];
        let is_root = parent.path.is_empty();
        let is_plain = is_root || name.namespace == parent.namespace;
        let step = if is_plain { name.local.clone() } else { self.prefixes.qualify(name) };
        docs.extend(words::element_docs(self.description, particle, element));
        docs.push(words::aliases(&names));
        if is_root && !name.namespace.is_empty() {
            docs.push(format!("Its namespace is {}.", name.namespace));
        }
        let row = Row {
            path: format!("{}/{step}", parent.path),
            occurs: occurs.to_owned(),
            default: self.secrets.element_default(parent.ty, element, particle.field.as_deref()),
            docs,
            ..Row::default()
        };
        self.typed(row, element, &name.namespace);
    }

    /// Adds `row` for `element`, and then the rows of its parts.
    fn typed(&mut self, mut row: Row, element: &Element, namespace: &str) {
        if let TypeRef::Complex(id) = element.ty {
            if let Some(path) = self.listed.get(&id) {
                row.ty = format!("like {}", code(path));
                return self.add(row);
            }
            let complex = &self.description[id];
            let has_children = complex.content.particle().is_some_and(|it| !it.leaves().is_empty());
            if has_children || !complex.attributes.is_empty() {
                self.listed.insert(id, row.path.clone());
            }
        }
        let mut variants = self.description.variants(&element.ty);
        if variants.len() > 1 && variants.iter().any(Variant::is_nil) {
            variants.retain(|variant| !variant.is_nil());
            row.docs.push("It may be nil.".to_owned());
        }
        let path = row.path.clone();
        if let [only] = &variants[..]
            && only.picks.iter().all(|(_, alternative)| alternative.required_value().is_none())
        {
            return self.variant(row, element, only, namespace);
        }
        if let TypeRef::Complex(id) = element.ty {
            self.listed.insert(id, path.clone());
        }
        row.ty = "one of the variants below".to_owned();
        self.add(row);
        for variant in &variants {
            let mut row = Row { path: path.clone(), ..Row::default() };
            for (selector, alternative) in &variant.picks {
                let attribute = self.prefixes.qualify(&selector.attribute.name);
                let mut values = alternative.values.iter().map(|it| self.prefixes.qualify(it));
                let value = values.next().unwrap_or_else(|| "*".to_owned());
                row.path += &format!("[@{attribute}='{value}']");
                row.docs.push(alternative.doc.clone());
                row.docs.push(words::aliases(&alternative.values));
            }
            row.docs.push(variant.complex.doc.clone());
            self.variant(row, element, variant, namespace);
        }
    }

    fn variant(&mut self, mut row: Row, element: &Element, variant: &Variant<'_>, namespace: &str) {
        let complex = &variant.complex;
        if *variant.ty == TypeRef::Any {
            row.ty = "any content".to_owned();
            return self.add(row);
        }
        row.ty = match &complex.content {
            Content::Simple(simple) => {
                let field = complex.options.text.as_deref();
                let default = self.secrets.element_default(variant.ty, element, field);
                row.default = row.default.or(default);
                row.docs.push(complex.options.text_doc.clone());
                let simple = &self.prefixes.respell_values(simple);
                row.docs.extend(words::value_docs(simple));
                text(&words::value_type(simple))
            }
            Content::Mixed(_) => "text and elements".to_owned(),
            Content::Elements(particle) if particle.leaves().is_empty() => "empty".to_owned(),
            Content::Elements(particle) if particle.is(Compositor::All) => {
                "elements in any order".to_owned()
            }
            Content::Elements(_) => "elements".to_owned(),
        };
        let path = row.path.clone();
        self.add(row);
        let parent = Parent { path: &path, namespace, ty: variant.ty };
        for attribute in &complex.attributes.uses {
            self.attribute(parent, attribute);
        }
        if let Some(wildcard) = &complex.attributes.wildcard {
            let docs = vec![format!("Further attributes of {}.", words::any_name(wildcard))];
            let occurs = words::occurs(Occurs::ANY);
            self.add(Row { path: format!("{path}/@*"), occurs, docs, ..Row::default() });
        }
        if let Some(particle) = complex.content.particle() {
            self.particle(parent, particle, "", &[]);
        }
    }

    fn attribute(&mut self, parent: Parent<'_>, attribute: &Attribute) {
        let names = names(&attribute.name, &attribute.spellings, "");
        let occurs = if attribute.is_required { Occurs::ONCE } else { Occurs::OPTIONAL };
        let mut docs = vec![words::obsolete(attribute.field.as_deref()), attribute.doc.to_string()];
        let simple = self.prefixes.respell_values(&attribute.ty);
        docs.extend(words::value_docs(&simple));
        docs.push(words::aliases(&names));
        let default = self.secrets.attribute_default(parent.ty, attribute);
        let row = Row {
            path: format!("{}/@{}", parent.path, self.prefixes.qualify(&names[0])),
            ty: text(&words::value_type(&simple)),
            occurs: words::occurs(occurs),
            default: default.filter(|_| !attribute.is_required),
            docs,
        };
        self.add(row);
    }

    /// `within` tells of the groups and choices around `particle`, which have the documentation `docs`.
    fn particle(&mut self, parent: Parent<'_>, particle: &Particle, within: &str, docs: &[String]) {
        let own = words::occurs(particle.occurs);
        let is_branch = particle.occurs == Occurs::ONCE && within.starts_with(" in a choice");
        let occurs = if is_branch { within.trim_start().to_owned() } else { own.clone() + within };
        let mut docs = docs.to_vec();
        match &particle.term {
            Term::Element(id) => {
                self.element(parent, particle, &self.description[*id], &occurs, docs);
            }
            Term::Any(wildcard) => {
                let field = particle.field.as_deref();
                let ty = field.map(|field| field.wildcard_type.clone()).unwrap_or_default();
                let element = Element { ty, ..Element::default() };
                docs.extend(words::element_docs(self.description, particle, &element));
                docs.push(format!("It may have {}.", words::any_name(wildcard)));
                let row =
                    Row { path: format!("{}/*", parent.path), occurs, docs, ..Row::default() };
                self.typed(row, &element, parent.namespace);
            }
            Term::Group(compositor, items) => {
                let within = match compositor {
                    Compositor::Choice if is_branch => within.to_owned(),
                    Compositor::Choice => format!(" in a choice ({own}){within}"),
                    _ if particle.occurs == Occurs::ONCE && !is_branch => within.to_owned(),
                    _ => format!(" in a group ({own}){within}"),
                };
                docs.push(particle.doc.to_string());
                for item in items.iter() {
                    self.particle(parent, item, &within, &docs);
                }
            }
        }
    }

    fn add(&mut self, row: Row) {
        let default = match &row.default {
            Some(DefaultValue::Text(value)) if value.is_empty() => "empty".to_owned(),
            Some(DefaultValue::Text(value)) => code(value),
            Some(DefaultValue::Name { text, name }) => code(&self.prefixes.respell(text, name)),
            Some(DefaultValue::Code(source)) => format!("{} in Rust", code(source)),
            None => String::new(),
        };
        let docs: Vec<String> = row.docs.iter().map(|doc| text(doc)).collect();
        let docs = words::lines(docs).replace('\n', "<br>");
        let cells = [code(&row.path), row.ty, row.occurs, default, docs];
        self.out += &format!("| {} |\n", cells.join(" | "));
    }
}

/// `plain` as the text of a cell, in which nothing is markup.
fn text(plain: &str) -> String {
    let mut escaped = String::new();
    for c in plain.chars() {
        if "\\`*_[]<>|&~$".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    let paragraphs = escaped.split("\n\n").map(|it| it.replace(char::is_control, " "));
    paragraphs.collect::<Vec<_>>().join("<br>")
}

/// `plain` as a code span in a cell.
fn code(plain: &str) -> String {
    let longest_run = plain.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let padding = if longest_run > 0 { " " } else { "" };
    let plain = plain.replace(char::is_control, " ").replace('|', "\\|");
    format!("{fence}{padding}{plain}{padding}{fence}")
}
