//! The options of a load. The calls that use them are in `load`.

use std::any::Any;
use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use typed_builder::TypedBuilder;

use crate::config::{IncludeElement, Variables};
use crate::defect::{Defect, Defects};
use crate::diagnostic::{DocumentName, Sink, UNNAMED};
use crate::value::Context;

/// `max_length`, unless the caller sets it.
pub(crate) const DEFAULT_MAX_LENGTH: usize = 256 << 20;

/// The caller's own entities.
pub(crate) type Entities = Option<Arc<EntityTexts>>;

/// Text by name.
#[derive(Clone, Default)]
pub struct EntityTexts(pub(crate) HashMap<String, String>);

/// It shows only the names, as the texts may be secrets.
impl std::fmt::Debug for EntityTexts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_set().entries(self.0.keys()).finish()
    }
}

/// The caller's own prefixes, each with its URI.
pub(crate) type Prefixes = Option<Arc<Vec<(String, String)>>>;

/// Which pull parser reads a document. Both give equal values and equal diagnostics.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parser {
    /// The library's own scanner.
    #[default]
    Auto,
    /// xml-rs, as a slower second opinion. The scanner adds positions and limits, and reads alone where
    /// xml-rs would go wrong, as for a DOCTYPE that declares entities.
    #[cfg(feature = "xml-rs")]
    XmlRs,
}

/// Loads documents with a set of options. It is reusable, `Clone`, `Send` and `Sync`.
///
/// ```
/// use xmlbind::{Binder, bind};
///
/// bind! { <port => Port(text number: u16)> }
///
/// let binder = Binder::builder().name("port.xml").allow_unknown(true).build();
/// let loaded = binder.load_str::<Port>(r#"<port tpye="tcp">80</port>"#)?;
/// assert_eq!(loaded.value().number(), 80);
/// assert_eq!(loaded.warnings()[0].to_string(), "port.xml:1:7: unknown attribute `tpye` on <port>");
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, TypedBuilder)]
#[builder(doc, mutators(
    /// Gives a value to `context` parameters and to converters. Call it once for each type; a
    /// later value replaces an earlier one of its type.
    pub fn context<T: Any + Send + Sync>(&mut self, value: T) {
        self.context.insert(value);
    }

    /// Defines `&name;` as plain text, for documents that use it without declaring it.
    pub fn entity<N: Into<String>, T: Into<String>>(&mut self, name: N, text: T) {
        Arc::make_mut(self.entities.get_or_insert_default()).0.insert(name.into(), text.into());
    }

    /// Declares `prefix` around the root, for documents that use it without declaring it. A
    /// declaration in the document overrules it. The empty prefix is the default namespace.
    pub fn prefix<P: Into<String>, U: Into<String>>(&mut self, prefix: P, uri: U) {
        Arc::make_mut(self.prefixes.get_or_insert_default()).push((prefix.into(), uri.into()));
    }

    /// Resolves XInclude, for local files within `folder`. Call it once for each such folder. A relative
    /// path starts from the folder of the file that it is in, or from the first of these folders if the
    /// document is not a file.
    pub fn includes_within<P: AsRef<Path>>(&mut self, folder: P) {
        self.includes_within.push(folder.as_ref().into());
    }

    /// Names an element of the format's own that includes a file. Call it once for each such element.
    pub fn include_element(&mut self, element: IncludeElement) {
        self.include_elements.push(element);
    }

    /// Reads on past `defect`, with a warning. Call it once for each defect.
    pub fn tolerate(&mut self, defect: Defect) {
        self.tolerated.insert(defect);
    }

    /// Reads on past every [`Defect`], those of later versions too, with a warning.
    pub fn tolerate_all(&mut self) {
        self.tolerated = Defects::ALL;
    }
))]
pub struct Binder {
    /// The document's name in reports. The default is the file's path, or else `<input>`.
    #[builder(default, setter(into, strip_option))]
    pub(crate) name: Option<String>,
    /// The pull parser.
    #[builder(default)]
    pub(crate) parser: Parser,
    /// Turns every warning into an error.
    #[builder(default)]
    pub(crate) deny_warnings: bool,
    /// Makes warnings of unknown elements, attributes and text between children, where a type declares
    /// them as errors. It is for reading a format that has grown since the type was written.
    #[builder(default)]
    pub(crate) allow_unknown: bool,
    /// Makes a stream go on with the next record after it has yielded the error for ill-formed XML in
    /// a record. It has no bearing on the load of a whole document.
    #[builder(default)]
    pub(crate) resume: bool,

