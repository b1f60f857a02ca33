//! What a report says, where it points, and that one error gives one diagnostic.

mod changes;
#[cfg(feature = "schema")]
mod checking;
mod documents;
mod fixes;
mod help;
mod ill_formed;
mod included;
mod interfaces;
mod invalid_catalogs;
mod kinds;
mod layout;
mod manual;
#[cfg(feature = "miette")]
mod miette;
mod own_errors;
mod positions;
mod recovery;
mod redaction;
mod secrets;
#[cfg(feature = "serde")]
mod serialized;
mod warnings;

#[path = "../support"]
mod support {
    pub mod binding;
    pub mod catalog;
    pub mod common;
    pub mod leaks;
}

/// The error of `xml`, as the file `test.xml`.
#[track_caller]
fn error<T: support::binding::Model>(xml: &str) -> xmlbind::Error {
    let binder = |parser| xmlbind::Binder::builder().name("test.xml").parser(parser).build();
    support::binding::load_with::<T>(binder, xml).unwrap_err()
}

/// Compares a whole report with the snapshot that has the name of the test.
macro_rules! assert_report {
    ($report:expr) => {
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!($report.render()) })
    };
}

/// A test for each document, which compares its report with a snapshot.
macro_rules! reports {
    ($($test:ident: $model:ty, $kind:ident, $xml:expr;)*) => {$(
        #[test]
        fn $test() {
            let error = crate::error::<$model>($xml);
            assert_eq!(error.diagnostics().len(), 1, "{error:?}");
            assert_eq!(error.diagnostics()[0].kind(), xmlbind::Kind::$kind, "{error:?}");
            crate::assert_report!(error);
        }
    )*};
}

use {assert_report, reports};
