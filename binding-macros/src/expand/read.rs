//! Reading a record or a group: fill a slot for each parameter, then call the constructor.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::snippet::{self, local, numbered};
use super::{generics, shape};
use crate::model::{Declaration, Form, Kind, Node, Parameter, Record, SerdeRole};

/// What goes before a slot to lend it. In the closure of a group, a slot is a reference already.
type Lend<'a> = Option<&'a TokenStream>;

pub fn of(declaration: &Declaration, record: &Record) -> TokenStream {
    let children = record.children(declaration.options.any_order);
    let constants = shape::constants(declaration, record, &children);
    let (checks, inner_checks) =
        generics::checks(declaration, |this| shape::checks(record, &children, this));
    let machine = local("machine");
    let frame = numbered("frame", 0);
    let mark = local("mark");
    let shape = snippet::own("SHAPE");
    let functions = if record.is_group() {
        as_group(&repetition(declaration, record, &inner_checks))
    } else {
        let begin = begin(record, &children, &takers(&children, &shape));
        let migrate = migrate(declaration);
        let mark = record.is_fallible.then(|| quote!(let #mark = __xml::Mark::new(#machine);));
        let start = local("start");
        let text = record.of_kind(Kind::Text).next();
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
        let finish = finish(declaration, record, &close);
        // A whole model inlined into its root would take long to compile.
        let apart = (!children.is_empty()).then(|| quote!(#[inline(never)]));
        let read = function(&quote! {
            #inner_checks
            #migrate
            let #start = __xml::Opening::of_record(#machine, #shape)?;
            #mark
            #begin
            #content
            // In a debug build, a closure keeps the temporaries out of the frame that a recursive
            // type repeats. In a release build it would only add a copy of every slot.
            #[cfg(debug_assertions)]
            { __xml::once(move || #finish) }
            #[cfg(not(debug_assertions))]
            { #finish }
        });
        let flattened = declaration.can_flatten().then(|| {
            let group = Record { form: Form::Group, ..record.clone() };
            begin_function(&repetition(declaration, &group, &inner_checks))
        });
        quote!(#apart #read #flattened)
    };
    let implementation = generics::read_impl(declaration, &quote!(#constants #functions));
    quote!(#implementation #checks)
}

/// Begins one repetition of the group `record`, after its `checks`.
fn repetition(declaration: &Declaration, record: &Record, checks: &TokenStream) -> TokenStream {
    let children = record.children(declaration.options.any_order);
    let machine = local("machine");
    let mark = local("mark");
    let index = local("index");
    let shape = snippet::own("SHAPE");
    let takers = takers(&children, &shape);
    let begin = begin(record, &children, &takers);
    let held = (0..record.parameters.len()).map(|index| numbered("slot", index));
    let slots = quote!((#(#held,)*));
    let arms = arms(&children, &shape, 0, None);
    let finish = finish(declaration, record, &quote!(#mark.is_sound(#machine)));
    quote! {
        #checks
        let #mark = __xml::Mark::new(#machine);
        #begin
        __xml::Partial::new(
            #slots,
            |#slots, #machine, #index| { #takers match #index { #arms } },
            move |#slots, #machine| { #takers #finish },
        )
    }
}

/// `Bind::read` with `body`.
pub fn function(body: &TokenStream) -> TokenStream {
    let machine = local("machine");
    let outer = local("_outer");
    quote!(fn read(#machine: &mut __xml::Machine<'_, '__de>, #outer: __xml::FieldOptions) -> __xml::Option<Self> { #body })
}

/// The functions of a type that is read as a group, of which `begin` makes a repetition.
pub fn as_group(begin: &TokenStream) -> TokenStream {
    let machine = local("machine");
    let read = function(&quote!(__xml::read_group(#machine)));
    let begin = begin_function(begin);
    quote!(#read #begin)
}

/// `Bind::begin`, of which `begin` makes a repetition.
fn begin_function(begin: &TokenStream) -> TokenStream {
    let machine = local("machine");
    quote! {
        fn begin<'__group>(#machine: &mut __xml::Machine<'_, '__de>) -> __xml::Option<__xml::Partial<'__group, '__de, Self>> {
            __xml::Some({ #begin })
        }
    }
}

pub fn migrate(declaration: &Declaration) -> Option<TokenStream> {
    let machine = local("machine");
    let migrations = &declaration.options.migrations;
    let names = snippet::names([declaration.version.as_ref()?]);
    Some(quote!(__xml::migrate(#machine, const { #names }, &[#(#migrations),*])?;))
}

/// Reads what the start tag holds, and makes the slots of the children.
fn begin(record: &Record, children: &[Node<'_>], takers: &TokenStream) -> TokenStream {
    let machine = local("machine");
    let shape = snippet::own("SHAPE");
    let mut code = TokenStream::new();
    let mut slots = TokenStream::new();
    let mut attributes = 0usize..;
    for (index, parameter) in record.parameters.iter().enumerate() {
        let slot = numbered("slot", index);
        let ty = &parameter.ty;
        let span = snippet::ends(ty).0;
        let with = snippet::converter(parameter.converter.as_ref());
        let value = match parameter.kind {
            Kind::Attribute => {
                let option_adapter = snippet::option_adapter(ty);
                let number = attributes.next();
                let mut declared = quote_spanned!(span=> #shape.attributes[#number]);
                if record.is_group() && parameter.options.serde.is_some() {
                    // The parser expects the attributes of the element, and not those of the group.
                    declared =
                        quote!(const { __xml::Attribute { hint: __xml::None, ..#declared } });
                }
                quote_spanned!(span=> __xml::attribute::<#with, _, _, _>(#option_adapter, #machine, &#declared))
            }
            Kind::Name => quote_spanned!(span=> __xml::name::<#with, _, #ty>(#machine)),
            Kind::Attributes => {
                let filter = snippet::attribute_filter(&parameter.options);
                let field_options = snippet::field_options(&parameter.options);
                quote_spanned!(span=> __xml::other_attributes::<#with, _, #ty, _, _>(#machine, #field_options, #filter))
            }
            Kind::Context => match &parameter.options.role {
                Some(SerdeRole::Declaration(prefix)) => {
                    let option_adapter = snippet::option_adapter(ty);
                    let presence = snippet::presence(parameter);
                    quote_spanned!(span=> __xml::declaration(#option_adapter, #machine, #prefix, #presence))
                }
                _ => quote_spanned!(span=> __xml::context::<#ty>(#machine)),
            },
            Kind::Text => continue,
            Kind::Required | Kind::Optional | Kind::Multiple => {
                // A group moves its slots away, and so does not itself change those within a wrapper.
                let is_changed = !record.is_group() || parameter.wrappers.is_empty();
                let mutable = is_changed.then(|| quote!(mut));
                let child = numbered("child", index);
                slots.extend(quote!(let #mutable #slot = #child.slot();));
                continue;
            }
        };
        code.extend(quote!(let #slot = #value;));
    }
    let starts = starts(children, false, Some(&quote!(&mut)));
    let has_groups = snippet::own("HAS_GROUPS");
    let starts = (!starts.is_empty()).then(|| quote!(if #has_groups { #starts }));
    quote!(#code #takers #slots #starts)
}

/// Gives a name to the constant that fills the slot of each parameter among `nodes`.
fn takers(nodes: &[Node<'_>], shape: &TokenStream) -> TokenStream {
    let (names, values): (Vec<_>, Vec<_>) = each_taker(nodes, shape).into_iter().unzip();
    if names.is_empty() { quote!() } else { quote!(let (#(#names,)*) = &const { (#(#values,)*) };) }
}

fn each_taker(nodes: &[Node<'_>], shape: &TokenStream) -> Vec<(Ident, TokenStream)> {
    let one = |(position, node): (usize, &Node<'_>)| match node {
        Node::Parameter(index, parameter) => {
            let child = quote!(&#shape.children[#position]);
            vec![(numbered("child", *index), taker(parameter, &child))]
        }
        Node::Wrapper(_, _, inner) => each_taker(inner, &shape::inside(shape, position)),
    };
    nodes.iter().enumerate().flat_map(one).collect()
}

fn taker(parameter: &Parameter, child: &TokenStream) -> TokenStream {
    let reader = snippet::reader_of(parameter);
    let option_adapter = snippet::option_adapter(&parameter.ty);
    if parameter.kind != Kind::Multiple {
        return quote!(__xml::Single::new(#reader, #child, #option_adapter));
    }
    let list = snippet::filler(&parameter.ty);
    let value = local("value");
    let split = parameter.entry.as_ref().map_or(quote!(__xml::identity), |entry| {
        let parts = quote_spanned!(snippet::ends(entry).0=> <#entry>::into_parts(#value));
        quote!(|#value| #parts)
    });
    quote!(__xml::Many::new(#reader, #child, #option_adapter, #list, #split))
}

/// Tells the slots of `nodes` that the element which holds them has started.
fn starts(nodes: &[Node<'_>], is_wrapper: bool, lend: Lend<'_>) -> TokenStream {
    let machine = local("machine");
    let start = |node: &Node<'_>| {
        let Node::Parameter(index, parameter) = node else { return None };
        let child = numbered("child", *index);
        let slot = numbered("slot", *index);
        let presence = (parameter.kind == Kind::Multiple).then(|| quote!(#is_wrapper));
        Some(quote!(#child.start(#lend #slot, #machine, #presence);))
    };
    nodes.iter().filter_map(start).collect()
}

fn text(index: usize, parameter: &Parameter) -> TokenStream {
    let machine = local("machine");
    let frame = numbered("frame", 0);
    let slot = numbered("slot", index);
    let with = snippet::converter(parameter.converter.as_ref());
    let option_adapter = snippet::option_adapter(&parameter.ty);
    let field_options = snippet::parameter_options(parameter);
    let has_default = parameter.default.is_some();
    let value = quote_spanned! {snippet::ends(&parameter.ty).0=>
        __xml::text::<#with, _, _, _>(#option_adapter, #machine, #frame, #field_options, #has_default)
    };
    quote!(let #slot = #value;)
}

/// Reads the children of the frame that has `depth` wrappers around it.
fn content(nodes: &[Node<'_>], shape: &TokenStream, depth: usize, lend: Lend<'_>) -> TokenStream {
    let machine = local("machine");
    let frame = numbered("frame", depth);
    let index = local("index");
    let arms = arms(nodes, shape, depth, lend);
    quote!(while let __xml::Some(#index) = #frame.next_child(#machine) { match #index { #arms } })
}

fn arms(nodes: &[Node<'_>], shape: &TokenStream, depth: usize, lend: Lend<'_>) -> TokenStream {
    let machine = local("machine");
    let start = local("start");
    let frame = numbered("frame", depth + 1);
    let arms = nodes.iter().enumerate().map(|(position, node)| match node {
        Node::Parameter(index, _) => {
            let child = numbered("child", *index);
            let slot = numbered("slot", *index);
            quote!(#position => (#child.take)(#child, #lend #slot, #machine),)
        }
        Node::Wrapper(_, _, inner) => {
            let inside = shape::inside(shape, position);
            let starts = starts(inner, true, lend);
            let content = content(inner, &inside, depth + 1, lend);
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

/// Empties the slots and calls the constructor, if all are filled and `is_sound` then holds.
fn finish(declaration: &Declaration, record: &Record, is_sound: &TokenStream) -> TokenStream {
    let machine = local("machine");
    let rest = local("rest");
    let one = |(index, parameter): (usize, &Parameter)| {
        let slot = numbered("slot", index);
        let child = numbered("child", index);
        let value = match parameter.kind.is_child() {
            true => quote!((#child.finish)(#child, #slot, #machine)),
            false => quote!(#slot),
        };
        (
            value,
            if parameter.default.is_some() { quote!(#slot) } else { quote!(__xml::Some(#slot)) },
        )
    };
    let (values, patterns): (Vec<_>, Vec<_>) =
        record.parameters.iter().enumerate().map(one).unzip();
    let call = call(declaration, record);
    // Each arm moves the whole tuple. A `?` for each slot, or `_`, would compile to far more drops.
    quote! {
        match (#(#values,)* #is_sound,) {
            (#(#patterns,)* true,) => { #call }
            #rest => __xml::None,
        }
    }
}

/// The `Result` of the `check` of `declaration`, if it has one, on the reference `value`.
pub fn verdict(declaration: &Declaration, value: &TokenStream) -> Option<TokenStream> {
    let check = declaration.check.as_ref()?;
    let error = local("error");
    let span = snippet::ours_at(snippet::ends(check).0);
    Some(quote_spanned! {span=>
        __xml::check::<Self, _>(#value, #check).map_err(|#error| __xml::ConstructorError(#error).reason())
    })
}

/// `Some` of what `made` gives, unless the `check` of `declaration` refuses that at `mark`.
pub fn checked(declaration: &Declaration, made: &TokenStream) -> TokenStream {
    let machine = local("machine");
    let mark = local("mark");
    let value = local("value");
    let error = local("error");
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
    let machine = local("machine");
    let mark = local("mark");
    let value = local("value");
    let arguments = record.parameters.iter().enumerate().map(|(index, parameter)| {
        let slot = numbered("slot", index);
        let code = match snippet::typed_default(parameter) {
            Some(default) => {
                quote!(match #slot { __xml::Some(#value) => #value, __xml::None => #default })
            }
            None => quote!(#slot),
        };
        // This puts an error about a constructor's argument at the parameter's type.
        let ty = &parameter.ty;
        let span = snippet::ours_at(snippet::ends(&parameter.ty).0);
        if record.constructor.is_some() {
            quote_spanned!(span=> __xml::identity::<#ty>(#code))
        } else {
            code
        }
    });
    let Some(constructor) = &record.constructor else {
        let members = record.parameters.iter().map(|it| &it.member);
        let skipped = skipped(record);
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
    let reason = quote_spanned!(constructor.span()=> __xml::ConstructorError(#value).reason());
    let outcome = quote_spanned!(function.span()=> __xml::Attempted::<Self>::outcome(#call));
    quote! {
        match #outcome {
            __xml::Ok(#value) => __xml::Some(#value),
            __xml::Err(#value) => #mark.refuse(#machine, #reason),
        }
    }
}
