//! The description of a real schema has all that its files have. roxmltree reads those independently.

use std::collections::HashSet;
use std::path::PathBuf;
use std::{env, fs};

use roxmltree::{Document, Node};
use xmlbind::description::{
    Attribute, ComplexType, Constraint, Content, Element, Name, Occurs, SimpleType, Term, TypeRef,
    Variety,
};
use xmlbind::{Description, Schema};

const XS: &str = "http://www.w3.org/2001/XMLSchema";

/// The most complex types that a small schema has.
const SMALL: usize = 100;

#[test]
#[ignore = "needs the folder XMLBIND_SCHEMAS"]
fn real_documents_of_schemas_are_described_in_full() {
    let folder = PathBuf::from(env::var_os("XMLBIND_SCHEMAS").unwrap());
    let mut total = 0;
    for line in fs::read_to_string(folder.join("sets.tsv")).unwrap().lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        if cells[2].parse::<usize>().unwrap() > SMALL {
            continue;
        }
        let set = folder.join(cells[0]);
        let catalogs: Vec<PathBuf> =
            [set.join("catalog.xml")].into_iter().filter(|it| it.exists()).collect();
        let schema = Schema::open_all(&[set.join(cells[1])], &catalogs).unwrap();
        let texts: Vec<String> =
            schema.files().iter().map(|it| fs::read_to_string(it).unwrap()).collect();
        let options = || roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let parse = |text| Document::parse_with_options(text, options()).unwrap();
        let documents: Vec<Document<'_>> = texts.iter().map(String::as_str).map(parse).collect();
        let globals = documents.iter().flat_map(|it| parts(it.root_element())).collect();
        let mut walk =
            Walk { description: schema.description(), globals, seen: HashSet::new(), found: 0 };
        walk.globals();
        println!("{}: {} declarations and facets", cells[0], walk.found);
        total += walk.found;
        assert!(schema.description().reference().lines().count() > 2);
        Document::parse(&schema.description().template()).unwrap();
    }
    assert!(total > 1000);
}

struct Walk<'a, 'x> {
    description: &'a Description,
    globals: Vec<Node<'a, 'x>>,
    /// The nodes of the anonymous complex types that have been compared.
    seen: HashSet<Node<'a, 'x>>,
    found: usize,
}

fn parts<'a, 'x>(node: Node<'a, 'x>) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(|it| it.tag_name().namespace() == Some(XS) && kind(*it) != "annotation")
}

fn kind<'x>(node: Node<'_, 'x>) -> &'x str {
    node.tag_name().name()
}

fn part<'a, 'x>(node: Node<'a, 'x>, wanted: &str) -> Option<Node<'a, 'x>> {
    parts(node).find(|it| kind(*it) == wanted)
}

fn resolve(node: Node<'_, '_>, written: &str) -> Name {
    let (prefix, local) = written.split_once(':').map_or((None, written), |it| (Some(it.0), it.1));
    let xml = (prefix == Some("xml")).then_some(roxmltree::NS_XML_URI);
    Name::new(xml.or(node.lookup_namespace_uri(prefix)).unwrap_or_default(), local)
}

fn global_name(node: Node<'_, '_>) -> Name {
    let namespace = node.document().root_element().attribute("targetNamespace");
    Name::new(namespace.unwrap_or_default(), node.attribute("name").unwrap_or_default())
}

fn local_name<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("name").or(node.attribute("ref")).unwrap().rsplit(':').next().unwrap()
}

fn assert_constraint(node: Node<'_, '_>, constraint: Option<&Constraint>) {
    let written = node.attribute("default").or(node.attribute("fixed"));
    if written.is_some() || !node.has_attribute("ref") {
        let expected = written.map(|text| (text.trim(), node.has_attribute("fixed")));
        assert_eq!(constraint.map(|it| (it.value.text.trim(), it.is_fixed)), expected, "{node:?}");
    }
}

