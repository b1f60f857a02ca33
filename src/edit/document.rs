use std::fmt;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::comments::{self, Comment};
use super::encoded::Encoded;
use super::file::File;
use super::original::Original;
use super::{outline, update};
use crate::binder::Binder;
#[cfg(feature = "layers")]
use crate::config;
use crate::description::declared::Describe;
use crate::diagnostic::{Diagnostic, Error, Kind};
use crate::input::{Codec, Window};
use crate::load::Loaded;
use crate::machine::{Bind, Finished, Machine, Purpose, bind_document};
use crate::parse::Want;
use crate::tree::Element;
use crate::write::ToXml;

/// A document that is changed in place: whatever an edit does not touch keeps its bytes.
///
/// Change it with a new value through [`update`](Self::update), or as a tree through
/// [`root_mut`](Self::root_mut). [The manual](crate::manual::editing) has the rules.
///
/// ```
/// xmlbind::bind! {
///     #[xml(write, unknown_elements = skip)]
///     <server => Server(attribute port: u16)>
/// }
///
/// let mut file = xmlbind::Document::parse("<server port = '80'> <!-- keep --> <tls/> </server>")?;
/// assert_eq!(file.bind::<Server>()?.port(), 80);
/// file.update(&Server::new(8080))?;
/// assert_eq!(file.to_bytes()?, b"<server port = '8080'> <!-- keep --> <tls/> </server>");
/// # Ok::<(), xmlbind::Error>(())
/// ```
pub struct Document {
    binder: Binder,
    content: Encoded,
    /// The root of `content`, which is made only if it is asked for.
    read: OnceLock<Element>,
    /// A copy of that, once the caller may have changed it.
    edited: Option<Element>,
    /// Whether it was given as text, whose declared encoding is still to be applied.
    is_from_text: bool,
    warnings: Vec<Diagnostic>,
    file: Mutex<Option<File>>,
}

