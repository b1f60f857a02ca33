//! Decides which elements of one name, in different parents, are of one type.

use std::collections::{HashMap, HashSet};

use super::profile::Profile;
use crate::output::Name;

pub(super) struct Merged {
    /// One for each type.
    pub(super) types: Vec<Profile>,
    /// For each profile of the survey: the index of its type.
    pub(super) type_of: Vec<usize>,
}

pub(super) fn merge(profiles: &[Profile]) -> Merged {
    let mut merged = Merged { types: Vec::new(), type_of: vec![0; profiles.len()] };
    let mut records: HashMap<&Name, Vec<usize>> = HashMap::new();
    // Records come first, so that an empty element finds the one that it is an empty case of.
    let (plain, others): (Vec<_>, Vec<_>) =
        profiles.iter().enumerate().partition(|(_, profile)| profile.is_plain());
    for (id, profile) in others.into_iter().chain(plain) {
        let namesakes = records.entry(&profile.name).or_default();
        let alike = namesakes.iter().copied().find(|&it| are_alike(&merged.types[it], profile));
        merged.type_of[id] = alike.unwrap_or(merged.types.len());
        if let Some(index) = alike {
            merged.types[index].absorb(profile);
        } else {
            namesakes.extend((!profile.is_plain()).then_some(merged.types.len()));
            merged.types.push(profile.clone());
        }
    }
    merged.types.iter_mut().for_each(Profile::settle_nils);
    merged
}

fn are_alike(record: &Profile, other: &Profile) -> bool {
    if other.is_plain() {
        return !other.has_text && !record.children.is_empty();
    }
    // To merge these would make mixed content where no sample has any.
    let clashes = |one: &Profile, other: &Profile| {
        one.has_text && one.children.is_empty() && !other.has_text && !other.children.is_empty()
    };
    let ours: HashSet<&Name> = record.names().collect();
    let shared = other.names().filter(|it| ours.contains(it)).count();
    let fewer = ours.len().min(other.names().count());
    !clashes(record, other) && !clashes(other, record) && 2 * shared > fewer.saturating_sub(1)
}
