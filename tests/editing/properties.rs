//! Random edits of seeded documents with comments and odd layout. roxmltree judges the results.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use xmlbind::{Document, Element, Node};

use crate::support::editing::text;

const SEEDS: u64 = 150;

#[derive(Debug, Clone, PartialEq, xmlbind::Bind)]
#[xml(name = "item", write, namespace = inherit, order = any, unknown_elements = skip, unknown_attributes = skip)]
struct Item {
    #[xml(attribute, key)]
    id: u32,
    #[xml(attribute)]
    label: Option<String>,
    note: Option<String>,
    #[xml(name = "n")]
    numbers: Vec<u8>,
    #[xml(name = "tag")]
    tags: BTreeSet<u8>,
    items: Vec<Item>,
}

struct Generator {
    random: Rng,
    count: u32,
}

impl Generator {
    fn pick(&mut self, all: &[&'static str]) -> &'static str {
        all[self.random.usize(..all.len())]
    }

    fn number(&mut self) -> u32 {
        self.count += 1;
        self.count
    }

    fn value(&mut self) -> String {
        let pieces = ["a", "é", " ", "\n", "\r", "<", "&", "'", "\"", "]]>", "]", "-->", "🦀"];
        (0..self.random.usize(..4)).map(|_| self.pick(&pieces)).collect()
    }

    fn space(&mut self) -> String {
        let piece = |this: &mut Self| match this.random.u8(..4) {
            0 => format!("<!--{}-->", this.number()),
            _ => this.pick(&["\n", "\n  ", "\r\n\t", " ", "", "<?p <x> ?>", "\n\n    "]).to_owned(),
        };
        (0..self.random.usize(..4)).map(|_| piece(self)).collect()
    }

    fn item(&mut self, depth: u8, declarations: &str) -> String {
        let id = self.number();
        let prefix = self.pick(&["", "", "p:"]);
        let mut children = Vec::new();
        for tag in 0..self.random.u8(..6) {
            children.push(match self.random.u8(..5) {
                0 => format!("<n>{}0{}</n >", self.space(), self.random.u8(..3)),
                1 => format!("<p:tag>{}</p:tag>", 9 - tag),
                2 => format!(
                    "<skipped id='{}' xmlns='urn:s'>x{}<i/>y</skipped>",
                    self.number(),
                    self.space()
                ),
                _ if depth > 0 => self.item(depth - 1, ""),
                _ => String::new(),
            });
        }
        if self.random.bool() {
            let text = self.pick(&["", "a&amp;", "<![CDATA[<]]>", " a\r\n", "]]&gt;"]);
            children.push(format!("<note>{text}{}</note>", self.space()));
        }
        self.random.shuffle(&mut children);
        let label = self.pick(&["", " label='a'", "\n label = \"&lt;>\" x='1' "]);
        let content: String = children.into_iter().map(|child| child + &self.space()).collect();
        let start = format!("<{prefix}item id='{id}'{declarations}{label}");
        if content.is_empty() {
            start + "/>"
        } else {
            format!("{start}>{}{content}</{prefix}item>", self.space())
        }
    }

    fn document(seed: u64) -> (Self, String) {
        let mut this = Self { random: Rng::with_seed(seed), count: 0 };
        let xml = this.space() + &this.item(3, " xmlns='urn:i' xmlns:p='urn:i'") + &this.space();
        (this, xml)
    }

    fn change_value(&mut self, item: &mut Item) {
        let at = self.random.usize(..=item.items.len());
        match self.random.u8(..12) {
            0 => item.label = self.random.bool().then(|| self.value()),
            1 => item.note = Some(self.value()),
            2 => item.numbers.insert(self.random.usize(..=item.numbers.len()), self.random.u8(..3)),
            3 => drop(item.tags.insert(self.random.u8(..10))),
            4 => item.items.reverse(),
            5 => item.items.insert(at, Item { id: self.number(), ..item.clone() }),
            6 if at < item.items.len() => drop(item.items.remove(at)),
            7 => {
                item.note = None;
                item.numbers.pop();
                item.tags.pop_first();
            }
            _ => item.items.get_mut(at).into_iter().for_each(|it| self.change_value(it)),
        }
    }

    fn change_tree(&mut self, element: &mut Element, held: &mut Vec<Element>) {
        let at = self.random.usize(..=element.children().count());
        let mut turns = 0..;
        match self.random.u8(..16) {
            0 => element.set_text(self.value()),
            1 => element.set_attribute(self.pick(&["label", "{urn:i}k", "{urn:n}k"]), self.value()),
            2 => drop(element.remove_attribute("label")),
            3 => element.rename(self.pick(&["other", "{urn:n}other", "{}other", "{urn:n}p:other"])),
            4 => element.insert_child(at, element.new_child("new").with_text(self.value())),
            5 => held.extend(element.remove_children_if(|_| turns.next() == Some(at))),
            6 | 7 => held.pop().into_iter().for_each(|it| element.insert_child(at, it)),
            8 => element.declare_prefix(self.pick(&["p", "q", ""]), "urn:d"),
            9 => *element = element.clone().with_text(self.value() + "t"),
            _ => {
                element.children_mut().nth(at).into_iter().for_each(|it| self.change_tree(it, held))
            }
        }
    }
}

fn shares_a_line(node: roxmltree::Node<'_, '_>) -> bool {
    let reaches_element = |siblings: &mut dyn Iterator<Item = roxmltree::Node<'_, '_>>| {
        let breaks = |it: &roxmltree::Node<'_, '_>| {
            it.is_text() && it.text().is_some_and(|text| text.contains('\n'))
        };
        siblings.take_while(|it| !breaks(it)).any(|it| it.is_element())
    };
    reaches_element(&mut node.prev_siblings()) || reaches_element(&mut node.next_siblings())
}

/// The comments that lie directly within each element that has an `id`, or outside the root.
fn comments(xml: &str) -> HashMap<String, Option<String>> {
    let document = roxmltree::Document::parse(xml).unwrap_or_else(|it| panic!("{it}: {xml}"));
    let owned = |node: roxmltree::Node<'_, '_>| {
        let parent = node.parent()?;
        let owner = if parent.is_root() { Some("root") } else { parent.attribute("id") };
        // One on the line of an element goes with that.
        (node.is_comment() && !shares_a_line(node))
            .then(|| (node.text().unwrap().to_owned(), owner.map(str::to_owned)))
    };
    document.descendants().filter_map(owned).collect()
}

fn assert_keeps_comments(old: &str, new: &str, is_left: impl Fn(&str) -> bool) {
    for (comment, owner) in comments(old) {
        let is_due = owner.is_some_and(|it| it == "root" || is_left(&it));
        assert!(
            !is_due || new.contains(&format!("<!--{comment}-->")),
            "{comment} is lost:\n{old}\n{new}"
        );
    }
}

/// Those of an item and of all within it.
fn ids(item: &Item) -> Vec<String> {
    item.items.iter().flat_map(ids).chain([item.id.to_string()]).collect()
}

#[test]
fn an_update_binds_to_its_value_and_keeps_comments() {
    for seed in 0..SEEDS {
        let (mut generator, xml) = Generator::document(seed);
        let mut document = Document::parse(&xml).unwrap();
        for changes in [1, 1, 5] {
            let before = text(&document);
            let mut value = document.bind::<Item>().unwrap();
            (0..changes).for_each(|_| generator.change_value(&mut value));
            if let Err(error) = document.update(&value) {
                let is_ambiguous = error.to_string().contains("renamed, moved or replaced");
                assert!(is_ambiguous && changes > 1, "seed {seed}: {error}\n{before}\n{value:?}");
                continue;
            }
            let after = text(&document);
            assert_eq!(xmlbind::from_str::<Item>(&after).unwrap(), value, "seed {seed}");
            // Among several changes, a copy may share its id with what is then removed.
            let left = if changes == 1 { ids(&value) } else { vec![value.id.to_string()] };
            assert_keeps_comments(&before, &after, |id| left.iter().any(|it| it == id));

            value.items.push(Item { note: Some("\0".into()), ..value.clone() });
            assert!(document.update(&value).is_err());
            assert_eq!(text(&document), after);
        }
    }
}

fn assert_same(found: roxmltree::Node<'_, '_>, wanted: &Element) {
    let name = found.tag_name();
    assert_eq!(
        (name.namespace().filter(|it| !it.is_empty()), name.name()),
        (wanted.namespace(), wanted.name())
    );
    let attributes: BTreeSet<_> =
        found.attributes().map(|it| (it.namespace(), it.name(), it.value())).collect();
    assert_eq!(
        attributes,
        wanted.attributes().iter().map(|it| (it.namespace(), it.name(), it.value())).collect()
    );
    let text: String =
        found.children().filter(|it| it.is_text()).filter_map(|it| it.text()).collect();
    let own = wanted
        .nodes()
        .iter()
        .filter_map(|it| if let Node::Text(text) = it { Some(text.as_str()) } else { None });
    let own: String = own.collect();
    if !(own.trim().is_empty() && text.trim().is_empty()) {
        assert_eq!(text, own);
    }
    let children: Vec<_> = found.children().filter(|it| it.is_element()).collect();
    assert_eq!(children.len(), wanted.children().count());
    children
        .into_iter()
        .zip(wanted.children())
        .for_each(|(found, wanted)| assert_same(found, wanted));
}

#[test]
fn an_edited_tree_reads_back_and_keeps_comments() {
    for seed in 0..SEEDS {
        let (mut generator, xml) = Generator::document(seed);
        let mut document = Document::parse(&xml).unwrap();
        let mut held = Vec::new();
        for _ in 0..3 {
            (0..4).for_each(|_| generator.change_tree(document.root_mut(), &mut held));
            let bytes = document
                .to_bytes()
                .unwrap_or_else(|it| panic!("seed {seed}: {it}\n{xml}\n{:?}", document.root()));
            let after = String::from_utf8(bytes).unwrap();
            assert_same(
                roxmltree::Document::parse(&after).unwrap().root_element(),
                document.root(),
            );
            let is_left =
                |id: &str| id == "1" || document.root().find(&format!("//*[@id='{id}']")).is_ok();
            assert_keeps_comments(&xml, &after, is_left);
        }
        // The same tree as a value, whose white space counts. The writer refuses a few namespaces.
        if xmlbind::to_string(document.root()).is_err() {
            continue;
        }
        let mut other = Document::parse(&xml).unwrap();
        other
            .update(document.root())
            .unwrap_or_else(|it| panic!("seed {seed}: {it}\n{xml}\n{:?}", document.root()));
        assert_eq!(other.root(), document.root(), "seed {seed}");
    }
}
