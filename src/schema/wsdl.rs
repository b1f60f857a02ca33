//! WSDL 1.1: the schemas in its types, and the elements that RPC operations put around their parts.

use std::collections::HashMap;

use crate::chars::XS;
use crate::convert::List;
use crate::{Element, QName, Spanned};

crate::bind! {
    #![xml(namespace = "http://schemas.xmlsoap.org/wsdl/", rename_all = "camelCase", order = any, trim)]
    #![xml(unknown_elements = skip, unknown_attributes = skip, unknown_text = skip)]

    pub <definitions => Definitions(
        attribute base: Option<String> as "xml:base",
        attribute target_namespace: String = "",
        multiple import: Vec<Import>,
        multiple types: Vec<Types>,
        multiple message: Vec<Message>,
        multiple port_type: Vec<PortType>,
        multiple binding: Vec<Binding>,
    )>

    pub <_ => Import(attribute namespace: String = "", attribute location: Option<Spanned<String>>)>

    pub <_ => Types(
        attribute base: Option<String> as "xml:base",
        #[xml(wildcard = not "http://schemas.xmlsoap.org/wsdl/")] multiple schemas: Vec<Element>,
    )>

    pub <_ => Message(attribute name: String = "", multiple parts: Vec<Element> as "part")>

    pub <_ => PortType(attribute name: String = "", multiple operation: Vec<Operation>)>

    pub <_ => Binding(
        attribute port_type: Option<QName> as "type",
        #[xml(namespace = "http://schemas.xmlsoap.org/wsdl/soap/" | "http://schemas.xmlsoap.org/wsdl/soap12/")]
        multiple soap: Vec<Style> as "binding",
        multiple operation: Vec<Operation>,
    )>

    /// An operation of a port type or of a binding.
    pub <_ => Operation(
        attribute name: String = "",
        #[xml(namespace = "http://schemas.xmlsoap.org/wsdl/soap/" | "http://schemas.xmlsoap.org/wsdl/soap12/")]
        multiple soap: Vec<Style> as "operation",
        optional input: Option<Direction>,
        optional output: Option<Direction>,
    )>

    pub <_ => Style(attribute style: Option<String>)>

    pub <_ => Direction(
        attribute message: Option<QName>,
        #[xml(namespace = "http://schemas.xmlsoap.org/wsdl/soap/" | "http://schemas.xmlsoap.org/wsdl/soap12/")]
        multiple body: Vec<Body>,
    )>

    pub <_ => Body(attribute namespace: Option<String>, attribute parts: Option<Vec<String>> with List)>
}

/// A schema for each element that an RPC operation puts into the body of a SOAP message.
pub(super) fn rpc_schemas(files: &[&Definitions]) -> Vec<Element> {
    let mut messages = HashMap::new();
    let mut operations = HashMap::new();
    for file in files {
        let name = |local: &str| QName::new(file.target_namespace(), local);
        messages.extend(file.message().iter().map(|it| (name(it.name()), it)));
        for port_type in file.port_type() {
            let own = port_type.operation().iter().rev();
            operations.extend(own.map(|it| ((name(port_type.name()), it.name()), it)));
        }
    }
    let mut schemas = Vec::new();
    for file in files {
        for (port_type, bound) in file.binding().iter().flat_map(Binding::rpc_operations) {
            let Some(operation) = operations.get(&(port_type.clone(), bound.name())) else {
                continue;
            };
            let directions = [
                ("", operation.input(), bound.input()),
                ("Response", operation.output(), bound.output()),
            ];
            for (suffix, direction, bound_direction) in directions {
                let message =
                    direction.and_then(Direction::message).and_then(|name| messages.get(name));
                let body = bound_direction.and_then(|it| it.body().first());
                if let (Some(message), Some(body)) = (message, body) {
                    let namespace = body.namespace().unwrap_or(file.target_namespace());
                    schemas.push(wrapper_schema(
                        namespace,
                        &format!("{}{suffix}", bound.name()),
                        message,
                        body,
                    ));
                }
            }
        }
    }
    schemas
}

impl Binding {
    /// Its operations in the RPC style, each after the name of its port type.
    fn rpc_operations(&self) -> impl Iterator<Item = (&QName, &Operation)> {
        let is_rpc = |it: &&Operation| {
            it.soap().iter().chain(self.soap()).find_map(Style::style) == Some("rpc")
        };
        self.operation().iter().filter(is_rpc).filter_map(|it| Some((self.port_type()?, it)))
    }
}

fn wrapper_schema(namespace: &str, name: &str, message: &Message, body: &Body) -> Element {
    let schema =
        Element::new(&format!("{{{XS}}}schema")).with_attribute("targetNamespace", namespace);
    let is_in_body = |part: &&Element| {
        let name = part.optional_attribute("name").map_or("", |it| it.value());
        body.parts().is_none_or(|listed| listed.iter().any(|it| it == name))
    };
    let accessors = message.parts().iter().filter(is_in_body).map(accessor);
    let sequence = accessors.fold(schema.new_child("sequence"), Element::with_child);
    let ty = schema.new_child("complexType").with_child(sequence);
    let element = schema.new_child("element").with_attribute("name", name).with_child(ty);
    schema.with_child(element)
}

/// The declaration of the child for `part`. It is made from the part, to keep its prefixes and place.
fn accessor(part: &Element) -> Element {
    let mut element = part.clone().with_prefix("xmlbind-xs", XS);
    element.rename(&format!("{{{XS}}}element"));
    element.remove_children_if(|_| true);
    if let Ok(true) = element.rename_attribute("element", "ref") {
        element.remove_attribute("name");
    }
    element
}
