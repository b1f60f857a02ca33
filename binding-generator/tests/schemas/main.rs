//! From schemas to modules, and what those read and write.

mod documents;
mod mistakes;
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

fn file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/schemas").join(name)
}

/// After a change, run with `MODULES=overwrite` and read the difference.
#[test]
fn the_modules_that_these_tests_compile_are_what_the_generator_gives() {
    let shop = Generator::new([file("inputs/shop.xsd")]).catalog(file("inputs/catalog.xml"));
    let shop = shop.root("order").builders(true);
    for (name, generator) in
        [("shop", shop), ("awkward", Generator::new([file("inputs/awkward.xsd")]))]
    {
        let (generated, path) =
            (generator.generate().unwrap(), file(&format!("modules/{name}.rs")));
        if std::env::var_os("MODULES").is_some() {
            generated.write_to(&path).unwrap();
        }
        assert_eq!(generated.code(), fs::read_to_string(path).unwrap());
    }
}
