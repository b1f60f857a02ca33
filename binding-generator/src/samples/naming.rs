//! Words that tell namesakes apart, and prefixes.

use std::collections::HashMap;

use super::survey::Survey;
use crate::output::{Name, word_of};

pub(super) struct Naming<'s> {
    /// For each namespace: its rank by first appearance, and its prefix or else a word from its URI.
    labels: HashMap<&'s str, (usize, String)>,
}

impl<'s> Naming<'s> {
    pub(super) fn new(survey: &'s Survey) -> Self {
        let labels = survey.namespaces.iter().enumerate().map(|(rank, (uri, prefix))| {
            (uri.as_str(), (rank, prefix.clone().unwrap_or_else(|| word_of(uri))))
        });
        Self { labels: labels.collect() }
    }

    /// The prefixes of the samples, then those that are made up.
    pub(super) fn prefixes(survey: &Survey) -> Vec<(String, String)> {
        let all = || survey.namespaces.iter().filter(|(uri, _)| !uri.is_empty());
        let seen = all().filter_map(|(uri, prefix)| Some((prefix.clone()?, uri.clone())));
        seen.chain(all().map(|(uri, _)| (word_of(uri), uri.clone()))).collect()
    }

    /// A word for the namespace of `name`, if one of `others` has the same local name and a better
    /// claim to it: by being in the namespace `home`, or else in one that came earlier.
    pub(super) fn qualifier<'n>(
        &self,
        name: &Name,
        home: Option<&str>,
        mut others: impl Iterator<Item = &'n Name>,
    ) -> Option<String> {
        let label = |name: &Name| self.labels.get(name.namespace.as_str());
        let rank = |name: &Name| (home != Some(&name.namespace), label(name).map(|it| it.0));
        let is_taken = others.any(|other| other.local == name.local && rank(other) < rank(name));
        is_taken.then(|| label(name).map_or_else(|| word_of(&name.namespace), |it| it.1.clone()))
    }
}

/// Whether `word` is the English plural of `singular`, or a list of it, whatever their case.
pub(super) fn is_plural(word: &str, singular: &str) -> bool {
    let word = word.to_lowercase();
    let singular = singular.to_lowercase();
    let has_ending = |stem: &str, endings: &[&str]| {
        endings.iter().any(|ending| word.strip_suffix(ending).is_some_and(|it| it.ends_with(stem)))
    };
    has_ending(&singular, &["s", "es", "list", "-list", "_list"])
        || singular.strip_suffix('y').is_some_and(|stem| has_ending(stem, &["ies"]))
}
