//! Writes tags and text, and keeps the open elements.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

use std::any::TypeId;
use std::ops::Range;

use super::attributes::{Demand, Given};
use super::escape;
use super::groups::Run;
use super::prefixes::{NO_NAMESPACE, Prefixes};
use super::writer::Writer;
use crate::chars;
use crate::diagnostic::wording::{quoted, shortened};
use crate::diagnostic::{Draft, Invalid, Kind};
use crate::model::{Child, Name, Reading, Route, Shape, Subject, Tally, Term};
use crate::value::{Key, Keys, Output, ToText};

/// A failure leaves the emitter as it was then, so that it still knows the path.
pub type Outcome = Result<(), Invalid>;

/// Where a value is written: as which child of the element or group that is open.
#[derive(Clone, Copy)]
pub struct Place {
    pub(super) term: &'static Term,
    pub(super) reading: Reading,
    /// The parameter and its index. The root has none.
    pub(super) child: Option<(&'static Child, usize)>,
    /// Within a list, from 1.
    pub(super) number: usize,
}

impl Place {
    pub(super) fn root(term: &'static Term) -> Self {
        Self { term, reading: Reading::DEFAULT, child: None, number: 0 }
    }

    #[must_use]
    #[inline]
    pub fn child(shape: &'static Shape, index: usize, number: usize) -> Self {
        let child = &shape.children[index];
        Self { term: &child.term, reading: child.reading, child: Some((child, index)), number }
    }

    /// The same place for a variant of a choice. One that is chosen by name brings its own `term`.
    #[must_use]
    pub fn variant(self, term: Option<&'static Term>, reading: Reading) -> Self {
        Self { term: term.unwrap_or(self.term), reading, ..self }
    }
}

/// An element whose end tag is still to be written.
pub(super) struct Open {
    pub(super) shape: &'static Shape,
    pub(super) place: Place,
    /// The length of the output before it, indentation included.
    pub(super) before: usize,
    /// Whether its parent was still empty then.
    pub(super) is_first: bool,
    pub(super) follows_text: bool,
    pub(super) name: Range<usize>,
    /// The default namespace within it.
    pub(super) default: usize,
    pub(super) tallies: usize,
    pub(super) groups: usize,
    pub(super) has_attributes: bool,
    /// Whether its start tag has been ended with `>`.
    pub(super) has_content: bool,
    pub(super) ends_in_text: bool,
    /// Whether white space within it would be content.
    pub(super) is_verbatim: bool,
    /// For a wrapper: whether it must be there even if empty.
    pub(super) is_wanted: bool,
    /// For a wrapper: whether it must not be there at all.
    pub(super) is_unwanted: bool,
}

/// The name of an element that is about to be written.
#[derive(Clone, Copy)]
pub(super) struct Naming<'a> {
    /// `None` takes the default namespace.
    pub(super) uri: Option<&'a str>,
    pub(super) local: &'a str,
    pub(super) prefix: &'a str,
    /// Whether it would rather declare a default namespace than take a prefix.
    pub(super) likes_default: bool,
    /// The default namespace that an `xsi:type` without a prefix needs.
    pub(super) needs_default: Option<&'a str>,
}

/// The state of one document that is being written.
pub struct Emitter<'w> {
    pub(super) writer: &'w Writer,
    pub(super) out: String,
    pub(super) open: Vec<Open>,
    pub(super) prefixes: Prefixes,
    pub(super) tallies: Vec<Tally<()>>,
    /// The way into the groups that are open, the outermost first.
    pub(super) groups: Vec<Run>,
    /// The groups that have written an attribute, and so are present even without a child.
    pub(super) marked_groups: Vec<&'static Child>,
    pub(super) route: Route,
    pub(super) demands: Vec<Demand>,
    /// The attributes of the start tag, where two could have one name.
    pub(super) given: Given,
    /// The attribute that is being written, for the path of a failure.
    pub(super) attribute: Option<&'static Name>,
    /// Where the outermost element's declarations go, and that element's level.
    pub(super) root: (usize, usize),
    scratch: String,
    noted: Vec<(TypeId, String, bool)>,
    pub(super) keys: Keys<String>,
}

