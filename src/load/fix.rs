//! Applies the fixes that are certain, and checks the document again until none is left.

use std::collections::BTreeMap;
use std::fmt;

use crate::binder::Binder;
use crate::diagnostic::{
    Anchor, DeclaredSecrets, Diagnostic, DocumentId, Error, Fix, Kind, Point, Sink, Source,
    TextEdit,
};
use crate::input::{Codec, Copied, Window};
use crate::machine::{Bind, Machine, Purpose, bind_document, read_root};
use crate::model::element_names_of;
use crate::parse::Sweep;
use crate::recover::syntax;

/// A round fixes all that a check finds. Another is needed only for what an error has hidden, such as
/// the content of a misspelt element, so the rounds grow with the depth and not with the length.
const MOST_ROUNDS: usize = 1024;

/// A document after [`Binder::fix`].
pub struct Fixed {
    bytes: Vec<u8>,
    applied: Vec<Diagnostic>,
    outcome: Outcome,
}

/// The warnings of a document, or its error.
pub(crate) type Outcome = Result<Vec<Diagnostic>, Error>;

impl Fixed {
    /// The document in its own encoding. All bytes outside the fixes are as they were.
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The errors and warnings that have been fixed, in the order in which they were found. Each refers
    /// to the text as it was then: its line still holds, but an earlier fix may have moved its column.
    #[must_use]
    pub fn applied(&self) -> &[Diagnostic] {
        &self.applied
    }

    /// The error of loading [`bytes`](Self::bytes), unless they load.
    #[must_use]
    pub fn error(&self) -> Option<&Error> {
        self.outcome.as_ref().err()
    }

    /// The warnings of loading [`bytes`](Self::bytes).
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        parts(&self.outcome).1
    }

    /// The [`warnings`](Self::warnings) or the [`error`](Self::error), for the caller to keep.
    ///
    /// # Errors
    ///
    /// If the fixed document still has errors.
    pub fn into_outcome(self) -> Result<Vec<Diagnostic>, Error> {
        self.outcome
    }
}

/// The bytes are left out, as they may hold secrets.
impl fmt::Debug for Fixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fixed")
            .field("applied", &self.applied)
            .field("error", &self.error())
            .finish_non_exhaustive()
    }
}

/// What a document is fixed against.
pub(crate) struct Checker<'a> {
    /// Checks bytes with the options of a binder.
    pub(crate) check: &'a dyn Fn(&Binder, &[u8]) -> Outcome,
    /// Whether an element of this local name is declared anywhere. It tells which of two tags has the typo.
    pub(crate) declares: &'a dyn Fn(&str) -> bool,
    pub(crate) secrets: DeclaredSecrets,
}

