//! The invalid catalogs of `faults.json`, each with the diagnostics that it must give.

use serde_json::Value;

use crate::support::binding::{assert_says, load};
use crate::support::catalog::Catalog;

#[test]
fn each_case_gives_exactly_its_kinds_places_and_words() {
    let file: Value = serde_json::from_str(include_str!("faults.json")).unwrap();
    let cases = file["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 34);
    for case in cases {
        let name = &case["name"];
        let wanted = case["diagnostics"].as_array().unwrap();
        let Err(error) = load::<Catalog>(case["xml"].as_str().unwrap()) else {
            assert!(wanted.is_empty(), "{name} binds");
            continue;
        };
        assert_eq!(error.diagnostics().len(), wanted.len(), "{name}\n{error:?}");
        for (found, wanted) in error.diagnostics().iter().zip(wanted) {
            let position = found.position().unwrap();
            assert_eq!(wanted["kind"], format!("{:?}", found.kind()), "{name}\n{error:?}");
            assert_eq!(wanted["line"], position.line, "{name}\n{error:?}");
            assert_eq!(wanted["column"], position.column, "{name}\n{error:?}");
            let words = wanted["report_mentions"].as_array().unwrap();
            assert_says(
                &error,
                &words.iter().map(|word| word.as_str().unwrap()).collect::<Vec<_>>(),
            );
        }
    }
}