impl<'a, 'x> Walk<'a, 'x> {
    fn globals(&mut self) {
        let description = self.description;
        for node in self.globals.clone() {
            let name = global_name(node);
            let missing = format!("{name} is missing");
            match kind(node) {
                "element" => {
                    let mut roots = description.roots.iter().map(|id| &description[*id]);
                    self.element(node, roots.find(|it| it.name == name).expect(&missing));
                }
                "attribute" => {
                    let mut all = description.attributes.iter();
                    self.attribute(node, all.find(|it| it.name == name).expect(&missing));
                }
                "complexType" => {
                    let mut all = description.complex_types.iter();
                    let complex = all.find(|it| it.global_name.as_ref() == Some(&name));
                    self.complex(node, complex.expect(&missing));
                }
                "simpleType" => {
                    let mut all = description.simple_types.iter();
                    self.simple(node, &all.find(|it| it.0 == name).expect(&missing).1);
                }
                _ => {}
            }
        }
    }

    fn global(&self, wanted: &str, name: &Name) -> Option<Node<'a, 'x>> {
        let is_it = |it: &Node<'_, '_>| kind(*it) == wanted && global_name(*it) == *name;
        self.globals.iter().copied().find(is_it)
    }

    fn element(&mut self, node: Node<'a, 'x>, element: &Element) {
        self.found += 1;
        assert_constraint(node, element.constraint.as_ref());
        if node.has_attribute("ref") {
            return;
        }
        assert_eq!(element.is_nillable, node.attribute("nillable") == Some("true"), "{node:?}");
        let named = node.attribute("type").map(|written| resolve(node, written));
        match &element.ty {
            TypeRef::Simple(simple) => self.simple_of(node, "type", simple),
            TypeRef::Complex(id) => match part(node, "complexType") {
                Some(own) if self.seen.insert(own) => self.complex(own, &self.description[*id]),
                Some(_) => {}
                None if node.has_attribute("substitutionGroup") && named.is_none() => {}
                None => assert_eq!(self.description[*id].global_name, named, "{node:?}"),
            },
            TypeRef::Any => {
                assert!(named.is_none_or(|name| name.local == "anyType"), "{node:?}");
                assert!(part(node, "complexType").or(part(node, "simpleType")).is_none());
            }
        }
    }

    fn attribute(&mut self, node: Node<'a, 'x>, attribute: &Attribute) {
        self.found += 1;
        assert_eq!(attribute.is_required, node.attribute("use") == Some("required"), "{node:?}");
        assert_constraint(node, attribute.constraint.as_ref());
        self.simple_of(node, "type", &attribute.ty);
    }

    /// Finds all that is within `node` in `complex`.
    fn complex(&mut self, node: Node<'a, 'x>, complex: &ComplexType) {
        for child in parts(node) {
            let leaves = complex.content.particle().map(|it| it.leaves()).unwrap_or_default();
            let missing = format!("{child:?} is missing in {}", complex.name);
            match kind(child) {
                "element" if child.attribute("maxOccurs") == Some("0") => {}
                "element" => {
                    let count = |name| child.attribute(name).unwrap_or("1").parse().ok();
                    let occurs =
                        Occurs { min: count("minOccurs").unwrap(), max: count("maxOccurs") };
                    let mut namesakes = leaves.iter().filter_map(|leaf| match leaf.term {
                        Term::Element(id)
                            if self.description[id].name.local == local_name(child) =>
                        {
                            Some((leaf.occurs, &self.description[id]))
                        }
                        _ => None,
                    });
                    // A group of one particle may be merged with it.
                    let is_alone = parts(node).count() == 1;
                    let found = namesakes.find(|(own, _)| *own == occurs || is_alone);
                    self.element(child, found.expect(&missing).1);
                }
                "attribute" => {
                    let mut uses = complex.attributes.uses.iter();
                    let found = uses.find(|it| it.name.local == local_name(child));
                    if child.attribute("use") == Some("prohibited") {
                        assert!(found.is_none());
                    } else {
                        self.attribute(child, found.expect(&missing));
                    }
                }
                "any" => {
                    assert!(leaves.iter().any(|it| matches!(it.term, Term::Any(_))), "{missing}")
                }
                "anyAttribute" => assert!(complex.attributes.wildcard.is_some(), "{missing}"),
                group @ ("group" | "attributeGroup") => {
                    let name = resolve(child, child.attribute("ref").unwrap());
                    self.complex(self.global(group, &name).expect(&missing), complex);
                }
                "extension" => {
                    let base = resolve(child, child.attribute("base").unwrap());
                    if let Some(base) = self.global("complexType", &base) {
                        self.complex(base, complex);
                    } else if let Content::Simple(text) = &complex.content {
                        self.simple_of(child, "base", text);
                    }
                    self.complex(child, complex);
                }
                _ => self.complex(child, complex),
            }
        }
    }

