//! Declarations inferred from sample documents.

mod errors;
mod inference;
mod round_trips;

use std::fs;

use xmlbind_generator::{Error, Generator};

/// The module for `samples`, which are stored as `0.xml`, `1.xml` and so on.
fn generate(samples: &[impl AsRef<[u8]>]) -> Result<String, Error> {
    let folder = tempfile::tempdir().unwrap();
    let paths = samples.iter().enumerate().map(|(number, sample)| {
        let path = folder.path().join(format!("{number}.xml"));
        fs::write(&path, sample).unwrap();
        path
    });
    Ok(Generator::new(paths).generate()?.code().to_owned())
}
