//! The heads of the generated implementations, with the bounds that their parameters need.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, GenericParam, parse_quote};

use super::snippet::{self, local};
use crate::model::{Declaration, Need, Role, SerdeRole};
use crate::tokens;

/// The declared type, with its generic arguments.
pub fn this(declaration: &Declaration) -> TokenStream {
    let Declaration { path, arguments, .. } = declaration;
    if arguments.is_empty() { quote!(#path) } else { quote!(#path<#(#arguments),*>) }
}

fn needs(declaration: &Declaration) -> &[Need] {
    if declaration.error.is_some() { &[] } else { &declaration.needs }
}

/// Those of the type's `where` clause.
fn written_bounds(declaration: &Declaration) -> TokenStream {
    let bounds = declaration.generics.where_clause.iter().flat_map(|it| &it.predicates);
    quote!(#(#bounds,)*)
}

fn bound_for_reading(Need { ty, role, converter }: &Need, input: &TokenStream) -> TokenStream {
    match role {
        _ if converter.is_some() => quote!(#converter: __xml::Converter<#ty>,),
        Role::Child => quote!(#ty: __xml::Bind<#input>,),
        Role::Text => quote!(#ty: __xml::FromText<#input>,),
        Role::Collection => quote!(#ty: __xmlbind::Collection<Item: __xml::Bind<#input>>,),
        Role::Context => quote!(#ty: __xml::Clone + 'static,),
    }
}

fn bound_for_writing(Need { ty, role, converter }: &Need) -> Option<TokenStream> {
    match role {
        _ if converter.is_some() => Some(quote!(#converter: __xml::Formatter<#ty>,)),
        Role::Child => Some(quote!(#ty: __xml::ToXml,)),
        Role::Text => Some(quote!(#ty: __xml::AsText,)),
        Role::Collection | Role::Context => None,
    }
}

/// An implementation of `Bind` with `members`.
pub fn read_impl(declaration: &Declaration, members: &TokenStream) -> TokenStream {
    let mut generics = declaration.generics.clone();
    // A type such as `Cow<'static, str>` can borrow from static input alone.
    let all = declaration.variant_records().chain([declaration]);
    let used = all.flat_map(Declaration::plain_types).flat_map(tokens::lifetimes);
    let declared = generics.lifetimes().map(|it| it.lifetime.clone());
    let outlived = declared.chain(used.filter(|it| it.ident == "static").take(1));
    let input = parse_quote!('__de: #(#outlived)+*);
    generics.params.insert(0, input);
    let bounds = needs(declaration).iter().map(|need| bound_for_reading(need, &quote!('__de)));
    let parameters = generics.split_for_impl().0;
    let this = this(declaration);
    let element = local("element");
    let written = written_bounds(declaration);
    quote! {
        #[automatically_derived]
        impl #parameters __xml::Bind<'__de> for #this where #written #(#bounds)* {
            #members

            #[inline]
            fn from_element(#element: __xml::Element) -> __xml::Result<Self, __xml::Invalid> {
                __xml::from_tree(&#element)
            }
        }
    }
}

/// An implementation of `name`, a trait for writing, with `members`.
pub fn for_writing(
    declaration: &Declaration,
    name: &TokenStream,
    members: &TokenStream,
) -> TokenStream {
    let bounds = needs(declaration).iter().filter_map(bound_for_writing).collect();
    beside_reading(declaration, name, &bounds, members)
}

/// An implementation of the trait `name` that goes by the shape, and so has the bounds of reading too.
fn beside_reading(
    declaration: &Declaration,
    name: &TokenStream,
    bounds: &TokenStream,
    members: &TokenStream,
) -> TokenStream {
    let read = needs(declaration).iter().map(|need| bound_for_reading(need, &quote!('static)));
    let parameters = declaration.generics.split_for_impl().0;
    let this = this(declaration);
    let written = written_bounds(declaration);
    quote! {
        #[automatically_derived]
        impl #parameters #name for #this where #written #(#read)* #bounds { #members }
    }
}

fn bound_for_describing(Need { ty, role, converter }: &Need) -> Option<TokenStream> {
    match role {
        _ if converter.is_some() => None,
        Role::Child | Role::Text => Some(quote!(#ty: __xmlbind::Describe,)),
        Role::Collection => Some(quote!(#ty: __xmlbind::Collection<Item: __xmlbind::Describe>,)),
        Role::Context => None,
    }
}

/// An implementation of `Describe` with `members`.
pub fn describing(declaration: &Declaration, members: &TokenStream) -> TokenStream {
    let bounds = needs(declaration).iter().filter_map(bound_for_describing).collect();
    beside_reading(declaration, &quote!(__xmlbind::Describe), &bounds, members)
}

/// An implementation of `ToXml` with `members`.
pub fn writing(declaration: &Declaration, members: &TokenStream) -> TokenStream {
    let term = match declaration.options.serde.as_ref().and_then(|serde| serde.root.as_ref()) {
        Some(root) => {
            let names = snippet::names([root]);
            quote!(__xml::Term::Named(#names))
        }
        None => quote!(<Self as __xml::Bind<'static>>::TYPE_INFO.term),
    };
    let members = quote! {
        const TERM: __xml::Term = #term;

        #members

        #[inline]
        fn to_element(&self) -> __xml::Result<__xml::Element, __xml::Invalid> {
            __xml::to_tree(self)
        }
    };
    for_writing(declaration, &quote!(__xml::ToXml), &members)
}

/// The bodies of the methods of `Value` and `ToText`, whose inputs are the locals `text` and `out`.
#[derive(Default)]
pub struct ValueParts {
    pub parse: TokenStream,
    pub parse_in_place: Option<TokenStream>,
    pub format: TokenStream,
    /// The constants that both traits have.
    pub constants: TokenStream,
    pub as_text: Option<TokenStream>,
    pub schema_type: Option<TokenStream>,
}

/// Implementations of `Value` and, under `bound`, of `ToText`.
pub fn value(declaration: &Declaration, parts: ValueParts, bound: &TokenStream) -> TokenStream {
    let ValueParts { parse, parse_in_place, format, constants, as_text, schema_type } = parts;
    let parameters = declaration.generics.split_for_impl().0;
    let this = this(declaration);
    let text = local("text");
    let out = local("out");
    let result = quote!(__xml::Result<Self, __xml::Invalid>);
    let parse_in_place = parse_in_place.iter();
    let as_text = as_text.iter();
    let schema_type = schema_type.iter();
    let mut bounds = written_bounds(declaration);
    bounds.extend(needs(declaration).iter().map(|need| bound_for_reading(need, &quote!('static))));
    let write = quote! {
        #[automatically_derived]
        impl #parameters __xml::ToText for #this where #bounds #bound {
            #constants
            #(#[inline] fn as_text(&self) -> __xml::Option<&__xml::str> { #as_text })*
            #[inline] fn format(&self, #out: &mut __xml::Output<'_>) -> __xml::Outcome { #format }
        }
    };
    let write = (declaration.options.write || !declaration.is_derived()).then_some(write);
    let form = match declaration.options.role {
        Some(SerdeRole::Names) => Some(quote!(Names)),
        Some(SerdeRole::List) => Some(quote!(List)),
        _ => None,
    };
    let form = form.iter();
    quote! {
        #[automatically_derived]
        impl #parameters __xml::Value for #this where #bounds {
            #(const SERDE_FORM: __xml::SerdeForm = __xml::SerdeForm::#form;)*
            #constants
            #[inline] fn parse(#text: &__xml::str) -> #result { #parse }
            #(#[inline] fn parse_in_place(#text: __xml::Text<'_>) -> #result { #parse_in_place })*
            #(#[inline] fn schema_type() -> __xmlbind::description::SimpleType { #schema_type })*
        }
        #write
    }
}

/// Implementations that do nothing, for a declaration whose error stops the build anyway.
pub fn fallback(declaration: &Declaration) -> TokenStream {
    if declaration.is_text_value() {
        let parts =
            ValueParts { parse: quote!(loop {}), format: quote!(loop {}), ..Default::default() };
        return value(declaration, parts, &TokenStream::new());
    }
    let read = read_impl(declaration, &TokenStream::new());
    let write = declaration.options.write.then(|| writing(declaration, &TokenStream::new()));
    let describe =
        declaration.options.describe.then(|| describing(declaration, &TokenStream::new()));
    quote!(#read #write #describe)
}

pub fn is_generic(declaration: &Declaration) -> bool {
    declaration.generics.params.iter().any(|it| !matches!(it, GenericParam::Lifetime(_)))
}

/// Runs `checks` at compile time, each made from the tokens for `Self as Bind`. Returns what goes
/// beside the implementation, and what goes into a function of it.
///
/// With type parameters the description is known only for each use, so the checks run then.
pub fn checks(
    declaration: &Declaration,
    checks: impl Fn(&TokenStream) -> Vec<TokenStream>,
) -> (TokenStream, TokenStream) {
    if is_generic(declaration) {
        let checks = checks(&quote!(<Self as __xml::Bind<'__de>>));
        return (TokenStream::new(), quote!(#(const { #checks };)*));
    }
    let arguments = declaration.arguments.iter().map(|argument| match argument {
        GenericArgument::Lifetime(_) => quote!('static),
        _ => quote!(#argument),
    });
    let path = &declaration.path;
    let checks = checks(&quote!(<#path<#(#arguments),*> as __xml::Bind<'static>>));
    (quote!(#(const _: () = #checks;)*), TokenStream::new())
}
