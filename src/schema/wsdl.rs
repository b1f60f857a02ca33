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
        #[xml(namespace = "http://schemas.xmlsoap.org/wsdl/soap/" | "http://schemas.xmlsoap.org/wsdl/soap12/")]
        multiple header: Vec<Header>,
    )>

    pub <_ => Body(
        attribute namespace: Option<String>,
        attribute parts: Option<Vec<String>> with List,
        attribute usage: String as "use" = "literal",
    )>

    pub <_ => Header(attribute message: Option<QName>, attribute part: String = "")>
}

/// The namespaces of `encodingStyle` in SOAP 1.1 and 1.2.
const ENVELOPES: &str =
    "http://schemas.xmlsoap.org/soap/envelope/ http://www.w3.org/2003/05/soap-envelope";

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
                let name = direction.and_then(Direction::message);
                let message = name.and_then(|name| messages.get(name));
                let headers = bound_direction.iter().flat_map(|it| it.header());
                let in_headers: Vec<&str> =
                    headers.filter(|it| it.message() == name).map(Header::part).collect();
                let body = bound_direction.and_then(|it| it.body().first());
                if let (Some(message), Some(body)) = (message, body) {
                    let namespace = body.namespace().unwrap_or(file.target_namespace());
                    schemas.push(wrapper_schema(
                        namespace,
                        &format!("{}{suffix}", bound.name()),
                        message,
                        body,
                        &in_headers,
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

/// `in_headers` are the parts of `message` that the binding puts into headers.
fn wrapper_schema(
    namespace: &str,
    name: &str,
    message: &Message,
    body: &Body,
    in_headers: &[&str],
) -> Element {
    let schema =
        Element::new(&format!("{{{XS}}}schema")).with_attribute("targetNamespace", namespace);
    let is_encoded = body.usage() == "encoded";
    let mut sequence = schema.new_child("sequence");
    for part in message.parts() {
        let name = part.optional_attribute("name").map_or("", |it| it.value());
        let mut accessor = accessor(part);
        match body.parts() {
            Some(listed) if listed.iter().all(|it| it != name) => continue,
            // WSDL says that the body then has every part, but most toolkits leave out the headers.
            None if in_headers.contains(&name) => {
                accessor = accessor.with_attribute("minOccurs", "0")
            }
            _ => {}
        }
        if is_encoded && accessor.optional_attribute("ref").is_none() {
            accessor = accessor.with_attribute("nillable", "true");
        }
        sequence = sequence.with_child(accessor);
    }
    let mut ty = schema.new_child("complexType").with_child(sequence);
    if is_encoded {
        let style = schema.new_child("anyAttribute").with_attribute("namespace", ENVELOPES);
        ty = ty.with_child(style.with_attribute("processContents", "skip"));
    }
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
