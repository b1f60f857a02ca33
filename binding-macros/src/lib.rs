//! The `bind!` macro of xmlbind. Use it through the `xmlbind` crate.
//!
//! A front end, such as `syntax` for `bind!`, makes a `model`, with the help of `options` and `names`.
//! Then `check` examines the model, `bounds` completes it, and `expand` turns it into code.
//! A declaration with a mistake still expands to a fallback, so that one mistake is one error.

mod bounds;
mod check;
mod errors;
mod expand;
mod model;
#[cfg(test)]
mod mutations;
mod names;
mod options;
mod syntax;
mod tokens;
mod types;

use proc_macro::TokenStream;

use errors::Errors;

/// Takes the path of the library as its first token, and then the declarations.
#[doc(hidden)]
#[proc_macro]
pub fn bind(input: TokenStream) -> TokenStream {
    translate(input.into()).into()
}

fn translate(input: proc_macro2::TokenStream) -> proc_macro2::TokenStream {
    let mut tokens = input.into_iter();
    let (library, block) = (tokens.next(), tokens.collect());
    if let Some(branches) = syntax::branches(&block, &library) {
        return branches;
    }
    let mut errors = Errors::new(&syntax::WORDING);
    let mut declarations = syntax::block(block, &mut errors);
    check::block(&mut declarations, &mut errors);
    bounds::infer(&mut declarations);
    let code = expand::block(&declarations, library.as_ref());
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