impl Document {
    /// Reads a file, whose path names it in reports.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or is not well-formed XML.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Binder::default().open(path)
    }

    /// Reads text. Its bytes will be in the encoding that it declares.
    ///
    /// # Errors
    ///
    /// If the text is not well-formed XML.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Binder::default().parse(text)
    }

    /// Reads bytes, and keeps their encoding.
    ///
    /// # Errors
    ///
    /// If the bytes are not well-formed XML.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Binder::default().from_bytes(bytes)
    }

    /// The warnings on the XML as it was read, such as a wrong label of its encoding or a tolerated
    /// defect. For those of binding, see [`load`](Self::load).
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Binds the document, with all edits so far, as a `T`.
    ///
    /// # Errors
    ///
    /// If it does not fit `T`, or if [`to_bytes`](Self::to_bytes) would fail.
    pub fn bind<T: Bind<'static>>(&self) -> Result<T, Error> {
        Ok(self.read(Purpose::value::<T>())?.0)
    }

    /// Like [`bind`](Self::bind), but gives the warnings too: those of binding, and those on the XML.
    ///
    /// # Errors
    ///
    /// If the document does not fit `T`, or if [`to_bytes`](Self::to_bytes) would fail.
    pub fn load<T: Bind<'static>>(&self) -> Result<Loaded<T>, Error> {
        let (value, mut finished) = self.read(Purpose::loaded::<T>())?;
        finished.files.splice(..0, self.binder.path.as_deref().map(Path::to_owned));
        Ok(Loaded::new((value, finished), &self.binder))
    }

    /// Applies the difference between the `T` that the document holds and `value`. Afterwards
    /// [`bind`](Self::bind) gives a value that is written as `value` is.
    ///
    /// What `T` does not show stays with its own element, wherever that moves. An item of a list is
    /// known by its [identity](crate::manual::editing#which-item-is-which).
    ///
    /// # Errors
    ///
    /// If the document does not fit `T`, if a part that changes cannot be written or comes from an
    /// entity, or if it is in doubt which item some hidden data belongs to. The document is then as it was.
    pub fn update<T: Bind<'static> + ToXml>(&mut self, value: &T) -> Result<(), Error> {
        let spliced = self.spliced()?;
        let current = spliced.as_ref().unwrap_or(&self.content);
        if let Some(updated) = update::with_value(current, &self.binder, value)? {
            self.set_content(updated);
        }
        Ok(())
    }

    /// Sets one attribute or text by its `path` below the root, as [`Layers::set`](crate::Layers::set) does.
    /// Missing elements are added in the place that `T` declares for them.
    ///
    /// Only this value is checked, so the document may be one layer of several, or have other errors.
    ///
    /// ```
    /// xmlbind::bind! {
    ///     #![xml(describe)]
    ///     <app => App(optional log: Option<Log>, required port: u16)>
    ///     <log => Log(attribute level: u8)>
    /// }
    ///
    /// let mut file = xmlbind::Document::parse("<app><port>80</port></app>")?;
    /// file.set::<App>("log/@level", "3")?;
    /// assert_eq!(file.to_bytes()?, br#"<app><log level="3"/><port>80</port></app>"#);
    ///
    /// let error = file.set::<App>("log/@levle", "4").unwrap_err();
    /// assert_eq!(error.diagnostics()[0].help(), ["did you mean `log/@level`?"]);
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the root is not that of `T`, if `T` has nothing at `path`, if the path fits several elements, if
    /// `value` is not valid there, or if the edit would remove an element. The document is then as it was.
    #[cfg(feature = "layers")]
    pub fn set<T: Bind<'static> + Describe>(
        &mut self,
        path: &str,
        value: &str,
    ) -> Result<(), Error> {
        let edited = config::set::<T>(self.root(), &self.binder, path, value)?;
        if let Some(content) =
            update::with_tree(&self.content, &self.binder, self.read_root(), &edited)?
        {
            self.set_content(content);
        } else {
            self.edited = None;
        }
        Ok(())
    }

    /// The root element, with all edits so far. Placeholders and includes are as they are written, also
    /// for [`Element::bind`]. [`Binder::load_element`] resolves them.
    #[must_use]
    pub fn root(&self) -> &Element {
        self.edited.as_ref().unwrap_or_else(|| self.read_root())
    }

    /// The root element, to change it in any way. An edit that XML cannot hold shows as an error of
    /// the next call that needs the text.
    pub fn root_mut(&mut self) -> &mut Element {
        let root = self.edited.take().unwrap_or_else(|| self.read_root().clone());
        self.edited.insert(root)
    }

    /// The document with all edits so far, in its own encoding.
    ///
    /// # Errors
    ///
    /// If the tree has been given something that the document cannot hold, such as a NUL or a name
    /// that its encoding lacks, or if an edited part comes from an entity.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let spliced = self.spliced()?;
        let current = spliced.as_ref().unwrap_or(&self.content);
        let as_declared = self.is_from_text.then(|| Codec::as_declared(&current.text)).flatten();
        Ok(as_declared.unwrap_or_else(|| current.to_bytes()))
    }

    /// All comments and processing instructions outside the DOCTYPE, in order.
    ///
    /// # Errors
    ///
    /// If [`to_bytes`](Self::to_bytes) would fail.
    pub fn comments(&self) -> Result<Vec<Comment>, Error> {
        self.with_text(|_, original| Ok(comments::of(original, None)))
    }

    /// The comments directly above the element at `path` and on its own line. A
    /// [path](Element::find_all) begins at the root, which itself is `.`.
    ///
    /// # Errors
    ///
    /// If there is no such element or more than one, or if [`to_bytes`](Self::to_bytes) would fail.
    pub fn comments_of(&self, path: &str) -> Result<Vec<Comment>, Error> {
        self.with_text(|content, original| {
            let element = comments::find(original, &update::tree(content, &self.binder)?, path)?;
            Ok(comments::of(original, Some(element)))
        })
    }

    /// Puts `comment` directly above the element at `path`, as in [`comments_of`](Self::comments_of).
    ///
    /// # Errors
    ///
    /// As for that, or if the document cannot hold the text, such as `--` in a comment.
    pub fn insert_comment(&mut self, path: &str, comment: &Comment) -> Result<(), Error> {
        let content = self.with_text(|content, original| {
            let element = comments::find(original, &update::tree(content, &self.binder)?, path)?;
            comments::insert(content, original, element, comment)
        })?;
        self.set_content(content);
        Ok(())
    }

    /// Takes out the comments and processing instructions that pass `test`, each with its line if it
    /// has one to itself.
    ///
    /// # Errors
    ///
    /// If the text on either side of one would form markup, or if [`to_bytes`](Self::to_bytes) would fail.
    pub fn remove_comments_if(
        &mut self,
        mut test: impl FnMut(&Comment) -> bool,
    ) -> Result<Vec<Comment>, Error> {
        let (content, removed) =
            self.with_text(|content, original| comments::remove(content, original, &mut test))?;
        self.set_content(content);
        Ok(removed)
    }

    /// Replaces the document's file in one step, as [`to_path`](crate::to_path) does. A file that
    /// would stay the same is not written. It is compared and replaced under a lock, so of two
    /// writers that have read the same content, one is refused.
    ///
    /// # Errors
    ///
    /// If [`to_bytes`](Self::to_bytes) fails, the document has no file, the file has changed since it
    /// was read or last saved, or it cannot be replaced.
    #[cfg(feature = "save")]
    pub fn save(&self) -> Result<(), Error> {
        File::save(self.file().as_mut(), self.to_bytes()?, &self.binder)
    }

    /// Writes the document to `path` in one step, whatever is there. That is its file from now on.
    ///
    /// # Errors
    ///
    /// If [`to_bytes`](Self::to_bytes) fails, or the file cannot be replaced.
    #[cfg(feature = "save")]
    pub fn save_as(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut file = self.file();
        *file = Some(File::create(path.as_ref(), self.to_bytes()?)?);
        Ok(())
    }

    fn new(window: Window<'_>, bytes: &[u8], codec: Codec, binder: &Binder) -> Result<Self, Error> {
        let read = |machine: &mut Machine<'_, '_>| outline::read(machine, Want::Text);
        let (outline, finished) =
            bind_document(window, &mut { bytes }, binder, Purpose::untyped(true), read)?;
        Ok(Self {
            binder: binder.clone(),
            content: Encoded::new(bytes, codec, outline),
            read: OnceLock::new(),
            edited: None,
            is_from_text: false,
            warnings: finished.warnings,
            file: Mutex::default(),
        })
    }

    /// Calls `work` with the text as all edits so far have made it.
    fn with_text<T>(
        &self,
        work: impl FnOnce(&Encoded, &Original<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let spliced = self.spliced()?;
        let current = spliced.as_ref().unwrap_or(&self.content);
        work(current, &Original::read(current, &self.binder)?)
    }

    fn set_content(&mut self, content: Encoded) {
        self.content = content;
        self.read = OnceLock::new();
        self.edited = None;
    }

    fn read<T: Bind<'static>>(&self, purpose: Purpose) -> Result<(T, Finished), Error> {
        let spliced = self.spliced()?;
        // The text has been decoded since, so only the first reading has seen its bytes.
        let of_bytes =
            self.warnings.iter().filter(|warning| warning.kind() == Kind::Encoding).cloned();
        match update::load(spliced.as_ref().unwrap_or(&self.content), &self.binder, purpose) {
            Ok((value, mut finished)) => {
                finished.warnings.splice(..0, of_bytes);
                Ok((value, finished))
            }
            Err(error) => Err(error.after(of_bytes.collect())),
        }
    }

    fn read_root(&self) -> &Element {
        self.read.get_or_init(|| {
            update::tree(&self.content, &self.binder).expect("this binder has read this text")
        })
    }

    /// The content with the edits of the tree, if there are any.
    fn spliced(&self) -> Result<Option<Encoded>, Error> {
        let Some(edited) = &self.edited else { return Ok(None) };
        update::with_tree(&self.content, &self.binder, self.read_root(), edited)
    }

    fn file(&self) -> MutexGuard<'_, Option<File>> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("name", &self.binder.name).finish_non_exhaustive()
    }
}

