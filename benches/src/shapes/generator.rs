//! The seeded parts that the shapes' documents are made of.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::workload::MB;

const SIZE: usize = 8 * MB;
const SEED: u64 = 1;

/// A document of just over [`SIZE`]: numbered records of whole lines, between two fixed parts.
pub fn document(head: &str, record: fn(&mut Rng, u32) -> String, tail: &str) -> String {
    let mut rng = Rng::with_seed(SEED);
    let mut text = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{head}\n");
    let mut number = 0;
    while text.len() < SIZE {
        number += 1;
        text += &record(&mut rng, number);
    }
    text + tail + "\n"
}

/// One word of Latin letters.
pub fn word(rng: &mut Rng) -> String {
    words(rng, 1..=1)
}

/// Words of Latin letters.
pub fn words(rng: &mut Rng, count: RangeInclusive<u32>) -> String {
    words_of('a'..='z', rng, count)
}

/// Words of 2 to 8 letters, separated by spaces.
pub fn words_of(
    letters: RangeInclusive<char>,
    rng: &mut Rng,
    count: RangeInclusive<u32>,
) -> String {
    let mut text = String::new();
    for _ in 0..rng.u32(count) {
        if !text.is_empty() {
            text.push(' ');
        }
        text.extend((0..rng.u32(2..=8)).map(|_| rng.char(letters.clone())));
    }
    text
}

/// A date, as XML Schema spells it.
pub fn date(rng: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", rng.u32(2001..=2025), rng.u32(1..=12), rng.u32(1..=28))
}

/// An amount of money below a thousand.
pub fn amount(rng: &mut Rng) -> String {
    format!("{}.{:02}", rng.u32(..1000), rng.u32(..100))
}
