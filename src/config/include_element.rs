//! The elements that include a file: XInclude's, and those of a format's own.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use crate::binder::Binder;
use crate::chars::{self, XML, XSI};
use crate::diagnostic::wording::{listed, quoted, tag};
use crate::diagnostic::{Draft, Kind, Named, Proposal, Span, suggest};
use crate::tree::{Attribute, Element, Node};

const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";

/// The attributes of `xi:include` that are read, or that bear only on HTTP.
const XINCLUDE_ATTRIBUTES: [&str; 5] = ["href", "parse", "encoding", "accept", "accept-language"];

/// A format's own element that includes a file, such as `<include>extra.conf</include>`.
///
/// The element is replaced by the content of the file's root. If it names a folder, it includes each
/// `*.xml` file there, in the order of their names. Pass it to `include_element` on the builder of a
/// [`Binder`](crate::Binder), beside `includes_within`.
///
/// ```
/// use xmlbind::{Binder, IncludeElement};
///
/// let binder = Binder::builder()
///     .includes_within("/etc/app")
///     .include_element(IncludeElement::new("include").optional_if("ignore_missing", "yes"))
///     .include_element(IncludeElement::new("includedir").extension("conf").optional())
///     .build();
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct IncludeElement {
    name: String,
    path_attribute: Option<String>,
    is_optional: bool,
    optional_if: Vec<(String, String)>,
    extension: String,
    keeps_root: bool,
    ignored: Vec<String>,
    roots: Vec<String>,
    locate: Option<Locate>,
}

type LocateFn = dyn Fn(&Path, &Element) -> Option<PathBuf> + Send + Sync;

/// The function that gives the real path for an include element.
#[derive(Clone)]
pub(super) struct Locate(pub(super) Arc<LocateFn>);

impl fmt::Debug for Locate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Locate")
    }
}

impl IncludeElement {
    /// The element called `name`, whose text is the path. The name is `local` or `{uri}local`.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            path_attribute: None,
            is_optional: false,
            optional_if: Vec::new(),
            extension: "xml".to_owned(),
            keeps_root: false,
            ignored: Vec::new(),
            roots: Vec::new(),
            locate: None,
        }
    }

    /// Takes the path from the attribute `name`, as in `<include file="extra.xml"/>`.
    pub fn path_attribute(self, name: impl Into<String>) -> Self {
        Self { path_attribute: Some(name.into()), ..self }
    }

    /// Lets the file or folder be absent.
    pub fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    /// Lets the file or folder be absent where the element has `attribute` with this `value`.
    /// Call it once for each such condition.
    pub fn optional_if(mut self, attribute: impl Into<String>, value: impl Into<String>) -> Self {
        self.optional_if.push((attribute.into(), value.into()));
        self
    }

    /// Takes the files with this extension from a folder, in place of `xml`.
    pub fn extension(self, extension: &str) -> Self {
        Self { extension: extension.to_owned(), ..self }
    }

    /// Includes the root of the file itself, and not only its content.
    pub fn keep_root(self) -> Self {
        Self { keeps_root: true, ..self }
    }

    /// Accepts the attribute `name` on the element, and on a root that is not kept, without reading it.
    /// Any other attribute there is an error, as its meaning would be lost.
    pub fn ignore_attribute(mut self, name: impl Into<String>) -> Self {
        self.ignored.push(name.into());
        self
    }

    /// Accepts a file whose root has the local `name`. Call it once for each such name. A root is always
    /// accepted if it is named like the root of the document, or like the parent of the include element.
    pub fn root(mut self, name: impl Into<String>) -> Self {
        self.roots.push(name.into());
        self
    }

    /// Lets `function` turn the written path into the one to open, as for `~/` or a search path. If it
    /// returns `None`, nothing is included. Its result must still be within a folder for includes.
    ///
    /// The function also gets the include element. Name the attributes that it reads with
    /// [`ignore_attribute`](Self::ignore_attribute).
    pub fn locate(
        self,
        function: impl Fn(&Path, &Element) -> Option<PathBuf> + Send + Sync + 'static,
    ) -> Self {
        Self { locate: Some(Locate(Arc::new(function))), ..self }
    }

    /// Checks a `root` of which only the content is included. It may have one of the `usual` names.
    pub(super) fn check_root(&self, root: &Element, usual: &[&str]) -> Result<(), Box<Draft>> {
        let mut names: Vec<&str> = self.roots.iter().map(String::as_str).collect();
        for name in usual {
            if !names.contains(name) {
                names.push(name);
            }
        }
        if !names.is_empty() && !names.contains(&root.name()) {
            let expected = listed(names.iter().map(|name| tag(name)), "or");
            let message =
                format!("the root element is {}, not {expected}", tag(&root.name.written));
            let draft = Draft::new(Kind::UnexpectedElement, message).label(
                root.span(),
                "an include would lose this element, and keep only its content",
            );
            return Err(Box::new(with_suggestion(
                draft,
                Named::Element,
                root.name(),
                &names,
                |_| true,
            )));
        }
        let ignored: Vec<&str> = self.ignored.iter().map(String::as_str).collect();
        check_attributes(root, &ignored)
    }

    fn directive<'a>(&'a self, element: &Element) -> Result<Directive<'a>, Box<Draft>> {
        let mut known: Vec<&str> = self.ignored.iter().map(String::as_str).collect();
        known.extend(self.path_attribute.as_deref());
        known.extend(self.optional_if.iter().map(|(attribute, _)| attribute.as_str()));
        known.sort_unstable();
        known.dedup();
        check_attributes(element, &known)?;
        let text = element.nodes().iter().find_map(|node| match node {
            Node::Text(text) if !chars::is_blank(text) => Some(text),
            _ => None,
        });
        if let Some(child) = element.children().next() {
            return Err(unexpected_child(child, element));
        }
        let (path, span) = match (&self.path_attribute, text) {
            (Some(_), Some(text)) => return Err(unexpected_text(text.span(), element)),
            (Some(name), None) => {
                let attribute = required(element, name)?;
                (attribute.value(), attribute.value_span())
            }
            (None, text) => text.map_or(("", element.span()), |text| (text.as_str(), text.span())),
        };
        let meets = |(name, value): &(String, String)| {
            element.optional_attribute(name).is_some_and(|it| chars::trim(it.value()) == value)
        };
        Ok(Directive {
            path: chars::trim(path).into(),
            span,
            is_optional: self.is_optional || self.optional_if.iter().any(meets),
            form: if self.keeps_root { Form::Root } else { Form::Content(self) },
            extension: Some(&self.extension),
            locate: self.locate.as_ref(),
        })
    }
}

