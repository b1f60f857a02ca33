//! `#[cfg]` and `#[cfg_attr]`.
//!
//! A macro cannot evaluate a condition. So the block is handed back to the compiler twice, once for
//! each outcome, and only the copy that applies is expanded again.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, MetaList};

use crate::tokens::{is_punct, split_at_commas};

/// Stands in the place of a condition that has turned out false.
const NEVER: &str = "any()";

/// Both copies of `block`, unless it has no condition left to decide.
pub fn branches(block: &TokenStream, library: &impl ToTokens) -> Option<TokenStream> {
    let mut condition = None;
    let if_true = decide(block.clone(), &mut condition, true);
    condition.as_ref()?;
    let if_false = decide(block.clone(), &mut condition, false);
    Some(quote! {
        #[cfg(#condition)]
        #library::__private::bind! { #library #if_true }
        #[cfg(not(#condition))]
        #library::__private::bind! { #library #if_false }
    })
}

/// Whether a condition among `attributes` has turned out false.
pub fn excludes(attributes: &[Attribute]) -> bool {
    let mut lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(is_never)
}

fn is_never(list: &MetaList) -> bool {
    list.path.is_ident("cfg") && list.tokens.to_string().replace(' ', "") == NEVER
}

/// `tokens` as they are if `condition`, or else the first one among them, has the value `holds`.
fn decide(tokens: TokenStream, condition: &mut Option<TokenStream>, holds: bool) -> TokenStream {
    let mut output: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            output.push(token);
            continue;
        };
        let hash = start_of_attribute(&output).filter(|_| group.delimiter() == Delimiter::Bracket);
        let regroup = |inside: TokenStream| {
            let mut changed = Group::new(group.delimiter(), inside);
            changed.set_span(group.span());
            TokenTree::Group(changed)
        };
        match hash.and_then(|hash| Some((hash, outcome(group.stream(), condition, holds)?))) {
            Some((hash, attributes)) => {
                let opening = output.split_off(hash);
                for attribute in attributes {
                    output.extend(opening.iter().cloned().chain([regroup(attribute)]));
                }
            }
            None => output.push(regroup(decide(group.stream(), condition, holds))),
        }
    }
    output.into_iter().collect()
}

/// The index of the `#` or `#!` that `tokens` end with.
fn start_of_attribute(tokens: &[TokenTree]) -> Option<usize> {
    match tokens {
        [before @ .., hash] if is_punct(hash, '#') => Some(before.len()),
        [before @ .., hash, bang] if is_punct(hash, '#') && is_punct(bang, '!') => {
            Some(before.len())
        }
        _ => None,
    }
}

/// The attributes that take the place of `attribute`, if that depends on `condition`.
fn outcome(
    attribute: TokenStream,
    condition: &mut Option<TokenStream>,
    holds: bool,
) -> Option<Vec<TokenStream>> {
    let list = syn::parse2::<MetaList>(attribute).ok().filter(|list| !is_never(list))?;
    let is_cfg = list.path.is_ident("cfg");
    let mut parts = split_at_commas(list.tokens).into_iter();
    let own = parts.next().filter(|_| is_cfg || list.path.is_ident("cfg_attr"))?;
    if condition.get_or_insert_with(|| own.clone()).to_string() != own.to_string() {
        return None;
    }
    Some(match (is_cfg, holds) {
        (true, false) => vec![quote!(cfg(any()))],
        (false, true) => parts.collect(),
        _ => Vec::new(),
    })
}
