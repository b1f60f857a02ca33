//! Turns the names of declarations and members into Rust identifiers that do not clash.

use std::collections::{HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};

use super::model::{Body, Declaration, Id, Kind, Member, Module};

/// What the module itself names, and the prelude, which a reader takes for granted.
const RESERVED_TYPES: &str = "Root Self String Vec Option Box Result Some None Ok Err Default Clone \
    Copy Debug Eq PartialEq Hash Send Sync Sized Drop From Into Iterator ToString BTreeMap Element \
    QName ScopedString Nillable Verbatim List Base64 Hex NonZeroU8 NonZeroU16 NonZeroU32 NonZeroU64";

/// What `bind!` refuses, and the getters that would hide a derived method.
const RESERVED_PARAMETERS: &str = "self super crate new into_parts clone clone_from eq ne fmt";

const SYMBOLS: [(char, &str); 24] = [
    ('+', "plus"),
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('\\', "backslash"),
    ('<', "less"),
    ('>', "greater"),
    ('=', "equal"),
    ('!', "not"),
    ('%', "percent"),
    ('#', "hash"),
    ('&', "and"),
    ('|', "bar"),
    ('.', "dot"),
    (',', "comma"),
    (':', "colon"),
    (';', "semicolon"),
    ('?', "question"),
    ('@', "at"),
    ('$', "dollar"),
    ('^', "caret"),
    ('~', "tilde"),
    ('_', "underscore"),
    ('\'', "prime"),
];

/// The best prefix of each namespace.
type Prefixes = HashMap<String, String>;

pub(super) fn assign(module: &mut Module, order: &[Id]) {
    let mut taken = reserved(RESERVED_TYPES);
    let prefixes: Prefixes =
        module.prefixes.iter().rev().map(|(prefix, uri)| (uri.clone(), prefix.clone())).collect();
    let qualifiers = qualifiers(module, order, &prefixes);
    let candidates = order.iter().map(|&id| {
        let name = &module[id].name;
        let context = qualifiers.get(&id).unwrap_or(&module[id].context);
        let mut all = vec![camel(name, "Type")];
        all.extend((!context.is_empty()).then(|| camel(&format!("{context} {name}"), "Type")));
        let suffix = match module[id].body {
            Body::Record(_) => "Type",
            Body::Group => "Group",
            Body::Choice(_) => "Choice",
            Body::Enum { .. } | Body::Value(_) => "Value",
        };
        all.push(format!("{}{suffix}", all[all.len() - 1]));
        all
    });
    let mut candidates: Vec<Vec<String>> = candidates.collect();
    if candidates[0][0] == "Root" {
        taken.remove("Root");
        candidates[1..].iter_mut().for_each(|all| all.retain(|it| it != "Root"));
    }
    // A type with a name of its own has the first claim to it.
    let mut ranks: Vec<usize> = (0..order.len()).collect();
    ranks.sort_by_key(|&index| index > 0 && !module[order[index]].context.is_empty());
    let ranked: Vec<_> = ranks.iter().map(|&index| candidates[index].clone()).collect();
    for (index, name) in ranks.into_iter().zip(distinct(&ranked, taken, "")) {
        module[order[index]].name = name;
    }
    let has_builders = module.style.has_builders;
    for &id in order {
        qualify(&mut module[id].members, &prefixes);
        let has_variants = matches!(module[id].body, Body::Choice(_) | Body::Enum { .. });
        let members = &mut module[id].members;
        let names =
            if has_variants { of_variants(members) } else { of_parameters(members, has_builders) };
        members.iter_mut().zip(names).for_each(|(member, name)| member.name = name);
    }
}

/// The prefix of each type whose name an earlier one from another namespace has too.
fn qualifiers(module: &Module, order: &[Id], prefixes: &Prefixes) -> HashMap<Id, String> {
    let mut homes = HashMap::new();
    let qualifier = |&id: &Id| {
        let Declaration { name, context, namespace, .. } = &module[id];
        if !context.is_empty() || namespace.is_empty() {
            return None;
        }
        if *homes.entry(camel(name, "Type")).or_insert(namespace) == namespace {
            return None;
        }
        Some((id, prefixes.get(namespace)?.clone()))
    };
    order.iter().filter_map(qualifier).collect()
}

/// Puts its prefix before a name that another namespace has too, as in `lang` and `xml_lang`.
fn qualify(members: &mut [Member], prefixes: &Prefixes) {
    let key = |it: &Member| (it.kind == Kind::Attribute, it.name.to_lowercase());
    let mut homes = HashMap::new();
    for member in members.iter() {
        if let Some(name) = member.names.first() {
            let home = homes.entry(key(member)).or_insert_with(|| name.namespace.clone());
            if name.namespace.is_empty() {
                home.clear();
            }
        }
    }
    for member in members {
        if let Some(name) = member.names.first().filter(|it| it.namespace != homes[&key(member)])
            && let Some(prefix) = prefixes.get(&name.namespace)
        {
            member.name = format!("{prefix} {}", member.name);
        }
    }
}

fn of_parameters(members: &[Member], has_builders: bool) -> Vec<String> {
    let is_attribute = |it: &Member| it.kind == Kind::Attribute;
    let plain: Vec<String> = members.iter().map(|it| snake(&it.name)).collect();
    let others = members.iter().zip(&plain).filter(|(it, _)| !is_attribute(it));
    let others: HashSet<&String> = others.map(|(_, name)| name).collect();
    let mut taken = reserved(RESERVED_PARAMETERS);
    if has_builders {
        taken.extend(plain.iter().map(|it| format!("with_{it}")).chain(["builder".to_owned()]));
    }
    let candidates = members.iter().zip(&plain).map(|(member, name)| match is_attribute(member) {
        true if others.contains(name) => vec![format!("{name}_attribute")],
        _ if taken.contains(name) => vec![format!("{name}_value")],
        _ => vec![name.clone()],
    });
    let mut names = distinct(&candidates.collect::<Vec<_>>(), taken, "_");
    if has_builders {
        avoid_setters(&mut names);
    }
    names
}