/// What an include element asks for.
#[derive(Clone)]
pub(super) struct Directive<'a> {
    pub(super) path: PathBuf,
    /// The place of the path.
    pub(super) span: Span,
    /// Whether the file may be absent.
    pub(super) is_optional: bool,
    pub(super) form: Form<'a>,
    /// That of the files in a folder. It is `None` if only a file may be named.
    pub(super) extension: Option<&'a str>,
    pub(super) locate: Option<&'a Locate>,
}

/// What is taken from an included file.
#[derive(Clone)]
pub(super) enum Form<'a> {
    Root,
    /// All that the root holds.
    Content(&'a IncludeElement),
    Text {
        encoding: Option<String>,
    },
}

/// What `element` asks for, if it is XInclude's or one of the format's `own`.
pub(super) fn directive<'a>(
    element: &Element,
    own: &'a [IncludeElement],
) -> Option<Result<Directive<'a>, Box<Draft>>> {
    if element.namespace() == Some(XINCLUDE) {
        return Some(xinclude(element));
    }
    let kind = own.iter().find(|kind| element.name.is_element(&kind.name))?;
    Some(kind.directive(element))
}

/// Whether `binder` takes an element with this name for an include.
pub(crate) fn is_include(binder: &Binder, uri: &str, local: &str) -> bool {
    let element = || Element::new(&chars::join_namespace(uri, local));
    binder.has_includes() && directive(&element(), &binder.include_elements).is_some()
}

/// Whether `element` is the `xi:fallback` of its parent.
pub(super) fn is_fallback(element: &Element) -> bool {
    element.namespace() == Some(XINCLUDE) && element.name() == "fallback"
}

