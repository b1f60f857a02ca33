//! Why a document cannot be parsed, as data. `recover` words it.

use super::raw_span::RawSpan;
use crate::defect::Defect;
use crate::diagnostic::{Kind, Span};
use crate::input::{InputError, InputErrorKind};

pub(super) type Scan<T> = Result<T, Box<SyntaxError>>;

#[derive(Debug, Clone)]
pub(crate) struct SyntaxError {
    pub(crate) kind: SyntaxErrorKind,
    pub(crate) at: Span,
    /// The text or the name that is wrong.
    pub(crate) found: String,
    /// What the error began with or clashes with, and its name.
    pub(crate) related: (Span, String),
    /// The entity in whose text it lies. Its place is then that of the reference.
    pub(crate) entity: Option<String>,
    /// What a binder must tolerate to read past it.
    pub(crate) defect: Option<Defect>,
}

#[derive(Debug, Clone)]
pub(crate) enum SyntaxErrorKind {
    /// The text that is in memory ends here. It is an error only if no more comes.
    Unfinished(Within),
    /// More may come, but not now.
    Paused,
    /// The bytes are not text, or cannot be read.
    Input(Box<InputError>),
    /// The limit that is passed, and its value.
    Limit(Limit, usize),
    /// xml-rs has refused the text, in the words `found`.
    XmlRs(Kind),
    /// The error lies in the DTD that the caller has given, at this line.
    InGivenDtd(Box<SyntaxError>, usize),
    /// The caller has given the prefix `found`, which cannot be declared so.
    BadGivenPrefix,
    ParsersDisagree,
    NotAtStartTag,
    Expected(Expected, Within),

    NoRoot {
        is_empty: bool,
    },
    /// The file ends within something, which begins at `related`, in the element `found`.
    CutShort(Within),
    TextBeforeRoot,
    TextAfterRoot,
    EndTagAfterRoot,
    SecondRoot,
    SecondDocument,
    /// A later document of the file declares the encoding `found`, in which the file is not read.
    ChangedEncoding,
    LateDeclaration,
    UpperCaseDeclaration,
    DeclarationWithoutVersion,
    BadVersion,
    BadEncodingName,
    BadStandalone,
    MisplacedDoctype,
    MisplacedCdata,
    HtmlDoctype,
    UnknownMarkup,
    DashesInComment,
    CdataEndInText,

    BadQualifiedName,
    ColonInName,
    TagWithoutName,
    UnclosedTag,
    StrayInTag {
        follows_space: bool,
        follows_value: bool,
    },
    UnclosedValue,
    AttributeWithoutValue,
    UnquotedValue(String),
    BracketInValue,
    RepeatedAttribute,
    EndWithoutStart,
    UnclosedElement,
    MismatchedEnd,
    ReservedXmlns,
    ReservedXml,
    EmptyNamespace,
    /// With the prefixes that are declared.
    UndeclaredPrefix(Vec<String>),

    /// With the name that follows it.
    BareAmpersand(String),
    MalformedReference,
    /// The code of the character, and that of the surrogate pair which it begins.
    ForbiddenReference(u32, Option<u32>),
    UndefinedEntity {
        may_be_external: bool,
    },
    IgnoredEntity,
    ExternalEntity,
    CircularEntity,
    UnfinishedEntity(Within),
    EntityEndsOuterElement,
    UndeclaredParameterEntity,
    PercentInEntityValue,
    UnclosedDeclaration,
}

/// The construct that is being read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Within {
    Text,
    Element,
    Tag,
    Value,
    Reference,
    Comment,
    Instruction,
    Cdata,
    XmlDeclaration,
    Doctype,
    MarkupDeclaration,
}

/// What the grammar needs next.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Expected {
    Token(&'static str),
    Name,
    Space,
    Literal,
    ClosingQuote,
    EndOfEmptyTag,
    EndOfEndTag,
    EndOfTarget,
    EndOfXmlDeclaration,
    ExternalId,
    PublicIdCharacter,
    Separator,
    AttributeType,
    Declaration,
    DeclarationOrEnd,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Limit {
    Depth,
    Attributes,
    Namespaces,
    Length,
    Input,
    Expansion,
    /// Like `Expansion`, passed by copies of a namespace's URI of this length.
    UriCopies(usize),
}

impl SyntaxError {
    /// `at` may be a place of the text that is being scanned. The parser then shifts it.
    #[cold]
    pub(super) fn new(kind: SyntaxErrorKind, at: impl Into<Span>, found: &str) -> Box<Self> {
        let at = at.into();
        let found = found.to_owned();
        Box::new(Self { kind, at, found, related: Default::default(), entity: None, defect: None })
    }

    #[cold]
    pub(super) fn of_input(error: InputError) -> Box<Self> {
        let defect = match error.kind {
            InputErrorKind::ForbiddenCharacter(_) => Some(Defect::ControlCharacters),
            InputErrorKind::InvalidBytes { .. } => Some(Defect::InvalidBytes),
            _ => None,
        };
        Self::new(SyntaxErrorKind::Input(Box::new(error)), RawSpan::default(), "").being(defect)
    }

    pub(super) fn being(mut self: Box<Self>, defect: impl Into<Option<Defect>>) -> Box<Self> {
        self.defect = defect.into();
        self
    }

    pub(super) fn related(mut self: Box<Self>, at: RawSpan, name: &str) -> Box<Self> {
        self.related = (at.into(), name.to_owned());
        self
    }

    /// The error in a document where its text begins at `offset`.
    pub(crate) fn shifted(mut self, offset: usize) -> Self {
        for span in
            [&mut self.at, &mut self.related.0].into_iter().filter(|it| it.range().is_some())
        {
            span.start += offset;
            span.end += offset;
        }
        self
    }

    /// Moves an error in the text of the entity `name` to the `reference` in the document.
    #[cold]
    pub(super) fn in_entity(mut self: Box<Self>, name: &str, reference: RawSpan) -> Box<Self> {
        match self.kind {
            SyntaxErrorKind::Unfinished(within) => {
                return Self::new(SyntaxErrorKind::UnfinishedEntity(within), reference, name);
            }
            // These are about the reference itself, or the whole of its expansion.
            SyntaxErrorKind::Limit(..)
            | SyntaxErrorKind::CircularEntity
            | SyntaxErrorKind::UnfinishedEntity(_) => {}
            _ => self.entity = self.entity.or_else(|| Some(name.to_owned())),
        }
        self.at = reference.into();
        self.related.0 = Span::default();
        self
    }
}
