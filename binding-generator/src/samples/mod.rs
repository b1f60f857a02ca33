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

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

use self::survey::Survey;
use crate::error::Error;
use crate::output::Module;

#[derive(Default)]
pub(crate) struct Samples {
    survey: Survey,
    doctypes: BTreeSet<String>,
}

impl Samples {
    pub(crate) fn add(
        &mut self,
        path: &Path,
        reader: impl Read,
        doctype: Option<String>,
    ) -> Result<(), Error> {
        self.doctypes.extend(doctype);
        self.survey.read(path, reader)
    }

    pub(crate) fn module(&self) -> Result<Module, Error> {
        let note = |doctype| {
            format!(
                "a sample has `{doctype}`, which is written only if you give it to the option `doctype` of a `Writer`"
            )
        };
        let notes = self.doctypes.iter().map(note).collect();
        Ok(Module { notes, ..translate::module(&self.survey)? })
    }
}
