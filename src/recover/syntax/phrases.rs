//! The parts that messages about syntax are made of, and the messages that have several cases.

use crate::diagnostic::wording::{quoted, quoted_value, sensitive, sensitive_or, shortened, tag};
use crate::diagnostic::{Draft, Kind, suggest};
use crate::html;
use crate::parse::{Expected, Limit, SyntaxError, SyntaxErrorKind, Within};
use crate::recover::fixes::syntax::references;

/// Makes the draft of an error from its words. Any but the message may be empty.
pub(super) struct Words<'a>(pub(super) &'a SyntaxError);

impl Words<'_> {
    pub(super) fn say(&self, message: impl Into<String>, label: &str, help: &str) -> Draft {
        let draft = Draft::new(Kind::Syntax, message).label(self.0.at, label);
        draft.helps((!help.is_empty()).then(|| help.to_owned()))
    }

    pub(super) fn relate(
        &self,
        message: impl Into<String>,
        label: &str,
        related: &str,
        help: &str,
    ) -> Draft {
        self.say(message, label, help).label(self.0.related.0, related)
    }
}

/// `label` is empty for a declaration that names no encoding.
pub(super) fn changed_encoding(words: &Words<'_>, label: &str) -> Draft {
    let message = match label {
        "" => "this document declares no encoding and so is in UTF-8, unlike the first".to_owned(),
        _ => format!("this document declares {}, unlike the first", quoted_value(label)),
    };
    let help = "save all its documents as UTF-8, and write `encoding=\"UTF-8\"`";
    words.say(message, "a file has one encoding throughout", help).with_kind(Kind::Encoding)
}

pub(super) fn passed_limit(error: &SyntaxError, limit: Limit, value: usize) -> Draft {
    let beyond = |what: &str, unit: &str| format!("{what} than the limit of {value}{unit}");
    let message = match limit {
        Limit::Depth => beyond("elements nest deeper", ""),
        Limit::Attributes => beyond("an element has more attributes", ""),
        Limit::Namespaces => beyond("more namespace declarations are in scope", ""),
        Limit::Length => beyond("a name, value or run of text is longer", " bytes"),
        Limit::Input => beyond("the input is longer", " bytes"),
        Limit::Expansion => beyond("entities and attribute defaults add more text", " bytes"),
        Limit::UriCopies(length) => format!(
            "a namespace of {length} bytes is used more often than the limit on added text allows"
        ),
    };
    let option = match limit {
        Limit::Depth => "`max_depth`",
        Limit::Attributes => "`max_attributes`",
        Limit::Namespaces => "`max_namespaces`",
        Limit::Length => "`max_length`",
        Limit::Input => "`max_input`",
        Limit::Expansion | Limit::UriCopies(_) => "`max_expansion` or `max_expansion_ratio`",
    };
    Draft::new(Kind::Limit, message)
        .label(error.at, "the limit is passed here")
        .help(format!("if the file is trusted, the program can raise the limit with {option}"))
}

pub(super) fn cut_short(words: &Words<'_>, within: Within, open: &str) -> Draft {
    let element = tag(open);
    let end = format!("</{}>", shortened(open));
    if within == Within::Element {
        let help = format!("add {end}, or check whether the file was cut short");
        let message = format!("the file ends before {element} is closed");
        return words.relate(
            message,
            &format!("expected {end}"),
            "this element is still open",
            &help,
        );
    }
    let inside =
        if open.is_empty() { String::new() } else { format!(", before {element} is closed") };
    let message = format!("the file ends inside {}{inside}", construct(within));
    let help = "close it, or check whether the file was cut short";
    words.relate(message, "the file ends here", "this is never closed", help)
}

pub(super) fn text_before_root(words: &Words<'_>, found: &str) -> Draft {
    let (message, help) = match found {
        "{" | "[" => ("the file looks like JSON, not XML", "check that this is the right file"),
        "\u{feff}" | "ï" => (
            "a stray byte-order mark stands before the root element",
            "remove it, and save the file as UTF-8",
        ),
        _ => (
            "text stands before the root element",
            "remove it, as even the declaration `<?xml ..?>` must come first; or check that this \
             is an XML file",
        ),
    };
    words.say(message, "expected `<`", help)
}

