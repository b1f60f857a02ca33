//! Writing a record or a group.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::spell::{self, local, numbered};
use super::{describe, generics};
use crate::model::{Declaration, Kind, Node, Parameter, Record};

pub fn of(declaration: &Declaration, record: &Record) -> Option<TokenStream> {
    if !declaration.options.write {
        return None;
    }
    let (out, place) = (local("out"), local("place"));
    let children = record.children(declaration.options.any_order);
    let shape = quote!(<Self as __xml::Bind<'static>>::SHAPE);
    let attributes = attributes(record, &children, &shape);
    let content = match record.of_kind(Kind::Text).next() {
        Some((index, parameter)) => text(index, parameter),
        None => content(&children, &shape),
    };
    let body = if record.is_group() {
        let has_element = local("has_element");
        quote! {
            let #has_element = #out.open_group(#place, #shape)?;
            if #has_element { #attributes }
            #content
            #out.close_group(#has_element)
        }
    } else {
        let version = stamp(declaration);
        let name = record.of_kind(Kind::Name).next().map(|(index, parameter)| {
            let (name, text) = (
                local("name"),
                as_text(parameter, &spell::phantom(&parameter.ty), &numbered("part", index)),
            );
            (quote!(let #name = #out.own_name(#text)?;), quote!(__xml::Some(&#name)))
        });
        let (naming, name) = name.unwrap_or_else(|| (TokenStream::new(), quote!(__xml::None)));
        quote!(#version #naming #out.open(#place, #shape, #name)?; #attributes #content #out.close())
    };
    let parts = parts(record);
    // A map has keys and values but no record of them, so a possible entry is written from its parts.
    let (body, entry) = match &record.parameters[..] {
        [key, value] if record.constructor.is_none() => {
            let (first, second, (key_ty, value_ty)) =
                (numbered("part", 0), numbered("part", 1), (&key.ty, &value.ty));
            let name = quote!(__xml::WriteEntry<#key_ty, #value_ty>);
            let function = quote! {
                #[inline]
                fn write_entry(#first: &#key_ty, #second: &#value_ty, #out: &mut __xml::Emitter<'_>, #place: __xml::Place) -> __xml::Outcome {
                    #body
                }
            };
            let (key, value) = (&key.ident, &value.ident);
            let call = quote!(<Self as #name>::write_entry(&self.#key, &self.#value, #out, #place));
            (call, Some(generics::for_writing(declaration, &name, &function)))
        }
        _ => (quote!(#parts #body), None),
    };
    let for_group = record.is_group().then(|| {
        quote!(fn write_attributes(&self, #out: &mut __xml::Emitter<'_>) -> __xml::Outcome { #parts #attributes __xml::Ok(()) })
    });
    let write = quote!(fn write(&self, #out: &mut __xml::Emitter<'_>, #place: __xml::Place) -> __xml::Outcome { #body });
    let implementation = generics::writing(declaration, &quote!(#write #for_group));
    Some(quote!(#implementation #entry))
}

pub fn stamp(declaration: &Declaration) -> Option<TokenStream> {
    let (out, current) = (local("out"), declaration.options.migrations.len());
    let names = spell::names(std::slice::from_ref(declaration.version.as_ref()?));
    Some(quote!(#out.demand_version(const { #names }, #current);))
}

fn is_written(parameter: &Parameter) -> bool {
    parameter.kind != Kind::Context && parameter.options.obsolete.is_none()
}

/// A reference to each field, or to what each getter returns.
fn parts(record: &Record) -> TokenStream {
    let written =
        record.parameters.iter().enumerate().filter(|(_, parameter)| is_written(parameter));
    let part = |(index, parameter): (usize, &Parameter)| {
        let (part, ident) = (numbered("part", index), &parameter.ident);
        let call = record.constructor.as_ref().map(|_| quote_spanned!(ident.span()=> ()));
        quote!(let #part = &self.#ident #call;)
    };
    written.map(part).collect()
}

/// `value`, which is declared as `phantom` says, paired with the converter of `parameter`.
fn converted(parameter: &Parameter, phantom: &TokenStream, value: &syn::Ident) -> TokenStream {
    spell::converted(&parameter.ty, parameter.converter.as_ref(), phantom, value)
}

fn as_text(parameter: &Parameter, phantom: &TokenStream, value: &syn::Ident) -> TokenStream {
    let value = converted(parameter, phantom, value);
    quote_spanned!(spell::ends(&parameter.ty).0=> __xml::EmitText::text(#value))
}

/// Whether the default of `parameter`, if it has one, passes `test`, a method of what is in its `Option`.
fn default_is(parameter: &Parameter, test: &TokenStream) -> TokenStream {
    let Some(default) = parameter.default.as_ref().map(spell::default) else { return quote!(true) };
    let (value, ty) = (local("default"), &parameter.ty);
    quote!({ let #value: #ty = #default; let #value = __xml::Peek(&#value).present().#test; #value })
}

/// Runs `code` with the value of the part `index`, unless that is `None`.
fn if_present(index: usize, parameter: &Parameter, code: &TokenStream) -> TokenStream {
    let (out, part, value) = (local("out"), numbered("part", index), local("value"));
    let (peel, is_default_none) =
        (spell::peel(&parameter.ty), default_is(parameter, &quote!(is_none())));
    let is_wrapped_list = parameter.kind == Kind::Multiple && !parameter.wrappers.is_empty();
    quote! {
        match __xml::Peek(#part).present() {
            __xml::Some(#value) => { #code }
            __xml::None => #out.absent(#peel.is_option && #is_default_none, #is_wrapped_list)?,
        }
    }
}

fn attributes(record: &Record, children: &[Node<'_>], shape: &TokenStream) -> TokenStream {
    let (out, key, value) = (local("out"), local("key"), local("value"));
    let declared = record
        .of_kind(Kind::Attribute)
        .enumerate()
        .filter(|(_, (_, parameter))| is_written(parameter));
    let declared = declared.map(|(number, (index, parameter))| {
        let text = as_text(parameter, &spell::inner(&parameter.ty), &value);
        if_present(index, parameter, &quote!(#out.attribute(&#shape.attributes[#number], #text)?;))
    });
    let rest = record.of_kind(Kind::Attributes).map(|(index, parameter)| {
        let (part, reading, filler) = (
            numbered("part", index),
            spell::reading(&parameter.options),
            spell::filler(&parameter.ty),
        );
        let text = as_text(parameter, &quote!(__xml::value_of_pair(#filler.item)), &value);
        quote! {
            for (#key, #value) in #part.iter() {
                #out.other_attribute(__xml::AsRef::<__xml::str>::as_ref(#key), #text, #reading)?;
            }
        }
    });
    let of_groups = group_attributes(children, shape);
    quote!(#(#declared)* #of_groups #(#rest)*)
}

/// The attributes of those of `nodes` that turn out to be groups.
fn group_attributes(nodes: &[Node<'_>], shape: &TokenStream) -> TokenStream {
    let (out, value) = (local("out"), local("value"));
    let one = |(position, node): (usize, &Node<'_>)| match node {
        Node::Parameter(index, it)
            if it.kind != Kind::Multiple
                && it.converter.is_none()
                && !it.naming.is_explicit
                && is_written(it) =>
        {
            let (part, held) =
                (numbered("part", *index), converted(it, &TokenStream::new(), &value));
            let call = quote_spanned! {spell::ends(&it.ty).0=>
                __xml::Emit::emit_attributes(#held, #out, __xml::Place::child(#shape, #position, 0))
            };
            Some(quote!(if let __xml::Some(#value) = __xml::Peek(#part).present() { #call?; }))
        }
        _ => None,
    };
    nodes.iter().enumerate().filter_map(one).collect()
}

fn text(index: usize, parameter: &Parameter) -> TokenStream {
    let (out, reading) = (local("out"), spell::reading(&parameter.options));
    let text = as_text(parameter, &spell::inner(&parameter.ty), &local("value"));
    let (peel, has_default) = (spell::peel(&parameter.ty), parameter.default.is_some());
    if_present(
        index,
        parameter,
        &quote!(#out.text(#text, #reading, #peel.is_option || #has_default)?;),
    )
}

fn content(nodes: &[Node<'_>], shape: &TokenStream) -> TokenStream {
    let out = local("out");
    let one = |(position, node): (usize, &Node<'_>)| match node {
        Node::Parameter(_, parameter) if !is_written(parameter) => TokenStream::new(),
        Node::Parameter(index, parameter) => {
            if_present(*index, parameter, &child(parameter, shape, position))
        }
        Node::Wrapper(_, _, inner) => {
            let inside = describe::inside(shape, position);
            let (attributes, content) = (group_attributes(inner, &inside), content(inner, &inside));
            quote!(#out.open_wrapper(__xml::Place::child(#shape, #position, 0))?; #attributes #content #out.close_wrapper()?;)
        }
    };
    nodes.iter().enumerate().map(one).collect()
}

/// Writes the value of the child `position` of `shape`.
fn child(parameter: &Parameter, shape: &TokenStream, position: usize) -> TokenStream {
    let (out, key, value, item, count) =
        (local("out"), local("key"), local("value"), local("item"), local("count"));
    let emit = |value: &syn::Ident, number: TokenStream| {
        let value = converted(parameter, &spell::item_type(parameter), value);
        quote_spanned!(spell::ends(&parameter.ty).0=> __xml::Emit::emit(#value, #out, __xml::Place::child(#shape, #position, #number))?;)
    };
    if parameter.kind != Kind::Multiple {
        return emit(&value, quote!(0));
    }
    let (pattern, write) = match &parameter.entry {
        Some(entry) => {
            let write = quote_spanned! {spell::ends(entry).0=>
                <#entry as __xml::WriteEntry<_, _>>::write_entry(#key, #item, #out, __xml::Place::child(#shape, #position, #count))?;
            };
            (quote!((#key, #item)), write)
        }
        None => (quote!(ref #item), emit(&item, quote!(#count))),
    };
    let is_empty =
        quote!(is_some_and(|#value| __xml::Iterator::next(&mut #value.iter()).is_none()));
    let (is_wrapped, is_default_empty) =
        (!parameter.wrappers.is_empty(), default_is(parameter, &is_empty));
    let items = quote_spanned!(spell::ends(&parameter.ty).0=> .iter());
    quote! {
        let mut #count = 0;
        for #pattern in #value #items {
            #count += 1;
            #write
        }
        #out.end_list(&#shape.children[#position], #count, #is_wrapped, #is_default_empty)?;
    }
}
