//! A schema document as it is written.

use std::collections::BTreeMap;

use super::xpath::Paths;
use crate::convert::{Converter, List, Text};
use crate::description::{Literal, Method, Name, XPath};
use crate::{Element, Invalid, Node, QName, Span, Spanned, Value, xs};

crate::bind! {
    #![xml(namespace = "http://www.w3.org/2001/XMLSchema", rename_all = "camelCase")]
    #![xml(order = any, trim)]

    pub <schema => Schema(
        attribute target_namespace: String = "",
        attribute element_form_default: Form = Form::Unqualified,
        attribute attribute_form_default: Form = Form::Unqualified,
        attribute block_default: Vec<Blocked> with List = Vec::new(),
        attribute final_default: Option<String>,
        attribute version: Option<String>,
        required notes: Notes,
        multiple references: Vec<Reference>,
        multiple definitions: Vec<Definition>,
        multiple notation: Vec<Element> as "notation",
    )>

    /// What every element of a schema may have.
    pub group Notes(
        attribute id: Option<String>,
        #[xml(wildcard = not "")] attributes foreign: BTreeMap<String, String>,
        multiple annotation: Vec<Annotation>,
    )

    #[xml(unknown_attributes = skip, unknown_elements = skip, unknown_text = skip)]
    pub <annotation => Annotation(multiple documentation: Vec<Element> as "documentation")>

    #[xml(rename_all = "lowercase")]
    pub choice Reference { Include(Spanned<Link>), Import(Spanned<Link>), Redefine(Spanned<Link>) }

    pub <_ => Link(
        attribute namespace: Option<String>,
        attribute schema_location: Option<Spanned<String>>,
        required notes: Notes,
        multiple definitions: Vec<Definition>,
    )>

    pub choice Definition {
        SimpleType(Spanned<SimpleType>),
        ComplexType(Spanned<ComplexType>),
        Element(Spanned<ElementDeclaration>),
        Attribute(Spanned<Attribute>),
        Group(Spanned<Group>),
        AttributeGroup(Spanned<AttributeGroup>),
    }

    pub <element => ElementDeclaration(
        attribute name: Option<xs::NcName>,
        attribute reference: Option<Spanned<QName>> as "ref",
        attribute type_name: Option<Spanned<QName>> as "type",
        attribute substitution_group: Option<Spanned<QName>>,
        attribute form: Option<Form>,
        attribute nillable: bool = false,
        attribute is_abstract: bool as "abstract" = false,
        attribute block: Option<Vec<Blocked>> with List,
        attribute finality: Option<String> as "final",
        required bounds: Bounds,
        required constraint: Constraint,
        required notes: Notes,
        optional simple_type: Option<Spanned<SimpleType>>,
        optional complex_type: Option<Spanned<Box<ComplexType>>>,
        multiple keys: Vec<Identity>,
    )>

    pub choice Identity { Key(Spanned<KeyParts>), Keyref(Spanned<KeyParts>), Unique(Spanned<KeyParts>) }

    pub <_ => KeyParts(
        attribute name: xs::NcName,
        attribute refer: Option<Spanned<QName>>,
        required notes: Notes,
        required selector: KeyPath,
        multiple fields: Vec<KeyPath> as "field",
    )>

    pub <_ => KeyPath(attribute xpath: XPath with Paths, required notes: Notes)>

    pub group Bounds(attribute min_occurs: Count = Count(Some(1)), attribute max_occurs: Count = Count(Some(1)))

    #[xml(trim = false)]
    pub group Constraint(
        attribute default_value: Option<RawLiteral> as "default" with RawLiteral,
        attribute fixed: Option<RawLiteral> with RawLiteral,
    )

    pub <attribute => Attribute(
        attribute name: Option<xs::NcName>,
        attribute reference: Option<Spanned<QName>> as "ref",
        attribute type_name: Option<Spanned<QName>> as "type",
        attribute form: Option<Form>,
        attribute usage: Usage as "use" = Usage::Optional,
        required constraint: Constraint,
        required notes: Notes,
        optional simple_type: Option<Spanned<SimpleType>>,
    )>

    pub <attributeGroup => AttributeGroup(
        attribute name: Option<xs::NcName>,
        attribute reference: Option<Spanned<QName>> as "ref",
        required notes: Notes,
        required attributes: Attributes,
    )>

    pub group Attributes(multiple items: Vec<AttributeItem>, optional any_attribute: Option<Any>)

    pub choice AttributeItem { Attribute(Spanned<Attribute>), Group(Spanned<AttributeGroup>) }

    pub <_ => Any(
        attribute namespace: Vec<String> with List = vec!["##any".to_owned()],
        attribute process_contents: Processing = Processing::Strict,
        required bounds: Bounds,
        required notes: Notes,
    )>

    pub <complexType => ComplexType(
        attribute name: Option<xs::NcName>,
        attribute mixed: bool = false,
        attribute is_abstract: bool as "abstract" = false,
        attribute block: Option<Vec<Blocked>> with List,
        attribute finality: Option<String> as "final",
        required notes: Notes,
        optional content: Option<Content>,
        required attributes: Attributes,
    )>

    pub choice Content { SimpleContent(Derived), ComplexContent(Derived), Particle(Particle) }

    pub <_ => Derived(attribute mixed: Option<bool>, required notes: Notes, required step: Step)>

    pub choice Step { Extension(Spanned<Derivation>), Restriction(Spanned<Derivation>) }

    pub <_ => Derivation(
        attribute base: Option<Spanned<QName>>,
        required notes: Notes,
        optional simple_type: Option<Spanned<Box<SimpleType>>>,
        multiple facets: Vec<Facet>,
        optional particle: Option<Particle>,
        required attributes: Attributes,
    )>

    pub choice Particle {
        Sequence(Spanned<ModelGroup>),
        Choice(Spanned<ModelGroup>),
        All(Spanned<ModelGroup>),
        Group(Spanned<Box<Group>>),
    }

    pub <_ => ModelGroup(required bounds: Bounds, required notes: Notes, multiple items: Vec<Item>)>

    pub choice Item { Element(Spanned<Box<ElementDeclaration>>), Any(Spanned<Any>), Particle(Particle) }

    pub <group => Group(
        attribute name: Option<xs::NcName>,
        attribute reference: Option<Spanned<QName>> as "ref",
        required bounds: Bounds,
        required notes: Notes,
        optional particle: Option<Particle>,
    )>

    pub <simpleType => SimpleType(
        attribute name: Option<xs::NcName>,
        attribute finality: Option<String> as "final",
        required notes: Notes,
        required variety: Variety,
    )>

    pub choice Variety {
        Restriction(Spanned<Box<Derivation>>),
        List(Spanned<Box<ListOf>>),
        Union(Spanned<Box<UnionOf>>),
    }

    pub <_ => ListOf(
        attribute item_type: Option<Spanned<QName>>,
        required notes: Notes,
        optional simple_type: Option<Spanned<SimpleType>>,
    )>

    pub <_ => UnionOf(
        attribute member_types: Vec<Spanned<QName>> with List = Vec::new(),
        required notes: Notes,
        multiple simple_types: Vec<Spanned<SimpleType>>,
    )>

    pub choice Facet {
        Enumeration(FacetValue),
        Pattern(FacetValue),
        WhiteSpace(FacetValue),
        Length(FacetValue),
        MinLength(FacetValue),
        MaxLength(FacetValue),
        MinInclusive(FacetValue),
        MinExclusive(FacetValue),
        MaxInclusive(FacetValue),
        MaxExclusive(FacetValue),
        TotalDigits(FacetValue),
        FractionDigits(FacetValue),
    }

    #[xml(trim = false)]
    pub <_ => FacetValue(attribute value: RawLiteral with RawLiteral, attribute fixed: bool = false, required notes: Notes)>

    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Form { Qualified, Unqualified }

    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Usage { Optional, Required, Prohibited }

    #[derive(Clone, Copy)]
    pub enum Processing { Strict, Lax, Skip }

    #[derive(Debug, Clone, Copy, PartialEq, Eq)]
    pub enum Blocked { Extension, Restriction, Substitution, All as "#all" }
}

