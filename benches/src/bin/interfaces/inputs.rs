//! One document in each form that an interface takes.

use anyhow::{Context, Result, ensure};
use hard_xml::{XmlRead, XmlWrite};
use tempfile::NamedTempFile;
use xmlbind::Element;
use xmlbind_benches::hosts::{self, HardHosts, Hosts};

pub struct Inputs {
    pub text: String,
    pub file: NamedTempFile,
    pub utf16: Vec<u8>,
    /// The text with a port in its last host that is no number.
    pub invalid: String,
    pub tree: Element,
    /// The tree with an attribute set in each host, as a migration leaves it.
    pub changed_tree: Element,
    pub value: Hosts,
    pub hard_value: HardHosts,
}

impl Inputs {
    pub fn of_size(size: usize) -> Result<Self> {
        let text = hosts::document(size)?;
        let file = NamedTempFile::new()?;
        std::fs::write(&file, &text)?;
        let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
        let mut invalid = text.clone();
        let port = text.rfind("port=\"").context("a host has a port")?;
        invalid.insert(port + "port=\"".len(), 'x');
        let tree: Element = xmlbind::from_str(&text)?;
        let mut changed_tree = tree.clone();
        changed_tree.children_mut().for_each(|host| host.set_attribute("enabled", "true"));
        let inputs = Self {
            file,
            utf16: units.flat_map(u16::to_le_bytes).collect(),
            invalid,
            tree,
            changed_tree,
            value: xmlbind::from_str(&text)?,
            hard_value: HardHosts::from_str(&text)?,
            text,
        };
        inputs.check()?;
        Ok(inputs)
    }

    /// Makes sure that all contenders read and write the same values.
    fn check(&self) -> Result<()> {
        let read = |xml: &str| quick_xml::de::from_str::<Hosts>(xml);
        let values = [
            read(&self.text)?,
            serde_xml::from_str(&self.text)?,
            read(&self.hard_value.to_string()?)?,
            read(&xmlbind::to_string(&self.value)?)?,
            xmlbind::from_slice(&self.utf16)?,
            self.tree.bind()?,
        ];
        ensure!(values.iter().all(|value| *value == self.value), "the values differ");
        let ours = String::from_utf8(hosts::edit(&self.text)?)?;
        let theirs = String::from_utf8(hosts::edit_with_hard_xml(&self.text)?)?;
        ensure!(read(&ours)? == read(&theirs)?, "the edited values differ");
        Ok(())
    }
}
