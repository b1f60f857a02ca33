//! What a check finds wrong with a declaration, and its words as a compile error.

/// What two terms both accept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Clash {
    Element(&'static str),
    AnyElement,
    Text,
}

/// What the earlier of two children that clash is, which decides the fix.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Earlier {
    SameWrapper,
    Unbounded,
    Bounded,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DeclarationError {
    /// An earlier child could take what is meant for this one.
    AmbiguousChild(Clash, Earlier),
    /// One repetition of a group could take what begins the next.
    AmbiguousRepetition(Clash),
    AttributesInRepetition,
    TextBesideChildren,
    DuplicateAttribute(&'static str),
    DuplicateAttributeInGroup(&'static str),
    DuplicateOtherAttributes,
    DuplicateVariant(Clash),
    /// Two variants have this value of the attribute that selects one.
    DuplicateValue(&'static str),
    GroupAsVariant,
    /// A variant that is marked as a group holds none.
    NoGroupInVariant,
    AttributesInVariant,
    /// The option `wildcard` stands on a type that has a name.
    NoWildcard,
    RenamedChoiceVariant,
    RenamedChoiceChild,
    /// A field of a tuple whose type has no name either.
    Nameless,
    RequiredOption,
    OptionalWithoutDefault,
    BoundsExcludeLength,
    RequiredObsoleteChild,
    RequiredObsoleteAttribute,
    ChoiceOutsideValue,
    CannotFlatten,
    NoValueInText,
    ListNewtypeAsChild,
}

/// How a front end spells the fixes.
struct Words {
    rename: &'static str,
    named: &'static str,
    wrapper: &'static str,
    default: &'static str,
}

/// Panics if there is an error. In a constant, the compiler reports that at the caller.
#[track_caller]
pub const fn refuse(error: Option<DeclarationError>) {
    let Some(error) = error else { return };
    let words =
        Words { rename: "`as`", named: "`as \"name\"`", wrapper: "`in`", default: "`= default`" };
    refuse_in(&words, error);
}

/// Like `refuse`, in the words of a derive.
#[track_caller]
pub const fn refuse_derived(error: Option<DeclarationError>) {
    let Some(error) = error else { return };
    let words = Words {
        rename: "`name`",
        named: "`name = \"..\"`",
        wrapper: "`wrapper`",
        default: "`default`",
    };
    refuse_in(&words, error);
}

#[track_caller]
const fn refuse_in(words: &Words, error: DeclarationError) {
    const UNDECIDED: &str = "the content model is ambiguous, as it is not clear whether ";
    const NAMED_CHOICE: &str = "a choice takes its names from its variants: remove ";
    let rename = &[": remove one, or rename it with ", words.rename];
    let text = match error {
        DeclarationError::AmbiguousChild(clash, earlier) => {
            let fix = match earlier {
                Earlier::SameWrapper => {
                    ["put the parameters that share the wrapper side by side", ""]
                }
                Earlier::Unbounded => {
                    ["merge the two into one `multiple`, or rename one with ", words.rename]
                }
                Earlier::Bounded => [
                    "put the required one first, merge the two into one `multiple`, or rename one with ",
                    words.rename,
                ],
            };
            let reason = " belongs to this parameter or to an earlier one: ";
            fail(&[&[UNDECIDED], &shown(clash), &[reason], &fix])
        }
        DeclarationError::AmbiguousRepetition(clash) => {
            let reason = " ends one repetition of this group or begins the next: ";
            let fix = "make the group a record, or rename one with ";
            fail(&[&[UNDECIDED], &shown(clash), &[reason, fix, words.rename]])
        }
        DeclarationError::DuplicateAttribute(name) => {
            fail(&[&["two parameters take the attribute `", name, "`"], rename])
        }
        DeclarationError::DuplicateAttributeInGroup(name) => {
            let place = "`, one of them within a group";
            fail(&[&["two parameters take the attribute `", name, place], rename])
        }
        DeclarationError::DuplicateVariant(Clash::Text) => "two variants take the text: remove one",
        DeclarationError::DuplicateVariant(clash) => {
            fail(&[&["two variants take "], &shown(clash), rename])
        }
        DeclarationError::DuplicateValue(value) => {
            fail(&[&["two variants take `", value, "`"], rename])
        }
        DeclarationError::AttributesInRepetition => {
            "a group that repeats cannot hold attributes: move them to the element, or make the group a record"
        }
        DeclarationError::TextBesideChildren => {
            "`text` cannot stand beside children: for mixed content, use `multiple` of a `choice` with a `text` variant"
        }
        DeclarationError::DuplicateOtherAttributes => {
            "two parameters take the other `attributes`, one of them within this group: remove one"
        }
        DeclarationError::GroupAsVariant => fail(&[&[
            "this variant holds a group: mark it with `group`, or give it an element with ",
            words.named,
        ]]),
        DeclarationError::NoGroupInVariant => "this variant holds no group: remove `group`",
        DeclarationError::AttributesInVariant => {
            "a group that is a variant cannot hold attributes: move them to the element"
        }
        DeclarationError::NoWildcard => {
            "`wildcard` is for a type that takes any element, such as `xmlbind::Element`: remove it"
        }
        DeclarationError::RenamedChoiceVariant => {
            fail(&[&[NAMED_CHOICE, words.rename, ", or declare a record around the choice"]])
        }
        DeclarationError::RenamedChoiceChild => fail(&[&[
            NAMED_CHOICE,
            words.rename,
            ", or write ",
            words.wrapper,
            " for an element around it",
        ]]),
        DeclarationError::Nameless => {
            "neither this field nor its type names the child: add `name = \"..\"`, or `text` for the element's own text"
        }
        DeclarationError::RequiredOption => {
            "a `required` child cannot be an `Option`: write `optional` instead"
        }
        DeclarationError::OptionalWithoutDefault => {
            let reason = "an `optional` child needs a value for when it is absent: ";
            fail(&[&[reason, "make its type an `Option`, or add ", words.default]])
        }
        DeclarationError::BoundsExcludeLength => {
            "the bounds leave out the length of the array: remove them, as the length is the bound"
        }
        DeclarationError::ChoiceOutsideValue => {
            "the variants of this enum name its elements: rename the field to `$value`, within a struct of its own if there is an element around them"
        }
        DeclarationError::CannotFlatten => {
            "`flatten` and a newtype need an enum of elements, or a struct with `#[xml(serde)]` and no `$text`: move the text to the outer struct, or derive `xmlbind::Value` for a newtype of a value"
        }
        DeclarationError::NoValueInText => {
            "`$text` needs a type that is read from text: derive `xmlbind::Value` for it, or write `$value` for elements"
        }
        DeclarationError::ListNewtypeAsChild => {
            "quick-xml reads this newtype of a list from several elements, but it is a value of one text: use the list itself as the field's type"
        }
        DeclarationError::RequiredObsoleteChild => {
            "an `obsolete` parameter is never written, so it must not be required: make it `optional`"
        }
        DeclarationError::RequiredObsoleteAttribute => {
            "an `obsolete` parameter is never written, so it must not be required: make its type an `Option`"
        }
    };
    panic!("{}", text)
}

const fn shown(clash: Clash) -> [&'static str; 3] {
    match clash {
        Clash::Element(name) => ["<", name, ">"],
        Clash::AnyElement => ["", "an element of any other name", ""],
        Clash::Text => ["", "text", ""],
    }
}

/// Panics with the parts of `phrases` joined, as a constant cannot use `format!`.
#[track_caller]
const fn fail(mut phrases: &[&[&str]]) -> ! {
    let mut buffer = [0; 512];
    let mut len = 0;
    while let [phrase, later @ ..] = phrases {
        let mut parts = *phrase;
        while let [part, rest @ ..] = parts {
            if let Some((room, _)) = buffer.split_at_mut(len).1.split_at_mut_checked(part.len()) {
                room.copy_from_slice(part.as_bytes());
                len += part.len();
            }
            parts = rest;
        }
        phrases = later;
    }
    let Ok(text) = str::from_utf8(buffer.split_at(len).0) else { unreachable!() };
    panic!("{}", text)
}
