//! Decides which elements of one name, in different parents, are of one type.

use std::collections::{HashMap, HashSet};

use super::profile::Profile;
use super::survey::too_varied;
use crate::error::Error;
use crate::output::Name;

/// How many types may have one local name. Each profile is compared with all of its namesakes.
const MOST_NAMESAKES: usize = 256;

pub(super) struct Merged {
    /// One for each type.
    pub(super) types: Vec<Profile>,
    /// For each profile of the survey: the index of its type.
    pub(super) type_of: Vec<usize>,
}

pub(super) fn merge(profiles: &[Profile]) -> Result<Merged, Error> {
    let mut merged = Merged { types: Vec::new(), type_of: vec![0; profiles.len()] };
    let mut records: HashMap<&Name, Vec<usize>> = HashMap::new();
    let mut counts: HashMap<&str, usize> = HashMap::new();
    // Records come first, so that an empty element finds the one that it is an empty case of.
    let (plain, others): (Vec<_>, Vec<_>) =
        profiles.iter().enumerate().partition(|(_, profile)| profile.is_plain());
    for (id, profile) in others.into_iter().chain(plain) {
        let namesakes = records.entry(&profile.name).or_default();
        let names: HashSet<&Name> = profile.names().collect();
        let alike =
            namesakes.iter().copied().find(|&it| are_alike(&merged.types[it], profile, &names));
        merged.type_of[id] = alike.unwrap_or(merged.types.len());
        if let Some(index) = alike {
            merged.types[index].absorb(profile);
            continue;
        }
        if !profile.is_plain() {
            namesakes.push(merged.types.len());
            let local = &profile.name.local;
            let count = counts.entry(local).or_default();
            *count += 1;
            if *count > MOST_NAMESAKES {
                return Err(too_varied(format_args!(
                    "there are over {MOST_NAMESAKES} types of element called <{local}>"
                )));
            }
        }
        merged.types.push(profile.clone());
    }
    merged.types.iter_mut().for_each(Profile::settle_nils);
    Ok(merged)
}

/// `names` are those of the attributes and children of `other`.
fn are_alike(record: &Profile, other: &Profile, names: &HashSet<&Name>) -> bool {
    if other.is_plain() {
        return !other.has_text && !record.children.is_empty();
    }
    // To merge these would make mixed content where no sample has any.
    let clashes = |one: &Profile, other: &Profile| {
        one.has_text && one.children.is_empty() && !other.has_text && !other.children.is_empty()
    };
    let shared = record.names().filter(|it| names.contains(it)).count();
    let fewer = names.len().min(record.names().count());
    !clashes(record, other) && !clashes(other, record) && 2 * shared > fewer.saturating_sub(1)
}