    /// Keeps the document's values and text out of all diagnostics, which then hold only the names
    /// of elements and attributes, paths and positions. The reasons that constructors, converters
    /// and migrations give are left out too.
    #[builder(default)]
    pub(crate) redact: bool,
    /// Warns of the first element or attribute of each name that `skip` passes over in a type, and
    /// names the nearest declared name or parameter. It is for finding an error in a declaration.
    #[builder(default)]
    pub(crate) report_skipped: bool,
    /// Declarations of entities and attribute defaults to use as the external subset of every
    /// document, whether or not it names one. The document's own declarations overrule them.
    #[builder(default, setter(transform = |text: impl AsRef<str>| Some(text.as_ref().into())))]
    pub(crate) dtd: Option<Arc<str>>,
    /// The encoding that a transport gave, such as `windows-1252`. A byte-order mark overrules it,
    /// and it overrules the declaration. It has no bearing on text that is decoded already.
    #[builder(default, setter(transform = |label: impl AsRef<str>| Some(label.as_ref().into())))]
    pub(crate) encoding: Option<Arc<str>>,
    /// Replaces `${NAME}` and `${NAME:-fallback}` in attributes and text with what the function gives for
    /// the name. `$${` stands for `${`. A variable that is not set is an error.
    ///
    /// The value of a variable is text: it is never read as markup, or searched for further placeholders.
    #[builder(default, setter(transform = |lookup: impl Fn(&str) -> Option<String> + Send + Sync + 'static| {
        Some(Variables::new(lookup))
    }))]
    pub(crate) variables: Option<Variables>,
    /// The file that is being read, where includes need it.
    #[builder(default, setter(skip))]
    pub(crate) path: Option<Arc<Path>>,
    /// How deep elements may nest, in skipped content too. The default is 256. Binding takes stack
    /// for each level, so a much higher limit needs a thread with a larger stack.
    #[builder(default = 256)]
    pub(crate) max_depth: usize,
    /// How many attributes one element may have. The default is 10,000.
    #[builder(default = 10_000)]
    pub(crate) max_attributes: usize,
    /// How many namespace declarations may be in scope. The default is 10,000.
    #[builder(default = 10_000)]
    pub(crate) max_namespaces: usize,
    /// How many bytes one name, value or run of text may take, as written or as decoded. The default
    /// is 256 MiB. A DOCTYPE, and the comments around the root, may take 64 KiB more. Text that a stream
    /// passes over takes no memory, and has a limit only if this is set.
    #[builder(default, setter(strip_option))]
    pub(crate) max_length: Option<usize>,
    /// How many bytes entities and attribute defaults may add in all, unless
    /// `max_expansion_ratio` allows more. The default is 8 MiB.
    #[builder(default = 8 << 20)]
    pub(crate) max_expansion: usize,
    /// How many bytes entities and attribute defaults may add for each byte read so far, unless
    /// `max_expansion` allows more. The default is 100.
    #[builder(default = 100)]
    pub(crate) max_expansion_ratio: usize,
    /// How many bytes one load, or one record of a stream, may take, counted as UTF-8. The default
    /// is 1 GiB for a record and for a reader of unknown length. A string, a slice or a regular file
    /// then has no limit.
    #[builder(default, setter(strip_option))]
    pub(crate) max_input: Option<usize>,
    /// How many errors one load reports, and how many warnings; at least 1. The default is 100.
    #[builder(default = 100)]
    pub(crate) max_errors: usize,
    #[builder(via_mutators)]
    pub(crate) context: Context,
    #[builder(via_mutators)]
    pub(crate) entities: Entities,
    #[builder(via_mutators)]
    pub(crate) prefixes: Prefixes,
    #[builder(via_mutators)]
    pub(crate) tolerated: Defects,
    #[builder(via_mutators)]
    pub(crate) includes_within: Vec<Arc<Path>>,
    #[builder(via_mutators)]
    pub(crate) include_elements: Vec<IncludeElement>,
}

/// Shared, so that a small load need not make and drop a binder.
pub(crate) static DEFAULT_BINDER: LazyLock<Binder> = LazyLock::new(Binder::default);

impl Default for Binder {
    fn default() -> Self {
        Self::builder().build()
    }
}

impl Binder {
    pub(crate) fn document_name(&self) -> DocumentName {
        DocumentName::new(self.name.as_deref().unwrap_or(UNNAMED), self.redact)
    }

    /// How many tolerated defects are worth keeping: one more than a report has room for.
    pub(crate) fn most_defects(&self) -> usize {
        self.max_errors.max(1).saturating_add(1)
    }

    pub(crate) fn has_includes(&self) -> bool {
        !self.includes_within.is_empty() || !self.include_elements.is_empty()
    }

    /// Whether a document is put together from variables or other files before it is bound.
    #[inline]
    pub(crate) fn assembles(&self) -> bool {
        self.variables.is_some() || self.has_includes()
    }

    pub(crate) fn sink(&self) -> Sink {
        Sink::new(self.max_errors, self.deny_warnings)
    }

    /// `max_input`, for an input whose length `is_known` beforehand or not.
    #[inline]
    pub(crate) fn input_limit(&self, is_known: bool) -> usize {
        self.max_input.unwrap_or(if is_known { usize::MAX } else { 1 << 30 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The benchmark `streams` reads an endless record up to it.
    #[test]
    fn input_of_unknown_length_is_limited_to_a_gibibyte() {
        assert_eq!(Binder::default().input_limit(false), 1 << 30);
        assert_eq!(Binder::default().input_limit(true), usize::MAX);
        assert_eq!(Binder::builder().max_input(9).build().input_limit(true), 9);
    }
}
