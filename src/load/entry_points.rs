//! Loads a whole document from text, bytes, a reader, a file or an event reader.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

#[cfg(feature = "xml-rs")]
use xml_rs::reader::{EventReader, XmlEvent};

use super::loaded::Loaded;
use crate::binder::{Binder, DEFAULT_BINDER};
use crate::diagnostic::{Draft, Error, Kind, Source};
use crate::input::Window;
#[cfg(feature = "xml-rs")]
use crate::machine::bind_recorded;
use crate::machine::{Bind, Finished, Purpose, bind_document, read_root};
#[cfg(feature = "xml-rs")]
use crate::parse::record;
use crate::recover::syntax;

/// Loads a document from text. Only an error has warnings.
///
/// A byte-order mark is skipped and a declared encoding is ignored, as this is text already.
///
/// # Errors
///
/// If the text is not well-formed XML, or does not fit `T`.
pub fn from_str<'de, T: Bind<'de>>(text: &'de str) -> Result<T, Error> {
    Ok(DEFAULT_BINDER.str(text, Purpose::value::<T>())?.0)
}

/// Loads a document from bytes. Only an error has warnings.
///
/// The bytes are decoded as their byte-order mark or else their declaration says. Values can
/// borrow from them only if they are UTF-8.
///
/// # Errors
///
/// If the bytes are not well-formed XML, or do not fit `T`.
pub fn from_slice<'de, T: Bind<'de>>(bytes: &'de [u8]) -> Result<T, Error> {
    Ok(DEFAULT_BINDER.slice(bytes, Purpose::value::<T>())?.0)
}

/// Loads a document from a reader, which needs no buffering of its own. Only an error has warnings.
///
/// The document's text stays in memory until the load ends. For a larger one, see
/// [`stream`](crate::stream).
///
/// # Errors
///
/// If the reader fails, or what it gives is not well-formed XML or does not fit `T`.
pub fn from_reader<T: Bind<'static>>(mut reader: impl Read) -> Result<T, Error> {
    let window = Window::for_reader();
    let purpose = Purpose::value::<T>();
    let (value, _) = bind_document(window, &mut reader, &DEFAULT_BINDER, purpose, read_root)?;
    Ok(value)
}

/// Loads a document from a file, whose path names it in reports. Only an error has warnings.
///
/// # Errors
///
/// If the file cannot be read, is not well-formed XML, or does not fit `T`.
pub fn from_path<T: Bind<'static>>(path: impl AsRef<Path>) -> Result<T, Error> {
    Ok(Binder::default().file(path.as_ref(), Purpose::value::<T>())?.0.0)
}

/// Binds the element that the caller's own xml-rs reader has just reached. Only an error has warnings.
///
/// `start` is the `StartElement` event that `reader` gave last. Unless the XML is ill-formed or
/// passes a limit, the reader then stands just after the element's end tag, so the caller's loop can
/// go on.
///
/// The source text is not at hand here. So reports quote no line, an attribute has the position of its
/// element, and a path begins at this element, as in `//price/@currency`. Positions rest on those of
/// xml-rs, which drift after an entity that holds markup or a processing instruction that begins the
/// file. If the whole document is one empty-element tag, they appear at its end. The reader expands
/// entities by its own rules and limits.
///
/// ```
/// use xmlbind::xml::reader::{EventReader, XmlEvent};
///
/// xmlbind::bind! { <price => Price(text cents: u32)> }
///
/// let mut reader = EventReader::from_str("<shop><shelf><price>40</price></shelf><price>2</price></shop>");
/// let mut total = 0;
/// loop {
///     let event = reader.next()?;
///     match &event {
///         XmlEvent::StartElement { name, .. } if name.local_name == "price" => {
///             total += xmlbind::from_events::<Price>(&mut reader, &event)?.cents();
///         }
///         XmlEvent::EndDocument => break,
///         _ => {}
///     }
/// }
/// assert_eq!(total, 42);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `start` is no start tag, the reader fails, or the element does not fit `T`.
#[cfg(feature = "xml-rs")]
pub fn from_events<T: Bind<'static>>(
    reader: &mut EventReader<impl Read>,
    start: &XmlEvent,
) -> Result<T, Error> {
    Ok(DEFAULT_BINDER.events(reader, start, Purpose::value::<T>())?.0)
}

impl Binder {
    /// Loads a document from text, like [`from_str`].
    ///
    /// # Errors
    ///
    /// If the text is not well-formed XML, or does not fit `T`.
    pub fn load_str<'de, T: Bind<'de>>(&self, text: &'de str) -> Result<Loaded<T>, Error> {
        Ok(Loaded::new(self.str(text, Purpose::loaded::<T>())?, self))
    }

