//! Words for XML that cannot be parsed: what is wrong, and how to fix it.

mod phrases;

use self::phrases::{
    Words, article_and_name, changed_encoding, character, construct, cut_short, expected,
    forbidden_help, passed_limit, text_before_root, undefined_entity, wrong_end,
};
use super::fixes;
use crate::chars::{self, CURLY_QUOTES, XML, XMLNS, XSI};
use crate::defect::Defect;
use crate::diagnostic::wording::{
    HIDDEN, quoted, quoted_value, sensitive, sensitive_or, shortened, tag,
};
use crate::diagnostic::{Draft, Kind, suggest};
use crate::input::InputError;
use crate::parse::{SyntaxError, SyntaxErrorKind};

#[cold]
pub(crate) fn draft(error: &SyntaxError) -> Draft {
    placed(error).helps(error.defect.map(remedy))
}

/// Like [`draft`], where `declares` tells whether an element of a local name is declared anywhere. Of two
/// tags that differ by a typo, the one with such a name is right.
#[cold]
pub(crate) fn draft_knowing(error: &SyntaxError, declares: &dyn Fn(&str) -> bool) -> Draft {
    let mut draft = draft(error);
    let end = &error.found;
    let (start_at, start) = &error.related;
    let is_mismatch = matches!(error.kind, SyntaxErrorKind::MismatchedEnd);
    if !is_mismatch || error.entity.is_some() || !suggest::is_only_typo(end, start, []) {
        return draft;
    }
    match [start, end].map(|name| declares(chars::split_prefix(name).1)) {
        [true, false] => draft.fix(fixes::syntax::tag_name(error.at, end, start).certain_if(true)),
        [false, true] => {
            let shown = format!("{} in the start tag", tag(end));
            draft.help = vec![suggest::did_you_mean(start, end, &shown)];
            draft.fix(fixes::syntax::tag_name(*start_at, start, end).certain_if(true))
        }
        _ => draft,
    }
}

/// The words for an error in a DTD, whose places are in expanded text and so of no use.
pub(crate) fn in_dtd(error: &SyntaxError) -> Draft {
    if let SyntaxErrorKind::Unfinished(within) = error.kind {
        return Draft::new(Kind::Syntax, format!("it ends inside {}", construct(within)));
    }
    let Draft { kind, message, .. } = worded(error);
    Draft::new(kind, message)
}

fn placed(error: &SyntaxError) -> Draft {
    let mut draft = worded(error);
    if let Some(entity) = &error.entity {
        draft.labels.clear();
        let label = format!("in the text of the entity `{}`", sensitive(shortened(entity)));
        return draft.label(error.at, label).fix(None);
    }
    match fixes::syntax::of(error) {
        Some(fix) => draft.fix(fix),
        None => draft,
    }
}

