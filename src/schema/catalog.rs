//! OASIS XML Catalogs 1.1, and the local files that addresses stand for.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::uri::{self, Base, Uri};
use crate::description::WhiteSpace;
use crate::diagnostic::{Draft, Error, Kind};

crate::bind! {
    #![xml(namespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog" | "", rename_all = "camelCase")]
    #![xml(trim, unknown_attributes = skip)]

    <catalog | group => Entries(
        attribute base: Option<String> as "xml:base",
        attribute prefer: Option<String>,
        multiple entries: Vec<Entry>,
    )>

    choice Entry {
        Uri(Mapping),
        RewriteUri(Mapping) as "rewriteURI",
        UriSuffix(Mapping),
        DelegateUri(Mapping) as "delegateURI",
        System(Mapping),
        RewriteSystem(Mapping),
        SystemSuffix(Mapping),
        DelegateSystem(Mapping),
        Public(Mapping),
        DelegatePublic(Mapping),
        NextCatalog(Next),
        Group(Entries),
        #[xml(wildcard = not "urn:oasis:names:tc:entity:xmlns:xml:catalog" | "")]
        Foreign(Box<Foreign>),
    }

    <_ => Mapping(
        attribute base: Option<String> as "xml:base",
        attribute key: String as "name" | "systemId" | "publicId" | "uriSuffix" | "systemIdSuffix"
            | "uriStartString" | "systemIdStartString" | "publicIdStartString",
        attribute target: String as "uri" | "rewritePrefix" | "catalog",
    )>

    <_ => Next(attribute base: Option<String> as "xml:base", attribute catalog: String)>

    #[xml(unknown_elements = skip, unknown_text = skip)]
    <* => Foreign()>
}

/// The kind of identifier that a rule is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space {
    Uri,
    System,
    Public,
}

/// How a rule matches. Within a catalog, an earlier way takes precedence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Whole,
    Rewrite,
    Suffix,
    Delegate,
}

struct Rule {
    space: Space,
    kind: Match,
    key: String,
    target: Uri,
    /// Whether it yields to any system identifier, under `prefer="system"`.
    is_weak: bool,
}

/// One catalog file.
#[derive(Default)]
struct File {
    rules: Vec<Rule>,
    next: Vec<Uri>,
}

/// The identifiers of one resource, in the order in which they are tried.
type Query<'q> = [(Space, &'q str)];

#[derive(Default)]
pub(super) struct Catalog {
    /// The catalogs that the user has named.
    named: Vec<Uri>,
    /// By their paths without links.
    files: HashMap<PathBuf, File>,
    pub(super) paths: Vec<PathBuf>,
    pub(super) warnings: Vec<Draft>,
}

impl Catalog {
    pub(super) fn read(paths: &[PathBuf]) -> Result<Self, Error> {
        let mut catalog = Self::default();
        let mut pending = Vec::new();
        for path in paths {
            catalog.named.push(Uri::of_path(path));
            pending.extend(catalog.add_file(path)?);
        }
        // The standard says to go on without a further catalog that cannot be had.
        while let Some(path) = pending.pop() {
            match catalog.add_file(&path) {
                Ok(further) => pending.extend(further),
                Err(error) => {
                    let message = format!(
                        "the catalog {} is ignored: {}",
                        path.display(),
                        error.diagnostics()[0]
                    );
                    catalog.warnings.push(Draft::new(Kind::Io, message));
                }
            }
        }
        Ok(catalog)
    }

    /// Reads a catalog unless it is known, and returns the existing ones that it refers to.
    fn add_file(&mut self, path: &Path) -> Result<Vec<PathBuf>, Error> {
        let real = super::real_path(path)?;
        if self.files.contains_key(&real) {
            return Ok(Vec::new());
        }
        self.paths.push(path.to_owned());
        let file = self.files.entry(real).or_default();
        file.add(&crate::from_path(path)?, &Uri::of_path(path), false);
        let delegates = file.rules.iter().filter(|rule| rule.kind == Match::Delegate);
        let further = file.next.iter().chain(delegates.map(|rule| &rule.target));
        Ok(further.filter_map(Uri::to_path).filter(|path| path.is_file()).collect())
    }

    /// The file for the address or the namespace of a schema. An entry of any kind may give it.
    pub(super) fn find(&self, address: &str) -> Option<PathBuf> {
        let spaces = [Space::Uri, Space::System, Space::Public];
        spaces.into_iter().find_map(|space| self.resolve(&[(space, address)]))
    }

    /// The existing file for the `address` of a schema, in a document with this `base`.
    pub(super) fn locate(&self, address: &str, base: &Base) -> Option<PathBuf> {
        let resolved =
            base.resolve(address).flat_map(|uri| [self.find(uri.as_str()), uri.to_path()]);
        self.find(address).into_iter().chain(resolved.flatten()).find(|path| path.is_file())
    }

    /// The existing file for an external entity that is declared in a file with this `base`.
    pub(super) fn locate_entity(
        &self,
        system: &str,
        public: Option<&str>,
        base: &Base,
    ) -> Option<PathBuf> {
        let mut query = vec![(Space::System, system)];
        query.extend(public.map(|public| (Space::Public, public)));
        self.resolve(&query).filter(|path| path.is_file()).or_else(|| self.locate(system, base))
    }

