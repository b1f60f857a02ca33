//! A seeded tree of record types, in no library's syntax.

use fastrand::Rng;

/// How many record types each one holds, until they run out.
const BRANCHES: usize = 3;
const ATTRIBUTE_NAMES: [&str; 4] = ["id", "kind", "state", "weight"];
const CHILD_NAMES: [&str; 4] = ["title", "owner", "note", "amount"];

/// Each type with a sample of its text. `String` is there thrice, as the commonest in real models.
const SCALARS: [(&str, &str); 7] = [
    ("String", "a"),
    ("String", "b"),
    ("String", "c"),
    ("u32", "7"),
    ("i64", "-7"),
    ("f64", "1.5"),
    ("bool", "true"),
];

/// A record type. Its element is `name`.
pub struct Record {
    pub name: String,
    pub type_name: String,
    pub attributes: Vec<Field>,
    pub children: Vec<Field>,
}

/// An attribute or a child, named alike in Rust and in XML.
pub struct Field {
    pub name: String,
    pub occurs: Occurs,
    item_type: String,
    content: Content,
}

#[derive(Clone, Copy)]
pub enum Occurs {
    Required,
    Optional,
    Multiple,
}

enum Content {
    Text(&'static str),
    /// An index into the records.
    Record(usize),
}

impl Field {
    pub fn rust_type(&self) -> String {
        match self.occurs {
            Occurs::Required => self.item_type.clone(),
            Occurs::Optional => format!("Option<{}>", self.item_type),
            Occurs::Multiple => format!("Vec<{}>", self.item_type),
        }
    }
}

/// `count` records, all reachable from the first.
pub fn records(count: usize) -> Vec<Record> {
    let mut rng = Rng::with_seed(1);
    (0..count).map(|index| record(&mut rng, index, count)).collect()
}

/// A document that holds every field of every record once.
pub fn sample(records: &[Record]) -> String {
    element(records, &records[0])
}

fn record(rng: &mut Rng, index: usize, count: usize) -> Record {
    const ONCE: &[Occurs] = &[Occurs::Required, Occurs::Optional];
    const ANY: &[Occurs] = &[Occurs::Required, Occurs::Optional, Occurs::Multiple];
    let attributes = scalars(rng, &ATTRIBUTE_NAMES, ONCE);
    let mut children = scalars(rng, &CHILD_NAMES, ANY);
    for child in (index * BRANCHES + 1..count).take(BRANCHES) {
        let (name, item_type) = names(child);
        children.push(Field {
            name,
            occurs: pick(rng, ANY),
            item_type,
            content: Content::Record(child),
        });
    }
    let (name, type_name) = names(index);
    Record { name, type_name, attributes, children }
}

fn names(index: usize) -> (String, String) {
    (format!("part{index}"), format!("Part{index}"))
}

fn scalars(rng: &mut Rng, names: &[&str], occurs: &[Occurs]) -> Vec<Field> {
    let count = rng.usize(1..=names.len());
    let field = |&name: &&str| {
        let (item_type, text) = pick(rng, &SCALARS);
        Field {
            name: name.to_owned(),
            occurs: pick(rng, occurs),
            item_type: item_type.to_owned(),
            content: Content::Text(text),
        }
    };
    names[..count].iter().map(field).collect()
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn element(records: &[Record], record: &Record) -> String {
    let mut text = format!("<{}", record.name);
    for Field { name, content, .. } in &record.attributes {
        if let Content::Text(value) = content {
            text += &format!(" {name}=\"{value}\"");
        }
    }
    text += ">";
    for Field { name, content, .. } in &record.children {
        text += &match *content {
            Content::Text(value) => format!("<{name}>{value}</{name}>"),
            Content::Record(index) => element(records, &records[index]),
        };
    }
    text + &format!("</{}>", record.name)
}
