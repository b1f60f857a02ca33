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
pub fn nearest<'a, T>(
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

/// Whether `found` is a typo for `meant`, and for no other of the `known` words. A fix is then certain.
///
/// Other digits make no typo: `TLSv1.4` is something else than `TLSv1.3`.
pub(crate) fn is_only_typo<'a>(
    found: &str,
    meant: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> bool {
    let digits = |word: &str| word.matches(|c: char| c.is_ascii_digit()).collect::<String>();
    let numbers = [found, meant].map(digits);
    let is_other_number = numbers[0] != numbers[1] && numbers.iter().all(|it| !it.is_empty());
    is_typo(found, meant)
        && !is_other_number
        && known.into_iter().all(|other| other == meant || !is_typo(found, other))
}

/// Like [`is_only_typo`], for a value of an enumeration. That may also be a true value which the list lacks.
pub(crate) fn is_only_typo_of_value<'a>(
    found: &str,
    meant: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> bool {
    is_only_typo(found, meant, known) && !may_both_be_meant(found, meant)
}

/// Whether words that are one edit apart look like two values in their own right: numbers such as `-1` and
/// `1`, codes such as `UK` and `US`, or pairs such as `https` and `http`, or `async` and `sync`.
fn may_both_be_meant(found: &str, meant: &str) -> bool {
    const LONGEST_CODE: usize = 3;
    let mut words = [found, meant].map(str::to_lowercase);
    words.sort_by_key(String::len);
    let [short, long] = &words;
    let is_number = |word: &str| word.bytes().all(|byte| b"+-.,0123456789".contains(&byte));
    let is_code = long.chars().count() <= LONGEST_CODE;
    let stems = [long.strip_suffix('s'), long.strip_prefix(['a', 's'])];
    short != long
        && (is_code || (is_number(short) && is_number(long)) || stems.contains(&Some(short)))
}

/// Whether the words differ in letter case alone, or by one character that is missing, added, changed or
/// swapped with the next.
fn is_typo(found: &str, known: &str) -> bool {
    found.len().max(known.len()) <= LONGEST_WORD
        && (found.to_lowercase() == known.to_lowercase() || strsim::osa_distance(found, known) == 1)
}

/// Whether `found` is so near to `known`, without being it, that it is most likely a typo for it: it
/// differs in letter case or separators, by one edit, or by two if it is long.
#[inline]
pub(crate) fn is_near_miss(found: &str, known: &str) -> bool {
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
    is_candidate && is_within_allowed_edits(found, known)
}

fn is_within_allowed_edits(found: &str, known: &str) -> bool {
    let allowed = allowed_edits(known);
    if found == known || fewest_edits(found, known) > allowed {
        return false;
    }
    distance(found, known).is_some_and(|it| it <= allowed)
}

/// A cheap lower bound on the [`distance`]: one edit adds at most one letter, and removes at most one.
fn fewest_edits(found: &str, known: &str) -> usize {
    // The lower case of a letter beyond ASCII may be one within it.
    if !found.is_ascii() || !known.is_ascii() {
        return 0;
    }
    let mut surplus = [0_isize; 26];
    for (word, sign) in [(found, 1), (known, -1)] {
        for letter in word.bytes().filter(u8::is_ascii_alphabetic) {
            surplus[usize::from(letter.to_ascii_lowercase() - b'a')] += sign;
        }
    }
    let added: isize = surplus.iter().filter(|count| count.is_positive()).sum();
    let lost: isize = surplus.iter().filter(|count| count.is_negative()).sum();
    added.unsigned_abs().max(lost.unsigned_abs())
}

/// How many edits away from `known` a near miss may be.
pub(super) const fn allowed_edits(known: &str) -> usize {
    const LONG_WORD: usize = 10;
    if known.len() >= LONG_WORD { 2 } else { 1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lower_bound_never_exceeds_the_distance() {
        let letters = ["", "a", "B", "b", "-", "1", "\u{212a}", "k"];
        let pairs = letters.map(|first| letters.map(|second| format!("{first}{second}"))).concat();
        let words: Vec<String> = pairs
            .iter()
            .flat_map(|pair| [format!("{pair}word"), format!("w{pair}{pair}d")])
            .collect();
        for found in &words {
            for known in &words {
                let bound = fewest_edits(found, known);
                assert!(distance(found, known).is_none_or(|it| bound <= it), "{found} {known}");
            }
        }
    }
}