impl<'w> Emitter<'w> {
    pub(super) fn new(writer: &'w Writer) -> Self {
        Self {
            writer,
            out: String::new(),
            open: Vec::new(),
            prefixes: Prefixes::default(),
            tallies: Vec::new(),
            groups: Vec::new(),
            marked_groups: Vec::new(),
            route: Route::new(),
            demands: Vec::new(),
            given: Given::default(),
            attribute: None,
            root: (0, 0),
            scratch: String::new(),
            noted: Vec::new(),
            keys: Keys::default(),
        }
    }

    pub(super) fn path(&self) -> String {
        let step = |open: &Open| match (shortened(&self.out[open.name.clone()]), open.place.number)
        {
            (name, 0) => format!("/{name}"),
            (name, number) => format!("/{name}[{number}]"),
        };
        self.open
            .iter()
            .map(step)
            .chain(self.attribute.map(|name| format!("/@{}", name.written())))
            .collect()
    }

    /// Starts the element of a record. `own_name` is its `name` parameter.
    #[inline]
    pub fn open(&mut self, place: Place, shape: &'static Shape, own_name: Option<&str>) -> Outcome {
        let naming = match (place.term, own_name) {
            (Term::Named([name, ..]), None) => Naming::of(name),
            _ => unusual_naming(place.term, own_name)?,
        };
        self.start(place, shape, naming)
    }

    pub(super) fn start(
        &mut self,
        place: Place,
        shape: &'static Shape,
        mut naming: Naming<'_>,
    ) -> Outcome {
        let level = self.open.len();
        if level >= self.writer.max_depth {
            return Err(too_deep(self.writer.max_depth));
        }
        let inherited = self.open.last().map_or(NO_NAMESPACE, |parent| parent.default);
        if !self.demands.is_empty() {
            naming.needs_default = naming.needs_default.or(self.demanded_default());
            self.check_variant(&naming, inherited)?;
        }
        if self.open.last().is_some_and(|parent| parent.shape.is_ambiguous) {
            let uri =
                naming.uri.map_or_else(|| self.prefixes.uri(inherited).to_owned(), str::to_owned);
            self.check_order(place, Subject::element(&uri, naming.local))?;
        }
        let before = self.out.len();
        let follows_text = self.open.last().is_some_and(|parent| parent.ends_in_text);
        let (is_first, is_verbatim) = self.begin_content(false);
        self.new_line(level, is_verbatim || level == 0);
        self.out.push('<');
        let start = self.out.len();
        let is_inherited = naming.needs_default.is_none()
            && naming.uri.is_none_or(|uri| uri == self.prefixes.uri(inherited));
        let default = if is_inherited { inherited } else { self.write_prefix(&naming, inherited)? };
        self.out.push_str(naming.local);
        let name = start..self.out.len();
        if default != inherited {
            self.prefixes.write_declaration("", default, &mut self.out)?;
        }
        if level == self.root.1 {
            self.root.0 = self.out.len();
        }
        self.open.push(Open {
            shape,
            place,
            before,
            is_first,
            name,
            default,
            tallies: self.tallies.len(),
            groups: self.groups.len(),
            has_attributes: false,
            has_content: false,
            ends_in_text: false,
            is_verbatim: is_verbatim || shape.is_mixed,
            is_wanted: false,
            is_unwanted: false,
            follows_text,
        });
        if shape.is_ambiguous {
            self.begin_order(shape);
        }
        self.given.is_watching = false;
        if self.demands.is_empty() { Ok(()) } else { self.meet_demands() }
    }

