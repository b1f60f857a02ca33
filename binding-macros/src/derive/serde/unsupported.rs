//! The keys of serde that `#[xml(serde)]` cannot honour, and what to write instead.

use quote::ToTokens;

use super::attributes::SerdeKeys;
use crate::errors::Errors;
use crate::options::Level;

const CONVERTER: &str = "add `#[xml(with = Type)]`, where the type implements `xmlbind::convert::Converter`. `xmlbind::convert::Parse` serves any `FromStr` type";
const FORMATTER: &str = "add `#[xml(with = Type)]`, where the type implements `Converter` and `Formatter` of `xmlbind::convert`";
const BY_HAND: &str = "implement `xmlbind::Value` for a text, or bind the type with `bind!` and a constructor of your own";
const UNTAGGED: &str = "a name or an attribute must pick the variant. For a text that is one of several words or else a value, put `untagged` on the last variants, which hold one value each";
const ONE_WAY: &str = "what is written must read back, so write `#[xml(skip)]` for neither, or `#[xml(obsolete = \"advice\")]` to read only";

/// Keys that are honoured, or that have no bearing on the XML.
const ON_TYPES: &str = "rename rename_all rename_all_fields default deny_unknown_fields transparent tag bound crate expecting into";
const ON_FIELDS: &str = "rename alias default flatten skip skip_deserializing skip_serializing skip_serializing_if serialize_with borrow bound";
const ON_VARIANTS: &str = "rename alias rename_all other skip skip_deserializing skip_serializing serialize_with borrow bound";

/// What stands beside the keys, and may settle one.
#[derive(Clone, Copy)]
pub struct Setting {
    pub level: Level,
    /// Whether the type says `write`.
    pub writes: bool,
    /// Whether `#[xml]` names a converter.
    pub has_converter: bool,
    /// Whether it is the variant of a text value.
    pub is_text: bool,
}

/// Reports the first of `keys` that cannot be honoured.
pub fn check(keys: &SerdeKeys, setting: Setting, errors: &mut Errors) {
    for entry in &keys.0 {
        let key = entry.path().to_token_stream().to_string();
        if let Some(fix) = fix(&key, keys, setting) {
            return errors.on(entry.path(), format!("xmlbind cannot honour `{key}` here: {fix}"));
        }
    }
}

fn fix(key: &str, keys: &SerdeKeys, setting: Setting) -> Option<&'static str> {
    let Setting { level, writes, has_converter, is_text } = setting;
    let known = match level {
        Level::Parameter => ON_FIELDS,
        Level::Variant => ON_VARIANTS,
        Level::Declaration | Level::Block => ON_TYPES,
    };
    let is_one_way = keys.has("skip_serializing") != keys.has("skip_deserializing");
    Some(match key {
        "with" | "deserialize_with" | "serialize_with" if has_converter => return None,
        "with" | "deserialize_with" => CONVERTER,
        "serialize_with" if writes => FORMATTER,
        "skip_serializing" | "skip_deserializing" if writes && is_one_way => ONE_WAY,
        "into" if writes => "implement `xmlbind::ToText` or `xmlbind::ToXml`, and remove `write`",
        "from" | "try_from" | "remote" => BY_HAND,
        "untagged" if is_text => return None,
        "untagged" => UNTAGGED,
        "content" => "remove it, so that the variant reads the element that has the tag",
        "tag" if keys.value(key).is_none_or(|tag| !tag.value().starts_with('@')) => {
            "only an attribute can pick the variant, as in `tag = \"@type\"`"
        }
        "rename_all" | "rename_all_fields"
            if keys.value(key).is_some() && keys.rule(key).is_none() =>
        {
            "name one of serde's rules, such as `camelCase`"
        }
        _ if known.split(' ').any(|it| it == key) => return None,
        _ => "remove it",
    })
}
