//! From schemas to modules, and what those read and write.

mod catalogs;
mod check;
mod documents;
mod dtds;
mod errors;
mod mixed_content;
mod names;
mod options;
mod parity;
mod program;
mod services;
mod simple_types;
mod warnings;

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use xmlbind_generator::{Error, Generated, Generator, Unknown};

mod shop {
    include!("modules/shop.rs");
}

mod awkward {
    include!("modules/awkward.rs");
}

mod exact {
    include!("modules/exact.rs");
}

mod mixed {
    include!("modules/mixed.rs");
}

mod values {
    include!("modules/values.rs");
}

mod bill {
    include!("modules/bill.rs");
}

mod service {
    include!("modules/service.rs");
}

mod articles {
    include!("modules/articles.rs");
}

/// A new folder with these files.
fn folder_of(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// Generates from the first of `files`, with `catalog.xml` if that is among them.
fn generate(files: &[(&str, &str)]) -> Result<Generated, Error> {
    let folder = folder_of(files);
    let catalog = Some(folder.path().join("catalog.xml")).filter(|path| path.exists());
    catalog
        .iter()
        .fold(Generator::new([folder.path().join(files[0].0)]), Generator::catalog)
        .generate()
}

/// A schema of `body`, which is on the second line, and of the element `root`.
fn schema(body: &str) -> String {
    let head = r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:o="urn:other">"#;
    format!("{head}\n{body}\n<xs:element name='root'/></xs:schema>")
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
    let values = plain("values").1.builders(true).serde(true);
    let bill = plain("bill").1.serde(true).derive("Eq").derive("Hash").unknown(Unknown::Warn);
    let bill = bill.map_type("xs:decimal", "rust_decimal::Decimal").map_type("Sku", "char");
    let articles =
        Generator::new([file("inputs/articles.dtd")]).catalog(file("inputs/catalog.xml"));
    for (name, generator) in [
        ("shop", shop.serde(true)),
        plain("awkward"),
        plain("exact"),
        plain("mixed"),
        ("values", values),
        ("bill", bill),
        ("service", Generator::new([file("inputs/service.wsdl")])),
        ("articles", articles.root("Articles").derive("Ord")),
    ] {
        let generated = generator.generate().unwrap();
        let path = file(&format!("modules/{name}.rs"));
        if std::env::var_os("MODULES").is_some() {
            generated.write_to(&path).unwrap();
        }
        assert_eq!(generated.code(), fs::read_to_string(path).unwrap());
    }
}
