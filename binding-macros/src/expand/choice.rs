//! Reading and writing a `choice`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::snippet::{self, local};
use super::{generics, read, write};
use crate::model::{Choice, Declaration, Name, Variant};

pub fn of(declaration: &Declaration, choice: &Choice) -> TokenStream {
    let constants = constants(declaration, choice);
    let (checks, inner_checks) = generics::checks(declaration, |this| checks(choice, this));
    let functions = match choice.has_groups() {
        true => read::as_group(&begin(declaration, choice, &inner_checks)),
        false => read::function(&pick(declaration, choice, &inner_checks)),
    };
    let read = generics::read_impl(declaration, &quote!(#constants #functions));
    let write = declaration.options.write.then(|| writing(declaration, choice));
    quote!(#read #checks #write)
}

/// Reads the variant that the element is of.
fn pick(declaration: &Declaration, choice: &Choice, checks: &TokenStream) -> TokenStream {
    let machine = local("machine");
    let mark = local("mark");
    let pick = if choice.by.is_some() {
        quote!(select(#machine, <Self as __xml::Bind<'__de>>::SELECTOR))
    } else {
        quote!(variant(#machine, <Self as __xml::Bind<'__de>>::TYPE_INFO.term.variants()))
    };
    let migrate = read::migrate(declaration);
    let indices = 0..choice.variants.len();
    let arms = choice.variants.iter().map(|variant| variant_options(variant, choice));
    let body = quote!(#migrate match __xml::#pick? { #(#indices => #arms,)* _ => __xml::None });
    if declaration.check.is_none() {
        return quote!(#checks #body);
    }
    let checked = read::checked(declaration, &quote!({ #body }?));
    quote!(#checks let #mark = __xml::Mark::of_variant(#machine); #checked)
}

/// Begins a choice which is read as a group.
fn begin(declaration: &Declaration, choice: &Choice, checks: &TokenStream) -> TokenStream {
    let machine = local("machine");
    let branch = local("branch");
    let index = local("index");
    let arms = choice.variants.iter().enumerate().map(|(index, variant)| {
        let ident = &variant.ident;
        let read = variant_options(variant, choice);
        match reader(variant).filter(|_| variant.group.is_some()) {
            Some(reader) => {
                quote!(#index => #branch.step_into(&const { #reader }, Self::#ident, #machine),)
            }
            None => quote!(#index => #branch.value = #read,),
        }
    });
    let mark = local("mark");
    let whole = local("whole");
    let checked = read::checked(declaration, &quote!(#whole));
    let marked = declaration.check.iter().map(|_| &mark);
    quote! {
        #checks
        #(let #marked = __xml::Mark::new(#machine);)*
        __xml::Branch::<Self>::begin(
            |#branch, #machine, #index| match #index { #(#arms)* _ => {} },
            move |#whole, #machine| { #checked },
        )
    }
}

pub fn constants(declaration: &Declaration, choice: &Choice) -> TokenStream {
    let variants = choice.variants.iter().map(|variant| {
        let names = snippet::names(&variant.naming.names);
        let type_info = type_info(variant);
        let is_secret = variant.options.secret;
        let has_own_element = variant.text.is_none() && choice.by.is_none();
        let names = if has_own_element { names } else { quote!(&[]) };
        quote!(__xml::Variant { names: #names, type_info: #type_info, is_secret: #is_secret })
    });
    let others = matching_constants(declaration, choice);
    quote!(#others const VARIANTS: &'static [__xml::Variant] = &[#(#variants),*];)
}

/// The constants by which an element finds its variant.
fn matching_constants(declaration: &Declaration, choice: &Choice) -> TokenStream {
    if let Some(by) = &choice.by {
        let selector = selector(choice, by);
        // An empty element has no attribute, and so can only be this variant.
        let is_plain = |it: &&Variant| it.naming.names.iter().any(|name| name.local.is_empty());
        let mut marker = choice.variants.iter().find(is_plain).map(marker);
        if by.is_xsi("nil") && declaration.options.keeps_nil {
            marker = Some(quote!(__xml::Marker::Nillable));
        } else if let (None, true, [first, ..]) = (&marker, by.is_xsi_type(), &choice.variants[..])
        {
            let first = self::marker(first);
            marker = Some(quote!(#first.only_nillable()));
        }
        let marker = marker.map(|marker| quote!(marker: #marker,));
        let type_info = snippet::type_info(&marker.unwrap_or_default());
        return quote!(#type_info const SELECTOR: &'static __xml::Selector = &#selector;);
    }
    let terms = choice.variants.iter().map(|variant| term(variant, choice));
    let type_infos: Vec<_> = choice.variants.iter().map(type_info).collect();
    if choice.has_groups() {
        let container_options = snippet::container_options(&declaration.options, &[]);
        let is_group = choice.variants.iter().map(|variant| variant.group.is_some());
        let type_info = snippet::type_info(
            &quote!(term: __xml::Term::Group(<Self as __xml::Bind<'__de>>::SHAPE),),
        );
        return quote! {
            const SHAPE: &'static __xml::Shape = &__xml::Shape::of_choice(&[#(__xml::Child::branch(#terms, &#type_infos.term, #is_group)),*], #container_options);
            #type_info
        };
    }
    let markers = choice.variants.iter().map(marker);
    let type_info = snippet::type_info(&quote! {
        hint: __xml::Hint::of_variants(&[#(#type_infos.hint),*]),
        marker: __xml::Marker::Variants(&[#(#markers),*]),
        term: __xml::Term::Choice(&[#(#terms),*]),
    });
    quote!(#type_info const HELD: &'static [__xml::Term] = &[#(#type_infos.term),*];)
}

/// That of the element which `variant` holds, if it holds one.
fn type_info(variant: &Variant) -> TokenStream {
    let reader = reader(variant).filter(|_| variant.text.is_none());
    reader.map_or_else(|| quote!(__xml::TypeInfo::UNNAMED), |reader| quote!(#reader.type_info))
}

fn marker(variant: &Variant) -> TokenStream {
    match reader(variant) {
        _ if variant.text.is_some() => quote!(__xml::Marker::No),
        Some(reader) => quote!(#reader.type_info.marker),
        None => quote!(__xml::Marker::Yes),
    }
}

fn reader(variant: &Variant) -> Option<TokenStream> {
    let ty = variant.ty.as_ref()?;
    Some(snippet::reader(ty, variant.converter.as_ref(), &snippet::phantom(ty)))
}

/// The names of a variant. Without `as`, the function `or` of the term of its type may give others.
fn named(variant: &Variant, or: &TokenStream) -> TokenStream {
    let names = snippet::names(&variant.naming.names);
    match reader(variant).filter(|_| !variant.naming.is_explicit) {
        _ if variant.is_other() => quote!(__xml::Term::Wildcard),
        Some(reader) => quote!(#reader.type_info.term.#or(#names)),
        None => quote!(__xml::Term::Named(#names)),
    }
}

fn term(variant: &Variant, choice: &Choice) -> TokenStream {
    if variant.is_other() && choice.variants.iter().all(|it| it.text.is_none()) {
        return quote!(__xml::Term::ANY_CONTENT);
    }
    if let (Some(_), Some(ty)) = (variant.text, &variant.ty) {
        // `&&` would be a branch, past which no reference to a constant lives long enough.
        let with = snippet::converter(variant.converter.as_ref());
        let drops_blank = variant.options.trim || variant.options.serde.is_some();
        return quote!(__xml::Term::Text { keeps_blank: __xml::keeps_space::<#with, _, #ty>() & !#drops_blank });
    }
    match variant.options.wildcard.as_ref().map(snippet::filter) {
        Some(filter) => quote!(__xml::Term::Within(#filter)),
        None => named(variant, &quote!(or)),
    }
}

fn selector(choice: &Choice, by: &Name) -> TokenStream {
    let values = choice.variants.iter().map(|variant| named(variant, &quote!(selected_by)));
    let attribute = snippet::names([by]);
    let is_qualified = by.is_xsi_type();
    quote!(__xml::Selector { attribute: #attribute, is_qualified: #is_qualified, values: &[#(#values),*] })
}

pub fn checks(choice: &Choice, this: &TokenStream) -> Vec<TokenStream> {
    let (function, terms) = match choice.by {
        Some(_) => ("check_value", quote!(#this::SELECTOR.values)),
        None if choice.has_groups() => ("check_child", quote!(#this::SHAPE)),
        None => ("check_variant", quote!(#this::TYPE_INFO.term.variants(), #this::HELD)),
    };
    let spans = choice.variants.iter().map(|variant| variant.ident.span());
    spans.enumerate().map(|(index, span)| snippet::check(span, function, &terms, index)).collect()
}

fn variant_options(variant: &Variant, choice: &Choice) -> TokenStream {
    let machine = local("machine");
    let ident = &variant.ident;
    let mut field_options = snippet::field_options(&variant.options);
    if choice.by.as_ref().is_some_and(|by| by.is_xsi("nil")) {
        let outer = local("_outer");
        field_options = quote!(#field_options.within_nillable(#outer));
    }
    match (&variant.ty, reader(variant)) {
        (Some(ty), _) if variant.text.is_some() => {
            let with = snippet::converter(variant.converter.as_ref());
            // A type that is no value fails first as it does in the description, and so only once.
            quote!({
                let _ = __xml::keeps_space::<#with, _, #ty>();
                __xml::run_of_text::<#with, _, #ty>(#machine, #field_options).map(Self::#ident)
            })
        }
        (_, Some(reader)) if variant.fields.is_some() => {
            let value = local("value");
            quote!((#reader.read)(#machine, #field_options).map(|#value| #value.0))
        }
        (_, Some(reader)) => quote!((#reader.read)(#machine, #field_options).map(Self::#ident)),
        (_, None) => {
            let container_options = snippet::container_options(&variant.options, &[]);
            let read = if variant.is_other() { quote!(other_variant) } else { quote!(unit) };
            quote!(__xml::#read(#machine, const { &__xml::Shape::new(&[], &[], #container_options) }).map(|()| Self::#ident))
        }
    }
}

fn writing(declaration: &Declaration, choice: &Choice) -> TokenStream {
    let out = local("out");
    let place = local("place");
    let value = local("value");
    let shape = quote!(<Self as __xml::Bind<'static>>::SHAPE);
    let arms = choice.variants.iter().enumerate().map(|(index, variant)| {
        let ident = &variant.ident;
        let field_options = snippet::field_options(&variant.options);
        let whole = &place;
        let terms = quote!(<Self as __xml::Bind<'static>>::TYPE_INFO.term.variants());
        let (require, place) = if choice.has_groups() {
            (quote!(), quote!(__xml::Place::child(#shape, #index).variant(__xml::None, #field_options)))
        } else if let Some(by) = &choice.by {
            let require = quote!(#out.requirements.selection(<Self as __xml::Bind<'static>>::SELECTOR, #index););
            match by.is_xsi("nil") {
                true => (require, quote!(#place.nil_variant(#field_options))),
                false => (require, quote!(#place.variant(__xml::None, #field_options))),
            }
        } else {
            let require = quote!(#out.requirements.variant(#terms, #index););
            (require, quote!(#place.variant(__xml::Some(&#terms[#index]), #field_options)))
        };
        if let Some(record) = &variant.fields {
            let first = quote!(#require let #whole = #place;);
            return write::variant(record, &first).unwrap_or_default();
        }
        let Some(ty) = &variant.ty else {
            return quote!(Self::#ident => { #require #out.unit(#place) });
        };
        let span = snippet::ends(ty).0;
        let held = snippet::converted(ty, variant.converter.as_ref(), &snippet::phantom(ty), &value);
        let write = match variant.text {
            Some(_) => {
                quote_spanned!(span=> #out.text_variant(__xml::EmitText::text(#held), #place))
            }
            None => quote_spanned!(span=> __xml::Emit::emit(#held, #out, #place)),
        };
        quote!(Self::#ident(#value) => { #require #write })
    });
    let check = write::check(declaration);
    let version = write::stamp(declaration);
    let skipped = snippet::skipped_variants(&declaration.options);
    let mut body = quote!(match self { #(#arms)* #skipped });
    if choice.has_groups() {
        body = quote!(#out.branch(#place, #shape, |#out| #body));
    }
    generics::writing(declaration, &write::function(&quote!(#check #version #body)))
}
