//! Why a value is not written, and the words for it.

use crate::chars::{self, XML, XSI};
use crate::diagnostic::wording::{character_code, listed, quoted, quoted_value, tag};
use crate::diagnostic::{Draft, Invalid, Kind};
use crate::model::{Child, Name, Term};
use crate::recover::shown;

/// A failure leaves the markup as it was then, so that it still knows the path.
pub(super) use crate::value::Outcome;

#[inline]
pub(super) fn ensure(is_fine: bool, error: WriteError<'_>) -> Outcome {
    if is_fine { Ok(()) } else { Err(error.into()) }
}

/// Each value in a message must be `sensitive`, as redaction keeps the rest.
#[derive(Debug, Clone, Copy, thiserror::Error)]
pub(super) enum WriteError<'a> {
    #[error("the indentation must be white space")]
    Indentation,
    #[error("a document needs a root element around its records")]
    NoRoot,
    #[error("only the root is open, which `finish` closes")]
    NoParent,
    #[error("the encoding {} is not known", quoted(.0))]
    UnknownEncoding(&'a str),
    #[error("a string is UTF-8, so it cannot be a document in {}", quoted(.0))]
    EncodedString(&'a str),
    #[error("{encoding} cannot hold {}, which is in a name, a processing instruction or the DOCTYPE", character_code(*.character))]
    Unencodable { character: char, encoding: &'static str },
    #[error("{0}")]
    Instruction(&'static str),
    #[error("the system identifier {} has a `#`, a CR or both kinds of quote", quoted_value(.0))]
    SystemId(&'a str),
    #[error("the public identifier {} has a character that XML does not allow there", quoted_value(.0))]
    PublicId(&'a str),
    #[error("{} in `xsi:schemaLocation` is empty or holds white space", quoted_value(.0))]
    SchemaLocation(&'a str),
    #[error("text can be neither a document nor a record of a stream")]
    TextAsRoot,
    #[error("elements nest deeper than the limit of {0}")]
    TooDeep(usize),
    #[error("a value that is edited or made a tree may have at most 4 GiB of text")]
    TooLarge,
    #[error("{} is obsolete, so it cannot be given a new value", quoted(.0.trim_start_matches('@')))]
    Obsolete(&'a str),

    #[error("XML cannot hold {}", character_code(*.0))]
    Character(char),
    #[error("the white space around {} would be trimmed when it is read", quoted_value(.0))]
    Trimmed(&'a str),
    #[error("two runs of text side by side would read back as one")]
    AdjacentText,

    #[error("the value is empty, so it would read back as absent")]
    Empty,
    #[error("an element with `xsi:nil` would read back as absent")]
    Nil,
    #[error("a value that is `None` would not read back as `None`")]
    NotNone,
    #[error("there must be {} of {}, but the list has {count}", bound(.child, *.count), items(.child))]
    Count { child: &'static Child, count: usize },
    #[error("an empty list of {} would read back as absent", items(.0))]
    EmptyList(&'static Child),
    #[error("a list that is `None` would read back as empty, as other values need its wrapper")]
    SharedWrapper,
    #[error("a group that holds nothing would read back as absent")]
    EmptyGroup,
    #[error("a group that is `None` would read back as present, as it takes any attribute")]
    AbsentGroup,
    #[error("a group has no element that could be nil")]
    NilGroup,
    /// The name of an element, or `None` for text.
    #[error(
        "{} would read back as part of another parameter, or of another run of children in a group that repeats",
        .0.map_or("text".to_owned(), tag)
    )]
    Misplaced(Option<&'a str>),

    #[error("{} would not read back as this variant", tag(.0))]
    VariantName(&'a str),
    #[error("{} would read back as another variant", attribute(.name, *.text))]
    Selector { name: &'a Name, text: Option<&'a str> },
    #[error("{} must give the current version, {current}", attribute(.name, *.text))]
    Version { name: &'a Name, text: Option<&'a str>, current: usize },

    #[error("the element has no name to be written under")]
    Nameless,
    #[error("{} is not an XML name", quoted_value(.0))]
    NotAName(&'a str),
    #[error("{} has a prefix, but no namespace", quoted(.0))]
    PrefixedName(&'a str),
    #[error("the name {} would not read back, as the element is {}", expanded(.name), shown(.term))]
    OtherName { name: (&'a str, &'a str), term: &'a Term },
    #[error("the element {} would not read back, as its place is that of {}", expanded(.0), expanded(.1))]
    OtherElement((&'a str, &'a str), (&'a str, &'a str)),
    #[error("{} is not an attribute", quoted(.0))]
    DeclarationAsAttribute(&'a str),
    #[error("the attribute {} would read back without its `{{}}`", quoted(.0))]
    EmptyBraces(&'a str),
    #[error(
        "the attribute {} would not read back among the other attributes, as something else takes it",
        quoted(.0)
    )]
    TakenAttribute(&'a str),
    #[error("the attribute {} is in no namespace that `wildcard` takes", quoted(.0))]
    OutsideWildcard(&'a str),
    #[error("the attribute {} would be written twice", quoted(.0))]
    RepeatedAttribute(&'a str),
    #[error("the key {} would not read back, as it is not `@` and the name of an attribute", quoted(.0))]
    UnmarkedKey(&'a str),

    #[error("the namespace of `xmlns` is reserved")]
    ReservedNamespace,
    #[error("the prefix {} cannot stand for {}", quoted(.prefix), quoted_value(.uri))]
    UnfitPrefix { prefix: &'a str, uri: &'a str },
    #[error("the prefix {} does not stand for one namespace", quoted(.0))]
    AmbiguousPrefix(&'a str),
    #[error("the prefix {} in the value would not be declared", quoted_value(.prefix))]
    UndeclaredPrefix { prefix: &'a str, is_in_tree: bool },
    #[error("a name without a namespace would take the default one")]
    NameTakesDefault,
    #[error("an element without a namespace can have no default one")]
    ElementTakesDefault,
    #[error(
        "a type without a prefix needs the default namespace, but another value needs there to be none"
    )]
    TypeNeedsDefault,
}

impl WriteError<'_> {
    fn help(self) -> Option<String> {
        let help = match self {
            Self::TooDeep(_) => {
                "`max_depth` raises the limit, for the writer and for the binder that reads the file"
            }
            Self::Character(_) => "remove it, or write the value with a converter such as `Base64`",
            Self::UnknownEncoding(_) => "use a name such as `UTF-16`, `ISO-8859-1` or `Shift_JIS`",
            Self::EncodedString(_) => "call `to_bytes`, `to_writer` or `to_path`",
            Self::Unencodable { .. } => {
                "only text and attribute values can hold a character reference"
            }
            Self::SchemaLocation(_) => "write a space in a location as `%20`",
            Self::AdjacentText => "join them",
            Self::Obsolete(_) => "set it to `None`, or to its default",
            Self::NotNone => "when it is absent, a parameter takes its default or is missing",
            Self::EmptyList(_) => "put the list `in` a wrapper",
            Self::Nameless => {
                "write it as the child of a record, or give its declaration a `name` parameter"
            }
            Self::NotAName(_) => {
                "a name begins with a letter or `_`, and holds only those, digits, `-` and `.`"
            }
            Self::PrefixedName(name) => &spelling(name),
            Self::DeclarationAsAttribute(_) => {
                "namespaces are declared as names need them: spell a name `{uri}local`"
            }
            Self::UnfitPrefix { .. } => {
                "a prefix is a name without a colon, stands for one namespace, and is neither `xml` nor `xmlns`"
            }
            Self::AmbiguousPrefix(_) => {
                "if an attribute has brought a second meaning along, change its value, and give each prefix its namespace with `declare_prefix`"
            }
            Self::UndeclaredPrefix { is_in_tree: true, .. } => {
                "give its namespace with `Element::declare_prefix`"
            }
            Self::UndeclaredPrefix { .. } => {
                "a string does not keep what its prefix stands for: give that with `prefix` in the declaration or on the `Writer`, or hold the value in a `QName` or an `Element`"
            }
            Self::ElementTakesDefault => {
                "spell its name `{uri}local`, or give that namespace a prefix in the values that use it"
            }
            Self::TypeNeedsDefault => "hold the type in a `QName`",
            _ => return None,
        };
        Some(help.to_owned())
    }
}

impl From<WriteError<'_>> for Invalid {
    #[cold]
    fn from(error: WriteError<'_>) -> Self {
        if let WriteError::TooDeep(_) | WriteError::TooLarge = error {
            let draft = Draft::new(Kind::Limit, message(error.to_string()));
            return Self::placed(vec![draft.helps(error.help())]);
        }
        error.help().into_iter().fold(Self::new(error).vetted(), Self::with_help)
    }
}

/// The whole message for a reason, be it the writer's own or the program's.
pub(super) fn message(reason: String) -> String {
    format!("cannot be written: {reason}")
}

fn bound(Child { min, max, .. }: &Child, count: usize) -> String {
    if count < *min { format!("at least {min}") } else { format!("at most {max}") }
}

fn items(child: &'static Child) -> String {
    listed(child.term.leaves().into_iter().map(shown), "or")
}

fn attribute(name: &Name, text: Option<&str>) -> String {
    match text {
        Some(text) => format!("{} in {}", quoted_value(text), quoted(&name.written())),
        None => format!("an element without {}", quoted(&name.written())),
    }
}

fn expanded((uri, local): &(&str, &str)) -> String {
    quoted(&chars::join_namespace(uri, local))
}

fn spelling(prefixed: &str) -> String {
    let (uri, local) = match chars::split_prefix(prefixed) {
        ("xml", local) => (XML, local),
        ("xsi", local) => (XSI, local),
        (_, local) => ("uri", local),
    };
    format!("an attribute's key, or the name of an `Element`, is spelt `{{{uri}}}{local}`")
}
