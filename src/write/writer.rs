use std::any::Any;
use std::io::{self, Write};
#[cfg(feature = "save")]
use std::path::Path;

use typed_builder::TypedBuilder;
#[cfg(feature = "xml-rs")]
use xml_rs::writer::{Error as EventError, EventWriter, XmlEvent};

use super::error::WriteError;
use super::failure::{sink_error, unplaced};

use super::outermost::{self, Style};
use super::prolog::{Doctype, Prolog};
use super::records::RecordWriter;
use super::serializer::Options;
use super::to_xml::{ToXml, as_root};
use super::transcode::Transcoder;
use crate::diagnostic::{Error, Invalid};
use crate::tree::Element;
use crate::value::Context;

/// Writes `value` as a document, on one line and without an XML declaration.
///
/// # Errors
///
/// If XML cannot hold the value, or it would not read back equal. The error has the path of the
/// part that cannot be written.
pub fn to_string<T: ToXml + ?Sized>(value: &T) -> Result<String, Error> {
    Writer::default().to_string(value)
}

/// Writes `value` as [`to_string`] does, in UTF-8. If the value is invalid, nothing is written.
///
/// # Errors
///
/// If [`to_string`] or the writer fails.
pub fn to_writer<T: ToXml + ?Sized>(writer: impl Write, value: &T) -> Result<(), Error> {
    Writer::default().to_writer(writer, value)
}

/// Writes `value` as [`to_string`] does, and replaces the file in one step: after any failure the
/// old file is whole. A symbolic link is followed. For an open descriptor such as `/dev/stdout`, use
/// [`to_writer`].
///
/// On Unix the file keeps its mode, owner, group and extended attributes, and on Linux and Windows its
/// ACL. On macOS it gets the ACL of a new file in its folder.
///
/// # Errors
///
/// If [`to_string`] fails, the file may not be written, a new file cannot be made in the file's
/// folder, or that file cannot be given all that the old one keeps. Also if the folder cannot be
/// synced, which is the only failure that comes after the file is replaced.
#[cfg(feature = "save")]
pub fn to_path<T: ToXml + ?Sized>(path: impl AsRef<Path>, value: &T) -> Result<(), Error> {
    Writer::default().to_path(path, value)
}

