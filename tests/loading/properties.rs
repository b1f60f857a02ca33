//! Seeded properties: neither the parser, the encoding nor the cutting of bytes changes a result.

use encoding_rs::GB18030;

use crate::support::common::plain;
use crate::support::generator::Generator;
use crate::support::loading::{load_all, outline, utf16};

fn encoded(xml: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{feff}{xml}");
    [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        GB18030.encode(&format!("<?xml version='1.0' encoding='GB18030'?>{xml}")).0.into_owned(),
    ]
}

#[test]
fn all_loaders_find_what_was_generated() {
    for seed in 0..300 {
        let Generator { xml, outline: wanted, .. } = Generator::document(seed);
        let loaded = load_all(plain, xml.as_bytes()).unwrap();
        assert_eq!(outline(loaded.value()), wanted, "seed {seed}: {xml:?}");
    }
}

#[test]
fn every_encoding_holds_what_was_generated() {
    for seed in 1000..1025 {
        let Generator { xml, outline: wanted, .. } = Generator::document(seed);
        for bytes in encoded(&xml) {
            let loaded = load_all(plain, &bytes).unwrap();
            assert_eq!(outline(loaded.value()), wanted, "seed {seed}: {xml:?}");
        }
    }
}

#[test]
fn all_loaders_give_the_same_report_on_a_damaged_document() {
    let mut refused = 0;
    for seed in 2000..2400 {
        let mut generator = Generator::document(seed);
        let mut bytes = match generator.below(8) {
            index @ 0..4 => encoded(&generator.xml)[index].clone(),
            _ => generator.xml.clone().into_bytes(),
        };
        for _ in 0..2 {
            let place = generator.below(bytes.len());
            bytes[place] = generator.pick(b"<>&'\"/:=]-?! \x01\xff\xd8");
        }
        refused += usize::from(load_all(plain, &bytes).is_err());
    }
    assert!(refused > 200, "only {refused} documents were ill-formed");
}
