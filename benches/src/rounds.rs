//! Times contenders in turn, so that a machine's changing load falls on all of them alike.

use std::time::{Duration, Instant};

use anyhow::Result;
use fastrand::Rng;

/// How long to go on: until both are reached.
#[derive(Debug, Clone, Copy)]
pub struct AtLeast {
    pub rounds: usize,
    pub time: Duration,
}

/// Times every contender once a round, and gives the median of each.
pub fn medians<T>(
    contenders: &[T],
    at_least: AtLeast,
    time: impl Fn(&T) -> Result<Duration>,
) -> Result<Vec<Duration>> {
    let mut samples = vec![Vec::new(); contenders.len()];
    let mut order: Vec<usize> = (0..contenders.len()).collect();
    let mut rng = Rng::with_seed(0);
    let start = Instant::now();
    let mut rounds = 0;
    while rounds < at_least.rounds || start.elapsed() < at_least.time {
        // Each run inherits the heap and caches of the one before, so vary which that is.
        rng.shuffle(&mut order);
        for &index in &order {
            samples[index].push(time(&contenders[index])?);
        }
        rounds += 1;
    }
    Ok(samples.into_iter().map(median).collect())
}

fn median(mut samples: Vec<Duration>) -> Duration {
    samples.sort_unstable();
    samples[samples.len() / 2]
}
