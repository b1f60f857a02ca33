//! Reading and writing an `enum` of text values.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Ident;

use super::generics::{self, ValueParts};
use super::held::{self, Held};
use super::snippet::{self, local};
use super::{describe, facets, write};
use crate::model::{Declaration, Variant};
use crate::types;

/// The variant that takes every other text, and what it holds.
type Other<'a> = Option<(&'a Ident, Held<'a>)>;

pub fn of(declaration: &Declaration, variants: &[Variant]) -> TokenStream {
    let holders = variants
        .iter()
        .filter_map(|it| Some((&it.ident, Held(it.ty.as_ref()?, it.converter.as_ref()))));
    let holders: Vec<(&Ident, Held<'_>)> = holders.collect();
    let named = &variants[..variants.len() - holders.len()];
    let other = holders.last().copied();
    let skipped = snippet::skipped_variants(&declaration.options).unwrap_or_default();
    let mut parts = if declaration.options.qname {
        qualified(named, other)
    } else {
        plain(named, &holders, &skipped)
    };
    if let Some(white_space) = facets::white_space(&declaration.options) {
        let found = normalized_word(named, &white_space);
        let parse = parts.parse;
        parts.parse = quote!(__xml::once(|| { #found #parse }));
        parts.parse_in_place =
            parts.parse_in_place.map(|parse| quote!(__xml::once(|| { #found #parse })));
    }
    let any_text = syn::parse_quote!(::std::string::String);
    let mut others: Vec<Held<'_>> = holders.iter().map(|(_, held)| *held).collect();
    others.extend(named.iter().any(Variant::is_other).then_some(Held(&any_text, None)));
    parts.schema_type = Some(describe::enum_type(declaration, named, &others));
    let check = write::check(declaration);
    let format = parts.format;
    parts.parse = held::checked(declaration, parts.parse);
    parts.parse_in_place = parts.parse_in_place.map(|it| held::checked(declaration, it));
    parts.format = quote!(#check #format);
    let bound = holders.iter().map(|(_, held)| held.bound_for_writing()).collect();
    let function = as_xml_str(declaration, named, other).filter(|_| holders.len() <= 1);
    let traits = generics::value(declaration, parts, &bound);
    quote!(#function #traits)
}

/// The name leaves `as_str` free for the user. Of all that a variant can hold, only a string is at
/// hand as text.
fn as_xml_str(
    declaration: &Declaration,
    named: &[Variant],
    other: Other<'_>,
) -> Option<TokenStream> {
    let is_string = |Held(ty, with): Held<'_>| {
        let name = types::parts(types::peeled(ty, &["Box", "Rc", "Arc", "Cow"]));
        with.is_none() && name.is_some_and(|(name, _)| name == "String" || name == "str")
    };
    if declaration.is_derived() || other.is_some_and(|(_, held)| !is_string(held)) {
        return None;
    }
    let ident = &declaration.ident;
    let visibility = &declaration.visibility;
    let value = local("value");
    let idents = named.iter().map(|it| &it.ident);
    let firsts = named.iter().map(first_spelling);
    let (signature, last) = match other {
        Some((other, _)) => {
            (quote!(fn as_xml_str(&self) -> &), quote!(Self::#other(#value) => #value))
        }
        None => (quote!(const fn as_xml_str(&self) -> &'static), TokenStream::new()),
    };
    Some(quote! {
        impl #ident {
            /// The text that stands for this value in a document.
            #[inline]
            #[must_use]
            #visibility #signature __xml::str {
                match self { #(Self::#idents => #firsts,)* #last }
            }
        }
    })
}

/// A statement that returns the variant which the text is once its white space is normalized.
fn normalized_word(named: &[Variant], white_space: &TokenStream) -> TokenStream {
    let text = local("text");
    let arms = named.iter().map(|Variant { ident, naming, .. }| {
        let spellings = naming.names.iter().map(|name| &name.local);
        quote!(#(#spellings)|* => return __xml::Ok(Self::#ident),)
    });
    quote!(match &*#white_space.apply(&#text) { #(#arms)* _ => {} })
}

fn first_spelling(variant: &Variant) -> String {
    variant.naming.names[0].written()
}

/// For variants that are compared as text. Any other text goes to the first of `holders` that reads it.
/// `skipped` is the arm that writes the variants which are neither.
fn plain(named: &[Variant], holders: &[(&Ident, Held<'_>)], skipped: &TokenStream) -> ValueParts {
    let text = local("text");
    let out = local("out");
    let value = local("value");
    let idents: Vec<&Ident> = named.iter().map(|variant| &variant.ident).collect();
    let firsts: Vec<String> = named.iter().map(first_spelling).collect();
    let spellings: Vec<Vec<&String>> =
        named.iter().map(|it| it.naming.names.iter().map(|name| &name.local).collect()).collect();
    let arms = quote!(#(#(#spellings)|* => __xml::Ok(Self::#idents),)*);
    let words = quote!(#(Self::#idents => { #out.push_str(#firsts); __xml::Ok(()) })*);
    if holders.is_empty() {
        let otherwise = match named.iter().find(|it| it.is_other()) {
            Some(Variant { ident, .. }) => quote!(__xml::Ok(Self::#ident)),
            None => {
                let aliases = spellings.iter().flat_map(|all| all.iter().skip(1));
                quote!(__xml::Err(__xml::not_among(#text, &[#(#firsts),*], &[#(#aliases),*])))
            }
        };
        return ValueParts {
            parse: quote!(match #text { #arms _ => #otherwise }),
            format: quote!(match self { #words #skipped }),
            ..ValueParts::default()
        };
    }
    let parse = |subject: TokenStream, parse: &dyn Fn(Held<'_>) -> TokenStream| {
        let mut attempts = holders.iter().map(|&(ident, held)| {
            let parse = parse(held);
            quote!(#parse.map(Self::#ident))
        });
        let attempt = match holders {
            [_] => attempts.next(),
            _ => Some(quote!(__xml::once(|| __xml::Err(__xml::facet::none_of(&[#(
                match #attempts { __xml::Err(#value) => #value, #value => return #value }
            ),*]))))),
        };
        quote!(match #subject {
            #arms
            _ => #attempt.map_err(|#value| __xml::nor_among(#value, &#text, &[#(#firsts),*])),
        })
    };
    let all: Vec<&&String> = spellings.iter().flatten().collect();
    let formats = holders.iter().enumerate().map(|(index, (ident, held))| {
        let mut format = held.format();
        if index > 0 {
            let earlier = holders[..index].iter().map(|(_, held)| held.parse());
            let is_free = quote!(#(#earlier.is_err())&&*);
            let check = quote!(__xml::facet::require(#is_free, "it would read back as an earlier variant", ""));
            format = quote!(__xml::facet::write_checked(#out, |#out| #format, |#text| #check));
        }
        quote!(Self::#ident(#value) => __xml::write_other(#out, &[#(#all),*], |#out| #format),)
    });
    ValueParts {
        parse: parse(quote!(#text), &|held| held.parse()),
        parse_in_place: Some(parse(quote!(#text.as_str()), &|held| held.parse_in_place())),
        format: quote!(match self { #words #(#formats)* #skipped }),
        ..ValueParts::default()
    }
}

/// For variants that are qualified names.
fn qualified(named: &[Variant], other: Other<'_>) -> ValueParts {
    let text = local("text");
    let out = local("out");
    let index = local("index");
    let value = local("value");
    let idents: Vec<&Ident> = named.iter().map(|variant| &variant.ident).collect();
    let names: Vec<_> = named.iter().map(|it| snippet::names(&it.naming.names)).collect();
    let all = quote!(const { &[#(#names),*] });
    let parse = |function: TokenStream, parse_other: Option<TokenStream>| {
        let indices = 0..named.len();
        let last = match other.zip(parse_other) {
            Some(((other, _), parse)) => quote!(_ => #parse.map(Self::#other)),
            None => quote!(#index => #index.map(|_| ::core::unreachable!())),
        };
        quote!(match __xml::#function(#text, #all) { #(__xml::Ok(#indices) => __xml::Ok(Self::#idents),)* #last })
    };
    let write_other = other.map(|(other, Held(ty, _))| {
        let name = quote_spanned!(snippet::ends(ty).0=> __xml::identity::<&__xml::QName>(#value));
        quote!(Self::#other(#value) => __xml::write_other_name(#out, #all, #name))
    });
    ValueParts {
        parse: parse(quote!(parse_variant), other.map(|(_, held)| held.parse())),
        parse_in_place: Some(parse(
            quote!(read_variant),
            other.map(|(_, held)| held.parse_in_place()),
        )),
        format: quote!(match self {
            #(Self::#idents => __xml::write_variant(const { &(#names)[0] }, #out),)*
            #write_other
        }),
        ..ValueParts::default()
    }
}
