//! One change to a valid document gives a value if it is still valid, and else one diagnostic at
//! the first place that shows the change. Independent changes give one each.

mod document;
mod grammar;
mod models;

use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use self::grammar::{Dice, Node, Rule};
use crate::support::binding::{Model, load, marks};

fn for_documents(rule: &Rule, cases: u32, test: impl Fn(Node, &mut Dice<'_>)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&vec(any::<u8>(), 61), |rolls| {
        let mut dice = Dice(rolls.iter().cycle());
        test(rule.make(&mut dice).remove(0), &mut dice);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

fn assert_marked<T>(marked: &str, outcome: Result<T, xmlbind::Error>) {
    let error = outcome.err();
    let diagnostics = error.iter().flat_map(xmlbind::Error::diagnostics);
    let places: Vec<_> = diagnostics.filter_map(xmlbind::Diagnostic::position).collect();
    assert_eq!(places, marks(marked), "\n{marked}\n{error:?}");
}

fn one_change<T: Model>(rule: &Rule) {
    for_documents(rule, 5, |document, _| {
        assert_marked("", load::<T>(&document.marked()));
        for marked in document.changes().iter().map(Node::marked) {
            assert!(marks(&marked).len() <= 1, "{marked}");
            assert_marked(&marked, xmlbind::from_str::<T>(&marked.replace('^', "")));
        }
    });
}

fn many_changes<T: Model>(rule: &Rule) {
    for_documents(rule, 16, |document, dice| {
        let marked = document.with_many_changes(|count| dice.below(count)).marked();
        assert_marked(&marked, load::<T>(&marked.replace('^', "")));
    });
}

/// However far the children are from their order, the first diagnostic is at the first misfit.
fn shuffled<T: Model>(rule: &Rule) {
    for_documents(rule, 64, |document, dice| {
        let marked = document.shuffled(|count| dice.below(count)).marked();
        let error = xmlbind::from_str::<T>(&marked.replace('^', "")).err();
        let first = error.as_ref().and_then(|error| error.diagnostics()[0].position());
        assert_eq!(first, marks(&marked).first().copied(), "\n{marked}\n{error:?}");
    });
}

macro_rules! properties {
    ($($rule:ident: $model:ty,)*) => {$(
        mod $rule {
            use super::*;

            #[test]
            fn one_change_gives_at_most_one_diagnostic() {
                one_change::<$model>(&models::$rule());
            }

            #[test]
            fn shuffled_children_are_refused_at_the_first_misfit() {
                shuffled::<$model>(&models::$rule());
            }

            #[test]
            fn independent_changes_give_one_each() {
                many_changes::<$model>(&models::$rule());
            }
        }
    )*};
}

properties! {
    catalog: crate::support::catalog::Catalog,
    any_order: models::Desk,
    wrappers: models::Build,
    choices: models::Order,
    one_name_twice: models::Trip,
    flattened_groups: models::Letter,
    repeated_groups: models::Journal,
    nested_groups: models::Book,
}
