//! Walks a description, and writes down all that it finds.

use xmlbind::Description;
use xmlbind::description::{
    Attribute, Compositor, Content, Field, Merge, Name, NamePattern, Namespace, Particle,
    SimpleType, Term, TypeRef, Variety,
};

/// A line for each root, and a block for each complex type that a root leads to.
pub fn outline(description: &Description) -> String {
    let mut walk = Walk { description, types: Vec::new() };
    let mut out = String::new();
    for root in description.roots.iter().map(|id| &description[*id]) {
        out += &format!("root <{}>: {}\n", names(&root.spellings), walk.ty(&root.ty));
    }
    let mut next = 0;
    while let Some(ty @ TypeRef::Complex(id)) = walk.types.get(next).cloned() {
        next += 1;
        let complex = &description[id];
        let options = &complex.options;
        let unknown = options.unknown;
        out += &walk.ty(&ty);
        out += &flags(&[
            (unknown.elements, "+elements"),
            (unknown.attributes, "+attributes"),
            (unknown.text, "+text"),
            (options.has_inner_text, "inner-text"),
            (matches!(complex.content, Content::Mixed(_)), "mixed"),
        ]);
        out += &format!("{}\n", doc(&complex.doc));
        if let Some(version) = &options.version {
            out += &format!("  version @{} = {}\n", names(&version.attribute), version.current());
        }
        if let Some(name) = &options.name {
            out += &format!("  name{}\n", field(Some(name)));
        }
        out.extend(complex.attributes.uses.iter().map(attribute));
        out.extend(complex.attributes.wildcard.iter().map(|it| format!("  @* {it:?}\n")));
        if let Some(selector) = &options.selector {
            out += &attribute(&selector.attribute);
            for alternative in &selector.alternatives {
                let values: Vec<String> = alternative.values.iter().map(Name::to_string).collect();
                out += &format!("  if {values:?}: {}\n", walk.ty(&alternative.ty));
            }
        }
        match &complex.content {
            Content::Simple(text) => {
                out += &format!("  text: {}{}\n", simple(text), field(options.text.as_deref()));
            }
            Content::Elements(content) | Content::Mixed(content) => {
                walk.particle(content, 1, &mut out);
            }
        }
    }
    out
}

struct Walk<'a> {
    description: &'a Description,
    types: Vec<TypeRef>,
}

impl Walk<'_> {
    fn ty(&mut self, ty: &TypeRef) -> String {
        match ty {
            TypeRef::Any => "any".to_owned(),
            TypeRef::Simple(text) => simple(text),
            TypeRef::Complex(id) => {
                if !self.types.contains(ty) {
                    self.types.push(ty.clone());
                }
                let number = self.types.iter().position(|known| known == ty).unwrap();
                format!("{}#{number}", self.description[*id].name)
            }
        }
    }

    fn particle(&mut self, particle: &Particle, depth: usize, out: &mut String) {
        let term = match &particle.term {
            Term::Element(id) => {
                let element = &self.description[*id];
                let flags = flags(&[
                    (element.is_nillable, "nil"),
                    (element.is_absent_if_empty, "empty-is-absent"),
                ]);
                format!("<{}>: {}{flags}", names(&element.spellings), self.ty(&element.ty))
            }
            Term::Any(wildcard) => {
                format!(
                    "* {wildcard:?}: {}",
                    self.ty(&particle.field.as_ref().unwrap().wildcard_type)
                )
            }
            Term::Group(Compositor::Sequence | Compositor::All, items) if items.is_empty() => {
                return;
            }
            Term::Group(compositor, _) => format!("{compositor:?}"),
        };
        let max = particle.occurs.max.map(|max| max.to_string()).unwrap_or_default();
        let indent = "  ".repeat(depth);
        let rest = field(particle.field.as_deref()) + &doc(&particle.doc);
        *out += &format!("{indent}{}..{max} {term}{rest}\n", particle.occurs.min);
        particle.items().iter().for_each(|item| self.particle(item, depth + 1, out));
    }
}

fn attribute(attribute: &Attribute) -> String {
    let mark = if attribute.is_required { "" } else { "?" };
    let rest = field(attribute.field.as_deref()) + &doc(&attribute.doc);
    format!("  @{}{mark}: {}{rest}\n", names(&attribute.spellings), simple(&attribute.ty))
}

fn names(spellings: &[NamePattern]) -> String {
    let name = |spelling: &NamePattern| match &spelling.namespace {
        Namespace::Uri(uri) => Name::new(uri, &spelling.local).to_string(),
        open => format!("{{{open:?}}}{}", spelling.local),
    };
    spellings.iter().map(name).collect::<Vec<_>>().join("|")
}

fn simple(ty: &SimpleType) -> String {
    let mut out = match &ty.variety {
        Variety::Atomic(builtin) => builtin.name().to_owned(),
        Variety::List(item) => format!("list({})", simple(item)),
        Variety::Union(members) => {
            format!("union({})", members.iter().map(|it| simple(it)).collect::<Vec<_>>().join(", "))
        }
    };
    let facets = &ty.facets;
    let count = |count: Option<usize>| count.map(|count| count.to_string());
    let limits = [
        (">=", facets.min_inclusive.clone()),
        (">", facets.min_exclusive.clone()),
        ("<=", facets.max_inclusive.clone()),
        ("<", facets.max_exclusive.clone()),
        ("length>=", count(facets.min_length)),
        ("length<=", count(facets.max_length)),
        ("digits<=", count(facets.digits)),
        ("fraction<=", count(facets.fraction_digits)),
        ("", facets.white_space.map(|way| format!("{way:?}"))),
        ("", ty.identity.map(|it| if it.is_reference { "reference" } else { "id" }.to_owned())),
    ];
    out.extend(limits.into_iter().filter_map(|(name, limit)| Some(format!(" {name}{}", limit?))));
    out.extend(facets.patterns.iter().map(|pattern| format!(" /{}/", pattern.as_str())));
    for value in &facets.values {
        let text = value.name.as_ref().map_or(value.text.clone(), Name::to_string);
        out += &format!(" '{text}'{}", doc(&value.doc));
    }
    out + &doc(&ty.doc)
}

fn field(field: Option<&Field>) -> String {
    let Some(field) = field else { return String::new() };
    let mut out = flags(&[
        (field.is_secret, "secret"),
        (field.is_key, "key"),
        (field.is_map, "map"),
        (field.is_unique, "unique"),
        (field.merge == Merge::Append, "append"),
    ]);
    out.extend(field.default.iter().map(|default| format!(" = {default:?}")));
    out.extend(field.if_empty.map(|text| format!(" if-empty {text:?}")));
    out.extend(field.obsolete.map(|advice| format!(" obsolete {advice:?}")));
    out
}

fn flags(flags: &[(bool, &str)]) -> String {
    flags.iter().filter(|(is_set, _)| *is_set).map(|(_, name)| format!(" [{name}]")).collect()
}

fn doc(doc: &str) -> String {
    if doc.is_empty() { String::new() } else { format!(" (doc {doc:?})") }
}
