//! The constant shape of a record or a group.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::snippet;
use crate::model::{Declaration, Form, Kind, Node, Parameter, Record, SerdeRole};

/// The constants `TYPE_INFO` and `SHAPE`.
pub fn constants(declaration: &Declaration, record: &Record, children: &[Node<'_>]) -> TokenStream {
    let term = match &record.form {
        Form::Named(names) => {
            let names = snippet::names(names);
            quote!(Named(#names))
        }
        Form::Unnamed => quote!(Unnamed),
        Form::Wildcard => quote!(Wildcard),
        Form::Group => quote!(Group(<Self as __xml::Bind<'__de>>::SHAPE)),
    };
    let has = |kind: Kind| record.of_kind(kind).next().is_some();
    let container_options = snippet::container_options(&declaration.options, &record.parameters);
    let type_name = declaration.ident.to_string();
    let has_constructor = record.constructor.is_some();
    let container_options = quote!(#container_options.of_record(#type_name, #has_constructor));
    let can_flatten = declaration.can_flatten().then_some(true).into_iter();
    let mut expected = Vec::new();
    let attributes = record.of_kind(Kind::Attribute).map(|(_, parameter)| {
        let name = expected_name(parameter).filter(|_| !record.is_group());
        let hint = name.and_then(|_| u8::try_from(expected.len()).ok());
        expected.extend(name);
        attribute(parameter, hint)
    });
    let attributes: Vec<TokenStream> = attributes.collect();
    let hint = (!expected.is_empty())
        .then(|| quote!(hint: __xml::Hint::of(&[#(__xml::ExpectedAttribute::new(#expected)),*]),));
    let children = children.iter().map(child);
    let holds_nothing = record.parameters.iter().all(|it| it.kind == Kind::Context);
    let marker = (holds_nothing || has(Kind::Name)).then(|| quote!(marker: __xml::Marker::Yes,));
    let type_info = snippet::type_info(&quote!(#marker #hint term: __xml::Term::#term,));
    quote! {
        #type_info
        #(const CAN_FLATTEN: __xml::bool = #can_flatten;)*
        const SHAPE: &'static __xml::Shape = &__xml::Shape::new(&[#(#attributes),*], &[#(#children),*], #container_options);
    }
}

/// The name of an attribute, if the parser can find it by comparing bytes alone.
fn expected_name(parameter: &Parameter) -> Option<&str> {
    let [name] = &parameter.naming.names[..] else { return None };
    let is_plain = name.namespaces.is_plain() && parameter.options.obsolete.is_none();
    is_plain.then_some(&name.local)
}

fn attribute(parameter: &Parameter, hint: Option<u8>) -> TokenStream {
    let hint = hint.map_or_else(|| quote!(None), |number| quote!(Some(#number)));
    let names = snippet::names(&parameter.naming.names);
    let presence = snippet::presence(parameter);
    let options = &parameter.options;
    let field_options = snippet::parameter_options(parameter);
    let obsolete = options.obsolete.as_ref().map_or(quote!(None), |advice| quote!(Some(#advice)));
    quote!(__xml::Attribute { names: #names, presence: #presence, options: #field_options, obsolete: __xml::#obsolete, hint: __xml::#hint })
}

fn child(node: &Node<'_>) -> TokenStream {
    let parameter = match node {
        Node::Parameter(_, parameter) => parameter,
        Node::Wrapper(name, options, inner) => {
            let names = snippet::names([*name]);
            let container_options = snippet::container_options(options, &[]);
            let children = inner.iter().map(child);
            return quote!(__xml::Child::wrapper(#names, &__xml::Shape::new(&[], &[#(#children),*], #container_options)));
        }
    };
    let reader = snippet::reader_of(parameter);
    let names = snippet::names(&parameter.naming.names);
    let presence = snippet::presence(parameter);
    let field_options = snippet::parameter_options(parameter);
    let common = quote!(__xml::Term::Named(#names), #presence, #field_options);
    let child = match parameter.kind {
        Kind::Multiple => {
            let min = parameter.min;
            let filler = snippet::filler(&parameter.ty);
            let max = parameter.max.map_or_else(|| quote!(__xml::usize::MAX), |max| quote!(#max));
            quote!(multiple(#common, (#min, #max), #filler.form))
        }
        _ if parameter.may_be_optional => quote!(single(#common)),
        Kind::Required => quote!(required(#common)),
        _ => quote!(optional(#common)),
    };
    let obsolete = parameter.options.obsolete.iter();
    let name = parameter.ident.unraw().to_string();
    let has_as = parameter.naming.is_explicit;
    let nil = (parameter.options.keeps_nil && parameter.kind != Kind::Multiple)
        .then(|| quote!(.keeping_nil()));
    let entries = parameter.entry.as_ref().map(|_| quote!(.of_entries()));
    let filter = parameter.options.wildcard.iter().map(snippet::filter);
    let role = match parameter.options.role {
        Some(SerdeRole::Text) => quote!(.of_text(#reader.type_info)),
        Some(SerdeRole::Content) => quote!(.of_content(#reader.type_info)),
        Some(SerdeRole::Flattened) => quote!(.flattened()),
        _ => TokenStream::new(),
    };
    quote!(__xml::Child::#child.holding(#reader.type_info, #name, #has_as) #role #nil #entries #(.within(#filter))* #(.obsolete(#obsolete))*)
}

/// A call for each parameter that fails at compile time if it does not fit. `this` is `Self as Bind`.
pub fn checks(record: &Record, children: &[Node<'_>], this: &TokenStream) -> Vec<TokenStream> {
    let shape = quote!(#this::SHAPE);
    let attributes = record.of_kind(Kind::Attribute).map(|(_, it)| it.ident.span()).enumerate();
    let mut checks: Vec<TokenStream> = attributes
        .map(|(index, span)| snippet::check(span, "check_attribute", &shape, index))
        .collect();
    check_children(children, &shape, &mut checks);
    if let Some((text_index, text)) = record.of_kind(Kind::Text).next() {
        checks.extend(children.iter().enumerate().map(|(index, node)| {
            // The later of the two is the offender.
            let (child_index, child) = first_parameter(node).unwrap_or((text_index, text));
            let span = if child_index > text_index { child.kind_span } else { text.kind_span };
            snippet::check(span, "check_beside_text", &shape, index)
        }));
    }
    checks
}

fn first_parameter<'a>(node: &Node<'a>) -> Option<(usize, &'a Parameter)> {
    match node {
        Node::Parameter(index, parameter) => Some((*index, parameter)),
        Node::Wrapper(_, _, inner) => first_parameter(inner.first()?),
    }
}

fn check_children(nodes: &[Node<'_>], shape: &TokenStream, checks: &mut Vec<TokenStream>) {
    for (index, node) in nodes.iter().enumerate() {
        let span = match node {
            Node::Parameter(_, Parameter { ident, naming, .. }) => {
                if naming.names.is_empty() && !naming.is_explicit {
                    checks.push(snippet::check(ident.span(), "check_named", shape, index));
                }
                ident.span()
            }
            Node::Wrapper(name, _, inner) => {
                check_children(inner, &inside(shape, index), checks);
                name.span
            }
        };
        checks.push(snippet::check(span, "check_child", shape, index));
    }
}

/// The shape within the wrapper that is the child `index` of `shape`.
pub fn inside(shape: &TokenStream, index: usize) -> TokenStream {
    quote!(#shape.children[#index].inside())
}
