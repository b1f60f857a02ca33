//! OASIS XML catalogs, and the local files that addresses stand for.

use crate::diagnostic::Error;

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

crate::bind! {
    #![xml(namespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog" | "", rename_all = "camelCase")]
    #![xml(trim, unknown_attributes = skip)]

    <catalog | group => Entries(attribute base: Option<String> as "xml:base", multiple entries: Vec<Entry>)>

    choice Entry {
        Exact(Mapping) as "uri" | "system" | "public",
        Suffix(Mapping) as "uriSuffix" | "systemSuffix",
        Rewrite(Mapping) as "rewriteURI" | "rewriteSystem",
        Next(Next) as "nextCatalog" | "delegateURI" | "delegateSystem" | "delegatePublic",
        Group(Entries),
        #[xml(wildcard = not "urn:oasis:names:tc:entity:xmlns:xml:catalog" | "")]
        Foreign(Box<Foreign>),
    }

    <_ => Mapping(
        attribute base: Option<String> as "xml:base",
        attribute key: String as "name" | "systemId" | "publicId" | "uriSuffix" | "systemIdSuffix"
            | "uriStartString" | "systemIdStartString",
        attribute target: String as "uri" | "rewritePrefix",
    )>

    <_ => Next(attribute catalog: String)>

    #[xml(unknown_elements = skip, unknown_text = skip)]
    <* => Foreign()>
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Suffix,
    Prefix,
    Whole,
}

struct Rule {
    kind: Match,
    key: String,
    target: String,
    /// What a relative `target` starts from.
    folder: PathBuf,
}

#[derive(Default)]
pub(super) struct Catalog {
    rules: Vec<Rule>,
    pub(super) paths: Vec<PathBuf>,
}

impl Catalog {
    pub(super) fn read(paths: &[PathBuf]) -> Result<Self, Error> {
        let mut catalog = Self::default();
        paths.iter().try_for_each(|path| catalog.add_file(path))?;
        Ok(catalog)
    }

    fn add_file(&mut self, path: &Path) -> Result<(), Error> {
        let real = super::real_path(path)?;
        if self.paths.contains(&real) {
            return Ok(());
        }
        self.paths.push(real);
        let mut later = Vec::new();
        self.add_entries(&crate::from_path(path)?, folder_of(path), &mut later);
        // The standard says to pass over a further catalog that cannot be had.
        later.iter().filter(|path| path.is_file()).try_for_each(|path| self.add_file(path))
    }

    fn add_entries(&mut self, entries: &Entries, folder: &Path, later: &mut Vec<PathBuf>) {
        let folder = rebased(folder, entries.base());
        for entry in entries.entries() {
            let mut add = |kind: Match, mapping: &Mapping| {
                let key = mapping.key().to_owned();
                let target = mapping.target().to_owned();
                self.rules.push(Rule {
                    kind,
                    key,
                    target,
                    folder: rebased(&folder, mapping.base()),
                });
            };
            match entry {
                Entry::Exact(mapping) => add(Match::Whole, mapping),
                Entry::Suffix(mapping) => add(Match::Suffix, mapping),
                Entry::Rewrite(mapping) => add(Match::Prefix, mapping),
                Entry::Next(next) => later.extend(local_path(&folder, next.catalog())),
                Entry::Group(group) => self.add_entries(group, &folder, later),
                Entry::Foreign(_) => {}
            }
        }
    }

    /// The file for an address or a namespace.
    pub(super) fn find(&self, address: &str) -> Option<PathBuf> {
        let fitting = self.rules.iter().filter(|rule| match rule.kind {
            Match::Whole => address == rule.key,
            Match::Prefix => address.starts_with(&rule.key),
            Match::Suffix => address.ends_with(&rule.key),
        });
        let rule = fitting.rev().max_by_key(|rule| (rule.kind, rule.key.len()))?;
        let rest = if rule.kind == Match::Prefix { &address[rule.key.len()..] } else { "" };
        local_path(&rule.folder, &format!("{}{rest}", rule.target))
    }
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

fn rebased(folder: &Path, base: Option<&str>) -> PathBuf {
    let directory = base.and_then(|base| local_path(folder, &base[..base.rfind('/')? + 1]));
    directory.unwrap_or_else(|| folder.to_owned())
}

/// The path that `address` names, unless it is remote.
pub(super) fn local_path(folder: &Path, address: &str) -> Option<PathBuf> {
    let path = match address.split_once(':') {
        Some(("file", rest)) => {
            let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
            // A drive follows the slash on Windows.
            rest.strip_prefix('/').filter(|it| it.get(1..2) == Some(":")).unwrap_or(rest)
        }
        Some((scheme, _)) if scheme.len() > 1 && !scheme.contains(['/', '\\']) => return None,
        _ => address,
    };
    let path = percent_decode_str(path).decode_utf8_lossy().replace('\\', "/");
    // On Windows, two slashes would name another machine.
    (!path.starts_with("//")).then(|| folder.join(path))
}
