//! Plain words for types, occurrences and documentation.

use crate::description::{
    Builtin, Category, Description, Element, Field, Name, Occurs, Particle, SimpleType, TypeRef,
    Variety, Wildcard,
};

/// What the values of `simple` are, with their facets.
pub(super) fn value_type(simple: &SimpleType) -> String {
    let mut facets = simple.facets.clone();
    if !facets.values.is_empty() {
        let values: Vec<String> = facets.values.iter().map(|it| quoted(&it.text)).collect();
        let list = values.join(", ");
        return if values.len() == 1 { list } else { format!("one of {list}") };
    }
    let mut kind = match &simple.variety {
        _ if facets.max_length == Some(0) => return "empty".to_owned(),
        Variety::List(item) => format!("list of {} separated by spaces", enclosed(item)),
        Variety::Union(members) => {
            members.iter().map(|member| value_type(member)).collect::<Vec<_>>().join(" or ")
        }
        Variety::Atomic(_) if simple.identity.is_some() => return simple.name.clone(),
        Variety::Atomic(builtin) => kind(simple, *builtin).to_owned(),
    };
    if let Some(Category::Integer(least, greatest)) = simple.category() {
        let (min, max) = facets.integer_range(least, greatest);
        // The limits of the wide types tell a reader nothing.
        let is_telling = |limit: i128, own: Option<i128>| {
            Some(limit) != own || limit.unsigned_abs() <= u16::MAX.into()
        };
        let text = |limit: Option<i128>, own| {
            limit.filter(|limit| is_telling(*limit, own)).map(|limit| limit.to_string())
        };
        facets.min_inclusive = text(min, least);
        facets.max_inclusive = text(max, greatest);
        facets.min_exclusive = None;
        facets.max_exclusive = None;
    }
    let mut limits = facets.limits();
    for pattern in &facets.patterns {
        match pattern.words {
            Some(words) => kind += &format!(" {words}"),
            None => limits.push(format!("the pattern {}", pattern.as_str())),
        }
    }
    if !limits.is_empty() {
        kind += &format!(" with {}", limits.join(" and "));
    }
    kind.replace("integer with a value ", "integer ")
}

fn enclosed(simple: &SimpleType) -> String {
    let words = value_type(simple);
    if words.contains(' ') { format!("({words})") } else { words }
}

fn kind(simple: &SimpleType, builtin: Builtin) -> &str {
    match builtin.category() {
        Category::Integer(..) => "integer",
        Category::Float => "number",
        Category::Str if simple.name == Builtin::Token.name() => "string",
        Category::Str => &simple.name,
        _ => builtin.name(),
    }
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{text}\"")
}

/// The documentation of `simple`, and of each of its values that has some.
pub(super) fn value_docs(simple: &SimpleType) -> Vec<String> {
    let mut docs = vec![simple.doc.clone()];
    let documented = simple.facets.values.iter().filter(|value| !value.doc.is_empty());
    docs.extend(documented.map(|value| format!("{}: {}", quoted(&value.text), value.doc)));
    match &simple.variety {
        Variety::Atomic(_) => {}
        Variety::List(item) => docs.extend(value_docs(item)),
        Variety::Union(members) => docs.extend(members.iter().flat_map(|it| value_docs(it))),
    }
    docs
}

/// The documentation of the parameter `particle`, of its `element`, and of that element's type.
pub(super) fn element_docs(
    description: &Description,
    particle: &Particle,
    element: &Element,
) -> Vec<String> {
    let mut docs = vec![obsolete(particle.field.as_deref()), particle.doc.to_string()];
    docs.push(element.doc.clone());
    if let TypeRef::Complex(id) = element.ty {
        // `Nillable` documents a Rust type, and says nothing of the file.
        let selector = description[id].options.selector.as_ref();
        if !selector.is_some_and(|selector| selector.is_by("nil")) {
            docs.push(description[id].doc.clone());
        }
    }
    docs
}

/// The advice on an obsolete parameter, and else nothing.
pub(super) fn obsolete(field: Option<&Field>) -> String {
    let advice = field.and_then(|field| field.obsolete);
    advice.map(|advice| format!("Obsolete: {advice}")).unwrap_or_default()
}

/// The texts that are not empty, each once and on a new line.
pub(super) fn lines(texts: impl IntoIterator<Item = String>) -> String {
    let mut lines = Vec::new();
    for text in texts {
        if !text.is_empty() && !lines.contains(&text) {
            lines.push(text);
        }
    }
    lines.join("\n")
}

pub(super) fn occurs(occurs: Occurs) -> String {
    match (occurs.min, occurs.max) {
        (1, Some(1)) => "required".to_owned(),
        (0, Some(1)) => "optional".to_owned(),
        (0, None) => "any number".to_owned(),
        (0, Some(max)) => format!("at most {max}"),
        (min, None) => format!("at least {min}"),
        (min, Some(max)) if min == max => format!("exactly {min}"),
        (min, Some(max)) => format!("{min} to {max}"),
    }
}

/// Which names `wildcard` takes.
pub(super) fn any_name(wildcard: &Wildcard) -> String {
    let list = |uris: &[String]| {
        let name = |uri: &String| if uri.is_empty() { "no namespace".into() } else { uri.clone() };
        uris.iter().map(name).collect::<Vec<_>>().join(" or ")
    };
    match wildcard {
        Wildcard::Not(uris) if uris.is_empty() => "any name".to_owned(),
        Wildcard::Not(uris) => format!("any name, but not in {}", list(uris)),
        Wildcard::Only(uris) => format!("any name in {}", list(uris)),
    }
}

/// A sentence on the aliases among `names`, if there are any.
pub(super) fn aliases(names: &[Name]) -> String {
    let mut locals: Vec<&str> = names.iter().map(|name| name.local.as_str()).collect();
    locals.dedup();
    if locals.len() < 2 {
        return String::new();
    }
    format!("Also called {}.", locals[1..].join(" or "))
}