/// A value whose type is not known yet. It may turn out to be a qualified name.
#[derive(Debug, Clone)]
pub struct RawLiteral {
    pub text: String,
    pub name: Option<QName>,
    pub span: Span,
}

impl Converter<Self> for RawLiteral {
    const KEEPS_SPACE: bool = true;

    fn parse(text: Text<'_>) -> Result<Self, Invalid> {
        Ok(Self { text: text.to_string(), name: text.value().ok(), span: text.span() })
    }
}

/// A number of occurrences. One beyond 32 bits is as good as `unbounded`.
#[derive(Clone, Copy)]
pub struct Count(pub Option<u32>);

impl Value for Count {
    fn parse(text: &str) -> Result<Self, Invalid> {
        if text != "unbounded" && xs::NonNegativeInteger::parse(text).is_err() {
            return Err(Invalid::new("expected a whole number from 0, or `unbounded`"));
        }
        Ok(Self(text.parse().ok()))
    }
}

impl RawLiteral {
    pub fn with_doc(&self, doc: String) -> Literal {
        let name = |name: &QName| Name::new(name.namespace().unwrap_or_default(), name.local());
        Literal { text: self.text.clone(), name: self.name.as_ref().map(name), doc }
    }
}

/// The methods that the words of a `block` attribute stand for.
pub fn methods(words: &[Blocked]) -> Vec<Method> {
    let methods = |word: &Blocked| match word {
        Blocked::Extension => &[Method::Extension][..],
        Blocked::Restriction => &[Method::Restriction],
        Blocked::Substitution => &[Method::Substitution],
        Blocked::All => &[Method::Extension, Method::Restriction, Method::Substitution],
    };
    words.iter().flat_map(methods).copied().collect()
}

impl Any {
    pub fn processing(&self) -> crate::description::Processing {
        match self.process_contents {
            Processing::Strict => crate::description::Processing::Strict,
            Processing::Lax => crate::description::Processing::Lax,
            Processing::Skip => crate::description::Processing::Skip,
        }
    }
}

impl Notes {
    /// The documentation as plain text.
    pub fn doc(&self) -> String {
        let parts = self.annotation.iter().flat_map(|it| &it.documentation).map(|part| {
            // In the vocabulary of UN/CEFACT, the rest is bookkeeping.
            let definition = part.find_all("//Definition").ok().and_then(|it| it.first().copied());
            inner_text(definition.unwrap_or(part)).trim().to_owned()
        });
        parts.filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n\n")
    }
}

fn inner_text(element: &Element) -> String {
    let text = |node: &Node| match node {
        Node::Element(inner) => inner_text(inner),
        Node::Text(text) => text.to_string(),
    };
    element.nodes().iter().map(text).collect()
}