    /// Writes the prefix that the name needs, if any, and returns the default namespace for it.
    fn write_prefix(&mut self, naming: &Naming<'_>, inherited: usize) -> Result<usize, Invalid> {
        let uri = naming.uri.map_or(Ok(inherited), |uri| self.prefixes.number(uri))?;
        let needed = naming.needs_default.map(|uri| self.prefixes.number(uri)).transpose()?;
        let is_outermost = self.open.len() == self.root.1
            || self.open.first().is_some_and(|root| root.default == uri);
        let may_be_default = self.prefixes.known(uri).is_none()
            && naming.prefix.is_empty()
            && (naming.likes_default || is_outermost);
        let default =
            needed.unwrap_or(if uri == NO_NAMESPACE || may_be_default { uri } else { inherited });
        if uri != default {
            if uri == NO_NAMESPACE {
                return Err(Invalid::new(
                    "an element without a namespace needs a prefix in its `xsi:type`",
                ));
            }
            self.out.extend([self.prefixes.prefix(uri, naming.prefix), ":"]);
        }
        Ok(default)
    }

    /// Ends the start tag of the innermost element. Tells whether that was empty so far, and
    /// whether it is verbatim.
    #[inline]
    pub(super) fn begin_content(&mut self, is_text: bool) -> (bool, bool) {
        let Some(open) = self.open.last_mut() else { return (false, false) };
        let is_first = !std::mem::replace(&mut open.has_content, true);
        if is_first {
            self.out.push('>');
        }
        open.ends_in_text = is_text;
        open.is_verbatim |= is_text;
        (is_first, open.is_verbatim)
    }

    #[inline]
    fn new_line(&mut self, level: usize, is_verbatim: bool) {
        if let Some(indent) = self.writer.indent.as_deref().filter(|_| !is_verbatim) {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n(indent, level));
        }
    }

    /// Ends the innermost element.
    pub fn close(&mut self) -> Outcome {
        let Some(open) = self.open.last() else { return Ok(()) };
        if open
            .place
            .child
            .is_some_and(|(child, _)| child.is_optional && child.reading.empty_is_none)
        {
            let is_blank = || {
                chars::is_blank(&self.out[open.name.end..].replacen('>', "", 1))
                    && !open.place.child.is_some_and(|(it, _)| it.keeps_space)
            };
            if !open.has_attributes && (!open.has_content || is_blank()) {
                return Err(would_vanish());
            }
        }
        let (name, has_content, is_verbatim) =
            (open.name.clone(), open.has_content, open.is_verbatim);
        self.leave();
        if has_content {
            self.new_line(self.open.len(), is_verbatim);
            self.out.push_str("</");
            self.out.extend_from_within(name);
            self.out.push('>');
        } else {
            self.out.push_str("/>");
        }
        Ok(())
    }

    #[inline]
    pub(super) fn leave(&mut self) -> Option<Open> {
        let open = self.open.pop()?;
        self.tallies.truncate(open.tallies);
        self.prefixes.leave(self.open.len());
        Some(open)
    }

    /// Takes back all that a failed record has written.
    pub(super) fn unwind(&mut self, level: usize, length: usize) {
        while self.open.len() > level {
            self.leave();
        }
        self.prefixes.leave(level);
        self.out.truncate(length);
        self.groups.clear();
        self.marked_groups.clear();
        self.demands.clear();
        self.noted.clear();
        self.attribute = None;
    }

    /// Calls `write` with the text of `value`, unless reading would trim that.
    #[inline]
    pub(super) fn with_text<T: ToText + ?Sized>(
        &mut self,
        value: &T,
        reading: Reading,
        write: impl FnOnce(&mut Self, &str) -> Outcome,
    ) -> Outcome {
        let keeps_space = T::KEEPS_SPACE && !reading.trim;
        if let Some(text) = value.as_text() {
            return write(self, untrimmed(text, keeps_space)?);
        }
        let mut text = std::mem::take(&mut self.scratch);
        text.clear();
        value.format(&mut Output {
            text: &mut text,
            context: &self.writer.context,
            keys: &mut self.noted,
        })?;
        if !self.noted.is_empty() {
            self.keep_keys();
        }
        write(self, untrimmed(&text, keeps_space)?)?;
        self.scratch = text;
        Ok(())
    }

    fn keep_keys(&mut self) {
        let path = self.path();
        for (of, text, is_reference) in self.noted.drain(..) {
            self.keys.note(Key { of, text: &text, is_reference }, path.clone());
        }
    }

    /// Writes text within the innermost element.
    #[inline]
    pub(super) fn raw_text(&mut self, text: &str, as_cdata: bool) -> Outcome {
        if text.is_empty() {
            return Ok(());
        }
        self.begin_content(true);
        if as_cdata {
            escape::cdata(text, &mut self.out)
        } else {
            escape::text(text, &mut self.out)
        }
    }

    /// Writes a `text` parameter. If it `may_be_absent`, empty text would read back as that.
    #[inline]
    pub fn text<T: ToText + ?Sized>(
        &mut self,
        value: &T,
        reading: Reading,
        may_be_absent: bool,
    ) -> Outcome {
        self.with_text(value, reading, |out, text| {
            if may_be_absent && text.is_empty() {
                Err(would_vanish())
            } else {
                out.raw_text(text, reading.cdata)
            }
        })
    }

    /// Writes a `text` variant, or the text of a tree.
    pub fn run_of_text<T: ToText + ?Sized>(&mut self, value: &T, place: Place) -> Outcome {
        self.demands.clear();
        self.with_text(value, place.reading, |out, text| {
            let Some(open) = out.open.last() else {
                return Err(Invalid::new("text cannot be the root of a document"));
            };
            if text.is_empty() {
                return Err(would_vanish());
            } else if open.ends_in_text {
                return Err(Invalid::new("two runs of text side by side would read back as one"));
            } else if open.shape.is_ambiguous {
                out.check_order(place, Subject::Text { is_blank: chars::is_blank(text) })?;
            }
            out.raw_text(text, place.reading.cdata)
        })
    }

    /// The text of a `name` parameter.
    pub fn own_name<T: ToText + ?Sized>(&mut self, value: &T) -> Result<String, Invalid> {
        let mut name = String::new();
        self.with_text(value, Reading::DEFAULT, |_, text| {
            name.push_str(text);
            Ok(())
        })?;
        Ok(name)
    }
}

