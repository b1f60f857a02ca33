//! Paths in the file system. They are trimmed, and otherwise taken as written.

use std::path::{Path, PathBuf};

use crate::description::{Builtin, SimpleType};
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;
use crate::value::advice::check_trimmed;
use crate::value::{Output, ToText, Value};

impl Value for PathBuf {
    fn parse(text: &str) -> Result<Self, Invalid> {
        Ok(text.into())
    }

    fn schema_type() -> SimpleType {
        SimpleType::new(Builtin::Str).named("path")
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::testing::{rewritten, write};

    #[test]
    fn is_trimmed_so_outer_space_cannot_be_written() {
        assert_eq!(rewritten::<PathBuf>("\n my files/a.txt "), "my files/a.txt");
        assert_eq!(
            write(Path::new("a ")).unwrap_err(),
            "`a ` begins or ends with white space, which reading would drop"
        );
    }

    #[test]
    #[cfg(unix)]
    fn bytes_that_are_not_unicode_cannot_be_written() {
        use std::os::unix::ffi::OsStrExt;
        let path = Path::new(std::ffi::OsStr::from_bytes(b"a\xFF"));
        assert_eq!(write(path).unwrap_err(), "the path `a\u{fffd}` is not valid Unicode");
    }
}