    fn resolve(&self, query: &Query<'_>) -> Option<PathBuf> {
        let mut query = query;
        let mut pending: Vec<&Uri> = self.named.iter().rev().collect();
        let mut seen = HashSet::new();
        while let Some(uri) = pending.pop() {
            let real = uri.to_path().and_then(|path| path.canonicalize().ok());
            let Some((real, file)) = real.and_then(|real| self.files.get_key_value(&real)) else {
                continue;
            };
            if !seen.insert((real, query.len())) {
                continue;
            }
            let answers =
                |index: usize| Some((index, file.matching(query[index], query.len() > 1)?));
            let Some((index, (key, rules))) = (0..query.len()).find_map(answers) else {
                pending.extend(file.next.iter().rev());
                continue;
            };
            let best = rules[0];
            match best.kind {
                Match::Whole | Match::Suffix => return best.target.to_path(),
                Match::Rewrite => {
                    return best.target.followed_by(&key[best.key.len()..])?.to_path();
                }
                // From here on only those catalogs count, and only that identifier.
                Match::Delegate => {
                    pending = rules.iter().rev().map(|rule| &rule.target).collect();
                    query = &query[index..=index];
                }
            }
        }
        None
    }
}

impl File {
    fn add(&mut self, entries: &Entries, base: &Uri, prefers_system: bool) {
        let base = base.rebased(entries.base());
        let prefers_system = entries.prefer().map_or(prefers_system, |it| it == "system");
        for entry in entries.entries() {
            let (space, kind, mapping) = match entry {
                Entry::Uri(it) => (Space::Uri, Match::Whole, it),
                Entry::RewriteUri(it) => (Space::Uri, Match::Rewrite, it),
                Entry::UriSuffix(it) => (Space::Uri, Match::Suffix, it),
                Entry::DelegateUri(it) => (Space::Uri, Match::Delegate, it),
                Entry::System(it) => (Space::System, Match::Whole, it),
                Entry::RewriteSystem(it) => (Space::System, Match::Rewrite, it),
                Entry::SystemSuffix(it) => (Space::System, Match::Suffix, it),
                Entry::DelegateSystem(it) => (Space::System, Match::Delegate, it),
                Entry::Public(it) => (Space::Public, Match::Whole, it),
                Entry::DelegatePublic(it) => (Space::Public, Match::Delegate, it),
                Entry::NextCatalog(next) => {
                    self.next.extend(base.rebased(next.base()).join(next.catalog()));
                    continue;
                }
                Entry::Group(group) => {
                    self.add(group, &base, prefers_system);
                    continue;
                }
                Entry::Foreign(_) => continue,
            };
            if let Some(target) = base.rebased(mapping.base()).join(mapping.target()) {
                let key = space.normalized(mapping.key());
                let is_weak = space == Space::Public && prefers_system;
                self.rules.push(Rule { space, kind, key, target, is_weak });
            }
        }
    }

    /// The normalized identifier and the rules that match it, the best first, if there are any.
    fn matching(
        &self,
        (space, identifier): (Space, &str),
        has_system_id: bool,
    ) -> Option<(String, Vec<&Rule>)> {
        let key = space.normalized(identifier);
        let applies = |rule: &&Rule| rule.space == space && !(rule.is_weak && has_system_id);
        let matches = |rule: &&Rule| match rule.kind {
            Match::Whole => key == rule.key,
            Match::Rewrite | Match::Delegate => key.starts_with(&rule.key),
            Match::Suffix => key.ends_with(&rule.key),
        };
        let mut rules: Vec<&Rule> = self.rules.iter().filter(applies).filter(matches).collect();
        rules.sort_by_key(|rule| (rule.kind, Reverse(rule.key.len())));
        (!rules.is_empty()).then_some((key, rules))
    }
}

impl Space {
    fn normalized(self, identifier: &str) -> String {
        match self {
            Self::Uri | Self::System => uri::normalized(identifier),
            Self::Public => WhiteSpace::Collapse.apply(identifier).into_owned(),
        }
    }
}

/// How to supply the files that have these addresses or namespaces.
pub(super) fn advice<'k>(keys: impl IntoIterator<Item = &'k str>) -> String {
    const EXTENSIONS: [&str; 5] = [".xsd", ".wsdl", ".dtd", ".mod", ".ent"];
    let entry = |key: &str| {
        let key = key.replace('&', "&amp;").replace('"', "&quot;");
        let is_file_name = |name: &&str| EXTENSIONS.iter().any(|it| name.ends_with(it));
        let file = key.rsplit('/').next().filter(is_file_name).unwrap_or("local.xsd");
        format!("  <uri name=\"{key}\" uri=\"{file}\"/>\n")
    };
    let entries: BTreeSet<String> = keys.into_iter().map(entry).collect();
    format!(
        "nothing is fetched: save this catalog beside a copy of each file, and name it with `--catalog`:\n\
         <catalog xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">\n{}</catalog>",
        String::from_iter(entries)
    )
}
