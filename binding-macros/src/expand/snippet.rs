//! The pieces of code that descriptions, reading and writing share.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Expr, ExprLit, Lit, Type};

use crate::model::{Filter, Kind, Name, Namespaces, Options, Parameter, Policy, SerdeRole};
use crate::types;

/// A local that the user's expressions cannot see.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

pub fn numbered(name: &str, number: usize) -> Ident {
    format_ident!("__{name}{number}", span = Span::mixed_site())
}

/// A span of the macro's code, on which lints and suggested edits are silent. Errors and editors
/// still find it at `span`.
pub fn ours_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

pub fn unlinted(ident: &Ident) -> Ident {
    let mut ident = ident.clone();
    ident.set_span(ours_at(ident.span()));
    ident
}

/// A name of ours, even within a path that has the user's span. With that span throughout, the
/// path would be linted as needlessly long wherever the user has the name in scope.
pub fn standard(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// The spans of the first and the last token of `ty`. Code that begins with the one and ends with
/// the other has its errors shown under the whole type.
pub fn ends(ty: &impl ToTokens) -> (Span, Span) {
    let mut spans = ty.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}

pub fn names<'a>(names: impl IntoIterator<Item = &'a Name>) -> TokenStream {
    let one = |Name { prefix, local, namespaces, .. }: &Name| {
        let namespaces = match namespaces {
            Namespaces::Any => quote!(Any),
            Namespaces::NotXml => quote!(NotXml),
            Namespaces::Inherited => quote!(Inherited),
            Namespaces::OneOf(_) if *namespaces == Namespaces::default() => quote!(None),
            Namespaces::OneOf(uris) => quote!(OneOf(&[#(#uris),*])),
        };
        quote!(__xml::Name::new(#prefix, #local, __xml::Namespaces::#namespaces))
    };
    let names = names.into_iter().map(one);
    quote!(&[#(#names),*])
}

/// A constant of `Bind`, within its implementation.
pub fn own(constant: &str) -> TokenStream {
    let constant = standard(constant);
    quote!(<Self as __xml::Bind<'__de>>::#constant)
}

/// The constant `TYPE_INFO`, with `fields` other than usual.
pub fn type_info(fields: &TokenStream) -> TokenStream {
    quote!(const TYPE_INFO: __xml::TypeInfo = __xml::TypeInfo {
        #fields
        parts: __xml::parts_of::<Self>,
        ..__xml::TypeInfo::UNNAMED
    };)
}

pub fn filter(Filter { uris, excludes, .. }: &Filter) -> TokenStream {
    quote!(&__xml::Filter { uris: &[#(#uris),*], excludes: #excludes })
}

/// The filter of an `attributes` parameter, as an `Option`.
pub fn attribute_filter(options: &Options) -> TokenStream {
    optional(options.wildcard.as_ref().map(filter))
}

/// The code for an `Option` of `value`.
pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__xml::None), |value| quote!(__xml::Some(#value)))
}

/// The library's `ty`, with its defaults for all but the switches that are on and the policies given.
fn over_default(
    ty: &str,
    switches: &[(&str, bool)],
    policies: &[(&str, Option<Policy>)],
) -> TokenStream {
    let ty = standard(ty);
    let switches = switches.iter().filter(|(_, is_on)| *is_on).map(|(field, _)| standard(field));
    let policies = policies.iter().filter_map(|(field, policy)| {
        let field = standard(field);
        let policy = standard((*policy)?);
        Some(quote!(#field: __xml::Policy::#policy,))
    });
    let fields = quote!(#(#switches: true,)* #(#policies)*);
    match fields.is_empty() {
        true => quote!(__xml::#ty::DEFAULT),
        false => quote!(__xml::#ty { #fields ..__xml::#ty::DEFAULT }),
    }
}

pub fn field_options(options: &Options) -> TokenStream {
    let switches = [
        ("trim", options.trim),
        ("empty_is_none", options.empty_is_none),
        ("rounds_overflow", options.rounds_overflow),
        ("is_secret", options.secret),
        ("is_key", options.is_key),
        ("is_positional", options.is_positional),
        ("is_first", options.is_first),
        ("cdata", options.cdata),
        ("inner_text", options.inner_text),
        ("is_serde", options.serde.is_some()),
    ];
    let policies = [
        ("unknown_attributes", options.unknown_attributes),
        ("unknown_elements", options.unknown_in_values),
        ("unknown_xml_attributes", options.unknown_xml_attributes),
    ];
    over_default("FieldOptions", &switches, &policies)
}

pub fn presence(parameter: &Parameter) -> TokenStream {
    let option_adapter = option_adapter(&parameter.ty);
    let has_default = parameter.default.is_some();
    quote!(__xml::Presence::of(#option_adapter.is_option, #has_default))
}

/// The options of `parameter`, with those that bear only on one that may be absent.
pub fn parameter_options(parameter: &Parameter) -> TokenStream {
    let field_options = field_options(&parameter.options);
    if !parameter.options.invalid_warns || parameter.kind == Kind::Multiple {
        return field_options;
    }
    let presence = presence(parameter);
    quote!(#field_options.warning_of_invalid(#presence))
}

/// `parameters` are those of the record, if it is for one.
pub fn container_options(options: &Options, parameters: &[Parameter]) -> TokenStream {
    let find = |kind: Kind| parameters.iter().find(|parameter| parameter.kind == kind);
    let is_secret = |kind: Kind| find(kind).is_some_and(|parameter| parameter.options.secret);
    let switches = [
        ("any_order", options.any_order),
        ("is_serde", options.serde.is_some()),
        ("has_text", find(Kind::Text).is_some()),
        ("has_rest", find(Kind::Attributes).is_some()),
        ("has_keys", parameters.iter().any(|parameter| parameter.options.is_key)),
        ("has_key_name", find(Kind::Name).is_some_and(|it| it.options.is_key)),
        ("has_name_first", find(Kind::Name).is_some_and(|it| it.options.is_first)),
        ("has_secret_text", is_secret(Kind::Text)),
        ("has_secret_rest", is_secret(Kind::Attributes)),
    ];
    let policies = [
        ("unknown_elements", options.unknown_elements),
        ("unknown_attributes", options.unknown_attributes),
        ("unknown_text", options.unknown_text),
        ("unknown_xml_attributes", options.unknown_xml_attributes),
    ];
    over_default("ContainerOptions", &switches, &policies)
}

/// Calls a check of the library on one member, and has the compiler report its error at `span`.
pub fn check(span: Span, function: &str, subject: &TokenStream, index: usize) -> TokenStream {
    let function = Ident::new(function, span);
    quote_spanned!(span=> __refuse(__xml::#function(#subject, #index)))
}

pub fn converter(converter: Option<&Type>) -> TokenStream {
    converter.map_or_else(|| quote!(__xml::Plain), |converter| quote!(__xml::With<#converter>))
}

/// The way into the `Option` of `ty`, if it is one.
pub fn option_adapter(ty: &Type) -> TokenStream {
    let (first, last) = ends(ty);
    let end = quote_spanned!(last=> OPTION_ADAPTER);
    quote_spanned!(first=> __xml::Probe::<#ty>::#end)
}

/// A `PhantomData` of what is inside the `Option` of `ty`, or else of `ty`.
pub fn inner(ty: &Type) -> TokenStream {
    let option_adapter = option_adapter(ty);
    quote_spanned!(ends(ty).1=> #option_adapter.inner)
}

pub fn phantom(ty: &Type) -> TokenStream {
    let (first, last) = ends(ty);
    let close = quote_spanned!(last=> >);
    let phantom = standard("PhantomData");
    quote_spanned!(first=> __xml::#phantom::<#ty #close)
}

pub fn filler(ty: &Type) -> TokenStream {
    let (first, last) = ends(ty);
    let inner = inner(ty);
    let arguments = quote_spanned!(last=> (#inner));
    quote_spanned!(first=> __xml::list #arguments)
}

/// A `PhantomData` of what one child of `parameter` is read as.
pub fn item_type(parameter: &Parameter) -> TokenStream {
    match (&parameter.entry, parameter.kind) {
        (Some(entry), _) => phantom(entry),
        (None, Kind::Multiple) => {
            let filler = filler(&parameter.ty);
            quote_spanned!(ends(&parameter.ty).1=> #filler.item)
        }
        _ => inner(&parameter.ty),
    }
}

/// How to read the child whose type `phantom` stands for, and which is spelt within `ty`.
pub fn reader(ty: &Type, with: Option<&Type>, phantom: &TokenStream) -> TokenStream {
    let with = converter(with);
    quote_spanned!(ends(ty).0=> __xml::item::<#with, _, _>(#phantom))
}

pub fn reader_of(parameter: &Parameter) -> TokenStream {
    let spelt = parameter.spelt_item();
    if parameter.options.role == Some(SerdeRole::Flattened) {
        let phantom = item_type(parameter);
        return quote_spanned!(ends(spelt).0=> __xml::flattened(#phantom));
    }
    reader(types::peeled(spelt, &["Option"]), parameter.converter.as_ref(), &item_type(parameter))
}

/// The default of `parameter`. With the type spelt out, one that does not fit is told so plainly.
pub fn typed_default(parameter: &Parameter) -> Option<TokenStream> {
    let ty = &parameter.ty;
    let value = local("value");
    let default = default(parameter.default.as_ref()?);
    Some(quote!({ let #value: #ty = #default; #value }))
}

/// A string serves as the default of any type that is made from one.
pub fn default(default: &Expr) -> TokenStream {
    match default {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => {
            let from = standard("From");
            quote_spanned!(text.span()=> __xml::#from::from(#text))
        }
        Expr::Group(group) => self::default(&group.expr),
        _ => default.to_token_stream(),
    }
}

/// The reference `value`, paired with its converter if it has one. `phantom` stands for its declared
/// type, which is spelt within `ty`.
pub fn converted(
    ty: &Type,
    with: Option<&Type>,
    phantom: &TokenStream,
    value: &Ident,
) -> TokenStream {
    // The call gives the value the user's span, at which its errors are then shown.
    let identity = standard("identity");
    let value = quote_spanned!(ends(ty).0=> __xml::#identity::<_>(#value));
    match with {
        Some(with) => {
            quote_spanned!(ends(with).0=> &__xml::conversion::<#with, _, _>(#phantom).of(#value))
        }
        None => value,
    }
}

/// The last arm of a `match` that writes an enum, if serde skips some of its variants.
pub fn skipped_variants(options: &Options) -> Option<TokenStream> {
    let message = "the variant is marked `skip`, so it would not read back";
    let skips_some = options.serde.as_ref().is_some_and(|serde| serde.skips_variants);
    skips_some.then(|| quote!(_ => __xml::Err(__xml::Invalid::new(#message)),))
}