fn xinclude(element: &Element) -> Result<Directive<'static>, Box<Draft>> {
    if element.name() != "include" {
        let message = format!("unexpected element {}", tag(&element.name.written));
        let draft = Draft::new(Kind::UnexpectedElement, message)
            .label(element.span(), "expected <include>");
        let draft = with_suggestion(draft, Named::Element, element.name(), &["include"], |_| true);
        return Err(Box::new(draft));
    }
    if let Some(pointer) = element.optional_attribute("xpointer") {
        let draft = Draft::new(Kind::UnknownAttribute, "`xpointer` is not supported")
            .label(pointer.span(), "")
            .help("move the part that it selects into a file of its own");
        return Err(Box::new(draft));
    }
    check_attributes(element, &XINCLUDE_ATTRIBUTES)?;
    let mut has_fallback = false;
    for node in element.nodes() {
        match node {
            Node::Element(child) if is_fallback(child) && !has_fallback => has_fallback = true,
            Node::Element(child) => return Err(unexpected_child(child, element)),
            Node::Text(text) if chars::is_blank(text) => {}
            Node::Text(text) => return Err(unexpected_text(text.span(), element)),
        }
    }
    let encoding = element.optional_attribute("encoding").map(|it| it.value().to_owned());
    let form = match element.optional_attribute("parse").map(|it| (it.value(), it.value_span())) {
        None | Some(("xml", _)) => Form::Root,
        Some(("text", _)) => Form::Text { encoding },
        Some((_, span)) => return Err(invalid("parse", span, "expected `xml` or `text`")),
    };
    let href = required(element, "href")?;
    let span = href.value_span();
    if href.value().contains('#') {
        return Err(invalid(
            "href",
            span,
            "a part of a file cannot be included: write `%23` for a `#` in its name",
        ));
    }
    let path = percent_decode_str(chars::trim(href.value())).decode_utf8();
    let path = path.map_err(|_| invalid("href", span, "its `%` escapes are not UTF-8"))?;
    Ok(Directive {
        path: path.into_owned().into(),
        span,
        is_optional: has_fallback,
        form,
        extension: None,
        locate: None,
    })
}

/// Checks that `element` has no attributes but the `known` ones, and those that every element may have.
fn check_attributes(element: &Element, known: &[&str]) -> Result<(), Box<Draft>> {
    let is_unknown = |attribute: &&Attribute| {
        !matches!(attribute.namespace(), Some(XML | XSI))
            && !known.iter().any(|name| attribute.name.is_attribute(name))
    };
    let Some(unknown) = element.attributes().iter().find(is_unknown) else { return Ok(()) };
    let name = quoted(&unknown.name.written);
    let message = format!("unknown attribute {name} on {}", tag(&element.name.written));
    let draft = Draft::new(Kind::UnknownAttribute, message);
    let draft = draft.label(unknown.span(), "an include would lose this");
    let is_free = |name: &str| {
        let is_like = |it: &&Attribute| suggest::is_near(it.name(), name);
        unknown.namespace().is_none() && element.attributes().iter().filter(is_like).count() == 1
    };
    Err(Box::new(with_suggestion(draft, Named::Attribute, unknown.name(), known, is_free)))
}

/// `draft`, which is at the name `found`, with help and a fix if that is a typo for a `known` name.
fn with_suggestion(
    draft: Draft,
    named: Named,
    found: &str,
    known: &[&str],
    is_allowed: impl FnOnce(&str) -> bool,
) -> Draft {
    let Some((meant, ())) = suggest::nearest(found, known.iter().map(|&it| (it, ()))) else {
        return draft;
    };
    let shown = if named == Named::Element { tag(meant) } else { quoted(meant) };
    let is_certain =
        suggest::is_only_typo(found, meant, known.iter().copied()) && is_allowed(meant);
    let fix = Proposal::rename(draft.span(), named, found, meant).certain_if(is_certain);
    draft.help(suggest::did_you_mean(found, meant, &shown)).fix(fix)
}

fn required<'e>(element: &'e Element, name: &str) -> Result<&'e Attribute, Box<Draft>> {
    element.optional_attribute(name).ok_or_else(|| {
        let message =
            format!("missing attribute {} on {}", quoted(name), tag(&element.name.written));
        Box::new(Draft::new(Kind::MissingAttribute, message).label(element.span(), ""))
    })
}

fn invalid(attribute: &str, span: Span, reason: &str) -> Box<Draft> {
    let message = format!("invalid value for `{attribute}`: {reason}");
    Box::new(Draft::new(Kind::InvalidValue, message).label(span, ""))
}

fn unexpected_child(child: &Element, parent: &Element) -> Box<Draft> {
    let message =
        format!("unexpected element {} in {}", tag(&child.name.written), tag(&parent.name.written));
    Box::new(Draft::new(Kind::UnexpectedElement, message).label(child.span(), ""))
}

fn unexpected_text(span: Span, parent: &Element) -> Box<Draft> {
    let message = format!("unexpected text in {}", tag(&parent.name.written));
    Box::new(Draft::new(Kind::UnexpectedText, message).label(span, ""))
}

/// The number of the first include element in `root`, counting all its elements in document order.
pub(crate) fn first_include(root: &Element, binder: &Binder) -> Option<usize> {
    let mut waiting = vec![root];
    for number in 0.. {
        let element = waiting.pop()?;
        if directive(element, &binder.include_elements).is_some() {
            return Some(number);
        }
        waiting.extend(element.children().rev());
    }
    None
}
