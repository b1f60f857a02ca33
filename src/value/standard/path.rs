//! Paths in the file system. They are trimmed, and otherwise taken as written.

use std::path::{Path, PathBuf};

use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;
use crate::value::refusal::check_trimmed;
use crate::value::{Output, ToText, Value};

impl Value for PathBuf {
    fn parse(text: &str) -> Result<Self, Invalid> {
        Ok(text.into())
    }
}

impl ToText for Path {
    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        let text = self.to_str().ok_or_else(|| not_unicode(self))?;
        check_trimmed(text)?;
        out.push_str(text);
        Ok(())
    }
}

impl ToText for PathBuf {
    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        self.as_path().format(out)
    }
}

#[cold]
fn not_unicode(path: &Path) -> Invalid {
    Invalid::new(format_args!("the path {} is not valid Unicode", quoted(&path.to_string_lossy())))
}