    /// Compares `simple` with the type that `node` names in `attribute`, or holds.
    fn simple_of(&mut self, node: Node<'a, 'x>, attribute: &str, simple: &SimpleType) {
        if let Some(own) = part(node, "simpleType") {
            self.simple(own, simple);
        } else if let Some(written) = node.attribute(attribute) {
            self.simple_named(&resolve(node, written), simple);
        }
    }

    fn simple_named(&mut self, name: &Name, simple: &SimpleType) {
        match &simple.variety {
            _ if name.namespace != XS => {
                self.simple(self.global("simpleType", name).unwrap(), simple)
            }
            Variety::Atomic(builtin) => assert_eq!(builtin.name(), name.local),
            _ => assert!(["NMTOKENS", "IDREFS", "ENTITIES"].contains(&&*name.local), "{name}"),
        }
    }

    fn simple(&mut self, node: Node<'a, 'x>, simple: &SimpleType) {
        let way = parts(node).next().unwrap();
        match (kind(way), &simple.variety) {
            ("list", Variety::List(item)) => self.simple_of(way, "itemType", item),
            ("union", Variety::Union(members)) => {
                let named = way.attribute("memberTypes").unwrap_or_default().split_whitespace();
                assert_eq!(named.clone().count() + parts(way).count(), members.len());
                let mut members = members.iter();
                named.for_each(|it| self.simple_named(&resolve(way, it), members.next().unwrap()));
                parts(way).for_each(|own| self.simple(own, members.next().unwrap()));
            }
            ("restriction", variety) => {
                let base = way.attribute("base").map(|written| resolve(way, written));
                if let (Some(base), Variety::Atomic(builtin)) = (base, variety) {
                    assert!(base.namespace != XS || base.local == builtin.name(), "{node:?}");
                }
                parts(way).for_each(|facet| self.facet(facet, simple));
            }
            _ => panic!("{node:?} is described as {simple:?}"),
        }
    }

    fn facet(&mut self, node: Node<'_, '_>, simple: &SimpleType) {
        let Some(value) = node.attribute("value") else { return };
        self.found += 1;
        let facets = &simple.facets;
        let is_limit = |limit: &Option<String>| limit.as_deref() == Some(value);
        let count = value.parse().ok();
        let is_there = match kind(node) {
            "enumeration" => facets.values.iter().any(|it| it.text == value),
            "pattern" => facets.patterns.iter().any(|it| it.as_str().contains(value)),
            "minInclusive" => is_limit(&facets.min_inclusive),
            "minExclusive" => is_limit(&facets.min_exclusive),
            "maxInclusive" => is_limit(&facets.max_inclusive),
            "maxExclusive" => is_limit(&facets.max_exclusive),
            "length" => facets.min_length == count && facets.max_length == count,
            "minLength" => facets.min_length == count,
            "maxLength" => facets.max_length == count,
            "totalDigits" => facets.digits == count,
            "fractionDigits" => facets.fraction_digits == count,
            "whiteSpace" => format!("{:?}", simple.white_space()).eq_ignore_ascii_case(value),
            other => panic!("{other} is no facet"),
        };
        assert!(is_there, "{node:?} is missing in {simple:?}");
    }
}
