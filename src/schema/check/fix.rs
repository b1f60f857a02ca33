//! Applies the fixes that are certain to a document of a schema.

use super::check;
use super::reports::Reports;
use crate::binder::Binder;
use crate::diagnostic::DeclaredSecrets;
use crate::load::{Checker, Fixed};
use crate::schema::Schema;

impl Binder {
    /// Applies each certain fix to a document that is to be valid against `schema`, as
    /// [`fix`](Self::fix) does for a type. It writes no file, and needs the Cargo feature `schema`.
    #[must_use]
    pub fn fix_against(&self, schema: &Schema, bytes: impl AsRef<[u8]>) -> Fixed {
        let checker = Checker {
            check: &|binder, mut bytes| check(binder, schema, &mut bytes, Reports::keeping_text()),
            declares: &|local| schema.grammar().declares(&schema.description, local),
            secrets: DeclaredSecrets::NONE,
        };
        schema.options(self).fix_with(bytes.as_ref(), &checker)
    }

    /// Like [`fix_against`](Self::fix_against), for the file at `path`, which is held in memory. If
    /// anything is fixed, the file is replaced as [`Document::save`](crate::Document::save) replaces it.
    /// It needs the Cargo features `schema`, `edit` and `save`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or replaced, or has changed since it was read. The errors that are
    /// left in the document are in the result.
    #[cfg(all(feature = "edit", feature = "save"))]
    pub fn fix_file(
        &self,
        schema: &Schema,
        path: impl AsRef<std::path::Path>,
    ) -> Result<Fixed, crate::Error> {
        use crate::edit::File;

        let path = path.as_ref();
        let (binder, opened, has_known_length) = self.clone().open_file(path)?;
        let mut file = File::read(path, opened, has_known_length, &binder)?;
        let fixed = binder.fix_against(schema, &file.bytes);
        if !fixed.applied().is_empty() {
            File::save(Some(&mut file), fixed.bytes().to_owned(), &binder)?;
        }
        Ok(fixed)
    }
}
