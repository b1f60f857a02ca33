//! The files of a schema, one for each namespace, and the names of their definitions.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::XsdFile;
use crate::chars::{self, XS};
use crate::description::print::markup::{Prefixes, escape_file_name, escape_text, escape_value};
use crate::description::{Description, Name, Occurs};

/// An element of a schema document.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Tag {
    /// Without the prefix `xs`.
    name: &'static str,
    attributes: Vec<(String, String)>,
    children: Vec<Tag>,
    text: String,
}

impl Tag {
    pub(super) fn new(name: &'static str) -> Self {
        Self { name, ..Self::default() }
    }

    pub(super) fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.attributes.push((name.to_owned(), value.to_string()));
        self
    }

    pub(super) fn with_if(self, is_wanted: bool, name: &str, value: impl ToString) -> Self {
        if is_wanted { self.with(name, value) } else { self }
    }

    pub(super) fn named(mut self, name: &str) -> Self {
        self.attributes.insert(0, ("name".to_owned(), name.to_owned()));
        self
    }

    pub(super) fn occurring(self, occurs: Occurs) -> Self {
        let max = occurs.max.map_or("unbounded".to_owned(), |max| max.to_string());
        self.with_if(occurs.min != 1, "minOccurs", occurs.min).with_if(max != "1", "maxOccurs", max)
    }

    pub(super) fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub(super) fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub(super) fn documented(mut self, doc: &str) -> Self {
        if !doc.is_empty() {
            let documentation = Self { text: doc.to_owned(), ..Self::new("documentation") };
            self.children.insert(0, Self::new("annotation").child(documentation));
        }
        self
    }

    fn attribute(&self, name: &str) -> Option<&String> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }

    /// Gives each element the identity constraints of its type, each under a name of its own.
    fn constrain(&mut self, constraints: &HashMap<String, Vec<Self>>, count: &mut usize) {
        self.children.iter_mut().for_each(|child| child.constrain(constraints, count));
        let ty = self.attribute("type").filter(|_| self.name == "element");
        for constraint in ty.and_then(|ty| constraints.get(ty)).into_iter().flatten() {
            *count += 1;
            let mut constraint = constraint.clone();
            constraint.attributes[0].1 += &format!(".{count}");
            self.children.push(constraint);
        }
    }

    fn print(&self, depth: usize, out: &mut String) {
        let indent = "  ".repeat(depth);
        *out += &format!("{indent}<xs:{}", self.name);
        for (name, value) in &self.attributes {
            *out += &format!(" {name}=\"{}\"", escape_value(value));
        }
        if !self.text.is_empty() {
            *out += &format!(">{}</xs:{}>\n", escape_text(&self.text), self.name);
        } else if self.children.is_empty() {
            *out += "/>\n";
        } else {
            *out += ">\n";
            self.children.iter().for_each(|child| child.print(depth + 1, out));
            *out += &format!("{indent}</xs:{}>\n", self.name);
        }
    }
}

#[derive(Default)]
struct File {
    namespace: String,
    imports: BTreeSet<String>,
    definitions: Vec<Tag>,
}

pub(super) struct Files<'a> {
    /// The main file comes first.
    files: Vec<File>,
    /// All files use the same prefixes, and none has a default namespace.
    pub(super) prefixes: Prefixes<'a>,
    taken: HashSet<Name>,
    /// The name of each definition by its namespace and its content.
    defined: HashMap<(String, Tag), Name>,
}

impl<'a> Files<'a> {
    pub(super) fn new(description: &'a Description) -> Self {
        let mut prefixes = Prefixes::new(description);
        prefixes.declare("xs", XS);
        Self { files: Vec::new(), prefixes, taken: HashSet::new(), defined: HashMap::new() }
    }

    /// Makes sure that `namespace` has a file, and returns its index.
    pub(super) fn open(&mut self, namespace: &str) -> usize {
        self.files.iter().position(|file| file.namespace == namespace).unwrap_or_else(|| {
            self.files.push(File { namespace: namespace.to_owned(), ..File::default() });
            self.files.len() - 1
        })
    }

    pub(super) fn add(&mut self, namespace: &str, definition: Tag) {
        let index = self.open(namespace);
        self.files[index].definitions.push(definition);
    }

    pub(super) fn add_root(&mut self, namespace: &str, element: Tag) {
        let index = self.open(namespace);
        self.files[index].definitions.insert(0, element);
    }

    /// A name in `namespace` that is like `hint`, and that nothing else has.
    pub(super) fn reserve(&mut self, namespace: &str, hint: &str) -> Name {
        let stem = as_name(hint);
        let mut name = Name::new(namespace, &stem);
        let mut number = 1;
        while !self.taken.insert(name.clone()) {
            number += 1;
            name.local = format!("{stem}.{number}");
        }
        name
    }

    /// Keeps `name` for a definition that must have it.
    pub(super) fn take(&mut self, name: &Name) {
        self.taken.insert(name.clone());
    }

    /// Adds `definition` to the file of `namespace` unless it is there, and returns its qualified name.
    pub(super) fn define(&mut self, namespace: &str, hint: &str, definition: Tag) -> String {
        let key = (namespace.to_owned(), definition);
        if let Some(name) = self.defined.get(&key) {
            return self.prefixes.qualify(name);
        }
        let name = self.reserve(namespace, hint);
        self.add(namespace, key.1.clone().named(&name.local));
        self.defined.insert(key, name.clone());
        self.prefixes.qualify(&name)
    }

    pub(super) fn import(&mut self, importer: &str, namespace: &str) {
        let index = self.open(importer);
        self.files[index].imports.insert(namespace.to_owned());
    }

    /// `constraints` has the identity constraints for the elements of each type.
    pub(super) fn finish(
        mut self,
        main: &str,
        constraints: &HashMap<String, Vec<Tag>>,
    ) -> Vec<XsdFile> {
        if self.files.is_empty() {
            self.open("");
        }
        let namespaces: Vec<String> = self.files.iter().map(|it| it.namespace.clone()).collect();
        self.files[0].imports.extend(namespaces[1..].iter().cloned());
        let stem = main.strip_suffix(".xsd").unwrap_or(main);
        let mut names = HashMap::from([(&namespaces[0], main.to_owned())]);
        for namespace in &namespaces[1..] {
            let name = match namespace.as_str() {
                "" => format!("{stem}.no-namespace.xsd"),
                uri => format!("{stem}-{}.xsd", self.prefixes.prefix(uri)),
            };
            names.insert(namespace, name);
        }
        let mut count = 0;
        let mut printed = Vec::new();
        for file in self.files {
            let mut schema = Tag::new("schema");
            for (attribute, uri) in self.prefixes.declarations() {
                schema = schema.with(&attribute, uri);
            }
            if !file.namespace.is_empty() {
                schema = schema.with("targetNamespace", &file.namespace);
                schema = schema.with("elementFormDefault", "qualified");
            }
            let import = |namespace: &String| {
                Tag::new("import")
                    .with_if(!namespace.is_empty(), "namespace", namespace)
                    .with("schemaLocation", escape_file_name(&names[namespace]))
            };
            schema = schema.children(file.imports.iter().map(import)).children(file.definitions);
            schema.constrain(constraints, &mut count);
            let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
            schema.print(0, &mut text);
            printed.push(XsdFile { name: names[&file.namespace].clone(), text });
        }
        printed
    }
}

/// `hint` as a name that every validator takes.
pub(super) fn as_name(hint: &str) -> String {
    let name = hint.replace(|c: char| !c.is_ascii_alphanumeric() && !"._".contains(c), "-");
    if chars::is_local_name(&name) { name } else { format!("_{name}") }
}
