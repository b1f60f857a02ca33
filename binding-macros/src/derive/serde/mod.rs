//! `#[xml(serde)]`: gives the `#[serde(..)]` keys of a type the meaning that quick-xml gives them.
//!
//! Each function turns those keys into our own, unless `#[xml]` beside them has said otherwise.

mod attributes;
pub mod names;
mod unsupported;

use proc_macro2::Span;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Expr, Field, Fields, Ident, LitStr, Member, Type};

use self::attributes::{Direction, SerdeKeys};
use self::unsupported::Setting;
use super::keys::{self, Keys};
use crate::errors::Errors;
use crate::model::{Declaration, Kind, Namespaces, Options, Record, Serde, SerdeRole};
use crate::names::Pick;
use crate::options::Level;
use crate::types;

/// Whether serde does not read the field or variant that has these `attributes`.
pub fn is_skipped(attributes: &[Attribute], options: &Options) -> bool {
    options.serde.is_some() && SerdeKeys::of(attributes).skip().is_some()
}

/// The one field that serde reads in place of the whole struct, if it does.
fn sole_field(input: &DeriveInput) -> Option<&Field> {
    let Data::Struct(data) = &input.data else { return None };
    let is_newtype = matches!(&data.fields, Fields::Unnamed(it) if it.unnamed.len() == 1);
    let mut read = data.fields.iter().filter(|it| SerdeKeys::of(&it.attrs).skip().is_none());
    read.next().filter(|_| is_newtype || SerdeKeys::of(&input.attrs).has("transparent"))
}

fn is_scalar(ty: &Type) -> bool {
    let ty = types::peeled(ty, &["Option", "Box", "Rc", "Arc", "Cow"]);
    types::parts(ty).is_some_and(|(name, _)| types::is_scalar(&name) || name == "str")
}

fn is_list(ty: &Type) -> bool {
    types::is_collection(types::peeled(ty, &["Option"]))
}

/// Whether the type shows that it is read from text. Serde has one derive for both kinds of type, so
/// `Bind` serves these too.
pub fn is_text_value(input: &DeriveInput, keys: &Keys) -> bool {
    let Data::Enum(data) = &input.data else {
        return sole_field(input).is_some_and(|field| {
            let own = Keys::peek(&field.attrs, Level::Parameter);
            let item = types::items(&field.ty).filter(|_| is_list(&field.ty));
            own.kind.is_none() && (own.converter.is_some() || is_scalar(item.unwrap_or(&field.ty)))
        });
    };
    let is_word = |variant: &syn::Variant| {
        let serde = SerdeKeys::of(&variant.attrs);
        let holds_value =
            variant.fields.len() == 1 && variant.fields.iter().all(|it| is_scalar(&it.ty));
        matches!(variant.fields, Fields::Unit)
            || serde.skip().is_some()
            || (serde.has("untagged") && holds_value)
    };
    keys.by.is_none()
        && !SerdeKeys::of(&input.attrs).has("tag")
        && data.variants.iter().all(is_word)
}

/// The options that the type has before its own `#[xml]` applies: quick-xml's leniency.
pub fn lenient(input: &DeriveInput, around: Options) -> Options {
    let keys = SerdeKeys::of(&input.attrs);
    let is_enum = matches!(input.data, Data::Enum(_));
    let unknown = Some(if keys.has("deny_unknown_fields") { "Error" } else { "Skip" });
    let serde = Serde {
        fields_casing: keys.field_casing("rename_all_fields"),
        is_transparent: sole_field(input).is_some(),
        ..Serde::default()
    };
    Options {
        namespaces: Namespaces::Any,
        casing: if is_enum { keys.variant_casing() } else { keys.field_casing("rename_all") },
        any_order: true,
        unknown_elements: unknown,
        unknown_attributes: unknown,
        unknown_text: unknown,
        serde: Some(serde),
        ..around
    }
}

