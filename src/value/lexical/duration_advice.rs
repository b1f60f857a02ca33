//! Works out what a duration in some other spelling was meant to be.

use std::time::Duration;

use super::duration::Period;
use super::fraction::nanoseconds;
use super::number::{is_digits, split_decimal, split_sign};
use crate::diagnostic::wording::quoted;
use crate::value::refusal::write_instead;

const SECOND: u128 = 1_000_000_000;

const UNITS: [(&[&str], u128); 8] = [
    (&["ns"], 1),
    (&["us", "µs"], 1_000),
    (&["ms", "millisecond", "milliseconds"], 1_000_000),
    (&["s", "sec", "secs", "second", "seconds"], SECOND),
    (&["m", "min", "mins", "minute", "minutes"], 60 * SECOND),
    (&["h", "hr", "hrs", "hour", "hours"], 3600 * SECOND),
    (&["d", "day", "days"], 86_400 * SECOND),
    (&["w", "week", "weeks"], 604_800 * SECOND),
];

/// How to mend `text`, which is no duration.
pub(super) fn advice(text: &str) -> String {
    if split_decimal(text).is_some() {
        let [seconds, minutes] = ['S', 'M'].map(|unit| quoted(&format!("PT{text}{unit}")));
        let or_minutes =
            if is_digits(text) { format!(", or {minutes} for minutes") } else { "".into() };
        return format!("give the unit: write {seconds} for seconds{or_minutes}");
    }
    match mended(text) {
        Some(mended) => write_instead(&mended),
        None => "write `P`, any days, then `T` and any hours, minutes and seconds: `P2DT3H4M5.5S`"
            .into(),
    }
}

fn mended(text: &str) -> Option<String> {
    let capitals = text.to_ascii_uppercase().replace(',', ".");
    if Period::scan(&capitals).is_some() {
        return Some(capitals);
    }
    let (is_negative, unsigned) = split_sign(text);
    let total = from_clock(unsigned).or_else(|| from_units(unsigned))?;
    let length =
        Duration::new((total / SECOND).try_into().ok()?, (total % SECOND).try_into().ok()?);
    Some(Period::from_length(is_negative, length).to_string())
}

/// The nanoseconds in `01:30:00`.
fn from_clock(text: &str) -> Option<u128> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    scaled(hours, 3600 * SECOND)?
        .checked_add(scaled(minutes, 60 * SECOND)?)?
        .checked_add(scaled(seconds, SECOND)?)
}

/// The nanoseconds in `1h 30m`, and in near misses such as `P5S`, `PT1.5H` and `P2W`.
fn from_units(text: &str) -> Option<u128> {
    let lower = text.to_lowercase();
    // Between `P` and `T`, an `M` means months.
    let date = lower.strip_prefix('p').and_then(|fields| fields.split('t').next());
    if date.is_some_and(|date| date.contains('m') && !date.contains(['h', 's'])) {
        return None;
    }
    let words = lower.strip_prefix('p').map(|fields| fields.replace('t', " "));
    let mut rest = words.as_deref().unwrap_or(&lower).trim_start();
    let mut total: Option<u128> = None;
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let end = after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len());
        let (_, unit) = UNITS.iter().find(|(names, _)| names.contains(&&after[..end]))?;
        total = Some(total.unwrap_or(0).checked_add(scaled(number.trim(), *unit)?)?);
        rest = &after[end..];
    }
    total
}

fn scaled(number: &str, unit: u128) -> Option<u128> {
    let (whole, fraction) = split_decimal(number)?;
    let whole: u128 = if whole.is_empty() { 0 } else { whole.parse().ok()? };
    let fraction = u128::from(nanoseconds(fraction));
    whole.checked_mul(unit)?.checked_add(fraction * unit / SECOND)
}
