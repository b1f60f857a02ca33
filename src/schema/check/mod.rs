//! Checks documents against a schema, as a stream and with the reports of a load.
//!
//! The `grammar` holds what is worked out once for a schema, such as each `content_model`. The `validator`
//! follows one document through it. It alone decides what is valid. To word an error among children or
//! attributes, it hands the element to `recover`, with a shape that `shapes` makes.

mod attributes;
mod children;
mod content_model;
mod counts;
mod fix;
mod grammar;
mod identity;
mod key_table;
mod name_table;
mod normal;
mod reports;
mod shapes;
mod validator;
mod values;
mod xsi;

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use bumpalo::Bump;

use self::grammar::Grammar;
use self::reports::Reports;
use self::validator::Validator;
use super::Schema;
use crate::binder::{Binder, DEFAULT_BINDER};
use crate::diagnostic::{Diagnostic, Error};

/// What a schema keeps for checking documents.
#[derive(Debug, Clone, Default)]
pub(super) struct Checking {
    grammar: Arc<OnceLock<Grammar>>,
    takes_any_root: bool,
}

impl Checking {
    pub(super) fn unrestricted() -> Self {
        Self { takes_any_root: true, ..Self::default() }
    }
}

impl Schema {
    /// Checks the file at `path`, which names it in reports. Only an error has warnings.
    ///
    /// The file may be of any size. Memory grows only with its depth, its longest text, and its ids and keys.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not well-formed XML, or is not valid.
    pub fn check_path(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (binder, file, _) = Binder::default().open_file(path.as_ref())?;
        binder.check(self, file).map(drop)
    }

    /// Checks a document that is text already, so a declared encoding is ignored.
    ///
    /// # Errors
    ///
    /// If the text is not well-formed XML, or is not valid.
    pub fn check_str(&self, text: &str) -> Result<(), Error> {
        Binder::builder().encoding("UTF-8").build().check(self, text.as_bytes()).map(drop)
    }

    /// Checks the document that `reader` gives, which needs no buffering of its own.
    ///
    /// # Errors
    ///
    /// If the reader fails, or what it gives is not well-formed XML or is not valid.
    pub fn check_reader(&self, reader: impl Read) -> Result<(), Error> {
        DEFAULT_BINDER.check(self, reader).map(drop)
    }

    fn grammar(&self) -> &Grammar {
        self.checking.grammar.get_or_init(|| Grammar::new(&self.description))
    }

    /// `binder` with all that it needs to read documents of this schema.
    fn options<'b>(&self, binder: &'b Binder) -> Cow<'b, Binder> {
        if self.dtd.is_empty() || binder.dtd.is_some() {
            return Cow::Borrowed(binder);
        }
        Cow::Owned(Binder { dtd: Some(self.dtd.as_str().into()), ..binder.clone() })
    }
}

impl Binder {
    /// Checks a document like [`Schema::check_reader`], with the name, limits and other options of this
    /// binder, and returns the warnings. It needs the Cargo feature `schema`.
    ///
    /// # Errors
    ///
    /// If the reader fails, or what it gives is not well-formed XML or is not valid.
    pub fn check(&self, schema: &Schema, mut reader: impl Read) -> Result<Vec<Diagnostic>, Error> {
        check(&schema.options(self), schema, &mut reader, Reports::new())
    }
}

fn check(
    binder: &Binder,
    schema: &Schema,
    input: &mut dyn Read,
    reports: Reports,
) -> Result<Vec<Diagnostic>, Error> {
    Validator::new(schema, binder, &Bump::new(), reports).run(input)
}
