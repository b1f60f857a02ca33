//! What the option `describe` adds, and the schema types of values.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Attribute, Expr, ExprLit, Lit, Type};

use super::held::Held;
use super::snippet::{self, local};
use super::{facets, generics};
use crate::model::{Body, Choice, Declaration, Kind, Node, Options, Parameter, Record, Variant};

/// The implementation of `Describe` for a record, a group or a choice.
pub fn of(declaration: &Declaration) -> Option<TokenStream> {
    let body = match &declaration.body {
        _ if !declaration.options.describe => return None,
        Body::Record(record) => record_body(declaration, record),
        Body::Choice(choice) => choice_body(declaration, choice),
        Body::Enum(_) => return None,
    };
    let registry = local("registry");
    // The hidden record of a variant has the attributes of its enum.
    let (name, doc) = match &declaration.body {
        Body::Record(Record { variant: Some((_, variant)), .. }) => (variant, String::new()),
        _ => (&declaration.ident, doc_text(&declaration.attributes)),
    };
    let name = name.unraw().to_string();
    let version = snippet::optional(declaration.version.as_ref().map(|attribute| {
        let names = snippet::names([attribute]);
        let migrations = &declaration.options.migrations;
        quote!((const { #names }, __xml::vec![#(__xml::identity::<__xml::Migration>(#migrations)),*]))
    }));
    let function = quote! {
        fn describe(#registry: &mut __xml::described::Registry) -> __xmlbind::description::TypeRef {
            static __ANCHOR: ::core::primitive::u8 = 0;
            #registry.declare::<Self>(&__ANCHOR, |#registry| __xml::described::Declaration {
                name: #name,
                doc: #doc,
                version: #version,
                body: __xml::described::Body::#body,
            })
        }
    };
    Some(generics::describing(declaration, &function))
}

fn own(constant: &str) -> TokenStream {
    let constant = snippet::standard(constant);
    quote!(<Self as __xml::Bind<'static>>::#constant)
}

fn record_body(declaration: &Declaration, record: &Record) -> TokenStream {
    let shape = own("SHAPE");
    let of_kind = |kind: Kind| record.of_kind(kind).map(|(_, parameter)| parameter);
    let attributes = of_kind(Kind::Attribute).map(parameter);
    let mut children = Vec::new();
    add_children(&record.children(declaration.options.any_order), &mut children);
    let text = snippet::optional(of_kind(Kind::Text).next().map(parameter));
    let name = snippet::optional(of_kind(Kind::Name).next().map(parameter));
    let filter = of_kind(Kind::Attributes).next().map(|it| snippet::attribute_filter(&it.options));
    let other_attributes = snippet::optional(filter);
    quote!(Record {
        shape: #shape,
        attributes: __xml::vec![#(#attributes),*],
        children: __xml::vec![#(#children),*],
        text: #text,
        name: #name,
        other_attributes: #other_attributes,
    })
}

fn add_children(nodes: &[Node<'_>], members: &mut Vec<TokenStream>) {
    for node in nodes {
        match node {
            Node::Parameter(_, child) => members.push(parameter(child)),
            Node::Wrapper(_, _, inner) => add_children(inner, members),
        }
    }
}

fn choice_body(declaration: &Declaration, choice: &Choice) -> TokenStream {
    let variants = choice.variants.iter().map(variant);
    let variants = quote!(__xml::vec![#(#variants),*]);
    if choice.by.is_some() {
        let selector = own("SELECTOR");
        return quote!(Selection { selector: #selector, variants: #variants });
    }
    let type_info = own("TYPE_INFO");
    let options = snippet::container_options(&declaration.options, &[]);
    quote!(Choice { term: #type_info.term, options: #options, variants: #variants })
}

fn parameter(parameter: &Parameter) -> TokenStream {
    let spelt = parameter.spelt_item();
    let item = item_type(spelt, parameter.converter.as_ref(), &snippet::item_type(parameter));
    let field_options = snippet::parameter_options(parameter);
    let default = default_value(parameter).unwrap_or_else(|| quote!(__xml::None));
    let presence = snippet::presence(parameter);
    let is_list = parameter.kind == Kind::Multiple;
    let is_optional = quote!(!#is_list & (#presence != __xml::Presence::Required));
    let is_unique = if is_list {
        let filler = snippet::filler(&parameter.ty);
        quote!(#filler.is_unique)
    } else {
        quote!(false)
    };
    let respeller = respeller(parameter.converter.as_ref(), &snippet::item_type(parameter));
    let fields = quote! {
        item: #item,
        respeller: #respeller,
        options: #field_options,
        default: #default,
        is_unique: #is_unique,
        is_optional: #is_optional,
    };
    member(&parameter.ident, &parameter.attributes, &parameter.options, &fields)
}

fn variant(variant: &Variant) -> TokenStream {
    let registry = local("registry");
    let item = match &variant.ty {
        Some(ty) => item_type(ty, variant.converter.as_ref(), &snippet::phantom(ty)),
        None => {
            let options = snippet::container_options(&variant.options, &[]);
            quote!(#registry.unit(#options))
        }
    };
    let field_options = snippet::field_options(&variant.options);
    let respeller = match &variant.ty {
        Some(ty) => respeller(variant.converter.as_ref(), &snippet::phantom(ty)),
        None => quote!(__xml::None),
    };
    let fields = quote! {
        item: #item,
        respeller: #respeller,
        options: #field_options,
        default: __xml::None,
        is_unique: false,
        is_optional: false,
    };
    member(&variant.ident, &variant.attributes, &variant.options, &fields)
}

/// A `Member` with `fields`, and with those that parameters and variants have alike.
fn member(
    ident: &syn::Ident,
    attributes: &[Attribute],
    options: &Options,
    fields: &TokenStream,
) -> TokenStream {
    let name = ident.unraw().to_string();
    let doc = doc_text(attributes);
    let if_empty = snippet::optional(options.if_empty.as_ref());
    let merge = snippet::standard(if options.appends { "Append" } else { "Replace" });
    quote!(__xml::described::Member {
        name: #name,
        doc: #doc,
        if_empty: #if_empty,
        merge: __xmlbind::description::Merge::#merge,
        #fields
    })
}

/// The `ItemType` of what `phantom` stands for, which is spelt within `ty`.
fn item_type(ty: &Type, with: Option<&Type>, phantom: &TokenStream) -> TokenStream {
    let registry = local("registry");
    let with = snippet::converter(with);
    quote_spanned!(snippet::ends(ty).0=> __xml::described::item_type::<#with, _, _>(#phantom, #registry))
}

/// An `Option` of the `Respeller` for what `phantom` stands for.
fn respeller(with: Option<&Type>, phantom: &TokenStream) -> TokenStream {
    let with = snippet::converter(with);
    quote!({
        use __xml::described::{NotRespellable as _, Respellable as _};
        (&__xml::described::Respell::<#with, _>::new(#phantom)).respeller()
    })
}

/// An `Option` of the `DefaultValue`, which is `None` for a default of `None`.
fn default_value(parameter: &Parameter) -> Option<TokenStream> {
    let mut code = parameter.default.to_token_stream().to_string();
    // Printed tokens have spaces that nobody writes. Those in a string must stay.
    if !code.contains('"') {
        code = code.replace(" :: ", "::").replace("! ", "!");
    }
    let default = snippet::typed_default(parameter)?;
    let value = local("value");
    let converter = parameter.converter.as_ref();
    let default_value = spell(&quote!(#value), converter, &quote!(default_value(#code)));
    Some(quote!({
        use __xml::described::NotOptional as _;
        __xml::described::Optional(&#default).inner().map(|#value| #default_value)
    }))
}

/// An `Option` of the text that the reference `value` is written as.
pub fn spelling(value: &TokenStream, with: Option<&Type>) -> TokenStream {
    spell(value, with, &quote!(spelling()))
}

/// The `call` of a method of `Writable` or `Unwritable`, for the reference `value`.
fn spell(value: &TokenStream, with: Option<&Type>, call: &TokenStream) -> TokenStream {
    let with = snippet::converter(with);
    quote!(({
        use __xml::described::{Unwritable as _, Writable as _};
        (&__xml::described::Spell::<#with, _>::new(#value)).#call
    }))
}

/// The body of `Value::schema_type` for an `enum`.
pub fn enum_type(declaration: &Declaration, named: &[Variant], others: &[Held<'_>]) -> TokenStream {
    let name = declaration.ident.unraw().to_string();
    let doc = wanted_doc(declaration, &declaration.attributes);
    let is_qualified = declaration.options.qname;
    let variants = named.iter().map(|variant| {
        let names = snippet::names(&variant.naming.names);
        let doc = wanted_doc(declaration, &variant.attributes);
        quote!((#names, #doc))
    });
    let others = others.iter().map(|held| held.reader());
    quote!(__xml::described::enum_type(#name, #doc, #is_qualified, const { &[#(#variants),*] }, __xml::vec![#(#others::schema_type()),*]))
}

/// The body of `Value::schema_type` for a value that holds another.
pub fn newtype_type(declaration: &Declaration, held: Held<'_>, trims: bool) -> TokenStream {
    let name = declaration.ident.unraw().to_string();
    let doc = wanted_doc(declaration, &declaration.attributes);
    let reader = held.reader();
    let facets = match declaration.options.facets.is_empty() {
        true => facets::data(&declaration.options, held),
        false => quote!(__xml::Clone::clone(&*__FACETS)),
    };
    quote!(__xml::described::newtype_type(#name, #doc, #reader::schema_type(), #facets, #trims))
}

/// A value always has its schema type, but only the option puts doc comments into the program.
fn wanted_doc(declaration: &Declaration, attributes: &[Attribute]) -> String {
    if declaration.options.describe { doc_text(attributes) } else { String::new() }
}

/// The doc comments among `attributes`, as one text.
fn doc_text(attributes: &[Attribute]) -> String {
    let mut text = String::new();
    for comment in attributes.iter().filter_map(doc_comment) {
        for line in comment.split('\n') {
            text += line.strip_prefix(' ').unwrap_or(line).trim_end();
            text.push('\n');
        }
    }
    text.trim().to_owned()
}

fn doc_comment(attribute: &Attribute) -> Option<String> {
    let pair = attribute.meta.require_name_value().ok()?;
    match &pair.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) if pair.path.is_ident("doc") => {
            Some(text.value())
        }
        _ => None,
    }
}