/// Writes `value` as the next element of a document that an xml-rs writer is making. If the value is
/// invalid, nothing is written.
///
/// The element declares all its namespaces, so it means the same at any depth. It is handed over as
/// finished text, which the options of `writer` do not change. References are not checked, as their
/// targets may lie elsewhere in the document.
///
/// # Errors
///
/// If XML cannot hold the value, it would not read back equal, or the writer fails.
#[cfg(feature = "xml-rs")]
pub fn to_events<T: ToXml + ?Sized>(
    writer: &mut EventWriter<impl Write>,
    value: &T,
) -> Result<(), Error> {
    Writer::default().to_events(writer, value)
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

    /// Adds the processing instruction `<?target text?>` before the root.
    pub fn instruction<T: Into<String>, D: Into<String>>(&mut self, target: T, text: D) {
        self.instructions.push((target.into(), text.into()));
    }

    /// Says on the root where the schema of a namespace is, in `xsi:schemaLocation`. For the empty
    /// namespace, that is `xsi:noNamespaceSchemaLocation`.
    pub fn schema_location<N: Into<String>, L: Into<String>>(&mut self, namespace: N, location: L) {
        let namespace = namespace.into();
        self.schema_locations.retain(|(known, _)| *known != namespace);
        self.schema_locations.push((namespace, location.into()));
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
    indent: Option<String>,
    /// Begins the document with `<?xml version="1.0" encoding="UTF-8"?>`.
    #[builder(default)]
    declaration: bool,
    /// Writes the document in this encoding, and declares it. A character that the encoding lacks
    /// becomes a character reference. The default is UTF-8.
    #[builder(default, setter(into, strip_option))]
    encoding: Option<String>,
    /// Writes a declaration with `standalone="yes"` or `"no"`.
    #[builder(default, setter(strip_option))]
    standalone: Option<bool>,
    /// Writes a DOCTYPE before the root.
    #[builder(default, setter(strip_option))]
    doctype: Option<Doctype>,
    /// Gives each element its namespace with `xmlns=".."`, and no prefix unless `prefix` chooses one.
    #[builder(default)]
    default_namespaces: bool,
    /// Leaves out each attribute and single child that equals its default.
    #[builder(default)]
    omit_defaults: bool,
    /// How deep elements may nest. The default is 256, which is as deep as a default
    /// [`Binder`](crate::Binder) reads.
    #[builder(default = Options::default().max_depth)]
    max_depth: usize,
    /// Keeps values out of errors, which then hold only the names of elements and attributes, and paths.
    #[builder(default)]
    redact: bool,
    #[builder(via_mutators)]
    prefixes: Vec<(String, String)>,
    #[builder(via_mutators)]
    instructions: Vec<(String, String)>,
    #[builder(via_mutators)]
    schema_locations: Vec<(String, String)>,
    #[builder(via_mutators)]
    context: Context,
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
    /// If XML cannot hold the value, it would not read back equal, or an option is invalid. Also if the
    /// `encoding` is not UTF-8, which a string always is.
    pub fn to_string<T: ToXml + ?Sized>(&self, value: &T) -> Result<String, Error> {
        if let (Some(label), Some(_)) = (&self.encoding, self.transcoder()?) {
            return Err(self.error(WriteError::EncodedString(label).into()));
        }
        self.text(value)
    }

    /// Writes `value` as a document in the writer's `encoding`.
    ///
    /// # Errors
    ///
    /// If XML cannot hold the value, it would not read back equal, an option is invalid, or the
    /// encoding lacks a character of a name.
    pub fn to_bytes<T: ToXml + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
        let text = self.text(value)?;
        let Some(mut transcoder) = self.transcoder()? else { return Ok(text.into_bytes()) };
        let mut bytes = Vec::new();
        transcoder.encode(&text, &mut bytes).map_err(|reason| self.error(reason))?;
        Ok(bytes)
    }

    /// Writes `value` to `writer`, like [`to_writer`].
    ///
    /// # Errors
    ///
    /// If [`to_bytes`](Self::to_bytes) or the writer fails.
    pub fn to_writer<T: ToXml + ?Sized>(
        &self,
        mut writer: impl Write,
        value: &T,
    ) -> Result<(), Error> {
        let bytes = self.to_bytes(value)?;
        let written = writer.write_all(&bytes).and_then(|()| writer.flush());
        written.map_err(|cause| sink_error(cause, self.redact))
    }

    /// Replaces the file at `path` with `value`, like [`to_path`].
    ///
    /// # Errors
    ///
    /// If [`to_bytes`](Self::to_bytes) fails, or the file cannot be replaced: see [`to_path`].
    #[cfg(feature = "save")]
    pub fn to_path<T: ToXml + ?Sized>(
        &self,
        path: impl AsRef<Path>,
        value: &T,
    ) -> Result<(), Error> {
        crate::save::replace_file(path.as_ref(), &self.to_bytes(value)?)
    }

    /// Writes `value` into an xml-rs writer, like [`to_events`]. The options for a whole
    /// document do not apply: the declaration, encoding, DOCTYPE, instructions and schema locations.
    ///
    /// # Errors
    ///
    /// If XML cannot hold the value, it would not read back equal, or the writer fails.
    #[cfg(feature = "xml-rs")]
    pub fn to_events<T: ToXml + ?Sized>(
        &self,
        writer: &mut EventWriter<impl Write>,
        value: &T,
    ) -> Result<(), Error> {
        let style = Style { is_fragment: true, ..self.style() };
        let mut markup = outermost::root(self.options(), style, &as_root(value))?;
        markup.isolate();
        // Given tags and text, xml-rs would leave tabs and CRs raw, drop `xmlns=""` and a prefix
        // that returns to an outer meaning, and indent mixed content.
        writer.write(XmlEvent::RawCharacters(markup.as_str())).map_err(|error| match error {
            EventError::Io(cause) => sink_error(cause, self.redact),
            other => sink_error(io::Error::other(other), self.redact),
        })
    }

    /// Begins a document whose records lie within `around`: the root first, and the parent of the
    /// records last. What those elements hold is written before the records.
    ///
    /// # Errors
    ///
    /// If `around` is empty or cannot be written, or the writer fails.
    pub fn stream<W: Write>(
        &self,
        writer: W,
        around: &[Element],
    ) -> Result<RecordWriter<W>, Error> {
        let out = outermost::begin(self.options(), self.style())?;
        RecordWriter::begin(out, writer, around, &self.prolog(), self.transcoder()?)
    }

    /// The whole document, before it is encoded.
    fn text<T: ToXml + ?Sized>(&self, value: &T) -> Result<String, Error> {
        let mut markup = outermost::root(self.options(), self.style(), &as_root(value))?;
        markup.end_document();
        let mut text = markup.into_string();
        self.prolog().add_to(&mut text).map_err(|reason| self.error(reason))?;
        Ok(text)
    }

    fn prolog(&self) -> Prolog<'_> {
        Prolog {
            has_declaration: self.declaration,
            encoding: self.encoding.as_deref(),
            standalone: self.standalone,
            instructions: &self.instructions,
            doctype: self.doctype.as_ref(),
            schema_locations: &self.schema_locations,
        }
    }

    fn transcoder(&self) -> Result<Option<Transcoder>, Error> {
        self.encoding
            .as_deref()
            .map_or(Ok(None), Transcoder::of)
            .map_err(|reason| self.error(reason))
    }

    fn error(&self, reason: Invalid) -> Error {
        unplaced(reason, self.redact)
    }

    fn options(&self) -> Options {
        let prefixes = self.prefixes.clone();
        let context = self.context.clone();
        Options { max_depth: self.max_depth, redact: self.redact, prefixes, context }
    }

    fn style(&self) -> Style<'_> {
        Style {
            indent: self.indent.as_deref(),
            default_namespaces: self.default_namespaces,
            omit_defaults: self.omit_defaults,
            ..Style::default()
        }
    }
}
