//! The model to code: types, a static description of each, and small functions that step through it.
//!
//! The code is a guest in the user's module. It reaches the library through aliases of its own,
//! imports no name, and gives its locals hygiene. It avoids lints by its spans rather than by
//! `allow`, which would clash with a `forbid` around it.

mod access;
mod builder;
mod choice;
mod converters;
mod default;
mod definitions;
mod describe;
mod display;
mod docs;
mod entry;
mod facets;
mod fallback;
mod generics;
mod getters;
mod held;
mod newtype;
mod precheck;
mod read;
mod shape;
mod snippet;
mod values;
mod write;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use self::access::Block;
use crate::model::{Body, Declaration};

pub fn block(declarations: &[Declaration], library: &dyn ToTokens) -> TokenStream {
    let block = Block::new(declarations);
    let one = |declaration: &Declaration| {
        let (items, implementations) = match &declaration.error {
            Some(error) => fallback::of(declaration, error, &block),
            None => {
                let mut converted = declaration.clone();
                let mut fallbacks = Vec::new();
                converters::settle(&mut converted, &mut fallbacks);
                let code = implementations(&converted, &block);
                (
                    definitions::of(declaration, declarations, library, None),
                    quote!(#(#fallbacks)* #code),
                )
            }
        };
        let allowed = allowed(declaration);
        let writing = writing(declaration);
        let default = default::of(declaration);
        let display = display::of(declaration);
        // In a block, `into_parts` may be that of a user's trait, with which `AnyEntry` would clash.
        let helpers = match declaration.is_derived() {
            true => quote!(AnyEntry as _, refuse_derived as __refuse),
            false => quote!(Entry as _, refuse as __refuse),
        };
        quote! {
            #items
            #allowed
            const _: () = {
                use #library::{self as __xmlbind, __private as __xml};
                #writing
                use __xml::{Displayed as _, NotOption as _, #helpers};
                #implementations
                #default
                #display
            };
        }
    };
    declarations.iter().map(one).collect()
}

fn implementations(declaration: &Declaration, block: &Block<'_>) -> TokenStream {
    let mut code = match &declaration.body {
        Body::Enum(variants) => values::of(declaration, variants),
        Body::Record(record) if declaration.is_newtype() => {
            return newtype::of(declaration, record).unwrap_or_default();
        }
        Body::Choice(choice) => choice::of(declaration, choice),
        Body::Record(record) => {
            let functions = getters::of(declaration, record, block);
            let read = read::of(declaration, record);
            let write = write::of(declaration, record);
            let entry = entry::of(declaration, record);
            quote!(#functions #read #write #entry)
        }
    };
    code.extend(
        declaration.variant_records().map(|record| variant_record(declaration, record, block)),
    );
    code.extend(describe::of(declaration));
    code.extend(precheck::of(declaration));
    code
}

/// The hidden type that reads the fields of a variant. It holds the enum, which writes them itself.
fn variant_record(owner: &Declaration, record: &Declaration, block: &Block<'_>) -> TokenStream {
    let mut record = Declaration { needs: owner.needs.clone(), ..record.clone() };
    record.options.write = false;
    let ident = &record.ident;
    let generics = &record.generics;
    let this = generics::this(owner);
    let bounds = &generics.where_clause;
    let code = implementations(&record, block);
    quote!(struct #ident #generics(#this) #bounds; const _: () = { #code };)
}

/// The lints that the user allows on the declaration, and those that no span can silence.
fn allowed(declaration: &Declaration) -> TokenStream {
    let members = declaration.variant_records().chain([declaration]).flat_map(Declaration::members);
    let members = members.flat_map(|(attributes, _)| attributes);
    let mut allowed = TokenStream::new();
    for attribute in declaration.attributes.iter().chain(members) {
        let is = |name: &str| attribute.path().is_ident(name);
        if is("deprecated") {
            allowed.extend(quote!(#[allow(deprecated)]));
        } else if let (true, Ok(list)) =
            (is("allow") || is("expect"), attribute.meta.require_list())
        {
            let lints = &list.tokens;
            allowed.extend(quote!(#[allow(#lints)]));
        }
    }
    // A block within a function may bind a type from outside it.
    let may_be_outside = declaration.is_own() && !declaration.is_derived();
    allowed.extend(may_be_outside.then(|| quote!(#[allow(non_local_definitions)])));
    allowed
}

/// What the option `write` imports, or else its error if the library is built without the writer.
fn writing(declaration: &Declaration) -> Option<TokenStream> {
    let message =
        "the option `write` needs a feature of xmlbind: cargo add xmlbind --features write";
    let is_needed = declaration.options.write && !declaration.is_text_value();
    is_needed.then(|| quote!(__xml::if_writing!({ use __xml::Always as _; } else { ::core::compile_error!(#message); });))
}