/// Renames each getter that is called like the `with_` method of a parameter that has been renamed.
fn avoid_setters(names: &mut [String]) {
    let mut all: HashSet<String> = names.iter().cloned().collect();
    let is_setter = |name: &str, all: &HashSet<String>| {
        name.strip_prefix("with_").is_some_and(|it| all.contains(it))
    };
    while let Some(name) = names.iter_mut().find(|it| is_setter(it, &all)) {
        all.remove(name);
        name.push_str("_value");
        while !all.insert(name.clone()) {
            name.push_str("_value");
        }
    }
}

fn of_variants(members: &[Member]) -> Vec<String> {
    let candidates = members.iter().map(|member| {
        let name = member.name.as_str();
        let is_signed = name.starts_with(['-', '+']) || name.ends_with(['-', '+', '*', '%', '#']);
        let plain = camel(&if is_signed { spelt_out(name) } else { name.to_owned() }, "V");
        let suffixed = (plain == "Self").then(|| "SelfValue".to_owned());
        [plain, camel(&spelt_out(name), "V")].into_iter().chain(suffixed).collect()
    });
    distinct(&candidates.collect::<Vec<_>>(), reserved("Self"), "")
}

fn reserved(words: &str) -> HashSet<String> {
    words.split_whitespace().map(str::to_owned).collect()
}

/// One name from each list of candidates. All first choices are served before any second one, and
/// a number is the last resort.
fn distinct(candidates: &[Vec<String>], mut taken: HashSet<String>, joint: &str) -> Vec<String> {
    let mut names: Vec<Option<String>> = vec![None; candidates.len()];
    for round in 0..3 {
        for (name, all) in names.iter_mut().zip(candidates).filter(|(name, _)| name.is_none()) {
            *name = all.get(round).filter(|it| taken.insert((*it).clone())).cloned();
        }
    }
    let mut last_numbers: HashMap<String, usize> = HashMap::new();
    let mut numbered = |all: &[String]| {
        let stem = &all[all.len().saturating_sub(2)];
        let joint = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { joint };
        let number = last_numbers.entry(stem.clone()).or_insert(1);
        let mut tries = std::iter::repeat_with(|| {
            *number += 1;
            format!("{stem}{joint}{number}")
        });
        tries.find(|it| taken.insert(it.clone())).unwrap_or_default()
    };
    names.into_iter().zip(candidates).map(|(it, all)| it.unwrap_or_else(|| numbered(all))).collect()
}

fn spelt_out(text: &str) -> String {
    let word = |c: char| match SYMBOLS.iter().find(|(symbol, _)| *symbol == c) {
        Some((_, word)) => format!(" {word} "),
        None => c.to_string(),
    };
    text.chars().map(word).collect()
}

/// Other scripts are transliterated, as the compiler warns of many of their characters.
fn ascii(text: &str) -> String {
    let text = deunicode::deunicode_with_tofu(text, " ");
    let has_word = |text: &str| text.contains(|c: char| c.is_ascii_alphanumeric());
    [text.clone(), spelt_out(&text)].into_iter().find(|it| has_word(it)).unwrap_or("empty".into())
}

/// `lead` goes before a digit.
fn camel(text: &str, lead: &str) -> String {
    let mut name = String::new();
    let is_digit = |c: char| c.is_ascii_digit();
    for word in ascii(text).to_snake_case().split('_').take(12) {
        if word.starts_with(is_digit) && name.is_empty() {
            name.push_str(lead);
        } else if word.starts_with(is_digit) && name.ends_with(is_digit) {
            name.push('_');
        }
        name.push_str(&word.to_upper_camel_case());
    }
    name
}

fn snake(text: &str) -> String {
    let name = ascii(text).to_snake_case();
    if name.starts_with(|c: char| c.is_ascii_digit()) { format!("n{name}") } else { name }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_that_look_alike_stay_apart() {
        let values = ["m/s", "ms", "MS", "1.0", "10", "-1", "<", "", "self", "größe", "a-b", "a_b"];
        let members = values.map(|it| Member::new(Kind::Variant, it, None));
        let expected = "MS Ms Ms2 V1_0 V10 Minus1 Less Empty SelfValue Grosse AB AUnderscoreB";
        assert_eq!(of_variants(&members).join(" "), expected);
    }

    #[test]
    fn a_child_keeps_its_name_beside_an_attribute() {
        let members = [(Kind::Attribute, "id"), (Kind::Required, "ID"), (Kind::Required, "new")];
        let members = members.map(|(kind, name)| Member::new(kind, name, None));
        assert_eq!(of_parameters(&members, false), ["id_attribute", "id", "new_value"]);
    }

    #[test]
    fn no_getter_is_named_like_a_method_that_builders_add() {
        let members = ["builder", "tax", "withTax"].map(|it| Member::new(Kind::Required, it, None));
        assert_eq!(of_parameters(&members, false), ["builder", "tax", "with_tax"]);
        assert_eq!(of_parameters(&members, true), ["builder_value", "tax", "with_tax_value"]);
    }
}
