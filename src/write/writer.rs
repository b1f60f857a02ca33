use std::any::Any;
use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use typed_builder::TypedBuilder;

use super::emitter::{Emitter, Outcome, Place};
use super::failure::sink_error;
use super::file;
use super::prefixes::Mark;
use super::qualified::DefaultUse;
use super::to_xml::ToXml;
use crate::binder::Binder;
use crate::diagnostic::Error;
use crate::tree::Element;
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
/// old file is whole. A symbolic link is followed, and one that leads to an open descriptor, as
/// `/dev/stdout` does, is written to.
///
/// On Unix the file keeps its mode, owner, group and extended attributes, and on Linux its ACL. On
/// Windows and macOS it gets the ACL of a new file in its folder.
///
/// # Errors
///
/// If [`to_string`] fails, the file may not be written, a new file cannot be made in the file's
/// folder, or that file cannot be given all that the old one keeps. Also if the folder cannot be
/// synced, which is the only failure that comes after the file is replaced.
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
    pub(super) declaration: bool,
    /// How deep elements may nest. The default is 256, which is as deep as a default
    /// [`Binder`](crate::Binder) reads.
    #[builder(default = 256)]
    pub(super) max_depth: usize,
    /// Keeps values out of errors, which then hold only the names of elements and attributes, and paths.
    #[builder(default)]
    pub(super) redact: bool,
    #[builder(via_mutators)]
    pub(super) prefixes: Vec<(String, String)>,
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
        let write = |out: &mut Emitter<'_>| value.write(out, Place::root(const { &T::TERM }));
        Ok(self.run(&write, DefaultUse::Free, true)?.out)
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
        let written = writer.write_all(text.as_bytes()).and_then(|()| writer.flush());
        written.map_err(|cause| self.reported(sink_error(cause)))
    }

    /// Replaces the file at `path` with `value`, like [`to_path`].
    ///
    /// # Errors
    ///
    /// If [`to_string`](Self::to_string) fails, or the file cannot be replaced: see [`to_path`].
    pub fn to_path<T: ToXml + ?Sized>(
        &self,
        path: impl AsRef<Path>,
        value: &T,
    ) -> Result<(), Error> {
        let (path, text) = (path.as_ref(), self.to_string(value)?);
        file::replace(path, text.as_bytes())
    }

    /// `error` as the caller is to see it.
    pub(super) fn reported(&self, error: Error) -> Error {
        if self.redact { error.redacted() } else { error }
    }

    /// What `write` writes, as a tree. It is part of a document, so its references are not checked.
    pub(super) fn tree(
        &self,
        write: &dyn Fn(&mut Emitter<'_>) -> Outcome,
    ) -> Result<Element, Error> {
        let out = self.run(write, DefaultUse::Provisional, false)?;
        let binder = Binder::builder().max_depth(self.max_depth).redact(self.redact).build();
        let mut tree: Element = binder.load_str(&out.out)?.into_value();
        if out.default_use == DefaultUse::Avoided {
            tree.declare_prefix("", "");
        }
        Ok(tree)
    }

    /// References are checked only in a value that `is_whole`, rather than part of a document.
    fn run(
        &self,
        write: &dyn Fn(&mut Emitter<'_>) -> Outcome,
        default_use: DefaultUse,
        is_whole: bool,
    ) -> Result<Emitter<'_>, Error> {
        let mut out = Emitter { default_use, ..Emitter::new(Cow::Borrowed(self)) };
        match out.begin_document().and_then(|()| write(&mut out)) {
            Ok(()) => {}
            Err(_)
                if out.default_use == DefaultUse::Hindering
                    && default_use != DefaultUse::Avoided =>
            {
                return self.run(write, DefaultUse::Avoided, is_whole);
            }
            Err(reason) => return Err(out.error(reason)),
        }
        out.check_keys(is_whole)?;
        out.declare_prefixes(Mark::default());
        out.end_document();
        Ok(out)
    }
}