fn worded(error: &SyntaxError) -> Draft {
    let words = Words(error);
    let found = error.found.as_str();
    let other = error.related.1.as_str();
    let name = shortened(found);
    let entity = sensitive(shortened(found));
    let after_root = |message: &str, label: &str, help: &str| {
        words.relate(message, label, "the root element, which has ended", help)
    };
    let setting = |what: &str, help: &str| {
        words.say(format!("{} is not {what}", quoted_value(found)), "", help)
    };
    let reserved = |message: &str| words.say(message, "", "remove this declaration, or change it");
    match &error.kind {
        SyntaxErrorKind::Input(error) => super::input::draft(InputError::clone(error)),
        SyntaxErrorKind::Limit(limit, value) => passed_limit(error, *limit, *value),
        SyntaxErrorKind::XmlRs(kind) => {
            let neutral = format!("xml-rs cannot read on from here (its reason is {HIDDEN})");
            let message = sensitive_or(found, neutral);
            Draft::new(*kind, message).label(error.at, "")
        }
        SyntaxErrorKind::InGivenDtd(inner, line) => {
            let Draft { kind, message: reason, .. } = in_dtd(inner);
            Draft::new(kind, format!("in line {line} of the program's DTD: {reason}"))
                .help("check the text that the program gives to `dtd`")
        }
        SyntaxErrorKind::BadGivenPrefix => {
            Draft::new(Kind::Syntax, format!("the program cannot declare the prefix `{name}` so"))
                .help("`prefix` takes a name without a colon and a URI, neither of them reserved")
        }
        SyntaxErrorKind::ParsersDisagree => {
            words.say("xml-rs finds another tag here than xmlbind does", "", "")
        }
        SyntaxErrorKind::NotAtStartTag => Draft::new(
            Kind::MissingElement,
            "the event reader is not at a start tag",
        )
        .label(error.at, "")
        .help(
            "the error is in the program: pass the `StartElement` event that the reader gave \
                     last",
        ),
        SyntaxErrorKind::Unfinished(_) | SyntaxErrorKind::Paused => {
            words.say("the document ends before the element is closed", "", "")
        }
        SyntaxErrorKind::Expected(what, within) => {
            let message = format!("expected {}, but found {}", expected(*what), character(found));
            words.say(message, &format!("in {}", construct(*within)), "")
        }

        SyntaxErrorKind::NoRoot { is_empty: true } => {
            words.say("the file is empty", "expected a start tag", "")
        }
        SyntaxErrorKind::NoRoot { .. } => {
            words.say("the file has no root element", "expected a start tag", "")
        }
        SyntaxErrorKind::CutShort(within) => cut_short(&words, *within, found),
        SyntaxErrorKind::TextBeforeRoot => text_before_root(&words, found),
        SyntaxErrorKind::TextAfterRoot => after_root(
            "text stands after the root element",
            "",
            "remove it, or move it inside the root element",
        ),
        SyntaxErrorKind::EndTagAfterRoot => {
            after_root("an end tag stands after the root element", "", "remove it")
        }
        SyntaxErrorKind::SecondRoot => after_root(
            "a document has only one root element",
            "a second root",
            "put both inside one element, or into two files",
        ),
        SyntaxErrorKind::SecondDocument => words.say(
            "a second document begins here",
            "the root element has ended before this",
            "put each document into a file of its own",
        ),
        SyntaxErrorKind::ChangedEncoding => changed_encoding(&words, found),
        SyntaxErrorKind::LateDeclaration => words.say(
            "the XML declaration must come first in the file",
            "something stands before this",
            "remove all that is before `<?xml`, even blank lines, spaces and comments",
        ),
        SyntaxErrorKind::UpperCaseDeclaration => {
            words.say("the XML declaration must be in lower case", "", "write `<?xml`")
        }
        SyntaxErrorKind::DeclarationWithoutVersion => words.say(
            "the XML declaration lacks its version",
            "",
            "write `<?xml version=\"1.0\"?>`",
        ),
        SyntaxErrorKind::BadVersion => setting("a version of XML", "write `version=\"1.0\"`"),
        SyntaxErrorKind::BadEncodingName => {
            setting("the name of an encoding", "write `encoding=\"UTF-8\"`")
        }
        SyntaxErrorKind::BadStandalone => setting("a value of `standalone`", "write `yes` or `no`"),
        SyntaxErrorKind::MisplacedDoctype => {
            words.say("a DOCTYPE may stand only once, before the root element", "", "")
        }
        SyntaxErrorKind::MisplacedCdata => {
            words.say("CDATA may stand only inside an element", "", "")
        }
        SyntaxErrorKind::HtmlDoctype => words.say(
            "the file looks like an HTML page, not XML",
            "",
            "check that this is the right file; XML writes `<!DOCTYPE` in capitals",
        ),
        SyntaxErrorKind::UnknownMarkup => words.say(
            "`<!` does not begin a comment or CDATA here",
            "",
            "write `<!-- .. -->` or `<![CDATA[ .. ]]>`",
        ),
        SyntaxErrorKind::DashesInComment => words.relate(
            "`--` is not allowed inside a comment",
            "",
            "the comment begins here",
            "write `- -`, or end the comment with `-->`; comments do not nest",
        ),
        SyntaxErrorKind::CdataEndInText => {
            words.say("`]]>` is not allowed in text", "", "write `]]&gt;`")
        }

        SyntaxErrorKind::BadQualifiedName => setting(
            "a valid name",
            "a name has at most one colon, between a prefix and a name: `prefix:name`",
        ),
        SyntaxErrorKind::ColonInName => {
            words.say(format!("the name {} must not hold a colon", quoted_value(found)), "", "")
        }
        SyntaxErrorKind::TagWithoutName => words.say(
            format!("`<` begins a tag, but {} follows it instead of a name", character(found)),
            "this begins a tag",
            "write `&lt;` for the sign itself; a name begins with a letter or `_`",
        ),
        SyntaxErrorKind::UnclosedTag => words.relate(
            format!("the tag {} lacks its `>`", tag(other)),
            "expected `>` or `/>` before this",
            "the tag begins here",
            "",
        ),
        SyntaxErrorKind::StrayInTag { follows_space, follows_value } => {
            let (_, what) = article_and_name(found);
            let next = if *follows_space { "an attribute" } else { "a space" };
            let help =
                "put a space between attributes, and write `&quot;` for a quote inside a value";
            words.say(
                format!("unexpected {what} in the tag {}", tag(other)),
                &format!("expected {next}, `>` or `/>`"),
                if *follows_value { help } else { "" },
            )
        }
        SyntaxErrorKind::UnclosedValue => words.relate(
            format!("a value in the tag {} seems to lack its closing quote", tag(other)),
            "expected a space, `>` or `/>`",
            "this quote seems not to be closed",
            "end the value with the same quote that begins it",
        ),
        SyntaxErrorKind::AttributeWithoutValue => words.say(
            format!("the attribute `{name}` has no value"),
            "expected `=` after this",
            &format!("give it a value in quotes: `{name}=\"..\"`"),
        ),
        SyntaxErrorKind::UnquotedValue(name) => {
            let (reason, help) = match found.starts_with(CURLY_QUOTES) {
                true => ("is in curly quotes", "replace them with straight quotes"),
                false => ("has no quotes", "put every value in quotes, numbers too"),
            };
            let help = format!("{help}: `{}=\"..\"`", shortened(name));
            words.say(
                format!("the value of {} {reason}", quoted(name)),
                "expected `\"` or `'`",
                &help,
            )
        }
        SyntaxErrorKind::BracketInValue => {
            let curly = "the value holds a curly quote, and only a straight one can end it";
            words
                .relate(
                    "`<` is not allowed in an attribute's value",
                    "this would begin a tag",
                    "the value begins here",
                    "write `&lt;` for the sign itself, or add the closing quote if it is missing",
                )
                .helps(other.contains(CURLY_QUOTES).then(|| curly.to_owned()))
        }
        SyntaxErrorKind::RepeatedAttribute => words.relate(
            format!("the attribute `{name}` is repeated"),
            "given again here",
            "first given here",
            "remove one of the two",
        ),
        SyntaxErrorKind::EndWithoutStart => {
            words.say(format!("the end tag </{name}> has no start tag"), "", "")
        }
        SyntaxErrorKind::UnclosedElement | SyntaxErrorKind::MismatchedEnd => {
            wrong_end(&words, found, other)
        }
        SyntaxErrorKind::ReservedXmlns => {
            reserved("the prefix `xmlns` is reserved and cannot be declared")
        }
        SyntaxErrorKind::ReservedXml => reserved(&format!(
            "the prefix `xml` and the namespaces `{XML}` and `{XMLNS}` are reserved"
        )),
        SyntaxErrorKind::EmptyNamespace => {
            reserved(&format!("the prefix `{name}` needs a namespace that is not empty"))
        }
        SyntaxErrorKind::UndeclaredPrefix(known) => {
            let typo = suggest::help(found, known.iter().map(String::as_str), quoted);
            let uri = if found == "xsi" { XSI } else { ".." };
            words
                .say(
                    format!("the prefix `{name}` is not declared"),
                    &format!("no `xmlns:{name}` applies here"),
                    "",
                )
                .helps(typo)
                .help(format!("add `xmlns:{name}=\"{uri}\"` to this element or to one around it"))
        }

        SyntaxErrorKind::BareAmpersand(name) => {
            let reference = format!("&{name};");
            let help = match chars::predefined_entity(reference.as_bytes()) {
                Some(_) => format!("a reference ends with a semicolon: `{reference}`"),
                None => "write `&amp;` for the sign itself".to_owned(),
            };
            words.say(
                "a bare `&` is not allowed in XML",
                "this begins a reference, such as `&lt;`",
                &help,
            )
        }
        SyntaxErrorKind::MalformedReference => words.say(
            "this character reference is malformed",
            "",
            "write it like `&#160;` or `&#xA0;`, or write `&amp;` for the sign `&`",
        ),
        SyntaxErrorKind::ForbiddenReference(code, pair) => {
            setting("a character that XML allows", &forbidden_help(*code, *pair))
        }
        SyntaxErrorKind::UndefinedEntity { may_be_external } => {
            undefined_entity(&words, found, *may_be_external)
        }
        SyntaxErrorKind::IgnoredEntity => words
            .say(format!("the declaration of the entity `&{entity};` was ignored"), "", "")
            .help(
                "it follows an external parameter entity, which may overrule it and is never \
                 opened",
            )
            .help("move it before that reference, or declare `standalone=\"yes\"`"),
        SyntaxErrorKind::ExternalEntity => words.say(
            format!("`&{entity};` is an external entity, and none is ever opened"),
            "",
            "put its text into the document itself",
        ),
        SyntaxErrorKind::CircularEntity => words.say(
            format!("the entity `{entity}` refers to itself"),
            "",
            "break the circle in the DOCTYPE",
        ),
        SyntaxErrorKind::UnfinishedEntity(within) => words.say(
            format!("the entity `{entity}` ends inside {}", construct(*within)),
            "",
            "what an entity begins, it must finish",
        ),
        SyntaxErrorKind::EntityEndsOuterElement => {
            words.say("an entity ends an element that it did not start", "", "")
        }
        SyntaxErrorKind::UndeclaredParameterEntity => {
            words.say(format!("the parameter entity `%{entity};` is not declared"), "", "")
        }
        SyntaxErrorKind::PercentInEntityValue => words.say(
            "`%` is not allowed in an entity's value in the internal subset",
            "",
            "write `&#37;`",
        ),
        SyntaxErrorKind::UnclosedDeclaration => words.relate(
            format!("`{other}` lacks its `>`"),
            "expected `>` before this",
            "the declaration begins here",
            "",
        ),
    }
}