impl Naming<'_> {
    #[inline]
    pub(super) fn of(name: &Name) -> Self {
        Self {
            uri: name.uri(),
            local: name.local,
            prefix: name.prefix,
            likes_default: false,
            needs_default: None,
        }
    }
}

fn unusual_naming<'a>(
    term: &'static Term,
    own_name: Option<&'a str>,
) -> Result<Naming<'a>, Invalid> {
    match (term, own_name) {
        (Term::Named(names), Some(own)) => {
            names.iter().find(|name| name.local == own).map(Naming::of).ok_or_else(|| {
                Invalid::new(format_args!(
                    "the name {} would not read back, as the element is {}",
                    quoted(own),
                    term.shown()
                ))
            })
        }
        (_, Some(own)) => Ok(Naming {
            uri: None,
            local: sound_name(own)?,
            prefix: "",
            likes_default: false,
            needs_default: None,
        }),
        (_, None) => Err(Invalid::new("the element has no name to be written under").with_help(
            "write it as the child of a record, or give its declaration a `name` parameter",
        )),
    }
}

pub(super) fn sound_name(name: &str) -> Result<&str, Invalid> {
    if chars::is_local_name(name) {
        return Ok(name);
    }
    Err(Invalid::new(format_args!("{} is not an XML name", quoted(name)))
        .with_help("a name begins with a letter or `_`, and holds only those, digits, `-` and `.`"))
}

#[inline]
fn untrimmed(text: &str, keeps_space: bool) -> Result<&str, Invalid> {
    if keeps_space || chars::trim(text).len() == text.len() {
        return Ok(text);
    }
    Err(Invalid::new(format_args!(
        "the white space around {} would be trimmed when it is read",
        quoted(text)
    )))
}

#[cold]
pub(super) fn would_vanish() -> Invalid {
    Invalid::new("the value is empty, so it would read back as absent")
}

#[cold]
fn too_deep(limit: usize) -> Invalid {
    let draft = Draft::new(Kind::Limit, format!("elements nest deeper than the limit of {limit}"));
    Invalid::placed(vec![draft.help(
        "`max_depth` raises the limit, for the writer and for the binder that reads the file",
    )])
}
