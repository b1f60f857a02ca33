//! Reading a record or a group: fill a slot for each parameter, then call the constructor.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::snippet::{self, local, numbered};
use super::{describe, generics};
use crate::model::{Declaration, Kind, Node, Parameter, Record};

/// What goes before a slot to lend it. In the closure of a group, a slot is a reference already.
type Lend<'a> = Option<&'a TokenStream>;

pub fn of(declaration: &Declaration, record: &Record) -> TokenStream {
    let children = record.children(declaration.options.any_order);
    let constants = describe::constants(declaration, record, &children);
    let (checks, inner_checks) =
        generics::checks(declaration, |this| describe::checks(record, &children, this));
    let (machine, frame, mark) = (local("machine"), numbered("frame", 0), local("mark"));
    let shape = quote!(<Self as __xml::Bind<'__de>>::SHAPE);
    let begin = begin(record, &children, &shape);
    let (finish, construct) = (finish(record), construct(declaration, record));
    let functions = if record.is_group() {
        let held = record.parameters.iter().enumerate().map(|(index, parameter)| {
            let (slot, child) = (
                numbered("slot", index),
                parameter.kind.is_child().then(|| numbered("child", index)),
            );
            quote!((#slot, #child))
        });
        let index = local("index");
        let (slots, arms) = (quote!((#(#held,)*)), arms(&children, &shape, 0, None));
        quote! {
            fn read(#machine: &mut __xml::Machine<'_, '__de>, _: __xml::Reading) -> __xml::Option<Self> {
                __xml::read_group(#machine)
            }

            fn begin<'__group>(#machine: &mut __xml::Machine<'_, '__de>) -> __xml::Option<__xml::Partial<'__group, '__de, Self>>
            where
                Self: '__group,
                '__de: '__group,
            {
                #inner_checks
                let #mark = __xml::Mark::new(#machine);
                #begin
                __xml::Some(__xml::Partial::new(
                    #slots,
                    |#slots, #machine, #index| match #index { #arms },
                    move |#slots, #machine| {
                        #finish
                        if !#mark.is_sound(#machine) {
                            return __xml::None;
                        }
                        #construct
                    },
                ))
            }
        }
    } else {
        let migrate = migrate(declaration);
        let mark = record.is_fallible.then(|| quote!(let #mark = __xml::Mark::new(#machine);));
        let (start, text) = (local("start"), record.of_kind(Kind::Text).next());
        let open =
            quote!(let #frame = &mut __xml::Frame::new(#machine, #start); #frame.open(#machine););
        let content = match text {
            Some((index, parameter)) => Some(self::text(index, parameter)),
            None => {
                (!children.is_empty()).then(|| content(&children, &shape, 0, Some(&quote!(&mut))))
            }
        };
        let (content, close) = match content {
            Some(content) => (quote!(#open #content), quote!(#frame.close(#machine))),
            None => (quote!(), quote!(__xml::Frame::read_empty(#machine, #start))),
        };
        // A whole model inlined into its root would take long to compile.
        let apart = (!children.is_empty()).then(|| quote!(#[inline(never)]));
        quote! {
            #apart
            fn read(#machine: &mut __xml::Machine<'_, '__de>, _: __xml::Reading) -> __xml::Option<Self> {
                #inner_checks
                #migrate
                let #start = __xml::Opening::of_record(#machine, #shape)?;
                #mark
                #begin
                #content
                // In a debug build, a closure keeps the temporaries out of the frame that a recursive
                // type repeats. Otherwise it must be inlined, for the slots' constants to be seen.
                __xml::once(#[cfg_attr(not(debug_assertions), inline(always))] move || {
                    #finish
                    if !#close {
                        return __xml::None;
                    }
                    #construct
                })
            }
        }
    };
    let implementation = generics::reading(declaration, &quote!(#constants #functions));
    quote!(#implementation #checks)
}

pub fn migrate(declaration: &Declaration) -> Option<TokenStream> {
    let (machine, migrations) = (local("machine"), &declaration.options.migrations);
    let names = snippet::names([declaration.version.as_ref()?]);
    Some(quote!(__xml::migrate(#machine, const { #names }, &[#(#migrations),*])?;))
}

/// Reads what the start tag holds, and makes the slots of the children.
fn begin(record: &Record, children: &[Node<'_>], shape: &TokenStream) -> TokenStream {
    let machine = local("machine");
    let mut code = TokenStream::new();
    let mut attributes = 0usize..;
    for (index, parameter) in record.parameters.iter().enumerate() {
        let (slot, ty) = (numbered("slot", index), &parameter.ty);
        let (span, with) = (snippet::ends(ty).0, snippet::converter(parameter.converter.as_ref()));
        let value = match parameter.kind {
            Kind::Attribute => {
                let (peel, number) = (snippet::peel(ty), attributes.next());
                quote_spanned!(span=> __xml::attribute::<#with, _, _, _>(#peel, #machine, &#shape.attributes[#number]))
            }
            Kind::Name => quote_spanned!(span=> __xml::name::<#with, _, #ty>(#machine)),
            Kind::Attributes => {
                let filter = snippet::attribute_filter(&parameter.options);
                let reading = snippet::reading(&parameter.options);
                quote_spanned!(span=> __xml::other_attributes::<#with, _, #ty, _, _>(#machine, #reading, #filter))
            }
            Kind::Context => quote_spanned!(span=> __xml::context::<#ty>(#machine)),
            _ => continue,
        };
        code.extend(quote!(let #slot = #value;));
    }
    slots(children, shape, record.is_group(), &mut code);
    code.extend(starts(children, false, Some(&quote!(&mut))));
    code
}

fn slots(nodes: &[Node<'_>], shape: &TokenStream, is_moved: bool, code: &mut TokenStream) {
    for (position, node) in nodes.iter().enumerate() {
        let (index, parameter) = match node {
            Node::Parameter(index, parameter) => (*index, parameter),
            Node::Wrapper(_, _, inner) => {
                slots(inner, &describe::inside(shape, position), is_moved, code);
                continue;
            }
        };
        let (slot, reader) = (numbered("slot", index), snippet::reader_of(parameter));
        let value = if parameter.kind == Kind::Multiple {
            let filler = snippet::filler(&parameter.ty);
            let split = match &parameter.entry {
                Some(entry) => {
                    let value = local("value");
                    let parts =
                        quote_spanned!(snippet::ends(entry).0=> <#entry>::into_parts(#value));
                    quote!(|#value| #parts)
                }
                None => quote!(__xml::identity),
            };
            quote!(__xml::Many::new(&#reader, &#shape.children[#position], #filler, #split))
        } else {
            quote!(__xml::Single::new(&#reader, &#shape.children[#position]))
        };
        // A group moves its slots away, and so does not itself change those within a wrapper.
        let mutable = (!is_moved || parameter.wrappers.is_empty()).then(|| quote!(mut));
        let child = numbered("child", index);
        code.extend(quote!(let #child = &const { #value }; let #mutable #slot = #child.slot();));
    }
}

/// Tells the slots of `nodes` that the element which holds them has started.
fn starts(nodes: &[Node<'_>], is_wrapper: bool, lend: Lend<'_>) -> TokenStream {
    let machine = local("machine");
    let start = |node: &Node<'_>| {
        let Node::Parameter(index, parameter) = node else { return None };
        let (child, slot) = (numbered("child", *index), numbered("slot", *index));
        let presence = (parameter.kind == Kind::Multiple).then(|| quote!(#is_wrapper));
        Some(quote!(#child.start(#lend #slot, #machine, #presence);))
    };
    nodes.iter().filter_map(start).collect()
}

fn text(index: usize, parameter: &Parameter) -> TokenStream {
    let (machine, frame, slot) = (local("machine"), numbered("frame", 0), numbered("slot", index));
    let (with, peel) =
        (snippet::converter(parameter.converter.as_ref()), snippet::peel(&parameter.ty));
    let (reading, has_default) = (snippet::reading_of(parameter), parameter.default.is_some());
    let value = quote_spanned! {snippet::ends(&parameter.ty).0=>
        __xml::text::<#with, _, _, _>(#peel, #machine, #frame, #reading, #has_default)
    };
    quote!(let #slot = #value;)
}

/// Reads the children of the frame that has `depth` wrappers around it.
fn content(nodes: &[Node<'_>], shape: &TokenStream, depth: usize, lend: Lend<'_>) -> TokenStream {
    let (machine, frame, index) = (local("machine"), numbered("frame", depth), local("index"));
    let arms = arms(nodes, shape, depth, lend);
    quote!(while let __xml::Some(#index) = #frame.next_child(#machine) { match #index { #arms } })
}

fn arms(nodes: &[Node<'_>], shape: &TokenStream, depth: usize, lend: Lend<'_>) -> TokenStream {
    let (machine, start, frame) = (local("machine"), local("start"), numbered("frame", depth + 1));
    let arms = nodes.iter().enumerate().map(|(position, node)| match node {
        Node::Parameter(index, _) => {
            let (child, slot) = (numbered("child", *index), numbered("slot", *index));
            quote!(#position => #child.take(#lend #slot, #machine),)
        }
        Node::Wrapper(_, _, inner) => {
            let inside = describe::inside(shape, position);
            let (starts, content) =
                (starts(inner, true, lend), content(inner, &inside, depth + 1, lend));
            quote! {
                #position => if !__xml::passes_over(#machine, &#shape.children[#position]) {
                    let #start = __xml::Opening::new(#machine, #inside);
                    #starts
                    let #frame = &mut __xml::Frame::new(#machine, #start); #frame.open(#machine);
                    #content
                    #frame.close(#machine);
                },
            }
        }
    });
    quote!(#(#arms)* _ => {})
}

fn finish(record: &Record) -> TokenStream {
    let machine = local("machine");
    let children =
        record.parameters.iter().enumerate().filter(|(_, parameter)| parameter.kind.is_child());
    let finish = |(index, parameter): (usize, &Parameter)| {
        let (slot, peel) = (numbered("slot", index), snippet::peel(&parameter.ty));
        let child = numbered("child", index);
        quote!(let #slot = #child.finish(#slot, #peel, #machine);)
    };
    children.map(finish).collect()
}

fn construct(declaration: &Declaration, record: &Record) -> TokenStream {
    // One pattern compiles to far less than a `?` for each, which would drop all the others.
    let needed = record.parameters.iter().enumerate().filter(|(_, it)| it.default.is_none());
    let slots: Vec<_> = needed.map(|(index, _)| numbered("slot", index)).collect();
    let unpack = (!slots.is_empty()).then(
        || quote!(let (#(__xml::Some(#slots),)*) = (#(#slots,)*) else { return __xml::None };),
    );
    let call = call(declaration, record);
    quote!(#unpack #call)
}

/// The `Result` of the `check` of `declaration`, if it has one, on the reference `value`.
pub fn verdict(declaration: &Declaration, value: &TokenStream) -> Option<TokenStream> {
    let (check, error) = (declaration.check.as_ref()?, local("error"));
    let span = snippet::ours_at(snippet::ends(check).0);
    Some(quote_spanned! {span=>
        __xml::check::<Self, _>(#value, #check).map_err(|#error| __xml::Refusal(#error).reason())
    })
}

/// `Some` of what `made` gives, unless the `check` of `declaration` refuses that at `mark`.
pub fn checked(declaration: &Declaration, made: &TokenStream) -> TokenStream {
    let (machine, mark, value, error) =
        (local("machine"), local("mark"), local("value"), local("error"));
    let Some(verdict) = verdict(declaration, &quote!(&#value)) else {
        return quote!(__xml::Some(#made));
    };
    quote! {
        let #value = #made;
        match #verdict {
            __xml::Ok(()) => __xml::Some(#value),
            __xml::Err(#error) => #mark.refuse(#machine, #error),
        }
    }
}

/// The fields that are not read, with their values, as a struct expression has them.
pub fn skipped(record: &Record) -> TokenStream {
    let one = |(member, default): &(syn::Member, syn::Expr)| {
        let default = snippet::default(default);
        quote!(#member: #default,)
    };
    record.skipped.iter().map(one).collect()
}

fn call(declaration: &Declaration, record: &Record) -> TokenStream {
    let (machine, mark, value) = (local("machine"), local("mark"), local("value"));
    let arguments = record.parameters.iter().enumerate().map(|(index, parameter)| {
        let slot = numbered("slot", index);
        let code = match snippet::typed_default(parameter) {
            Some(default) => {
                quote!(match #slot { __xml::Some(#value) => #value, __xml::None => #default })
            }
            None => quote!(#slot),
        };
        // This puts an error about a constructor's argument at the parameter's type.
        let (ty, span) = (&parameter.ty, snippet::ours_at(snippet::ends(&parameter.ty).0));
        if record.constructor.is_some() {
            quote_spanned!(span=> __xml::identity::<#ty>(#code))
        } else {
            code
        }
    });
    let Some(constructor) = &record.constructor else {
        let (members, skipped) = (record.parameters.iter().map(|it| &it.member), skipped(record));
        let fields = quote!({ #(#members: #arguments,)* #skipped });
        return match &record.variant {
            Some((owner, variant)) => quote!(__xml::Some(Self(#owner::#variant #fields))),
            None => checked(declaration, &quote!(Self #fields)),
        };
    };
    let function = snippet::unlinted(constructor);
    let call = quote_spanned!(function.span()=> Self::#function(#(#arguments),*));
    if !record.is_fallible {
        let value = quote_spanned!(function.span()=> __xml::Constructed::<Self>::value(#call));
        return quote!(__xml::Some(#value));
    }
    let reason = quote_spanned!(constructor.span()=> __xml::Refusal(#value).reason());
    let outcome = quote_spanned!(function.span()=> __xml::Attempted::<Self>::outcome(#call));
    quote! {
        match #outcome {
            __xml::Ok(#value) => __xml::Some(#value),
            __xml::Err(#value) => #mark.refuse(#machine, #reason),
        }
    }
}
