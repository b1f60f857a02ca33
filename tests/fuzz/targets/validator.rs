//! Any bytes as a document of a schema that uses most of the language.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use xmlbind::{Binder, Diagnostic, Element, Error, Kind, Schema};
use xmlbind_fuzz::{Pieces, report};

static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    Schema::open(concat!(env!("CARGO_MANIFEST_DIR"), "/targets/validator.xsd")).unwrap()
});

fn errors(outcome: &Result<Vec<Diagnostic>, Error>) -> &[Diagnostic] {
    outcome.as_ref().err().map_or(&[], Error::diagnostics)
}

fuzz_target!(|bytes: &[u8]| {
    let binder = Binder::default();
    let whole = binder.check(&SCHEMA, bytes);
    let in_pieces = binder.check(&SCHEMA, Pieces::of(bytes));
    assert_eq!(report(errors(&whole)), report(errors(&in_pieces)));

    let is_well_formed = binder.load_slice::<Element>(bytes).is_ok();
    assert_eq!(binder.check(&Schema::unrestricted(), bytes).is_ok(), is_well_formed);
    assert!(is_well_formed || whole.is_err());
    assert!(!is_well_formed || errors(&whole).iter().all(|it| it.kind() != Kind::Syntax));

    let fixed = binder.fix_against(&SCHEMA, bytes);
    assert_eq!(fixed.error().is_none(), binder.check(&SCHEMA, fixed.bytes()).is_ok());
    assert!(fixed.bytes() == bytes || !fixed.applied().is_empty());

    // A long comment makes the validator forget the text before the next tag.
    let place = bytes.iter().skip(bytes.len() / 2).position(|&byte| byte == b'\n');
    if let Some(at) =
        place.map(|at| at + bytes.len() / 2).filter(|_| bytes.len().is_multiple_of(16))
    {
        let with_comment = |length: usize| {
            let document =
                [&bytes[..at], b"<!--", &vec![b' '; length], b"-->", &bytes[at..]].concat();
            binder.check(&SCHEMA, &document[..])
        };
        let long = with_comment(5 << 20);
        report(errors(&long));
        assert_eq!(long.is_ok(), with_comment(0).is_ok());
    }
});
