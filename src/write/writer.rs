use std::any::Any;
use std::io::{self, Write};
use std::path::Path;

use smallvec::SmallVec;
use typed_builder::TypedBuilder;

use super::emitter::{Emitter, Outcome, Place};
use super::file;
use super::to_xml::ToXml;
use crate::chars;
use crate::diagnostic::{Draft, Error, Invalid, Kind, Source, Span};
use crate::value::Context;

/// Writes `value` as a document, on one line and without an XML declaration.
///
/// # Errors
///
/// If XML cannot hold the value, or it would not read back equal. The error has the path of the
/// part at fault.
pub fn to_string<T: ToXml + ?Sized>(value: &T) -> Result<String, Error> {
    Writer::default().to_string(value)
}

/// Writes `value` as [`to_string`] does, in UTF-8. If the value is at fault, nothing is written.
///
/// # Errors
///
/// If [`to_string`] or the writer fails.
pub fn to_writer<T: ToXml + ?Sized>(writer: impl Write, value: &T) -> Result<(), Error> {
    Writer::default().to_writer(writer, value)
}

/// Writes `value` as [`to_string`] does, and replaces the file in one step: after any failure the
/// old file is whole.
///
/// # Errors
///
/// If [`to_string`] fails, or a new file cannot be made in the file's folder.
pub fn to_path<T: ToXml + ?Sized>(path: impl AsRef<Path>, value: &T) -> Result<(), Error> {
    Writer::default().to_path(path, value)
}

/// Writes documents with a set of options. It is reusable, `Clone`, `Send` and `Sync`.
///
/// ```
/// use xmlbind::{Writer, bind};
///
/// bind! {
///     #![xml(write, namespace = "urn:shop")]
///     <shop => Shop(multiple bag: Vec<u8>)>
/// }
///
/// let writer = Writer::builder().indent("  ").declaration(true).prefix("s", "urn:shop").build();
/// let expected = r#"<?xml version="1.0" encoding="UTF-8"?>
/// <s:shop xmlns:s="urn:shop">
///   <s:bag>3</s:bag>
/// </s:shop>
/// "#;
/// assert_eq!(writer.to_string(&Shop::new(vec![3]))?, expected);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, TypedBuilder)]
#[builder(doc, mutators(
    /// Chooses the prefix of a namespace, and declares it on the root.
    pub fn prefix<P: Into<String>, U: Into<String>>(&mut self, prefix: P, uri: U) {
        self.prefixes.push((prefix.into(), uri.into()));
    }

    /// Gives a value to converters. Call it once for each type.
    pub fn context<T: Any + Send + Sync>(&mut self, value: T) {
        self.context.insert(value);
    }
))]
pub struct Writer {
    /// Puts each element on a line of its own, after this white space once for each level. Mixed
    /// content and `Element`s stay as they are. The default is one line.
    #[builder(default, setter(into, strip_option))]
    pub(super) indent: Option<String>,
    /// Begins the document with `<?xml version="1.0" encoding="UTF-8"?>`.
    #[builder(default)]
    declaration: bool,
    /// How deep elements may nest. The default is 256, which is as deep as a default
    /// [`Binder`](crate::Binder) reads.
    #[builder(default = 256)]
    pub(super) max_depth: usize,
    #[builder(via_mutators)]
    prefixes: Vec<(String, String)>,
    #[builder(via_mutators)]
    pub(super) context: Context,
}

impl Default for Writer {
    fn default() -> Self {
        Self::builder().build()
    }
}

impl Writer {
    /// Writes `value` as a document, like [`to_string`].
    ///
    /// # Errors
    ///
    /// If XML cannot hold the value, or it would not read back equal.
    pub fn to_string<T: ToXml + ?Sized>(&self, value: &T) -> Result<String, Error> {
        self.document(&|out| value.write(out, Place::root(const { &T::TERM })))
    }

    /// Writes `value` to `writer`, like [`to_writer`].
    ///
    /// # Errors
    ///
    /// If [`to_string`](Self::to_string) or the writer fails.
    pub fn to_writer<T: ToXml + ?Sized>(
        &self,
        mut writer: impl Write,
        value: &T,
    ) -> Result<(), Error> {
        let text = self.to_string(value)?;
        writer
            .write_all(text.as_bytes())
            .and_then(|()| writer.flush())
            .map_err(|cause| io_error("writing failed", cause))
    }

    /// Replaces the file at `path` with `value`, like [`to_path`].
    ///
    /// # Errors
    ///
    /// If [`to_string`](Self::to_string) fails, or a new file cannot be made in the file's folder.
    pub fn to_path<T: ToXml + ?Sized>(
        &self,
        path: impl AsRef<Path>,
        value: &T,
    ) -> Result<(), Error> {
        let (path, text) = (path.as_ref(), self.to_string(value)?);
        file::replace(path, text.as_bytes())
            .map_err(|cause| io_error(&format!("cannot write `{}`", path.display()), cause))
    }

    fn document(&self, write: &dyn Fn(&mut Emitter<'_>) -> Outcome) -> Result<String, Error> {
        let mut out = Emitter::new(self);
        let written = out
            .begin_document()
            .and_then(|()| write(&mut out))
            .and_then(|()| out.declare_prefixes(0));
        written.map_err(|reason| out.error(reason))?;
        out.check_keys(true)?;
        out.end_document();
        Ok(out.out)
    }
}

impl Emitter<'_> {
    pub(super) fn begin_document(&mut self) -> Outcome {
        let Writer { indent, declaration, prefixes, .. } = self.writer;
        if !indent.as_deref().is_none_or(chars::is_blank) {
            return Err(Invalid::new("the indentation must be white space"));
        }
        if *declaration {
            self.out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        }
        prefixes.iter().try_for_each(|(prefix, uri)| self.prefixes.choose(prefix, uri))
    }

    pub(super) fn end_document(&mut self) {
        self.out.extend(self.writer.indent.is_some().then_some('\n'));
    }

    /// Declares the prefixes past the first `from` on the outermost element, and returns the length
    /// that this adds.
    pub(super) fn declare_prefixes(&mut self, from: usize) -> Result<usize, Invalid> {
        let declarations = self.prefixes.declarations(from)?;
        if !declarations.is_empty() {
            self.out.insert_str(self.root.0, &declarations);
        }
        Ok(declarations.len())
    }

    pub(super) fn check_keys(&mut self, has_all_ids: bool) -> Result<(), Error> {
        let keys = std::mem::take(&mut self.keys);
        let faults = keys.faults(has_all_ids, MOST_ERRORS + 1, |_| Span::default());
        let drafts: Vec<Draft> =
            faults.into_iter().map(|(draft, path)| Draft { path: path.clone(), ..draft }).collect();
        if drafts.is_empty() { Ok(()) } else { Err(error(drafts, None)) }
    }

    #[cold]
    pub(super) fn error(&self, reason: Invalid) -> Error {
        let drafts = reason.into_drafts(Kind::InvalidValue, Span::default(), |reason| {
            format!("cannot be written: {reason}")
        });
        error(
            drafts
                .into_iter()
                .map(|draft| Draft { path: self.path(), labels: SmallVec::new(), ..draft })
                .collect(),
            None,
        )
    }
}

const MOST_ERRORS: usize = 100;

fn error(drafts: Vec<Draft>, cause: Option<io::Error>) -> Error {
    Source::without_text("<output>".into()).error(drafts, MOST_ERRORS, cause)
}

#[cold]
pub(super) fn io_error(what: &str, cause: io::Error) -> Error {
    error(vec![Draft::new(Kind::Io, format!("{what}: {cause}"))], Some(cause))
}