/// The help for a defect that is not tolerated.
fn remedy(defect: Defect) -> String {
    format!("the program can read past this with `tolerate(Defect::{defect:?})`")
}

/// The warning for an `error` that has been read past.
pub(super) fn tolerated(error: &SyntaxError) -> Draft {
    let mut draft = placed(error);
    let outcome = match (error.defect, &error.kind) {
        (_, SyntaxErrorKind::LateDeclaration) => "what stands before this is skipped",
        (_, SyntaxErrorKind::TextBeforeRoot) => {
            // A root has followed, so this is no other kind of file.
            draft.message = "text stands before the root element".to_owned();
            draft.help = vec!["remove it".to_owned()];
            "the text from here on is skipped"
        }
        (Some(Defect::Prolog), _) => "read as version 1.0",
        (Some(Defect::Trailing), _) => "the text from here on is skipped",
        (_, SyntaxErrorKind::ForbiddenReference(_, Some(_))) => {
            "read as one character with the next"
        }
        (Some(Defect::ControlCharacters), _) => "the character is kept",
        (Some(Defect::BareAmpersand), _) => "read as the sign `&` itself",
        (Some(Defect::HtmlEntities), _) => "read as in HTML",
        (Some(Defect::UndeclaredPrefix), _) => "read as a namespace of its own, in later uses too",
        (Some(Defect::InvalidBytes), _) => "read as U+FFFD",
        (Some(Defect::WrongEncoding) | None, _) => "",
    };
    if let Some(label) = draft.labels.first_mut() {
        label.span = error.at;
        label.message = match error.entity {
            Some(_) => format!("{}: {outcome}", label.message),
            None => outcome.to_owned(),
        };
    }
    draft.warning()
}
