//! Why a file could not be replaced.

use std::io;
use std::path::Path;

use crate::diagnostic::{Draft, Error, Kind};
use crate::write::failure::error;

/// The system's error, and the step that it stopped where the file's name does not explain it.
pub(super) struct Failure {
    step: Option<String>,
    cause: io::Error,
}

impl Failure {
    #[cold]
    pub(super) fn into_error(self, path: &Path) -> Error {
        let step = self.step.map(|step| format!(": {step}")).unwrap_or_default();
        let message = format!("cannot write `{}`{step}: {}", path.display(), self.cause);
        error(vec![Draft::new(Kind::Io, message)], Some(self.cause), false)
    }
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self { step: None, cause }
    }
}

/// Names the step that failed.
pub(super) trait WithStep<T> {
    fn step(self, words: impl FnOnce() -> String) -> Result<T, Failure>;
}

impl<T> WithStep<T> for io::Result<T> {
    fn step(self, words: impl FnOnce() -> String) -> Result<T, Failure> {
        self.map_err(|cause| Failure { step: Some(words()), cause })
    }
}
