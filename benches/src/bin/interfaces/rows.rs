//! Each interface, and what a user of each peer would call in its place.

use std::hint::black_box;

use anyhow::Result;
use hard_xml::{XmlRead, XmlWrite};
use quick_xml::NsReader;
use quick_xml::events::Event as QuickEvent;
use xmlbind::{Binder, Element, Event};
use xmlbind_benches::hosts::{self, HardHosts, Hosts, SpannedHosts};

use crate::inputs::Inputs;

/// Gives a number that all contenders of a row must agree on, such as how many hosts it has read.
pub type Job = fn(&Inputs) -> Result<usize>;

pub struct Row {
    pub name: &'static str,
    pub ours: Job,
    pub peers: &'static [(&'static str, Job)],
}

const HARD_XML: (&str, Job) = ("hard-xml", |it| read_with_hard_xml(&it.text));
const READERS: &[(&str, Job)] = &[
    HARD_XML,
    ("quick-xml", |it| Ok(count(quick_xml::de::from_str(&it.text)?))),
    ("serde-xml-fast", |it| Ok(count(serde_xml::from_str(&it.text)?))),
];

pub const ROWS: &[Row] = &[
    Row { name: "string", ours: |it| Ok(count(xmlbind::from_str(&it.text)?)), peers: READERS },
    Row {
        name: "path",
        ours: |it| Ok(count(xmlbind::from_path(&it.file)?)),
        peers: &[("hard-xml", |it| read_with_hard_xml(&std::fs::read_to_string(&it.file)?))],
    },
    Row {
        name: "utf-16",
        ours: |it| Ok(count(xmlbind::from_slice(&it.utf16)?)),
        peers: &[("hard-xml", |it| read_with_hard_xml(&encoding_rs::UTF_16LE.decode(&it.utf16).0))],
    },
    Row {
        name: "spans",
        ours: |it| Ok(black_box(xmlbind::from_str::<SpannedHosts>(&it.text)?).host.len()),
        peers: &[HARD_XML],
    },
    Row {
        name: "error",
        ours: |it| Ok(errors(xmlbind::from_str::<Hosts>(&it.invalid))),
        peers: &[("hard-xml", |it| Ok(errors(HardHosts::from_str(&it.invalid))))],
    },
    Row {
        name: "element",
        ours: |it| Ok(black_box(xmlbind::from_str::<Element>(&it.text)?).name().len()),
        peers: &[("roxmltree", |it| {
            let tree = black_box(roxmltree::Document::parse(&it.text)?);
            Ok(tree.root_element().tag_name().name().len())
        })],
    },
    Row { name: "bind", ours: |it| Ok(count(it.tree.bind()?)), peers: &[HARD_XML] },
    Row { name: "bind-changed", ours: |it| Ok(count(it.changed_tree.bind()?)), peers: &[HARD_XML] },
    Row { name: "scan", ours: scan, peers: &[("quick-xml", scan_with_quick_xml)] },
    Row {
        name: "write",
        ours: |it| Ok(written(xmlbind::to_string(&it.value)?)),
        peers: &[
            ("hard-xml", |it| Ok(written(it.hard_value.to_string()?))),
            ("quick-xml", |it| Ok(written(quick_xml::se::to_string(&it.value)?))),
        ],
    },
    Row {
        name: "edit",
        ours: |it| Ok(written(hosts::edit(&it.text)?)),
        peers: &[("hard-xml", |it| Ok(written(hosts::edit_with_hard_xml(&it.text)?)))],
    },
];

fn count(hosts: Hosts) -> usize {
    black_box(hosts).host.len()
}

fn errors<T, E>(result: Result<T, E>) -> usize {
    black_box(result).is_err().into()
}

/// The layouts differ. `Inputs` has checked the values.
fn written(output: impl AsRef<[u8]>) -> usize {
    black_box(output).as_ref().len().min(1)
}

fn read_with_hard_xml(text: &str) -> Result<usize> {
    Ok(black_box(HardHosts::from_str(text)?).host.len())
}

/// Adds up the lengths of the names of all elements, and of the names and values of their attributes.
fn scan(inputs: &Inputs) -> Result<usize> {
    let mut length = 0;
    Binder::default().scan(inputs.text.as_bytes(), |event| match event {
        Event::Start(tag) => {
            length += tag.name().len();
            for attribute in tag.attributes() {
                length += attribute.name().len() + attribute.value().len();
            }
        }
        other => drop(black_box(other)),
    })?;
    Ok(length)
}

fn scan_with_quick_xml(inputs: &Inputs) -> Result<usize> {
    let mut length = 0;
    let mut reader = NsReader::from_reader(inputs.text.as_bytes());
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match black_box(reader.read_resolved_event_into(&mut buffer)?).1 {
            QuickEvent::Start(tag) | QuickEvent::Empty(tag) => {
                length += tag.local_name().as_ref().len();
                for attribute in tag.attributes() {
                    let attribute = attribute?;
                    let (_, name) = reader.resolver().resolve_attribute(attribute.key);
                    let value = attribute.normalized_value(quick_xml::XmlVersion::Implicit1_0)?;
                    length += name.as_ref().len() + value.len();
                }
            }
            QuickEvent::Eof => return Ok(length),
            _ => {}
        }
    }
}
