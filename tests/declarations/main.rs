//! What `bind!` accepts without a warning, and how it refuses the rest.

mod accepted;

/// After a change of wording, run with `TRYBUILD=overwrite` and read the difference. The
/// compiler suggests traits from any dependency, so the cases avoid common names of methods.
#[test]
fn each_mistake_is_one_error() {
    trybuild::TestCases::new().compile_fail("tests/declarations/refused/*.rs");
}