impl Binder {
    /// Reads a file to edit it, like [`Document::open`]. This binder's options hold for all that the
    /// document does, and its context serves writing too.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or is not well-formed XML.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Document, Error> {
        let (binder, file, has_known_length) = self.clone().open_file(path.as_ref())?;
        let file = File::read(path.as_ref(), file, has_known_length, &binder)?;
        let window = Window::for_reader_of(has_known_length);
        let document =
            Document::new(window, &file.bytes, Codec::of_bytes(&file.bytes, &binder), &binder)?;
        Ok(Document { file: Mutex::new(Some(file)), ..document })
    }

    /// Reads text to edit it, like [`Document::parse`].
    ///
    /// # Errors
    ///
    /// If the text is not well-formed XML.
    pub fn parse(&self, text: &str) -> Result<Document, Error> {
        let document =
            Document::new(Window::for_str(text), text.as_bytes(), Codec::of_text(text), self)?;
        Ok(Document { is_from_text: true, ..document })
    }

    /// Reads bytes to edit them, like [`Document::from_bytes`].
    ///
    /// # Errors
    ///
    /// If the bytes are not well-formed XML.
    pub fn from_bytes(&self, bytes: &[u8]) -> Result<Document, Error> {
        Document::new(Window::for_reader_of(true), bytes, Codec::of_bytes(bytes, self), self)
    }
}
