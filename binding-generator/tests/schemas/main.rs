//! From schemas to modules, and what those read and write.

mod documents;
mod errors;
mod mixed_content;
mod names;
mod program;

use std::fs;
use std::path::{Path, PathBuf};

use xmlbind_generator::Generator;

mod shop {
    include!("modules/shop.rs");
}

mod awkward {
    include!("modules/awkward.rs");
}

mod mixed {
    include!("modules/mixed.rs");
}

fn file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/schemas").join(name)
}

/// After a change, run with `MODULES=overwrite` and read the difference.
#[test]
fn the_modules_that_these_tests_compile_are_what_the_generator_gives() {
    let shop = Generator::new([file("inputs/shop.xsd")]).catalog(file("inputs/catalog.xml"));
    let shop = shop.root("order").builders(true);
    let plain = |name| (name, Generator::new([file(&format!("inputs/{name}.xsd"))]));
    for (name, generator) in [("shop", shop), plain("awkward"), plain("mixed")] {
        let generated = generator.generate().unwrap();
        let path = file(&format!("modules/{name}.rs"));
        if std::env::var_os("MODULES").is_some() {
            generated.write_to(&path).unwrap();
        }
        assert_eq!(generated.code(), fs::read_to_string(path).unwrap());
    }
}