impl Binder {
    /// Applies each [certain fix](Fix::is_certain) to a document that is to load as a `T`, until none is
    /// left. It writes no file.
    ///
    /// The document is loaded several times, so constructors and converters are called again. See
    /// [the manual](crate::manual::errors#fixes) for what is fixed.
    ///
    /// ```
    /// xmlbind::bind! { <shelf => Shelf(attribute width: u16, multiple book: Vec<String>)> }
    ///
    /// let binder = xmlbind::Binder::default();
    /// let fixed = binder.fix::<Shelf>(b"<shelf widht='80'><bok>Q & A</bok></shelf>");
    /// assert_eq!(fixed.bytes(), b"<shelf width='80'><book>Q &amp; A</book></shelf>");
    /// assert_eq!(fixed.applied().len(), 3);
    /// assert!(fixed.error().is_none());
    /// ```
    #[must_use]
    pub fn fix<T: Bind<'static>>(&self, bytes: impl AsRef<[u8]>) -> Fixed {
        self.fix_as::<T>(bytes.as_ref(), false)
    }

    /// Like [`fix`](Self::fix), for one [layer](crate::manual::config#layers) of several. Nothing counts as
    /// missing, as another layer may give it.
    #[must_use]
    pub fn fix_layer<T: Bind<'static>>(&self, bytes: impl AsRef<[u8]>) -> Fixed {
        self.fix_as::<T>(bytes.as_ref(), true)
    }

    fn fix_as<T: Bind<'static>>(&self, bytes: &[u8], is_layer: bool) -> Fixed {
        let read = |machine: &mut Machine<'_, 'static>| {
            machine.log.ignores_missing = is_layer;
            machine.log.has_unread_parts |= is_layer;
            (read_root::<T>(machine).is_some() || is_layer).then_some(())
        };
        let purpose = Purpose::loaded::<T>();
        let check = |binder: &Self, mut bytes: &[u8]| {
            let window = Window::for_reader_of(true);
            Ok(bind_document(window, &mut bytes, binder, purpose, read)?.1.warnings)
        };
        let names = element_names_of(const { &T::TYPE_INFO });
        let declares = |name: &str| names.contains(name);
        let checker = Checker { check: &check, declares: &declares, secrets: purpose.secrets };
        self.fix_with(bytes, &checker)
    }

    /// Like [`fix`](Self::fix), for any way to check a document.
    pub(crate) fn fix_with(&self, bytes: &[u8], checker: &Checker<'_>) -> Fixed {
        let unlimited = Self { max_errors: usize::MAX, ..self.clone() };
        let mut bytes = bytes.to_owned();
        let mut applied = Vec::new();
        let mut outcome = (checker.check)(&unlimited, &bytes);
        for _ in 0..MOST_ROUNDS {
            let Some((fixed, diagnostics)) = self.fix_once(&bytes, &outcome, checker) else {
                break;
            };
            bytes = fixed;
            applied.extend(diagnostics);
            outcome = (checker.check)(&unlimited, &bytes);
        }
        let (errors, warnings) = parts(&outcome);
        if errors.len().max(warnings.len()) > self.max_errors {
            outcome = (checker.check)(self, &bytes);
        }
        Fixed { bytes, applied, outcome }
    }

    /// The `bytes` with the certain fixes of their `outcome`, and the diagnostics of those, if it has any.
    fn fix_once(
        &self,
        bytes: &[u8],
        outcome: &Outcome,
        checker: &Checker<'_>,
    ) -> Option<(Vec<u8>, Vec<Diagnostic>)> {
        let (errors, warnings) = parts(outcome);
        let is_syntax = |error: &&Diagnostic| error.kind() == Kind::Syntax && !error.is_elsewhere();
        let syntax = errors.iter().rfind(is_syntax);
        let mut found: Vec<&Diagnostic> =
            errors.iter().chain(warnings).filter(|it| certain_fix(it).is_some()).collect();
        if found.is_empty() && syntax.is_none() {
            return None;
        }
        let document = Decoded::new(bytes, self);
        // What a check says of ill-formed XML may change once it can read on, so that is fixed first.
        let swept = syntax.map(|first| self.sweep(&document, first, checker)).unwrap_or_default();
        if !swept.is_empty() {
            found = swept.iter().collect();
        }
        found.sort_by_key(|diagnostic| diagnostic.span().start);
        let mut edits = BTreeMap::new();
        found.retain(|it| certain_fix(it).is_some_and(|fix| document.admit(fix, &mut edits)));
        if found.is_empty() {
            return None;
        }
        let fixed = document.edited(edits.into_values())?;
        Some((fixed, found.into_iter().cloned().collect()))
    }

    /// The syntax errors from `first` on, as far as each has a certain fix.
    fn sweep(
        &self,
        document: &Decoded<'_>,
        first: &Diagnostic,
        checker: &Checker<'_>,
    ) -> Vec<Diagnostic> {
        let Decoded { text, first_offset, .. } = document;
        let Some(from) = first.span().start.checked_sub(*first_offset) else { return Vec::new() };
        // Only the parser knows whether an entity may be defined elsewhere.
        let is_entity = text.get(from..).is_some_and(|rest| rest.starts_with('&'));
        if is_entity && certain_fix(first).is_none() {
            return Vec::new();
        }
        let Sweep { root, errors, .. } = Sweep::run(text, from, self);
        let drafts = errors.into_iter().map(|error| error.shifted(*first_offset));
        let drafts = drafts.map(|error| syntax::draft_knowing(&error, checker.declares));
        let mut name = self.document_name();
        name.id = DocumentId::new(self.name.as_deref());
        name.secrets = checker.secrets;
        let start = Point { offset: *first_offset, ..Point::START };
        let source = Source::new(name, text, start, Anchor::new(root, text.len(), String::new()));
        let diagnostics = source.reporter().diagnostics(Sink::of(drafts.collect(), usize::MAX));
        diagnostics.into_iter().take_while(|it| certain_fix(it).is_some()).collect()
    }
}