    /// Loads a document from bytes, like [`from_slice`].
    ///
    /// # Errors
    ///
    /// If the bytes are not well-formed XML, or do not fit `T`.
    pub fn load_slice<'de, T: Bind<'de>>(&self, bytes: &'de [u8]) -> Result<Loaded<T>, Error> {
        Ok(Loaded::new(self.slice(bytes, Purpose::loaded::<T>())?, self))
    }

    /// Loads a document from a reader, like [`from_reader`].
    ///
    /// # Errors
    ///
    /// If the reader fails, or what it gives is not well-formed XML or does not fit `T`.
    pub fn load_reader<T: Bind<'static>>(&self, mut reader: impl Read) -> Result<Loaded<T>, Error> {
        let window = Window::for_reader();
        let loaded = bind_document(window, &mut reader, self, Purpose::loaded::<T>(), read_root)?;
        Ok(Loaded::new(loaded, self))
    }

    /// Loads a document from a file, like [`from_path`].
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not well-formed XML, or does not fit `T`.
    pub fn load_path<T: Bind<'static>>(&self, path: impl AsRef<Path>) -> Result<Loaded<T>, Error> {
        let (mut loaded, binder) = self.clone().file(path.as_ref(), Purpose::loaded::<T>())?;
        loaded.1.files.insert(0, path.as_ref().to_owned());
        Ok(Loaded::new(loaded, &binder))
    }

    /// Binds the element that the caller's own reader has just reached, like [`from_events`].
    ///
    /// # Errors
    ///
    /// If `start` is no start tag, the reader fails, or the element does not fit `T`.
    #[cfg(feature = "xml-rs")]
    pub fn load_events<T: Bind<'static>>(
        &self,
        reader: &mut EventReader<impl Read>,
        start: &XmlEvent,
    ) -> Result<Loaded<T>, Error> {
        Ok(Loaded::new(self.events(reader, start, Purpose::loaded::<T>())?, self))
    }

    #[inline(always)]
    fn str<'de, T: Bind<'de>>(
        &self,
        text: &'de str,
        purpose: Purpose,
    ) -> Result<(T, Finished), Error> {
        bind_document(Window::for_str(text), &mut io::empty(), self, purpose, read_root)
    }

    fn slice<'de, T: Bind<'de>>(
        &self,
        mut bytes: &'de [u8],
        purpose: Purpose,
    ) -> Result<(T, Finished), Error> {
        let window = Window::for_slice(bytes, self).unwrap_or_else(|| Window::for_reader_of(true));
        bind_document(window, &mut bytes, self, purpose, read_root)
    }

    #[cfg(feature = "xml-rs")]
    fn events<T: Bind<'static>>(
        &self,
        reader: &mut EventReader<impl Read>,
        start: &XmlEvent,
        purpose: Purpose,
    ) -> Result<(T, Finished), Error> {
        match record(reader, start, self) {
            Ok(recording) => bind_recorded(recording, self, purpose, read_root),
            Err((error, cause)) => Err(self.fatal_error(syntax::draft(&error), cause)),
        }
    }

    /// Loads a file, and gives this binder back with the file's name.
    fn file<T: Bind<'static>>(
        self,
        path: &Path,
        purpose: Purpose,
    ) -> Result<((T, Finished), Self), Error> {
        let (binder, mut file, has_known_length) = self.open_file(path)?;
        let window = Window::for_reader_of(has_known_length);
        Ok((bind_document(window, &mut file, &binder, purpose, read_root)?, binder))
    }

    /// Opens the file, gives this binder its name unless it has one, and tells whether the file has a
    /// known length, as a pipe or a device has not.
    pub(crate) fn open_file(mut self, path: &Path) -> Result<(Self, File, bool), Error> {
        self.name.get_or_insert_with(|| path.display().to_string());
        self.path = Some(path.into());
        let opened = File::open(path).and_then(|file| match file.metadata() {
            Ok(about) if about.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            about => Ok((file, about.is_ok_and(|about| about.is_file()))),
        });
        match opened {
            Ok((file, has_known_length)) => Ok((self, file, has_known_length)),
            Err(cause) => {
                let draft =
                    Draft::new(Kind::Io, format!("cannot open `{}`: {cause}", path.display()));
                Err(self.fatal_error(draft, Some(cause)))
            }
        }
    }

    /// An error without a quoted line, after which nothing more is read.
    pub(crate) fn fatal_error(&self, draft: Draft, cause: Option<io::Error>) -> Error {
        Source::without_text(self.document_name()).error(draft, cause).fatal_if(true)
    }
}
