//! A value that is named like a secret appears in no report.

#![no_main]

#[path = "../../support/leaks.rs"]
mod leaks;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    leaks::check(choices);
});
