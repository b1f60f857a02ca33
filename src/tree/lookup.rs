//! Look-ups that are safe about absence and number.

use super::attribute::Attribute;
use super::element::Element;
use super::name::split;
use super::path::Path;
use crate::diagnostic::wording::{quoted, quoted_value, tag};
use crate::diagnostic::{Draft, Error, Kind, Named, Proposal, Span, suggest};

/// A path that compares values may hold one of the document's.
fn quoted_path(path: &str) -> String {
    if path.contains(['=', '\'', '"']) { quoted_value(path) } else { quoted(path) }
}

impl Element {
    /// The one child called `name`.
    ///
    /// # Errors
    ///
    /// If there is none, or more than one.
    pub fn child(&self, name: &str) -> Result<&Self, Error> {
        self.optional_child(name)?.ok_or_else(|| self.lacks_child(name))
    }

    /// The child called `name`, if there is one.
    ///
    /// # Errors
    ///
    /// If there is more than one.
    pub fn optional_child(&self, name: &str) -> Result<Option<&Self>, Error> {
        self.at_most_one(self.children_named(name), || tag(split(name).1))
    }

    /// The attribute called `name`.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn attribute(&self, name: &str) -> Result<&Attribute, Error> {
        self.optional_attribute(name).ok_or_else(|| {
            let message =
                format!("missing attribute {} on {}", quoted(name), tag(&self.name.written));
            let draft = Draft::new(Kind::MissingAttribute, message).label(self.span(), "");
            self.near_miss(
                draft,
                name,
                self.attributes().iter().map(|it| (it.name(), it.span())),
                Named::Attribute,
            )
        })
    }

    /// The one element at `path`. See [`find_all`](Self::find_all) for paths.
    ///
    /// # Errors
    ///
    /// If there is none or more than one, or if the path is malformed.
    pub fn find(&self, path: &str) -> Result<&Self, Error> {
        self.find_optional(path)?.ok_or_else(|| {
            let message =
                format!("{} has no element at {}", tag(&self.name.written), quoted_path(path));
            self.error(Draft::new(Kind::MissingElement, message).label(self.span(), ""))
        })
    }

    /// The one element at `path`, to change it. See [`find_all`](Self::find_all) for paths.
    ///
    /// # Errors
    ///
    /// If there is none or more than one, or if the path is malformed.
    pub fn find_mut(&mut self, path: &str) -> Result<&mut Self, Error> {
        let indices = self.indices_to(self.find(path)?);
        let child = |parent, index| Self::children_mut(parent).nth(index);
        Ok(indices.into_iter().try_fold(self, child).expect("`find` has found it"))
    }

    /// The index of each child on the way down to `descendant`.
    fn indices_to(&self, descendant: &Self) -> Vec<usize> {
        let mut open = vec![(0, self.children().enumerate())];
        while let Some((_, rest)) = open.last_mut() {
            let Some((index, child)) = rest.next() else {
                open.pop();
                continue;
            };
            open.push((index, child.children().enumerate()));
            if std::ptr::eq(child, descendant) {
                break;
            }
        }
        open.iter().skip(1).map(|(index, _)| *index).collect()
    }

    /// The element at `path`, if there is one. See [`find_all`](Self::find_all) for paths.
    ///
    /// # Errors
    ///
    /// If there is more than one, or if the path is malformed.
    pub fn find_optional(&self, path: &str) -> Result<Option<&Self>, Error> {
        self.at_most_one(self.find_all(path)?.into_iter(), || {
            format!("element at {}", quoted_path(path))
        })
    }

    /// All elements at `path`, each once, in document order.
    ///
    /// | Path | Finds |
    /// |---|---|
    /// | `a/b` | the children `b` of the children `a` |
    /// | `a//c`, `//c` | the descendants `c` of the children `a`, or of this element |
    /// | `*`, `{uri}a`, `p:a` | children of any name, or of one namespace |
    /// | `b[@k]`, `b[@k='v']` | those that have an attribute, or a value of it |
    /// | `b[c]`, `b[c='v']` | those that have a child, or one with that text |
    /// | `b[2]` | the second of each parent |
    ///
    /// # Errors
    ///
    /// If the path is malformed.
    pub fn find_all(&self, path: &str) -> Result<Vec<&Self>, Error> {
        let resolved = Path::parse(path).and_then(|path| match path.has_unknown_prefix(self) {
            true => Err("a prefix in it is not declared: write `{uri}name` instead"),
            false => Ok(path),
        });
        match resolved {
            Ok(path) => Ok(path.select(self)),
            Err(reason) => {
                let message = format!("the path {} is malformed: {reason}", quoted_path(path));
                let draft = Draft::new(Kind::Syntax, message)
                    .label(self.span(), "looked up in this element");
                Err(self.error(
                    draft.help("the error is in the program, not in the file: fix its path"),
                ))
            }
        }
    }

    fn at_most_one<'a>(
        &self,
        mut found: impl Iterator<Item = &'a Self>,
        what: impl Fn() -> String,
    ) -> Result<Option<&'a Self>, Error> {
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                let message = format!("{} has more than one {}", tag(&self.name.written), what());
                let draft = Draft::new(Kind::UnexpectedElement, message)
                    .label(second.span(), "a second one")
                    .label(first.span(), "the first one");
                Err(self.error(draft.help("remove one of the two")))
            }
            (first, _) => Ok(first),
        }
    }

    fn lacks_child(&self, name: &str) -> Error {
        let wanted = tag(split(name).1);
        let message = format!("missing element {wanted} in {}", tag(&self.name.written));
        let draft = Draft::new(Kind::MissingElement, message)
            .label(self.end_span(), format!("expected {wanted}"))
            .label(self.span(), "in this element");
        self.near_miss(
            draft,
            name,
            self.children().map(|child| (child.name(), child.span())),
            Named::Element,
        )
    }

    fn near_miss<'a>(
        &self,
        mut draft: Draft,
        name: &str,
        present: impl Iterator<Item = (&'a str, Span)>,
        named: Named,
    ) -> Error {
        let show = if named == Named::Element { tag } else { quoted };
        let wanted = split(name).1;
        if let Some((found, near)) = suggest::nearest(wanted, present) {
            let words = if found == wanted {
                "this one is in another namespace".to_owned()
            } else {
                suggest::did_you_mean(found, wanted, &show(wanted))
            };
            draft = draft.label(near, words).fix(Proposal::rename(near, named, found, wanted));
        }
        if let Some((prefix, local)) =
            wanted.split_once(':').filter(|it| self.resolve_prefix(it.0).is_none())
        {
            draft = draft.help(format!(
                "the prefix `{prefix}` is not declared here: the program can look for `{{uri}}{local}` or `{local}`"
            ));
        }
        self.error(draft)
    }
}