/// Applies the keys on the type itself.
pub fn container(
    input: &DeriveInput,
    is_value: bool,
    keys: &mut Keys,
    options: &mut Options,
    errors: &mut Errors,
) {
    let serde = SerdeKeys::of(&input.attrs);
    let writes = options.write && options.own("write").is_some();
    let setting =
        Setting { level: Level::Declaration, writes, has_converter: false, is_text: false };
    unsupported::check(&serde, setting, errors);
    let mut root = None;
    let mut skips_variants = false;
    if let Data::Enum(data) = &input.data {
        let tag = serde.value("tag").and_then(|tag| without_mark(&tag));
        keys.by = keys.by.take().or(tag);
        skips_variants = data.variants.iter().any(|it| is_skipped(&it.attrs, options));
        options.role = is_value.then_some(SerdeRole::Names);
    } else if is_value {
        let holds_list = sole_field(input).is_some_and(|field| is_list(&field.ty));
        options.role = holds_list.then_some(SerdeRole::List);
    } else if writes && keys.name.is_none() && keys.span("group").is_none() {
        let own = LitStr::new(&input.ident.to_string(), input.ident.span());
        let name = serde.values("rename", Direction::Writing).pop().unwrap_or(own);
        root = crate::names::resolve(&name, &options.namespaces, options, errors);
    }
    let default = default(&serde, errors, |span| {
        Expr::Verbatim(quote_spanned!(span=> <Self as ::core::default::Default>::default()))
    });
    if let Some(serde) = &mut options.serde {
        *serde = Serde { writes, default, root, skips_variants, ..serde.clone() };
    }
}