pub(super) fn wrong_end(words: &Words<'_>, found: &str, open: &str) -> Draft {
    let shown = format!("</{}>", shortened(found));
    let wanted = format!("</{}>", shortened(open));
    let (message, help) = if matches!(words.0.kind, SyntaxErrorKind::UnclosedElement) {
        let help = format!("add {wanted} before this, or end the start tag with `/>`");
        (format!("{} is not closed before {shown}", tag(open)), help)
    } else {
        let typo = suggest::help(found, [open], |_| wanted.clone());
        let help = typo.unwrap_or(format!("write {wanted}, or add the start tag {}", tag(found)));
        (format!("the end tag {shown} does not match {}", tag(open)), help)
    };
    words.relate(message, &format!("expected {wanted}"), "this element is still open", &help)
}

pub(super) fn forbidden_help(code: u32, pair: Option<u32>) -> String {
    match (code, pair.map(sensitive)) {
        (_, Some(whole)) => {
            format!("this and the next are the halves of one character: write `&#{whole};`")
        }
        (1..0x20, _) => "to keep it, declare `<?xml version=\"1.1\"?>`: XML 1.0 has no way to \
                         hold this character"
            .to_owned(),
        _ => "XML has no way to hold it: encode the value, as in Base64, or accept the loss and \
              remove it"
            .to_owned(),
    }
}

pub(super) fn undefined_entity(words: &Words<'_>, name: &str, may_be_external: bool) -> Draft {
    let shown = sensitive(shortened(name));
    let help = match html::entity(name) {
        Some(text) => {
            let codes = references(text);
            format!("`&{shown};` belongs to HTML: write `{codes}`")
        }
        None => format!("write the character itself, or `&amp;{shown};` to show this very text"),
    };
    let unread =
        "the DOCTYPE names an external file that may define it, but no such file is ever opened";
    let label = "XML defines only `&amp;`, `&lt;`, `&gt;`, `&quot;` and `&apos;`";
    let draft = words.say(format!("the entity `&{shown};` is not defined"), label, &help);
    let remedy = "the program can give the text of that file with `dtd`";
    draft.helps([unread, remedy].into_iter().filter(|_| may_be_external).map(str::to_owned))
}

/// The words for the first character of `found`.
pub(super) fn character(found: &str) -> String {
    let (article, name) = article_and_name(found);
    format!("{article}{name}")
}

/// The words for the first character of `found`: an article, which may be empty, and a name.
pub(super) fn article_and_name(found: &str) -> (&'static str, String) {
    match found.chars().next().unwrap_or_default() {
        '\n' | '\r' => ("the ", "end of the line".to_owned()),
        ' ' | '\t' => ("a ", "space".to_owned()),
        '\u{a0}' => ("a ", "no-break space (U+00A0)".to_owned()),
        c if c.is_whitespace() || c.is_control() => {
            let code = sensitive(format!("U+{:04X}", u32::from(c)));
            ("the ", format!("character {code}"))
        }
        c => ("", sensitive_or(format!("`{c}`"), "another character")),
    }
}

pub(super) fn construct(within: Within) -> &'static str {
    match within {
        Within::Text => "text",
        Within::Element => "an element",
        Within::Tag => "a tag",
        Within::Value => "an attribute's value",
        Within::Reference => "a reference",
        Within::Comment => "a comment",
        Within::Instruction => "a processing instruction",
        Within::Cdata => "a CDATA section",
        Within::XmlDeclaration => "the XML declaration",
        Within::Doctype => "the DOCTYPE",
        Within::MarkupDeclaration => "a declaration",
    }
}

pub(super) fn expected(what: Expected) -> String {
    let words = match what {
        Expected::Token(token) => return quoted(token),
        Expected::Name => "a name",
        Expected::Space => "a space",
        Expected::Literal => "a value in quotes",
        Expected::ClosingQuote => "a closing quote",
        Expected::EndOfEmptyTag => "`>` after `/`",
        Expected::EndOfEndTag => "`>` to finish the end tag",
        Expected::EndOfTarget => "a space or `?>`",
        Expected::EndOfXmlDeclaration => {
            "`?>` after `version`, `encoding` and `standalone`, in that order"
        }
        Expected::ExternalId => "`SYSTEM` or `PUBLIC`",
        Expected::PublicIdCharacter => "a character of a public identifier",
        Expected::Separator => "`)` or the separator of this group",
        Expected::AttributeType => "the type of an attribute, such as `CDATA`",
        Expected::Declaration => "a declaration",
        Expected::DeclarationOrEnd => "a declaration such as `<!ENTITY ..>`, or `]`",
    };
    words.to_owned()
}
