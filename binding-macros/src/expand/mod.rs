//! The model to code: types, a static description of each, and small functions that step through it.
//!
//! The code is a guest in the user's module. It reaches the library through the one alias `__xml`,
//! imports no name, and gives its locals hygiene.

mod choice;
mod definitions;
mod describe;
mod generics;
mod getters;
mod read;
mod spell;
mod values;
mod write;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::model::{Body, Declaration};

pub fn block(declarations: &[Declaration], library: Option<&TokenTree>) -> TokenStream {
    let own_names: Vec<String> = declarations.iter().map(|it| it.ident.to_string()).collect();
    let one = |declaration: &Declaration| {
        let conditions: Vec<_> =
            declaration.attributes.iter().filter(|it| it.path().is_ident("cfg")).collect();
        let definition = definitions::of(declaration);
        let functions = getters::of(declaration, &own_names);
        let implementations = match &declaration.body {
            Body::Enum(variants) => values::of(declaration, variants),
            _ if declaration.is_broken => generics::stubs(declaration),
            Body::Record(record) => {
                let (read, write) = (read::of(declaration, record), write::of(declaration, record));
                quote!(#read #write)
            }
            Body::Choice(choice) => choice::of(declaration, choice),
        };
        quote! {
            #definition
            #(#conditions)*
            #[allow(dead_code, deprecated, unused_imports, unused_qualifications, non_snake_case)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            const _: () = {
                use #library::__private::{self as __xml, Always as _, Displayed as _, NotOption as _};
                #functions
                #implementations
            };
        }
    };
    declarations.iter().map(one).collect()
}
