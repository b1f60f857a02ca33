//! What users of serde and of other XML crates write, and what to write instead.

use syn::{Expr, ExprLit, Lit, LitStr, Type};

use crate::errors::Wording;
use crate::types;

const NAME: &str = "write `name = \"..\"`";
const ATTRIBUTE: &str = "write `attribute`";
const CHILD: &str = "a field is a child unless it has another kind, so remove this";
const TEXT: &str = "write `text`";
const GROUP: &str = "remove it, and put `#[xml(group)]` on the field's type. A choice needs neither, and a map of attributes has the kind `attributes`";
const CONVERTER: &str = "write `with = Type`, where the type implements `xmlbind::convert::Converter`, and `Formatter` to write";
const ONE_WAY: &str = "what is written must read back: write `skip` for neither, or `obsolete = \"advice\"` to read only";
const BY_HAND: &str = "validate with `check = function`, or build the value with `bind!` and a constructor of your own";
const TRAITS_ONLY: &str = "it is for the types that `bind!` defines, as a derive adds only traits";

pub const WORDING: Wording = Wording {
    rename: "name",
    wrapper: "wrapper = \"a/b\"",
    entry: "entry = Type",
    newtype: "a struct of one field that derives `xmlbind::Value`",
    not_options: &[
        ("rename", NAME),
        ("root", NAME),
        ("rename_all_fields", "`rename_all` on the enum applies to the fields of its variants too"),
        ("attr", ATTRIBUTE),
        ("child", CHILD),
        ("element", CHILD),
        ("value", TEXT),
        ("direct", TEXT),
        ("flatten", GROUP),
        ("skip_serializing_if", "`None` and an empty list are never written, so remove it"),
        ("skip_serializing", ONE_WAY),
        ("skip_deserializing", ONE_WAY),
        ("deserialize_with", CONVERTER),
        ("serialize_with", CONVERTER),
        (
            "untagged",
            "the element's name picks the variant, so remove it. For a text that is one of several words or else a value, derive `xmlbind::Value`, and end with a variant such as `Other(u32)`",
        ),
        (
            "tag",
            "write `by = \"attribute\"` on an enum that an attribute picks from, or `name = \"..\"` to name an element",
        ),
        ("content", "the variant reads the element that holds the attribute of `by`, so remove it"),
        (
            "other",
            "remove it, and let the last variant hold the rest: `Other(xmlbind::Element)` for elements, or `Other(String)` for text",
        ),
        ("deny_unknown_fields", "unknown elements and attributes are errors already, so remove it"),
        (
            "transparent",
            "derive `xmlbind::Value` for a newtype of a value, or write `group` for one of a child",
        ),
        ("borrow", "a `Cow<'a, str>` borrows whenever it can, so remove it"),
        ("bound", "bounds are inferred: write any others on the type itself"),
        ("from", BY_HAND),
        ("try_from", BY_HAND),
        ("into", BY_HAND),
        ("remote", BY_HAND),
        ("validate", "write `check = function` on the type"),
        ("ns", "write `namespace = \"uri\"`"),
        ("as", NAME),
        ("in", "write `wrapper = \"..\"`"),
        ("builder", TRAITS_ONLY),
    ],
};

/// What to write for a name that is one of quick-xml's marks.
pub fn marked_name(name: &LitStr) -> Option<String> {
    let fix = match name.value().as_str() {
        "$text" => "write `#[xml(text)]`".to_owned(),
        "$value" => "write `#[xml(text)]` for text, and nothing for an enum of elements".to_owned(),
        other => match other.strip_prefix('@')? {
            it if it.starts_with("xmlns") => {
                "namespaces are declared as needed, so remove the field, and write `#[xml(namespace = \"uri\")]` on the type".to_owned()
            }
            it => format!("write `#[xml(attribute, name = \"{it}\")]`"),
        },
    };
    Some(format!("`{}` is not an XML name: {fix}", name.value()))
}

/// What to write for a default of a `ty` that names a function in quotes.
pub fn quoted_function(default: &Expr, ty: &Type) -> Option<String> {
    let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = default else { return None };
    let path = text.parse::<syn::Path>().ok()?;
    let text = text.value();
    let name = types::parts(ty).map(|(name, _)| name).unwrap_or_default();
    let takes_no_text = ["bool", "char", "Option", "Duration"].contains(&name.as_str())
        || types::NUMBERS.contains(&name.as_str())
        || types::is_collection(ty);
    let fix = format!("a default is an expression: write `default = {text}()` to call a function");
    if takes_no_text {
        return Some(format!("{fix}, or else a value of the field's type"));
    }
    // As text, such a default would compile, and be wrong.
    let is_function =
        path.segments.len() > 1 || text.starts_with("default_") || text.ends_with("_default");
    is_function.then(|| format!("{fix}, or `default = \"{text}\".into()` for this very text"))
}
