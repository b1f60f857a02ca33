//! Writing a record or a group.

use std::collections::BTreeMap;
use syn::ext::IdentExt;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::snippet::{self, local, numbered};
use super::{generics, read, shape};
use crate::model::{Body, Declaration, Kind, Node, Parameter, Record, SerdeRole};

pub fn of(declaration: &Declaration, record: &Record) -> Option<TokenStream> {
    if !declaration.options.write {
        return None;
    }
    let out = local("out");
    let place = local("place");
    let shape = quote!(<Self as __xml::Bind<'static>>::SHAPE);
    let check = check(declaration);
    let body = |check| body(declaration, record, &shape, check);
    let parts = parts(record);
    // A map has keys and values but no record of them, so a possible entry is written from its parts.
    let (body, entry) = match &record.parameters[..] {
        [key, value] if record.constructor.is_none() => {
            let first = numbered("part", 0);
            let second = numbered("part", 1);
            let key_ty = &key.ty;
            let value_ty = &value.ty;
            let name = quote!(__xml::WriteEntry<#key_ty, #value_ty>);
            let unchecked = body(None);
            let function = quote! {
                #[inline]
                fn write_entry(#first: &#key_ty, #second: &#value_ty, #out: &mut __xml::Serializer, #place: __xml::Place) -> __xml::Outcome {
                    #unchecked
                }
            };
            let key = &key.member;
            let value = &value.member;
            let call = quote!(<Self as #name>::write_entry(&self.#key, &self.#value, #out, #place));
            (quote!(#check #call), Some(generics::for_writing(declaration, &name, &function)))
        }
        _ => {
            let body = body(check.as_ref());
            (quote!(#parts #body), None)
        }
    };
    let for_group = (record.is_group() || declaration.can_flatten()).then(|| {
        let attributes = attributes(record, &record.children(declaration.options.any_order), &shape);
        quote!(fn write_attributes(&self, #out: &mut __xml::StartTag<'_>) -> __xml::Outcome { #parts #attributes __xml::Ok(()) })
    });
    let write = function(&body);
    let implementation = generics::writing(declaration, &quote!(#write #for_group));
    Some(quote!(#implementation #entry))
}

/// `ToXml::write` with `body`.
pub fn function(body: &TokenStream) -> TokenStream {
    let out = local("out");
    let place = local("place");
    quote!(fn write(&self, #out: &mut __xml::Serializer, #place: __xml::Place) -> __xml::Outcome { #body })
}

/// Writes the parts, which are in their locals. `check` runs within the element.
fn body(
    declaration: &Declaration,
    record: &Record,
    shape: &TokenStream,
    check: Option<&TokenStream>,
) -> TokenStream {
    let out = local("out");
    let place = local("place");
    let element = local("element");
    let children = record.children(declaration.options.any_order);
    let attributes = attributes(record, &children, shape);
    let content = match record.of_kind(Kind::Text).next() {
        Some((index, parameter)) => text(index, parameter),
        None => content(&children, shape),
    };
    if record.is_group() || declaration.can_flatten() {
        quote! {
            #check
            let #element = match &mut #out.open_group(#place, #shape)? {
                __xml::Some(#out) => { #attributes __xml::Some(#out.finish()?) }
                __xml::None => __xml::None,
            };
            #content
            #out.close_group(#element)
        }
    } else {
        let version = stamp(declaration);
        let name = record.of_kind(Kind::Name).next().map(|(index, parameter)| {
            let name = local("name");
            let text =
                as_text(parameter, &snippet::phantom(&parameter.ty), &numbered("part", index));
            (quote!(let #name = #out.own_name(#text)?;), quote!(__xml::Some(&#name)))
        });
        let (naming, name) = name.unwrap_or_else(|| (TokenStream::new(), quote!(__xml::None)));
        let start = start_tag(&quote!(#out.open(#place, #shape, #name)), &attributes);
        quote!(#version #naming #start #check #content #out.close(#element))
    }
}

/// The arm of a `match` on an enum for its variant with the fields of `declaration`. `first` runs first.
pub fn variant(declaration: &Declaration, first: &TokenStream) -> Option<TokenStream> {
    let Body::Record(record @ Record { variant: Some((_, variant)), .. }) = &declaration.body
    else {
        return None;
    };
    let written = record.parameters.iter().enumerate().filter(|(_, it)| has_part(it));
    let (parts, members): (Vec<_>, Vec<_>) =
        written.map(|(index, it)| (numbered("part", index), &it.member)).unzip();
    let this = generics::this(declaration);
    let body = body(declaration, record, &quote!(<#this as __xml::Bind<'static>>::SHAPE), None);
    Some(quote!(Self::#variant { #(#members: #parts,)* .. } => { #first #body }))
}

/// Refuses a value that its `check` would refuse to read.
pub fn check(declaration: &Declaration) -> Option<TokenStream> {
    read::verdict(declaration, &quote!(self)).map(|verdict| quote!(#verdict?;))
}

pub fn stamp(declaration: &Declaration) -> Option<TokenStream> {
    let out = local("out");
    let current = declaration.options.migrations.len();
    let names = snippet::names(std::slice::from_ref(declaration.version.as_ref()?));
    let migrations = &declaration.options.migrations;
    let step = local("step");
    let migration =
        quote!(|#step| __xml::identity::<&[__xml::Migration]>(&[#(#migrations),*])[#step]);
    Some(quote!(#out.requirements.version(const { #names }, #current, #migration);))
}

/// Writes the start tag that `open` gives, which is the `out` of its `attributes`.
fn start_tag(open: &TokenStream, attributes: &TokenStream) -> TokenStream {
    let out = local("out");
    let element = local("element");
    quote!(let #element = { let #out = &mut #open?; #attributes #out.finish()? };)
}

fn is_written(parameter: &Parameter) -> bool {
    parameter.kind != Kind::Context && parameter.options.obsolete.is_none()
}

fn has_part(parameter: &Parameter) -> bool {
    is_written(parameter) || parameter.options.is_obsolete_field
}

/// Tells an edit what the obsolete part `index` holds, unless that is what its absence gives.
fn obsolete(index: usize, parameter: &Parameter) -> TokenStream {
    let out = local("out");
    let part = numbered("part", index);
    let value = local("value");
    let (name, spelling) = match parameter.kind {
        Kind::Attribute => (format!("@{}", parameter.naming.names[0].local), None),
        Kind::Multiple => {
            (parameter.ident.unraw().to_string(), Some(quote!(__xml::spell_count(#value.iter()))))
        }
        _ => (parameter.ident.unraw().to_string(), None),
    };
    let spelling =
        spelling.unwrap_or_else(|| quote!(__xml::Some(__xml::Peek(#value).spelling(&#out.values))));
    let spelt = quote!(#value.and_then(|#value| #spelling));
    let default = with_default(parameter, &spelt).unwrap_or_else(|| quote!(__xml::None));
    quote!(if #out.is_editing() {
        let #value = __xml::Peek(#part).present();
        let #value = [#spelt, #default];
        #out.obsolete(#name, #value)?;
    })
}

/// A reference to each field, or to what each getter returns.
fn parts(record: &Record) -> TokenStream {
    let written = record.parameters.iter().enumerate().filter(|(_, parameter)| has_part(parameter));
    let part = |(index, parameter): (usize, &Parameter)| {
        let part = numbered("part", index);
        let ident = &parameter.member;
        let call = quote_spanned!(parameter.ident.span()=> ());
        match (&record.constructor, parameter.kind) {
            (None, _) => quote!(let #part = &self.#ident;),
            (Some(_), Kind::Multiple | Kind::Attributes) => {
                quote!(let #part = &__xml::Peek(self.#ident #call).listed();)
            }
            (Some(_), _) => quote!(let #part = &self.#ident #call;),
        }
    };
    written.map(part).collect()
}

/// `value`, which is declared as `phantom` says, paired with the converter of `parameter`.
fn converted(parameter: &Parameter, phantom: &TokenStream, value: &syn::Ident) -> TokenStream {
    snippet::converted(&parameter.ty, parameter.converter.as_ref(), phantom, value)
}

fn as_text(parameter: &Parameter, phantom: &TokenStream, value: &syn::Ident) -> TokenStream {
    let value = converted(parameter, phantom, value);
    quote_spanned!(snippet::ends(&parameter.ty).0=> __xml::EmitText::text(#value))
}

/// Runs `code` with what is inside the `Option` of the default of `parameter`, if it has a default.
fn with_default(parameter: &Parameter, code: &TokenStream) -> Option<TokenStream> {
    let default = snippet::default(parameter.default.as_ref()?);
    let whole = local("default");
    let value = local("value");
    let ty = &parameter.ty;
    Some(quote!({
        let #whole: #ty = #default;
        let #value = __xml::Peek(&#whole).present();
        let #value = #code;
        #value
    }))
}

/// Whether `parameter` has a default, and that has no text.
fn has_empty_default(parameter: &Parameter) -> Option<TokenStream> {
    let out = local("out");
    let value = local("value");
    let text = as_text(parameter, &snippet::inner(&parameter.ty), &value);
    with_default(parameter, &quote!(#value.is_some_and(|#value| #out.values.is_empty(#text))))
}

/// Whether `parameter` is `None` where the document lacks it.
fn reads_as_none(parameter: &Parameter) -> TokenStream {
    let value = local("value");
    let option_adapter = snippet::option_adapter(&parameter.ty);
    with_default(parameter, &quote!(#value.is_none()))
        .unwrap_or_else(|| quote!(#option_adapter.is_option))
}

/// Runs `code` with the value of the part `index`, or `absent` if that is `None`.
fn if_present(index: usize, code: &TokenStream, absent: &TokenStream) -> TokenStream {
    let part = numbered("part", index);
    let value = local("value");
    quote! {
        match __xml::Peek(#part).present() {
            __xml::Some(#value) => { #code }
            __xml::None => #absent?,
        }
    }
}

fn prefixes(parameter: &Parameter) -> TokenStream {
    let prefixes =
        parameter.options.prefixes_in_force().map(|(prefix, uri)| quote!((#prefix, #uri)));
    quote!(&[#(#prefixes),*])
}

fn attributes(record: &Record, children: &[Node<'_>], shape: &TokenStream) -> TokenStream {
    let out = local("out");
    let key = local("key");
    let value = local("value");
    let declared = record
        .of_kind(Kind::Attribute)
        .enumerate()
        .filter(|(_, (_, parameter))| has_part(parameter));
    let declared = declared.map(|(number, (index, parameter))| {
        if !is_written(parameter) {
            return (index, obsolete(index, parameter));
        }
        let text = as_text(parameter, &snippet::inner(&parameter.ty), &value);
        let declared = quote!(&#shape.attributes[#number]);
        let is_none = reads_as_none(parameter);
        let is_default_empty = has_empty_default(parameter)
            .filter(|_| parameter.options.empty_is_none)
            .unwrap_or_else(|| quote!(false));
        // Only attributes in a namespace are known to hold prefixes.
        let prefixes = if parameter.naming.names[0].namespaces.is_plain() {
            quote!(__xml::None)
        } else {
            let prefixes = prefixes(parameter);
            quote!(__xml::Some(#prefixes))
        };
        let values = local("values");
        let default =
            with_default(parameter, &quote!(#value.map(|#value| #values.spelling(#text))));
        let default =
            default.map(|default| quote!(#out.note_default(#declared, &|#values| #default);));
        let mut write =
            quote!(#out.attribute(#declared, #text, #is_default_empty, #prefixes)?; #default);
        if let Some(default) =
            with_default(parameter, &quote!(#value.and_then(|#value| #values.written(#text))))
        {
            write = quote!(if !#out.omits(#declared, #text, &|#values| #default) { #write });
        }
        (index, if_present(index, &write, &quote!(#out.absent_attribute(#declared, #is_none))))
    });
    let rest = record.of_kind(Kind::Attributes).map(|(index, parameter)| {
        let part = numbered("part", index);
        let field_options = snippet::field_options(&parameter.options);
        let filler = snippet::filler(&parameter.ty);
        let text = as_text(parameter, &quote!(__xml::value_of_pair(#filler.item)), &value);
        let prefixes = prefixes(parameter);
        let keys = local("keys");
        let filter = snippet::attribute_filter(&parameter.options);
        quote! {
            let #keys = &mut __xml::BTreeSet::new();
            for (#key, #value) in #part.iter() {
                #out.other_attribute(#keys, (__xml::AsRef::<__xml::str>::as_ref(#key), #text), #field_options, #prefixes, #filter)?;
            }
        }
    });
    let in_order: BTreeMap<_, _> = declared.chain(group_attributes(children, shape)).collect();
    in_order.into_values().chain(rest).collect()
}

/// The attributes of those of `nodes` that turn out to be groups, by the index of their parameter.
fn group_attributes(nodes: &[Node<'_>], shape: &TokenStream) -> BTreeMap<usize, TokenStream> {
    let out = local("out");
    let value = local("value");
    let one = |(position, node): (usize, &Node<'_>)| match node {
        Node::Parameter(index, it)
            if it.kind != Kind::Multiple
                && it.converter.is_none()
                && !it.naming.is_explicit
                && is_written(it) =>
        {
            let part = numbered("part", *index);
            let held = converted(it, &TokenStream::new(), &value);
            let call = quote_spanned! {snippet::ends(&it.ty).0=>
                __xml::Emit::emit_attributes(#held, #out, __xml::Place::child(#shape, #position))
            };
            let code =
                quote!(if let __xml::Some(#value) = __xml::Peek(#part).present() { #call?; });
            Some((*index, code))
        }
        _ => None,
    };
    nodes.iter().enumerate().filter_map(one).collect()
}

fn text(index: usize, parameter: &Parameter) -> TokenStream {
    let out = local("out");
    let field_options = snippet::field_options(&parameter.options);
    let text = as_text(parameter, &snippet::inner(&parameter.ty), &local("value"));
    let option_adapter = snippet::option_adapter(&parameter.ty);
    let is_none = reads_as_none(parameter);
    let refuses_empty = has_empty_default(parameter)
        .map_or_else(|| quote!(#option_adapter.is_option), |is_empty| quote!(!#is_empty));
    let mut write = quote!(#out.text(#text, #field_options, #refuses_empty)?;);
    if parameter.options.serde.is_some() {
        let presence = snippet::presence(parameter);
        write = quote!(#out.serde_text(#text, #field_options, #refuses_empty, #presence)?;);
    }
    if_present(index, &write, &quote!(__xml::check_none(#is_none)))
}

fn content(nodes: &[Node<'_>], shape: &TokenStream) -> TokenStream {
    let out = local("out");
    let wrapper = local("wrapper");
    let element = local("element");
    let one = |(position, node): (usize, &Node<'_>)| match node {
        Node::Parameter(index, it) if it.options.is_obsolete_field => obsolete(*index, it),
        Node::Parameter(_, parameter) if !is_written(parameter) => TokenStream::new(),
        Node::Parameter(index, parameter) => {
            let place = quote!(__xml::Place::child(#shape, #position));
            let is_none = reads_as_none(parameter);
            let is_list = parameter.kind == Kind::Multiple;
            let write = if is_list {
                list(parameter, &place, &quote!(&#shape.children[#position]))
            } else {
                single(parameter, &place)
            };
            let absent = if is_list && !parameter.wrappers.is_empty() {
                quote!(#wrapper.absent_list(#is_none))
            } else {
                quote!(#out.absent_child(#place, #is_none))
            };
            if_present(*index, &write, &absent)
        }
        Node::Wrapper(_, _, inner) => {
            let inside = shape::inside(shape, position);
            let attributes = group_attributes(inner, &inside).into_values();
            let content = content(inner, &inside);
            let start = start_tag(&quote!(#wrapper.open(#out)), &attributes.collect());
            quote!({
                let #wrapper = &mut __xml::Wrapper::new(#out, __xml::Place::child(#shape, #position));
                #start
                #content
                #wrapper.close(#out, #element)?;
            })
        }
    };
    nodes.iter().enumerate().map(one).collect()
}

/// Writes `value`, one child of `parameter`, at `place`.
fn emit(parameter: &Parameter, value: &syn::Ident, place: &TokenStream) -> TokenStream {
    let out = local("out");
    let span = snippet::ends(&parameter.ty).0;
    let held = converted(parameter, &snippet::item_type(parameter), value);
    let emit = quote_spanned!(span=> __xml::Emit::emit(#held, #out, #place));
    match parameter.options.role {
        Some(SerdeRole::Text) => {
            let is_empty = has_empty_default(parameter).unwrap_or_else(|| quote!(false));
            let flag = local("is_default_empty");
            quote!({ let #flag = #is_empty; #out.content(__xml::EmitText::text(#held), #place, #flag) })
        }
        Some(SerdeRole::Content) => {
            quote!(__xml::Peek(#held).content(#out, #place).unwrap_or_else(|| #emit))
        }
        _ => emit,
    }
}

fn single(parameter: &Parameter, place: &TokenStream) -> TokenStream {
    let out = local("out");
    let value = local("value");
    let at = local("at");
    let write = emit(parameter, &value, &quote!(#at));
    let lenient = quote!(#value.map_or(#at, |#value| #out.with_default(#at, &|#out, #at| #write)));
    let lenient = with_default(parameter, &lenient)
        .filter(|_| parameter.options.empty_is_none)
        .map(|lenient| quote!(let #at = #lenient;));
    let default = quote!(#value.map_or(__xml::Ok(()), |#value| #write));
    let Some(default) = with_default(parameter, &default) else {
        return quote!(let #at = #place; #write?;);
    };
    let whole = local("default");
    quote! {
        let #at = #place;
        #lenient
        let #whole = &|#out: &mut __xml::Serializer, #at: __xml::Place| #default;
        if !#out.omits(#at, &|#out, #at| #write, #whole) {
            #write?;
            #out.note_default(#at, #whole);
        }
    }
}

fn list(parameter: &Parameter, place: &TokenStream, child: &TokenStream) -> TokenStream {
    let out = local("out");
    let key = local("key");
    let value = local("value");
    let item = local("item");
    let count = local("count");
    let (pattern, write) = match &parameter.entry {
        Some(entry) => {
            let write = quote_spanned! {snippet::ends(entry).0=>
                <#entry as __xml::WriteEntry<_, _>>::write_entry(#key, #item, #out, #place)
            };
            (quote!((#key, #item)), write)
        }
        None => {
            let write = emit(parameter, &item, place);
            (quote!(#item), quote!(let #item = __xml::Peek(&#item).item(); #write))
        }
    };
    let is_empty =
        quote!(#value.is_some_and(|#value| __xml::Iterator::next(&mut #value.iter()).is_none()));
    let is_default_empty = with_default(parameter, &is_empty).unwrap_or_else(|| quote!(true));
    let wrapper = local("wrapper");
    let wrapper = if parameter.wrappers.is_empty() {
        quote!(__xml::None)
    } else {
        quote!(__xml::Some(&mut *#wrapper))
    };
    let items = quote_spanned!(snippet::ends(&parameter.ty).0=> .iter());
    quote! {
        let mut #count = 0;
        for #pattern in #value #items {
            #count += 1;
            #write?;
        }
        __xml::check_list(#child, #count, #wrapper, #is_default_empty)?;
    }
}
