//! Finds the name that was probably meant.

/// Longer words are not compared, which keeps a suggestion cheap for any input.
const LONGEST_WORD: usize = 128;

/// How far apart two words are, if one is near enough to be a typo for the other.
fn distance(found: &str, known: &str) -> Option<usize> {
    if found.len().max(known.len()) > LONGEST_WORD {
        return None;
    }
    let plain = |word: &str| word.to_lowercase().replace(['-', '_'], "");
    let found = plain(found);
    let known = plain(known);
    let distance = strsim::osa_distance(&found, &known);
    let length = found.chars().count().max(known.chars().count());
    let allowed = if length < 2 { 0 } else { (length / 3).max(1) };
    (distance <= allowed).then_some(distance)
}

/// Whether `found` is near enough to `known` for a report to suggest that.
pub(crate) fn is_near(found: &str, known: &str) -> bool {
    distance(found, known).is_some()
}

/// The help that suggests the nearest of the `known` words, if one is near. `show` quotes it.
pub(crate) fn help<'a>(
    found: &str,
    known: impl IntoIterator<Item = &'a str>,
    show: impl FnOnce(&str) -> String,
) -> Option<String> {
    let (near, ()) = nearest(found, known.into_iter().map(|word| (word, ())))?;
    Some(did_you_mean(found, near, &show(near)))
}

/// The first of the candidates whose word is nearest to `found`.
pub(crate) fn nearest<'a, T>(
    found: &str,
    candidates: impl IntoIterator<Item = (&'a str, T)>,
) -> Option<(&'a str, T)> {
    let near = candidates.into_iter().filter_map(|each| Some((distance(found, each.0)?, each)));
    near.min_by_key(|(distance, _)| *distance).map(|(_, each)| each)
}

/// The help for a typo. `shown` is `known` as a message writes it.
pub(crate) fn did_you_mean(found: &str, known: &str, shown: &str) -> String {
    if found.to_lowercase() == known.to_lowercase() {
        format!("did you mean {shown}? Letter case matters in XML")
    } else {
        format!("did you mean {shown}?")
    }
}

/// Whether `found` is so near to `known`, without being it, that it is most likely a typo for it: it
/// differs in letter case or separators, by one edit, or by two if it is long.
pub(crate) fn is_near_miss(found: &str, known: &str) -> bool {
    const LONG_WORD: usize = 10;
    let is_same = |one: Option<&u8>, other: Option<&u8>| {
        one.map(u8::to_ascii_lowercase) == other.map(u8::to_ascii_lowercase)
    };
    let ours = known.as_bytes();
    let theirs = found.as_bytes();
    // Most names fail this, which spares them the comparison.
    let is_candidate = found.len().abs_diff(known.len()) <= 3
        && (is_same(ours.first(), theirs.first())
            || is_same(ours.last(), theirs.last())
            || known.len() <= 2);
    let allowed = if known.len() >= LONG_WORD { 2 } else { 1 };
    if !is_candidate || found == known || fewest_edits(found, known) > allowed {
        return false;
    }
    distance(found, known).is_some_and(|it| it <= allowed)
}

/// A cheap lower bound on the [`distance`]: each letter that only one of the words has takes an edit.
fn fewest_edits(found: &str, known: &str) -> usize {
    // The lower case of a letter beyond ASCII may be one within it.
    if !found.is_ascii() || !known.is_ascii() {
        return 0;
    }
    let letters = |word: &str| {
        let letters = word.bytes().filter(u8::is_ascii_alphabetic);
        letters.fold(0_u32, |set, letter| set | 1 << (letter % 32))
    };
    let found = letters(found);
    let known = letters(known);
    (found & !known).count_ones().max((known & !found).count_ones()) as usize
}
