//! What a report says, where it points, and that one mistake gives one diagnostic.

mod catalog;
mod changes;
mod documents;
mod faults;
mod help;
mod ill_formed;
mod included;
mod interfaces;
mod kinds;
mod layout;
mod leaks;
mod manual;
#[cfg(feature = "miette")]
mod miette;
mod positions;
mod recovery;
mod redaction;
mod secrets;
#[path = "../binding/support.rs"]
mod support;
mod warnings;

/// The error of `xml`, as the file `test.xml`.
#[track_caller]
fn error<T: support::Model>(xml: &str) -> xmlbind::Error {
    let binder = |parser| xmlbind::Binder::builder().name("test.xml").parser(parser).build();
    support::load_with::<T>(binder, xml).unwrap_err()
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
