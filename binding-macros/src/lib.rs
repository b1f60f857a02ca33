//! The `bind!` macro and the derives of xmlbind. Use them through the `xmlbind` crate.
//!
//! A front end, `syntax` for `bind!` or `derive`, makes a `model`, with the help of `options` and `names`.
//! Then `check` examines the model, `bounds` completes it, and `expand` turns it into code.
//! A declaration with an error still expands to a fallback, so that one error is one error.

mod bounds;
mod check;
mod derive;
mod errors;
mod expand;
mod facets;
mod model;
#[cfg(test)]
mod mutations;
mod names;
mod occurrences;
mod options;
mod syntax;
mod tokens;
mod types;

use proc_macro::TokenStream;

use errors::Errors;
use model::Origin;

/// Takes the path of the library as its first token, and then the declarations.
#[doc(hidden)]
#[proc_macro]
pub fn bind(input: TokenStream) -> TokenStream {
    translate(input.into()).into()
}

fn translate(input: proc_macro2::TokenStream) -> proc_macro2::TokenStream {
    let mut tokens = input.into_iter();
    let library = tokens.next();
    let block = tokens.collect();
    if let Some(branches) = syntax::branches(&block, &library) {
        return branches;
    }
    let mut errors = Errors::new(&syntax::WORDING);
    let mut declarations = syntax::block(block, &mut errors);
    check::block(&mut declarations, &mut errors);
    bounds::infer(&mut declarations);
    let code = expand::block(&declarations, &library);
    quote::quote!(#errors #code)
}

#[proc_macro_derive(Bind, attributes(xml, serde))]
pub fn derive_bind(input: TokenStream) -> TokenStream {
    derived(input.into(), Origin::DerivedBind).into()
}

#[proc_macro_derive(Value, attributes(xml, serde))]
pub fn derive_value(input: TokenStream) -> TokenStream {
    derived(input.into(), Origin::DerivedValue).into()
}

fn derived(input: proc_macro2::TokenStream, origin: Origin) -> proc_macro2::TokenStream {
    let mut errors = Errors::new(&derive::WORDING);
    let code = errors.keep(syn::parse2(input)).map(|input| {
        let (declaration, library) = derive::declaration(input, origin, &mut errors);
        let mut declarations = [declaration];
        check::block(&mut declarations, &mut errors);
        bounds::infer(&mut declarations);
        expand::block(&declarations, &library)
    });
    quote::quote!(#errors #code)
}

/// `impl Read` by the rules of edition 2021, under which it captures no lifetime of an argument.
///
/// `stream::<T>(..)` must hide its reader's type to have one generic parameter. Under edition 2024
/// its result would then borrow the binder and the path, and `use<..>` cannot name that type.
#[doc(hidden)]
#[proc_macro]
pub fn same_reader(_: TokenStream) -> TokenStream {
    quote::quote!(impl ::std::io::Read).into()
}

/// Like `same_reader`, for `stream_async`.
#[doc(hidden)]
#[proc_macro]
pub fn same_async_reader(_: TokenStream) -> TokenStream {
    quote::quote!(impl ::tokio::io::AsyncRead).into()
}
