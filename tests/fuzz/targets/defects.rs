//! Any bytes as a tree, with every defect tolerated.

#![no_main]

use libfuzzer_sys::fuzz_target;
use xmlbind::{Binder, Defect, Element};
use xmlbind_fuzz::{load_with_all_loaders, same_tree};

const DEFECTS: [Defect; 7] = [
    Defect::Prolog,
    Defect::Trailing,
    Defect::ControlCharacters,
    Defect::BareAmpersand,
    Defect::HtmlEntities,
    Defect::UndeclaredPrefix,
    Defect::InvalidBytes,
];

fuzz_target!(|bytes: &[u8]| {
    let tolerant = |parser| Binder::builder().parser(parser).tolerate_all();
    let tree = same_tree(bytes, |parser| tolerant(parser).build());
    match (xmlbind::from_slice::<Element>(bytes), &tree) {
        (Ok(strict), _) => assert_eq!(Some(strict), tree),
        (Err(_), Some(_)) => {
            let loaded = Binder::builder().tolerate_all().build().load_slice::<Element>(bytes);
            assert!(!loaded.unwrap().warnings().is_empty(), "a defect has passed without a word");
        }
        (Err(_), None) => {}
    }
    if let Some((tree, Ok(written))) = tree.as_ref().map(|it| (it, xmlbind::to_string(it))) {
        assert_eq!(&xmlbind::from_str::<Element>(&written).unwrap(), tree, "written as {written}");
    }
    load_with_all_loaders::<Element>(bytes, |parser| {
        let limited = tolerant(parser).max_length(24).max_errors(2);
        limited.max_depth(4).max_attributes(3).max_namespaces(3).build()
    });
    let one = DEFECTS[bytes.len() % DEFECTS.len()];
    load_with_all_loaders::<Element>(bytes, |parser| {
        Binder::builder().parser(parser).tolerate(one).build()
    });
});