/// What `default` or `default = "function"` gives. `of_type` makes the former.
fn default(serde: &SerdeKeys, errors: &mut Errors, of_type: fn(Span) -> Expr) -> Option<Expr> {
    let span = serde.get("default")?.path().span();
    let Some(function) = serde.value("default") else { return Some(of_type(span)) };
    let path: syn::ExprPath = errors.keep(function.parse())?;
    Some(Expr::Verbatim(quote_spanned!(function.span()=> #path())))
}

/// The name of an attribute without its `@`.
fn without_mark(name: &LitStr) -> Option<LitStr> {
    name.value().strip_prefix('@').map(|plain| LitStr::new(plain, name.span()))
}

/// The names of a field or a variant. The first is the one that is written.
fn names_of(ident: &Ident, serde: &SerdeKeys, options: &Options) -> Vec<LitStr> {
    let mut all = Vec::new();
    if options.write {
        all.extend(serde.values("rename", Direction::Writing));
    }
    all.push(serde.value("rename").unwrap_or_else(|| options.renamed(ident)));
    all.extend(serde.values("alias", Direction::Reading));
    all.dedup_by_key(|name| name.value());
    all
}

/// Gives `keys` these `names`, unless it has its own.
fn give_names(mut names: Vec<LitStr>, keys: &mut Keys, options: &Options) {
    if keys.name.is_some() {
        return;
    }
    // quick-xml reads local names, so a name with a prefix beside one without is only for writing.
    let has_prefix = |name: &LitStr| name.value().contains(':');
    if !options.write && !names.iter().all(has_prefix) {
        names.retain(|name| !has_prefix(name));
    }
    let mut names = names.into_iter();
    keys.name = names.next();
    keys.aliases.extend(names);
}

fn list_converter(ty: &Type) -> Option<Type> {
    is_list(ty).then(|| Type::Verbatim(quote_spanned!(ty.span()=> __xmlbind::convert::List)))
}

/// Applies the keys on a field. With `is_value`, it is the field of a text value.
pub fn field(
    field: &Field,
    member: &Member,
    is_value: bool,
    keys: &mut Keys,
    options: &mut Options,
    errors: &mut Errors,
) {
    let Some(container) = options.serde.clone() else { return };
    let serde = SerdeKeys::of(&field.attrs);
    let is_settled = keys.span("skip").is_some() || options.obsolete.is_some();
    let setting = Setting {
        level: Level::Parameter,
        writes: container.writes && !is_settled,
        has_converter: keys.converter.is_some()
            || keys.span("skip").is_some()
            || serde.skip().is_some(),
        is_text: false,
    };
    unsupported::check(&serde, setting, errors);
    let is_flattened = serde.has("flatten") || (container.is_transparent && serde.skip().is_none());
    let of_container = container.default.map(|whole| Expr::Verbatim(quote!(#whole.#member)));
    if keys.default.is_none() && !is_flattened {
        keys.default = default(&serde, errors, keys::default_of_type).or(of_container);
    }
    if let Some(skip) = serde.skip() {
        keys.give("skip", skip.path().span());
    }
    if keys.span("skip").is_some() {
        return;
    }
    if options.own("unknown_attributes").is_none() {
        // Even `deny_unknown_fields` leaves the attributes of a child that is a plain value alone.
        options.unknown_attributes = Some("Skip");
    }
    match &field.ident {
        _ if is_value => keys.converter = keys.converter.take().or(list_converter(&field.ty)),
        _ if is_flattened && keys.kind.is_none() => flatten(field, keys, options, errors),
        Some(ident) => place(field, names_of(ident, &serde, options), keys, options, errors),
        None if keys.kind.is_some() || keys.name.is_some() => {}
        None => errors.on(
            &field.ty,
            "quick-xml reads the fields of a tuple by position, and xmlbind by name: name the fields, or add `#[xml(name = \"..\")]`",
        ),
    }
}

fn flatten(field: &Field, keys: &mut Keys, options: &mut Options, errors: &mut Errors) {
    let span = field.ty.span();
    if types::parts(&field.ty).is_some_and(|(name, _)| name.ends_with("Map")) {
        keys.kind = Some((Kind::Attributes, span));
    } else if is_list(&field.ty) {
        errors.on(&field.ty, "a list needs the name of its items: use it directly as the type of a named field, or derive `xmlbind::Value` for a list in one text");
    } else {
        options.role = Some(SerdeRole::Flattened);
        // The name is never read, but the field of a tuple must have one.
        keys.name = Some(LitStr::new("_", span));
    }
}

/// Makes the field an attribute, the text or a child, as its `names` say.
fn place(
    field: &Field,
    names: Vec<LitStr>,
    keys: &mut Keys,
    options: &mut Options,
    errors: &mut Errors,
) {
    let mark = |name: &LitStr| name.value().chars().next().filter(|c| matches!(c, '@' | '$'));
    let first = &names[0];
    let span = first.span();
    let text = first.value();
    let is_settled = keys.kind.is_some();
    if let Some(other) = names.iter().find(|it| mark(it) != mark(first) && !is_settled) {
        return errors.on(other, "one field cannot be read from two kinds of place, such as an attribute and a child: make two optional fields");
    }
    let declared = text.strip_prefix("@xmlns:").or((text == "@xmlns").then_some(""));
    let kind = match text.as_str() {
        _ if is_settled => None,
        _ if declared.is_some() && options.write => {
            return errors.on(first, "namespaces are declared as names need them: add `#[xml(skip)]`, and write `#[xml(namespace = \"uri\")]` or `#[xml(prefix(p = \"uri\"))]` on the type");
        }
        _ if declared.is_some() => {
            options.role = declared.map(|prefix| SerdeRole::Declaration(prefix.to_owned()));
            Some(Kind::Context)
        }
        "$text" => Some(Kind::Text),
        "$value" => {
            options.role = Some(SerdeRole::Content);
            let is_text = is_scalar(&field.ty) || (keys.converter.is_some() && !is_list(&field.ty));
            is_text.then_some(Kind::Text)
        }
        _ => text.starts_with('@').then_some(Kind::Attribute),
    };
    keys.kind = keys.kind.or(kind.map(|kind| (kind, span)));
    if !matches!(text.as_str(), "$text" | "$value") && declared.is_none() {
        let plain = names.iter().map(|name| without_mark(name).unwrap_or_else(|| name.clone()));
        give_names(plain.collect(), keys, options);
    }
    let converter = match keys.kind {
        Some((Kind::Attribute | Kind::Text, _)) => list_converter(&field.ty),
        None if is_list(&field.ty) => types::items(&field.ty).and_then(list_converter),
        _ => None,
    };
    keys.converter = keys.converter.take().or(converter);
}

/// Applies the keys on a variant. `held` is the field of a variant that holds one type.
pub fn variant(
    variant: &syn::Variant,
    held: Option<&Field>,
    pick: Pick,
    keys: &mut Keys,
    options: &mut Options,
    errors: &mut Errors,
) {
    let Some(container) = &mut options.serde else { return };
    let serde = SerdeKeys::of(&variant.attrs);
    container.fields_casing = serde.field_casing("rename_all").or(container.fields_casing);
    let setting = Setting {
        level: Level::Variant,
        writes: container.writes,
        has_converter: keys.converter.is_some(),
        is_text: pick == Pick::Text,
    };
    unsupported::check(&serde, setting, errors);
    if let Some(field) = held {
        let setting = Setting { level: Level::Parameter, ..setting };
        unsupported::check(&SerdeKeys::of(&field.attrs), setting, errors);
    }
    if !matches!(variant.fields, Fields::Named(_)) {
        // `deny_unknown_fields` is only for variants with fields.
        options.unknown_attributes = Some("Skip");
        options.unknown_elements = Some("Skip");
        options.unknown_text = Some("Skip");
    }
    match serde.get("other") {
        Some(_) if variant.fields.is_empty() => options.role = Some(SerdeRole::Other),
        Some(other) => errors.on(other, "`other` belongs on a variant that holds nothing"),
        None => {}
    }
    let mut names = names_of(&variant.ident, &serde, options);
    let is_text = |name: &LitStr| name.value() == "$text";
    if pick == Pick::Text && held.is_some() && !serde.has("untagged") {
        errors.on(&variant.fields, "quick-xml reads this variant from an element: derive `xmlbind::Bind`, or add `#[serde(untagged)]` for every other text");
    } else if pick == Pick::Text && held.is_none() && keys.name.is_none() {
        // In a text, `$text` stands for an empty element.
        for name in names.iter_mut().filter(|name| is_text(name)) {
            *name = LitStr::new("", name.span());
        }
        keys.name = Some(names.remove(0));
        keys.aliases.extend(names);
    } else if is_text(&names[0]) {
        keys.give("text", names[0].span());
        keys.converter = keys.converter.take().or(held.and_then(|it| list_converter(&it.ty)));
    } else if let Some(list) = held.filter(|it| is_list(&it.ty) && keys.converter.is_none()) {
        errors.on(list.ty.to_token_stream(), "a variant reads one element: add `#[xml(with = xmlbind::convert::List)]` for a list in its text, or hold one item in a list of variants");
    } else if pick != Pick::Text && keys.span("text").or(keys.span("group")).is_none() {
        give_names(names, keys, options);
    }
}

/// Settles what depends on all fields of a record.
pub fn record(record: &mut Record, options: &mut Options) {
    if options.serde.is_none() {
        return;
    }
    let has_children = record.parameters.iter().any(|it| it.kind.is_child());
    let mut takes_elements = false;
    let mut takes_text = false;
    for parameter in &mut record.parameters {
        let is_content = parameter.options.role == Some(SerdeRole::Content);
        takes_elements |= is_content || parameter.kind == Kind::Attributes;
        takes_text |= parameter.kind == Kind::Text;
        if parameter.kind == Kind::Text && has_children {
            parameter.may_be_optional = true;
            parameter.kind =
                if parameter.default.is_some() { Kind::Optional } else { Kind::Required };
            parameter.options.role = Some(SerdeRole::Text);
        }
        if parameter.options.role.is_some() {
            parameter.naming.is_explicit = false;
        }
    }
    // quick-xml hands these to the field, so to skip one that does not fit would lose data.
    if takes_elements && options.own("unknown_elements").is_none() {
        options.unknown_elements = Some("Error");
    }
    if (takes_elements || takes_text) && options.own("unknown_text").is_none() {
        options.unknown_text = Some("Error");
    }
}

/// Refuses `describe` where the description would not say what is read.
pub fn check_described(declaration: &Declaration, errors: &mut Errors) {
    let Some(span) = declaration.options.own("describe") else { return };
    let records = declaration.variant_records().chain([declaration]);
    let mut children = records.flat_map(Declaration::parameters).filter(|it| it.kind.is_child());
    let takes_content =
        children.any(|it| matches!(it.options.role, Some(SerdeRole::Text | SerdeRole::Content)));
    let takes_others = declaration.variants().iter().any(|it| it.is_other());
    if !declaration.is_text_value() && (takes_content || takes_others) {
        errors.at(span, "`describe` does not go with `$value`, `other`, or `$text` beside children: remove `serde`, and give this type xmlbind's own keys");
    }
}