/// The errors and the warnings.
fn parts(outcome: &Outcome) -> (&[Diagnostic], &[Diagnostic]) {
    match outcome {
        Ok(warnings) => (&[], warnings),
        Err(error) => (error.diagnostics(), error.warnings()),
    }
}

/// Its fix, if that is certain and not in another document.
fn certain_fix(diagnostic: &Diagnostic) -> Option<&Fix> {
    diagnostic.fix().filter(|fix| fix.is_certain() && !diagnostic.is_elsewhere())
}

/// The bytes of a document, and their text as a load sees it.
struct Decoded<'a> {
    codec: Codec,
    mark: &'a [u8],
    /// What follows the byte-order mark.
    bytes: &'a [u8],
    text: String,
    /// The offset that spans give the first character of the text.
    first_offset: usize,
}

impl<'a> Decoded<'a> {
    fn new(bytes: &'a [u8], binder: &Binder) -> Self {
        let codec = Codec::of_bytes(bytes, binder);
        let (mark, bytes) = bytes.split_at(codec.first_mark_length());
        let first_offset = if codec.is_utf8() { mark.len() } else { 0 };
        Self { codec, mark, bytes, text: codec.decode(bytes), first_offset }
    }

    /// Adds the edits of `fix` to those `taken`, which are by their offsets, and tells whether it has.
    /// It does not if one meets an earlier edit, or has a character that the encoding lacks.
    fn admit<'e>(&self, fix: &'e Fix, taken: &mut BTreeMap<usize, &'e TextEdit>) -> bool {
        let fits = |edit: &TextEdit| {
            let range = edit.range();
            let nearest = taken.range(..range.end.max(range.start + 1)).next_back();
            nearest.is_none_or(|(&start, it)| start < range.start && it.range().end <= range.start)
                && edit.text().chars().all(|c| self.codec.holds(c))
        };
        let is_admitted = fix.edits().iter().all(fits);
        if is_admitted {
            taken.extend(fix.edits().iter().map(|edit| (edit.range().start, edit)));
        }
        is_admitted
    }

    /// The bytes with `edits`, which are in order.
    fn edited<'e>(&self, edits: impl Iterator<Item = &'e TextEdit>) -> Option<Vec<u8>> {
        let mut text = String::with_capacity(self.text.len());
        let mut copies = Vec::new();
        let mut copy = |from: std::ops::Range<usize>, new: &str| {
            copies.push(Copied { from: from.clone(), at: text.len() });
            text.extend([self.text.get(from)?, new]);
            Some(())
        };
        let mut reached = 0;
        for edit in edits {
            copy(reached..edit.range().start.checked_sub(self.first_offset)?, edit.text())?;
            reached = edit.range().end - self.first_offset;
        }
        copy(reached..self.text.len(), "")?;
        if self.codec.is_utf8() && self.text.as_bytes() == self.bytes {
            return Some([self.mark, text.as_bytes()].concat());
        }
        let bytes = self.codec.splice(self.bytes, self.text.len(), &text, &copies)?;
        Some([self.mark, &bytes].concat())
    }
}
