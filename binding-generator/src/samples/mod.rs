//! From sample documents to declarations.
//!
//! `survey` streams the files into one `profile` for each name within each parent's name. `merge` joins
//! the profiles that are one type, and `translate` declares those.

mod children;
mod merge;
mod naming;
mod profile;
mod survey;
mod translate;
mod values;

use std::path::PathBuf;

use self::survey::Survey;
use crate::error::Error;
use crate::output::Module;

/// More files than this are counted in the module's first comment, not named.
const NAMED_FILES: usize = 3;

pub(crate) fn read(inputs: &[PathBuf]) -> Result<Module, Error> {
    let mut survey = Survey::default();
    for path in inputs {
        survey.read(path)?;
    }
    Ok(Module { origin: origin(inputs), ..translate::module(&survey) })
}

fn origin(inputs: &[PathBuf]) -> String {
    if inputs.len() > NAMED_FILES {
        return format!("{} samples", inputs.len());
    }
    let names = inputs.iter().filter_map(|path| path.file_name()).map(|it| it.to_string_lossy());
    names.collect::<Vec<_>>().join(", ")
}
