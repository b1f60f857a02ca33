//! The attributes and adapters for serde.

use std::collections::HashMap;

use super::XSI;
use super::model::{Body, Declaration, Kind, Member, Module, Type};

const SAME: &str = "serde_as::Same";

/// For each member of `declaration`: the keys of its `#[serde(..)]`.
pub(super) fn keys(module: &Module, declaration: &Declaration) -> Vec<Vec<String>> {
    let with = |member: &Member| adapter_of(module, member, false).map(|it| with_adapter(&it));
    let members = declaration.members.iter();
    if matches!(declaration.body, Body::Record(_) | Body::Group) {
        return members.map(|it| absence(it).into_iter().chain(with(it)).collect()).collect();
    }
    let is_enum = matches!(declaration.body, Body::Enum { .. });
    let variant = |(member, spelling): (&Member, Option<String>)| {
        let untagged = (is_enum && member.ty.is_some()).then(|| "untagged".to_owned());
        let rename = spelling.filter(|it| *it != member.name).map(|it| format!("rename = {it:?}"));
        // Only its text tells the members of a union apart, and that in Base64 could be another's.
        let is_hex = is_enum && member.ty.as_ref().is_some_and(|ty| is_hex(module, ty));
        let with = if is_hex { Some(with_adapter("serde_as::Text")) } else { with(member) };
        untagged.into_iter().chain(rename).chain(with).collect()
    };
    members.zip(spellings(declaration)).map(variant).collect()
}

fn with_adapter(adapter: &str) -> String {
    format!("with = \"serde_as::As::<{adapter}>\"")
}

fn is_hex(module: &Module, ty: &Type) -> bool {
    let Type::Declared(id) = ty else { return false };
    matches!(module[*id].body, Body::Value(_)) && module[*id].members[0].converter == Some("Hex")
}

/// The line that implements serde's traits for a `value` with these `facets`.
pub(super) fn of_value(module: &Module, declaration: &Declaration, facets: &[String]) -> String {
    let has_pattern = facets.iter().any(|facet| facet.starts_with("pattern"));
    let adapter = adapter_of(module, &declaration.members[0], has_pattern);
    format!(
        "xmlbind::serde_value!({} as {});\n",
        declaration.name,
        adapter.as_deref().unwrap_or(SAME)
    )
}

/// The keys for a parameter that the data may lack.
fn absence(member: &Member) -> Vec<String> {
    let keys: &[&str] = match (&member.ty, member.kind) {
        (Some(Type::Generic("Option", _)), _) => {
            &["default", "skip_serializing_if = \"Option::is_none\""]
        }
        (_, Kind::Multiple(occurs)) if occurs.min == 0 => &["default"],
        (_, Kind::Attributes) => &["default"],
        _ => &[],
    };
    keys.iter().map(|&key| key.to_owned()).collect()
}

/// For each variant: what XML calls it, unless that is nothing, or another variant could be meant.
fn spellings(declaration: &Declaration) -> Vec<Option<String>> {
    let spelling = |member: &Member| {
        let name = member.names.last()?;
        match &declaration.body {
            Body::Enum { .. } => Some(name.to_string()),
            Body::Choice(Some(by)) if by.namespace == XSI && by.local == "nil" => None,
            _ => Some(name.local.clone()).filter(|local| !local.is_empty()),
        }
    };
    let all: Vec<Option<String>> = declaration.members.iter().map(spelling).collect();
    if matches!(declaration.body, Body::Enum { .. }) {
        return all;
    }
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for (member, spelling) in declaration.members.iter().zip(&all) {
        *counts.entry(&member.name).or_default() += 1;
        if let Some(spelling) = spelling.as_ref().filter(|it| **it != member.name) {
            *counts.entry(spelling).or_default() += 1;
        }
    }
    all.iter().map(|it| it.clone().filter(|it| counts[it.as_str()] == 1)).collect()
}

/// The adapter for the type of `member`, unless its own form is right. A value that `has_pattern` is a
/// string, even if it is a number.
fn adapter_of(module: &Module, member: &Member, has_pattern: bool) -> Option<String> {
    let is_binary = matches!(member.converter, Some("Hex" | "Base64"));
    let ty = member.ty.as_ref().filter(|_| !has_pattern)?;
    adapter(module, ty, is_binary)
}

fn adapter(module: &Module, ty: &Type, is_binary: bool) -> Option<String> {
    let name = match ty {
        Type::Generic("Vec", item) if is_binary && **item == Type::Builtin("u8") => "Base64",
        Type::Custom { .. } if is_binary => "Base64",
        Type::Generic("Verbatim", inner) if is_number(module, inner) => "Spelt",
        Type::Generic("Verbatim", _) | Type::Declared(_) => return None,
        Type::Generic("Nillable", inner) => {
            return Some(format!(
                "Nillable<{}>",
                adapter(module, inner, is_binary).as_deref().unwrap_or(SAME)
            ));
        }
        Type::Generic(generic, inner) => {
            return Some(format!("{generic}<{}>", adapter(module, inner, is_binary)?));
        }
        Type::Builtin("()") => return Some("()".to_owned()),
        _ if ty.is_float() => "Float",
        Type::Builtin(rust) if rust.starts_with("xs::") && is_number(module, ty) => "Number",
        Type::Builtin(_) => return None,
        Type::Custom { is_number: true, .. } => "Number",
        Type::Custom { .. } => "Text",
    };
    Some(format!("serde_as::{name}"))
}

fn is_number(module: &Module, ty: &Type) -> bool {
    match ty {
        Type::Builtin(rust) => {
            rust.starts_with(['i', 'u', 'f']) || rust.ends_with("Integer") || *rust == "xs::Decimal"
        }
        Type::Custom { is_number, .. } => *is_number,
        Type::Declared(id) => match (&module[*id].body, &module[*id].members[..]) {
            (Body::Value(_), [Member { ty: Some(inner), .. }]) => is_number(module, inner),
            _ => false,
        },
        Type::Generic(..) => false,
    }
}
