//! How XML names are written in the block: its namespace, its prefixes and its `rename_all`.

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::{
    ToKebabCase, ToLowerCamelCase, ToShoutyKebabCase, ToShoutySnakeCase, ToSnakeCase,
    ToUpperCamelCase,
};

use xmlbind::description::Name;
use xmlbind::{Value, xs};

use super::model::{Body, Declaration, Id, Kind, Member, Module};
use super::{XML, XSI};

/// A value of `rename_all`, and what it does.
pub(super) type Casing = (&'static str, fn(&str) -> String);

const CASINGS: [Casing; 9] = [
    ("", str::to_owned),
    ("camelCase", str::to_lower_camel_case),
    ("PascalCase", str::to_upper_camel_case),
    ("kebab-case", str::to_kebab_case),
    ("lowercase", str::to_lowercase),
    ("UPPERCASE", str::to_uppercase),
    ("snake_case", str::to_snake_case),
    ("SCREAMING_SNAKE_CASE", str::to_shouty_snake_case),
    ("SCREAMING-KEBAB-CASE", str::to_shouty_kebab_case),
];

/// How many of `members` need no `as` under `casing`.
pub(super) fn fitting<'m>(members: impl Iterator<Item = &'m Member>, casing: Casing) -> usize {
    members.filter(|it| matches!(&it.names[..], [name] if name.local == casing.1(&it.name))).count()
}

/// The casing that spares the most `as` clauses.
pub(super) fn best_casing<'m>(members: impl Iterator<Item = &'m Member> + Clone) -> Casing {
    let best = CASINGS.into_iter().rev().max_by_key(|&casing| fitting(members.clone(), casing));
    best.unwrap_or(CASINGS[0])
}

/// Whether the `names` of the members are names rather than plain text.
pub(super) fn has_names(declaration: &Declaration) -> bool {
    match &declaration.body {
        Body::Enum { is_qualified } => *is_qualified,
        Body::Choice(Some(by)) => *by == Name::new(XSI, "type"),
        _ => true,
    }
}

pub(super) struct Namespaces<'m> {
    /// That of the block.
    pub(super) default: &'m str,
    /// For each namespace: its prefixes, the best first.
    preferred: HashMap<&'m str, Vec<&'m str>>,
    /// The prefixes that have been used, with their namespaces.
    pub(super) used: Vec<(String, String)>,
    /// The prefix of each namespace in `used`.
    assigned: HashMap<String, String>,
    taken: HashSet<String>,
    /// How many prefixes have been tried of those that are only numbered.
    numbered: usize,
    is_of_dtd: bool,
}

impl<'m> Namespaces<'m> {
    pub(super) fn new(module: &'m Module, order: &[Id]) -> Self {
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        for declaration in order.iter().map(|&id| &module[id]).filter(|it| has_names(it)) {
            let own = if let Body::Record(name) = &declaration.body { name.as_ref() } else { None };
            let members = declaration.members.iter().filter(|it| it.kind != Kind::Attribute);
            let names = members.flat_map(|it| it.names.iter().chain(&it.wrappers)).chain(own);
            for name in names.filter(|it| !it.local.is_empty() && it.namespace != XML) {
                *counts.entry(&name.namespace).or_default() += 1;
            }
        }
        let commonest =
            counts.into_iter().max_by_key(|(_, count)| *count).map_or("", |(uri, _)| uri);
        // Under a default namespace, each unqualified element would need `xmlns=""`.
        let is_suitable = module.is_of_dtd || !commonest.is_empty();
        let default = module.namespace.as_deref().filter(|_| is_suitable).unwrap_or(commonest);
        let mut preferred: HashMap<&str, Vec<&str>> = HashMap::new();
        for (prefix, uri) in &module.prefixes {
            preferred.entry(uri).or_default().push(prefix);
        }
        let assigned =
            [(XML, "xml"), (XSI, "xsi")].map(|(uri, prefix)| (uri.to_owned(), prefix.to_owned()));
        let taken = HashSet::from(["xsi".to_owned()]);
        Self {
            default,
            preferred,
            used: Vec::new(),
            assigned: assigned.into(),
            taken,
            numbered: 0,
            is_of_dtd: module.is_of_dtd,
        }
    }

    /// `plain` is the namespace that needs no prefix where the name appears.
    pub(super) fn spell(&mut self, name: &Name, plain: &str) -> String {
        if name.namespace == plain || name.namespace.is_empty() {
            return name.local.clone();
        }
        format!("{}:{}", self.prefix(&name.namespace), name.local)
    }

    fn prefix(&mut self, uri: &str) -> String {
        if let Some(prefix) = self.assigned.get(uri) {
            return prefix.clone();
        }
        let preferred = self.preferred.get(uri).into_iter().flatten().map(|&it| it.to_owned());
        let numbered = std::iter::repeat_with(|| {
            self.numbered += 1;
            format!("ns{}", self.numbered)
        });
        let is_usable = |prefix: &String| {
            let is_reserved = match self.is_of_dtd {
                true => matches!(prefix.as_str(), "xml" | "xmlns"),
                false => prefix.to_ascii_lowercase().starts_with("xml"),
            };
            xs::NcName::parse(prefix).is_ok() && !is_reserved
        };
        let mut candidates = preferred.chain(numbered).filter(is_usable);
        let prefix = candidates.find(|it| self.taken.insert(it.clone())).unwrap_or_default();
        self.assigned.insert(uri.to_owned(), prefix.clone());
        self.used.push((prefix.clone(), uri.to_owned()));
        prefix
    }
}

/// The last word of `uri`, with the digits of the version after it.
pub(crate) fn word_of(uri: &str) -> String {
    match uri {
        "" => return "plain".to_owned(),
        XML => return "xml".to_owned(),
        XSI => return "xsi".to_owned(),
        _ => {}
    }
    let words = uri.trim_end_matches(".xsd").split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<&str> = words.collect();
    let is_word = |it: &&str| it.len() > 2 && it.starts_with(|c: char| c.is_ascii_alphabetic());
    let Some(last) = words.iter().rposition(is_word) else { return "ns".to_owned() };
    let is_short = words[last + 1..].concat().len() <= 3;
    if is_short { words[last..].concat() } else { words[last].to_owned() }.to_lowercase()
}

/// A name or a prefix for `bind!`, in quotes if it needs them.
pub(super) fn word(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_plain { text.to_owned() } else { format!("{text:?}") }
}

/// The option that makes `prefix` stand for `uri`.
pub(crate) fn prefix_option(prefix: &str, uri: &str) -> String {
    format!("prefix({} = {uri:?})", word(prefix))
}
