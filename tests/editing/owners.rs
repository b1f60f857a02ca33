//! Seeded documents in which each item has hidden data that names its owner. After several random edits
//! in one update, each mark is with its owner, or else the update is refused.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use xmlbind::bind;

use crate::support::editing::changed;

const SEEDS: u64 = 400;

/// An item as the test knows it. `owner` is its number, which new ones lack.
#[derive(Debug, Clone)]
struct Item {
    owner: Option<u32>,
    name: u32,
    value: u32,
    /// Its list, its map, and its list of a choice.
    lists: [Vec<Item>; 3],
}

const TAGS: [&str; 4] = ["node", "entry", "left", "right"];

macro_rules! model {
    ($module:ident, $($key:ident)?) => {
        #[allow(dead_code, reason = "its values are only loaded and compared")]
mod $module {
            use super::*;

            bind! {
                #![derive(Debug, PartialEq)]
                #![xml(write, order = any, unknown_elements = skip, unknown_attributes = skip)]

                pub <node => Node(
                    $(#[xml($key)])? attribute name: u32,
                    required value: u32,
                    multiple nodes: Vec<Node> in "list",
                    multiple map: BTreeMap<u32, u32> entry Entry,
                    multiple sides: Vec<Side>,
                )>
                pub <entry => Entry(attribute name: u32, required value: u32)>
                pub choice Side { Left(Leaf) as "left", Right(Leaf) as "right" }
                pub <_ => Leaf($(#[xml($key)])? attribute name: u32, required value: u32)>
            }
        }
    };
}

model!(keyed, key);
model!(unkeyed,);

impl Item {
    fn tag(&self, list: usize) -> &'static str {
        TAGS[if list == 2 { 2 + self.name as usize % 2 } else { list }]
    }

    fn xml(&self, tag: &str) -> String {
        let Self { owner, name, value, lists } = self;
        let [list, map, sides] =
            [0, 1, 2].map(|at| lists[at].iter().map(|it| it.xml(it.tag(at))).collect::<String>());
        let list = if list.is_empty() { list } else { format!("<list>\n{list}</list>\n") };
        let content = format!("<value>{value}</value>\n{list}{map}{sides}");
        let Some(owner) = owner else { return format!("<{tag} name='{name}'>{content}</{tag}>\n") };
        let (attribute, child) = match owner % 2 {
            0 => (format!(" mark='{owner}'"), String::new()),
            _ => (String::new(), format!("<skipped mark='{owner}'/>")),
        };
        format!(
            "<{tag} name='{name}'{attribute}><!--{owner}-->{child}{content}</{tag}> <!--{owner}-->\n"
        )
    }

    fn owners(&self, all: &mut BTreeMap<u32, Option<u32>>) {
        all.insert(self.name, self.owner);
        self.lists.iter().flatten().for_each(|it| it.owners(all));
    }
}

struct Editor {
    random: Rng,
    count: u32,
}

impl Editor {
    fn number(&mut self) -> u32 {
        self.count += 1;
        self.count
    }

    fn item(&mut self, depth: u8) -> Item {
        let name = self.number();
        let mut lists = [const { Vec::new() }; 3];
        for (at, list) in lists.iter_mut().enumerate().filter(|_| depth > 0) {
            list.extend(
                (0..self.random.u8(..4)).map(|_| self.item(if at == 0 { depth - 1 } else { 0 })),
            );
        }
        Item { owner: Some(name), name, value: self.random.u32(..3), lists }
    }

    fn edit(&mut self, parent: &mut Item, held: &mut [Vec<Item>; 3]) {
        let which = self.random.usize(..3);
        let list = &mut parent.lists[which];
        let at = self.random.usize(..=list.len());
        let other = self.random.usize(..=list.len());
        let both_exist = at.max(other) < list.len();
        match self.random.u8(..14) {
            0 => list.insert(at, Item { owner: None, ..self.item(0) }),
            1 if at < list.len() => held[which].push(list.remove(at)),
            2 => list.extend(held[which].pop()),
            3 | 4 if both_exist => list.swap(at, other),
            5 | 6 if at < list.len() => list[at].value = self.random.u32(..3),
            7 if both_exist => {
                let value = list[at].value;
                list[at].value = std::mem::replace(&mut list[other].value, value);
            }
            8 if at < list.len() && self.random.bool() => list[at].name = self.number(),
            _ => {
                if let Some(child) = parent.lists[0].get_mut(at % 2) {
                    self.edit(child, held);
                }
            }
        }
    }
}

/// The name of each item, with that of its parent.
fn places(item: &Item) -> BTreeSet<(u32, u32)> {
    let children = item.lists.iter().flatten();
    children.flat_map(|child| places(child).into_iter().chain([(item.name, child.name)])).collect()
}

#[track_caller]
fn assert_owners(xml: &str, wanted: &Item) {
    let mut owners = BTreeMap::new();
    wanted.owners(&mut owners);
    let document = roxmltree::Document::parse(xml).unwrap();
    for element in document.descendants().filter(|it| it.has_attribute("name")) {
        let owner = owners.remove(&element.attribute("name").unwrap().parse().unwrap()).unwrap();
        let marks = element.children().filter(|it| it.has_tag_name("skipped")).chain([element]);
        let mark = marks.filter_map(|it| it.attribute("mark")).next();
        let inside = element.first_child().filter(|it| it.is_comment());
        let is_on_line = |it: &roxmltree::Node<'_, '_>| {
            !it.is_element() && it.text().is_some_and(|text| !text.contains('\n'))
        };
        let beside =
            element.next_siblings().skip(1).take_while(is_on_line).find(|it| it.is_comment());
        for found in [mark, inside.and_then(|it| it.text()), beside.and_then(|it| it.text())] {
            assert_eq!(
                found.map(|it| it.parse().unwrap()),
                owner,
                "{:?} in\n{xml}",
                element.attribute("name")
            );
        }
    }
    assert!(owners.is_empty());
}

#[test]
fn each_mark_stays_with_its_owner_or_the_update_is_refused() {
    let mut counts = [[0; 2]; 2];
    for seed in 0..SEEDS {
        let mut editor = Editor { random: Rng::with_seed(seed), count: 0 };
        let old = editor.item(3);
        let mut new = old.clone();
        let mut held = [const { Vec::new() }; 3];
        (0..editor.random.u8(2..14)).for_each(|_| editor.edit(&mut new, &mut held));
        let xml = old.xml("node");
        let wanted = new.xml("node");
        let outcomes = [
            changed(&xml, |it: &mut keyed::Node| *it = xmlbind::from_str(&wanted).unwrap()),
            changed(&xml, |it: &mut unkeyed::Node| *it = xmlbind::from_str(&wanted).unwrap()),
        ];
        let before = places(&old);
        let after = places(&new);
        if before.is_subset(&after) || after.is_subset(&before) {
            assert!(outcomes[0].is_ok(), "seed {seed}: {}", outcomes[0].clone().unwrap_err());
        }
        for (outcome, counts) in outcomes.iter().zip(&mut counts) {
            counts[usize::from(outcome.is_ok())] += 1;
            match outcome {
                Ok(result) => assert_owners(result, &new),
                Err(report) => {
                    assert!(report.contains("renamed, moved or replaced"), "seed {seed}: {report}")
                }
            }
        }
    }
    assert!(counts.as_flattened().iter().all(|&count| count >= 30), "{counts:?}");
}
