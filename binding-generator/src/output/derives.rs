//! Which types get the derives that the user has asked for.

use std::collections::HashSet;

use super::model::{Body, Declaration, Id, Member, Module, Type};

/// What every type derives.
const USUAL: [&str; 3] = ["Debug", "Clone", "PartialEq"];

/// What an `enum` of words alone derives too.
const OF_WORDS: [&str; 3] = ["Copy", "Eq", "Hash"];

/// How many of the types that lack a trait are named in the note.
const NAMED_TYPES: usize = 5;

/// The further derives, each with the declarations that cannot have it.
pub(super) struct Derives(Vec<(String, HashSet<Id>)>);

/// Works them out, and notes in `module` what is left out.
pub(super) fn assign(module: &mut Module, order: &[Id]) -> Derives {
    let mut derives = Derives(Vec::new());
    for path in wanted(module) {
        let lacking = lacking(module, order, &path);
        let names = order
            .iter()
            .filter(|id| lacking.contains(id))
            .map(|&id| format!("`{}`", module[id].name));
        let mut names: Vec<String> = names.take(NAMED_TYPES).collect();
        if lacking.len() > NAMED_TYPES {
            names.push(format!("and {} more", lacking.len() - NAMED_TYPES));
        }
        if !names.is_empty() {
            module.notes.push(format!("`{path}` cannot be derived for {}", names.join(", ")));
        }
        derives.0.push((path, lacking));
    }
    derives
}

impl Derives {
    /// Those that all types have.
    pub(super) fn of_block(&self) -> Vec<&str> {
        let common = self.0.iter().filter(|(_, lacking)| lacking.is_empty());
        USUAL.into_iter().chain(common.map(|(path, _)| path.as_str())).collect()
    }

    /// Those that one declaration has beyond them.
    pub(super) fn of_declaration(&self, id: Id, declaration: &Declaration) -> Vec<&str> {
        let is_words = matches!(declaration.body, Body::Enum { .. })
            && declaration.members.iter().all(|it| it.ty.is_none());
        let possible = self.0.iter().filter(|(_, lacking)| !lacking.contains(&id));
        let all = OF_WORDS
            .into_iter()
            .filter(|_| is_words)
            .chain(possible.map(|(path, _)| path.as_str()));
        let mut seen: HashSet<&str> = self.of_block().into_iter().collect();
        all.filter(|path| seen.insert(path)).collect()
    }
}

/// The derives that are asked for and those that they need, each once, and without those given anyway.
fn wanted(module: &Module) -> Vec<String> {
    let mut paths: Vec<String> = Vec::new();
    for path in &module.style.derives {
        let last = path.rsplit("::").next().unwrap_or(path);
        let is_standard =
            ["std::", "core::"].iter().any(|it| path.trim_start_matches(':').starts_with(it));
        let path = if is_standard { last } else { path };
        let needed: &[&str] = if path == "Ord" { &["Eq", "PartialOrd"] } else { &[] };
        let is_given = USUAL.contains(&path)
            || (module.style.has_serde && matches!(last, "Serialize" | "Deserialize"));
        for &path in needed.iter().chain([&path]) {
            if !is_given && paths.iter().all(|known| known != path) {
                paths.push(path.to_owned());
            }
        }
    }
    paths
}

/// The declarations that cannot derive `name`, by themselves or for what they hold.
fn lacking(module: &Module, order: &[Id], name: &str) -> HashSet<Id> {
    let mut users = vec![Vec::new(); module.declarations.len()];
    let mut pending = Vec::new();
    for &id in order {
        // A variant is no default, and that of a value could violate its facets.
        if name == "Default" && !matches!(module[id].body, Body::Record(_) | Body::Group) {
            pending.push(id);
        }
        let members = module[id].members.iter().filter(|it| name != "Default" || needs_default(it));
        for ty in members.filter_map(|it| it.ty.as_ref()) {
            if lacks(ty, name) {
                pending.push(id);
            } else if let Some(held) = ty.declared() {
                users[held.0].push(id);
            }
        }
    }
    let mut lacking = HashSet::new();
    while let Some(id) = pending.pop() {
        if lacking.insert(id) {
            pending.extend(&users[id.0]);
        }
    }
    lacking
}

fn needs_default(member: &Member) -> bool {
    member.default.is_none() && !matches!(member.ty, Some(Type::Generic("Option" | "Vec", _)))
}

/// Whether a type that the module does not declare keeps `ty` from having the trait `name`.
fn lacks(ty: &Type, name: &str) -> bool {
    match (ty, name) {
        (_, "Eq" | "Hash" | "Ord") if ty.is_float() => true,
        (Type::Generic("Nillable", _) | &Type::ELEMENT, "PartialOrd" | "Ord" | "Default") => true,
        (Type::Generic("Verbatim", _), "Default")
        | (Type::Generic("Vec" | "Box" | "Verbatim", _), "Copy") => true,
        (Type::Generic(_, inner), _) => lacks(inner, name),
        (Type::Builtin(rust), "Ord") => is_calendar(rust),
        (Type::Builtin(rust), "Default") => rust.starts_with("xs::") || *rust == "QName",
        (Type::Builtin(rust), "Copy") => {
            !is_calendar(rust) && (rust.starts_with(char::is_uppercase) || rust.starts_with("xs::"))
        }
        _ => false,
    }
}

/// Whether `rust` is a date, a time or a duration, which are only partly ordered.
fn is_calendar(rust: &str) -> bool {
    let words = ["Date", "Time", "Duration", "Year", "Month", "Day"];
    rust.starts_with("xs::") && words.iter().any(|word| rust.contains(word))
}
