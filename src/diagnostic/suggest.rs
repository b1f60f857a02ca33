//! Finds the name that was probably meant.

/// Longer words are not compared, which keeps a suggestion cheap for any input.
const LONGEST_WORD: usize = 128;

/// How far apart two words are, if one is near enough to be a typo for the other.
pub(crate) fn distance(found: &str, known: &str) -> Option<usize> {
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
/// differs in letter case or separators, by one typing mistake, or by two if it is long.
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
    is_candidate && found != known && distance(found, known).is_some_and(|it| it <= allowed)
}
