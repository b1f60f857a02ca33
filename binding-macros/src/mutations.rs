//! Whatever becomes of a valid block or derive, the macro ends, does not panic, and emits well-formed items.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use crate::model::Origin;

const SEED: u64 = 0x9e37_79b9_7f4a_7c15;
const ROUNDS: usize = 200;

fn blocks() -> [TokenStream; 5] {
    [
        quote! {
            #![derive(Debug)]
            #![xml(namespace = "urn:a" | "", prefix(b = "urn:b"), rename_all = "camelCase", write)]
            /// A shop.
            pub(crate) <shop | "b:store" => Shop(
                attribute type: Option<u8> as "b:type" | "kind" = Some(1),
                #[xml(obsolete = "drop it")] optional old: Option<String>,
                multiple(1..=4) bags: Vec<Bag> in "a/b" with Parse,
            )>
        },
        quote! {
            #[xml(version = "v", migrations = [first, second], order = any)]
            <_ => model::Range<'a, T: Clone, const N: usize>::new(text t: Cow<'a, str> = "x")?>
            <* => Any(name n: String, attributes rest: BTreeMap<String, String>, context k: Key)>
        },
        quote! {
            choice Item<T> { Page(Page<T>), Note(String) as "note", Gap, text Words(String) }
            <page => Page<U>(multiple items: Vec<Item<U>>, optional tail: Option<Box<Page<U>>>)>
        },
        quote! {
            choice Shape by "xsi:type" { Disc(Disc) as "disc" | "", Other(Element) }
            enum Scope { Compile as "compile", #[cfg(any())] Test }
        },
        quote! {
            #[xml(write)] group Pair(required key: String, optional value: u8 = 3)
            #[xml(write)] <map => Map(multiple all: HashMap<String, u8> entry Pair)>
        },
    ]
}

fn size(token: &TokenTree) -> usize {
    match token {
        TokenTree::Group(group) => {
            1 + group.stream().into_iter().map(|it| size(&it)).sum::<usize>()
        }
        _ => 1,
    }
}

/// Changes one token, at any depth.
fn mutated(tokens: TokenStream, dice: &mut Rng) -> TokenStream {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let owners: Vec<usize> = (tokens.iter().enumerate())
        .flat_map(|(index, token)| std::iter::repeat_n(index, size(token)))
        .collect();
    if owners.is_empty() {
        return TokenStream::new();
    }
    let at = owners[dice.usize(..owners.len())];
    let token = tokens[at].clone();
    let other = dice.usize(..tokens.len());
    match (&token, dice.usize(..5)) {
        (TokenTree::Group(group), _) if dice.usize(..size(&token)) > 0 => {
            tokens[at] = Group::new(group.delimiter(), mutated(group.stream(), dice)).into();
        }
        (_, 0) => drop(tokens.remove(at)),
        (_, 1) => tokens.insert(at, token),
        (_, 2) => tokens.swap(at, other),
        (_, 3) => tokens.swap(at, at.saturating_sub(1)),
        // As a fragment of a user's macro arrives.
        _ => tokens[at] = Group::new(Delimiter::None, token.into()).into(),
    }
    tokens.into_iter().collect()
}

#[test]
fn a_changed_block_gives_items_or_errors() {
    let mut dice = Rng::with_seed(SEED);
    let mut accepted = 0;
    let mut refused = 0;
    for block in blocks() {
        for _ in 0..ROUNDS {
            let changes = 0..=dice.usize(..2);
            let input = changes.fold(block.clone(), |tokens, _| mutated(tokens, &mut dice));
            let output = crate::translate(quote!(xmlbind #input));
            if let Err(error) = syn::parse2::<syn::File>(output.clone()) {
                panic!("{error}\n\nfrom {input}\n\ncame {output}");
            }
            if output.to_string().contains("compile_error") {
                refused += 1;
            } else {
                accepted += 1;
            }
        }
    }
    assert!(accepted > ROUNDS / 5 && refused > ROUNDS, "{accepted} accepted, {refused} refused");
}

fn derived_types() -> [(Origin, TokenStream); 4] {
    let record = quote! {
        #[xml(name = "a", alias = "p:b", prefix(p = "urn:p"), write, check = Self::check)]
        struct A<'a, T>(
            #[xml(attribute, name = "x", default)] Cow<'a, str>,
            #[xml(multiple(1..), wrapper = "w/v", entry = E)] BTreeMap<T, u8>,
            #[xml(skip, default = 1)] u8,
        ) where T: Ord;
    };
    let choice = quote! {
        #[xml(write, rename_all = "lowercase")]
        enum B<T> { #[xml(text)] A(String), B { #[xml(attribute)] x: T, y: Vec<Self> }, #[xml(name = "c")] C }
    };
    let words = quote! {
        #[xml(qname, namespace = "urn:a")]
        enum C { #[xml(name = "a", alias = "b")] A, Other(QName) }
    };
    let newtype = quote!(
        #[xml(trim)]
        struct D(#[xml(with = Hex)] Vec<u8>, #[xml(skip)] u8);
    );
    let bind = Origin::DerivedBind;
    let value = Origin::DerivedValue;
    [(bind, record), (bind, choice), (value, words), (value, newtype)]
}

#[test]
fn a_changed_derive_gives_items_or_errors() {
    let mut dice = Rng::with_seed(SEED);
    let mut accepted = 0;
    for (origin, item) in derived_types() {
        for _ in 0..ROUNDS {
            let input = mutated(item.clone(), &mut dice);
            let output = crate::derived(input.clone(), origin);
            if let Err(error) = syn::parse2::<syn::File>(output.clone()) {
                panic!("{error}\n\nfrom {input}\n\ncame {output}");
            }
            accepted += usize::from(!output.to_string().contains("compile_error"));
        }
    }
    assert!(accepted > ROUNDS / 5, "{accepted} accepted");
}
