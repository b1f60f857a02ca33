//! Checks one document, against the schema of the call or the one that it names itself.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use xmlbind::schema::Finder;
use xmlbind::{Binder, Diagnostic, Error, Schema};

use super::Check;
use super::inputs::Input;
use super::progress::Progress;

/// A schema that a document names. It is read once, however many name it.
pub type NamedSchema = Arc<OnceLock<Result<Schema, Error>>>;

pub struct Job<'c> {
    call: &'c Check,
    given: Option<Schema>,
    finder: Option<Finder>,
    named: Mutex<HashMap<Vec<PathBuf>, NamedSchema>>,
}

/// What has become of one document.
#[derive(Default)]
pub struct Outcome {
    /// Its warnings, or its error. It is `None` if the document has not been checked.
    pub result: Option<Result<Vec<Diagnostic>, Error>>,
    pub fixed: Vec<Diagnostic>,
    /// Whether the call has given no schema, and the document names no local one.
    pub lacks_schema: bool,
    /// The schemas that it names, and that are no local files.
    pub unavailable: Vec<String>,
    pub named_schema: Option<NamedSchema>,
    /// Why it could not be opened.
    pub io_error: Option<io::Error>,
}

impl<'c> Job<'c> {
    pub fn new(call: &'c Check) -> Result<Self, Error> {
        let has_schema = !call.schema.is_empty();
        let given =
            has_schema.then(|| Schema::open_all(&call.schema, &call.catalog)).transpose()?;
        let finder = (!has_schema).then(|| Finder::new(&call.catalog)).transpose()?;
        Ok(Self { call, given, finder, named: Mutex::default() })
    }

    pub fn schema_warnings(&self) -> &[Diagnostic] {
        self.given.as_ref().map_or(&[], Schema::warnings)
    }

    pub fn check(&self, input: &Input, progress: &Progress) -> Outcome {
        let mut outcome = Outcome::default();
        let (path, mut reader): (&Path, Box<dyn Read>) = match input {
            Input::Standard => (Path::new("-"), progress.watch(io::stdin().lock())),
            Input::File(path) => match File::open(path) {
                Ok(file) => (path, progress.watch(file)),
                Err(error) => return Outcome { io_error: Some(error), ..outcome },
            },
        };
        if let Some(schema) = &self.given {
            self.check_against(schema, input, reader, &mut outcome);
            return outcome;
        }
        let mut head = Vec::new();
        let recorder = Recorder { reader: &mut reader, record: &mut head };
        let locations = self.finder.as_ref().map(|it| it.find(path, recorder)).unwrap_or_default();
        outcome.unavailable = locations.unavailable;
        outcome.lacks_schema = locations.files.is_empty();
        let named = self.named_schema(&locations.files);
        if let Some(Ok(schema)) = named.get() {
            self.check_against(schema, input, head.chain(reader), &mut outcome);
        }
        Outcome { named_schema: Some(named), ..outcome }
    }

    fn named_schema(&self, files: &[PathBuf]) -> NamedSchema {
        let mut known = self.named.lock().unwrap_or_else(PoisonError::into_inner);
        let named = Arc::clone(known.entry(files.to_vec()).or_default());
        drop(known);
        named.get_or_init(|| match files {
            [] => Ok(Schema::unrestricted()),
            _ => Schema::open_all(files, &self.call.catalog),
        });
        named
    }

    fn check_against(
        &self,
        schema: &Schema,
        input: &Input,
        reader: impl Read,
        outcome: &mut Outcome,
    ) {
        let Check { max_errors, max_depth, fix, .. } = self.call;
        let binder = Binder::builder()
            .name(input.name())
            .max_errors(max_errors.get())
            .max_depth(max_depth.get())
            .build();
        let checked = binder.check(schema, reader);
        // Only a file that has something to fix is held in memory.
        let is_clean = checked.as_ref().is_ok_and(Vec::is_empty);
        outcome.result = Some(match input {
            Input::File(path) if *fix && !is_clean && path.is_file() => {
                binder.fix_file(schema, path).and_then(|fixed| {
                    outcome.fixed = fixed.applied().to_vec();
                    fixed.into_outcome()
                })
            }
            _ => checked,
        });
    }
}

/// Keeps what has been read, so that standard input can be read again from its start.
struct Recorder<'a> {
    reader: &'a mut dyn Read,
    record: &'a mut Vec<u8>,
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.record.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
