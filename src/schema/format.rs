//! Tells what kind of file an input is.

use std::path::Path;

use crate::binder::DEFAULT_BINDER;
use crate::chars::XS;
use crate::diagnostic::{Draft, Error, Kind};
use crate::{Element, Event};

pub(super) const WSDL: &str = "http://schemas.xmlsoap.org/wsdl/";

/// The schema languages that are not supported, by the namespace of their root.
const UNSUPPORTED: [(&str, &str); 9] = [
    ("http://relaxng.org/ns/structure/1.0", "a RELAX NG schema"),
    ("http://purl.oclc.org/dsdl/schematron", "a Schematron schema"),
    ("http://www.ascc.net/xml/schematron", "a Schematron schema"),
    ("http://purl.oclc.org/dsdl/nvdl/ns/structure/1.0", "an NVDL script"),
    ("http://www.w3.org/ns/wsdl", "a WSDL 2.0 description"),
    ("http://wadl.dev.java.net/2009/02", "a WADL description"),
    ("urn:schemas-microsoft-com:xml-data", "an XML-Data Reduced schema"),
    ("http://www.w3.org/1999/XMLSchema", "written in the draft of XML Schema from 1999"),
    ("http://www.w3.org/2000/10/XMLSchema", "written in the draft of XML Schema from 2000"),
];

/// Like `UNSUPPORTED`, by the extension of a file that is not XML.
const UNSUPPORTED_TEXTS: [(&str, &str); 3] = [
    ("rnc", "a RELAX NG schema in the compact syntax"),
    ("json", "JSON"),
    ("proto", "a Protocol Buffers schema"),
];

/// What a DTD can begin with, after its comments.
const DECLARATIONS: [&str; 6] = ["<!ELEMENT", "<!ATTLIST", "<!ENTITY", "<!NOTATION", "<![", "%"];

/// The kind of a file, which is one of the languages that [`Schema`](super::Schema) reads, or none.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// An XML Schema.
    Xsd,
    /// A WSDL 1.1 document, which has schemas in its types.
    Wsdl,
    /// A document type definition.
    Dtd,
    /// Any other file. It need not be well-formed.
    Document {
        /// Its DOCTYPE, up to the internal subset.
        doctype: Option<String>,
    },
}

impl Format {
    /// The format of the file at `path`, which begins with `head`. Its content decides, and its
    /// extension only where that does not.
    ///
    /// # Errors
    ///
    /// If it is in a schema language that is not supported, such as RELAX NG. The error names that.
    pub fn detect(path: &Path, head: &[u8]) -> Result<Self, Error> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let root = root_tag(head);
        let namespace = root.as_ref().and_then(Element::namespace).unwrap_or_default();
        let unsupported = match root {
            Some(_) => UNSUPPORTED.iter().find(|(uri, _)| *uri == namespace),
            None => UNSUPPORTED_TEXTS.iter().find(|(known, _)| *known == extension),
        };
        if let Some((_, language)) = unsupported {
            let message = format!("{} is {language}, which is not supported", path.display());
            return Err(not_a_schema(message));
        }
        match (namespace, root.as_ref().map(Element::name)) {
            (XS, Some("schema")) => return Ok(Self::Xsd),
            (WSDL, Some("definitions")) => return Ok(Self::Wsdl),
            _ => {}
        }
        // Dropping the zeros of UTF-16 is enough to read keywords.
        let text = String::from_utf8_lossy(head).replace('\0', "");
        let markup = past_prolog(text.trim_start_matches(['\u{feff}', '\u{fffd}']));
        Ok(match extension.as_str() {
            _ if DECLARATIONS.iter().any(|it| markup.starts_with(it)) => Self::Dtd,
            "xsd" => Self::Xsd,
            "wsdl" => Self::Wsdl,
            "dtd" if root.is_none() => Self::Dtd,
            _ => Self::Document { doctype: doctype(markup) },
        })
    }
}

pub(super) fn not_a_schema(message: String) -> Error {
    let help = "a schema must be in XML Schema, WSDL 1.1 or a DTD: convert it to one of those";
    DEFAULT_BINDER.fatal_error(Draft::new(Kind::UnexpectedElement, message).help(help), None)
}

/// The start tag of the root, if `head` is well-formed up to there.
fn root_tag(head: &[u8]) -> Option<Element> {
    const USUAL_PROLOG: usize = 8 << 10;
    [&head[..head.len().min(USUAL_PROLOG)], head].into_iter().find_map(|bytes| {
        let mut root = None;
        // The bytes may end anywhere, and the later load reports any real error.
        let _ = DEFAULT_BINDER.scan(bytes, |event| {
            if let Event::Start(tag) = event {
                root.get_or_insert(tag);
            }
        });
        root
    })
}

/// `text` from the first thing on that is no white space, comment or processing instruction.
fn past_prolog(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let closer = [("<!--", "-->"), ("<?", "?>")].into_iter().find(|it| text.starts_with(it.0));
        let Some((_, closer)) = closer else { return text };
        text = text.split_once(closer).map_or("", |(_, rest)| rest);
    }
}

fn doctype(markup: &str) -> Option<String> {
    let head = markup.strip_prefix("<!DOCTYPE")?.split(['[', '>']).next()?;
    let words: Vec<&str> = head.split_whitespace().collect();
    Some(format!("<!DOCTYPE {}>", words.join(" ")))
}
